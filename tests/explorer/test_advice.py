"""Every option that a message advises exists in the command that prints it."""

import ast
import re

import click
import pytest

from calculi.logic.errors import advising
from explorer.cli import COMMANDS, cli
from tests.support.command import ROOT, command

OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]+")
OTHER_COMMAND = re.compile(r"[`']calculi ([a-z-]+)([^`']*)[`']")
BELONGS_TO = {"calculi/grading/upload.py": "grade"}
LARGE = " | ".join(f"(a{n} & b{n})" for n in range(25))


def options_of(name):
    own = cli.get_command(click.Context(cli), name)
    commands = [own, *getattr(own, "commands", {}).values()]
    return {"--help", *(x for each in commands for p in each.params for x in (*p.opts, *p.secondary_opts))}


def messages(path):
    """The strings that have words beside an option."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and " " in node.value.strip():
            for other in OTHER_COMMAND.finditer(node.value):
                assert set(OPTION.findall(other[2])) <= options_of(other[1])
            yield OTHER_COMMAND.sub("", node.value)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_advises_its_own_options(name):
    path = ROOT / "explorer" / "commands" / f"{name.replace('-', '_')}.py"
    own = (each for each in messages(path) if "http.server" not in each)
    assert {option for each in own for option in OPTION.findall(each)} <= options_of(name)


def test_what_the_library_advises_is_left_out_where_the_option_is_missing():
    for path in (each for package in ("calculi", "render") for each in (ROOT / package).rglob("*.py")):
        name = BELONGS_TO.get(path.relative_to(ROOT).as_posix())
        for message in messages(path):
            # A limit puts its advice after a semicolon.
            assert set(OPTION.findall(advising(f"; {message}"))) <= (options_of(name) if name else set()), (
                path
            )


@pytest.mark.parametrize("text", [LARGE, "p |= q"])
@pytest.mark.parametrize(
    "name", ["trace", "solve", "normalize", "analyze", "explore", "compare", "check", "hint"]
)
def test_each_command_keeps_to_it(name, text):
    source = f"formula: {text}" if name in ("check", "hint") else text
    result = command(f"{name} -", source)
    assert result.exit_code == 2 and set(OPTION.findall(result.output)) <= options_of(name)


def test_normalize_takes_what_it_advises():
    assert "--tseitin" in command("normalize -", LARGE).stderr
    assert command("normalize - --tseitin", LARGE).exit_code == 0
