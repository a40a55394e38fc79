"""GenericCDCL. Its side conditions are semantic: each tries a cheap argument first, then the solver."""

from collections.abc import Iterable, Iterator

from calculi.kernel.calculus import Calculus, Effect, Task, rule
from calculi.kernel.kinds import CLAUSE, CLAUSES, LEVEL, LITERAL, TRAIL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal, clashing_atom
from calculi.logic.phrase import Phrase, Trail, counted, listed
from calculi.logic.resolution import ClausePool, Elimination, restored
from calculi.search.trail_strategy import TrailStrategy
from calculi.solver.cdcl import find_model
from calculi.states.arguments import lost_clause, new_clause, new_literal
from calculi.states.conditions import (
    propagation,
    require_member,
    require_mention,
    require_open,
    require_unassigned,
)
from calculi.states.linear_resolution import usual_resolvents
from calculi.states.store import ALL, USED
from calculi.states.subsumption import distinct_clauses, subsumer
from calculi.states.trail import ATOMS, TrailState
from calculi.systems.trail.dpll_nb import unsat_beside
from calculi.systems.trail.semantic_tree import sat

_ELIMINATION_LIMIT = 1_000_000
"""Resolvents."""


def _scope(state: TrailState) -> str:
    return ALL if state.scope == ALL else USED


def _unassigned(state: TrailState) -> Iterator[Literal]:
    """F may have atoms that the input lacks."""
    atoms = {abs(literal) for clause in state.formula() for literal in clause}
    atoms.update(state.open_atoms(_scope(state)))
    return (literal for atom in sorted(atoms) if not state.is_assigned(atom) for literal in (atom, -atom))


def _units_first(state: TrailState) -> Iterable[Literal]:
    return dict.fromkeys([*state.reduct.units(), *_unassigned(state)])


@rule("DEC", LITERAL, role=Role.DECIDES, candidates=_unassigned, infer=new_literal)
def dec(state: TrailState, literal: Literal) -> Effect:
    """F :: J  ⇝  F :: J, L*    iff  the atom of L occurs in F and is unassigned"""
    return Effect(Phrase("{}.", require_open(state, literal, _scope(state))), lambda: state.decide(literal))


@rule(
    "INF", LITERAL, role=(Role.PROPAGATES, Role.PURE), by=CLAUSE, candidates=_units_first, infer=new_literal
)
def inf(state: TrailState, literal: Literal, by: Clause | None) -> Effect:
    """F :: J  ⇝  F :: J, L    iff  the atom of L occurs in F and is unassigned,
    and F|J and F|J,L are equisatisfiable
    """
    if by is not None:
        return propagation(state, literal, by)
    if (id := state.unit_clause(literal)) is not None:
        return propagation(state, literal, state.clauses[id])
    require_mention(state, literal)
    require_unassigned(state, literal)
    if not state.reduct.occurs(-literal):
        why = Phrase("{} does not occur in the reduct.", -literal)
    elif find_model(state.remaining().clauses, [literal]) is not None:
        why = Phrase("The reduct is satisfiable, and stays so with {}.", literal)
    elif (model := find_model(state.formula(), state.trail)) is None:
        why = Phrase("The reduct is unsatisfiable, with or without {}.", literal)
    else:
        raise Refusal(
            "not-equisatisfiable" if state.unit_clause(-literal) is None else "wrong-sign",
            "the trail extends to the model {}, but with {} it extends to none.",
            Trail(model),
            literal,
            model=model,
        )
    return Effect(why, lambda: state.assign(literal))


@rule(
    "LEARN",
    CLAUSE,
    role=Role.LEARNS,
    by=CLAUSE,
    candidates=usual_resolvents,
    infer=new_clause,
    lists_all=False,
)
def learn(state: TrailState, clause: Clause, by: Clause | None) -> Effect:
    """F :: J  ⇝  F, C :: J    iff  F ⊨ C"""
    # `by` only says at which false clause to start looking for a proof.
    if by is not None and state.find(by) is not None and all(-literal in state.position for literal in by):
        starts = [by]
    else:
        starts = state.false_clauses()
    false = next((start for start in starts if state.resolves_into(start, clause)), None)
    if false is not None:
        why = Phrase("It follows by resolution from the false clause {}.", false)
    elif (model := find_model(state.formula(), [-literal for literal in clause])) is None:
        why = Phrase("Every model of the formula satisfies it.")
    else:
        raise Refusal(
            "not-entailed",
            "the formula does not entail it: {} is a model of the formula in which {} is false.",
            Trail(model),
            clause,
            model=model,
        )
    return Effect(why, lambda: state.implied.add(state.add(clause)), false)


