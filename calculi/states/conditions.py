"""Side conditions that several rules share. Each raises the refusal that explains it."""

from collections.abc import Iterator
from functools import partial

from calculi.kernel.calculus import Effect
from calculi.kernel.refusal import Refusal
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, listed
from calculi.states.store import LEFT, USED
from calculi.states.trail import TrailState

_MOST_KEPT = 5000


def require_conflict(state: TrailState) -> Clause:
    """[] ∈ F|J. Returns the leftmost false clause."""
    false = state.false_clause()
    if false is not None:
        return false
    reduct = state.reduct
    if not reduct:
        raise Refusal(
            "empty-clause-is-not-empty-set",
            "no clause is false. The reduct has no clauses at all, so SAT applies.",
        )
    closest = state.clauses[min(reduct.ids(), key=lambda id: len(reduct.clause(id)))]
    raise Refusal(
        "no-conflict", "no clause is false. The closest: {}.", standing(state, closest), clause=closest
    )


def require_no_conflict(state: TrailState, rule: str) -> None:
    false = state.false_clause()
    if false is not None:
        raise Refusal(
            "in-conflict", "{} is false, and {} needs a state without a conflict.", false, rule, clause=false
        )


def require_unassigned(state: TrailState, literal: Literal) -> None:
    if state.is_assigned(literal):
        true = literal if literal in state.position else -literal
        raise Refusal("already-assigned", "{} is already on the trail.", true, literal=true)


def require_mention(state: TrailState, literal: Literal) -> None:
    if not state.mentions(literal):
        raise Refusal(
            "unknown-atom", "the atom {} does not occur in the formula.", abs(literal), literal=literal
        )


def require_occurrence(state: TrailState, literal: Literal) -> None:
    """The literal's atom occurs in F|J."""
    if not (state.reduct.occurs(literal) or state.reduct.occurs(-literal)):
        require_unassigned(state, literal)
        require_mention(state, literal)
        raise Refusal(
            "not-in-reduct",
            "{} does not occur in the reduct: every clause with it is satisfied.",
            abs(literal),
            literal=literal,
        )


def require_open(state: TrailState, literal: Literal, scope: str) -> Phrase:
    """The atom may be decided within this scope. Returns why."""
    atom = abs(literal)
    if scope == LEFT:
        require_occurrence(state, literal)
        return Phrase("{} occurs in the reduct", atom)
    if scope == USED or atom not in state.input.atoms:
        require_mention(state, literal)
    require_unassigned(state, literal)
    return Phrase("{} {}is unassigned", atom, "occurs in the formula and " * (scope == USED))


def open_literals(state: TrailState, scope: str) -> Iterator[Literal]:
    return (literal for atom in state.open_atoms(scope) for literal in (atom, -atom))


def require_member(state: TrailState, clause: Clause) -> int:
    """C ∈ F. Returns the id of its leftmost copy."""
    id = state.find(clause)
    if id is not None:
        return id
    reduct = state.reduct
    whole = next((id for id in reduct.ids() if set(reduct.clause(id)) == set(clause)), None)
    hint = "" if whole is None else Phrase(" It is what the trail leaves of {}.", state.clauses[whole])
    raise Refusal("no-such-clause", "{} is not a clause of the formula.{}", clause, hint, clause=clause)


def require_reason(state: TrailState, literal: Literal, clause: Clause) -> int:
    """C ∈ F and C|J = [L]. Returns the clause's id."""
    id = require_member(state, clause)
    if not state.is_unit(id, literal):
        require_unassigned(state, literal)
        problem = standing(state, clause, literal) if literal in clause else Phrase("it lacks {}", literal)
        code = "wrong-sign" if state.is_unit(id, -literal) else "wrong-reason"
        raise Refusal(
            code, "{} is not the unit {} under the trail: {}.", clause, (literal,), problem, clause=clause
        )
    return id


def no_unit(state: TrailState, literal: Literal) -> Refusal:
    require_unassigned(state, literal)
    require_mention(state, literal)
    opening = Phrase("no clause is the unit {}", (literal,))
    id = state.unit_clause(-literal)
    if id is not None:
        clause = state.clauses[id]
        return Refusal(
            "wrong-sign", "{}. {} gives {}, with the other sign.", opening, clause, -literal, clause=clause
        )
    reduct = state.reduct
    ids = sorted(reduct.holding(literal), key=lambda id: len(reduct.clause(id))) or list(
        state.holding(literal)
    )
    if not ids:
        return Refusal("not-unit", "{}: only {} occurs in the formula.", opening, -literal, literal=literal)
    closest = [standing(state, state.clauses[id], literal) for id in ids[:3]]
    return Refusal("not-unit", "{}: {}.", opening, listed(closest), clause=state.clauses[ids[0]])


def propagation(state: TrailState, literal: Literal, clause: Clause) -> Effect:
    """The effect of propagating a literal by a clause. A long run repeats these, so they are kept."""
    known = state.propagations.get((literal, clause))
    if known:
        id, complements, effect = known
        true = state.position.keys()
        if true >= complements and literal not in true and -literal not in true and state.present[id]:
            return effect
    id = require_reason(state, literal, clause)
    effect = Effect(
        because_unit(state.clauses[id], literal), partial(state.assign, literal, id), state.clauses[id]
    )
    if len(state.propagations) > _MOST_KEPT:
        state.propagations.clear()
    state.propagations[literal, clause] = id, {-other for other in clause if other != literal}, effect
    return effect


def standing(state: TrailState, clause: Clause, beside: Literal = 0) -> Phrase:
    """What keeps a clause from being false, or from being the unit [beside]."""
    true = next((literal for literal in clause if literal in state.position), None)
    if true is not None:
        return Phrase("{} is already satisfied by {}", clause, true)
    free = [literal for literal in clause if literal != beside and not state.is_assigned(literal)]
    return Phrase("{} still has {} open", clause, listed(free))


def because_unit(clause: Clause, literal: Literal) -> Phrase:
    if len(clause) == 1:
        return Phrase("{} is a unit clause.", clause)
    return Phrase("Of {} only {} is left.", clause, literal)
