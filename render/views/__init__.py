"""Views turn a derivation into a Drawing or a Table. They know nothing of formats."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import NamedTuple

from calculi.kernel.calculus import State
from calculi.kernel.derivation import Derivation
from calculi.logic.errors import InputError
from render.options import Keywords, Options

SLIDES = "slides"
_STATE = frozenset({"step", "conflict", "clause", "reasons"})
_RUN = frozenset({"steps", "labels"})
_ANALYSIS = frozenset(
    {"learn", "minimize", "drop_level_zero", "full", "uips", "cuts", "cut", "derive", "conflict_pair"}
)
_NO_TRAIL = _STATE | _ANALYSIS | {"labels", "trail"}


class Need(NamedTuple):
    """What a view asks of a derivation's state."""

    lack: str
    """What is said of a calculus whose states are of another kind."""
    classes: tuple[str, ...]
    """Any of these will do. They are imported when they are asked about."""
    attribute: str | None = None
    """It must be true as well."""
    but: tuple[str, ...] = ()
    """Subclasses that will not do."""

    def is_met(self, state: State) -> bool:
        def is_any(names: tuple[str, ...]) -> bool:
            return any(isinstance(state, resolve_name(f"calculi.{name}")) for name in names)

        is_one = is_any(self.classes) and not is_any(self.but)
        return is_one and (self.attribute is None or getattr(state, self.attribute))


_REDUCT = Need("reduces no clauses", ("states.trail:TrailState",))
_TRAIL = Need("keeps no trail", _REDUCT.classes, "shows_trail")
_HORN = Need("builds no least model", ("systems.clauses.horn:HornState",))
_SEARCH = Need("flips no atoms", ("systems.local.assignment:Search",))
_LAYOUT_NEEDS = {"exam": _REDUCT, "orchard": _REDUCT, "graz": _TRAIL, "values": _TRAIL}


class View(NamedTuple):
    module: str
    """Its `view(context)` makes the picture. It is imported when used."""
    summary: str
    ignores: frozenset[str] = _STATE | _ANALYSIS
    """The options that mean nothing to it. Setting one earns a warning."""
    variants: Mapping[str, Keywords] = {}
    """Options, each under a name, with which it shows something else. The gallery draws these too."""
    need: Need | None = None

    @property
    def layouts(self) -> list[str]:
        return [Options.layout, *filter(None, (each.get("layout") for each in self.variants.values()))]


