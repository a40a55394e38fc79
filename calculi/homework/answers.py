"""Finds the answers to a sheet's questions: on a conflict, or for the wrong step."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from calculi.homework.listings import EDGES, RESOLVENTS, edges_in, resolvents_in, sections
from calculi.interpreting.scope import ends_phrase, hedge, inert
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.logic.errors import InputError
from calculi.logic.names import Names
from calculi.logic.reading.decoding import lines_of
from calculi.reading.finder import sentences
from calculi.reading.findings import ARROW, CELL, COLON, COMMA, EQUALS, Finding, Sentence, What
from calculi.reading.layout import LONGEST_LINE, Passage, passages
from calculi.reading.markup import without_comment
from calculi.reading.prose import is_number
from calculi.reading.tokens import END, Kind, Token, Tokenizer
from calculi.reading.vocabulary import Sense

LABELS = {
    "uips": "UIPs",
    "cut_clause": "cut clause",
    "learned": "learned clause",
    "backjump_level": "backjump level",
    RESOLVENTS: "resolvents",
    EDGES: "edges",
    "step": "wrong step",
}
_KEYS = {Sense.UIP: "uips", Sense.CUT: "cut_clause", Role.LEARNS: "learned", Sense.BACK: "backjump_level"}
_PLAIN = re.compile(r"(?:\(?[a-f]\) *)?(?:[\w ]+:)? *[\[{]?[-¬\w, ]*[\]}]?\.?\s*")
"""A line with no more than a name and a value, whose reading is in no doubt."""
_SEVERAL = "it gives several answers; give just one"
_PLACEHOLDERS = "number", "literal"


class Answer(NamedTuple):
    line: int
    value: Any
    """An InputError if it cannot be read."""
    is_labelled: bool = True
    """It follows its question's name or letter, and stands in no sentence."""
    is_inferred: bool = False
    """No word says which question it answers: it is only the last of its kind."""


def read_answers(text: str, start: Derivation, names: Names, asked: Sequence[str]) -> dict[str, Answer]:
    """Other lines, such as a name or working, are passed over. Who gives several answers gives none."""
    found = _passages(text, names)
    tokenizer = Tokenizer(start.calculus, start.formula)
    listed = sections(found, asked)
    found = listed.pop("")
    offers = list(
        _wrong_steps(found, tokenizer) if "step" in asked else _on_a_conflict(found, tokenizer, names, asked)
    )
    answers = {}
    for key in asked:
        own = [answer for each, answer in offers if each == key]
        own = [each for each in own if not each.is_inferred] or own
        if key == "uips" and not any(each.is_labelled for each in own):
            own = _gathered([each for each in own if isinstance(each.value, tuple)]) or own
        own = [each for each in own if each.is_labelled] or own
        own = [each for each in own if not isinstance(each.value, InputError)] or own
        if len({frozenset(each.value) if isinstance(each.value, tuple) else each.value for each in own}) > 1:
            answers[key] = Answer(own[-1].line, InputError(_SEVERAL))
        elif own:
            answers[key] = own[-1]
    for key, answer in answers.items():
        if not _PLAIN.fullmatch(lines_of(text)[answer.line - 1]):
            answers[key] = answer._replace(is_labelled=False)
    for key, own_passages in listed.items():
        if (
            value := (edges_in if key == EDGES else resolvents_in)(own_passages, tokenizer, names)
        ) is not None:
            is_plain = not any(
                re.search(r"(?i)\b(?!resolvents|edges|conflict)[a-z]{3}", each.text) for each in own_passages
            )
            answers[key] = Answer(own_passages[0].line, value, is_plain)
    if not answers:
        raise InputError(
            f"no answer was found; write a line such as '{LABELS[asked[0]]}: ...' for each question", 1, 1
        )
    return answers


def _gathered(uips: list[Answer]) -> list[Answer]:
    """Sentences may name the UIPs one by one, or end in the whole list."""
    if uips and len(uips[-1].value) > 1:
        return [uips[-1]._replace(value=max((each.value for each in uips), key=len))]
    together = tuple(dict.fromkeys(literal for each in uips for literal in each.value))
    return [each._replace(value=together) for each in uips[:1]]


