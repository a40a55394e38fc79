"""An autograder zip. Gradescope unpacks it to /autograder/source and copies run_autograder to /autograder."""

from pathlib import Path

from calculi import InputError
from calculi.grading import Roster
from calculi.homework import Exercise, Sheet
from explorer.platforms.bundle import GRADER, grader, zipped
from explorer.saving import save

_SETUP = """#!/usr/bin/env bash
# Nothing is installed: the grader needs only Python's standard library.
python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' && exit 0
echo "The grader needs Python 3.10 or later. Choose Ubuntu 22.04 or later as the base image." >&2
exit 1
"""
_RUN = f"""#!/usr/bin/env bash
root="$(dirname "$0")"
exec python3 -I "$root/source/{GRADER}" gradescope "$root"
"""


def export(task: Exercise | Sheet, output: Path, roster: Roster) -> None:
    if output.suffix.lower() != ".zip":
        raise InputError("an autograder's name must end in .zip", file=str(output))
    if Sheet.of(task).has_variants and not roster.members:
        raise InputError("give the class with --students, so that nobody can hand in another's variant")
    files = {
        "setup.sh": _SETUP.encode(),
        "run_autograder": _RUN.encode(),
        GRADER: grader(task, roster.members),
    }
    save(output, zipped(files))
