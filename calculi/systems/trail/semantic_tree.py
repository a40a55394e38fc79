"""Semantic trees: SAT, CONF and SPLIT."""

from calculi.kernel.calculus import CONFLICT, SAT, Calculus, Effect, Task, rule
from calculi.kernel.kinds import LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Literal
from calculi.logic.phrase import Phrase
from calculi.search.trail_strategy import TrailStrategy
from calculi.states.arguments import new_literal
from calculi.states.conditions import require_conflict, require_no_conflict, require_occurrence
from calculi.states.trail import TrailState


@rule("SAT", role=Role.SATISFIES)
def sat(state: TrailState) -> Effect:
    """F :: J  ⇝  SAT    iff  F|J = ⟨⟩"""
    false = state.false_clause()
    if false is not None:
        raise Refusal(
            "empty-clause-is-not-empty-set",
            "{} is false. The reduct holds the empty clause, and SAT needs a reduct with no clauses.",
            false,
            clause=false,
        )
    if state.reduct:
        clause = state.clauses[next(state.reduct.ids())]
        raise Refusal("not-satisfied", "{} is not yet satisfied.", clause, clause=clause)
    return Effect(Phrase("Every clause is satisfied."), lambda: state.end(SAT))


@rule("CONF", role=Role.CLOSES)
def conf(state: TrailState) -> Effect:
    """F :: J  ⇝  CONFLICT    iff  [] ∈ F|J"""
    false = require_conflict(state)
    return Effect(Phrase("{} is false.", false), lambda: state.end(CONFLICT), false)


@rule(
    "SPLIT",
    LITERAL,
    role=(Role.DECIDES, Role.SPLITS),
    candidates=lambda state: state.reduct.atoms(),
    infer=new_literal,
)
def split(state: TrailState, literal: Literal) -> Effect:
    """F :: J  ⇝  F :: J, A*  |  F :: J, -A*    iff  [] ∉ F|J and A occurs in F|J"""
    atom = abs(literal)
    require_no_conflict(state, "SPLIT")
    require_occurrence(state, atom)
    return Effect(
        Phrase("No clause is false, and {} occurs in the reduct.", atom),
        branches={atom: lambda: state.decide(atom), -atom: lambda: state.decide(-atom)},
    )


SEMANTIC_TREE = Calculus(
    "semantic-tree",
    "Semantic trees",
    TrailState,
    [sat, conf.also_called("CONFLICT"), split],
    strategy=TrailStrategy,
    task=Task("Build a semantic tree for F, and decide whether F is satisfiable.", sample="<[-a], [a,b]>"),
)
