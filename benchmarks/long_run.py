"""Tracing and checking 40,000 steps of dpll-cdbl, as whole processes, beside the first release."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from timeit import timeit

from formulas import three_sat
from release import ROOT, release

import calculi

STEPS, ROUNDS = 40_000, 7


def seconds(*runs: tuple[Path, list[object]]) -> list[float]:
    """The best of each. They take turns, so that a busy moment hits both."""
    jobs = [
        partial(
            subprocess.run,
            [sys.executable, "-m", "explorer", *map(str, words)],
            cwd=folder,
            capture_output=True,
        )
        for folder, words in runs
    ]
    return list(map(min, zip(*([timeit(job, number=1) for job in jobs] for _ in range(ROUNDS)), strict=True)))


def main() -> None:
    with release() as old, tempfile.TemporaryDirectory() as name:
        formula, ours, theirs = (Path(name, each) for each in ("formula.cnf", "now.deriv", "then.deriv"))
        formula.write_text(calculi.to_dimacs(three_sat(120, 1)))
        runs = (ROOT, ours), (old, theirs)
        traces = seconds(*((x, ["trace", formula, "--max-steps", STEPS, "-o", file]) for x, file in runs))
        if ours.read_bytes() != theirs.read_bytes() or ours.read_bytes().count(b"\n") < STEPS:
            sys.exit("the runs differ, or are too short")
        checks = seconds(*((folder, ["check", file]) for folder, file in runs))
    for job, (now, then) in ("trace", traces), ("check", checks):
        print(f"| `{job}` | {now:.2f} s | {then:.2f} s | {then / now:.1f}× |")


if __name__ == "__main__":
    main()
