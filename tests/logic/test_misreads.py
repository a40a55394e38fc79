"""Input is read as it is meant, or its doubt is named. Ordinary input gets no warning."""

import bz2
import gzip
import lzma

import pytest

import calculi
from calculi import InputError
from calculi.homework import mark, read_exercise
from calculi.logic.reading import decode, decoding, read_argument, read_sentence
from tests.support.command import command


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("p XOR q ⊕ r", "(p xor q) xor r"),
        ("a ∧ b ⊕ c ↔ d", "((a & b) xor c) <-> d"),
        ("(a NAND b) ∧ (p ↓ q)", "(a nand b) & (p nor q)"),
        (r"a \odot b", "a xnor b"),
        ("xnor & (a xnor b)", "xnor & (a xnor b)"),
        ("~p >> (q | r)", "-p -> (q | r)"),
        ("And(Or(a, b), Not(a))\nImplies(a, Xor(b, c))", "(a | b) & -a & (a -> (b xor c))"),
        ("Or([a, b, Equivalent(c, d)])", "a | b | (c <-> d)"),
        ("p\nor(q)", "p | q"),
        ("p -> _|_", "p -> false"),
        (r"$c_0 : (A \vee \neg B) \wedge c_1 : (C \vee D)$", "(A | -B) & (C | D)"),
        ("Cl. 1: $\\lnot a,\\lnot b$\nClause 2: a, c.", "(-a | -b) & (a | c)"),
        (r"$({Rain} {\:\;{\Rightarrow}\:\;}{Wet}) \land {\lnot}{Rain}$", "(Rain -> Wet) & -Rain"),
        (r"\{ \underbrace{\{ x, \lnot a \}, \{ a \}}_{E_1}, \overbrace{\{ r \}}^2 \}", "(x | -a) & a & r"),
        ("a. a | b\nb. -a", "(a | b) & -a"),
        ("a. a -> b", "a -> b"),
        ("1.p | q\n2.-p", "(p | q) & -p"),
        ("(p v ~q) ^ (q v r)", "(p | -q) & (q | r)"),
        ("p → q ≡ ¬p ∨ q", "(p -> q) <-> (-p | q)"),
        ("p <-> q <-> r", "p <-> (q <-> r)"),
        ("x' <-> -x", "x' <-> -x"),
        ("rain -> wet\nDVD | TV\nrain | w", "(rain -> wet) & (DVD | TV) & (rain | w)"),
        ("weather: r -> w\ngarden: s -> w", "(r -> w) & (s -> w)"),
        ("Goal: p | q", "p | q"),
        ("# -----\np # so: q", "p"),
        ("--p", "--p"),
        ("(A • B) ⊃ ~(C v D)", "(A & B) -> -(C | D)"),
        ("(b) (p ⊻ q) ∧ ¬r", "(p xor q) & -r"),
        ("(a ~^ b) | ~c", "(a xnor b) | -c"),
        (r"\begin{align*} F = {} & (p \lor q) \\ & \land (r) \end{align*}", "(p | q) & r"),
    ],
)
def test_it_is_read_as_meant_and_without_a_warning(text, meant):
    sentence = read_sentence(text)
    assert (str(sentence), sentence.warnings) == (meant, ())
    assert read_sentence(meant) == sentence


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (x, "the full stop may")
            for x in ("A.(B + C)", "A.~A", "A. ~A", "x.y + z", "(A+B)C.D", "A.B\nB.C", "1.-1")
        ),
        *(
            (x, "an argument")
            for x in ("p\n-----\nq", "p\n=====\n-p", "P1: p\nP2: q\nC: r", "p\nHence q", "p |= q")
        ),
        ("Premise 1: p\nPremise 2: q\nSo: r", "an argument"),
        ("Premise 1: p\nPremise 2: q\nTarget: r", "the label Target is dropped"),
        ("Conclusion: q\nPremise: p", "comes after the premises"),
        ("p\n---\nq\n---\nr", "a ruled line"),
        *((x, "underline a title") for x in ("Homework\n-----\np -> q", "Exercise 2.3 (4 points)\n=====\np")),
        ("a or c; -- VHDL", "two negations"),
        ("(p et q) => r", "missing between p and et"),
        ("T: p → q\nF: q ∨ r", "labels or signs"),
        ("p ∨ q    (given)", "put # before a remark"),
        ("p: true", "dropped as a label"),
        ("(a | b) & ~(a ^ b)", "^ is read as 'and'"),
        *((x, "a prime is no negation") for x in ("A·B'", "A & A'")),
        *(
            (x, "is read as one atom")
            for x in ("(PVQ) & ~P", "pΛq", r"\overline{AB} \land A", "x1x2 | -x1", "notp & p")
        ),
        ("¬(p → q) ≡ ¬(¬p ∨ q) ≡ p ∧ ¬q", "chain of equivalent formulas"),
        *((x, "two kinds of arrow") for x in ("p ↔ q ⇒ p → q", "p -> q => r")),
        *((x, "courses differ") for x in ("a | b xor c", "a nand b nand c", "a & b nor c", "a >> b & c")),
        ("a xor b -> c", "binding more tightly"),
        ("B1,1 ⇔ (P1,2 ∨ P2,1)", "names have no comma"),
        ("(assert (or a (not b)))", "SMT-LIB"),
        ("% a problem\nfof(a, axiom, p => q).", "TPTP"),
        ("aag 3 2 0 1 1\n2\n4", "AIGER"),
    ],
)
def test_the_doubt_is_named(text, cause):
    try:
        told = " ".join(read_sentence(text).warnings)
    except InputError as error:
        told = str(error)
    assert cause in told


