"""Which exercise is which, when a sheet is edited."""

import hashlib
import re
from collections.abc import Callable, Container, Hashable, Mapping
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from calculi.homework.exercise import FORMULA, WITH_STEPS, Exercise
from calculi.homework.exercise_file import exercise_lines
from calculi.homework.published import published
from calculi.homework.sheet import MOST_EXERCISES, Sheet
from calculi.homework.variants import student_key

_WORDING = "id", "title", "text", "points", "slip_cost", "feedback", "hints", "notation"
"""The keys that do not decide if an answer is right."""
_LONGEST_TEXT, _LONGEST_FORMULA = 300, 1000
_SYMBOL = re.compile(r"<->|->|-*[\w']+|[^\s\[\](),<>]")
_TYPO, _EDITED, _RETITLED = 1 / 4, 1 / 2, 1 / 20
"""The shares of a formula's symbols that may differ: as a rule, under a sure title, and under a new one."""
_ALIKE = 0.75
"""The share of their letters that two wordings have in common."""
_CLEAR_LEAD = 2
"""How many more differences the second closest exercise must have."""


def content_digest(exercise: Exercise) -> str:
    """It changes with whatever decides if an answer is right, and not with the wording or the points."""
    return _digest(exercise, _WORDING)


def _digest(exercise: Exercise, ignored: Container[str]) -> str:
    lines = [each for each in exercise_lines(exercise, "[policy]") if each.partition(" = ")[0] not in ignored]
    return hashlib.sha256("\n".join(["version = 1", *lines, ""]).encode("utf-8", "replace")).hexdigest()[:8]


class Identity(NamedTuple):
    """What an exercise is known by. It gives no solution away. What is not known is empty."""

    id: str = ""
    title: str = ""
    text: str = ""
    method: str = ""
    """Its kind and calculus."""
    formula: str = ""
    content: str = ""
    points: str = ""


class Outline(NamedTuple):
    """The exercises that a sheet had at some time, by number."""

    exercises: Mapping[int, Identity]
    is_whole: bool = True
    variant: str = ""
    """Whose variant they are."""

    def to_json(self) -> list[object]:
        return [list(self.exercises.items()), self.is_whole, self.variant]

    @classmethod
    def of_json(cls, value: Any) -> "Outline":
        """Raises ValueError."""
        try:
            pairs, is_whole, variant = value
            exercises = {
                int(number): Identity(*(str(each)[:_LONGEST_FORMULA] for each in fields))
                for number, fields in pairs[:MOST_EXERCISES]
            }
        except (TypeError, KeyError, OverflowError) as error:
            raise ValueError(error) from None
        return cls(exercises, bool(is_whole), str(variant))


def wording(text: str) -> str:
    return " ".join(text.casefold().split())[:_LONGEST_TEXT]


def identity_of(exercise: Exercise) -> Identity:
    """The same for the instructor's exercise and the published one, however a variant's name is spelt."""
    if exercise.kind == FORMULA:
        formula = " ".join(sorted(exercise.names.all_signed(range(1, len(exercise.names) + 1))))
    else:
        formula = " ".join(each.with_labels() for each in (exercise.formula, exercise.other) if each)
    calculus = exercise.calculus.partition("(")[0] if exercise.kind in WITH_STEPS else ""
    return Identity(
        exercise.id.casefold(),
        wording(exercise.title),
        wording(exercise.text),
        f"{exercise.kind} {calculus}".strip(),
        formula[:_LONGEST_FORMULA],
        _digest(published(exercise), (*_WORDING, "variant")),
        f"{exercise.points:g}",
    )


def outline_of(sheet: Sheet) -> Outline:
    return Outline(dict(enumerate(map(identity_of, sheet.exercises), 1)), variant=sheet.variant)


def match(old: Outline, new: Outline) -> dict[int, int]:
    """The new number of each old exercise that is still there, one to one. What is in doubt is left out."""
    matching = _Matching(old, new)
    matching.pair_equals(lambda each: each.id)
    matching.pair_twins()
    matching.pair_equals(lambda each: each.content and (each.content, each.title, each.text))
    matching.pair_equals(lambda each: each.content and (each.content, each.title))
    matching.pair_equals(lambda each: each.content and each.text and (each.content, each.text))
    matching.pair_equals(lambda each: each.content)
    matching.pair_titles()
    matching.pair_similar()
    return matching.pairs


def match_variants(old: Outline, new: Outline) -> dict[int, int]:
    """As `match`, where the two may be the variants of different students, with other formulas throughout."""
    places = match(old, new)
    if student_key(old.variant) == student_key(new.variant):
        return places
    first, second = (
        Outline({number: x._replace(formula="", content="") for number, x in each.exercises.items()})
        for each in (old, new)
    )
    return {number: number for number in old.exercises} if first == second else places


