"""Truth tables as people lay them out, and what they conclude from them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from calculi.interpreting import properties, verdicts
from calculi.interpreting.scope import inert, is_supposed
from calculi.interpreting.work import Mention, Work, certain, unread
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.formula import Atom, Formula
from calculi.logic.phrase import Phrase, Trail
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.terms import Terms
from calculi.reading.finder import sentences
from calculi.reading.findings import COLON, EQUALS, SAME, Finding, Sentence, What
from calculi.reading.layout import Passage
from calculi.reading.markup import CELL
from calculi.reading.tokens import Kind, Tokenizer
from calculi.reading.vocabulary import Sense
from calculi.systems.formulas.truth_table import MOST_SYMBOLS, TruthTable

_Columns = list[Formula | None]
"""None stands for a heading that is no formula."""
_MOST_WORDS = 2
"""In a header whose cells nothing parts."""
_LETTERS = dict.fromkeys("TtWwVv1", True) | dict.fromkeys("Ff0", False)


def read(passages: Sequence[Passage], tokenizer: Tokenizer, derivation: Derivation) -> Iterator[Mention]:
    rows = [_cells(each, tokenizer) for each in passages]
    names: dict[str, Formula] = {}
    for sentence in (
        s for each, row in zip(passages, rows, strict=True) if not row for s in sentences(each, tokenizer)
    ):
        for index, each in enumerate(sentence.findings):
            if (
                each.what is What.FORMULA
                and sentence.at(index - 1).is_sign(EQUALS, COLON, SAME)
                and sentence.at(index - 2).what is What.NAME
            ):
                names.setdefault(sentence.at(index - 2).value, each.value.substituted(names))
    columns: _Columns | None = None
    calculus, whole = derivation.calculus, tree_of(derivation.formula)
    for index, (passage, row) in enumerate(zip(passages, rows, strict=True)):
        below = next(filter(None, rows[index + 1 : index + 3]), None)
        if row:
            values = (
                row[len(row) - len(columns) :]
                if columns and len(row) == len(columns) + 1 and row[0] is None
                else row
            )
            if columns is None:
                yield Mention(
                    passage.line,
                    certain,
                    Step(calculus.rule_for(Role.FILLS), tuple(x for x in row if x is not None)),
                    is_terse=True,
                )
            elif len(values) == len(columns) and not any(
                x is None and column for x, column in zip(values, columns, strict=True)
            ):
                cells = [(column, bool(x)) for column, x in zip(columns, values, strict=True) if column]
                step = Step(calculus.rule_for(Role.FILLS), tuple(x for _, x in cells))
                yield Mention(passage.line, fill, step, value=cells, is_terse=True)
            else:
                yield Mention(
                    passage.line, unread, value=f"it has {len(values)} cells, and the header {len(columns)}"
                )
        elif found := _header(passage, below or [], tokenizer, names, whole, may_be_alone=not below):
            columns = found
            yield Mention(
                passage.line,
                head,
                Step(calculus.rule_for(Role.HEADS), tuple(filter(None, found))),
                is_terse=True,
            )
        else:
            for sentence in sentences(passage, tokenizer):
                yield from _remarks(sentence, derivation)
                yield from properties.mentions(sentence, derivation)


def _cells(passage: Passage, tokenizer: Tokenizer) -> list[bool | None]:
    """The values of a row, with None for its number; or nothing, for another line."""
    values: list[bool | None] = []
    for token in tokenizer.tokens(passage.text, 0):
        if token.kind is Kind.TRUTH:
            values.append(token.value)
        elif (
            token.text
            and _LETTERS.keys() >= set(token.text)
            and (token.text.isupper() or token.text.isdigit() or len(token.text) == 1)
        ):
            values += [_LETTERS[letter] for letter in token.text]
        elif not values and (
            token.kind is Kind.NUMBER or (token.kind is Kind.NAME and token.text[-1].isdigit())
        ):
            values.append(None)
        elif token.kind is Kind.COLON and len(values) == 1:
            values = []
        elif token.kind in (Kind.ATOM, Kind.NAME, Kind.WORD, Kind.NUMBER, Kind.EQUALS) and not (
            token.rule or token.cue is Sense.COUNTER
        ):
            # A note may follow the values.
            if len(values) <= len(tokenizer.atoms):
                return []
            break
    return values if len(values) >= max(len(tokenizer.atoms), 2) else []


def _header(
    passage: Passage,
    row: Sequence[bool | None],
    tokenizer: Tokenizer,
    names: dict[str, Formula],
    whole: Formula,
    may_be_alone: bool,
) -> _Columns | None:
    """The first way to cut the line that gives each atom a column, and as many as the row below has."""
    text, atoms = passage.text, set(map(Atom, whole.atoms()))
    # A heading is one formula, so an equivalence sign in it is the connective.
    text = re.sub(
        r"(\w*)\s*(?:<=>|⇔)", lambda x: x[0] if x[1] and Atom(x[1]) not in atoms else f"{x[1]} <-> ", text
    )
    if may_be_alone and not any(token.rule for token in tokenizer.tokens(text, 0)[:1]):
        return None
    words = [each for each in tokenizer.tokens(text, 0) if each.kind is Kind.WORD and not each.rule]
    if len(words) > _MOST_WORDS and CELL not in text:
        return None
    ways = []
    for cut in [text.split(CELL)] if CELL in text else [[text], text.split("|"), text.split("&")]:
        columns: _Columns = []
        for cell in filter(str.strip, cut[:MOST_SYMBOLS]):
            found = [
                f for s in sentences(replace(passage, text=cell, headings=()), tokenizer) for f in s.findings
            ]
            shown = [
                f
                for i, f in enumerate(found)
                if f.what in (What.FORMULA, What.NAME)
                and not (found[i + 1 :] and found[i + 1].is_sign(EQUALS, SAME))
            ]
            columns += [
                f.value.substituted(names) if f.what is What.FORMULA else names.get(f.value) for f in shown
            ]
            columns += [None] * (
                (not shown and len(cut) > 1)
                or (len(cut) == 1 and bool(found) and found[-1].what is What.WORD)
            )
        columns = [whole if each == Atom("F") and each not in atoms else each for each in columns]
        terms = Terms()
        if None in columns[1:] and terms.number(whole) not in (
            terms.number(each) for each in columns if each
        ):
            columns[len(columns) - 1 - columns[::-1].index(None)] = whole
        if atoms <= set(columns):
            ways += [
                columns,
                columns[1:] if columns[0] is None else [None, *columns],
                *_spread(columns, atoms),
            ]
    fitting = (each for each in ways if len(each) == len(row) and (each[0] is None or row[0] is not None))
    return next(fitting, ways[0] if ways and (may_be_alone or len(ways[0]) > len(atoms)) else None)


def _spread(columns: _Columns, atoms: set[Atom]) -> Iterator[_Columns]:
    """With a value under each connective, or under each symbol."""
    for with_atoms in False, True:

        def in_order(
            part: Formula, operands: list[list[Formula]], with_atoms: bool = with_atoms
        ) -> list[Formula]:
            if not operands:
                return [part] * with_atoms
            return [*(operands[0] if len(operands) > 1 else ()), part, *operands[-1]]

        yield [
            part
            for each in columns
            for part in (each.fold(in_order) if each and each not in atoms else [each])
        ]


def _table(work: Work) -> TruthTable:
    return cast(TruthTable, work.derivation.state)


def head(work: Work, mention: Mention) -> None:
    """Further tables, and those without the formula, hold working that is only checked."""
    step = mention.step or Step("")
    if work.allows(step) or not (
        _table(work).rows or any(work.plays(each, Role.HEADS) for each in work.ahead())
    ):
        work.take(step)
    else:
        work.restate("the columns of a further table")


def fill(work: Work, mention: Mention) -> None:
    table, cells = _table(work), mention.value
    true = {str(column) for column, value in cells if value and isinstance(column, Atom)}
    number = sum((atom not in true) << index for index, atom in enumerate(table.atoms))
    if (
        [column for column, _ in cells] == list(table.headings)
        and mention.step
        and (mention.is_terse or number not in table.rows)
    ):
        work.take(mention.step)
    elif wrong := [(column, value) for column, value in cells if column.holds(true) != value]:
        if number not in table.miswritten:
            values = Trail(table.literals(number)), phrase(wrong[0][0]), "false" if wrong[0][1] else "true"
            work.deny(Refusal("wrong-value", "under {}, {} is {}.", *values))
    elif (
        number not in table.rows
        and not table.is_chosen
        and cells[-1][0] == table.formula
        and not mention.is_terse
    ):
        work.take(Step(work.rule_for(Role.FILLS), tuple(value for _, value in cells)))
    else:
        work.restate(Phrase("values under {}", Trail(table.literals(number))))


def _value(finding: Finding) -> bool | None:
    return finding.value if finding.what is What.TRUTH else _LETTERS.get(finding.text)


def _remarks(sentence: Sentence, derivation: Derivation) -> Iterator[Mention]:
    """Verdicts, and assignments with the value that they are said to give."""
    whole, passive, at = tree_of(derivation.formula), inert(sentence), sentence.at
    atoms = [Atom(name) for name in derivation.formula.names.all_signed(derivation.formula.atoms)]
    assignments: list[tuple[int, dict[Formula, bool]]] = []
    said: dict[int, bool] = {}
    index = 0
    while index < len(sentence.findings):
        each = at(index)
        if each.what is What.STRAY:
            yield Mention(each.line, unread, value=each.value)
        elif each.what is What.LITERAL:
            atom = Atom(each.value.removeprefix("-"))
            if not assignments or atom in assignments[-1][1]:
                assignments.append((index, {}))
            assignments[-1][1][atom] = each.value[0] != "-"
        elif verdict := verdicts.verdict_at(sentence, index, derivation.calculus):
            said[index] = True
            yield verdict
        elif each.cue in (Sense.VALID, Sense.FALSIFIABLE, Sense.CONTINGENT) and not is_supposed(
            sentence, index
        ):
            said[index] = False
        elif (
            each.cue in (Sense.MODEL, Sense.SATISFIED, Sense.COUNTERMODEL, Sense.CONFLICT)
            and index not in passive
        ):
            said[index] = each.cue in (Sense.MODEL, Sense.SATISFIED)
        elif (
            (value := _value(each)) is not None
            and (
                each.what is What.TRUTH
                or at(index - 1).is_sign(EQUALS, COLON, "→")
                or at(index - 1).cue in (Sense.IS, Sense.GIVES)
            )
            and not at(index + 1).is_sign(EQUALS)
            and at(index + 1).cue is not Sense.IS
            and index not in passive
        ):
            said[index] = value
        index += 1
    for place, values in assignments:
        before = [value for at_place, value in said.items() if at_place < place]
        after = [value for at_place, value in said.items() if at_place > place]
        is_clear = (
            len(set(said.values())) == 1 or (len(assignments) == 1 and not before) or (before and not after)
        )
        if values.keys() == set(atoms) and said and is_clear and place not in passive:
            cells = [*((atom, values[atom]) for atom in atoms), (whole, (before or after)[-1])]
            yield Mention(at(place).line, fill, value=cells)
