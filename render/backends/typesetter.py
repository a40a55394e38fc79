"""Rich text in Typst: how it is written, how wide it is, and which characters the bundled fonts lack."""

import json
from collections.abc import Callable, Iterable, Sequence, Set
from functools import lru_cache
from itertools import groupby
from typing import Any

import typst

from render.backends.templating import fill, number
from render.picture.text import (
    THIN,
    Gap,
    Joint,
    Name,
    Raised,
    Span,
    Text,
    Word,
    characters,
    code_point,
    is_invisible,
    plain,
    runs,
)

_NO_GLYPH = "\U0010fffd"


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


def widths(spans: Sequence[Span], lacks: Callable[[str], bool]) -> list[float]:
    """In em. Characters that the fonts lack, or of which `lacks` holds, count as their code points."""
    used = characters([tuple(spans)])
    lacking = without_glyph(used) | set(filter(lacks, used))
    items = "".join(f"say({arguments((span,), lacking)}),\n" for span in spans)
    # The bars keep a space from being trimmed away.
    return list(
        _evaluate(f'({items}).map(it => (measure("|" + it + "|").width - measure("||").width) / 100pt)')
    )


def without_glyph(used: Iterable[str]) -> frozenset[str]:
    unusual = {each for each in used if not " " <= each <= "~"}
    invisible = frozenset(filter(is_invisible, unusual))
    return invisible | _drawn_as_boxes("".join(sorted(unusual - invisible)))


@lru_cache(maxsize=256)
def _drawn_as_boxes(unusual: str) -> frozenset[str]:
    """Typst does not report a missing glyph, but the box that it draws instead has a size of its own."""
    if not unusual:
        return frozenset()
    ink = 'it => measure(text(top-edge: "bounds", bottom-edge: "bounds", it))'
    box, *sizes = _evaluate(f"{string(_NO_GLYPH + unusual)}.codepoints().map({ink})")
    return frozenset(each for each, size in zip(unusual, sizes, strict=True) if size == box)


def _evaluate(expression: str) -> Any:
    source = f"{fill('text.typ.j2')}#set text(size: 100pt)\n#context [#metadata({expression}) <answer>]"
    return json.loads(
        typst.query(source.encode(), "<answer>", field="value", one=True, ignore_system_fonts=True)
    )
