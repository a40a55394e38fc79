"""An override counts only for the work that it was made for, and the instructor's files are never lost."""

import shutil
from pathlib import Path

import pytest

from calculi.grading.override_file import read_overrides
from explorer import gradings
from explorer.commands import grade as grade_command
from tests.support import week
from tests.support.course import (
    ANN,
    DOUBTFUL,
    ENCODING,
    FIRST,
    JANE,
    JOHN,
    LEARNING,
    NEXT_SHEET,
    RIGHT,
    SENT,
    SHEET,
    Graded,
    attempt,
    lay_out,
    rows_of,
    table,
    worksheet,
    write,
)

CLASS = {JANE + "hw.txt": RIGHT, JOHN + "hw.txt": DOUBTFUL}
NEXT_CLASS = dict.fromkeys(CLASS, f"{FIRST}\nExercise 2\na | b\n")
HEAD, OWN = "student,exercise,score,comment\n", Path("grades-overrides.csv")
BY_HAND = HEAD + "John Roe,2,1,Give one formula.\n"
SETTLED, WAITING = ["10.00", "7.00", "0.00"], ["10.00", "", "0.00"]


@pytest.fixture(autouse=True)
def first_week(exercise):
    lay_out(CLASS)


def fill_in(student="John Roe", **cells):
    rows = [row | cells if row["student"] == student else row for row in rows_of(OWN)]
    write(OWN, table([rows[0], *(row.values() for row in rows)]))


@pytest.fixture(params=["in its row", "by hand", "by hand at the start"])
def settled(request):
    """John's second answer has 1 point."""
    if request.param != "by hand at the start":
        assert Graded().cells == WAITING
    fill_in(score="1") if request.param == "in its row" else write(OWN, BY_HAND)
    assert [Graded().cells, Graded().cells] == [SETTLED, SETTLED]
    return request.param


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("points = 4", "points = 4.5", "had 4 points then, and has 4.5 now"),
        ("-a | -b", "-b | -a | (a & -a)", "the exercise has changed"),
        ("Sheet 3", "Sheet 4", "another sheet, 'Sheet 3'"),
    ],
)
def test_after_a_change_to_the_sheet_it_waits_until_that_is_taken_back(settled, old, new, reason):
    before = OWN.read_bytes()
    lay_out(CLASS, sheet=SHEET.replace(old, new))
    for graded in Graded(), Graded():
        assert graded.cells == WAITING and reason in graded["John Roe"]["review"]
    assert OWN.read_bytes() == before
    lay_out(CLASS)
    assert Graded().cells == SETTLED


def test_it_outlives_mended_typos_and_changes_to_other_exercises(settled):
    sheet = (
        SHEET.replace("Sheet 3", "Sheets 3: CDCL")
        .replace("Encode", "Say")
        .replace("points = 6", "hints = 1\npoints = 6")
    )
    lay_out(CLASS, sheet=sheet.replace('kind = "', 'title = "New"\nid = "new"\nkind = "'))
    assert Graded().cells == SETTLED


def test_it_follows_its_exercise(settled):
    lay_out(CLASS, sheet=f'title = "Sheet 3"\n{ENCODING}{LEARNING}')
    assert Graded()["John Roe"]["ex1"] == "1" and Graded()["John Roe"]["ex2"] != "1"


@pytest.mark.parametrize(("options", "book"), [("", "grades.csv"), (f"--overrides {OWN}", "week4.csv")])
def test_last_weeks_overrides_wait(settled, options, book):
    lay_out(NEXT_CLASS, sheet=NEXT_SHEET)
    for graded in Graded(options, book=book), Graded(options, book=book):
        assert graded.cells == WAITING and "another sheet" in graded["John Roe"]["review"]


def test_last_weeks_rows_are_no_error_where_they_do_not_fit(settled):
    sheet = 'title = "Sheet 4"\n' + LEARNING.replace("points = 6", "points = 0.5")
    lay_out({JANE + "a.txt": FIRST, JOHN + "a.txt": FIRST}, sheet=sheet)
    assert Graded().cells == WAITING
    lay_out({JANE + "a.txt": FIRST}, worksheet((11, "Jane Doe", SENT)), sheet)
    assert "Held back 1 override" in Graded().said


def test_a_file_of_unknown_origin_takes_no_points_from_a_sure_answer():
    lay_out(NEXT_CLASS, sheet=NEXT_SHEET)
    write(OWN, BY_HAND)
    assert [Graded().cells, Graded().cells] == [WAITING, WAITING]
    assert Graded(f"--overrides {shutil.copy(OWN, 'mine.csv')}").cells == SETTLED


