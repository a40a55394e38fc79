"""The file that a sheet in the browser gives for handing in.

It is an answer file with a record at its end, which says what each answer was made for. A line of an answer
that could pass for a heading or for the sender's name is quoted, so that only the file's own lines count.
"""

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from calculi.homework.answer_file import answer_file
from calculi.homework.identity import Outline, outline_of
from calculi.homework.marking import MOST_BYTES
from calculi.homework.packing import pack, unpack
from calculi.homework.sheet import Sheet

_RECORD = "# Record 1 of sat-calculi, for grading and for loading. Leave it as it is."
_PACKED = re.compile(rf"^{re.escape(_RECORD)}[ \t]*((?:\s+#: [\w-]+)+)", re.MULTILINE | re.ASCII)
_HEADING = re.compile(r"== Exercise (\d\d?)(?:: (.*))? \([^()]+ points?\) ==\s*$")
_QUOTE = ">> "
_MISLEADING = re.compile(
    rf"(?i){_QUOTE}|\s*==|[\W_]*(?:name|student|variant)s?[\W_]*:|#:|# Record \d+ of sat-calculi"
)
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_WIDTH = 72


class Section(NamedTuple):
    number: int
    """As its heading says. 0 for what stands above the first."""
    title: str
    text: str
    """With a blank line for each that stands above it, so that lines keep their numbers."""


class Record(NamedTuple):
    sheet: str
    """The name under which the site offers it."""
    outline: Outline
    checks: Sequence[str]
    """A digest of each answer."""
    spare: Sequence[str]
    """Work that is not handed in. Only the browser reads it."""

    def is_untouched(self, section: Section) -> bool:
        return _check(section.text) in self.checks[section.number - 1 : section.number]


def write_download(
    sheet: Sheet, answers: Sequence[str], student: str = "", name: str = "", spare: Sequence[str] = ()
) -> str:
    """The sheet is the student's own, and is offered under `name`."""
    # With a control character, the whole file would be taken for binary data.
    lines = [_LINE_END.split(_CONTROL.sub(" ", each)) for each in answers]
    checks = [_check("\n".join(each)) for each in lines]
    packed = pack(json.dumps([name, outline_of(sheet).to_json(), checks, list(spare)], separators=(",", ":")))
    record = [_RECORD, *(f"#: {each}" for each in wrap(packed, _WIDTH, break_on_hyphens=False))]
    quoted = ("\n".join(map(_quoted, each)) for each in lines)
    text = answer_file(sheet, quoted, student)
    # The comment at the top has the sheet's title, which may begin with "Variant:".
    title = re.match(r"(?:# .*\n)*", text)
    top = title[0] if title else ""
    return "".join(map(_quoted, top.splitlines(True))) + text[len(top) :] + "\n" + "\n".join(record) + "\n"


def read_download(text: str) -> tuple[Record, list[Section]] | None:
    """None unless the text has one record, and that is whole."""
    if text.count(f"\n{_RECORD}") != 1 or not (found := _PACKED.search(text)):
        return None
    try:
        name, outline, checks, spare = unpack(re.sub(r"#:|\s", "", found[1]), 4 * MOST_BYTES)
        record = Record(str(name), Outline.of_json(outline), list(map(str, checks)), list(map(str, spare)))
    except (ValueError, TypeError):
        return None
    rest = text[: found.start()] + "\n" * found[0].count("\n") + text[found.end() :]
    return record, [each._replace(text=re.sub(f"(?m)^{_QUOTE}", "", each.text)) for each in sections(rest)]


def sections(text: str) -> Iterator[Section]:
    """Parted by the headings that `answer_file` writes, and by no other."""
    lines = text.split("\n")
    number, title, start = 0, "", 0
    for index, line in enumerate(lines):
        if heading := _HEADING.match(line):
            yield Section(number, title, "\n" * start + "\n".join(lines[start:index]))
            number, title, start = int(heading[1]), heading[2] or "", index + 1
    yield Section(number, title, "\n" * start + "\n".join(lines[start:]))


def added_by_hand(top: Section) -> str:
    """What stands above the first heading, but for the title and the name."""
    return re.sub(r"(?m)^(?:#|name:|variant:).*", "", top.text)


def _quoted(line: str) -> str:
    return _QUOTE + line if _MISLEADING.match(line) else line


def _check(answer: str) -> str:
    """Spacing is left out, since an editor or a platform may change it."""
    return hashlib.sha256("".join(answer.split()).encode("utf-8", "replace")).hexdigest()[:8]
