"""What the panels of the board list."""

import time
from itertools import groupby
from typing import NamedTuple

from calculi import CalculiError
from calculi.interpreting.answer import literal_entries, read_answer
from calculi.kernel.refusal import Witness
from calculi.kernel.step import CASE, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Clauses, Phrase, Piece, joined
from calculi.states.analysing import AnalysingState
from calculi.states.trail import TrailState
from calculi.systems.local.assignment import Search
from explorer.web import limits
from explorer.web.session import Session, way_to

_MOST_OFFERED, _MOST_TRIED = 12, 200
_OFFERING_SECONDS = 0.3


class Chip(NamedTuple):
    """A clause to click."""

    clause: Clause
    id: int | None = None
    status: str = ""
    """Satisfied, unit, false, or nothing."""
    is_witness: bool = False
    is_new: bool = False


def _is_witness(witness: Witness, *forms: Clause) -> bool:
    return witness.clause is not None and set(witness.clause) in map(set, forms)


def _status(left: Clause) -> str:
    return {0: "false", 1: "unit"}.get(len(left), "")


def trail_chips(state: TrailState, witness: Witness) -> list[Chip]:
    """The clauses of F under the trail, or, where the trail is not part of the calculus, what is left."""
    if not state.shows_trail:
        left = state.remaining().clauses
        return [Chip(clause, None, _status(clause), _is_witness(witness, clause)) for clause in left]
    reduct, chips = state.reduct, []
    remaining = set(reduct.ids())
    for id in state.ids():
        clause = state.clauses[id]
        rest = reduct.clause(id) if id in remaining else clause
        status = _status(rest) if id in remaining else "satisfied"
        chips.append(
            Chip(clause, id, status, _is_witness(witness, clause, rest), id >= len(state.input.clauses))
        )
    return chips


class Cell(NamedTuple):
    heading: str
    content: Piece | Phrase
    chips: list[Chip]
    """If the content is a list of clauses."""


def cells(session: Session, witness: Witness) -> list[Cell]:
    state, found = session.derivation.state, []
    for heading, content in zip(state.columns, state.cells(limits.CLAUSES), strict=True):
        clauses = content.clauses if isinstance(content, Clauses) and not content.omitted else ()
        chips = [Chip(clause, is_witness=_is_witness(witness, clause)) for clause in clauses]
        found.append(Cell(heading, content, chips))
    return found


def given(session: Session, witness: Witness) -> list[Chip]:
    """The formula's clauses, where the state shows none of them but the false ones, or none."""
    derivation = session.derivation
    state = derivation.state
    if state.on_formulas or isinstance(state, TrailState):
        return []
    if isinstance(state, Search):
        statuses = ("false" if id in state.false else "satisfied" for id in range(len(state.clauses)))
        return [
            Chip(each, None, status * bool(state.tried), _is_witness(witness, each))
            for each, status in zip(state.clauses, statuses, strict=True)
        ]
    shown = {clause for cell in cells(session, witness) for clause, *_ in cell.chips}
    return [
        Chip(each, is_witness=_is_witness(witness, each)) for each in state.clause_list() if each not in shown
    ]


def levels(state: TrailState) -> dict[int, list[Literal]]:
    trail = state.trail[: state.length] if isinstance(state, AnalysingState) else state.trail
    return {0: []} | {level: list(literals) for level, literals in groupby(trail, state.level_of)}


class Way(NamedTuple):
    cases: list[Literal]
    value: str


def other_branches(session: Session) -> list[Way]:
    """The open ones, the nearest first."""
    derivation = session.derivation
    others = [branch for branch in derivation.open_branches if branch is not derivation.branch]
    others.sort(key=lambda branch: -len(branch.cases()))
    return [Way(branch.cases(), " ".join(map(str, way_to(branch)))) for branch in others[:_MOST_OFFERED]]


class Offer(NamedTuple):
    steps: list[Step]
    is_cut_short: bool


def offers(session: Session) -> Offer:
    """Some legal steps of each rule. There can be very many, and each can be slow to judge."""
    derivation = session.derivation
    rules = derivation.calculus.rules.values() if derivation.branch in derivation.open_branches else ()
    steps: list[Step] = []
    is_cut_short = False
    for rule in rules:
        own: list[Step] = []
        deadline = time.monotonic() + _OFFERING_SECONDS / len(rules)
        try:
            for count, step in enumerate(rule.tries(derivation.state)):
                if (
                    len(own) == _MOST_OFFERED
                    or count == _MOST_TRIED
                    or (count and time.monotonic() > deadline)
                ):
                    is_cut_short = True
                    break
                own += [step] * session.allows(step)
        except CalculiError:
            is_cut_short = True
        steps += own
    return Offer(steps, is_cut_short)


class Entry(NamedTuple):
    """A move in the list of steps. A case has no number."""

    number: int | None
    depth: int
    label: Phrase


def history(session: Session) -> list[Entry]:
    """All moves of a session that has made them all."""
    calculus, entries, number, depth = session.derivation.calculus, [], 0, 0
    for move in session.work.moves:
        if isinstance(move, tuple):
            depth = len(move)
            entries.append(Entry(None, depth - 1, calculus.show(Step(CASE, session.branch_at(move).case))))
        else:
            number += 1
            read = literal_entries(read_answer([move], session.derivation).entries, session.derivation)
            entries.append(Entry(number, depth, joined(calculus.label(each.step) for each in read)))
    return entries