def hedged_lines(text: str, start: Derivation) -> list[int]:
    """Those that may offer a second answer, or take one back."""
    tokenizer = Tokenizer(start.calculus, start.formula)
    found = _passages(text, start.formula.names)
    return [each.line for passage in found for each in sentences(passage, tokenizer) if _is_hedged(each)]


def _is_hedged(sentence: Sentence) -> bool:
    return hedge(sentence) is not None or any(each.value == "actually" for each in sentence.findings)


def _passages(text: str, names: Names) -> list[Passage]:
    lines = (
        without_comment(re.sub(r"^#(?=\d)", "wrong step: ", line[:LONGEST_LINE])) for line in lines_of(text)
    )
    found = passages(enumerate(lines, 1), names, False)
    for each in found:
        if (letter := re.fullmatch(r"\s*\(?([a-f])\)\s*", each.text)) and letter[1] not in names:
            each.text, each.number = "", letter[1]
    return found


def _on_a_conflict(
    found: list[Passage], tokenizer: Tokenizer, names: Names, asked: Sequence[str]
) -> Iterator[tuple[str, Answer]]:
    # The question whose name or letter has stood alone.
    waiting = None
    clauses = set(map(frozenset, tokenizer.formula.clauses))
    last: dict[str, Answer] = {}
    part = None
    for passage in (each for each in found if not each.is_header):
        place = "abcdef".find(passage.number.lower() or "?")
        waiting = asked[place] if 0 <= place < len(asked) else waiting
        part = asked[place] if 0 <= place < len(asked) else part
        for sentence in sentences(passage, tokenizer):
            if not passage.number and sentence.number in list("abcdef"[: len(asked)]):
                waiting = part = asked["abcdef".index(sentence.number)]
                sentence = sentence._replace(
                    findings=[each for each in sentence.findings if each.value != "answer"]
                )
            for each in sentence.findings:
                if (
                    each.what is What.GROUP
                    and not each.marked
                    and frozenset(clause := names.clause(each.value)) not in clauses
                    and (each.bracket != "(" or each.is_disjunction)
                ):
                    last[part if part in ("learned", "cut_clause") else "learned"] = Answer(
                        each.line, clause, False, True
                    )
                elif (
                    part == "backjump_level"
                    and (is_number(each) or each.what is What.LEVEL)
                    and each is next(x for x in reversed(sentence.findings) if x.what is not What.SIGN)
                ):
                    last[part] = Answer(each.line, int(each.value), False, True)
            keys = [
                (index, key) for index in range(len(sentence.findings)) if (key := _key_at(sentence, index))
            ]
            if (
                waiting
                and waiting not in (RESOLVENTS, EDGES)
                and (value := _value(sentence, 0, waiting, names)) is not None
                and (sentence.at(0).what is not What.WORD or sentence.at(0).text.lower() in ("just", "only"))
                and not (
                    waiting == "backjump_level"
                    and sentence.at(1).cue is Sense.IS
                    and any(each.what is What.LEVEL for each in sentence.findings)
                )
                and (sentence.at(1).cue is not Sense.AND or waiting == "uips")
                and not any(key == waiting for _, key in keys[-1:] if not sentence.is_terse)
            ):
                yield (
                    waiting,
                    Answer(sentence.line, value, sentence.is_terse or sentence.at(1).what is not What.WORD),
                )
                keys = []
            waiting = None
            for index, key in keys:
                value = _value(sentence, index + (sentence.at(index).what is What.WORD), key, names)
                is_labelled = (
                    index == keys[0][0]
                    and not any(
                        each.is_mathematics or each.is_prose or each.level
                        for each in sentence.findings[:index]
                    )
                    and sentence.at(index).value != "uip"
                    and sentence.at(index).cue is not Sense.BACK
                ) or (
                    index < 2
                    and sentence.at(index + 1).is_sign(COLON, EQUALS)
                    and not sentence.at(index - 1).level
                )
                if value is None and key != "backjump_level":
                    value, is_labelled = _value_before(sentence, index, key, names), False
                if value is not None:
                    yield (
                        key,
                        Answer(sentence.line, value, is_labelled or (key == "backjump_level" and not index)),
                    )
                elif all(
                    each.is_sign(COLON) or each.cue is Sense.IS or each.is_filler
                    for each in sentence.findings[index + 1 :]
                ) and not any(each.text.lower() in _PLACEHOLDERS for each in sentence.findings):
                    waiting = key

    yield from last.items()


