"""No cell of an upload is filled by a guess: who is absent, who is in a team, and which column is meant."""

import io
import os
import zipfile
from pathlib import Path

import pytest

from calculi.homework import read_sheet
from calculi.homework.answer_file import model_answers
from tests.support import week
from tests.support.command import command, process
from tests.support.course import (
    ANN,
    FIRST,
    JANE,
    JOHN,
    NOTHING,
    RIGHT,
    SECOND,
    SENT,
    SHEET,
    Graded,
    attempt,
    gradebook,
    lay_out,
    rows_of,
    table,
    worksheet,
    write,
)

PAIR = [(1101, "Doe, Jane", ""), (1102, "Roe, John", "")]
FOUR = [*PAIR, (1103, "Lee, Ann", ""), (1104, "Yu, Bo", "")]
VARIED = f"variants = 7\n{SHEET}"


def solved_by(name):
    return model_answers(read_sheet(VARIED).for_student(name))


@pytest.mark.parametrize(
    ("status", "cell"),
    [
        (SENT, ""),
        ("Draft (not submitted)", ""),
        ("Zur Bewertung abgegeben", ""),
        ("Lähetetty arvioitavaksi", ""),
        ("No submission - Extension granted until: Friday", ""),
        ("No submission - Assignment is overdue by: 2 days", "0.00"),
        ("Keine Abgabe", "0.00"),
    ],
)
def test_a_student_without_a_file_gets_0_only_if_the_worksheet_agrees(status, cell):
    lay_out({JANE + "hw.txt": RIGHT}, worksheet((11, "Jane Doe", SENT), (12, "John Roe", status)))
    graded = Graded()
    assert graded.cells == ["10.00", cell]
    assert (status in graded["John Roe"]["review"]) == (cell == "")


@pytest.mark.parametrize("is_zipped", [False, True])
@pytest.mark.parametrize("path", [JOHN + ".hw.txt", JOHN + ".x/hw.txt", JOHN, "John Roe/.hw.txt"])
def test_a_hidden_file_or_an_empty_folder_shows_that_a_student_has_handed_in(path, is_zipped):
    export = worksheet((11, "Jane Doe", NOTHING), (12, "John Roe", NOTHING), (13, "Ann Lee", NOTHING))
    files = {
        JANE + "hw.txt": RIGHT,
        JANE + ".DS_Store": "x",
        ".git/HEAD": "x",
        "._Jane Doe_11_assignsubmission_file": "x",
    }
    lay_out(files if path.endswith("/") else files | {path: RIGHT}, export)
    Path("answers", path).mkdir(exist_ok=True) if path.endswith("/") else None
    write("in.zip", week.zipped(files | {path: "" if path.endswith("/") else RIGHT}))
    graded = Graded(source="in.zip" if is_zipped else "answers")
    assert graded.cells == ["10.00", "", "0.00"]
    assert ("empty" if path.endswith("/") else "hidden") in graded["John Roe"]["review"]


def test_a_missing_answer_may_lie_in_a_hidden_file():
    lay_out(
        {JANE + "ex1.txt": FIRST, JANE + ".ex2.txt": SECOND, JOHN + "a.txt": FIRST, JOHN + ".gitignore": "x"}
    )
    assert Graded().cells == ["", "6.00", "0.00"]


def test_a_file_from_nobody_may_be_from_anybody():
    lay_out({"doejane_1101_9001_hw.txt": RIGHT, "studenttest_7_9002_a.txt": RIGHT}, gradebook(*PAIR))
    assert Graded().cells == ["10.00", "0.00"]
    write("answers/by mail.txt", RIGHT)
    graded = Graded()
    assert graded.cells == ["10.00", ""] and "sent by mail.txt" in graded["1102"]["review"]


@pytest.mark.parametrize(("path", "lead"), [("John Roe corrected.txt", ""), ("mail.txt", "name: John Roe\n")])
def test_a_second_try_by_mail_holds_its_student_and_nobody_else(path, lead):
    lay_out({JANE + "a.txt": RIGHT, JOHN + "a.txt": FIRST, path: lead + RIGHT, "._John Roe.txt": "x"})
    assert Graded().cells == ["10.00", "", "0.00"]


