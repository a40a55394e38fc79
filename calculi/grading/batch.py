"""Grades a class: who sent what, the marking on all cores, and what is doubtful between the senders."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from calculi.files.check import CORRECT
from calculi.grading.grade import Grade, missing
from calculi.grading.handin import Handin, Marked, failed, loaded, mark_handin
from calculi.grading.marker import TIME_LIMIT, Failure, in_parallel
from calculi.grading.result import Result
from calculi.grading.roster import Roster, Student, is_same_name
from calculi.grading.senders import NOBODY, Origin, origins
from calculi.grading.submissions import Submission
from calculi.homework.exercise import Exercise
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key

_BY_CLAIM = "only the file itself says that it is from"


class Delivery(NamedTuple):
    """All files of one sender, or for a single exercise one file."""

    origin: Origin
    files: list[tuple[Submission, str]]


def deliveries(task: Exercise | Sheet, submissions: Sequence[Submission], roster: Roster) -> list[Delivery]:
    sheet = Sheet.of(task)
    titles = sheet.title, sheet.course, *(each.title for each in sheet.exercises)
    found: dict[object, Delivery] = {}
    for number, (file, origin) in enumerate(
        zip(submissions, origins(submissions, roster, titles), strict=True)
    ):
        key = origin.key if task is sheet else number
        first, files = found.setdefault(key, Delivery(origin, []))
        files.append((file, origin.own))
        if "_file" in origin.prefix or not first.platform:
            found[key] = Delivery(origin, files)
    return list(found.values())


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
            yield Handin(
                own, _owners(origin, roster), origin.name * bool(origin.platform or isinstance(task, Sheet))
            )

    limit = time_limit * len(Sheet.of(task).exercises)
    for number, marked in enumerate(in_parallel(partial(mark_handin, task), handins(), limit, workers)):
        origin, files = sent[number]
        own = failed(task, files[0][0].file, marked.reason) if isinstance(marked, Failure) else marked
        result = _result(origin, own, roster, isinstance(task, Sheet))
        yield replace(result, files=tuple(file.file for file, _ in files), digest=digests[number])


def _owners(origin: Origin, roster: Roster) -> list[str]:
    students = [origin.listed] if origin.listed else origin.suspects
    if not students:
        return [origin.name] * bool(roster.members and origin.platform and origin.name)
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
        listed, doubts = claimed[0], [f"{_BY_CLAIM} {claimed[0].name}"]
    name = origin.name if origin.platform or (is_sheet and origin.key[0] != "place") else ""
    student = listed.name if listed else name or marked.name or marked.variant or origin.name * is_sheet
    if is_sheet and not (roster.members or name or origin.id):
        doubts.append(
            "its path names no student"
            + ", so it is known by its own word" * bool(marked.name or marked.variant)
        )
    if marked.variant:
        doubts += _about_the_variant(origin, marked, roster, name)
    return Result(
        student=student or origin.id,
        id=listed.id if listed and listed.platform else origin.id or (listed.id if listed else ""),
        grades=marked.grades,
        variant=marked.variant,
        listed=listed,
        doubts=tuple(doubts),
        suspects=(*origin.suspects, *claimed) if doubts else (),
        prefix=origin.prefix,
    )


def _about_the_variant(origin: Origin, marked: Marked, roster: Roster, name: str) -> Iterator[str]:
    owners = set(map(student_key, _owners(origin, roster)))
    for claim in marked.claims:
        is_own = student_key(claim) in owners if owners else not name or is_same_name(claim, name)
        if not is_own and origin.listed and roster.called(claim) == [origin.listed]:
            is_own = all(each.status == CORRECT for each in marked.grades)
        if not is_own:
            yield f"it names the variant {claim}, which is not its sender's"
    is_poor = 2 * sum(each.score or 0 for each in marked.grades) < sum(each.points for each in marked.grades)
    if not marked.claims and is_poor and any(each.lines for each in marked.grades):
        yield f"it names no variant, and does poorly on that of {marked.variant}"


def completed(task: Exercise | Sheet, results: Iterable[Result], roster: Roster) -> list[Result]:
    """With the absent, a label for each, and a doubt wherever two share a student or a variant."""
    sheet, found = Sheet.of(task), _without_rival_claims(list(results))

    def keys(result: Result) -> list[tuple[str, object]]:
        student = result.listed or (student_key(result.student), result.id)
        own = ("student", student if result.student else None), ("variant", student_key(result.variant))
        return [key for key in own if key[1]]

    counts = Counter(key for result in found for key in keys(result))
    what = "submissions" if task is sheet else "files"
    for number, result in enumerate(found):
        doubles = [f"{counts[key]} {what} have this {key[0]}" for key in keys(result) if counts[key] > 1]
        # Who surely owns a variant need not wait because another has copied it.
        doubles = [x for x in doubles if x.endswith("student") or result.doubts or not result.listed]
        found[number] = replace(result, doubts=(*result.doubts, *doubles))
    present = {result.listed for result in found}
    suspected = {student: result.files[0] for result in found for student in result.suspects}
    for student in (each for each in roster.members if each not in present):
        doubts = (f"{suspected[student]} may be from this student",) if student in suspected else ()
        grades = tuple(map(missing, sheet.exercises))
        found.append(
            Result(student=student.name, id=student.id, grades=grades, listed=student, doubts=doubts)
        )
    if task is sheet:
        places = {student: place for place, student in enumerate(roster.members)}
        found.sort(key=lambda result: places[result.listed] if result.listed else len(places))
    return _labelled(found)


def _without_rival_claims(results: list[Result]) -> list[Result]:
    """A file that only claims a name takes nothing from the student who has handed in under it."""

    def is_claim(result: Result) -> bool:
        return any(doubt.startswith(_BY_CLAIM) for doubt in result.doubts)

    sure = {result.listed for result in results if not is_claim(result)}
    return [
        replace(each, listed=None, student=each.files[0], id="")
        if is_claim(each) and each.listed in sure
        else each
        for each in results
    ]


def _labelled(results: Sequence[Result]) -> list[Result]:
    def labels(result: Result) -> list[str]:
        numbered = f"{result.student} ({result.id})" * bool(result.id)
        own = [result.student, numbered, *result.files[:1], result.listed.variant if result.listed else ""]
        return list(dict.fromkeys(filter(None, own)))

    counts = Counter(student_key(label) for result in results for label in labels(result))
    return [
        replace(result, label=min(labels(result), key=lambda label: counts[student_key(label)] > 1))
        for result in results
    ]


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
