"""Answers that name subformulas: the definitions, their clauses, and the root."""

import re
from collections.abc import Iterator
from typing import cast

from calculi.interpreting import links, rewrites, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import SLIP, Entry, Mention, Work, unread
from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    conjunction,
    members,
    written_clause,
)
from calculi.logic.names import Names
from calculi.logic.normal_forms import BOTH_WAYS, directed, from_clauses
from calculi.logic.phrase import Phrase
from calculi.logic.sentence import phrase
from calculi.logic.terms import Terms
from calculi.logic.to_cnf import to_cnf
from calculi.reading.findings import CELL, COLON, COMMA, EQUALS, SAME, Finding, Sentence, What
from calculi.reading.vocabulary import Sense
from calculi.solver.formulas import equivalent
from calculi.systems.formulas.naming import ONE_WAY, Naming

_OF_FORMULAS = "F", "φ", "ϕ", "Φ", "ψ"
_DEFINING = "for", "be", "as", "by", "name", "names", "gets", "called", "call"


def _as_definition(formula: Formula, atoms: Names) -> Formula | None:
    match formula:
        case Binary(Connective.IFF, Atom() as new, Binary() | Not() as body) | Binary(
            Connective.IFF, Binary() as body, Atom() as new
        ) if new.name not in atoms:
            return Binary(Connective.IFF, new, body)
    return None


def _as_half(formula: Formula, atoms: Names) -> Formula | None:
    """A one-way definition, with its name on the left."""
    arrows = Connective.IMPLIES, Connective.IMPLIED_BY
    if isinstance(formula, Binary) and formula.connective in arrows:
        for index, (new, body) in enumerate((formula.operands, formula.operands[::-1])):
            if isinstance(new, Atom) and new.name not in atoms and body.operands[1:]:
                return Binary(arrows[arrows.index(formula.connective) ^ index], new, body)
    return None


def _is_new(finding: Finding) -> bool:
    return finding.what is What.NAME and finding.value.rstrip("'0123456789") not in _OF_FORMULAS


def _partner(sentence: Sentence, index: int, way: int) -> int | None:
    """The place of the new atom that words or signs tie to the formula here."""
    place, is_tied = index + way, False
    while (
        (each := sentence.at(place)).is_sign(EQUALS, SAME, COLON, CELL)
        or each.is_filler
        or (way > 0 and any(other.value == "call" for other in sentence.findings[place : place + 4]))
        or each.cue is Sense.MEANS
        or each.value in (*_DEFINING, "subformula", "fresh")
    ):
        place, is_tied = place + way, True
    return place if _is_new(each) and (is_tied or (way > 0 and sentence.has(Role.NAMES))) else None


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    if _calls_it_equivalent(sentence):
        yield Mention(sentence.line, only_equisatisfiable)
    sentence, calculus, atoms = (
        links.formulas(sentence, derivation),
        derivation.calculus,
        derivation.formula.names,
    )
    passive, used = inert(sentence), set[int]()
    naming, asserting = calculus.rule_for(Role.NAMES), calculus.rule_for(Role.ASSERTS)
    is_root = sentence.has(Role.ASSERTS) or any(
        each.value in ("assert", "asserting", "asserted", "unit clause", "unit") for each in sentence.findings
    )
    last_root = None
    for index, each in enumerate(sentence.findings):
        if each.what is What.STRAY:
            yield Mention(each.line, unread, value=each.value)
        elif index in passive:
            continue
        elif each.what is What.FORMULA:
            parts = list(members(each.value, Connective.AND))
            is_listed = each.bracket in ("list", "[", "{") or (
                len(parts) > 1
                and not set(each.value.atoms()) <= set(atoms.all_signed(derivation.formula.atoms))
                and all(written_clause(x) is not None for x in parts)
                and any(x.operands[1:] for x in parts)
            )
            is_defined = any(_as_definition(part, atoms) for part in parts)
            partners = (_partner(sentence, index, way) for way in (-1, 1) if not (is_listed or is_defined))
            partner = next((place for place in partners if place is not None and place not in used), None)
            if (
                partner is not None
                and each.value.operands
                and sentence.at(partner).value not in each.value.atoms()
            ):
                used.add(partner)
                parts, is_defined = (
                    [Binary(Connective.IFF, Atom(sentence.at(partner).value), each.value)],
                    True,
                )
            is_own = all(atom in atoms for atom in each.value.atoms())
            found = [_as_definition(part, atoms) or _as_half(part, atoms) for part in parts]
            is_defined = any(found)
            for definition in filter(None, found):
                step = Step(naming, definition)
                yield Mention(each.line, define, step, value=partner in used, is_terse=sentence.is_terse)
            rest = [part for part, definition in zip(parts, found, strict=True) if not definition]
            if is_own and not is_defined and not is_root:
                yield from [rewrites.mention_at(sentence, index, derivation)] * (
                    not links.is_slight(sentence, index)
                )
            elif rest:
                is_step = (is_root or len(sentence.findings) == 1) and not is_defined and len(rest) == 1
                root = Step(asserting, rest[0]) if is_step else None
                yield Mention(
                    each.line, claim, root, value=conjunction(rest), is_terse=sentence.is_terse and is_root
                )
                last_root = index if is_step else last_root
    lone = [
        each
        for i, each in enumerate(sentence.findings)
        if _is_new(each)
        and i not in used
        and i not in passive
        and not (sentence.at(i + 1).is_sign("(") and sentence.at(i + 2).what is not What.WORD)
    ]
    if last_root is None and (
        is_root or len(sentence.findings) == 1 or (sentence.is_terse and sentence.has(Sense.CLAUSE))
    ):
        lone = lone or [sentence.at(i) for i in used if sentence.has(Role.ASSERTS) and len(used) == 1]
        is_list = all(_is_new(each) or each.is_sign(COMMA) for each in sentence.findings[1:])
        for each in lone[-1:]:
            top = conjunction(Atom(x.value) for x in (lone if is_list else [each]))
            yield Mention(
                each.line, claim, Step(asserting, top), value=top, is_terse=sentence.is_terse and not used
            )
    yield from verdicts.verdicts_in(sentence, calculus)
    yield from filter(None, [verdicts.model_in(sentence)])


