"""An exercise and its policy. The fields are the keys of the TOML file; literals are signed names."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

from calculi.analysis.learning import Scheme
from calculi.files.deriv import read_deriv
from calculi.files.script import Script
from calculi.interpreting.answer import literal_entries
from calculi.kernel.derivation import Derivation
from calculi.logic.cnf import Cnf
from calculi.logic.names import Names
from calculi.logic.notations import Notation, using
from calculi.search.catalog import DEFAULT_CALCULUS, find_calculus
from calculi.search.conventions import scope_for, widened
from calculi.search.heuristics import HALVE_EVERY
from calculi.states.store import LEFT

DERIVATION = "derivation"
CONFLICT = "conflict"
MISTAKE = "mistake"
FORMULA = "formula"
VERDICT = "verdict"
WITH_STEPS = (DERIVATION, CONFLICT, MISTAKE)
"""The kinds that are set in a calculus."""
KINDS = (*WITH_STEPS, FORMULA, VERDICT)
QUESTIONS = ("uips", "cut_clause", "learned", "backjump_level", "resolvents", "edges")
VERDICTS = ("satisfiable", "valid", "entails", "equivalent", "models")
SHAPES = ("any", "nnf", "cnf", "dnf")
FEEDBACK = ("score", "line", "full")


@dataclass(frozen=True, kw_only=True)
class Policy:
    """Which of the legal steps a course wants."""

    rules: tuple[str, ...] | None = None
    unit_first: bool = False
    pure: bool = True
    order: str | tuple[str, ...] | None = None
    """A heuristic, or the atoms in the order in which they are decided."""
    sign: str | tuple[str, ...] | None = None
    """Positive, negative, or for each atom the literal that is decided."""
    halve_every: int = HALVE_EVERY
    """For the order vsids."""
    units: str | tuple[str, ...] | None = None
    """Which pending unit comes first: one of `UNIT_ORDERS`, or the atoms in their order."""
    total: bool = False
    """The run goes on until every atom has a value."""
    unused_atoms: bool = False
    """Atoms that occur in no clause are decided too."""
    conflict_pair: bool = False
    """A line may propagate against the trail, to show a conflict as x and ¬x."""
    restart: bool = False
    """The trail is emptied after each learned clause."""
    decisions: tuple[str, ...] = ()
    learn: str | None = None
    drop_level_zero: bool = False
    farthest_jump: bool = False
    max_steps: int | None = None
    states: bool = False
    """Each step must be followed by its state."""
    one_rewrite: bool = False
    """A line of a normal form applies one law at one place."""
    oracle: bool = False
    """Allows the steps of generic-cdcl that only a solver could justify."""

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.learn or "1uip", drop_level_zero=self.drop_level_zero)

    @property
    def scope(self) -> str:
        return scope_for(self.total, self.unused_atoms)


@dataclass(frozen=True, kw_only=True)
class Exercise:
    title: str = ""
    text: str = ""
    kind: str = DERIVATION
    calculus: str = DEFAULT_CALCULUS
    formula: Cnf
    points: float = 1
    slip_cost: float | None = None
    """The least that a slip costs, in points. By default it is what one step earns."""
    feedback: str = "full"
    hints: int = 3
    steps: str = ""
    """The given derivation, for a conflict or a mistake."""
    ask: tuple[str, ...] = ("uips", "learned", "backjump_level")
    cut: tuple[str, ...] = ()
    """The conflict side of the cut whose clause is asked for."""
    conflict_clause: tuple[str, ...] | None = None
    shape: str = "any"
    """Of the formula that is asked for. `formula` is then the hidden solution."""
    atoms: tuple[str, ...] = ()
    """Named atoms that the solution lacks."""
    own_atoms: bool = True
    """An answer may use further atoms, and is compared on the named ones."""
    table: bool = False
    """The sheet shows the solution's truth table."""
    other: Cnf | None = None
    """The second formula of a verdict."""
    variants: str | None = None
    """The seed from which each student's variant is made."""
    variant: str | None = None
    """Whose variant this is."""
    notation: Notation | None = None
    """The course's own, for its sheets, messages and feedback."""
    policy: Policy = field(default_factory=Policy)
    id: str = ""
    """Its lasting identity: stored work and overrides follow it, whatever else changes."""

    def __post_init__(self) -> None:
        if self.kind not in WITH_STEPS:
            # No steps are taken, but the formulas are syntax trees, and answers are read as such.
            trees = find_calculus("nnf")
            object.__setattr__(self, "calculus", trees.name)
            object.__setattr__(self, "formula", trees.read(self.formula))
            object.__setattr__(self, "other", self.other and trees.read(self.other))
            if self.kind == VERDICT and self.ask == Exercise.ask:
                object.__setattr__(self, "ask", ("entails",) if self.other else ("satisfiable", "valid"))
        elif self.policy.scope != LEFT:
            object.__setattr__(
                self, "calculus", str(widened(find_calculus(self.calculus), self.policy.scope))
            )

    @property
    def names(self) -> Names:
        """All atoms that the sheet names."""
        formulas = filter(None, (self.formula, self.other))
        return Names(
            [*self.atoms, *(name for each in formulas for name in each.names.all_signed(each.atoms))],
            self.formula.names.may_index,
        )

    def start(self) -> Derivation:
        return Derivation(find_calculus(self.calculus), self.formula)

    def given_steps(self) -> Script:
        """Each as it is written: here a step that is too large or says nothing new is a mistake."""
        with using(self.notation):
            script = read_deriv(self.steps, self.calculus, self.formula)
        return replace(
            script, entries=list(literal_entries(script.entries, script.derivation)), is_strict=True
        )


Rest = ParamSpec("Rest")
Value = TypeVar("Value")


def in_its_notation(
    function: Callable[Concatenate[Exercise, Rest], Value],
) -> Callable[Concatenate[Exercise, Rest], Value]:
    @wraps(function)
    def wrapped(exercise: Exercise, *arguments: Rest.args, **keywords: Rest.kwargs) -> Value:
        with using(exercise.notation):
            return function(exercise, *arguments, **keywords)

    return cast(Callable[Concatenate[Exercise, Rest], Value], wrapped)
