"""What `calculi site` writes, with a small stand-in for Pyodide."""

import gzip
import hashlib
import json
import tarfile

import pytest

from calculi.homework import mark, read_exercise, variant, write_exercise
from explorer.site import runtime
from explorer.web.course import offered
from tests.support.command import command
from tests.web.families import SHEET
from tests.web.hosting import hosting


@pytest.fixture(autouse=True)
def stand_in(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CALCULI_CACHE_DIR", "cache")
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(
        runtime, "HASHES", {x: hashlib.sha256(x.encode()).hexdigest() for x in runtime.HASHES}
    )
    (tmp_path / "package").mkdir()
    for name in runtime.HASHES:
        (tmp_path / "package" / name).write_text(name)
    with tarfile.open("pyodide.tgz", "w:gz") as archive:
        archive.add("package")


def contents(folder):
    files = (each for each in folder.rglob("*") if each.is_file())
    return b"".join(gzip.decompress(x.read_bytes()) if x.suffix == ".bin" else x.read_bytes() for x in files)


@pytest.mark.parametrize("place", ["package", ".", "pyodide.tgz", "{}package/", "{}pyodide.tgz"])
def test_a_given_runtime_is_taken_and_cached(tmp_path, place):
    with hosting(tmp_path) as server:
        assert runtime.find_runtime(place.format(server.address))["pyodide.mjs"] == b"pyodide.mjs"
    assert runtime.find_runtime(None).keys() == runtime.HASHES.keys()


def test_a_wrong_runtime_is_refused_before_anything_is_written(tmp_path):
    (tmp_path / "package" / "pyodide.mjs").write_text("changed")
    for place, cause in [
        ("package", "the hash of pyodide.mjs is not the pinned one"),
        ("package/pyodide.mjs", "neither a folder nor a whole .tgz archive"),
        ("nowhere", "cannot be read"),
    ]:
        result = command(f"site -o out --runtime {place}")
        assert result.exit_code == 2 and cause in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_site_holds_no_solution_text_and_names_no_other_host(tmp_path):
    assert command(f"site -o out --runtime package {SHEET}").stderr == ""
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    assert "One of each" in page and "https:" not in page and "<b>" not in page
    for secret in b"the secret:", b"rain -> wet", rb"rain -\u003e wet":
        assert secret not in contents(tmp_path / "out")
    assert b"Mozilla Public License" in (tmp_path / "out" / "NOTICES.txt").read_bytes()


def test_a_build_removes_only_what_an_earlier_one_left(tmp_path):
    static = tmp_path / "out" / "static"
    static.mkdir(parents=True)
    for name in "mine.png", f"calculi-{'0' * 16}.bin":
        (static / name).write_text("")
    assert "npm is not installed" in command("site -o out").stderr
    assert (static / "mine.png").exists() and not (static / f"calculi-{'0' * 16}.bin").exists()
    (tmp_path / "out" / "index.html").write_text("my course")
    assert "an index.html of its own" in command("site -o out").stderr
    assert (tmp_path / "out" / "index.html").read_text() == "my course"


@pytest.mark.parametrize("solution", ["(r -> q) & -p", "b | (c & a) | -a", "x10 <-> (x2 | x1)"])
def test_a_hidden_solution_gives_each_student_the_same_variant(solution):
    own = read_exercise(f'kind = "formula"\ntable = true\nvariants = "s"\nformula = "{solution}"')
    public = read_exercise(offered([("one", own)])[0].text)
    for student in "Ada", "Bo", "Cy":
        mine = variant(own, student)
        answer = f"variant: {student}\n" + write_exercise(mine).split('formula = "')[1].split('"')[0]
        assert mark(read_exercise(write_exercise(variant(public, student))), answer).status == "correct"


def exercise(title, formula):
    return f'[[exercise]]\ntitle = "{title}"\nformula = "{formula}"\n'


def built(folder, **sheets):
    for name, text in sheets.items():
        (folder / f"{name}.toml").write_text(text)
    result = command(f"site -o out --runtime package {' '.join(f'{name}.toml' for name in sheets)}")
    assert result.exit_code == 0
    return [line.strip() for line in result.stdout.splitlines()[2:]]


def test_a_rebuild_says_what_becomes_of_stored_work(tmp_path):
    a, b, c = exercise("A", "<[1]>"), exercise("B", "<[p], [q]>"), exercise("C", "<[x,y], [-x]>")
    (advice,) = built(tmp_path, one=a + b + c, two=a, three=b, four=c)
    assert "file name" in advice
    lines = built(tmp_path, one=b + a.replace("[1]", "[-1]"), two=a, drei=b)
    assert [line.partition(". ")[0] for line in lines] == [
        "Students' stored work:",
        "one: work stays as it is on 1 of 3 exercises.",
        "Exercise 1: A is now exercise 2 and has changed: its work is judged again.",
        "Exercise 2: B is now exercise 1, and its work moves with it.",
        "Exercise 3: C has lost its place",
        "two: every exercise keeps its work.",
        "three: the file seems to be renamed to drei",
        "four: the sheet is dropped",
        "drei: the sheet is new, and begins empty.",
    ]


@pytest.mark.parametrize("course", ["", "[]", '{"offered": [[1, 2, 3]]}', '{"offered": [["a", "b", "c"]]}'])
def test_a_damaged_earlier_build_does_not_stop_the_new_one(tmp_path, course):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "index.html").write_text(
        '<meta name="generator" content="sat-calculi">'
        f'<script type="application/json" id="build">{json.dumps({"course": course})}</script>'
    )
    assert "cannot be read" in built(tmp_path, one=exercise("A", "<[1]>"))[0]
