"""Students' work on a sheet in Chromium: tabs, history, edits, shared computers and the download."""

import json
import time
from pathlib import Path

import pytest

from calculi.homework import read_sheet
from explorer.web import students
from explorer.web.course import offered
from tests.web.classroom import (
    ANSWER,
    NEW,
    SOLVED,
    TYPED,
    UNITS,
    classroom,
    download,
    enter,
    load,
    reload,
    results,
    steps,
    stored,
    travel,
    write,
)
from tests.web.clicks import click, settle

expect = pytest.importorskip("playwright.sync_api").expect

RELEASE = Path(__file__).parents[1] / "formats" / "version1" / "course"


@pytest.fixture
def room(browser):
    with classroom(browser) as room:
        room.publish(UNITS + TYPED)
        yield room


def solved(room, name="Ada Lovelace"):
    """A tab at the sheet, with both exercises done."""
    page = room.tab(name=name)
    click(page, "#open-1")
    steps(page, *SOLVED)
    click(page, "#desk")
    write(page, 2, ANSWER)
    return page


def test_a_second_tab_does_not_replace_finished_work(room):
    first = room.tab(name="Ada")
    click(first, "#open-1")
    second = room.tab(first.context, address=first.url)
    steps(first, *SOLVED)
    steps(second, "DECIDE 2")
    assert "out of date" in second.inner_text("#standing") and "Correct" in second.inner_text("#notice")
    click(second, "#desk")
    assert results(second) == ["Correct", "Not begun"] and "\n".join(SOLVED) in download(second)
    assert "DECIDE 2" in second.text_content("#version-1-1")
    click(second, "#version-1-1 summary", "#prefer-1-1")
    assert results(second)[0] == "Incomplete" and "Correct" in second.inner_text("#version-1-1")


def test_an_earlier_visit_does_not_replace_finished_work(room):
    page = room.tab(name="Ada")
    write(page, 2, "UNIT p")
    write(page, 2, ANSWER)
    travel(page, -3)
    click(page, "#check")
    assert page.input_value("#answer") == ANSWER
    click(page, "#desk")
    assert ANSWER in download(page)


def test_two_tabs_that_write_at_once_both_keep_their_text(room):
    first = room.tab(name="Ada")
    click(first, "#open-2")
    second = room.tab(first.context, address=first.url)
    room.is_free.clear()
    for page, text in (second, ANSWER), (first, "DECIDE q"):
        page.fill("#answer", text)
        page.click("#check")
    room.is_free.set()
    for page in first, second:
        settle(page)
        assert page.input_value("#answer") == ANSWER
    click(first, "#desk")
    assert results(first)[1] == "Correct" and "DECIDE q" in first.text_content(".version")


def test_back_brings_back_replaced_moves(room):
    page = room.tab(name="Ada")
    click(page, "#open-1")
    steps(page, "UNIT 1", "UNIT 2")
    click(page, "#go-0")
    steps(page, "DECIDE 2")
    travel(page, -1)
    click(page, "#redo", "#redo")
    assert "replaced" in page.inner_text("#standing") and "UNIT 2" in page.inner_text("#steps")
    click(page, "#restore")
    steps(page, "SAT")
    click(page, "#desk")
    assert results(page)[0] == "Correct"


def test_work_follows_its_exercise_and_waits_where_that_is_gone(room):
    page = solved(room)
    room.publish(NEW + TYPED.replace("Typed", "Typd") + UNITS)
    reload(page)
    assert results(page) == ["Not begun", "Correct", "Correct"]
    room.publish(NEW + UNITS + TYPED.replace("Typed", "Other").replace("-p,q", "-p,q], [p,q,r], [q,-r"))
    reload(page)
    assert results(page) == ["Not begun", "Correct", "Not begun"] and ANSWER in page.text_content("#stray-1")
    click(page, "#stray-1 summary", "#assign-1-3")
    assert results(page) == ["Not begun", "Correct", "Correct"] and page.locator("#strays").count() == 0


