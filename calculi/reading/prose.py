"""Turns of phrase that stand for one finding: "p and q are false", "level 2", "the third clause"."""

import re
from collections.abc import Callable
from dataclasses import replace

from calculi.kernel.roles import Role
from calculi.logic.cnf import Cnf
from calculi.logic.formula import Atom
from calculi.logic.names import Names
from calculi.reading.findings import CELL, COLON, COMMA, EQUALS, NOTHING, STATE, Finding, What
from calculi.reading.vocabulary import Sense

_BEFORE_VALUE = (
    "to",
    "as",
    "both",
    "all",
    "now",
    "also",
    "already",
    "must",
    "has",
    "have",
    "value",
    "the",
    "set",
    "still",
)
_VALUES = "0", "1", "T", "F"
_SMALL_NUMBERS = "zero", "one", "two", "three", "four", "five"
_STATE_NAMES = "J", "M", "I", "α", "σ", "τ", "ν", "μ"


def condensed(findings: list[Finding], formula: Cnf) -> list[Finding]:
    prose = _Prose(findings, formula)
    for turn in (prose.calculated, prose.numbered, prose.valued, prose.named, prose.labelled):
        prose.apply(turn)
    return prose.found


def with_values(findings: list[Finding]) -> list[Finding]:
    """Among formulas, the atoms that are given a value become literals."""
    if not any(each.what is What.TRUTH or each.text in _VALUES for each in findings):
        return findings
    bare = [
        replace(each, what=What.LITERAL, value=each.value.name)
        if isinstance(each.value, Atom) and not each.bracket
        else each
        for each in findings
    ]
    prose = _Prose(bare, Cnf((), Names()))
    for turn in (prose.equated, prose.valued):
        prose.apply(turn)
    is_bare = [each.what is What.LITERAL and not each.is_valued for each in prose.found]
    return [
        replace(each, what=What.FORMULA, value=Atom(each.value)) if flag else each
        for each, flag in zip(prose.found, is_bare, strict=True)
    ]


_PARAPHRASE = re.compile(
    r"(?:f|formula) (?:(?:cannot|cant|can not|can never) be (?:satisfied|made true|true)"
    r"|is (?:always (true|false)|(true|false) (?:under|for|in) (?:all|every|each|any) (?:possible )?\w+))$"
)


def with_verdicts(findings: list[Finding]) -> list[Finding]:
    """A verdict in other words: "F cannot be satisfied", "F is true in every row"."""
    for start in range(max(len(findings) - 7, 0), len(findings) - 3):
        if findings[start].text in ("F", "formula") and (
            said := _PARAPHRASE.match(" ".join(each.text.lower() for each in findings[start:]))
        ):
            cue = Sense.VALID if "true" in said.groups() else Sense.UNSAT
            words = ("is", Sense.IS), (cue.name.lower(), cue)
            line = findings[start].line
            return [*findings[: start + 1], *(Finding(What.WORD, line, x, x, each) for x, each in words)]
    return findings


def is_number(finding: Finding) -> bool:
    """A bare number, though the formula may have an atom of that name."""
    return finding.what is What.NUMBER or (finding.what is What.LITERAL and finding.text.isdigit())


