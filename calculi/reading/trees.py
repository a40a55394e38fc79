"""Finds what a drawn tableau shows: entries, their places, and the marks under branches."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.logic.formula import Constant, Formula
from calculi.reading.findings import Finding, What
from calculi.reading.formulas import FormulaFinder
from calculi.reading.layout import Passage
from calculi.reading.spans import partners
from calculi.reading.tokens import END, Kind, Token, Tokenizer
from calculi.reading.vocabulary import Sense

CLOSED, OPEN = "closed", "open"
_SIGNS = {"T": True, "F": False, "W": True, "t": True, "f": False}
_RULES = {"alpha": 1, "beta": 2}
_MARKS = dict.fromkeys(("⊗", "x", "X", "*", "⨂", "closure"), CLOSED) | dict.fromkeys(
    ("○", "◯", "⊙", "↑", "o", "O", "open"), OPEN
)
_CONNECTOR = re.compile(r"[├└┣┗╰]|[+`\\|]--|\\_")
_LEAD = re.compile(r"\s*(?:\(?\d+[.):]?(?=\s))?[\s|│┃├└┣┗╰─━+`\\_]*(?:-{2,}>?|[-*•](?=\s))?\s*")
_STEMS = re.compile(r"^[\s|│┃]*[|│┃](?=\s+[^\s|│┃/\\])(?!.*[|│┃]\s*$)")


class Drawn(NamedTuple):
    """An entry, or else a mark."""

    line: int
    sign: bool | None = None
    formula: Formula | None = None
    mark: str = ""
    is_beside: bool | None = None
    """Whether it begins a branch beside an earlier one. None where the drawing does not say."""
    is_terse: bool = True
    label: str = ""
    branches: int = 0
    """How many its rule makes, if a word names that."""
    is_source: bool = False
    """The rule's word stands before it, so it may be what is reduced."""
    cited: tuple[str, ...] = ()
    is_for_all: bool = False
    is_described: bool = False
    """It tells which branch a sentence is about."""


def without_stems(line: str) -> str:
    """The bars that lead down to a later branch are no disjunctions."""
    return _STEMS.sub(lambda stems: " " * len(stems[0]), line)


def one_step_each(found: Iterable[Passage]) -> Iterator[Passage]:
    """Parts sentences, and steps that share a line. A sign that follows its formula moves to the front."""
    for passage in found:
        text = re.sub(
            r"^([^:]*?[^\s:]) *: *([TF])\b(?! *(?:[-([{¬~!]|\w\d*\b(?<![xX])))", r"\2 \1 ", passage.text
        )
        first, *rest = re.split(r";|(?<=[\w)])\.\s+(?=[A-Z][a-z ])", text)
        yield replace(passage, text=first)
        yield from (Passage(passage.line, each) for each in rest if each.strip())