@pytest.mark.parametrize(
    "text",
    [
        "p -> q, p ⊨ q",
        "{p -> q, p} |= q ?",
        r"$\{p \to q, p\} \models q$",
        "Γ = {p → q, p}\nΓ ⊢ q",
        "1. p -> q\n2. p\n∴ q",
        "\\begin{array}{l} p \\to q \\\\ p \\\\ \\hline \\therefore q\n\\end{array}",
        "P1. p -> q\nP2. p\nC. q",
        "1. p ⊃ q\n2. p   / q",
        "p -> q\np\n------ (MP)\n∴ q",
        "Premise 1: p -> q\nPremise 2: p\nConclusion: q",
        "p -> q\np. Therefore, q.",
    ],
)
def test_an_argument(text):
    assert str(read_argument(text).refutation_problem()) == "(p -> q) & p & -q"
    assert '"entails": {"holds": true' in command("truth-table - -f json", text).stdout
    assert "the argument is valid" in command("trace - --negate", text).stdout
    assert command("solve - --negate", text).exit_code == 20
    assert "(--negate)" in command("trace -", text).stderr


def test_an_argument_as_an_exercise():
    asked = read_exercise('formula = "p -> q, q |= p"')
    for answer in "entails: no, p=0, q=1", "The argument is invalid: only q is true.":
        assert mark(asked, answer).status == "correct"
    assert mark(asked, "The argument is valid.").score == 0
    assert str(read_exercise('formula = "p |= q"\ncalculus = "resolution"').formula) == "<[p], [-q]>"


@pytest.mark.parametrize("words", ["q true, all others false", "q = 1 and the rest 0", "only q is true"])
def test_a_witness_may_speak_of_the_other_atoms(words):
    exercise = read_exercise('kind = "verdict"\nask = ["satisfiable"]\nformula = "(r -> s) & (s -> p) & q"')
    assert mark(exercise, f"F is satisfiable: {words}.").status == "correct"
    assert mark(exercise, f"F is satisfiable: {words.replace('q', 'r')}.").status != "correct"


@pytest.mark.parametrize("signs", ["VF", "vf"])
def test_a_table_in_v_and_f(signs):
    table = "p | q | p xor q\nV | V | F\nV | F | V\nF | V | V\nF | F | F".translate(
        str.maketrans("VF", signs)
    )
    assert calculi.check(f"calculus: truth-table\nformula: p xor q\n\n{table}").status == "correct"


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files(module, monkeypatch):
    assert str(calculi.parse(module.compress(b"p cnf 2 1\n1 -2 0\n"))) == "<[1,-2]>"
    monkeypatch.setattr(decoding, "MAX_FILE_SIZE", 1000)
    with pytest.raises(InputError, match="1,000 bytes once unpacked"):
        decode(module.compress(b"1" * 1001))


FOUR = "p cnf 200 4\n1 200 0\n1 -200 0\n-1 200 0\n-1 -200 0\n"


@pytest.mark.parametrize(
    "proof",
    [
        b"o proof DRUP\n200 0\n0\ns UNSATISFIABLE\n",
        b"a\x90\x03\0d\x02\x90\x03\0a\0",
        gzip.compress(b"a\x91\x03\0a\0", mtime=0),
    ],
)
def test_proofs_as_solvers_write_them(proof):
    derivation = calculi.load_drat(FOUR, proof)
    assert (derivation.verdict, derivation.warnings) == ("UNSAT", [])


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (b"5 1 0 1 2 0\n6 0 5 3 4 0", "LRAT"),
        (b"4 d 0\n", "LRAT"),
        (b"a\x02\0a\x90", "cut short"),
        (b"s SATISFIABLE", "no proof"),
    ],
)
def test_what_is_no_drat_proof_is_named(proof, cause):
    with pytest.raises(InputError, match=cause):
        calculi.load_drat(FOUR, proof)


@pytest.mark.parametrize("proof", ["d 1 200 0\n1 0\n0", "d -1 200 0\n1 0\n0", "d -1 200 0\n1 0"])
def test_a_clause_that_is_used_after_its_deletion_is_warned_of(proof):
    derivation = calculi.load_drat(FOUR, proof)
    assert derivation.verdict == "UNSAT" and "after deleting it" in derivation.warnings[0]
