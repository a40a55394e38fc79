"""Finding each answer among a student's files, and reading what is no plain text."""

import io
import random
from dataclasses import replace

import docx
import pytest
import typst
from docx.oxml import parse_xml

import lecture_examples
from calculi.grading.documents import content_of
from calculi.grading.handin import Handin, mark_handin
from calculi.homework import Sheet, mark, model_answer, read_exercise, read_sheet
from calculi.homework.download import write_download
from tests.answers.test_answers import answers as kept_answers
from tests.support import week

SHEET = read_sheet(lecture_examples.sheets()["sheet-cdcl"])
RIGHT = week.answers_of(SHEET)
FULL = [3, 6, 2, 2, 4, 3]


def outcome(files, sheet=SHEET):
    """The scores, and the exercises that go to review."""
    own = [(name, name, x if isinstance(x, bytes) else x.encode()) for name, x in files.items()]
    grades = mark_handin(sheet, Handin(own)).grades
    return [each.score for each in grades], [n for n, each in enumerate(grades, 1) if each.review]


def counted(answer):
    return "".join(f"{n}. {line}\n" for n, line in enumerate(answer.splitlines(), 1))


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "Ex. {}\n",
            "# Exercise {}\n",
            "**Problem {}** (3 points)\n",
            "--- Q{} ---\n",
            "Task {}: ",
            "({})\n",
        ),
        *("\\section*{{Exercise {}}}\n", "Solution to exercise {}:\n", "{}. ", "### {}\n", "Exercice n°{}\n"),
        *("\nЗадание {}\n", "\nSoru {}:\n", "## Tehtävä {}\n"),
    ],
)
def test_headings(heading):
    text = f"Name: Jane Doe\nSheet 3\n\n{week.headed(RIGHT, heading)}\nBest regards"
    assert outcome({"a.txt": text}) == (FULL, [])


def test_steps_may_be_numbered_like_the_exercises():
    answers = [counted(x) if n == 1 else x for n, x in enumerate(RIGHT)]
    assert outcome({"a.txt": week.headed(answers, "{}.\n")}) == (FULL, [])


def test_the_items_of_a_list_in_latex():
    items = "".join(f"\\item\n{each}\n" for each in RIGHT)
    assert outcome({"a.tex": f"\\begin{{enumerate}}\n{items}\\end{{enumerate}}"}) == (FULL, [])


def test_an_answer_may_lie_in_two_files_and_a_greeting_in_a_third():
    first, rest = RIGHT[0].split("\n", 1)
    files = {"ex1a.txt": first, "ex1b.txt": rest, "README.txt": "Hello, I only did the first one."}
    assert outcome(files) == ([3, 0, 0, 0, 0, 0], [])


def test_work_that_no_answer_needs_may_be_a_missing_answer():
    scores, flagged = outcome({"ex3.txt": f"{RIGHT[2]}\n\nand the next:\n[p] and [-p] give [s] & q\n"})
    assert set(flagged) >= {n for n, score in enumerate(scores, 1) if not score}


def test_titles_and_any_order():
    text = "\n".join(f"{SHEET.exercises[n].title}\n{RIGHT[n]}" for n in (4, 2, 5, 0, 1, 3))
    assert outcome({"a.txt": text}) == (FULL, [])


def test_a_sheets_number_in_a_name_is_not_an_exercises():
    assert outcome({"exercise3.txt": week.headed(RIGHT, "{})\n")}) == (FULL, [])


def test_files_with_any_names_are_told_by_content():
    assert outcome({f"{name}.txt": x for name, x in zip("uvwxyz", RIGHT[::-1], strict=True)}) == (FULL, [])


def test_what_is_left_out_or_wrong_under_a_heading_needs_no_review():
    answers = [RIGHT[0], "", "wrong step: 1\n", *RIGHT[3:]]
    assert outcome({"a.txt": week.headed(answers)}) == ([3, 0, 0, 2, 4, 3], [])


