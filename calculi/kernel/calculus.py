"""What a calculus offers: a start state, rules that apply or refuse steps, and an outcome."""

import inspect
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from calculi.kernel.kinds import Kind
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import CUSTOMARY, Role
from calculi.kernel.step import CASE, Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.notations import current
from calculi.logic.phrase import Phrase, Piece, joined, listed
from calculi.logic.reading import read_cnf, read_sentence

SAT = "SAT"
UNSAT = "UNSAT"
CONFLICT = "CONFLICT"


class State(ABC):
    """The state at the end of one branch. Steps change it in place, so a step costs what it touches."""

    columns: tuple[str, ...]
    """The headings of `cells`."""
    on_formulas = False
    """It starts from a formula's syntax tree, and not from its clauses."""
    grows_upward = False
    """A tree of such states is a proof tree: inference bars, with the root at the bottom."""

    @property
    @abstractmethod
    def outcome(self) -> str | None:
        """SAT, UNSAT or CONFLICT once the branch has ended, or words for an end with no verdict."""

    @abstractmethod
    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        """The state as a table shows it, with lists cut after `most` items."""

    @abstractmethod
    def assignment(self) -> Iterable[Literal]:
        """At a SAT leaf: literals that satisfy the input when all other atoms are false."""

    def verify(self, claim: Claim) -> None:
        """Raises a Refusal unless this is the claimed state. Here a line can claim only the outcome."""
        if claim.outcome not in (None, self.outcome):
            end = f"shows {self.outcome}" if self.outcome else "does not show that yet"
            raise Refusal(
                "wrong-outcome", "the line says {}, and the derivation {}.", str(claim.outcome), end
            )
        if claim != Claim(outcome=claim.outcome):
            raise Refusal("wrong-state", "what the line shows is not how this calculus writes a state.")

    def as_written(self, written: "Written") -> "Effect | None":
        """What a wrong step or claim was meant to do, so that checking can go on from there."""
        return written.legal

    def mark(self) -> Any:
        """A note from which `rewind` restores this state. Only a branching calculus needs the two."""
        return None

    def rewind(self, mark: Any) -> None:
        raise NotImplementedError

    def key(self) -> Hashable:
        """Equal for states from which the same steps lead to the same ends."""
        return tuple(joined(self.cells()).pieces()), self.outcome

    def claim(self) -> Claim:
        """The state as a derivation file writes it after a step."""
        return Claim()

    def drawn(self) -> list[Phrase]:
        """The state as lines of text, where its cells do not show all of it. An answer may take this form."""
        return []

    def false_clause(self) -> Clause | None:
        """The clause that a figure shows at a dead end."""
        return None

    def true_literals(self) -> Collection[Literal]:
        """Those that the steps have made true, oldest first."""
        return ()

    def clause_list(self) -> Sequence[Clause]:
        """The clauses that an answer may cite: the input's in their order, then the new ones."""
        return ()

    def clauses_left(self) -> Sequence[Clause]:
        return self.claim().reduct or ()

    def work_left(self) -> float | None:
        """The measure of progress, in steps. Without one, the steps that the strategy still needs count."""
        return None

    @property
    def looks_guessed(self) -> bool:
        """Whether the steps so far could have been written without a look at the formula."""
        return False


def _nothing() -> None:
    pass


class Effect(NamedTuple):
    """A rule's answer to a legal step. The state is unchanged until `perform` is called."""

    why: Phrase
    perform: Callable[[], object] = _nothing
    clause: Clause | None = None
    """The clause that the step rests on."""
    branches: Mapping[Literal, Callable[[], object]] | None = None
    """For a split: how to enter each branch, from left to right."""
    expansion: tuple[Step, ...] = ()
    """For a derived rule: the steps that it stands for."""