class _Prose:
    """Each turn looks at the finding at an index, adds to `done`, and tells where to go on."""

    def __init__(self, findings: list[Finding], formula: Cnf) -> None:
        self.found, self.formula = findings, formula
        self.done: list[Finding] = []

    def apply(self, turn: Callable[[int], int | None]) -> None:
        self.done, index = [], 0
        while index < len(self.found):
            if not (following := turn(index)):
                self.done.append(self.found[index])
            index = following or index + 1
        self.found = self.done

    def at(self, index: int) -> Finding:
        return self.found[index] if 0 <= index < len(self.found) else NOTHING

    def _listed(self, index: int, is_item: Callable[[Finding], bool]) -> list[int]:
        """The places of the items in "1, 2 and 3"."""
        places = []
        while is_item(self.at(index)):
            places.append(index)
            start = index = index + 1
            while self.at(index).is_sign(COMMA, "&") or self.at(index).cue is Sense.AND:
                index += 1
            if index == start and not self.at(index).is_valued:
                break
        return places

    def calculated(self, index: int) -> int | None:
        """Of "= M ∪ {p} = {p, q}" only the result counts."""
        if not self.at(index).is_sign(EQUALS):
            return None
        end = next(
            (i for i in range(index + 1, min(index + 20, len(self.found))) if self.at(i).is_sign(EQUALS)),
            index,
        )
        between = self.found[index + 1 : end]
        is_applied = (
            bool(between) and between[0].what is What.NAME and not any(x.is_mathematics for x in between)
        )
        return end if is_applied or any(each.is_sign("∪", "∖", "\\") for each in between) else None

    def equated(self, index: int) -> int | None:
        """p = q = 0"""
        end = index
        while (
            self.at(end).what is What.LITERAL
            and self.at(end + 1).is_sign(EQUALS)
            and self.at(end).text not in _VALUES[2:] * (end > index)
        ):
            end += 2
        value = self.at(end)
        if end == index or not (value.text in _VALUES or value.what is What.TRUTH):
            return None
        sign = "" if value.value is True or value.text in ("1", "T") else "-"
        self.done += [
            replace(each, value=sign + each.value, is_valued=True) for each in self.found[index:end:2]
        ]
        return end + 1

    def _of_the_last_atom(self, index: int) -> int | None:
        """ "making it true", and after a split "true gives a conflict"."""
        word, before = self.at(index), self.at(index - 1)
        is_subject = (before.is_sign(COLON) or before.cue is Sense.AND) and self.at(index + 1).cue in (
            Sense.GIVES,
            Sense.LEFT,
        )
        is_object = before.value == "it" and self.at(index - 2).value in ("making", "setting", "taking")
        if word.what is not What.TRUTH or not (is_subject or is_object):
            return None
        last = next((each for each in reversed(self.done) if each.what is What.LITERAL), None)
        if last is None:
            return None
        case = replace(word, what=What.WORD, value="case", cue=Sense.CASE)
        self.done += [
            case,
            replace(last, value="-" * (not word.value) + last.value.removeprefix("-"), is_valued=True),
        ]
        return index + 1

    def numbered(self, index: int) -> int | None:
        finding, following = self.at(index), self.at(index + 1)
        if finding.cue is Sense.LEVEL or (finding.cue is Sense.BACK and finding.value.endswith("level")):
            place = index + 1
            while self.at(place).is_sign(EQUALS, COLON) or self.at(place).cue in (Sense.IS, Sense.LEVEL):
                place += 1
            if is_number(self.at(place)) or self.at(place).value in _SMALL_NUMBERS:
                self.done += [finding] * (finding.cue is Sense.BACK)
                return self._level(place)
        elif finding.value == "to" and is_number(following) and self._goes_back():
            return self._level(index + 1)
        elif finding.cue in (Sense.CLAUSE, Sense.COUNTER) or finding.text.lower().endswith(" clause"):
            place = (
                index
                + 1
                + (following.text == "#" or (following.is_sign(COLON) and finding.cue is Sense.COUNTER))
            )
            places = self._listed(place, is_number)
            if finding.cue is Sense.CLAUSE and not finding.text.endswith("s"):
                places = places[:1]
            if places and (
                finding.cue in (Sense.CLAUSE, Sense.COUNTER) or self.at(place).what is What.NUMBER
            ):
                is_cited = finding.cue is not Sense.COUNTER or finding.value.startswith("line")
                self.done += [finding] * (finding.cue not in (Sense.CLAUSE, Sense.COUNTER))
                self.done += [
                    self._reference(self.at(each), self.at(each).text) for each in places if is_cited
                ]
                return places[-1] + 1
        elif finding.what is What.WORD and (finding.level or finding.value == "last"):
            if following.value in ("clause", "one") and (
                following.value == "clause" or any(f.what is What.REFERENCE for f in self.done)
            ):
                self.done.append(self._reference(finding, str(finding.level or len(self.formula.clauses))))
                return index + 2
        elif finding.what is What.LITERAL and finding.text.isdigit() and _is_count(following):
            self.done.append(replace(finding, what=What.NUMBER))
            return index + 1
        return None

    def _goes_back(self) -> bool:
        steps = (
            each
            for each in reversed(self.done)
            if each.rule or each.cue is Sense.BACK or isinstance(each.cue, Role)
        )
        return next(steps, NOTHING).cue in (Sense.BACK, Role.LEARNS, Role.DECIDES, Role.PROPAGATES) and not (
            self.done
            and self.done[-1].what is What.LITERAL
            and any(each.cue is Sense.SET for each in self.done)
        )

    def _level(self, place: int) -> int:
        number = self.at(place)
        value = int(number.text[:9]) if is_number(number) else _SMALL_NUMBERS.index(number.value)
        self.done.append(
            replace(number, what=What.LEVEL, value=value, bracket="to" * (self.at(place - 1).value == "to"))
        )
        return place + 1

    def _reference(self, finding: Finding, number: str) -> Finding:
        return Finding(What.REFERENCE, finding.line, f"clause {number}", number, aside=finding.aside)

    def valued(self, index: int) -> int | None:
        places = self._listed(index, lambda each: each.what is What.LITERAL and not each.is_valued)
        if not places:
            return self._of_the_last_atom(index)
        place = places[-1] + 1
        while self.at(place).cue is Sense.IS or (
            self.at(place).what is What.WORD
            and self.at(place).value in (*_BEFORE_VALUE, "assigned", "forced")
        ):
            place += 1
        value = self.at(place)
        is_digit = (
            value.text in ("0", "1", "T", "F")
            and place > places[-1] + 1
            and self.at(place - 1).value in ("to", "value")
        )
        is_word = value.what is What.TRUTH and (value.text.isalpha() or place > places[-1] + 1)
        if not (is_word or is_digit):
            self.done += self.found[index : places[-1] + 1]
            return places[-1] + 1
        is_true = value.value is True or value.text in ("1", "T")
        # "since p is true and q is false": each verb has the literals after the last comma of a clause.
        for each in self.found[index : places[-1] + 1]:
            if each.what is What.LITERAL:
                name = each.value if is_true else each.value[1:] if each.value[0] == "-" else "-" + each.value
                each = replace(each, value=name, is_valued=True, marked=frozenset([name] * bool(each.marked)))
            self.done.append(each)
        return place + 1

    def named(self, index: int) -> int | None:
        """J = ..., M ..., and F :: ... introduce a trail. The stem of other names tells what they are."""
        finding, following = self.at(index), self.at(index + 1)
        if finding.what is not What.NAME:
            return None
        stem = finding.value.rstrip("0123456789'_")
        if stem in _STATE_NAMES and (following.is_mathematics or following.is_sign(EQUALS, COLON)):
            self.done.append(replace(finding, what=What.WORD, cue=Sense.TRAIL))
        elif (stem != finding.value.rstrip("'") or finding.value in self.formula.labels) and stem not in (
            "F",
            "S",
            "N",
        ):
            self.done.append(replace(finding, what=What.REFERENCE))
        else:
            return None
        return index + 1

    def labelled(self, index: int) -> int | None:
        """c1 = [p,q], (3) [p,q] and C5: {B}."""
        finding, place = self.at(index), index + 1
        if finding.what is not What.REFERENCE:
            return None
        has_sign = self.at(place).is_sign(EQUALS, COLON)
        place += has_sign or (not index and self.at(place).is_sign(CELL))
        clause, before = self.at(place), self.done[-1] if self.done else NOTHING
        is_listed = (
            before is NOTHING
            or before.label
            or (
                before.is_sign(COLON, COMMA)
                and (len(self.done) < 2 or self.done[-2].what is not What.REFERENCE)
            )
        )
        is_cited = (
            before.cue in (Sense.BY, Sense.AND, Role.RESOLVES)
            or before.what is What.REFERENCE
            or before.is_sign("|", "⊗", "+", STATE)
        )
        if clause.what is What.GROUP and (
            is_listed or (has_sign and not is_cited and self.at(index + 1).is_sign(EQUALS))
        ):
            self.done.append(replace(clause, label=finding.value))
            return place + 1
        return None


def _is_count(following: Finding) -> bool:
    """Whether a number counts the word after it, as in "2 hours"."""
    is_plural = following.what is What.WORD and following.text.endswith("s") and len(following.text) > 3
    is_verb = following.value in (
        "occurs",
        "appears",
        "does",
        "satisfies",
        "holds",
        "makes",
        "leaves",
        "stays",
    )
    return (
        is_plural
        and not is_verb
        and (
            following.cue in (None, Sense.CLAUSE, Sense.COUNTER, Sense.MODEL)
            or (following.is_filler and following.cue is not Sense.IS)
            or following.value in ("flips", "conflicts", "decisions")
        )
    )
