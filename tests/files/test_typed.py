"""Lines as students type or paste them. Each is read rightly or refused; none makes a right answer wrong."""

import pytest

import calculi
from calculi.homework import mark, read_exercise

SEARCH = "(P | Q | R) & (-P | R | -T) & (Q | -R | S) & (-R | S | -T) & (P | R | T)"
RUNS = {
    "dpll-cdbl": ("<[-1,2], [-2,3], [-2,-3]>", "DECIDE 1\nUNIT 2\nUNIT 3\nCDBL [-2]\nUNIT -1\nSAT"),
    "dpll": ("{[Pa,Q], [-Pa], [-Q]}", "Res -Pa\nRes Q"),
    "semantic-tree": ("<[p], [-p]>", "SPLIT p\ncase p:\nCONF\ncase -p:\nCONF"),
    "abstract-dpll": ("<[1]>", "UnitPropagate 1"),
    "resolution": ("<[-A,-B,C], [-A,B], [A], [-C]>", "Resolve [B]\nResolve [-B,C]\nResolve [C]\nResolve []"),
    "horn": ("<[P], [-P,Q], [-P,-Q,R]>", "Add P\nAdd Q\nAdd R\nSAT"),
    "gsat": (SEARCH, "Start 10101\nFlip S"),
    "cnf": (
        "-(p -> q) | r",
        "Implication -(-p | q) | r\nDeMorgan (--p & -q) | r\nDoubleNegation (p & -q) | r\n"
        "Distribution (p | r) & (-q | r)",
    ),
    "nnf": ("p <-> q", "Equivalence (-p | q) & (p | -q)"),
    "tseitin": ("(a & b) | c", "Name x <-> a & b\nName y <-> x | c\nRoot y"),
    "truth-table": ("q -> p", "Columns q, p, q -> p\nRow T T T\nRow T F F\nRow F T T\nRow F F T"),
    "obdd": ("a | b", "Leaves\nSkip n3"),
}
# The calculus, the text that is replaced, and what may stand for it, parted by ¦.
SAME = [
    (
        "dpll-cdbl",
        "DECIDE 1",
        "DECIDE: 1¦Decide 1.¦DECIDE 1*¦DECIDE on 1¦**DECIDE** 1¦`DECIDE 1`¦\u200bDECIDE 1",
    ),
    ("dpll-cdbl", "DECIDE 1", "𝐷𝐸𝐶𝐼𝐷𝐸 1¦a) DECIDE 1¦(iv) DECIDE 1¦– DECIDE 1¦→ DECIDE 1¦Step 1 - DECIDE 1"),
    ("dpll-cdbl", "DECIDE 1", r"\item \textsc{Decide} $\dot{1}$ \\¦F :: (1*) (DECIDE)¦F :: (1*) by DECIDE"),
    ("dpll-cdbl", "DECIDE 1", "Solution: DECIDE 1¦Solution\n-----\nDECIDE 1¦Name: s001\nDECIDE 1"),
    (
        "dpll-cdbl",
        "UNIT 2",
        "UNIT [2]¦Unit propagation 2¦UNIT 2 from [-1,2]¦UNIT 2 by 1 -> 2¦UNIT 2 by 1¦UNIT 2 by C1¦$UNIT~2$",
    ),
    ("dpll-cdbl", "CDBL [-2]", "CDBL [-2] to 0.¦CDBL F + [-2] :: (-2)¦CDBL F ∪ {[-2]} :: (-2)"),
    ("dpll-cdbl", "SAT", "SAT.¦F :: SAT.¦=> SAT¦Result: SAT¦satisfiable¦SAT ✓"),
    ("dpll", "Res -Pa", "Res-Pa¦=> {[Q], [-Q]}"),
    ("dpll", "Res Q", "Res Q\nUNSAT."),
    ("semantic-tree", "case -p:", "case -p*:¦  └─ case -p:¦case ¬p："),
    ("abstract-dpll", "UnitPropagate", "Unit Propagate¦Unit-Propagate"),
    ("resolution", "Resolve [B]", r"(B)¦$\{B\}$¦C5: {B}¦C5 = {B}¦(5) {B}¦5 {B}¦- {B}¦B"),
    ("resolution", "Resolve [-B,C]", "¬B ∨ C¦(-B, C)¦6. C ∨ ¬B¦Resolve B -> C"),
    ("resolution", "Resolve []", r"∅¦◻¦$\square$¦□."),
    ("horn", "Add P", "{P}¦∅\nAdd P¦Add P => {P}¦M = {P}¦Add P by true -> P"),
    ("resolution", "[B]", "[B] by (2), (3)"),
    ("horn", "Add Q", "Add Q by P => Q"),
    ("cnf", " & (-q | r)", "\n& (-q | r)"),
    ("horn", "Add R", "Add R by P & Q -> R¦Add R by R <- P & Q¦{P, Q, R}"),
    ("gsat", "10101", "10101.¦1 0 1 0 1¦(1,0,1,0,1)¦TFTFT¦T F T F T¦P=1, Q=0, R=1, S=0, T=1"),
    ("gsat", "Flip S", "Flip 10111¦Flip S → 10111¦Flip S: 10111¦Flip S :: TFTTT¦1 0 1 1 1¦Flip S\nSAT."),
    (
        "cnf",
        "Implication",
        r"<=>¦⇒¦&\equiv¦F ≡¦• ¦(1)¦-(p -> q) | r ≡¦-(p -> q) | r =¦Implication -(p -> q) | r ≡",
    ),
    ("cnf", "Implication -(-p | q) | r", "≡ ¬(¬p ∨ q) ∨ r (Implication)¦-(-p | q) | r  [implication law]"),
    ("cnf", "DeMorgan", "de Morgan’s law:¦De-Morgan¦-(-p | q) | r ≡"),
    ("cnf", "(-q | r)", "(-q | r)\nCNF"),
    ("nnf", "Equivalence", "p ≡ q\n≡¦p ↔ q ≡¦p ≡ q ="),
    ("tseitin", "Name x <-> a & b", "x ↔ (a ∧ b)¦x := a & b¦Name x = a & b¦Name x: a & b¦Name a & b <-> x"),
    ("tseitin", "Name x", "name: s001\nName x¦Name: A. Student\nName: x"),
    ("tseitin", "Root y", "y"),
    (
        "truth-table",
        "Columns q, p, q -> p",
        r"q | p | q->p¦q p q -> p¦q │ p │ q → p¦q & p & q \to p \\ \hline",
    ),
    ("truth-table", "Row T F F", '"T","F","F"¦(T, F, F)¦T F → F¦2 T F F¦Row 2: T F F¦──┼──\nT F F.¦1 0 0'),
    ("obdd", "n3", "n₃¦n_{3}¦(n3)¦n3."),
]


