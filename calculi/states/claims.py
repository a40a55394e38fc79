"""Compares a written state with the true one and names the first difference."""

from collections import Counter
from collections.abc import Iterable, Sequence

from calculi.kernel.refusal import Refusal
from calculi.kernel.step import Claim
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Clauses, Phrase, Trail, counted

_SHOWN = 20


def verify_trail(written: Trail, true: Trail) -> None:
    if written == true:
        return
    start = max(len(true.literals) - _SHOWN, 0)
    shown = Phrase("the trail after it is {}", Trail(true.literals[start:], true.decisions, start))
    for mine, right in zip(written.literals, true.literals, strict=False):
        if mine != right:
            hint = "; a trail is written oldest first" * (written.literals == true.literals[::-1])
            code = "wrong-sign" if mine == -right else "wrong-trail"
            raise Refusal(
                code, "{}: {} stands where the line has {}{}.", shown, right, mine, hint, literal=mine
            )
        if (mine in written.decisions) != (mine in true.decisions):
            what = (
                "a decision and needs its mark"
                if mine in true.decisions
                else "a propagation literal and not a decision"
            )
            raise Refusal("wrong-decision-mark", "{}: {} is {}.", shown, mine, what, literal=mine)
    if len(written.literals) < len(true.literals):
        literal = true.literals[len(written.literals)]
        raise Refusal("wrong-trail", "{}: the line lacks {}.", shown, literal, literal=literal)
    literal = written.literals[len(true.literals)]
    raise Refusal("wrong-trail", "{}: {} is not on it.", shown, literal, literal=literal)


def _tally(clauses: Iterable[Clause], is_set: bool = False) -> Counter[frozenset[int]]:
    keys = map(frozenset, clauses)
    return Counter(set(keys) if is_set else keys)


def verify_clauses(written: Sequence[Clause], true: Clauses, what: str) -> None:
    """The order of the clauses is free. Copies count, except in a set."""
    if written == true.clauses:
        return
    mine, right = _tally(written, true.is_set), _tally(true.clauses, true.is_set)
    if mine == right:
        return
    start = Clauses(true.clauses[:_SHOWN], true.is_set, max(len(true.clauses) - _SHOWN, 0))
    shown = Phrase("the {} after it is {}", what, start)
    if {tuple(written), true.clauses} == {(), ((),)}:
        raise Refusal(
            "empty-clause-is-not-empty-set",
            "{}. The empty clause {} is false, and having no clauses at all is true.",
            shown,
            (),
            clause=(),
        )
    clause = next(c for c in (*written, *true.clauses) if mine[frozenset(c)] != right[frozenset(c)])
    claimed, count = mine[frozenset(clause)], right[frozenset(clause)]
    if claimed and count:
        problem = Phrase(
            "it holds {} {} and the line {}", clause, counted(count, "time"), counted(claimed, "time")
        )
    else:
        problem = Phrase("the line lacks {}" if count else "{} is not in it", clause)
    raise Refusal(f"wrong-{what.replace(' ', '-')}", "{}: {}.", shown, problem, clause=clause)


def verify_changes(claim: Claim, formula: Sequence[Clause], removed: Sequence[Clause]) -> None:
    """`F, C` and `F \\ C`, where F may name any earlier formula."""
    newest = _tally(formula[-len(claim.added) :])
    for clause in claim.added:
        newest[frozenset(clause)] -= 1
        if newest[frozenset(clause)] < 0:
            raise Refusal("wrong-formula", "{} is not among the clauses added last.", clause, clause=clause)
    for clause in claim.removed:
        if frozenset(clause) not in _tally(removed):
            raise Refusal("wrong-formula", "{} has not been removed.", clause, clause=clause)


def surplus(clauses: Sequence[Clause], others: Sequence[Clause]) -> list[Clause]:
    """The clauses of which there are more copies than among the others."""
    more = _tally(clauses) - _tally(others)
    return [clause for clause in clauses if frozenset(clause) in more]
