"""Grades classes of 1,000 different 30-step submissions with `calculi grade`, on one core.

The first release, taken from git, grades the same files in the same run. The time includes starting the
command and writing the CSV and all feedback pages.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from release import ROOT, release

import calculi
from calculi import Derivation, Step
from calculi.files.deriv import write_deriv
from calculi.homework import Exercise, Goal, generate, model_answer, variant, write_exercise
from calculi.homework.hints import next_step

CLASS, STEPS, ROUNDS = 1000, 30, 3


def random_solution(exercise: Exercise, start: list[Step], rng: random.Random) -> Derivation:
    """After the given steps it takes its decisions, and the order of its units, at random."""
    derivation = exercise.start()
    for step in start:
        derivation.apply(step)
    while not derivation.complete and len(derivation) <= STEPS:
        state = derivation.state
        if state.false_clause() is not None or not state.reduct:
            derivation.apply(next_step(derivation))
        elif units := list(state.reduct.units()):
            derivation.apply(Step("UNIT", rng.choice(units)))
        else:
            derivation.apply(Step("DECIDE", rng.choice(list(state.reduct.atoms())) * rng.choice((1, -1))))
    return derivation


def different_solutions(exercise: Exercise, rng: random.Random) -> list[Derivation]:
    """Few random runs have the right length, so most branch off from one that has."""
    found: dict[str, Derivation] = {}
    while len(found) < CLASS:
        start = rng.choice(list(found.values())).steps[: rng.randrange(STEPS)] if len(found) > 20 else []
        derivation = random_solution(exercise, start, rng)
        if derivation.complete and len(derivation) == STEPS:
            found[calculi.to_deriv(derivation)] = derivation
    return list(found.values())


def with_slip(text: str, rng: random.Random) -> str:
    """One unit gets the wrong sign, or is called pure."""
    lines = text.split("\n")
    index = rng.choice([index for index, line in enumerate(lines) if line.startswith("UNIT")])
    lines[index] = lines[index].replace("UNIT ", rng.choice(("UNIT -", "PURE "))).replace("--", "")
    return "\n".join(lines)


def measure(name: str, exercise: Exercise, answers: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch, release() as old:
        folder = Path(scratch)
        (folder / "exercise.toml").write_text(write_exercise(exercise))
        (folder / "class").mkdir()
        for number, answer in enumerate(answers):
            (folder / "class" / f"s{number}.deriv").write_text(answer)
        command = [sys.executable, "-m", "explorer", "grade", "exercise.toml", "class", "-o", "grades.csv"]
        times: dict[Path, list[float]] = {old: [], ROOT: []}
        for _ in range(ROUNDS):
            for source, own in times.items():
                start, env = sum(os.times()[2:4]), os.environ | {"PYTHONPATH": str(source)}
                subprocess.run(command, cwd=folder, env=env, check=True, stdout=subprocess.DEVNULL)
                own.append(sum(os.times()[2:4]) - start)
        with open(folder / "grades.csv", newline="") as book:
            statuses = Counter(row["status"] for row in csv.DictReader(book))
    found = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    then, now = map(min, times.values())
    print(f"| {name} | {found} | {now:.2f} s | {then:.2f} s | {now / then:.2f}× |", flush=True)


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rng = random.Random(1)
    strict = generate(Goal(verdict="UNSAT", atoms=12, clauses=26, conflicts=(4, 6), steps=(STEPS, STEPS)), 1)
    free = replace(strict, policy=replace(strict.policy, order=None, sign=None))
    solutions = different_solutions(free, rng)
    right = list(map(calculi.to_deriv, solutions))
    varied = replace(strict, variants="benchmark")
    print(f"| Class, best of {ROUNDS} runs | Result | CPU time | First release | Ratio |")
    print("| --- | --- | ---: | ---: | ---: |")
    measure("All right", free, right)
    measure(
        "A third with a slip",
        free,
        [with_slip(text, rng) if n % 3 == 0 else text for n, text in enumerate(right)],
    )
    measure("All with a slip", free, [with_slip(text, rng) for text in right])
    measure("A variant each", varied, [model_answer(variant(varied, f"s{n}")) for n in range(CLASS)])
    measure(
        "Trails and reducts written out",
        free,
        ["\n".join(write_deriv(each, claims=True)) for each in solutions],
    )


if __name__ == "__main__":
    main()
