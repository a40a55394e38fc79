"""Lists, tables, drawn trees and wrapped paragraphs are only ways to lay text out. This undoes them."""

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace

from calculi.logic.effort import check_time
from calculi.reading.markup import CELL, NODE, ROW, Markup, fold_signs

LONGEST_LINE = 20_000
"""Characters of a line that is not in the plain form."""


@dataclass(slots=True)
class Passage:
    """A line without its markup, or several where a sentence runs on. Cells are parted by CELL."""

    line: int
    text: str
    number: str = ""
    """What numbers it in a list, such as 3 or b."""
    headings: tuple[str, ...] = ()
    """Of the table's columns, for a row below a header."""
    is_header: bool = False
    is_item: bool = False
    depth: int | None = None
    """In a tree whose drawing leaves no doubt about it."""


_RULED = re.compile(r"[-=_─━═┼┬┴├┤┌┐└┘╪╫╬╔╗╚╝╠╣╦╩║┃+|:*~\s\x1f]*")
_LABELLED_BAR = re.compile(r"\s*[-_─=]{5,}\s*\(?[\w ,]{1,12}\)?")
_BRANCHES = re.compile(r"[\s|┃]*(?:[├└┣┗╰][─━>]*|[+`\\|]-{2,}>?(?=\s)|\\_+)\s*")
_STEM = re.compile(r"\s*[|┃](?:\s+[|┃])*(?=\s[^|┃]*$)")
_BULLET = re.compile(r"\s*(?:(?:[-*+•>]|#{2,})\s+(?=\S))+")
_NUMBER = re.compile(
    r"\s*(?:(?:step|line|round|iteration|stage|schritt)\s*(\d{1,4})\s*(?:[.):]|-(?=\s)|(?=\s+\S))"
    r"|(\d{1,4})\s*(?:[.):](?=\s+\S)|[.)](?=[^\d\s]))"
    r"|\((\d{1,4})\)[.:]?(?=\s+[^\s∨∧&|+,]|[\[{])"
    r"|\(?([a-h]|[ivx]{1,4})(?:\)|\.(?=\s+[^A-Z]|\s+[A-Z]{2}))(?=\s+[^\s∨∧&|+,→]))",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"\s*(\d{1,4})\s+(?![01TF\s|]*$|(?:[-=]>|[→⇒]) *[-¬~]?\w+\s*$)(?=\S)")
_WORD = re.compile(r"[^\W\d_]{2,}")
_RUNS_ON = re.compile(
    r"(?:[∧∨&,(\[{<⟨→↔]|[^|]\s\||\b(?:the|and|or|of|to|with|by|from|so|is|are|we|that|which|then|gives|yields|on|in))$"
)
_FORK = re.compile(r"[\s_]*(?:(?:[-¬~]?\w+\S{0,3} )?[/╱][\s_|]*[\\╲](?: [-¬~]?\w+\S{0,3})?|┌─*┴─*┐)\s*")
_ANNOTATION = re.compile(
    r"\(?\d+[.)]|✓|\(?(?:[αβ]|alpha|beta|from|by)\b.*|[(\[][^()]*\d[^()]*[)\]](?<![a-z]\d.)"
)
_CONNECTOR = re.compile(r"[\s/\\|┃_╱╲┌┐┴┬─+-]*")


def passages(
    lines: Iterable[tuple[int, str]], atoms: Container[str], on_formulas: bool, has_trees: bool = False
) -> list[Passage]:
    """`has_trees` says that formulas, too, may be drawn as a tree."""
    markup, blocks = Markup(), [list[Passage]()]
    for number, line in lines:
        check_time()
        if not line.strip() or line.lstrip().startswith("```"):
            blocks.append([])
        else:
            rows = markup.shown(fold_signs(line)).split(ROW)
            blocks[-1] += [
                Passage(number, row.lstrip(NODE).rstrip(), is_item=n > 0, depth=row.count(NODE) or None)
                for n, row in enumerate(rows)
                if row.strip(NODE).strip()
            ]
    found: list[Passage] = []
    for block in blocks:
        block = _with_cells(
            block if on_formulas and not has_trees else _side_by_side(block, has_trees), atoms, on_formulas
        )
        block = [
            each for each in block if not (_RULED.fullmatch(each.text) or _LABELLED_BAR.fullmatch(each.text))
        ]
        found += _joined(_unlisted(block, atoms))
    return found


