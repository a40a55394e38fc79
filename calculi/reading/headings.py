"""A row of a table is read as a sentence, in which each cell follows the words of its heading."""

import re

from calculi.kernel.roles import Role
from calculi.reading.layout import Passage
from calculi.reading.markup import CELL
from calculi.reading.spans import VALUES
from calculi.reading.tokens import Kind, Tokenizer
from calculi.reading.vocabulary import Sense

_NOT_COUNTING = {
    Sense.LEVEL,
    Sense.FILLER,
    Sense.TRAIL,
    Role.DECIDES,
    Role.PROPAGATES,
    Role.ELIMINATES,
    Role.FLIPS,
}


def under_headings(row: Passage, tokenizer: Tokenizer) -> tuple[str, str]:
    """The sentence, and the row's number."""
    cells: list[str] = []
    number = ""
    pairs = [
        (heading, cell.strip()) for heading, cell in zip(row.headings, row.text.split(CELL), strict=False)
    ]
    has_bits = any(re.fullmatch("[01]{2,}", cell) for _, cell in pairs)
    for place, (heading, cell) in enumerate(pairs):
        if not place and re.fullmatch(r"\(?[a-d]\)?", cell) and re.search("(?i)question|part|task", heading):
            number = cell.strip("()")
            continue
        tokens = tokenizer.tokens(heading, 0)
        cues = {token.cue for token in tokens}
        if cell.lower() in ("", "-", "--", "---", "–", "—", "none", "n/a", "/"):
            continue
        if len(tokens) == 1 and tokens[0].kind is Kind.ATOM:
            if cell in VALUES and not has_bits:
                cells.append(f"{heading} = {cell}")
        elif (counter := re.fullmatch(r"\(?(\d+)[.)]?", cell)) and not place and not cues & _NOT_COUNTING:
            number = counter[1]
        elif heading.lower().startswith("value") and cells:
            valued = next(
                (i for i in reversed(range(len(cells))) if Sense.LEVEL not in _cues(cells[i], tokenizer)), -1
            )
            cells[valued] += f" = {cell}"
        elif Sense.COUNTER in cues or re.search("(?i)rule|action|comment|remark|note", heading):
            cells.append(cell)
        elif heading.startswith("#") or (
            re.search(r"(?i)count|number|break|score|cost|\?", heading) and not re.search(r", \w\d", cell)
        ):
            continue
        elif re.search(r"(?i)\bclauses? (?:with|containing)", heading):
            cells.append(f"among {cell}")
        elif Sense.LEFT in cues and Sense.CONFLICT not in cues:
            cells.append(f"left {cell}")
        else:
            words = [token.text for token in tokens if token.cue or token.kind is not Kind.WORD]
            cells.append(f"{' '.join(words)} {cell}")
    return CELL.join(cells), number


def _cues(text: str, tokenizer: Tokenizer) -> list[object]:
    return [token.cue for token in tokenizer.tokens(text, 0)]
