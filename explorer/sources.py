"""SOURCE: a path, `-`, `example:NAME` or `-e TEXT`."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import click

from calculi import InputError
from calculi.files.kinds import is_deriv, is_log
from calculi.logic.cnf import Cnf
from calculi.logic.limits import MAX_FILE_SIZE
from calculi.logic.reading import decode, read_argument, read_cnf
from explorer.console import warn
from explorer.saving import note_input

# `solve` on a DIMACS file needs no calculus, so those are imported where they are used.
if TYPE_CHECKING:
    from calculi.kernel.calculus import Calculus
    from calculi.logic.sentence import Argument, Sentence

EXAMPLE = "example:"


class Source(NamedTuple):
    name: str
    text: str

    @property
    def is_example(self) -> bool:
        return self.name.startswith(EXAMPLE)

    @property
    def is_derivation(self) -> bool:
        return is_log(self.text) or is_deriv(self.text)

    def require_no_exercise(self) -> None:
        if re.search(r"""^[ \t]*formula[ \t]*=[ \t]*["']""", self.text, re.MULTILINE):
            raise InputError(
                "this is an exercise or a sheet; see `calculi exercise --help`, "
                "or give it to `calculi check --exercise`"
            )

    def formula(self, calculus: "Calculus | None" = None) -> Cnf:
        """The source's formula as that calculus takes it, or else as clauses. Steps are left aside."""
        with placed(self.name):
            self.require_no_exercise()
            written: str | Cnf = self.text
            if self.is_derivation:
                from calculi.files.check import read_script

                written = read_script(self.text).derivation.formula
            formula = calculus.read(written) if calculus else as_clauses(written)
        warn(f"{self.name}: {warning}" for warning in formula.warnings)
        return formula

    def argument(self) -> "Argument | None":
        with placed(self.name):
            self.require_no_exercise()
            found = None if self.is_derivation else read_argument(self.text)
        warn(f"{self.name}: {warning}" for warning in (found.warnings if found else ()))
        return found

    def sentence(self, negate: bool = False) -> "Sentence":
        from calculi.logic.formula import Not
        from calculi.logic.sentence import Sentence, tree_of
        from calculi.search.catalog import find_calculus

        if negate and (argument := self.argument()):
            return Sentence(argument.refutation_problem())
        tree = tree_of(self.formula(find_calculus("nnf")))
        return Sentence(Not(tree) if negate else tree)


def as_clauses(formula: str | Cnf) -> Cnf:
    return formula if type(formula) is Cnf else read_cnf(str(formula))


@contextmanager
def placed(name: str) -> Iterator[None]:
    """Adds the source's name to the errors that reading it causes."""
    try:
        yield
    except InputError as error:
        error.file = error.file or name
        raise


def open_source(source: str | None, expression: str | None = None) -> Source:
    name = "-e" if source is None else source
    with placed(name):
        text = decode(source_bytes(source, expression))
    if source is not None:
        note_input(source)
    return Source(name, text)


def source_bytes(source: str | None, expression: str | None = None) -> bytes:
    if (source is None) == (expression is None):
        raise click.UsageError("give one SOURCE: a file, - for standard input, example:NAME, or -e TEXT")
    return os.fsencode(expression or "") if source is None else read_bytes(source)


def read_bytes(source: str) -> bytes:
    if source.startswith(EXAMPLE):
        import lecture_examples

        name = source.removeprefix(EXAMPLE)
        return (lecture_examples.sheets().get(name) or lecture_examples.find(name).text).encode()
    try:
        if source == "-":
            return sys.stdin.buffer.read(MAX_FILE_SIZE + 1)
        with open(source, "rb") as file:
            return file.read(MAX_FILE_SIZE + 1)
    except (OSError, ValueError) as error:
        hint = "; to give a formula itself, write -e before it" * any(mark in source for mark in "[{(&|∧∨")
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}{hint}") from None
