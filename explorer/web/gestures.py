"""How each family is played: choose things, then the rule. A gesture only proposes; the kernel judges."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar, cast

from calculi import InputError
from calculi.kernel.calculus import Rule, State
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.formula import Atom, Binary, Connective, Formula, Not
from calculi.logic.phrase import Phrase, Symbol, said
from calculi.logic.sentence import SIGNS, phrase
from calculi.logic.terms import CHAINS, Place, places, replaced
from calculi.systems.diagrams.fraig import Circuit
from calculi.systems.diagrams.obdd import Diagram
from calculi.systems.formulas.branches import Tableau
from calculi.systems.formulas.naming import TWO_WAY, Naming
from calculi.systems.formulas.rewriting import Rewriting
from calculi.systems.formulas.tableau import Target
from calculi.systems.formulas.truth_table import TruthTable
from calculi.systems.local.assignment import Search
from explorer.web.session import Session

_State = TypeVar("_State", bound=State)
_MOST_ROWS, _MOST_SYMBOLS, _MOST_FORMS = 64, 300, 6


class Button(NamedTuple):
    value: str
    label: str | Phrase
    title: str = ""


class Gesture(Generic[_State]):
    template: ClassVar[str] = ""
    advice = ""
    most: ClassVar[int] = 1
    """How many things can be chosen at once."""

    def __init__(self, session: Session) -> None:
        self.session, self.state = session, cast(_State, session.derivation.state)
        self.picked = [int(each) for each in session.work.picked if each.isdecimal() and len(each) < 9]

    def rules(self, *roles: Role) -> list[Rule]:
        return [
            each
            for each in self.session.derivation.calculus.rules.values()
            if not each.roles.isdisjoint(roles) and each.is_offered(self.state)
        ]

    def buttons(self) -> list[Button]:
        return []

    def targets(self) -> dict[str, Button]:
        """The nodes of the calculus's own figure that can be chosen, by their names there."""
        return {}

    def choose(self, value: str) -> Step | None:
        old = self.session.work.picked
        new = tuple(x for x in old if x != value) if value in old else (*old, value)[-self.most :]
        self.session.work = replace(self.session.work, picked=new)
        return None

    def use(self, value: str) -> Step:
        raise InputError("there is no such button")

    def _rule(self, name: str) -> Rule:
        if name not in (each.value for each in self.buttons()):
            raise InputError("there is no such button")
        return self.session.derivation.calculus.rules[name.partition(" ")[0]]


def _named(rules: list[Rule]) -> list[Button]:
    return [Button(rule.name, rule.name, " ".join(rule.inference.split())) for rule in rules]


class Grid(Gesture[TruthTable]):
    template, advice = "grid", "Choose the value of each cell. A row is checked once it is full."

    def open_columns(self) -> list[int]:
        """Those that are no atoms."""
        return [n for n, each in enumerate(self.state.headings) if not isinstance(each, Atom)] or [
            len(self.state.headings) - 1
        ]

    def rows(self) -> Iterator[tuple[int, list[bool | None]]]:
        """Of a long table, from the first row that is missing."""
        state, columns, order = self.state, self.open_columns(), self.state.order()
        begun = dict(each.partition(":")[::2] for each in self.session.work.cells)
        first = (
            next((n for n, row in enumerate(order) if row not in state.rows), 0) // _MOST_ROWS * _MOST_ROWS
        )
        for row in order[first : first + _MOST_ROWS]:
            values: list[bool | None] = list(state.row(row))
            for column, sign in zip(columns, begun.get(str(row), "").ljust(len(columns)), strict=False):
                values[column] = values[column] if row in state.rows else {"1": True, "0": False}.get(sign)
            if row not in state.rows and tuple(values) == state.row(row):
                # It was right, and has been undone.
                values = [None if n in columns else each for n, each in enumerate(values)]
            yield row, values

    def choose(self, value: str) -> Step | None:
        """`value` gives the row, the column and what to put there."""
        columns, cells = self.open_columns(), self.session.work.cells
        cell = {
            f"{row} {n} {int(x)}": (row, values, n, x)
            for row, values in self.rows()
            for n in columns
            for x in (True, False)
        }
        if value not in cell:
            raise InputError("there is no such cell")
        row, values, column, new = cell[value]
        values[column] = new
        signs = "".join({True: "1", False: "0", None: " "}[values[each]] for each in columns)
        others = (each for each in cells if not each.startswith(f"{row}:"))
        self.session.work = replace(self.session.work, cells=(*others, f"{row}:{signs}"))
        return None if None in values else Step(self.rules(Role.FILLS)[0].name, tuple(values))


