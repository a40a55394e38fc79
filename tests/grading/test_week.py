"""A sheet of six kinds, from its file to both platforms' uploads."""

import csv
import io
import re
import zipfile
from pathlib import Path

import pytest

from tests.support import week
from tests.support.command import command

SURE = [
    "Jane Doe",
    "Jörg Roe",
    "Zoë O'Neill",
    "Li Wei",
    "Ann Lee",
    "Raj Rao",
    "Eva Berg",
    "Tom Fox",
    "Ida Hill",
]
OTHERS = ["Una Form", "Sam Slip", "Wes Word", "Pia Photo", "Cal Copy", "Bo Broken", "Abe Absent"]
CLASS = dict(enumerate(SURE + OTHERS, 7))
POINTS = ["3", "6", "2", "2", "4", "3"]


def handed_in():
    files = {name: way(week.own_answers(name)) for name, way in zip(SURE, week.WAYS.values(), strict=True)}
    slipped = {name: week.own_answers(name) for name in ("Sam Slip", "Wes Word")}
    for answers in slipped.values():
        answers[2] = "wrong step: 1\n"
    photo = week.own_answers("Pia Photo")
    return files | {
        "Una Form": {"answers.txt": week.filled_in("Una Form")},
        "Sam Slip": {"=cmd.txt": week.headed([*slipped["Sam Slip"][:5], ""]) + "# <script>alert(1)</script>"},
        "Wes Word": week.WAYS["Word"](slipped["Wes Word"]),
        "Pia Photo": {"rest.txt": week.headed(["", *photo[1:]]), "IMG_0042.png": week.PHOTO},
        "Cal Copy": {"Jane Doe.txt": week.filled_in("Jane Doe")},
        "Bo Broken": {"a.pdf": b"%PDF-1.7 torn", "huge.txt": "UNIT 1\n" * 200_000},
    }


def lay_out(platform, export):
    files = handed_in()
    paths = {p: x for n, name in CLASS.items() for p, x in platform(name, n, files.get(name, {})).items()}
    Path("download.zip").write_bytes(week.zipped(paths))
    Path("export.csv").write_bytes(export.encode())
    Path("week.toml").write_text(week.SHEET)


def grade(options=""):
    result = command(f"grade week.toml download.zip --gradebook export.csv -o out/g.csv {options}")
    assert result.exit_code == 0, result.output
    return {CLASS[int(row["id"])]: row for row in rows_of("out/g.csv")}, result.stdout


def rows_of(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text(encoding="utf-8-sig"))))


def uploaded(column):
    cells = [row[column] for row in rows_of("out/g-upload.csv")][-len(CLASS) :]
    return dict(zip(CLASS.values(), cells, strict=True))


@pytest.mark.parametrize(
    ("platform", "export", "column", "point"),
    [
        (week.on_moodle, week.moodle_worksheet(CLASS, absent=["Abe Absent"]), "Grade", "."),
        (
            week.on_moodle,
            week.moodle_worksheet(CLASS, is_german=True, absent=["Abe Absent"]),
            "Bewertung",
            ",",
        ),
        (week.on_canvas, week.canvas_gradebook(CLASS), "Sheet 3 (72)", "."),
    ],
    ids=["Moodle", "German Moodle", "Canvas"],
)
def test_from_the_download_to_the_upload(platform, export, column, point):
    lay_out(platform, export)
    rows, output = grade()
    assert ",".join(rows["Jane Doe"]).startswith("student,id,score,points,review,ex1,ex2,")
    scores = {name: [row[f"ex{n}"] for n in range(1, 7)] for name, row in rows.items()}
    assert [name for name in rows if scores[name] == POINTS] == [*SURE, "Una Form"]
    assert scores["Sam Slip"] == ["3", "6", "0", "2", "4", "0"]
    assert scores["Pia Photo"] == ["", *POINTS[1:]]
    assert (scores["Bo Broken"], rows["Bo Broken"]["score"]) == ([""] * 6, "")
    waiting = {"Wes Word": "Word file", "Pia Photo": "photograph", "Cal Copy": "Jane Doe", "Bo Broken": "PDF"}
    assert {name: waiting.get(name, "?") in row["review"] for name, row in rows.items() if row["review"]} == (
        dict.fromkeys(waiting, True)
    )
    assert "4 students wait for review" in output
    expected = dict.fromkeys([*SURE, "Una Form"], "50.00") | {"Sam Slip": "37.50", "Abe Absent": "0.00"}
    assert uploaded(column) == {name: expected.get(name, "").replace(".", point) for name in CLASS.values()}
    cell = r'(?<=late",)(?:"\d+,\d+"|[\d.]*)' if platform is week.on_moodle else r"(?<=,7\.00,)[\d.]*"
    assert re.sub(cell, "", Path("out/g-upload.csv").read_bytes().decode()) == export

    Path("mine.csv").write_text(
        "student;exercise;score;comment\nWes Word;3;0,5;<b>Close</b>\nPia Photo;ex1;3;\nCal Copy;total;0;\n"
    )
    for _ in range(2):
        rows, output = grade("--overrides mine.csv")
        assert [uploaded(column)[name].replace(point, ".") for name in waiting] == [
            "46.25",
            "50.00",
            "0.00",
            "",
        ]
        assert "1 student waits for review" in output
    assert "&lt;b&gt;Close" in Path("out", rows["Wes Word"]["page"]).read_text(encoding="utf-8")
    assert not any(
        "<script>alert" in path.read_text(encoding="utf-8") for path in Path("out").rglob("*.html")
    )


