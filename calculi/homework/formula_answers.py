"""Finds the formula that an answer offers, among its legends, remarks and working."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from calculi.interpreting.scope import TWO_MINDS, inert, is_in_two_minds
from calculi.logic.errors import InputError
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    conjunction,
    from_signed_name,
    members,
    written_clause,
)
from calculi.logic.names import Names
from calculi.logic.reading import read_sentence
from calculi.logic.reading.decoding import lines_of
from calculi.logic.sentence import Sentence as Tree
from calculi.reading.finder import sentences
from calculi.reading.findings import COLON, COMMA, EQUALS, SAME, Sentence, What
from calculi.reading.layout import LONGEST_LINE, Passage, passages
from calculi.reading.markup import CELL, without_comment
from calculi.reading.tokens import Tokenizer
from calculi.reading.vocabulary import Sense
from calculi.search.catalog import find_calculus
from calculi.solver.formulas import equivalent

_ABOUT = re.compile(r"(?i)\s*(?:name|student|variant|group|id|matr\w*|e-?mail|date)\s*:")
_RESULT = re.compile(
    r"(?i)\b(?:answer|result|solution|final(?:ly)?|altogether|together|overall|in total|combined"
    r"|conjunction of|simplified|simplif(?:ies|ying)|therefore|hence|thus)\b"
    r"|^\W*(?:so |the |my |in )*(?:formula|encoding|[cdn]nf|[Fφϕψ])\s*(?:is\b|:?=|:)"
)
_SAME = re.compile("[≡⇔⟺]|(?<![<=])=(?!>)|equiv")
_LABEL = re.compile(r"\s*([^\W\d][\w '’-]{0,40}?)\s*(?::=|:|=(?![=>]))")


class Offer(NamedTuple):
    line: int
    formula: Formula
    is_plain: bool = True
    """Its line has no more than a label beside it."""
    is_result: bool = False
    is_linked: bool = False
    """An equivalence sign ties it to the formula before."""
    name: str = ""


def tokenizer_for(names: Names) -> Tokenizer:
    atoms = map(from_signed_name, names.all_signed(range(1, len(names) + 1)))
    return Tokenizer(find_calculus("nnf"), Tree(conjunction(atoms)))


def body_of(text: str) -> list[str]:
    """The lines, with blanks for comments and for those about the student."""
    return ["" if _ABOUT.match(line) else without_comment(line[:LONGEST_LINE]) for line in lines_of(text)]


def offers_in(text: str, names: Names) -> tuple[list[Offer], list[InputError]]:
    """The lines that make up the answer, and those that cannot be read."""
    lines, tokenizer = body_of(text), tokenizer_for(names)
    numbers = [number for number, line in enumerate(lines, 1) if line.strip()]
    whole = None if _SAME.search(text) else _strictly("\n".join(lines), names)
    if whole and (
        len(numbers) == 1 or all(written_clause(x) is not None for x in members(whole, Connective.AND))
    ):
        return [_written_out(Offer(numbers[-1], whole), [], names)], []
    tokenizer.adapt(text)
    offers: list[Offer] = []
    doubts: list[InputError] = []
    announced = False
    for passage in (each for each in passages(enumerate(lines, 1), names, True) if not each.is_header):
        found = list(_in_passage(passage, tokenizer, doubts))
        is_result = bool(_RESULT.search(passage.text))
        for place, offer in enumerate(found):
            offer = _written_out(offer, offers, names)
            if offer.is_linked and offers:
                offer = offer._replace(is_result=offers.pop().is_result)
            elif not place and (announced or is_result):
                # What came before it was working.
                offers = [each._replace(is_result=False) for each in offers]
                offer = offer._replace(is_result=True)
            elif offers and offers[-1].is_result and offer.is_plain:
                offer = offer._replace(is_result=True)
            offers.append(offer)
        announced = not found and is_result and passage.text.rstrip().endswith((":", "is"))
    chosen = [each for each in offers if each.is_result] or [
        each for each in offers if each.is_plain or each.formula.operands
    ]
    is_listed = any(each.is_plain for each in chosen) and not any(each.is_result for each in chosen)
    if any(each.is_result for each in chosen):
        # What cannot be read in the working before it does no harm.
        doubts = [each for each in doubts if each.cause == TWO_MINDS or (each.line or 0) >= chosen[0].line]
    return [each for each in chosen if each.is_plain or not is_listed or _leads(lines[each.line - 1])], doubts


def _written_out(offer: Offer, earlier: list[Offer], names: Names) -> Offer:
    """Without the abbreviations that earlier lines define, and with atoms in the exercise's letter case."""
    atoms = offer.formula.atoms()
    named = {each.name: each.formula for each in earlier if each.name in atoms}
    earlier[:] = [each for each in earlier if each.name not in named]
    if not any(atom in names for atom in atoms):
        named |= {atom: Atom(atom.swapcase()) for atom in atoms if atom.swapcase() in names}
    return offer._replace(formula=offer.formula.substituted(named))


