"""Scores that the instructor had set, and that no file of overrides holds any more."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calculi.grading.items import item
from calculi.grading.override_file import Override, Save
from calculi.grading.overrides import Overridden, Placed, Target
from calculi.grading.record import Record, Score, identity
from calculi.grading.tables import number


def with_dropped(
    overridden: Overridden, overrides: Sequence[Override], last: Record
) -> tuple[Overridden, list[Score]]:
    """Deleting a row takes its score back; those are returned. But a review page that is older than a row
    drops it unawares when it is saved over its file, and then the student waits.
    """
    results, run = list(overridden.results), last.run + 1
    indices = {each.label: index for index, each in enumerate(results)}
    before, oldest = last.scores_for(overridden.record.exercises), last.oldest_pages(overrides)
    scores, taken_back = dict(_scores(overridden, before, run)), []
    rows: dict[Target, Placed] = {target: row for row in overridden.rows for target in row.targets}
    for key, old in before.items():
        index = indices.get(old.student)
        if index is None or key in scores:
            continue
        row = rows.get((index, old.exercise))
        is_emptied = row is None or not (row.override.score or row.override.comment)
        if row and row.is_outdated and not is_emptied:
            scores[key] = old._replace(rival=identity(row.override))
        elif not old.score:
            scores[key] = old
        elif row.is_outdated if row else old.is_lost or old.is_newer_than(oldest):
            reason = f"{old} was dropped when an older review page was saved over {old.file}; set it anew"
            results[index] = replace(results[index], held={**results[index].held, old.exercise: reason})
            scores[key] = old._replace(is_lost=True, rival=identity(row.override) if row else "")
        elif row is None:
            taken_back.append(old)
            # A file that was not read may have been forgotten, so the next run is to name it again.
            scores[key] = _withdrawn(old, run) if old.file in last.rows else old
        elif is_emptied:
            scores[key] = _withdrawn(old, run, row.override.saved)
    saves = sorted({each.saved for each in overrides if each.saved})
    browsers = dict(last.browsers)
    for save in (each for each in map(Save.read, saves) if each.browser):
        browsers[save.browser] = max(save.time, browsers.get(save.browser, 0))
    record = replace(overridden.record, run=run, saves=saves, browsers=browsers, scores=list(scores.values()))
    return overridden._replace(results=results, record=record), taken_back


def _withdrawn(old: Score, run: int, saved: str = "") -> Score:
    """It stays in the record, so that no older page brings the score back."""
    return Score(old.student, old.exercise, "", "", old.file, run, saved=saved)


def _scores(
    overridden: Overridden, before: dict[tuple[str, int | None], Score], run: int
) -> Iterator[tuple[tuple[str, int | None], Score]]:
    for row in (each for each in overridden.applied if each.override.score):
        for index, place in row.targets:
            own = item(overridden.results[index], place)
            key = own.result.label, place
            new = Score(
                *key, number(own.score), own.comment, row.override.file, run, saved=row.override.saved
            )
            old = before.get(key)
            is_same = old and (old.score, old.comment) == (new.score, new.comment)
            yield key, new._replace(since=old.since) if old and is_same else new