class _Matching:
    """Each stage pairs some of the exercises that are still free."""

    def __init__(self, old: Outline, new: Outline) -> None:
        self._whole_old, self._whole_new = old, new
        self._old, self._new = dict(old.exercises), dict(new.exercises)
        self.pairs: dict[int, int] = {}

    def _may_pair(self, old: int, new: int) -> bool:
        ids = {self._old[old].id, self._new[new].id}
        return len(ids - {""}) < 2

    def _pair(self, old: int, new: int) -> None:
        self.pairs[old] = new
        del self._old[old], self._new[new]

    def _groups(self, key: Callable[[Identity], Hashable]) -> list[tuple[list[int], list[int]]]:
        groups: dict[Hashable, tuple[list[int], list[int]]] = {}
        for side, exercises in enumerate((self._old, self._new)):
            for number, each in sorted(exercises.items()):
                if value := key(each):
                    groups.setdefault(value, ([], []))[side].append(number)
        return list(groups.values())

    def pair_equals(self, key: Callable[[Identity], Hashable]) -> None:
        for olds, news in self._groups(key):
            fits = [(old, new) for old in olds for new in news if self._may_pair(old, new)]
            for pair in fits:
                if not _rivals(pair, fits):
                    self._pair(*pair)

    def pair_twins(self) -> None:
        """Exercises that differ in nothing keep their order. If one is gone, nobody knows which."""
        for olds, news in self._groups(lambda each: each.content and each._replace(id="")):
            if len(olds) > len(news):
                continue
            is_in_place = len(olds) < len(news) and set(olds) <= set(news)
            for old, new in zip(olds, olds if is_in_place else news, strict=False):
                if self._may_pair(old, new):
                    self._pair(old, new)

    def _similar(self) -> dict[tuple[int, int], int]:
        """The free pairs that a mended typo may explain, with the number of their differences."""
        found = {
            (old, new): _differences(before, after)
            for old, before in self._old.items()
            for new, after in self._new.items()
            if self._may_pair(old, new)
        }
        return {pair: count for pair, count in found.items() if count is not None}

    def pair_titles(self) -> None:
        """A title such as "Task 2" may have passed to a neighbour, so a similar rival casts doubt on it."""
        similar = self._similar()
        titles = [[x.title for x in each.exercises.values()] for each in (self._whole_old, self._whole_new)]
        for olds, news in self._groups(lambda each: each.title):
            if not (olds and news and self._may_pair(olds[0], news[0])):
                continue
            pair, before, after = (olds[0], news[0]), self._old[olds[0]], self._new[news[0]]
            is_unique = all(each.count(before.title) == 1 for each in titles)
            # An exercise that we do not know of may have had the same title.
            is_sure = self._whole_old.is_whole or _edits(before, after, _EDITED) is not None
            rivals = [similar[each] for each in _rivals(pair, list(similar))]
            is_closest = not rivals or (pair in similar and similar[pair] <= min(rivals))
            if is_unique and is_sure and is_closest:
                self._pair(*pair)

    def pair_similar(self) -> None:
        similar = self._similar()
        for pair, count in similar.items():
            if all(similar[each] >= count + _CLEAR_LEAD for each in _rivals(pair, list(similar))):
                self._pair(*pair)


def _rivals(pair: tuple[int, int], pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [each for each in pairs if (each[0] == pair[0]) != (each[1] == pair[1])]


def _differences(before: Identity, after: Identity) -> int | None:
    """None if they are too far apart to be one exercise."""
    if before.method != after.method:
        return None
    is_retitled = not _is_alike(before.title, after.title)
    edits = _edits(before, after, _RETITLED if is_retitled else _TYPO)
    if edits is None or not _is_alike(before.text, after.text):
        return None
    return edits + (before.title != after.title) + (before.text != after.text)


def _is_alike(one: str, other: str) -> bool:
    """A wording that is added or dropped says nothing against it."""
    return not (one and other) or SequenceMatcher(None, one, other, autojunk=False).ratio() >= _ALIKE


def _edits(before: Identity, after: Identity, share: float) -> int | None:
    """How many literals and connectives differ. None if that is more than the share allows."""
    one, other = _SYMBOL.findall(before.formula), _SYMBOL.findall(after.formula)
    changes = SequenceMatcher(None, one, other, autojunk=False).get_opcodes()
    count = sum(max(i2 - i1, j2 - j1) for tag, i1, i2, j1, j2 in changes if tag != "equal")
    most = share * max(len(one), len(other))
    if share == _RETITLED:
        return count if count <= most and most >= 1 else None
    return count if count <= max(most, 1) else None