def test_moodles_archive_keeps_the_prefixes_and_holds_no_provisional_score():
    lay_out(week.on_moodle, week.moodle_worksheet(CLASS))
    grade()
    with zipfile.ZipFile("out/g-feedback.zip") as archive:
        pages = {name: archive.read(name).decode() for name in archive.namelist()}
    assert len(pages) == len(CLASS) - 1
    assert "20 of 20 points" in pages["Zoë ONeill_9_assignsubmission_file/feedback.html"]
    assert "20 of 20 points" in pages["Eva Berg_13_assignsubmission_onlinetext/feedback.html"]
    waiting = pages["Wes Word_18_assignsubmission_file/feedback.html"]
    assert ("No total yet" in waiting, "6 of 6" in waiting, "0 of 2" in waiting) == (True, True, False)


def test_the_spreadsheet_of_overrides_is_kept_and_a_new_hand_in_is_looked_at_again():
    lay_out(week.on_moodle, week.moodle_worksheet(CLASS))
    grade()
    path = Path("out/g-overrides.csv")
    written = path.read_text(encoding="utf-8").replace("Wes Word,3,,", "Wes Word,3,2,")
    path.write_text(written, encoding="utf-8")
    assert grade()[0]["Wes Word"]["review"] == ""
    with zipfile.ZipFile("download.zip", "a") as archive:
        archive.writestr("Wes Word_18_assignsubmission_file/note.txt", "Sorry")
    assert "have changed" in grade()[0]["Wes Word"]["review"]
    assert path.read_text(encoding="utf-8") == written


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Jane Dough,1,2,", "line 2: 'Jane Dough' fits nobody"),
        ("Jane Doe,7,2,", "line 2: '7' is no exercise"),
        ("Jane Doe,1,4,", "from 0 to 3, not '4'"),
        ("Jane Doe,1,2,5,well done", "more cells than the header"),
        ("Jane Doe,1,1,\n7,1,2,", "line 3: line 2 gives this answer another score"),
    ],
)
def test_a_bad_override_is_named_and_nothing_is_written(row, cause):
    Path("week.toml").write_text(week.SHEET)
    Path("in.zip").write_bytes(week.zipped(week.on_moodle("Jane Doe", 7, {"a.txt": "Hello"})))
    Path("mine.csv").write_text(f"student,exercise,score,comment\n{row}\n")
    result = command("grade week.toml in.zip -o g.csv --overrides mine.csv")
    assert (result.exit_code, cause in result.stderr, Path("g.csv").exists()) == (2, True, False)


def test_handouts_are_what_grading_expects():
    Path("week.toml").write_text(week.SHEET)
    Path("export.csv").write_text(week.canvas_gradebook({1: "Jane Doe", 2: "Jörg Roe"}), encoding="utf-8")
    assert command("exercise handouts week.toml --students export.csv -o h -f typ").exit_code == 0
    assert sorted(path.name for path in Path("h/students").iterdir()) == [
        f"{name}-{file}" for name in ("Jane_Doe", "Jörg_Roe") for file in ("answers.txt", "sheet.typ")
    ]
    assert Path("h/solutions/Jane_Doe-solution.txt").read_text(encoding="utf-8") == week.filled_in("Jane Doe")
    files = {
        "doejane_1_5_a.txt": Path("h/solutions/Jane_Doe-solution.txt").read_bytes(),
        "roejörg_LATE_2_6_a.txt": Path("h/students/Jörg_Roe-answers.txt").read_bytes(),
    }
    Path("in.zip").write_bytes(week.zipped(files))
    assert command("grade week.toml in.zip --gradebook export.csv -o g.csv").exit_code == 0
    assert [(row["score"], row["review"]) for row in rows_of("g.csv")] == [("20", ""), ("0", "")]
