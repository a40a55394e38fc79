"""A policy in the words of a sheet."""

import re
from collections.abc import Iterator

from calculi.homework.exercise import Exercise
from calculi.kernel.calculus import Rule
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.logic.phrase import Phrase, Symbol, counted, joined, listed
from calculi.search.conventions import emptying
from calculi.states.store import ALL, LEFT, USED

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


_LEFT = {LEFT: " and occurs in a clause that is not yet satisfied", USED: " and occurs in a clause", ALL: ""}


def with_symbols(words: str) -> Phrase:
    return joined(
        (Symbol(part) if part in ("F", "G") else part for part in re.split(r"(?<!T and )\b([FG])\b", words)),
        "",
    )


def allowed_rules(exercise: Exercise, start: Derivation) -> list[Rule]:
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
    return [rule for rule in allowed if rule.roles not in barred and rule.is_offered(start.state)]


def scheme_in_words(exercise: Exercise) -> str:
    name = exercise.policy.scheme.name
    level_zero = "; literals of level 0 " + (
        "may be left out" if exercise.policy.drop_level_zero else "stay in it"
    )
    return _SCHEMES.get(name, f"a {name.upper()} clause") + level_zero


def policy_in_words(exercise: Exercise, start: Derivation) -> Iterator[Phrase]:
    policy, literal, splits = exercise.policy, start.names.literal, start.calculus.branching
    decide = "split on" if splits else "eliminate" if start.calculus.rule_for(Role.ELIMINATES) else "decide"
    calculus = start.calculus
    rules = [rule.name for rule in allowed_rules(exercise, start) if Role.CONDENSES not in rule.roles]
    if not calculus.rule_for(Role.FILLS) and (policy.rules or not calculus.rule_for(Role.NAMES)):
        yield Phrase(
            "Use the {} {}."
            if calculus.rule_for(Role.REWRITES) and not policy.one_rewrite
            else "Use only the {} {}.",
            "laws" if calculus.rule_for(Role.REWRITES) else "rules" if rules[1:] else "rule",
            listed(rules, most=20),
        )
    yield from map(with_symbols, calculus.task.demands)
    if calculus.rule_for(Role.REWRITES) and policy.one_rewrite:
        yield Phrase("Apply one law at one place in each line.")
    elif calculus.rule_for(Role.REWRITES) and not calculus.rule_for(Role.NAMES):
        yield Phrase(
            "A line may apply several laws at once, reorder or simplify, and need not name its laws. The "
            "result alone earns nothing."
        )
    if calculus.rule_for(Role.STARTS, Role.SHARES) and "order" not in calculus.values:
        yield Phrase("The atoms are in the order {}.", joined(exercise.formula.atoms))
    given = [(each, calculus.values[each.name]) for each in calculus.settings if each.name in calculus.values]
    yield from (with_symbols(each.demands[value]) for each, value in given if value in each.demands)
    if told := [f"{x.name} = {value} ({x.meaning.partition(';')[0]})" for x, value in given if not x.demands]:
        yield Phrase("Keep to these settings: {}.", "; ".join(told))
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
        wait = " Pure literals wait until then." * bool(policy.pure and calculus.rule_for(Role.PURE))
        yield Phrase("First {} {}.{}", decide, joined(map(literal, policy.decisions), ", then "), wait)
    always = "After that" if policy.decisions else "Always"
    left = f" An atom is left if it has no value{_LEFT[policy.scope]}." * bool(
        calculus.rule_for(Role.DECIDES)
    )
    if (
        calculus.rule_for(Role.DECIDES)
        and not (splits or calculus.rule_for(Role.SATISFIES))
        and policy.scope == LEFT
    ):
        left += " Once none is left, decide the others in any order."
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
        only_jumps = (
            calculus.rule_for(Role.BACKTRACKS) and calculus.rule_for(Role.JUMPS) and not policy.restart
        )
        yield Phrase(
            "At a conflict, {} {}.", "jump back by" if only_jumps else "learn", scheme_in_words(exercise)
        )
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