def check(calculus, old="", new=""):
    formula, steps = RUNS[calculus]
    assert old in steps
    return calculi.check(f"calculus: {calculus}\nformula: {formula}\n{steps.replace(old, new, 1)}")


@pytest.mark.parametrize(("calculus", "old", "forms"), SAME)
def test_the_same_steps(calculus, old, forms):
    def rules(report):
        return [step.rule for _, step, _ in report.derivation.lines()]

    for new in forms.split("¦"):
        report = check(calculus, old, new)
        assert (report.status, report.errors) == ("correct", ()), new
        assert rules(report) == rules(check(calculus)), new


@pytest.mark.parametrize(
    ("calculus", "old", "new", "cause"),
    [
        ("dpll-cdbl", "UNIT 2", "UNIT 2 by C9", "no clause is called C9"),
        ("dpll-cdbl", "UNIT 2", "UNIT 2 or UNIT -2", "one literal is expected"),
        ("dpll-cdbl", "UNIT 2", "FOO 2", "'FOO' is not a rule"),
        ("dpll-cdbl", "CDBL [-2]", "CDBL [-2", "is not closed"),
        ("cnf", "(--p & -q) | r", "(--p & -q | r", "is not closed"),
        ("truth-table", "Row T F F", "Row T F F T T", "5 values"),
    ],
)
def test_doubt_is_named(calculus, old, new, cause):
    report = check(calculus, old, new)
    assert report.status in ("undecided", "wrong") and cause in report.errors[0].message
    assert report.status == "wrong" or cause in report.review[0]


@pytest.mark.parametrize(
    ("calculus", "old", "new"),
    [
        ("dpll-cdbl", "DECIDE 1", "F :: (1*) (UNIT)"),
        ("cnf", "Implication", "(p -> q) | r ≡"),
        ("horn", "Add P", "{P, Q}"),
        ("gsat", "Flip S", "Flip S → 10100"),
        ("resolution", "Resolve [B]", "¬B"),
        ("tseitin", "Root y", "x"),
    ],
)
def test_a_wrong_step_stays_wrong(calculus, old, new):
    assert check(calculus, old, new).status == "wrong"


@pytest.mark.parametrize("calculus", ["dpll-cdbl", "resolution", "horn", "gsat", "tseitin", "truth-table"])
def test_a_submission_may_begin_with_a_name(calculus):
    formula, steps = RUNS[calculus]
    result = mark(read_exercise(f'calculus = "{calculus}"\nformula = "{formula}"'), f"Name: s001\n{steps}")
    assert (result.status, result.name) == ("correct", "s001")


@pytest.mark.parametrize(
    "text",
    [
        "formula: [1,2], [-1]\n=> [2]",
        "formula: (1 | 2) & -1\n(-1*)",
        "formula:\n1. 1 | 2\n2. -1 | -1\nUNIT -1",
        "calculus: gsat\nformula:\nc hello\np cnf 2 2\n1 2 0\nc more\n-1 0\n01",
        "calculus: split-horn\nformula: [1,2]\n[-1]",
        "```text\n**calculus:** dpll\n**formula:** <[1,2], [-1]>\n```\n",
    ],
)
def test_where_the_formula_ends(text):
    assert str(calculi.check(text).derivation.formula) == "<[1,2], [-1]>"


def test_bare_clauses_below_a_lone_clause_are_in_doubt():
    assert "in one list" in calculi.check("calculus: resolution\nformula: [p]\n[-p]\n[]").errors[0].message


@pytest.mark.parametrize(
    "answer",
    [
        "- UIPs: 2, 1\n- learned clause: [-2]\n- backjump level: 0",
        "**UIPs:** {2, 1}\n**Learned clause:** $\\neg 2$\n10. Backjump level = 0.",
        "UIPs:\n2 and 1\n1UIP clause:\n¬2\nbackjump level:\n0",
        "The UIPs are 2, 1.\nThe learned clause is [-2].\nBackjump level 0\ncut: above 3",
        "UIPs: <2, 1>\nlearned clause := {-2}\nbackjump level: level 0",
    ],
)
def test_answers(answer):
    exercise = read_exercise(
        f'kind = "conflict"\nformula = "{RUNS["dpll-cdbl"][0]}"\n'
        'ask = ["uips", "learned", "backjump_level"]\n[policy]\ndecisions = [1]'
    )
    assert mark(exercise, answer).status == "correct"


def test_a_resolvent_may_be_what_resolving_leaves():
    text = "calculus: resolution\nformula: <[c], [-c,d], [-c,-d]>\nResolving the last two on d leaves ¬c.\n[]"
    assert calculi.check(text).status == "correct"
