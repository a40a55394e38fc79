"""Finds the answer to each exercise among one student's files: by heading, file name or content."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from calculi.files.check import CORRECT
from calculi.grading.documents import Content
from calculi.grading.grade import Grade, grade, missing, unreadable, with_source
from calculi.homework.download import Record, Section, added_by_hand, read_download
from calculi.homework.identity import match_variants, outline_of
from calculi.homework.parts import (
    EXERCISE_WORDS,
    Headings,
    Part,
    blocks,
    is_blank,
    joined,
    plain_words,
    shows_work,
    without_blanks,
)
from calculi.homework.sheet import Sheet
from calculi.logic.errors import InputError

SEVERAL = "there are several answers to it"
_POOR, _CLEARLY_BETTER = 0.2, 0.3
"""Shares of an exercise's points."""
_MOST_BLOCKS, _MOST_WAYS = 40, 6
_BY_CONTENT = "no heading or file name says which exercise this answers"
_BY_NUMBER = "only a bare number says which exercise this answers"
_CHANGED = "the answer was made for an earlier form of the exercise, or for another variant"
_GONE = "no answer was found, but the download has one to an exercise that is not on this sheet"


class File(NamedTuple):
    path: str
    own: str
    """The part of the path that the student chose."""
    content: Content | InputError


class _Answer(NamedTuple):
    number: int | None
    """None for work that fits no exercise."""
    text: str
    file: File
    guess: str = ""
    """What matters if it loses points."""
    doubt: str = ""
    """What matters in any case."""
    is_exact: bool = False
    """A download says where it begins and ends, and what it was made for."""


def grade_files(sheet: Sheet, files: Sequence[File]) -> tuple[Grade, ...]:
    """A grade for each exercise. The sheet is the student's own."""
    finder = _Finder(sheet)
    answers = [each for file in files for each in finder.labelled(file)]
    answers = list(finder.revised(answers))
    return tuple(finder.result(number, answers, files) for number in finder.numbers)


