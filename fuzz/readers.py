"""Fuzzes one reader with atheris (pip install atheris), seeded from the lecture examples and tests/answers.

    python fuzz/readers.py READER [libFuzzer options, such as -max_total_time=60]

Only our own errors may come out. An input that breaks this is saved as crash-* in the current folder.
"""

import sys
import tempfile
import tomllib
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["calculi"]):
    import calculi
    import lecture_examples
    from calculi.files.check import next_steps, what_is_open
    from calculi.homework import Exercise, mark, read_exercise
    from calculi.homework.exercise_file import write_exercise
    from calculi.homework.marking import model_answer
    from calculi.interpreting import free  # noqa: F401
    from calculi.logic import reading
    from calculi.logic.reading import dimacs, notation, trails  # noqa: F401
    from calculi.search.catalog import all_calculi

    all_calculi()

TEXTS = [path.read_text("utf-8") for path in sorted(Path(lecture_examples.__file__).parent.glob("*/*.deriv"))]
RUNS = list(map(calculi.load, TEXTS))
EXERCISES = [Exercise(calculus=str(run.calculus), formula=run.formula) for run in RUNS]
CONFLICT = (
    'kind = "conflict"\nformula = "<[-1,2], [-2,3], [-2,-3]>"\ncut = [3]\n'
    'ask = ["uips", "cut_clause", "learned", "backjump_level"]\n[policy]\ndecisions = [1]\nlearn = "1uip"\n'
)
QUESTIONS = read_exercise(CONFLICT)
REFUTED = "<[1,2,3], [-1,2], [1,-2], [-1,-2,3], [-3]>"
SHEETS = [
    (read_exercise(each["file"]), [answer["text"] for answer in each["answer"]])
    for path in sorted(Path(__file__).parents[1].glob("tests/answers/*.toml"))
    for each in tomllib.loads(path.read_text("utf-8"))["exercise"]
]


def formula(data):
    try:
        written = str(calculi.parse(data))
    except calculi.InputError:
        return
    assert str(calculi.parse(written)) == written


def pieces(data):
    for read in reading.read_literal, reading.read_clause, reading.read_clauses, reading.read_trail:
        with suppress(calculi.InputError):
            read(reading.decode(data))


def derivation(data):
    report = calculi.check(data)
    report.to_json()
    if report.status == "incomplete":
        what_is_open(report.derivation), next_steps(report.derivation)
    if report.status in ("correct", "incomplete"):
        for write in calculi.to_deriv, calculi.to_json:
            assert calculi.check(write(report.derivation)).status == report.status


def submission(data):
    """The first byte picks the exercise."""
    if data:
        mark(EXERCISES[data[0] % len(EXERCISES)], data[1:]).to_json()


def prose(data):
    """The first byte picks the exercise. Bytes that are no text would end the reading at once."""
    if data:
        mark(SHEETS[data[0] % len(SHEETS)][0], data[1:].decode("utf-8", "ignore")).to_json()


def shuffled(data):
    """Each three bytes put a line of one example into another, which makes wrong steps that can be read."""
    index = data[0] % len(RUNS) if data else 0
    lines = calculi.to_deriv(RUNS[index], claims=len(data) % 2).splitlines()[2:] or [""]
    for kind, place, other in zip(data[1::3], data[2::3], data[3::3], strict=False):
        line, source = lines[place % len(lines)], lines[other % len(lines)]
        rule, rest = line.strip().partition(" ")[0], source.strip().partition(" ")[2]
        state = source[max(source.find("::"), 0) :]
        signs = line.replace("-", "", 1), line.replace(" ", " -", 1)
        choices = source, f"{line}\n{source}", f"{rule} {rest}", rest, state, f"{rule} {state}", "", *signs
        lines[place % len(lines)] = choices[kind % len(choices)]
    mark(EXERCISES[index], "\n".join(lines)).to_json()


def exercise(data):
    with suppress(calculi.CalculiError):
        read = read_exercise(data)
        write_exercise(read)
        mark(read, model_answer(read))


def proof(data):
    with suppress(calculi.InputError):
        calculi.load_drat(REFUTED, data)


READERS = {
    "formula": (formula, [text.partition("formula:")[2].partition("\n")[0] for text in TEXTS]),
    "dimacs": (formula, [calculi.to_dimacs(str(run.formula)) for run in RUNS]),
    "pieces": (pieces, ["(1*, ¬2)", r"\{\bar{x}_1, q\}", "<[1], []>", "p & q -> r", r"(\dot{1}, 2^d)"]),
    "deriv": (derivation, TEXTS + [calculi.to_deriv(run, claims=True) for run in RUNS]),
    "log": (derivation, list(map(calculi.to_json, RUNS))),
    "submission": (
        submission,
        [chr(i) + calculi.to_deriv(run).split("\n", 2)[2] for i, run in enumerate(RUNS)],
    ),
    "prose": (prose, [chr(i) + text for i, (_, texts) in enumerate(SHEETS) for text in texts]),
    "slips": (shuffled, [chr(i) + "abcdef" for i in range(len(RUNS))]),
    "answers": (lambda data: mark(QUESTIONS, data).to_json(), [model_answer(QUESTIONS)]),
    "exercise": (exercise, [CONFLICT, *map(write_exercise, EXERCISES)]),
    "drat": (proof, ["c a proof\n2 0\nd -1 2 0\n4 -1 0\n1 0\n0\n"]),
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in READERS:
        sys.exit(f"{__doc__}\nThe readers: {', '.join(READERS)}.")
    target, seeds = READERS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds):
            Path(corpus, str(number)).write_text(seed, "utf-8")
        atheris.Setup([sys.argv[0], "-max_len=2000", "-timeout=10", *sys.argv[2:], corpus], target)
        atheris.Fuzz()