def test_a_reload_inside_a_mended_exercise_judges_again(room):
    page = solved(room)
    click(page, "#open-1")
    room.publish(NEW + UNITS.replace("-1,2", "-1,-2") + TYPED)
    reload(page)
    assert "Correct" not in page.inner_text("body") and "has changed" in page.inner_text("#standing")
    assert page.inner_text("h1").startswith("Exercise 2") and "UNIT 2" in page.input_value("#answer")
    room.publish(UNITS + TYPED)
    click(page, "#desk")
    assert results(page) == ["Correct", "Correct"]


def test_a_link_on_another_device_tells_the_truth_and_is_kept_on_request(room):
    page = solved(room)
    click(page, "#open-1")
    other = room.tab(name="Bob")
    other.goto(page.url)
    expect(other.locator("#standing")).to_contain_text("work of Ada Lovelace. This browser has not stored")
    assert "kept with the sheet" not in other.inner_text("#notice")
    click(other, "#desk")
    assert (other.input_value("#student"), results(other)) == ("Bob", ["Not begun"] * 2)
    travel(other, -1)
    click(other, "#adopt", "#desk")
    assert (other.input_value("#student"), results(other)) == ("Ada Lovelace", ["Correct", "Not begun"])


def test_the_download_loads_back_as_clicks_and_under_its_own_name_only(room):
    text = download(solved(room))
    room.publish(NEW + UNITS + TYPED)
    page = room.tab(address=room.address)
    load(page, text, "#file")
    assert page.input_value("#student") == "Ada Lovelace"
    assert results(page) == ["Not begun", "Correct", "Correct"]
    click(page, "#open-2")
    assert page.locator("#steps li").count() == 4
    click(page, "#desk")
    enter(page, "Bob")
    load(page, text)
    assert "work of Ada Lovelace" in page.inner_text("#toast") and results(page) == ["Not begun"] * 3


def test_a_second_student_gets_nothing_of_the_first(room):
    page = solved(room)
    page.fill("#student", "Bob")
    text = download(page)
    assert "name: Bob" in text and "UNIT" not in text and "Ada" not in page.content()
    travel(page, -1)
    assert "UNIT" not in page.content() and "Ada" not in page.content()
    write(page, 2, "UNIT p")
    third = room.tab(page.context)
    click(third, "#open-2")
    assert "name first" in third.inner_text("#toast")
    assert "Ada" not in third.content() and "Bob" not in third.content()


def test_after_a_pause_a_new_tab_asks_who_is_there(room, monkeypatch):
    page = solved(room)
    monkeypatch.setattr(students, "PAUSE_SECONDS", -5)
    later = room.tab(page.context)
    click(later, "#open-1")
    assert later.locator("#hand-in, #steps").count() == 0
    click(later, "#resume")
    assert results(later) == ["Correct"] * 2


def test_leaving_leaves_nothing(room):
    page = solved(room)
    other = room.tab(page.context)
    click(other, "#open-2")
    link = other.url
    click(page, "#leave")
    assert ANSWER in download(page, "#take-1")
    click(page, "#remove")
    expect(other.locator("#news")).to_contain_text("has left")
    for tab in page, other, room.tab(page.context, address=link):
        assert [key.split()[2] for key in stored(tab) if "draft" not in key] == ["left"]
        assert "Ada" not in tab.content() + json.dumps(stored(tab))
    for _ in range(4):
        travel(page, -1)
        assert page.locator("#entry").count() == 1
    click(page, "#course-1")
    assert page.input_value("#student") == "" and page.get_attribute("#student", "autocomplete") == "off"
    enter(page, "Ada Lovelace")
    assert results(page) == ["Not begun"] * 2


def test_a_tab_knows_its_student(room):
    first = solved(room)
    second = room.tab(first.context, "Bob")
    write(second, 2, "UNIT p")
    for page, name, own in (first, "Ada Lovelace", "Correct"), (second, "Bob", "Incomplete"):
        reload(page)
        assert (page.input_value("#student"), results(page)[1]) == (name, own)
        click(page, ".brand", "#course-1")
        assert (page.input_value("#student"), results(page)[1]) == (name, own)


