"""Reads back the table that `trace` prints. A row that stands as we print it is its step."""

import re
from collections.abc import Sequence

from calculi.interpreting.answer import take_line
from calculi.kernel.derivation import Derivation
from calculi.kernel.table import MOST_ITEMS
from calculi.logic.errors import CalculiError
from calculi.logic.notations import STYLES, current, using
from calculi.logic.phrase import Phrase, Piece

_HEADINGS = re.compile(r" *Rule  .*  Why *")
_AFTERWORDS = ("It stops here.", "Steps that apply:")
_ROW = re.compile(r" *(?:\d+  +|(?=case ))(\S(?:\S| (?! ))*)(.*)")


def without_markdown(text: str) -> str:
    """The same table as text, line for line."""
    if not text.lstrip().startswith("**"):
        return text

    def plain(line: str) -> str:
        cells = re.split(r"(?<!\\)\|", re.sub(r"`|&emsp;|^\*\*|\*\*(?= on |$)", "", line))
        return re.sub(r"\\(\W)", r"\1", "  ".join(map(str.strip, cells))).strip()

    rows = (plain(line).removeprefix("Step  ") for line in text.split("\n"))
    return "\n".join("" if row.startswith("---:") else row for row in rows)


def as_steps(lines: list[str], scratch: Derivation) -> list[str]:
    """Any other text, and a table that somebody has changed, stay as they are."""
    first = next((n for n, line in enumerate(lines) if line.strip()), len(lines))
    if first + 1 >= len(lines) or not _HEADINGS.fullmatch(lines[first]):
        return lines
    # The row of the start has no step.
    steps = [""] * (first + 2 + (not lines[first + 1]))
    for line in lines[len(steps) :]:
        if not (row := _ROW.fullmatch(line)):
            break
        try:
            take_line(scratch, row[1], is_strict=True)
        except CalculiError:
            return lines
        printed = (x for most in (MOST_ITEMS, None) for x in _printed(scratch, scratch.state.cells(most)))
        if not any(f"{_squeezed(row[2])} ".startswith(f"{each} ".lstrip()) for each in printed):
            return lines
        steps.append(row[1])
    drawn = {each for line in scratch.state.drawn() for each in _printed(scratch, [line])}
    rest = lines[len(steps) :]
    return steps + [x * (_squeezed(x) not in drawn and not x.startswith(_AFTERWORDS)) for x in rest]


def _printed(derivation: Derivation, cells: Sequence[Piece | Phrase]) -> list[str]:
    found = []
    for notation in dict.fromkeys([current(), *STYLES.values()]):
        with using(notation):
            found.append(_squeezed(" ".join(map(derivation.say, cells))))
    return found


def _squeezed(text: str) -> str:
    return " ".join(text.split())
