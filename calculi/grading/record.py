"""What the last run graded. By it, a row that does not say what it was made for stays with its sheet."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import NamedTuple

from calculi.grading.override_file import Override, Save
from calculi.grading.stamps import Stamp, Stamps, is_same_title, short_digest
from calculi.grading.tables import read_number
from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

_FORMAT, _VERSION = "sat-calculi-grading", 1


class Score(NamedTuple):
    """One that the instructor has set."""

    student: str
    exercise: int | None
    score: str
    """Empty if it was taken back."""
    comment: str
    file: str
    since: int
    """The first run that had it."""
    is_lost: bool = False
    saved: str = ""
    """The cell of its row."""
    rival: str = ""
    """The row that an older review page has put in its place."""

    def is_newer_than(self, pages: Mapping[str, int]) -> bool:
        """`pages` has, for each file that was saved anew, the run of the page that did so."""
        return pages.get(self.file, self.since) < self.since

    def outdates(self, row: Override, pages: Mapping[str, int]) -> bool:
        """Whether a page that did not know this score has written the row in its place."""
        is_same = read_number(row.score) == read_number(self.score) and row.comment == self.comment
        if row.file != self.file or is_same:
            return False
        is_unaware = self.is_newer_than(pages) and not row.is_saved_after(
            self.saved, self.score, self.comment
        )
        return is_unaware or identity(row) == self.rival

    def __str__(self) -> str:
        comment = f", '{self.comment}'" if self.comment else ""
        return f"your {'score' if self.exercise else 'total'} {self.score}{comment}"


@dataclass(frozen=True, kw_only=True)
class Record:
    sheet: str | None = None
    """The title. None if nothing was graded here before."""
    exercises: Sequence[str] = ()
    """The stamps of the whole sheet and of each exercise."""
    files: Mapping[str, str] = field(default_factory=dict)
    """Each student's digest."""
    senders: Sequence[str] = ()
    """The keys of the students who have had files in any run of this sheet."""
    rows: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each file of overrides, the stamp that each of its rows got when it was first read."""
    run: int = 0
    """Counts the runs."""
    scores: Sequence[Score] = ()
    saves: Sequence[str] = ()
    """The cells `saved` that its files had."""
    browsers: Mapping[str, int] = field(default_factory=dict)
    """For each, the time of its latest save that any run has read."""

    @classmethod
    def read(cls, data: bytes) -> "Record":
        """Raises InputError."""
        try:
            values = json.loads(data)
            if (values.pop("format"), values.pop("version")) != (_FORMAT, _VERSION):
                raise InputError("a newer sat-calculi may read this record of an earlier run")
            record = cls(**values | {"scores": [Score(*each) for each in values.get("scores", ())]})
            stamps = (stamp for rows in record.rows.values() for stamp in rows.values())
            # These raise TypeError unless all are texts, and numbers.
            "".join([record.sheet or "", *record.exercises, *record.files.values(), *stamps])
            "".join([*record.saves, *record.senders])
            sum(
                [
                    record.run,
                    *record.browsers.values(),
                    *(each.since + (each.exercise or 0) for each in record.scores),
                ]
            )
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            raise InputError(
                "this record of an earlier run is damaged; delete it, and check that the overrides are "
                "for this sheet"
            ) from None
        return record

    def to_json(self) -> bytes:
        return json.dumps({"format": _FORMAT, "version": _VERSION, **asdict(self)}, indent=1).encode()

    def senders_for(self, stamps: Stamps) -> set[str]:
        """Empty if it is of another sheet. One that was edited has its title and some exercise still."""
        contents = {Stamp.read(each).content for each in self.exercises}
        is_edited = any(each.content in contents for each in stamps.all)
        return set(self.senders) if is_edited and is_same_title(self.sheet or "", stamps.title) else set()

    def scores_for(self, exercises: Sequence[str]) -> dict[tuple[str, int | None], Score]:
        """By student and exercise. Empty unless the sheet has these stamps still."""
        is_same_sheet = list(self.exercises) == list(exercises)
        return {(each.student, each.exercise): each for each in self.scores} if is_same_sheet else {}

    def oldest_pages(self, overrides: Sequence[Override]) -> dict[str, int]:
        """For each file that a review page has saved since, the run of that page."""
        known, runs = {"", *self.saves}, dict[str, int]()
        for row in (each for each in overrides if each.saved not in known):
            run = Save.read(row.saved).run
            runs[row.file] = min(run, runs.get(row.file, run))
        return runs

    def stamp_of(self, override: Override) -> Stamp | None:
        cell = self.rows.get(override.file, {}).get(row_key(override))
        return None if cell is None else Stamp.read(cell)


def identity(override: Override) -> str:
    """It changes with any edit of the row."""
    return short_digest(repr((override.version, override.seen, override.saved)))


def row_key(override: Override) -> str:
    """The same for a row that a spreadsheet has saved again, or whose comment is reworded."""
    what = read_number(override.score) if override.score else override.comment
    return short_digest(repr((student_key(override.student), override.exercise.lower(), what, override.seen)))
