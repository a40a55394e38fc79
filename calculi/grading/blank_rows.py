"""The rows that wait to be filled in, in the instructor's file of overrides."""

from collections.abc import Collection, Mapping

from calculi.grading.items import cells_of, items
from calculi.grading.override_file import Override
from calculi.grading.overrides import Overridden
from calculi.grading.stamps import Stamps
from calculi.homework.sheet import Sheet
from calculi.homework.variants import student_key


def blank_rows(
    sheet: Sheet, overridden: Overridden, present: Collection[Override]
) -> tuple[list[Mapping[str, str]], list[Override]]:
    """The rows that a file lacks for what waits, and its blank rows of ours that are out of date."""
    stamps = Stamps(sheet)
    written = {(student_key(each.student), each.seen) for each in present}
    has_row = {target for row in overridden.held for target in row.targets}
    added: list[Mapping[str, str]] = []
    current = set()
    for index, result in enumerate(overridden.results):
        for each in items(result):
            key = student_key(result.label), str(stamps.of(each.exercise, result.digest))
            current.add(key)
            if each.review and key not in written and (index, each.exercise) not in has_row:
                added.append(cells_of(each, key[1]))
    ours = (each for each in present if each.is_blank and each.review and not each.own)
    return added, [each for each in ours if (student_key(each.student), each.seen) not in current]
