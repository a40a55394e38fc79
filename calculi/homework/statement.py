"""An exercise in words: the task, the policy, and the form of an answer."""

import re
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from calculi.homework.answers import LABELS
from calculi.homework.exercise import CONFLICT, DERIVATION, Exercise
from calculi.homework.sample import other_atoms, sample
from calculi.interpreting.verdicts import true_verdict
from calculi.kernel.calculus import UNSAT, Rule
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Claim, show_claim
from calculi.logic.cnf import Cnf
from calculi.logic.formula import Formula
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, Symbol, as_text, counted, joined, listed
from calculi.logic.sentence import phrase
from calculi.search.conventions import emptying
from calculi.states.store import ALL, LEFT, USED
from calculi.states.trail import ATOMS

_ORDERS = {
    "smallest": "the first atom that is left, by number or alphabet",
    "most-frequent": "an atom that occurs most often in what is left",
    "most-propagations": "a literal after which most units follow",
    "jeroslow-wang": "a literal with the largest Jeroslow-Wang weight",
    "vsids": "an atom with the highest VSIDS score",
}
_UNITS = {
    "leftmost": "that of the leftmost clause",
    "smallest": "the first by number or alphabet",
    "oldest": "one that has been pending longest",
}
_SCHEMES = {
    "last-uip": "a clause of the last UIP",
    "decision": "the decision clause",
    "shortest": "a shortest 1UIP clause",
}
_FREELY = (
    "Names, headings and remarks are welcome. Whatever you add, such as a reason, a state, a model or a "
    "verdict, is checked too, and a false one counts as a slip."
)
_LEFT = {LEFT: " and occurs in a clause that is not yet satisfied", USED: " and occurs in a clause", ALL: ""}
_STARS = " The state after a step counts too, and in it * marks a decision."
_LINE = 78


class Line(NamedTuple):
    """A line of the given derivation. A case has no number."""

    number: int | None
    step: Phrase


class Statement(NamedTuple):
    names: Names
    opening: Phrase
    formula: Phrase
    given: list[Line]
    task: Phrase
    demands: list[Phrase]
    """The policy, or the questions."""
    advice: str
    form: list[str]
    """The lines of a sample answer."""
    typed_as: str = ""
    typed: Sequence[str] = ()
    """The formula as plain text that can be copied, with a name for each clause."""
    afterword: str = ""


def statement(exercise: Exercise) -> Statement:
    script = exercise.given_steps()
    start, names = script.derivation, script.derivation.names
    formula = Phrase("{} = {}", Symbol("F"), exercise.formula.shown())
    given, number = [], 0
    for _, step, claims, _ in script.steps:
        number += step.rule != CASE
        shown = Phrase("{}{}", start.calculus.show(step), ":" * (step.rule == CASE))
        own = (phrase(claim.own) if isinstance(claim.own, Formula) else claim.own for claim in claims)
        states = (
            _typed_claim(claim, names) if each is None else each
            for claim, each in zip(claims, own, strict=True)
        )
        given.append(
            Line(
                None if step.rule == CASE else number,
                Phrase("{} {}", shown, joined(states, " | ")) if claims else shown,
            )
        )
    opening = Phrase("Consider this formula" + f" and these steps of {exercise.calculus}" * bool(given) + ".")
    has_trails = any(claim.trail for entry in script.steps for claim in entry.claims)
    a, b, c = other_atoms(exercise.formula.names, 3)
    afterword = "You may add your working, and explain in your own words."
    if exercise.kind == DERIVATION:
        task, demands = _task(exercise, start), list(_policy(exercise, start))
        advice, form, afterword = _how_to_write(exercise, start)
    elif exercise.kind == CONFLICT:
        task, demands = _conflict(exercise, names), list(_questions(exercise, names))
        values = {
            "uips": f"-{b}, {a}",
            "cut_clause": f"[-{a},-{c}]",
            "learned": f"[{b},-{c}]",
            "backjump_level": "12",
        }
        advice = "Answer in plain text, with - for negation. For another conflict, an answer might read:"
        form = [f"{LABELS[key]}: {values[key]}" for key in exercise.ask]
    else:
        task, demands = (
            Phrase("Find the first step that breaks the rules, and give its number.{}", _STARS * has_trails),
            [],
        )
        advice, form = (
            "Answer in plain text. For a longer derivation, an answer might read:",
            [f"{LABELS['step']}: {number + 5}"],
        )
    typed_as = (
        "In plain text:"
        if start.calculus.on_formulas
        else "In plain text, with names by which you may cite its clauses:"
    )
    return Statement(
        names,
        opening,
        formula,
        given,
        task,
        demands,
        advice,
        form,
        typed_as,
        _typed(exercise, start),
        afterword,
    )


