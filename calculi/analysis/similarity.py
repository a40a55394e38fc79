"""Whether two semantic trees are similar: they have the same root and the same set of leaves."""

from collections import Counter
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.logic.errors import InputError
from calculi.states.trail import TrailState

_Reduct = frozenset[tuple[frozenset[str], int]]
"""Clauses by name, each with the number of its copies."""


class Similarity(NamedTuple):
    same_root: bool
    shared: list[str]
    """Leaves, as the reducts that label them."""
    only_first: list[str]
    only_second: list[str]

    def __bool__(self) -> bool:
        return self.same_root and not (self.only_first or self.only_second)


def similarity(first: Derivation, second: Derivation) -> Similarity:
    (root, own), (other_root, others) = _root_and_leaves(first), _root_and_leaves(second)
    return Similarity(
        root == other_root,
        [text for leaf, text in own.items() if leaf in others],
        [text for leaf, text in own.items() if leaf not in others],
        [text for leaf, text in others.items() if leaf not in own],
    )


def _root_and_leaves(tree: Derivation) -> tuple[_Reduct, dict[_Reduct, str]]:
    nodes: dict[int | None, tuple[_Reduct, str]] = {}
    parents = set()
    for visit in tree.walk(unexplored=True):
        if not (tree.calculus.branching and isinstance(visit.state, TrailState)):
            raise InputError(f"similarity is about trees of reducts, and {tree.calculus.name} has none")
        reduct = visit.state.remaining()
        clauses = Counter(frozenset(tree.names.all_signed(clause)) for clause in reduct.clauses)
        nodes[visit.node] = frozenset(clauses.items()), tree.say(reduct)
        parents.add(visit.parent)
    return nodes[0][0], dict(leaf for node, leaf in nodes.items() if node not in parents)
