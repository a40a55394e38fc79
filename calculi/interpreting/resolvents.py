"""Answers by resolution: which clause of a sentence is new, and which are cited as its parents."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from calculi.interpreting import states, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Mention, Work, label_key, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Clause, clashing_atom
from calculi.logic.phrase import Phrase
from calculi.logic.resolution import resolvent
from calculi.reading.findings import ARROW, CELL, COLON, EQUALS, Finding, Sentence, What
from calculi.reading.layout import Passage
from calculi.reading.prose import is_number
from calculi.reading.vocabulary import Sense

_Placed = tuple[int, Finding]


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    calculus, findings = derivation.calculus, sentence.findings
    yield from (Mention(each.line, unread, value=each.value) for each in findings if each.what is What.STRAY)
    model = verdicts.model_in(sentence)
    items = [item for item in _clauses(sentence) if not (model and item[1] in model.cited)]
    groups = _derivations(sentence, items)
    for result, parents in groups:
        if len(groups) == 1 and sentence.number and not result.label:
            result = replace(result, label=sentence.number)
        clause = derivation.names.clause(result.value)
        is_named = sentence.is_terse and len(groups) == 1 and any(each.rule for each in findings)
        step = Step(calculus.rule_for(Role.RESOLVES), clause) if is_named or parents else Step(UNNAMED)
        mention = Mention(result.line, derive, step, (Claim(own=clause),) * (not step.rule), result, parents)
        if len(groups) == 1:
            mention.names = [
                each.value for _, each in items if each.what is What.REFERENCE and each not in parents
            ]
        mention.is_terse, mention.cue = sentence.is_terse, _pivot(sentence) if len(groups) == 1 else None
        yield mention
    yield from verdicts.verdicts_in(sentence, calculus)
    yield from [model] if model else ()


def leaves_first(passages: list[Passage], lines: Sequence[str]) -> list[Passage]:
    """A tree that is drawn with ├── has its root on top."""
    drawn = [i for i, each in enumerate(passages) if not set(lines[each.line - 1]).isdisjoint("├└")]
    if not drawn or not drawn[0] or "└" not in lines[passages[drawn[-1]].line - 1]:
        return passages
    start, end = drawn[0] - 1, drawn[-1] + 1
    return [*passages[:start], *reversed(passages[start:end]), *passages[end:]]


def _gives(finding: Finding) -> bool:
    is_sign = finding.is_sign(ARROW, COLON, EQUALS)
    return (
        is_sign
        or finding.cue in (Sense.GIVES, Sense.SO, Sense.IS)
        or finding.value in ("to", "resolvent", "leaves")
    )


def _before(sentence: Sentence, index: int) -> Finding:
    index -= 1
    index -= sentence.at(index).is_sign(COLON) and sentence.at(index - 1).cue is Sense.ON
    while (sentence.at(index).is_filler and not _gives(sentence.at(index))) or sentence.at(
        index
    ).value == "unit clause":
        index -= 1
    return sentence.at(index)


def _clauses(sentence: Sentence) -> Iterator[_Placed]:
    """Clauses and references. A lone literal is a unit clause where it cannot be the pivot."""
    passive = inert(sentence)
    has_clause = any(each.what in (What.GROUP, What.SET) or each.value is False for each in sentence.findings)
    is_citing = has_clause or sentence.has(Role.RESOLVES, Sense.BY)
    for index, each in enumerate(sentence.findings):
        before = _before(sentence, index)
        if index in passive or (before.cue is Sense.ON and each.what is not What.GROUP):
            continue
        is_last = index == len(sentence.findings) - 1 and sentence.at(index - 1).is_mathematics
        if (
            is_last
            and each.bracket == "("
            and each.what is What.GROUP
            and len(each.value) == 1
            and sentence.at(index - 2).is_sign(ARROW)
        ):
            continue
        if each.what is What.SET:
            clauses = each.value or [()]
            yield from (
                (index, replace(each, what=What.GROUP, value=x, bracket="set" * bool(each.value)))
                for x in clauses
            )
        elif each.what in (What.GROUP, What.REFERENCE) and not each.is_valued:
            yield index, each
        elif (each.value is False and (not each.text.isalpha() or sentence.is_terse)) or (
            each.value == "empty clause" and (_gives(before) or not index or sentence.has(Role.RESOLVES))
        ):
            yield index, replace(each, what=What.GROUP, value=())
        elif (
            is_number(each)
            and is_citing
            and not (each.what is What.LITERAL and _gives(before) and not has_clause)
        ):
            if not sentence.at(index + 1).is_prose:
                yield index, replace(each, what=What.REFERENCE, value=each.text)
        elif each.what is What.LITERAL and not (
            each.is_valued or each.aside or sentence.has(Sense.SATISFIED, Sense.CHECK)
        ):
            is_result = _gives(before) and before.cue is not Sense.SO and not sentence.at(index + 1).is_prose
            is_parent = before.cue in (Sense.BY, Sense.AND, Role.RESOLVES) and before.value not in (
                "of",
                "since",
                "because",
            )
            is_said = (is_result and sentence.has(Role.RESOLVES, Sense.BY, Sense.AND)) or (
                is_parent and not has_clause and sentence.has(Role.RESOLVES)
            )
            is_placed = (
                not (has_clause and index)
                or _gives(before)
                or any(other.is_sign(ARROW) for other in sentence.findings[index:])
            )
            if is_said or (sentence.is_terse and is_placed):
                yield index, replace(each, what=What.GROUP, value=(each.value,), bracket="bare")


def _pivot(sentence: Sentence) -> Finding | None:
    found = [
        each
        for i, each in enumerate(sentence.findings)
        if each.what is What.LITERAL and _before(sentence, i).cue is Sense.ON
    ]
    return found[0] if len(found) == 1 else None


def derivations_in(sentence: Sentence) -> list[tuple[Finding, list[Finding]]]:
    return _derivations(sentence, list(_clauses(sentence)))


def _derivations(sentence: Sentence, items: list[_Placed]) -> list[tuple[Finding, list[Finding]]]:
    """Each clause that is not cited as a parent, with those that are."""
    found: list[tuple[Finding, list[Finding]]] = []
    pending: list[_Placed] = []

    def between(first: int, second: int) -> list[Finding]:
        return sentence.findings[first + 1 : second]

    def flush() -> None:
        """The first of three is the resolvent, if the others are cited after it."""
        for start in range(0, len(pending), 3) if len(pending) % 3 == 0 else ():
            (place, first), (second_place, second), (_, third) = pending[start : start + 3]
            is_cited = (
                second.what is What.REFERENCE
                or second.aside
                or any(
                    each.cue in (Sense.BY, Role.RESOLVES) or each.is_sign(CELL)
                    for each in between(place, second_place)
                )
            )
            if (
                first.what is What.GROUP
                and is_cited
                and not sentence.has(Sense.GIVEN)
                and first.bracket != "set"
            ):
                found.append((first, [second, third]))
            elif third.what is What.GROUP and (first.what is second.what is What.REFERENCE):
                found.append((third, [first, second]))
            else:
                found.extend((each, []) for each in (first, second, third) if each.what is What.GROUP)
        if len(pending) % 3:
            found.extend((each, []) for _, each in pending if each.what is What.GROUP)
        pending.clear()

    for number, (place, item) in enumerate(items):
        links = between(pending[-1][0], place) if pending else []
        following = items[number + 1][1] if number + 1 < len(items) else None
        is_label = (
            item.what is What.REFERENCE
            and following
            and following.what is What.GROUP
            and items[number + 1][0] - place < 3
            and not any(each.cue for each in between(place, items[number + 1][0]))
        )
        if (
            item.what is What.GROUP
            and item.bracket != "set"
            and any(map(_gives, links))
            and not any(each.cue is Sense.BY for each in links[-1:])
        ):
            # "C7 = Res(C3, C6) = [p]" begins with the new clause's name.
            if (
                len(pending) == 3
                and pending[0][1].what is What.REFERENCE
                and sentence.at(pending[0][0] + 1).is_sign(EQUALS, COLON)
            ):
                item = replace(item, label=item.label or pending.pop(0)[1].value)
            is_second = len(pending) == 1 and sentence.at(pending[0][0] - 1).value == "with"
            parents = [each for _, each in pending] if len(pending) == 2 or is_second else []
            del pending[len(pending) - len(parents) :]
            flush()
            found.append((item, parents))
        elif is_label and following and any(map(_gives, links)):
            items[number + 1] = place, replace(following, label=item.value)
        else:
            pending.append((place, item))
    flush()
    return found


def derive(work: Work, mention: Mention) -> None:
    derivation, written = work.derivation, mention.value
    clause, numbered = derivation.names.clause(written.value), derivation.state.clause_list()
    if written.label:
        work.label(written.label, clause, not written.label.isdigit())
    for name in mention.names:
        if label_key(name) not in work.labels and not work.clauses_of(
            replace(written, what=What.REFERENCE, value=name), derivation.formula.clauses
        ):
            work.label(name, clause)
    readings = [work.clauses_of(each, numbered) for each in mention.cited]
    for each in (each for each, found in zip(mention.cited, readings, strict=True) if not found):
        work.doubt(f"no clause is called {each.value}")
    if len(readings) == 1:
        # "Resolving this with C3": the other parent is any that fits, or else the newest clause.
        fitting = [x for x in numbered if any(_resolve_to((x, each), clause) for each in readings[0])]
        readings.insert(0, fitting[-1:] or list(numbered[-1:]))
    # A clause may be both cited and written out.
    pairs = [pair for pair in product(*readings) if readings and set(pair[0]) != set(pair[1])]
    right = next((pair for pair in pairs if _resolve_to(pair, clause)), None)
    if work.holds(Claim(own=clause)) or derivation.complete:
        if (
            pairs
            and not right
            and mention.is_terse
            and set(clause) not in map(set, derivation.formula.clauses)
        ):
            work.deny(Refusal("wrong-parents", "{} and {} do not resolve to {}.", *pairs[0], clause))
        elif work.holds(Claim(own=clause)) or states.known(work, clause, is_resolvent=True):
            work.restate(Phrase("the clause {}", clause))
        return
    step = Step(work.rule_for(Role.RESOLVES), clause)
    if not (mention.is_terse or pairs or work.allows(step)) and (
        written.bracket == "bare" or not clause or clashing_atom(clause)
    ):
        return
    # A parent that is written out shows its own step, if it has had none.
    for parent in (each for each in right or () if not work.holds(Claim(own=each))):
        if work.allows(step._replace(argument=parent)):
            work.take(step._replace(argument=parent))
    work.take(step._replace(detail=right or next(iter(pairs), None)))
    if mention.cue and right:
        pivot = abs(derivation.names.literal(mention.cue.value))
        if not any(abs(x) == pivot and -x in right[1] for x in right[0]):
            work.deny(Refusal("wrong-pivot", "{} and {} do not clash on {}.", *right, pivot, literal=pivot))


def _resolve_to(parents: tuple[Clause, ...], clause: Clause) -> bool:
    first, second = parents
    return any(-x in second and set(resolvent(first, second, x)) == set(clause) for x in first)
