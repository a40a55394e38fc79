"""The browser's storage as one request sees it, and the changes that go back.

    student ID                      {"name": ...}. The ids with one name are one student
    last                            the id of who worked last, and when
    migrated ID                     that student has worked here under version 1
    left ID                         that student has left this computer
    sheet NAME work ID REVISION     a version of the work on one exercise, as a token
    sheet NAME outline ID EDITION   the exercises that the sheet had when such work was stored
    sheet NAME typed ID VISIT       keystrokes, with the token that they were typed on. The page writes these

Each version has a key of its own, so two tabs that write at once cannot overwrite each other.
"""

import hashlib
import json
from contextlib import suppress
from typing import Any

from calculi import InputError
from calculi.homework.identity import Outline
from calculi.homework.packing import pack, unpack
from explorer.web import limits
from explorer.web.work import Work

WORK, OUTLINE, TYPED = "work", "outline", "typed"


def scope_of(sheet: str) -> str:
    return f"sheet {sheet} "


def key_of(sheet: str, kind: str, owner: str, name: str = "") -> str:
    return f"{scope_of(sheet)}{kind} {owner} {name}"


def work_key(work: Work) -> str:
    return key_of(work.sheet, WORK, work.owner, work.revision)


def json_object(text: str) -> dict[str, Any]:
    """Empty if the text is anything else."""
    with suppress(ValueError, RecursionError):
        if isinstance(value := json.loads(text), dict):
            return value
    return {}


def work_in(token: object) -> Work | None:
    with suppress(InputError):
        return Work.of(str(token))
    return None


def plain(text: object) -> str:
    """JSON can carry half a surrogate pair, which no file can hold."""
    return text.encode("utf-8", "replace").decode() if isinstance(text, str) else ""


class Storage:
    def __init__(self, kept: str) -> None:
        self._entries = {plain(key): plain(value) for key, value in json_object(kept).items() if plain(value)}
        self.changes: dict[str, str] = {}

    def get(self, key: str) -> str:
        return self._entries.get(key, "")

    def under(self, prefix: str) -> dict[str, str]:
        """By the rest of their keys."""
        return {key[len(prefix) :]: value for key, value in self._entries.items() if key.startswith(prefix)}

    def put(self, key: str, value: str) -> None:
        if self._entries.get(key) != value:
            self._entries[key] = self.changes[key] = value

    def drop(self, key: str) -> None:
        self._entries.pop(key, None)
        self.changes[key] = ""

    def on_sheets(self) -> list[tuple[str, str, str, str]]:
        """The four parts of each key of a sheet."""
        split = (key.split(" ", 3) for key in self.under("sheet "))
        return [(parts[0], parts[1], parts[2], parts[3]) for parts in split if len(parts) == 4]

    def put_outline(self, sheet: str, owner: str, outline: Outline) -> str:
        """Returns its edition."""
        text = json.dumps(outline.to_json(), separators=(",", ":"))
        edition = hashlib.sha256(text.encode()).hexdigest()[:10]
        key = key_of(sheet, OUTLINE, owner, edition)
        if not self.get(key):
            self.put(key, pack(text))
        return edition

    def outline(self, work: Work) -> Outline | None:
        """In which the work's number counts."""
        stored = self.under(f"{scope_of(work.sheet)}{OUTLINE} ")
        for key, packed in stored.items():
            if key.endswith(f" {work.edition}"):
                with suppress(ValueError):
                    return Outline.of_json(unpack(packed, limits.WORK_LENGTH))
        return None
