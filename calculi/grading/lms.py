"""The part of a path that a course platform writes. The rest is the student's own, and proves nothing."""

import re
from typing import NamedTuple

MOODLE, CANVAS, BLACKBOARD = "Moodle", "Canvas", "Blackboard"

_CANVAS = re.compile(r"(?:LATE_(?=anon_))?([^_\s]*)_(?:LATE_)?([0-9]+)_(?:[0-9]+_|(?=(?:text|link)\.html$))")
_MOODLE = re.compile(r"(.+?)_([0-9]+)_assignsubmission_[a-z]+(?:_|$)")
_BLACKBOARD = re.compile(r".+?_([^_\s]+)_attempt_[0-9]{4}(?:-[0-9]{2}){5}(?:_|(\.txt$))")
_NAMELESS = re.compile(r"(?i)anon|participante?s?|teilnehmer\W*(?:in)?|deelnemer|partecipante|")


class Sender(NamedTuple):
    name: str = ""
    """Empty under anonymous grading."""
    id: str = ""
    """Moodle's participant number, or the user's number in Canvas."""
    platform: str = ""
    length: int = 0
    """Of the platform's part of the name."""


def sender(name: str) -> Sender | None:
    """Of one file or folder of a download."""
    for platform, pattern in (CANVAS, _CANVAS), (MOODLE, _MOODLE), (BLACKBOARD, _BLACKBOARD):
        if found := pattern.match(name):
            own = "" if _NAMELESS.fullmatch(found[1]) else found[1]
            return Sender(own, "" if platform == BLACKBOARD else found[2], platform, found.end())
    return None


def is_paperwork(name: str) -> bool:
    """What a platform adds to a download, and is no answer."""
    receipt = _BLACKBOARD.match(name)
    return name == "submission_metadata.yml" or bool(receipt and receipt[2])


def has_own_heading(name: str) -> bool:
    """Canvas puts the assignment's title above typed text."""
    return re.search(r"(?:^|/)[^/]*_[0-9]+_text\.html$", name) is not None
