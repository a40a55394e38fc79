"""From a passage to its sentences, each with the mathematics and the words that were found in it."""

import re
from collections.abc import Iterator
from itertools import islice

from calculi.kernel.roles import Role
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
from calculi.reading.tuples import row_as_tuple, tuples_in

LONGEST_SENTENCE = 1000
"""Each finding is weighed against the others of its sentence."""


def sentences(passage: Passage, tokenizer: Tokenizer) -> Iterator[Sentence]:
    text, number = passage.text, passage.number
    if tokenizer.calculus.rule_for(Role.CONFLICTS) and (around := list(_around_tuples(passage, tokenizer))):
        yield from around
        return
    if passage.headings and not tokenizer.calculus.on_formulas:
        text, number = under_headings(passage, tokenizer)
    elif CELL in text and (first := re.match(rf"\s*\(?(\d+)[.)]?\s*{CELL}", text)):
        text, number = text[first.end() :], first[1]
    for tokens in _split(tokenizer.tokens(text, passage.line), CELL in text):
        if found := _findings(tokens, tokenizer, passage.line):
            yield Sentence(found[0].line, found, number, passage.is_item and not number)
            number = ""


def _findings(tokens: list[Token], tokenizer: Tokenizer, line: int) -> list[Finding]:
    check_time()
    finder = FormulaFinder if tokenizer.calculus.on_formulas else ClauseFinder
    found = list(islice(finder(tokens, tokenizer).findings(), LONGEST_SENTENCE + 1))
    if len(found) > LONGEST_SENTENCE:
        cause = f"a sentence may have {LONGEST_SENTENCE:,} words and formulas; write one step a line"
        found = [Finding(What.STRAY, line, value=cause)]
    found = with_values(found) if tokenizer.calculus.on_formulas else condensed(found, tokenizer.formula)
    return with_verdicts(found)


def _around_tuples(passage: Passage, tokenizer: Tokenizer) -> Iterator[Sentence]:
    """A sentence for each state, with what stands before it. The last also takes what follows."""
    # Without the space, 1^2 would be a power.
    tokens = tokenizer.tokens(re.sub(r"\^(?=\d)", "^ ", row_as_tuple(passage)), passage.line)
    states, done = list(tuples_in(tokens, tokenizer)), 0

    def beside(part: list[Token]) -> list[Finding]:
        # An arrow may bear the name of the calculus.
        own = [each for each in part if each.value != "cdcl" and each.text not in ("_", "^")]
        is_counter = not done and own[1:] and own[0].kind is Kind.NUMBER and own[1].kind is Kind.CELL
        return _findings(own[bool(is_counter) :], tokenizer, passage.line)

    for start, end, state in states:
        found, done = [*beside(tokens[done:start]), state], end
        yield Sentence(found[0].line, found + (beside(tokens[end:]) if state is states[-1][2] else []))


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
