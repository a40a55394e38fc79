"""Judges a file by replaying its steps."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from calculi.files.deriv import read_deriv, without_comments
from calculi.files.header import Header
from calculi.files.kinds import is_log
from calculi.files.log import read_log
from calculi.files.recovery import follows_from_slip, go_on_after
from calculi.files.script import Ending, Script
from calculi.interpreting.answer import excuse
from calculi.interpreting.work import SLIP, UNREAD, Entry, Mention, Note, Work, no_excuse
from calculi.kernel.calculus import Calculus, Effect
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.display import displayed
from calculi.logic.effort import check_time, time_limit
from calculi.logic.errors import InputError, WorkLimitError, advising
from calculi.logic.phrase import Phrase, Trail, joined, listed

CORRECT = "correct"
INCOMPLETE = "incomplete"
WRONG = "wrong"
UNREADABLE = "unreadable"
UNDECIDED = "undecided"
NOT_UNDERSTOOD = "not-understood"
"""The code of a line with mathematics that could not be read."""

VERDICTS = "not-satisfied", "decision-left", "wrong-outcome", "not-saturated", "not-reduced", "wrong-verdict"
"""The codes of a verdict that the steps do not show."""

MOST_SLIPS = 20
"""Checking stops after so many."""
SECONDS, SECONDS_A_STEP = 6, 0.001
"""Processor time for one file, and more for each step that names its rule."""
_OFFERED, _SECONDS_TO_OFFER = 12, 1


@dataclass(frozen=True)
class Fault:
    line: int | None
    code: str
    message: str
    column: int | None = None
    rule: str | None = None
    witness: dict[str, str | list[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, refusal: Refusal, line: int, derivation: Derivation) -> "Fault":
        return cls(
            line, refusal.code, refusal.message, None, refusal.rule, refusal.witness.named(derivation.names)
        )


class Slip(NamedTuple):
    """A wrong or unwanted step, with the derivation as the checker followed it before and after."""

    fault: Fault | None
    """None if it only follows from an earlier slip."""
    before: Derivation
    after: Derivation
    is_sound: bool = True
    """False for a step that the calculus does not allow; True for a false remark or an unwanted step."""


@dataclass(frozen=True)
class Report:
    """`status` is correct, incomplete, wrong, unreadable or undecided.

    `derivation` holds the steps before the first illegal one, unless the file is unreadable.
    """

    status: str
    errors: tuple[Fault, ...] = ()
    derivation: Derivation | None = None
    slips: tuple[Slip, ...] = field(default=(), repr=False)
    followed: Derivation | None = field(default=None, repr=False)
    """Where the checker stood at the end, wrong steps included. Its verdict proves nothing."""
    notes: Sequence[Note] = field(default=(), repr=False, compare=False)
    """How each line was read. A line without a note is a remark."""
    review: tuple[str, ...] = ()
    """Why a person should look at it."""

    @classmethod
    def unreadable(cls, error: InputError) -> "Report":
        return cls(UNREADABLE, (Fault(error.line, UNREADABLE, advising(error.cause), error.column),))

    @property
    def verdict(self) -> str | None:
        return self.derivation.verdict if self.derivation and self.status == CORRECT else None

    def to_json(self) -> dict[str, object]:
        errors = [
            {key: value for key, value in vars(e).items() if value or key == "line"} for e in self.errors
        ]
        found: dict[str, object] = {"status": self.status, "verdict": self.verdict, "errors": errors}
        found["review"] = list(self.review)
        if self.derivation and self.status == INCOMPLETE:
            found["open"] = what_is_open(self.derivation)
            found["applicable"] = next_steps(self.derivation)[0]
        return found

    def _repr_html_(self) -> str:
        return displayed(self)


def read_script(text: str, calculus: str | Calculus | None = None, formula: Cnf | None = None) -> Script:
    return (read_log if is_log(text) else read_deriv)(text, calculus, formula)


def read_calculus(text: str, calculus: str | Calculus | None = None) -> Calculus:
    """As `read_script` finds it, but without reading the steps of a derivation file."""
    if is_log(text):
        return read_log(text, calculus).calculus
    return Header(without_comments(text), calculus, is_exercise=False).calculus


class Referee:
    """Narrows a calculus to what a course asks for. This one allows everything."""

    def objection(
        self, derivation: Derivation, step: Step, effect: Effect, claims: Sequence[Claim]
    ) -> Refusal | None:
        """Why a legal step, not yet taken, is not wanted."""
        return None

    def wants(self, derivation: Derivation, step: Step) -> bool:
        return True

    def excuses(self, derivation: Derivation, step: Step) -> bool:
        """Whether an illegal step is the course's way to write something else."""
        return False

    def protest(
        self, derivation: Derivation, step: Step, effect: Effect, claims: Sequence[Claim]
    ) -> Refusal | None:
        """The objection in full words."""
        objection = self.objection(derivation, step, effect, claims)
        if objection is None:
            return None
        opening = Phrase("{} is legal, but not what this exercise asks:", derivation.calculus.show(step))
        return objection.about(step.rule, opening, derivation.names)


