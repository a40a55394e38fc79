"""Who sent each file. Only the platform's part of a path decides, or else its outermost name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from calculi.grading import lms
from calculi.grading.roster import Roster, Student, spellings, words_of
from calculi.grading.submissions import Submission
from calculi.homework.parts import EXERCISE_WORDS, OTHER_WORDS

NOBODY = "it names nobody on the list of students"
_EXERCISE = re.compile(rf"(?:{EXERCISE_WORDS}|question|q)(?:\d+[a-f]?)?")
_FILLER = re.compile(
    rf"(?:{EXERCISE_WORDS}|{OTHER_WORDS}|answers|solutions|losungen|hw|homework|ha|hausaufgabe|sheet|blatt|week|woche"
    r"|assignment|submissions?|abgaben?|final|late|copy|new|v|version|scan|photo|img|page|my|work|upload|groups?"
    r"|gruppe|tutorial|section|class|students)\d{0,2}[a-f]?"
)
_ONE_HANDIN = re.compile(r"(?i)(?:submission|abgabe|answer|solution|upload)[\W_]*\d+")


class Origin(NamedTuple):
    key: tuple[str, ...]
    """The same for all files of one sender."""
    name: str = ""
    id: str = ""
    platform: str = ""
    listed: Student | None = None
    doubts: tuple[str, ...] = ()
    suspects: tuple[Student, ...] = ()
    """Others who may have sent it."""
    own: str = ""
    """The part of the path that the student chose."""
    prefix: str = ""
    """What Moodle wants in front of a file that goes back."""


def origins(files: Sequence[Submission], roster: Roster, titles: Iterable[str] = ()) -> list[Origin]:
    """`titles` have words that may stand in a file's name and are no part of a student's."""
    paths = [tuple(file.file.split("/")) for file in files]
    found = list(map(_Paths(paths, roster, titles).origin, paths))
    keys = defaultdict(set)
    for each in found:
        keys[each.listed].add(each.key)
    return [_among(each, each.listed, keys[each.listed]) if each.listed else each for each in found]


def _among(origin: Origin, listed: Student, keys: set[tuple[str, ...]]) -> Origin:
    """A student's files go together, unless two senders seem to be that student."""
    sure = [key for key in keys if key[0] != "?"]
    ids = {key[1] for key in sure if key[0] == "id"}
    if origin.key[0] == "?" and len(keys) > 1:
        return origin._replace(listed=None, suspects=(listed,) * (not sure))
    if len(ids) > 1:
        doubt = f"{len(ids)} senders have the name {listed.name}"
        return origin._replace(listed=None, doubts=(doubt,), suspects=(listed,))
    return origin._replace(key=("listed", listed.name, listed.id, listed.variant))


def _stem(name: str) -> str:
    return re.sub(r"\.[A-Za-z][A-Za-z0-9]{0,4}$", "", name)


def _words(name: str) -> list[str]:
    return words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name))


def _several(students: Sequence[Student]) -> str:
    names = [each.variant_name for each in students]
    return f"its name fits {len(names)} students: {', '.join(names[:5])}"


