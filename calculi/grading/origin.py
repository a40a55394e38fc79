"""Whom the platform's part of a path means: a student on the list, a team, or nobody that we know."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from calculi.grading import lms
from calculi.grading.roster import Roster, Student, spellings, words_of
from calculi.grading.teams import Team, Teams, is_default_group, is_team_name

NOBODY = "it names nobody on the list of students"
IS_HIDDEN = "Canvas hides who sent it; download the files anew once anonymous grading has ended"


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
    team: Team | None = None
    unknown_team: bool = False
    """It seems to be a team's, and the list does not say who else is in that."""
    has_other_number: bool = False
    """The list has its name under another number."""


def fits_several(students: Sequence[Student]) -> str:
    names = [each.variant_name for each in students]
    return f"its name fits {len(names)} students: {', '.join(names[:5])}"


class Platforms:
    def __init__(self, roster: Roster, teams: Teams, paths: Iterable[Sequence[str]]) -> None:
        self._roster, self._teams = roster, teams
        senders = {each for name in {name for path in paths for name in path} for each in lms.senders(name)}
        # One anonymous id in thousands has only digits, and is no user's number then.
        self._has_anonymous_ids = any(each.is_anonymous and not each.id.isdigit() for each in senders)

    def senders(self, name: str, is_filler: Callable[[str], bool]) -> list[lms.Sender]:
        """Empty for a name that no platform wrote. Several where the list does not tell which is meant."""
        # Word and macOS name their hidden files after the one that they belong to.
        readings = [] if name.startswith((".", "~$")) else lms.senders(name)
        if fitting := [each for each in readings if self._fits(each)]:
            return fitting[:1]
        # Canvas writes names in lower case.
        readings = [x for x in readings if x.platform != lms.CANVAS or x.name == x.name.lower()]
        numbered = [each for each in readings if any(x.platform for x in self._numbered(each))]
        return numbered or [each for each in readings if not _is_plain_name(each, is_filler)][:1]

    def _fits(self, sender: lms.Sender) -> bool:
        """Whether the list has its name, and beside that name no other number."""
        teams = self._teams.called(sender.name)
        named = [*self._named(sender), *(member for team in teams for member in team.members)]
        if sender.platform == lms.MOODLE and teams:
            return True
        return any(each in self._numbered(sender) or each.platform != sender.platform for each in named)

    def _named(self, sender: lms.Sender) -> list[Student]:
        return self._roster.called(sender.name) if sender.name else []

    def _numbered(self, sender: lms.Sender) -> list[Student]:
        if sender.is_anonymous and self._has_anonymous_ids:
            return []
        return [each for each in self._roster.with_id(sender.id) if each.platform in ("", sender.platform)]

    def origin(self, senders: Sequence[lms.Sender]) -> Origin:
        sender = senders[0]
        origin = Origin(
            ("id", sender.id or sender.name, sender.name), sender.name, sender.id, sender.platform
        )
        if senders[1:]:
            suspects = tuple(student for each in senders for student in self._numbered(each))
            return origin._replace(doubts=(fits_several(suspects),), suspects=suspects, unknown_team=True)
        named, numbered = self._named(sender), next(iter(self._numbered(sender)), None)
        if numbered and (sender.is_anonymous or numbered in named):
            return origin._replace(listed=numbered)
        if sender.platform == lms.CANVAS and numbered and not named:
            return self._under_another_name(origin, numbered)
        teams = self._teams.called(sender.name)
        if teams and all(each.platform == sender.platform for each in named):
            return self._of_team(origin, teams)
        if numbered and not named and not numbered.group and _is_like(sender.name, numbered):
            return origin._replace(listed=numbered, unknown_team=is_team_name(sender.name))
        if numbered and sender.name.endswith(f"-{numbered.name}"):
            # Before 4.1, Moodle gave each member a copy, with the team's name in front.
            return origin._replace(listed=numbered)
        return self._by_name(origin, sender, named, numbered)

    def _under_another_name(self, origin: Origin, student: Student) -> Origin:
        """Canvas gives a team's file the team's name and one member's number."""
        team = self._teams.of_member(student, origin.name)
        if team and (student.platform or self._teams.called(origin.name)):
            return origin._replace(team=team)
        if others := self._teams.called(origin.name):
            doubt = (
                f"it is handed in for {others[0].name} by {student.name}, whom the list has in another team"
            )
            return origin._replace(doubts=(doubt,), suspects=(student, *others[0].members), unknown_team=True)
        if student.platform or _is_like(origin.name, student):
            return origin._replace(listed=student, unknown_team=bool(words_of(student.name) != [student.id]))
        return origin._replace(doubts=(NOBODY,))

    def _of_team(self, origin: Origin, teams: Sequence[Team]) -> Origin:
        team, members = teams[0], tuple(member for each in teams for member in each.members)
        if teams[1:]:
            doubt = f"its name fits {len(teams)} teams: {', '.join(each.name for each in teams[:5])}"
            return origin._replace(doubts=(doubt,), suspects=members)
        if not origin.id.strip("0") or is_default_group(team.name):
            return origin._replace(team=team, doubts=(f"it is shared by all who have no team ({team.name})",))
        if origin.platform == lms.CANVAS and members[0].platform:
            doubt = f"it is handed in for {team.name} by number {origin.id}, who is not on the list"
            return origin._replace(team=team, doubts=(doubt,))
        return origin._replace(team=team)

    def _by_name(
        self, origin: Origin, sender: lms.Sender, named: Sequence[Student], numbered: Student | None
    ) -> Origin:
        """The number and the name do not agree, or the list has no such numbers."""
        unsure = ("?", *origin.key)
        if numbered and numbered.platform and named:
            doubt = f"its number {sender.id} is that of {numbered.name}, and its name is {sender.name}"
            origin = origin._replace(key=unsure, has_other_number=True)
            return origin._replace(listed=numbered, doubts=(doubt,), suspects=tuple(named))
        if len(named) == 1 and named[0].platform == sender.platform:
            doubt = f"its number is {sender.id}, and the list gives {named[0].name} the number {named[0].id}"
            return origin._replace(key=unsure, listed=named[0], doubts=(doubt,), has_other_number=True)
        if len(named) == 1:
            return origin._replace(listed=named[0])
        if not self._roster.members:
            return origin
        is_hidden = sender.is_anonymous and sender.platform == lms.CANVAS
        doubt = fits_several(named) if named else IS_HIDDEN if is_hidden else NOBODY
        return origin._replace(doubts=(doubt,), suspects=tuple(named))

    def is_participant(self, sender: lms.Sender, origin: Origin) -> bool:
        """Whether Moodle's number is surely a student's. A page under a team's would go to a stranger."""
        if sender.platform != lms.MOODLE or origin.team or origin.doubts or not sender.id:
            return False
        return bool(origin.listed) or not is_team_name(sender.name)


def _is_plain_name(sender: lms.Sender, is_filler: Callable[[str], bool]) -> bool:
    """Such as sheet_3_1234567_jane or jane_doe_3_2026_a, which only look like Canvas's."""
    if sender.platform != lms.CANVAS or is_team_name(sender.name):
        return False
    return "_" in sender.name or (len(sender.id) < 3 and is_filler(sender.name))


def _is_like(name: str, student: Student) -> bool:
    """A list may have a middle name more or less, or only the number."""
    words = [word for word in words_of(student.name) if len(word) > 1 and not word.isdigit()]
    return not words or any(word in spelling for word in words for spelling in spellings(name))
