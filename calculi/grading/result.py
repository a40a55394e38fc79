"""What one student gets for a sheet, or one file for a single exercise."""

from dataclasses import dataclass

from calculi.grading.grade import Grade
from calculi.grading.roster import Student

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
    """About whose work it is."""
    suspects: tuple[Student, ...] = ()
    """Others who may have sent it."""
    prefix: str = ""
    """What Moodle wants in front of a file that goes back."""
    digest: str = ""
    """Changes with the files."""
    label: str = ""
    """Names it among the results of its class."""
    total: float | None = None
    """As the instructor has set it."""
    comment: str = ""

    @property
    def points(self) -> float:
        return round(sum(each.points for each in self.grades), 6)

    @property
    def score(self) -> float | None:
        """Provisional while there is a `review`. None if no exercise has one."""
        scores = [each.score for each in self.grades if each.score is not None]
        if self.total is not None or not scores:
            return self.total
        return round(sum(scores), 6) if any(scores) or len(scores) == len(self.grades) else None

    @property
    def review(self) -> tuple[str, ...]:
        """Why a person should look."""
        places: dict[str, list[str]] = {}
        for number, grade in enumerate(self.grades if self.total is None else (), 1):
            for reason in grade.review:
                places.setdefault(reason, []).append(f"ex{number}")
        has_several = len(self.grades) > 1
        return (
            *self.doubts,
            *(f"{', '.join(own)}: " * has_several + reason for reason, own in places.items()),
        )

    @property
    def status(self) -> str:
        return WAITING if self.review else GRADED if self.files or self.is_overridden else ABSENT

    @property
    def is_overridden(self) -> bool:
        return self.total is not None or any(each.is_overridden for each in self.grades)