VIEWS = {
    "tree": View(
        "render.views.trees.tree", "the tree of states, the proof tree, or the search tree with its backjumps"
    ),
    "table": View(
        "render.views.table",
        "a row for each step, with the rule and the state",
        _STATE | _ANALYSIS | {"labels"},
        {
            "exam": {"layout": "exam"},
            "orchard": {"layout": "orchard"},
            "graz": {"layout": "graz"},
            "values": {"layout": "values"},
        },
    ),
    "graph": View(
        "render.views.trail.graph",
        "the implication graph after a step",
        _RUN | _ANALYSIS - {"conflict_pair"},
        need=_TRAIL,
    ),
    "conflict": View(
        "render.views.trail.conflict",
        "the graph of a conflict, with its UIPs",
        _RUN | _ANALYSIS - {"full", "uips", "conflict_pair"},
        {"full": {"full": True}},
        _TRAIL,
    ),
    "cuts": View(
        "render.views.trail.cuts",
        "cuts of a conflict graph, with their clauses",
        _RUN | {"why", "full", "derive"},
        {"uips": {"cuts": "uips"}, "all": {"cuts": "all"}},
        _TRAIL,
    ),
    "resolution": View(
        "render.views.trail.resolution",
        "how resolution derives the learned clause",
        _RUN | {"why", "full", "cuts", "conflict_pair"},
        {"tree": {"layout": "tree"}},
        _TRAIL,
    ),
    "watches": View(
        "render.views.trail.watches", "the two watched literals of each clause, step by step", need=_TRAIL
    ),
    "truth-table": View(
        "render.views.formulas.truth_table",
        "the truth table, with a column for each subformula",
        _NO_TRAIL,
        need=Need("writes no truth table", ("systems.formulas.truth_table:TruthTable",)),
    ),
    "rewrites": View(
        "render.views.formulas.rewrites",
        "the chain of rewrites to a normal form",
        _NO_TRAIL,
        need=Need(
            "makes no chain of equivalent formulas",
            ("systems.formulas.rewriting:Rewriting",),
            but=("systems.formulas.naming:Naming",),
        ),
    ),
    "definitions": View(
        "render.views.formulas.definitions",
        "Tseitin's definitions with their clauses",
        _NO_TRAIL,
        need=Need("names no subformulas", ("systems.formulas.naming:Naming",)),
    ),
    "tableau": View(
        "render.views.formulas.tableau",
        "the tableau, with its closed branches and the model of an open one",
        _NO_TRAIL,
        need=Need("builds no tableau", ("systems.formulas.branches:Tableau",)),
    ),
    "resolution-graph": View(
        "render.views.clauses.resolution_graph",
        "each resolvent under its parents",
        _NO_TRAIL - {"step"},
        need=Need(
            "collects no resolvents",
            ("systems.clauses.resolution:Resolvents", "systems.clauses.davis_putnam:Remainder"),
        ),
    ),
    "eliminations": View(
        "render.views.clauses.eliminations",
        "the resolvents on each eliminated atom",
        _NO_TRAIL | {"why"},
        need=Need("eliminates no atoms", ("systems.clauses.davis_putnam:Remainder",)),
    ),
    "least-model": View(
        "render.views.clauses.least_model", "how the least model grows", _NO_TRAIL, need=_HORN
    ),
    "clause-sets": View(
        "render.views.clauses.clause_sets",
        "the tree of clause sets, down to Horn sets",
        _NO_TRAIL,
        need=_HORN,
    ),
    "neighbours": View(
        "render.views.local.neighbours",
        "the false clauses of each neighbour, at each flip",
        _NO_TRAIL,
        need=_SEARCH,
    ),
    "breaks": View("render.views.local.breaks", "the break values at each flip", _NO_TRAIL, need=_SEARCH),
    "plot": View(
        "render.views.local.plot", "the false clauses over time", _NO_TRAIL | {"why", "limit"}, need=_SEARCH
    ),
    "diagram": View(
        "render.views.diagrams.decision_diagram",
        "the binary decision diagram",
        _NO_TRAIL - {"step"},
        need=Need("builds no decision diagram", ("systems.diagrams.obdd:Diagram",)),
    ),
    "circuit": View(
        "render.views.diagrams.circuit",
        "the and-inverter graph",
        _NO_TRAIL - {"step"},
        need=Need("builds no and-inverter graph", ("systems.diagrams.fraig:Circuit",)),
    ),
    SLIDES: View(
        "render.views.slides.deck",
        "a page for each step, with its clauses, its figure and a sentence",
        _NO_TRAIL,
    ),
}


def views_of(derivation: Derivation) -> dict[str, View]:
    """The views that fit, each under one name, the default first."""
    found: dict[str, View] = {}
    for name in *derivation.calculus.views, *VIEWS:
        view = _named(derivation, name)
        if view and view not in found.values() and (not view.need or view.need.is_met(derivation.state)):
            found[name] = view
    return found


def find_view(derivation: Derivation, name: str | None, layout: str = Options.layout) -> tuple[str, View]:
    """The view of that name, if it fits. Without a name, the first that has the layout."""
    calculus = derivation.calculus
    if name is None and layout != Options.layout:
        name = next((each for each, view in views_of(derivation).items() if layout in view.layouts), None)
    if name is None:
        name = next(iter(calculus.views), "tree")
    view = _named(derivation, name)
    if view is None:
        raise InputError(f"there is no view {name!r:.40}; the views are {', '.join(views_of(derivation))}")
    if view.need and not view.need.is_met(derivation.state):
        raise InputError(
            f"{calculus.name} {view.need.lack}, so the view {name} does not fit; "
            f"its views are {', '.join(views_of(derivation))}"
        )
    if layout not in view.layouts:
        raise InputError(f"the view {name} has no layout {layout!r}")
    if (need := _LAYOUT_NEEDS.get(layout)) and not need.is_met(derivation.state):
        raise InputError(f"{calculus.name} {need.lack}, so it has no {layout} layout")
    return name, view


def _named(derivation: Derivation, name: str) -> View | None:
    """A calculus's own view is one of `VIEWS`, or a module of another package."""
    target = derivation.calculus.views.get(name)
    if target is None or target in VIEWS:
        return VIEWS.get(target or name)
    return View(target, f"a view of {derivation.calculus.name}", frozenset())