class Token(NamedTuple):
    """`kind` is open or close, around a subformula; handle, which chooses it; or sign."""

    kind: str
    symbol: Symbol | None = None
    number: int = 0


class Subformulas(Gesture[Rewriting]):
    template, advice = (
        "formula",
        "Click the main connective of a subformula, then a law. Or type the next line.",
    )

    def formula(self) -> Formula:
        return self.state.formula

    def place(self) -> Place | None:
        return next(islice(places(self.formula()), self.picked[0], None), None) if self.picked else None

    def tokens(self) -> Iterator[Token]:
        """A subformula's number counts from the outside, and from left to right. None of a large formula."""
        numbers, whole = count(), self.formula()
        pending: list[Token | tuple[Formula, bool]] = [(whole, False)] * (whole.size() <= _MOST_SYMBOLS)
        while pending:
            item = pending.pop()
            if isinstance(item, Token):
                yield item
                continue
            (part, is_inner), index = item, next(numbers)
            parts: list[Token | tuple[Formula, bool]]
            if isinstance(part, Binary):
                is_chain = (
                    part.connective in (Connective.AND, Connective.OR)
                    and getattr(part.left, "connective", None) is part.connective
                )
                parts = [
                    (part.left, not is_chain),
                    Token("handle", SIGNS[part.connective], index),
                    (part.right, True),
                ]
                parts = (
                    [Token("sign", Symbol("(")), *parts, Token("sign", Symbol(")"))] if is_inner else parts
                )
            elif isinstance(part, Not):
                parts = [Token("handle", Symbol("¬"), index), (part.operand, True)]
            else:
                parts = [Token("sign", cast(Symbol, next(phrase(part).pieces())))]
            pending += reversed([Token("open", None, index), *parts, Token("close")])

    def _fit(self, rule: Rule) -> tuple[Place | None, list[Formula]]:
        """A chain is shown without brackets, so each of its signs also stands for the longer parts."""
        place = self.place()
        while place:
            if results := list(islice(self.state.laws[rule.name].usual(place[0]), _MOST_FORMS)):
                return place, results
            own, outer = getattr(place[0], "connective", None), place[1]
            place = (
                outer if outer and own in CHAINS and getattr(outer[0], "connective", None) is own else None
            )
        return self.place(), []

    def buttons(self) -> list[Button]:
        """Once a law with several forms is chosen, those forms."""
        rules = [] if self.state.is_named else self.rules(Role.REWRITES)
        chosen = (rule for rule in rules if rule.name in self.session.work.picked)
        forms = [
            Button(f"{rule.name} {n}", phrase(each))
            for rule in chosen
            for n, each in enumerate(self._fit(rule)[1])
        ]
        return forms or _named(rules)

    def choose(self, value: str) -> Step | None:
        self.session.work = replace(
            self.session.work, picked=(value,) * (value not in self.session.work.picked)
        )
        return None

    def use(self, value: str) -> Step:
        rule = self._rule(value)
        place, results = self._fit(rule)
        if place is None:
            raise InputError("first click the main connective of a subformula")
        form = value.partition(" ")[2]
        if not results:
            shown = said(Phrase("{} does not fit {}", rule.name, phrase(place[0], most=3)), self.state.names)
            self.session.work = replace(self.session.work, picked=())
            raise InputError(f"{shown}. It says: {' '.join(rule.inference.split())}")
        if results[1:] and not form:
            self.session.work = replace(self.session.work, picked=(str(self.picked[0]), rule.name))
            raise InputError("this law has several forms here; choose one")
        return Step(rule.name, replaced(place, results[int(form or 0)]))


class Names(Subformulas):
    advice = "Click the main connective of a subformula, and name it. State the root at the end."
    _WAYS: ClassVar = {"": Connective.IFF, " →": Connective.IMPLIES, " ←": Connective.IMPLIED_BY}

    def formula(self) -> Formula:
        """With each name in place of what it stands for."""
        state = cast(Naming, self.state)
        names = {meaning: Atom(name) for name, meaning in state.meanings.items()}
        return state.formula.fold(lambda part, new: names.get(part) or part.with_operands(new))

    def buttons(self) -> list[Button]:
        (name,), roots = _named(self.rules(Role.NAMES)), _named(self.rules(Role.ASSERTS))
        ways = [""] if cast(Naming, self.state).ways == TWO_WAY else self._WAYS
        return [
            *(Button(name.value + way, Phrase("{}{}", name.label, way), name.title) for way in ways),
            *roots,
            *super().buttons(),
        ]

    def use(self, value: str) -> Step:
        rule, place = self._rule(value), self.place()
        if Role.ASSERTS in rule.roles:
            return Step(rule.name, self.formula())
        if Role.NAMES not in rule.roles or place is None:
            return super().use(value)
        new = next(name for n in count(1) if cast(Naming, self.state).is_fresh(name := f"t{n}"))
        return Step(rule.name, Binary(self._WAYS[value.removeprefix(rule.name)], Atom(new), place[0]))


