"""Whose file it is, and how a class list is read."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

from calculi import InputError
from calculi.grading import Roster, Submission, grade_sheet, read_class
from calculi.grading.upload import Entry, Gradebook
from calculi.homework import Sheet, model_answer, variant
from tests.support import week
from tests.support.command import command

LIST = "Jane Doe\nJohn Roe\nRoe, Jörg\n"


def graded(varied, files, students=LIST):
    """`files` says whose variant each holds."""
    submissions = [
        Submission(path, model_answer(variant(varied, owner)).encode) for path, owner in files.items()
    ]
    roster = read_class(students.encode()) if students else Roster()
    results = grade_sheet(Sheet.of(varied), submissions, roster)
    return {each.label: (each.score == 10, bool(each.review)) for each in results if each.files}


SURE, FLAGGED, COPIED = (True, False), (True, True), (False, True)


@pytest.mark.parametrize(
    ("path", "owner", "student", "outcome"),
    [
        ("John Roe_33_assignsubmission_file/Jane Doe.deriv", "Jane Doe", "John Roe", COPIED),
        ("John Roe_33_assignsubmission_file_Jane Doe.deriv", "Jane Doe", "John Roe", COPIED),
        ("roejohn_1002_55502_a.deriv", "Jane Doe", "John Roe", COPIED),
        ("roejohn_LATE_2_5_Jane Doe_41_assignsubmission_file_a.deriv", "Jane Doe", "John Roe", COPIED),
        ("John Roe/Jane Doe_41_assignsubmission_file/a.deriv", "Jane Doe", "John Roe", COPIED),
        ("Ann Jane Doe_31_assignsubmission_file/a.deriv", "Jane Doe", "Ann Jane Doe", COPIED),
        ("Joerg Roe/a.deriv", "Jane Doe", "Roe, Jörg", COPIED),
        ("Joerg Roe/a.deriv", "Roe, Jörg", "Roe, Jörg", SURE),
        ("Course-HW3/Jorg Roe_7_assignsubmission_file_/a.txt", "Roe, Jörg", "Roe, Jörg", SURE),
        ("Sheet 3_jroe_attempt_2026-01-05-10-00-00_Jane Doe.txt", "Jane Doe", "jroe", COPIED),
        ("group 2/hw3_JaneDoe_final.txt", "Jane Doe", "Jane Doe", SURE),
        ("Ann Jane Doe.txt", "Jane Doe", "Jane Doe", FLAGGED),
        ("upload.txt", "Jane Doe", "Jane Doe", FLAGGED),
    ],
)
def test_only_the_platforms_part_of_a_path_says_who_sent_it(varied, path, owner, student, outcome):
    assert graded(varied, {path: owner}) == {student: outcome}


def test_a_single_exercise_is_booked_in_the_same_way(varied):
    Path("class.txt").write_text(LIST, encoding="utf-8")
    files = {"John Roe_33_assignsubmission_file/Jane Doe.deriv": model_answer(variant(varied, "Jane Doe"))}
    Path("in.zip").write_bytes(week.zipped(files | {"submission_metadata.yml": "---"}))
    command("grade v.toml in.zip --students class.txt -o g.csv")
    (row,) = csv.DictReader(Path("g.csv").read_text(encoding="utf-8").splitlines())
    assert (row["student"], row["score"], "variant Jane Doe" in row["review"]) == ("John Roe", "0", True)


def test_a_claim_takes_nothing_from_the_student_it_names(varied):
    files = {"Jane Doe/a.txt": "Jane Doe", "upload.txt": "Jane Doe"}
    outcomes = graded(varied, files)
    assert list(outcomes.values()) == [SURE, FLAGGED]


def test_namesakes_are_told_apart_by_id_or_else_flagged(varied):
    files = {f"Li Wei_{n}_assignsubmission_file/a.txt": f"Li Wei ({n})" for n in (1, 2)}
    worksheet = week.moodle_worksheet({1: "Li Wei", 2: "Li Wei"})
    assert graded(varied, files, worksheet) == {"Li Wei (1)": SURE, "Li Wei (2)": SURE}
    assert graded(varied, dict.fromkeys(files, "Li Wei"), "Li Wei") == {
        "Li Wei (1)": FLAGGED,
        "Li Wei (2)": FLAGGED,
    }


def test_an_id_decides_unless_the_name_is_anothers(varied):
    gradebook = week.canvas_gradebook({1: "Jane Doe", 2: "John Roe"})
    assert graded(varied, {"LATE_anon_1_77_a.txt": "Jane Doe"}, gradebook) == {"Doe, Jane": SURE}
    assert graded(varied, {"roejohn_1_77_a.txt": "Jane Doe"}, gradebook) == {"Doe, Jane": FLAGGED}


@pytest.mark.parametrize(
    ("paths", "students"),
    [
        ("s1_ex1.txt s1_ex2.txt s2-hw3.txt", ["s1", "s2"]),
        ("all/jane/notes.txt all/jane/a.txt all/john/a.txt", ["jane", "john"]),
        ("ex1/jane.txt ex1/john.txt ex2/jane.txt", ["jane", "john"]),
        ("jane_1.txt jane_2.txt john_1.txt", ["jane", "john"]),
        ("student_1.txt student_2.txt", ["student 1", "student 2"]),
        ("submission_1/a.txt submission_2/a.txt", ["submission_1", "submission_2"]),
    ],
)
def test_without_a_list_files_go_together_by_their_names(exercise, paths, students):
    results = grade_sheet(Sheet.of(exercise), [Submission(path, b"SAT".strip) for path in paths.split()])
    assert [each.student for each in results] == students


def test_a_list_that_fits_no_file_is_warned_of():
    Path("class.txt").write_text("s1")
    Path("in.zip").write_bytes(week.zipped({"other.txt": "SAT"}))
    assert "class.txt: no file is from" in command("grade e.toml in.zip --students class.txt -o g.csv").stderr


def spreadsheet(*rows):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "Jane Doe\nJörg Roe  # late\n",
        '"Jane Doe"\r\n"Jörg Roe"\r\n',
        "Jane Doe;\nJörg Roe;\n".encode("cp1252"),
        "Name\nJane Doe\n\nJörg Roe",
        "sep=;\nLogic 2026;;\n\nNachname;Vorname;Matrikelnummer\nDoe;Jane;1001\nRoe;Jörg;1002\nTotal: 2;;",
        "First name\tLast name\tEmail address\nJane\tDoe\tj@x.edu\nJörg\tRoe\tr@x.edu".encode("utf-16"),
        week.moodle_worksheet({1: "Jane Doe", 2: "Jörg Roe"}, is_german=True),
        week.canvas_gradebook({1: "Jane Doe", 2: "Jörg Roe", 3: "Test Student"}),
        spreadsheet(["Class"], [], ["ID", "Student name"], [1001, "Jane Doe"], [1002.0, " Jörg\xa0Roe"]),
        spreadsheet(["Jane Doe"], ["Jörg Roe"]),
    ],
    ids=range(10),
)
def test_every_form_of_a_list_gives_the_same_variants(data):
    assert read_class(data if isinstance(data, bytes) else data.encode()).students == ["Jane Doe", "Jörg Roe"]


def test_a_plain_list_keeps_its_names():
    names = ["Doe, Jane", "Sid", "Roe, John, Jr.", "s001", "j@x.edu", "Ann Lee, 1234"]
    assert read_class("\n".join(names).encode()).students == names


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,id\nA B,1\nC D,1", "line 3: the id 1 is listed twice"),
        ('name,id\n"A B,1\nC D,2\nE F,3\n', "line 2: a quotation mark is never closed"),
        ("name,id\n", "lists no student"),
    ],
)
def test_a_bad_list_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read_class(text.encode())


def test_an_export_changes_in_its_grades_alone():
    export = week.canvas_gradebook({1: "Zoë Doe", 2: "John Roe", 3: "Al Fox"}).replace(
        "s2,Logic,7.00,", "s2,Logic,7.00,EX"
    )
    export = export.replace(",", ";").replace(".00", ",00")
    entries = {"1": Entry(1 / 3), "2": Entry(0, is_absent=True)}
    filled = Gradebook(export.encode("cp1252"), column="72").filled(entries)
    assert filled.decode("cp1252") == export.replace("s1;Logic;7,00;", "s1;Logic;7,00;16,67")
    with pytest.raises(InputError, match=r"--column: 'Sheet 2 \(71\)', 'Sheet 3 \(72\)'"):
        Gradebook(export.encode(), "Homework")