def test_a_draft_and_an_empty_file_wait_and_a_blank_answer_file_is_named():
    export = worksheet(
        (11, "Jane Doe", "Draft (not submitted)"), (12, "John Roe", SENT), (13, "Ann Lee", SENT)
    )
    lay_out({JANE + "a.txt": RIGHT, JOHN + "a.txt": "", ANN + "a.txt": "Exercise 1\n\nExercise 2\n"}, export)
    graded = Graded()
    assert graded.cells == ["", "", "0.00"]
    assert "Draft" in graded["Jane Doe"]["review"] and "empty" in graded["John Roe"]["review"]
    assert "with no answer, which gives 0:\n  Ann Lee\n" in graded.said


def test_a_download_of_the_late_work_alone_gives_the_punctual_no_0():
    lay_out({"doejane_1101_9001_hw.txt": RIGHT}, gradebook(*FOUR[:3]))
    assert Graded().cells == ["10.00", "0.00", "0.00"]
    late = {"roejohn_LATE_1102_9002_hw.txt": FIRST}
    for sheet in SHEET, SHEET.replace("-a | -b", "a | b"):
        lay_out(late, gradebook(*FOUR[:3]), sheet)
        graded = Graded()
        assert graded.cells == ["", "6.00", "0.00"] and "an earlier run" in graded["1101"]["review"]
    lay_out(late, gradebook(*FOUR[:3], column="Sheet 4 (503)"), SHEET.replace("Sheet 3", "Sheet 4"))
    assert Graded().cells == ["0.00", "6.00", "0.00"]


def test_another_assignments_worksheet_gets_no_0():
    lay_out({JANE + "a.txt": RIGHT}, worksheet((21, "Jane Doe", SENT), (22, "John Roe", NOTHING)))
    graded = Graded()
    assert graded.cells == ["", ""] and "another assignment's" in graded.warned


def test_who_hands_in_for_another_team_than_the_list_says_waits():
    lay_out({"team1_1101_9001_hw.txt": RIGHT, "team2_1102_9002_hw.txt": FIRST}, gradebook(*FOUR))
    write("teams.csv", table([["ID", "Team"], *([n, f"Team {1 if n < 1103 else 2}"] for n, *_ in FOUR)]))
    graded = Graded("--students teams.csv")
    assert graded.cells == ["10.00", "", "", ""]
    assert graded.said.startswith("4 students: 1 graded, 3 waiting for you. And 1 submission that")


@pytest.mark.parametrize(("who", "cells"), [("Ann Lee", ["8.00", ""]), ("Team B", ["8.00", "8.00"])])
def test_a_score_for_an_absent_team_leaves_no_member_a_0(who, cells):
    members = (
        (11, "Jane Doe", SENT, "Team A"),
        (13, "Ann Lee", NOTHING, "Team B"),
        (14, "Bo Yu", NOTHING, "Team B"),
    )
    lay_out({"Team A_5_assignsubmission_file/a.txt": RIGHT}, worksheet(*members, more=["Group"]))
    assert Graded().cells == ["10.00", "0.00", "0.00"]
    write("grades-overrides.csv", f"student,exercise,score,comment\n{who},total,8,On paper\n")
    assert Graded().cells == ["10.00", *cells]


def test_a_second_download_from_the_site_is_the_same_students():
    lead = "name: Zoë O'Brien\n"
    lay_out({"sheet_Zoë_O_Brien.txt": lead + RIGHT, "sheet_Zoë_O_Brien (1).txt": lead + RIGHT}, None)
    assert [(x["student"], x["score"], x["review"]) for x in Graded().rows] == [("Zoë O'Brien", "10", "")]


def test_the_sheet_and_the_submissions_in_the_wrong_order():
    lay_out({JANE + "a.txt": RIGHT})
    assert "name the sheet first" in command("grade answers sheet.toml -o grades.csv").stderr


@pytest.mark.parametrize(
    ("preamble", "answer", "cell"),
    [
        (r"\newcommand{\n}[1]{\overline{#1}}", r"$\n{a}\lor\n{b}$", ""),
        (r"\let\ol\overline", r"$\neg(a\land\ol{b})$", ""),
        (r"\input{macros}", "\\[\n\\neg(a\\land\\nicht b)\n\\]", ""),
        (r"\def\gone#1{\sout{#1}}", r"\gone{$\neg a\lor\neg b$}", ""),
        (r"\newcommand{\ol}{\overline}", r"$\displaystyle\neg\left(a\land b\right)\quad$", "10.00"),
    ],
)
def test_a_macro_may_be_a_bar_or_a_strike(preamble, answer, cell):
    text = f"{preamble}\n\\begin{{document}}\n{FIRST}\nExercise 2\n{answer}\n\\end{{document}}\n"
    lay_out({JANE + "hw.tex": text})
    graded = Graded()
    assert graded.cells[0] == cell and ("which we do not know" in graded["Jane Doe"]["review"]) == (not cell)