class TreeFinder:
    """Goes through the passages in the order of a walk, depth first."""

    def __init__(self, lines: Sequence[str], tokenizer: Tokenizer) -> None:
        self._lines, self._tokenizer = lines, tokenizer
        self._before: list[Passage] = []
        self._is_apart = True
        """Something stands between the last entry and the next."""

    def found(self, passage: Passage) -> Iterator[Drawn | Finding]:
        """A Finding is mathematics that cannot be read."""
        text = re.sub("[αβ]", self._spelt, re.sub(r"\b[TF](\w+)", self._unglued, passage.text))
        tokens = self._tokenizer.tokens(text, passage.line)
        stop = next((n for n, each in enumerate(tokens) if each.cue in _AFTER_THE_TREE), len(tokens))
        parts = [part for own in _sets(_without_annotations(tokens[:stop])) for part in self._parts(*own)]
        findings = [(sign, bar, self._findings(own)) for sign, bar, own in parts]
        words = [each for _, _, own in findings for each in own if each.what is What.WORD and not each.aside]
        is_terse = not any(each.is_prose and each.value not in _TERSE for each in words)
        drawn: list[Drawn] = []
        branches, is_first, is_marked, names_source = 0, True, False, False
        for sign, is_after_bar, own in findings:
            for index, each in enumerate(own):
                before, after = (own[n] if 0 <= n < len(own) else None for n in (index - 1, index + 1))
                if each.what is What.STRAY:
                    yield each
                elif mark := _mark(
                    each, own[:index], len(own) == index + 1 or bool(after and after.is_sign("("))
                ):
                    is_for_all = any(word.cue is Sense.ALL for word in words)
                    if not (is_marked and each.text.isalpha() and drawn[-1].mark == mark):
                        drawn.append(Drawn(each.line, mark=mark, is_terse=is_terse, is_for_all=is_for_all))
                    is_marked = each.text.isalpha() or bool(after and after.is_sign("(", ":"))
                elif each.what is What.FORMULA and not (
                    is_marked or (after and after.is_sign("=")) or (each.aside and drawn)
                ):
                    is_apart = is_after_bar if index == 0 else self._is_apart_on_line(before)
                    beside = self._is_beside(passage) if is_first else is_apart
                    own_sign = sign if index == 0 else None
                    is_source = is_first and names_source
                    drawn.append(
                        Drawn(
                            each.line,
                            own_sign,
                            each.value,
                            "",
                            beside,
                            is_terse,
                            passage.number * is_first,
                            branches,
                            is_source,
                        )
                    )
                    is_first = False
                elif each.cue is Sense.GIVES:
                    names_source = False
                elif (named := _RULES.get(each.text.lower())) and not is_marked:
                    branches, names_source = named, not each.aside
                    drawn = [x._replace(branches=x.branches or named) if x.formula else x for x in drawn]
        cited = tuple(each.text for _, _, own in findings for each in own if each.what is What.NUMBER)
        if not drawn and branches and len(cited) == 1 and is_terse:
            drawn = [Drawn(passage.line, branches=branches, is_source=True)]
        is_described = any(each.mark for each in drawn) and any(
            each.text.lower() in ("branch", "{") for each in tokens
        )
        yield from (each._replace(cited=cited, is_described=is_described) for each in drawn)
        self._before = [*self._before[-1:], passage] if not is_first else self._before
        self._is_apart = is_first or bool(drawn[-1].mark)

    def _findings(self, tokens: list[Token]) -> list[Finding]:
        """A constant alone is an entry too, and the name of a rule, such as T∧ 2, is none."""
        found = list(FormulaFinder(tokens, self._tokenizer).findings())
        if found and found[0].what is What.TRUTH and not any(each.cue is Sense.IS for each in found[1:2]):
            found[0] = replace(found[0], what=What.FORMULA, value=Constant(found[0].value))
        atoms = self._tokenizer.atoms
        return [
            x
            for x in found
            if x.what is not What.FORMULA
            or not (x.text[:1] in _SIGNS and x.text[0] not in atoms and not x.text[1:2].isalpha())
        ]

    def _spelt(self, letter: re.Match[str]) -> str:
        return (
            letter[0] if letter[0] in self._tokenizer.atoms else " alpha " if letter[0] == "α" else " beta "
        )

    def _unglued(self, word: re.Match[str]) -> str:
        atoms = self._tokenizer.atoms
        return f"{word[0][0]} {word[1]}" if word[1] in atoms and word[0] not in atoms else word[0]

    def _parts(
        self, tokens: list[Token], is_apart: bool | None
    ) -> Iterator[tuple[bool | None, bool | None, list[Token]]]:
        """Cut before each sign: the sign, whether a bar or a gap parts it from the last, and its tokens."""
        closing, start, sign, index, is_set_apart = partners(tokens), 0, None, 0, is_apart
        while index < len(tokens):
            token, before = tokens[index], tokens[index - 1] if index else END
            operand = (
                index + 1 + (tokens[index + 1 : index + 2] != [] and tokens[index + 1].kind is Kind.COLON)
            )
            following = tokens[operand] if operand < len(tokens) else END
            is_sign = token.text in _SIGNS and following.kind in (Kind.ATOM, Kind.NOT, Kind.OPEN, Kind.TRUTH)
            if is_sign and (token.kind is not Kind.ATOM or following.kind is not Kind.OPEN or not index):
                yield sign, is_apart, tokens[start : index - (before.value == "|")]
                is_apart = True if before.value == "|" or before.text == "/" else None
                is_apart = False if before.kind is Kind.COMMA or before.cue is Sense.AND else is_apart
                is_apart = is_apart if index else is_set_apart
                sign, start, index = _SIGNS[token.text], operand, operand
            else:
                index = closing.get(index, index) + 1
        yield sign, is_apart, tokens[start:]

    def _is_apart_on_line(self, before: Finding | None) -> bool | None:
        return False if before and (before.is_sign(",") or before.cue is Sense.AND) else None

    def _is_beside(self, passage: Passage) -> bool | None:
        last = self._before[-1] if self._before else None
        if last is None:
            return None
        if passage.depth is not None:
            return passage.depth <= (last.depth or 0)
        lead, *earlier = (self._lead(each) for each in (passage, *reversed(self._before)))
        if _CONNECTOR.search(lead):
            # Under a last child, one in the same column rather goes on from it.
            is_next = len(lead) == len(earlier[0]) and not re.search("[└┗╰`]", earlier[0])
            return is_next or len(lead) < len(earlier[0]) or None
        is_stacked = not self._is_apart and passage.line == last.line + 1 and not re.search(r"[-*•]", lead)
        is_aligned = all(abs(len(each) - len(lead)) < 2 for each in earlier)
        is_bare = (
            passage.text.lstrip()[:1] not in "LRlrBb" or passage.text.split()[0] in self._tokenizer.atoms
        )
        return False if is_stacked and is_aligned and is_bare else None

    def _lead(self, passage: Passage) -> str:
        found = _LEAD.match(self._lines[passage.line - 1].expandtabs())
        return found[0] if found else ""


