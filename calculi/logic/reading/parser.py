"""An operator-precedence parser. It keeps its own stacks, so brackets may nest to any depth."""

import re
from dataclasses import dataclass, field

from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, chain
from calculi.logic.reading.doubts import check_carets, check_grouping
from calculi.logic.reading.groups import SPACE, Group, Item, as_operand
from calculi.logic.reading.source import Source, shown
from calculi.logic.reading.symbols import OPERAND_STARTS, TEX_GROUP, Kind, Token

_BINDING = {"-": 5, "&": 4, "|": 3, "->": 2, "<-": 2, "<->": 1}
_BINDING |= {"nand": 4, "nor": 3, "xor": 3, "xnor": 3}
_GROUPS_RIGHT = ("->", "<->")
# Between two operands these are connectives, and anywhere else names.
_LETTERS = {"v": "|", "V": "|", "Λ": "&"}
_CONNECTIVES = {connective.value: connective for connective in Connective}


@dataclass(slots=True)
class _Frame:
    """An open bracket: the finished items, and the stacks of the item that is being read."""

    bracket: str
    start: int
    items: list[Item] = field(default_factory=list)
    operands: list[Item] = field(default_factory=list)
    operators: list[Token] = field(default_factory=list)
    separator: str = ""
    has_weaker_than_and: bool = False
    and_at_line_break: Token | None = None
    function: Token | None = None
    """As in And(p, q)."""


def parse(source: Source, tokens: list[Token]) -> Group:
    """The whole text as a group. Connectives are applied; what brackets and commas mean is left open."""
    return _Parser(source, tokens).run()


