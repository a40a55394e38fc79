"""Finds an answer's verdicts, each with the assignments that it gives as witnesses."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from calculi.homework.formula_answers import body_of, tokenizer_for
from calculi.logic.names import Names
from calculi.reading.assignments import Written, assignments_in
from calculi.reading.layout import passages
from calculi.reading.tokens import END, Kind, Token
from calculi.reading.vocabulary import Sense

_CUES = {
    Sense.SAT: ("satisfiable", True),
    Sense.UNSAT: ("satisfiable", False),
    Sense.VALID: ("valid", True),
    Sense.FALSIFIABLE: ("valid", False),
}
_WORDS = {
    **dict.fromkeys(
        ("entails", "entail", "entailed", "entailment", "consequence", "follows", "follow", "⊨", "⊧"),
        ("entails", True),
    ),
    **dict.fromkeys(("⊭", "⊬"), ("entails", False)),
    **dict.fromkeys(("equivalent", "equivalence"), ("equivalent", True)),
    **dict.fromkeys(("inequivalent", "nonequivalent", "≢"), ("equivalent", False)),
}
_ANSWERS = {"yes": True, "ja": True, "no": False, "nein": False}
_SUPPOSING = "if", "whether", "iff", "suppose", "assume", "would", "to show", "to check", "to prove"
_WITNESSING = "differ", "differs", "witnessed", "example", "take"
_HEDGING = "maybe", "perhaps", "possibly", "unsure"
_SEVERAL = "it gives several answers; give just one"


@dataclass
class Said:
    line: int
    holds: bool | None = None
    witnesses: list[Written] = field(default_factory=list)
    is_plain: bool = True
    doubt: str = ""
    is_named: bool = False
    """Its witnesses stand beside the verdict or are called such, and are no mere working."""


def verdicts_in(text: str, names: Names, asked: Mapping[str, list[str]]) -> dict[str, Said]:
    """`asked` has the questions in their order, each with its atoms."""
    reader, tokenizer = _Reader(asked), tokenizer_for(names)
    body = (
        re.sub(r"\|=(?!>)", "⊨", re.sub(r"(?:not |[/!¬]|\\not\s*)(?:\|=|⊨|\\models)|\|/=|\|≠", "⊭", x))
        for x in body_of(text)
    )
    # A question's letter may be an atom too.
    body = (re.sub(r"^(\W*)\(([a-f])\)(?=\W*\s\S)", r"\1\2)", line) for line in body)
    for passage in passages(enumerate(body, 1), names, True):
        tokens = tokenizer.tokens(passage.text, passage.line)
        reader.part(passage.number.lower())
        if passage.is_header or (len(tokens) > 1 and all(x.kind in (Kind.ATOM, Kind.CELL) for x in tokens)):
            reader.columns = [each.value for each in tokens if each.kind is Kind.ATOM]
        else:
            ends = [n + 1 for n, each in enumerate(tokens) if each.text in (".", "?", "but")]
            for start, end in zip([0, *ends], [*ends, len(tokens)], strict=True):
                reader.sentence(tokens[start:end])
    return {
        key: said
        for key, said in reader.found.items()
        if said.holds is not None or said.witnesses or said.doubt
    }


class _Reader:
    def __init__(self, asked: Mapping[str, list[str]]) -> None:
        self.asked, self.found = asked, dict[str, Said]()
        self.key = next(iter(asked)) if len(asked) == 1 else ""
        """The question that the text is about."""
        self.columns: list[str] = []
        self._is_announced = False
        self._texts: list[str] = []

    def part(self, letter: str) -> None:
        if len(letter) == 1 and 0 <= (place := ord(letter) - ord("a")) < len(self.asked):
            self.key, self._is_announced = list(self.asked)[place], False

    def _topic(self, token: Token, before: list[Token]) -> tuple[str, bool | None] | None:
        word = token.value or token.text
        topic = _CUES.get(token.cue) if isinstance(token.cue, Sense) else None
        if "models" in self.asked and (word in ("models", "solutions", "assignments") or word == "no models"):
            return "models", False if word == "no models" else None
        if (
            word in ("contradiction", "contradictory")
            and before
            and before[-1].cue in (Sense.FILLER, Sense.IS)
        ):
            topic = "satisfiable", False
        if token.kind is Kind.SAME and before and before[-1].text in ("F", "not"):
            topic = "equivalent", True
        if (
            word in ("implies", "imply")
            and "entails" in self.asked
            and any(each.text == "F" for each in before[-3:])
        ):
            topic = "entails", True
        if (
            word in ("⊨", "⊧", "⊭")
            and not any(each.text == "F" for each in before[-1:])
            and "F" in self._texts
            and "G" not in self._texts
        ):
            topic = ("valid", word != "⊭") if not before or before[-1].kind is not Kind.CLOSE else None
        elif topic is None and (word not in ("⊨", "⊧", "follows") or "G" in self._texts):
            topic = _WORDS.get(word)
        if topic and topic[0] == "valid" and "valid" not in self.asked and token.cue is Sense.VALID:
            # Of an argument. Beside F or a tautology, the word is about one formula.
            is_about_argument = word == "valid" and not {"F", "G"}.intersection(self._texts)
            topic = ("entails", True) if is_about_argument else None
        elif word == "invalid" and "valid" not in self.asked and not {"F", "G"}.intersection(self._texts):
            topic = "entails", False
        if topic == ("satisfiable", False) and "satisfiable" not in self.asked and "models" in self.asked:
            return "models", False
        return topic if topic and topic[0] in self.asked else None

    def sentence(self, tokens: list[Token]) -> None:
        self._texts = [each.text for each in tokens]
        words = [each.value for each in tokens if each.kind is Kind.WORD]
        topics = [(n, topic) for n, each in enumerate(tokens) if (topic := self._topic(each, tokens[:n]))]
        is_plain = sum(each.kind is Kind.WORD and each.cue is None for each in tokens) < 2
        starts = [0, *(place for place, _ in topics[1:])]
        for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(tokens)], strict=True)):
            place, holds = start, None
            if topics:
                place, (self.key, holds) = topics[number]
                holds = self._stated(tokens, place, holds)
            own = tokens[place:end]
            bare = [
                _ANSWERS[x.value] for n, x in enumerate(own) if x.value in _ANSWERS and _stands_alone(own, n)
            ]
            holds = bare[0] if bare else holds
            if self.key and own:
                said = self.found.setdefault(self.key, Said(own[0].line))
                if self.key == "models":
                    holds = False if holds is False or "none" in words or self._texts[-1:] == ["∅"] else None
                is_hedged = len(set(bare)) > 1 or any(word in _HEDGING for word in words)
                self._note(said, tokens[start:end], holds, is_plain, is_hedged, bool(topics))

    def _stated(self, tokens: list[Token], place: int, holds: bool | None) -> bool | None:
        """What the word says here: nothing in a question or a label, and the opposite after "not"."""
        before, following = tokens[:place], tokens[place + 1 : place + 3]
        start = max(
            (
                n + 1
                for n, x in enumerate(before)
                if x.kind in (Kind.COMMA, Kind.COLON) or x.value in ("and", "but", "so")
            ),
            default=0,
        )
        is_label = bool(following) and following[0].kind is Kind.COLON
        if is_label and following[1:] and following[1].kind is Kind.TRUTH:
            return bool(following[1].value)
        if holds is None or tokens[-1].text == "?" or any(x.value in _SUPPOSING for x in before[start:]):
            return None
        if is_label and holds and not start and not place and len(following) < 2:
            return None
        # In "¬F is unsatisfiable" it is about another formula.
        if any(
            (a.kind is Kind.NOT and b.text in ("F", "G")) or (a.text == "F" and b.kind is Kind.CONNECTIVE)
            for a, b in pairwise(before[start:])
        ):
            return None
        return holds != any(each.cue is Sense.NO for each in before[max(start, place - 4) :])

    def _referred(self, tokens: list[Token]) -> Said | None:
        """As in "see (c)" and "the same assignment"."""
        text, keys = "".join(f" {each.text}" for each in tokens).lower(), list(self.asked)
        if letter := re.search(r"(?:see|in|from|by|as) (?:part )?(?:\( )?([a-e]) \)", text):
            return self.found.get("".join(keys[ord(letter[1]) - ord("a") :][:1]))
        earlier = [said for key, said in self.found.items() if key != self.key and said.witnesses]
        return earlier[-1] if earlier and re.search(r"\b(?:same|above)\b(?! models| truth)", text) else None

    def _note(
        self,
        said: Said,
        tokens: list[Token],
        holds: bool | None,
        is_plain: bool,
        is_hedged: bool,
        has_topic: bool,
    ) -> None:
        if holds is not None:
            said.doubt = _SEVERAL if is_hedged or said.holds not in (None, holds) else said.doubt
            said.holds, said.line = holds, tokens[0].line
        has_word = any(
            each.cue in (Sense.MODEL, Sense.COUNTERMODEL) or each.value in _WITNESSING for each in tokens
        )
        is_named = has_word or has_topic or holds is not None or self._is_announced
        written = list(
            assignments_in(
                tokens, self.asked[self.key], self.columns, is_named or (is_plain and self.key == "models")
            )
        )
        if self.key == "models":
            is_working = any(each.cue in (Sense.CASE, Sense.IF) for each in tokens[:1])
            # What stands before the list's heading was working.
            said.witnesses = (
                []
                if has_topic and not said.is_named and (written or tokens[-1].kind is Kind.COLON)
                else said.witnesses
            )
            said.witnesses += written if (is_named or is_plain) and not is_working else ()
            said.is_named = said.is_named or (has_topic and (bool(written) or tokens[-1].kind is Kind.COLON))
        elif not written and (earlier := self._referred(tokens)):
            said.witnesses, said.is_named = earlier.witnesses.copy(), True
        elif len(written) == 1 and said.witnesses and _completes(written[0], said.witnesses[-1]):
            said.witnesses[-1] = written[0]._replace(values=said.witnesses[-1].values | written[0].values)
        elif written and (is_named or not said.is_named) and not (self.columns and not is_named):
            said.witnesses = [*said.witnesses, *written] if said.is_named else written
            said.is_named = is_named
        said.is_plain = said.is_plain and is_plain
        self._is_announced = (has_word or has_topic) and not written and tokens[-1].kind is Kind.COLON


def _completes(later: Written, earlier: Written) -> bool:
    """An assignment may be built up over several sentences."""
    return not (later.is_set or earlier.is_set) and later.values.keys().isdisjoint(earlier.values)


def _stands_alone(tokens: list[Token], index: int) -> bool:
    """As "no" does not in "no assignment makes it false"."""
    following = tokens[index + 1] if index + 1 < len(tokens) else END
    return (
        following.kind is not Kind.WORD
        or tokens[index].value != "no"
        or following.cue in (Sense.BY, Sense.OR)
    )
