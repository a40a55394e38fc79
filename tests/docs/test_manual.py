"""The manual runs as written."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys

import pytest

from explorer.cli import COMMANDS
from tests.support.command import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
EXIT = re.compile(r"# exit (\d+)\s*$")


def read(page):
    return page.read_text(encoding="utf-8")


def run_line(line):
    expected = int(found[1]) if (found := EXIT.search(line)) else 0
    line = re.sub(r"\s+# .*", "", line)
    if line.startswith("calculi ") and not re.search(r"[|<>*$]|&&", re.sub(r"\".*?\"|'.*?'", "", line)):
        result = command(line.removeprefix("calculi "))
        assert result.exit_code == expected, f"{line}\n{result.output}"
    elif not shutil.which("sh"):
        pytest.skip("this line of the manual needs a POSIX shell")
    else:
        script = f'calculi() {{ "{sys.executable}" -m explorer "$@"; }}\n{line}'
        done = subprocess.run(
            ["sh", "-c", script], capture_output=True, env=os.environ | {"PYTHONPATH": str(ROOT)}
        )
        assert done.returncode == expected, f"{line}\n{done.stderr.decode()}"


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(sh|python)", read(p))], ids=lambda p: p.stem
)
def test_every_block_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables = {}
    for language, title, body in BLOCK.findall(read(page)):
        if title:
            (tmp_path / title).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, page.name, "exec"), variables)
        elif language == "sh":
            for line in filter(str.strip, body.replace("\\\n", " ").splitlines()):
                run_line(line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", BLOCK.sub("", read(page)))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_rule_tables_are_current():
    assert read(ROOT / "docs/calculi.md").endswith("\n\n" + command("rules -f md").stdout)


@pytest.mark.parametrize("module", ["calculi", "calculi.homework", "calculi.toolkit", "render"])
def test_every_public_name_is_documented(module):
    manual = read(ROOT / "docs/api.md") + read(ROOT / "docs/extending.md")
    names = importlib.import_module(module).__all__
    assert [name for name in names if not re.search(rf"[`@.]{name}\b|\[{name}\(", manual)] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_with_an_example(name):
    assert f"  calculi {name}" in command(f"{name} --help").stdout
    assert f"`{name}`" in read(ROOT / "docs/running.md")


@pytest.mark.parametrize("module", ["calculi.api", "calculi.logic.reading", "calculi.search.catalog"])
def test_the_examples_in_docstrings(module):
    failed, tried = doctest.testmod(importlib.import_module(module))
    assert (failed, tried > 0) == (0, True)
