"""No command loses a file that a person wrote."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from explorer import saving
from explorer.saving import is_copy, save
from tests.support.command import ROOT, command, process

EXERCISE = 'variants = "w"\ncalculus = "dpll-nb"\nformula = "<[1,2], [-1,2], [-2,3]>"\n'
ASCII = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def copies():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if is_copy(path)}


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("trace example:nb-sat -o a.deriv", "a.deriv"),
        ("normalize -e 'p <-> q' -o a.cnf", "a.cnf"),
        ("solve example:nb-unsat --proof a.drat", "a.drat"),
        ("draw example:nb-sat --view table -o a.tex", "a.tex"),
        ("draw example:nb-sat --view table --stepwise -o a.svg", "a-02.svg"),
        ("compare example:nb-sat -c dpll-nb --trees a.svg", "a.svg"),
        ("gallery nb-sat -o g", "g/index.md"),
        ("gallery nb-sat -o g", "g/nb-sat-table.svg"),
        ("exercise new -o a.toml", "a.toml"),
        ("exercise sheet e.toml --student s1 -o a.tex", "a.tex"),
        ("exercise solution e.toml --student s1 -o a.txt", "a.txt"),
        ("exercise handouts e.toml --students c.txt -f typ -o h", "h/students/s1-answers.txt"),
        ("exercise variants e.toml --students c.txt -f typ -o h", "h/s1.toml"),
        ("exercise export e.toml --students c.txt --to gradescope -o a.zip", "a.zip"),
        ("exercise export example:sheet-cdcl --to prairielearn -o q", "q/ex1/question.html"),
    ],
)
def test_a_command_keeps_an_edited_output(line, file):
    Path("e.toml").write_text(EXERCISE)
    Path("c.txt").write_text("s1\n")
    command(line)
    written = Path(file).read_bytes()
    Path(file).write_bytes(written + b"mine")
    copy = ".kept-1.".join(file.rsplit(".", 1))
    assert str(Path(copy)) in command(line).stderr
    assert (copies(), Path(file).read_bytes()) == ({copy: written + b"mine"}, written)


def test_an_unedited_output_is_replaced_without_a_copy():
    results = [command(f"trace example:{name} -o a.deriv") for name in ("nb-sat", "nb-unsat", "nb-sat")]
    assert ([each.stderr for each in results], list(contents())) == ([""] * 3, ["a.deriv"])


def test_a_command_keeps_its_own_input():
    command("trace example:nb-sat -o a.deriv")
    before = Path("a.deriv").read_bytes()
    command("trace a.deriv -f json -o ./a.deriv")
    assert copies() == {"a.kept-1.deriv": before}


def test_an_earlier_copy_is_neither_replaced_nor_repeated():
    for text in b"one", b"two", b"one":
        Path("a.txt").write_bytes(text)
        save("a.txt", b"ours")
    assert contents() == {"a.txt": b"ours", "a.kept-1.txt": b"one", "a.kept-2.txt": b"two"}


def test_without_a_cache_what_differs_is_kept(monkeypatch):
    monkeypatch.setenv("CALCULI_CACHE_DIR", os.path.join(__file__, "no folder"))
    for text in b"one", b"one", b"two":
        save("a", text)
    assert contents() == {"a": b"two", "a.kept-1": b"one"}


def test_what_is_saved_during_the_write_is_kept(monkeypatch):
    def copy_while_saving(target, copy=saving._copy):
        made = copy(target)
        if target.read_bytes() == b"one":
            target.write_bytes(b"one more")
        return made

    Path("a.txt").write_bytes(b"one")
    monkeypatch.setattr(saving, "_copy", copy_while_saving)
    save("a.txt", b"ours")
    assert copies() == {"a.kept-1.txt": b"one", "a.kept-2.txt": b"one more"}


def test_a_file_that_cannot_be_copied_stays(monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    Path("a.deriv").write_bytes(b"mine")
    monkeypatch.setattr(shutil, "copyfile", full)
    assert command("trace example:nb-sat -o a.deriv").exit_code == 2
    assert contents() == {"a.deriv": b"mine"}


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the locale does not limit a file's name")
def test_handouts_under_an_ascii_locale():
    Path("e.toml").write_text(EXERCISE)
    Path("c.txt").write_text("Jürgen Groß\nJurgen Gross\n李雷\n", encoding="utf-8")
    run = process("exercise handouts e.toml --students c.txt -f typ -o h", ASCII)
    assert (b"Traceback" in run.communicate()[1], run.returncode) == (False, 0)
    names = {path.name.removesuffix("-sheet.typ") for path in Path("h/students").glob("*.typ")}
    assert names == {"Jurgen_Gross", "Jurgen_Gross-2", "u674eu96f7"}


INTERRUPTING = """
import multiprocessing, os, signal, sys

def press():
    os.killpg(0, signal.SIGINT)

if "--multiprocessing-fork" in sys.orig_argv:
    press()
elif "explorer" in sys.orig_argv:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.sched_getaffinity = lambda _: {0, 1}
    os.register_at_fork(after_in_child=press)
    multiprocessing.set_start_method(os.environ["METHOD"])
    sys.addaudithook(lambda event, what: event == "import" and what[0] == os.environ["MODULE"] and press())
"""


@pytest.mark.skipif(os.name != "posix", reason="it signals a process group")
@pytest.mark.parametrize(
    ("line", "method", "module"),
    [
        ("grade e.toml answers -o g.csv", "fork", "click"),
        ("grade e.toml answers -o g.csv", "fork", "calculi.homework"),
        ("grade e.toml answers -o g.csv", "fork", ""),
        ("grade e.toml answers -o g.csv", "spawn", ""),
        ("exercise handouts e.toml --students c.txt -f typ -o h", "spawn", ""),
    ],
)
def test_ctrl_c_during_an_import_or_as_a_worker_starts(tmp_path, line, method, module):
    Path("e.toml").write_text(EXERCISE)
    Path("c.txt").write_text("".join(f"s{number}\n" for number in range(16)))
    Path("answers").mkdir()
    Path("answers/s1.txt").write_text("DECIDE 1")
    Path("sitecustomize.py").write_text(INTERRUPTING)
    given = {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}", "METHOD": method, "MODULE": module}
    # In a session of its own, the signal reaches no other process.
    run = process(line, given, start_new_session=True, stdin=subprocess.DEVNULL)
    errors = run.communicate()[1].decode()
    assert ("Traceback" in errors, errors.split()[-1], run.returncode) == (False, "Aborted!", 1), errors
