"""The tree view: a tree of states, a proof tree, or the search tree that a run walked."""

from dataclasses import replace

from calculi.logic.phrase import Phrase, Symbol
from calculi.states.trail import TrailState
from render.layout.captions import captioned, headed, narrated
from render.picture.drawing import Drawing
from render.picture.frames import Frames
from render.picture.text import Text, plain, unwrapped, words
from render.views.context import Context
from render.views.trees.folding import fold
from render.views.trees.labels import StateText, letter, state_text
from render.views.trees.outline import Vertex, is_search, outline, preorder
from render.views.trees.proof_tree import proof_tree
from render.views.trees.state_tree import state_tree

_LIMIT, _BUDGET = 60, 24
"""A tree with more nodes than the limit is folded to about as many as a slide can hold."""
_LECTURE_SIZE, _ITEMS_BEYOND = 30, 4
"""A formula up to this many clauses is written out. Of a larger one's lists, a node shows so many items."""


def view(context: Context) -> Drawing:
    return drawn(context, outline(context.derivation), state_text(context))


def drawn(context: Context, root: Vertex, text: StateText, key: str = "") -> Drawing:
    """`key` begins the caption."""
    derivation, options, ruler = context.derivation, context.options, context.ruler
    upward, searches = derivation.state.grows_upward, is_search(derivation)
    most = _LECTURE_SIZE if derivation.formula.size <= _LECTURE_SIZE else _ITEMS_BEYOND
    is_folded = fold(
        root, context.steps(), options.limit or _LIMIT, options.limit or _BUDGET, in_order=searches
    )
    note = " ".join(filter(None, (key, context.selection(), _on_folding(root))))
    if is_folded:
        context.warnings.append("the tree is folded; choose steps, or raise the limit")
    frames = _frames(root)
    context.frames = {step: shown.first for step, shown in frames.items()}
    drawing = (proof_tree if upward else state_tree)(context, root, letter(context, root, text, most), frames)
    alt = context.alt(
        "Proof tree" if upward else "Search tree" if searches else "Tree", note, *_spoken(drawing)
    )
    shown = derivation.formula.shown(most)
    if not upward and not _is_spelt_out(context, context.text(shown), drawing.nodes[0].text):
        formula = context.text(Phrase("{} {} {}", Symbol("F"), Symbol("="), shown))
        drawing = headed(drawing, ruler, formula, "formula", over=drawing.nodes[0].box.centre.x)
        alt += f" {plain(formula)}."
    if options.why and options.stepwise:
        drawing = narrated(drawing, ruler, context.narration(), "formula")
    elif options.why:
        context.warnings.append("a tree says why a step applies only in step-by-step mode")
    return replace(headed(captioned(drawing, ruler, words(note)), ruler, context.title), alt=alt)


def _is_spelt_out(context: Context, formula: Text, root: Text) -> bool:
    """Whether the root shows the formula, in whatever brackets. A trail's root only names it."""
    if isinstance(context.derivation.state, TrailState):
        return False
    return plain(formula).strip("⟨⟩") in plain(unwrapped(root))


def _frames(root: Vertex) -> dict[int, Frames]:
    """For the number of each step that is drawn, the frames from that step on."""
    numbers = {each.number for vertex in preorder(root) for each in (vertex, vertex.jump) if each}
    return {number: Frames(frame) for frame, number in enumerate(sorted(numbers), 1)}


def _on_folding(root: Vertex) -> str:
    skipped = sum(vertex.skipped for vertex in preorder(root))
    hidden = sum(vertex.weight for vertex in preorder(root) if vertex.is_stub)
    places = [f"{skipped:,} in dashed lines"] * bool(skipped) + [f"{hidden:,} in grey boxes"] * bool(hidden)
    return f"Steps left out: {' and '.join(places)}." if places else ""


def _spoken(drawing: Drawing) -> list[str]:
    def said(text: Text) -> str:
        return plain(unwrapped(text)).replace("\n", ", ")

    texts = {node.name: said(node.text) for node in drawing.nodes}
    sentences = [f"The root is {texts[drawing.nodes[0].name]}."]
    for edge in drawing.edges:
        by = f" by {said(edge.label.text)}" if edge.label else ""
        sentences.append(f"From {texts[edge.tail]}{by} {'back ' * edge.backward}to {texts[edge.head]}.")
    return sentences
