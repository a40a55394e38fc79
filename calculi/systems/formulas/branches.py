"""The state of a tableau: a tree of signed subformulas."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from calculi.kernel.calculus import SAT, UNSAT, Effect, State, Written
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.logic.sentence import phrase, tree_of

Entry = int
"""The number of a subformula: positive for T, negative for F."""

_A, _B = 1, 2
_TABLE: dict[Connective | None, tuple[list[list[int]], list[list[int]]]] = {
    None: ([[-_A]], [[_A]]),
    Connective.AND: ([[_A, _B]], [[-_A], [-_B]]),
    Connective.OR: ([[_A], [_B]], [[-_A, -_B]]),
    Connective.IMPLIES: ([[-_A], [_B]], [[_A, -_B]]),
    Connective.IMPLIED_BY: ([[_A], [-_B]], [[-_A, _B]]),
    Connective.IFF: ([[_A, _B], [-_A, -_B]], [[_A, -_B], [-_A, _B]]),
}
"""For T and for F, the entries of each new branch. None is the negation."""
_TABLE |= {each: (_TABLE[each.base][each.sign < 0], _TABLE[each.base][each.sign > 0]) for each in Connective}
_MOST_DRAWN = 200


class Line(NamedTuple):
    entry: Entry
    above: int | None = None
    source: int | None = None
    """The line whose reduction it comes from."""


@dataclass
class Branch:
    order: list[int] = field(default_factory=list)
    """Its lines, from the root."""
    entries: dict[Entry, int] = field(default_factory=dict)
    """Each with its first line."""
    clash: tuple[int, ...] = ()
    """The first lines that contradict each other."""
    is_closed: bool = False


class Tableau(State):
    columns = ("New entries", "Open branches")
    on_formulas = True

    def __init__(self, formula: Cnf, notation: str = "signed") -> None:
        if notation not in ("signed", "unsigned"):
            raise InputError(f"notation is signed or unsigned, not '{notation:.40}'")
        self.is_signed, self.names = notation == "signed", formula.names
        self._numbers: dict[Hashable, int] = {}
        self._parts: dict[int, tuple[Formula, list[int]]] = {}
        whole = tree_of(formula).fold(self._intern)
        self.lines: list[Line] = []
        self.branches = [Branch()]
        self.model: Branch | None = None
        self._new = [[self.as_unsigned(whole)]]
        self._append(self.branches[0], self._new[0][0], None)

    def _intern(self, part: Formula, operands: list[int]) -> int:
        number = self._numbers.setdefault(_key(part, operands), len(self._numbers) + 1)
        self._parts.setdefault(number, (part, operands))
        return number

    def formula(self, entry: Entry) -> Formula:
        return self._parts[abs(entry)][0]

    def as_unsigned(self, entry: Entry) -> Entry:
        """Without signs, T ¬φ is F φ."""
        part, operands = self._parts[abs(entry)]
        return -operands[0] if entry > 0 and isinstance(part, Not) else entry

    def entries_for(self, sign: bool | None, formula: Formula) -> list[Entry]:
        """What a formula with this sign, or with none, may stand for."""

        def number(formula: Formula) -> int:
            return formula.fold(lambda part, operands: self._numbers.get(_key(part, operands), 0))

        found = [number(formula) * (-1 if sign is False else 1)]
        if isinstance(formula, Not) and (sign is None or (sign and not self.is_signed)):
            found.append(-number(formula.operand))
        return list(filter(None, found))

    def components(self, entry: Entry) -> list[list[Entry]]:
        """The entries that its reduction puts on each branch. None for an atom or a constant."""
        part, operands = self._parts[abs(entry)]
        rows = _TABLE[getattr(part, "connective", None)][entry < 0] if operands else []
        found = [[operands[abs(x) - 1] * (1 if x > 0 else -1) for x in row] for row in rows]
        return found if self.is_signed else [list(map(self.as_unsigned, row)) for row in found]

    def unreduced(self, branch: Branch) -> Iterator[Entry]:
        """Those whose reduction would add something to each new branch."""
        for entry in branch.entries:
            rows = self.components(entry)
            if rows and not any(all(each in branch.entries for each in row) for row in rows):
                yield entry

    def is_finished(self, branch: Branch) -> bool:
        return not (branch.clash or branch.is_closed or any(self.unreduced(branch)))

    def clash_with(self, branch: Branch, entry: Entry) -> tuple[int, ...] | None:
        """The line that it contradicts, or no line for a false constant. None if all is well."""
        part, operands = self._parts[abs(entry)]
        if isinstance(part, Constant):
            return () if part.value != (entry > 0) else None
        others = [-entry]
        if entry < 0 and not self.is_signed:
            # ¬φ and ¬¬φ
            others += [-operands[0]] if isinstance(part, Not) else []
            others.append(-self._numbers.get((None, -entry), 0))
        return next(((branch.entries[other],) for other in others if other in branch.entries), None)

    def _append(self, branch: Branch, entry: Entry, source: int | None) -> None:
        line = len(self.lines)
        self.lines.append(Line(entry, branch.order[-1] if branch.order else None, source))
        if not branch.clash and (other := self.clash_with(branch, entry)) is not None:
            branch.clash = (*other, line)
        branch.order.append(line)
        branch.entries.setdefault(entry, line)

    def reduce(self, place: int, entry: Entry) -> None:
        old, self._new = self.branches[place], self.components(entry)
        new = [Branch(old.order.copy(), old.entries.copy(), old.clash) for _ in self._new]
        for branch, row in zip(new, self._new, strict=True):
            for each in row:
                self._append(branch, each, old.entries[entry])
        self.branches[place : place + 1] = new

    def close(self, branch: Branch, clash: tuple[int, ...]) -> None:
        branch.is_closed, branch.clash, self._new = True, clash, []

    def satisfy(self, branch: Branch) -> None:
        self.model, self._new = branch, []

    @property
    def outcome(self) -> str | None:
        return SAT if self.model else UNSAT if all(each.is_closed for each in self.branches) else None

    def literals(self, branch: Branch) -> list[Literal]:
        atoms = ((entry, self.formula(entry)) for entry in branch.entries)
        signed = ("-" * (entry < 0) + part.name for entry, part in atoms if isinstance(part, Atom))
        return sorted(map(self.names.literal, signed), key=abs)

    def assignment(self) -> Iterable[Literal]:
        return self.literals(self.model) if self.model else ()

    def written(self, entry: Entry) -> tuple[bool | None, Formula]:
        if self.is_signed:
            return entry > 0, self.formula(entry)
        return None, self.formula(entry) if entry > 0 else Not(self.formula(entry))

    def show(self, entry: Entry, most: int | None = None) -> Phrase:
        return signed(*self.written(entry), most)

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        rows = [joined(self.show(entry, most) for entry in row) for row in self._new]
        new = Phrase("left: {}; right: {}", *rows) if len(rows) == 2 else joined(rows)
        return new, str(sum(not each.is_closed for each in self.branches))

    def below(self) -> dict[int | None, list[int]]:
        """The lines under each line, from left to right."""
        found: dict[int | None, list[int]] = {}
        for number, line in enumerate(self.lines):
            found.setdefault(line.above, []).append(number)
        return found

    def drawn(self) -> list[Phrase]:
        below, ends = self.below(), {branch.order[-1]: branch for branch in self.branches}
        rows, pending = [], [(0, "", "")] * (len(self.lines) <= _MOST_DRAWN)
        while pending:
            number, lead, margin = pending.pop()
            rows.append(Phrase("{}{}", lead, self.show(self.lines[number].entry)))
            if (end := ends.get(number)) and (end.is_closed or self.is_finished(end)):
                rows.append(Phrase("{}{}", margin, "closed" if end.is_closed else "open"))
            match below.get(number):
                case [only]:
                    pending.append((only, margin, margin))
                case [left, right]:
                    pending += (
                        (right, margin + "+-- ", margin + "    "),
                        (left, margin + "+-- ", margin + "|   "),
                    )
        return rows

    def key(self) -> Hashable:
        return self.outcome, tuple(frozenset(each.entries) for each in self.branches if not each.is_closed)

    def as_written(self, written: Written) -> Effect | None:
        if written.legal or Role.CLOSES not in written.roles or self.outcome:
            return written.legal
        branch = next(each for each in self.branches if not each.is_closed)
        return Effect(Phrase("Taken as written."), lambda: self.close(branch, ()))


def _key(part: Formula, operands: list[int]) -> Hashable:
    return (part.connective if isinstance(part, Binary) else None, *operands) if operands else part


def signed(sign: bool | None, formula: Formula, most: int | None = None) -> Phrase:
    shown = phrase(formula, most=most)
    if sign is None:
        return shown
    parts = (Symbol("("), shown, Symbol(")")) if isinstance(formula, Binary) else (shown,)
    return Phrase("{} {}", "T" if sign else "F", joined(parts, ""))
