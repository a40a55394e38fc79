"""The one tokenizer of answers. It knows the exercise's atoms and rules, so it can tell `a` from "a"."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from calculi.kernel.calculus import Calculus
from calculi.kernel.roles import Role
from calculi.logic.cnf import Cnf
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError
from calculi.logic.reading.spelling import scan_name
from calculi.reading import vocabulary
from calculi.reading.markup import CELL
from calculi.reading.vocabulary import Cue, Sense


class Kind(Enum):
    WORD = auto()
    ATOM = auto()
    NAME = auto()
    """A letter, perhaps with an index, that is no atom: a label, a new atom, the name of a formula."""
    NUMBER = auto()
    ORDINAL = auto()
    TRUTH = auto()
    NOT = auto()
    CONNECTIVE = auto()
    SAME = auto()
    EQUALS = auto()
    ARROW = auto()
    OPEN = auto()
    CLOSE = auto()
    EMPTY_CLAUSE = auto()
    EMPTY_SET = auto()
    STAR = auto()
    DOT_ABOVE = auto()
    AT = auto()
    STATE = auto()
    COMMA = auto()
    COLON = auto()
    STOP = auto()
    CELL = auto()
    OTHER = auto()
    END = auto()


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str
    line: int = 0
    value: Any = None
    """The plain spelling of a name, sign or bracket, a number, or a truth value."""
    cue: Cue | None = None
    rule: str = ""
    """The rule of the calculus that the word names."""
    is_glued: bool = False
    """No space stands before it."""
    is_apart: bool = False
    """Several spaces do."""


END = Token(Kind.END, "")

_SIGNS: dict[tuple[Kind, Any], str] = {
    (Kind.NOT, "-"): "- ¬ ~ ! ⌐ \uf0d8",
    (Kind.CONNECTIVE, "&"): "& && ^ /\\ ∧ ⋀ ˄ · ⋅ \uf0d9",
    (Kind.CONNECTIVE, "|"): "| || \\/ ∨ ⋁ ˅ + \uf0da",
    (Kind.CONNECTIVE, "->"): "-> → ⟶ ⊃ ➔ => ==> ⇒ ⟹ \uf0ae \uf0de \uf0e0",
    (Kind.CONNECTIVE, "<-"): "<- <-- <= ← ⟵ ⇐ ⟸",
    (Kind.CONNECTIVE, "<->"): "<-> <--> ↔ ⟷ \uf0ab",
    (Kind.OTHER, None): "⊕ ⨁ ⊻ ↮ ↑ ⊼ ⊽ ⊙",
    (Kind.SAME, "<->"): "≡ ⇔ ⟺ <=> <==> == === ≈ ≅ \uf0db",
    (Kind.EQUALS, "="): "= := ≔ ↦ ≝ ≜ :⇔ :↔",
    (Kind.ARROW, "⇝"): "⇝ ↝ ⟿ ~> ~~> ∴ ▼ ↓",
    (Kind.ARROW, "⊢"): "⊢ |-",
    (Kind.TRUTH, True): "⊤ ⟙",
    (Kind.TRUTH, False): "⊥ ⟂ ⟘",
    (Kind.EMPTY_CLAUSE, None): "□ ◻ ☐ ▢ ⬜ ◽",
    (Kind.EMPTY_SET, None): "∅ ⌀ Ø ø ε",
    (Kind.STAR, None): "* • ᵈ ^d ^* ^• ˟",
    (Kind.DOT_ABOVE, None): "˙",
    (Kind.AT, None): "@",
    (Kind.STATE, "::"): ":: ∷",
    (Kind.STATE, "‖"): "‖ ∥",
    (Kind.COMMA, None): ",",
    (Kind.COLON, None): ":",
    (Kind.STOP, None): ". ; ?",
    (Kind.CELL, None): CELL,
    **{
        (Kind.OPEN, bracket): forms
        for bracket, forms in zip("([{<", ["(", "[", "{", "< ⟨ 〈 ‹"], strict=True)
    },
    **{
        (Kind.CLOSE, bracket): forms
        for bracket, forms in zip("([{<", [")", "]", "}", "> ⟩ 〉 ›"], strict=True)
    },
}
_MEANINGS = {sign: meaning for meaning, signs in _SIGNS.items() for sign in signs.split(" ")}
_RARE = dict.fromkeys("⊕⨁⊻↮", "xor") | {"↑": "nand", "⊼": "nand", "↓": "nor", "⊽": "nor", "⊙": "xnor"}
_MARKS = dict.fromkeys("✗✘×↯⚡❌☓⨯✕", Sense.CONFLICT) | {
    "⊨": Sense.SATISFIED,
    "⊧": Sense.SATISFIED,
    "✓": Sense.RIGHT,
    **dict.fromkeys("∉⊄⊈⊭⊬", Sense.NO),
}
_LONG = "|".join(map(re.escape, sorted((sign for sign in _MEANINGS if len(sign) > 1), key=len, reverse=True)))
_PIECE = re.compile(
    r"(?P<space>[ \t]+)|(?P<newline>\n)"
    r"|(?P<skipped>\b(?i:e\.g|i\.e|q\.e\.d|etc|cf|vs|resp|no(?=\. ?\d))\b\.?"
    r"|\b\w{1,40}@[a-z][\w.-]{0,40}\.[a-z]{2,}|//|['\"]s\b|[\"`])"
    r"|(?:(?<![\w-])\d-?(?=(?i:uip)))(?P<scheme>)"
    r"|(?P<edge><?-{2,40}\(?\w{1,5}\)?-{2,40}>?)"
    r"|(?P<figure>\d+(?:[./^]\d+)+(?![\w*])|\.{2,}|-{3,}(?![-\w(>])|-{2}(?=\s|[a-z]{4}))"
    r"|(?P<ordinal>\d{1,3})(?:st|nd|rd|th)\b"
    r"|(?P<number>\d+(?![\d\u0300-\u036f]))(?:(?P<level>[₀-₉]+)|(?P<mark>d\b))?"
    r"|(?P<word>[¯]*[^\W_ᵈε](?:[^\W_ᵈ]|_(?=[^\W_])|[\u0300-\u036f¯])*(?:n't|'+(?![a-z]))?)"
    rf"|(?P<arrow>-{{2,}}>|={{2,}}>)|(?P<sign>{_LONG}|.)"
)
_OPERAND = re.compile(r" ?(?:[-¬~!(\[]|[^\W\d]\d*\b(?! [a-z]{2}))")
_SHORT = re.compile(r"[^\W\d_]{1,2}_?\d+'*|[^\W\d_](?:_\w{1,4})?'*")
_AFTER_ATOM = frozenset(
    (Sense.IS, Sense.AND, Sense.OR, Sense.BY, Sense.SO, Sense.ON, Sense.GIVES, Sense.MEANS)
)
_VERBS = frozenset(
    ("to", "at", "in", "has", "does", "can", "we", "first", "again", "next", "which", "too", "and", "v")
)
_SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Tokenizer:
    def __init__(self, calculus: Calculus, formula: Cnf) -> None:
        self.calculus, self.formula, self.atoms = calculus, formula, formula.names
        self._other_case: dict[str, str] = {}

    def adapt(self, text: str) -> None:
        """An answer that never spells an atom as the formula does may have them all in the other case."""
        words = set(re.findall(r"[^\W_]+", text)) - {"a", "A", "I", "F", "f", "T", "t"}
        if not any(word in self.atoms for word in words):
            swapped = {word: word.swapcase() for word in (*words, "a", "A") if word.swapcase() in self.atoms}
            self._other_case = swapped if len(swapped) > 2 else {}

    def tokens(self, text: str, line: int) -> list[Token]:
        found: list[Token] = []
        position, is_glued = 0, False
        check_time()
        text = re.sub(r"\bw/(?= )", "with", text) if "w/" in text else text
        if self.calculus.on_formulas and "+" in text:
            text = self._with_products(text)
        while piece := _PIECE.match(text, position):
            position, group = piece.end(), piece.lastgroup
            line += group == "newline"
            if group in ("space", "newline", "skipped", "scheme"):
                is_glued = False
                continue
            if group == "sign" and piece[0] not in _MEANINGS:
                new = [
                    Token(Kind.WORD if piece[0] in _MARKS else Kind.OTHER, piece[0], cue=_MARKS.get(piece[0]))
                ]
            elif group == "sign":
                token = self._sign(piece[0], text, position, found[-1] if found else END, is_glued)
                position, new = piece.start() + len(token.text), [token] * (token.kind is not Kind.END)
            else:
                new = list(self._named(piece))
            for token in new:
                token.line, token.is_glued, is_glued = line, is_glued, True
                token.is_apart = text.endswith("  ", 0, piece.start())
            found += new
        return self._with_cues(_with_primes(found) if ")'" in text else found)

    def _with_products(self, text: str) -> str:
        """Where + is "or", factors that touch are joined by "and": `a + bc'`."""

        def spelled(run: re.Match[str]) -> str:
            is_product = all(x in self.atoms for x in run[0] if x.isalpha()) and not vocabulary.cue_of(run[0])
            return re.sub(r"(?<=[^(])(?=[^)'])", "·", run[0]) if is_product else run[0]

        return re.sub(r"(?<![\w'])(?:[^\W\d_]|[()'])+(?!\w)", spelled, text)

    def _sign(self, sign: str, text: str, end: int, before: Token, is_glued: bool) -> Token:
        after_operand = before.kind in (Kind.ATOM, Kind.NAME, Kind.NUMBER, Kind.CLOSE, Kind.TRUTH)
        following = text[end : end + 1]
        if (
            (sign in ("<-", "<--", "<=") and not after_operand and following.strip())
            or (sign == "|-" and following.strip())
            or (sign == "^d" and (following.isalnum() or self.calculus.on_formulas))
        ):
            sign = sign[0]
        kind, value = _MEANINGS[sign]
        if sign in _RARE:
            # Elsewhere they are arrows and marks.
            is_infix = after_operand and re.match(r" ?[-¬~!(\[⊤⊥\w]", text[end : end + 2])
            if self.calculus.on_formulas and (is_infix or sign == "⊕"):
                kind, value = Kind.CONNECTIVE, _RARE[sign]
        elif sign == "-" and is_glued and before.kind in (Kind.WORD, Kind.ATOM, Kind.NAME, Kind.NUMBER):
            name = re.match(r"\w*", text[end : end + 40])
            if not (
                before.kind is not Kind.NUMBER
                and before.value not in self.atoms
                and name
                and name[0] in self.atoms
            ):
                kind = Kind.END if following.isalpha() else Kind.OTHER
        elif (
            sign in "-!"
            and not following.strip()
            and before.kind not in (Kind.CONNECTIVE, Kind.OPEN, Kind.NOT)
        ):
            kind = Kind.STOP if sign == "!" else Kind.OTHER
        elif (
            sign == "~"
            and not following.strip()
            and (after_operand or before is END)
            and self.calculus.rule_for(Role.REWRITES)
        ):
            kind = Kind.SAME
        elif (
            sign == "."
            and isinstance(before.value, str)
            and isinstance(vocabulary.cue_of(before.value), Role)
            and len(before.text) < 6
        ):
            # An abbreviation, as in "elim. p".
            name = re.match(r" +[-¬~]?(\w+)\b(?! [a-z]{2})", text[end : end + 40])
            kind = Kind.END if name and name[1] in self.atoms else kind
        elif sign in "*•>." and self.calculus.on_formulas and _OPERAND.match(text, end):
            is_operand = (before.kind in (Kind.ATOM, Kind.CLOSE) or before.text == "'") and (
                sign != "." or is_glued == bool(following.strip())
            )
            kind, value = (Kind.CONNECTIVE, "->" if sign == ">" else "&") if is_operand else (kind, value)
        return Token(kind, sign, value=value)

    def _named(self, piece: re.Match[str]) -> Iterator[Token]:
        text = piece[0]
        if (
            text == "--"
            and (word := re.match(r"\w+", piece.string[piece.end() :][:60]))
            and (word[0] in self.atoms or word[0] in ("true", "false"))
        ):
            yield from (Token(Kind.NOT, "-", value="-") for _ in text)
        elif piece["figure"]:
            yield Token(Kind.OTHER, text)
        elif piece["edge"]:
            yield Token(Kind.ARROW, text, value="⊢")
        elif piece["arrow"]:
            yield Token(Kind.CONNECTIVE, text, value="->")
        elif piece["ordinal"]:
            yield Token(Kind.ORDINAL, text, value=int(piece["ordinal"]))
        elif piece["number"]:
            yield Token(Kind.NUMBER, piece["number"], value=piece["number"])
            yield from [Token(Kind.STAR, "d")] * bool(piece["mark"])
            if piece["level"]:
                level = piece["level"].translate(_SUBSCRIPT_DIGITS)
                yield from (Token(Kind.AT, "@"), Token(Kind.NUMBER, level, value=level))
        else:
            yield from self._word(text)

    def _word(self, text: str) -> Iterator[Token]:
        name, bars = text, 0
        if not (text.isascii() and text.isalnum()):
            with suppress(InputError):
                if found := scan_name(text, 0):
                    (name, bars, dotted), _ = found
                    yield from [Token(Kind.DOT_ABOVE, "")] * dotted
        if name not in self.atoms:
            name = self._other_case.get(name, name)
            if name.endswith("'") and name.rstrip("'") in self.atoms and name != "F'":
                name, bars = name.rstrip("'"), bars + name.count("'")
            elif name[0] in "xX" and name[1:] in self.atoms and name[1:].isdigit():
                name = name[1:]
        yield from (Token(Kind.NOT, "", value="-") for _ in range(bars))
        if name in self.atoms:
            yield Token(Kind.ATOM, text, value=name)
        elif name.lower() in ("true", "false", "wahr", "falsch"):
            yield Token(Kind.TRUTH, text, value=name.lower() in ("true", "wahr"))
        elif name == "NIL":
            yield Token(Kind.EMPTY_CLAUSE, text)
        elif name.lower() in vocabulary.ORDINALS:
            yield Token(Kind.ORDINAL, text, value=vocabulary.ORDINALS[name.lower()])
        elif level := re.fullmatch(r"(?i)(dl|level|lvl|step)(\d+)", name):
            yield from (
                Token(Kind.WORD, level[1], value=level[1].lower()),
                Token(Kind.NUMBER, level[2], value=level[2]),
            )
        elif (_SHORT.fullmatch(name) and name != "I") or name.casefold() in map(
            str.casefold, self.formula.labels
        ):
            yield Token(Kind.NAME, text, value=name)
        else:
            yield Token(Kind.WORD, text, value=text.lower().replace("'", ""))

    def _with_cues(self, tokens: list[Token]) -> list[Token]:
        """Joins phrases, and settles the letters that may be words or connectives."""
        for token in tokens:
            if token.kind is Kind.WORD and token.value and not self.calculus.rule_called(token.value):
                token.value = vocabulary.corrected(token.value)
        found: list[Token] = []
        index = 0
        while index < len(tokens):
            token, following = tokens[index], tokens[index + 1] if index + 1 < len(tokens) else END
            length = self._phrase(tokens, index) if token.kind in (Kind.WORD, Kind.ORDINAL, Kind.TRUTH) else 1
            before = found[-1] if found else END
            if token.text in ("a", "A") and _is_article(token, before, following):
                token.kind, token.cue = Kind.WORD, Sense.FILLER
            elif token.kind is Kind.NAME and token.text in ("v", "V", "Λ") and _is_infix(before, following):
                token.kind, token.value = Kind.CONNECTIVE, "&" if token.text == "Λ" else "|"
            elif (
                token.kind is Kind.WORD
                and not (found or token.cue or token.rule)
                and following.kind is not Kind.WORD
            ):
                self._misspelt_rule(token, following)
            found.append(token)
            index += length
        return found

    def _phrase(self, tokens: list[Token], index: int) -> int:
        """Gives the token its cue and its rule, and tells how many tokens they take."""
        token = tokens[index]
        words = [
            each.value if each.kind is Kind.WORD and each.value else each.text.lower()
            for each in tokens[index : index + vocabulary.LONGEST_PHRASE]
        ]
        for length in range(len(words), 0, -1):
            phrase = words[:length]
            if phrase[-1] == "decision" and words[length : length + 1] == ["level"]:
                continue
            is_words = all(each.kind is Kind.WORD for each in tokens[index : index + length])
            rule = self.calculus.rule_called("".join(phrase)) if is_words else None
            cue = vocabulary.CUES.get(" ".join(phrase)) or (
                vocabulary.cue_of(token.text) if length == 1 else None
            )
            if token.kind is Kind.ORDINAL and length == 1:
                break
            if rule or cue:
                if not rule and is_words and cue is vocabulary.CUES.get(phrase[0]):
                    rule = self.calculus.rule_called(phrase[0])
                if rule and Role.REFUTES in rule.roles and self.calculus.rule_for(Role.DECIDES):
                    cue = Sense.UNSAT
                token.kind, token.cue, token.rule = Kind.WORD, cue or token.cue, rule.name if rule else ""
                token.text = " ".join(each.text for each in tokens[index : index + length])
                token.value = " ".join(phrase)
                return length
        return 1

    def _misspelt_rule(self, token: Token, following: Token) -> None:
        """At the start of a line, also a short word may be a slip of the pen, or an abbreviation."""
        word = token.value or ""
        if len(word) > 3 and (following.kind is not Kind.END or token.text.isupper()):
            for name in self.calculus.rules:
                if name.lower().startswith(word) or (
                    vocabulary.is_near(word, name.lower()) and word[0] == name[0].lower()
                ):
                    token.rule, token.cue = name, vocabulary.cue_of(name)


def _with_primes(tokens: list[Token]) -> list[Token]:
    """A prime after a bracket negates it, as in circuit design."""
    found: list[Token] = []
    opened: list[int] = []
    start = None
    for token in tokens:
        if token.text == "'" and start is not None:
            found.insert(start, Token(Kind.NOT, "", token.line, "-"))
            continue
        start = opened.pop() if token.kind is Kind.CLOSE and opened else None
        opened += [len(found)] * (token.kind is Kind.OPEN)
        found.append(token)
    return found


def _is_article(token: Token, before: Token, following: Token) -> bool:
    if before.kind in (Kind.NOT, Kind.CONNECTIVE) or following.kind not in (
        Kind.WORD,
        Kind.ORDINAL,
        Kind.NUMBER,
    ):
        return False
    # Wide space parts the columns of a list.
    if following.kind is Kind.NUMBER or (following.is_apart and token.kind is Kind.ATOM):
        return False
    if token.text == "A" and before.kind not in (Kind.END, Kind.STOP):
        return False
    word = following.text.lower()
    is_verb = word in _VERBS or (word.endswith("s") and not word.endswith(("ss", "us")))
    if vocabulary.cue_of(word) in (Sense.MEANS, Sense.IS) or word == "for":
        return False
    return token.kind is Kind.NAME or not (
        is_verb or vocabulary.cue_of(word) in _AFTER_ATOM or not word.isalpha()
    )


def _is_infix(before: Token, following: Token) -> bool:
    operands = Kind.ATOM, Kind.NAME, Kind.NUMBER, Kind.TRUTH
    return before.kind in (*operands, Kind.CLOSE) and following.kind in (*operands, Kind.OPEN, Kind.NOT)
