"""A week's exercises, and their TOML file."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from calculi.homework.exercise import FORMULA, Exercise
from calculi.homework.exercise_file import (
    EXERCISE_KEYS,
    VERSION,
    exercise_lines,
    exercise_of,
    line_of,
    parse_toml,
    require_version,
    text_of,
    toml,
)
from calculi.homework.variants import variant
from calculi.logic.errors import InputError
from calculi.logic.notations import NOTES, Notation
from calculi.reading.vocabulary import suggestion

MOST_EXERCISES = 50
_OWN = ("title", "course", "due", "text")
_SHARED = ("variants", "feedback", "hints", "notation")
"""At the top of a sheet, these hold for each exercise that does not say otherwise."""
_TABLE = re.compile(r"^[ \t]*\[\[[ \t]*exercise[ \t]*\]\]", re.MULTILINE)


@dataclass(frozen=True, kw_only=True)
class Sheet:
    title: str = ""
    course: str = ""
    due: str = ""
    text: str = ""
    exercises: tuple[Exercise, ...]

    @classmethod
    def of(cls, task: "Exercise | Sheet") -> "Sheet":
        return task if isinstance(task, Sheet) else cls(title=task.title, exercises=(task,))

    @property
    def points(self) -> float:
        return round(sum(each.points for each in self.exercises), 6)

    @property
    def has_variants(self) -> bool:
        return any(each.variants is not None for each in self.exercises)

    @property
    def variant(self) -> str:
        """Whose sheet this is."""
        return next((each.variant for each in self.exercises if each.variant), "")

    def for_student(self, student: str) -> "Sheet":
        own = (each if each.variants is None else variant(each, student) for each in self.exercises)
        return replace(self, exercises=tuple(own))

    def in_notation(self, change: Callable[[Notation], Notation]) -> "Sheet":
        return replace(
            self,
            exercises=tuple(
                replace(each, notation=change(each.notation or NOTES)) for each in self.exercises
            ),
        )

    def heading(self, number: int) -> str:
        title = " ".join(self.exercises[number - 1].title.split())
        return f"Exercise {number}" + f": {title}" * bool(title)


def read_sheet(source: str | bytes, folder: str | Path | None = None) -> Sheet:
    """`folder` holds the files that it names. Raises InputError with the line of the key at fault."""
    return Sheet.of(read_task(source, folder))


def read_task(source: str | bytes, folder: str | Path | None = None) -> Exercise | Sheet:
    """Whichever the file is."""
    text = text_of(source)
    table = parse_toml(text)
    if "exercise" not in table:
        return exercise_of(table, text)
    starts = [found.start() for found in _TABLE.finditer(text)]
    top, key = text[: starts[0]] if starts else text, "version"
    try:
        require_version(table)
        key = "exercise"
        entries = table.pop(key)
        if not (isinstance(entries, list) and entries and all(isinstance(each, dict) for each in entries)):
            raise InputError("begin each exercise with a line [[exercise]], in double brackets")
        if len(entries) > MOST_EXERCISES:
            raise InputError(f"a sheet may have {MOST_EXERCISES} of them, and this has {len(entries)}")
        for key in table:
            table[key] = _reader(key)(table[key])
    except InputError as error:
        raise InputError(f"{key:.40}: {error.cause}", line_of(key, top) or line_of(key, text)) from None
    shared = {key: table.pop(key) for key in _SHARED if key in table}
    ends = [*starts[1:], len(text)]
    parts = [
        "\n" * text.count("\n", 0, start) + text[start:end] for start, end in zip(starts, ends, strict=False)
    ]
    exercises = []
    for number, entry in enumerate(entries, 1):
        part = parts[number - 1] if len(parts) == len(entries) else ""
        try:
            exercises.append(_exercise(entry, part, shared, folder))
            _require_own_id(exercises, part)
        except InputError as error:
            line = error.line or (None if error.file else part.count("\n", 0, part.find("[")) + 1)
            raise InputError(
                f"exercise {number}: {error.cause}", line, error.column, file=error.file
            ) from None
    return Sheet(**table, exercises=tuple(exercises))


def _require_own_id(exercises: Sequence[Exercise], text: str) -> None:
    *earlier, last = (each.id.casefold() for each in exercises)
    if last and last in earlier:
        raise InputError(f"id: exercise {earlier.index(last) + 1} has it too", line_of("id", text))


def _reader(key: str) -> Callable[[object], object]:
    if key == "policy":
        raise InputError("in a sheet, write [exercise.policy] below the keys of its exercise")
    if key not in (*_OWN, *_SHARED):
        hint = (
            "it belongs below an [[exercise]]; "
            if key in EXERCISE_KEYS
            else suggestion(key, [*_OWN, *_SHARED])
        )
        raise InputError(f"a sheet has no such key; {hint}the keys here are {', '.join([*_OWN, *_SHARED])}")
    return _due if key == "due" else EXERCISE_KEYS.get(key, EXERCISE_KEYS["title"])


def _due(value: object) -> object:
    if not isinstance(value, datetime.date):
        return EXERCISE_KEYS["title"](value)
    return f"{value.day} {value:%B %Y}" + (f", {value:%H:%M}" if isinstance(value, datetime.datetime) else "")


def _exercise(
    entry: dict[str, Any], text: str, shared: dict[str, Any], folder: str | Path | None
) -> Exercise:
    if "file" in entry:
        named = _named(entry.pop("file"), folder, line_of("file", text))
        if isinstance(entry.get("policy"), dict):
            entry["policy"] = named.get("policy", {}) | entry["policy"]
        entry = named | entry
    seed = shared.get("variants")
    if entry.get("variants") is False:
        seed = None
        del entry["variants"]
    defaults = {key: value for key, value in shared.items() if key != "variants"}
    exercise = exercise_of(defaults | entry, text)
    return with_variants(exercise, seed) if seed is not None and exercise.variants is None else exercise


def _named(name: object, folder: str | Path | None, line: int | None) -> dict[str, Any]:
    if not isinstance(name, str):
        raise InputError('file: it must be a name in quotes, such as "other.toml"', line)
    if folder is None:
        raise InputError(
            "file: other files cannot be opened from here; write the exercise into the sheet", line
        )
    path = Path(folder, name)
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(
            f"file: {name:.80} cannot be read: {getattr(error, 'strerror', error)}", line
        ) from None
    try:
        text = text_of(data)
        exercise_of(parse_toml(text), text)
    except InputError as error:
        error.file = str(path)
        raise
    return parse_toml(text)


def with_variants(exercise: Exercise, seed: str) -> Exercise:
    """An exercise that cannot be renamed stays the same for all."""
    if exercise.variant or (exercise.kind == FORMULA and not exercise.table):
        return exercise
    varied = replace(exercise, variants=seed)
    try:
        variant(varied, "anyone")
    except InputError:
        return exercise
    return varied


def write_sheet(sheet: Sheet) -> str:
    """One file, which names no other."""
    lines = [
        f"version = {VERSION}",
        *(f"{key} = {toml(value)}" for key in _OWN if (value := getattr(sheet, key))),
    ]
    for exercise in sheet.exercises:
        lines += ["", "[[exercise]]", *exercise_lines(exercise, "[exercise.policy]")]
    return "\n".join(lines) + "\n"
