"""From a passage to its sentences, each with the mathematics and the words that were found in it."""

import re
from collections.abc import Iterator
from itertools import islice

from calculi.logic.effort import check_time
from calculi.reading.clauses import ClauseFinder
from calculi.reading.findings import Finding, Sentence, What
from calculi.reading.formulas import FormulaFinder
from calculi.reading.headings import under_headings
from calculi.reading.layout import Passage
from calculi.reading.markup import CELL
from calculi.reading.prose import condensed, with_values, with_verdicts
from calculi.reading.spans import partners
from calculi.reading.tokens import Kind, Token, Tokenizer

LONGEST_SENTENCE = 1000
"""Each finding is weighed against the others of its sentence."""


def sentences(passage: Passage, tokenizer: Tokenizer) -> Iterator[Sentence]:
    text, number = passage.text, passage.number
    if passage.headings and not tokenizer.calculus.on_formulas:
        text, number = under_headings(passage, tokenizer)
    elif CELL in text and (first := re.match(rf"\s*\(?(\d+)[.)]?\s*{CELL}", text)):
        text, number = text[first.end() :], first[1]
    finder = FormulaFinder if tokenizer.calculus.on_formulas else ClauseFinder
    for tokens in _split(tokenizer.tokens(text, passage.line), CELL in text):
        check_time()
        found = list(islice(finder(tokens, tokenizer).findings(), LONGEST_SENTENCE + 1))
        if len(found) > LONGEST_SENTENCE:
            cause = f"a sentence may have {LONGEST_SENTENCE:,} words and formulas; write one step a line"
            found = [Finding(What.STRAY, passage.line, value=cause)]
        found = with_values(found) if tokenizer.calculus.on_formulas else condensed(found, tokenizer.formula)
        found = with_verdicts(found)
        if found:
            yield Sentence(found[0].line, found, number, passage.is_item and not number)
            number = ""


def _split(tokens: list[Token], is_row: bool) -> Iterator[list[Token]]:
    """At full stops, semicolons and the arrows between steps, outside brackets."""
    closing, start, index = partners(tokens), 0, 0
    while index < len(tokens):
        token = tokens[index]
        if not is_row and (token.kind is Kind.STOP or (token.kind is Kind.ARROW and token.value == "⇝")):
            yield tokens[start : index + (token.text == "?")]
            start = index + (token.kind is Kind.STOP)
        index = closing.get(index, index) + 1
    yield tokens[start:]
