"""Results go to standard output or a file, and warnings to standard error."""

import math
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click

from calculi import InputError
from calculi.logic.errors import advising
from explorer.saving import save

OPTIONS = "options"
_TEXT_OR_JSON = {".txt": "text", ".json": "json"}


def advised(message: str) -> str:
    """It names only options of the command that runs."""
    context = click.get_current_context(silent=True)
    return advising(message, context.meta.get(OPTIONS, ()) if context else ())


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"warning: {advised(warning)}", err=True)


@contextmanager
def progress(lead: str, unit: str, every: float = 0.5) -> Iterator[Callable[[int], None]]:
    """On a terminal, a line that counts. It is wiped before anything else is printed."""
    start, shown = time.monotonic(), ""
    due = start + every if sys.stderr.isatty() else math.inf

    def show(count: int) -> None:
        nonlocal due, shown
        if (now := time.monotonic()) > due:
            due, shown = now + every, f"{lead}{now - start:.0f} s, {count:,} {unit}"
            click.echo(f"\r{shown}", nl=False, err=True)

    try:
        yield show
    finally:
        if shown:
            click.echo("\r" + " " * (len(shown) + 2) + "\r", nl=False, err=True)


def width() -> int | None:
    """The terminal's width, or None if output does not go to one."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def emit(lines: Iterable[str], output: str | None = None, *, is_data: bool = False) -> None:
    """Data that a program will read is UTF-8, whatever the console can print."""
    if output is not None and output != "-":
        save(output, "".join(line + "\n" for line in lines).encode("utf-8", "backslashreplace"))
    elif is_data and not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.writelines((line + "\n").encode("utf-8", "backslashreplace") for line in lines)
    else:
        sys.stdout.writelines(line + "\n" for line in lines)


def output_options(extensions: Mapping[str, str]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    formats = list(dict.fromkeys(extensions.values()))
    format = click.option("-f", "--format", type=click.Choice(formats), help=f"[default: {formats[0]}]")
    output = click.option(
        "-o", "--output", metavar="FILE", help="Write to FILE; its extension picks the format."
    )
    return lambda command: format(output(command))


def report_options(command: Callable[..., None]) -> Callable[..., None]:
    """For a command that prints text or JSON. It gets `as_json` and `output`."""

    @click.option("--json", "as_json", is_flag=True, help="The same as -f json.")
    @output_options(_TEXT_OR_JSON)
    @wraps(command)
    def chosen(*arguments: Any, as_json: bool, format: str | None, output: str | None, **rest: Any) -> None:
        as_json = as_json or format_for(output, format, _TEXT_OR_JSON) == "json"
        command(*arguments, as_json=as_json, output=output, **rest)

    return chosen


def range_ends(text: str, digits: int) -> tuple[int | None, int | None] | None:
    """Of 5-12, 5-, -12 or 5, with None for an open end. None if the text is no range."""
    found = re.fullmatch(rf"([0-9]{{0,{digits}}})(-?)([0-9]{{0,{digits}}})", text)
    if not (found and (found[1] or found[3]) and (found[2] or not found[3])):
        return None
    first, last = found[1], found[3] if found[2] else found[1]
    return int(first) if first else None, int(last) if last else None


def format_for(output: str | None, chosen: str | None, extensions: Mapping[str, str]) -> str:
    """The format that `-f` names, or else the extension of `-o`; the first in `extensions` is the default."""
    if chosen or output in (None, "-"):
        return chosen or next(iter(extensions.values()))
    format = extensions.get(Path(output or "").suffix.lower())
    if format is None:
        raise InputError(
            f"its extension names no format; use {', '.join(extensions)}, or give -f", file=output
        )
    return format
