"""The files that leave the explorer."""

import calculi
import render
from calculi import InputError
from calculi.files.output import file_stem
from calculi.homework.exercise import DERIVATION
from explorer.web.figures import Figures
from explorer.web.request import Download
from explorer.web.session import Session
from render.figure import format_named
from render.views import SLIDES

TEXT = "text/plain; charset=utf-8"


def answer_of(session: Session) -> str:
    """Empty until it is begun."""
    exercise = session.problem.exercise
    if session.is_written:
        return session.work.answer.rstrip()
    has_states = bool(exercise and exercise.policy.states)
    is_begun = session.work.at or session.derivation.complete or not session.work.sheet
    return calculi.to_deriv(session.derivation, claims=has_states).rstrip() if is_begun else ""


def submission(session: Session) -> str:
    """What `calculi check` and `calculi grade` take."""
    exercise = session.problem.exercise
    variant = f"variant: {exercise.variant}\n" if exercise and exercise.variant else ""
    return f"{variant}{answer_of(session)}\n"


def stem_of(session: Session) -> str:
    return file_stem((session.work.title or session.derivation.calculus.name).lower(), set())


def download(session: Session, format: str) -> Download:
    problem = session.problem
    stem = stem_of(session)
    if format == "deriv":
        is_derivation = problem.exercise is None or problem.exercise.kind == DERIVATION
        content = submission(session).encode("utf-8", "replace")
        return Download(f"{stem}.{'deriv' if is_derivation else 'txt'}", TEXT, content)
    if session.is_written or (format == "json" and not problem.gives_log):
        raise InputError("this exercise is handed in as text")
    if format == "json":
        return Download(f"{stem}.json", "application/json", calculi.to_json(session.derivation).encode())
    if format.startswith(f"{SLIDES}.") and problem.gives_steps:
        format = format_named(format.partition(".")[2])
        deck = render.draw(
            session.derivation, SLIDES, theme=Figures(session).options().get("theme", "colour")
        )
        return Download(f"{stem}-{SLIDES}.{format}", render.FORMATS[format].media_type, deck.to(format))
    format, figures = format_named(format), Figures(session)
    return Download(
        f"{stem}-{figures.view}.{format}", render.FORMATS[format].media_type, figures.figure().to(format)
    )