def _key_at(sentence: Sentence, index: int) -> str | None:
    each = sentence.at(index)
    if each.what is What.LEVEL and len(sentence.findings) == 1 and sentence.number.isalpha():
        return "backjump_level"
    key = _KEYS.get(each.cue) if each.cue and not each.aside else None
    return key if key and index not in inert(sentence) else None


def _value(sentence: Sentence, start: int, key: str, names: Names) -> Any:
    """What follows the question's name, with no more than a few words between them."""
    rest = [each for each in sentence.findings[start:] if not each.aside and not each.is_sign("(", ")")]
    is_wanted = (
        (lambda each: is_number(each) or each.what is What.LEVEL)
        if key == "backjump_level"
        else (
            lambda each: (
                each.is_mathematics or (each.what is What.REFERENCE and key == "uips") or each.value == "none"
            )
        )
    )
    place = next((i for i, each in enumerate(rest) if is_wanted(each)), None)
    if place is None or any(each.text.lower() in _PLACEHOLDERS and each.text.isupper() for each in rest):
        return None
    between, first = rest[:place], rest[place]
    # A calculation ends in its result.
    first = next(
        (
            b
            for a, b in reversed(list(pairwise(rest)))
            if a.is_sign(EQUALS, ARROW) and b.what is first.what is What.GROUP
        ),
        first,
    )
    is_tied = bool(between) and (
        between[-1].is_sign(COLON, EQUALS, CELL) or between[-1].cue is Sense.IS or between[-1].cue is Sense.SO
    )
    is_tied = is_tied or (len(between) < 5 and any(each.cue is Sense.IS for each in between))
    if any(_KEYS.get(each.cue or Sense.IS, key) != key for each in between) or (
        sum(not each.is_filler for each in between) > 1 and not is_tied and first.bracket != "to"
    ):
        return None
    if first.what is What.STRAY:
        return InputError(first.value)
    after = sentence.findings.index(first) + 1
    if sentence.at(after + sentence.at(after).is_sign("(")).cue is Sense.OR and not _is_reworded(
        sentence, after
    ):
        return InputError(_SEVERAL)
    if key == "backjump_level":
        # "from 2 to 1"
        first = next(
            (
                b
                for a, b in pairwise(rest[place : place + 3])
                if (a.is_sign(ARROW) and is_number(b)) or b.bracket == "to"
            ),
            first,
        )
        return first.value if first.what is What.LEVEL else int(first.text[:9])
    if first.what is What.GROUP or first.value == "none" or first.what is What.SET:
        return tuple(
            map(
                names.literal,
                first.value
                if first.what is What.GROUP
                else first.value[0]
                if first.what is What.SET and first.value
                else (),
            )
        )
    return tuple(dict.fromkeys(names.literal(each.value) for each in _listed(rest[place:])))


def _is_reworded(sentence: Sentence, index: int) -> bool:
    """As in "[-1,2] (or, as an implication, 1 -> 2)"."""
    return sentence.at(index).is_sign("(") and any(
        each.is_prose for each in sentence.findings[index : index + 6]
    )


def _listed(findings: Sequence[Finding]) -> Iterator[Finding]:
    for each in findings:
        if each.what in (What.LITERAL, What.REFERENCE):
            yield each
        elif not (
            each.is_sign(COMMA, "→", "<", ">")
            or each.cue in (Sense.AND, Sense.SO, Sense.EARLIER_DECISION, Role.DECIDES, Sense.FILLER)
        ):
            return


