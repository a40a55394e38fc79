"""The figures in docs/limits.md are the program's constants, row by row."""

import re
from pathlib import Path
from pkgutil import resolve_name

PAGE = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
ROWS = [
    ("calculi.logic.limits", "MAX_FILE_SIZE MAX_INPUT_SIZE MAX_SYMBOLS MAX_DECLARED_ATOMS MAX_LINES"),
    ("calculi.logic.limits", "MAX_JSON_ITEMS"),
    ("calculi.logic.limits", "MAX_DISTRIBUTED_CLAUSES MAX_DISTRIBUTED_LITERALS MAX_NNF_LITERALS"),
    ("calculi.search.options", "MAX_STEPS"),
    ("calculi.systems.trail.solver_strategy", "SolverStrategy.most_steps"),
    ("calculi.search.strategy", "SlowStrategy.most_steps"),
    ("calculi.search.options", "RUN_SECONDS LEARNING_SECONDS"),
    ("explorer.commands.compare", "_MOST_STEPS _MOST_SECONDS"),
    ("calculi.systems.clauses.saturation", "MOST_RESOLVENTS"),
    ("calculi.systems.clauses.davis_putnam", "MOST_PAIRS"),
    ("calculi.systems.formulas.truth_table", "MOST_ATOMS MOST_SYMBOLS"),
    ("calculi.systems.formulas.normal_forms", "MOST_LITERALS"),
    ("calculi.systems.formulas.conversion", "MOST_SYMBOLS SECONDS"),
    ("calculi.systems.diagrams.obdd", "MOST_ATOMS"),
    ("calculi.systems.diagrams.fraig", "MOST_GATES"),
    ("calculi.systems.trail.models", "MAX_ATOMS"),
    ("calculi.search.exploration", "MOST_STATES RUN_SECONDS"),
    ("calculi.reading.layout", "LONGEST_LINE"),
    ("calculi.reading.finder", "LONGEST_SENTENCE"),
    ("calculi.files.deriv", "SECONDS_TO_READ"),
    ("calculi.files.check", "SECONDS SECONDS_A_STEP"),
    ("calculi.solver.cdcl", "WORK_LIMIT"),
    ("calculi.states.linear_resolution", "SEARCH_LIMIT"),
    ("calculi.systems.formulas.rewriting", "WORK_LIMIT"),
    ("calculi.kernel.written", "MOST_TRIALS"),
    ("calculi.systems.formulas.matching", "MOST_DEFINITIONS MOST_MATCHES"),
    ("calculi.analysis.readings", "MOST_READINGS MOST_ORDERS"),
    ("calculi.files.check", "MOST_SLIPS"),
    ("calculi.files.recovery", "_LONGEST"),
    ("calculi.homework.marking", "MOST_BYTES"),
    ("calculi.grading.documents", "MOST_DOCUMENT_BYTES MOST_PAGES"),
    ("calculi.grading.submissions", "MOST_WHOLE_BYTES MOST_INNER_FILES"),
    ("calculi.homework.sheet", "MOST_EXERCISES"),
    ("calculi.homework.marking", "MOST_ENTRIES"),
    ("calculi.grading.marker", "TIME_LIMIT"),
    ("calculi.homework.solution", "MOST_STEPS"),
    ("calculi.homework.generator", "MOST_ATOMS"),
    ("calculi.kernel.table", "MOST_ITEMS"),
    ("calculi.kernel.table", "LONGEST FIRST_STEPS"),
    ("render.html.replay", "MOST_ROWS"),
    ("explorer.commands.trace", "_MOST_MODELS"),
    ("calculi.analysis.summary", "MOST_LISTED"),
    ("render.backends.typst", "_MOST_PIXELS"),
]


def test_the_page_states_the_constants():
    cells = [line.split("|")[2] for line in PAGE.splitlines() if line.startswith("|")]
    stated = [float(figure.replace(",", "")) for figure in re.findall(r"\d[\d,.]*", " ".join(cells))]
    assert stated == [resolve_name(f"{module}:{name}") for module, names in ROWS for name in names.split()]
