"""Options that several commands share, and that need no calculus."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from calculi.solver.cdcl import TECHNIQUES
from calculi.solver.preprocess import PREPROCESSING

Command = TypeVar("Command", bound=Callable[..., Any])


def all_of(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


source_options = all_of(
    click.argument("source", required=False),
    click.option("-e", "--expression", metavar="TEXT", help="The input itself, in place of SOURCE."),
)


def _words(context: click.Context, option: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(text.replace(",", " ").split())


solver_options = all_of(
    click.option("--without", metavar="T,T", callback=_words, help=f"Switch off: {', '.join(TECHNIQUES)}."),
    click.option(
        "--preprocess", metavar="P,P", callback=_words, help=f"Run first: {', '.join(PREPROCESSING)}."
    ),
)
