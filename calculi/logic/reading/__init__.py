"""Reads formulas, clauses, literals and trails as people write them; docs/input.md lists the notations.

Literals are signed names such as "-3" or "P". What has two meanings is refused, never guessed. Every
reader raises InputError and nothing else, with a line and a column in the text that it was given.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from calculi.logic.cnf import Cnf
from calculi.logic.reading import canonical
from calculi.logic.reading.decoding import check_size, decode

if TYPE_CHECKING:
    from calculi.logic.formula import Formula
    from calculi.logic.sentence import Argument, Sentence

__all__ = [
    "decode",
    "read_argument",
    "read_clause",
    "read_clauses",
    "read_cnf",
    "read_formula",
    "read_literal",
    "read_sentence",
    "read_trail",
]

# The general readers are imported on first use: the program's own notation needs none of them.


def read_cnf(text: str) -> Cnf:
    """Reads DIMACS, a clause list, or a formula, which is converted by distribution.

    >>> read_cnf("(p ∨ ¬q) ∧ (q → r)")
    Cnf(<[p,-q], [-q,r]>)
    """
    if (cnf := _plain_cnf(text)) is not None:
        return cnf
    from calculi.logic.reading import notation
    from calculi.logic.to_cnf import to_cnf

    formula, warnings = notation.formula(text)
    cnf = to_cnf(formula)
    return replace(cnf, warnings=warnings, labels=notation.labels(text, formula, cnf))


def read_sentence(text: str) -> "Sentence":
    """Anything that `read_cnf` takes, with its syntax tree. Clauses give a conjunction of disjunctions."""
    from calculi.logic.normal_forms import from_clauses
    from calculi.logic.reading import notation
    from calculi.logic.sentence import Sentence

    if (cnf := _plain_cnf(text)) is None:
        return Sentence(*notation.formula(text))
    return Sentence(from_clauses(cnf), cnf.warnings)


def read_argument(text: str) -> "Argument | None":
    """As in "p -> q, p ⊨ q". None for any other text. The other readers refuse an argument."""
    from calculi.logic.reading import notation
    from calculi.logic.sentence import Argument

    found = None if _plain_cnf(text) else notation.argument(text)
    return found and Argument(*found)


def read_formula(text: str) -> "Formula":
    return read_sentence(text).tree


def read_literal(text: str) -> str:
    """One literal, as in -2, ¬p or \\bar{x}_1."""
    if canonical.is_ascii_literal(text.strip()):
        return text.strip()
    from calculi.logic.reading import trails

    return trails.literal(text)


def read_clause(text: str) -> tuple[str, ...]:
    """One clause, without repeated literals. Here {p, q} is in no doubt, and {} is the empty clause."""
    if (clause := canonical.clause(text)) is not None:
        return clause
    from calculi.logic.reading import notation

    return notation.clause(text)


def read_clauses(text: str) -> list[tuple[str, ...]]:
    """A clause list, or a formula that is in CNF already. Nothing is converted."""
    if (clauses := canonical.clauses(text)) is not None:
        return [tuple(dict.fromkeys(clause)) for clause in clauses]
    from calculi.logic.reading import notation

    return notation.clauses(text)


def read_trail(text: str) -> list[tuple[str, bool]]:
    """The literals in the order written, each with whether it is marked as a decision.

    >>> read_trail("(1*, ¬2)")
    [('1', True), ('-2', False)]
    """
    if (trail := canonical.trail(text)) is not None:
        return trail
    from calculi.logic.reading import trails

    return trails.trail(text)


def _plain_cnf(text: str) -> Cnf | None:
    """Reads the two notations that need no parser."""
    check_size(len(text), "characters")
    if (clauses := canonical.clauses(text)) is not None:
        return Cnf.from_names(clauses)
    from calculi.logic.reading import dimacs

    return dimacs.read(text)