_AFTER_THE_TREE = Sense.MODEL, Sense.COUNTERMODEL, Sense.SAT, Sense.UNSAT, Sense.VALID, Sense.FALSIFIABLE
_TERSE = "left", "right", "open", "alpha", "beta", "finished", "complete", "reduce", "expand", "branches"


def _mark(finding: Finding, before: list[Finding], is_last: bool) -> str:
    if finding.what is What.TRUTH:
        return CLOSED if finding.value is False and not finding.text.isalpha() else ""
    is_word = len(finding.text) > 1
    mark = _MARKS.get(finding.text.lower() if is_word else finding.text, "")
    if finding.what is What.FORMULA or (mark and finding.text.isascii() and not (is_word or is_last)):
        return ""
    mark = CLOSED if finding.cue is Sense.CONFLICT else mark
    if mark and any(each.cue in (Sense.NO, Sense.MAYBE, Sense.AIM, Sense.IF) for each in before[-4:]):
        return ""
    return mark


def _without_annotations(tokens: list[Token]) -> list[Token]:
    """Of brackets that hold no formula, as in (α, 1) and [F→ 2], only the words and numbers stay."""
    dropped: set[int] = set()
    for start, end in partners(tokens).items():
        if not any(each.kind in (Kind.ATOM, Kind.TRUTH) for each in tokens[start:end]):
            kept = Kind.WORD, Kind.NUMBER
            dropped.update(n for n in range(start + 1, end) if tokens[n].kind not in kept)
    return [each for index, each in enumerate(tokens) if index not in dropped]


def _sets(tokens: list[Token]) -> Iterator[tuple[list[Token], bool | None]]:
    """A branch may be written as the set of its formulas. A second set on a line stands beside the first."""
    sets = [(start, end) for start, end in sorted(partners(tokens).items()) if tokens[start].text == "{"]
    done = 0
    for number, (start, end) in enumerate(sets):
        if start >= done:
            yield tokens[done:start], None
            yield (
                tokens[start + 1 : end],
                True
                if number
                and all(each.cue in (Sense.AND, Sense.OR) or each.text in ",|" for each in tokens[done:start])
                else None,
            )
            done = end + 1
    yield tokens[done:], None
