"""GSAT, GSAT with random walks, WalkSAT and the random walk. A flip is legal if chance could lead to it."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from calculi.kernel.calculus import Calculus, Effect, Rule, Setting, Task, rule
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.phrase import Phrase, counted, listed
from calculi.systems.local import strategies
from calculi.systems.local.assignment import ASSIGNMENT, Assignment, Search, differing, renamed_start


def _starts(state: Search) -> Iterator[Assignment]:
    if state.first is not None and not state.tried:
        yield state.first
    elif state.try_is_over:
        yield from product(*((-atom, atom) for atom in state.atoms))


def _written_start(state: Search, step: Step, claim: Claim) -> Step:
    is_missing = step.argument is None and claim.trail is not None
    return (
        step._replace(argument=tuple(sorted(claim.trail.literals, key=abs)))
        if claim.trail and is_missing
        else step
    )


@rule("Start", ASSIGNMENT, role=Role.STARTS, candidates=_starts, infer=_written_start)
def start(state: Search, assignment: Assignment) -> Effect:
    """v  ⇝  any assignment    at first, and after M flips, N times in all"""
    if not state.try_is_over:
        left = counted(state.flips - state.flipped, "flip")
        raise Refusal("try-not-over", "this try has {} left.", left)
    if not state.is_total(assignment):
        raise Refusal("not-total", "it must give each of {} one value.", counted(len(state.atoms), "atom"))
    if not state.tried and state.first not in (None, assignment):
        raise Refusal("wrong-start", "the given start is {}.", ASSIGNMENT.show(state.first))
    return Effect(
        Phrase("Try {} of {}.", str(state.tried + 1), str(state.tries)), lambda: state.begin(assignment)
    )


def _require_turn(state: Search, atom: Literal) -> None:
    if not state.tried:
        raise Refusal("no-start", "there is no assignment yet; Start comes first.")
    if state.flipped >= state.flips:
        raise Refusal("try-over", "this try has had its {}; Start comes next.", counted(state.flips, "flip"))
    if atom not in state.atoms:
        raise Refusal("unknown-atom", "the atom {} does not occur in the formula.", atom, literal=atom)


def _best_neighbour(state: Search, atom: Literal) -> Phrase:
    best = min(state.atoms, key=state.false_after)
    own, least = state.false_after(atom), state.false_after(best)
    if own > least:
        reason = "it leaves {}, and flipping {} leaves {}."
        raise Refusal("not-best", reason, counted(own, "false clause"), best, str(least), literal=best)
    return Phrase("It leaves {}, and no flip leaves fewer.", counted(own, "false clause"))


def _false_with(state: Search, atom: Literal, by: Clause | None) -> list[Clause]:
    """The false clauses that the flip may have been chosen from."""
    false = state.false_clauses()
    if by is not None:
        false = [clause for clause in false if set(clause) == set(by)]
        if not false:
            raise Refusal("not-false", "{} is not one of the false clauses.", by, clause=by)
    holding = [clause for clause in false if atom in map(abs, clause)]
    if not holding:
        raise Refusal(
            "not-in-false-clause", "{} does not occur in {}.", atom, listed(false, word="or"), literal=atom
        )
    return holding


def _least_break(state: Search, atom: Literal, clauses: list[Clause]) -> Phrase:
    own = state.break_value(atom)
    for clause in clauses:
        best = min(map(abs, clause), key=state.break_value)
        if state.break_value(best) == own:
            return Phrase("It breaks {}, the least in the false clause {}.", counted(own, "clause"), clause)
    reason = "it breaks {}, and in {} the atom {} breaks {}."
    values = counted(own, "clause"), clause, best, str(state.break_value(best))
    raise Refusal("not-least-break", reason, *values, clause=clause, literal=best)


def _walk(clause: Clause) -> Phrase:
    return Phrase("It occurs in the false clause {}.", clause)


def _flipped_atom(state: Search, step: Step, claim: Claim) -> Step:
    if step.argument is not None or claim.trail is None or not state.tried:
        return step
    atoms = differing(state, claim.trail.literals)
    if not all(atom in state.atoms for atom in atoms):
        raise Refusal("not-total", "it must give each of {} one value.", counted(len(state.atoms), "atom"))
    if len(atoms) != 1:
        raise Refusal(
            "one-flip-a-step", "a step flips one atom, and this line flips {}.", listed(atoms or ["none"])
        )
    return step._replace(argument=atoms[0])


def _flip(choice: Callable[[Search, Literal, Clause | None], Phrase]) -> Rule:
    """The rule Flip with this condition on the atom."""

    def flip(state: Search, literal: Literal, by: Clause | None) -> Effect:
        _require_turn(state, abs(literal))
        return Effect(choice(state, abs(literal), by), lambda: state.flip(abs(literal)), by)

    flip.__doc__ = choice.__doc__
    return rule(
        "Flip", LITERAL, role=Role.FLIPS, by=CLAUSE, candidates=lambda state: state.atoms, infer=_flipped_atom
    )(flip)


@_flip
def greedy_flip(state: Search, atom: Literal, by: Clause | None) -> Phrase:
    """v  ⇝  v with x flipped    iff  no other flip leaves fewer false clauses"""
    if by is not None:
        _false_with(state, atom, by)
    return _best_neighbour(state, atom)


@_flip
def greedy_or_walking_flip(state: Search, atom: Literal, by: Clause | None) -> Phrase:
    """v  ⇝  v with x flipped    iff  p > 0 and no other flip leaves fewer false clauses,
    or p < 1 and x occurs in a false clause
    """
    if state.p == 0 or (state.p < 1 and by is not None):
        return _walk(_false_with(state, atom, by)[0])
    try:
        return greedy_flip.condition(state, atom, by).why
    except Refusal as refusal:
        if state.p == 1:
            raise
        if holding := [clause for clause in state.false_clauses() if atom in map(abs, clause)]:
            return _walk(holding[0])
        reason = "{} occurs in no false clause, nor is this a best flip: {}"
        raise Refusal(
            "neither-best-nor-walk", reason, atom, refusal.reason, literal=refusal.witness.literal
        ) from None


@_flip
def walksat_flip(state: Search, atom: Literal, by: Clause | None) -> Phrase:
    """v  ⇝  v with x flipped    iff  x occurs in a false clause C,
    and p < 1 or no atom of C has a lower break value
    """
    clauses = _false_with(state, atom, by)
    try:
        return _least_break(state, atom, clauses) if state.p else _walk(clauses[0])
    except Refusal:
        if state.p == 1:
            raise
        return _walk(clauses[0])


@_flip
def walking_flip(state: Search, atom: Literal, by: Clause | None) -> Phrase:
    """v  ⇝  v with x flipped    iff  x occurs in a false clause"""
    return _walk(_false_with(state, atom, by)[0])


def _walking(formula: Cnf, greedy_too: bool = False, **settings: str) -> Search:
    state = Search(formula, **settings)
    state.needs_atom = not (greedy_too and state.p)
    return state


_START = Setting(
    "start", "the first assignment, as bits in the order of the atoms; without it, any", renamed=renamed_start
)
_TRIES = Setting("tries", "how many assignments to start from; 10 unless given", "N")
_FLIPS = Setting("flips", "flips in each try; 100 unless given", "M")
_P = Setting("p", "the probability of a greedy flip; 0.5 unless given")


def _task(name: str) -> Task:
    demands = (
        "Write an assignment as bits. Flip one atom a step, until no clause is false. Any flip that chance "
        "or a tie could give is right.",
    )
    return Task(
        f"Search for a model of F with {name}.", demands, "<[a], [a,b], [-a,c]>", ("Start 000", "Flip a")
    )


_start = start.also_called("Restart")

GSAT = Calculus(
    "gsat",
    "GSAT",
    Search,
    [_start, greedy_flip],
    strategy=strategies.GsatStrategy,
    task=_task("GSAT"),
    settings=[_TRIES, _FLIPS, _START],
    views={"neighbours": "neighbours"},
)
GSAT_WALK = Calculus(
    "gsat-walk",
    "GSAT with random walks",
    partial(_walking, greedy_too=True),
    [_start, greedy_or_walking_flip],
    strategy=strategies.GsatWalkStrategy,
    task=_task("GSAT with random walks"),
    settings=[_TRIES, _FLIPS, _P, _START],
    views={"neighbours": "neighbours"},
)
WALKSAT = Calculus(
    "walksat",
    "WalkSAT",
    _walking,
    [_start, walksat_flip],
    strategy=strategies.WalksatStrategy,
    task=_task("WalkSAT"),
    settings=[_TRIES, _FLIPS, _P, _START],
    views={"breaks": "breaks"},
)
RANDOM_WALK = Calculus(
    "random-walk",
    "Papadimitriou's random walk",
    partial(_walking, tries="1", flips="10000"),
    [_start, walking_flip],
    strategy=strategies.LocalStrategy,
    task=_task("a random walk"),
    settings=[
        _TRIES._replace(meaning="1 unless given"),
        _FLIPS._replace(meaning="10,000 unless given"),
        _START,
    ],
    views={"plot": "plot"},
)
