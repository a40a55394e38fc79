"""SplitHornSAT as a tree of clause sets. The steps on a Horn set make one edge, to its leaf."""

from functools import partial
from typing import cast

from calculi.kernel.calculus import State
from calculi.kernel.step import Step
from calculi.systems.clauses.horn import HornState
from render.picture.drawing import Drawing
from render.picture.text import Text, marked, words
from render.views.context import Context
from render.views.trees.outline import Vertex, outline, preorder
from render.views.trees.tree import drawn


def view(context: Context) -> Drawing:
    root = outline(context.derivation)
    splits: dict[Vertex, Step] = {}
    for vertex in preorder(root):
        if len(vertex.children) > 1:
            splits[vertex] = vertex.children[0].steps[0]
        elif vertex.children:
            run = list(preorder(vertex.children[0]))
            run[-1].steps, run[-1].weight = tuple(each.steps[0] for each in run), len(run)
            vertex.children = run[-1:]
    key = "The highlighted clause is split."
    return drawn(context, root, partial(_text, context, splits), key * bool(splits))


def _text(context: Context, splits: dict[Vertex, Step], vertex: Vertex, state: State, most: int) -> Text:
    if vertex.outcome:
        return ()
    if vertex.number and not vertex.case:
        return (*words("true: "), *context.text(state.cells(most)[0]))
    clauses = list({frozenset(clause): clause for clause in cast(HornState, state).clauses}.values())
    split = set(splits[vertex].argument) if vertex in splits else None
    texts = (
        marked(context.text(clause)) if set(clause) == split else context.text(clause)
        for clause in clauses[-most:]
    )
    return context.text.set_of(list(texts), len(clauses[:-most]))
