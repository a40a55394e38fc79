"""The ways in which one text may be parted into the answers to a sheet. Marking tells which is meant."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calculi.homework.answer_file import labels
from calculi.homework.sheet import Sheet
from calculi.reading.markup import Markup, without_comment

EXERCISE_WORDS = (
    "exercises?|exercice|exerc|exer|exo|ex|excercise|exercize|problem|prob|task|aufgabe|aufg|(?:ü|ue|u)bung"
    "|ejercicio|esercizio|exerc[ií]cio|op+gave|uppgift|zadanie|задача"
)
OTHER_WORDS = (
    "question|frage|part|teil|answer|antwort|solution|l(?:ö|oe|o)sung|number|item|no|nr|zu|ad|[qeap]"
)
"""These may also number the parts of one exercise."""
_SPELT = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"]
_NUMBER = rf"(?:\d{{1,2}}\.)?\d{{1,2}}(?!\d)|(?<![a-z])(?:{'|'.join(_SPELT + _ROMAN)})\b"
_DECORATION = r"[\s#*_=~─━═>/%|\[(+-]*"
_WORDED = re.compile(
    rf"({_DECORATION})(?:(?:(?:my )?(?:answer|solution|lösung)s? (?:to|of|for|zu)|for|now|zu) (?=[a-z]{{2}})"
    r"|(?:sheet|blatt|homework|hw|week) ?\d+\W{1,4})?"
    rf"({EXERCISE_WORDS}|{OTHER_WORDS})[\s.:#_-]*(?:n[or°]\.?\s*)?({_NUMBER})(.*)",
    re.IGNORECASE,
)
_NUMBERED = re.compile(
    rf"({_DECORATION})((?:\d{{1,2}}\.)?\d{{1,2}}(?![\d,])|[IVX]{{1,4}}(?=[.)]))([.):\]]*)(.*)"
)
_ANY_WORD = re.compile(rf"({_DECORATION})([^\W\d_]{{2,}})[\s.#№]*(\d\d?)[\W_]*$")
_ITEM = re.compile(r"\s*\\(?:item|question)\b(?!\s*\[)")
_SECTION = re.compile(
    r"\s*(?:\\(?:sub)*section|\\begin\{(?:exercise|problem|solution|answer|question)\}|##? +[A-Z])"
)
_CONTINUED = re.compile(
    r"(?i)\s*\(?([a-f])(?:\)|\b(?=[.:]|\s*$))[.:]?|\W*(?:cont(?:inued|'?d|\.)|fortsetzung)\W*"
)
_POINTS = re.compile(r"(?i)[(\[]?\d[\d.,/ ]*(?:points?|pts?|punkte?|marks?|p)\b\.?[)\]]?")
_EDGES = re.compile(r"^(?:[\s.:)\]*_=#|–—]|-(?![\w(]))+|(?:[\s=#|─━═–—]|\*\*|--+|__+)+$")
_MATHEMATICS = re.compile(r"[\[{⟨∧∨&|¬→↔≡=□⊥⊕]|->|(?<![\w-])[-~!]\w|\\(?:neg|lnot|l?and|l?or|vee|wedge|to)\b")
_ANSWER = re.compile(r"(?i)\d|\b(?:yes|no|(?:un)?sat\w*|(?:in)?valid|true|false|[a-z])\b")
_NO_WORK = re.compile(
    r"(?i)\s*(?:\\(?:usepackage|documentclass|title|author|date|begin|end|(?:re)?newcommand|set\w+|maketitle)\b"
    r"|[-=_*~#─━═\s]*$|\W*(?:\w+ )?(?:name|student|id|matri\w*|group|date|course|e-?mail|variant)\b[^:]*:)"
)
_OPENING = re.compile(r"(?i)\s*(?:version|calculus)\s*:")
_HEADER = re.compile(r"(?i)\s*(?:(?:version|calculus|formula|atoms|trail)\s*:|#|$)")
_CLOSING = re.compile(r"\s*(?:UN)?SAT\s*(?:#.*)?$|\s*[-=_*─━═]{3,}\s*$")
_LONGEST_HEADING = 300


class Part(NamedTuple):
    number: int | None
    """Of its exercise, if a heading gives one."""
    text: str
    """With a blank line for each that is not its own, so that lines keep their numbers."""


class _Heading(NamedTuple):
    line: int
    number: int
    rest: str = ""
    """What of its line belongs to the answer."""
    continues: bool = False


def number_of(word: str) -> int:
    """In 3.2, the 3 is the sheet's."""
    word = word.lower().rpartition(".")[2]
    return int(word) if word.isdecimal() else (_SPELT if word in _SPELT else _ROMAN).index(word) + 1


def plain_words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def is_blank(text: str) -> bool:
    """Comments aside. "#4" may name a step."""
    lines = (line if re.match(r"#\d", line) else without_comment(line) for line in text.split("\n") if line)
    return not any(re.search(r"[^\W_]|[\[{□⊥⊤]", line) for line in lines)


