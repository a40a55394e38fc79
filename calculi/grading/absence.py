"""A student with no file gets a 0 only if nothing suggests that they handed in. Here is what does."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from calculi.files.check import CORRECT
from calculi.grading.result import ABSENT, Result
from calculi.grading.roster import Roster, Student, spelt_out, words_of
from calculi.grading.teams import Teams
from calculi.homework.sheet import Sheet

NO_FILE = "no file was found, but"
_NAME_TEAMS = "a list of students with a column Team can name the teams"
OTHER_NUMBERS = (
    "most files have other numbers than the list gives their senders; it may be another assignment's"
)
OTHER_SHEET = "nobody in the class has a right answer, so the download may be another sheet's"
_FEWEST_FOR_A_CLASS = 3
_PARTNERS = re.compile(
    r"(?im)^\W*(?:names|namen|authors|autoren|(?:team ?|group |gruppen)?(?:partner\w*|members|mitglieder)"
    r"|team(?: ?mates?)?)\W*:[ \t*]*(?!none\b|no\b|keine|n/a)[^\W_]"
)
_CAPITALISED = re.compile(r"\b[^\W\d_a-z][^\W_]{2,}")
_TEST_STUDENT = ("studenttest", "teststudent")


def signs_of_work(
    absent: Sequence[Student],
    results: Sequence[Result],
    roster: Roster,
    sheet: Sheet,
    earlier_senders: Collection[str] = (),
) -> dict[Student, str]:
    """For each student who has to wait, why. The sign that says most about them is the one that is given."""
    if not absent:
        return {}
    teams, in_full, in_part = Teams(roster.members), *_mentions(absent, results, sheet)
    suspected = {student: result for result in results for student in result.suspects}
    senders = {result.listed: result for result in results if result.listed}
    in_class = next(_signs_in_class(results, in_full), "")
    for_team = next((each for each in results if each.team), None)

    def signs(student: Student) -> Iterator[str]:
        if student.key in earlier_senders:
            yield "an earlier run had this student's work on this sheet; grade all downloads in one folder"
        if student in suspected:
            yield f"{suspected[student].files[0]} may be from this student"
        if named := in_full.get(student) or in_part.get(student):
            yield f"the work of {named.student} seems to name this student, perhaps as a partner"
        if student.sign_of_work:
            yield student.sign_of_work
        if team := teams.declared(student) or teams.group(student):
            sent = [senders[each] for each in team.members if each in senders]
            # In a tutorial, many hand in. One alone may have done so for all.
            if len(sent) == 1 or (sent and student.team):
                yield f"{sent[0].student}, who is in {team.name} too, has handed in"
        if in_class:
            yield in_class
        if for_team and not (student.team or (student.group and teams.is_group(for_team.team))):
            yield f"others have handed in as teams, such as {for_team.team}, and this student has no team"

    return {student: f"{NO_FILE} {sign}" for student in absent if (sign := next(signs(student), ""))}


def has_other_numbers(results: Sequence[Result]) -> bool:
    """Moodle numbers the students anew for each assignment."""
    sent = [each for each in results if each.files]
    return 2 * sum(each.has_other_number for each in sent) > len(sent)


def fits_no_exercise(results: Sequence[Result]) -> bool:
    """Whether a platform's download does so poorly that it may be another week's."""
    scored = [x for x in results if x.files and x.listed and x.listed.platform and x.score is not None]
    has_right_answer = any(grade.status == CORRECT for each in scored for grade in each.grades)
    is_poor = 5 * sum(each.score or 0 for each in scored) < sum(each.points for each in scored)
    return len({each.files for each in scored}) >= _FEWEST_FOR_A_CLASS and is_poor and not has_right_answer


def with_scored_partners(results: Sequence[Result]) -> list[Result]:
    """A score for one member of an absent team suggests that the team has handed in, as on paper."""
    scored = {x.team: x for x in results if x.team and not x.files and x.is_overridden and x.score}
    return [
        replace(
            each,
            doubts=(
                f"{NO_FILE} you have given {scored[each.team].student}, who is in {each.team} too, a score",
            ),
        )
        if each.status == ABSENT and each.team in scored
        else each
        for each in results
    ]


def _signs_in_class(results: Sequence[Result], in_full: dict[Student, Result]) -> Iterator[str]:
    """Those that may concern any student."""
    if has_other_numbers(results):
        yield OTHER_NUMBERS
    if fits_no_exercise(results):
        yield OTHER_SHEET
    for result in results:
        if result.unknown_team:
            yield f"{result.files[0]} seems to be a team's; {_NAME_TEAMS}"
    for result in (*in_full.values(), *(x for x in results if not x.team and _PARTNERS.search(x.text))):
        yield f"{result.student} seems to have worked with a partner; {_NAME_TEAMS}"
    for result in results:
        if not (result.listed or result.suspects or result.student in _TEST_STUDENT):
            yield f"we cannot tell who on the list sent {result.files[0]}; remove it if none of them did"


def _mentions(
    absent: Sequence[Student], results: Sequence[Result], sheet: Sheet
) -> tuple[dict[Student, Result], dict[Student, Result]]:
    """Whose work has a student's whole name or number, and whose has one word of the name."""
    roster, by_word = Roster(absent), dict[str, list[Student]]()
    for student in absent:
        for word in {*words_of(student.name), *spelt_out(student.name)}:
            by_word.setdefault(word, []).append(student)
    texts = (sheet.title, sheet.course, sheet.text, *(f"{x.title} {x.text}" for x in sheet.exercises))
    of_sheet = set(words_of(" ".join(texts)))
    clues = {*by_word, *(word for x in absent for label in (x.id, *x.aliases) for word in words_of(label))}
    in_full: dict[Student, Result] = {}
    in_part: dict[Student, Result] = {}
    for result in (each for each in results if each.listed):
        own = {*words_of(result.student), *spelt_out(result.student)}
        words = [word for word in words_of(result.text) if word.isalpha() or len(word) > 3]
        for students, span in _named(roster, words, clues - own):
            if not own.issuperset(words[span.start : span.stop]):
                in_full.update(dict.fromkeys(students, result))
        for word in set(words_of(" ".join(_CAPITALISED.findall(result.text)))) - own - of_sheet:
            in_part.update(dict.fromkeys(by_word.get(word, ()), result))
    return in_full, in_part


def _named(roster: Roster, words: list[str], clues: set[str]) -> Iterator[tuple[list[Student], range]]:
    """Searching takes long, so most texts are ruled out by their single words."""
    if not clues.isdisjoint(words) or any(map(roster.is_spelling, set(words))):
        yield from roster.among(words)
