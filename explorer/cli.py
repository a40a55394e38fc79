"""The `calculi` command."""

import gc
import glob
import importlib
import io
import os
import sys
from collections.abc import Iterator

import click

from calculi import CalculiError
from calculi.files.interrupts import held_interrupts
from explorer.console import OPTIONS, advised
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
IS_WINDOWS = os.name == "nt"


def _expanded(arguments: list[str], command: click.Command) -> Iterator[str]:
    """No shell expands paths on Windows. click would do it, but to formulas such as ~p too."""
    options = (each for each in command.params if isinstance(each, click.Option) and not each.is_flag)
    valued = {name: each.metavar for each in options for name in each.opts}
    for before, argument in zip(["", *arguments], arguments, strict=False):
        if argument.startswith(("~/", "~\\")) and valued.get(before) not in ("TEXT", "FORMULA"):
            argument = os.path.expanduser(argument)
        is_pattern = before not in valued and ("*" in argument or "?" in argument)
        yield from (is_pattern and sorted(glob.glob(argument))) or [argument]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        name = cmd_name.replace("-", "_")
        # Within an import, Python may print a Ctrl-C and go on, or turn it into another error.
        with held_interrupts():
            command: click.Command = getattr(importlib.import_module(f"explorer.commands.{name}"), name)
        return command if cmd_name in _WITHOUT_CLAUSES else with_notation_option(command)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        ctx.meta[OPTIONS] = {option for each in (command.params if command else ()) for option in each.opts}
        return name, command, list(_expanded(rest, command)) if command and IS_WINDOWS else rest

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except CalculiError as error:
            click.echo(f"error: {advised(str(error))}", err=True)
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
            # Windows would write a file or a pipe in a code page that lacks most signs of logic.
            is_narrow = stream.encoding.lower().startswith(("cp", "mbcs")) and not stream.isatty()
            stream.reconfigure(encoding="utf-8" if is_narrow else None, errors="backslashreplace")
    try:
        try:
            cli(prog_name="calculi", windows_expand_args=False)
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
