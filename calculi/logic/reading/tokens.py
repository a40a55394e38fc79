"""Cuts a text into tokens. All that is peculiar to LaTeX or to Unicode ends here."""

import re

from calculi.logic.errors import InputError
from calculi.logic.limits import MAX_SYMBOLS
from calculi.logic.reading.source import INVISIBLE, LATEX, TILDE_IN_LATEX, Source, shown
from calculi.logic.reading.spelling import BARS, FONTS, scan_name
from calculi.logic.reading.symbols import LAYOUT, OPERAND_ENDS, REFUSALS, SPELLINGS, TEX_GROUP, Kind, Token

_LONG_SYMBOLS = sorted(
    (symbol for symbol in (*SPELLINGS, *REFUSALS, ">>") if len(symbol) > 1 and not symbol[-1].isalpha()),
    key=len,
    reverse=True,
)
_PIECE = re.compile(
    r"(?P<space>[ \t$]+|\#[^\n]*|\\[ ,;:!]|\\(?:left|right)\.|\\(?:label|tag|hspace)\{[^{}\n]*\}"
    r"|\\begin\{array\}\{[lcr ]*\}|\\(?:begin|end)\{[A-Za-z*]+\})"
    r"|(?P<newline>[\n\v\f]|\\\\\[[0-9.]+(?:pt|ex|em|mm)\])"
    rf"|(?P<invisible>{INVISIBLE}+)"
    r"|(?P<word>\\[A-Za-z]+|[^\W_ᵈ]|[¯˙])"
    rf"|(?P<symbol>{'|'.join(map(re.escape, _LONG_SYMBOLS))}|\\?.)"
)
_DECISION = re.compile(r"\^(?:(?:d|\\bullet|\\ast|\\star)\b|[*•]|\{ *(?:[d*•]|\\(?:bullet|ast|star)) *\})")
_DECISION_IN_FONT = re.compile(r"\^\{\\(?:text|math)[a-z]*\{d\}\}|\^\\(?:text|math)[a-z]*\{d\}")
_OPERAND = re.compile(r"[ \t]+[-~!¬(\\\w⊤⊥]")
_BRACE = re.compile(r"\\(?:under|over)brace *\{|\\.|\{|\}")
_BRACE_LABEL = re.compile(r"\}(?:\s*[_^]\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w))?")
_ALIGNED = re.compile(r"\\begin\{(?:align|array|eqnarray|split|tabular|cases)")
# A quote after a name is a prime. Single quotes hold one literal, as in a Python list.
_QUOTED = re.compile(r"""(?<![\w'"])(?:"([^"\n]*)"|'([-~]?\w+)'|`([^`\n]+)`)""")


def tokenize(source: Source, *, in_trail: bool = False) -> list[Token]:
    """The tokens and a final END. In a trail, ^d marks a decision; elsewhere it is "and d"."""
    return _Lexer(source, in_trail).run()


def _without_braces(text: str) -> str:
    """Blanks the braces that LaTeX draws under or over a part, and what they are labelled with."""
    if "erbrace" not in text:
        return text
    characters, opened = list(text), []
    for piece in _BRACE.finditer(text):
        if piece[0] == "{" or len(piece[0]) > 2:
            opened.append(piece)
        elif piece[0] == "}" and opened and (opening := opened.pop())[0] != "{":
            for blank in opening, _BRACE_LABEL.match(text, piece.start()) or piece:
                characters[blank.start() : blank.end()] = re.sub(".", " ", blank[0])
    return "".join(characters)


