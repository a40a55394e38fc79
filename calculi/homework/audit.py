"""What an instructor should know before publishing an exercise."""

import re
from collections.abc import Iterator

from calculi.analysis.locate import conflict_nodes
from calculi.homework import questions, verdicts
from calculi.homework.exercise import (
    CONFLICT,
    DERIVATION,
    FORMULA,
    VERDICT,
    Exercise,
    Policy,
    in_its_notation,
)
from calculi.homework.solution import MOST_STEPS, solution
from calculi.homework.variants import variant
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import ANALYSING, Role
from calculi.logic.errors import InputError
from calculi.logic.formula import Constant
from calculi.logic.phrase import counted
from calculi.logic.sentence import tree_of
from calculi.solver.formulas import equivalent
from calculi.states.trail import TrailState

_NEED_A_TRAIL = ("unit_first", "pure", "order", "sign", "decisions", "units", "conflict_pair")
_SAMPLE = 12
"""How many variants are compared."""


@in_its_notation
def audit(exercise: Exercise) -> list[str]:
    """Warnings; none if the exercise is fit to set."""
    warnings = [f"formula: {warning}" for warning in exercise.formula.warnings]
    if exercise.kind == DERIVATION:
        return [*warnings, *_derivation(exercise), *_variants(exercise)]
    if exercise.kind in (FORMULA, VERDICT):
        return [*warnings, *_meaning(exercise)]
    if exercise.kind == CONFLICT:
        return [*warnings, *_conflict(exercise)]
    wrong = questions.wrong_steps(exercise)
    if len(wrong) != 1:
        numbers = ", ".join(map(str, wrong))
        warnings.append(
            f"steps {numbers} are all wrong, and any of them counts" if wrong else "the steps hold no mistake"
        )
    if any(questions.wrong_steps(each).keys() != wrong.keys() for each in _sample(exercise)):
        warnings.append("the steps do not carry over to the variants, where other steps are wrong")
    return warnings


def _meaning(exercise: Exercise) -> Iterator[str]:
    if exercise.kind == VERDICT:
        asked = verdicts.questions(exercise)
        if all(each.key != verdicts.MODELS and each.answer()[1] is None for each in asked):
            yield "no answer has a witness, so a guess can earn full marks"
        return
    tree, words = tree_of(exercise.formula), set(re.findall(r"[\w']+", exercise.text))
    for value in (x for x in (True, False) if equivalent(tree, Constant(x))):
        yield f"the solution is {'valid' if value else 'unsatisfiable'}, so any formula that is will be right"
    if unnamed := [atom for atom in tree.atoms() if atom not in words and not exercise.table]:
        yield f"the text does not say what {', '.join(unnamed[:8])} stand{'s' * (len(unnamed) == 1)} for"


def _sample(exercise: Exercise) -> list[Exercise]:
    return [] if exercise.variants is None else [variant(exercise, str(number)) for number in range(_SAMPLE)]


def _derivation(exercise: Exercise) -> Iterator[str]:
    policy, run = exercise.policy, solution(exercise)
    if len(run) >= MOST_STEPS:
        yield f"no solution under the policy was found within {MOST_STEPS:,} steps"
    elif not run.complete:
        where = run.say(run.state.cells(20)[0])
        yield f"no solution under the policy was found: it allows no step at {where}"
    elif policy.max_steps is not None and len(run) > policy.max_steps:
        yield (
            f"no solution under the policy was found: the model solution takes {counted(len(run), 'step')}, "
            f"and max_steps is {policy.max_steps}"
        )
    if run.complete and not len(run):
        yield "the formula needs no step, so an empty file earns full marks"
    if lacks_start(run.calculus):
        yield f"a student may start from a model; give the start, as in {run.calculus.name}(start=0101)"
    unused = [key for key in _NEED_A_TRAIL if not (run.calculus.decision and key in ("order", "decisions"))]
    if isinstance(run.state, TrailState):
        yield from _decisions(exercise, run)
    elif idle := [key for key in unused if getattr(policy, key) != getattr(Policy(), key)]:
        yield f"in {exercise.calculus} these keys have no effect: {', '.join(idle)}"
    yield from (each for each in run.warnings if "--max-steps" not in each)
    if policy.learn or policy.farthest_jump:
        if not run.calculus.rule_for(*ANALYSING):
            yield f"{exercise.calculus} learns no clauses, so learn and farthest_jump have no effect"
        elif run.complete and not any(run.calculus.plays(step.rule, *ANALYSING) for step in run.steps):
            yield "the model solution has no conflict to analyse, so nothing is learned"


def lacks_start(calculus: Calculus) -> bool:
    return "start" in {setting.name for setting in calculus.settings} - calculus.values.keys()


def _variants(exercise: Exercise) -> Iterator[str]:
    lengths = {len(solution(each)) for each in _sample(exercise)}
    if len(lengths) > 1:
        advice = '; order = "smallest" and sign = "positive" under [policy] make them equal'
        yield (
            f"the variants are not equally hard: their model solutions take {min(lengths)} to "
            f"{max(lengths)} steps{advice * isinstance(exercise.start().state, TrailState)}"
        )


def _decisions(exercise: Exercise, run: Derivation, until: int | None = None) -> Iterator[str]:
    """Prescribed decisions that the run does not make when their turn comes."""
    waiting = [run.names.literal(name) for name in exercise.policy.decisions]
    for visit in run.walk():
        state, step = visit.state, visit.step
        if (
            waiting
            and step
            and run.calculus.plays(step.rule, Role.DECIDES)
            and abs(step.argument) == abs(waiting[0])
        ):
            waiting.pop(0)
        while waiting and isinstance(state, TrailState) and state.is_assigned(waiting[0]):
            literal = waiting.pop(0)
            true = run.say(literal if literal in state.position else -literal)
            yield f"the prescribed decision {run.say(literal)} cannot be made: {true} is already propagated"
        if visit.node == until:
            break
    for literal in waiting:
        name = run.say(literal)
        yield f"the prescribed decision {name} is never made: its atom is gone, or the run ends first"


def _conflict(exercise: Exercise) -> Iterator[str]:
    if not exercise.steps:
        run = solution(exercise)
        yield from _decisions(exercise, run, next(conflict_nodes(run), None))
    try:
        questions.usual_conflict(exercise)
        if not questions.conflicts_of(exercise).is_whole:
            yield "the conflict has too many graphs to try them all, so wrong answers will be undecided"
    except InputError as error:
        yield error.cause
