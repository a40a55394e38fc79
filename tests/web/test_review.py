"""The review page in Chromium, opened as a file."""

from pathlib import Path

import pytest

from tests.grading.test_week import CLASS, grade, lay_out, uploaded
from tests.support import week
from tests.support.command import command


@pytest.fixture
def page(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lay_out(week.on_moodle, week.moodle_worksheet(CLASS))
    grade()
    with browser.new_context() as context:
        page, noise = context.new_page(), []
        page.on("console", lambda message: noise.append(message.text))
        page.on("pageerror", noise.append)
        page.on("dialog", noise.append)
        page.goto(Path("out/g-review.html").resolve().as_uri())
        yield page
        assert noise == []


def item(page, student, exercise):
    return page.locator(f'.item[data-student="{student}"][data-exercise="{exercise}"]')


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save overrides").click()
    download.value.save_as(Path("out", download.value.suggested_filename))


def test_scores_set_on_the_page_reach_the_upload_and_survive(page):
    photo = page.locator("#waiting img").first
    photo.scroll_into_view_if_needed()
    assert photo.evaluate("async (image) => (await image.decode(), image.naturalWidth)") > 100
    assert "wrong step: 1" in page.locator("#waiting .case", has_text="Wes Word").inner_html()
    item(page, "Pia Photo", 1).get_by_role("button", name="Full marks").click()
    item(page, "Cal Copy", "total").locator(".score").fill("0")
    item(page, "Wes Word", 3).locator(".score").fill("2,5")
    page.get_by_role("button", name="Save overrides").click()
    assert page.evaluate("document.activeElement.validationMessage") == "Give a number from 0 to 2."
    item(page, "Wes Word", 3).locator(".score").fill("1,5")
    item(page, "Wes Word", 3).locator(".note").fill('=1+1, "so" <i>near</i>')
    page.get_by_label("Student").select_option("Abe Absent")
    page.locator("[name=exercise]").select_option("total")
    page.get_by_role("button", name="Add").click()
    page.keyboard.type("10")
    page.reload()
    save(page)
    assert "\"'=1+1" in Path("out/g-overrides.csv").read_text(encoding="utf-8")
    for _ in range(2):
        grade()
        scores = uploaded("Grade")
        names = "Pia Photo", "Cal Copy", "Wes Word", "Abe Absent", "Bo Broken"
        assert [scores[name] for name in names] == ["50.00", "0.00", "48.75", "25.00", ""]
        page.evaluate("localStorage.clear()")
        page.reload()
        assert item(page, "Wes Word", 3).locator(".note").input_value() == '=1+1, "so" <i>near</i>'
        save(page)


def test_like_answers_are_settled_together(page):
    page.get_by_text("Find the mistake · Blaming").click()
    assert item(page, "Sam Slip", 3).is_visible()
    files = {f"s{n}.docx": week.word_file("Exercise 3\nwrong step: 1") for n in (1, 2)}
    Path("two.zip").write_bytes(week.zipped(files))
    command("grade example:sheet-cdcl two.zip -o out/g.csv")
    page.reload()
    item(page, "s1", 3).locator(".score").fill("1")
    assert item(page, "s2", 3).locator(".score").input_value() == "1"
