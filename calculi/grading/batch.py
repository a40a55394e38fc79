"""Grades what each sender has handed in, on all cores."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from calculi.grading.grade import Grade
from calculi.grading.handin import Handin, Marked, failed, loaded, mark_handin
from calculi.grading.marker import TIME_LIMIT, Failure, in_parallel
from calculi.grading.origin import NOBODY, Origin
from calculi.grading.result import Result
from calculi.grading.roster import Roster, Student, is_same_name, words_of
from calculi.grading.senders import origins
from calculi.grading.submissions import Submission
from calculi.grading.whole_class import BY_CLAIM, completed
from calculi.homework.exercise import Exercise
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key


class Delivery(NamedTuple):
    """All files of one sender, or for a single exercise one file."""

    origin: Origin
    files: list[tuple[Submission, str]]


def deliveries(
    task: Exercise | Sheet, submissions: Sequence[Submission], roster: Roster, name: str = ""
) -> list[Delivery]:
    """`name` is that of the sheet's file."""
    sheet = Sheet.of(task)
    titles = sheet.title, sheet.course, *(each.title for each in sheet.exercises)
    every = list(zip(submissions, origins(submissions, roster, titles, name), strict=True))
    has_files = {origin.key for file, origin in every if not file.is_hidden}
    found: dict[object, Delivery] = {}
    for number, (file, origin) in enumerate(every):
        if file.is_hidden and not _counts(file, origin, origin.key in has_files):
            continue
        key = origin.key if task is sheet else number
        first, files = found.setdefault(key, Delivery(origin, []))
        files.append((file, origin.own))
        if "_file" in origin.prefix or not first.platform:
            found[key] = Delivery(origin, files)
    return list(found.values())


def _counts(hidden: Submission, origin: Origin, has_others: bool) -> bool:
    """We read no hidden file, but it may show that somebody has handed in, or hold a missing answer."""
    if has_others:
        return bool(origin.platform or origin.listed) and hidden.may_be_answer
    return bool(origin.platform or origin.listed or origin.team or (origin.suspects and hidden.may_be_answer))


def grade_deliveries(
    task: Exercise | Sheet,
    sent: Sequence[Delivery],
    roster: Roster,
    time_limit: float = TIME_LIMIT,
    workers: int | None = None,
) -> Iterator[Result]:
    """A result for each, whatever it holds. `time_limit` is for each exercise."""
    digests: list[str] = []

    def handins() -> Iterator[Handin]:
        for origin, files in sent:
            own, digest = loaded(files)
            digests.append(digest)
            sender = origin.name if origin.platform or isinstance(task, Sheet) else ""
            of_team = [each.variant_name for each in origin.team.members] if origin.team else []
            yield Handin(own, _owners(origin, roster), sender, of_team)

    limit = time_limit * len(Sheet.of(task).exercises)
    for number, marked in enumerate(in_parallel(partial(mark_handin, task), handins(), limit, workers)):
        origin, files = sent[number]
        own = failed(task, files[0][0].file, marked.reason) if isinstance(marked, Failure) else marked
        result = _result(origin, own, roster, isinstance(task, Sheet))
        text = "\n".join([*(name for _, name in files), own.text]).replace("_", " ")
        yield replace(result, files=tuple(file.file for file, _ in files), digest=digests[number], text=text)


def _senders(origin: Origin) -> Sequence[Student]:
    return origin.team.members if origin.team else [origin.listed] if origin.listed else []


def _owners(origin: Origin, roster: Roster) -> list[str]:
    students = _senders(origin) or origin.suspects
    if not students:
        return [origin.name] if roster.members and origin.platform and origin.name else []
    return [name for each in students for name in variant_names(each, roster)]


def variant_names(student: Student, roster: Roster) -> list[str]:
    """The sheets may have been made from another list, which has the student under another of these."""
    last, _, first = student.name.partition(",")
    others = [student.name, f"{first.strip()} {last}".strip(), *student.aliases, student.id]
    others += [each.partition("@")[0] for each in student.aliases]
    own = (
        name
        for name in others
        if name and roster.called(name) in ([student], [] if name == student.id else None)
    )
    return list(dict.fromkeys([student.variant_name, *own]))