@pytest.mark.parametrize(("sheet", "cells"), [(SHEET, SETTLED), (NEXT_SHEET, WAITING)])
def test_without_a_record_the_old_summary_tells_the_sheet(sheet, cells):
    Graded()
    Path("grades-record.json").unlink()
    write(OWN, BY_HAND)
    lay_out({path: RIGHT if sheet == SHEET else NEXT_CLASS[path] for path in CLASS}, sheet=sheet)
    assert Graded().cells == cells


VERSION_1 = "student,exercise,score,comment,provisional,points,review,seen\nJohn Roe,2,1,fine,0,4,unread,{}\n"


@pytest.mark.parametrize(("points", "cell"), [(4, "7.00"), (14, ""), (0.5, "")])
def test_rows_of_version_1_know_their_files_and_points(points, cell):
    Graded()
    write(OWN, VERSION_1.format(rows_of(OWN)[0]["seen"].partition("/")[0]))
    Path("grades-record.json").unlink()
    lay_out(CLASS, sheet=SHEET.replace("points = 4", f"points = {points}"))
    assert Graded().cells[1] == cell


def test_new_files_make_it_wait_and_an_emptied_cell_confirms_it():
    Graded()
    fill_in(score="1")
    write(f"answers/{JOHN}note.txt", "Sorry")
    assert "the files have changed" in Graded()["John Roe"]["review"]
    fill_in(seen="")
    assert Graded().cells == SETTLED


@pytest.mark.parametrize("is_applied_first", [True, False])
def test_a_total_for_an_absent_student_lapses_when_they_hand_in(is_applied_first):
    Graded()
    write(OWN, HEAD + "Ann Lee,,3,On paper.\n")
    if is_applied_first:
        assert Graded().cells[2] == "3.00"
    write(f"answers/{ANN}late.txt", RIGHT)
    graded = Graded()
    assert graded.cells[2] == "" and "held back" in graded["Ann Lee"]["review"]
    assert "On paper" not in graded.archive[ANN]


def test_a_0_for_an_absent_student_lapses_when_the_worksheet_says_submitted():
    write(OWN, BY_HAND + "Ann Lee,,0,\n")
    assert Graded().cells == SETTLED
    write("export.csv", Path("export.csv").read_text().replace("No submission", SENT))
    assert "may have handed in since" in Graded()["Ann Lee"]["review"]


def test_an_absent_students_score_is_in_the_one_mean_and_the_comment_in_the_archive():
    write(OWN, BY_HAND + "Ann Lee,,4,On paper.\n")
    graded, summary = Graded(), Path("grades-summary.html").read_text("utf-8")
    assert "Mean score 7.00" in summary and "The mean is 7.00 of 10" in summary
    assert "On paper." in graded.archive[ANN] and "4 of 10 points" in graded.archive[ANN]


def test_a_total_beside_an_exercises_score_is_pointed_out():
    write(OWN, BY_HAND + "John Roe,total,5,\n")
    graded = Graded()
    assert graded.cells[1] == "5.00" and "John Roe has 5, not 7" in graded.said


def test_tutors_files_merge_and_a_clash_is_refused():
    write("a.csv", BY_HAND)
    write("b.csv", HEAD + "Jane Doe,Clause learning,5,\nJohn Roe,2,1.0,Good try.\n")
    graded = Graded("--overrides a.csv --overrides b.csv")
    assert graded.cells == ["9.00", "7.00", "0.00"] and "Give one formula. Good try." in graded.archive[JOHN]
    write("b.csv", HEAD + "12,2,3,\n")
    result = attempt("--overrides a.csv --overrides b.csv")
    assert result.exit_code == 2
    assert "b.csv, line 2: a.csv, line 2 gives this answer another score" in result.stderr


def test_a_row_that_is_held_back_replaces_none_that_counts():
    version = read_overrides(BY_HAND.encode(), "", True)[0].version
    write("old.csv", f"student,exercise,score,seen,replaces\nJohn Roe,2,3,h00000000,{version}\n")
    write("new.csv", BY_HAND)
    assert Graded("--overrides old.csv --overrides new.csv").cells == SETTLED


def test_scores_that_do_not_count_are_warned_of(settled):
    shutil.move(OWN, "grades-overrides (1).csv")
    warned = Graded().warned
    assert "grades-overrides (1).csv is not read" in warned and "John Roe, exercise 2: your score 1" in warned