def replay(script: Script, referee: Referee | None = None, go_on: bool = True) -> Report:
    """Offers each step to its rule. After a wrong step it goes on from the state that was written."""
    named = sum(bool(entry.step and entry.step.rule != UNNAMED) for entry in script.entries)
    with time_limit(int(SECONDS + SECONDS_A_STEP * named), "smaller steps with their arguments check faster"):
        return _Replay(script, referee, go_on).report()


class _Replay:
    def __init__(self, script: Script, referee: Referee | None, go_on: bool) -> None:
        self.script, self.referee, self.go_on = script, referee, go_on
        self.work = Work(script.derivation, script.entries, no_excuse if script.is_strict else excuse)
        if referee:
            self.work.review, self.work.prefer = (
                self._review,
                lambda step: referee.wants(self.work.derivation, step),
            )
        self.accepted: Derivation | None = None
        self.slips: list[Slip] = []
        self.doubts: list[Fault] = []
        self.unwanted: list[tuple[Refusal, Derivation]] = []
        self.lost_at = -1
        """The length at which a slip has left the checker without a state that the next lines fit."""

    def _review(self, step: Step, effect: Effect, claims: Sequence[Claim]) -> None:
        derivation = self.work.derivation
        if self.referee and (objection := self.referee.protest(derivation, step, effect, claims)):
            self.unwanted.append((objection, derivation.copy()))

    def report(self) -> Report:
        work, entries = self.work, self.script.entries
        for index in range(0 if self.referee else _take_bare_steps(work.derivation, entries), len(entries)):
            try:
                if not self._follow(index) or len(self.slips) >= MOST_SLIPS:
                    break
            except WorkLimitError as limit:
                self._give_up(entries[index], limit)
                break
        derivation, errors = work.derivation, [slip.fault for slip in self.slips if slip.fault]
        if not errors and not self.doubts and self.script.ending:
            errors = list(filter(None, [_false_ending(self.script.ending, derivation)]))
        unread = [each for each in self.doubts if each.code == NOT_UNDERSTOOD]
        if unread and not errors and not len(derivation):
            return Report.unreadable(InputError(unread[0].message, unread[0].line, unread[0].column))
        if self.script.if_stepless and not (errors or self.doubts or len(derivation) or derivation.complete):
            return Report.unreadable(self.script.if_stepless)
        status = (
            WRONG if errors else UNDECIDED if self.doubts else CORRECT if derivation.complete else INCOMPLETE
        )
        # A fault below a line that was not understood may be our own.
        if errors and unread and (unread[0].line or 0) <= (errors[0].line or 0):
            status = UNDECIDED
        faults = sorted([*errors, *self.doubts], key=lambda fault: fault.line or 0)
        review = tuple(f"line {each.line} is not understood: {each.message}" for each in unread[:_OFFERED])
        return Report(
            status,
            tuple(faults),
            self.accepted or derivation,
            tuple(self.slips),
            derivation,
            work.notes,
            review,
        )

    def _follow(self, index: int) -> bool:
        """Tells whether to go on."""
        work, refusal = self.work, None
        first, line = len(work.notes), work.entries[index].line
        try:
            work.follow(index)
        except Refusal as error:
            # A search that the time cut short proves nothing.
            check_time()
            refusal = error
            if self.referee and self.referee.excuses(work.derivation, work.attempt[0]):
                work.restate("the conflict")
                refusal = None
        derivation = work.derivation
        for objection, before in self.unwanted:
            if len(before) < len(derivation):
                self.slips.append(Slip(Fault.of(objection, line, derivation), before, derivation.copy()))
        self.unwanted.clear()
        for note in work.notes[first:]:
            if note.kind == UNREAD:
                self.doubts.append(Fault(line, NOT_UNDERSTOOD, str(note.what), note.column))
            elif isinstance(note.what, Refusal):
                fault, now = Fault.of(note.what, line, derivation), derivation.copy()
                if not any(each.fault and each.fault.message == fault.message for each in self.slips):
                    self.slips.append(Slip(None if self.lost_at == len(derivation) else fault, now, now))
        if refusal:
            return self._recover(refusal, line)
        return self.go_on or not (self.slips or self.doubts)

    def _recover(self, refusal: Refusal, line: int) -> bool:
        work, derivation = self.work, self.work.derivation
        follows = follows_from_slip(derivation, refusal) or self.lost_at == len(derivation)
        fault = None if follows else Fault.of(refusal, line, derivation)
        work.notes.append(Note(line, SLIP, work.attempt[0]))
        self.slips.append(Slip(fault, derivation, derivation, False))
        recovery = go_on_after(work, refusal) if self.go_on else None
        if recovery and recovery.is_needless:
            self.slips.pop()
            work.notes.pop()
            cause = f"it may be a remark, for the answer is complete without it. As a step: {refusal.message}"
            self.doubts.append(Fault(line, NOT_UNDERSTOOD, cause))
            return True
        self.accepted = self.accepted or derivation
        if recovery:
            self.slips[-1] = Slip(fault, derivation, recovery.after, recovery.is_sound)
            work.derivation = recovery.after.copy()
            self.lost_at = len(derivation) if recovery.is_lost and refusal.code not in VERDICTS else -1
        return recovery is not None

    def _give_up(self, entry: Entry | Mention, limit: WorkLimitError) -> None:
        is_judged = self.slips and self.slips[-1].fault and self.slips[-1].fault.line == entry.line
        step = entry.step or Step(UNNAMED)
        subject = "What follows" if is_judged else self.work.derivation.say(step) or "This step"
        message = f"{subject:.200} may well be right, but {limit}."
        self.doubts.append(Fault(entry.line, "work-limit", message, rule=step.rule))


