"""Normal forms by rewriting. A step gives the formula that results: of one law, or of several."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from calculi.kernel.calculus import Effect, Rule, State, Written, rule
from calculi.kernel.kinds import Kind, json_text
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic import laws
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.effort import check_time
from calculi.logic.errors import WorkLimitError
from calculi.logic.formula import Atom, Binary, Connective, Formula, Not, Path
from calculi.logic.phrase import Phrase, Piece, Trail
from calculi.logic.reading import read_formula
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.terms import Place, Terms, path_of, places, replaced
from calculi.solver.formulas import equivalent, satisfying
from calculi.systems.formulas.phases import phases

WORK_LIMIT = 1_000_000
"""Symbols in all the instances of a law that are tried for one step."""

FORMULA = Kind(
    "formula",
    "-p | q",
    lambda text, _: read_formula(text),
    show=phrase,
    to_json=lambda formula, _: str(formula),
    from_json=lambda value, _: read_formula(json_text(value, "a formula")),
    is_state=True,
)

LAWS = {
    "Constant": laws.CONSTANT,
    "Equivalence": laws.EQUIVALENCE,
    "Implication": laws.IMPLICATION,
    "Unfold": laws.UNFOLDING,
    "DoubleNegation": laws.DOUBLE_NEGATION,
    "DeMorgan": laws.DE_MORGAN,
}


class Rewriting(State):
    """It ends when no law applies any more."""

    columns: tuple[str, ...] = ("Formula",)
    on_formulas = True

    def __init__(self, formula: Cnf, goal: str = "NNF", outside: Connective | None = None) -> None:
        self.goal, self.outside = goal, outside
        self.laws = LAWS | ({"Distribution": laws.distribution(outside)} if outside else {})
        self.names, self.atoms = formula.names.copy(), formula.atoms
        self.start = phases(tree_of(formula), outside)
        self.become(tree_of(formula))

    def become(self, formula: Formula, changed: Path | None = None) -> None:
        self.formula, self.changed = formula, changed
        self.is_normal = not any(next(self.instances(law.usual), None) for law in self.laws.values())

    @property
    def is_named(self) -> bool:
        """Whether some subformula has a name, which ends the rewriting."""
        return False

    def require_rewriting(self) -> None:
        if self.is_named:
            raise Refusal("already-named", "the formula is rewritten only before a subformula has a name.")

    def instances(self, law: Callable[[Formula], Iterator[Formula]]) -> Iterator[tuple[Place, Formula]]:
        return ((place, new) for place in places(self.formula) for new in law(place[0]))

    def find(
        self, law: Callable[[Formula], Iterator[Formula]], result: Formula
    ) -> tuple[Place, Formula] | None:
        """An instance that gives the result, up to order and grouping."""
        terms, size = Terms(), self.formula.size()
        wanted = terms.number(result)
        for tried, (place, new) in enumerate(self.instances(law)):
            if terms.number(replaced(place, new)) == wanted:
                return place, new
            check_time()
            if tried * size > WORK_LIMIT:
                raise WorkLimitError("there are too many ways to apply the law to try them all")
        return None

    def law_for(self, result: Formula) -> str | None:
        """The law of which one instance gives the result."""
        for index in 0, 1:
            for name, law in self.laws.items():
                if self.find(law[index], result):
                    return name
        return None

    @property
    def outcome(self) -> str | None:
        return self.goal if self.is_normal else None

    def assignment(self) -> Iterable[Literal]:
        return ()

    def as_written(self, written: Written) -> Effect | None:
        step, _, claim, legal = written
        result = claim.own if step.argument is None else step.argument
        if legal or result is None:
            return legal
        # Work on another formula is no work on this one.
        old, new = (sum(isinstance(x, Atom) for x in each.subformulas()) for each in (self.formula, result))
        is_near = len(set(result.atoms()) ^ set(self.formula.atoms())) <= 2 and 2 * new >= old
        is_near = is_near and len(set(result.atoms()) - set(self.formula.atoms())) < 2
        return Effect(Phrase(""), lambda: self.become(result)) if is_near else None

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (phrase(self.formula, self.changed, most, flat=True),)

    def work_left(self) -> float | None:
        return 0 if self.is_normal else max(self.start.weigh(phases(self.formula, self.outside)), 0.5)

    def key(self) -> Hashable:
        return self.formula

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, own=None))
        terms = Terms()
        if claim.own is not None and terms.number(claim.own) != terms.number(self.formula):
            raise Refusal("wrong-formula", "the formula after it is {}.", phrase(self.formula, most=10))


def _rewrite(name: str, state: Rewriting, result: Formula) -> Effect:
    state.require_rewriting()
    law = state.laws[name]
    found = state.find(law.usual, result)
    if found is None:
        require_equivalence(state, result)
        found = state.find(law.regrouped, result)
    if found is None:
        raise _no_instance(state, result)
    place, new = found
    why = Phrase("{} becomes {}.", phrase(place[0], most=5), phrase(new, most=5))
    return Effect(why, lambda: state.become(result, _path_to(result, new, path_of(place))))


def _path_to(result: Formula, new: Formula, usual: Path) -> Path | None:
    """Where the new part stands. The author may have moved it, or merged it into a chain."""
    terms = Terms()
    wanted, size = terms.number(new), new.size()
    part = result
    with suppress(IndexError):
        for index in usual:
            part = part.operands[index]
        if terms.number(part) == wanted:
            return usual
    small = size * result.size() < WORK_LIMIT // 100
    return next(
        (path_of(place) for place in places(result) if small and terms.number(place[0]) == wanted), None
    )


def require_equivalence(state: Rewriting, result: Formula) -> None:
    if equivalent(state.formula, result):
        return
    model = satisfying(Not(Binary(Connective.IFF, state.formula, result)), state.names)
    if model is not None:
        # The result may have atoms that the derivation has no numbers for.
        named = state.names.all_signed(model)
        old, new = ("true", "false") if state.formula.holds(named) else ("false", "true")
        known = all(abs(literal) in state.atoms for literal in model)
        raise Refusal(
            "not-equivalent",
            "under {} the formula before is {} and this one is {}.",
            Trail(model) if known else f"({', '.join(named)})",
            old,
            new,
            model=model if known else None,
        )


def _no_instance(state: Rewriting, result: Formula) -> Refusal:
    with suppress(WorkLimitError):
        if other := state.law_for(result):
            return Refusal("wrong-rule", "this rewrite is {}.", other)
    return Refusal(
        "not-one-rewrite", "the formula is equivalent, but no single rewrite at one place gives it."
    )


def _written_result(state: Rewriting, step: Step, claim: Claim) -> Step:
    return step._replace(argument=claim.own) if step.argument is None else step


def law_rule(name: str, inference: str) -> Rule:
    def results(state: Rewriting) -> Iterator[Formula]:
        return (replaced(place, new) for place, new in state.instances(state.laws[name].usual))

    condition = partial(_rewrite, name)
    condition.__doc__ = inference
    return rule(
        name, FORMULA, role=Role.REWRITES, candidates=results, infer=_written_result, lists_all=False
    )(condition)


TO_NNF = (
    law_rule(
        "Constant", "X ∧ ⊤  ⇝  X,    X ∧ ⊥  ⇝  ⊥,    ¬⊤  ⇝  ⊥,    and likewise for the other connectives"
    ).also_called("Constants"),
    law_rule(
        "Equivalence", "X ↔ Y  ⇝  (X → Y) ∧ (Y → X),    or (¬X ∨ Y) ∧ (X ∨ ¬Y),    or (X ∧ Y) ∨ (¬X ∧ ¬Y)"
    ),
    law_rule("Implication", "X → Y  ⇝  ¬X ∨ Y,    X ← Y  ⇝  X ∨ ¬Y"),
    replace(
        law_rule(
            "Unfold",
            "X ⊕ Y  ⇝  (X ∨ Y) ∧ (¬X ∨ ¬Y),    or (X ∧ ¬Y) ∨ (¬X ∧ Y),    or ¬(X ↔ Y),\n"
            "X ↑ Y  ⇝  ¬(X ∧ Y),    X ↓ Y  ⇝  ¬(X ∨ Y),    X ⊙ Y  ⇝  X ↔ Y",
        ),
        is_rare=True,
    ),
    law_rule("DoubleNegation", "¬¬X  ⇝  X").also_called("Double"),
    law_rule("DeMorgan", "¬(X ∧ Y)  ⇝  ¬X ∨ ¬Y,    ¬(X ∨ Y)  ⇝  ¬X ∧ ¬Y").also_called("De"),
)


@rule("Rewrite", FORMULA, role=Role.CONDENSES, lists_all=False)
def rewrite(state: Rewriting, result: Formula) -> Effect:
    """X  ⇝  Y    iff  X and Y are equivalent, and the step leaves some of the working to other lines"""
    state.require_rewriting()
    require_equivalence(state, result)
    before, after = (phases(each, state.outside) for each in (state.formula, result))
    if state.start.is_leap(before, after):
        raise Refusal("no-working", "the formula is equivalent, but the working that leads to it is missing.")
    return Effect(Phrase("It is equivalent to the formula before."), lambda: state.become(result))