def _side_by_side(block: list[Passage], is_annotated: bool) -> list[Passage]:
    """A tree whose branches fork downward is read depth first."""
    fork = next((i for i, row in enumerate(block) if _FORK.fullmatch(row.text)), None)
    if fork is None:
        return block
    below: dict[int, list[int]] = {}
    nodes = [(0.0, block[fork])]
    ends = [0]
    rest: list[Passage] = []
    for row in block[fork:]:
        chunks = list(re.finditer(r"\S(?:\S| (?! ))*", re.sub(r"(?<=[/╱]) ?(?=[\\╲])", "  ", row.text)))
        if rest or len(_WORD.findall(row.text)) > 4 * len(chunks):
            rest.append(row)
            continue
        level = []
        for chunk in (each for each in chunks if not (is_annotated and _ANNOTATION.fullmatch(each[0]))):
            check_time()
            middle = (chunk.start() + chunk.end()) / 2
            parent = min(ends, key=lambda node: abs(nodes[node][0] - middle))
            below.setdefault(parent, []).append(len(nodes))
            level.append(len(nodes))
            nodes.append(
                (
                    middle,
                    Passage(
                        row.line,
                        "" if _CONNECTOR.fullmatch(chunk[0]) else chunk[0].strip("/\\╱╲| "),
                        is_item=True,
                        depth=(nodes[parent][1].depth or 0) + 1,
                    ),
                )
            )
        # A branch that ends above others takes no more of their nodes.
        ends = level or ends
    ordered, pending = [], below.get(0, [])[::-1]
    while pending:
        node = pending.pop()
        ordered.append(nodes[node][1])
        pending += below.get(node, [])[::-1]
    return [*block[:fork], *ordered, *rest]


def _cells(text: str, has_bars: bool) -> list[str]:
    text = text.strip()
    if CELL in text:
        return text.split(CELL)
    if re.fullmatch("[|┃║].*[|┃║]", text):
        return re.split("(?<!\\\\)[|┃║]", text[1:-1])
    if has_bars and len(cells := re.split(r"(?<=\s)\|\|?(?=\s|$)|[┃║]", text)) > 1:
        return cells
    return [text]


def _is_header(cells: list[str], is_ruled: bool = False) -> bool:
    """It has words, and neither clauses nor numbers. Above a rule, "Parent 1" is a word."""
    text = re.sub(r"(?<=[a-z]{2}) [12]\b", "", " ".join(cells)) if is_ruled else " ".join(cells)
    return (
        len(cells) > 1
        and bool(_WORD.search(text))
        and not re.search(r"[\[{<⟨⇝]|(?<!\w)\d+(?!\w)|[.!]$", text)
    )


def _has_only_disjunctions(text: str, atoms: Container[str]) -> bool:
    """Whether each bar stands between two literals."""
    pairs = re.findall(r"(\w+)\s+\|(?=\s+[-¬~!]?(\w+))", text)
    return len(pairs) == text.count("|") and all(
        a in atoms and b in atoms and not a.isdigit() for a, b in pairs
    )


