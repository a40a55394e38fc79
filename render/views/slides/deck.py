"""Sets the slides: a heading, the clauses and the trail where there are such, the figure, and a sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from calculi.kernel.roles import ANALYSING
from calculi.logic.phrase import Phrase, Symbol, counted
from calculi.states.trail import TrailState
from render.layout.panes import Pane, shown
from render.picture.drawing import Drawing, Label, Line, Node, in_turn, overlaid
from render.picture.geometry import Box, Point, Size, polyline
from render.picture.text import LINE_HEIGHT, NEWLINE, Sign, Text, join, lines, plain, unwrapped, words
from render.picture.theme import STYLES
from render.views.context import Context
from render.views.slides.graph import GraphFigure
from render.views.slides.lists import KEY, clause_pane, listed_clauses, trail_pane
from render.views.slides.own import OwnFigure
from render.views.slides.story import Slide, TrailStory, plain_story
from render.views.slides.tree import TreeFigure

PAGES = {"16:9": Size(453.54, 255.12), "4:3": Size(362.83, 272.13)}
"""Beamer's, in points."""
SCALES = 1, 0.825
"""Text of 11 points, or of 9 where that saves scrolling."""
MOST_STEPS = 100
_MARGIN, _GAP, _HEADING, _LINE = 14.0, 7.0, 22.0, LINE_HEIGHT * STYLES["formula"].size
_TOP_LEFT, _MIDDLE, _TOP = Point(0, 0), Point(0.5, 0.45), Point(0.5, 0)


class _Figure(Protocol):
    def size(self, room: Size) -> Size:
        """The least that it needs, to fit into the room if it can."""

    def pane(self, room: Size) -> Pane: ...


class _Plan(NamedTuple):
    scale: float
    page: Size
    lists: list[tuple[Pane, Box]]
    figure: Box
    sentence: Box


def view(context: Context) -> Drawing:
    slides, figure = _story(context)
    plan = min(_plans(context, slides), key=lambda plan: _overflow(plan, figure))
    pane = figure.pane(Size(*plan.figure[2:]))
    parts = [(*each, _TOP_LEFT) for each in plan.lists] + [
        (pane, plan.figure, _TOP if pane.head else _MIDDLE)
    ]
    if context.options.blank:
        parts = [(_blanked(pane), room, anchor) for pane, room, anchor in parts]
    told = [_told(context, slide, is_first=not n) for n, slide in enumerate(slides)]
    frames = [_frame(context, plan, slide, text) for slide, text in zip(slides, told, strict=True)]
    pages = [overlaid(page) for page in zip(frames, *(shown(*part) for part in parts), strict=True)]
    # Two slides may look the same, and are two all the same.
    last = Label((), Box(_MARGIN, _MARGIN, 0, 0), is_local=True)
    deck = in_turn([*pages[:-1], replace(pages[-1], labels=[*pages[-1].labels, last])])
    spoken = [plain(unwrapped(text)) for text in told]
    return replace(deck, alt=context.alt("Slides", *spoken), page=plan.page, scale=plan.scale, told=spoken)


def _story(context: Context) -> tuple[list[Slide], _Figure]:
    derivation, asked = context.derivation, context.steps()
    steps = asked[: context.options.limit or MOST_STEPS]
    if steps != asked:
        context.warnings.append(f"the slides stop after step {steps[-1]:,}; choose steps, or raise the limit")
    state = derivation.state
    has_trail = isinstance(state, TrailState) and state.shows_trail
    has_graph = bool(derivation.calculus.rule_for(*ANALYSING))
    every = TrailStory(context, has_graph).slides(steps) if has_trail else plain_story(context, steps)
    slides: list[Slide] = []
    for slide in every:
        slides = [*slides, slide] if slide.step >= steps.start else [slide]
    # A rule such as SAT has told the result already.
    if (
        derivation.complete
        and steps.stop > len(derivation)
        and (derivation.calculus.branching or not has_trail)
    ):
        ending = words(f"{derivation.ending} after {counted(len(derivation), 'step')}.")
        last = replace(slides[-1], sentence=ending, question="What is the result?", focus=None)
        slides.append(replace(last, step=len(derivation), outcome=derivation.ending))
    if has_trail:
        if left_out := listed_clauses(slides)[1]:
            context.warnings.append(f"the slides leave out {counted(left_out, 'clause')} that no step uses")
        return slides, (GraphFigure if has_graph else TreeFigure)(context, slides)
    return slides, OwnFigure(context, slides)


