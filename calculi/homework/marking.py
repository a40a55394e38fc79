"""Marks one submission. docs/exercises.md states the scoring rule."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from calculi.files.check import (
    CORRECT,
    INCOMPLETE,
    NOT_UNDERSTOOD,
    UNDECIDED,
    UNREADABLE,
    WRONG,
    Fault,
    Report,
    read_script,
    replay,
)
from calculi.files.deriv import SECONDS_TO_READ, without_comments, write_deriv
from calculi.files.header import Header, OtherProblem
from calculi.files.kinds import is_log
from calculi.files.script import Script
from calculi.homework import formulas, questions, scoring, verdicts
from calculi.homework.answers import LABELS, Answer, hedged_lines, read_answers
from calculi.homework.exercise import CONFLICT, DERIVATION, FORMULA, VERDICT, Exercise, in_its_notation
from calculi.homework.judgement import OWN_FORM
from calculi.homework.policy import PolicyReferee
from calculi.homework.solution import MOST_STEPS, solution
from calculi.homework.variants import student_key, variant
from calculi.homework.working import false_claims
from calculi.interpreting.scope import TWO_MINDS
from calculi.interpreting.work import STEP, Note
from calculi.kernel.step import CASE
from calculi.logic.effort import time_limit
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.names import Names
from calculi.logic.phrase import as_text
from calculi.logic.reading import decode

MOST_BYTES = 1_000_000
"""The size of a submission."""
MOST_ENTRIES = 5 * MOST_STEPS
_VARIANT = re.compile(r"^[ \t]*variant[ \t]*:([^#\n]*)", re.IGNORECASE | re.MULTILINE)
_GIVE_NOTHING_AWAY = ("work-limit", "unanswered", "other-problem", UNREADABLE, NOT_UNDERSTOOD)
_VERY_LOW, _REAL_WORK, _MANY_WORDS = 0.2, 4, 25
"""A share of the points, a number of lines with mathematics, and the length of an answer in prose."""


@dataclass(frozen=True)
class Mark:
    """With a `review`, the score is provisional. It is None where a work limit was met."""

    exercise: Exercise = field(repr=False)
    """The exercise, or the student's variant of it."""
    report: Report
    score: float | None
    name: str = ""
    """What the submission says above its header."""
    costs: Sequence[scoring.Cost] = ()
    """Where the points went."""
    names: Names | None = field(default=None, repr=False, compare=False)
    """Of the literals in the report's notes, where it has no derivation."""

    @property
    def status(self) -> str:
        return self.report.status

    @property
    def shown(self) -> Report:
        """The report, cut to the exercise's level of feedback. Why a file is unreadable always shows."""
        level = self.exercise.feedback
        if level == "full" or self.status in (CORRECT, UNREADABLE):
            return self.report
        errors = [
            fault
            if fault.code in _GIVE_NOTHING_AWAY
            else Fault(fault.line, "hidden", "Something is wrong here.")
            for fault in self.report.errors
            if level == "line" or fault.code in _GIVE_NOTHING_AWAY
        ]
        return Report(self.status, tuple(errors))

    @property
    def review(self) -> tuple[str, ...]:
        """Why a person should look."""
        if self.report.review or self.status not in (UNDECIDED, UNREADABLE):
            return self.report.review
        fault = self.report.errors[-1]
        return (f"{self.status}: " + f"line {fault.line}: " * bool(fault.line) + fault.message,)

    def to_json(self) -> dict[str, object]:
        found = self.shown.to_json()
        if self.exercise.hints < 3:
            found.pop("applicable", None)
        return found | {"score": self.score, "points": self.exercise.points, "review": list(self.review)}


@in_its_notation
def mark(exercise: Exercise, submission: str | bytes, owners: Sequence[str] = ()) -> Mark:
    """Never raises because of the submission. An exercise that has no answer raises InputError.

    `owners` are the students who are known to have handed it in. It cannot claim another's variant.
    """
    name = ""
    try:
        data = submission if isinstance(submission, bytes) else submission.encode("utf-8", "replace")
        if len(data) > MOST_BYTES:
            raise InputError(f"a submission may have at most {MOST_BYTES:,} bytes")
        text = decode(data)
        about = read_about(exercise, text)
        name = about.get("name") or about.get("student", "")
        exercise = own_variant(exercise, about, owners)
        if exercise.kind == DERIVATION:
            return replace(_mark_derivation(exercise, text), name=name)
        if exercise.kind in (FORMULA, VERDICT):
            return replace(_mark_meaning(exercise, text), name=name)
        return replace(_mark_questions(exercise, text), name=name)
    except OtherProblem as error:
        fault = Fault(error.line, "other-problem", error.cause)
        return Mark(
            exercise, Report(WRONG, (fault,), review=("it seems to be about another problem",)), 0, name
        )
    except InputError as error:
        if isinstance(error, _NoAnswer):
            raise InputError(error.cause, error.line) from None
        return Mark(exercise, Report.unreadable(error), 0, name)


