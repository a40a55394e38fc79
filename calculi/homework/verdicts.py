"""Questions on what formulas mean. A verdict that has a witness needs one."""

from typing import NamedTuple

from calculi.files.check import NOT_UNDERSTOOD
from calculi.homework.exercise import Exercise
from calculi.homework.formulas import Values, assignments, show_values, some_model, under
from calculi.homework.judgement import OWN_FORM, Judgement
from calculi.homework.verdict_answers import Said, verdicts_in
from calculi.interpreting.work import STEP, Note
from calculi.logic.errors import InputError
from calculi.logic.formula import Formula, Not
from calculi.logic.phrase import counted
from calculi.logic.sentence import tree_of
from calculi.reading.assignments import Written
from calculi.systems.formulas.semantics import ABOUT_TWO, subject

MODELS = "models"
_WITNESS = 0.5
"""Its share of its question."""


class Question(NamedTuple):
    key: str
    sought: Formula
    """The witnesses are its models."""
    atoms: list[str]

    @property
    def witness_word(self) -> str:
        return "model" if self.key == "satisfiable" else "countermodel"

    def answer(self) -> tuple[bool, Values | None]:
        witness = some_model(self.sought, self.atoms)
        return (witness is not None) == (self.key == "satisfiable"), witness

    def models(self) -> list[Values]:
        return [each for each in assignments(self.atoms) if _holds(self.sought, each)]


def _holds(formula: Formula, values: Values) -> bool:
    return formula.holds({atom for atom, value in values.items() if value})


def questions(exercise: Exercise) -> list[Question]:
    found = []
    for key in exercise.ask:
        other = tree_of(exercise.other) if exercise.other and key in ABOUT_TWO else None
        whole = tree_of(exercise.formula) if key == MODELS else subject(key, tree_of(exercise.formula), other)
        names = exercise.names if other else exercise.formula.names
        atoms = names.all_signed(range(1, len(names) + 1))
        found.append(Question(key, whole if key in ("satisfiable", MODELS) else Not(whole), atoms))
    return found


def model_lines(question: Question) -> list[str]:
    if question.key == MODELS:
        models = list(map(show_values, question.models()))
        return [f"{MODELS}:{' none' * (not models)}", *models]
    holds, witness = question.answer()
    shown = "" if witness is None else f", {question.witness_word} {show_values(witness)}"
    return [f"{question.key}: {'yes' if holds else 'no'}{shown}"]


def judge(exercise: Exercise, text: str) -> Judgement:
    """Raises InputError if the text answers no question."""
    asked, judgement = questions(exercise), Judgement()
    answers = verdicts_in(text, exercise.names, {each.key: each.atoms for each in asked})
    if not answers:
        raise InputError(
            f"no answer was found; write a line such as '{asked[0].key}: ...' for each question", 1, 1
        )
    for question in asked:
        said, share = answers.get(question.key), 1 / len(asked)
        if said is None:
            judgement.lose(share, None, "unanswered", f"{question.key}: no answer.")
        elif said.doubt:
            judgement.lose(share, said.line, NOT_UNDERSTOOD, f"{question.key}: {said.doubt}")
        else:
            shown = [
                {True: "yes", False: "no", None: ""}[said.holds],
                *(show_values(x.values) for x in said.witnesses),
            ]
            judgement.notes.append(Note(said.line, STEP, f"{question.key}: {'; '.join(filter(None, shown))}"))
            (_judge_models if question.key == MODELS else _judge_verdict)(
                exercise, question, said, share, judgement
            )
    is_free = not all(each.is_plain for each in answers.values()) or (
        len(answers) < len(asked) and len(text.split()) > 25
    )
    if judgement.faults and not judgement.review and is_free:
        judgement.review.append(OWN_FORM)
    return judgement


def _failing(question: Question, written: Written) -> Values | None:
    """A completion that is no witness. Atoms that a set of true ones leaves out are false."""
    rest = [atom for atom in question.atoms if atom not in written.values]
    values = written.values | dict.fromkeys(rest if written.is_set else (), False)
    found = some_model(Not(under(question.sought, values)), question.atoms)
    return None if found is None else {atom: values.get(atom, found[atom]) for atom in question.atoms}


def _values_of_both(exercise: Exercise, question: Question, values: Values) -> str:
    formulas = {"F": exercise.formula, "G": exercise.other if question.key in ABOUT_TWO else None}
    told = (
        f"{name} is {str(_holds(tree_of(each), values)).lower()}" for name, each in formulas.items() if each
    )
    return f"under {show_values(values)}, {' and '.join(told)}"


def _judge_verdict(
    exercise: Exercise, question: Question, said: Said, share: float, judgement: Judgement
) -> None:
    (holds, witness), key = question.answer(), question.key
    failing = next(
        ((x.line, found) for x in said.witnesses if (found := _failing(question, x)) is not None), None
    )
    # A witness alone says that there is one.
    if (key == "satisfiable" if said.holds is None else said.holds) != holds:
        shown = witness if witness is not None else failing and failing[1]
        why = f"there is no {question.witness_word}" * (witness is None)
        why = "; ".join(
            filter(None, (why, "" if shown is None else _values_of_both(exercise, question, shown)))
        )
        judgement.lose(
            share, said.line, "wrong-verdict", f"{key}: the answer is {'yes' if holds else 'no'}: {why}."
        )
    elif witness is not None and not said.witnesses:
        judgement.lose(
            share * _WITNESS,
            said.line,
            "no-witness",
            f"{key}: the verdict is right, and needs a {question.witness_word}.",
        )
    elif witness is not None and failing:
        message = (
            f"{key}: that is no {question.witness_word}: {_values_of_both(exercise, question, failing[1])}."
        )
        judgement.lose(share * _WITNESS, failing[0], "wrong-model", message)


def _judge_models(
    exercise: Exercise, question: Question, said: Said, share: float, judgement: Judgement
) -> None:
    """Each model that is missing, and each assignment that is none, costs one model's share."""
    right, listed = question.models(), []
    for values in assignments(question.atoms):
        for each in said.witnesses:
            if all(
                each.values.get(atom, value and not each.is_set) == value for atom, value in values.items()
            ):
                listed.append((each.line, values))
                break
    wrong = [(line, values) for line, values in listed if values not in right]
    missing = [values for values in right if values not in (each for _, each in listed)]
    one, left = share / max(len(right), 1), share
    if wrong:
        message = f"models: {_values_of_both(exercise, question, wrong[0][1])}."
        judgement.lose(cost := min(one * len(wrong), left), wrong[0][0], "wrong-model", message)
        left -= cost
    if missing:
        message = (
            f"models: the list lacks {counted(len(missing), 'model')}, such as {show_values(missing[0])}."
        )
        judgement.lose(min(one * len(missing), left), said.line, "model-missing", message)
