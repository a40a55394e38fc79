"""HTML: a feedback page for each student, the class's summary, and an exercise's text."""

import re
from collections.abc import Collection
from html import escape
from pathlib import Path

from markupsafe import Markup

from calculi.files.check import UNREADABLE, Fault
from calculi.grading import Grade, Summary
from calculi.homework.exercise import Exercise
from calculi.homework.slips import SLIPS
from calculi.homework.statement import statement
from calculi.interpreting.work import REMARK, RESTATEMENT, SLIP, STEP, UNREAD
from calculi.logic.cnf import Cnf
from calculi.logic.phrase import Phrase, as_text
from render.html.templating import environment

_LONGEST_NAME = 100
_VERDICTS = {STEP: "✓ right", RESTATEMENT: "✓ true", SLIP: "✗ slip", UNREAD: "? not understood"}


def _filled(name: str, **values: object) -> str:
    return environment(Path(__file__).parent / "templates").get_template(f"{name}.html.j2").render(values)


def _page(name: str, exercise: Exercise, **values: object) -> bytes:
    return _filled(name, title=exercise.title or "Exercise", **values).encode("utf-8", "backslashreplace")


def file_stem(label: str, taken: set[str]) -> str:
    """A name that is safe in any folder and differs from those taken, also where letter case is ignored."""
    base = re.sub(r"[^\w@.-]+", "_", label).replace("..", "_")
    base = base.encode()[:_LONGEST_NAME].decode(errors="ignore").strip("._-@") or "unnamed"
    stem, number = base, 1
    while stem.casefold() in taken:
        number += 1
        stem = f"{base}-{number}"
    taken.add(stem.casefold())
    return stem


def feedback_page(exercise: Exercise, grade: Grade) -> bytes:
    faults: dict[int | None, list[Fault]] = {}
    for fault in grade.shown:
        faults.setdefault(fault.line if (fault.line or 0) <= len(grade.lines) else None, []).append(fault)
    is_read = exercise.feedback != "score" and grade.status != UNREADABLE and grade.score is not None
    return _page(
        "feedback", exercise, grade=grade, faults=faults, slips=SLIPS, rows=_rows(grade, faults, is_read)
    )


def _rows(grade: Grade, faults: dict[int | None, list[Fault]], is_read: bool) -> Markup:
    """Written out here, since a template takes several times as long for a class's lines."""
    rows = []
    for number, line in enumerate(grade.lines, 1):
        kind, text = grade.readings.get(number) or (REMARK * (is_read and bool(line.strip())), "")
        why = (
            "".join(f"<p>{escape(fault.message)}</p>" for fault in faults[number]) if number in faults else ""
        )
        shown = f"<mark>{escape(line)}</mark>" if why else escape(line)
        rows.append(
            f'<tr id="line-{number}" class="{kind.partition(" ")[0]}"><th>{number}</th><td>{shown}</td>'
            f"<td>{_VERDICTS.get(kind, kind)}</td><td>{escape(text)}{why}</td></tr>"
        )
    return Markup("\n".join(rows))


def summary_page(exercise: Exercise, summary: Summary, links: Collection[tuple[Grade, str]]) -> bytes:
    """`links` has each grade with the address of its page."""
    return _page("summary", exercise, summary=summary, links=links)


def statement_html(exercise: Exercise) -> str:
    """A fragment, in the notation that an answer is typed in."""
    content = statement(exercise)

    def say(phrase: Phrase) -> str:
        return as_text(phrase, content.names)

    return _filled(
        "statement",
        **content._asdict(),
        text=exercise.text,
        say=say,
        has_clauses=type(exercise.formula) is Cnf,
    )
