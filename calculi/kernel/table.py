"""A derivation as rows, for every format that shows a table."""

from collections.abc import Iterator
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.kernel.step import Step
from calculi.logic.phrase import Phrase, Piece

MOST_ITEMS = 30
LONGEST, FIRST_STEPS = 5_000, 1_000
"""Of a derivation with more steps, a table that is cut at all shows only the first."""


class Row(NamedTuple):
    number: int | None
    """None at the start and at a case."""
    depth: int
    step: Step | None
    label: Phrase
    """The step as it is written."""
    cells: tuple[Piece | Phrase, ...]
    """The state afterwards, under the headings of `derivation.state.columns`."""
    why: Phrase


def rows(derivation: Derivation, most: int | None = None) -> Iterator[Row]:
    """The start, then a row for each step and case. Long lists in a cell are cut after `most` items."""
    is_cut = most is not None and len(derivation) > LONGEST
    for visit in derivation.walk():
        if is_cut and (visit.number or 0) > FIRST_STEPS:
            left = Phrase(
                "{} more steps; --full or -f deriv lists them.", f"{len(derivation) - FIRST_STEPS:,}"
            )
            yield Row(None, 0, None, Phrase("..."), ("",) * len(visit.state.columns), left)
            return
        why = visit.effect.why if visit.effect else Phrase("")
        if visit.note:
            why = Phrase("{} {}", why, visit.note)
        label = derivation.calculus.label(visit.step) if visit.step else Phrase("")
        yield Row(visit.number, visit.depth, visit.step, label, visit.state.cells(most), why)
