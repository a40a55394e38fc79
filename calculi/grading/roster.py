"""The students of a class, and the ways in which their names are spelt."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

_PLAIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_MOST_WORDS = 12


class Student(NamedTuple):
    name: str
    """As the list gives it."""
    id: str = ""
    platform: str = ""
    """The platform whose paths carry this id, if that is known."""
    aliases: tuple[str, ...] = ()
    """Email addresses, logins and further numbers."""
    variant: str = ""
    """The name that the variant is made from, if it is not `name`."""
    team: str = ""
    group: str = ""
    """A team or a tutorial: the list does not say which."""
    section: str = ""
    sign_of_work: str = ""
    """What in the platform's export suggests that the student has handed in."""
    is_draft: bool = False
    """The platform has files of theirs, which they have not submitted."""

    @property
    def key(self) -> str:
        """The same from one run to the next."""
        return self.id or student_key(self.name)

    @property
    def variant_name(self) -> str:
        return self.variant or self.name


def words_of(text: str) -> list[str]:
    """In lower case and without accents. Moodle drops apostrophes."""
    bare = unicodedata.normalize("NFKD", student_key(text).translate(_PLAIN))
    return re.findall(r"[^\W_]+", re.sub("['’`ʼ\u0300-\u036f]", "", bare))


def spelt_out(name: str) -> list[str]:
    """Its words, with ö as oe."""
    return words_of(student_key(name).translate(_SPELT_OUT))


@lru_cache(maxsize=20_000)
def spellings(name: str) -> frozenset[str]:
    """Without spaces, with the surname before or after, and with ö as o or oe."""
    forms = [words_of(name), spelt_out(name)]
    forms += [own for words in forms if len(own := [x for x in words if not x.isdigit()]) > 1]
    return frozenset(
        "".join(words[n:] + words[:n]) for words in forms for n in range(min(len(words), _MOST_WORDS))
    )


def is_same_name(one: str, other: str) -> bool:
    return not spellings(one).isdisjoint(spellings(other))


class Roster:
    def __init__(self, students: Iterable[str | Student] = ()) -> None:
        self.members = [Student(each) if isinstance(each, str) else each for each in students]
        self._by_id: dict[str, list[Student]] = {}
        self._by_spelling: dict[str, list[Student]] = {}
        self._by_key: dict[str, list[Student]] = {}
        for student in self.members:
            labels = {student.name, student.variant, *student.aliases} - {""}
            labels |= {label.partition("@")[0] for label in labels}
            labels |= {f"{student.name} ({student.id})"} if student.id else set()
            # A short number may stand in a file's name for anything.
            spelt = {x for x in labels if not x.isdigit() or len(x) > 3 or x == student.name}
            spelt |= {student.id} if len(student.id) > 3 or not student.id.isdigit() else set()
            for index, keys in (
                (self._by_id, {student.id.lstrip("0")} - {""}),
                (self._by_key, set(map(student_key, labels))),
                (self._by_spelling, {spelling for label in spelt for spelling in spellings(label)}),
            ):
                for key in keys:
                    index.setdefault(key, []).append(student)

    @property
    def students(self) -> list[str]:
        """The names that their variants are made from."""
        return [student.variant_name for student in self.members]

    @classmethod
    def read(cls, text: str) -> "Roster":
        """One student a line; # starts a comment."""
        students: dict[str, str] = {}
        for number, line in enumerate(text.split("\n"), 1):
            if student := " ".join(line.partition("#")[0].split()):
                if not words_of(student):
                    raise InputError(f"'{student:.40}' has no letter or digit", number)
                if student_key(student) in students:
                    raise InputError(f"'{student:.40}' is listed twice", number)
                students[student_key(student)] = student
        if not students:
            raise InputError("it lists no student; write one a line")
        return cls(students.values())

    def with_id(self, id: str) -> list[Student]:
        return self._by_id.get(id.lstrip("0"), [])

    def called(self, name: str) -> list[Student]:
        """All who may be meant. The very spelling goes before others."""
        if exact := self._by_key.get(student_key(name)):
            return exact
        forms = dict.fromkeys(map("".join, (words_of(name), spelt_out(name))))
        return list(dict.fromkeys(student for form in forms for student in self._by_spelling.get(form, ())))

    def is_spelling(self, word: str) -> bool:
        return word in self._by_spelling

    def find(self, name: str) -> str | None:
        found = self.called(name)
        return found[0].variant_name if len(found) == 1 else None

    def among(self, words: Sequence[str]) -> Iterator[tuple[list[Student], range]]:
        """Whose name some of these words are, the longest first."""
        taken: list[range] = []
        for length in range(min(len(words), _MOST_WORDS), 0, -1):
            for start in range(len(words) - length + 1):
                span = range(start, start + length)
                found = self._by_spelling.get("".join(words[start : span.stop]))
                if found and not any(start in each and span[-1] in each for each in taken):
                    taken.append(span)
                    yield found, span

    def named_in(self, text: str) -> list[str]:
        """Who occurs as whole words in a text, the longest name first."""
        return [each.variant_name for found, _ in self.among(words_of(text)) for each in found]