def test_a_partners_umlauts_may_be_spelt_out():
    lay_out(
        {"doejane_1_9_a.txt": f"Jane Doe und Joerg Mueller\n{RIGHT}"},
        gradebook((1, "Doe, Jane", ""), (2, "Müller, Jörg", "")),
    )
    assert Graded().cells == ["10.00", ""]


def test_a_class_without_a_right_answer_may_be_another_weeks():
    files = {
        f"{name}_9_a.txt": "Exercise 2\na & b\n" for name in ("doejane_1101", "roejohn_1102", "leeann_1103")
    }
    lay_out(files, gradebook(*FOUR))
    graded = Graded()
    assert graded.cells == [""] * 4 and all("another sheet's" in each["review"] for each in graded.rows)
    lay_out(files | {"doejane_1101_9_a.txt": SECOND}, gradebook(*FOUR))
    assert Graded().cells == ["4.00", "0.00", "0.00", "0.00"]


def test_the_override_of_a_student_who_has_left_stops_nothing():
    lay_out({JANE + "a.txt": FIRST, JOHN + "a.txt": RIGHT})
    write("grades-overrides.csv", "student,exercise,score,comment\nJane Doe,2,1,\n")
    assert Graded().cells[0] == "7.00"
    lay_out({JOHN + "a.txt": RIGHT}, worksheet((12, "John Roe", SENT)))
    for graded in Graded(), Graded():
        assert graded.cells == ["10.00"] and "Jane Doe is no longer in this class" in graded.said


def test_a_student_whose_name_has_changed_is_not_taken_to_have_left():
    lay_out({JANE + "a.txt": RIGHT}, worksheet((11, "Jane Doe", SENT)))
    assert Graded().cells == ["10.00"]
    write("grades-overrides.csv", "student,exercise,score,comment\nJane Doe,2,0,Copied\n")
    assert Graded().cells == ["6.00"]
    lay_out({JANE.replace("Doe", "Fox") + "a.txt": RIGHT}, worksheet((11, "Jane Fox", SENT)))
    assert "'Jane Doe' fits nobody" in attempt().stderr


def test_an_answer_without_a_formula_is_faulted_at_its_own_line():
    lay_out({JANE + "a.txt": f"{FIRST}Exercise 2\nI ran out of time here, sorry\n"})
    assert "line 9: no formula" in Graded()["Jane Doe"]["review"]


def test_a_tutors_file_that_is_left_out_is_named_in_every_run():
    lay_out({JANE + "a.txt": RIGHT})
    write("tutor.csv", "student,exercise,score,comment\nJane Doe,2,0,Copied\n")
    assert Graded("--overrides tutor.csv").cells[0] == "6.00"
    assert all("from tutor.csv counts no longer" in Graded().warned for _ in range(2))
    assert not Graded("--overrides tutor.csv").warned


def test_a_title_of_one_word_is_a_heading_among_other_titles():
    text = FIRST.replace("Exercise 1", "Clause learning") + "\nEncoding\na | b\n"
    lay_out(
        {JANE + "a.txt": text},
        sheet=SHEET.replace('kind = "formula"', 'kind = "formula"\ntitle = "Encoding"'),
    )
    row = Graded()["Jane Doe"]
    assert (row["ex1"], row["ex2"], row["review"]) == ("6", "0", "")


def test_poor_work_that_names_another_sheet_waits():
    lay_out({JANE + "sheet2.txt": RIGHT, JOHN + "Sheet_02.txt": SECOND, ANN + "sheet3.txt": SECOND})
    assert Graded().cells == ["10.00", "", "4.00"]


TEAMS = worksheet(
    (11, "Jane Doe", SENT, "Team A"),
    (12, "John Roe", SENT, "Team A"),
    (13, "Ann Lee", SENT, "B_2: Horn"),
    (14, "Bo Yu", SENT, "B_2: Horn"),
    (15, "Cy Fox", NOTHING, "Team C"),
    more=["Group"],
)
OF_TEAMS = {"Team A_13_assignsubmission_file/a.txt": RIGHT, "B 2 Horn_70_assignsubmission_file/a.txt": FIRST}


