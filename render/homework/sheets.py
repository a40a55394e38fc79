"""What stands on a sheet and in a worked solution, as a list of blocks that knows no format."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

import calculi
from calculi.analysis.conflict import Conflict
from calculi.files.check import replay
from calculi.homework import formulas, model_answer, questions, verdicts
from calculi.homework.answer_file import points_in_words
from calculi.homework.exercise import (
    CONFLICT,
    DERIVATION,
    FORMULA,
    MISTAKE,
    VERDICT,
    Exercise,
    in_its_notation,
)
from calculi.homework.sheet import Sheet
from calculi.homework.solution import solution
from calculi.homework.statement import statement
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.notations import using
from calculi.logic.phrase import as_text, counted
from calculi.logic.sentence import Sentence, phrase, tree_of
from calculi.states.trail import TrailState
from calculi.systems.trail.generic_cdcl import GENERIC_CDCL
from render.figure import Figure, draw
from render.picture.notation import Setter
from render.picture.table import Table
from render.picture.text import SPACE, Text, join, words
from render.views import find_view

_MOST_CONFLICTS = 10
"""So many are drawn."""
_MOST_TABLED, _LARGEST_TABLED = 4, 16
"""Atoms and symbols of a formula whose truth table fits a page."""


class Words(NamedTuple):
    """`role` is title, byline, heading, subheading, paragraph, formula, or lead, which opens a block."""

    role: str
    text: Text


class Items(NamedTuple):
    """Each with its number or bullet."""

    items: list[tuple[Text, Text]]


class Listing(NamedTuple):
    """Lines as they are typed."""

    lines: list[str]


class Spread(NamedTuple):
    """A line with text at both ends. `role` is masthead or exercise."""

    role: str
    left: Text
    right: Text


Block: TypeAlias = Words | Spread | Items | Listing | Figure
_Draw: TypeAlias = Callable[..., Figure]


def sheet(task: Exercise | Sheet) -> list[Block]:
    if isinstance(task, Sheet):
        blocks = [*_top(task, ""), *_paragraphs(task.text)]
        for number, exercise in enumerate(task.exercises, 1):
            blocks += [_numbered(task, number), *_task(exercise, is_alone=False)]
        return [*blocks, _heading("How to write your answers"), *_how_to_write(task)]
    content = statement(task)
    blocks = [*_top(Sheet.of(task), ""), *_task(task), _paragraph(content.advice), Listing(content.form)]
    blocks.append(_paragraph(content.afterword))
    if task.variant:
        blocks += [_paragraph("Begin your answer with this line:"), Listing([f"variant: {task.variant}"])]
    return blocks


def _how_to_write(sheet: Sheet) -> Iterator[Block]:
    """Each sentence and each sample stands once."""
    yield _paragraph(
        "Fill in the answer file, or write one file with a heading such as “Exercise 1” above each answer. "
        "A file for each exercise, such as ex1.txt, will do too."
    )
    if sheet.variant:
        yield from (
            _paragraph("This sheet is yours alone. Begin with this line:"),
            Listing([f"variant: {sheet.variant}"]),
        )
    alike: dict[tuple[str, ...], list[str]] = {}
    for number, content in enumerate(map(statement, sheet.exercises), 1):
        alike.setdefault((content.advice, content.afterword, *content.form), []).append(str(number))
    said: set[str] = set()

    def new(text: str) -> str:
        own = [
            each for each in re.split(r"(?<=\.) (?=[A-Z])", text) if each.endswith(":") or each not in said
        ]
        said.update(own)
        return " ".join(own)

    for (advice, afterword, *form), numbers in alike.items():
        name = words(f"Exercise{'s' * (len(numbers) > 1)} {', '.join(numbers)}.", bold=True)
        yield from (Words("lead", (*name, SPACE, *words(new(advice)))), Listing(form))
        yield from _paragraphs(new(afterword))


def worked_solution(task: Exercise | Sheet, table_width: int) -> list[Block]:
    """Raises InputError if an exercise has no answer."""
    sheet = Sheet.of(task)
    blocks = list(_top(sheet, "Solutions" if task is sheet else "Solution"))
    for number, exercise in enumerate(sheet.exercises, 1):
        answer = model_answer(replace(exercise, variant=None) if task is sheet else exercise)
        working = {DERIVATION: _derivation, CONFLICT: _conflict, MISTAKE: _mistake}.get(
            exercise.kind, _meaning
        )
        typed = [line.partition("#")[0].rstrip() for line in answer.splitlines()]
        with using(exercise.notation):
            worked = list(working(exercise, partial(draw, fragment=True, width=table_width)))
        own = [
            *_task(exercise, task is not sheet),
            *worked,
            _heading("A model answer"),
            Listing(list(filter(None, typed))),
        ]
        blocks += [_numbered(sheet, number), *map(_lowered, own)] if task is sheet else own
    return blocks


def _lowered(block: Block) -> Block:
    return (
        block._replace(role="subheading") if isinstance(block, Words) and block.role == "heading" else block
    )


def _paragraph(text: str) -> Words:
    return Words("paragraph", words(text))


def _heading(text: str) -> Words:
    return Words("heading", words(text, bold=True))


def _paragraphs(text: str) -> Iterator[Block]:
    return (_paragraph(" ".join(part.split())) for part in text.split("\n\n") if part.strip())


def _top(sheet: Sheet, edition: str) -> Iterator[Block]:
    if sheet.course or sheet.due:
        due = f"Due {sheet.due}" * bool(sheet.due)
        yield Spread("masthead", *(words(" ".join(each.split())) for each in (sheet.course, due)))
    byline = (edition, sheet.variant and f"Variant {sheet.variant}", points_in_words(sheet.points))
    title = " ".join(sheet.title.split()) or ("Exercise sheet" if sheet.exercises[1:] else "Exercise")
    yield Words("title", words(title, bold=True))
    yield Words("byline", join((words(part) for part in byline if part), SPACE, *words("·"), SPACE))


def _numbered(sheet: Sheet, number: int) -> Spread:
    points = points_in_words(sheet.exercises[number - 1].points)
    return Spread("exercise", words(sheet.heading(number), bold=True), words(points))


@in_its_notation
def _task(exercise: Exercise, is_alone: bool = True) -> list[Block]:
    return list(_task_blocks(exercise, is_alone))


def _task_blocks(exercise: Exercise, is_alone: bool) -> Iterator[Block]:
    content = statement(exercise)
    # A bar above a letter is lost when the text is copied.
    say = Setter(content.names).without_bars
    yield from _paragraphs(exercise.text)
    if exercise.kind != FORMULA:
        yield from (Words("lead", say(content.opening)), Words("formula", say(content.formula)))
    # Among several exercises, a copy to paste is left to the answer file.
    if content.typed and (is_alone or exercise.table or type(exercise.formula) is Cnf):
        yield from (Words("lead", words(content.typed_as)), Listing(list(content.typed)))
    if content.given:
        yield Items([(words(f"{number}." if number else ""), say(step)) for number, step in content.given])
    are_questions = exercise.kind in (CONFLICT, VERDICT)
    if exercise.kind == VERDICT and len(content.demands) == 1:
        yield Words("paragraph", say(content.demands[0]))
        return
    yield Words("lead" if content.demands else "paragraph", say(content.task))
    if content.demands:
        yield Items(
            [
                (words(f"({chr(97 + n)})" if are_questions else "•"), say(x))
                for n, x in enumerate(content.demands)
            ]
        )


def _derivation(exercise: Exercise, figure: _Draw) -> Iterator[Block]:
    run = solution(exercise)
    yield _heading("Solution")
    result = (
        f"This derivation {f'shows {run.verdict}' if run.verdict else 'ends'} in {counted(len(run), 'step')}."
    )
    say = Setter(run.names)
    literals = list(map(run.names.literal, run.model or ()))
    model = (*words(" A model is "), *say.model(literals, len(literals)), *words(".")) if literals else ()
    yield Words("paragraph", (*words(result), *model))
    yield from _overview(run, figure)
    learning = [
        number for number, step in enumerate(run.steps, 1) if run.calculus.plays(step.rule, Role.LEARNS)
    ]
    for number in learning[:_MOST_CONFLICTS]:
        state = run.state_after(number - 1)
        clause = run.steps[number - 1].argument
        if isinstance(state, TrailState) and state.analysed is not None:
            clause = state.analysed
        yield _heading(f"The conflict before step {number}")
        yield figure(
            run,
            "cuts",
            step=number - 1,
            learn=exercise.policy.scheme.name,
            conflict_pair=exercise.policy.conflict_pair,
        )
        yield figure(run, "resolution", step=number - 1, derive=run.text(clause))


def _overview(run: Derivation, figure: _Draw) -> Iterator[Figure]:
    """The calculus's own table, or else its drawing and the step table."""
    name, view = find_view(run, None)
    has_own = bool(run.calculus.views) or run.calculus.branching or isinstance(run.state, TrailState)
    # A diagram may be too large to draw, and then the table has to do.
    with suppress(InputError):
        if has_own and isinstance((own := figure(run)).picture, Table):
            yield figure(run, name, why="why" not in view.ignores, limit=max(len(run), 3))
            return
        if has_own:
            yield own
    yield figure(run, "table", why=True, limit=max(len(run), 3))


