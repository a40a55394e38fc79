"""Analytic tableaux, signed or unsigned. A step works on one branch."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple, cast

from calculi.kernel.calculus import Calculus, Effect, Setting, Task, rule
from calculi.kernel.kinds import Kind, json_text
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.errors import InputError
from calculi.logic.formula import Formula
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, Trail, as_text, joined
from calculi.logic.reading import read_formula
from calculi.search.strategy import Choice, SlowStrategy
from calculi.systems.formulas.branches import Branch, Entry, Tableau, signed


class Target(NamedTuple):
    sign: bool | None = None
    formula: Formula | None = None
    branch: int | None = None
    """Counted from 1 and from the left, closed ones included. Without it, the leftmost that fits."""


_SIGN = re.compile(r"\s*([TF])(?: ?: ?| |(?=[(¬~]))(?= *(?:[\w(¬~!⊤⊥]|-[^>]))")
_BRANCH = re.compile(r"\b(?:in |on )?branch (\d{1,6})$")


def _read(text: str, names: Names) -> Target:
    branch = _BRANCH.search(text.rstrip())
    text = text[: branch.start()] if branch else text
    sign = _SIGN.match(text)
    formula = " " * sign.end() + text[sign.end() :] if sign else text
    tree = read_formula(formula) if formula.strip() else None
    if unknown := next((atom for atom in (tree.atoms() if tree else ()) if atom not in names), None):
        raise InputError(f"{unknown:.40} is no atom of the formula", 1, text.find(unknown) + 1)
    return Target(sign[1] == "T" if sign else None, tree, int(branch[1]) if branch else None)


def _show(target: Target) -> Phrase:
    parts = [signed(target.sign, target.formula)] if target.formula else []
    return joined([*parts, *[f"in branch {target.branch}"] * (target.branch is not None)], " ")


ENTRY = Kind(
    "entry",
    "T p | q",
    _read,
    show=_show,
    to_json=lambda target, names: as_text(_show(target), names),
    from_json=lambda value, names: _read(json_text(value, "an entry"), names),
)


def _places(state: Tableau, target: Target) -> list[int]:
    """The open branches that the step may mean."""
    if target.branch is None:
        return [place for place, branch in enumerate(state.branches) if not branch.is_closed]
    if not 1 <= target.branch <= len(state.branches):
        raise Refusal("no-such-branch", "the last branch has the number {}.", str(len(state.branches)))
    if state.branches[target.branch - 1].is_closed:
        raise Refusal("already-ended", "that branch is closed.")
    return [target.branch - 1]


def _require_entry(state: Tableau, target: Target) -> tuple[int, Entry]:
    """It stands on an open branch: the leftmost that needs it, if one does."""
    if target.formula is None:
        raise Refusal("argument-missing", "it needs the entry to reduce.")
    entries, places = state.entries_for(target.sign, target.formula), _places(state, target)
    found = [(place, each) for place in places for each in entries if each in state.branches[place].entries]
    if not found:
        where = "that branch" if target.branch else "an open branch"
        if other := next((-x for x in entries for place in places if -x in state.branches[place].entries), 0):
            raise Refusal("wrong-sign", "it is {} that stands on {}.", state.show(other), where)
        raise Refusal("not-on-branch", "{} does not stand on {}.", signed(target.sign, target.formula), where)

    def idleness(pair: tuple[int, Entry]) -> tuple[bool, bool]:
        branch = state.branches[pair[0]]
        return pair[1] not in state.unreduced(branch), bool(branch.clash)

    return min(found, key=idleness)


def _reduction(state: Tableau, target: Target, branches: int) -> Effect:
    place, entry = _require_entry(state, target)
    rows = state.components(entry)
    if not rows:
        raise Refusal("nothing-to-reduce", "{} has no parts.", state.show(entry))
    gives = joined((joined(map(state.show, row), " and ") for row in rows), ", or else ")
    if len(rows) != branches:
        code, what = ("beta-as-alpha", "forks the branch") if rows[1:] else ("alpha-as-beta", "does not fork")
        raise Refusal(code, "{} means {}, so it {}.", state.show(entry), gives, what)
    return Effect(Phrase("It means {}.", gives), lambda: state.reduce(place, entry))


def step_on(state: Tableau, place: int, entry: Entry) -> Step:
    """The reduction of an entry on that branch. It names the branch only where it must."""
    target = Target(*state.written(entry))
    if _require_entry(state, target) != (place, entry):
        target = target._replace(branch=place + 1)
    return Step(beta.name if state.components(entry)[1:] else alpha.name, target)


def _reductions(state: Tableau, branches: int) -> Iterator[Step]:
    for place in _places(state, Target()):
        entries = state.unreduced(state.branches[place])
        yield from (
            step_on(state, place, each) for each in entries if len(state.components(each)) == branches
        )


@rule("Alpha", ENTRY, role=Role.EXTENDS, candidates=lambda state: _reductions(state, 1))
def alpha(state: Tableau, target: Target) -> Effect:
    """T φ∧ψ ⇝ T φ, T ψ;   F φ∨ψ ⇝ F φ, F ψ;   F φ→ψ ⇝ T φ, F ψ;   T ¬φ ⇝ F φ;   F ¬φ ⇝ T φ;
    ↑ and ↓ as ∧ and ∨ under the other sign
    iff  the entry stands on an open branch, which gets the new ones
    """
    return _reduction(state, target, 1)


@rule("Beta", ENTRY, role=Role.FORKS, candidates=lambda state: _reductions(state, 2))
def beta(state: Tableau, target: Target) -> Effect:
    """F φ∧ψ ⇝ F φ | F ψ;   T φ∨ψ ⇝ T φ | T ψ;   T φ→ψ ⇝ F φ | T ψ;
    T φ↔ψ ⇝ T φ, T ψ | F φ, F ψ;   F φ↔ψ ⇝ T φ, F ψ | F φ, T ψ;
    ⊙ as ↔;   ⊕, ↑ and ↓ as ↔, ∧ and ∨ under the other sign
    iff  the entry stands on an open branch, which forks
    """
    return _reduction(state, target, 2)


def _closings(state: Tableau) -> Iterator[Target | None]:
    places = [place for place in _places(state, Target()) if state.branches[place].clash]
    return (None if place == places[0] else Target(branch=place + 1) for place in places)


@rule("Close", ENTRY, role=Role.CLOSES, optional=True, candidates=_closings)
def close(state: Tableau, target: Target | None) -> Effect:
    """a branch  ⇝  closed; UNSAT once all are    iff  it holds T φ and F φ, or T ⊥, or F ⊤"""
    target = target or Target()
    named = state.entries_for(None, target.formula) if target.formula else []
    for branch in (state.branches[place] for place in _places(state, target)):
        clashes = [branch.clash] * (target.formula is None and bool(branch.clash))
        for entry in (x for each in named for x in (each, -each) if x in branch.entries):
            if (other := state.clash_with(branch, entry)) is not None:
                clashes.append((*other, branch.entries[entry]))
        for clash in clashes:
            why = joined((state.show(state.lines[line].entry) for line in clash), " and ")
            return Effect(Phrase("The branch holds {}.", why), partial(state.close, branch, clash))
    what = (
        Phrase("a contradiction on {}", signed(None, target.formula)) if target.formula else "a contradiction"
    )
    raise Refusal(
        "no-clash", "{} {}.", "that branch lacks" if target.branch else "no open branch holds", what
    )


def require_finished(state: Tableau, branch: Branch) -> None:
    if branch.clash:
        shown = joined((state.show(state.lines[line].entry) for line in branch.clash), " and ")
        raise Refusal("not-satisfied", "the branch holds {}, so it closes.", shown)
    for entry in state.unreduced(branch):
        raise Refusal(
            "not-satisfied", "the branch is not finished: {} is not reduced on it.", state.show(entry)
        )


@rule("SAT", role=Role.SATISFIES)
def sat(state: Tableau) -> Effect:
    """⇝  SAT    iff  some branch has no contradiction, and each of its entries is reduced on it"""
    branches = [state.branches[place] for place in _places(state, Target())]
    branch = min(branches, key=lambda each: (bool(each.clash), any(state.unreduced(each))))
    require_finished(state, branch)
    why = Phrase("A branch is finished and open, and gives {}.", Trail(tuple(state.literals(branch))))
    return Effect(why, lambda: state.satisfy(branch))


class TableauStrategy(SlowStrategy):
    """Depth first. Close if possible, else α, else the β that closes most branches at once."""

    def choices(self) -> Iterator[Choice]:
        state = cast(Tableau, self.derivation.state)
        while True:
            places = _places(state, Target())
            is_done = (state.is_finished(state.branches[place]) for place in places)
            unfinished = (place for place in places if not state.is_finished(state.branches[place]))
            place = next(unfinished, None) if self.options.whole_tree or not any(is_done) else None
            place = next((each for each in places if state.branches[each].clash), place)
            yield Choice(Step(sat.name) if place is None else self._step(state, place))

    def _step(self, state: Tableau, place: int) -> Step:
        branch = state.branches[place]

        def growth(entry: Entry) -> tuple[int, int]:
            rows = state.components(entry)
            return len(rows), sum(all(state.clash_with(branch, x) is None for x in row) for row in rows)

        return (
            Step(close.name)
            if branch.clash
            else step_on(state, place, min(state.unreduced(branch), key=growth))
        )


TABLEAU = Calculus(
    "tableau",
    "Analytic tableaux",
    Tableau,
    [alpha, beta, close, sat],
    strategy=TableauStrategy,
    task=Task(
        "Decide with a tableau whether F is satisfiable.",
        (
            "Reduce one connective at a time: Alpha extends a branch, also for a negation, and Beta "
            "forks it.",
            "Mark each branch that closes. One finished open branch is enough. End with SAT or UNSAT.",
            "Draw the tree, or list the steps. A step works on the leftmost open branch that needs it; "
            "to pick another, add 'in branch 2', counting all branches from the left.",
        ),
        "(a -> b) & (a & -c)",
    ),
    views={"tableau": "tableau"},
    settings=[
        Setting(
            "notation",
            "signed, with T and F; or unsigned, with ¬φ for F φ",
            is_convention=True,
            demands={"unsigned": "Write the entries without signs, with ¬ for what is to be false."},
        )
    ],
)
