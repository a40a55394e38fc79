"""What a user can choose about a figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, TypeAlias, TypedDict, get_args

from calculi.analysis.learning import Scheme
from calculi.logic.errors import InputError
from calculi.logic.notations import Notation, current
from calculi.search.notation import Choices, read_notation
from render.picture.theme import palette

Negation: TypeAlias = Literal["overline", "neg"]
Order: TypeAlias = Literal["oldest", "newest"]
Theme: TypeAlias = Literal["colour", "bw"]
Engine: TypeAlias = Literal["wasm", "dot"]
Labels: TypeAlias = Literal["trail", "reduct", "literal"]
Layout: TypeAlias = Literal["lines", "exam", "orchard", "graz", "values", "tree"]
Cuts: TypeAlias = Literal["learned", "uips", "shifts", "all"]
Aspect: TypeAlias = Literal["16:9", "4:3"]
Package: TypeAlias = Literal["tikz", "forest", "bussproofs"]
StepRange: TypeAlias = tuple[int, int | None]

CHOICES: dict[str, tuple[str, ...]] = {
    "negation": get_args(Negation),
    "trail": get_args(Order),
    "theme": get_args(Theme),
    "engine": get_args(Engine),
    "labels": get_args(Labels),
    "layout": get_args(Layout),
    "cuts": get_args(Cuts),
    "aspect": get_args(Aspect),
    "package": get_args(Package),
}


class Keywords(TypedDict, total=False):
    """The fields of `Options`, as the keywords of `draw`."""

    notation: Choices
    negation: Negation
    trail: Order
    theme: Theme
    engine: Engine
    labels: Labels
    why: bool
    title: str | None
    steps: StepRange | None
    limit: int | None
    width: int
    stepwise: bool
    fragment: bool
    layout: Layout
    step: int | None
    conflict: int | None
    clause: str | None
    reasons: Mapping[str, str] | None
    learn: str
    minimize: bool
    drop_level_zero: bool
    conflict_pair: bool
    full: bool
    uips: bool
    cuts: Cuts
    cut: Sequence[str | int] | None
    derive: str | None
    aspect: Aspect
    blank: bool
    package: Package


@dataclass(frozen=True)
class Options:
    notation: Notation = field(default_factory=current)
    negation: Negation = "overline"
    """If it is given, it goes before the notation's choice."""
    trail: Order = "oldest"
    """Which end of a trail is written first."""
    theme: Theme = "colour"
    engine: Engine = "wasm"
    """Graphviz from the wheel, or the system's `dot`."""
    labels: Labels = "trail"
    """What the nodes of a tree show."""
    why: bool = False
    """Say in words why each step applies."""
    title: str | None = None
    steps: StepRange | None = None
    """The first and the last step to show; None for the last means to the end."""
    limit: int | None = None
    """How many nodes or rows to show before folding. Each view has its own default."""
    width: int = 640
    """The width, in points, at which a table's cells wrap."""
    stepwise: bool = False
    fragment: bool = False
    """LaTeX for \\input, without a preamble."""
    layout: Layout = "lines"
    """The view `table` also has "exam", "orchard", "graz" and "values", and `resolution` has "tree"."""
    step: int | None = None
    """Draw the state after this step."""
    conflict: int | None = None
    """Draw the state at this conflict. The views of a conflict take the first unless a step is given."""
    clause: str | None = None
    """The conflict clause, if not the leftmost."""
    reasons: Mapping[str, str] | None = None
    """Reasons other than those that the steps used, as in {"4": "[-2,4]"}."""
    learn: str = Scheme.name
    minimize: bool = False
    drop_level_zero: bool = False
    conflict_pair: bool = False
    """A conflict is drawn as x and ¬x, each with its reason."""
    full: bool = False
    """A conflict graph keeps what does not reach the conflict."""
    uips: bool = True
    """Mark the UIPs and their clauses."""
    cuts: Cuts = "learned"
    cut: Sequence[str | int] | None = None
    """The literals on the conflict side of the cut to draw, in place of the learned one."""
    derive: str | None = None
    """The clause that resolution is to reach, in place of the learned one."""
    aspect: Aspect = "16:9"
    blank: bool = False
    """Slides leave out what each step adds."""
    package: Package = "tikz"
    """With which LaTeX draws a tree."""

    @property
    def colours(self) -> dict[str, str]:
        return palette(self.theme, dict(self.notation.colours))

    @property
    def scheme(self) -> Scheme:
        return Scheme(self.learn, self.minimize, self.drop_level_zero)

    @classmethod
    def of(cls, keywords: Keywords) -> "Options":
        known = [each.name for each in fields(cls)]
        for name in keywords:
            if name not in known:
                raise InputError(f"there is no option {name!r}; the options are {', '.join(known)}")
        notation = read_notation(keywords.get("notation", current()), current())
        if keywords.get("negation") in CHOICES["negation"]:
            notation = replace(notation, negation=keywords["negation"])
        values: dict[str, Any] = {**keywords, "notation": notation}
        return cls(**values)

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            self._require(name, getattr(self, name) in choices, f"one of {', '.join(choices)}")
        for name in (
            "why",
            "stepwise",
            "fragment",
            "minimize",
            "drop_level_zero",
            "conflict_pair",
            "full",
            "uips",
            "blank",
        ):
            self._require(name, isinstance(getattr(self, name), bool), "True or False")
        for name in "title", "clause", "derive":
            self._require(name, isinstance(getattr(self, name), str | None), "a string")
        self._require("learn", isinstance(self.learn, str), "a string")
        Scheme(self.learn)
        self._require("step", self.step is None or _is_whole(self.step, 0), "a whole number from 0 up")
        self._require(
            "conflict", self.conflict is None or _is_whole(self.conflict, 1), "a whole number from 1 up"
        )
        self._require(
            "cut", isinstance(self.cut, list | tuple | set | frozenset | None), "a list of literals"
        )
        self._require("reasons", _are_reasons(self.reasons), "a mapping of literals to clauses, all strings")
        for one, other in ("step", "conflict"), ("cut", "derive"), ("cut", "cuts"):
            if self.is_set(one) and self.is_set(other):
                raise InputError(f"give either {one} or {other}, not both")
        self._require("limit", self.limit is None or _is_whole(self.limit, 3), "a whole number from 3 up")
        self._require("width", _is_whole(self.width, 100) and self.width <= 5000, "from 100 to 5000 points")
        self._require("steps", _is_range(self.steps), "a first and a last step, counted from 1 and in order")

    def is_set(self, name: str) -> bool:
        return bool(getattr(self, name) != getattr(Options, name))

    def _require(self, name: str, holds: bool, expected: str) -> None:
        if not holds:
            raise InputError(f"{name} must be {expected}, not {getattr(self, name)!r}")


def _is_whole(value: object, least: int) -> bool:
    return type(value) is int and value >= least


def _are_reasons(reasons: object) -> bool:
    if isinstance(reasons, Mapping):
        return all(isinstance(text, str) for pair in reasons.items() for text in pair)
    return reasons is None


def _is_range(steps: object) -> bool:
    match steps:
        case (int(first), last):
            return _is_whole(first, 1) and (last is None or _is_whole(last, first))
    return steps is None
