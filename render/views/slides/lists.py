"""The clauses under the trail, and the trail by level."""

from collections.abc import Sequence
from dataclasses import replace

from calculi.logic.clauses import Clause, Literal
from render.layout.panes import Pane, flowed
from render.picture.drawing import Drawing, Label, Node
from render.picture.geometry import Box, Size
from render.picture.text import Gap, words
from render.views.context import Context
from render.views.slides.story import Entry, Slide

KEY = {"satisfied": "trueclause", "unit": "unitclause", "false": "falseclause"}
_GAP, _MOST_CLAUSES = Size(5, 3.5), 60


def status(clause: Clause, true: set[Literal]) -> str:
    left = sum(-literal not in true for literal in clause)
    return "satisfied" if not true.isdisjoint(clause) else {0: "false", 1: "unit"}.get(left, "")


def listed_clauses(slides: Sequence[Slide]) -> tuple[dict[int, Clause], int]:
    """Of many, those that the slides use. Also how many are left out."""
    every = {id: clause for slide in slides for id, clause in slide.clauses.items()}
    used = {slide.focus for slide in slides} | {each.reason for slide in slides for each in slide.trail}
    kept = {id: every[id] for id in sorted(every) if len(every) <= _MOST_CLAUSES or id in used}
    return kept, len(every) - len(kept)


def clause_pane(context: Context, slides: Sequence[Slide], width: float, is_column: bool) -> Pane:
    say, ruler, (clauses, _) = context.text, context.ruler, listed_clauses(slides)
    texts = {
        id: ruler.wrap((*say.clause_name(id), Gap(0.5), *say.shortened(clause)), "state", width - 8)
        for id, clause in clauses.items()
    }
    sizes = [ruler.size(text, "state").padded(4, 0.5) for text in texts.values()]
    boxes = dict(zip(texts, flowed(sizes, 0 if is_column else width, _GAP), strict=True))
    pages, foci = [], []
    for slide in slides:
        true = {each.literal for each in slide.trail}
        found = {id: status(clauses[id], true) for id in clauses if id in slide.clauses}
        styles = {id: KEY.get(own * (not context.options.blank), "openclause") for id, own in found.items()}
        pages.append(Drawing([Node(f"clause-{id + 1}", texts[id], boxes[id], styles[id]) for id in found]))
        focus = (
            next((id for id, own in found.items() if own == "false"), None)
            if slide.focus is None
            else slide.focus
        )
        foci.append(None if focus is None else boxes.get(focus))
    return Pane(pages, foci)


def trail_pane(context: Context, slides: Sequence[Slide], width: float) -> Pane:
    ruler, pages, foci = context.ruler, [], []

    def node(place: int, entry: Entry, is_undone: bool) -> Node:
        text = context.text.literal(entry.literal, entry.is_decision)
        style = "faint" if is_undone else "decided" if entry.is_decision else "implied"
        size = ruler.size(text, style).padded(4, 0.5)
        return Node(f"trail-{place}", text, Box(0, 0, max(size.width, 17), size.height), style)

    for slide in slides:
        items: list[Node | Label] = []
        level = None
        for place, entry in enumerate((*slide.trail, *slide.undone), 1):
            if entry.level != level:
                text, level = words(f"level {entry.level}"), entry.level
                size = ruler.size(text, "aside")
                items.append(
                    Label(text, Box(0, 0, size.width + 6 * bool(items), size.height + 1), "aside", "right")
                )
            items.append(node(place, entry, place > len(slide.trail)))
        boxes = list(flowed((Size(*each.box[2:]) for each in items), width, Size(3, _GAP.height)))
        placed = [replace(item, box=box) for item, box in zip(items, boxes, strict=True)]
        nodes = [each for each in placed if isinstance(each, Node)]
        pages.append(Drawing(nodes, labels=[each for each in placed if isinstance(each, Label)]))
        foci.append(nodes[len(slide.trail) - 1].box if slide.trail else Box(0, 0, 1, 1))
    return Pane(pages, foci)