def test_a_name_in_lower_case_changes_nothing(room):
    room.publish('variants = "x"\n' + UNITS)
    page = room.tab(name="Ada Lovelace")
    click(page, "#open-1", "#auto", "#auto", "#auto", "#desk")
    before = download(page)
    enter(page, "ada  lovelace")
    assert download(page) == before and results(page) == ["Correct"]
    click(page, "#open-1")
    assert "changed" not in page.content()


def test_work_goes_to_the_first_name_and_to_its_corrected_spelling(room):
    page = room.tab()
    write(page, 2, ANSWER)
    assert page.is_visible("#nameless")
    enter(page, "Ada Lovlace")
    click(page, "#misspelt summary")
    page.fill("#spelling", "Ada Lovelace")
    click(page, "#rename")
    assert results(page)[1] == "Correct" and "name: Ada Lovelace\n" in download(page)
    assert "Lovlace" not in json.dumps(stored(page))


def test_nameless_work_goes_to_nobody_who_has_not_seen_it_or_disowns_it(room):
    room.course = offered([("week", room.sheet), ("next", read_sheet('title = "Next"\n' + NEW))])
    first = room.tab()
    write(first, 2, ANSWER)
    click(first, "#disown")
    enter(first, "Bob")
    assert results(first) == ["Not begun"] * 2 and first.is_visible("#claim")
    page = room.tab()
    write(page, 2, ANSWER)
    click(page, ".brand", "#course-2")
    enter(page, "Dora")
    click(page, ".brand", "#course-1")
    assert "UNIT" not in download(page)
    click(page, "#claim")
    assert ANSWER in download(page)


def test_nameless_work_that_a_tab_has_found_goes_to_a_name_only_when_it_is_claimed(room):
    first = room.tab()
    write(first, 2, ANSWER)
    page = room.tab(first.context)
    reload(page)
    page.fill("#student", "Ben")
    click(page, "#hand-in")
    expect(page.locator("#claim")).to_be_focused()
    assert "UNIT" not in download(page)
    enter(first, "Anna")
    assert ANSWER in download(first)


def test_typing_in_an_old_tab_loses_no_key_and_replaces_nothing(room):
    first = room.tab(name="Ada")
    click(first, "#open-2")
    second = room.tab(first.context, address=first.url)
    first.fill("#answer", "UNIT p")
    click(first, "#check")
    second.type("#answer", "UNIT p\nU")
    expect(second.locator("#standing")).to_contain_text("out of date")
    second.keyboard.type("NIT q\nSAT")
    click(second, "#desk")
    assert results(second)[1] == "Incomplete" and second.locator(".version").count() == 1
    click(second, "#better-2")
    assert ANSWER in download(second)


def test_a_tab_catches_up_when_the_student_returns(room):
    first = room.tab(name="Ada")
    second = room.tab(first.context)
    click(second, "#open-2")
    third = room.tab(first.context)
    write(third, 2, ANSWER)
    for page in first, second:
        page.evaluate("dispatchEvent(new Event('focus'))")
    expect(first.locator("#total")).to_contain_text("6 of 10")
    expect(second.locator("#answer")).to_have_value(ANSWER)


@pytest.mark.parametrize("text", ["x", f"{ANSWER}\nUNIT -q"])
def test_a_right_answer_that_is_typed_over_is_kept(room, text):
    page = solved(room)
    write(page, 2, text)
    click(page, "#better-2")
    assert results(page) == ["Correct"] * 2


def test_another_way_after_a_finished_one_is_pointed_out(room):
    page = solved(room)
    click(page, "#open-1", "#go-0")
    steps(page, "DECIDE 2")
    assert "in place of your finished answer" in page.inner_text("#standing")
    click(page, "#desk", "#better-1")
    assert results(page) == ["Correct"] * 2 and page.locator("#better-1").count() == 0


