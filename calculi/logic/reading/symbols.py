"""The kinds of token and their spellings."""

from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    NAME = auto()
    CONSTANT = auto()
    EMPTY = auto()
    NOT = auto()
    CONNECTIVE = auto()
    PLUS = auto()
    OPEN = auto()
    CLOSE = auto()
    SEPARATOR = auto()
    NEWLINE = auto()
    PERIOD = auto()
    DEFINES = auto()
    DOT_ABOVE = auto()
    STAR = auto()
    EPSILON = auto()
    END = auto()


class Token(NamedTuple):
    """`text` is the plain spelling. For a closing or an empty bracket that is the opening one."""

    kind: Kind
    text: str
    start: int
    end: int


TEX_GROUP = "tex"
"""The bracket of a LaTeX group, which the typeset page does not show."""

OPERAND_STARTS = (Kind.NAME, Kind.NOT, Kind.OPEN, Kind.CONSTANT, Kind.EMPTY)
OPERAND_ENDS = (Kind.NAME, Kind.CLOSE, Kind.CONSTANT, Kind.EMPTY)

# The characters from U+F000 on are those of the Symbol font, as a word processor gives them.
_TABLE = {
    (Kind.NOT, "-"): r"- ¬ ~ ! ⌐ not \neg \lnot \sim " + "\uf0d8",
    (Kind.CONNECTIVE, "&"): r"& && ^ /\ ∧ ⋀ ˄ · ⋅ and \land \wedge \& \cdot " + "\uf0d9",
    (Kind.CONNECTIVE, "|"): r"| || \/ ∨ ⋁ ˅ or \lor \vee " + "\uf0da",
    (Kind.CONNECTIVE, "->"): r"-> --> => ==> → ⟶ ⇒ ⟹ ⊃ ➔ implies \to \rightarrow \Rightarrow \implies "
    + r"\longrightarrow \Longrightarrow \supset "
    + "\uf0ae \uf0de \uf0e0",
    (Kind.CONNECTIVE, "<-"): r"<- <-- <= <== ← ⟵ ⇐ ⟸ \gets \leftarrow \Leftarrow \impliedby "
    + r"\longleftarrow \Longleftarrow",
    (Kind.CONNECTIVE, "<->"): r"<-> <--> <=> <==> == ↔ ⟷ ⇔ ⟺ ≡ iff \iff \equiv \leftrightarrow "
    + r"\Leftrightarrow \longleftrightarrow \Longleftrightarrow "
    + "\uf0ab \uf0db",
    (Kind.CONNECTIVE, "xor"): r"xor ⊕ ⨁ ⊻ ↮ \oplus \veebar \nleftrightarrow",
    (Kind.CONNECTIVE, "nand"): r"nand ↑ ⊼ \uparrow \barwedge",
    (Kind.CONNECTIVE, "nor"): r"nor ↓ ⊽ \downarrow",
    (Kind.CONNECTIVE, "xnor"): r"⊙ ~^ \odot",
    (Kind.PLUS, "|"): "+",
    (Kind.CONSTANT, "true"): r"⊤ ⟙ true \top",
    (Kind.CONSTANT, "false"): r"⊥ ⟂ ⟘ _|_ false \bot \perp",
    (Kind.EMPTY, "["): r"□ ◻ ☐ ▢ ⬜ ◽ \Box \square",
    (Kind.EMPTY, "{"): r"∅ ⌀ Ø ø \emptyset \varnothing",
    (Kind.EPSILON, "ε"): "ε",
    (Kind.OPEN, "("): r"( \lparen",
    (Kind.CLOSE, "("): r") \rparen",
    (Kind.OPEN, "["): r"[ \lbrack",
    (Kind.CLOSE, "["): r"] \rbrack",
    (Kind.OPEN, "{"): r"{ \{ \lbrace",
    (Kind.CLOSE, "{"): r"} \} \rbrace",
    (Kind.OPEN, "<"): "< ⟨ \u2329 \u3008 ‹ \\langle \uf0e1",
    (Kind.CLOSE, "<"): "> ⟩ \u232a \u3009 › \\rangle \uf0f1",
    (Kind.SEPARATOR, ","): ",",
    (Kind.SEPARATOR, ";"): ";",
    (Kind.NEWLINE, "\n"): r"\\ \newline \item \par",
    (Kind.PERIOD, "."): ".",
    (Kind.DEFINES, "="): r"= := &= ≔ ≝ ≜ \coloneqq",
    (Kind.DEFINES, ":"): r": \colon",
    (Kind.STAR, "*"): r"* • ᵈ \ast \star \bullet",
}
SPELLINGS = {spelling: meaning for meaning, spellings in _TABLE.items() for spelling in spellings.split()}

LAYOUT = frozenset(
    [f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")]
    + [r"\left", r"\right", r"\quad", r"\qquad", r"\displaystyle", r"\nonumber", r"\notag", r"\enspace"]
)
"""LaTeX commands that change only the look."""

_UNSUPPORTED = {
    "is no connective here; write exclusive or as p xor q": r"≢ != ≠ \neq",
    "relates formulas and is no connective; to test that F entails G, write F & -G": (
        r"⊢ ⊨ ⊧ ⊭ ⊬ ∴ |= \vdash \models \vDash \therefore"
    ),
    "is not read; write an argument as p -> q, p |= q": r"\frac \dfrac \infer",
    "is a quantifier; only propositional formulas are read": r"∀ ∃ \forall \exists",
    "leaves something out; write everything in full": r"... … ⋯ \dots \ldots \cdots",
    "is not read; write all the clauses in one list": r"∪ \cup",
    "may be a rule or a label before a negation; write p <- q & r, or put a space after the colon": ":-",
    "is a soft hyphen, which may be a minus or nothing; write - or delete it": "\u00ad",
}
REFUSALS = {spelling: cause for cause, spellings in _UNSUPPORTED.items() for spelling in spellings.split()}