@rule("REMOVE", CLAUSE, role=Role.FORGETS, candidates=distinct_clauses, infer=lost_clause)
def remove(state: TrailState, clause: Clause) -> Effect:
    """F, C :: J  ⇝  F :: J    iff  F ⊨ C"""
    id = require_member(state, clause)
    rest = (state.clauses[other] for other in state.ids() if other != id)
    if id in state.implied:
        why = Phrase("It was learned from the other clauses.")
    elif clashing_atom(clause):
        why = Phrase("It is a tautology.")
    elif (subset := subsumer(state, id)) is not None:
        why = Phrase("{} is a subset of it.", subset)
    elif (model := find_model(rest, [-literal for literal in clause])) is None:
        why = Phrase("The other clauses entail it.")
    else:
        raise Refusal(
            "not-entailed",
            "the other clauses do not entail it: {} is a model of them in which {} is false.",
            Trail(model),
            clause,
            model=model,
        )

    def forget() -> None:
        # An input clause may be entailed only with the help of learned ones, which are then needed.
        if id not in state.implied:
            state.implied.clear()
        state.remove(id)

    return Effect(why, forget, clause)


def _back_from_state(state: TrailState, step: Step, claim: Claim) -> Step:
    if step.argument is None and step.detail is None:
        return step._replace(argument=claim.trail)
    return step


@rule(
    "BACK",
    TRAIL,
    role=Role.CUTS,
    to=LEVEL,
    candidates=lambda state: (Step("BACK", None, level) for level in reversed(range(state.level))),
    infer=_back_from_state,
    optional=True,
    lists_all=False,
)
def back(state: TrailState, kept: Trail | None, level: int | None) -> Effect:
    """F :: J, J'  ⇝  F :: J"""
    if level is not None and level > state.level:
        raise Refusal("no-such-level", "the trail ends at level {}.", str(state.level))
    if kept is not None:
        count = len(kept.literals)
        if kept != state.prefix(count):
            raise Refusal("not-a-prefix", "{} is not a prefix of the trail {}.", kept, state.prefix())
        if level not in (None, len(kept.decisions)):
            raise Refusal("wrong-trail", "{} does not end at level {}.", kept, str(level))
    elif level is not None:
        count = state.length_at(level)
    else:
        raise Refusal("argument-missing", "it needs a level, as in BACK to 0, or the trail that is kept.")
    dropped = counted(len(state.trail) - count, "literal")
    return Effect(Phrase("The trail may be cut anywhere; this drops {}.", dropped), lambda: state.keep(count))


def _whole_formula(state: TrailState, step: Step, claim: Claim) -> Step:
    written = claim.reduct if claim.formula is None else claim.formula
    return step._replace(argument=written) if step.argument is None else step


def _by_elimination(
    state: TrailState, clauses: tuple[Clause, ...], atoms: Clause
) -> list[Elimination] | None:
    """The eliminations, if eliminating these atoms from F gives the clauses, up to subsumed ones."""
    old, new, done = ClausePool(state.formula()), ClausePool(clauses), []
    work = _ELIMINATION_LIMIT
    for atom in map(abs, atoms):
        done.append(old.elimination(atom))
        work -= len(done[-1].positive) * len(done[-1].negative)
        if work < 0:
            return None
        old.eliminate(done[-1])
    return done if all(map(old.subsumes, new)) and all(map(new.subsumes, old)) else None


@rule("INP", CLAUSES, role=Role.REPLACES, by=CLAUSE, infer=_whole_formula, lists_all=False)
def inp(state: TrailState, clauses: tuple[Clause, ...], by: Clause | None) -> Effect:
    """F :: ()  ⇝  F' :: ()    iff  F and F' are equisatisfiable"""
    if state.trail:
        raise Refusal(
            "trail-not-empty",
            "INP needs the empty trail, and it is {}.",
            state.prefix(most=20),
            literal=state.trail[0],
        )
    # `by` only suggests atoms whose elimination may show it without the solver.
    done = _by_elimination(state, clauses, by or ())
    if done is not None:

        def simplify() -> None:
            state.eliminations += done
            state.replace(clauses)

        if done:
            return Effect(Phrase("It results from eliminating {} by resolution.", listed(by or ())), simplify)
        return Effect(Phrase("The formulas differ only in tautologies and subsumed clauses."), simplify)
    before, after = find_model(state.formula()), find_model(clauses)
    model = after if before is None else before
    if model is not None and None in (before, after):
        has, lacks = ("new", "old") if before is None else ("old", "new")
        raise Refusal(
            "not-equisatisfiable",
            "the {} formula has the model {}, and the {} one has none.",
            has,
            Trail(model),
            lacks,
            model=model,
        )

    def replace() -> None:
        if state.input_model is None and before is not None:
            state.input_model = tuple(restored(before, state.eliminations))
        state.replace(clauses)

    return Effect(
        Phrase("Both formulas are {}.", "unsatisfiable" if model is None else "satisfiable"), replace
    )


GENERIC_CDCL = Calculus(
    "generic-cdcl",
    "GenericCDCL",
    TrailState,
    [sat, unsat_beside("BACK"), dec, inf, learn, remove, back, inp],
    strategy=TrailStrategy,
    settings=[ATOMS],
    task=Task(
        "Decide whether F is satisfiable by a run of GenericCDCL.",
        ("Learning, going back and inferring the asserted literal are three steps.",),
    ),
)
