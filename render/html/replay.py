"""One self-contained page that steps through a derivation."""

import base64
import hashlib
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from calculi.kernel.derivation import Derivation
from calculi.kernel.table import rows
from calculi.logic.errors import CalculiError
from render import plain
from render.figure import draw
from render.html.figures import Svg, own_views
from render.html.notation import Html
from render.html.templating import STATIC, environment

MOST_ROWS = 1000
MOST_FIGURES = 60


class Page(NamedTuple):
    html: str
    warnings: list[str]


def replay_page(derivation: Derivation, most: int | None = None, more: Sequence[str] = ()) -> Page:
    """With `most`, lists are cut after so many items, and the table after `MOST_ROWS` rows.

    `more` are lines for the end of the page.
    """
    table = list(islice(rows(derivation, most), None if most is None else MOST_ROWS))
    steps = sum(row.number is not None for row in table)
    warnings = []
    if steps < len(derivation):
        warnings.append(f"the page shows the first {steps:,} of {len(derivation):,} steps; --full shows all")
    try:
        figures = dict(_figures(derivation, steps))
    except CalculiError as error:
        figures = {}
        warnings.append(f"the page has no figure: {error}")
    drawn, done, shown = list(figures), 0, []
    for row in table:
        done = row.number or done
        shown.append((row, bisect_right(drawn, done) - 1))
    page = _filled(
        "replay",
        figures,
        title=derivation.calculus.title,
        count=len(shown),
        derivation=derivation,
        say=Html(derivation.names),
        formula=derivation.formula.shown(most),
        table=shown,
        summary=plain.summary(derivation),
        model=derivation.model and list(map(derivation.names.literal, derivation.model)),
        notes=[*more, *(f"Note: {warning}." for warning in warnings)],
    )
    return Page(page, warnings)


def frames_page(frames: Sequence[Svg], title: str) -> str:
    return _filled("frames", dict(enumerate(frames)), title=title, count=len(frames))


def _filled(template: str, figures: Mapping[int, Svg], **values: object) -> str:
    # The figures of a derivation have most of their shapes in common, so each is written once.
    ids: dict[Markup, int] = {}
    uses: dict[int, list[int]] = {}
    glyphs: dict[Markup, None] = {}
    for number, svg in figures.items():
        shapes, own_glyphs = svg.parts()
        uses[number] = [ids.setdefault(shape, len(ids)) for shape in shapes]
        glyphs |= dict.fromkeys(own_glyphs)
    script = (STATIC / "replay.js").read_text("utf-8")
    return (
        environment(Path(__file__).parent / "templates")
        .get_template(f"{template}.html.j2")
        .render(
            values,
            figures=figures,
            uses=uses,
            shapes=ids,
            glyphs=glyphs,
            style=Markup("".join((STATIC / name).read_text("utf-8") for name in ("base.css", "replay.css"))),
            script=Markup(script),
            script_hash=Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()),
        )
    )


def _figures(derivation: Derivation, steps: int) -> Iterator[tuple[int, Svg]]:
    """The figure after each step, or after evenly spaced ones if there are many."""
    for view in own_views(derivation)[:1]:
        whole = draw(derivation, view, stepwise=True) if len(derivation) <= MOST_FIGURES else None
        if whole and whole.picture.frame_count == steps + 1:
            # Then nothing moves from step to step.
            yield from enumerate(map(Svg.of, whole.files("svg")))
        else:
            wanted = {steps * index // MOST_FIGURES for index in range(MOST_FIGURES + 1)}
            for start in _beginnings(derivation, wanted):
                yield len(start), Svg.of(draw(start, view).to("svg"))


def _beginnings(derivation: Derivation, lengths: set[int]) -> Iterator[Derivation]:
    """The first steps of a derivation, once for each length. It is the same object, growing."""
    start, left = Derivation(derivation.calculus, derivation.formula), set(lengths)
    start.names = derivation.names
    lines = derivation.lines()
    while left:
        if len(start) in left:
            left.remove(len(start))
            yield start
        else:
            start.apply(next(lines)[1])
