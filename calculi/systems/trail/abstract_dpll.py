"""Abstract DPLL, by Nieuwenhuis, Oliveras and Tinelli (2006)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import cast

from calculi import toolkit
from calculi.analysis.learning import Scheme
from calculi.logic.phrase import Piece
from calculi.states.arguments import new_clause, written_level
from calculi.states.conditions import open_literals, require_mention
from calculi.states.linear_resolution import asserting_clause, find_chain
from calculi.states.store import ALL, USED
from calculi.states.trail import ATOMS
from calculi.toolkit import Claim, Clause, Effect, Literal, Phrase, Refusal, Role, Step, Symbol, Trail, rule


class State(toolkit.TrailState):
    """M ‖ F. It is final, and shows SAT, when M gives every atom of F a value and no clause is false."""

    @property
    def outcome(self) -> str | None:
        is_final = not self.reduct and not any(_undefined(self))
        return self.ended or (toolkit.SAT if is_final else None)

    def notation(self, most: int | None = None) -> Phrase:
        if self.ended:
            return Phrase("FailState")
        trail = self.raised(most=most) if self.trail else Symbol("∅", "()")
        return Phrase("{} {} {}", trail, Symbol("‖", "||"), self.shown_formula(most))

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return self.notation(most), "" if self.ended else self.remaining(most)

    def claim(self) -> Claim:
        return Claim() if self.ended else replace(super().claim(), notation=self.notation())


def _undefined(state: State) -> Iterator[Literal]:
    return open_literals(state, ALL if state.scope == ALL else USED)


def _require_undefined(state: State, literal: Literal, among: Iterable[Literal]) -> None:
    if literal in among or -literal in among:
        raise Refusal("already-assigned", "{} is already defined.", abs(literal), literal=literal)
    if not (state.mentions(literal) or state.is_assigned(literal) or literal in _undefined(state)):
        raise Refusal("unknown-atom", "{} does not occur in the formula.", abs(literal), literal=literal)


def _require_conflict(state: State, with_decision: bool) -> Clause:
    false = state.false_clause()
    if false is None:
        raise Refusal("no-conflict", "no clause is false.")
    if state.level and not with_decision:
        raise Refusal("decision-left", "the trail holds the decision {}.", state.decisions()[-1])
    if with_decision and not state.level:
        raise Refusal("no-decision", "the trail holds no decision, so Fail applies.")
    return false


def _require_entailed(clauses: Iterable[Clause], clause: Clause) -> None:
    model = toolkit.find_model(clauses, [-literal for literal in clause])
    if model is not None:
        raise Refusal(
            "not-entailed",
            "{} is not entailed: it is false in the model {}.",
            clause,
            Trail(model),
            model=model,
        )


@rule(
    "UnitPropagate",
    toolkit.LITERAL,
    role=Role.PROPAGATES,
    candidates=lambda state: state.reduct.units(),
    infer=toolkit.new_literal,
)
def unit_propagate(state: State, literal: Literal) -> Effect:
    """M ‖ F, C ∨ l  ⇝  M l ‖ F, C ∨ l    iff  M ⊨ ¬C and l is undefined in M"""
    _require_undefined(state, literal, state.position)
    id = state.unit_clause(literal)
    if id is None:
        raise Refusal("not-unit", "no clause has {} as its last open literal.", literal, literal=literal)
    reason = state.clauses[id]
    return Effect(
        Phrase("Of {} only {} is left.", reason, literal), lambda: state.assign(literal, id), reason
    )


def _pure(state: State) -> Iterator[Literal]:
    return (x for x in _undefined(state) if state.mentions(x) and next(state.holding(-x), None) is None)


@rule("PureLiteral", toolkit.LITERAL, role=Role.PURE, candidates=_pure, infer=toolkit.new_literal)
def pure_literal(state: State, literal: Literal) -> Effect:
    """M ‖ F  ⇝  M l ‖ F    iff  l occurs in F, ¬l occurs in no clause of F, and l is undefined in M"""
    _require_undefined(state, literal, state.position)
    require_mention(state, literal)
    if (id := next(state.holding(-literal), None)) is not None:
        clause = state.clauses[id]
        hint = " That clause counts although it is satisfied." * (not state.reduct.occurs(-literal))
        code = "wrong-sign" if next(state.holding(literal), None) is None else "not-pure"
        raise Refusal(code, "{} occurs in {}.{}", -literal, clause, hint, clause=clause, literal=-literal)
    return Effect(Phrase("{} occurs in no clause.", -literal), lambda: state.assign(literal))


@rule("Decide", toolkit.LITERAL, role=Role.DECIDES, candidates=_undefined, infer=toolkit.new_literal)
def decide(state: State, literal: Literal) -> Effect:
    """M ‖ F  ⇝  M l* ‖ F    iff  l or ¬l occurs in F, and l is undefined in M"""
    _require_undefined(state, literal, state.position)
    return Effect(Phrase("{} is undefined.", abs(literal)), lambda: state.decide(literal))


@rule("Fail", role=Role.REFUTES)
def fail(state: State) -> Effect:
    """M ‖ F, C  ⇝  FailState    iff  M ⊨ ¬C and M has no decision"""
    false = _require_conflict(state, with_decision=False)
    return Effect(Phrase("{} is false with no decision.", false), lambda: state.end(toolkit.UNSAT), false)


def _jump(state: State, level: int, literal: Literal, reason: Clause | None = None) -> None:
    state.keep(state.length_at(level))
    id = state.unit_clause(literal)
    state.assign(literal, id if reason is None else state.lemma(reason))


@rule("Backtrack", role=Role.BACKTRACKS)
def backtrack(state: State) -> Effect:
    """M l* N ‖ F, C  ⇝  M ¬l ‖ F, C    iff  M l* N ⊨ ¬C and N has no decision"""
    false = _require_conflict(state, with_decision=True)
    last = state.decisions()[-1]
    why = Phrase("{} is false, so {} is flipped.", false, last)
    return Effect(why, lambda: _jump(state, state.level - 1, -last), false)


def _backjumps(state: State) -> Iterator[Step]:
    for clause in toolkit.usual_resolvents(state):
        yield from (Step("Backjump", clause, level) for level in toolkit.asserting_levels(state, clause))


def _from_state(state: State, step: Step, claim: Claim) -> Step:
    """Where resolution gives no clause, the weakest one is meant: if any will do, that one does."""
    if claim.trail is None or not claim.trail.literals:
        return step
    step, asserted = written_level(state, step, claim), claim.trail.literals[-1]
    if step.argument is not None:
        return step
    kept = state.trail[: state.length_at(step.detail)]
    weakest = (*(-literal for literal in kept if state.reason(literal) is None), asserted)
    return step._replace(argument=asserting_clause(state, asserted, step.detail) or weakest)


@rule(
    "Backjump",
    toolkit.CLAUSE,
    role=Role.JUMPS,
    to=toolkit.LEVEL,
    candidates=_backjumps,
    infer=_from_state,
    lists_all=False,
)
def backjump(state: State, clause: Clause, level: int | None) -> Effect:
    """M l* N ‖ F, C  ⇝  M l' ‖ F, C    iff  M l* N ⊨ ¬C, and for the step's clause C' ∨ l':
    F, C ⊨ C' ∨ l',  M ⊨ ¬C',  l' is undefined in M, and its atom occurs in F
    """
    false = _require_conflict(state, with_decision=True)
    for target in range(state.level) if level is None else range(level, min(level + 1, state.level)):
        kept = set(state.trail[: state.length_at(target)])
        left = [literal for literal in clause if -literal not in kept]
        if len(left) == 1:
            _require_undefined(state, left[0], kept)
            _require_entailed(state.formula(), clause)
            why = Phrase("{} is false, and the formula entails {}, which gives {}.", false, clause, left[0])
            return Effect(why, partial(_jump, state, target, left[0], clause), false)
    where = "any earlier level" if level is None else f"an earlier level {level}"
    raise Refusal("not-asserting", "{} is no unit clause at {}.", clause, where, clause=clause)


@rule(
    "Learn",
    toolkit.CLAUSE,
    role=Role.LEARNS,
    candidates=toolkit.usual_resolvents,
    infer=new_clause,
    lists_all=False,
)
def learn(state: State, clause: Clause) -> Effect:
    """M ‖ F  ⇝  M ‖ F, C    iff  each atom of C occurs in F, and F ⊨ C"""
    for literal in clause:
        _require_undefined(state, literal, ())
    _require_entailed(state.formula(), clause)
    return Effect(Phrase("The formula entails it."), lambda: state.learn(clause))


@rule("Forget", toolkit.CLAUSE, role=Role.FORGETS, candidates=lambda state: dict.fromkeys(state.formula()))
def forget(state: State, clause: Clause) -> Effect:
    """M ‖ F, C  ⇝  M ‖ F    iff  F ⊨ C"""
    id = state.find(clause)
    if id is None:
        raise Refusal("no-such-clause", "{} is not a clause of the formula.", clause, clause=clause)
    _require_entailed((state.clauses[other] for other in state.ids() if other != id), clause)
    return Effect(Phrase("The other clauses entail it."), lambda: state.remove(id), clause)


@rule("Restart", role=Role.RESTARTS)
def restart(state: State) -> Effect:
    """M ‖ F  ⇝  ∅ ‖ F"""
    return Effect(Phrase("The search may start again at any time."), lambda: state.keep(0))


class Strategy(toolkit.TrailStrategy):
    """Backjump where the clauses of F give a clause for it, and else Backtrack. It learns only to restart."""

    most_steps = 10_000
    simplifies = False
    scope = USED

    @property
    def wants_pure(self) -> bool:
        return super().wants_pure and self.options.with_pure

    def pure_literals(self) -> Iterator[Literal]:
        return _pure(cast(State, self.state))

    def after_conflict(self) -> Iterable[Step]:
        state, steps = self.state, list(super().after_conflict())
        if steps[0].rule != backjump.name:
            return steps
        if self.options.restart:
            return [Step(learn.name, steps[0].argument)]
        chain = find_chain(state, steps[0].argument)
        rests_on_f = chain and all(state.find(step.side) is not None for step in chain.steps)
        return steps if rests_on_f or self.options.scheme != Scheme() else [Step(backtrack.name)]


ABSTRACT_DPLL = toolkit.Calculus(
    "abstract-dpll",
    "Abstract DPLL",
    State,
    [
        fail.also_called("UNSAT"),
        backjump,
        backtrack,
        unit_propagate,
        pure_literal,
        decide,
        learn,
        forget,
        restart,
    ],
    strategy=Strategy,
    settings=[ATOMS],
    task=toolkit.Task(
        "Decide whether F is satisfiable by a run of abstract DPLL.",
        (
            "The run ends with Fail, or when every atom has a value and no clause is false.",
            "A literal is pure only if no clause of F, satisfied or not, holds its complement.",
        ),
    ),
)
