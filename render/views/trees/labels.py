"""What the vertices and edges of an outline say."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, cast

from calculi.kernel.calculus import SAT, State
from calculi.kernel.step import Step
from calculi.logic.phrase import Phrase, Symbol, counted
from calculi.states.trail import TrailState
from render.picture.text import NEWLINE, SPACE, Text, join, words
from render.views.context import Context, ending_style
from render.views.trees.outline import Vertex, preorder

_MOST_STEPS_ON_AN_EDGE = 6

StateText: TypeAlias = Callable[[Vertex, State, int], Text]
"""What a node says of its state, with lists cut after so many items. It is asked about the root first."""


class Lettering(NamedTuple):
    state: Text
    style: str
    remark: Text = ()
    """The false clause, the model, or that the branch is open."""


def letter(context: Context, root: Vertex, text: StateText, most: int) -> dict[Vertex, Lettering]:
    """Reads the states in a second replay, so that only those which are drawn cost anything."""
    found: dict[Vertex, Lettering] = {}
    waiting: dict[int, list[Vertex]] = {}
    for vertex in preorder(root):
        if vertex.is_stub:
            size = counted(vertex.weight, "step") if vertex.weight else "…"
            found[vertex] = Lettering(words(size), "folded")
        else:
            waiting.setdefault(vertex.visit, []).append(vertex)
    for visit in context.derivation.walk(unexplored=True):
        for vertex in waiting.pop(visit.node, ()):
            found[vertex] = _lettering(context, vertex, visit.state, text(vertex, visit.state, most), most)
        if not waiting:
            break
    return found


def _lettering(context: Context, vertex: Vertex, state: State, text: Text, most: int) -> Lettering:
    if vertex.outcome and not context.derivation.state.grows_upward:
        text = join((text, words(vertex.outcome, bold=True)), NEWLINE)
    if vertex.outcome == SAT:
        return Lettering(text, "model", context.model(state, max(most, 12)))
    if vertex.outcome and ending_style(vertex.outcome) == "ended":
        return Lettering(text, "ended")
    if not vertex.children:
        false = state.false_clause() if vertex.false is None else vertex.false
        remark = () if false is None else context.text(Phrase("{} is false", false))
        if vertex.outcome or (vertex.jump and remark):
            return Lettering(text, "conflict", remark)
        if not vertex.jump:
            return Lettering(text, "open", remark or words("open"))
    decided = isinstance(state, TrailState) and bool(state.prefix(vertex.length, 1).decisions)
    return Lettering(text, "decision" if decided else "state")


def state_text(context: Context) -> StateText:
    """The trail if there is one, else the state's cells."""
    if isinstance(context.derivation.state, TrailState) and not context.derivation.state.grows_upward:
        return lambda vertex, state, most: _trail(context, vertex, cast(TrailState, state), most)
    at_root: list[Text] = []

    def cells(vertex: Vertex, state: State, most: int) -> Text:
        texts = list(map(context.text, state.cells(most)))
        if len(texts) == 1:
            return texts[0]
        # What is still as it was at the root is not said again, unless it is all there is.
        new = [text if text not in at_root[index : index + 1] else () for index, text in enumerate(texts)]
        if not vertex.number:
            at_root.extend(texts)
        named = zip(state.columns, new if any(new) else texts, strict=True)
        return join(((*words(f"{heading}: "), *text) for heading, text in named if text), NEWLINE) or words(
            "Start"
        )

    return cells


def _trail(context: Context, vertex: Vertex, state: TrailState, most: int) -> Text:
    if vertex.outcome:
        return ()
    if context.options.labels == "reduct":
        return context.text(state.remaining(most))
    trail = state.prefix(vertex.length, most)
    if vertex.number == 0:
        return context.text(Phrase("{} {} {}", Symbol("F"), Symbol("::"), trail))
    if context.options.labels == "literal" and trail.literals:
        return context.text.literal(trail.literals[-1], trail.literals[-1] in trail.decisions)
    return context.text(trail)


def edge_text(context: Context, vertex: Vertex) -> Text:
    """The rule, and its literal unless the vertex shows that."""
    calculus, upward = context.derivation.calculus, context.derivation.state.grows_upward
    is_folded = vertex.is_stub or vertex.skipped > 0
    shows_trail = isinstance(context.derivation.state, TrailState) and context.options.labels != "reduct"
    with_literal = upward or is_folded or not shows_trail
    if vertex.case and isinstance(vertex.steps[-1].argument, tuple) and calculus.branching:
        # The split is on a clause, which does not tell the branches apart.
        rule = join(
            (steps_text(context, vertex.steps), context.text(Phrase("case {}", vertex.case))), NEWLINE
        )
    elif vertex.case and with_literal and not upward:
        rule = context.text(Phrase("{} {}", vertex.steps[-1].rule, vertex.case))
    else:
        rule = steps_text(context, vertex.steps, with_literal)
    more = words(f"+ {counted(vertex.skipped, 'step')}") if vertex.skipped else ()
    return join((rule, more), SPACE if upward else NEWLINE)


def steps_text(context: Context, steps: Sequence[Step], with_literal: bool = True) -> Text:
    """A step on each line. What follows `by` or `to` is left to the picture."""
    texts = []
    for step in steps[-_MOST_STEPS_ON_AN_EDGE:]:
        is_told = isinstance(step.argument, int) and not with_literal
        texts.append(
            context.text(
                context.derivation.calculus.label(Step(step.rule, None if is_told else step.argument))
            )
        )
    earlier = len(steps) - len(texts)
    return join([words(f"{counted(earlier, 'step')}, then") if earlier else (), *texts], NEWLINE)
