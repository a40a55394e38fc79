"""The part of a path that a course platform writes. The rest is the student's own, and proves nothing."""

import re
from typing import NamedTuple

MOODLE, CANVAS, BLACKBOARD = "Moodle", "Canvas", "Blackboard"

_CANVAS_END = r"_(?:[0-9]+_|(?=(?:text|link)\.html$))"
_AFTER_CANVAS_NAME = re.compile(rf"(?=(_(?:LATE_)?([0-9]+){_CANVAS_END}))")
_CANVAS_ANONYMOUS = re.compile(rf"(?:LATE_)?anon_(?:LATE_)?([A-Za-z0-9]+){_CANVAS_END}")
# The default group, of all who have no team, has no number.
_MOODLE = re.compile(r"(.+?)(?:_([0-9]+))?_assignsubmission_[a-z]+(?:_|$)")
_BLACKBOARD = re.compile(r".+?_([^_\s]+)_attempt_[0-9]{4}(?:-[0-9]{2}){5}(?:_|(\.txt$))")
_NAMELESS = re.compile(r"(?i)participante?s?|teilnehmer\W*(?:in)?|deelnemer|partecipante|")


class Sender(NamedTuple):
    name: str = ""
    """Empty under anonymous grading."""
    id: str = ""
    """Moodle's number of the participant or the team; in Canvas the user's, or an anonymous id."""
    platform: str = ""
    length: int = 0
    """Of the platform's part of the name."""
    is_anonymous: bool = False


def senders(name: str) -> list[Sender]:
    """The ways to read the name of one file or folder. In Canvas, team_1_7_9_a may be from 1 or from 7."""
    if found := _CANVAS_ANONYMOUS.match(name):
        return [Sender("", found[1], CANVAS, found.end(), is_anonymous=True)]
    readings = [
        Sender(name[: each.start()], each[2], CANVAS, each.end(1))
        for each in _AFTER_CANVAS_NAME.finditer(name)
        if not re.search(r"\s|_[0-9]+_|_LATE", name[: each.start()])
    ]
    if found := _MOODLE.match(name):
        is_anonymous = _NAMELESS.fullmatch(found[1]) is not None
        own = "" if is_anonymous else found[1]
        readings.append(Sender(own, found[2] or "", MOODLE, found.end(), is_anonymous))
    elif found := _BLACKBOARD.match(name):
        readings.append(Sender(found[1], "", BLACKBOARD, found.end()))
    return readings


def moodle_prefix(name: str, participant: str) -> str:
    """What Moodle wants in front of a file that goes back. Only the number counts there."""
    plain = re.sub(r"""[\x00-\x1f'"`&<>|:*?]""", "", re.sub(r"[_/\\]", " ", name)).strip(". ~")
    return f"{plain or 'Participant'}_{participant}_assignsubmission_file/"


def is_paperwork(name: str) -> bool:
    """What a platform adds to a download, and is no answer."""
    receipt = _BLACKBOARD.match(name)
    return name == "submission_metadata.yml" or bool(receipt and receipt[2])


def has_own_heading(name: str) -> bool:
    """Canvas puts the assignment's title above typed text."""
    return re.search(r"(?:^|/)[^/]*_[0-9]+_text\.html$", name) is not None
