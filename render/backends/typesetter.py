"""Rich text as Typst source."""

from collections.abc import Set
from itertools import groupby

from render.picture.geometry import number
from render.picture.text import (
    THIN,
    Gap,
    Joint,
    Name,
    Raised,
    Span,
    Text,
    Word,
    code_point,
    plain,
    runs,
)


def string(text: str) -> str:
    """A string literal. Users' text is never written as markup."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def arguments(text: Text, lacking: Set[str]) -> str:
    """The text as the arguments of the template's `say`."""

    def spelled(characters: str) -> str:
        return string("".join(code_point(each) if each in lacking else each for each in characters))

    def call(span: Span) -> str:
        if isinstance(span, Gap | Joint):
            return "thin" if span == THIN else f"h({number(span.width)}em)"
        if isinstance(span, Raised):
            return f"raised({listed(span.text)})"
        if isinstance(span, Name):
            parts = [spelled(span.stem)]
            parts += [f"sub: {spelled(span.lowered)}"] * bool(span.lowered)
            parts += [f"primes: {span.primes}"] * bool(span.primes) + ["dot: true"] * span.dot
            return f"{'neg' if span.overline else 'atom'}({', '.join(parts)})"
        return f"strong({spelled(plain((span,)))})"

    def listed(run: Text) -> str:
        parts: list[str] = []
        for is_call, group in groupby(run, _needs_call):
            spans = tuple(group)
            parts += map(call, spans) if is_call else [spelled(plain(spans))]
        return ", ".join(parts)

    parts = (f"marked({listed(run)})" if is_marked else listed(run) for is_marked, run in runs(text))
    return ", ".join(parts) or '""'


def _needs_call(span: Span) -> bool:
    return isinstance(span, Name | Raised | Gap | Joint) or (isinstance(span, Word) and span.bold)
