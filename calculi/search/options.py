"""What a user can ask of a run."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculi.analysis.learning import Scheme
from calculi.logic.errors import InputError
from calculi.search.conventions import UNIT_ORDERS, scope_for
from calculi.search.heuristics import HALVE_EVERY, HEURISTICS
from calculi.solver.cdcl import Techniques
from calculi.solver.preprocess import require_known

MAX_STEPS = 250_000
RUN_SECONDS = 8
LEARNING_SECONDS = 30
"""For a run that learns clauses: it is the one that can settle a formula of a hundred atoms."""

PRESETS: dict[str, dict[str, object]] = {
    "orchard": {"subsume": False},
    "weidenbach": {"subsume": False, "positive_units_first": True, "negative_first": True},
    "lian": {"subsume": False, "pure": False, "heuristic": "jeroslow-wang"},
    "graz": {
        "simplify": False,
        "units": "smallest",
        "negative_first": True,
        "with_pure": True,
        "learn": "decision",
        "drop_level_zero": True,
        "restart": True,
    },
}
_CONVENTIONS = "units", "total", "unused_atoms", "conflict_pair", "restart", "with_pure", "halve_every"


@dataclass(frozen=True, kw_only=True)
class Options:
    decide: str | Sequence[str | int] = ()
    """The first decisions, in order. Pure literals wait until they are used up."""
    heuristic: str = "smallest"
    halve_every: int = HALVE_EVERY
    """VSIDS halves its scores after so many learned clauses."""
    negative_first: bool = False
    units: str = "leftmost"
    """Which pending unit comes first: one of `UNIT_ORDERS`."""
    total: bool = False
    """Decide on until every atom of the clauses has a value."""
    unused_atoms: bool = False
    """Atoms that occur in no clause are decided like any other."""
    conflict_pair: bool = False
    """Note each conflict as x and ¬x."""
    restart: bool = False
    """Empty the trail after each learned clause."""
    pure: bool = True
    with_pure: bool = False
    """Take pure literals also where the usual run does not: in generic-cdcl and abstract-dpll."""
    simplify: bool = True
    """Remove tautologies and subsumed clauses first."""
    subsume: bool = True
    """Without it, simplifying removes tautologies only."""
    positive_units_first: bool = False
    """Among unit clauses, and among pure literals, take a positive one if there is one."""
    learn: str = "1uip"
    minimize: bool = False
    drop_level_zero: bool = False
    whole_tree: bool = False
    """Go on after a SAT leaf."""
    solver: bool = False
    """Let the CDCL solver pick the steps of generic-cdcl."""
    without: Sequence[str] = ()
    """Techniques that the solver leaves out."""
    preprocess: Sequence[str] = ()
    preset: str | None = None
    """DPLL as a course writes it: one of `PRESETS`, which sets the options that are not given."""
    seed: int = 0
    """For the random choices of local search."""
    nnf_first: bool = True
    """Tseitin works on the negation normal form."""
    max_steps: int | None = None
    """Without it, the strategy's own limit."""
    time_limit: float | None = None
    """Seconds of processor time. Without it the strategy's own limit, or none if `max_steps` is given."""

    def __post_init__(self) -> None:
        if self.preset is not None and self.preset not in PRESETS:
            raise InputError(f"there is no preset '{self.preset:.40}'; the presets are {', '.join(PRESETS)}")
        for name, value in PRESETS.get(self.preset or "", {}).items():
            if getattr(self, name) == getattr(Options, name):
                object.__setattr__(self, name, value)
        if self.heuristic not in HEURISTICS:
            raise InputError(
                f"there is no heuristic '{self.heuristic}'; the heuristics are {', '.join(HEURISTICS)}"
            )
        if self.units not in UNIT_ORDERS:
            raise InputError(
                f"there is no order of units '{self.units!s:.40}'; the orders are {', '.join(UNIT_ORDERS)}"
            )
        if type(self.halve_every) is not int or self.halve_every < 1:
            raise InputError("halve_every is a whole number from 1 up")
        if self.halve_every != HALVE_EVERY and self.heuristic != "vsids":
            raise InputError("halve-every goes with the heuristic vsids")
        Scheme(self.learn)
        Techniques.without(self.without)
        require_known(self.preprocess)
        if self.uses_solver and (self.heuristic, self.learn) != (Options.heuristic, Options.learn):
            raise InputError("the solver decides by VSIDS and learns 1UIP clauses; use --without to vary it")
        if self.uses_solver and self.conventions:
            raise InputError(f"the solver has its own conventions, so it takes no {self.conventions[0]}")

    @property
    def conventions(self) -> list[str]:
        """Those that are set."""
        return [x.replace("_", "-") for x in _CONVENTIONS if getattr(self, x) != getattr(Options, x)]

    @property
    def scope(self) -> str:
        return scope_for(self.total, self.unused_atoms)

    @property
    def uses_solver(self) -> bool:
        return self.solver or bool(self.without or self.preprocess)

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.learn, self.minimize, self.drop_level_zero)