def _conflict(exercise: Exercise, figure: _Draw) -> Iterator[Block]:
    conflict = questions.usual_conflict(exercise)
    names, clauses = conflict.names, conflict.state.clauses
    run = _run_to(exercise, conflict)
    reasons = {
        names.signed(literal): as_text(clauses[node.reason], names)
        for literal, node in conflict.nodes.items()
        if node.reason is not None
    }
    graph = {"step": len(run), "clause": as_text(conflict.clause, names), "reasons": reasons}
    scheme = exercise.policy.scheme.name
    answers = questions.right_answers(exercise, conflict).items()
    yield _heading("Solution")
    yield Items(
        [
            (words(f"({chr(97 + n)})"), Setter(names)(questions.show_answer(*answer)))
            for n, answer in enumerate(answers)
        ]
    )
    paired = partial(figure, conflict_pair=exercise.policy.conflict_pair)
    yield paired(run, "conflict", **graph)
    if exercise.cut:
        yield _heading("The given cut")
        yield paired(run, "cuts", cut=exercise.cut, **graph)
    if {"learned", "backjump_level", "resolvents"} & set(exercise.ask):
        yield _heading("The learned clause")
        yield paired(run, "cuts", learn=scheme, **graph)
        yield figure(run, "resolution", learn=scheme, **graph)


