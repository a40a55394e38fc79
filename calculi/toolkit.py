"""What it takes to write a calculus of your own. docs/extending.md shows how."""

from calculi.kernel.calculus import CONFLICT, SAT, UNSAT, Calculus, Effect, Setting, State, Task, rule
from calculi.kernel.kinds import CLAUSE, CLAUSES, LEVEL, LITERAL, Kind
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Clauses, Phrase, Symbol, Trail
from calculi.search.analysing_strategy import AnalysingStrategy
from calculi.search.trail_strategy import TrailStrategy
from calculi.solver.cdcl import find_model
from calculi.states.analysing import AnalysingState
from calculi.states.arguments import new_literal
from calculi.states.linear_resolution import asserting_levels, usual_resolvents
from calculi.states.trail import TrailState

__all__ = [
    "CLAUSE",
    "CLAUSES",
    "CONFLICT",
    "LEVEL",
    "LITERAL",
    "SAT",
    "UNSAT",
    "AnalysingState",
    "AnalysingStrategy",
    "Calculus",
    "Claim",
    "Clause",
    "Clauses",
    "Effect",
    "Kind",
    "Literal",
    "Phrase",
    "Refusal",
    "Role",
    "Setting",
    "State",
    "Step",
    "Symbol",
    "Task",
    "Trail",
    "TrailState",
    "TrailStrategy",
    "asserting_levels",
    "find_model",
    "new_literal",
    "rule",
    "usual_resolvents",
]