def test_a_row_may_name_a_team_and_a_members_own_goes_before_it():
    students = (11, "Jane Doe", SENT, "Team A"), (12, "John Roe", SENT, "Team A")
    lay_out({"Team A_7_assignsubmission_file/a.txt": DOUBTFUL}, worksheet(*students, more=["Group"]))
    write(OWN, BY_HAND)
    graded = Graded()
    assert graded.cells == ["", "7.00"] and "scores differ in Team A" in graded.said
    write(OWN, BY_HAND + "Team A,2,3,\n")
    assert Graded().cells == ["9.00", "7.00"]


@pytest.mark.parametrize(
    "data",
    [
        "student,exercise,score,comment,tutor\nJohn Roe,2,1,Schön,Eve".encode(),
        "tutor;student;exercise;score;comment\r\nEve;John Roe;2;1;Schön\r\n".encode("cp1252"),
    ],
)
def test_who_newly_waits_gets_a_row_and_the_instructors_own_stay(data):
    write(OWN, data)
    lay_out(CLASS | {"Łu Wei_14_assignsubmission_file/a.txt": DOUBTFUL}, None)
    Graded()
    text = OWN.read_text("utf-8-sig")
    assert data.decode("utf-8" if b"," in data else "cp1252").splitlines()[1] in text.splitlines()
    Graded()
    assert OWN.read_text("utf-8-sig") == text
    write(OWN, text.replace("Łu Wei,2,,", "Łu Wei,2,2,").replace("Łu Wei;2;;", "Łu Wei;2;2;"))
    assert [(row["score"], row["review"]) for row in Graded().rows] == [("10", ""), ("7", ""), ("8", "")]


def test_named_files_are_only_read():
    write("a.csv", HEAD + "Jane Doe,1,5,\n")
    graded = Graded("--overrides a.csv")
    assert Path("a.csv").read_text() == HEAD + "Jane Doe,1,5,\n"
    assert [row["student"] for row in rows_of(OWN)] == ["John Roe"] and "for that file too" in graded.said


def test_last_weeks_blank_rows_go():
    Graded()
    lay_out(NEXT_CLASS, sheet=NEXT_SHEET)
    assert Graded().cells == ["10.00", "10.00", "0.00"] and rows_of(OWN) == []


@pytest.mark.parametrize(
    ("module", "name", "cells"), [(grade_command, "completed", SETTLED), (gradings, "write_book", WAITING)]
)
def test_overrides_that_are_saved_during_a_run_are_kept(monkeypatch, module, name, cells):
    Graded()
    usual, saved = getattr(module, name), "student,exercise,score,comment,tutor\nJohn Roe,2,1,,Eve\n"
    monkeypatch.setattr(module, name, lambda *given: (write(OWN, saved), usual(*given))[1])
    graded = Graded()
    assert graded.cells == cells and ("saved again" in graded.warned) == (cells == WAITING)
    assert (rows_of(OWN)[0]["score"], rows_of(OWN)[0]["tutor"]) == ("1", "Eve")
    monkeypatch.setattr(module, name, usual)
    assert Graded().cells == SETTLED


@pytest.mark.parametrize(
    ("source", "book", "options", "victim"),
    [
        ("answers", "grades-overrides.csv", "", "grades-overrides.csv"),
        ("answers", "mine.csv", "", "mine.csv"),
        ("answers", "z.csv", "--overrides z-upload.csv", "z-upload.csv"),
        ("z-feedback.zip", "z.csv", "", "z-feedback.zip"),
        ("answers", "export.csv", "", "export.csv"),
        ("answers", "z.csv", "--pages answers", f"answers/{JANE}hw.txt"),
    ],
)
def test_grading_refuses_to_write_over_what_it_needs(source, book, options, victim):
    for name in OWN, "mine.csv", "z-upload.csv":
        write(name, BY_HAND)
    write("z-feedback.zip", week.zipped(CLASS))
    before = Path(victim).read_bytes()
    assert (attempt(options, source, book).exit_code, Path(victim).read_bytes()) == (2, before)


def test_an_edited_upload_is_kept_beside_the_new_one():
    Graded()
    write("grades-upload.csv", "edited")
    assert "grades-upload.kept-1.csv" in Graded().warned
    assert Path("grades-upload.kept-1.csv").read_text() == "edited"


def test_a_damaged_record_is_named():
    write("grades-record.json", '{"format": "sat-calculi-grading", "version": 1, "files": [3]}')
    assert "grades-record.json: this record of an earlier run is damaged" in attempt().stderr
