"""Rich text: a flat tuple of spans, so that texts join with +."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar, TypeAlias, TypeGuard

LINE_HEIGHT = 1.4
"""In em. It leaves room for a dot over an overline, and a digit stands in the middle of it."""


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    bold: bool = False


@dataclass(frozen=True, slots=True)
class Sign:
    """Mathematical punctuation, such as a bracket or ⇝."""

    text: str


@dataclass(frozen=True, slots=True)
class Name:
    """An atom or a variable. The overline and the dot stand over the stem."""

    stem: str
    subscript: str = ""
    primes: int = 0
    overline: bool = False
    dot: bool = False
    level: int | None = None

    @property
    def lowered(self) -> str:
        """What is set as a subscript. The level follows an @ if the atom has a subscript of its own."""
        return "@".join(filter(None, (self.subscript, "" if self.level is None else str(self.level))))


@dataclass(frozen=True, slots=True)
class Raised:
    """A superscript."""

    text: "Text"


@dataclass(frozen=True, slots=True)
class Gap:
    """Blank space, in em, at which no line ends."""

    width: float


@dataclass(frozen=True, slots=True)
class Joint:
    """The space after a connective. A line is best ended at one that few brackets enclose."""

    depth: int
    width: ClassVar[float] = 0.25


@dataclass(frozen=True, slots=True)
class Break:
    """The end of a line. A back end may put back the space that it stands for, and wrap elsewhere."""

    space: Word | Joint | None = None


@dataclass(frozen=True, slots=True)
class Mark:
    """Where highlighting begins or ends. It takes no room."""

    begins: bool
    width: ClassVar[float] = 0


Span: TypeAlias = Word | Sign | Name | Raised | Gap | Joint | Break | Mark
Text: TypeAlias = tuple[Span, ...]

SPACE = Word(" ")
THIN = Gap(0.17)
NEWLINE = Break()


def words(string: str, bold: bool = False) -> Text:
    """Plain words. No character has a meaning but white space."""
    spans: list[Span] = []
    for part in re.findall(r"\r?\n|[ \t]+|[^ \t\r\n]+|\r", unicodedata.normalize("NFC", string)):
        spans.append(NEWLINE if part[-1] == "\n" else SPACE if part[0] in " \t" else Word(part, bold))
    return tuple(spans)


def marked(text: Text) -> Text:
    return (Mark(True), *text, Mark(False))


def runs(text: Text) -> Iterator[tuple[bool, Text]]:
    """The text in parts, each with whether it is highlighted. No highlighted part holds a line's end."""
    for index, part in enumerate(split(text, lambda span: isinstance(span, Mark))):
        for is_break, spans in groupby(part, lambda span: isinstance(span, Break)):
            yield index % 2 == 1 and not is_break, tuple(spans)


def mark_styles(texts: Iterable[Text]) -> set[str]:
    """The style of highlighting, if these texts need it."""
    return {"marked" for text in texts if Mark(True) in text}


def is_space(span: Span) -> TypeGuard[Word | Joint]:
    return span == SPACE or isinstance(span, Joint)


def join(texts: Iterable[Text], *separator: Span) -> Text:
    """The texts that are not empty, with the separator between them."""
    spans: list[Span] = []
    for text in filter(None, texts):
        spans += (*separator, *text) if spans else text
    return tuple(spans)


def split(text: Text, at: Callable[[Span], bool]) -> Iterator[Text]:
    start = 0
    for index, span in enumerate(text):
        if at(span):
            yield text[start:index]
            start = index + 1
    yield text[start:]


def lines(text: Text) -> list[Text]:
    return list(split(text, lambda span: isinstance(span, Break)))


def unwrapped(text: Text) -> Text:
    return tuple(span.space or span if isinstance(span, Break) else span for span in text)


def unbroken(text: Text) -> Text:
    """No line ends at its spaces."""
    return tuple(Gap(0.28) if is_space(span) else span for span in text)


def plain(text: Text) -> str:
    """The text without typesetting: ¬1* is a negated decision, and 1@2 has level 2."""
    return "".join(map(_plain, text))


def _plain(span: Span) -> str:
    match span:
        case Name(stem, subscript, primes, overline, dot, level):
            at = "" if level is None else f"@{level}"
            return "¬" * overline + stem + subscript + "'" * primes + "*" * dot + at
        case Raised(text):
            return "^" + plain(text)
        case Gap() | Joint() | Mark():
            return " " * round(3 * span.width)
        case Break():
            return "\n"
        case _:
            return span.text


def code_point(character: str) -> str:
    """What stands for a character that cannot be set."""
    return f"<U+{ord(character):04X}>"


def is_invisible(character: str) -> bool:
    """Control characters and their like, which would vanish or break a file."""
    category = unicodedata.category(character)
    return category in ("Cc", "Cf", "Cs", "Zl", "Zp") or character in "\ufffe\uffff"


def visible(string: str) -> str:
    return "".join(code_point(each) if each != "\n" and is_invisible(each) else each for each in string)


def characters(texts: Iterable[Text]) -> set[str]:
    flat = (
        each
        for text in texts
        for span in text
        for each in (span.text if isinstance(span, Raised) else (span,))
    )
    spans = {span for span in flat if isinstance(span, Word | Sign | Name)}
    return {
        each for span in spans for each in (span.stem + span.lowered if isinstance(span, Name) else span.text)
    }
