"""All that a user has done, and the token that carries it in a link."""

import json
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

from calculi import InputError
from calculi.homework.packing import pack, unpack
from explorer.web import limits

Move: TypeAlias = str | tuple[int, ...]
"""A line of a derivation file, or the way from the root to a branch, each child counted from the left."""

_PREFIX = "1."
"""The version of the token's format."""


@dataclass(frozen=True)
class Work:
    """It comes from the browser, so its moves count only after replay."""

    problem: str = ""
    """The header of a derivation file, or an exercise."""
    title: str = ""
    moves: tuple[Move, ...] = ()
    at: int = 0
    """How many of the moves are made. Redo makes the others."""
    answer: str = ""
    """To an exercise that is answered in writing."""
    rule: str = ""
    parent: str = ""
    """The first of two clauses that are being clicked."""
    lists_moves: bool = False
    view: str = ""
    tab: str = ""
    """The view that was chosen since the last move. It goes before that of a conflict."""
    false_clause: int = 0
    """Which of the false clauses is analysed."""
    cut: tuple[str, ...] = ()
    """The conflict side, in the order of the shifts."""
    uips: bool = False
    picked: tuple[str, ...] = ()
    """What is chosen for the next move, such as nodes or a subformula."""
    cells: tuple[str, ...] = ()
    """The rows of a grid that are begun."""
    is_typed: bool = False
    """A derivation is being written out, and `answer` counts."""
    sheet: str = ""
    number: int = 0
    """Of the exercise on that sheet; 0 for the sheet itself."""
    student: str = ""
    goal: str = ""
    """For which the exercise was generated."""
    notation: str = ""
    theme: str = ""
    cuts: str = ""
    step: str = ""
    """On a sheet, what stands in the field for a step."""
    edition: str = ""
    """Names the outline of the sheet in which `number` counts."""
    owner: str = ""
    """The id under which a browser knows the student."""
    revision: str = ""
    """Names the stored version that this is, or comes from."""
    age: int = 0
    """How many versions came before that one."""
    visit: str = ""
    """The page that wrote that version."""
    is_aside: bool = False
    """It is stored, and is not the version that counts."""

    @property
    def substance(self) -> tuple[object, ...]:
        """What the student has made, apart from how it is shown."""
        return self.moves, self.answer, self.cells

    @property
    def is_begun(self) -> bool:
        return bool(self.moves or self.answer.strip() or self.cells)

    def covers(self, other: "Work") -> bool:
        """Whether it holds all that the other does."""
        return (
            self.moves[: len(other.moves)] == other.moves
            and self.answer.startswith(other.answer.rstrip())
            and set(self.cells) >= set(other.cells)
        )

    def token(self) -> str:
        changed = {key: value for key, value in vars(self).items() if value}
        text = json.dumps(changed, separators=(",", ":"))
        if len(text) > limits.WORK_LENGTH or len(self.moves) > limits.MOVES:
            raise InputError(
                f"the explorer takes derivations of up to {limits.MOVES:,} moves and "
                f"{limits.WORK_LENGTH:,} characters; {limits.USE_COMMAND_LINE}"
            )
        return _PREFIX + pack(text)

    @classmethod
    def of(cls, token: str) -> "Work":
        damaged = InputError("this link is damaged or cut short; copy all of it")
        try:
            values = unpack(token.removeprefix(_PREFIX), limits.WORK_LENGTH)
            work = cls(**{key: _frozen(value) for key, value in values.items()})
        except (ValueError, TypeError, AttributeError):
            raise damaged from None
        if not work._is_sound():
            raise damaged
        return work

    def _is_sound(self) -> bool:
        return (
            all(type(getattr(self, field.name)) is type(field.default) for field in fields(self))
            and 0 <= self.at <= len(self.moves) <= limits.MOVES
            and all(map(_is_move, self.moves))
            and all(type(each) is str for each in (*self.cut, *self.picked, *self.cells))
        )


def _frozen(value: object) -> Any:
    if isinstance(value, list):
        return tuple(tuple(item) if isinstance(item, list) else item for item in value)
    return value


def _is_move(move: object) -> bool:
    return type(move) is str or (type(move) is tuple and all(type(index) is int for index in move))