def _leads(line: str) -> bool:
    """Whether the line begins with mathematics, so that its words are a remark on that."""
    return not re.match(r"\W*(?:\d+[.)]\s*)?[^\W\d]{2,}\s+[^\W\d]", line) or ":" in line


def _strictly(text: str, names: Names) -> Formula | None:
    """This reads atoms of any name, clause sets and DIMACS."""
    with suppress(InputError):
        tree = read_sentence(text).tree
        if isinstance(tree, Constant) or any(atom in names for atom in tree.atoms()) or tree.operands[1:]:
            return tree
    return None


def _in_passage(passage: Passage, tokenizer: Tokenizer, doubts: list[InputError]) -> Iterator[Offer]:
    text = passage.text.strip().rstrip(".,;")
    label = _LABEL.match(text)
    is_legend = label and label[1] in tokenizer.atoms
    if is_legend or (CELL in text and not re.search("[∧∨&]", text)):
        return
    text = text[label.end() if label else 0 :]
    if not _SAME.search(text) and (whole := _strictly(text, tokenizer.atoms)):
        yield Offer(passage.line, whole, name=label[1] if label else "")
        return
    for sentence in sentences(passage, tokenizer):
        if is_in_two_minds(sentence) or _offers_two(sentence):
            doubts.append(InputError(TWO_MINDS, sentence.line))
        doubts += (InputError(each.value, each.line) for each in sentence.findings if each.what is What.STRAY)
        signs = [each.is_sign("&", "|") for each in sentence.findings]
        if sentence.is_terse and (signs[-1] or any(map(all, pairwise(signs)))):
            doubts.append(InputError("a connective lacks an operand", sentence.line))
        else:
            yield from _in_sentence(sentence)


def _offers_two(sentence: Sentence) -> bool:
    at = sentence.at
    return any(
        each.cue is Sense.OR and at(n - 1).what is at(n + 1).what is What.FORMULA and at(n + 1).value.operands
        for n, each in enumerate(sentence.findings)
    )


def _in_sentence(sentence: Sentence) -> Iterator[Offer]:
    at, passive, last = sentence.at, inert(sentence), None
    for index, each in enumerate(sentence.findings):
        if each.what is not What.FORMULA or each.aside or index in passive:
            continue
        is_defined = at(index + 1).is_sign(COLON, EQUALS) and at(index + 2).what is not What.FORMULA
        is_apart = (
            sentence.is_terse
            or at(index - 1).is_sign(COLON, EQUALS, SAME, COMMA)
            or at(index - 1).cue is Sense.IS
        )
        if is_defined or not (each.value.operands[1:] or (is_apart and at(index + 1).what is not What.WORD)):
            continue
        is_linked = at(index - 1).is_sign(SAME, EQUALS) and (index == 1 or at(index - 2).what is What.FORMULA)
        if is_linked and last and at(index - 1).is_sign(SAME) and not equivalent(last.formula, each.value):
            # Between formulas that differ, ≡ is the connective.
            last = last._replace(formula=Binary(Connective.IFF, last.formula, each.value))
            continue
        yield from [last] if last else ()
        last = Offer(each.line, each.value, sentence.is_terse, is_linked=is_linked)
    yield from [last] if last else ()