def _value_before(sentence: Sentence, index: int, key: str, names: Names) -> Any:
    """As in "-3 is the first UIP"."""
    place = index - 1
    while sentence.at(place).cue in (Sense.FILLER, Sense.SO) or (
        sentence.at(place).value in ("last", "which", "1", COMMA) and sentence.at(place - 1).cue is not None
    ):
        place -= 1
    written = sentence.at(place - 1)
    if sentence.at(place).cue is not Sense.IS or ends_phrase(written):
        return None
    if written.what is What.GROUP and key != "uips":
        return names.clause(written.value)
    return (names.literal(written.value),) if written.what is What.LITERAL and key == "uips" else None


def _wrong_steps(found: list[Passage], tokenizer: Tokenizer) -> Iterator[tuple[str, Answer]]:
    is_waiting = False
    for passage in (each for each in found if not each.is_header):
        tokens = tokenizer.tokens(passage.text, passage.line)
        words = [each for each in tokens if each.kind not in (Kind.STOP, Kind.COLON, Kind.OTHER)]
        if (len(words) == 1 and words[0].kind is Kind.NUMBER) or (
            len(words) == 2 and words[0].value == "step" and words[1].kind is Kind.NUMBER
        ):
            yield "step", Answer(passage.line, int(words[-1].text[:9]), is_waiting or len(found) < 4)
        is_waiting = (
            bool(words) and words[-1].value == "step" and any(each.cue is Sense.WRONG for each in words)
        )
        number = passage.number or (
            tokens[0].text
            if len(tokens) > 1 and tokens[0].kind is Kind.NUMBER and tokens[1].kind is Kind.CELL
            else ""
        )
        for part in _parts(tokens):
            yield from (("step", each) for each in _blamed(part, number, passage.line))


def _parts(tokens: list[Token]) -> Iterator[list[Token]]:
    ends = [
        i
        for i, each in enumerate(tokens)
        if each.kind is Kind.STOP or each.value in ("but", "because", "since")
    ]
    return (tokens[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(tokens)], strict=True))


def _blamed(tokens: list[Token], own_number: str, line: int) -> Iterator[Answer]:
    def at(index: int) -> Token:
        return tokens[index] if 0 <= index < len(tokens) else END

    def is_blame(index: int) -> bool:
        is_denied = any(at(index - back).cue is Sense.NO for back in (1, 2))
        return (
            is_denied
            if at(index).cue is Sense.RIGHT
            or at(index).value in ("valid", "apply", "applicable", "justified")
            else (
                at(index).cue is Sense.WRONG or at(index).value in ("invalid", "✗") or at(index).text == "✗"
            )
            and not is_denied
        )

    def number(index: int) -> int | None:
        if at(index).kind is Kind.ORDINAL and at(index + 1).value in ("step", "line", "one"):
            return int(at(index).value)
        before = at(
            index
            - 1
            - (
                at(index - 1).kind in (Kind.COLON, Kind.EQUALS, Kind.CELL)
                or at(index - 1).cue is Sense.IS
                or at(index - 1).text == "#"
            )
        )
        is_step = (
            before.value in ("step", "line", "number")
            or before.cue is Sense.WRONG
            or before.value == "answer"
        )
        return int(at(index).text[:9]) if at(index).kind is Kind.NUMBER and is_step else None

    blames = list(filter(is_blame, range(len(tokens))))
    numbers = [(index, found) for index in range(len(tokens)) if (found := number(index)) is not None]
    if numbers and (blames or at(0).value == "answer"):
        index, found = min(numbers, key=lambda each: abs(each[0] - (blames or [0])[0]))
        is_labelled = index < 5 and (
            at(index - 1).kind is Kind.COLON or (at(index + 1).cue is Sense.IS and len(tokens) < 6)
        )
        yield Answer(line, found, is_labelled)
        index += at(index + 1).kind is Kind.OPEN
        if (
            (at(index + 1).kind is Kind.COMMA or at(index + 1).cue in (Sense.OR, Sense.AND))
            and at(index + 2).kind is Kind.NUMBER
            and at(index + 3).kind is not Kind.WORD
        ):
            yield Answer(line, int(at(index + 2).text[:9]), is_labelled)
    elif blames and own_number.isdigit():
        yield Answer(line, int(own_number), False)
