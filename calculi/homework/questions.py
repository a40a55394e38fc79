"""Judges the answers to questions on a conflict, and finds the wrong steps among given ones."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from calculi.analysis.conflict import Conflict
from calculi.analysis.learning import Scheme
from calculi.analysis.readings import readings, readings_after
from calculi.files.check import Fault, replay
from calculi.homework.answers import LABELS, Answer
from calculi.homework.exercise import Exercise
from calculi.homework.listings import (
    EDGES,
    RESOLVENTS,
    edges_problem,
    resolvents_problem,
    show_listing,
    usual_resolvents,
)
from calculi.kernel.step import CASE
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, joined, listed, said
from calculi.states.trail import TrailState


class Readings(NamedTuple):
    conflicts: list[Conflict]
    is_whole: bool
    """False if a limit cut the list short."""


@lru_cache(maxsize=8)
def conflicts_of(exercise: Exercise) -> Readings:
    """Every conflict graph that an answer may rest on, the usual one first. Raises InputError."""
    names = exercise.formula.names
    if exercise.steps:
        report = replay(exercise.given_steps(), go_on=False)
        if report.errors:
            raise InputError(f"steps: in its line {report.errors[0].line}, {report.errors[0].message}")
        state = report.followed.state if report.followed else None
        if not (isinstance(state, TrailState) and state.shows_trail):
            raise InputError(f"{exercise.calculus} keeps no trail, so it has no conflict graph")
        found = readings(state, names)
    else:
        found = readings_after(exercise.formula, [names.literal(name) for name in exercise.policy.decisions])
    conflicts: list[Conflict] = []
    is_whole = False
    with suppress(WorkLimitError):
        pinned = exercise.conflict_clause
        for conflict in found:
            if pinned is None or set(conflict.clause) == set(names.clause(pinned)):
                conflicts.append(conflict)
        is_whole = True
    if not conflicts:
        raise InputError(
            "there is no conflict to analyse" + " with that conflict clause" * (pinned is not None)
        )
    return Readings(conflicts, is_whole)


def right_answers(exercise: Exercise, conflict: Conflict) -> dict[str, Any]:
    """The usual answer to each question; None where this graph has none."""
    learned = Scheme(exercise.policy.scheme.name).clause(conflict)
    cut = None
    with suppress(InputError):
        cut = conflict.cut(map(conflict.names.literal, exercise.cut)).clause
    level = None if learned is None else conflict.backjump_level(learned)
    answers: dict[str, Any] = {
        "uips": conflict.uips,
        "cut_clause": cut,
        "learned": learned,
        "backjump_level": level,
    }
    answers |= {
        EDGES: conflict.edges,
        RESOLVENTS: usual_resolvents(conflict, Scheme(exercise.policy.scheme.name)),
    }
    return {key: answers[key] for key in exercise.ask}


def usual_conflict(exercise: Exercise) -> Conflict:
    """The first graph in which every question has an answer. Raises InputError."""
    conflicts = conflicts_of(exercise).conflicts
    for conflict in conflicts:
        if None not in right_answers(exercise, conflict).values():
            return conflict
    lacking = next(key for key, value in right_answers(exercise, conflicts[0]).items() if value is None)
    if lacking == "cut_clause":
        conflicts[0].cut(map(conflicts[0].names.literal, exercise.cut))
    raise InputError(
        f"this conflict has no {exercise.policy.scheme.name} clause, so '{lacking}' has no answer"
    )


def show_answer(key: str, value: Any) -> Phrase:
    if key in (RESOLVENTS, EDGES):
        return Phrase("{}: {}", LABELS[key], show_listing(key, value))
    shown = (
        (joined(value) if value else "none")
        if key == "uips"
        else str(value)
        if isinstance(value, int)
        else value
    )
    return Phrase("{}: {}", LABELS[key], shown)


def conflict_faults(exercise: Exercise, answers: dict[str, Answer], names: Names) -> list[Fault]:
    """The wrong answers, under the graph that leaves fewest: all answers must rest on the same one."""
    best: list[Fault] | None = None
    for conflict in [usual_conflict(exercise), *conflicts_of(exercise).conflicts]:
        faults = list(_faults(exercise, conflict, answers, names))
        if best is None or len(faults) < len(best):
            best = faults
        if not best:
            break
    return sorted(best or (), key=lambda fault: fault.line or 0)


def _faults(
    exercise: Exercise, conflict: Conflict, answers: dict[str, Answer], names: Names
) -> Iterator[Fault]:
    scheme = exercise.policy.scheme
    for key, right in right_answers(exercise, conflict).items():
        if key not in answers:
            continue
        line, value = answers[key][:2]
        if key == "uips":
            problem = _uip_problem(conflict, list(value))
        elif key == RESOLVENTS:
            problem = resolvents_problem(conflict, value, scheme)
        elif key == EDGES:
            problem = edges_problem(conflict, value)
        elif key == "backjump_level":
            learned = answers.get("learned") if "learned" in exercise.ask else None
            problem = _level_problem(conflict, value, learned, right, scheme)
        elif (
            scheme.gives(conflict, value)
            if key == "learned"
            else right is not None and set(value) == set(right)
        ):
            problem = None
        else:
            problem = _clause_problem(conflict, value, scheme if key == "learned" else None)
        if problem:
            example = Phrase(" A right answer is '{}'.", show_answer(key, right)) if right is not None else ""
            yield Fault(line, problem[0], said(Phrase("{}: {}{}", LABELS[key], problem[1], example), names))


def _uip_problem(conflict: Conflict, written: list[int]) -> tuple[str, Phrase] | None:
    uips = conflict.uips
    if written == uips:
        return None
    if sorted(written) == sorted(uips) or (len(uips) > 1 and written[:1] == uips[-1:]):
        code = "last-uip-for-first" if written[0] == uips[-1] else "wrong-uips"
        return code, Phrase("they are numbered from the conflict, so {} is the first.", uips[0])
    if sorted(written) == sorted(-uip for uip in uips):
        return "signs-flipped", Phrase("a UIP is a literal of the trail, not its complement.")
    extra = [literal for literal in written if literal not in uips]
    if extra:
        return "wrong-uips", Phrase(
            "{} is not on every path from the highest decision to the conflict.", extra[0]
        )
    return "wrong-uips", Phrase(
        "each UIP is listed once, and the line lacks {}.", listed(set(uips) - set(written))
    )


def _clause_problem(conflict: Conflict, clause: tuple[int, ...], scheme: Scheme | None) -> tuple[str, Phrase]:
    if clause and all(literal in conflict.state.position for literal in clause):
        return "signs-flipped", Phrase("these are literals of the trail; the clause holds their complements.")
    if scheme is None:
        return "wrong-cut-clause", Phrase(
            "it holds the complements of the nodes that have an edge across the cut."
        )
    cut = conflict.cut_with(clause)
    if cut is None:
        return "not-a-cut-clause", Phrase("no cut gives {}.", clause)
    if cut.uip == len(conflict.uips) > 1 and scheme.uip_number(conflict) == 1:
        return "last-uip-for-first", Phrase(
            "{} belongs to the last UIP; the first is nearest to the conflict.", clause
        )
    return "policy-learn", Phrase("{} is a cut clause, but no {} clause.", clause, scheme.name)


def _level_problem(
    conflict: Conflict, level: int, learned: Answer | None, right: int | None, scheme: Scheme
) -> tuple[str, Phrase] | None:
    """The level goes with the student's own clause, so a wrong clause costs once."""
    levels = {right}
    if learned and learned.value and all(abs(x) in map(abs, conflict.state.trail) for x in learned.value):
        own = conflict.backjump_level(
            tuple(x if -x in conflict.state.position else -x for x in learned.value)
        )
        levels = {own} if scheme.gives(conflict, learned.value) else {own, right}
    elif not learned and conflict.uips and scheme.name != "decision":
        cuts = zip(conflict.uip_cuts(scheme.uip_number(conflict)), range(1000), strict=False)
        levels |= {
            conflict.backjump_level(cut.clause) for cut, _ in cuts if scheme.gives(conflict, cut.clause)
        }
    if level in levels:
        return None
    code = "jump-to-conflict-level" if level == conflict.state.level else "wrong-level"
    return code, Phrase(
        "{} is not the second highest level in the learned clause (0 if it has just one).", str(level)
    )


@lru_cache(maxsize=8)
def wrong_steps(exercise: Exercise) -> dict[int, Fault]:
    """The faults in the given steps, by the number of their step. Cases are not counted."""
    script = exercise.given_steps()
    steps = (entry.line for entry in script.steps if entry.step.rule != CASE)
    numbers = {line: number for number, line in enumerate(steps, 1)}
    return {numbers[fault.line]: fault for fault in replay(script).errors if fault.line in numbers}
