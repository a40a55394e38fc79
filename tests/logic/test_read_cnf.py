"""Clause lists and formulas as people write them. ⏎ stands for a line break."""

import pytest

from calculi.logic.errors import InputError
from calculi.logic.reading import read_cnf

SAME_TWO_CLAUSES = r"""
{ {p, ¬ q}, {q, r} }
{[p ¬q], [q r]}
⟨[p, ¬q], [q, r]⟩
[[p,~q],[q,r]]
[("p", "-q"), ('q', 'r',)]
{p, !q}, {q, r}
{p, !q} ∧ {q, r}
{p ∨ ¬q}, {q ∨ r}
{p v ¬q}, {q v r}
{p ∨ ¬q, q ∨ r}
(p ∨ ¬q) ∧ (q ∨ r)
(p ∨ ¬q) ∧⏎(q ∨ r)
p ∨⏎¬q⏎q⏎∨ r
(p | -q) & (q | r)
(p || !q) && (q || r)
(p v ~q) ^ (q v r)
(p V ~q) Λ (q V r)
(p \/ ~q) /\ (q \/ r)
(p or not q) AND (q OR r)
(p + q̄)(q + r)
(𝑝∨¬𝑞)∧(𝑞∨𝑟)
（ｐ｜－ｑ）＆（ｑ｜ｒ）
(p ∨ −q) ∧ (q ∨ r)
(p ∨ –q) ∧ (q ∨ r);
[p, ¯q], [q, r],
C1: {p, !q}⏎C2: {q, r}
Clause 1: {p, !q}⏎Clause 2: {q, r}
C1 = {p, !q} C2 = {q, r}
{C1: {p, !q}, C2: {q, r}}
ω1 = (p, ¬q)⏎⏎ω2 = (q, r)
p or ~q⏎q or r
1. p | -q.⏎2. q | r.
1) C1: p | -q⏎2) C2: q | r
(1) (p | -q)⏎(2) (q | r)
(a) p | -q⏎(b) q | r
• p | -q⏎• q | r
- {p, -q}⏎- {q, r}
# two clauses⏎p | -q  # the first⏎q | r
F = {{p, ¬q}, {q, r}}.
$\{\{p, \lnot q\}, \{q, r\}\}$
\[ \left(p \vee \neg{q}\right) \wedge (q \text{ or } \mathit{r}) \] % a comment
\begin{align*} C_1 &= \{p,\, \bar q\} \\ C_2 &= \{q, r\} \end{align*}
"""


def read(text: str) -> str:
    return str(read_cnf(text.replace("⏎", "\n")))


