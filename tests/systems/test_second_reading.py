"""The rules against the naive reading, on random legal and illegal steps."""

import random
from collections import Counter
from itertools import combinations

import pytest

import calculi
from calculi.states.linear_resolution import find_chain
from tests.support import naive
from tests.support.formulas import (
    CORE,
    clause_text,
    numbers,
    random_clause,
    random_formula,
    satisfies,
    text,
    wander_into_conflict,
)

ATOMS = 5


def seen_naively(derivation):
    state = derivation.state
    clauses = tuple(numbers(derivation, clause) for clause in state.formula())
    return clauses, tuple((*numbers(derivation, [x]), state.is_decision(x)) for x in state.trail)


def propose(rng, rule, state):
    clauses, trail = state
    literal = rng.choice((1, -1)) * rng.randint(1, ATOMS + 1)
    other = frozenset(random_clause(rng, ATOMS + 1, (0, 1, 1, 2, 2, 3)))
    member = rng.choice([*clauses, *clauses, other])
    if rule == "UNIT":
        units = [x for clause in naive.reduct(*state) if len(clause) == 1 for x in clause]
        return rng.choice([*units, literal]), rng.choice([None, None, member])
    if rule == "CDBL":
        false = frozenset(-x for x, _ in trail if rng.random() < 0.4)
        clause = rng.choice([*sorted(naive.derivable(*state), key=sorted), false, false, other])
        return clause, rng.choice([None, None, 0, 1, 2, 3])
    if rule == "INP":
        return tuple(map(frozenset, random_formula(rng, ATOMS + 1))), None
    arguments = {"TAUT": member, "SUBS": member, "REMOVE": member, "LEARN": other, "BACK": None}
    if rule in ("SAT", "UNSAT", "CONF", "NB"):
        return None, None
    return arguments.get(rule, literal), rng.randint(0, 3) if rule == "BACK" else None


def written(rule, argument, detail):
    forms = {int: str, frozenset: clause_text, tuple: text, type(None): lambda _: ""}
    keyword = "" if detail is None else "to" if isinstance(detail, int) else "by"
    return f"{rule} {forms[type(argument)](argument)} {keyword} {forms[type(detail)](detail)}"


@pytest.mark.parametrize("calculus", [name for name in CORE if name != "dpll"])
def test_trail_rules_agree(calculus):
    rng, tally = random.Random(calculus), Counter()
    for _ in range(150):
        clauses = random_formula(rng, ATOMS)
        derivation = calculi.start(text(clauses), calculus)
        state = tuple(map(frozenset, clauses)), ()
        waiting = []
        for _ in range(60):
            rule = rng.choice(naive.RULES[calculus])
            argument, detail = propose(rng, rule, state)
            expected = naive.successors(state, rule, argument, detail)
            line = written(rule, argument, detail)
            tally[rule, expected is not None] += 1
            if expected is None:
                with pytest.raises(calculi.Refusal):
                    derivation.apply(line)
            else:
                derivation.apply(line)
                if isinstance(expected, str):
                    assert derivation.state.outcome == expected
                    if not waiting:
                        break
                elif rule == "SPLIT":
                    waiting += expected
                else:
                    state = expected[0]
                if isinstance(expected, str) or rule == "SPLIT":
                    state = waiting.pop()
                    derivation.apply(f"case {state[1][-1][0]}:")
            assert seen_naively(derivation) == state
            assert [numbers(derivation, c) for c in derivation.state.remaining().clauses] == naive.reduct(
                *state
            )
        if derivation.verdict:
            assert (derivation.verdict == "SAT") == naive.satisfiable(list(map(frozenset, clauses)))
            assert derivation.verdict == "UNSAT" or satisfies(derivation.model, clauses)
    assert all(tally[rule, legal] >= 3 for rule in naive.RULES[calculus] for legal in (True, False)), tally


def test_clause_set_rules_agree():
    rng, tally = random.Random(1), Counter()
    for _ in range(300):
        clauses = random_formula(rng, ATOMS)
        derivation = calculi.start(text(clauses), "dpll")
        state, waiting = naive.set_start(map(frozenset, clauses)), []
        for _ in range(50):
            rule, x = rng.choice(naive.RULES["dpll"]), rng.choice((1, -1)) * rng.randint(1, ATOMS)
            expected = naive.set_successors(state, rule, x)
            tally[rule, expected is not None] += 1
            if expected is None:
                with pytest.raises(calculi.Refusal):
                    derivation.apply(f"{rule} {x}")
            else:
                derivation.apply(f"{rule} {x}")
                state = expected[0]
                waiting += zip((x, -x), expected, strict=True) if rule == "Split" else ()
                if waiting and (rule == "Split" or not state or naive.EMPTY in state):
                    case, state = waiting.pop()
                    derivation.apply(f"case {case}")
            shown = [numbers(derivation, clause) for clause in derivation.state.remaining().clauses]
            assert (set(shown), len(shown)) == (state, len(state))
    assert min(tally.values()) >= 10
    assert len(tally) == 10


@pytest.mark.parametrize("seed", range(4))
def test_exactly_the_derivable_clauses_have_a_chain(seed):
    rng, found = random.Random(seed), 0
    for _ in range(150):
        derivation = wander_into_conflict(rng, atoms=9, eager=rng.choice((0.3, 0.9)))
        state = derivation.state
        expected = naive.derivable(*seen_naively(derivation))
        false = [-literal for literal in state.trail]
        for clause in (c for size in range(len(false) + 1) for c in combinations(false, size)):
            chain = find_chain(state, clause)
            assert (chain is not None) == (numbers(derivation, clause) in expected), calculi.to_deriv(
                derivation
            )
            if chain:
                found += 1
                resolvents = list(chain.resolvents())
                assert set(resolvents[-1]) == set(clause)
                for before, (pivot, side) in zip(resolvents, chain.steps, strict=False):
                    assert -pivot in before
                    assert side in [state.clauses[id] for id in state.reasons(pivot)]
    assert found > 500


def layered(rng):
    """Many reasons for each literal, so that the choice among them matters."""
    count = rng.randint(6, 9)
    clauses = [[-1, -2, -3, count + 1]]
    for literal in range(4, count + 1):
        for _ in range(rng.randint(1, 3)):
            clauses.append([literal, *(-x for x in rng.sample(range(1, literal), rng.randint(1, 2)))])
    clauses.append([-count, *(-x for x in rng.sample(range(1, count), rng.randint(0, 2)))])
    derivation = calculi.start(text(clauses), "generic-cdcl")
    for literal in range(1, count + 1):
        derivation.apply(f"{'DEC' if literal < 4 else 'INF'} {literal}")
    return derivation


def test_the_choice_among_reasons_is_searched_in_full():
    rng = random.Random(7)
    for _ in range(250):
        derivation = layered(rng)
        false = [-literal for literal in derivation.state.trail]
        subsets = (c for size in range(len(false) + 1) for c in combinations(false, size))
        chains = {clause: find_chain(derivation.state, clause) for clause in subsets}
        accepted = {numbers(derivation, clause) for clause, chain in chains.items() if chain}
        assert accepted == naive.derivable(*seen_naively(derivation))
        assert all(
            set(list(chain.resolvents())[-1]) == set(clause) for clause, chain in chains.items() if chain
        )
