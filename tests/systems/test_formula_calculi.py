"""Normal forms, truth tables, OBDDs and FRAIGs."""

import random
from itertools import combinations, product

import pytest

import calculi
from calculi.logic import normal_forms
from calculi.logic.formula import Atom, Binary, Connective, Constant, Not, members
from calculi.logic.reading import read_formula
from calculi.systems.diagrams.obdd import ONE
from tests.support.formulas import deriv, oracle, random_tree, true_rows
from tests.systems.test_clause_calculi import survives_writing

ATOMS = "P", "Q", "P1", "r"
ROWS = true_rows("True")
AND, OR = Connective.AND, Connective.OR


def trees(count, size=6):
    rng = random.Random(count)
    return [
        (written, true_rows(python))
        for written, python in (random_tree(rng, size=rng.randint(0, size)) for _ in range(count))
    ]


def models(formula):
    return {row for row in ROWS if formula.holds(row)}


def has_form(formula, form):
    def is_literal(part):
        return isinstance(part.operand if isinstance(part, Not) else part, Atom)

    if form == "nnf":
        fine = (
            is_literal(p) or (isinstance(p, Binary) and p.connective in (AND, OR))
            for p in formula.subformulas()
        )
    else:
        outer, inner = (AND, OR) if form == "cnf" else (OR, AND)
        fine = (is_literal(part) for group in members(formula, outer) for part in members(group, inner))
    return isinstance(formula, Constant) or all(fine)


@pytest.mark.parametrize("form", ["nnf", "cnf", "dnf"])
def test_normal_forms_are_equivalent(form):
    for written, rows in trees(80, 5):
        steps, formula, _ = calculi.normalize(written, form)
        assert models(formula) == rows
        assert has_form(formula, form)
        assert steps is None or len(steps) > 25 or survives_writing(steps)


def test_the_forms_without_steps_are_equivalent():
    for written, rows in trees(150):
        formula = read_formula(written)
        assert models(normal_forms.to_nnf(formula)) == models(normal_forms.to_dnf(formula)) == rows
        assert has_form(normal_forms.to_nnf(formula), "nnf")


@pytest.mark.parametrize("nnf_first", [True, False])
def test_tseitin_keeps_the_models_of_the_users_atoms(nnf_first):
    for written, rows in trees(60):
        made = calculi.normalize(written, "tseitin", nnf_first)
        assert survives_writing(made.steps)
        for cnf in made.clauses, normal_forms.tseitin(read_formula(written)):
            atoms = read_formula(written).atoms()
            for row in ROWS:
                units = [[cnf.names.literal(atom if atom in row else "-" + atom)] for atom in atoms]
                is_sat = () not in cnf.clauses and oracle([*cnf.clauses, *units]) == "SAT"
                assert is_sat == (row in rows)


def test_tseitin_can_be_finished_from_any_start():
    rng = random.Random(4)
    for written, _ in trees(60):
        run = calculi.start(written, "tseitin")
        for _ in range(3):
            if steps := list(run.applicable()):
                run.apply(rng.choice(steps))
        assert calculi.finish(run).complete


def test_large_results_come_without_steps_or_are_refused():
    def pairs(count):
        return " | ".join(f"(x{i} & y{i})" for i in range(count))

    made = calculi.normalize(pairs(10))
    assert (made.steps, len(made.clauses.clauses)) == (None, 1024)
    with pytest.raises(calculi.InputError, match=r"limit of 100,000 clauses.*Tseitin"):
        calculi.normalize(pairs(40))
    assert len(calculi.normalize(pairs(3000), "tseitin").clauses.clauses) == 3 * 5999 + 1


@pytest.mark.parametrize(
    ("form", "formula", "steps"),
    [
        ("nnf", "-(a & b & c)", "DeMorgan -a | -b | -c"),
        ("nnf", "-(a & b & c)", "De Morgan: -b | -(c & a); ≡ ¬a ∨ ¬b ∨ ¬c"),
        ("nnf", "-x -> y", "-x -> y; = --x | y; Double negation = y | x"),
        ("nnf", "-1 -> 2", "--1 | 2; 1 | 2"),
        ("nnf", "a <-> b", "Equivalence (a & b) | (-a & -b)"),
        ("nnf", "a & false & b", "Constant false"),
        ("cnf", "a | b | (c & d)", "Distribution (a | b | c) & (a | b | d)"),
        ("cnf", "a | b | (c & d)", "((a | c) & (a | d)) | b; (a | b | c) & (a | b | d)"),
        ("cnf", "(a & b & c) | d", "(a | d) & (b | d) & (c | d)"),
        ("tseitin", "a & b & c", "Name x <-> c & b; Name y <-> a & x; Root y"),
        ("tseitin", "-(a -> b)", "Name x <-> (a -> b); Root -x"),
        ("truth-table", "p -> q", "T T T; T F F; F T T; F F T"),
        ("truth-table", "p -> q", "q, p, p -> q; 0 0 | 1; 0 1 | 0; 1 0 | 1; 1 1 | 1"),
        ("truth-table", "-p | p", r"| p | ¬p | p \| ¬p |; |---|---|---|; | ⊤ | ⊥ | ⊤ |; | ⊥ | ⊤ | ⊤ |"),
        ("truth-table", "--p", "Row T T; Row F F"),
        ("obdd", "p | -p", "Leaves; Skip n1; SAT"),
    ],
)
def test_what_students_may_write(form, formula, steps):
    assert calculi.check(deriv(form, formula, *steps.split("; "))).errors == ()
    assert calculi.check(deriv(form, formula, *steps.split("; "))).status == "correct"


