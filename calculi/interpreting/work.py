"""An answer being followed: the derivation so far, what is still to come, and what each line gave."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculi.kernel.calculus import Effect
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Clause
from calculi.logic.effort import check_time
from calculi.logic.phrase import Phrase
from calculi.reading.findings import Finding, What

STEP, RESTATEMENT, REMARK, SLIP, UNREAD = "step", "restatement", "remark", "slip", "not understood"
"""How a line may be read."""

Review = Callable[[Step, Effect, Sequence[Claim]], None]
_LOOK_AHEAD = 30


class Entry(NamedTuple):
    """A step in the plain form, which has only one reading."""

    line: int
    step: Step
    claims: tuple[Claim, ...] = ()
    note: Phrase | None = None


@dataclass(slots=True, eq=False)
class Mention:
    """What a sentence says about one step or fact. `act` settles what that comes to in the current state."""

    line: int
    act: Callable[["Work", "Mention"], None]
    step: Step | None = None
    """The step that it names, taken literally. None for a claim or a mere hint at a step."""
    claims: tuple[Claim, ...] = ()
    value: Any = None
    cited: list[Finding] = field(default_factory=list)
    names: Sequence[str] = ()
    """Labels in its sentence that may be new names for its clause."""
    roles: frozenset[Role] = frozenset()
    cue: Finding | None = None
    """The word that governs it."""
    level: int | None = None
    is_terse: bool = False
    """It stands in no prose, so that it can hardly mean anything else."""
    shows_state: bool = False
    """A state follows, which is checked on its own."""
    then: "Mention | None" = None
    """For a state: the step beside it, which it may stand before or after."""

    @property
    def may_be_misread(self) -> bool:
        """It stands in prose, or no word names its rule."""
        is_named = self.act is certain or (self.cue is not None and bool(self.cue.rule))
        return not (self.is_terse and (is_named or self.cited))


class Note(NamedTuple):
    line: int
    kind: str
    what: Step | Phrase | Refusal | str
    column: int | None = None


class Work:
    def __init__(self, derivation: Derivation, entries: Sequence[Entry | Mention], excuse: "Excuse") -> None:
        self.derivation, self.entries, self._excuse = derivation, entries, excuse
        self.index = 0
        self.review: Review | None = None
        self.prefer: Callable[[Step], bool] | None = None
        self.on_move: Callable[[Step | None], None] | None = None
        """Hears of each step that was taken, and with None of a branch that was opened."""
        self.notes: list[Note] = []
        self.attempt: tuple[Step, tuple[Claim, ...]] = Step(UNNAMED), ()
        """The last step that was offered to the kernel."""
        self.labels: dict[str, tuple[Any, ...]] = {}
        """What the answer has given a number or a name. A number may stand for two things."""
        self.spoken: frozenset[Step] = frozenset()
        """Steps taken from sentences. A plain line may go on to say the same."""
        self.memory: dict[str, Any] = {}
        """What one mention leaves for a later one. The values never change in place."""

    def fork(self, derivation: Derivation) -> "Work":
        """A trial that goes on from another derivation, unwatched."""
        other = copy(self)
        other.derivation, other.review, other.on_move, other.notes = derivation, None, None, []
        other.prefer = None
        other.labels, other.memory = self.labels.copy(), self.memory.copy()
        return other

    def follow(self, index: int) -> None:
        """Raises a Refusal for a wrong step, with `attempt` saying which."""
        self.index, entry = index, self.entries[index]
        if isinstance(entry, Mention):
            check_time()
            entry.act(self, entry)
            return
        try:
            self.take(entry.step, entry.claims, entry.note)
        except Refusal as refusal:
            if not self._excuse(self, entry, refusal):
                self.attempt = entry.step, entry.claims
                raise

    def take(self, step: Step, claims: tuple[Claim, ...] = (), note: Phrase | None = None) -> None:
        derivation, entry = self.derivation, self.entries[self.index]
        self.attempt, before = (step, claims), (len(derivation), derivation.branch)
        taken = derivation.apply(step, claims, note, self.review, self.prefer)
        if before == (len(derivation), derivation.branch):
            self.restate("the state as it is")
            return
        self.notes.append(Note(entry.line, STEP, taken))
        if self.on_move:
            self.on_move(taken if len(derivation) > before[0] else None)
        if isinstance(entry, Mention):
            self.spoken |= {Step(taken.rule, _unordered(taken.argument))}

    def refuse(self, refusal: Refusal, step: Step, *claims: Claim) -> Refusal:
        """For a wrong state that the next lines may go on from."""
        self.attempt = step, claims
        return refusal.about(step.rule, Phrase("The state is wrong:"), self.derivation.names)

    def allows(self, step: Step) -> bool:
        with suppress(Refusal):
            return bool(step.rule and self.derivation.judge(step))
        return False

    def holds(self, claim: Claim) -> bool:
        with suppress(Refusal):
            self.derivation.state.verify(claim)
            return True
        return False

    def was_spoken(self, step: Step) -> bool:
        return Step(step.rule, _unordered(step.argument)) in self.spoken

    @property
    def line(self) -> int:
        return self.entries[self.index].line

    def restate(self, what: Phrase | str) -> None:
        self.notes.append(Note(self.line, RESTATEMENT, what))

    def deny(self, refusal: Refusal) -> None:
        """A false claim. The derivation is none the worse for it."""
        if refusal.rule is None:
            refusal.about(UNNAMED, Phrase("This is not so:"), self.derivation.names)
        self.notes.append(Note(self.line, SLIP, refusal))

    def doubt(self, cause: str, column: int | None = None) -> None:
        self.notes.append(Note(self.line, UNREAD, cause, column))

    def ahead(self) -> Iterator[Entry | Mention]:
        return iter(self.entries[self.index + 1 : self.index + 1 + _LOOK_AHEAD])

    def next_step(self) -> Entry | Mention | None:
        """The next entry that names a step."""
        return next((entry for entry in self.ahead() if entry.step and entry.step.rule), None)

    def plays(self, entry: Entry | Mention | Step | None, *roles: Role) -> bool:
        step = entry if isinstance(entry, Step) or entry is None else entry.step
        return step is not None and self.derivation.calculus.plays(step.rule, *roles)

    def rule_for(self, *roles: Role) -> str:
        return self.derivation.calculus.rule_for(*roles)

    def label(self, name: str, value: Any, is_certain: bool = True) -> None:
        key = label_key(name)
        self.labels[key] = (value,) if is_certain else (*self.labels.get(key, ())[-1:], value)

    def clauses_of(self, finding: Finding, numbered: Sequence[Clause]) -> list[Clause]:
        """What a clause or a reference may stand for. `numbered` are the input's clauses and the new ones."""
        if finding.what is What.GROUP:
            return [self.derivation.names.clause(finding.value)]
        key, formula = label_key(finding.value), self.derivation.formula
        own = [
            clause
            for name, clause in zip(formula.labels, formula.clauses, strict=False)
            if label_key(name) == key
        ]
        found = [*reversed(self.labels.get(key, ())), *own]
        digits = key.lstrip("".join(filter(str.isalpha, key)))
        if not own and digits.isdecimal() and len(digits) < 9:
            found += self.labels.get(digits, ()) if key != digits else ()
            found += numbered[int(digits) - 1 : int(digits)]
        return found


Excuse = Callable[[Work, Entry, Refusal], bool]
"""Deals with a plain line that the kernel has refused, if it is a restatement or a larger step."""


def no_excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    return False


def label_key(name: str) -> str:
    return name.removeprefix("-").replace("_", "").casefold()


def _unordered(argument: Any) -> Any:
    return frozenset(argument) if type(argument) is tuple else argument


def unread(work: Work, mention: Mention) -> None:
    """The act of mathematics that could not be read."""
    work.doubt(mention.value, mention.level)


def certain(work: Work, mention: Mention) -> None:
    """The act of a step that has only one reading."""
    if mention.step:
        work.take(mention.step, mention.claims)


def too_hard(work: Work, mention: Mention) -> None:
    """The act of an answer whose reading met a work limit."""
    raise mention.value