def test_each_member_of_a_team_on_moodle_gets_its_score_and_its_page():
    lay_out(OF_TEAMS, TEAMS)
    graded = Graded()
    assert graded.cells == ["10.00", "10.00", "6.00", "6.00", "0.00"]
    pages = {name: "10 of 10" in page for name, page in graded.archive.items()}
    assert pages == {JANE: True, JOHN: True, ANN: False, "Bo Yu_14_assignsubmission_file/": False}
    assert graded["Bo Yu"]["team"] == "B_2: Horn" and "2 teams handed in, for 4 students" in graded.said


def test_moodle_before_4_1_gives_each_member_a_copy():
    lay_out({f"Team A-{each[:-1]}_/a.txt": RIGHT for each in (JANE, JOHN)}, TEAMS)
    assert Graded().cells == ["10.00", "10.00", "", "", "0.00"]


@pytest.mark.parametrize("export", [None, worksheet((13, "Ann Lee", NOTHING), (14, "Bo Yu", NOTHING))])
def test_a_teams_number_is_never_taken_for_a_participants(export):
    lay_out({"Team A_13_assignsubmission_file/a.txt": RIGHT}, export)
    graded = Graded()
    assert not Path("grades-feedback.zip").exists() and "no page for Team A" in graded.said
    assert export is None or graded.cells == ["", ""]


@pytest.mark.parametrize("default", ["Default group", "Default group_0", "Default group_9"])
def test_moodles_default_group_and_two_teams_of_one_name_wait(default):
    students = (
        (11, "Jane Doe", SENT, "Default group"),
        (12, "John Roe", SENT, "X"),
        (13, "Ann Lee", SENT, "X"),
    )
    files = {f"{each}_assignsubmission_file/a.txt": RIGHT for each in (default, "X_5", "X_6")}
    lay_out(files, worksheet(*students, more=["Group"]))
    assert Graded().cells == ["", "", ""]


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("teama_1101_9001_hw.txt", RIGHT),
        ("doeandroe_1101_9001_hw.txt", RIGHT),
        ("team_1_1101_9001_hw.txt", RIGHT),
        ("doejane_1101_9001_hw.txt", f"# by Jane Doe and John Roe\n{RIGHT}"),
        ("doejane_1101_9001_hw.txt", f"# 1101, 1102\n{RIGHT}"),
        ("doejane_1101_9001_hw.txt", f"# Partner: Johnny\n{RIGHT}"),
        ("doejane_1101_9001_JaneDoe_JohnRoe.txt", RIGHT),
    ],
)
def test_nobody_gets_0_while_there_is_a_sign_of_teams(path, text):
    lay_out({path: text}, gradebook(*FOUR))
    assert Graded().cells == ["10.00", "", "", ""]
    write("teams.csv", "Name,Team\nJane Doe,1\nJohn Roe,1\nAnn Lee,2\nBo Yu,2\n")
    assert Graded("--students teams.csv").cells == ["10.00", "10.00", "0.00", "0.00"]


def test_a_first_name_holds_back_only_its_bearer():
    lay_out({"doejane_1101_9001_hw.txt": f"# Thanks to John.\n{RIGHT}"}, gradebook(*FOUR))
    assert Graded().cells == ["10.00", "", "0.00", "0.00"]


@pytest.mark.parametrize(
    ("students", "cells"),
    [
        (
            "name,canvas_user_id,group_name\nJ. Doe,1101,Team A\nJ. Roe,1102,Team A\nA. Lee,1103,Team B",
            ["10.00", "10.00", "0.00", ""],
        ),
        ("Name;Gruppe\nJane Doe;A\nJohn Roe;A\nAnn Lee;B\nBo Yu;B", ["10.00", "10.00", "0.00", "0.00"]),
        ("ID,Team\n1101,Team A\n1102,Team A", ["10.00", "10.00", "", ""]),
        ("Name,Group\nJane Doe,Monday\nJohn Roe,Monday\nAnn Lee,Monday\nBo Yu,Friday", ["10.00", "", "", ""]),
        ("Name,Team\nJane Doe,Team B\nJohn Roe,Team B\nAnn Lee,Team A\nBo Yu,Team A", ["", "", "", ""]),
    ],
    ids=["Canvas's own", "German", "in part", "tutorials", "out of date"],
)
def test_a_class_list_names_the_teams_on_canvas(students, cells):
    lay_out({"teama_1101_9001_hw.txt": RIGHT}, gradebook(*FOUR))
    write("class.csv", students)
    assert Graded("--students class.csv").cells == cells


