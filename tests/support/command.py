"""Runs the command line, inside this process or as one of its own."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner

from explorer.cli import cli

ROOT = Path(__file__).parents[2]


def words(line):
    """On Windows a path has backslashes, which must escape nothing."""
    return shlex.split(line.replace("\\", "\\\\") if os.name == "nt" and ":\\" in line else line)


def command(line, stdin=None):
    return CliRunner().invoke(cli, words(line), input=stdin, catch_exceptions=False)


def process(line, env=None, **options):
    arguments = [sys.executable, "-m", "explorer", *words(line)]
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | (env or {})
    return subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment, **options
    )
