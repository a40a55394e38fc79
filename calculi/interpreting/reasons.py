"""The grounds that a sentence gives beside its steps: the parents of a resolvent, and a UIP."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from calculi.analysis.readings import readings
from calculi.interpreting import resolvents
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Mention, Work
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Clause
from calculi.logic.errors import InputError
from calculi.logic.resolution import resolvent
from calculi.reading.findings import COLON, EQUALS, Finding, Sentence, What
from calculi.reading.vocabulary import Sense
from calculi.states.trail import TrailState


def parents_in(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    """Where resolution is no step of the calculus, but explains one."""
    cited = [each for each in sentence.findings if each.what in (What.GROUP, What.REFERENCE)]
    is_told = sentence.has(Role.RESOLVES) or (
        derivation.calculus.rule_for(Role.ELIMINATES) and sentence.is_terse
    )
    # With more clauses it may be a chain of several steps.
    if is_told and len(cited) == 3:
        for result, parents in resolvents.derivations_in(sentence):
            # A bare number may as well be the pivot, or a count.
            if len(parents) == 2 and all(each in cited for each in parents) and not result.marked:
                clause = derivation.names.clause(result.value)
                yield Mention(result.line, _parents, value=clause, cited=parents)


def _parents(work: Work, mention: Mention) -> None:
    """Only the input's clauses have numbers that all agree on. False literals may be dropped on the way."""
    clauses, true = work.derivation.formula.clauses, work.derivation.state.true_literals()
    pairs = list(product(*(work.clauses_of(each, clauses) for each in mention.cited)))
    written = set(mention.value)

    def is_given(first: Clause, second: Clause) -> bool:
        results = (set(resolvent(first, second, x)) for x in first if -x in second)
        return written in (set(first), set(second)) or any(
            written <= each and all(-x in true for x in each - written) for each in results
        )

    if pairs and not any(is_given(*pair) for pair in pairs):
        work.deny(Refusal("wrong-parents", "{} and {} do not resolve to {}.", *pairs[0], mention.value))


def uips_in(sentence: Sentence) -> Iterator[Mention]:
    """As in "the first UIP is 3" and "3 is a UIP"."""
    at, passive = sentence.at, inert(sentence)
    for index, each in enumerate(sentence.findings):
        if each.cue is not Sense.UIP or index in passive:
            continue
        before = index - 1
        while at(before).cue is Sense.FILLER:
            before -= 1
        named: Finding | None = None
        if at(index + 1).cue is Sense.IS or at(index + 1).is_sign(COLON, EQUALS):
            named = at(index + 2)
        if at(before).cue is Sense.IS:
            named = at(before - 1)
        if named and named.what is What.LITERAL:
            yield Mention(each.line, _uip, value=named)


def _uip(work: Work, mention: Mention) -> None:
    state, names = work.derivation.state, work.derivation.names
    if isinstance(state, TrailState) and state.level and state.false_clause() is not None:
        literal = names.literal(mention.value.value)
        with suppress(InputError):
            if not any(abs(literal) in map(abs, each.uips) for each in readings(state, names)):
                work.deny(Refusal("wrong-uips", "{} is no UIP of this conflict.", literal, literal=literal))
