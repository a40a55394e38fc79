"""A trail beside a conflict clause, for calculi whose conflict analysis is made of steps."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from calculi.kernel.calculus import Effect, Written
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Clause, Literal, by_atom
from calculi.logic.phrase import Clauses, Phrase, Piece, Symbol, joined
from calculi.states import claims
from calculi.states.linear_resolution import Resolution
from calculi.states.trail import TrailState


class Analysis(NamedTuple):
    """What a written state says beside its trail. None where it says nothing."""

    in_conflict: bool | None = None
    clause: Clause | None = None
    level: int | None = None
    learned: tuple[Clause, ...] | None = None
    marks: tuple[tuple[Literal, int | Clause], ...] = ()
    """Literals with their levels or their reasons."""


class AnalysingState(TrailState):
    """`analysed` is false under the trail. Popping only hides literals, so the conflict keeps its graph."""

    columns: tuple[str, ...] = ("State",)
    letter = "K"
    """What the calculus calls its conflict clause."""
    popped = 0
    _conflict: Clause | None = None

    @property
    def length(self) -> int:
        """Of the trail, as the calculus has it."""
        return len(self.trail) - self.popped

    def notation(self, most: int | None = None) -> Phrase:
        """(M, F, K)"""
        learned = self.shown_learned(most)
        more = Phrase(" {} {}", Symbol("∪", "+"), braced(learned)) if learned else ""
        trail = self.raised(self.length, most) if self.length else Symbol("∅", "()")
        conflict = "no" if self.analysed is None else self.analysed
        return tupled([trail, Phrase("{}{}", Symbol("F"), more), conflict], ", ")

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (self.ended or self.notation(most),)

    def key(self) -> Hashable:
        return super().key(), self.popped, None if self.analysed is None else by_atom(self.analysed)

    def false_clause(self) -> Clause | None:
        return super().false_clause() if self.analysed is None else self._conflict

    def false_clauses(self) -> list[Clause]:
        return sorted(super().false_clauses(), key=lambda clause: clause != self.false_clause())

    def begin(self, false: Clause) -> None:
        self.analysed = self._conflict = false

    def resolve(self, step: Resolution, resolvent: Clause) -> None:
        self.analysed, self.pivots = resolvent, (*self.pivots, step.pivot)
        # The graph is to show the reasons that the analysis has used.
        if not self.is_decision(step.pivot):
            self._reasons[self.position[step.pivot]] = self.find(step.side)

    def keep(self, count: int) -> None:
        super().keep(count)
        self.analysed, self.pivots, self.popped = None, (), 0

    def jump(self, level: int, clause: Clause, reason: int) -> None:
        """Cuts the trail, and asserts the clause's latest literal."""
        asserted = max(clause, key=lambda literal: self.position[-literal])
        self.keep(self.length_at(level))
        self.assign(asserted, reason)

    def claim(self) -> Claim:
        if self.ended:
            return Claim()
        own = Analysis(self.analysed is not None, self.analysed)
        return Claim(self.prefix(self.length), own=own, notation=self.notation())

    def verify(self, claim: Claim) -> None:
        if claim.trail is not None:
            claims.verify_trail(claim.trail, self.prefix(self.length))
        super().verify(replace(claim, trail=None))
        if isinstance(claim.own, Analysis):
            for refusal in self._differences(claim.own):
                raise refusal

    def _differences(self, written: Analysis) -> Iterator[Refusal]:
        true = self.analysed
        if true is None and written.in_conflict:
            yield Refusal("wrong-conflict", "the state after it has no conflict clause.")
        if true is not None and (
            written.in_conflict is False or (written.clause is not None and set(written.clause) != set(true))
        ):
            yield Refusal("wrong-conflict", "{} is {} after it.", self.letter, true, clause=true)
        if written.level not in (None, self.level):
            yield Refusal("wrong-literal-level", "the level after it is {}.", str(self.level))
        if written.learned is not None:
            claims.verify_clauses(written.learned, Clauses(self.learned(), True), "learned set")
        for literal, mark in (each for each in written.marks if each[0] in self.position):
            if isinstance(mark, int):
                if mark != (level := self.level_of(literal)):
                    yield Refusal(
                        "wrong-literal-level", "{} has level {}.", literal, str(level), literal=literal
                    )
            elif set(mark) not in (set(self.clauses[id]) for id in self.reasons(literal)):
                yield Refusal("wrong-reason", "{} is no reason for {}.", mark, literal, clause=mark)

    def as_written(self, written: Written) -> Effect | None:
        step, roles, claim, legal = written
        own = claim.own if isinstance(claim.own, Analysis) else Analysis()
        clause = step.argument if roles & {Role.CONFLICTS, Role.EXPLAINS} else own.clause
        if not legal and roles & {Role.LEARNS, Role.JUMPS} and step.argument is None:
            step = Step(step.rule, self.analysed, step.detail)
        search = super().as_written(Written(step, roles, claim, legal))
        if search is None and clause is None:
            return None

        def bend() -> None:
            if search:
                search.perform()
            if clause is not None and all(-literal in self.position for literal in clause):
                if self.analysed is None:
                    self._conflict = self.false_clause() or clause
                self.analysed = clause
            elif own.in_conflict is False or (
                step.rule != UNNAMED and roles & {Role.DECIDES, Role.PROPAGATES}
            ):
                self.keep(len(self.trail))

        return Effect(Phrase("Taken as written."), bend)


