"""Run and check the proof calculi of SAT solving."""

from calculi.analysis.conflict import Conflict, Cut
from calculi.analysis.graph import ImplicationGraph
from calculi.api import (
    analyze,
    ask,
    check,
    expand,
    explore,
    finish,
    implication_graph,
    load,
    load_drat,
    models,
    normalize,
    parse,
    refutation,
    run,
    similar,
    solve,
    start,
    to_deriv,
    to_dimacs,
    to_json,
)
from calculi.files.check import Fault, Report
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Step
from calculi.logic.cnf import Cnf
from calculi.logic.errors import CalculiError, InputError, WorkLimitError
from calculi.search.notation import notation

__all__ = [
    "CalculiError",
    "Cnf",
    "Conflict",
    "Cut",
    "Derivation",
    "Fault",
    "ImplicationGraph",
    "InputError",
    "Refusal",
    "Report",
    "Step",
    "WorkLimitError",
    "analyze",
    "ask",
    "check",
    "expand",
    "explore",
    "finish",
    "implication_graph",
    "load",
    "load_drat",
    "models",
    "normalize",
    "notation",
    "parse",
    "refutation",
    "run",
    "similar",
    "solve",
    "start",
    "to_deriv",
    "to_dimacs",
    "to_json",
]