def _with_cells(block: list[Passage], atoms: Container[str], on_formulas: bool) -> list[Passage]:
    headings: tuple[str, ...] = ()
    starts: list[int] = []
    for index, row in enumerate(block):
        if (
            _RULED.fullmatch(row.text)
            or _BRANCHES.match(row.text)
            or (_STEM.match(row.text) and not headings)
        ):
            continue
        below = block[index + 1].text if index + 1 < len(block) else ""
        is_ruled = len(below) > 3 and bool(_RULED.fullmatch(below))
        is_aligned = not on_formulas and " | " in below and not _has_only_disjunctions(row.text, atoms)
        cells = _cells(row.text, bool(headings) or is_ruled or is_aligned)
        gaps = list(re.finditer(r"\S(?:[^\s]| (?! ))*", row.text.expandtabs()))
        if starts and len(cells) == 1 and len(gaps) > 1:
            if gaps[0][0].isdigit() and gaps[0].end() < starts[0]:
                # The numbers of the rows have no heading.
                row.number = gaps.pop(0)[0]
            cells = [""] * len(starts)
            for place, chunk in enumerate(gaps):
                nearest = min(range(len(starts)), key=lambda column: abs(starts[column] - chunk.start()))
                cells[place if len(gaps) == len(starts) else nearest] += " " + chunk[0]
        elif len(cells) == 1 and not (headings or on_formulas) and below and len(gaps) > 2 - is_ruled:
            words = [chunk[0] for chunk in gaps]
            if _is_header(words) and all(len(word.split()) < 4 for word in words):
                cells, starts = words, [chunk.start() for chunk in gaps]
        if len(cells) == 1:
            headings, starts = (), []
        elif (
            not headings
            and below
            and _is_header(cells, is_ruled)
            and (on_formulas or not re.search("[¬‖*]", row.text))
        ):
            headings = tuple(map(str.strip, cells))
            row.text, row.is_header = CELL.join(cells), True
        elif on_formulas and headings and len(cells) > len(headings) and CELL not in row.text:
            # Some of the bars are disjunctions.
            row.text, row.is_item = row.text.strip().strip("|"), True
        else:
            row.text, row.headings = CELL.join(cells).replace("\\|", "∨"), headings
    return block


def _unlisted(block: list[Passage], atoms: Container[str]) -> Iterator[Passage]:
    counts = [int(found[1]) if (found := _BARE_NUMBER.match(row.text)) else -9 for row in block]
    for index, row in enumerate(block):
        text = row.text
        if CELL not in text:
            for lead in _BRANCHES, _STEM, _BULLET:
                if found := lead.match(text):
                    text, row.is_item = text[found.end() :], True
            number = _NUMBER.match(text)
            if (
                number
                and number[4] in atoms
                and not re.match(r"\s+[A-Z][A-Za-z]|\s+[^\W\d]+ *:", text[number.end() :])
            ):
                number = number if not number[0].lstrip().startswith("(") else None
            if not number and (bare := _BARE_NUMBER.match(text)):
                is_counted = counts[index] + 1 in counts[index + 1 : index + 2] or (
                    index and counts[index] == counts[index - 1] + 1
                )
                number = bare if is_counted or (text[bare.end()] in "[{" and bare[1] not in atoms) else None
            if number:
                text, row.number, row.is_item = (
                    text[number.end() :],
                    next(filter(None, number.groups())),
                    True,
                )
        yield replace(row, text=text)


def _joined(block: Iterable[Passage]) -> list[Passage]:
    found: list[Passage] = []
    last = ""
    for row in block:
        check_time()
        before = found[-1] if found else None
        gap = row.line - before.line - before.text.count("\n") if before else 0
        is_open = (
            before
            and not before.is_header
            and len(before.text) < LONGEST_LINE
            and CELL not in last + row.text
        )
        if (
            before
            and is_open
            and not row.is_item
            and gap >= 0
            and _runs_on(before.text, last.strip(), row.text.strip())
        ):
            before.text += "\n" * gap + " " + row.text
        else:
            found.append(row)
        last = row.text
    return found


def _runs_on(whole: str, last: str, following: str) -> bool:
    def depth(text: str) -> int:
        return sum(map(text.count, "([{⟨")) - sum(map(text.count, ")]}⟩"))

    if re.match(r"[∧∨&]\s*[^\s=≡]|\|\s+[(¬~-]|(?:/\\|\\/)\s", following) or (
        depth(following) < 0 < depth(whole)
    ):
        return True
    if _RUNS_ON.search(last) and not following[:3].isupper():
        return last[-1] not in "→" or len(_WORD.findall(last)) < 1
    is_prose = (
        len(last) > 55 and len(_WORD.findall(last)) > 6 and last[-1] not in ".:!?;)" and "   " not in last
    )
    return is_prose and not re.match("[A-Z][A-Za-z]", following)
