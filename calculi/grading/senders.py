"""Who sent each file. Only the platform's part of a path decides, or else its outermost name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from calculi.grading import lms
from calculi.grading.origin import NOBODY, Origin, Platforms, fits_several
from calculi.grading.roster import Roster, Student, words_of
from calculi.grading.submissions import Submission
from calculi.grading.teams import Team, Teams
from calculi.homework.parts import EXERCISE_WORDS, OTHER_WORDS

_EXERCISE = re.compile(rf"(?:{EXERCISE_WORDS}|question|q)(?:\d+[a-f]?)?")
_FILLER = re.compile(
    rf"(?:{EXERCISE_WORDS}|{OTHER_WORDS}|answers|solutions|losungen|hw|homework|ha|hausaufgabe|sheet|blatt|week|woche"
    r"|assignment|submissions?|abgaben?|final|late|copy|new|v|version|scan|photo|img|page|my|work|upload|groups?"
    r"|gruppe|tutorial|section|class|students)\d{0,2}[a-f]?"
)
_ONE_HANDIN = re.compile(r"(?i)(?:submission|abgabe|answer|solution|upload)[\W_]*\d+")


def origins(
    files: Sequence[Submission], roster: Roster, titles: Iterable[str] = (), sheet: str = ""
) -> list[Origin]:
    """`titles` have words that may stand in a file's name and are no part of a student's.

    The site puts the name of the sheet's file before the student's, and a browser numbers a second download.
    """
    of_site = re.compile(rf"(?:^|(?<=/)){re.escape(sheet)}_([^\W\d_][^/]*?)(?: ?\([0-9]+\))?\.txt$")
    paths = [tuple((of_site.sub(r"\1.txt", x.file) if sheet else x.file).split("/")) for x in files]
    teams = Teams(roster.members)
    shown = [path for path, file in zip(paths, files, strict=True) if not file.is_hidden]
    found = list(map(_Paths(shown, roster, Platforms(roster, teams, shown), titles).origin, paths))
    keys = defaultdict(set)
    for each in found:
        keys[each.listed].add(each.key)
    found = [_among(each, each.listed, keys[each.listed]) if each.listed else each for each in found]
    return _for_declared_teams(found, teams)


def _for_declared_teams(found: list[Origin], teams: Teams) -> list[Origin]:
    """One member hands in for all, unless the class has mostly handed in one by one."""
    senders: dict[Team, set[object]] = defaultdict(set)
    for each in found:
        if team := each.team or (each.listed and teams.declared(each.listed)):
            senders[team].add(each.key)
    alone = {team for team, keys in senders.items() if len(keys) == 1 and team.members[1:]}
    if len(alone) <= sum(len(keys) > 1 for keys in senders.values()):
        return found
    return [
        each._replace(team=team, listed=None, prefix="")
        if each.listed and (team := teams.declared(each.listed)) in alone
        else each
        for each in found
    ]


def _among(origin: Origin, listed: Student, keys: set[tuple[str, ...]]) -> Origin:
    """A student's files go together, unless two senders seem to be that student."""
    sure = [key for key in keys if key[0] != "?"]
    ids = [key for key in sure if key[0] == "id"]
    if origin.key[0] == "?" and len(keys) > 1:
        return origin._replace(listed=None, suspects=(*origin.suspects, listed))
    if len(ids) > 1:
        doubt = f"{len(ids)} senders have the name {listed.name}"
        return origin._replace(listed=None, doubts=(doubt,), suspects=(listed,))
    return origin._replace(key=("listed", listed.name, listed.id, listed.variant))


def _stem(name: str) -> str:
    return re.sub(r"\.[A-Za-z][A-Za-z0-9]{0,4}$", "", name)


def _words(name: str) -> list[str]:
    return words_of(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name))


class _Paths:
    def __init__(
        self, paths: Sequence[tuple[str, ...]], roster: Roster, platforms: Platforms, titles: Iterable[str]
    ) -> None:
        self._roster, self._platforms, self._count = roster, platforms, len(paths)
        self._senders: dict[str, list[lms.Sender]] = {}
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
            name for path in paths for name in (*path[:-1], _stem(path[-1])) if not self._sent(name)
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
        while not self._sent(path[place]) and path[place + 1 :] and self._is_container(path[: place + 1]):
            place += 1
        rest, senders = "/".join(path[place:]), self._sent(path[place])
        if not senders:
            is_file = place == len(path) - 1 or path[place].lower().endswith(".zip")
            return self._by_name(path[:place], _stem(path[place]) if is_file else path[place])._replace(
                own=rest
            )
        length = senders[0].length + (rest[senders[0].length :][:1] == "/")
        origin = self._platforms.origin(senders)
        prefix = rest[:length] if self._platforms.is_participant(senders[0], origin) else ""
        return origin._replace(own=rest[length:], prefix=prefix)

    def _sent(self, name: str) -> list[lms.Sender]:
        if name not in self._senders:
            self._senders[name] = self._platforms.senders(name, self._is_filler)
        return self._senders[name]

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
            doubt = fits_several(students) if students else NOBODY
            return (
                origin._replace(doubts=(doubt,), suspects=tuple(students)) if self._roster.members else origin
            )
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
            if not (is_numbering or is_count):
                kept.append(word)
        return " ".join(kept)

    def _is_container(self, folder: tuple[str, ...]) -> bool:
        """Whether it holds the work of several, and is nobody's own."""
        if folder not in self._containers:
            name, children = folder[-1], self._children[folder]
            senders = {(*(self._sent(x) or self._roster.named_in(x))[:1],) for x in children} - {()}
            names = {self._without_filler(_stem(x)) for x in children} - {""}
            has_folder = any((*folder, x) in self._sizes for x in children)
            is_all = self._sizes[folder] == self._count and (
                len(names) > 1 or any(map(self._sent, children)) or (has_folder and bool(names))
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
