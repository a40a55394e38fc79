"""The one reader of answers. Plain lines are taken as they stand, and the rest by what they show."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from calculi.interpreting.plain import complaint, no_rule, plain_line
from calculi.interpreting.work import SLIP, STEP, UNREAD, Entry, Mention, Review, Work, no_excuse, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, CLAUSES
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Line, Step
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.notations import current
from calculi.logic.phrase import Phrase

_MOST_SHARED = 20_000


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    # Imported on first use: a plain and right answer needs no interpreter.
    from calculi.interpreting.free import family_of

    return family_of(work.derivation.calculus).excuse(work, entry, refusal)


class Answer(NamedTuple):
    entries: list[Entry | Mention]
    free: frozenset[int] = frozenset()
    """The lines with mathematics that is not in the plain form."""


@lru_cache(maxsize=2)
def _lines_of_the_class(calculus: str, formula: Cnf, *manner: object) -> dict[str, Line | None]:
    """Answers to one exercise have most of their lines in common."""
    return {}


def read_answer(
    lines: Sequence[str], derivation: Derivation, newest_first: bool = False, is_shared: bool = False
) -> Answer:
    """`lines` are all those of the file, with blanks for its header."""
    calculus, names, atoms = derivation.calculus, derivation.names, len(derivation.formula.atoms)
    shared = (
        _lines_of_the_class(str(calculus), derivation.formula, newest_first, current()) if is_shared else {}
    )
    # Long runs repeat their lines.
    known: dict[str, Line | None] = {}
    entries: list[Entry | Mention] = []
    is_plain = True
    for number, line in enumerate(lines, 1):
        found = shared.get(line) or known.get(line)
        if found is None and (text := line.partition("#")[0]).strip():
            found = known[line] = plain_line(text, calculus, names, newest_first)
            # A name that the formula lacks gets its number from this file alone.
            if is_shared and len(names) == atoms and len(shared) < _MOST_SHARED:
                shared[line] = found
            is_plain = is_plain and found is not None
        if found:
            entries.append(Entry(number, *found))
    if is_plain:
        return Answer(entries)
    from calculi.interpreting.free import read_freely

    return Answer(
        *read_freely(lines, [] if calculus.rule_for(Role.FILLS) else entries, derivation, newest_first)
    )


def literal_entries(entries: Iterable[Entry | Mention], derivation: Derivation) -> Iterator[Entry]:
    """The steps as they are written, for lines that are given and must be judged strictly."""
    for entry in entries:
        if isinstance(entry, Entry):
            yield entry
        elif entry.act is unread:
            raise InputError(entry.value, entry.line, entry.level)
        elif step := entry.step:
            rule = derivation.calculus.rules.get(step.rule)
            work = Work(derivation, (), no_excuse)
            cited = [
                c
                for each in entry.cited
                if isinstance(each.value, (str, tuple))
                for c in work.clauses_of(each, derivation.formula.clauses)[:1]
            ]
            if rule and cited and step.argument is not None and rule.detail in (CLAUSE, CLAUSES):
                step = step._replace(detail=cited[0] if rule.detail is CLAUSE else tuple(cited))
            yield Entry(entry.line, step, entry.claims)


def take_line(
    derivation: Derivation,
    text: str,
    note: Phrase | None = None,
    review: Review | None = None,
    each_step: Callable[[Step | None], None] | None = None,
    is_strict: bool = False,
) -> Step:
    """Takes the steps of one line, and returns the last. Raises a Refusal or an InputError.

    With `is_strict`, a line that names one step is that step, and never a restatement.
    """
    entries = read_answer([" ".join(text.split("\n"))], derivation).entries
    if is_strict and len(entries) == 1 and entries[0].step and entries[0].step.rule:
        entries = list(literal_entries(entries, derivation))
    entries = [each._replace(note=note) if isinstance(each, Entry) else each for each in entries]
    work = Work(derivation, entries, no_excuse if is_strict else excuse)
    work.review, work.on_move = review, each_step
    for index in range(len(entries)):
        work.follow(index)
        for each in work.notes:
            if each.kind == SLIP and isinstance(each.what, Refusal):
                raise each.what
            if each.kind == UNREAD:
                raise InputError(str(each.what), 1, each.column)
    if not work.notes:
        raise complaint(text, derivation.calculus, derivation.names) or no_rule(text, derivation.calculus)
    steps = [each.what for each in work.notes if each.kind == STEP and isinstance(each.what, Step)]
    return steps[-1] if steps else Step(UNNAMED)