class _NoAnswer(InputError):
    """The exercise is at fault, and not the submission."""


def _mark_meaning(exercise: Exercise, text: str) -> Mark:
    try:
        with time_limit(SECONDS_TO_READ, "a shorter answer is judged faster"):
            found = (formulas if exercise.kind == FORMULA else verdicts).judge(exercise, text)
    except WorkLimitError as limit:
        return Mark(exercise, Report(UNDECIDED, (Fault(None, "work-limit", str(limit)),)), None)
    codes = {fault.code for fault in found.faults}
    status = (
        UNDECIDED
        if NOT_UNDERSTOOD in codes
        else WRONG
        if codes - {"unanswered"}
        else INCOMPLETE
        if codes
        else CORRECT
    )
    share, costs = 1 - sum(cost.share for cost in found.costs), [cost for cost in found.costs if cost.share]
    report = Report(status, tuple(found.faults), notes=found.notes, review=tuple(found.review))
    score = _rounded(exercise, share, status) if costs else exercise.points
    return Mark(exercise, report, score, costs=costs, names=exercise.names)


def _asides(exercise: Exercise, text: str) -> list[str]:
    """What speaks against the answers in the text around them."""
    found = [f"line {line}: {TWO_MINDS}" for line in hedged_lines(text, exercise.start())]
    if exercise.kind == CONFLICT:
        # An exercise without a conflict is reported with the answers.
        with suppress(InputError):
            found += false_claims(exercise, text)
    return found


def _mark_questions(exercise: Exercise, text: str) -> Mark:
    names = exercise.formula.names.copy()
    asked = exercise.ask if exercise.kind == CONFLICT else ("step",)
    try:
        with time_limit(SECONDS_TO_READ, "write one short line for each question"):
            answers = read_answers(text, exercise.start(), names, asked)
            asides = _asides(exercise, text) if len(text.split()) > 3 * len(answers) else []
    except WorkLimitError as limit:
        return Mark(exercise, Report(UNDECIDED, (Fault(None, "work-limit", str(limit)),)), None)
    unread = {key: each for key, each in answers.items() if isinstance(each.value, InputError)}
    read = {key: each for key, each in answers.items() if key not in unread}
    try:
        faults = (
            questions.conflict_faults(exercise, read, names)
            if exercise.kind == CONFLICT
            else _step_faults(exercise, read.get("step"))
        )
    except InputError as error:
        raise _NoAnswer(error.cause, error.line) from None
    if exercise.kind == CONFLICT and faults and not questions.conflicts_of(exercise).is_whole:
        fault = Fault(None, "work-limit", "The answer may rest on one of too many graphs to try.")
        return Mark(exercise, Report(UNDECIDED, (fault,)), None)
    doubts = [
        Fault(each.line, NOT_UNDERSTOOD, f"{LABELS[key]}: {each.value.cause}") for key, each in unread.items()
    ]
    missing = [Fault(None, "unanswered", f"{LABELS[key]}: no answer.") for key in asked if key not in answers]
    status = WRONG if faults else UNDECIDED if doubts else INCOMPLETE if missing else CORRECT
    review = [f"line {each.line} is not understood: {each.message}" for each in doubts]
    review = review or asides[:1]
    is_free = not all(each.is_labelled for each in read.values()) or (
        missing and len(text.split()) > _MANY_WORDS
    )
    if status != CORRECT and not review and is_free:
        review = [OWN_FORM]
    lost = (*faults, *doubts, *missing)
    level = read.get("backjump_level")
    is_guess = (
        level
        and level.value == 0
        and len(lost) == len(asked) - 1 > 1
        and not any(each.code.endswith("level") for each in faults)
    )
    notes = [Note(each.line, STEP, questions.show_answer(key, each.value)) for key, each in read.items()]
    costs = [
        scoring.Cost(
            fault.line, 1 / len(asked), fault.message.partition(":")[0] if len(asked) > 1 else "the answer"
        )
        for fault in lost
    ]
    costs += (
        [scoring.Cost(level.line, 1 / len(asked), "Level 0 with nothing right to rest on")]
        if level and is_guess
        else []
    )
    report = Report(status, lost, notes=notes, review=tuple(review))
    return Mark(
        exercise, report, _rounded(exercise, 1 - len(costs) / len(asked), status), costs=costs, names=names
    )


def read_about(exercise: Exercise, text: str) -> dict[str, str]:
    """The lines above a submission's steps, such as `name`, and `variant` from wherever it stands."""
    about: dict[str, str] = {}
    if not is_log(text):
        with suppress(InputError):
            about = Header(without_comments(text), exercise.calculus, is_exercise=True).about
    named = _VARIANT.search(text)
    return about | {"variant": named[1].strip()} if named else about


