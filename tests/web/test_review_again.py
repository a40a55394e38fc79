"""The review page the second time: after Back and a reload, in two tabs, and with two tutors."""

import json
import shutil
from pathlib import Path

import pytest

from tests.support import week
from tests.support.course import (
    DOUBTFUL,
    ENCODING,
    FIRST,
    LEARNING,
    NEXT_SHEET,
    NOTHING,
    SENT,
    SHEET,
    Graded,
    attempt,
    lay_out,
    rows_of,
    worksheet,
    write,
)
from tests.web.firefox import content_of, firefox

NAMES = ["Jane Doe", "John Roe", "Ann Lee", "Bo Yu"]
OWN = Path("grades-overrides.csv")
SHOWN = """[...document.querySelectorAll(".item")].map((item) => [item.dataset.student,
    ...[...item.querySelectorAll("input")].map((field) => field.value)]).filter((row) => row[1] || row[2])"""


def lay_out_class(texts, sheet=SHEET, name="hw.txt"):
    students = [
        (n, each, SENT if n < len(texts) else NOTHING, "Mon" if n % 2 else "Tue")
        for n, each in enumerate(NAMES)
    ]
    files = {f"{NAMES[n]}_{n + 1}_assignsubmission_file/{name}": text for n, text in enumerate(texts)}
    lay_out(files, worksheet(*((n + 1, *rest) for n, *rest in students), more=["Tutorial"]), sheet)
    return Graded()


UNLIKE = [f"{DOUBTFUL}or {each}" for each in ("a", "b", "-a", "-b")]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("elsewhere.html", "<p>Another page")


def address(name="grades-review.html"):
    return Path(name).resolve().as_uri()


@pytest.fixture
def tab(browser):
    """Opens the page in a new tab; with `is_own`, in another tutor's browser."""
    contexts, noise = [browser.new_context()], []

    def opened(ending="", is_own=False):
        contexts.extend([browser.new_context()] if is_own else [])
        page = contexts[-1 if is_own else 0].new_page()
        page.on("console", lambda message: noise.append(message.text))
        page.on("pageerror", noise.append)
        page.goto(address() + ending)
        return page

    yield opened
    for each in contexts:
        each.close()
    assert noise == []


def field(student, kind="score", exercise=2):
    return f'.item[data-student="{student}"][data-exercise="{exercise}"] .{kind}'


class Chromium:
    def __init__(self, page):
        self.go, self.back, self.reload = page.goto, page.go_back, page.reload
        self.type, self.click, self.evaluate, self._page = page.type, page.click, page.evaluate, page

    def save(self):
        save(self._page)


class Gecko:
    def __init__(self, driver, downloads):
        self.type, self.click, self.evaluate, self._downloads = (
            driver.type,
            driver.click,
            driver.evaluate,
            downloads,
        )
        self.go = lambda url: driver("Navigate", url=url)
        self.back, self.reload = lambda: driver("Back"), lambda: driver("Refresh")

    def save(self):
        self.click("#save")
        write(OWN, content_of(self._downloads / OWN.name))
        (self._downloads / OWN.name).unlink()


@pytest.fixture(scope="module")
def gecko(tmp_path_factory):
    if not shutil.which("firefox-esr"):
        pytest.skip("Firefox is not on the PATH")
    downloads = tmp_path_factory.mktemp("downloads")
    with firefox(tmp_path_factory.mktemp("firefox") / "profile", downloads) as driver:
        yield Gecko(driver, downloads)


@pytest.fixture(params=["Chromium", "Firefox"])
def either(request):
    if request.param == "Firefox":
        yield request.getfixturevalue("gecko")
    else:
        with request.getfixturevalue("browser").new_context() as context:
            yield Chromium(context.new_page())


def save(page):
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    download.value.save_as(download.value.suggested_filename)
    return download.value.suggested_filename


def status(page):
    return page.evaluate("document.getElementById('progress').textContent")


@pytest.mark.parametrize("way", ["back", "reload"])
def test_a_score_stays_with_its_student_when_the_page_has_changed(either, way):
    lay_out_class(UNLIKE)
    either.go(address())
    entries = [["Jane Doe", "1", "For Jane"], ["John Roe", "2", "For John"]]
    for student, score, comment in entries:
        either.type(field(student), score)
        either.type(field(student, "note"), comment)
    assert "Not saved yet" in status(either)
    either.save()
    either.reload()
    assert status(either) == "2 of 4 settled. Saved as a download; grade again with that file."
    if way == "back":
        either.go(address("elsewhere.html"))
    assert Graded().cells == ["7.00", "8.00", "", ""]
    either.back() if way == "back" else either.reload()
    assert either.evaluate(SHOWN) == entries
    either.type(field("Bo Yu"), "3")
    either.save()
    assert Graded().cells == ["7.00", "8.00", "", "9.00"]


