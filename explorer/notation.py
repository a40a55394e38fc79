"""`--notation`, for every command that shows clauses."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from calculi import InputError
from calculi.logic.notations import CHOICES, NOTES, STYLES, Notation, using
from explorer.sources import open_source, placed

if TYPE_CHECKING:
    from calculi.search.notation import Choices

_KEY = "notation"
_HELP = (
    f"{', '.join(STYLES)}, a course's TOML file, or one choice: "
    + ", ".join(f"{key}={'|'.join(values)}" for key, values in CHOICES.items())
    + ", conflict=SIGN, labels=LETTER, RULE=NAME. Repeat it, or join several with commas. [default: notes]"
)


def with_notation_option(command: click.Command) -> click.Command:
    if isinstance(command, click.Group):
        for each in command.commands.values():
            with_notation_option(each)
    elif all(each.name != _KEY for each in command.params):
        command.params.append(
            click.Option(
                ["--notation"],
                multiple=True,
                metavar="N",
                expose_value=False,
                callback=_put_in_force,
                help=_HELP,
            )
        )
    return command


def _put_in_force(context: click.Context, _: click.Parameter, values: Sequence[str]) -> None:
    context.meta[_KEY] = [(value, _choices(value)) for value in values]
    context.with_resource(using(changed(NOTES)))


def _choices(value: str) -> "Choices":
    if not (
        value.lower().endswith(".toml")
        or (value not in STYLES and "=" not in value and Path(value).is_file())
    ):
        return value
    from calculi.homework.exercise_file import parse_toml

    with placed(value):
        table = parse_toml(open_source(value).text)
        if _KEY not in table and table.keys() & {"exercise", "formula"}:
            raise InputError("it has no key notation")
    choices: Choices = table.get(_KEY, table)
    return choices


def is_given() -> bool:
    context = click.get_current_context(silent=True)
    return bool(context and context.meta.get(_KEY))


def changed(notation: Notation) -> Notation:
    """By what the command line says, which goes before what a sheet says."""
    for value, choices in click.get_current_context().meta.get(_KEY, ()):
        from calculi.search.notation import read_notation

        with placed("--notation" if choices is value else value):
            notation = read_notation(choices, notation)
    return notation