def _result(origin: Origin, marked: Marked, roster: Roster, is_sheet: bool) -> Result:
    listed, doubts = origin.listed, list(origin.doubts)
    claimed = [each for name in (*marked.claims[:1], marked.name) if name for each in roster.called(name)]
    if not origin.platform and doubts == [NOBODY] and len(set(claimed)) == 1:
        listed, doubts = claimed[0], [f"{BY_CLAIM} {claimed[0].name}"]
    elif not origin.platform and listed and marked.name and roster.called(marked.name) == [listed]:
        # Its name holds further words, and its text says that they are no part of the student's.
        doubts = []
    name = _name_in_path(origin, marked, is_sheet)
    if is_sheet and not (roster.members or name or origin.id):
        is_named = marked.name or marked.variant
        doubts.append("its path names no student" + (", so it is known by its own word" if is_named else ""))
    other = marked.as_claimed
    if other and _is_own_name(other.variant, origin, roster):
        # The site makes the variant from the name as the student types it.
        marked, other = (
            max(marked, marked._replace(grades=other.grades, variant=other.variant), key=_score),
            None,
        )
    if not (marked.text.strip() or any(each.review for each in marked.grades)):
        doubts.append("it is empty, so the upload may have failed")
    if marked.variant:
        doubts += _about_the_variant(origin, marked, roster, name)
    student = listed.name if listed else name or marked.name or marked.variant
    return Result(
        student=student or (origin.name if is_sheet else "") or origin.id,
        id=listed.id if listed and listed.platform else origin.id or (listed.id if listed else ""),
        grades=marked.grades,
        variant=marked.variant,
        listed=listed,
        doubts=tuple(doubts),
        suspects=(*origin.suspects, *claimed) if doubts else (),
        team=origin.team.name if origin.team else "",
        members=origin.team.members if origin.team else (),
        unknown_team=origin.unknown_team,
        has_other_number=origin.has_other_number,
        as_claimed=other.grades if other else (),
        prefix=origin.prefix,
    )


def _score(marked: Marked) -> float:
    return marked.score


def _name_in_path(origin: Origin, marked: Marked, is_sheet: bool) -> str:
    """Where a file's name ends with the name inside it, what stands before that is the sheet's."""
    if origin.platform:
        return origin.name
    if not is_sheet or origin.key[0] == "place":
        return ""
    inside, words = words_of(marked.name), words_of(origin.name)
    # A file's name may part O'Neill in two.
    endings = {"".join(words[n:]) for n in range(len(words))}
    return marked.name if inside[1:] and "".join(inside) in endings else origin.name


def _is_own_name(name: str, origin: Origin, roster: Roster) -> bool:
    called = roster.called(name)
    return len(called) == 1 and called[0] in _senders(origin)


def _about_the_variant(origin: Origin, marked: Marked, roster: Roster, name: str) -> Iterator[str]:
    owners = set(map(student_key, _owners(origin, roster)))
    points, other = sum(each.points for each in marked.grades), marked.as_claimed
    for claim in marked.claims:
        is_own = student_key(claim) in owners if owners else not name or is_same_name(claim, name)
        if not (is_own or _is_own_name(claim, origin, roster)):
            score = f"; under that it scores {other.score:g} of {points:g}" if other else ""
            yield f"it names the variant {claim}, which is not its sender's{score}"
            other = None
    if not marked.claims and 2 * marked.score < points and any(each.lines for each in marked.grades):
        yield f"it names no variant, and does poorly on that of {marked.variant}"


def as_grade(result: Result) -> Grade:
    """Of one file."""
    grade = result.grades[0]
    return replace(grade, student=result.student, id=result.id, score=result.score, review=result.review)


def grade_all(
    exercise: Exercise,
    submissions: Iterable[Submission],
    roster: Roster | None = None,
    time_limit: float = TIME_LIMIT,
) -> Iterator[Grade]:
    """A grade for each file, whatever it holds."""
    roster = roster or Roster()
    sent = deliveries(exercise, list(submissions), roster)
    return map(as_grade, grade_deliveries(exercise, sent, roster, time_limit))


def grade_sheet(
    sheet: Sheet,
    submissions: Iterable[Submission],
    roster: Roster | None = None,
    time_limit: float = TIME_LIMIT,
) -> list[Result]:
    """A result for each student, the absent included."""
    roster = roster or Roster()
    sent = deliveries(sheet, list(submissions), roster)
    return completed(sheet, grade_deliveries(sheet, sent, roster, time_limit), roster)