def shows_work(text: str) -> bool:
    """Whether it has more than a name, a title and a greeting."""
    lines = [line for line in map(without_comment, text.split("\n")) if not _NO_WORK.match(line)]
    is_step = re.compile(r"\s*(?:[A-Z]{3,}|[Dd]ecide|[Pp]ropagate|[\w ]+:) +\w{1,3}\s*$").match
    return (
        any(_MATHEMATICS.search(line) or is_step(line) for line in lines) or len(" ".join(lines).split()) > 60
    )


def without_blanks(text: str, sheet: Sheet) -> str:
    """The labels of the answer file that were not filled in say nothing."""
    empty = {label for exercise in sheet.exercises for label in labels(exercise)}
    lines, following = text.split("\n"), "=="
    for index in reversed(range(len(lines))):
        line = lines[index].strip()
        if line in empty and following.startswith(("==", *empty)):
            lines[index] = ""
        following = line if line and not line.startswith("# ") else following
    return "\n".join(lines)


class Headings:
    """Each style of heading that occurs in a text gives one way to part it."""

    def __init__(self, text: str, sheet: Sheet) -> None:
        self._lines, self._sheet = text.split("\n"), sheet
        self._titles = [plain_words(each.title) for each in sheet.exercises]
        self._named: list[_Heading] = []
        self._styles: dict[object, list[_Heading]] = {}
        self._sections: list[int] = []
        items: list[_Heading] = []
        self._styles[_ITEM], depth = items, 0
        for index, line in enumerate(self._lines):
            if depth == 1 and (item := _ITEM.match(line)):
                items.append(_Heading(index, len(items) + 1, line[item.end() :]))
            for edge in re.findall(r"\\(begin|end)\{(?:enumerate|itemize|questions)\}", line):
                depth += 1 if edge == "begin" else -1
            if line.strip() and not line.startswith("# >"):
                self._note(index, line)
        self._named = sorted([*self._named, *self._one_word_titles()])

    def _one_word_titles(self) -> list[_Heading]:
        """One that opens a paragraph is a heading, if the text has other titles as headings too."""
        titled = [
            _Heading(index, number)
            for index, line in enumerate(self._lines)
            if not (index and self._lines[index - 1].strip()) and len(line) < _LONGEST_HEADING
            if (number := self._with_title(words := plain_words(line)))
            if not (_ANSWER.fullmatch(words) or _MATHEMATICS.search(line))
        ]
        named = {each.number for each in self._named}
        is_style = len({each.number for each in titled}) > 1
        return [each for each in titled if is_style and each.number not in named]

    def _note(self, index: int, line: str) -> None:
        if _SECTION.match(line):
            self._sections.append(index)
        is_latex = "\\" in line[:20] and len(line) < _LONGEST_HEADING
        shown = (
            Markup().shown(re.sub(r"^\s*\\item\s*\[([^\]]*)\]", r"\1 ", line)).strip("\x1e")
            if is_latex
            else line
        )
        bare = _POINTS.sub("", shown[:_LONGEST_HEADING])
        if (found := _WORDED.match(shown)) and _is_heading(found[4]):
            heading = self._heading(index, number_of(found[3]), found[4], found[1])
            if re.fullmatch(EXERCISE_WORDS, found[2], re.IGNORECASE):
                self._named.append(heading)
            self._styles.setdefault(found[2].lower(), []).append(heading)
        elif number := self._titled(bare):
            self._named.append(_Heading(index, number))
        elif (found := _ANY_WORD.match(bare)) and found[2].lower() not in _ROMAN:
            # "Exercise" in some other language, unless it is a step such as UNIT 2.
            if not (index and self._lines[index - 1].strip()) or found[1].strip() or not found[2].isascii():
                self._styles.setdefault(found[2].lower(), []).append(_Heading(index, int(found[3])))
        elif (found := _NUMBERED.match(shown)) and found[2].lower() in (
            *_ROMAN,
            found[2] * found[2][0].isdigit(),
        ):
            heading = self._heading(index, number_of(found[2]), found[4], found[1])
            is_alone = not heading.rest
            style = found[1], found[3], found[2].isdecimal()
            if is_alone and self._titled(_POINTS.sub("", found[4])) == heading.number:
                self._named.append(heading)
            if found[3] or is_alone or found[1].strip():
                self._styles.setdefault(style, []).append(heading)
            if is_alone:
                self._styles.setdefault((style, "alone"), []).append(heading)
            if (found[3] or is_alone) and not (index and self._lines[index - 1].strip()):
                self._styles.setdefault((style, "apart"), []).append(heading)

    def _with_title(self, words: str) -> int:
        """The number of the one exercise that is called so, or 0."""
        is_sure = self._titles.count(words) == 1 and words != plain_words(self._sheet.title)
        return self._titles.index(words) + 1 if words and is_sure else 0

    def _titled(self, text: str) -> int:
        words = plain_words(text)
        # One word may be the name of a rule, or a verdict.
        is_set_off = " " in words or text.lstrip()[:1] in "#=*"
        return self._with_title(words) if is_set_off else 0

    def _heading(self, index: int, number: int, rest: str, lead: str) -> _Heading:
        letter = _CONTINUED.match(rest)
        rest = _POINTS.sub("", rest[letter.end() :] if letter else rest, count=1)
        for title in (each.title for each in self._sheet.exercises[number - 1 : number] if each.title):
            rest = re.sub(rf"(?i)^(\W*)\(?{re.escape(' '.join(title.split()))}(?!\w)\)?", r"\1", rest)
        rest = _EDGES.sub("", rest)
        is_title = lead.strip()[:1] in ("#", "=") or not (_MATHEMATICS.search(rest) or _ANSWER.search(rest))
        rest = "" if is_title and not _MATHEMATICS.search(rest) else rest
        return _Heading(
            index, number, (f"({letter[1]}) {rest}" if letter and letter[1] else rest), bool(letter)
        )

    def named(self) -> list[Part] | None:
        """By headings that leave no doubt, such as "Exercise 2", if it has any."""
        return self._parted(self._named) if self._named else None

    def others(self) -> Iterator[list[Part]]:
        """By numbers that may as well count steps, the likeliest first."""
        count = len(self._sheet.exercises)
        ways = [_rising(headings, count) for headings in self._styles.values()]
        ways += [_rising(headings[::-1], count, backward=True)[::-1] for headings in self._styles.values()]
        if len(self._sections) >= count > 1:
            ways.append([_Heading(index, n) for n, index in enumerate(self._sections[-count:], 1)])
        ways.append(
            _rising(sorted({each for own in self._styles.values() for each in own if not each.rest}), count)
        )
        for way in sorted(dict.fromkeys(map(tuple, filter(None, ways))), key=len, reverse=True):
            yield self._parted(way)

    def _parted(self, headings: Sequence[_Heading]) -> list[Part]:
        parts = [Part(None, "\n".join(self._lines[: headings[0].line]))]
        for heading, end in zip(headings, [*(each.line for each in headings[1:]), None], strict=True):
            body = "\n".join([heading.rest, *self._lines[heading.line + 1 : end]])
            number = heading.number if 0 < heading.number <= len(self._sheet.exercises) else None
            earlier = next((n for n, part in enumerate(parts) if part.number == number), 0) if number else 0
            if earlier and heading.continues:
                before = parts[earlier].text
                parts[earlier] = Part(number, before + "\n" * (heading.line - before.count("\n")) + body)
            else:
                parts.append(Part(number, "\n" * heading.line + body))
        return [part for part in parts if not is_blank(part.text)]


