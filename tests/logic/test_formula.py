"""Syntax trees and their conversion to CNF."""

import pickle
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not
from calculi.logic.reading import read_cnf, read_formula, tokens
from calculi.logic.to_cnf import to_cnf

formulas = st.recursive(
    st.sampled_from(["p", "c", "v", "1"]).map(Atom) | st.booleans().map(Constant),
    lambda parts: parts.map(Not) | st.builds(Binary, st.sampled_from(Connective), parts, parts),
    max_leaves=7,
)


def truth(formula: Formula, values: dict[str, bool]) -> bool:
    if isinstance(formula, Binary):
        a, b = truth(formula.left, values), truth(formula.right, values)
        return {
            "&": a and b,
            "|": a or b,
            "->": a <= b,
            "<-": a >= b,
            "<->": a == b,
            "xor": a != b,
            "nand": not (a and b),
            "nor": not (a or b),
            "xnor": a == b,
        }[formula.connective.value]
    if isinstance(formula, Not):
        return not truth(formula.operand, values)
    return values[formula.name] if isinstance(formula, Atom) else formula == Constant(True)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(formulas)
def test_cnf_has_the_same_truth_table(formula: Formula) -> None:
    cnf, atoms = to_cnf(formula), formula.atoms()
    assert sorted(cnf.names.all_signed(cnf.atoms)) == sorted(atoms)
    for row in product([False, True], repeat=len(atoms)):
        values = dict(zip(atoms, row, strict=True))
        model = [cnf.names.literal(atom if value else f"-{atom}") for atom, value in values.items()]
        assert (cnf.false_clause(model) is None) == truth(formula, values)


@settings(derandomize=True, deadline=None)
@given(formulas)
def test_text_reads_back_as_the_same_tree(formula: Formula) -> None:
    assert read_formula(str(formula)) == formula


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("¬a ∧ b ∨ c → d ↔ e", "(((-a & b) | c) -> d) <-> e"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a <- b <- c", "(a <- b) <- c"),
        ("a | (b | ¬¬c)", "a | (b | --c)"),
        ("{{q, ¬p}, □}", "(q | -p) & false"),
        ("p cnf 2 2\n2 -1 0\n1 0", "(2 | -1) & 1"),
        ("<>", "true"),
    ],
)
def test_trees(text: str, tree: str) -> None:
    assert str(read_formula(text)) == tree


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("((P & Q) | (R & S)) & (~(P & Q) | ~(R & S))", "<[P,R], [P,S], [Q,R], [Q,S], [-P,-Q,-R,-S]>"),
        ("~((A -> (B -> C)) -> ((A -> B) -> (A -> C)))", "<[-A,-B,C], [-A,B], [A], [-C]>"),
    ],
)
def test_lecture_conversions(text: str, clauses: str) -> None:
    assert str(to_cnf(read_formula(text))) == clauses


def test_deep_trees() -> None:
    text = "-(p & " * 5000 + "q" + ")" * 5000
    formula = read_formula(text)
    copy = pickle.loads(pickle.dumps(formula))
    assert (str(formula), formula, hash(formula)) == (text, copy, hash(copy))
    assert str(read_cnf("(" * 10_000 + "p" + ")" * 10_000)) == "<[p]>"
    assert read_cnf(" -> ".join(map(str, range(1, 5001)))).clauses == ((*range(-1, -5000, -1), 5000),)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (" | ".join(f"a{n} & b{n}" for n in range(17)), "100,000 clauses"),
        (" <-> ".join(f"a{n}" for n in range(200)), "100,000 clauses"),
        (" | ".join(f"a{n} & b{n}" for n in range(16)) + " | c" * 20, "2,000,000 literals"),
    ],
    ids=["wide", "nested", "long"],
)
def test_distribution_limit(text: str, limit: str) -> None:
    with pytest.raises(InputError, match=f"the limit of {limit}; use the Tseitin"):
        read_cnf(text)


def test_symbol_limit_spares_the_plain_notation(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(tokens, "MAX_SYMBOLS", 4)
    assert str(read_cnf("<[α,-x_a], [3]>")) == "<[α,-x_a], [3]>"
    with pytest.raises(InputError, match=r"column 9: .* the limit of 4 symbols"):
        read_cnf("p | q | r")