def _calls_it_equivalent(sentence: Sentence) -> bool:
    words = " ".join(each.text.lower() for each in sentence.findings)
    return bool(
        re.fullmatch(
            r"(\w+ ){0,3}(cnf|result|clauses|clause set) (is|are) (logically )?equivalent to f", words
        )
    )


def only_equisatisfiable(work: Work, mention: Mention) -> None:
    if _state(work).definitions and verdicts.true_verdict(work.derivation.formula) == SAT:
        work.deny(Refusal("wrong-claim", "with its new atoms, the result is only equisatisfiable with F."))


def _state(work: Work) -> Naming:
    return cast(Naming, work.derivation.state)


def _with_names(state: Naming, body: Formula) -> Formula:
    """With the names that its operands have already."""
    terms = Terms()
    named = {
        terms.number(meaning): Atom(name)
        for name, meaning in state.meanings.items()
        if name in state.definitions
    }

    def shortened(part: Formula, operands: list[Formula]) -> Formula:
        found = (
            named.get(terms.number(state.meaning(part))) if part is not body and part.operands[1:] else None
        )
        return found or part.with_operands(operands)

    return body.fold(shortened) if body.size() < 100 else body


def define(work: Work, mention: Mention | Entry) -> None:
    state, step = _state(work), mention.step or Step("")
    new, body = step.argument.operands
    written = work.memory.get("definitions", {})
    known = [each for each in (state.definitions.get(new.name), written.get(new.name)) if each]
    is_half = step.argument.connective is not Connective.IFF
    if any(equivalent(state.meaning(each), state.meaning(body)) for each in known):
        other = step._replace(argument=Binary(step.argument.connective, new, known[0]))
        if is_half and work.allows(other):
            work.take(other)
        else:
            work.restate(Phrase("the definition of {}", phrase(new)))
        return
    if is_half and known:
        claim(work, Mention(mention.line, claim, value=step.argument, is_terse=True))
        return
    if is_half and not work.allows(step) and _has_other_half(work, step.argument):
        step = step._replace(argument=Binary(Connective.IFF, new, body))
    elif state.ways == ONE_WAY and getattr(mention, "value", False):
        # It gives the name, and its clauses will show the direction.
        arrow = {1: Connective.IMPLIES, -1: Connective.IMPLIED_BY}.get(
            sum(state.polarity(state.meaning(body)))
        )
        step = step._replace(argument=Binary(arrow or Connective.IFF, new, body))
    if not work.allows(step):
        later = (
            entry.step.argument for entry in work.ahead() if work.plays(entry, Role.NAMES) and entry.step
        )
        if rewrites.is_part(state.meaning(body), state.formula) and any(
            each.operands[:1] == (new,) for each in later
        ):
            work.restate(Phrase("what {} is to stand for", phrase(new)))
            return
        short = step._replace(argument=Binary(step.argument.connective, new, _with_names(state, body)))
        step = short if work.allows(short) else step
    work.memory["definitions"] = written | {new.name: body}
    work.take(step)