def _is_heading(rest: str) -> bool:
    """A sentence may begin with "Exercise 2 asks", and a line with "p1 -> p2"."""
    return not re.match(r"(?:'s|,| +[a-z]{2,}(?: +\S+){2}| *(?:[∧∨&→↔]|<?->|\| *\S|=(?!=))|[a-z]{2})", rest)


def _rising(headings: Sequence[_Heading], count: int, backward: bool = False) -> list[_Heading]:
    """The first of each number, in order. Between them, steps may be numbered in the same style."""
    kept: list[_Heading] = []
    for heading in (each for each in headings if 0 < each.number <= count):
        step = (heading.number - kept[-1].number) * (-1 if backward else 1) if kept else 1
        if step > 0 or (not step and heading.continues):
            kept.append(heading)
    numbers = [each.number for each in headings]
    is_unique = len(set(numbers)) == len(numbers) and all(0 < number <= count for number in numbers)
    return list(headings) if is_unique else kept


def blocks(text: str, sheet: Sheet) -> list[str]:
    """The text, cut wherever another answer may begin. Each block keeps the numbers of its lines."""
    first_labels = tuple(own[0].lower() for each in sheet.exercises if (own := labels(each)))
    lines, starts, is_header = text.split("\n"), [0], False
    for index, line in enumerate(lines):
        before = lines[index - 1] if index else ""
        is_start = not before.strip() or _CLOSING.match(before) or line.lower().startswith(first_labels)
        if line.strip() and not is_header and (is_start or _OPENING.match(line)):
            starts.append(index)
        is_header = bool(_OPENING.match(line) or (is_header and _HEADER.match(line)))
    cut = (
        "\n" * start + "\n".join(lines[start:end])
        for start, end in zip(starts, [*starts[1:], None], strict=True)
    )
    return [block for block in cut if not is_blank(block)]


def joined(earlier: str, later: str) -> str:
    """Of two parts of one text."""
    return earlier + later[earlier.count("\n") :]