def test_teams_share_no_score_where_the_class_has_handed_in_one_by_one():
    names = "doejane_1101", "roejohn_1102", "leeann_1103"
    lay_out({f"{name}_9_hw.txt": RIGHT for name in names}, gradebook(*FOUR))
    write("teams.csv", "Name,Team\nJane Doe,1\nJohn Roe,1\nAnn Lee,2\nBo Yu,2\n")
    assert Graded("--students teams.csv").cells == ["10.00", "10.00", "10.00", ""]


def test_a_team_whose_members_hand_in_different_work_waits():
    students = [(n, f"Doe, {name}", "") for n, name in enumerate(["Al", "Bo", "Cy", "Di", "Ed", "Fay"], 1)]
    files = {"doeal_1": RIGHT, "doecy_3": RIGHT, "doeed_5": RIGHT, "doefay_6": FIRST}
    lay_out({f"{name}_9_a.txt": text for name, text in files.items()}, gradebook(*students))
    write("teams.csv", "ID,Team\n1,A\n2,A\n3,B\n4,B\n5,C\n6,C\n")
    assert Graded("--students teams.csv").cells == [*["10.00"] * 4, "", ""]


def test_a_partner_whom_the_two_lists_call_differently_leaves_no_0():
    lay_out({"doejane_1101_9_hw.txt": RIGHT}, gradebook(*FOUR))
    write("teams.csv", "Name,Team\nJanie Doe,1\nJohn Roe,1\nAnn Lee,2\nBo Yu,2\n")
    graded = Graded("--students teams.csv")
    assert graded.cells == ["10.00", "", "0.00", "0.00"] and "Janie Doe" in graded["1102"]["review"]


@pytest.mark.parametrize("has_line", [True, False])
def test_a_team_may_solve_any_members_variant(has_line):
    text = solved_by("John Roe") if has_line else solved_by("John Roe").replace("variant: John Roe", "")
    lay_out({"Team A_13_assignsubmission_file/a.txt": text}, TEAMS, VARIED)
    assert Graded().cells[:2] == ["10.00", "10.00"]


def test_the_variant_of_ones_own_name_counts_and_anothers_shows_its_score():
    lay_out({JANE + "a.txt": solved_by("Doe, Jane"), JOHN + "a.txt": solved_by("Ann Lee")}, sheet=VARIED)
    graded = Graded()
    assert graded.cells[:2] == ["10.00", ""]
    assert "under that it scores 10 of 10" in graded["John Roe"]["review"]
    assert "10, as in the named variant" in Path("grades-review.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("title", "column", "fits"),
    [
        ("Sheet 3", "Sheet 2 (501)", False),
        ("Sheet 3", "Sheet 3.1 (501)", False),
        ("Sheet 3", "Sheet 30 (501)", False),
        ("Sheet 3", "Quiz on Sheet 3 (501)", False),
        ("Sheet 3", "Sheet (501)", False),
        ("Sheet 3", "Sheet (3)", False),
        ("Homework: resolution", "Homework (501)", False),
        ("", "Sheet 3 (501)", False),
        ("Sheet 3", "sheet03 (501)", True),
        ("Sheet 3", "Sheet 3 - CDCL (501)", True),
        ("Sheet 3: CDCL", "Sheet 3 (501)", True),
    ],
)
def test_canvas_column_is_the_sheets_or_is_asked_for(title, column, fits):
    lay_out({"doejane_1101_9_a.txt": RIGHT}, gradebook(*PAIR, column=column), SHEET.replace("Sheet 3", title))
    result = attempt()
    assert (result.exit_code, Path("grades-upload.csv").exists()) == ((0, True) if fits else (2, False))
    assert fits or f"--column: '{column}'" in result.stderr
    assert Graded(f"--column '{column}'").cells == ["10.00", "0.00"]


def test_the_command_says_what_the_upload_changes():
    cells = ["3.00", "EX", "7.00", "", "", "10.00"]
    names = ["Doe, Jane", "Roe, John", "Lee, Ann", "Yu, Bo", "Fox, Cy", "Hill, Ida"]
    files = {f"{name}_9_a.txt": RIGHT for name in ("doejane_1", "roejohn_LATE_2", "hillida_6")}
    lay_out(files | {"foxcy_5_9_a.png": week.PHOTO}, gradebook(*zip(range(1, 7), names, cells, strict=True)))
    graded = Graded()
    assert graded.cells == ["10.00", "EX", "7.00", "0.00", "", "10.00"]
    assert (
        "grades-upload.csv will change Canvas's column 'Sheet 3 (502)', with scores scaled to 10:\n"
        "  3 cells filled, 1 of them with 0\n"
        "  1 replaces a grade: Doe, Jane (3.00 by 10.00)\n"
        "  1 waits for review, with the cell left as it was\n"
        "  2 left alone: Roe, John (excused); Lee, Ann (absent, and has 7.00)\n"
    ) in graded.said