def _has_other_half(work: Work, half: Binary) -> bool:
    later = (entry.step.argument for entry in work.ahead() if entry.step and work.plays(entry, Role.NAMES))
    halves = filter(None, (_as_half(each, work.derivation.formula.names) for each in later))
    return any(each.operands == half.operands and each != half for each in halves)


def _defined(work: Work) -> dict[str, Formula]:
    """Each definition, with its body as the answer has written it."""
    state = _state(work)
    bodies = state.definitions | work.memory.get("definitions", {})
    return {
        name: directed(name, body, state.directions.get(name, BOTH_WAYS)) for name, body in bodies.items()
    }


def _entails(premises: list[Formula], conclusion: Formula) -> bool:
    return equivalent(Binary(Connective.IMPLIES, conjunction(premises), conclusion), Constant(True))


def claim(work: Work, mention: Mention) -> None:
    """A formula with new atoms: the root, top clauses, or clauses that the definitions give."""
    state, rule = _state(work), work.rule_for(Role.ASSERTS)
    bodies = _defined(work)
    defined = list(bodies.values())
    parts = list(members(mention.value, Connective.AND))
    others = [part for part in parts if not _entails(defined, part)]
    work.memory["clauses"] = (
        *work.memory.get("clauses", ()),
        *(part for part in parts if written_clause(part)),
    )
    is_ahead = not state.definitions.keys() >= {a for a in mention.value.atoms() if a not in state.taken}
    if others and state.root is None and (mention.step or not is_ahead):
        for root in conjunction(others), *others:
            if work.allows(Step(rule, root)) and not (
                is_ahead
                and not mention.is_terse
                and not any(work.plays(each, Role.NAMES) for each in work.ahead())
            ):
                work.take(Step(rule, root))
                break
    wrong = [part for part in others if state.root is None or not _entails([*defined, state.root], part)]
    if not wrong:
        work.restate("clauses that the definitions give")
    elif (
        mention.step
        and state.root is None
        and (mention.is_terse or not mention.value.operands[1:])
        and not any(work.plays(each, Role.ASSERTS) for each in work.ahead())
    ):
        work.take(mention.step)
    elif is_ahead and set(mention.value.atoms()) & (state.taken | bodies.keys()):
        if not any(work.plays(each, Role.NAMES) for each in work.ahead()):
            work.doubt("its new atoms have no definition; write each as in x <-> p & q")
    elif (
        not is_ahead
        and written_clause(wrong[0])
        and (mention.is_terse or any(written_clause(part) and len(part.atoms()) > 1 for part in parts))
        and (mention.is_terse or not rewrites.is_part(state.meaning(mention.value), state.formula))
    ):
        work.deny(Refusal("wrong-clause-set", "no definition gives {}.", phrase(wrong[0], most=5)))


def close(work: Work, mention: Mention) -> None:
    """Who lists the clauses of a definition must list them all."""
    listed = list(work.memory.get("clauses", ()))
    if any(note.kind == SLIP for note in work.notes):
        return
    for name, definition in _defined(work).items():
        own = [each for each in listed if name in each.atoms() and _entails([definition], each)]
        if own and not _entails(own, definition):
            clauses = members(from_clauses(to_cnf(definition)), Connective.AND)
            lacking = next(each for each in clauses if not _entails(own, each))
            work.deny(
                Refusal("wrong-clause-set", "the clauses of {} lack {}.", phrase(Atom(name)), phrase(lacking))
            )


def excuse(work: Work, entry: Entry, refusal: Refusal) -> bool:
    state = _state(work)
    if work.plays(entry, Role.NAMES):
        atoms = work.derivation.formula.names
        definition = _as_definition(entry.step.argument, atoms) or _as_half(entry.step.argument, atoms)
        if definition:
            define(work, entry._replace(step=entry.step._replace(argument=definition)))
        elif rewrites.is_part(entry.step.argument, state.formula):
            work.doubt("the subformula gets no name here; write a definition such as x <-> p & q")
        else:
            return False
        return True
    if work.plays(entry, Role.ASSERTS):
        is_repeated = bool(state.root == entry.step.argument)
        if is_repeated:
            work.restate("the root")
        return is_repeated
    return rewrites.excuse(work, entry, refusal)