class Entries(Gesture[Tableau]):
    template, advice = "branches", "Click an entry of the tableau, then the rule that reduces it."

    def targets(self) -> dict[str, Button]:
        lines = enumerate(self.state.lines)
        return {
            f"e{n + 1}": Button(str(n), Phrase("{}. {}", str(n + 1), self.state.show(line.entry, 3)))
            for n, line in lines
        }

    def branches(self) -> list[int]:
        """The open ones that hold the chosen entry, counted from 1."""
        line = next(iter(self.picked), None)
        return [
            n for n, each in enumerate(self.state.branches, 1) if not each.is_closed and line in each.order
        ]

    def choose(self, value: str) -> Step | None:
        """A branch is chosen after its entry, as b2."""
        old = self.session.work.picked
        new = old[:1] * value.startswith("b") + (value,) * (value not in old)
        self.session.work = replace(self.session.work, picked=new)
        return None

    def buttons(self) -> list[Button]:
        return _named(self.rules(Role.EXTENDS, Role.FORKS, Role.CLOSES))

    def use(self, value: str) -> Step:
        rule, picked = self._rule(value), self.session.work.picked
        if not self.picked or self.picked[0] >= len(self.state.lines):
            if rule.optional:
                return Step(rule.name)
            raise InputError("first click an entry of the tableau")
        branches = self.branches()
        if not branches:
            raise InputError("that entry stands on no open branch")
        entry = self.state.lines[self.picked[0]].entry
        # The same formula may also stand on branches that this line is not on.
        holding = [each for each in self.state.branches if not each.is_closed and entry in each.entries]
        needing = (n for n in branches if entry in self.state.unreduced(self.state.branches[n - 1]))
        usual = next(needing, branches[0]) if len(holding) > len(branches) else None
        return Step(
            rule.name,
            Target(*self.state.written(entry), next((n for n in branches if f"b{n}" in picked), usual)),
        )


class Nodes(Gesture[Diagram | Circuit]):
    advice, most = "Click one or two nodes of the figure, then the rule.", 2

    def targets(self) -> dict[str, Button]:
        return {f"n{number}": Button(str(number), f"node n{number}") for number in self.state.nodes}

    def buttons(self) -> list[Button]:
        return _named(self.rules(Role.SKIPS, Role.MERGES))

    def use(self, value: str) -> Step:
        if not self.picked:
            raise InputError("first click a node of the figure")
        return Step(self._rule(value).name, tuple(sorted(self.picked)))


class Bits(Gesture[Search]):
    template = "bits"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.is_starting = self.state.try_is_over
        self.advice = "Set the bits, then start." if self.is_starting else "Click the bit to flip."

    def literals(self) -> list[int]:
        if not self.is_starting:
            return list(map(self.state.value, self.state.atoms))
        given = self.state.first if not self.state.tried else None
        return [-x if abs(x) in self.picked else x for x in given or (-atom for atom in self.state.atoms)]

    def choose(self, value: str) -> Step | None:
        if value not in map(str, self.state.atoms):
            raise InputError("there is no such atom")
        if not self.is_starting:
            return Step(self.rules(Role.FLIPS)[0].name, int(value))
        self.session.work = replace(
            self.session.work, picked=tuple(sorted({*self.session.work.picked} ^ {value}))
        )
        return None

    def buttons(self) -> list[Button]:
        return _named(self.rules(Role.STARTS)) * self.is_starting

    def use(self, value: str) -> Step:
        return Step(self._rule(value).name, tuple(self.literals()))


def gesture_of(session: Session) -> Gesture[Any] | None:
    """None where the clauses and literals themselves are clicked."""
    kinds: dict[type[State], type[Gesture[Any]]] = {
        TruthTable: Grid,
        Naming: Names,
        Rewriting: Subformulas,
        Tableau: Entries,
        Diagram: Nodes,
        Circuit: Nodes,
        Search: Bits,
    }
    return next(
        (gesture(session) for kind, gesture in kinds.items() if isinstance(session.derivation.state, kind)),
        None,
    )
