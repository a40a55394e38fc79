"""Tableaux: a naive second reading, verdicts by truth tables and PySAT, and drawn answers."""

import random
from itertools import product

import pytest
from pysat.solvers import Minisat22

import calculi
from calculi import Refusal
from calculi.logic.formula import Atom, Binary, Connective, Constant, Not
from calculi.logic.normal_forms import tseitin

NOTATIONS = ["tableau", "tableau(notation=unsigned)"]


def random_formula(rng, depth=3):
    if not depth or rng.random() < 0.1:
        return Constant(rng.random() < 0.5) if rng.random() < 0.05 else Atom(rng.choice("pqr"))
    if rng.random() < 0.25:
        return Not(random_formula(rng, depth - 1))
    connective = rng.choice([*Connective, Connective.AND, Connective.AND])
    return Binary(connective, random_formula(rng, depth - 1), random_formula(rng, depth - 1))


def verdict_of(formula):
    with Minisat22(bootstrap_with=list(map(list, tseitin(formula).clauses))) as solver:
        return "SAT" if solver.solve() else "UNSAT"


def parts(sign, formula):
    if isinstance(formula, Not):
        return [[(not sign, formula.operand)]]
    if not isinstance(formula, Binary):
        return []
    (ta, tb), (fa, fb) = ([(value, each) for each in formula.operands] for value in (True, False))
    return {
        "&": ([[fa], [fb]], [[ta, tb]]),
        "|": ([[fa, fb]], [[ta], [tb]]),
        "->": ([[ta, fb]], [[fa], [tb]]),
        "<-": ([[fa, tb]], [[ta], [fb]]),
        "<->": ([[ta, fb], [fa, tb]], [[ta, tb], [fa, fb]]),
        "xnor": ([[ta, fb], [fa, tb]], [[ta, tb], [fa, fb]]),
        "xor": ([[ta, tb], [fa, fb]], [[ta, fb], [fa, tb]]),
        "nand": ([[ta, tb]], [[fa], [fb]]),
        "nor": ([[ta], [tb]], [[fa, fb]]),
    }[formula.connective.value][sign]


def clashes(branch):
    return any((not sign, each) in branch or each == Constant(not sign) for sign, each in branch)


def is_finished(branch):
    rows = filter(None, (parts(*entry) for entry in branch))
    return not clashes(branch) and all(any(set(row) <= set(branch) for row in each) for each in rows)


def test_a_second_reading_agrees_on_every_step():
    rng, seen = random.Random(0), set()
    for _ in range(150):
        formula = Binary(Connective.AND, random_formula(rng), random_formula(rng, 2))
        run, branches = calculi.start(str(formula), "tableau"), [[(True, formula)]]
        for _ in range(120):
            if run.complete:
                assert run.verdict == verdict_of(formula)
                break
            name, place = rng.choice(["Alpha", "Alpha", "Beta", "Close", "SAT"]), rng.randrange(len(branches))
            branch = branches[place]
            sign, part = rng.choice(branch or [(True, formula)])
            sign, part = rng.choice(
                [(sign, part)] * 5 + [(not sign, part), (sign, rng.choice(list(formula.subformulas())))]
            )
            if name == "SAT":
                line, is_legal = name, any(each and is_finished(each) for each in branches)
            elif name == "Close":
                line, is_legal = f"Close in branch {place + 1}", bool(branch and clashes(branch))
                branches[place] = None if is_legal else branch
            else:
                line, rows = f"{name} {'FT'[sign]} {part} in branch {place + 1}", parts(sign, part)
                is_legal = bool(branch) and (sign, part) in branch and len(rows) == 1 + (name == "Beta")
                branches[place : place + 1] = [branch + row for row in rows] if is_legal else [branch]
            try:
                assert run.apply(line) and is_legal, line
            except Refusal:
                assert not is_legal, line
            assert (run.verdict == "UNSAT") == (not any(branches))
            seen.add((name, is_legal))
    assert seen == set(product(["Alpha", "Beta", "Close", "SAT"], (True, False)))


