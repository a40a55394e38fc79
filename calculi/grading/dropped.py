"""Scores that the instructor had set, and that no file of overrides holds any more."""

from collections.abc import Sequence
from dataclasses import replace

from calculi.grading.items import item
from calculi.grading.override_file import Override
from calculi.grading.overrides import Overridden
from calculi.grading.record import Record, Score
from calculi.grading.tables import number


def with_dropped(
    overridden: Overridden, overrides: Sequence[Override], last: Record
) -> tuple[Overridden, list[Score]]:
    """Deleting a row takes its score back; those are returned. But a review page that is older than a row
    drops it unawares when it is saved over its file, and then the student waits.
    """
    results, run = list(overridden.results), last.run + 1
    indices = {each.label: index for index, each in enumerate(results)}
    is_same_sheet = list(last.exercises) == list(overridden.record.exercises)
    before = {(each.student, each.exercise): each for each in last.scores} if is_same_sheet else {}
    scores, taken_back = _scores(overridden, before, run), []
    has_row = {target for row in overridden.rows for target in row.targets}
    new_saves = [each for each in overrides if each.saved and each.saved not in last.saves]
    for old in before.values():
        index = indices.get(old.student)
        if index is None or (index, old.exercise) in has_row:
            continue
        if old.is_lost or any(x.file == old.file and x.saved_from < old.since for x in new_saves):
            reason = f"{old} was dropped when an older review page was saved over {old.file}; set it anew"
            results[index] = replace(results[index], held={**results[index].held, old.exercise: reason})
            scores.append(old._replace(is_lost=True))
        else:
            taken_back.append(old)
    saves = sorted({each.saved for each in overrides if each.saved})
    record = replace(overridden.record, run=run, saves=saves, scores=scores)
    return overridden._replace(results=results, record=record), taken_back


def _scores(overridden: Overridden, before: dict[tuple[str, int | None], Score], run: int) -> list[Score]:
    scores = {}
    for row in (each for each in overridden.applied if each.override.score):
        for index, place in row.targets:
            own = item(overridden.results[index], place)
            key = own.result.label, place
            since = before[key].since if key in before else run
            scores[key] = Score(*key, number(own.score), own.comment, row.override.file, since)
    return list(scores.values())
