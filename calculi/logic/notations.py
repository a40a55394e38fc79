"""How a course writes its logic. One notation is in force at a time, for all that is shown to people."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from calculi.logic.errors import InputError
from calculi.logic.names import Names

CHOICES = {
    "brackets": ("square", "braces", "formula"),
    "negation": ("overline", "neg", "minus", "tilde"),
    "numbers": ("plain", "indexed"),
    "decision": ("dot", "d", "star"),
    "level": ("subscript", "at", "value"),
    "rows": ("alternating", "true-first", "false-first"),
    "truth": ("TF", "10", "tf", "VF", "WF", "⊤⊥"),
}
FREE = {"conflict": r"[^\W\d_]{1,10}|[⊥□×]", "labels": r"[^\W\d_]{1,6}"}
COLOURS = ("decision", "conflict", "model", "highlight", "text")
_VERDICTS = ("SAT", "UNSAT")


@lru_cache(maxsize=8)
def _counting(labels: tuple[str, ...]) -> tuple[str, int] | None:
    """Of labels such as K1, K2 and K7, their stem and their highest number."""
    stems = [each.rstrip("0123456789") for each in labels]
    numbers = [each[len(stem) :] for each, stem in zip(labels, stems, strict=True)]
    is_counted = len(set(stems)) == 1 and all(0 < len(each) < 9 for each in numbers)
    return (stems[0], max(map(int, numbers))) if is_counted else None


@dataclass(frozen=True)
class Notation:
    """The defaults are the notation of the lecture notes."""

    brackets: str = "square"
    negation: str = "overline"
    numbers: str = "plain"
    """Whether the atom 4 is written 4 or x4."""
    decision: str = "dot"
    level: str = "subscript"
    conflict: str = "⊥"
    labels: str = "C"
    rows: str = "alternating"
    truth: str = "TF"
    rules: tuple[tuple[str, str], ...] = ()
    """Each rule's name, with the course's own."""
    colours: tuple[tuple[str, str], ...] = ()

    @property
    def sign(self) -> str:
        """Of negation, in plain text."""
        return {"neg": "¬", "tilde": "~"}.get(self.negation, "-")

    @property
    def without_bars(self) -> "Notation":
        return replace(self, negation="neg") if self.negation == "overline" else self

    def atom(self, literal: int, names: Names) -> str:
        name = names.atom(literal)
        is_index = (
            self.numbers == "indexed" and names.may_index and name.isdigit() and f"x{name}" not in names
        )
        return "x" * is_index + name

    def label(self, id: int, declared: tuple[str, ...], names: Names) -> str:
        """Clauses count from 1, in the order in which they joined F. New ones go on from declared labels."""
        if id < len(declared):
            return declared[id]
        stem, last = _counting(declared) or (self.labels, len(declared))
        label = f"{stem}{last + id - len(declared) + 1}"
        return label + "'" * (label in declared or (label in names and self.labels != Notation.labels))

    def value(self, value: bool) -> str:
        return self.truth[not value]

    def reworded(self, words: str) -> str:
        """With the course's names for rules. A word such as Learn that opens a sentence is no name."""
        if not self.rules:
            return words
        own = dict(self.rules)
        return own.get(words) or self._mentions.sub(lambda found: own[found[0]], words)

    @cached_property
    def _mentions(self) -> re.Pattern[str]:
        names = (
            re.escape(name) if name.isupper() else rf"(?<=[^.\s] ){re.escape(name)}"
            for name, _ in self.rules
            if name not in _VERDICTS
        )
        return re.compile(rf"(?<![\w-])(?:{'|'.join(names) or '(?!)'})(?![\w-])")

    def with_choices(self, choices: Mapping[str, Any]) -> "Notation":
        """`style` names a notation to start from. Raises InputError."""
        own = dict(choices)
        base = self
        if "style" in own:
            style = _chosen("style", own.pop("style"), tuple(STYLES))
            base = replace(STYLES[style], rules=self.rules, colours=self.colours)
        for key, value in own.items():
            if key in CHOICES:
                own[key] = _chosen(key, _SYNONYMS.get(str(value), str(value)), CHOICES[key])
            elif key in FREE:
                if not (isinstance(value, str) and re.fullmatch(FREE[key], value)):
                    signs = ", ⊥, □ or ×" * (key == "conflict")
                    raise InputError(f"{key} must be a few letters{signs}, not '{value!s:.40}'")
            elif key in ("rules", "colours"):
                own[key] = tuple((dict(getattr(base, key)) | dict(_pairs(key, value))).items())
            else:
                known = ", ".join(["style", *CHOICES, *FREE, "rules", "colours"])
                raise InputError(f"a notation has no choice '{key:.40}'; it has {known}")
        return replace(base, **own)

    def choices(self) -> dict[str, Any]:
        """What `with_choices` needs to make it from the default."""

        def beyond(style: str) -> dict[str, Any]:
            pairs = ((key, getattr(self, key)) for key in (*CHOICES, *FREE, "rules", "colours"))
            own = ((key, value) for key, value in pairs if value != getattr(STYLES[style], key))
            return {"style": style} | {k: dict(v) if isinstance(v, tuple) else v for k, v in own}

        return min(map(beyond, STYLES), key=len)


NOTES = Notation()
_SETS = Notation("braces", "neg", "indexed", "d", "at", "□")
STYLES = {
    "notes": NOTES,
    "sets": _SETS,
    "formulas": replace(_SETS, brackets="formula", conflict="⊥", labels="c"),
    "handbook": replace(_SETS, brackets="formula", level="value", conflict="κ", labels="ω"),
}
_SYNONYMS = {"¬": "neg", "-": "minus", "~": "tilde", "*": "star", "@": "at", "[]": "square", "{}": "braces"}
_SYNONYMS |= {"()": "formula", "01": "10", "FT": "TF"}


def _chosen(key: str, value: object, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise InputError(f"{key} must be one of {', '.join(choices)}, not '{value!s:.40}'")
    return str(value)


def _pairs(key: str, table: object) -> Iterator[tuple[str, str]]:
    if not isinstance(table, Mapping):
        example = 'UNIT = "BCP"' if key == "rules" else 'decision = "#0065BD"'
        raise InputError(f"{key} must be a table, with lines such as {example}")
    for name, value in table.items():
        if key == "colours":
            if not re.fullmatch(r"#?[0-9A-Fa-f]{6}", str(value)):
                raise InputError(f"write a colour as in \"#0065BD\", not '{value!s:.40}'")
            yield _chosen("a colour's name", name, COLOURS), value.removeprefix("#").upper()
        elif isinstance(value, str) and re.fullmatch(r"[^\W\d_]{2,30}(?:[ -][^\W\d_]{1,30}){0,2}", value):
            yield name, value
        else:
            raise InputError(f"a rule's name is up to three words of letters, not '{value!s:.40}'")


_current = ContextVar("notation", default=NOTES)


def current() -> Notation:
    return _current.get()


@contextmanager
def using(notation: Notation | None) -> Iterator[None]:
    """With None, the one in force stays."""
    token = _current.set(notation or current())
    try:
        yield
    finally:
        _current.reset(token)