@pytest.mark.parametrize(
    ("files", "scores", "flagged"),
    [
        ({"ex5.txt": RIGHT[1], "ex2.txt": RIGHT[4]}, [0, 6, 0, 0, 4, 0], [2, 5]),
        ({"ex3.txt": RIGHT[2], "ex3-1.txt": "wrong step: 1"}, [0, 0, 2, 0, 0, 0], [3]),
        ({"ex3.txt": RIGHT[2], "ex3-1.txt": RIGHT[2]}, [0, 0, 2, 0, 0, 0], []),
        (
            {"ex2.jpg": b"\xff\xd8\xff" + bytes(2_000_000), "ex3.txt": RIGHT[2]},
            [None, None, 2, None, None, None],
            [1, 2, 4, 5, 6],
        ),
        ({"a.txt": "p & q & -r"}, [0] * 6, [1, 2, 3, 4, 5, 6]),
        ({"a.txt": week.headed(RIGHT), "a.pdf": week.pdf_file("Exercise 2\nDECIDE 1")}, FULL, []),
    ],
    ids=["swapped", "two answers", "twice the same", "a photograph", "fits nothing", "with its PDF"],
)
def test_doubt_is_flagged(files, scores, flagged):
    assert outcome(files) == (scores, flagged)


def test_free_answers_score_on_a_sheet_as_they_do_alone():
    own = [
        (replace(read_exercise(each.values[0]), title=""), each.values[1]["text"])
        for each in random.Random(1).sample(list(kept_answers()), 90)
    ]
    for start in range(0, len(own), 6):
        exercises, texts = zip(*own[start : start + 6], strict=True)
        scores, flagged = outcome({"a.txt": week.headed(texts)}, Sheet(exercises=exercises))
        alone = [mark(*pair).score for pair in own[start : start + 6]]
        assert [n for n in range(1, 7) if scores[n - 1] != alone[n - 1] and n not in flagged] == []


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<h3>Jane Doe</h3><p>DECIDE 1</p>", "Jane Doe\nDECIDE 1"),
        ("DECIDE 1<div>UNIT\n 2</div>UNIT 3<br>SAT", "DECIDE 1\nUNIT 2\nUNIT 3\nSAT"),
        ("<pre>a\n  b</pre><pre>c</pre>", "a\n  b\nc"),
        (
            "<table><tr><td><p>1</p></td><td>a | b</td></tr><tr><td>2<td>c</table>",
            "| 1 | a \\| b |\n| 2 | c |",
        ),
        ("<ol><li>p &lt;-&gt; q</li><li><p>x<sub>1</sub><sup>d</sup></p></li></ol>", "1. p <-> q\n2. x1^d"),
        ('<p><s>UNIT 2</s>UNIT <span style="text-decoration: overline">2</span></p>', "UNIT ¬2"),
        ("<p>a</p><p>&nbsp;</p><p>b</p><script>c</script>", "a\n\nb"),
    ],
)
def test_typed_text(page, text):
    assert content_of("texteenligne.html", page.encode()).text == text


def test_a_word_file_keeps_its_equations_and_tables():
    document, out = docx.Document(), io.BytesIO()
    math = '<m:oMath xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math">{}</m:oMath>'
    barred = "<m:d><m:e><m:bar><m:e><m:r><m:t>p</m:t></m:r></m:e></m:bar><m:r><m:t>∨q</m:t></m:r></m:e></m:d>"
    document.add_paragraph("formula: ")._p.append(parse_xml(math.format(barred)))
    document.add_paragraph().add_run("gone").font.strike = True
    for cell, text in zip(document.add_table(1, 2).rows[0].cells, ("UNIT", "2"), strict=True):
        cell.text = text
    document.save(out)
    assert content_of("a.docx", out.getvalue()).text == "formula: (¬p∨q)\n\n| UNIT | 2 |"


def test_a_scan_gets_no_score():
    scan = typst.compile(f"#image(bytes({tuple(week.PHOTO)}))".encode())
    assert outcome({"scan.pdf": scan}) == ([None] * 6, [1, 2, 3, 4, 5, 6])


@pytest.mark.parametrize(
    ("number", "text"), [(1, "UIPs: 4 und 3\n" + RIGHT[0].split("\n", 1)[1]), (3, "Schritt 5 ist falsch.")]
)
def test_some_german(number, text):
    assert outcome({f"Aufgabe {number}.txt": text})[0][number - 1] == FULL[number - 1]


