"""Grades classes of 300 and 3,000 on a sheet of six kinds, from Moodle's zip to its uploads.

Each student has a variant, the ways of handing in take turns, and every third student has a slip.
The time is on the clock, and includes starting the command and writing every page.
"""

import csv
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from calculi.grading.marker import cores
from tests.support import week

WAYS = list(week.WAYS.values())


def lay_out(folder: Path, size: int) -> None:
    students, files = {n: f"First{n} Last{n}" for n in range(1, size + 1)}, {}
    for number, name in students.items():
        answers = week.own_answers(name)
        if number // len(WAYS) % 3 == 0:
            answers[2] = "wrong step: 2\n"
        files |= week.on_moodle(name, number, WAYS[number % len(WAYS)](answers))
    (folder / "week.toml").write_text(week.SHEET)
    (folder / "class.zip").write_bytes(week.zipped(files))
    (folder / "export.csv").write_text(week.moodle_worksheet(students), encoding="utf-8")


def seconds(folder: Path, workers: int) -> float:
    line = f"grade week.toml class.zip --gradebook export.csv -o grades.csv --workers {workers}"
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "explorer", *line.split()], cwd=folder, check=True, capture_output=True
    )
    return time.perf_counter() - start


def main() -> None:
    print(f"| Students | Result | {cores()} cores | For each student | One core |")
    print("| ---: | --- | ---: | ---: | ---: |")
    for size in (300, 3000):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            lay_out(folder, size)
            every, one = seconds(folder, cores()), seconds(folder, 1)
            with open(folder / "grades.csv", newline="", encoding="utf-8") as book:
                statuses = Counter(row["status"] for row in csv.DictReader(book))
        found = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
        print(
            f"| {size:,} | {found} | {every:.1f} s | {1000 * every / size:.1f} ms | {one:.1f} s |", flush=True
        )


if __name__ == "__main__":
    main()