def _typed_claim(claim: Claim, names: Names) -> str:
    """A star survives copying, and a dot above a literal is easy to miss."""
    return as_text(show_claim(claim), names).replace("-", "¬")


def _labels(formula: Cnf) -> Sequence[str]:
    letter = next(
        (x for x in "CKD" if not any(f"{x}{n + 1}" in formula.names for n in range(formula.size))), "N"
    )
    return formula.labels or [f"{letter}{n + 1}" for n in range(formula.size)]


def _typed(exercise: Exercise, start: Derivation) -> list[str]:
    formula = exercise.formula
    if start.calculus.on_formulas:
        return wrap(str(formula), _LINE, break_on_hyphens=False, break_long_words=False)
    pairs = zip(_labels(formula), formula.clauses, strict=True)
    entries = "; ".join(f"{label}:\0{start.text(clause)}" for label, clause in pairs)
    return [
        line.replace("\0", " ")
        for line in wrap(entries, _LINE, break_on_hyphens=False, break_long_words=False)
    ]


def _task(exercise: Exercise, start: Derivation) -> Phrase:
    task = start.calculus.task
    is_refuted = task.if_unsatisfiable and true_verdict(exercise.formula) == UNSAT
    words = (
        task.if_unsatisfiable
        if is_refuted
        else task.words or f"Work through F by the rules of {start.calculus.title}."
    )
    return _with_symbols(words)


def _with_symbols(words: str) -> Phrase:
    return joined(
        (Symbol("F") if part == "F" else part for part in re.split(r"(?<!T and )\b(F)\b", words)), ""
    )


def _rules(exercise: Exercise, start: Derivation) -> list[Rule]:
    policy, calculus = exercise.policy, start.calculus
    barred = [{Role.PURE}] * (not policy.pure and not calculus.rule_for(Role.STRIKES)) + [{Role.REPLACES}] * (
        not policy.oracle
    )
    barred += [{Role.CONDENSES}] * policy.one_rewrite
    if (policy.learn or policy.farthest_jump) and calculus.rule_for(Role.JUMPS):
        barred += [{Role.BACKTRACKS}, *[{Role.RESTARTS}] * (not policy.restart)]
    allowed = (
        rule
        for name, rule in calculus.rules.items()
        if policy.rules is None or name in policy.rules or Role.CONDENSES in rule.roles
    )
    return [rule for rule in allowed if rule.roles not in barred]


def _how_to_write(exercise: Exercise, start: Derivation) -> tuple[str, list[str], str]:
    calculus, shown = start.calculus, sample(exercise)
    signs = (
        "- for ¬, & for ∧, | for ∨, -> for → and <-> for ↔, or the signs themselves"
        if calculus.on_formulas
        else "- or ¬ for negation"
    )
    advice = f"Answer in plain text, one step a line if you can. Write {signs}."
    used = {step.rule for step in shown.derivation.steps} if shown else set()
    a, b, _ = other_atoms(exercise.formula.names, 3)
    examples = {LITERAL: f"-{a}", CLAUSE: f"[{a},-{b}]"}

    def form(rule: Rule) -> str:
        if Role.DROPS_TAUTOLOGY in rule.roles:
            return f"{rule.name} [{a},-{a}]"
        if rule.optional and Role.CUTS not in rule.roles and Role.EXPLAINS not in rule.roles:
            return rule.name
        kind = rule.detail if rule.optional else rule.takes
        return (
            " ".join([rule.name, *[str(rule.keyword)] * rule.optional, examples.get(kind, kind.example)])
            if kind
            else rule.name
        )

    others = [
        form(rule)
        for rule in _rules(exercise, start)
        if rule.name not in used
        and (rule.takes or not shown)
        and not calculus.plays(rule.name, Role.REWRITES, Role.CONDENSES)
    ]
    if shown is None:
        return f"{advice} Steps look like these:", others, _FREELY
    citing = next(
        (
            step
            for step in shown.derivation.steps
            if calculus.plays(step.rule, Role.PROPAGATES) and calculus.rules[step.rule].detail is CLAUSE
        ),
        None,
    )
    claim = start.state.claim()
    afterword = [
        f"Other steps look like {'; '.join(others)}." * bool(others),
        f"A step may cite its clause, as in {citing.rule} {a} by {_labels(exercise.formula)[0]}."
        if citing and exercise.formula.size
        else "",
        "In a trail, mark a decision with *."
        * (claim.trail is not None and claim.notation is None and bool(calculus.rule_for(Role.DECIDES))),
        f"A state looks like {shown.derivation.text(_busy_state(shown.derivation))}."
        if claim.notation
        else "",
        _FREELY,
    ]
    return (
        f"{advice} Here is an answer for another formula:",
        [f"# for {shown.derivation.formula}", *shown.lines],
        " ".join(filter(None, afterword)),
    )