class _Finder:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.numbers = range(1, len(sheet.exercises) + 1)
        self._grades: dict[tuple[int, str], Grade] = {}
        self._blank: set[tuple[str, int]] = set()
        """The files and exercises of which a download says that there is no answer."""

    def _grade(self, number: int, text: str) -> Grade:
        key = number, text.rstrip()
        if key not in self._grades:
            self._grades[key] = grade(self._sheet.exercises[number - 1], text)
        return self._grades[key]

    def _share(self, number: int | None, text: str) -> float:
        if number is None:
            return 0
        found = self._grade(number, text)
        return 1 if found.status == CORRECT else (found.score or 0) / (found.points or 1)

    def _worth(self, parts: Sequence[Part | _Answer]) -> float:
        return sum({each.number: self._share(each.number, each.text) for each in parts}.values())

    def _named(self, file: File) -> tuple[int | None, bool]:
        """The exercise that the file's name gives, and whether it does so plainly."""
        titles = [plain_words(each.title) for each in self._sheet.exercises]
        names = re.sub(r"\.\w+$", "", file.own).split("/")
        for name in reversed(names):
            words = plain_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
            worded = re.search(rf"(?<![a-z])(?:{EXERCISE_WORDS}|question|q) ?(\d\d?)(?!\d)|^(\d\d?)$", words)
            titled = [n for n, title in enumerate(titles, 1) if title and f" {title} " in f" {words} "]
            number = int(worded[1] or worded[2]) if worded else titled[0] if len(titled) == 1 else 0
            if number in self.numbers:
                return number, True
        last = re.search(r"(?<!\d)\d\d?$", names[-1])
        return (int(last[0]) if last and int(last[0]) in self.numbers else None), False

    def labelled(self, file: File) -> Iterator[_Answer]:
        """Its parts, under the numbers that headings or its name plainly give."""
        if not isinstance(file.content, Content):
            return
        if download := read_download(file.content.text):
            yield from self._downloaded(file, *download)
        else:
            number, is_plain = self._named(file) if self.numbers[1:] else (1, True)
            yield from self._headed(file, file.content.text, number if is_plain else None)

    def _headed(self, file: File, text: str, number: int | None) -> Iterator[_Answer]:
        text = without_blanks(text, self._sheet)
        parts = Headings(text, self._sheet).named()
        parts = [Part(number, text)] if parts is None else parts
        yield from (_Answer(each.number, each.text, file) for each in parts if not is_blank(each.text))

    def _downloaded(self, file: File, record: Record, sections: Sequence[Section]) -> Iterator[_Answer]:
        """Each answer goes to the exercise that it was made for, wherever that now stands."""
        old, new = record.outline, outline_of(self._sheet)
        places = match_variants(old, new)
        answered = {places.get(each.number) for each in sections if not is_blank(each.text)} | {None}
        for section in sections:
            number, guess = places.get(section.number), ""
            if number and old.exercises[section.number].content != new.exercises[number].content:
                guess = _CHANGED
            if not section.number:
                added = self._headed(file, added_by_hand(section), None)
                yield from (each for each in added if each.number or shows_work(each.text))
            elif is_blank(section.text):
                self._blank.add((file.path, number or 0))
            elif record.is_untouched(section):
                yield _Answer(number, section.text, file, guess, is_exact=True)
            else:
                yield from self._edited(_Answer(number, section.text, file, guess), answered)

    def _edited(self, answer: _Answer, answered: set[int | None]) -> list[_Answer]:
        """A missing answer may have been added to a download by hand, under a heading of its own."""
        parts = list(self._headed(answer.file, answer.text, answer.number))
        if all(each.number in answered for each in parts):
            return [answer]
        return [each if each.number else answer._replace(text=each.text) for each in parts]

    def revised(self, answers: list[_Answer]) -> Iterator[_Answer]:
        """Looks for what is missing, in unlabelled text and in text whose label may be wrong."""
        labelled = [each for each in answers if each.number]
        lacking = [n for n in self.numbers if all(each.number != n for each in labelled)]
        poor = [
            n for n in self.numbers if all(self._share(n, x.text) < _POOR for x in labelled if x.number == n)
        ]
        for answer in answers:
            if answer.is_exact:
                yield answer
                continue
            number, share = answer.number, self._share(answer.number, answer.text)
            if number is None:
                is_whole = sum(each.file is answer.file for each in answers) == 1
                if is_whole or (lacking and shows_work(answer.text)):
                    yield from self._guessed(answer, self.numbers if is_whole else lacking)
                continue
            others = [n for n in (poor if share < _POOR else lacking) if n != number]
            is_one = share >= _POOR and "\n" not in answer.text.strip()
            found = self._guessed(answer, [number, *others]) if others and not is_one else []
            if self._worth(found) < share + _CLEARLY_BETTER:
                yield answer
            elif any(each.number == number for each in found):
                yield from found
            else:
                doubt = f"it is handed in as exercise {number}"
                yield from (each._replace(doubt=doubt) for each in found)
                yield answer._replace(
                    doubt=f"it seems to answer exercise {max(x.number or 0 for x in found)}"
                )

    def _guessed(self, answer: _Answer, numbers: Sequence[int]) -> list[_Answer]:
        """The best way to part it. That chooses among readings, and adds nothing to the text."""
        ways = [
            (parts, _BY_NUMBER)
            for parts, _ in zip(Headings(answer.text, self._sheet).others(), range(_MOST_WAYS), strict=False)
            if all(each.number in (None, *numbers) for each in parts)
        ]
        if (named := self._named(answer.file)[0]) in numbers:
            ways.append(([Part(named, answer.text)], _BY_NUMBER))
        parts, guess = max(ways, key=lambda way: self._worth(way[0]), default=([], ""))
        numbered = [each for each in parts if each.number]
        good = [each for each in numbered if self._share(*each) >= _POOR]
        is_clear = len(good) > 1 and 3 * len(good) >= 2 * len(numbered)
        if not is_clear or len(numbered) < len(numbers):
            by_content = self._by_content(answer.text, numbers)
            if not numbered or self._worth(by_content) > self._worth(parts):
                parts, guess, is_clear = by_content, _BY_CONTENT, False
        has_rest = any(not each.number and (n or shows_work(each.text)) for n, each in enumerate(parts))
        rest = "other work in its file fits no exercise" if guess == _BY_CONTENT and has_rest else ""
        return [
            _Answer(*each, answer.file, "" if is_clear and each in good else guess, rest)
            for each in parts
            if each.number or shows_work(each.text) or not numbered
        ]

    def _by_content(self, text: str, numbers: Sequence[int]) -> list[Part]:
        """A block goes on from the one before, unless it does more for an exercise of its own."""
        parts: list[Part] = []
        for count, block in enumerate(blocks(text, self._sheet)):
            last = parts[-1] if parts else Part(None, "")
            longer = Part(last.number, joined(last.text, block))
            if count > _MOST_BLOCKS:
                parts[-1] = Part(last.number, joined(last.text, text))
                break
            free = (n for n in numbers if all(each.number != n for each in parts))
            own = max(
                (Part(n, block) for n in free), key=lambda part: self._share(*part), default=Part(None, block)
            )
            gain = self._share(*longer) - self._share(*last)
            if self._share(*own) > max(gain, 0):
                parts.append(own)
            elif not parts or (self._share(*last) == 1 and gain < 0):
                parts.append(Part(None, block))
            else:
                parts[-1] = longer
        return parts

    def result(self, number: int, answers: Sequence[_Answer], files: Sequence[File]) -> Grade:
        exercise = self._sheet.exercises[number - 1]
        own = [each for each in answers if each.number == number]
        unread = [x for x in files if isinstance(x.content, InputError)]
        # Nobody has seen what such a file holds. Its name is a hint, and no ground for a 0.
        unread.sort(key=lambda file: not self._may_hold(file, number))
        if not own:
            if unread and isinstance(error := unread[0].content, InputError):
                return replace(unreadable(exercise, error), score=None, file=unread[0].path)
            return self._missing(number, answers, files)

        def rank(answer: _Answer) -> tuple[float, bool, bool]:
            return self._share(number, answer.text), shows_work(answer.text), not _content(answer).lossy

        if len({each.file.path for each in own}) > 1:
            # Files such as 3a and 3b are parts of one answer.
            pieces = sorted(own, key=lambda each: each.file.own)
            whole = pieces[0]._replace(text="\n".join(each.text for each in pieces))
            own = [whole] if rank(whole)[0] == 1 > max(map(rank, own))[0] else own
        best, *others = sorted(own, key=rank, reverse=True) if own[1:] else own
        found = with_source(self._grade(number, best.text), _content(best))
        review = [best.doubt]
        if found.status != CORRECT:
            review.append(best.guess)
            review += [
                f"{each.own} could not be read, and may belong to it"
                for each in unread[:1]
                if not found.score or self._may_hold(each, number)
            ]
        # A PDF may be made from the text beside it.
        rivals = [
            each
            for each in others
            if shows_work(each.text) or self._share(number, each.text)
            if each.text.split() != best.text.split() and self._share(number, each.text) < 1
            if _content(best).lossy or not _content(each).lossy
        ]
        if rivals:
            names = {each.file.path: each.file.own for each in (best, *rivals)}
            places = names.values() if len(set(names.values())) == len(names) else names.keys()
            review.append(f"{SEVERAL}, in {', '.join(places)}; this is the best")
        return replace(found, file=best.file.path, review=(*filter(None, review), *found.review))

    def _may_hold(self, file: File, number: int) -> bool:
        """Whether its name leaves that open. "Exercise 1 and 2" or "ex1-3" names more than one."""
        named, is_plain = self._named(file)
        if named == number or not is_plain:
            return True
        name = plain_words(re.sub(r"\.\w+$", "", file.own))
        title = plain_words(self._sheet.exercises[number - 1].title)
        numbers = [int(each) for each in re.findall(r"(?<!\d)\d\d?(?!\d)", name)] or [0]
        return min(numbers) <= number <= max(numbers) or bool(title and title in name)

    def _missing(self, number: int, answers: Sequence[_Answer], files: Sequence[File]) -> Grade:
        """It is no sure zero if it may lie in what we could not place or read."""
        found = missing(self._sheet.exercises[number - 1])
        for file in files:
            if isinstance(file.content, Content):
                if file.content.has_pictures:
                    review = "no answer was found, but the file has pictures"
                    return replace(found, score=None, file=file.path, review=(review,))
                if file.content.lossy and self._may_hold(file, number):
                    review = f"no answer was found, but a {file.content.lossy} can lose text when it is read"
                    return replace(found, file=file.path, review=(review,))
        for each in answers:
            if each.is_exact:
                if not each.number and (each.file.path, number) not in self._blank:
                    return replace(found.showing(each.text), file=each.file.path, review=(_GONE,))
                continue
            is_unplaced = not each.number and (shows_work(each.text) or not any(x.number for x in answers))
            is_guess = bool(each.number and each.guess) and self._share(each.number, each.text) < 1
            if is_unplaced or is_guess or ((each.guess or not answers[1:]) and self._has_spare_work(each)):
                review = "no answer was found, but it may lie in text that we could not place"
                shown = found.showing(each.text) if not each.number else found
                return replace(shown, file=each.file.path, review=(review,))
        return found

    def _has_spare_work(self, answer: _Answer) -> bool:
        """Whether it scores as well without its first or its last piece of work."""
        work = list(filter(shows_work, blocks(answer.text, self._sheet)))
        share = self._share(answer.number, answer.text)
        rests = ("\n".join(map(str.strip, rest)) for rest in (work[1:], work[:-1]) if rest)
        return any(self._share(answer.number, rest) >= share > 0 for rest in rests)


def _content(answer: _Answer) -> Content:
    content = answer.file.content
    return content if isinstance(content, Content) else Content("")
