"""Grades classes of 300 and 3,000 on a sheet of six kinds, from Moodle's zip to its uploads.

Each student has a variant, the ways of handing in take turns, and every third student has a slip.
The time is on the clock, and includes starting the command and writing every page. The second release
takes turns with this checkout, and each run writes into a new folder.
"""

import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from release import ROOT, SECOND, release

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


def seconds(source: Path, folder: Path) -> tuple[float, Counter[str]]:
    """With how many students have each status."""
    book = Path(tempfile.mkdtemp(dir=folder), "grades.csv")
    line = [sys.executable, "-m", "explorer", "grade", "week.toml", "class.zip", "--gradebook", "export.csv"]
    environment = os.environ | {"PYTHONPATH": str(source), "CALCULI_CACHE_DIR": str(folder / "cache")}
    start = time.perf_counter()
    subprocess.run([*line, "-o", book], cwd=folder, env=environment, check=True, capture_output=True)
    taken = time.perf_counter() - start
    with book.open(newline="", encoding="utf-8") as rows:
        return taken, Counter(row["status"] for row in csv.DictReader(rows))


def main() -> None:
    print(f"| Students | Result | {cores()} cores | Second release | Ratio |")
    print("| ---: | --- | ---: | ---: | ---: |")
    for size, runs in (300, 7), (3000, 1):
        with tempfile.TemporaryDirectory() as scratch, release(SECOND) as old:
            lay_out(Path(scratch), size)
            pairs = [[seconds(each, Path(scratch)) for each in (ROOT, old)] for _ in range(runs)]
        now, before = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
        found = ", ".join(f"{count:,} {status}" for status, count in pairs[0][0][1].most_common())
        print(f"| {size:,} | {found} | {now:.1f} s | {before:.1f} s | {now / before:.2f}× |", flush=True)


if __name__ == "__main__":
    main()
