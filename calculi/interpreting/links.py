"""The formulas of a sentence, and how it presents each: as a link of a chain, a result or an aside."""

from dataclasses import replace
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    conjunction,
    disjunction,
    members,
    written_clause,
)
from calculi.logic.sentence import tree_of
from calculi.reading.findings import ARROW, CELL, COLON, COMMA, EQUALS, SAME, Finding, Sentence, What
from calculi.reading.vocabulary import Sense
from calculi.solver.formulas import equivalent

FORMS = "nnf", "cnf", "dnf"


class Link(NamedTuple):
    """A formula, and how its sentence presents it."""

    formula: Formula
    is_linked: bool = False
    """An equivalence sign ties it to the formula before."""
    is_claimed: bool = False
    """It is presented as a result."""
    leads_on: bool = False
    """An equivalence sign ties the next formula of its sentence to it."""
    name: str = ""
    is_alone: bool = False
    laws: frozenset[str] = frozenset()


def formulas(sentence: Sentence, derivation: Derivation) -> Sentence:
    """Joins what is one formula: a list of clauses, and the sides of ≡ where that is a connective."""
    whole, found = tree_of(derivation.formula), list[Finding]()
    has_sign = any("↔" in each.text or "<->" in each.text for each in sentence.findings)
    for each in sentence.findings:
        if (each.what is What.TRUTH and found and found[-1].is_sign(SAME, EQUALS)) or (
            each.what is What.TRUTH and len(sentence.findings) == 1
        ):
            each = replace(each, what=What.FORMULA, value=Constant(each.value))
        if (
            each.value == "to"
            and found
            and found[-1].value == "equivalent"
            and not any(x.cue is Sense.NO for x in found[-3:])
        ):
            del found[-1]
            while found and (found[-1].is_filler or found[-1].value in ("logically", "thus", "therefore")):
                del found[-1]
            each = replace(each, what=What.SIGN, value=SAME, cue=None)
        gap = int(bool(found) and found[-1].is_sign(COMMA, SAME))
        before = found[-1 - gap] if len(found) > gap else each
        if before is not each and before.what is each.what is What.FORMULA and before.aside == each.aside:
            if gap and found[-1].is_sign(SAME):
                both = Binary(Connective.IFF, before.value, each.value)
                if (
                    not has_sign
                    and set(both.atoms()) == set(whole.atoms())
                    and equivalent(both, whole)
                    and not equivalent(before.value, whole)
                    and not equivalent(before.value, each.value)
                ):
                    found[-2:] = [replace(before, value=both)]
                    continue
            elif (
                (each.bracket or gap)
                and written_clause(each.value) is not None
                and all(written_clause(x) is not None for x in members(before.value, Connective.AND))
            ):
                found[-1 - gap :] = [
                    replace(before, value=conjunction([before.value, each.value]), bracket="list")
                ]
                continue
        found.append(each)
    return sentence._replace(findings=[_as_terms(each, derivation) for each in found])


def _as_terms(finding: Finding, derivation: Derivation) -> Finding:
    """On the way to a DNF, sets of literals may be its terms."""
    if (
        finding.bracket not in ("list", "{")
        or getattr(derivation.state, "outside", None) is not Connective.OR
        or ("," not in finding.text and finding.bracket != "list")
    ):
        return finding
    groups = (members(group, Connective.OR) for group in members(finding.value, Connective.AND))
    dual = disjunction(map(conjunction, groups))
    return replace(finding, value=dual) if equivalent(dual, tree_of(derivation.formula)) else finding


def is_slight(sentence: Sentence, index: int) -> bool:
    """A lone atom or bare constants are a line of a chain only where a sign or a law says so."""
    written, before = sentence.at(index).value, sentence.at(index - 1)
    is_linked = bool(before.rule) or (
        _is_sign(before)
        and sentence.at(index - 2).text not in written.atoms()
        and not isinstance(sentence.at(index - 2).value, Atom)
    )
    return not (written.unsigned()[0].operands and written.atoms()) and not (
        is_linked
        or (_is_sign(sentence.at(index + 1)) and written.operands)
        or (len(sentence.findings) == 1 and not sentence.is_item)
    )


def _is_sign(finding: Finding) -> bool:
    return finding.is_sign(SAME, EQUALS, ARROW)


def link_at(sentence: Sentence, index: int) -> Link:
    each, at = sentence.at(index), sentence.at
    place = index - 1
    while place >= 0 and (
        at(place).aside > each.aside
        or at(place).rule
        or (at(place).is_sign("(", ")", "[", "]", CELL) and at(place - 1).what is not What.FORMULA)
    ):
        place -= 1
    before, is_linked = at(place), _is_sign(at(place))
    is_linked = is_linked or (before.cue is Sense.IS and at(place - 1).value in (*FORMS, "result", "answer"))
    name = (
        at(place - 1).value
        if at(place - 1).what is What.NAME and (is_linked or before.is_sign(COLON))
        else ""
    )
    rest = [other for other in sentence.findings[index + 1 :] if other.aside <= each.aside]
    leads_on = len(rest) > 1 and _is_sign(rest[0])
    is_last = not any(other.what is What.FORMULA for other in rest)
    is_led = (
        place < 0
        or before.is_sign(COLON, CELL)
        or before.cue in (Sense.GIVES, Sense.IS, Sense.SO)
        or before.value == "to"
    )
    is_subject = bool(rest) and (
        rest[0].cue is Sense.IS or rest[0].value in ("over", "into", "has", "occurs")
    )
    is_claimed = not each.aside and (
        is_linked or (is_last and (sentence.is_terse or is_led) and not is_subject)
    )
    return Link(each.value, is_linked, is_claimed, leads_on, name)
