"""Makes an exercise that meets a teaching goal, by a seeded walk through formulas."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.analysis.locate import conflict_nodes
from calculi.analysis.statistics import statistics
from calculi.files.deriv import write_deriv
from calculi.homework import questions, verdicts
from calculi.homework.audit import lacks_start
from calculi.homework.exercise import CONFLICT, DERIVATION, FORMULA, KINDS, MISTAKE, VERDICT, Exercise, Policy
from calculi.homework.exercise_file import MOST_TABLED
from calculi.homework.solution import finished
from calculi.kernel.calculus import Calculus, State
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import ANALYSING, Role
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError, WorkLimitError
from calculi.search.catalog import DEFAULT_CALCULUS, find_calculus
from calculi.states.trail import TrailState

MOST_ATOMS = 30
_WORK = 120_000
"""How many steps all the tried formulas may take together."""
_TREE_STEP = 15

Range = tuple[int, int]

_CONNECTIVES = ("∧", "∨", "∧", "∨", "→", "↔")
_BY_HAND: Range = (4, 40)
"""The steps of a solution, where neither the goal nor a conflict sets its size."""


@dataclass(frozen=True, kw_only=True)
class Goal:
    """What the model solution must show. A range includes both its ends."""

    calculus: str = DEFAULT_CALCULUS
    kind: str = DERIVATION
    verdict: str | None = None
    atoms: int | None = None
    """By default 6, and of a syntax tree 4."""
    clauses: int | None = None
    """By default twice the atoms; of a syntax tree, enough subformulas to hold them."""
    conflicts: Range | None = None
    uips: int = 0
    """Some conflict has at least so many."""
    skip_level: bool = False
    """Some backjump passes over a level."""
    steps: Range | None = None


def generate(goal: Goal, seed: int | str = 0) -> Exercise:
    """The same goal and seed give the same exercise. Raises InputError if no formula is found."""
    if goal.kind in (FORMULA, VERDICT):
        return _on_meaning(goal, random.Random(f"{seed}"))
    calculus = find_calculus(goal.calculus)
    atoms = (4 if calculus.on_formulas else 6) if goal.atoms is None else goal.atoms
    base = _base(goal, atoms)
    rng = random.Random(f"{seed}")
    size = goal.clauses or (atoms // 2 + 1 if calculus.on_formulas else 2 * atoms)
    drawn = _clauses(rng, atoms, calculus)
    clauses = list(islice(drawn, size))
    kept, kept_distance = clauses, float("inf")
    nearest: dict[str, float] | None = None
    work = 0
    while work < _WORK:
        misses = _flaws(clauses, atoms)
        work += 5
        if sum(misses.values()) <= kept_distance:
            exercise = _with_start(replace(base, formula=_formula(clauses, calculus)), calculus)
            run = _attempt(exercise, goal)
            # A step on a syntax tree goes through all of it.
            work += (len(run) + 1) * (_TREE_STEP if calculus.on_formulas else 1)
            misses |= _misses(goal, run)
            if not misses and (made := _of_kind(goal, exercise, run, rng)):
                return made
        distance = sum(misses.values()) or 1
        if nearest is None or distance < sum(nearest.values()):
            nearest = misses or {f"a {goal.kind} to ask about": 1}
        # A step uphill now and then leaves a local minimum.
        if distance <= kept_distance or rng.random() < 0.03:
            kept, kept_distance = clauses, distance
        clauses = kept.copy()
        clauses[rng.randrange(size)] = next(drawn)
    lacking = " and ".join(nearest or ())
    raise InputError(
        f"no formula was found for this goal; the nearest missed {lacking}. Try other sizes or another seed"
    )


def _on_meaning(goal: Goal, rng: random.Random) -> Exercise:
    """A table to read a normal form off, or two formulas to compare."""
    calculus, atoms = find_calculus("nnf"), 3 if goal.atoms is None else goal.atoms
    if not 2 <= atoms <= MOST_TABLED:
        raise InputError(f"this goal cannot be met: it takes 2 to {MOST_TABLED} atoms")
    if goal.conflicts or goal.steps or goal.uips or goal.skip_level:
        raise InputError(f"this goal cannot be met: a {goal.kind} exercise has no steps and no conflicts")
    if goal.calculus != DEFAULT_CALCULUS:
        raise InputError(f"this goal cannot be met: a {goal.kind} exercise takes no calculus")
    drawn, size = _clauses(rng, atoms, calculus), min(goal.clauses or atoms // 2 + 2, 20)
    rows, usual = 2**atoms, range(2, 2**atoms - 1)
    # The verdicts must not be the same every week.
    counts = (
        [[0]]
        if goal.verdict == "UNSAT"
        else [usual] * 2 + [[rows], *[[0]] * (not goal.verdict)] * (goal.kind == VERDICT)
    )
    wanted = rng.choice(counts)

    def count(formula: Cnf) -> int:
        (question,) = verdicts.questions(Exercise(kind=VERDICT, formula=formula, ask=(verdicts.MODELS,)))
        return len(question.models()) if len(formula.atoms) == atoms else -1

    for _ in range(_WORK // 20):
        formula, other = (_formula(list(islice(drawn, each)), calculus) for each in (size, atoms // 2 + 1))
        if (models := count(formula)) not in wanted:
            continue
        if goal.kind == FORMULA:
            shape = "dnf" if 2 * models <= rows else "cnf"
            return Exercise(
                kind=FORMULA, formula=formula, points=10, shape=shape, table=True, own_atoms=False
            )
        if count(other) in usual:
            ask = "satisfiable", "valid", rng.choice(("entails", "equivalent"))
            return Exercise(kind=VERDICT, formula=formula, other=other, points=10, ask=ask)
    raise InputError("no formula was found for this goal. Try other sizes or another seed")


def _with_start(exercise: Exercise, calculus: Calculus) -> Exercise:
    """A search that may start anywhere could start from a model."""
    if not lacks_start(calculus):
        return exercise
    return replace(exercise, calculus=str(calculus.given({"start": "0" * len(exercise.formula.atoms)})))


def _attempt(exercise: Exercise, goal: Goal) -> Derivation:
    """The solution, or as much of it as shows that it is too long."""
    run = exercise.start()
    steps = goal.steps or (None if isinstance(run.state, TrailState) else _BY_HAND)
    try:
        return finished(exercise.policy, run, 2 * steps[1] + 10 if steps else None)
    except (InputError, WorkLimitError):
        return run


def _base(goal: Goal, atoms: int) -> Exercise:
    calculus = find_calculus(goal.calculus)
    state = _sample_state(calculus)
    learns = bool(calculus.rule_for(*ANALYSING))
    has_graph = isinstance(state, TrailState) and state.shows_trail
    impossible = {
        f"the kinds are {', '.join(KINDS)}": goal.kind not in KINDS,
        "the verdict is SAT or UNSAT": goal.verdict not in (None, "SAT", "UNSAT"),
        f"it takes 2 to {MOST_ATOMS} atoms": not 2 <= atoms <= MOST_ATOMS,
        "it takes 1 to 200 clauses": not 1 <= (1 if goal.clauses is None else goal.clauses) <= 200,
        "a range goes from its lower end to its upper": any(
            r and r[0] > r[1] for r in (goal.conflicts, goal.steps)
        ),
        f"{calculus.name} has no conflict graphs": (goal.uips > 0 or goal.kind == CONFLICT) and not has_graph,
        f"{calculus.name} has no conflicts to count": bool(goal.conflicts and goal.conflicts[0])
        and not isinstance(state, TrailState),
        f"{calculus.name} does not backjump": goal.skip_level and not learns,
        "a conflict has fewer UIPs than there are atoms": goal.uips >= atoms,
    }
    for cause in (cause for cause, holds in impossible.items() if holds):
        raise InputError(f"this goal cannot be met: {cause}")
    policy = Policy(order="smallest" if calculus.decision else None)
    if isinstance(state, TrailState):
        has_units = bool(calculus.rule_for(Role.PROPAGATES))
        # In a tree the sign binds no student, but keeps the solutions of all variants equally long.
        policy = Policy(unit_first=has_units, pure=not has_graph, order="smallest", sign="positive")
        policy = replace(policy, learn="1uip", farthest_jump=True) if learns else policy
    return Exercise(calculus=str(calculus), formula=Cnf.from_names([]), points=10, policy=policy)


def _sample_state(calculus: Calculus) -> State:
    return calculus.start(_formula([[1]], calculus))


def _formula(clauses: list[list[int]], calculus: Calculus) -> Cnf:
    """For a calculus on syntax trees, each clause stands for a subformula over its literals."""
    if not calculus.on_formulas:
        return Cnf.from_names([list(map(str, clause)) for clause in clauses])
    whole = ""
    for clause in clauses:
        # A clause keeps its connectives while the others change.
        rng = random.Random(str(clause))
        part, *rest = (f"{'-' * (literal < 0)}x{abs(literal)}" for literal in clause)
        for other in rest:
            part = f"{rng.choice(('', '', '-'))}({part} {rng.choice(_CONNECTIVES)} {other})"
        whole = f"({whole} {rng.choice(_CONNECTIVES)} {part})" if whole else part
    return calculus.read(whole)


def _clauses(rng: random.Random, atoms: int, calculus: Calculus) -> Iterator[list[int]]:
    """Random clauses of the kind that the calculus starts from."""
    # Units would spare a search its decisions, but forward chaining has to start from one.
    sizes = (2, 2, 3) if isinstance(_sample_state(calculus), TrailState) else (1, 2, 2, 2, 3, 3)
    while True:
        chosen = sorted(rng.sample(range(1, atoms + 1), min(rng.choice(sizes), atoms)))
        clause = [atom * rng.choice((1, -1)) for atom in chosen]
        try:
            calculus.start(_formula([clause], calculus))
        except InputError:
            continue
        yield clause


def _flaws(clauses: list[list[int]], atoms: int) -> dict[str, float]:
    sets = list(map(set, clauses))
    flaws = {
        "the use of every atom": atoms - len({abs(literal) for clause in clauses for literal in clause}),
        "having no subsumed clause": sum(a <= b for a in sets for b in sets) - len(sets),
    }
    return {what: count for what, count in flaws.items() if count}


def _misses(goal: Goal, run: Derivation) -> dict[str, float]:
    def outside(value: int, wanted: Range | None) -> int:
        return max(wanted[0] - value, value - wanted[1], 0) if wanted else 0

    figures = statistics(run)
    uips = max((count for _, count in _uip_counts(run)), default=0) if goal.uips else 0
    # With no other wish, an exercise should at least have a conflict to resolve.
    has_trail = isinstance(run.state, TrailState)
    conflicts = goal.conflicts or (
        (1 + (goal.verdict == "UNSAT"), 10**6) if has_trail and not goal.steps else None
    )
    steps = goal.steps or (None if has_trail else _BY_HAND)
    misses = {
        "a verdict": 3 * (not run.complete),
        f"the verdict {goal.verdict}": 3 * (goal.verdict not in (None, run.verdict)),
        "the number of conflicts": outside(figures.conflicts, conflicts),
        "two forks": max(2 - sum(run.calculus.plays(x.rule, Role.FORKS) for x in run.steps), 0)
        * (bool(run.calculus.rule_for(Role.FORKS)) and not goal.steps and len(run.formula.atoms) > 2),
        "the number of UIPs": max(goal.uips - uips, 0),
        "a backjump that skips a level": goal.skip_level and max(2 - figures.longest_jump, 0),
        "the number of steps": outside(figures.steps, steps) / 4,
    }
    return {what: amount for what, amount in misses.items() if amount}


def _uip_counts(run: Derivation) -> Iterator[tuple[int, int]]:
    """For each conflict, the number of lines that lead to it and the number of its UIPs."""
    nodes = set(conflict_nodes(run))
    for visit in run.walk():
        if visit.node in nodes and isinstance(visit.state, TrailState):
            yield visit.node, len(Conflict(ImplicationGraph(visit.state, run.names)).uips)


def _of_kind(goal: Goal, exercise: Exercise, run: Derivation, rng: random.Random) -> Exercise | None:
    if goal.kind == DERIVATION:
        learns = any(run.calculus.plays(step.rule, *ANALYSING) for step in run.steps)
        return (
            exercise
            if learns
            else replace(exercise, policy=replace(exercise.policy, learn=None, farthest_jump=False))
        )
    exercise = replace(exercise, kind=goal.kind, policy=Policy())
    # A slip is made in the text of a line, so its state must be in the plain form.
    has_states = (
        goal.kind == MISTAKE and not run.calculus.branching and not exercise.start().state.claim().notation
    )
    lines = [line.strip() for line in write_deriv(run, claims=has_states)][2:]
    if goal.kind == CONFLICT:
        for node, count in _uip_counts(run):
            state = next(visit.state for visit in run.walk() if visit.node == node)
            searching = list(lines[:node])
            while searching and run.calculus.plays(
                searching[-1].split()[0], Role.CONFLICTS, Role.EXPLAINS, Role.POPS
            ):
                searching.pop()
            made = replace(exercise, steps="\n".join(searching) + "\n")
            if count >= max(goal.uips, 1) and isinstance(state, TrailState):
                conflict = Conflict(ImplicationGraph(state, run.names))
                learned = exercise.policy.scheme.clause(conflict)
                # A unit clause would give the backjump level away.
                is_telling = learned is not None and (
                    len(learned) > 1 or len(run.formula.atoms) < max(goal.uips + 3, 5)
                )
                if (
                    learned
                    and is_telling
                    and not (goal.skip_level and state.level - conflict.backjump_level(learned) < 2)
                ):
                    return made
        return None
    lines = [line.partition(" => ")[0] for line in lines]
    spoilt = list(_spoilt(lines, run.calculus)) or list(_with_any_slip(lines))
    rng.shuffle(spoilt)
    spoilt.sort(key=lambda each: each[0] != lines[0])
    made_ones = (replace(exercise, steps="\n".join(each) + "\n") for each in spoilt)
    return next((made for made in made_ones if _has_one_mistake(made)), None)


_CONFUSED = {
    Role.PROPAGATES: (Role.PURE,),
    Role.PURE: (Role.STRIKES, Role.PROPAGATES),
    Role.DECIDES: (Role.PROPAGATES,),
    Role.SUBSUMES: (Role.STRIKES,),
    Role.STRIKES: (Role.PURE,),
    Role.CLOSES: (Role.SATISFIES,),
    Role.EXTENDS: (Role.FORKS,),
    Role.FORKS: (Role.EXTENDS,),
}
"""For a role, those that students take it for."""
_INFERRING = {Role.PROPAGATES, Role.PURE}


def _spoilt(lines: list[str], calculus: Calculus) -> Iterator[list[str]]:
    """The lines with one slip of a kind that students make."""
    for index, line in enumerate(lines):
        rule, _, rest = line.partition(" ")
        roles = calculus.rules[rule].roles if rule in calculus.rules else frozenset()
        confused = calculus.rule_for(*_CONFUSED.get(min(roles), ())) if len(roles) == 1 else ""
        if roles == {Role.DECIDES} and calculus.plays(confused, Role.PURE):
            # A rule that infers any safe literal would often be right.
            confused = ""
        decides = Role.DECIDES in roles and bool(confused)
        # A UNIT with a decision's mark would give itself away.
        rest_as_unit = rest.replace("*)", ")") if decides else rest
        changed = [f"{confused} {rest_as_unit}".strip()] if confused else []
        if decides:
            # The later lines must not show the mark either.
            mark = re.compile(rf"(?<![\w-]){re.escape(rest.split()[0])}\*")
            later = [mark.sub(rest.split()[0], other) for other in lines[index + 1 :]]
            yield from ([*lines[:index], other, *later] for other in changed)
            continue
        if (roles & {Role.BACKTRACKS, Role.JUMPS} or roles == _INFERRING) and line.endswith(")"):
            changed.append(line[:-1] + "*)")
        if Role.NAMES in roles:
            changed += [
                line.replace(a, b, 1)
                for a, b in ((" & ", " | "), (" | ", " & "), (" -> ", " <- "))
                if a in line
            ]
        if roles & {Role.LEARNS, Role.EXPLAINS} and rest.startswith("["):
            clause, _, after = rest[1:].partition("]")
            flipped = ",".join(x[1:] if x.startswith("-") else "-" + x for x in clause.split(","))
            changed += [
                f"{rule} [{flipped}]{after}",
                f"{rule} [{clause.partition(',')[2] or flipped}]{after}",
            ]
        yield from ([*lines[:index], other, *lines[index + 1 :]] for other in changed)


def _with_any_slip(lines: list[str]) -> Iterator[list[str]]:
    """Slips that every calculus has room for."""
    for index, line in enumerate(lines):
        other = re.sub(r"(-?)([0-9]+)", lambda found: "-" * (not found[1]) + found[2], line, count=1)
        yield [*lines[:index], other, *lines[index + 1 :]]
        # Where signs do not matter, a step can still name an atom that has gone.
        if index:
            yield [*lines[: index + 1], lines[index - 1], *lines[index + 1 :]]


def _has_one_mistake(exercise: Exercise) -> bool:
    try:
        return len(questions.wrong_steps(exercise)) == 1
    except InputError:
        return False
