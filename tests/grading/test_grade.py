import csv
import multiprocessing
import os
import threading
import zipfile
from pathlib import Path

import pytest

from calculi.grading import handin
from calculi.homework import model_answer, variant
from tests.support.command import command, process
from tests.support.week import zipped

RIGHT = "DECIDE 1\nUNIT 2\nUNIT 3\nCDBL [-2]\nUNIT -1\nSAT\n"
SLIP = RIGHT.replace("UNIT 2", "UNIT -2")


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def folder(files):
    for name, content in files.items():
        path = Path("class", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
    return "class"


def archive(files, method=zipfile.ZIP_DEFLATED):
    Path("class.zip").write_bytes(zipped(files, method))
    return "class.zip"


def grade(source, options="", exercise="e.toml", book="out/grades.csv"):
    result = command(f"grade {exercise} {source} -o {book} {options}")
    assert result.exit_code == 0, result.output
    with open(book, newline="", encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}, result.stdout


def marks(rows):
    return {file: (row["status"], row["score"]) for file, row in rows.items()}


def page(row):
    return Path("out", row["page"]).read_text(encoding="utf-8")


@pytest.mark.parametrize("pack", [folder, archive])
def test_every_file_gets_its_row_and_its_page(pack):
    files = {
        "s1.deriv": RIGHT,
        "group/deep/s2.txt": SLIP.encode("utf-16"),
        "s3.deriv": "DECIDE 1\nUNIT 2\nUNIT 3",
        "s4.pdf": b"%PDF-1.7",
        "s5.deriv": "#" * 2_000_000,
        "s6.zip": zipped({"work/answer.deriv": RIGHT, "__MACOSX/._answer.deriv": b"\0"}),
        "s7.zip": b"PK\x03\x04 torn",
        "s10.deriv": "",
        "__MACOSX/._s1.deriv": b"\0",
        "group/.DS_Store": b"\0",
    }
    rows, output = grade(pack(files))
    assert list(marks(rows).items()) == [
        ("group/deep/s2.txt", ("wrong", "7.5")),
        ("s1.deriv", ("correct", "10")),
        ("s3.deriv", ("incomplete", "5")),
        ("s4.pdf", ("unreadable", "0")),
        ("s5.deriv", ("unreadable", "0")),
        ("s6.zip/work/answer.deriv", ("correct", "10")),
        ("s7.zip", ("unreadable", "0")),
        ("s10.deriv", ("incomplete", "0")),
    ]
    assert '<tr class="slip"><th>2</th><td><mark>UNIT -2</mark>' in page(rows["group/deep/s2.txt"])
    assert "this is a PDF file" in page(rows["s4.pdf"])
    assert "1  A literal with the wrong sign" in output
    assert "A literal with the wrong sign" in Path("out/grades-summary.html").read_text(encoding="utf-8")


def test_moodle_and_canvas_name_the_student():
    typed = "<html><body><p>" + RIGHT.replace("\n", "</p><p>") + "</p></body></html>"
    files = {
        "Zoë O'Neill_101_assignsubmission_file_/answer.deriv": RIGHT,
        "Student Two_102_assignsubmission_file_answer.deriv": RIGHT,
        "Student Three_103_assignsubmission_onlinetext_/onlinetext.html": typed,
        "fourstudent_LATE_104_9001_answer-1.deriv": RIGHT,
        "fivestudent_105_text.html": "<head><title>Week 3: Five</title></head><h1>Week 3: Five</h1>" + typed,
    }
    rows, _ = grade(archive(files))
    assert [(rows[file]["student"], rows[file]["id"], rows[file]["score"]) for file in files] == [
        ("Zoë O'Neill", "101", "10"),
        ("Student Two", "102", "10"),
        ("Student Three", "103", "10"),
        ("fourstudent", "104", "10"),
        ("fivestudent", "105", "10"),
    ]


def test_a_zip_writes_nothing_outside_the_pages(tmp_path):
    names = [
        "../up.deriv",
        f"{tmp_path}/absolute.deriv",
        "..\\back.deriv",
        "a/b.deriv",
        "A_b.deriv",
        "é" * 300,
    ]
    rows, _ = grade(archive(dict.fromkeys(names, RIGHT)))
    pages = {row["page"].casefold() for row in rows.values()}
    written = {path.relative_to("out").as_posix().casefold() for path in Path("out").rglob("*.*")}
    assert len(pages) == len(names)
    assert written == pages | {"grades.csv", "grades-summary.html"}
    assert sorted(os.listdir()) == ["class.zip", "e.toml", "out", "v.toml"]


def test_a_member_that_cannot_be_bounded_or_is_damaged_gets_a_row():
    rows, _ = grade(archive({"s1": RIGHT}, zipfile.ZIP_BZIP2))
    assert "unusual method" in rows["s1"]["review"]
    damaged = zipped({"s1": RIGHT, "s2": SLIP}, zipfile.ZIP_STORED).replace(b"UNIT -2", b"UNIT +2")
    Path("class.zip").write_bytes(damaged)
    assert marks(grade("class.zip")[0]) == {"s1": ("correct", "10"), "s2": ("unreadable", "0")}


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs links and pipes")
def test_links_and_pipes_are_not_followed():
    folder({"s1.deriv": RIGHT})
    Path("private.txt").write_text("private words")
    Path("class/s2.deriv").symlink_to("../private.txt")
    Path("class/s3").symlink_to(".")
    os.mkfifo("class/s4.deriv")
    rows, _ = grade("class")
    assert [row["status"] for row in rows.values()] == ["correct"] + ["unreadable"] * 3
    assert "private words" not in page(rows["s2.deriv"])


def test_students_text_stays_text():
    files = {
        "=1+1.deriv": "name: @SUM(A1);=2+2\n" + RIGHT + "# <script>x</script>",
        "<b>\x1b.deriv": "UNIT <i>",
    }
    rows, output = grade(archive(files))
    assert rows["'=1+1.deriv"]["student"] == "'@SUM(A1);'=2+2"
    assert "\x1b" not in output
    for path in Path("out").rglob("*.html"):
        assert not any(tag in path.read_text(encoding="utf-8") for tag in ("<script>x", "<b>", "<i>", "<3>"))


def hang(*_):
    threading.Event().wait()


def die(*_):
    os._exit(1)


def fail(*_):
    raise KeyError("ours")


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the worker must inherit the patch")
@pytest.mark.parametrize(
    ("trouble", "reason"), [(hang, "more than 1 s"), (die, "stopped"), (fail, "KeyError")]
)
def test_a_slow_or_failing_check_is_undecided_and_the_batch_goes_on(monkeypatch, trouble, reason):
    usual = handin.grade
    monkeypatch.setattr(handin, "grade", lambda *args: (trouble if args[1] == "trouble" else usual)(*args))
    rows, output = grade(folder({"s1": RIGHT, "s2": "trouble", "s3": RIGHT}), "--time-limit 1")
    assert list(marks(rows).values()) == [("correct", "10"), ("undecided", ""), ("correct", "10")]
    assert reason in rows["s2"]["review"]
    assert "s2: undecided" in output


def test_a_page_shows_each_line_with_its_reading_and_where_the_points_went():
    text = "My <b>try</b>\nWe decide 1 at level 5.\n" + RIGHT.partition("\n")[2] + "So F is satisfiable.\n"
    row = grade(folder({"s1": text}))[0]["s1"]
    shown, lost = page(row), float(row["points"]) - float(row["score"])
    assert row["mistakes"] == "wrong-literal-level"
    assert 0 < lost < float(row["points"]) / 4
    parts = (
        "(provisional)",
        f"−{lost:.2f}",
        "My &lt;b&gt;try",
        "remark",
        "We decide 1",
        "DECIDE 1",
        "level 1, not 5",
    )
    assert [part for part in (*parts, "F is satisfiable</") if part not in shown] == []


def test_a_slip_in_the_form_that_the_sheet_teaches_needs_no_review():
    row = grade(folder({"s1": RIGHT.replace("UNIT 2", "UNIT 2 by C2")}))[0]["s1"]
    assert (row["mistakes"], row["review"]) == ("wrong-reason", "")


def test_pages_keep_to_the_level_of_feedback():
    Path("e.toml").write_text('feedback = "score"' + Path("e.toml").read_text())
    rows, _ = grade(folder({"s1": SLIP}))
    assert rows["s1"]["mistakes"] == "wrong-sign"
    assert not any(part in page(rows["s1"]) for part in ("<mark>", "does not apply", "wrong sign"))


def test_a_copied_variant_is_flagged_and_with_a_roster_earns_nothing(varied):
    first, third = (model_answer(variant(varied, student)) for student in ("s1", "s10"))
    source = folder({"s1.deriv": first, "s2.deriv": first, "s10/a.deriv": third.partition("\n")[2]})
    rows, _ = grade(source, exercise="v.toml")
    assert "2 files have this variant" in rows["s2.deriv"]["review"]
    assert rows["s10/a.deriv"]["status"] == "unreadable"
    Path("class.txt").write_text("s1\ns2\ns3  # away\ns10\n")
    rows, output = grade(source, "--students class.txt", "v.toml")
    assert [(row["student"], row["score"]) for row in rows.values()] == [
        ("s1", "10"),
        ("s2", "0"),
        ("s10", "10"),
    ]
    assert "names the variant s1" in rows["s2.deriv"]["review"]
    assert "Nothing handed in:\n  s3\n" in output


def test_what_grading_wrote_is_no_submission_the_next_time():
    Path("v.toml").rename(".v.toml")
    Path("s1.deriv").write_text(RIGHT)
    assert [list(grade(".", book="grades.csv")[0]) for _ in range(2)] == [["s1.deriv"]] * 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("e.toml missing -o g.csv", "missing: cannot be read"),
        ("e.toml v.toml -o g.csv", "neither a folder nor a whole zip"),
        ("e.toml empty -o g.csv", "holds no submission"),
        ("e.toml class -o e.toml", "must end in .csv"),
        ("e.toml class -o g.csv --pages v.toml", "cannot be made a folder"),
        ("e.toml class -o g.csv --students twice.txt", "twice.txt, line 2: 'S1' is listed twice"),
    ],
)
def test_bad_use_is_named_before_anything_is_written(line, cause):
    folder({"s1": RIGHT})
    Path("empty").mkdir()
    Path("twice.txt").write_text("s1\nS1")
    result = command(f"grade {line}")
    assert (result.exit_code, cause in result.stderr, Path("g.csv").exists()) == (2, True, False)


def test_a_terminal_shows_progress():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    line = f"grade e.toml {folder({'s1': RIGHT})} -o g.csv"
    with process(line, {"TERM": "xterm"}, preexec_fn=lambda: os.dup2(theirs, 2)) as running:
        running.communicate()
    os.write(theirs, b"end")
    shown = os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    assert b"Grading" in shown