def test_like_answers_that_were_parted_stay_so(either):
    lay_out_class([DOUBTFUL] * 2)
    either.go(address())
    either.click(".together")
    either.type(field("Jane Doe"), "1")
    either.type(field("John Roe"), "2")
    either.reload()
    either.type(field("Jane Doe", "note"), "Hm")
    assert either.evaluate(SHOWN) == [["Jane Doe", "1", "Hm"], ["John Roe", "2", ""]]
    either.click(".together")
    assert either.evaluate(SHOWN) == [["Jane Doe", "1", "Hm"], ["John Roe", "1", "Hm"]]


def test_documents_whose_bars_are_lost_are_not_taken_for_the_same(tab):
    lay_out_class(
        [(Path(__file__).parents[1] / "grading/documents/bars-pdflatex.pdf").read_bytes()] * 2, name="a.pdf"
    )
    page = tab()
    page.fill(field("Jane Doe"), "1")
    assert page.evaluate(SHOWN) == [["Jane Doe", "1", ""]]


def test_two_tabs_keep_each_others_scores_and_an_old_one_says_that_it_is(tab):
    lay_out_class(UNLIKE)
    first, second = tab(), tab()
    first.fill(field("Jane Doe"), "1")
    second.locator("#progress", has_text="1 of 4").wait_for()
    second.fill(field("John Roe"), "2")
    first.locator("#progress", has_text="2 of 4").wait_for()
    save(first)
    Graded()
    first.reload()
    second.locator("#outdated").wait_for()
    second.fill(field("Ann Lee"), "3")
    save(second)
    assert Graded().cells == ["7.00", "8.00", "9.00", ""]


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_a_score_that_was_deleted_in_the_file_does_not_come_back(tab, is_reloaded):
    lay_out_class(UNLIKE)
    page = tab()
    page.fill(field("Jane Doe"), "1")
    save(page)
    Graded()
    if is_reloaded:
        page.reload()
    OWN.unlink()
    Graded()
    page.reload()
    assert page.evaluate(SHOWN) == []


def test_last_weeks_entries_are_listed_and_given_to_nobody(tab):
    lay_out_class(UNLIKE)
    page = tab()
    page.fill(field("Jane Doe"), "1")
    lay_out_class(UNLIKE, NEXT_SHEET)
    page.reload()
    assert page.evaluate(SHOWN) == [] and "Sheet 3, Jane Doe, Exercise 2: 1" in page.inner_text("#orphans")
    page.click("#forget")
    assert page.locator("#orphans").is_hidden()


def test_next_weeks_save_keeps_this_weeks_scores(tab):
    for sheet, score in (SHEET, "1"), (NEXT_SHEET, "2"):
        lay_out_class(UNLIKE, sheet)
        page = tab()
        assert page.get_by_role("button", name="Confirm").count() == 0
        page.fill(field("Jane Doe"), score)
        save(page)
    assert [lay_out_class(UNLIKE, sheet).cells[0] for sheet in (NEXT_SHEET, SHEET)] == ["8.00", "7.00"]


def test_a_row_that_an_older_page_saves_over_makes_its_student_wait(tab):
    lay_out_class([UNLIKE[0], FIRST])
    page = tab()
    write(OWN, "student,exercise,score,comment\nJohn Roe,total,5,Late.\n")
    assert Graded().cells[1] == "5.00"
    page.fill(field("Jane Doe"), "1")
    save(page)
    for graded in Graded(), Graded():
        assert (
            graded.cells[:2] == ["7.00", ""]
            and "total 5, 'Late.' was dropped" in graded["John Roe"]["review"]
        )
    settled = OWN.read_text("utf-8")
    write(OWN, settled + "John Roe,total,4\n")
    assert Graded().cells[1] == "4.00"
    write(OWN, settled)
    assert Graded().cells[1] == "6.00"