@dataclass(frozen=True)
class Rule:
    """One inference. `condition` gets the state, then the argument and the detail if the rule has them."""

    name: str
    condition: Callable[..., Effect]
    takes: Kind | None = None
    keyword: str | None = None
    detail: Kind | None = None
    candidates: Callable[[Any], Iterable[Any]] | None = None
    """Arguments, or whole steps, that are worth trying in a state. `condition` has the last word."""
    infer: Callable[[Any, Step, Claim], Step] | None = None
    """Fills in from the claimed state what a step leaves out."""
    optional: bool = False
    """The argument may be missing."""
    lists_all: bool = True
    """False if `candidates` gives only the usual ones of many instances."""
    roles: frozenset[Role] = frozenset()
    aliases: tuple[str, ...] = ()
    """Other names by which a file may call it."""
    is_rare: bool = False
    """Sheets and buttons name it only where it has an instance."""

    def is_offered(self, state: State) -> bool:
        return not self.is_rare or next(iter(self.tries(state)), None) is not None

    def also_called(self, *aliases: str) -> "Rule":
        return replace(self, aliases=aliases)

    @property
    def inference(self) -> str:
        return inspect.getdoc(self.condition) or ""

    def effect(self, state: State, step: Step) -> Effect:
        if self.detail:
            return self.condition(state, step.argument, step.detail)
        return self.condition(state, step.argument) if self.takes else self.condition(state)

    def spells_state(self, step: Step) -> bool:
        return bool(self.takes and self.takes.is_state and step.argument is not None)

    def tries(self, state: State) -> Iterator[Step]:
        for candidate in self.candidates(state) if self.candidates else [None] * (self.takes is None):
            yield candidate if isinstance(candidate, Step) else Step(self.name, candidate)

    def legal(self, state: State) -> Iterator[tuple[Step, Effect]]:
        for step in self.tries(state):
            try:
                yield step, self.effect(state, step)
            except (Refusal, WorkLimitError):
                check_time()

    def show(self, step: Step) -> Phrase:
        parts: list[Piece | Phrase] = [self.name]
        if self.takes and step.argument is not None:
            parts.append(self.takes.show(step.argument))
        if self.keyword and self.detail and step.detail is not None:
            parts += [self.keyword, self.detail.show(step.detail)]
        return joined(parts, " ")


def rule(
    name: str,
    takes: Kind | None = None,
    *,
    role: Role | Iterable[Role] | None = None,
    by: Kind | None = None,
    to: Kind | None = None,
    candidates: Callable[[Any], Iterable[Any]] | None = None,
    infer: Callable[[Any, Step, Claim], Step] | None = None,
    optional: bool = False,
    lists_all: bool = True,
) -> Callable[[Callable[..., Effect]], Rule]:
    """Makes a rule of a function that returns the step's Effect or raises a Refusal.

    The function's docstring states the inference.
    """
    keyword = "by" if by else "to" if to else None
    roles = CUSTOMARY.get(name, ()) if role is None else [role] if isinstance(role, Role) else role
    return lambda condition: Rule(
        name, condition, takes, keyword, by or to, candidates, infer, optional, lists_all, frozenset(roles)
    )


class Written(NamedTuple):
    """A wrong step as its author wrote it."""

    step: Step
    roles: frozenset[Role]
    claim: Claim
    legal: Effect | None
    """The step's effect, if only the claim is wrong."""


class Setting(NamedTuple):
    """A parameter of a calculus. Its value goes to `start` as text, by keyword."""

    name: str
    meaning: str
    symbol: str = ""
    """The letter that the literature uses, which serves as a name too."""
    renamed: Callable[[str | None, Cnf, Mapping[Literal, Literal]], str | None] = lambda value, *_: value
    """The value for a variant, given the image of each atom."""
    is_convention: bool = False
    """It is a habit of a course, and its value holds for any formula."""
    demands: Mapping[str, str] = {}
    """For a value, how a sheet says it."""


class Task(NamedTuple):
    """How a sheet sets a calculus as homework."""

    words: str = ""
    """As a teacher would say it."""
    demands: tuple[str, ...] = ()
    """What the rules enforce, and a student could not know from their names."""
    sample: str = "<[-a,b], [-a,-b], [a,c]>"
    """A small formula over a, b and c, on which the sheet shows how to write an answer."""
    opening: tuple[str, ...] = ()
    """The first lines of that answer, where the strategy's would teach less."""
    if_unsatisfiable: str = ""
    """Other words for a formula without a model."""


def _with_released(rules: Iterable[Rule], keywords: Mapping[str, Any]) -> Iterator[Rule]:
    """The manual never showed `upward` and `as_written`, which are taken and have no effect."""
    for unknown in keywords.keys() - {
        "branching",
        "decision",
        "on_formulas",
        "spellings",
        "upward",
        "as_written",
    }:
        raise TypeError(f"Calculus() got an unexpected keyword argument '{unknown}'")
    for each in rules:
        splits = {Role.SPLITS} if keywords.get("branching") and Role.DECIDES in each.roles else set()
        aliases = [word for word, name in (keywords.get("spellings") or {}).items() if name == each.name]
        yield (
            replace(each, roles=each.roles | splits, aliases=(*each.aliases, *aliases)) if keywords else each
        )


