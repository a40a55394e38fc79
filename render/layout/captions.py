"""Puts titles over a drawing, and captions and legends under it."""

from collections.abc import Sequence
from dataclasses import replace

from render.layout.ruler import Ruler
from render.picture.drawing import Drawing, Label
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Box
from render.picture.text import Text

_GAP = 7.0
_NARROWEST = 320.0


def headed(
    drawing: Drawing, ruler: Ruler, text: Text, style: str = "title", over: float | None = None
) -> Drawing:
    """The text stands above everything, as near to the x of `over` as the drawing's sides allow."""
    if not text:
        return drawing
    bounds = drawing.bounds
    label = _centred(text, style, bounds, ruler)
    play = max(bounds.width - label.box.width, 0) / 2
    dx = 0 if over is None else min(max(over - bounds.centre.x, -play), play)
    box = label.box.moved(dx, bounds.top - _GAP - label.box.height)
    return replace(drawing, labels=[replace(label, box=box), *drawing.labels])


def captioned(drawing: Drawing, ruler: Ruler, text: Text, style: str = "caption") -> Drawing:
    return narrated(drawing, ruler, [(text, ALWAYS)], style)


def narrated(drawing: Drawing, ruler: Ruler, captions: Sequence[tuple[Text, Frames]], style: str) -> Drawing:
    """Captions that take turns in one place below everything."""
    bounds, labels = drawing.bounds, list(drawing.labels)
    for text, frames in captions:
        if text:
            label = _centred(text, style, bounds, ruler)
            labels.append(replace(label, box=label.box.moved(0, bounds.bottom + _GAP), frames=frames))
    return replace(drawing, labels=labels)


def _centred(text: Text, style: str, bounds: Box, ruler: Ruler) -> Label:
    text = ruler.wrap(text, style, max(bounds.width, _NARROWEST), balance=True)
    size = ruler.size(text, style)
    return Label(text, Box(bounds.centre.x - size.width / 2, 0, *size), style)