class _Paths:
    def __init__(self, paths: Sequence[tuple[str, ...]], roster: Roster, titles: Iterable[str]) -> None:
        self._roster, self._count = roster, len(paths)
        self._titles = {word for title in titles for word in words_of(title)}
        self._sizes = Counter(path[:n] for path in paths for n in range(1, len(path)))
        self._children: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for path in paths:
            for n in range(1, len(path)):
                self._children[path[:n]].add(path[n])
        self._containers: dict[tuple[str, ...], bool] = {}
        beside: dict[str, set[Student]] = defaultdict(set)
        numbered = set()
        for name in {
            name for path in paths for name in (*path[:-1], _stem(path[-1])) if not lms.sender(name)
        }:
            words = _words(name)
            numbered |= {tuple(words[:-1])} if words[1:] and re.fullmatch(r"\d\d?", words[-1]) else set()
            for students, _ in roster.among(words):
                for word in words:
                    beside[word].update(students)
        self._common = {word for word, students in beside.items() if len(students) > 2}
        # In jane_1 and john_1 the number is the exercise's, and in student_1 and student_2 it is not.
        self._numbers_exercises = len(numbered) > 1

    def origin(self, path: tuple[str, ...]) -> Origin:
        place = 0
        while (
            not (sender := lms.sender(path[place]))
            and path[place + 1 :]
            and self._is_container(path[: place + 1])
        ):
            place += 1
        rest = "/".join(path[place:])
        if sender is None:
            is_file = place == len(path) - 1 or path[place].lower().endswith(".zip")
            return self._by_name(path[:place], _stem(path[place]) if is_file else path[place])._replace(
                own=rest
            )
        length = sender.length + (rest[sender.length : sender.length + 1] == "/")
        prefix = rest[:length] * (sender.platform == lms.MOODLE)
        return self._by_platform(sender)._replace(own=rest[length:], prefix=prefix)

    def _by_platform(self, sender: lms.Sender) -> Origin:
        roster = self._roster
        origin = Origin(
            ("id", sender.id or sender.name, sender.name), sender.name, sender.id, sender.platform
        )
        named = roster.called(sender.name) if sender.name else []
        numbered = [x for x in roster.with_id(sender.id) if x.platform in ("", sender.platform)]
        if numbered and (
            not sender.name or numbered[0] in named or (not named and _is_like(sender.name, numbered[0]))
        ):
            return origin._replace(listed=numbered[0])
        if numbered and numbered[0].platform:
            doubt = f"its number {sender.id} is that of {numbered[0].name}, and its name is {sender.name}"
            return origin._replace(
                key=("?", *origin.key), listed=numbered[0], doubts=(doubt,), suspects=tuple(named)
            )
        if len(named) != 1:
            doubts = (_several(named) if named else NOBODY,) * bool(roster.members)
            return origin._replace(doubts=doubts, suspects=tuple(named))
        if named[0].platform == sender.platform:
            doubt = f"its number is {sender.id}, and the list gives {named[0].name} the number {named[0].id}"
            return origin._replace(key=("?", *origin.key), listed=named[0], doubts=(doubt,))
        return origin._replace(listed=named[0])

    def _by_name(self, folders: tuple[str, ...], name: str) -> Origin:
        words, shown = _words(name), self._without_filler(name)
        exact = self._roster.called(name)
        found = [(exact, range(len(words)))] if exact else list(self._roster.among(words))
        students = list(dict.fromkeys(each for own, _ in found for each in own))
        is_part = not shown and any(map(_EXERCISE.fullmatch, words))
        place = (
            folders
            if is_part or (folders and not shown and len(self._children[folders]) == 1)
            else (*folders, name)
        )
        key = ("name", *words_of(shown)) if shown else ("place", *place)
        origin = Origin(key, shown or "".join(place[-1:]))
        if len(students) != 1:
            doubts = (_several(students) if students else NOBODY,) * bool(self._roster.members)
            return origin._replace(doubts=doubts, suspects=tuple(students))
        spans = [span for _, span in found]
        beside = [words[n] for span in spans for n in (span.start - 1, span.stop) if 0 <= n < len(words)]
        if more := [
            word for word in beside if not (word.isdigit() or self._is_filler(word) or word in self._common)
        ]:
            doubt = f"its name holds more than {students[0].name}: {', '.join(more)}"
            return origin._replace(key=("?", *key), listed=students[0], doubts=(doubt,))
        return origin._replace(listed=students[0])

    def _is_filler(self, word: str) -> bool:
        return word in self._titles or _FILLER.fullmatch(word) is not None

    def _without_filler(self, name: str) -> str:
        """What may be a student's name or number."""
        kept, is_numbering = list[str](), False
        for word in re.findall(r"[^\s_()-]+(?:(?<=[a-z])-(?=[A-Z][a-z]+\b)[^\s_()-]+)?", name):
            plain = "".join(words_of(word))
            is_count = re.fullmatch(r"\d\d?", plain) and (is_numbering or (kept and self._numbers_exercises))
            # One letter may be an initial, and a1 a login.
            is_numbering = self._is_filler(plain) and (
                len(plain.rstrip("0123456789")) > 1 or (bool(kept) and len(plain) > 1)
            )
            kept += [word] * (not is_numbering and not is_count)
        return " ".join(kept)

    def _is_container(self, folder: tuple[str, ...]) -> bool:
        """Whether it holds the work of several, and is nobody's own."""
        if folder not in self._containers:
            name, children = folder[-1], self._children[folder]
            senders = {lms.sender(x) or tuple(self._roster.named_in(x)[:1]) for x in children} - {()}
            names = {self._without_filler(_stem(x)) for x in children} - {""}
            has_folder = any((*folder, x) in self._sizes for x in children)
            is_all = self._sizes[folder] == self._count and (
                len(names) > 1 or any(map(lms.sender, children)) or (has_folder and bool(names))
            )
            is_shared = not name.lower().endswith(".zip") and (
                len(senders) > 1
                or (
                    not self._without_filler(name)
                    and bool(senders or names)
                    and not _ONE_HANDIN.fullmatch(name)
                )
            )
            self._containers[folder] = (is_all or is_shared) and not self._roster.named_in(name)
        return self._containers[folder]


def _is_like(name: str, student: Student) -> bool:
    """A list may have a middle name more or less, or only the number."""
    words = [word for word in words_of(student.name) if len(word) > 1 and not word.isdigit()]
    return not words or any(word in spelling for word in words for spelling in spellings(name))
