"""What an answer may say about the formula beside its verdict: valid, in a normal form, has one model."""

from collections.abc import Iterator

from calculi.interpreting.scope import inert, is_denied, is_supposed
from calculi.interpreting.verdicts import true_verdict
from calculi.interpreting.work import Mention, Work
from calculi.kernel.calculus import SAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.formula import Connective, Constant, Formula, Not, conjunction, from_signed_name
from calculi.logic.normal_forms import from_clauses
from calculi.logic.sentence import Sentence as Tree
from calculi.reading.findings import Sentence
from calculi.reading.vocabulary import Sense
from calculi.solver.formulas import equivalent, satisfying
from calculi.systems.formulas.phases import phases
from calculi.systems.formulas.rewriting import Rewriting

_SENSES = Sense.VALID, Sense.FALSIFIABLE, Sense.CONTINGENT
_FORMS = {
    "cnf": Connective.AND,
    "conjunctive": Connective.AND,
    "dnf": Connective.OR,
    "disjunctive": Connective.OR,
}


def mentions(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    calculus, passive = derivation.calculus, inert(sentence)
    for index, each in enumerate(sentence.findings):
        if each.cue in _SENSES and not is_supposed(sentence, index):
            is_denial = is_denied(sentence, index)
            if (is_denial or index not in passive) and (
                calculus.rule_for(Role.FILLS) or _subject(sentence, index) in ("F", "formula")
            ):
                yield Mention(each.line, _sense, value=(each.cue, not is_denial))
        elif index in passive or not isinstance(each.value, str):
            continue
        elif (
            each.value in _FORMS
            and _subject(sentence, index)
            and not calculus.rule_for(Role.NAMES)
            and not is_supposed(sentence, index)
        ):
            yield Mention(each.line, _form, value=each.value)
        elif (
            each.value == "model"
            and sentence.at(index - 1).value in ("only", "unique")
            and sentence.at(index - 2).cue is not Sense.SO
            and not calculus.rule_for(Role.FLIPS)
            and sentence.at(index + 1).value not in ("in", "that", "with", "found", "where", "on")
        ):
            yield Mention(each.line, _unique)


def _subject(sentence: Sentence, index: int) -> str:
    """Of "F is a ...", or nothing if no such verb stands before the word."""
    start = index
    while (each := sentence.at(start - 1)).cue in (
        Sense.IS,
        Sense.FILLER,
        Sense.NO,
        Sense.SO,
    ) or each.value in ("in", "already", "even"):
        start -= 1
    has_verb = any(each.cue is Sense.IS for each in sentence.findings[start:index])
    return (sentence.at(start - 1).text or "it") * has_verb


def _tree(work: Work) -> Formula:
    formula = work.derivation.formula
    return formula.tree if isinstance(formula, Tree) else from_clauses(formula)


def _sense(work: Work, mention: Mention) -> None:
    sense, is_affirmed = mention.value
    is_valid, word = equivalent(_tree(work), Constant(True)), sense.name.lower()
    holds = is_valid if sense is Sense.VALID else not is_valid
    holds = holds and (sense is not Sense.CONTINGENT or true_verdict(work.derivation.formula) == SAT)
    truth = f"F is {'' if holds else 'not '}{word}"
    if holds == is_affirmed:
        work.restate(truth)
    else:
        work.deny(Refusal("wrong-verdict", "{}.", truth))


def _form(work: Work, mention: Mention) -> None:
    """Only about the result: before that, it is not clear which formula is meant."""
    state, outside = work.derivation.state, _FORMS[mention.value]
    name = "CNF" if outside is Connective.AND else "DNF"
    if isinstance(state, Rewriting) and state.is_normal:
        if not any(phases(work.memory.get("simplified", state.formula), outside)) or not any(
            phases(state.formula, outside)
        ):
            work.restate(f"the formula is in {name}")
        else:
            work.deny(Refusal("wrong-claim", "the formula is not in {}.", name))


def _unique(work: Work, mention: Mention) -> None:
    tree, names = _tree(work), work.derivation.formula.names.copy()
    first = satisfying(tree, names)
    if first and satisfying(
        conjunction([tree, Not(conjunction(map(from_signed_name, names.all_signed(first))))]), names
    ):
        work.deny(Refusal("wrong-claim", "F has more than one model."))
