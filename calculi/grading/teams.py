"""The teams of a class. A column `Team` declares them; a column `Group` may as well hold tutorials."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from calculi.grading.roster import Student, words_of
from calculi.homework.variants import student_key

_TEAM_WORD = re.compile(r"team|gro[eu]pe?|grupp?[eo]|equip[eo]")
_DEFAULT_GROUP = re.compile(
    "default group|standaa?rd ?gr(?:uppe|oep)|gr[ou]+pp?[eo] (?:par defaut|por defecto)"
)


class Team(NamedTuple):
    name: str
    members: tuple[Student, ...]


def _squeezed(name: str) -> str:
    """As the platforms write it into a path."""
    return "".join(words_of(name))


def _bare(name: str) -> str:
    """A list may say A for Team A."""
    return _TEAM_WORD.sub("", _squeezed(name), count=1) or _squeezed(name)


def is_team_name(name: str) -> bool:
    return _TEAM_WORD.search(_squeezed(name)) is not None


def is_default_group(name: str) -> bool:
    """Moodle puts all who have no team into it."""
    return _DEFAULT_GROUP.fullmatch(" ".join(words_of(name))) is not None


def _by_name(pairs: Iterable[tuple[str, Student]]) -> dict[str, Team]:
    teams: dict[str, Team] = {}
    for name, student in pairs:
        if key := student_key(name):
            team = teams.get(key, Team(name, ()))
            teams[key] = team._replace(members=(*team.members, student))
    return teams


class Teams:
    def __init__(self, students: Iterable[Student]) -> None:
        students = list(students)
        self._declared = _by_name((each.team, each) for each in students)
        self._groups = _by_name((each.group, each) for each in students)
        self._by_squeezed: dict[str, list[Team]] = {}
        for team in (*self._groups.values(), *self._declared.values()):
            self._by_squeezed.setdefault(_squeezed(team.name), []).append(team)

    def declared(self, student: Student) -> Team | None:
        return self._declared.get(student_key(student.team))

    def group(self, student: Student) -> Team | None:
        return self._groups.get(student_key(student.group))

    def is_group(self, name: str) -> bool:
        return student_key(name) in self._groups

    def called(self, name: str) -> list[Team]:
        """All that a path may mean by this name. The very spelling goes before others."""
        if not _squeezed(name):
            return []
        like = self._by_squeezed.get(_squeezed(name), [])
        exact = [team for team in like if student_key(team.name) == student_key(name)]
        found = exact or like or [x for x in self._declared.values() if _bare(x.name) == _bare(name)]
        return list({team.members: team for team in found}.values())

    def of_member(self, student: Student, name: str) -> Team | None:
        """The team for which this student has handed in under `name`, if the list tells."""
        if called := self.called(name):
            return next((team for team in called if student in team.members), None)
        group = self.group(student)
        return self.declared(student) or (group if group and _bare(group.name) == _bare(name) else None)