def _run_to(exercise: Exercise, conflict: Conflict) -> Derivation:
    """The given steps, or else the conflict's trail in the calculus that allows any decision."""
    if exercise.steps:
        script = exercise.given_steps()
        replay(script)
        return script.derivation
    run, state = Derivation(GENERIC_CDCL, exercise.formula), conflict.state
    for literal in state.trail:
        run.apply(
            Step(
                run.calculus.rule_for(Role.DECIDES if state.is_decision(literal) else Role.PROPAGATES),
                literal,
            )
        )
    return run


def _mistake(exercise: Exercise, figure: _Draw) -> Iterator[Block]:
    yield _heading("Solution")
    for number, fault in questions.wrong_steps(exercise).items():
        yield _paragraph(f"Step {number} is wrong. {fault.message}")
    before = replay(exercise.given_steps(), go_on=False).derivation
    if before is not None:
        yield _heading("The states before the mistake")
        yield figure(before, "table", why=True, limit=max(len(before), 3))


def _meaning(exercise: Exercise, figure: _Draw) -> Iterator[Block]:
    yield _heading("Solution")
    tree, say = tree_of(exercise.formula), Setter(exercise.names).without_bars
    if exercise.kind == FORMULA:
        tree = formulas.model_formula(exercise)
        yield from (
            Words("formula", say(phrase(tree))),
            _paragraph("Any formula of the asked form with the same models will do."),
        )
    else:
        answers = enumerate(map(verdicts.model_lines, verdicts.questions(exercise)))
        yield Items(
            [
                (words(f"({chr(97 + n)})"), words(f"{first} {'; '.join(rest)}"))
                for n, (first, *rest) in answers
            ]
        )
    for each in [tree, tree_of(exercise.other)] if exercise.other else [tree]:
        if len(each.atoms()) <= _MOST_TABLED and each.size() <= _LARGEST_TABLED and not exercise.table:
            yield figure(calculi.run(Sentence(each), "truth-table"))
