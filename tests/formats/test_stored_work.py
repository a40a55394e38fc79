"""Browsers' storage and downloads as each release wrote them. `version1/site` comes from the first one."""

import base64
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from calculi import InputError
from calculi.grading.handin import Handin, mark_handin
from calculi.homework import read_sheet
from calculi.homework.download import read_download
from calculi.homework.identity import outline_of
from explorer.site.rebuild import carried_on, earlier_course, report
from explorer.web.answers import answer
from explorer.web.course import offered
from explorer.web.request import Request, Screen

FOLDER = Path(__file__).parent
SITE, COURSE = FOLDER / "version1" / "site", FOLDER / "version1" / "course"
WEEK, ALL = (read_sheet(path.read_bytes()) for path in (SITE / "week.toml", COURSE / "sheet.toml"))
DOWNLOADS = COURSE / "Jane Doe.txt", FOLDER / "record1" / "Jane Doe.txt"
NEW = read_sheet('formula = "<[new]>"').exercises[0]


class Browser:
    def __init__(self, course, storage=None):
        self.course, self.work, self.tab = course, "", "none yet"
        self.kept = json.loads(storage.read_text("utf-8")) if storage else {}
        self.send("exercise", "0")

    def send(self, do, value="", **fields):
        outcome = answer(
            Request(do, value, self.work, kept=json.dumps(self.kept), tab=self.tab, **fields), self.course
        )
        if isinstance(outcome, Screen):
            self.kept = {key: value for key, value in (self.kept | outcome.keep).items() if value}
            self.work, self.html, self.tab = outcome.work, outcome.html, outcome.tab
        return outcome

    def load(self, data):
        self.send("file", base64.b64encode(data).decode())

    @property
    def results(self):
        return re.findall(r'id="open-\d+" class="tile (\w*)"', self.html)


def test_each_students_variants_are_carried_over():
    browser = Browser(
        offered([("week", replace(WEEK, exercises=(NEW, *WEEK.exercises)))]), SITE / "storage.json"
    )
    assert "Zoë Müller" in browser.html and "Bob" not in browser.html
    assert browser.results == ["", "correct", "", "correct"]
    browser.send("desk", student="bob ross")
    assert browser.results == ["", "", "correct", ""] and "name" not in browser.kept


def test_the_earlier_build_keeps_work_off_a_sibling_of_its_removed_exercise(tmp_path):
    shutil.copy(SITE / "head.html", tmp_path / "index.html")
    course, earlier = (
        offered([("week", replace(WEEK, exercises=WEEK.exercises[1:]))]),
        earlier_course(tmp_path),
    )
    assert "Exercise 1: Units has lost its place" in "\n".join(report(course, earlier))
    browser = Browser(carried_on(course, carried_on(course, earlier)), SITE / "storage.json")
    for _ in range(2):
        assert browser.results == ["", "correct"] and "Written for “Exercise 1: Units”" in browser.html
        browser.send("desk")


def test_a_download_of_the_first_release_with_variants_and_a_remark_loads():
    browser = Browser(offered([("week", replace(WEEK, exercises=WEEK.exercises[::-1]))]))
    browser.load((SITE / "download.txt").read_bytes())
    assert "Zoë Müller" in browser.html and browser.results == ["correct", "", "correct"]


@pytest.mark.parametrize("path", DOWNLOADS, ids=["first release", "record 1"])
@pytest.mark.parametrize("inserted", [(), (NEW,)], ids=["the same sheet", "after an insertion"])
def test_a_download_loads_and_clicks_come_back_as_clicks(path, inserted):
    browser = Browser(offered([("sheet", replace(ALL, exercises=(*inserted, *ALL.exercises)))]))
    for _ in range(2):
        browser.load(path.read_bytes())
        assert browser.results[len(inserted) :] == ["correct"] * 12 and "version" not in browser.html
    for number in range(1, 9):
        assert 'id="steps"' in browser.send("open", str(number + len(inserted))).html


def test_a_download_with_a_record_is_graded():
    sheet = replace(ALL, exercises=ALL.exercises[::-1])
    marked = mark_handin(sheet, Handin([("a.txt", "a.txt", DOWNLOADS[1].read_bytes())]))
    assert (marked.name, {each.status for each in marked.grades}) == ("Jane Doe", {"correct"})
    # With other digests, a wrong answer in an earlier download would wait for no reason.
    assert read_download(DOWNLOADS[1].read_text("utf-8"))[0].outline == outline_of(ALL)


def test_the_storage_with_revisions():
    browser = Browser(offered([("sheet", ALL)]), FOLDER / "record1" / "storage.json")
    browser.send("desk", student="Jane Doe")
    assert browser.results == ["correct"] * 12 and "changed" not in browser.html


def test_loading_replaces_no_other_work_and_completes_what_was_begun():
    browser = Browser(offered([("sheet", ALL)]))
    browser.send("open", "8", student="Jane Doe")
    browser.send("type", step="UNIT 1")
    browser.send("open", "11")
    browser.send("check", answer="rain")
    browser.send("desk")
    browser.load(DOWNLOADS[1].read_bytes())
    assert browser.results == [*["correct"] * 10, "wrong", "correct"]
    assert re.findall(r'id="version-(\d+)', browser.html) == ["11"]


def test_a_file_for_another_sheet_or_for_none_is_refused():
    browser = Browser(offered([("week", WEEK), ("sheet", ALL)]))
    for data, cause in (
        (DOWNLOADS[1].read_bytes(), "for the sheet 'One of each'"),
        (b"UNIT 1", "no file that a"),
    ):
        with pytest.raises(InputError, match=cause):
            browser.load(data)


def test_work_without_an_exercise_stays_so_through_a_download():
    twins = read_sheet('[[exercise]]\nformula = "<[1]>"\n[[exercise]]\ntitle = "B"\nformula = "<[1]>"')
    browser = Browser(offered([("week", twins)]))
    for do, value in ("open", "2"), ("step", ""):
        browser.send(do, value)
    browser.course = offered([("week", replace(twins, exercises=twins.exercises[:1]))])
    elsewhere = Browser(browser.course)
    for _ in range(2):
        elsewhere.load(browser.send("hand_in").content)
        assert elsewhere.results == [""] and elsewhere.html.count("Written for “Exercise 2: B”") == 1
