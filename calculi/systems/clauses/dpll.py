"""DPLL on clause sets: Mon, Sub, Res, Split and the derived rule Prop."""

from collections.abc import Hashable, Iterable, Iterator

from calculi.kernel.calculus import CONFLICT, SAT, Calculus, Effect, Task, rule
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.cnf import Cnf
from calculi.logic.phrase import Clauses, Phrase, Piece, listed
from calculi.search.strategy import Choice
from calculi.search.trail_strategy import DecidingStrategy
from calculi.states import claims
from calculi.states.trail import TrailState


class ClauseSet(TrailState):
    """The clause set is the reduct under the literals made true so far, with equal clauses merged."""

    columns = ("Clause set",)
    shows_trail = False
    grows_upward = True

    def __init__(self, formula: Cnf) -> None:
        super().__init__(formula)
        self.remove(*(id for id, clause in enumerate(self.clauses) if clashing_atom(clause)))

    @property
    def outcome(self) -> str | None:
        if self.false_clause() is not None:
            return CONFLICT
        return None if self.reduct else SAT

    def remaining(self, most: int | None = None) -> Clauses:
        merged: dict[frozenset[Literal], Clause] = {}
        for clause in super().remaining().clauses:
            merged.setdefault(frozenset(clause), clause)
        return Clauses.of(merged.values(), most, is_set=True)

    def clause_with(self, literal: Literal) -> Clause | None:
        id = next(self.reduct.holding(literal), None)
        return None if id is None else self.reduct.clause(id)

    def longer_with(self, literal: Literal) -> list[int]:
        """The clauses with the literal, other than its unit clause."""
        return [id for id in self.reduct.holding(literal) if not self.is_unit(id, literal)]

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (self.remaining(most),)

    def key(self) -> Hashable:
        return frozenset(map(frozenset, self.remaining().clauses))

    def claim(self) -> Claim:
        return Claim(reduct=self.remaining().clauses)

    def verify(self, claim: Claim) -> None:
        if claim.trail is not None:
            raise Refusal("wrong-trail", "this calculus has no trail. Write the clause set after =>.")
        super().verify(Claim(outcome=claim.outcome))
        if claim.reduct is not None:
            claims.verify_clauses(claim.reduct, self.remaining(), "clause set")


def _units(state: ClauseSet) -> Iterable[Literal]:
    return dict.fromkeys(state.reduct.units())


def _require_occurrence(state: ClauseSet, x: Literal) -> None:
    if not state.reduct.occurs(x):
        if state.reduct.occurs(-x):
            raise Refusal(
                "wrong-sign", "{} does not occur in the clause set; only {} does.", x, -x, literal=x
            )
        raise Refusal("not-in-reduct", "{} does not occur in the clause set.", x, literal=x)


def _require_unit(state: ClauseSet, x: Literal) -> int:
    id = state.unit_clause(x)
    if id is not None:
        return id
    if state.unit_clause(-x) is not None:
        raise Refusal("wrong-sign", "the unit clause is {}, not {}.", (-x,), (x,), clause=(-x,))
    _require_occurrence(state, x)
    closest = min(map(state.reduct.clause, state.reduct.holding(x)), key=len)
    raise Refusal(
        "not-unit", "the set has no clause {}; the shortest with {} is {}.", (x,), x, closest, clause=closest
    )


def _require_complement(state: ClauseSet, x: Literal) -> None:
    if not state.reduct.occurs(-x):
        raise Refusal("monotone", "{} does not occur: Mon applies.", -x, literal=-x)


@rule("Mon", LITERAL, role=Role.PURE, candidates=lambda state: state.reduct.pure())
def mon(state: ClauseSet, x: Literal) -> Effect:
    """Γx, Δ  ⇝  Δ    iff  x occurs and -x does not"""
    _require_occurrence(state, x)
    clause = state.clause_with(-x)
    if clause is not None:
        raise Refusal(
            "not-pure", "{} occurs in {}, so {} is not monotone.", -x, clause, x, clause=clause, literal=-x
        )
    return Effect(Phrase("{} occurs and {} does not.", x, -x), lambda: state.assign(x))


