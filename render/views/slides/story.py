"""What each slide tells. In a calculus with a trail, a conflict takes several slides before its step."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import CONFLICT_NODE, ImplicationGraph
from calculi.kernel.calculus import SAT
from calculi.kernel.roles import ANALYSING, Role
from calculi.kernel.step import Step
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, listed
from calculi.states.trail import TrailState
from render.picture.text import SPACE, Gap, Text, Word, join, words
from render.views.context import Context

_MOST_RESOLUTIONS = 20
_NEXT = "What is the next step?"


@dataclass(frozen=True, eq=False)
class Entry:
    """A literal for as long as it stays on the trail, or a conflict."""

    literal: Literal
    level: int
    is_decision: bool
    reason: int | None
    tails: tuple["Entry", ...]


@dataclass(frozen=True)
class Slide:
    step: int
    sentence: Text
    question: str = _NEXT
    trail: tuple[Entry, ...] = ()
    undone: tuple[Entry, ...] = ()
    """They have just left the trail, and are still seen."""
    clauses: Mapping[int, Clause] = field(default_factory=dict)
    focus: int | None = None
    """The clause that the sentence is about."""
    conflict: Entry | None = None
    side: tuple[Entry, ...] | None = None
    """The literals on the conflict side of the cut, if there is one."""
    outcome: str | None = None


def sentence(context: Context, visit: Visit) -> Text:
    derivation = context.derivation
    if visit.step is None:
        return words("At the start.")
    rule, *rest = context.text(derivation.calculus.label(visit.step))
    label = (replace(rule, bold=True) if isinstance(rule, Word) else rule, *rest)
    told = join((label, context.why(visit)), *words(":"), Gap(0.3), SPACE)
    if visit.state.outcome == SAT and derivation.formula.atoms:
        told += (*words(" A model is "), *context.model(visit.state, 12), *words("."))
    return told


def plain_story(context: Context, steps: range) -> Iterator[Slide]:
    for number, visit in context.numbered(steps):
        if visit.number or not visit.step:
            yield Slide(number * bool(visit.step), sentence(context, visit))


class TrailStory:
    """With `has_graph`, conflicts are analysed and jumps are shown."""

    def __init__(self, context: Context, has_graph: bool) -> None:
        self._context, self._has_graph = context, has_graph
        self._last = Slide(0, ())

    def slides(self, steps: range) -> Iterator[Slide]:
        context, all_steps = self._context, self._context.derivation.steps
        for number, visit in context.numbered(steps):
            state = visit.state
            assert isinstance(state, TrailState)
            yield from self._kept(self._of_step(number * bool(visit.step), visit, state))
            if self._has_graph and (done := visit.number or 0) + 1 < steps.stop:
                yield from self._kept(self._analysis(done + 1, all_steps[done], state))

    def _kept(self, slides: Iterator[Slide]) -> Iterator[Slide]:
        for slide in slides:
            self._last = slide
            yield slide

    def _entries(self, state: TrailState) -> tuple[int, tuple[Entry, ...]]:
        """How many of the last slide's are still there, and all of them."""
        graph, old = ImplicationGraph(state, self._context.derivation.names), self._last.trail
        entries: dict[Literal, Entry] = {}
        kept = 0
        for place, node in enumerate(graph.nodes):
            same = old[place] if place == kept < len(old) else None
            if same and (same.literal, same.level, same.is_decision, same.reason) == node:
                entries[node.literal], kept = same, kept + 1
            else:
                tails = (entries[x] for x in graph.predecessors(node.literal) if x in entries)
                entries[node.literal] = Entry(*node, tuple(tails))
        return kept, tuple(entries.values())

    def _of_step(self, number: int, visit: Visit, state: TrailState) -> Iterator[Slide]:
        last, say = self._last, self._context.text
        kept, trail = (len(last.trail), last.trail) if state.outcome and visit.step else self._entries(state)
        ids = [*state.ids(), *(each.reason for each in trail if each.reason in state.lemmas)]
        clauses = {id: state.clauses[id] for id in ids if id is not None}
        new = [id for id in clauses if id not in last.clauses] * bool(visit.step)
        used = visit.effect and visit.effect.clause
        focus = new[0] if new else None if used is None else state.find(used)
        slide = Slide(
            number, sentence(self._context, visit), _NEXT, trail, (), clauses, focus, outcome=state.outcome
        )
        if not self._has_graph:
            yield slide
        elif kept == len(last.trail):
            yield self._with_conflict(slide, state) if len(trail) == kept else slide
        else:
            jump = replace(
                slide, trail=trail[:kept], undone=last.trail[kept:], question="Where do we go back to?"
            )
            if new:
                told = (
                    *words("Learn", bold=True),
                    SPACE,
                    *say.clause_name(new[0]),
                    *say(Phrase(": {}.", clauses[new[0]])),
                )
                yield replace(
                    last,
                    step=number,
                    sentence=told,
                    question="Which clause is learned?",
                    clauses=clauses,
                    focus=focus,
                )
            if len(trail) > kept:
                level, undone = (
                    str(trail[kept - 1].level if kept else 0),
                    listed(x.literal for x in jump.undone),
                )
                yield replace(
                    jump, sentence=say(Phrase("Jump back to level {}. That undoes {}.", level, undone))
                )
            yield slide if len(trail) > kept else jump

    def _with_conflict(self, slide: Slide, state: TrailState) -> Slide:
        """The conflict stays for as long as its trail does."""
        conflict, side = self._last.conflict, self._last.side
        if state.analysed is not None:
            conflict = conflict or self._conflict(state, state.analysed)
            side = tuple(each for each in slide.trail if each.literal in state.pivots)
        elif state.outcome not in (None, SAT) and (false := state.false_clause()):
            conflict = conflict or self._conflict(state, false)
        return replace(slide, conflict=conflict, side=side)

    def _conflict(self, state: TrailState, false: Clause) -> Entry:
        tails = tuple(each for each in self._last.trail if -each.literal in false)
        return Entry(CONFLICT_NODE, state.level, False, state.find(false), tails)

    def _analysis(self, number: int, step: Step, state: TrailState) -> Iterator[Slide]:
        """The resolutions that lead to the coming step's clause, if the calculus leaves them out."""
        calculus, say = self._context.derivation.calculus, self._context.text
        is_due = calculus.plays(step.rule, *ANALYSING) and not calculus.rule_for(Role.EXPLAINS)
        if not is_due or self._last.conflict or not state.false_clauses():
            return
        graph = ImplicationGraph(state, self._context.derivation.names)
        goal = next((each for each in step[1:] if isinstance(each, tuple)), None)
        conflicts = [Conflict(graph, false) for false in state.false_clauses()[:5]]
        cuts = ((each, each.cut_with(goal, level_zero_free=True)) for each in conflicts if goal is not None)
        conflict, cut = next(((each, cut) for each, cut in cuts if cut), (conflicts[0], None))
        node, entries = (
            self._conflict(state, conflict.clause),
            {each.literal: each for each in self._last.trail},
        )
        name = () if node.reason is None else say.clause_name(node.reason)
        told = (
            *words("Conflict", bold=True),
            *words(": "),
            *name,
            *say(Phrase(" is false. The cut before it gives {}.", conflict.clause)),
        )
        slide = replace(self._last, step=number, undone=(), conflict=node, side=(), focus=node.reason)
        yield replace(slide, sentence=told, question="Which clause is false?")
        shifted = cut.conflict_side if cut else ()
        for count in range(1, len(shifted) + 1)[-_MOST_RESOLUTIONS:]:
            now, pivot = conflict.cut(shifted[:count]), entries[shifted[count - 1]]
            told = *words("Resolve", bold=True), *words(" with "), *say.clause_name(pivot.reason or 0)
            told += say(Phrase(" on {}. The cut now gives {}.", abs(pivot.literal), now.clause))
            if now.uip:
                told += say(
                    Phrase(" It has one literal of this level: {} is a UIP.", conflict.uips[now.uip - 1])
                )
            side = tuple(entries[each] for each in shifted[:count])
            yield replace(
                slide, sentence=told, question="What is the next resolvent?", side=side, focus=pivot.reason
            )
