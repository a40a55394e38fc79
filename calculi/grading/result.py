"""What one student gets for a sheet, or one file for a single exercise."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calculi.grading.grade import Grade
from calculi.grading.roster import Student
from calculi.grading.stamps import NO_FILES

ABSENT, WAITING, GRADED = "absent", "waiting", "graded"


@dataclass(frozen=True, kw_only=True)
class Result:
    student: str
    id: str = ""
    grades: tuple[Grade, ...]
    files: tuple[str, ...] = ()
    variant: str = ""
    listed: Student | None = None
    doubts: tuple[str, ...] = ()
    """About the work as a whole, such as whose it is."""
    suspects: tuple[Student, ...] = ()
    """Others who may have sent it."""
    team: str = ""
    members: tuple[Student, ...] = ()
    """Of that team."""
    unknown_team: bool = False
    """It seems to be a team's, and the list does not say who else is in that."""
    has_other_number: bool = False
    """The list has its sender's name under another number."""
    text: str = ""
    """The names and the text of its files, in which a partner may be named."""
    as_claimed: tuple[Grade, ...] = ()
    """What it would get under the variant that it names, which is not its sender's."""
    prefix: str = ""
    """What Moodle wants in front of a file that goes back."""
    digest: str = NO_FILES
    """Changes with the files."""
    label: str = ""
    """Names it among the results of its class."""
    total: float | None = None
    """As the instructor has set it."""
    comment: str = ""
    held: Mapping[int | None, str] = field(default_factory=dict)
    """Why an override does not count, by its exercise's number, or under None for a total."""

    @property
    def points(self) -> float:
        return round(sum(each.points for each in self.grades), 6)

    @property
    def score(self) -> float | None:
        """Provisional while there is a `review`."""
        return self.sum if self.total is None else self.total

    @property
    def sum(self) -> float | None:
        """Of the exercises' scores. None if no exercise has one."""
        scores = [each.score for each in self.grades if each.score is not None]
        return round(sum(scores), 6) if any(scores) or len(scores) == len(self.grades) else None

    @property
    def review(self) -> tuple[str, ...]:
        """Why a person should look."""
        places: dict[str, list[str]] = {}
        for number, grade in enumerate(self.grades if self.total is None else (), 1):
            for reason in filter(None, (self.held.get(number), *grade.review)):
                places.setdefault(reason, []).append(f"ex{number}")
        reasons = [f"{', '.join(own)}: {x}" if self.grades[1:] else x for x, own in places.items()]
        return tuple(filter(None, (self.held.get(None), *self.doubts, *reasons)))

    @property
    def status(self) -> str:
        return WAITING if self.review else GRADED if self.files or self.is_overridden else ABSENT

    @property
    def is_overridden(self) -> bool:
        return self.total is not None or any(each.is_overridden for each in self.grades)

    @property
    def is_counted(self) -> bool:
        """In the class's means and plots."""
        return bool(self.files) or self.is_overridden

    def is_counted_in(self, exercise: int) -> bool:
        """A total for work on paper says nothing about the single exercises."""
        return bool(self.files) or self.grades[exercise - 1].is_overridden