@pytest.mark.parametrize(("newer", "cell"), [("1", "7.00"), ("", "")])
@pytest.mark.parametrize("way", ["page", "spreadsheet"])
def test_an_older_page_does_not_undo_a_correction(tab, way, newer, cell):
    lay_out_class(UNLIKE)
    old = tab()
    for score, own in ("2", "8.00"), ("3", "9.00"):
        old.fill(field("Jane Doe"), score)
        save(old)
        assert Graded().cells[0] == own
    other = tab("", True)
    assert "applied 1 of your entries" in status(other)
    if way == "page":
        other.get_by_text("Exercise 2 · Set by you").click()
        other.fill(field("Jane Doe"), newer)
        save(other)
    else:
        write(OWN, OWN.read_text("utf-8").replace('"Jane Doe","2","3"', f'"Jane Doe","2","{newer}"'))
    assert Graded().cells[0] == cell
    old.fill(field("John Roe"), "2")
    save(old)
    for graded in Graded(), Graded():
        assert graded.cells[:2] == ["", "8.00"] and "older review page" in graded["Jane Doe"]["review"]
    other.reload()
    other.fill(field("Jane Doe"), "4")
    save(other)
    assert [Graded().cells[:2] for _ in range(2)] == [["10.00", "8.00"]] * 2


def test_an_older_page_does_not_undo_a_comment(tab):
    lay_out_class(UNLIKE)
    page = tab()
    page.fill(field("Jane Doe"), "1")
    for comment in "First", '-a;=b, "ö" 😀', "Old":
        page.fill(field("Jane Doe", "note"), comment)
        save(page)
        assert Graded().cells[0] == "7.00"
    write(OWN, OWN.read_text("utf-8").replace('"Old"', '"New"'))
    assert Graded().cells[0] == "7.00"
    save(page)
    assert "over your score 1, 'New'" in Graded()["Jane Doe"]["review"]


def test_a_score_for_one_member_brings_the_partners_fields(tab):
    members = [(n, name, NOTHING if n else SENT, f"Team {min(n, 1)}") for n, name in enumerate(NAMES[:3])]
    lay_out({"Team 0_7_assignsubmission_file/a.txt": FIRST}, worksheet(*members, more=["Group"]))
    Graded()
    page = tab()
    page.select_option("[name=student]", "John Roe")
    page.get_by_role("button", name="Add").click()
    assert page.locator("#added .who").all_inner_texts() == ["John Roe, exercise 1", "Ann Lee, exercise 1"]


def test_drafts_of_version_1_are_carried_over(tab):
    lay_out_class(UNLIKE)
    page, seen = tab(), rows_of(OWN)[1]["seen"].partition("/")[0]
    data = {"student": "John Roe", "exercise": "2", "points": "4", "seen": seen}
    drafts = json.dumps([{"data": data, "values": [["", "3"], ["", "Old"]]}])
    page.evaluate(
        "(drafts) => localStorage.setItem(`sat-calculi review ${location.pathname}`, drafts)", drafts
    )
    page.reload()
    assert page.evaluate(SHOWN) == [["John Roe", "3", "Old"]]


def test_tutors_share_the_page_by_group_and_by_exercise(tab):
    lay_out_class([DOUBTFUL, DOUBTFUL, DOUBTFUL, FIRST.replace("UNIT 3", "either UNIT 3 or UNIT -3")])
    monday, tuesday, first = tab("#group=Mon&exercise=2", True), tab("", True), tab("#exercise=1", True)
    tuesday.select_option("#only-group", "Tue")
    tuesday.reload()
    assert [page.locator(".item:visible").count() for page in (monday, tuesday, first)] == [1, 2, 1]
    monday.fill(field("John Roe"), "1")
    tuesday.fill(field("Jane Doe"), "2")
    first.fill(field("Bo Yu", exercise=1), "5")
    files = [save(page) for page in (monday, tuesday, first)]
    assert files == ["grades-overrides-ex2-Mon.csv", "grades-overrides-Tue.csv", "grades-overrides-ex1.csv"]
    options = " ".join(f"--overrides {each}" for each in files)
    assert Graded(options).cells == ["8.00", "7.00", "8.00", "5.00"]

    # The instructor changes one tutor's score and takes back another's. Neither is a clash.
    page = tab()
    page.get_by_text("Exercise 2 · Set by you").click()
    page.locator(".together:checked").uncheck()
    page.fill(field("John Roe"), "4")
    page.fill(field("Ann Lee"), "")
    options += f" --overrides {save(page)}"
    assert Graded(options).cells == ["8.00", "10.00", "", "5.00"]
    monday.fill(field("John Roe"), "3")
    save(monday)
    assert "gives this answer another score" in attempt(options).stderr


