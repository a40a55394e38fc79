"""The state of local search: a value for every atom, with the clauses that are false under it."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from calculi.kernel.calculus import SAT, Effect, State, Written
from calculi.kernel.kinds import TRAIL, Kind, json_names
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.names import Names
from calculi.logic.phrase import Clauses, Phrase, Piece, Symbol, Trail, as_text, counted

GAVE_UP = "Gave up"

Assignment = tuple[Literal, ...]
_VALUE = re.compile(r"(?<![-¬~!\w'])(\w+'*) ?= ?([01TF]|true|false)\b")


def bits_of(text: str, names: Names) -> Assignment | None:
    """As in 101, (1, 0, 1) or T F T. None for a list of literals, which T, F may be."""
    words = text.strip("()[]<>⟨⟩\"' \t").replace(",", " ").split()
    bits = "".join(words)
    is_list = len(set(words)) == len(words) and all(word in names for word in words)
    if re.fullmatch("[01]+", bits) and not (is_list and len(words) > 1):
        return tuple(atom if bit == "1" else -atom for atom, bit in enumerate(bits, 1))
    if re.fullmatch("[TF]+", bits) and not is_list:
        return tuple(atom if bit == "T" else -atom for atom, bit in enumerate(bits, 1))
    return None


def _read(text: str, names: Names) -> Assignment:
    if bits := bits_of(text, names):
        return bits
    as_literals = _VALUE.sub(
        lambda pair: ("-" * (pair[2] in ("0", "F", "false")) + pair[1]).ljust(len(pair[0])), text
    )
    return tuple(sorted(TRAIL.read(as_literals, names).literals, key=abs))


def _show(assignment: Assignment) -> Piece:
    if assignment and all(abs(literal) == atom for atom, literal in enumerate(assignment, 1)):
        return Symbol("".join("01"[literal > 0] for literal in assignment))
    return Trail(assignment)


ASSIGNMENT = Kind(
    "assignment",
    "10101",
    _read,
    _show,
    to_json=lambda assignment, names: names.all_signed(assignment),
    from_json=lambda value, names: tuple(
        sorted(map(names.literal, json_names(value, "an assignment")), key=abs)
    ),
)
"""Bits in the natural order of the atoms, or a list of literals."""


def _whole_number(name: str, text: str, least: int) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text) or int(text) < least:
        raise InputError(f"{name} must be a whole number from {least} up, not '{text:.40}'")
    return int(text)


class Search(State):
    """`tries` and `flips` are N and M, and `p` is the share of greedy flips."""

    columns = ("Assignment", "False", "False clauses")

    def __init__(
        self, formula: Cnf, tries: str = "10", flips: str = "100", p: str = "0.5", start: str | None = None
    ) -> None:
        self.clauses, self.atoms = formula.clauses, formula.atoms
        self.tries, self.flips = _whole_number("tries", tries, 1), _whole_number("flips", flips, 0)
        if not re.fullmatch(r"0(\.[0-9]*)?|\.[0-9]+|1(\.0*)?", p):
            raise InputError(f"p must be a number from 0 to 1, not '{p:.40}'")
        self.p = float(p)
        self.first = None if start is None else self._given_start(start, formula.names.copy())
        self.true: set[Literal] = set()
        self.tried = self.flipped = 0
        self.false: set[int] = set()
        """The ids of the false clauses."""
        self.needs_atom = False
        """Flips are taken from false clauses, so an empty one offers none."""
        self._true_literals = [0] * len(self.clauses)
        self._holding: dict[Literal, list[int]] = {sign * atom: [] for atom in self.atoms for sign in (1, -1)}
        self._counted = [id for id, clause in enumerate(self.clauses) if not clashing_atom(clause)]
        for id in self._counted:
            for literal in self.clauses[id]:
                self._holding[literal].append(id)

    def _given_start(self, text: str, names: Names) -> Assignment:
        try:
            assignment: Assignment = ASSIGNMENT.read(text, names)
        except InputError as error:
            raise InputError(f"the start '{text:.40}' cannot be read: {error.cause}") from None
        if not self.is_total(assignment):
            raise InputError(
                f"the start '{text:.40}' must give each of {counted(len(self.atoms), 'atom')} one value"
            )
        return assignment

    def is_total(self, assignment: Assignment) -> bool:
        return [abs(literal) for literal in assignment] == list(self.atoms)

    def begin(self, assignment: Assignment) -> None:
        self.true, self.tried, self.flipped = set(assignment), self.tried + 1, 0
        for id in self._counted:
            self._true_literals[id] = len(self.true.intersection(self.clauses[id]))
        self.false = {id for id in self._counted if not self._true_literals[id]}

    def flip(self, atom: Literal) -> None:
        old = self.value(atom)
        self.true ^= {old, -old}
        self.flipped += 1
        for id in self._holding[old]:
            self._true_literals[id] -= 1
            if not self._true_literals[id]:
                self.false.add(id)
        for id in self._holding[-old]:
            self._true_literals[id] += 1
            self.false.discard(id)

    def value(self, atom: Literal) -> Literal:
        return atom if atom in self.true else -atom

    def false_clauses(self) -> list[Clause]:
        return [self.clauses[id] for id in sorted(self.false)]

    def break_value(self, atom: Literal) -> int:
        """How many clauses flipping the atom makes false."""
        return sum(self._true_literals[id] == 1 for id in self._holding[self.value(atom)])

    def false_after(self, atom: Literal) -> int:
        """How many clauses are false in the neighbour that flipping the atom leads to."""
        mended = len(self.false.intersection(self._holding[-self.value(atom)]))
        return len(self.false) - mended + self.break_value(atom)

    @property
    def try_is_over(self) -> bool:
        has_flip = any(self.clauses[id] for id in self.false) if self.needs_atom else bool(self.atoms)
        return not self.tried or self.flipped >= self.flips or not has_flip

    @property
    def outcome(self) -> str | None:
        if self.tried and not self.false:
            return SAT
        return GAVE_UP if self.tried == self.tries and self.try_is_over else None

    def assignment(self) -> Assignment:
        return tuple(map(self.value, self.atoms))

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        if not self.tried:
            return "", "", ""
        false, values = tuple(self.false_clauses()), self.assignment()
        shown = values if most is None else values[: 3 * most]
        bits = Phrase("{}{}", _show(shown), Symbol("…", "...") if shown != values else "")
        return bits, str(len(false)), Clauses.of(false, most)

    def true_literals(self) -> Collection[Literal]:
        return self.true

    def clause_list(self) -> Sequence[Clause]:
        return self.clauses

    def as_written(self, written: Written) -> Effect | None:
        step, roles, claim, legal = written
        if not self.tried or Role.STARTS in roles:
            return legal
        atoms = differing(self, claim.trail.literals) if claim.trail else [abs(step.argument or 0)]
        if not all(atom in self.atoms for atom in atoms):
            return legal

        def flip_as_one() -> None:
            for atom in atoms:
                self.flip(atom)
            self.flipped -= len(atoms) - 1

        return Effect(Phrase(""), flip_as_one)

    def key(self) -> Hashable:
        return frozenset(self.true), self.tried, self.flipped

    def claim(self) -> Claim:
        return Claim(Trail(self.assignment()))

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, trail=None))
        if claim.trail is not None and (not self.tried or set(claim.trail.literals) != self.true):
            raise Refusal(
                "wrong-assignment",
                "the assignment after it is {}.",
                self.cells()[0] if self.tried else "none",
            )


def differing(state: Search, literals: Iterable[Literal]) -> list[Literal]:
    return [abs(literal) for literal in literals if literal not in state.true]


def renamed_start(start: str | None, formula: Cnf, image: Mapping[Literal, Literal]) -> str | None:
    if start is None:
        return None
    literals = (image[x] if x > 0 else -image[-x] for x in ASSIGNMENT.read(start, formula.names.copy()))
    return as_text(_show(tuple(sorted(literals, key=abs))), formula.names)
