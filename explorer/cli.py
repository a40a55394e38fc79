"""The `calculi` command."""

import gc
import importlib
import io
import os
import sys

import click

from calculi import CalculiError
from explorer.notation import with_notation_option

COMMANDS = (
    "trace",
    "check",
    "hint",
    "analyze",
    "draw",
    "compare",
    "gallery",
    "solve",
    "normalize",
    "truth-table",
    "explore",
    "similar",
    "rules",
    "exercise",
    "grade",
    "examples",
    "serve",
    "site",
)
_WITHOUT_CLAUSES = ("examples",)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        name = cmd_name.replace("-", "_")
        command: click.Command = getattr(importlib.import_module(f"explorer.commands.{name}"), name)
        return command if cmd_name in _WITHOUT_CLAUSES else with_notation_option(command)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except CalculiError as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(2)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(package_name="sat-calculi", message="sat-calculi %(version)s")
def cli() -> None:
    """Run, check and draw the proof calculi of SAT solving.

    \b
    Examples:
      calculi trace -e "<[1,2], [-1,2], [-2]>" -c dpll-nb
      calculi check homework.deriv
      calculi draw example:st-unsat -o tree.svg
    """


def main() -> None:
    # Large inputs make millions of small objects and no cycles, and collecting often would only walk them.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            cli(prog_name="calculi")
        finally:
            sys.stdout.flush()
            # Otherwise Python walks all objects once more as it exits.
            gc.freeze()
    except OSError as error:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            click.echo(f"error: {error}", err=True)
        sys.exit(1 if isinstance(error, BrokenPipeError) else 2)
