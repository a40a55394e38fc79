"""An excerpt of a graph as nodes, edges and a legend."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence, Set
from dataclasses import replace
from itertools import groupby

from calculi.analysis.graph import CONFLICT_NODE
from calculi.logic.clauses import Literal
from calculi.logic.phrase import counted
from render.layout.captions import captioned, headed
from render.layout.graph import Vertex
from render.layout.network import Network, Plan, arrange
from render.picture.drawing import Drawing, Edge, Label, Node
from render.picture.frames import ALWAYS, Frames
from render.picture.geometry import Size
from render.picture.notation import EQUALS
from render.picture.text import SPACE, Gap, join, plain, words
from render.views.context import Context
from render.views.trail.excerpt import Excerpt

_DIAMETER, _ROUND_UP_TO = 28.0, 36.0
_AIR = Gap(0.45)


class GraphPicture:
    def __init__(self, context: Context, excerpt: Excerpt) -> None:
        self.context, self.excerpt = context, excerpt
        self._texts = {
            literal: context.text.literal(literal, node.is_decision, node.level)
            for literal, node in excerpt.nodes.items()
        }
        if excerpt.has_conflict:
            merged = words(f" and {counted(excerpt.merged, 'literal')}") if excerpt.merged else ()
            self._texts[CONFLICT_NODE] = (*context.text.conflict, *merged)
        self._uips = excerpt.uips if context.options.uips else {}
        self._labels = {head: context.text.clause_name(id) for head, (id, _) in excerpt.clauses.items()}
        # The tags keep their room when they are off, so that switching them on moves nothing.
        self._tags = {uip: words(f"{number}UIP") for uip, number in excerpt.uips.items()}
        entries = (
            (_AIR, *context.text.clause_name(id), *EQUALS, *context.text.shortened(clause), _AIR)
            for id, clause in sorted(set(excerpt.clauses.values()))
        )
        self._legend = join(entries, SPACE)
        has_boxes = any(map(self._is_unexplained, excerpt.nodes))
        self._note = " ".join(filter(None, ("A literal in a box has no reason." * has_boxes, excerpt.note)))
        if excerpt.note:
            context.warnings.append("the graph is cut down; raise the limit to see more of it")

    def arranged(self, sides: Sequence[Set[Literal]] = ()) -> Network:
        size = self.context.ruler.size
        plan = Plan(
            {literal: self._vertex(literal) for literal in self._texts},
            self.excerpt.edges,
            {head: _trimmed(size(text, "label")) for head, text in self._labels.items()},
            {uip: _trimmed(size(text, "tag")) for uip, text in self._tags.items()},
        )
        network = arrange(plan, self.context.options.engine, sides)
        if not network.is_lettered:
            self.context.warnings.append("the graph is too dense for some of its labels; lower the limit")
        return network

    def _is_unexplained(self, literal: Literal) -> bool:
        node = self.excerpt.nodes.get(literal)
        return node is not None and node.reason is None and not node.is_decision

    def _vertex(self, literal: Literal) -> Vertex:
        width = self.context.ruler.size(self._texts[literal], "implied").width
        if self._is_unexplained(literal):
            return Vertex(Size(max(width + 10, _DIAMETER - 3), _DIAMETER - 3))
        across = max(math.hypot(width, 14) + 5, _DIAMETER)
        return Vertex(
            Size(across, across) if across <= _ROUND_UP_TO else Size(width * 1.1 + 12, 30), "ellipse"
        )

    def drawing(
        self,
        network: Network,
        sides: Sequence[Collection[Literal]] = ((),),
        since: Callable[[Literal], int] = lambda _: 1,
        uips_since: int = 1,
        faint: Collection[Literal] = (),
    ) -> Drawing:
        """`sides` has the conflict side in each frame, and `since` gives each node's first frame."""
        frames = range(1, len(sides) + 1)
        names = self.context.derivation.names
        nodes, edges = [], []
        for literal, text in self._texts.items():
            styles = [
                self._style(literal, literal in side, frame >= uips_since, literal in faint)
                for frame, side in zip(frames, sides, strict=True)
            ]
            box, shape = network.boxes[literal], network.plan.vertices[literal].shape
            signed = names.signed(literal) if literal else None
            nodes += [
                Node(self._name(literal), text, box, style, shape, shown, signed)
                for style, shown in _runs(styles, since(literal))
            ]
        for (tail, head), path in network.paths.items():
            plain_style = "faintedge" if head in faint else "edge"
            styles = ["cutedge" if head in side and tail not in side else plain_style for side in sides]
            place = network.labels.get((tail, head))
            label = place and Label(self._labels[head], place)
            edges += [
                Edge(self._name(tail), self._name(head), path, style, True, label, frames=shown)
                for style, shown in _runs(styles, since(head))
            ]
        tags = [
            Label(self._tags[uip], box, "tag", frames=Frames(uips_since), of=self._name(uip))
            for uip, box in network.tags.items()
            if uip in self._uips
        ]
        return Drawing(nodes, edges, labels=tags, direction="right")

    def _name(self, literal: Literal) -> str:
        """The atom's own name where TikZ and DOT can take it, else its number."""
        if literal == CONFLICT_NODE:
            return "conflict"
        atom = self.context.derivation.names.atom(literal)
        is_fit = atom.isascii() and atom.isalnum()
        return f"{'not' if literal < 0 else 'lit'}-{atom if is_fit else f'atom-{abs(literal)}'}"

    def _style(self, literal: Literal, is_shifted: bool, marks_uips: bool, is_faint: bool) -> str:
        if literal in self.excerpt.bereft:
            return "open"
        if literal == CONFLICT_NODE:
            return "conflict"
        if self._is_unexplained(literal):
            return "unexplained"
        if is_faint:
            return "faint"
        kind = (
            "decided" if self.excerpt.nodes[literal].is_decision else "shifted" if is_shifted else "implied"
        )
        return kind + "uip" * (marks_uips and literal in self._uips)

    def finished(self, drawing: Drawing, kind: str, *sentences: str, note: str = "") -> Drawing:
        """With the legend, the notes, the title and the text alternative."""
        context, ruler = self.context, self.context.ruler
        note = " ".join(filter(None, (note, self._note)))
        drawing = captioned(captioned(drawing, ruler, self._legend, "legend"), ruler, words(note))
        alt = context.alt(kind, *sentences, note, *self._spoken())
        return replace(headed(drawing, ruler, context.title), alt=alt)

    def _spoken(self) -> Iterator[str]:
        def said(literal: Literal) -> str:
            return plain(self.context.text(literal)) if literal else "The conflict"

        tails: dict[Literal, list[str]] = {literal: [] for literal in self._texts}
        for tail, head in self.excerpt.edges:
            tails[head].append(said(tail))
        for literal, others in tails.items():
            node, clause = self.excerpt.nodes.get(literal), self.excerpt.clauses.get(literal)
            level = f" at level {node.level}" if node else ""
            if self._is_unexplained(literal):
                origin = "has no reason"
            elif node and node.is_decision:
                origin = "is a decision"
            else:
                origin = "follows" + f" from {', '.join(others)}" * bool(others)
                origin += f" by {plain(self.context.text.shortened(clause[1]))}" if clause else ""
            uip = f" and is UIP number {self._uips[literal]}" if literal in self._uips else ""
            yield f"{said(literal)}{level} {origin}{uip}."


def _runs(styles: Sequence[str], first: int) -> Iterator[tuple[str, Frames]]:
    """From frame `first` on, each style with the frames for which it lasts."""
    if len(styles) == 1:
        yield styles[0], ALWAYS
        return
    for style, run in groupby(styles[first - 1 :]):
        last = first + len(list(run)) - 1
        yield style, Frames(first, last if last < len(styles) else None)
        first = last + 1


def _trimmed(size: Size) -> Size:
    """Without the room that a line keeps for a dot over an overline."""
    return Size(size.width, size.height - 2)