def own_variant(exercise: Exercise, about: dict[str, str], owners: Sequence[str] = ()) -> Exercise:
    if exercise.variants is None:
        return exercise
    if owners and student_key(about.get("variant", "")) not in map(student_key, owners):
        return variant(exercise, owners[0])
    if not about.get("variant"):
        raise InputError(
            "each student has a variant; copy the line 'variant: ...' from your sheet to the top", 1, 1
        )
    return variant(exercise, about["variant"])


def _step_faults(exercise: Exercise, answer: Answer | None) -> list[Fault]:
    wrong = questions.wrong_steps(exercise)
    if not wrong:
        raise InputError("the exercise's steps hold no mistake")
    if answer is None or answer.value in wrong:
        return []
    number = min(wrong)
    message = f"Step {answer.value} is not the wrong one. Step {number} is: {wrong[number].message}"
    return [Fault(answer.line, "wrong-step-number", message)]


def _mark_derivation(exercise: Exercise, text: str) -> Mark:
    script = read_script(text, exercise.calculus, exercise.formula)
    if len(script.entries) > MOST_ENTRIES:
        fault = Fault(None, "work-limit", f"More than {MOST_ENTRIES:,} steps are not checked as homework.")
        return Mark(exercise, Report(UNDECIDED, (fault,)), None)
    referee = PolicyReferee(exercise.policy)
    report = replay(script, referee)
    # After a slip too: the steps that were not judged must not be lost to the student.
    if any(fault.code == "work-limit" for fault in report.errors):
        return Mark(exercise, replace(report, status=UNDECIDED), None)
    if report.status == CORRECT or report.followed is None:
        return Mark(exercise, report, exercise.points * (report.status == CORRECT))
    costs = scoring.costs(exercise, report)
    share = 1 - sum(cost.share for cost in costs)
    score = (
        exercise.points if is_only_unread(report) and share == 1 else _rounded(exercise, share, report.status)
    )
    report = replace(report, review=(*report.review, *_doubts(script, report, share, text)))
    return Mark(exercise, report, score, costs=costs)


def is_only_unread(report: Report) -> bool:
    return all(fault.code == NOT_UNDERSTOOD for fault in report.errors)


def _doubts(script: Script, report: Report, share: float, text: str) -> Iterator[str]:
    """Why an answer that has lost points may deserve them."""
    if report.review:
        return
    first = next((fault for fault in report.errors if fault.line), None)
    steps = (entry for entry in script.entries if entry.step and entry.step.rule != CASE)
    work = {
        entry.line for entry in steps if entry.claims or (entry.step and entry.step.argument is not None)
    } - {entry.line for entry in script.entries if entry.claims and entry.claims[0].outcome} | script.free
    if share < _VERY_LOW and (len(work) >= _REAL_WORK or (not work and len(text.split()) > _MANY_WORDS)):
        yield "it shows work, and scores very low"
    elif first and first.code == "no-working":
        yield from [f"line {first.line} is equivalent, and is taken to lack its working"] * (
            len(work) > 1 or len(re.findall("[a-z]{3,}", text)) > _MANY_WORDS
        )
    elif first and first.code == "wrong-model" and first.line not in script.free and len(report.errors) == 1:
        return
    elif free := sorted(line for line in script.free if not first or line <= (first.line or 0)):
        yield f"it loses points, and line {free[-1]} is in the student's own form, which we may have misread"


def _rounded(exercise: Exercise, share: float, status: str) -> float:
    """To a hundredth of a point, and never up to full marks."""
    if status == CORRECT:
        return exercise.points
    return max(0, round(min(exercise.points * share, exercise.points - 0.01), 2))


def model_answer(exercise: Exercise) -> str:
    """A submission that earns full marks. Raises InputError if the exercise has none."""
    if exercise.kind == DERIVATION:
        derivation = solution(exercise)
        if not derivation.complete:
            raise InputError("no solution was found under the policy")
        lines = list(write_deriv(derivation, claims=exercise.policy.states))
    elif exercise.kind == FORMULA:
        lines = [str(formulas.model_formula(exercise))]
    elif exercise.kind == VERDICT:
        lines = [line for question in verdicts.questions(exercise) for line in verdicts.model_lines(question)]
    elif exercise.kind == CONFLICT:
        answers = questions.right_answers(exercise, questions.usual_conflict(exercise))
        lines = [
            as_text(questions.show_answer(*answer), exercise.formula.names) for answer in answers.items()
        ]
    else:
        _step_faults(exercise, None)
        number, fault = min(questions.wrong_steps(exercise).items())
        lines = [f"{LABELS['step']}: {number}", f"# {fault.message}"]
    return "\n".join([f"variant: {exercise.variant}"] * bool(exercise.variant) + lines) + "\n"