def _busy_state(derivation: Derivation) -> Phrase:
    """One with a decision and a propagation, if there is one."""
    claims = [visit.state.claim() for visit in derivation.walk()]
    return next((c for c in claims if c.trail and c.trail.literals[1:]), claims[0]).notation or Phrase("")


def _scheme(exercise: Exercise) -> str:
    name = exercise.policy.scheme.name
    level_zero = "; literals of level 0 " + (
        "may be left out" if exercise.policy.drop_level_zero else "stay in it"
    )
    return _SCHEMES.get(name, f"a {name.upper()} clause") + level_zero


def _policy(exercise: Exercise, start: Derivation) -> Iterator[Phrase]:
    policy, literal, splits = exercise.policy, start.names.literal, start.calculus.branching
    decide = "split on" if splits else "eliminate" if start.calculus.rule_for(Role.ELIMINATES) else "decide"
    calculus = start.calculus
    rules = [rule.name for rule in _rules(exercise, start) if Role.CONDENSES not in rule.roles]
    if not calculus.rule_for(Role.FILLS) and (policy.rules or not calculus.rule_for(Role.NAMES)):
        yield Phrase(
            "Use the {} {}."
            if calculus.rule_for(Role.REWRITES) and not policy.one_rewrite
            else "Use only the {} {}.",
            "laws" if calculus.rule_for(Role.REWRITES) else "rules" if rules[1:] else "rule",
            listed(rules, most=20),
        )
    yield from map(_with_symbols, calculus.task.demands)
    if calculus.rule_for(Role.REWRITES) and policy.one_rewrite:
        yield Phrase("Apply one law at one place in each line.")
    elif calculus.rule_for(Role.REWRITES) and not calculus.rule_for(Role.NAMES):
        yield Phrase(
            "A line may apply several laws at once, reorder or simplify, and need not name its laws. The "
            "result alone earns nothing."
        )
    if calculus.rule_for(Role.STARTS, Role.SHARES) and "order" not in calculus.values:
        yield Phrase("The atoms are in the order {}.", joined(exercise.formula.atoms))
    if calculus.values and not (policy.scope != LEFT and calculus.values.keys() == {ATOMS.name}):
        yield Phrase(
            "Keep to these settings: {}.",
            "; ".join(
                f"{each.name} = {calculus.values[each.name]} ({each.meaning.partition(';')[0]})"
                for each in calculus.settings
                if each.name in calculus.values
            ),
        )
    if splits:
        closing = calculus.rule_for(Role.CLOSES)
        end = f" End a branch with {closing} or {calculus.rule_for(Role.SATISFIES)}." * bool(closing)
        yield Phrase(
            "After a split, open each branch with a case line.{} One satisfiable branch is enough.", end
        )
    elif not calculus.rule_for(Role.RESOLVES) and all(
        ends := [calculus.rule_for(Role.SATISFIES), calculus.rule_for(Role.REFUTES)]
    ):
        yield Phrase("Write down every step, and end with {} or {}.", *ends)
    if policy.unit_first:
        yield Phrase("Handle conflicts and unit clauses before you {}.", "split" if splits else "decide")
    if not policy.pure and calculus.rule_for(Role.PURE):
        yield Phrase("Do not use pure literals.")
    if policy.decisions:
        wait = " Pure literals wait until then." * policy.pure
        yield Phrase("First {} {}.{}", decide, joined(map(literal, policy.decisions), ", then "), wait)
    always = "After that" if policy.decisions else "Always"
    left = f" An atom is left if it has no value{_LEFT[policy.scope]}." * bool(
        calculus.rule_for(Role.DECIDES)
    )
    if isinstance(policy.order, str):
        yield Phrase("{} {} {}.{}", always, decide, _ORDERS.get(policy.order, f"by {policy.order}"), left)
    elif policy.order:
        atoms = joined(abs(literal(name)) for name in policy.order)
        yield Phrase("{} {} the first atom that is left of {}.{}", always, decide, atoms, left)
    if isinstance(policy.sign, str) and not splits:
        yield Phrase("Decide the {} literal of an atom first.", policy.sign)
    elif policy.sign and not splits:
        yield Phrase("Decide each atom with its sign here: {}.", joined(map(literal, policy.sign)))
    yield from _conventions(exercise, start)
    if policy.learn:
        yield Phrase("At a conflict, learn {}.", _scheme(exercise))
    if policy.farthest_jump:
        yield Phrase("Jump back as far as possible.")
    inferring = next(
        (name for name in rules if calculus.rules[name].roles >= {Role.PROPAGATES, Role.PURE}), None
    )
    if inferring and not policy.oracle:
        inferred = "unit clauses" + " and pure literals" * policy.pure
        yield Phrase("Use {} only for {}.", inferring, inferred)
    learning = calculus.rule_for(Role.LEARNS)
    if learning and not (
        policy.oracle or calculus.plays(learning, Role.JUMPS) or calculus.rule_for(Role.EXPLAINS)
    ):
        yield Phrase("Learn only clauses that resolution gives from a conflict.")
    if policy.max_steps:
        yield Phrase("Take at most {}.", counted(policy.max_steps, "step"))
    claim = start.state.claim()
    if policy.states and (claim.trail or claim.reduct) is not None:
        yield Phrase("End each line with the state after its step, as in the sample below.")


