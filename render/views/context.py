"""What every view works with."""

from collections.abc import Iterator, Mapping

from calculi.kernel.calculus import CONFLICT, SAT, UNSAT, State
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.tree import Visit
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, counted
from render.layout.ruler import Ruler
from render.options import Options
from render.picture.frames import Frames
from render.picture.notation import Setter
from render.picture.text import NEWLINE, SPACE, Text, join, words


def ending_style(outcome: str) -> str:
    """An end with no verdict, such as a normal form, is neither a model nor a conflict."""
    return "model" if outcome == SAT else "conflict" if outcome in (UNSAT, CONFLICT) else "ended"


class Context:
    def __init__(self, derivation: Derivation, options: Options, ruler: Ruler) -> None:
        self.derivation = derivation
        self.options = options
        self.ruler = ruler
        self.text = Setter(
            derivation.names, options.notation, derivation.formula.labels, options.trail == "newest"
        )
        self.title = words((options.title or "").strip(), bold=True)
        self.warnings: list[str] = []
        self.is_slide = False
        """The figure stands under the formula, on a page that cannot grow."""
        self.frames: dict[int, int] = {}
        """The frame that shows each step, as the view notes it for the slides."""

    def steps(self) -> range:
        """The numbers of the steps that the user asked for."""
        total = len(self.derivation)
        first, last = self.options.steps or (1, None)
        if self.options.steps and first > total:
            raise InputError(f"there is no step {first}: the derivation has {counted(total, 'step')}")
        return range(first, min(last or total, total) + 1)

    def numbered(self, steps: range) -> Iterator[tuple[int, Visit]]:
        """The replay up to the last of these steps. A case has the number of the step that follows it."""
        done, total = 0, len(self.derivation)
        for visit in self.derivation.walk():
            done = visit.number or done
            number = visit.number or min(done + 1, total)
            if number >= steps.stop and visit.step:
                return
            yield number, visit

    def plays(self, visit: Visit, *roles: Role) -> bool:
        return visit.step is not None and self.derivation.calculus.plays(visit.step.rule, *roles)

    def why(self, visit: Visit) -> Text:
        phrases = visit.effect and visit.effect.why, visit.note
        return join((self.text(phrase) for phrase in phrases if phrase), SPACE)

    def narration(self, frames: Mapping[int, int] | None = None) -> list[tuple[Text, Frames]]:
        """For each step with a frame, what it does and why."""
        told = []
        for visit in self.derivation.walk():
            if visit.step and visit.number and (frame := (frames or self.frames).get(visit.number)):
                step = Phrase("Step {}: {}", str(visit.number), self.derivation.calculus.label(visit.step))
                told.append((join((self.text(step), self.why(visit)), NEWLINE), Frames(frame, frame)))
        return told

    def model(self, state: State, most: int) -> Text:
        """At a SAT leaf, a value for each atom of the input."""
        true = set(state.assignment())
        return self.text.model(self.derivation.formula.completed(true), most)

    def alt(self, kind: str, *sentences: str) -> str:
        """A text alternative that begins with what is drawn and how it ends."""
        derivation, title = self.derivation, self.options.title
        steps, ending = counted(len(derivation), "step"), derivation.ending
        opening = f"{kind} of a {derivation.calculus.name} derivation: {steps}, {ending}."
        return " ".join(filter(None, (title and f"{title}.", opening, *sentences)))

    def selection(self) -> str:
        """A sentence on the range of steps, if there is one."""
        steps, total = self.steps(), len(self.derivation)
        if len(steps) == total:
            return ""
        if len(steps) == 1:
            return f"Step {steps[0]:,} of {total:,}."
        return f"Steps {steps[0]:,} to {steps[-1]:,} of {total:,}."
