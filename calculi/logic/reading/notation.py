"""Reads formulas, clause lists and clauses in every notation but DIMACS."""

import re

from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    conjunction,
    disjunction,
    members,
    written_clause,
)
from calculi.logic.names import RESERVED
from calculi.logic.reading import arguments, foreign, groups
from calculi.logic.reading.doubts import check_commas, check_dashes, doubtful_names
from calculi.logic.reading.groups import Group
from calculi.logic.reading.labels import declared_labels, without_labels
from calculi.logic.reading.parser import parse
from calculi.logic.reading.source import Source, shown
from calculi.logic.reading.tokens import tokenize

_WORD = rf"(?!(?i:{'|'.join(RESERVED)})\b)[^\W\d_]{{2,}}"
_PROSE = rf"(?<![\w\\]){_WORD},? {_WORD},? {_WORD}"


def formula(text: str) -> tuple[Formula, tuple[str, ...]]:
    """The formula, and warnings about what its author may have meant otherwise."""
    source = Source(text)
    if parts := arguments.parts_of(source):
        raise arguments.refusal(source, parts)
    result = conjunction(_conjuncts(source, "the input is empty: it holds no formula"))
    return result, _warnings(source, result)


def argument(text: str) -> tuple[Formula, Formula, tuple[str, ...]] | None:
    """The premises as one formula, the conclusion, and warnings. None if the text is no argument."""
    source = Source(text)
    parts = arguments.parts_of(source)
    if parts is None:
        return None
    above, below = Source(parts.premises), Source(parts.conclusion)
    premises = conjunction(_conjuncts(above, "", are_premises=True))
    conclusion = _conjuncts(below, "the argument has no conclusion", are_premises=True)
    if len(conclusion) != 1:
        raise source.error(parts.start, "an argument has one conclusion; join several by & or by |")
    source.warnings += above.warnings + below.warnings
    return premises, conclusion[0], _warnings(source, conjunction([premises, *conclusion]))


def _conjuncts(source: Source, if_empty: str, are_premises: bool = False) -> list[Formula]:
    try:
        whole = _parse(source, if_empty)
        found = [part for part, _ in groups.as_list(source, whole, are_premises)]
    except InputError as error:
        raise foreign.named(source.text, _as_prose(source, error)) from None
    match whole.items:
        case [groups.Item(Group("[", []), start)] if source.text[start] == "[":
            source.warnings.append("[] is read as the empty clause; write <> for no clauses")
        case [groups.Item(Atom(name)), groups.Item(after="\n"), *_] if _may_be_title(name, source):
            source.warnings.append(f"{shown(name)} is read as a unit clause; put # before a title")
    return found


def _warnings(source: Source, whole: Formula) -> tuple[str, ...]:
    has_negation = any(isinstance(part, Not) for part in whole.subformulas())
    return tuple(dict.fromkeys([*source.warnings, *doubtful_names(source, whole.atoms(), has_negation)]))


def labels(text: str, written: Formula, cnf: Cnf) -> tuple[str, ...]:
    """Those of the clauses, if each was written as a clause and has one of its own."""
    source, count = Source(text), len(cnf.clauses)
    if not re.search(r"[:=.]|\w\)\s", source.text):
        return ()
    found = declared_labels(source, tokenize(source))
    # The first may name the whole formula.
    found = found[len(found) == count + 1 :]
    parts = list(map(written_clause, members(written, Connective.AND)))
    is_each = len(found) == len(set(found)) == len(parts) == count > 1 and None not in parts
    return tuple(found) if is_each else ()


def clauses(text: str) -> list[tuple[str, ...]]:
    source = Source(text)
    whole = _parse(source, "a list of clauses is missing; write <> for no clauses")
    found = []
    for part, start in groups.as_list(source, whole):
        for conjunct in members(part, Connective.AND):
            if not (isinstance(conjunct, Constant) and conjunct.value):
                found.append(_clause(source, conjunct, start))
    return found


def clause(text: str) -> tuple[str, ...]:
    source = Source(text)
    whole = _parse(source, "a clause is missing; write [] for the empty clause")
    first = whole.items[0]
    if len(whole.items) > 1:
        return _clause(source, disjunction(groups.literals(source, whole)), first.start)
    part = groups.as_clause(source, first)
    return _implication(part) or _clause(source, part, first.start)


def _implication(part: Formula) -> tuple[str, ...] | None:
    """The clause of p & q -> r | s, as Horn clauses are usually written."""
    match part:
        case Binary(Connective.IMPLIES, body, head) | Binary(Connective.IMPLIED_BY, head, body):
            conditions = (each for each in members(body, Connective.AND) if each != Constant(True))
            negated = (each.operand if isinstance(each, Not) else Not(each) for each in conditions)
            return written_clause(disjunction([*negated, head]))
    return None


def _parse(source: Source, if_empty: str) -> Group:
    tokens = without_labels(source, tokenize(source))
    check_commas(source, tokens)
    check_dashes(source, tokens)
    whole = parse(source, tokens)
    if if_empty and not whole.items:
        raise InputError(if_empty, 1, 1)
    return whole


def _clause(source: Source, part: Formula, start: int) -> tuple[str, ...]:
    literals = written_clause(part)
    if literals is None:
        raise source.error(start, f"{shown(str(part))} is not a clause, which is a disjunction of literals")
    return literals


def _as_prose(source: Source, error: InputError) -> InputError:
    """In a sentence, the first symbol that fails is beside the point."""
    line = source.text.split("\n")[(error.line or 1) - 1]
    words = re.search(_PROSE, re.split(r"[#%\[{(<]", line)[0])
    if words is None or re.search(r"[&|∧∨]", line[: words.start()]) or " " not in words[0].replace(", ", ""):
        return error
    cause = f'this is not a formula: "{shown(line)}" reads like prose; put # before a comment'
    return InputError(cause, error.line, len(line) - len(line.lstrip()) + 1)


def _may_be_title(name: str, source: Source) -> bool:
    return len(name) > 3 and source.text.count(name) == 1
