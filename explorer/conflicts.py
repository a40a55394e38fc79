"""The options that pick a conflict, its conflict clause and its reasons."""

from collections.abc import Iterable
from typing import Any

import click

from calculi import Derivation, InputError
from calculi.kernel.kinds import CLAUSE, LITERAL, Kind
from explorer.options import all_of

SCHEME_OPTIONS = ("learn", "minimize", "drop_level_zero")
"""They steer a run, and also say which clause an analysis learns."""

conflict_options = all_of(
    click.option(
        "--conflict", type=click.IntRange(min=1), metavar="N", help="The Nth conflict. [default: 1]"
    ),
    click.option("--clause", metavar="C", help="The conflict clause. [default: the leftmost]"),
    click.option(
        "--reason", "reasons", metavar="L=C", multiple=True, help="Take C as the reason of the literal L."
    ),
)


def read_option(option: str, kind: Kind, text: str, derivation: Derivation) -> Any:
    try:
        return kind.read(text, derivation.names)
    except InputError as error:
        raise InputError(f"{option} '{text:.60}': {error.cause}") from None


def read_reasons(texts: Iterable[str], derivation: Derivation) -> dict[str, str]:
    reasons = {}
    for text in texts:
        literal, equals, clause = text.partition("=")
        if not equals:
            raise InputError(f"--reason '{text:.60}': write the literal, = and the clause, as in 4=[-2,4]")
        read_option("--reason", LITERAL, literal, derivation)
        read_option("--reason", CLAUSE, clause, derivation)
        reasons[literal] = clause
    return reasons