def _take_bare_steps(derivation: Derivation, entries: Sequence[Entry | Mention]) -> int:
    """Takes the first entries in bulk, while they are legal and have no claim or note. Returns how many."""

    def bare() -> Iterator[Step]:
        for entry in entries:
            if not isinstance(entry, Entry) or entry.claims or entry.note or entry.step.rule == CASE:
                return
            yield entry.step

    length = len(derivation)
    with suppress(Refusal, WorkLimitError):
        derivation.extend(bare())
    return len(derivation) - length


def _false_ending(ending: Ending, derivation: Derivation) -> Fault | None:
    if ending.verdict not in (None, derivation.verdict):
        shown = derivation.verdict or "no verdict"
        return Fault(
            ending.line, "wrong-verdict", f"the log says {ending.verdict}, and its steps show {shown}."
        )
    if ending.model is None:
        return None
    model = set(map(derivation.names.literal, ending.model))
    clash = next((literal for literal in model if -literal in model), None)
    if clash:
        return Fault(
            ending.line, "wrong-model", f"the log's model gives {derivation.say(abs(clash))} both values."
        )
    false = derivation.formula.unsatisfied(x for x in model if abs(x) in derivation.formula.atoms)
    if false is not None:
        return Fault(ending.line, "wrong-model", f"the log's model does not satisfy {derivation.say(false)}.")
    return None


def what_is_open(derivation: Derivation) -> str:
    """A sentence on where an unfinished derivation stands."""
    branches, state = derivation.open_branches, derivation.state
    parts = []
    if derivation.branch in branches:
        cells = zip(state.columns, state.cells(_OFFERED), strict=True)
        shown = (Phrase("{}: {}", column, cell) for column, cell in cells if derivation.say(cell))
        parts.append(Phrase("It stops here. {}.", joined(shown, ". ")))
    if derivation.root not in branches:
        # Only the first few are shown, and in a deep tree the way to each is long.
        ways = (_way(branch.cases()) if index < _OFFERED else "" for index, branch in enumerate(branches))
        parts.append(Phrase("Open branches, by their cases: {}.", listed(ways)))
    return derivation.say(joined(parts, " "))


def _way(cases: list[Literal]) -> Trail:
    omitted = max(len(cases) - 2 * _OFFERED, 0)
    return Trail(tuple(cases[omitted:]), omitted=omitted)


def next_steps(derivation: Derivation) -> tuple[list[str], bool]:
    """Some of the steps that apply, and whether there are more."""
    steps: list[str] = []
    with suppress(WorkLimitError), time_limit(_SECONDS_TO_OFFER, ""):
        steps.extend(map(derivation.say, islice(derivation.applicable(), _OFFERED + 1)))
        return steps[:_OFFERED], len(steps) > _OFFERED
    return steps, True