def _conventions(exercise: Exercise, start: Derivation) -> Iterator[Phrase]:
    policy, calculus = exercise.policy, start.calculus
    if policy.order == "vsids":
        yield Phrase(
            "An atom's score starts as the number of clauses that hold it, and gains 1 for each learned "
            "clause that does. After every {}, all scores are halved.",
            counted(policy.halve_every, "learned clause").removeprefix("1 "),
        )
    if isinstance(policy.units, str):
        yield Phrase("Of several pending units, take {}.", _UNITS[policy.units])
    elif policy.units:
        atoms = joined(abs(start.names.literal(name)) for name in policy.units)
        yield Phrase("Of several pending units, take the one whose atom comes first in {}.", atoms)
    if policy.unused_atoms and (unused := exercise.formula.unused_atoms()):
        yield Phrase(
            "The atoms include {}, although no clause holds {}.",
            listed(unused),
            "them" if unused[1:] else "it",
        )
    if policy.total:
        yield Phrase("Go on deciding until every atom has a value.")
    if policy.conflict_pair:
        yield Phrase("You may show a conflict by propagating the complement of a literal on the trail.")
    if policy.restart and (step := emptying(calculus)):
        yield Phrase("After each learned clause, start again with {}.", calculus.show(step))


def _conflict(exercise: Exercise, names: Names) -> Phrase:
    way = Phrase("The steps lead to a conflict.")
    if not exercise.steps:
        decisions = joined(map(names.literal, exercise.policy.decisions), ", then ")
        way = Phrase(
            "Decide {}. Propagate all units before each decision, until a conflict arises.", decisions
        )
    if exercise.conflict_clause is None:
        return Phrase("{} If it has several graphs, answer all questions for the same one.", way)
    return Phrase("{} Take {} as the conflict clause.", way, names.clause(exercise.conflict_clause))


def _questions(exercise: Exercise, names: Names) -> Iterator[Phrase]:
    side = listed(["the conflict node", *map(names.literal, exercise.cut)], most=100)
    learned = "your learned clause" if "learned" in exercise.ask else _scheme(exercise)
    asked = {
        "uips": Phrase("List the UIPs, starting with the one nearest to the conflict."),
        "cut_clause": Phrase("Give the clause of the cut whose conflict side holds {}.", side),
        "learned": Phrase("Give {}.", _scheme(exercise)),
        "backjump_level": Phrase("Give the backjump level of {}.", learned),
    }
    return (asked[key] for key in exercise.ask)
