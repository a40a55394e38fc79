"""The instructor's files of overrides on disk, and the record by which their rows stay with their sheet."""

import html
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from calculi import InputError
from calculi.files.output import write_whole
from calculi.grading import Result
from calculi.grading.blank_rows import blank_rows
from calculi.grading.dropped import with_dropped
from calculi.grading.override_file import Override, read_overrides, with_blank_rows
from calculi.grading.overrides import Overridden, with_overrides
from calculi.grading.record import Record, Score
from calculi.grading.stamps import Stamps
from calculi.homework import Sheet
from explorer import console
from explorer.gradings import Outputs
from explorer.saving import is_copy
from explorer.sources import placed, read_bytes


class OverrideFiles:
    """Those that are named, or else the one beside the grades. Only that one is ever written to."""

    def __init__(self, sheet: Sheet, named: Sequence[str], outputs: Outputs) -> None:
        self._sheet, self._outputs, self._is_named = sheet, outputs, bool(named)
        self.files = list({os.path.realpath(x): x for x in named}.values()) or [str(outputs.overrides)]
        self._read: list[Override] = []
        self._taken_back: list[Score] = []
        self._last = self._last_record()
        # A fault should show before the marking, which takes long.
        self._all()

    def has(self, path: Path) -> bool:
        return os.path.realpath(path) in map(os.path.realpath, self.files)

    @property
    def earlier_senders(self) -> set[str]:
        return self._last.senders_for(Stamps(self._sheet))

    def _rows(self, file: str) -> list[Override]:
        with placed(file):
            return read_overrides(read_bytes(file), file, len(self._sheet.exercises) > 1)

    def _all(self) -> list[Override]:
        return [
            row for file in self.files if self._is_named or Path(file).exists() for row in self._rows(file)
        ]

    def applied_to(self, results: Sequence[Result]) -> Overridden:
        """The files are read anew, since a tutor may have saved one during the marking."""
        self._read = self._all()
        rows = {file: self._last.rows.get(self._key(file), {}) for file in self.files}
        last = replace(self._last, rows=rows)
        overridden = with_overrides(self._sheet, results, self._read, last, self._is_named)
        overridden, self._taken_back = with_dropped(overridden, self._read, last)
        return overridden

    def _key(self, file: str) -> str:
        """The same from any working folder."""
        return self._outputs.link(Path(file))

    def _last_record(self) -> Record:
        """With what grading under other names in that folder knows of the same files."""
        outputs, rows = self._outputs, dict[str, Mapping[str, str]]()
        for path in sorted(outputs.book.parent.glob("*-record.json")):
            with suppress(InputError):
                rows.update(Record.read(read_bytes(str(path))).rows)
        if not outputs.record.exists():
            return Record(sheet=self._last_title(), rows=rows)
        with placed(str(outputs.record)):
            own = Record.read(read_bytes(str(outputs.record)))
        return replace(own, rows={**rows, **own.rows})

    def _last_title(self) -> str | None:
        """Where a run has left no record, its summary tells the sheet."""
        with suppress(OSError):
            found = re.search(
                r"<title>(.*?)</title>", self._outputs.summary.read_text("utf-8", "replace"), re.S
            )
            title = html.unescape(found[1]) if found else None
            return "" if title in ("Exercise", "Exercise sheet") else title
        return None

    def keep_record(self, overridden: Overridden) -> None:
        new = overridden.record
        rows = {**self._last.rows, **{self._key(file): new.rows.get(file, {}) for file in self.files}}
        write_whole(self._outputs.record, replace(new, rows={x: y for x, y in rows.items() if y}).to_json())

    def add_blank_rows(self, overridden: Overridden) -> None:
        """A row to fill in for all that waits. A failure costs no grade, so it only warns."""
        path = self._outputs.overrides
        try:
            while not self._has_added(path, overridden):
                pass
        except InputError as error:
            console.warn([f"{path} has not got its new rows: {error.cause}"])

    def _has_added(self, path: Path, overridden: Overridden) -> bool:
        """False if a person has saved the file meanwhile."""
        old = _content(path)
        present = read_overrides(old, str(path), len(self._sheet.exercises) > 1)
        added, dropped = blank_rows(self._sheet, overridden, present)
        if not (added or dropped):
            return True
        new = with_blank_rows(old, added, {each.line for each in dropped})
        if _content(path) != old:
            return False
        if new.startswith(old):
            _append(path, new[len(old) :])
        else:
            write_whole(path, new)
        return True

    def warnings(self) -> Iterator[str]:
        """About scores that the instructor may think to be in the grades."""
        with suppress(InputError):
            if _filled(self._all()) != _filled(self._read):
                yield "the overrides were saved again while the grades were written; grade again"
        own = self._outputs.overrides
        known = {(x.student, x.exercise, x.score, x.comment) for x in self._read}
        for path in sorted(own.parent.iterdir()):
            if (
                path.name.startswith(own.stem)
                and path.suffix == ".csv"
                and not (self.has(path) or is_copy(path))
            ):
                with suppress(InputError):
                    if _filled(self._rows(str(path))) - known:
                        yield f"{path} is not read; to have it count, name every file with --overrides"
        for each in self._taken_back:
            what = f"{each.student}, exercise {each.exercise}" if each.exercise else each.student
            yield f"{what}: {each} from {each.file} counts no longer, since no row that was read gives it"


def _filled(rows: Sequence[Override]) -> set[tuple[str, str, str, str]]:
    return {(x.student, x.exercise, x.score, x.comment) for x in rows if not x.is_blank}


def _content(path: Path) -> bytes:
    return read_bytes(str(path)) if path.exists() else b""


def _append(path: Path, data: bytes) -> None:
    """It can lose nothing, whenever the file is saved."""
    try:
        with path.open("ab") as file:
            file.write(data)
    except OSError as error:
        raise InputError(f"it cannot be written: {error.strerror or error}") from None
