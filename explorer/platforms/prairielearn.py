"""A question with an external grader. PrairieLearn copies its folder `tests` to /grade/tests."""

import json
import uuid
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from pprint import pformat

from calculi import InputError
from calculi.homework import Exercise, Sheet, variant
from explorer.exercises import make_folder
from explorer.platforms.bundle import GRADER, grader
from explorer.saving import save
from render.homework.pages import statement_html

_VARIANTS = 100

_RUN = f"""#!/bin/sh
tests="$(dirname "$0")"
exec python3 -I "$tests/{GRADER}" prairielearn "$tests/.."
"""
_QUESTION = """<pl-question-panel>
<div class="mathjax_ignore">
%s
</div>
<pl-file-editor file-name="answer.deriv"></pl-file-editor>
</pl-question-panel>

<pl-submission-panel>
<pl-external-grader-results></pl-external-grader-results>
<pl-file-preview></pl-file-preview>
</pl-submission-panel>
"""
_SERVER = """import random

STATEMENTS = %s


def generate(data):
    name = random.choice(sorted(STATEMENTS))
    data["params"].update(variant=name, statement=STATEMENTS[name])
"""


def export(task: Exercise | Sheet, folder: Path) -> None:
    """A sheet becomes the questions ex1, ex2 and so on in the folder."""
    if isinstance(task, Exercise):
        _question(task, folder)
        return
    if (folder / "info.json").exists():
        raise InputError("this is a question, and a sheet needs a folder for its questions", file=str(folder))
    for number, exercise in enumerate(task.exercises, 1):
        _question(replace(exercise, title=task.heading(number)), folder / f"ex{number}")


def _question(exercise: Exercise, folder: Path) -> None:
    info = {
        "uuid": _identity(folder),
        "title": exercise.title or f"An exercise in {exercise.calculus}",
        "topic": "SAT",
        "type": "v3",
        "singleVariant": True,
        "gradingMethod": "External",
        "externalGradingOptions": {
            "image": "python:3.12-slim",
            "entrypoint": "/grade/tests/run.sh",
            "timeout": 30,
        },
    }
    texts = {
        "info.json": json.dumps(info, indent=2) + "\n",
        "tests/run.sh": _RUN,
        # With Windows line ends the script would not start.
        ".gitattributes": f"*.sh text eol=lf\n{GRADER} binary\n",
    }
    if exercise.variants is None:
        # The page is a Mustache template, in which the instructor's braces must stay text.
        texts["question.html"] = _QUESTION % statement_html(exercise).replace("{", "&#123;")
    else:
        names = (f"v{number}" for number in range(1, _VARIANTS + 1))
        texts["question.html"] = _QUESTION % "{{{params.statement}}}"
        texts["server.py"] = _SERVER % pformat(
            {name: statement_html(variant(exercise, name)) for name in names}
        )
    files = {name: text.encode() for name, text in texts.items()} | {f"tests/{GRADER}": grader(exercise)}
    make_folder(folder / "tests")
    for name, data in files.items():
        save(folder / name, data)
    (folder / "tests/run.sh").chmod(0o755)


def _identity(folder: Path) -> str:
    """A question that is exported again stays the same question."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        return str(json.loads((folder / "info.json").read_bytes())["uuid"])
    return str(uuid.uuid4())
