"""A diagram that steps change: its state after one step, or a frame for each."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from calculi.kernel.calculus import State
from calculi.kernel.tree import Visit
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, counted
from render.layout.captions import captioned, headed, narrated
from render.layout.sketch import Sketch, placed_in_turn
from render.picture.drawing import Drawing, in_turn
from render.picture.frames import Frames
from render.picture.text import NEWLINE, Text, join, plain, words
from render.views.context import Context

_MOST_NODES, _MOST_FRAMES = 70, 60


class Subject(NamedTuple):
    kind: str
    key: Text
    """How to read it."""
    size: Callable[[State], int]
    sketch: Callable[[State, Collection[int]], Sketch]
    """It gets the numbers of the nodes to highlight."""


def drawn(context: Context, subject: Subject) -> Drawing:
    """A frame highlights the nodes of the step that comes next."""
    options, ruler, steps = context.options, context.ruler, context.derivation.steps
    wanted = _wanted(context)
    sketches: list[Sketch] = []
    captions: list[Text] = []
    for visit in context.derivation.walk():
        number = visit.number or 0
        if options.stepwise and number - 1 in wanted[:-1]:
            told = context.text(Phrase("Next: {}", context.derivation.calculus.label(steps[number - 1])))
            captions.append(join((told, context.why(visit) * options.why), NEWLINE))
        if number in wanted:
            _require_room(context, subject, visit)
            coming = steps[number].argument if number in wanted[:-1] else ()
            sketches.append(subject.sketch(visit.state, coming or ()))
        if number == wanted[-1]:
            captions.append(words(_standing(context, visit)))
            spoken = plain(context.text(visit.state.cells(_MOST_NODES)[-1]))
            break
    if options.why and not options.stepwise:
        context.warnings.append("a diagram says why a step applies only in step-by-step mode")
    drawing = in_turn(placed_in_turn(sketches, ruler, options.engine))
    context.frames = {number: frame for frame, number in enumerate(wanted[1:], 1)}
    turns = [(text, Frames(frame, frame)) for frame, text in enumerate(captions, 1)]
    drawing = narrated(drawing, ruler, turns, "formula" if options.stepwise else "caption")
    drawing = headed(captioned(drawing, ruler, subject.key), ruler, context.title)
    heading = visit.state.columns[-1]
    return replace(drawing, alt=context.alt(subject.kind, plain(captions[-1]), f"{heading}: {spoken}."))


def _wanted(context: Context) -> range:
    """The steps after which the diagram is drawn."""
    options, steps = context.options, context.steps()
    last = steps.stop - 1 if options.step is None else options.step
    if last > len(context.derivation):
        raise InputError(f"there is no step {last}: the derivation has {len(context.derivation)}")
    wanted = range(min(steps.start - 1, last) if options.stepwise else last, last + 1)
    if len(wanted) > (most := max(options.limit or 0, _MOST_FRAMES)):
        raise InputError(
            f"these are {len(wanted):,} frames, and the limit is {most}; "
            f"choose steps, such as {last - most + 2}-{last}, or raise the limit"
        )
    return wanted


def _require_room(context: Context, subject: Subject, visit: Visit) -> None:
    size, limit = subject.size(visit.state), context.options.limit or _MOST_NODES
    if size > limit:
        later = "choose a later step, " * ((visit.number or 0) < len(context.derivation))
        raise InputError(
            f"after step {visit.number or 0:,} the diagram has {size:,} nodes, and the limit is {limit:,}; "
            f"{later}raise the limit, or draw the view table"
        )


def _standing(context: Context, visit: Visit) -> str:
    if visit.state.outcome:
        return f"Reduced in {counted(visit.number or 0, 'step')}: {visit.state.outcome}."
    return f"After step {visit.number:,} of {len(context.derivation):,}." if visit.number else "At the start."