class _Parser:
    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source = source
        self.tokens = [token for token in tokens if token.kind is not Kind.NEWLINE]
        self.line_starts = {
            tokens[index + 1].start for index, token in enumerate(tokens) if token.kind is Kind.NEWLINE
        }
        self.frame = _Frame("", 0)
        self.outer: list[_Frame] = []
        self.after_operand = False
        self.letters: dict[int, tuple[Token, str]] = {}
        self.has_spaced_literals = self.has_functions = False
        self.function: Token | None = None

    def run(self) -> Group:
        self._check_sums()
        for index, token in enumerate(self.tokens):
            kind = token.kind
            if kind is Kind.CLOSE:
                self._close(token)
            elif kind is Kind.SEPARATOR:
                self._need_operand(token)
                self._end_item(token.text)
            elif kind is Kind.CONNECTIVE and self._is_function(token, self.tokens[index + 1]):
                if self.after_operand:
                    self._end_item("\n")
                self.function, self.has_functions = token, True
            elif kind is Kind.CONNECTIVE or (kind is Kind.PLUS and self.after_operand):
                self._connective(token, self.tokens[index + 1])
            elif self.after_operand and token.text in _LETTERS and self._is_infix(index):
                self.letters[token.start] = token, self.frame.bracket
                self._connective(token._replace(text=_LETTERS[token.text]), self.tokens[index + 1])
            elif kind in OPERAND_STARTS:
                if self.after_operand:
                    self._juxtapose(self.tokens[index - 1], token)
                self._operand(token)
            elif kind is Kind.END:
                self._end(token)
            elif not (kind is Kind.PLUS and self.tokens[index + 1].start == token.end):
                raise self._misplaced(token)
        self._check_letters()
        check_carets(self.source, self.tokens, self.has_functions)
        return Group("", self.frame.items)

    def _operand(self, token: Token) -> None:
        match token.kind:
            case Kind.NOT:
                self.frame.operators.append(token)
            case Kind.OPEN:
                self.outer.append(self.frame)
                self.frame, self.function = _Frame(token.text, token.start, function=self.function), None
            case Kind.NAME:
                self._push(Atom(token.text), token.start, token.end)
            case Kind.CONSTANT:
                self._push(Constant(token.text == "true"), token.start, token.end)
            case _:
                self._push(Group(token.text, []), token.start, token.end)

    def _push(self, value: Formula | Group, start: int, end: int) -> None:
        self.frame.operands.append(Item(value, start, end))
        self.after_operand = True

    def _connective(self, token: Token, following: Token) -> None:
        self._need_operand(token)
        if token.text != "&":
            self.frame.has_weaker_than_and = True
        elif token.start in self.line_starts or following.start in self.line_starts:
            self.frame.and_at_line_break = token
        operators = self.frame.operators
        while operators and _BINDING[operators[-1].text] >= _BINDING[token.text]:
            if {operators[-1].text, token.text} == {"->", "<-"}:
                first, second = operators[-1].text, token.text
                raise self.source.error(
                    token.start,
                    "-> and <- are mixed without brackets; "
                    f"write (p {first} q) {second} r or p {first} (q {second} r)",
                )
            if operators[-1].text == token.text and token.text in _GROUPS_RIGHT:
                break
            self._apply()
        operators.append(token)
        self.after_operand = False

    def _apply(self) -> None:
        operator, operands = self.frame.operators.pop(), self.frame.operands
        last = operands.pop()
        if operator.kind is Kind.NOT:
            operands.append(Item(Not(as_operand(self.source, last, False)), operator.start, last.end))
            return
        first = operands.pop()
        left = as_operand(self.source, first, operator.text == "&")
        right = as_operand(self.source, last, operator.text == "&")
        for inner in filter(None, (first.sign, last.sign)):
            check_grouping(
                self.source,
                operator,
                inner,
                isinstance(left, Atom) and isinstance(right, Binary) and isinstance(right.left, Atom),
            )
        whole = Binary(_CONNECTIVES[operator.text], left, right)
        operands.append(Item(whole, first.start, last.end, sign=operator))

    def _end_item(self, separator: str) -> None:
        frame = self.frame
        if frame.and_at_line_break and frame.has_weaker_than_and:
            raise self.source.error(
                frame.and_at_line_break.start,
                "this 'and' may join whole lines or only its neighbours; "
                "write (p | q) & (r | s) or p | (q & r) | s",
            )
        frame.and_at_line_break, frame.has_weaker_than_and = None, False
        while frame.operators:
            self._apply()
        frame.items.append(frame.operands.pop())
        frame.items[-1].after, frame.separator = frame.separator, separator
        self.after_operand = False

    def _juxtapose(self, before: Token, token: Token) -> None:
        if token.start in self.line_starts:
            self._end_item("\n")
            return
        if before.end == token.start and before.kind is Kind.NAME:
            name = self._quote(before)
            if token.kind is not Kind.OPEN:
                cause = f"literals run together after {name}; put a comma or a connective between them"
            else:
                cause = f"a bracket follows {name} directly; atoms take no arguments, and 'and' is written &"
            raise self.source.error(token.start, cause)
        self.has_spaced_literals |= before.kind is Kind.NAME
        self._end_item(SPACE)

    def _close(self, token: Token) -> None:
        frame = self.frame
        if not self.outer:
            raise self.source.error(token.start, f"{self._quote(token)} closes no bracket")
        if token.text != frame.bracket:
            raise self.source.error(
                token.start,
                f"{self._quote(token)} does not match the bracket at {self.source.place(frame.start)}",
            )
        self._end_group(token)
        self.frame = self.outer.pop()
        value: Formula | Group = Group(frame.bracket, frame.items)
        if frame.function:
            value = self._call(frame.function, frame.items)
        elif len(frame.items) == 1:
            inner = frame.items[0].value
            if frame.bracket == TEX_GROUP or (frame.bracket == "(" and isinstance(inner, Group)):
                value = inner
        elif frame.bracket == TEX_GROUP:
            raise self.source.error(
                frame.start, r"LaTeX does not show these braces; write \{ and \} for those of a set"
            )
        self._push(value, frame.start, token.end)

    def _is_function(self, token: Token, following: Token) -> bool:
        is_called = following.kind is Kind.OPEN and following.text == "(" and following.start == token.end
        is_first = not self.after_operand or (self.has_functions and token.start in self.line_starts)
        return is_called and is_first and self.source.text[token.start].isalpha()

    def _call(self, function: Token, items: list[Item]) -> Formula:
        if len(items) == 1 and isinstance(items[0].value, Group) and items[0].value.bracket == "[":
            items = items[0].value.items
        is_chain = function.text in ("&", "|", "xor")
        if not (len(items) == 2 or (is_chain and items)) or any(each.after != "," for each in items[1:]):
            count = "its operands" if is_chain else "two operands"
            raise self.source.error(
                function.start, f"{self._quote(function)} takes {count}, parted by commas"
            )
        return chain(_CONNECTIVES[function.text], (as_operand(self.source, each, False) for each in items))

    def _end(self, token: Token) -> None:
        if self.outer:
            place = self.source.place(self.frame.start)
            raise self.source.error(self.frame.start, f"the bracket at {place} is not closed")
        self._end_group(token)

    def _end_group(self, token: Token) -> None:
        if self.after_operand or self.frame.operators:
            self._need_operand(token)
            self._end_item("")

    def _need_operand(self, token: Token) -> None:
        if self.after_operand:
            return
        if self.frame.operators:
            last = self.frame.operators[-1]
            raise self.source.error(last.start, f"an operand is missing after {self._quote(last)}")
        raise self.source.error(token.start, f"something is missing before {self._quote(token)}")

    def _is_infix(self, index: int) -> bool:
        token, following = self.tokens[index : index + 2]
        is_alone_on_line = token.start in self.line_starts and following.start in self.line_starts
        is_plain = self.source.text[token.start : token.end] == token.text
        return following.kind in OPERAND_STARTS and is_plain and not is_alone_on_line

    def _check_letters(self) -> None:
        """In [u v w] the v may be an atom."""
        if not self.letters:
            return
        atoms = {t.text for t in self.tokens if t.kind is Kind.NAME and t.start not in self.letters}
        has_connectives = any(token.kind is Kind.CONNECTIVE for token in self.tokens)
        for token, bracket in self.letters.values():
            may_be_listed = bracket == "[" or (bracket == "{" and not atoms.isdisjoint("uwUW"))
            if token.text in atoms or self.has_spaced_literals or (may_be_listed and not has_connectives):
                raise self.source.error(
                    token.start,
                    f"{token.text} may be an atom or a connective here; "
                    f"put commas around the atom, or write {_LETTERS[token.text]} for the connective",
                )

    def _check_sums(self) -> None:
        """Where + is 'or', p' is a negation and pq a conjunction. Here both would pass as names."""
        if not any(token.kind is Kind.PLUS for token in self.tokens):
            return
        for token in self.tokens:
            if token.kind is not Kind.NAME or re.fullmatch(r"[^\W\d]?[0-9_]*", token.text):
                continue
            if token.text.endswith("'"):
                cause = "a prime is part of a name here, not a negation; write -p to negate, and | for +"
            else:
                cause = f"{shown(token.text)} may be one name or a product; write & in a product, and | for +"
            raise self.source.error(token.start, cause)

    def _misplaced(self, token: Token) -> Exception:
        cause = {
            Kind.DOT_ABOVE: "a dot above marks a decision, which only a trail has",
            Kind.STAR: f"{self._quote(token)} marks a decision, which only a trail has; 'and' is written &",
            Kind.PERIOD: ". has no meaning here; 'and' is written &, and each formula takes a line",
            Kind.EPSILON: "ε is the empty trail and cannot name an atom",
            Kind.DEFINES: f"{self._quote(token)} follows no label; an equivalence is written <->",
        }.get(token.kind, f"{self._quote(token)} has no meaning here")
        return self.source.error(token.start, cause)

    def _quote(self, token: Token) -> str:
        return self.source.quote(token.start, token.end) or "the bar"
