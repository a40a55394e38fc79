"""Places the inference bars of a proof tree."""

from typing import NamedTuple

_PREMISE_GAP, LABEL_GAP = 22.0, 4.0


class Block(NamedTuple):
    """A subtree's horizontal measures, from the middle of its conclusion."""

    left: float
    right: float
    bar: float = 0
    """Half the bar's width."""
    offsets: tuple[float, ...] = ()
    """Where the middles of the premises are."""


def block_over(width: float, mark: float, premises: list[tuple[Block, float]]) -> Block:
    """`premises` has each one's block and the width of its conclusion."""
    if not premises:
        return Block(-max(width, mark) / 2, max(width, mark) / 2)
    middles, edge = [], 0.0
    for block, _ in premises:
        middles.append(edge - block.left)
        edge = middles[-1] + block.right + _PREMISE_GAP
    start, end = middles[0] - premises[0][1] / 2, middles[-1] + premises[-1][1] / 2
    centre, bar = (start + end) / 2, max(end - start, width) / 2 + 2
    right = max(edge - _PREMISE_GAP - centre, bar + LABEL_GAP + mark)
    return Block(min(-centre, -bar), right, bar, tuple(middle - centre for middle in middles))
