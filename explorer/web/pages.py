"""Fills the explorer's templates."""

from pathlib import Path

import jinja2

from calculi.homework.statement import statement
from calculi.logic.notations import current
from calculi.logic.phrase import CLAUSE_SIGNS
from explorer.web.problem import Problem
from explorer.web.work import Work
from render.html.notation import Html
from render.html.templating import environment


def templates() -> jinja2.Environment:
    return environment(Path(__file__).parent / "templates")


def fill(name: str, problem: Problem | None, **values: object) -> str:
    """With an exercise, the template also gets its statement."""
    exercise = problem.exercise if problem else None
    task = statement(exercise) if exercise else None
    template = templates().get_template(f"{name}.html.j2")
    return template.render(
        values,
        notation=current(),
        signs=CLAUSE_SIGNS[current().brackets],
        problem=problem,
        exercise=exercise,
        task=task,
        say_task=task and Html(task.names),
    )


def title_of(work: Work, problem: Problem) -> str:
    return f"{work.title or problem.start.calculus.title} · SAT calculi"