@pytest.mark.parametrize("text", SAME_TWO_CLAUSES.strip().split("\n"))
def test_notations(text: str) -> None:
    cnf = read_cnf(text.replace("⏎", "\n"))
    assert (str(cnf), cnf.warnings) == ("<[p,-q], [q,r]>", ())


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("¬p, (p ∨ q), (¬q, r)", "<[-p], [p,q], [-q,r]>"),
        (r"(x_1 \lor \neg x_{12}) \wedge x₃", "<[x1,-x12], [x3]>"),
        (r"\{\overline{x}_2, x_1\}, \{\overline{x_1}\}", "<[-x2,x1], [-x1]>"),
        (r"\langle [1, \bar{2}], [\overline{10}] \rangle", "<[1,-2], [-10]>"),
        (r"\overline{p \lor \alpha}", "<[-p], [-α]>"),
        ("⟨[1, 2̄], [3̅], [1̄0̄]⟩", "<[1,-2], [-3], [-10]>"),
        ("[ā, x̄₁]", "<[-a,-x1]>"),
        ("[[1, -2], [2]]", "<[1,-2], [2]>"),
        ("[[x1,~x02],[x2]]", "<[x1,-x02], [x2]>"),
        ("[x_{1,2}, x₁,₃, x_12, x_{a}]", "<[x1_2,x1_3,x12,x_a]>"),
        ("(¬r ∨ g') ∧ (g ∨ r′)", "<[-r,g'], [g,r']>"),
        (r"[a’, b″, c^{\prime}, d'_1]", "<[a',b'',c',d1']>"),
        ("{{größe, ¬Größe}, {α}}", "<[größe,-Größe], [α]>"),
        ("gro\u0308ße | ﬁt", "<[größe,fit]>"),
        ("\ufeffp\u00a0|\u2009q\u200b\r\nr", "<[p,q], [r]>"),
        ("p \uf0da \uf0d8q", "<[p,-q]>"),
        ("order | note | android | v1 | v", "<[order,note,android,v1,v]>"),
        ("c | d⏎p & c", "<[c,d], [p], [c]>"),
        ("{{p}, □}", "<[p], []>"),
        ("[[1], []]", "<[1], []>"),
        ("{∅}", "<[]>"),
        ("<>", "<>"),
        ("{}", "<>"),
        ("∅", "<>"),
        ("[1,2]", "<[1,2]>"),
        ("(p, q)", "<[p,q]>"),
        ("<-1, 2>", "<[-1], [2]>"),
        ("1⏎-2", "<[1], [-2]>"),
        ("[1, 1, -2] [2]", "<[1,-2], [2]>"),
        ("(q | p) & (q | p) & (p | -p)", "<[q,p], [q,p], [p,-p]>"),
        ("a -> b -> c", "<[-a,-b,c]>"),
        ("a <- b <- c", "<[a,-b,-c]>"),
        ("a ⊃ b", "<[-a,b]>"),
        ("(a => b) & (b ==> c) & (d <- c)", "<[-a,b], [-b,c], [-c,d]>"),
        ("a <-> b", "<[-a,b], [a,-b]>"),
        ("x10 -> x2", "<[x2,-x10]>"),
        ("p | (q | (r | (s & t)))", "<[p,q,r,s], [p,q,r,t]>"),
        ("a | b & c", "<[a,b], [a,c]>"),
        ("(~b -> a) & ~(b -> c)", "<[a,b], [b], [-c]>"),
        ("(p ∨ ⊥) ∧ ⊤", "<[p]>"),
    ],
)
def test_values(text: str, clauses: str) -> None:
    assert read(text) == clauses


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("{p, q}", 1, 1, "one clause or two unit clauses; write [p, q] for the clause, or <[p], [q]> for"),
        ("r | s⏎p, q", 2, 1, "one clause or two unit clauses"),
        ("[p | q, r]", 1, 1, "one clause or a list of clauses"),
        ("()", 1, 1, "the empty clause or no clauses"),
        ("[1 2; 3 4]", 1, 7, "the semicolon may end a clause"),
        ("[<p, q>, <r>]", 1, 2, "angle brackets hold a list"),
        ("<[p & q, r]>", 1, 3, "a clause holds only literals, and p & q is none"),
        ("[p, q] | r", 1, 1, "[p, q] cannot be the operand"),
        (r"{p\bar q, qr}", 1, 3, "literals run together"),
        ("[pq̄]", 1, 2, "the bar covers only a part"),
        (r"\bar pq", 1, 1, "covers only the first character of pq"),
        ("[x 1, x 2]", 1, 4, "missing between x and 1"),
        ("(p und q)", 1, 4, "missing between p and und"),
        ("(p'+q)(p+r)", 1, 2, "a prime is part of a name here"),
        ("ab + c", 1, 1, "ab may be one name or a product"),
        ("[u v w]", 1, 4, "v may be an atom or a connective"),
        ("{u v w}", 1, 4, "v may be an atom or a connective"),
        ("a -> b <- c", 1, 8, "write (p -> q) <- r or p -> (q <- r)"),
        ("a <- b, c", 1, 9, "the comma may continue the rule"),
        ("a :- b", 1, 3, "may be a rule or a label"),
        ("p |- q", 1, 3, "may be a turnstile"),
        ("p | q &⏎r | s", 1, 7, "may join whole lines"),
        ("p = q", 1, 3, "or mean equivalence"),
        ("F = p⏎G = F | q", 1, 1, "F is both a label and an atom"),
        ("- p | q⏎- r", 1, 1, "a bullet or a negation"),
        ("(1) (1 | 2)", 1, 1, "may number the line or be a unit clause"),
        ("1.⏎1 | 2", 1, 1, "1. may number the next line"),
        ("(1)⏎1 | 2", 1, 1, "(1) may number the next line"),
        ("(p | q) (1)", 1, 9, "equation number"),
        ("x^1 | x^2", 1, 2, "a superscript or a conjunction"),
        ("x² | y", 1, 1, "has a superscript"),
        (r"\{p,~q\}", 1, 5, "in LaTeX ~ is a space"),
        ("[1, \u00ad2]", 1, 5, "soft hyphen"),
        ("p | 0", 1, 5, "0 is no atom"),
        ("p != q", 1, 3, "write exclusive or as"),
        ("P(a)", 1, 2, "atoms take no arguments"),
        ("(p | q", 1, 1, "the bracket at column 1 is not closed"),
        ("r⏎ (p | q]", 2, 8, "] does not match the bracket at line 2, column 2"),
        ("p | q)", 1, 6, ") closes no bracket"),
        ("p &", 1, 3, "an operand is missing after &"),
        ("[p,,q]", 1, 4, "something is missing before ,"),
        ("ﬁ ∨ 𝑝\r\no\u0308 ∨ x₁ ? q", 2, 9, "? has no meaning here"),
        ("p | \ud800", 1, 5, "U+D800 has no meaning here"),
        ("hello world, this is my homework", 1, 1, "not a formula"),
        ("p | q⏎Is this ok?", 2, 1, "reads like prose"),
        (" ⏎# nothing", 1, 1, "the input is empty"),
    ],
)
def test_refusals(text: str, line: int, column: int, cause: str) -> None:
    with pytest.raises(InputError) as refusal:
        read(text)
    assert cause in refusal.value.cause
    assert (refusal.value.line, refusal.value.column) == (line, column)


@pytest.mark.parametrize(
    ("text", "clauses", "warning"),
    [
        ("[]", "<[]>", "[] is read as the empty clause; write <> for no clauses"),
        ("Homework\np", "<[Homework], [p]>", "Homework is read as a unit clause; put # before a title"),
        ("p | T", "<[p,T]>", "T is read as an atom; the constants are true and false"),
        ("p | 1", "<[p,1]>", "1 is read as an atom, not as a truth value or a line number"),
        ("(pvq) ^ r", "<[pvq], [r]>", "pvq is read as one atom; put spaces around a v that means 'or'"),
    ],
)
def test_warnings(text: str, clauses: str, warning: str) -> None:
    cnf = read_cnf(text)
    assert (str(cnf), cnf.warnings) == (clauses, (warning,))
