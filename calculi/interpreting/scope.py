"""Which parts of a sentence assert nothing: what it denies, supposes or only aims at."""

from calculi.reading.findings import ARROW, CELL, COLON, COMMA, Finding, Sentence, What
from calculi.reading.vocabulary import Sense


def ends_phrase(finding: Finding) -> bool:
    return (
        finding.is_sign(COMMA, COLON, CELL, ARROW, "(", ")", "-", "--")
        or (finding.cue in (Sense.SO, Sense.AND) and finding.value not in ("must", "now"))
        or (
            finding.what is What.WORD
            and finding.value in ("but", "because", "since", "whereas", "while", "although")
        )
    )


def _forbids(words: list[Finding]) -> bool:
    """As in "p is pure, but we may not use that"."""
    is_denied = any(each.cue is Sense.NO for each in words)
    return any(
        each.value in ("forbidden", "forbids")
        or (is_denied and each.value in ("use", "allowed", "permitted"))
        for each in words
    )


def _subject_start(sentence: Sentence, verb: int) -> int:
    ends = (i for i in reversed(range(verb)) if ends_phrase(sentence.at(i)) and not _is_listing(sentence, i))
    return next(ends, -1) + 1


def _is_listing(sentence: Sentence, index: int) -> bool:
    return sentence.at(index - 1).what is sentence.at(index + 1).what is What.LITERAL


def inert(sentence: Sentence) -> set[int]:
    """The places of such findings."""
    findings = sentence.findings
    if sentence.at(len(findings) - 1).is_sign("?"):
        return set(range(len(findings)))
    places: set[int] = set()
    start, until = 0, ""
    for index, finding in enumerate(findings):
        is_listing = finding.is_sign(COMMA) and _is_listing(sentence, index)
        if ends_phrase(finding) and not is_listing and until != "end":
            start, until = index + 1, ""
        if finding.value == "but" and _forbids(findings[index : index + 7]):
            places.update(range(index))
        if finding.value in ("undone", "lost", "retracted") and sentence.at(index - 1).cue is Sense.IS:
            places.update(range(_subject_start(sentence, index - 1), index))
        if finding.cue is Sense.AIM:
            until = "end"
        elif finding.cue is Sense.MAYBE and finding.value not in ("otherwise", "instead"):
            places.update(range(start, index))
            until = until or "phrase"
        elif finding.cue is Sense.NO or (finding.value == "instead" and sentence.at(index + 1).value == "of"):
            # In "q is not marked" it is about the literal before.
            if finding.text in ("∉", "⊄", "⊈"):
                places.add(index - 1)
            if sentence.at(index - 1).cue is Sense.IS or sentence.at(index - 1).value in (
                "does",
                "can",
                "do",
            ):
                places.add(index - 2)
            until = until or "phrase"
        if until:
            places.add(index)
    return places


def is_denied(sentence: Sentence, index: int) -> bool:
    """Whether the word follows a plain negation, as in "cannot be satisfiable" or "nor a tautology"."""
    if sentence.at(index + 1).is_sign(COLON) and sentence.at(index + 2).value == "no":
        return sentence.at(index + 3).what is not What.WORD
    index -= 1
    while sentence.at(index).is_filler:
        index -= 1
    return sentence.at(index).cue is Sense.NO and sentence.at(index).value not in ("no", "without", "nothing")


def is_supposed(sentence: Sentence, index: int) -> bool:
    """Whether a verdict is asked about, or is a condition."""
    before = sentence.findings[:index]
    start = max((place for place, each in enumerate(before) if ends_phrase(each)), default=-1)
    return (
        sentence.findings[-1].is_sign("?")
        or any(
            each.cue is Sense.MAYBE or each.value in ("if", "iff", "when", "suppose", "assume")
            for each in before[start + 1 :]
        )
        or any(each.cue is Sense.AIM or each.value == "whether" for each in before)
        or any(each.value in ("if", "iff", "exactly") for each in sentence.findings[index + 1 : index + 3])
    )


TWO_MINDS = "it seems to offer a second answer, or to take one back"
_HEDGES = "maybe", "perhaps", "possibly", "alternatively", "correction", "wait", "unsure"
_TWO_WORD_HEDGES = ("second", "thought"), ("not", "sure"), ("if", "not"), ("is", "either")


def hedge(sentence: Sentence) -> int | None:
    """Where it offers a second answer, or takes one back."""
    at = sentence.at
    for index, each in enumerate(sentence.findings):
        following = at(index + 1)
        is_offered = each.cue is Sense.OR and (not index or at(index - 1).is_sign("("))
        is_possible = each.value in ("could", "might", "may") and "be" in (
            following.value,
            at(index + 2).value,
        )
        if (
            each.value in _HEDGES
            or (each.text.lower(), following.text.lower()) in _TWO_WORD_HEDGES
            or (is_offered and following.what not in (What.WORD, What.SIGN))
            or (is_possible and any(at(index + n).is_mathematics for n in (2, 3)))
        ):
            return index
    return None


def is_in_two_minds(sentence: Sentence) -> bool:
    """Whether it hedges about mathematics or a verdict."""
    place = hedge(sentence)
    return place is not None and any(
        each.is_mathematics or each.cue in (Sense.SAT, Sense.UNSAT) for each in sentence.findings[place:]
    )