class _Lexer:
    def __init__(self, source: Source, in_trail: bool) -> None:
        self.source = source
        self.in_trail = in_trail
        self.text = _QUOTED.sub(lambda quoted: f" {quoted[0][1:-1]} ", _without_braces(source.text))
        content = re.sub(r"#[^\n]*", "", self.text)
        self.is_latex = bool(LATEX.search(content))
        self.is_aligned = bool(_ALIGNED.search(content))
        self.escapes_braces = "\\{" in content or "\\lbrace" in content
        self.tokens: list[Token] = []
        self.brackets: list[str] = []
        self.after_operand = False
        self.argument_at = -1

    def run(self) -> list[Token]:
        position = 0
        while piece := _PIECE.match(self.text, position):
            start, position = piece.span()
            match piece.lastgroup:
                case "word":
                    position = self._word(piece[0], start)
                case "symbol":
                    position = self._symbol(piece[0], start)
                case "newline":
                    self._add(Kind.NEWLINE, "\n", start, position)
                case "invisible" if self.tokens and self.tokens[-1].end == start:
                    # It must not pass for a space between two literals.
                    self.tokens[-1] = self.tokens[-1]._replace(end=position)
        end = next((token.end for token in reversed(self.tokens) if token.kind is not Kind.NEWLINE), 0)
        return [*self.tokens, Token(Kind.END, "", end, end)]

    def _add(self, kind: Kind, text: str, start: int, end: int) -> int:
        if len(self.tokens) >= MAX_SYMBOLS:
            raise self.source.error(
                start,
                f"the input has more than the limit of {MAX_SYMBOLS:,} symbols; "
                "write it as DIMACS or exactly like <[1,-2], [3]>",
            )
        if kind is Kind.OPEN:
            self.brackets.append(text)
        elif kind is Kind.CLOSE and self.brackets:
            self.brackets.pop()
            opening, sign = self.tokens[-2:][0], self.tokens[-1]
            if (
                self.is_latex
                and opening.kind is Kind.OPEN
                and sign.kind in (Kind.CONNECTIVE, Kind.NOT)
                and self.text[start] == "}"
            ):
                # Braces around a sign only change its spacing.
                del self.tokens[-2]
                return end
        if kind is not Kind.NEWLINE:
            self.after_operand = kind in OPERAND_ENDS
        self.tokens.append(Token(kind, text, start, end))
        return end

    def _word(self, first: str, start: int) -> int:
        try:
            found = scan_name(self.text, start)
        except InputError as error:
            raise self.source.error(start, error.cause) from None
        if found is None:
            return self._command(first, start)
        (name, bars, dotted), end = found
        if dotted:
            self._add(Kind.DOT_ABOVE, "", start, start)
        for _ in range(bars):
            self._add(Kind.NOT, "-", start, start)
        key = name.lower() if name.isascii() else name
        if key in REFUSALS:
            raise self.source.error(start, f"{name} {REFUSALS[key]}")
        kind, text = SPELLINGS.get(key, (Kind.NAME, name))
        # These two may also name atoms.
        if key == "xnor" and (
            self.text.startswith("(", end) or (self.after_operand and _OPERAND.match(self.text, end))
        ):
            kind, text = Kind.CONNECTIVE, key
        elif key == "equivalent" and self.text.startswith("(", end):
            kind, text = Kind.CONNECTIVE, "<->"
        return self._add(kind, text, start, end)

    def _command(self, command: str, start: int) -> int:
        end = start + len(command)
        if command in LAYOUT:
            return end
        if command[1:] not in (*BARS, *FONTS, "dot"):
            return self._look_up(command, start)
        if command[1:] not in FONTS:
            self._add(Kind.DOT_ABOVE if command == r"\dot" else Kind.NOT, "-", start, end)
        while self.text.startswith(" ", end):
            end += 1
        self.argument_at = end
        return end

    def _symbol(self, symbol: str, start: int) -> int:
        end = start + len(symbol)
        match symbol:
            case "{" if self.is_aligned and re.match(r"\} *&", self.text[end : end + 20]):
                return end + 1
            case "{" if self.escapes_braces or start == self.argument_at:
                return self._add(Kind.OPEN, TEX_GROUP, start, end)
            case "}" if self.brackets[-1:] == [TEX_GROUP]:
                return self._add(Kind.CLOSE, TEX_GROUP, start, end)
            case r"\[" | r"\]" | r"\(" | r"\)" if not self.brackets:
                return end
            case "&" | "&&" if self.is_aligned:
                return end
            case "%" if self.is_latex:
                line_end = self.text.find("\n", end)
                return len(self.text) if line_end < 0 else line_end
            case "<-" | "<--" if not self.after_operand:
                return self._add(Kind.OPEN, "<", start, start + 1)
            case ">>" if self.brackets[-1:] == ["<"]:
                return self._look_up(">", start)
            case ">>":
                return self._add(Kind.CONNECTIVE, "->", start, end)
            case "•" if not self.in_trail and re.fullmatch(
                r"[\w)\]] • \S", self.text[max(start - 2, 0) : end + 2]
            ):
                return self._add(Kind.CONNECTIVE, "&", start, end)
            case "^" if self.in_trail:
                if mark := _DECISION.match(self.text, start) or _DECISION_IN_FONT.match(self.text, start):
                    return self._add(Kind.STAR, "*", start, mark.end())
            case "^" | "~" | "|" | "<--":
                if doubt := self._doubt(symbol, start, end):
                    raise self.source.error(start, doubt)
        return self._look_up(symbol, start)

    def _doubt(self, symbol: str, start: int, end: int) -> str | None:
        following = self.text[end : end + 2]
        match symbol:
            case "~" if self.is_latex:
                return TILDE_IN_LATEX
            case "|" if following == "- ":
                return "|- may be a turnstile, or 'or not'; for the latter write p | -q"
            case "<--" if following[:1].strip():
                return "<-- may be one arrow, or an arrow and a negation; write p <- q or p <- -q"
            case "^" if self.tokens and self.tokens[-1].kind is Kind.NAME and self.tokens[-1].end == start:
                is_index = following[:1].isdigit() and not self.tokens[-1].text.isdigit()
                if is_index or self.is_latex or following.startswith("{"):
                    return "^ may be a superscript or a conjunction; write an index as x_1, and p & q"
        return None

    def _look_up(self, symbol: str, start: int) -> int:
        if symbol in SPELLINGS:
            return self._add(*SPELLINGS[symbol], start, start + len(symbol))
        if symbol in REFUSALS:
            cause = REFUSALS[symbol]
        elif symbol in ("%", "/"):
            cause = "has no meaning here; a comment begins with #, and a negation is written -p"
        elif symbol == "'":
            cause = "stands after no name; a prime is part of a name here, so write negation as -p or ¬p"
        elif symbol.startswith("\\") and symbol[1:].isalpha():
            cause = "is not among the LaTeX commands that are read"
        else:
            cause = "has no meaning here"
        raise self.source.error(start, f"{shown(symbol) or f'U+{ord(symbol[0]):04X}'} {cause}")