@pytest.mark.parametrize(
    ("form", "formula", "steps", "code", "words"),
    [
        ("nnf", "-(a & b)", "DeMorgan -a & -b", "not-equivalent", "the formula before is true"),
        ("nnf", "-(a & b)", "-a & -b", "not-equivalent", "this one is false"),
        ("nnf", "-(a & b)", "DeMorgan -a | -c", "not-equivalent", "c"),
        ("nnf", "-(a & b)", "Implication -a | -b", "wrong-rule", "DeMorgan"),
        (
            "cnf",
            "-(a -> b) | -(c | d)",
            "(a | -c) & (a | -d) & (-b | -c) & (-b | -d)",
            "no-working",
            "missing",
        ),
        ("tseitin", "(a & b) | c", "Name c <-> a & b", "not-fresh", "c is in use"),
        ("tseitin", "(a & b) | c", "Name x <-> a | b", "not-a-subformula", "a | b"),
        ("tseitin", "(a & b) | c", "Name x <-> (a & b) | c", "not-a-literal", "a & b"),
        ("tseitin", "(a & b) | c", "Name x <-> a & b; Root x", "not-the-root", "a & b"),
        ("truth-table", "(p -> q) & p", "F T F F", "wrong-value", "under (-p, q), p -> q is true"),
        ("truth-table", "p & q", "T T T; T T T", "row-repeated", "(p, q)"),
        ("truth-table", "p & q", "T T", "wrong-width", "3 columns"),
        ("truth-table", "p & q", "Columns p, p & q", "column-missing", "for q"),
        ("obdd", "p | q", "Skip n3", "leaves-apart", "Leaves"),
        ("obdd", "p | q", "Leaves; Skip n2", "test-needed", "0 and 1"),
        ("obdd", "p | q", "Leaves; Merge n2, n3", "other-successor", "if q is false"),
        ("obdd", "p | q", "Leaves; Merge n1, n3", "other-atom", "p"),
        ("fraig", "(p & q) | p", "Merge n1, n3", "not-equivalent", "differ under (p, -q)"),
        ("fraig", "(p & q) | p", "Hash n3, n4", "other-inputs", "n1 and n2"),
        ("fraig", "(p & q) | p", "Done", "not-reduced", "n1 and n4"),
    ],
)
def test_refusals(form, formula, steps, code, words):
    lines = steps.split("; ")
    fault = calculi.check(deriv(form, formula, *lines)).errors[0]
    assert (fault.line, fault.code) == (len(lines) + 2, code)
    assert words in fault.message


def test_a_wrong_rewrite_costs_once():
    report = calculi.check(
        deriv("cnf", "-(a | b) | c", "DeMorgan (-a & b) | c", "Distribution (-a | c) & (b | c)")
    )
    assert [fault.line for fault in report.errors] == [3]


def test_the_order_of_a_truth_table():
    table = calculi.start("(q | -p) & (q | -p)", "truth-table").state
    assert list(map(str, table.headings)) == ["p", "q", "-p", "q | -p", "(q | -p) & (q | -p)"]
    assert [table.row(number)[:2] for number in range(4)] == [(1, 1), (0, 1), (1, 0), (0, 0)]


@pytest.mark.parametrize("calculus", ["truth-table", "obdd", "fraig"])
def test_verdicts_and_models(calculus):
    for written, rows in trees(70):
        run = calculi.run(written, calculus)
        assert run.verdict == ("SAT" if rows else "UNSAT")
        assert not rows or frozenset(atom for atom in run.model if atom[0] != "-") in rows
        assert survives_writing(run)


@pytest.mark.parametrize(
    "padding", ["true", " & ".join(f"(z{i} | -z{i})" for i in range(14))], ids=["table", "solver"]
)
def test_answers_and_their_witnesses(padding):
    for (first, own), (second, others) in zip(trees(30), trees(31), strict=False):
        first = f"{first} & {padding}"
        against = {"valid": ROWS - own, "entails": own - others, "equivalent": own ^ others}
        for question, witnesses in (against | {"satisfiable": own, "falsifiable": ROWS - own}).items():
            holds, witness = calculi.ask(question, first, second if question[0] == "e" else None)
            assert holds == (bool(witnesses) != (question in against))
            assert frozenset(witness).intersection(ATOMS) in witnesses if witnesses else witness is None


def test_obdds_are_canonical():
    def shape(run, at):
        if at < 0:
            return at == ONE
        atom, low, high = run.state.nodes[at]
        return run.text(atom), shape(run, low), shape(run, high)

    rng, by_function = random.Random(5), {}
    for written, rows in trees(200, 3):
        run = calculi.start(f"{written} & (true | P | Q | P1 | r)", "obdd(order=r,P,P1,Q)")
        while not run.complete:
            run.apply(rng.choice(list(run.applicable())))
        found = shape(run, run.state.root), len(run.state.nodes)
        assert by_function.setdefault(frozenset(rows), found) == found
    assert len(set(by_function.values())) == len(by_function) < 100


def test_no_two_nodes_of_a_fraig_are_equal_or_opposite():
    for written, _ in trees(80, 9):
        run = calculi.run(written, "fraig")
        circuit, columns = run.state, {}
        for bits in product((0, 1), repeat=len(circuit.atoms)):
            values = dict(enumerate((0, *bits)))
            for gate, inputs in circuit.gates.items():
                values[gate] = all(values[edge >> 1] ^ (edge & 1) for edge in inputs)
            true = {run.text(atom) for atom in circuit.atoms if values[atom]}
            assert values[circuit.output >> 1] ^ (circuit.output & 1) == read_formula(written).holds(true)
            for number, value in values.items():
                columns.setdefault(number, []).append(value)
        assert all(
            len({x ^ y for x, y in zip(*pair, strict=True)}) == 2
            for pair in combinations(columns.values(), 2)
        )