def test_a_grade_that_moodle_has_locked_stays():
    students = (11, "Jane Doe", SENT, "No"), (12, "John Roe", SENT, "Yes")
    lay_out(
        {JANE + "a.txt": RIGHT, JOHN + "a.txt": RIGHT}, worksheet(*students, more=["Grade can be changed"])
    )
    assert Graded().cells == ["", "10.00"]


def test_anonymous_files_of_canvas_go_together_and_fill_no_cell():
    files = {"LATE_anon_Zk29p_9002_ex1.txt": FIRST, "LATE_anon_Zk29p_9003_ex2.txt": SECOND}
    lay_out(files | {"anon_11012_9001_hw.txt": FIRST}, gradebook((11012, "Doe, Jane", ""), *PAIR[1:]))
    graded = Graded()
    assert (graded["Zk29p"]["score"], graded.cells) == ("10", ["", ""])


def test_canvas_may_part_the_names():
    rows = [["LastName", "FirstName", "ID", "Sheet 3 (502)"], ["    Points Possible", "", "", "10.00"]]
    lay_out(
        {"doejane_1101_9_a.txt": RIGHT}, table([*rows, ["Doe", "Jane", 1101, ""], ["Roe", "John", 1102, ""]])
    )
    assert Graded().cells == ["10.00", "0.00"]


def test_a_worksheet_may_hold_a_pasted_picture():
    typed = '<img src="data:image/png;base64,' + "A" * 140_000 + '">'
    export = worksheet((11, "Jane Doe", SENT, typed), (12, "John Roe", NOTHING, typed), more=["Online text"])
    lay_out({JANE + "a.txt": RIGHT}, export)
    assert Graded().cells == ["10.00", ""]


@pytest.mark.parametrize("lead", ["Sheet_3", "sheet_3", "hw_3", "Logic_2026"])
def test_plain_names_that_look_like_canvas_s(lead):
    lay_out({f"{lead}_1234567_Jane_Doe.txt": RIGHT, f"{lead}_7654321_John_Roe.txt": FIRST}, None)
    assert [row["score"] for row in Graded().rows] == ["10", "6"]
    write("class.csv", "Name,Student ID\nJane Doe,1234567\nJohn Roe,7654321\n")
    rows = Graded("--students class.csv").rows
    assert [(row["student"], row["score"], row["review"]) for row in rows] == [
        ("Jane Doe", "10", ""),
        ("John Roe", "6", ""),
    ]


@pytest.mark.parametrize("options", ["", "--students class.txt"])
def test_the_sites_file_in_a_plain_folder_is_its_students(options):
    lay_out({"sheet-cdcl_Given_Surname.txt": f"name: Given Surname\n{RIGHT}"}, None)
    write("class.txt", "Given Surname\n")
    assert [(row["student"], row["review"]) for row in Graded(options).rows] == [("Given Surname", "")]


def test_the_name_of_the_sheets_file_is_no_part_of_a_students():
    lay_out({"sat-intro_Given_Surname.txt": RIGHT}, None)
    write("sat-intro.toml", SHEET)
    assert command("grade sat-intro.toml answers -o grades.csv").exit_code == 0
    assert rows_of("grades.csv")[0]["student"] == "Given Surname"


def test_large_files_are_kept_whole():
    scan, inner = week.PHOTO + bytes(50_000_000), io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("video.png", week.PHOTO + bytes(35_000_000))
        archive.writestr("hw.txt", RIGHT)
    lay_out({JANE + "scan.png": scan, JOHN + "all.zip": inner.getvalue()})
    graded = Graded()
    assert (graded["John Roe"]["score"], graded["Jane Doe"]["score"]) == ("10", "")
    assert next(Path("grades-review-files").glob("Jane*")).read_bytes() == scan


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such locale")
def test_names_with_umlauts_under_an_ascii_locale():
    lay_out({"Jürgen Müller_11_assignsubmission_file/ü.txt": RIGHT}, worksheet((11, "Jürgen Müller", SENT)))
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    with process("grade sheet.toml answers --gradebook export.csv -o g.csv", locale) as running:
        assert (running.communicate()[1], running.returncode) == (b"", 0)
    assert "Jürgen Müller,Submitted for grading,10.00" in Path("g-upload.csv").read_text("utf-8")