def test_a_tableau_may_split_a_chain_at_once():
    exercise = read_exercise('calculus = "tableau"\nformula = "(p | q) & -p & -q"')
    steps = "Alpha T (p | q) & -p & -q\nAlpha T -p\nAlpha T -q\nBeta T p | q\nClose\nClose\n"
    assert mark(exercise, steps).score == 1
    assert mark(exercise, steps.split("\n", 1)[1]).score < 1


@pytest.mark.parametrize("name", ["Exercise 1 and 2.jpg", "ex1-2.png", "1.jpg", "Exercise 1.docx"])
def test_the_name_of_a_file_that_we_cannot_read_is_no_ground_for_a_zero(name):
    two = replace(SHEET, exercises=SHEET.exercises[:2])
    assert outcome({name: b"\xff\xd8\xff" + bytes(99)}, two) == ([None, None], [1, 2])


def test_a_photograph_may_hold_the_rest_of_each_answer_that_it_names():
    files = {
        "Exercise 1 and 2.jpg": b"\xff\xd8\xff",
        "a.txt": week.headed([RIGHT[0], "DECIDE 1", *RIGHT[2:]]),
    }
    assert outcome(files)[1] == [2]


@pytest.mark.parametrize(
    "line",
    [
        *("Exercise 1 shows why.", "== Exercise 2 ==", "== Exercise 3 (2 points) ==", "variant: Bob"),
        *("**Name**: Bob", "# variant: Bob", "x\u2028name: Bob", "\x01", ">> quoted", "#: abc"),
        "# Record 1 of sat-calculi, for grading and for loading. Leave it as it is.",
    ],
)
def test_no_line_of_an_answer_changes_the_parting_of_a_download_or_its_sender(line):
    answers = [RIGHT[0], f"{RIGHT[1]}\n{line}", "", *RIGHT[3:]]
    text = write_download(replace(SHEET, course="Variant: B", title="Exercise 3"), answers)
    marked = mark_handin(SHEET, Handin([("ex3.txt", "ex3.txt", text.encode())]))
    assert (marked.name, marked.claims, marked.grades[2].status) == ("", (), "missing")
    assert [each.score for each in marked.grades] == [3, 6, 0, 2, 4, 3] and not marked.grades[2].review


def test_a_download_is_graded_by_what_its_answers_were_made_for():
    first, second, *rest = SHEET.exercises
    files = {"a.txt": write_download(SHEET, RIGHT).replace("\n", "\r\n")}
    new = read_exercise('formula = "<[a]>"')
    assert outcome(files, replace(SHEET, exercises=(new, second, first, *rest))) == ([0, 6, 3, *FULL[2:]], [])
    for other in new, replace(new, title=second.title):
        assert outcome(files, replace(SHEET, exercises=(first, other, *rest)))[1] == [2]


def test_a_download_may_be_edited_by_hand():
    text = write_download(SHEET, [RIGHT[0], "", "", *RIGHT[3:]])
    heading = next(line for line in text.split("\n") if line.startswith("== Exercise 2"))
    text = text.replace(heading, f"{heading}\n{RIGHT[1]}\nExercise 1 shows why.") + f"Exercise 3\n{RIGHT[2]}"
    assert outcome({"a.txt": text})[0] == FULL


def test_a_download_with_a_damaged_record_is_read_like_any_answer_file():
    assert outcome({"a.txt": write_download(SHEET, RIGHT)[:-30]}) == (FULL, [])


def test_the_download_of_another_variant_waits_with_each_answer_in_its_place():
    sheet = read_sheet('variants = "x"\n' + '[[exercise]]\nformula = "<[a], [-a,b], [-b,c], [-c,d]>"\n' * 2)
    own = sheet.for_student("Ada")
    text = write_download(own, ["", model_answer(replace(own.exercises[1], variant=None))], "Ada")
    first, second = mark_handin(sheet, Handin([("a", "a", text.encode())], ["Bob"])).grades
    assert not first.review and "another variant" in second.review[0] and second.lines