@rule("Sub", LITERAL, role=Role.SUBSUMES, candidates=_units)
def sub(state: ClauseSet, x: Literal) -> Effect:
    """[x], Γx, Λ-x, Δ  ⇝  [x], Λ-x, Δ    iff  [x] is present, x occurs in another clause, and -x occurs"""
    _require_unit(state, x)
    _require_complement(state, x)
    longer = state.longer_with(x)
    if not longer:
        raise Refusal("nothing-subsumed", "{} occurs in no other clause: Res applies.", x, literal=x)
    subsumed = listed(dict.fromkeys(map(state.reduct.clause, longer)), most=4)
    return Effect(Phrase("{} subsumes {}.", (x,), subsumed), lambda: state.remove(*longer), (x,))


@rule("Res", LITERAL, role=Role.STRIKES, candidates=_units)
def res(state: ClauseSet, x: Literal) -> Effect:
    """[x], Λ-x, Δ  ⇝  Λ, Δ    iff  [x] is present, x occurs in no other clause, and -x occurs"""
    id = _require_unit(state, x)
    _require_complement(state, x)
    for other in state.longer_with(x):
        clause = state.reduct.clause(other)
        raise Refusal(
            "sub-first", "{} also occurs in {}: apply Sub first, or Prop.", x, clause, clause=clause
        )
    why = Phrase("{} is the only clause with {}, and {} is struck out.", (x,), x, -x)
    return Effect(why, lambda: state.assign(x, id), (x,))


@rule("Split", LITERAL, role=(Role.DECIDES, Role.SPLITS), candidates=lambda state: state.reduct.mixed())
def split(state: ClauseSet, x: Literal) -> Effect:
    """Γx, Λ-x, Δ  ⇝  Γ, Δ  |  Λ, Δ    iff  x and -x both occur"""
    if state.reduct.occurs(-x):
        _require_complement(state, -x)
    _require_occurrence(state, x)
    _require_complement(state, x)
    return Effect(
        Phrase("Both {} and {} occur.", x, -x),
        branches={-x: lambda: state.decide(-x), x: lambda: state.decide(x)},
    )


@rule("Prop", LITERAL, role=Role.PROPAGATES, candidates=_units)
def prop(state: ClauseSet, x: Literal) -> Effect:
    """[x], Γx, Λ-x, Δ  ⇝  Λ, Δ    iff  [x] is present. It stands for Sub and Res, for Res, or for Mon"""
    _require_unit(state, x)
    rules = [mon] if not state.reduct.occurs(-x) else [sub, res] if state.longer_with(x) else [res]

    def expand() -> None:
        for each in rules:
            each.condition(state, x).perform()

    why = Phrase("{} is a unit clause; this stands for {}.", (x,), listed(each.name for each in rules))
    return Effect(why, expand, (x,), expansion=tuple(Step(each.name, x) for each in rules))


class ClauseSetStrategy(DecidingStrategy):
    """Sub or Res on the leftmost unit clause that allows one, else Mon, else Split."""

    def choices(self) -> Iterator[Choice]:
        state, rule_for = self.state, self.derivation.calculus.rule_for
        while True:
            reduct = state.reduct
            pure = next(reduct.pure(), None)
            if unit := next((x for x in reduct.units() if reduct.occurs(-x)), None):
                others = any(not state.is_unit(id, unit) for id in reduct.holding(unit))
                yield Choice(Step(rule_for(Role.SUBSUMES if others else Role.STRIKES), unit))
            elif not self.wants_pure and (unit := next(reduct.units(), None)):
                yield Choice(Step(rule_for(Role.PURE), unit))
            # Split needs both signs, so without it there is no way round Mon.
            elif pure and (self.wants_pure or not (self.listed or any(reduct.mixed()))):
                yield Choice(Step(rule_for(Role.PURE), pure))
            else:
                yield self.decision(rule_for(Role.DECIDES), reduct.mixed())


DPLL = Calculus(
    "dpll",
    "DPLL on clause sets",
    ClauseSet,
    [sub, res, mon, split, prop],
    strategy=ClauseSetStrategy,
    task=Task(
        "Decide whether F is satisfiable by DPLL on clause sets.",
        (
            "Res needs Sub before it where the unit occurs in another clause; Prop does both.",
            "A branch ends with the empty clause or with no clause at all, so two opposite units take one "
            "more step.",
        ),
        "<[-a,b], [-a,-b], [a,c], [a,-c]>",
    ),
)
