"""From each sender's result to the whole class: the members of teams, the absent, and who is there twice."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from calculi.grading.absence import OTHER_SHEET, fits_no_exercise, signs_of_work
from calculi.grading.grade import missing
from calculi.grading.result import Result
from calculi.grading.roster import Roster, Student
from calculi.grading.stamps import SIGNS_ONLY
from calculi.grading.teams import Teams, is_default_group
from calculi.homework.exercise import Exercise
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key

BY_CLAIM = "only the file itself says that it is from"


def completed(
    task: Exercise | Sheet, results: Iterable[Result], roster: Roster, earlier_senders: Collection[str] = ()
) -> list[Result]:
    """With a result and a label for each student, and a doubt wherever two share a student or a variant.

    `earlier_senders` has the keys of the students who had files when this sheet was graded before.
    """
    sheet, sent = Sheet.of(task), list(results)
    what = "submissions" if task is sheet else "files"
    variants = Counter(student_key(each.variant) for each in sent if each.variant)
    found = _without_rival_claims([member for each in sent for member in _of_members(each)])
    students = Counter(_student(each) for each in found if each.student)
    for number, result in enumerate(found):
        doubts = list(result.doubts)
        if (count := students[_student(result)]) > 1:
            doubts.append(f"{count} {what} have this student")
        # Who surely owns a variant need not wait because another has copied it.
        if (count := variants[student_key(result.variant)]) > 1 and (result.doubts or not result.listed):
            doubts.append(f"{count} {what} have this variant")
        found[number] = replace(result, doubts=(*doubts, *_not_meant(result, sheet)))
    found = _with_strays(_with_split_teams(found))
    if fits_no_exercise(found):
        found = [replace(each, doubts=(*each.doubts, OTHER_SHEET)) for each in found]
    present = {result.listed for result in found}
    absent = [each for each in roster.members if each not in present]
    signs, teams = signs_of_work(absent, found, roster, sheet, earlier_senders), _teams_of(found, roster)
    found += [replace(_of_absent(x, signs.get(x), sheet), team=teams.get(x, "")) for x in absent]
    if task is sheet:
        places = {student: place for place, student in enumerate(roster.members)}
        found.sort(key=lambda result: places[result.listed] if result.listed else len(places))
    return _labelled(found)


def _student(result: Result) -> object:
    return result.listed or (student_key(result.student), result.id)


def _of_members(result: Result) -> Iterator[Result]:
    if not result.members:
        yield result
    for member in result.members:
        yield replace(result, student=member.name, id=member.id, listed=member)


def _teams_of(results: Sequence[Result], roster: Roster) -> dict[Student, str]:
    """Each student's team, if the class hands in by teams."""
    sent = [each.team for each in results if each.team]
    if not sent:
        return {}
    has_groups = any(map(Teams(roster.members).is_group, sent))
    named = {each: each.team or (each.group if has_groups else "") for each in roster.members}
    return {student: name for student, name in named.items() if not is_default_group(name)}


def _not_meant(result: Result, sheet: Sheet) -> Iterator[str]:
    """Why it may not be the work that the student meant to hand in."""
    if result.listed and result.listed.is_draft:
        yield f"it may not be handed in: {result.listed.sign_of_work}"
    # A heading that was copied from last week is common, so it matters only where the work does poorly.
    title = re.search(r"([^\W\d_]+)[\W_]*0*([0-9]+)", sheet.title)
    if title and 2 * (result.score or 0) < result.points:
        numbers = re.findall(rf"(?i)(?<![^\W_]){title[1]}[ #-]*0*([0-9]{{1,2}})(?![0-9])", result.text)
        if numbers and title[2] not in numbers:
            yield f"it may be for another sheet: it says {title[1]} {numbers[0]}, and does poorly on this one"


def _with_split_teams(results: list[Result]) -> list[Result]:
    """Where the class hands in by teams, members who did so one by one should have one score."""
    scores: dict[str, set[float | None]] = {}
    for each in results:
        if each.listed and each.listed.team and not each.team:
            scores.setdefault(each.listed.team, set()).add(each.score)
    split = {team for team, own in scores.items() if len(own) > 1} if any(x.team for x in results) else ()
    return [
        replace(
            x, doubts=(*x.doubts, f"the members of the team {x.listed.team} have handed in different work")
        )
        if x.listed and x.listed.team in split
        else x
        for x in results
    ]


def _with_strays(results: list[Result]) -> list[Result]:
    """A file whose sender is in doubt may be a student's second try, or show that they have another team."""
    strays = {student: each for each in results if not each.listed for student in each.suspects}
    found = []
    for result in results:
        stray = strays.get(result.listed) if result.listed else None
        if stray and (result.team or result.score != result.points):
            doubts = (*result.doubts, f"{stray.files[0]} may be from this student too")
            result = replace(result, doubts=doubts, digest=result.digest + stray.digest)
        found.append(result)
    return found


def _of_absent(student: Student, sign: str | None, sheet: Sheet) -> Result:
    grades = tuple(map(missing, sheet.exercises))
    result = Result(student=student.name, id=student.id, grades=grades, listed=student)
    if sign is None:
        return result
    grades = tuple(replace(each, score=None) for each in grades)
    return replace(result, grades=grades, doubts=(sign,), digest=SIGNS_ONLY)


def _without_rival_claims(results: list[Result]) -> list[Result]:
    """A file that only claims a name takes nothing from the student who has handed in under it."""

    def is_claim(result: Result) -> bool:
        return any(doubt.startswith(BY_CLAIM) for doubt in result.doubts)

    sure = {result.listed for result in results if not is_claim(result)}
    return [
        replace(each, listed=None, student=each.files[0], id="")
        if is_claim(each) and each.listed in sure
        else each
        for each in results
    ]


def _labelled(results: Sequence[Result]) -> list[Result]:
    def labels(result: Result) -> list[str]:
        numbered = f"{result.student} ({result.id})" if result.id else ""
        variant = result.listed.variant if result.listed else ""
        # The members of a team share their files.
        own = [f"{result.student} ({file})" if result.team else file for file in result.files[:1]]
        return list(dict.fromkeys(filter(None, [result.student, numbered, *own, variant])))

    counts = Counter(student_key(label) for result in results for label in labels(result))
    return [
        replace(result, label=min(labels(result), key=lambda label: counts[student_key(label)] > 1))
        for result in results
    ]
