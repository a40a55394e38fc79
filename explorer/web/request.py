"""What the browser asks for, and what it gets."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

from calculi import InputError
from explorer.web import limits


@dataclass(frozen=True)
class Request:
    """A button's name and value, with the fields of the screen. None of them is ever taken for a path."""

    do: str = "show"
    value: str = ""
    work: str = ""
    """The token."""
    rule: str = ""
    clause: str = ""
    """The clause that was clicked, or that holds the literal that was."""
    step: str = ""
    answer: str = ""
    source: str = ""
    calculus: str = ""
    settings: str = ""
    student: str = ""
    kept: str = ""
    """As JSON, what the browser has kept of the sheets."""
    tab: str = ""
    """The id of the tab's student, or any other word if it has none yet."""
    visit: str = ""
    """It stays the same while the page is on one exercise."""
    spelling: str = ""
    """The student's name, corrected."""
    view: str = ""
    notation: str = ""
    theme: str = ""
    cuts: str = ""

    @classmethod
    def of(cls, body: object) -> "Request":
        known = {field.name for field in fields(cls)}
        if not isinstance(body, dict) or body.keys() - known or {*map(type, body.values())} - {str}:
            raise InputError(
                f"a request is a JSON object of strings, with keys of {', '.join(sorted(known))}"
            )
        # JSON can carry half a surrogate pair, which no file can hold.
        return cls(**{key: value.encode("utf-8", "replace").decode() for key, value in body.items()})

    @property
    def number(self) -> int:
        if not (self.value.isascii() and self.value.isdigit() and len(self.value) < 10):
            raise InputError(f"'{self.value:.40}' is not a number")
        return int(self.value)


def require_short(text: str) -> str:
    if len(text) > limits.TEXT_LENGTH:
        raise InputError(
            f"the explorer takes texts of up to {limits.TEXT_LENGTH:,} characters; {limits.USE_COMMAND_LINE}"
        )
    return text


class Screen(NamedTuple):
    html: str
    work: str = ""
    title: str = "SAT calculi"
    target: str = "screen"
    """The id of the element whose content it is."""
    is_departure: bool = False
    """It leaves work behind, to which the browser's Back button should lead."""
    keep: Mapping[str, str] | None = None
    """For the browser's storage. An empty value removes its key."""
    tab: str | None = None
    """The id of the tab's student from now on. If it is empty, the tab forgets all that it has."""
    scope: str | None = None
    """Of the keys of sheets, the next request needs those that begin so. None off a sheet."""
    draft: str = ""
    """How the key begins under which keystrokes are stored."""
    is_other: bool = False
    """It shows other work than the request was made on. What was typed or clicked since is not for it."""


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes
