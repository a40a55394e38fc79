"""What `grade` says: how the class did, what the overrides did, and what the upload will change."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from calculi.grading import Result, summarize
from calculi.grading.absence import OTHER_NUMBERS, has_other_numbers
from calculi.grading.batch import as_grade
from calculi.grading.grade import MISSING, cut
from calculi.grading.gradebook import feedback_prefix
from calculi.grading.lms import MOODLE, senders
from calculi.grading.origin import IS_HIDDEN
from calculi.grading.overrides import Overridden
from calculi.grading.result import ABSENT
from calculi.grading.summary import headline
from calculi.grading.tables import number
from calculi.grading.upload import Changes, Gradebook
from calculi.homework import Exercise, Sheet
from calculi.logic.phrase import counted

_SHOWN, _LONGEST_LINE = 10, 300


def _listed(names: Iterable[str]) -> str:
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else ""
    return cut("; ".join(names[:_SHOWN]), _LONGEST_LINE) + more


def list_doubts(results: Sequence[Result]) -> Iterator[str]:
    """Why the class list may be the wrong one."""
    sent = [each for each in results if each.files]
    if has_other_numbers(sent):
        yield OTHER_NUMBERS
    elif not any(each.listed or IS_HIDDEN in each.doubts for each in sent):
        yield "no file is from a student on this list. Is it the right one?"


def class_lines(task: Exercise | Sheet, results: Sequence[Result]) -> Iterator[str]:
    if isinstance(task, Sheet):
        yield headline(results)
        counted_in = [result for result in results if result.is_counted]
        sections = {"Mean score, and the commonest mistake:": list(_exercise_lines(task, counted_in))}
    else:
        summary = summarize([as_grade(result) for result in results if result.files])
        yield summary.headline
        sections = {
            "Commonest mistakes, by the number of files:": [
                f"{mistake.count_of_files:4}  {mistake.name}" for mistake in summary.mistakes
            ]
        }
    if teams := {each.team for each in results if each.team and each.files}:
        members = len({each.listed for each in results if each.team and each.files})
        yield f"{counted(len(teams), 'team')} handed in, for {counted(members, 'student')}."
    sections["For you to look at:"] = [
        f"{each.label if isinstance(task, Sheet) else ''.join(each.files) or each.label}: "
        f"{'; '.join(each.review)}"
        for each in sorted(results, key=lambda each: (not each.files, each.score is not None))
        if each.review
    ]
    sections["Handed in with no answer, which gives 0:"] = [
        each.label
        for each in results
        if each.files and not (each.review or each.score) and all(x.status == MISSING for x in each.grades)
    ]
    sections["Nothing handed in:"] = [each.label for each in results if each.status == ABSENT]
    for heading, items in sections.items():
        if items:
            more = [f"and {len(items) - _SHOWN:,} more"] if len(items) > _SHOWN else []
            yield from ("", heading, *("  " + cut(item, _LONGEST_LINE) for item in items[:_SHOWN] + more))


def _exercise_lines(sheet: Sheet, results: Sequence[Result]) -> Iterator[str]:
    for place, exercise in enumerate(sheet.exercises):
        grades = [each.grades[place] for each in results if each.is_counted_in(place + 1)]
        scores = [each.score for each in grades if each.score is not None]
        slips = [f"{each.name} ({each.count_of_files})" for each in summarize(grades).mistakes[:1]]
        mean = f"{sum(scores) / len(scores):5.2f}" if scores else "    -"
        yield f"ex{place + 1:<2} {mean} of {exercise.points:<3g} {''.join(slips)}".rstrip()


def override_lines(overridden: Overridden) -> Iterator[str]:
    results, applied, held = overridden.results, overridden.applied, overridden.held
    if applied:
        yield f"Applied {counted(len(applied), 'override')} from {_listed(x.override.file for x in applied)}."
    for doubt in dict.fromkeys(each.doubt for each in held):
        rows = [each.override for each in held if each.doubt == doubt]
        places = _listed(f"{each.file}, line {each.line}" for each in rows)
        yield f"Held back {counted(len(rows), 'override')}, since {doubt}: {places}."
    outweighed = [
        f"{each.label} has {number(each.total)}, not {number(each.sum)}"
        for each in results
        if each.total is not None and each.total != each.sum and any(x.is_overridden for x in each.grades)
    ]
    if outweighed:
        yield f"A total that you set counts in place of the exercises' scores: {_listed(outweighed)}."
    scores: dict[str, set[float | None]] = {}
    for result in (each for each in results if each.team):
        scores.setdefault(result.team, set()).add(None if result.review else result.score)
    if applied and (uneven := [team for team, own in scores.items() if len(own) > 1]):
        yield f"The members' scores differ in {_listed(uneven)}. A row that names a team sets them all."


def upload_lines(
    gradebook: Gradebook, changes: Changes, results: Sequence[Result], path: Path
) -> Iterator[str]:
    yield (
        f"{path} will change {gradebook.platform}'s column '{gradebook.heading}', "
        f"with scores scaled to {gradebook.maximum:g}:"
    )
    yield f"  {counted(len(changes.cells), 'cell')} filled, {len(changes.zeros):,} of them with 0"
    replaced, waiting = len(changes.replaced), len(changes.waiting)
    names = (
        f": {_listed(f'{x.name} ({old} by {new})' for x, old, new in changes.replaced)}" if replaced else ""
    )
    yield f"  {replaced:,} {'replaces' if replaced == 1 else 'replace'} a grade{names}"
    yield f"  {waiting:,} {'waits' if waiting == 1 else 'wait'} for review, with the cell left as it was"
    if changes.kept:
        names = _listed(f"{student.name} ({reason})" for student, reason in changes.kept)
        yield f"  {len(changes.kept):,} left alone: {names}"
    if unlisted := [each.label for each in results if not each.listed]:
        yield f"It has no row for {_listed(unlisted)}. If a student sent it, set their score."


def archive_lines(results: Sequence[Result]) -> Iterator[str]:
    def is_from_moodle(result: Result) -> bool:
        names = (name for file in result.files[:1] for name in file.split("/"))
        return any(each.platform == MOODLE for name in names for each in senders(name))

    if lacking := [each.label for each in results if not feedback_prefix(each) and is_from_moodle(each)]:
        yield (
            f"Moodle gets no page for {_listed(lacking)}, since their numbers may be teams' or strangers'. "
            "The grading worksheet, as --gradebook, has each student's."
        )


def printable(line: str) -> str:
    """A file's name must not steer the terminal."""
    return "".join(each if each.isprintable() else "?" for each in line)
