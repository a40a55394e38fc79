"""Verdicts and models, which an answer in any calculus may state."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from calculi.interpreting.scope import inert, is_denied, is_supposed
from calculi.interpreting.work import Entry, Mention, Work, unread
from calculi.kernel.calculus import CONFLICT, SAT, UNSAT, Calculus
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import ENDING, Role
from calculi.kernel.step import UNNAMED, Claim, Step
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.formula import conjunction, from_signed_name
from calculi.logic.phrase import Phrase, Trail
from calculi.logic.sentence import Sentence as Tree
from calculi.reading.findings import Finding, Sentence, What
from calculi.reading.vocabulary import Sense
from calculi.solver.cdcl import find_model
from calculi.solver.formulas import satisfying

_WORDS = {SAT: "satisfiable", UNSAT: "unsatisfiable"}
_PARTS = "term", "terms", "clause", "conjunct", "disjunct", "conjunction", "subformula", "part"
_COMPOUNDS = (
    "solver",
    "solvers",
    "solving",
    "problem",
    "clause",
    "clauses",
    "rule",
    "course",
    "instance",
    "leaf",
)


def _is_about_a_part(sentence: Sentence, index: int) -> bool:
    subject = index - 1
    while sentence.at(subject).cue in (Sense.IS, Sense.FILLER, Sense.NO):
        subject -= 1
    found = sentence.at(subject)
    return subject < index - 1 and (
        found.value in _PARTS or (found.what is What.FORMULA and sentence.at(index).value == "contradictory")
    )


def verdict_at(sentence: Sentence, index: int, calculus: Calculus) -> Mention | None:
    finding, following = sentence.findings[index], sentence.at(index + 1)
    if (
        finding.cue not in (Sense.SAT, Sense.UNSAT)
        or following.value in _COMPOUNDS
        or is_supposed(sentence, index)
    ):
        return None
    if _is_about_a_part(sentence, index) or (index in inert(sentence) and not is_denied(sentence, index)):
        return None
    if following.cue is Sense.OR or sentence.at(index - 1).cue is Sense.OR:
        is_choice = sentence.is_terse and following.cue is Sense.OR
        return Mention(finding.line, unread, value="it offers two verdicts") if is_choice else None
    if sentence.at(index - 1).value in ("no", "#") or (
        following.is_sign(":") and sentence.at(index + 2).what in (What.NUMBER, What.REFERENCE)
    ):
        return None
    # In local search these count clauses.
    if (
        calculus.rule_for(Role.FLIPS)
        and finding.text in ("sat", "unsat", "Unsat")
        and len(sentence.findings) > 2
        and sentence.at(index - 1).cue is not Sense.IS
    ):
        return None
    # "SAT, sheet 3" is a title.
    if (
        finding.text == "SAT"
        and not sentence.is_terse
        and not any(
            each.cue or each.is_mathematics
            for each in sentence.findings
            if each is not finding and each.cue not in (Sense.COUNTER, Sense.AND)
        )
    ):
        return None
    value = SAT if (finding.cue is Sense.SAT) != is_denied(sentence, index) else UNSAT
    rule = calculus.rule_for(Role.SATISFIES if value == SAT else Role.REFUTES)
    claims = () if rule else (Claim(outcome=value),)
    is_bare = all(
        each is finding or each.what in (What.SIGN, What.NAME) or each.aside for each in sentence.findings
    )
    subject = sentence.at(index - 2)
    return Mention(
        finding.line,
        verdict,
        Step(rule),
        claims,
        value,
        cue=subject if subject.cue is Sense.CASE else None,
        is_terse=is_bare or bool(finding.rule and not index),
    )


def verdicts_in(sentence: Sentence, calculus: Calculus) -> Iterator[Mention]:
    return filter(None, (verdict_at(sentence, index, calculus) for index in range(len(sentence.findings))))


@lru_cache(maxsize=8)
def true_verdict(formula: Cnf) -> str:
    if isinstance(formula, Tree):
        return UNSAT if satisfying(formula.tree, formula.names.copy()) is None else SAT
    return UNSAT if find_model(formula.clauses) is None else SAT


def goes_on(work: Work) -> bool:
    """Whether a later line names a step that ends nothing."""
    return any(
        entry.step
        and not work.plays(entry, *ENDING)
        and (
            entry.step.rule
            or (entry.claims[:1] != (Claim(outcome=SAT),) and entry.claims[:1] != (Claim(outcome=UNSAT),))
        )
        for entry in work.ahead()
    )


def verdict(work: Work, mention: Mention) -> None:
    derivation, value = work.derivation, mention.value
    if derivation.verdict == value:
        work.restate(f"F is {_WORDS[value]}")
        return
    if value == SAT and mention.cue and derivation.state.false_clause() is not None:
        work.deny(Refusal("wrong-verdict", "this branch has a false clause."))
        return
    closing = work.rule_for(
        *((Role.SATISFIES,) if value == SAT else (Role.REFUTES, Role.CLOSES)), Role.FINISHES
    )
    if work.allows(Step(closing)) and (
        value == true_verdict(derivation.formula) or not work.plays(Step(closing), Role.FINISHES)
    ):
        work.take(Step(closing))
        if derivation.verdict or goes_on(work) or mention.is_terse:
            return
    is_last = not goes_on(work)
    if (
        value == UNSAT
        and derivation.branch.parent
        and derivation.branch.outcome == CONFLICT
        and (not is_last or (derivation.verdict and mention.is_terse))
    ):
        work.restate("this branch is closed")
    elif derivation.verdict or derivation.root.outcome or derivation.calculus.rule_for(Role.REWRITES):
        _compare(work, value, derivation.verdict or true_verdict(derivation.formula))
    elif is_last or (mention.is_terse and len(derivation)):
        work.take(mention.step or Step(UNNAMED), mention.claims)
    else:
        _compare(work, value, true_verdict(derivation.formula))


def _compare(work: Work, written: str, shown: str) -> None:
    if written == shown:
        work.restate(f"F is {_WORDS[written]}")
    else:
        work.deny(
            Refusal("wrong-verdict", "the line calls F {}, and it is {}.", _WORDS[written], _WORDS[shown])
        )


def satisfied(work: Work, mention: Mention) -> None:
    """ "Every clause is satisfied" is the step that ends with SAT, in other words."""
    if work.allows(step := Step(work.rule_for(Role.SATISFIES))):
        work.take(step)


def excuse_verdict(work: Work, entry: Entry, refusal: Refusal) -> bool:
    """A plain SAT or UNSAT may repeat the end, close a branch, or announce the result."""
    value = entry.claims[0].outcome if entry.claims else SAT if work.plays(entry, Role.SATISFIES) else UNSAT
    derivation = work.derivation
    if value not in _WORDS or not (
        work.plays(entry, Role.SATISFIES, Role.REFUTES) or entry.step.rule == UNNAMED
    ):
        return False
    is_announced = not len(derivation) and goes_on(work) and value == true_verdict(derivation.formula)
    closes = value == UNSAT and derivation.branch.parent and derivation.state.false_clause() is not None
    # In a branch that is still open, the line is about that branch.
    is_repeated = derivation.verdict == value and derivation.branch not in derivation.open_branches
    if not (is_repeated or is_announced or closes):
        return False
    with suppress(Refusal):
        verdict(
            work,
            Mention(entry.line, verdict, entry.step, entry.claims, value, is_terse=bool(len(derivation))),
        )
        return True
    return False


def excuse_repetition(work: Work, entry: Entry, refusal: Refusal) -> bool:
    """A plain line may also say again what a sentence has said."""
    if work.was_spoken(entry.step) and all(map(work.holds, entry.claims)):
        work.restate(work.derivation.calculus.show(entry.step))
        return True
    return excuse_verdict(work, entry, refusal)


def literals_in(finding: Finding, work: Work) -> list[Literal]:
    if finding.what is What.BITS:
        return [atom if bit == "1" else -atom for atom, bit in enumerate(finding.value, 1)]
    return list(
        map(work.derivation.names.literal, finding.value if finding.what is What.GROUP else [finding.value])
    )


def model_in(sentence: Sentence) -> Mention | None:
    """The literals after a word such as "model", the values after a verdict, or those that "satisfy F"."""
    cited, passive, word = [], inert(sentence), None
    for index, each in enumerate(sentence.findings):
        if index in passive:
            continue
        if each.cue in (Sense.MODEL, Sense.SAT):
            word = each
        elif each.cue in (Sense.COUNTERMODEL, Sense.CONFLICT, Sense.FALSIFIABLE, Sense.VALID, Sense.OR) or (
            each.value is False and word
        ):
            word = None
        elif word and (
            each.is_valued
            or (
                word.cue is Sense.MODEL
                and each.what in (What.LITERAL, What.GROUP)
                and not each.is_disjunction
                and each.bracket != "["
            )
        ):
            cited.append(each)
    for index, each in enumerate(sentence.findings if not cited else ()):
        is_of_f = each.cue is Sense.SATISFIED and (
            sentence.at(index + 1).text == "F" or sentence.at(index + 2).value == "formula"
        )
        if index not in passive and (
            is_of_f or (each.cue is Sense.MODEL and sentence.at(index - 2).cue is Sense.IS)
        ):
            cited = [other for other in sentence.findings[:index] if other.is_valued]
    return Mention(cited[0].line, model, cited=cited, is_terse=sentence.is_terse) if cited else None


def model(work: Work, mention: Mention) -> None:
    literals = list(dict.fromkeys(literal for each in mention.cited for literal in literals_in(each, work)))
    if literals:
        satisfied(work, mention)
        is_group = len(mention.cited) == 1 and mention.cited[0].what is What.GROUP
        check_model(work, literals, mention.is_terse and (is_group or bool(mention.value)), mention.is_terse)
        if mention.cue and mention.cue.value == "least":
            _check_least(work, literals)


def _check_least(work: Work, literals: list[Literal]) -> None:
    clauses = work.derivation.formula.clauses
    is_horn = all(sum(literal > 0 for literal in clause) < 2 for clause in clauses)
    if is_horn and (
        spare := next((x for x in literals if x > 0 and find_model(clauses, [-x]) is not None), 0)
    ):
        work.deny(Refusal("wrong-model", "{} is false in the least model.", spare, literal=spare))


def check_model(work: Work, literals: list[Literal], is_whole: bool, is_firm: bool) -> None:
    """Atoms that the literals leave out are false in a whole model, and else may have any value."""
    formula = work.derivation.formula
    if any(-literal in literals for literal in literals):
        # "p is true in the one model and false in the other".
        if is_firm:
            work.deny(Refusal("wrong-model", "{} gives an atom both values.", Trail(tuple(literals))))
        return
    false = formula.unsatisfied(formula.completed(literals))
    if false is None or (not is_whole and _extends(formula, literals)):
        work.restate(Phrase("the model {}", Trail(tuple(literals))))
    elif work.derivation.verdict == SAT or is_firm or len(literals) == len(formula.atoms):
        clause = (
            next((c for c in formula.clauses if all(-x in literals for x in c)), false)
            if type(false) is tuple
            else false
        )
        work.deny(
            Refusal(
                "wrong-model",
                "{} does not satisfy {}.",
                Trail(tuple(literals)),
                clause,
                model=tuple(literals),
            )
        )


def _extends(formula: Cnf, literals: list[Literal]) -> bool:
    if isinstance(formula, Tree):
        values = map(
            from_signed_name, formula.names.all_signed(x for x in literals if abs(x) in formula.atoms)
        )
        return satisfying(conjunction([formula.tree, *values]), formula.names.copy()) is not None
    return find_model(formula.clauses, literals) is not None
