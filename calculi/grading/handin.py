"""Marks all that one student has handed in, against that student's variant."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.grading.documents import Content, content_of, is_picture
from calculi.grading.finding import File, grade_files
from calculi.grading.grade import Grade, cut, grade, undecided, unreadable, with_source
from calculi.grading.submissions import MOST_INNER_FILES, Submission
from calculi.homework.exercise import Exercise
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key
from calculi.logic.errors import InputError

_VARIANT = re.compile(r"^[ \t*#]*variant\**[ \t]*:([^#\n]*).*", re.IGNORECASE | re.MULTILINE)
_NAME = re.compile(
    r"^[ \t*]*(?:name|student)\**[ \t]*:[ \t*]*([^\W_][^#\n=↔]*)$", re.IGNORECASE | re.MULTILINE
)
_LONGEST_NAME, _MOST_BYTES = 100, 100_000_000
_END = 20_000


class Handin(NamedTuple):
    files: Sequence[tuple[str, str, bytes | InputError]]
    """Each with its path and the student's own part of that."""
    owners: Sequence[str] = ()
    """The variants that it may be marked against. With none, it gets the one that it names."""
    sender: str = ""
    """Whose variant it gets if it has no owner and names none."""
    of_team: Sequence[str] = ()
    """Each member's variant. If it names none, the one counts on which it does best."""


class Marked(NamedTuple):
    grades: tuple[Grade, ...]
    name: str = ""
    """What it says of its writer."""
    claims: tuple[str, ...] = ()
    """The variants that it names."""
    variant: str = ""
    text: str = ""
    """The beginning and the end of what it says."""
    as_claimed: "Marked | None" = None
    """Under the variant that it names, where that is not among its owners."""

    @property
    def score(self) -> float:
        return sum(each.score or 0 for each in self.grades)


def loaded(
    submissions: Sequence[tuple[Submission, str]],
) -> tuple[list[tuple[str, str, bytes | InputError]], str]:
    """Also a digest. It begins with a letter, so that no spreadsheet takes it for a number."""
    files: list[tuple[str, str, bytes | InputError]] = []
    size, digest = 0, hashlib.sha256()
    for submission, own in submissions:
        if len(files) >= MOST_INNER_FILES or size > _MOST_BYTES:
            files.append((submission.file, "", InputError("there are too many files to read them all")))
            break
        try:
            data = submission.read()
        except InputError as error:
            files.append((submission.file, own, error))
        else:
            digest.update(data)
            data = data[:100] if is_picture(data) else data
            files.append((submission.file, own, data))
            size += len(data)
    return files, "h" + digest.hexdigest()[:8]


def mark_handin(task: Exercise | Sheet, handin: Handin) -> Marked:
    """A single exercise takes one file, whole."""
    files = [File(path, own, _content(path, data)) for path, own, data in handin.files]
    texts = "\n".join(each.content.text for each in files if isinstance(each.content, Content))
    named = {student_key(name): name for found in _VARIANT.findall(texts) if (name := found.strip("* \t"))}
    claims = tuple(cut(name, _LONGEST_NAME) for name in list(named.values())[:10])
    owned = [
        name for key, name in named.items() if not handin.owners or key in map(student_key, handin.owners)
    ]
    variants = owned[:1] or (not claims and handin.of_team) or handin.owners[:1] or [handin.sender]
    if not Sheet.of(task).has_variants:
        variants = [""]
    marked = max((_marked(task, files, each) for each in variants), key=lambda each: each.score)
    if not marked.name and (said := _NAME.search(texts)):
        marked = marked._replace(name=cut(said[1].strip("* \t"), _LONGEST_NAME))
    as_claimed = _marked(task, files, claims[0]) if claims and marked.variant and not owned else None
    ends = texts if len(texts) <= 2 * _END else f"{texts[:_END]}\n{texts[-_END:]}"
    return marked._replace(claims=claims, text=ends, as_claimed=as_claimed)


def _marked(task: Exercise | Sheet, files: Sequence[File], variant: str) -> Marked:
    sheet = Sheet.of(task).for_student(variant) if student_key(variant) else Sheet.of(task)
    variant = cut(sheet.variant, _LONGEST_NAME)
    if isinstance(task, Sheet):
        return Marked(grade_files(sheet, [_without_claims(each) for each in files]), variant=variant)
    path, _, content = files[0]
    exercise = sheet.exercises[0]
    found = (
        unreadable(exercise, content)
        if isinstance(content, InputError)
        else with_source(grade(exercise, content.text), content)
    )
    return Marked((replace(found, file=path),), found.student, variant=variant)


def failed(task: Exercise | Sheet, path: str, reason: str) -> Marked:
    return Marked(tuple(replace(undecided(each, reason), file=path) for each in Sheet.of(task).exercises))


def _content(path: str, data: bytes | InputError) -> Content | InputError:
    try:
        return data if isinstance(data, InputError) else content_of(path, data)
    except InputError as error:
        return error


def _without_claims(file: File) -> File:
    if isinstance(file.content, InputError):
        return file
    return file._replace(content=file.content._replace(text=_VARIANT.sub("", file.content.text)))