@pytest.mark.parametrize(("score", "cell"), [("4", "10.00"), ("", "")])
def test_a_tutors_later_save_replaces_their_earlier_one_in_any_file(tab, score, cell):
    lay_out_class(UNLIKE)
    page, files = tab(), []
    for group, student, value in (
        ("Mon", "John Roe", "1"),
        ("Tue", "Jane Doe", "2"),
        ("Mon", "John Roe", score),
    ):
        page.select_option("#only-group", group)
        page.fill(field(student), value)
        files.append(Path(save(page)))
    options = f"--overrides {files[0]} --overrides {files[1]}"
    graded = Graded(options)
    assert graded.cells[:2] == ["8.00", cell] and f"Applied {2 if score else 1} override" in graded.said
    # The page has not seen what was changed in a spreadsheet.
    write(files[1], files[1].read_text("utf-8").replace('"John Roe","2","1"', '"John Roe","2","3"'))
    assert "another score" in attempt(options).stderr if score else Graded(options).cells[1] == "9.00"


def test_a_download_that_no_run_has_read_is_pointed_out(tab):
    lay_out_class(UNLIKE)
    page = tab()
    page.fill(field("Jane Doe"), "1")
    Path(save(page)).unlink()
    Graded()
    page.reload()
    assert "did not read" in status(page) and "did not read" in page.inner_text(field("Jane Doe", "caution"))
    lay_out_class([DOUBTFUL])
    page.reload()
    assert "Jane Doe, Exercise 2: 1" in page.inner_text("#orphans")


def test_unsaved_entries_follow_their_exercise(tab):
    lay_out_class([week.PHOTO], name="all.png")
    page = tab()
    page.fill(field("Jane Doe", exercise=1), "5")
    page.fill(field("Jane Doe", exercise=2), "7")
    assert "out of range" in status(page) and "0 to 4" in page.inner_text(field("Jane Doe", "caution"))
    page.fill(field("Jane Doe", exercise=2), "1")
    lay_out_class([week.PHOTO], f'title = "Sheet 3"\n{ENCODING}{LEARNING}', "all.png")
    page.reload()
    assert [page.input_value(field("Jane Doe", exercise=n)) for n in (1, 2)] == ["1", "5"]
    assert page.locator("#orphans").is_hidden()


def test_it_fits_a_phone(tab):
    lay_out_class(UNLIKE)
    page = tab()
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_saving_keeps_the_instructors_columns_and_what_is_held_back(tab):
    lay_out_class(UNLIKE)
    write(
        OWN,
        "student,exercise,score,comment,tutor\nJane Doe,2,1,,Eve\nJohn Roe,2,2,Near,Max\nAnn Lee,2,3,,Ida\n",
    )
    Graded()
    lay_out_class([UNLIKE[0], DOUBTFUL, DOUBTFUL + "!", UNLIKE[3]])
    page = tab()
    assert "Your comment then: Near" in page.inner_text("#waiting")
    page.get_by_role("button", name="Confirm your 2").click()
    page.fill(field("Ann Lee", "note"), "Hm")
    save(page)
    graded = Graded()
    assert (
        graded.cells == ["7.00", "8.00", "", ""]
        and "your score 3 is held back" in graded["Ann Lee"]["review"]
    )
    assert {row["student"]: row["tutor"] for row in rows_of(OWN) if row["score"]} == {
        "Jane Doe": "Eve",
        "John Roe": "Max",
        "Ann Lee": "Ida",
    }


def test_a_total_says_that_it_outweighs_a_score(tab):
    lay_out_class(UNLIKE)
    page = tab()
    page.fill(field("Jane Doe"), "1")
    page.select_option("[name=exercise]", "total")
    page.get_by_role("button", name="Add").click()
    page.keyboard.type("5")
    assert "The total of 5" in page.inner_text(field("Jane Doe", "caution"))
    assert "in place of" in page.inner_text(field("Jane Doe", "caution", "total"))


def test_a_photograph_stands_once_beside_the_model_answers_and_the_keyboard_does_it_all(tab):
    lay_out_class([week.PHOTO], week.SHEET, "all.png")
    page = tab()
    assert page.locator("img").count() == 1
    models = page.locator(".case:has(img) .model pre").all_inner_texts()
    assert len(models) == 6 and all(each in week.filled_in("Jane Doe") for each in models)
    while not page.evaluate("document.activeElement.matches('.score')"):
        page.keyboard.press("Tab")
    page.keyboard.type("3\n6\n2\n2\n1\n1\n")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    download.value.save_as(OWN)
    assert Graded().cells[0] == "7.50"