def _plans(context: Context, slides: Sequence[Slide]) -> Iterator[_Plan]:
    """The larger type first, and the clauses over the figure before those beside it."""
    for scale in SCALES:
        page = Size(*(length / scale for length in PAGES[context.options.aspect]))
        width = page.width - 2 * _MARGIN
        most = max(len(lines(context.ruler.wrap(each.sentence, "formula", width))) for each in slides)
        height = min(most, 3) * _LINE
        sentence = Box(_MARGIN, page.height - _MARGIN + 4 - height, width, height)
        top = _MARGIN - 4 + _HEADING
        body = Box(_MARGIN, top, width, sentence.top - _GAP - top)
        if not any(each.clauses for each in slides):
            formula, rest = _over(_formula(context, slides, width), body, 2 * _LINE + 1)
            yield _Plan(scale, page, [formula], rest, sentence)
            continue
        clauses, rest = _over(clause_pane(context, slides, width, False), body, 0.3 * body.height)
        trail, rest = _over(trail_pane(context, slides, width), rest, 0.25 * body.height)
        yield _Plan(scale, page, [clauses, trail], rest, sentence)
        column = clause_pane(context, slides, 0.4 * width, True)
        taken = min(column.bounds.width, 0.4 * width)
        rest = body._replace(left=body.left + taken + 2 * _GAP, width=width - taken - 2 * _GAP)
        trail, rest = _over(trail_pane(context, slides, rest.width), rest, 0.25 * body.height)
        yield _Plan(scale, page, [(column, body._replace(width=taken)), trail], rest, sentence)


def _over(pane: Pane, room: Box, most: float) -> tuple[tuple[Pane, Box], Box]:
    """Its place at the top of the room, and the rest of the room."""
    height = min(pane.bounds.height, most)
    used = height + _GAP * bool(height)
    return (pane, room._replace(height=height)), room._replace(top=room.top + used, height=room.height - used)


def _overflow(plan: _Plan, figure: _Figure) -> float:
    needs = [(Size(*pane.bounds[2:]), room) for pane, room in plan.lists]
    needs.append((figure.size(Size(*plan.figure[2:])), plan.figure))
    return sum(
        max(need / (length + 1) - 1, 0)
        for size, room in needs
        for need, length in zip(size, room[2:], strict=True)
    )


def _formula(context: Context, slides: Sequence[Slide], width: float) -> Pane:
    formula = context.text(Phrase("{} {} {}", Symbol("F"), Symbol("="), context.derivation.formula.shown(30)))
    text = _fitted(context, formula, width, 2)
    label = Label(text, Box(0, 0, *context.ruler.size(text, "formula")), "formula", "left")
    return Pane([Drawing(labels=[label])] * len(slides), [None] * len(slides))


def _fitted(context: Context, text: Text, width: float, most: int) -> Text:
    """Cut after so many lines."""
    rows = lines(context.ruler.wrap(unwrapped(text), "formula", width))
    if len(rows) > most:
        rows = lines(context.ruler.wrap(unwrapped(text), "formula", width - 16))[:most]
        rows[-1] += (*words(" "), Sign("…"))
    return join(rows, NEWLINE)


def _told(context: Context, slide: Slide, is_first: bool) -> Text:
    return words(slide.question) if context.options.blank and not is_first else slide.sentence


def _frame(context: Context, plan: _Plan, slide: Slide, told: Text) -> Drawing:
    ruler, room, top = context.ruler, plan.sentence, _MARGIN - 6
    count = words(f"Step {slide.step:,} of {len(context.derivation):,}" if slide.step else "Start")
    right = (
        room.right
        - ruler.size(
            words(f"Step {len(context.derivation):,} of {len(context.derivation):,}"), "caption"
        ).width
    )
    labels, nodes = (
        [Label(count, Box(right, top + 2, room.right - right, 12.6), "caption", "right")],
        list[Node](),
    )
    for meaning, style in reversed(KEY.items()) if slide.clauses and not context.options.blank else ():
        size = ruler.size(words(meaning), "legend").padded(4, 0)
        right -= size.width + (4 if nodes else 12)
        nodes.append(Node(f"key-{meaning}", (), Box(right, top + 2, *size), style))
        labels.append(Label(words(meaning), nodes[-1].box, "legend", of=nodes[-1].name))
    calculus, width = context.derivation.calculus, right - _MARGIN - 6
    title = words(calculus.title, bold=True)
    title = title if ruler.size(title, "formula").width < width else words(calculus.name, bold=True)
    title = _fitted(context, context.title or title, width, 1)
    labels.append(Label(title, Box(_MARGIN, top, *ruler.size(title, "formula")), "formula", "left"))
    text = _fitted(context, told, room.width, round(room.height / _LINE))
    labels.append(Label(text, Box(room.left, room.top, *ruler.size(text, "formula")), "formula", "left"))
    rules = [
        Line(polyline(Point(_MARGIN, y), Point(room.right, y)), "grid") for y in (top + 18, room.top - 3)
    ]
    return Drawing(nodes, lines=rules, labels=labels)


def _blanked(pane: Pane) -> Pane:
    """Each page shows the one before it, with room for what the step adds."""
    pages = [pane.pages[0]]
    for before, page in zip(pane.pages, pane.pages[1:], strict=False):
        taken = [each.box.grown(-1) for each in before.lettered() if each.text]
        items: list[Node | Label] = [
            *page.nodes,
            *(x for x in page.labels if x.style != "aside" and not x.of),
        ]
        slots = [
            Node(
                f"blank-{round(each.box.left)}-{round(each.box.top)}",
                (),
                each.box,
                "open",
                getattr(each, "shape", "box"),
            )
            for each in items
            if each.text and not any(map(each.box.meets, taken))
        ]
        pages.append(replace(before, nodes=[*before.nodes, *slots]))
    return pane._replace(pages=pages)
