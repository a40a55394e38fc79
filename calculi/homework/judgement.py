"""What an answer without steps comes to."""

from dataclasses import dataclass, field

from calculi.files.check import NOT_UNDERSTOOD, Fault
from calculi.homework.scoring import Cost
from calculi.homework.slips import slip_name
from calculi.interpreting.work import Note

OWN_FORM = "it loses points, and is in the student's own form, which we may have misread"


@dataclass
class Judgement:
    faults: list[Fault] = field(default_factory=list)
    costs: list[Cost] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    review: list[str] = field(default_factory=list)

    def lose(self, share: float, line: int | None, code: str, message: str) -> None:
        self.faults.append(Fault(line, code, message))
        self.costs.append(Cost(line, share, slip_name(code)))
        if code == NOT_UNDERSTOOD:
            self.review.append(f"line {line} is not understood: {message}")