@pytest.mark.parametrize("calculus", NOTATIONS)
@pytest.mark.parametrize("whole_tree", [False, True])
def test_runs_match_pysat_and_read_back_as_steps_and_as_a_drawing(calculus, whole_tree):
    rng = random.Random(calculus)
    for _ in range(150):
        formula = random_formula(rng, 4 if rng.random() < 0.2 else 3)
        run = calculi.run(str(formula), calculus, whole_tree=whole_tree)
        assert run.verdict == verdict_of(formula)
        assert run.verdict == "UNSAT" or formula.holds(run.model)
        assert calculi.load(calculi.to_deriv(run)) == calculi.load(calculi.to_json(run)) == run
        if formula.operands and (drawn := run.state.drawn()):
            text = "\n".join([f"calculus: {calculus}", f"formula: {formula}", *map(run.text, drawn)])
            report = calculi.check(text)
            assert (report.status, report.verdict) == ("correct", run.verdict), (text, report.errors)


PEIRCE = "calculus: tableau\nformula: -(((p -> q) -> p) -> p)\n"
OPEN = "calculus: tableau\nformula: (p | q) & -p\n"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        (
            PEIRCE
            + """1. F ((p→q)→p)→p
2. T (p→q)→p   (α, 1)
3. F p   (α, 1)
   4. F p→q   (β, 2)
   5. T p   (α, 4)
   6. F q   (α, 4)
   × (3, 5)
   7. T p   (β, 2)
   ×
So the formula is valid.""",
            "UNSAT",
        ),
        (
            PEIRCE
            + """
     F(((p→q)→p)→p)
       T((p→q)→p)
           Fp
         /    \\
    F(p→q)     Tp
      Tp       ⊗
      Fq
      ⊗
""",
            "UNSAT",
        ),
        (
            PEIRCE
            + r"""\begin{forest}
[$\neg(((p \to q) \to p) \to p)$ [$(p \to q) \to p$ [$\neg p$
  [$\neg(p \to q)$ [$p$ [$\neg q$ [$\times$]]]]
  [$p$ [$\times$]]]]]
\end{forest}""",
            "UNSAT",
        ),
        (
            OPEN
            + "- T (p ∨ q) ∧ ¬p\n- T p ∨ q\n- T ¬p\n- F p\n  - T p ✗\n  - T q, open\n\nModel: p = 0, q = 1",
            "SAT",
        ),
        (OPEN + "p | q, -p\nleft branch: p, closed\nright branch: q\nSatisfiable.", "SAT"),
        (OPEN + "α on T (p∨q)∧¬p: T p∨q, T ¬p\nα on T ¬p: F p\nβ on T p∨q: T p | T q\nSAT", "SAT"),
    ],
)
def test_drawn_tableaux_are_read(text, verdict):
    report = calculi.check(text)
    assert (report.status, report.verdict, report.errors) == ("correct", verdict, ())


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ("Beta T (p | q) & -p", "alpha-as-beta"),
        ("Alpha T (p | q) & -p; Alpha T p | q", "beta-as-alpha"),
        ("Alpha F (p | q) & -p", "wrong-sign"),
        ("Beta T p | q", "not-on-branch"),
        ("Alpha T (p | q) & -p; Close", "no-clash"),
        ("Alpha T (p | q) & -p; SAT", "not-satisfied"),
        ("T p | q; T -p; F p; T p; T q", "beta-as-alpha"),
        ("T p | q   |   T -p", "alpha-as-beta"),
        ("T p | q; T -p; F q", "wrong-sign"),
        ("T p | q; T -p; T q -> p", "not-a-component"),
        ("T p | q; T -p; closed", "no-clash"),
        ("T p | q; T -p; open", "not-satisfied"),
    ],
)
def test_slips(lines, code):
    text = OPEN + lines.replace("; ", "\n")
    fault = calculi.check(text).errors[0]
    assert (fault.code, fault.line) == (code, text.count("\n") + 1)
