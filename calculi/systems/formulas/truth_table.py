"""Truth tables: a column for each subformula, and a row a step."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from calculi.kernel.calculus import SAT, UNSAT, Calculus, Effect, State, Task, Written, rule
from calculi.kernel.kinds import Kind, json_list, json_text
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Formula
from calculi.logic.names import Names
from calculi.logic.notations import CHOICES, current
from calculi.logic.phrase import Phrase, Piece, Trail, counted, joined
from calculi.logic.reading import read_formula
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.terms import Terms

MOST_ATOMS = 12
MOST_SYMBOLS = 1000

Values = tuple[bool, ...]


class TableTooLarge(InputError):
    pass


def atom_column(index: int, atoms: int) -> int:
    """Bit r is the value in row r. The first atom alternates true and false, the next in pairs, and so on."""
    return sum(1 << row for row in range(1 << atoms) if not row >> index & 1)


def _read_values(text: str, _: Names) -> Values:
    words = text.split()
    if not words or not set("".join(CHOICES["truth"])).issuperset(words):
        raise InputError(f"a row holds the values T and F, or 1 and 0, and not '{text.strip():.40}'", 1, 1)
    return tuple(any(word == signs[0] for signs in CHOICES["truth"]) for word in words)


def _json_values(value: object, _: Names) -> Values:
    cells = json_list(value, "a row")
    if not all(isinstance(cell, bool) for cell in cells):
        raise InputError("a row holds true and false only")
    return tuple(map(bool, cells))


def _read_columns(text: str, _: Names) -> tuple[Formula, ...]:
    if text.count(",") >= MOST_SYMBOLS:
        raise InputError(f"a truth table takes at most {MOST_SYMBOLS:,} columns", 1, 1)
    return tuple(map(read_formula, text.split(",")))


VALUES = Kind(
    "values",
    "T F T",
    _read_values,
    show=lambda values: " ".join(map(current().value, values)),
    to_json=lambda values, _: list(values),
    from_json=_json_values,
)
COLUMNS = Kind(
    "columns",
    "p, q, p & q",
    _read_columns,
    show=lambda columns: joined(map(phrase, columns)),
    to_json=lambda columns, _: list(map(str, columns)),
    from_json=lambda value, _: tuple(
        read_formula(json_text(item, "a column")) for item in json_list(value, "columns")
    ),
)


class TruthTable(State):
    """`headings` are the atoms, the other subformulas and the formula, unless others are chosen."""

    columns = ("Table",)
    on_formulas = True

    def __init__(self, formula: Cnf) -> None:
        self.formula, self.atoms = tree_of(formula), formula.names.all_signed(formula.atoms)
        parts = list(self.formula.subformulas())
        if len(self.atoms) > MOST_ATOMS or len(parts) > MOST_SYMBOLS:
            raise TableTooLarge(
                f"a truth table takes at most {MOST_ATOMS} atoms and {MOST_SYMBOLS:,} symbols, and this "
                f"formula has {len(self.atoms):,} and {len(parts):,}"
            )
        self.height = 1 << len(self.atoms)
        self._atom_columns = {
            atom: atom_column(index, len(self.atoms)) for index, atom in enumerate(self.atoms)
        }
        self.rows: dict[int, None] = {}
        """The numbers of the rows that are written, from 0."""
        self.is_chosen = False
        self.miswritten: dict[int, Values] = {}
        self._head(list(dict.fromkeys([*map(Atom, self.atoms), *parts])))

    def _head(self, headings: Sequence[Formula]) -> None:
        self.headings = headings
        self._columns = list(map(self.column, headings))
        self._true = self.column(self.formula)

    def choose(self, headings: Sequence[Formula]) -> None:
        self.is_chosen = True
        self._head(headings)

    def column(self, formula: Formula) -> int:
        return formula.truth(self._atom_columns.__getitem__, (1 << self.height) - 1)

    def row(self, number: int) -> Values:
        return tuple(bool(column >> number & 1) for column in self._columns)

    def order(self) -> list[int]:
        """The numbers of the rows, as the notation lists them. Textbooks change the last atom fastest."""
        rows, numbers = current().rows, list(range(self.height))
        if rows != "alternating":
            numbers.sort(key=lambda n: f"{n:0{len(self.atoms)}b}"[::-1], reverse=rows == "false-first")
        return numbers

    def number_of(self, values: Values) -> int:
        """The row with the same values for the atoms."""
        places = (
            self.headings.index(Atom(atom)) if self.is_chosen else i for i, atom in enumerate(self.atoms)
        )
        return sum((not values[place]) << index for index, place in enumerate(places))

    def literals(self, number: int) -> tuple[Literal, ...]:
        return tuple(-atom if number >> (atom - 1) & 1 else atom for atom in range(1, len(self.atoms) + 1))

    def holds_in(self, number: int) -> bool:
        return bool(self._true >> number & 1)

    @property
    def outcome(self) -> str | None:
        return None if len(self.rows) < self.height else SAT if self._true else UNSAT

    def assignment(self) -> Iterable[Literal]:
        return self.literals(next(filter(self.holds_in, range(self.height))))

    def as_written(self, written: Written) -> Effect | None:
        step, roles, _, legal = written
        widths = [len(self.headings), *[len(self.atoms) + 1] * (not self.is_chosen)]
        if legal or Role.FILLS not in roles or len(step.argument) not in widths:
            return legal
        number = self.number_of(step.argument)

        def fill() -> None:
            if number not in self.rows:
                self.rows[number], self.miswritten[number] = None, step.argument

        return Effect(Phrase(""), fill)

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        if self.rows:
            return (f"{len(self.rows):,} of {counted(self.height, 'row')}",)
        return (joined(phrase(heading, most=most) for heading in self.headings[:most]),)

    def work_left(self) -> float | None:
        return self.height - len(self.rows)

    @property
    def looks_guessed(self) -> bool:
        """One value runs down a last column that has no working beside it, and it is not always right."""
        if not self.miswritten or any(len(row) > len(self.atoms) + 1 for row in self.miswritten.values()):
            return False
        return len({self.holds_in(number) != (number in self.miswritten) for number in self.rows}) == 1

    def key(self) -> Hashable:
        return frozenset(self.rows), tuple(self.headings)


def _missing_rows(state: TruthTable) -> Iterator[Values]:
    return (state.row(number) for number in state.order() if number not in state.rows)


@rule("Row", VALUES, role=Role.FILLS, candidates=_missing_rows)
def row(state: TruthTable, values: Values) -> Effect:
    """Adds a row    iff  no row has these values for the atoms yet, and each other cell has the value of
    its column's formula. Without Columns, a row may give the atoms and the formula only
    """
    is_short = not state.is_chosen and len(values) == len(state.atoms) + 1
    if len(values) != len(state.headings) and not is_short:
        counts = counted(len(values), "value"), counted(len(state.headings), "column")
        raise Refusal(
            "wrong-width", "it has {}, and the table has {}: {}.", *counts, COLUMNS.show(state.headings[:20])
        )
    number = state.number_of(values)
    assignment = Trail(state.literals(number))
    if number in state.rows:
        raise Refusal(
            "row-repeated", "the table already has the row for {}.", assignment, model=assignment.literals
        )
    cells = (
        [(state.formula, values[-1], state.holds_in(number))]
        if is_short
        else zip(state.headings, values, state.row(number), strict=True)
    )
    if wrong := [(heading, right) for heading, value, right in cells if value != right]:
        # The smallest is where the slip began.
        heading, right = min(wrong, key=lambda cell: len(str(cell[0])))
        raise Refusal(
            "wrong-value",
            "under {}, {} is {}.",
            assignment,
            phrase(heading),
            _word(right),
            model=assignment.literals,
        )
    why = Phrase("Under {} the formula is {}.", assignment, _word(state.holds_in(number)))
    return Effect(why, lambda: state.rows.setdefault(number))


def _word(value: bool) -> str:
    return "true" if value else "false"


@rule("Columns", COLUMNS, role=Role.HEADS, lists_all=False)
def columns(state: TruthTable, headings: tuple[Formula, ...]) -> Effect:
    """Chooses the columns, before the first row    iff  they hold each atom and the formula,
    and no atom that the formula lacks
    """
    if state.rows or state.is_chosen:
        raise Refusal("columns-fixed", "the columns are chosen once, before the first row.")
    for atom in (atom for heading in headings for atom in heading.atoms() if atom not in state.atoms):
        raise Refusal("unknown-atom", "the atom {} does not occur in the formula.", phrase(Atom(atom)))
    terms = Terms()
    written = set(map(terms.number, headings))
    for needed in *map(Atom, state.atoms), state.formula:
        if terms.number(needed) not in written:
            raise Refusal("column-missing", "there is no column for {}.", phrase(needed, most=5))
    return Effect(Phrase("Each atom and the formula have a column."), lambda: state.choose(headings))


TRUTH_TABLE = Calculus(
    "truth-table",
    "Truth tables",
    TruthTable,
    [row, columns],
    task=Task(
        "Write down the truth table of F.",
        (
            "Name your columns first. They must hold each atom and F; which subformulas you add is up to "
            "you.",
            "Give one row for each assignment, in any order, with T and F or with 1 and 0.",
        ),
        "-a | b",
        ("Columns a, b, -a, -a | b",),
    ),
    views={"table": "truth-table"},
)
