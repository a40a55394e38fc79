"""The calculi by name. A calculus is imported when it is first used."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pkgutil import resolve_name

from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.logic.errors import InputError
from calculi.search.options import Options
from calculi.search.strategy import Strategy
from calculi.search.trail_strategy import TrailStrategy

DEFAULT_CALCULUS = "dpll-cdbl"
ENTRY_POINTS = "sat_calculi.calculi"
"""The group in which other packages register a Calculus under its name."""

_BUILT_IN = {
    "semantic-tree": "trail.semantic_tree:SEMANTIC_TREE",
    "dpll": "clauses.dpll:DPLL",
    "dpll-tree": "trail.dpll_tree:DPLL_TREE",
    "dpll-nb": "trail.dpll_nb:DPLL_NB",
    "dpll-cdbl": "trail.dpll_cdbl:DPLL_CDBL",
    "generic-cdcl": "trail.generic_cdcl:GENERIC_CDCL",
    "abstract-dpll": "trail.abstract_dpll:ABSTRACT_DPLL",
    "cdcl": "trail.cdcl:CDCL",
    "weidenbach-cdcl": "trail.weidenbach:WEIDENBACH_CDCL",
    "resolution": "clauses.resolution:RESOLUTION",
    "davis-putnam": "clauses.davis_putnam:DAVIS_PUTNAM",
    "horn": "clauses.horn:HORN",
    "split-horn": "clauses.horn:SPLIT_HORN",
    "gsat": "local.local_search:GSAT",
    "gsat-walk": "local.local_search:GSAT_WALK",
    "walksat": "local.local_search:WALKSAT",
    "random-walk": "local.local_search:RANDOM_WALK",
    "truth-table": "formulas.truth_table:TRUTH_TABLE",
    "nnf": "formulas.normal_forms:NNF",
    "cnf": "formulas.normal_forms:CNF",
    "dnf": "formulas.normal_forms:DNF",
    "tseitin": "formulas.tseitin:TSEITIN",
    "tableau": "formulas.tableau:TABLEAU",
    "obdd": "diagrams.obdd:OBDD",
    "fraig": "diagrams.fraig:FRAIG",
}
BUILT_IN = tuple(_BUILT_IN)
_WITH_SETTINGS = re.compile(r"([^(]*)\((.*)\)[\s.]*", re.DOTALL)


@cache
def _registered() -> dict[str, str]:
    from importlib.metadata import entry_points

    return {
        entry.name: entry.value for entry in entry_points(group=ENTRY_POINTS) if entry.name not in _BUILT_IN
    }


@cache
def _load(name: str) -> Calculus:
    try:
        found = resolve_name(
            f"calculi.systems.{_BUILT_IN[name]}" if name in _BUILT_IN else _registered()[name]
        )
    except (ImportError, AttributeError) as error:
        raise InputError(f"the calculus {name} cannot be loaded: {error}") from error
    if not isinstance(found, Calculus) or found.name != name:
        raise InputError(f"the entry point {name} does not lead to a Calculus of that name")
    return found


def calculus_names() -> Iterator[str]:
    yield from _BUILT_IN
    yield from _registered()


def built_in() -> Iterator[Calculus]:
    return map(_load, _BUILT_IN)


def all_calculi() -> dict[str, Calculus]:
    return {name: _load(name) for name in calculus_names()}


def find_calculus(name: str | Calculus) -> Calculus:
    """Letter case does not matter, nor what stands between the words. Settings follow in brackets.

    >>> str(find_calculus("WalkSAT(M=10, p=0.5)"))
    'walksat(flips=10, p=0.5)'
    """
    if isinstance(name, Calculus):
        return name
    if parts := _WITH_SETTINGS.fullmatch(name):
        pairs = [pair.partition("=") for pair in re.split(r"[,;](?=\s*\w+\s*=)", parts[2]) if pair.strip()]
        values = {key.strip(): value.strip().strip('"') for key, _, value in pairs}
        if len(values) < len(pairs):
            raise InputError(f"a setting stands twice in '{name:.60}'")
        return find_calculus(parts[1]).given(values)
    for known in calculus_names():
        if _letters(known) == _letters(name):
            return _load(known)
    close = get_close_matches(name.lower(), list(calculus_names()), 1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(
        f"there is no calculus '{name:.40}'; {hint}the calculi are {', '.join(calculus_names())}"
    )


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def default_calculus(options: Options) -> Calculus:
    """The calculus for a run that names none."""
    if options.uses_solver or options.restart:
        return _load("generic-cdcl")
    return _load("dpll-tree" if options.whole_tree or options.preset else DEFAULT_CALCULUS)


def strategy_for(derivation: Derivation, options: Options) -> Strategy:
    calculus = derivation.calculus
    if options.whole_tree and not (calculus.branching or calculus.rule_for(Role.FORKS)):
        trees = ", ".join(other.name for other in built_in() if other.branching)
        raise InputError(f"{calculus.name} ends at its first model; the whole tree needs one of {trees}")
    strategy: type[Strategy] = calculus.strategy or Strategy
    if options.uses_solver:
        if calculus.name != (needed := default_calculus(options).name):
            raise InputError(f"the solver's steps are those of {needed}, not of {calculus.name}")
        strategy = resolve_name("calculi.systems.trail.solver_strategy:SolverStrategy")
    if options.conventions and not issubclass(strategy, TrailStrategy):
        derivation.warnings.append(
            f"in {calculus.name} these options have no effect: {', '.join(options.conventions)}"
        )
    return strategy(derivation, options)