def test_a_change_of_name_says_what_becomes_of_the_work(room):
    room.publish('variants = "x"\n' + UNITS)
    page = room.tab()
    click(page, "#open-1")
    expect(page.locator("#student")).to_be_focused()
    enter(page, "Ada")
    click(page, "#open-1", "#auto", "#desk")
    assert "another variant" in page.text_content("#misspelt")
    enter(page, "Ada Lovelace")
    assert "stays under its name" in page.inner_text("#news")
    enter(page, "Bob")
    assert page.text_content("#spoken") == ""


def test_keystrokes_outlive_a_page_that_is_closed_while_python_is_busy(room):
    page = room.tab(name="Ada")
    other = room.tab(page.context)
    click(page, "#open-2")
    click(other, "#open-1")
    room.is_free.clear()
    page.type("#answer", "UNIT p\n")
    time.sleep(0.2)
    page.type("#answer", "UNIT q\nSAT")
    other.type("#step", "UNI")
    for tab in page, other:
        tab.close()
    room.is_free.set()
    page = room.tab(page.context)
    assert results(page) == ["Not begun", "Correct"] and page.locator(".version").count() == 0
    assert ANSWER in download(page)
    click(page, "#open-1")
    assert page.input_value("#step") == "UNI"


def test_grade_gives_the_download_the_total_of_the_sheet(room):
    page = solved(room)
    write(page, 2, "UNIT p\nExercise 1 shows why.\nUNIT q\nSAT")
    assert page.inner_text("#total").startswith("10 of 10")
    assert [each.score for each in room.grades(download(page))] == [4, 6]


@pytest.mark.parametrize(
    "script",
    [
        "Storage.prototype.setItem = () => { throw new DOMException('full', 'QuotaExceededError') }",
        "for (const x of ['localStorage', 'sessionStorage']) "
        "Object.defineProperty(window, x, { get() { throw new DOMException('no', 'SecurityError') } })",
    ],
    ids=["full", "forbidden"],
)
def test_without_storage_the_page_says_so_and_still_hands_in(room, script):
    page = room.tab(room.device(script), "Ada")
    click(page, "#open-1")
    steps(page, *SOLVED)
    assert page.is_visible("#unkept") and "kept with the sheet" not in page.inner_text("#notice")
    click(page, "#desk")
    write(page, 2, ANSWER)
    assert [each.score for each in room.grades(download(page))] == [4, 6]


def test_the_work_of_the_first_release_is_carried_over_into_an_edited_sheet(room):
    old = json.loads((RELEASE / "storage.json").read_text())
    text = (RELEASE / "sheet.toml").read_text("utf-8")
    room.publish(
        text.replace("[[exercise]]", NEW + "[[exercise]]", 1).replace('"Laws"', '"The laws"'), "sheet"
    )
    page = room.tab(address=room.address)
    page.evaluate("old => { for (const key in old) localStorage['calculi / ' + key] = old[key] }", old)
    link = room.tab(page.context, address=f"{room.address}#{old['sheet//8']}")
    assert link.inner_text("h1").startswith("Exercise 9") and "kept with" in link.inner_text("#notice")
    click(page, "#course-1")
    assert (page.input_value("#student"), results(page)) == ("Jane Doe", ["Not begun", *["Correct"] * 12])
    assert not {f"calculi / {key}" for key in old} & stored(page).keys()
    click(page, "#leave", "#remove")
    earlier = room.tab(page.context, address=f"{room.address}#{old['sheet//8']}")
    assert "has left" in earlier.inner_text("#news")


def test_a_storage_that_fills_up_keeps_the_old_work_and_takes_the_new_later(room):
    page = solved(room)
    click(page, "#open-2")
    page.evaluate("void (Storage.prototype.setItem = () => { throw new DOMException('full') })")
    page.fill("#answer", ANSWER + "\n# more")
    click(page, "#check")
    assert page.is_visible("#unkept") and results(room.tab(page.context)) == ["Correct"] * 2
    reload(page)
    click(page, "#desk")
    assert "# more" in download(page) and page.locator(".version").count() == 0