class Calculus:
    """A start state and rules. What else a calculus is follows from its state and the roles of its rules."""

    def __init__(
        self,
        name: str,
        title: str,
        start: Callable[..., State],
        rules: Iterable[Rule],
        *,
        strategy: type[Any] | None = None,
        task: Task | None = None,
        views: Mapping[str, str] | None = None,
        settings: Iterable[Setting] = (),
        **released: Any,
    ) -> None:
        """`released` takes the keywords with which calculi once said what rules and states now say."""
        self.name = name
        self.title = title
        self.start = start
        self.rules = {rule.name: rule for rule in _with_released(rules, released)}
        self.strategy = strategy
        """The class that picks the steps of a run. Without one, the first step that applies is taken."""
        self.task = task or Task()
        self.views = dict(views or {})
        """Its own figures, under the names by which users ask for them. The first is its default."""
        self.settings = tuple(settings)
        self.values: dict[str, str] = {}
        """Of the settings that were given."""
        self._players = {role: each.name for each in reversed(self.rules.values()) for role in each.roles}
        self._spellings = {
            word.casefold(): each.name for each in self.rules.values() for word in each.aliases
        } | {name.casefold(): name for name in self.rules}
        self.on_formulas = bool(getattr(getattr(start, "func", start), "on_formulas", False))
        self.branching = bool(self.rule_for(Role.SPLITS))
        """Its derivations are trees."""
        self.decision = self.rule_for(Role.DECIDES, Role.ELIMINATES)
        """The rule whose literals a user may list in advance."""
        for key in released.keys() & {"on_formulas", "branching", "decision"}:
            setattr(self, key, released[key] or getattr(self, key))

    def __repr__(self) -> str:
        return f"<calculus {self}>"

    def __str__(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return f"{self.name}({values})" if values else self.name

    def given(self, values: Mapping[str, object]) -> "Calculus":
        """The same calculus with these settings. `start` checks their values."""
        called = {word: each.name for each in self.settings for word in (each.name, each.symbol) if word}
        for name in values.keys() - called.keys():
            known = ", ".join(each.name for each in self.settings) or "none"
            raise InputError(f"{self.name} has no setting '{name:.40}'; it has {known}")
        if not values:
            return self
        texts = self.values | {called[name]: " ".join(str(value).split()) for name, value in values.items()}
        other = copy(self)
        other.values = {each.name: texts[each.name] for each in self.settings if each.name in texts}
        other.start = partial(self.start, **other.values)
        return other

    def read(self, formula: str | Cnf) -> Cnf:
        """The formula in the shape that this calculus starts from."""
        if isinstance(formula, Cnf):
            if self.on_formulas == (type(formula) is not Cnf):
                return formula
            return self.read(str(formula))
        return read_sentence(formula) if self.on_formulas else read_cnf(formula)

    def with_rule(self, more: Rule) -> "Calculus":
        other = copy(self)
        other.rules = self.rules | {more.name: more}
        return other

    def plays(self, rule: str, *roles: Role) -> bool:
        """Whether the rule of that name has one of the roles."""
        found = self.rules.get(rule)
        return found is not None and not found.roles.isdisjoint(roles)

    def rule_for(self, *roles: Role) -> str:
        """The name of the first rule with the first of these roles that the calculus has, or else ""."""
        return next((self._players[role] for role in roles if role in self._players), "")

    def rule_called(self, word: str) -> Rule | None:
        """By its name, an alias, or the course's name for it."""
        for name, own in current().rules:
            if (
                name in self.rules
                and re.sub("[ -]", "", own).casefold() == re.sub("[ -]", "", word).casefold()
            ):
                return self.rules[name]
        return self.rules.get(self._spellings.get(word.casefold(), ""))

    def rule(self, name: str) -> Rule:
        found = self.rules.get(name) or self.rule_called(name)
        if found is None:
            raise Refusal(
                "not-a-rule",
                "the rules of {} are {}.",
                self.name,
                listed((name for name in self.rules if name in self._spellings.values()), most=20),
            )
        return found

    def show(self, step: Step) -> Phrase:
        if step.rule == CASE:
            return Phrase("case {}", step.argument)
        found = self.rules.get(step.rule)
        return found.show(step) if found else Phrase("{}", step.rule)

    def label(self, step: Step) -> Phrase:
        """The step as it stands beside the state that it leads to."""
        found = self.rules.get(step.rule)
        return Phrase("{}", step.rule) if found and found.spells_state(step) else self.show(step)

    def applicable(self, state: State) -> Iterator[Step]:
        """Legal steps, rule by rule. A rule with endless instances, such as LEARN, offers the usual ones."""
        if state.outcome is None:
            for each in self.rules.values():
                yield from (step for step, _ in each.legal(state))