def braced(items: Iterable[Piece]) -> Phrase:
    return Phrase("{}{}{}", Symbol("{"), joined(items), Symbol("}"))


def tupled(parts: list[Piece | Phrase], separator: str) -> Phrase:
    return Phrase("{}{}{}", Symbol("("), joined(parts, separator), Symbol(")"))


def require_search(state: AnalysingState) -> None:
    """There is no conflict clause."""
    if state.analysed is not None:
        reason = "{} is the conflict clause {}, and its analysis must end first."
        raise Refusal("in-conflict", reason, state.letter, state.analysed, clause=state.analysed)


def require_analysed(state: AnalysingState, written: Clause | None = None) -> Clause:
    """There is a conflict clause, and it is the written one."""
    if state.analysed is None:
        false = state.false_clause()
        if false is None:
            raise Refusal("no-conflict", "there is no conflict clause, and no clause is false.")
        reason = "there is no conflict clause yet. {} is false, but a step must first make it {}."
        raise Refusal("conflict-not-taken", reason, false, state.letter, clause=false)
    if written is not None and set(written) != set(state.analysed):
        reason = "it works on {}, which is {} and not {}."
        raise Refusal("wrong-conflict", reason, state.letter, state.analysed, written, clause=state.analysed)
    return state.analysed


def resolvent_of(clause: Clause, step: Resolution) -> Clause:
    return by_atom({*clause, *step.side} - {step.pivot, -step.pivot})


def require_resolvent(
    state: AnalysingState, steps: list[Resolution], written: Clause | None
) -> tuple[Resolution, Clause]:
    """The one of these resolution steps that gives the written clause, with that clause."""
    clause = require_analysed(state)
    found = [(step, resolvent_of(clause, step)) for step in steps]
    step, nearest = min(found, key=lambda each: len(set(each[1]) ^ set(written or ())))
    if written is None or set(written) == set(nearest):
        return step, nearest if written is None else written
    raise Refusal(
        "wrong-resolvent",
        "resolving {} with {}, the reason of {}, gives {}.",
        *(clause, step.side, step.pivot, nearest),
        clause=nearest,
    )


def written_conflict(state: AnalysingState, step: Step, claim: Claim) -> Step:
    """The step's clause, from the state after it."""
    is_shown = step.argument is None and isinstance(claim.own, Analysis)
    return step._replace(argument=claim.own.clause) if is_shown else step
