"""Run and check the proof calculi of SAT solving."""

from importlib import import_module
from typing import TYPE_CHECKING

from calculi.logic.errors import CalculiError, InputError, WorkLimitError

if TYPE_CHECKING:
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

_HOMES = {
    "Cut": "analysis.conflict",
    "Fault": "files.check",
    "Refusal": "kernel.refusal",
    "Step": "kernel.step",
    "notation": "search.notation",
}
"""Of the names that `api` lacks."""

if not TYPE_CHECKING:
    # Loaded on first use, so that a command which needs little starts fast.
    def __getattr__(name):
        if name in __all__:
            globals()[name] = getattr(import_module(f"calculi.{_HOMES.get(name, 'api')}"), name)
        elif not name.startswith("_"):
            import_module("calculi.api")
        if name not in globals():
            raise AttributeError(f"module 'calculi' has no attribute '{name}'")
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
