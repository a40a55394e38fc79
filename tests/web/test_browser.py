"""The explorer and the replay page in Chromium. Each test also demands an empty console."""

import re

import pytest

from tests.support.command import command, process
from tests.web.clicks import click, settle
from tests.web.visitor import FORMULA, TO_CONFLICT

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

MARKUP = "<img src=x onerror=alert(1)></textarea><script>alert(1)</script>"
SETS = 'title = "Sets"\ncalculus = "dpll"\nformula = "<[P,Q], [-P,Q], [P,-Q], [-P,-Q]>"\n'
LEARNING = f"""title = "Learning"  # the answer is SAT
formula = "{FORMULA}"
points = 10
[policy]
unit_first = true
pure = false
learn = "1uip"
"""


@pytest.fixture(scope="module")
def learning(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "learning.toml"
    path.write_text(LEARNING)
    return path


@pytest.fixture(scope="module")
def address(learning):
    with process(f"serve --port 0 --workers 1 {learning}", text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()
        assert (server.communicate(timeout=30), server.returncode) == (("", ""), 0)


@pytest.fixture
def page(browser, address):
    context, problems = browser.new_context(viewport={"width": 1366, "height": 768}), []
    page = context.new_page()
    expect.set_options(timeout=30_000)
    for event in "console", "pageerror", "dialog":
        page.on(event, problems.append)
    own = (address, "file:", "blob:", "data:")
    page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
    page.goto(address)
    settle(page)
    yield page
    context.close()
    assert problems == []


def move(page, rule, literal, place=".literals"):
    click(page, f"label:has(#rule-{rule})", f'{place} [data-value="{literal}"] >> nth=0')


def enter(page, *steps):
    for step in steps:
        page.fill("#step", step)
        page.keyboard.press("Enter")
        settle(page)


def begin(page, source):
    page.fill("#source", source)
    click(page, "#begin")


def download(page, folder, format="deriv"):
    page.click("#download")
    with page.expect_download() as coming:
        page.click(f'[data-do=download][data-value="{format}"]')
    path = folder / coming.value.suggested_filename
    coming.value.save_as(path)
    return path


def test_an_exercise_in_dpll_is_solved_by_clicks(page, tmp_path):
    exercise = tmp_path / "sets.toml"
    exercise.write_text(SETS)
    page.set_input_files("#file", exercise)
    expect(page.locator("#reading")).to_contain_text("Read as an exercise: Sets")
    click(page, "#begin")
    move(page, "Mon", "P", ".clauses")
    expect(page.locator("#notice")).to_contain_text("Mon P does not apply")
    expect(page.locator(".clause.witness")).to_have_attribute("data-clause", "[-P,Q]")
    move(page, "Split", "Q", ".clauses")
    click(page, "#undo")
    move(page, "Split", "P", ".clauses")
    for _ in range(2):
        click(page, "#branch-1")
        move(page, "Res", "Q", ".clauses")
    expect(page.locator("#notice")).to_contain_text("UNSAT after 3 steps. Correct: 1 of 1 point.")
    file = download(page, tmp_path)
    assert file.read_text().split("\n")[2:] == ["Split P", "case -P:", "  Res Q", "case P:", "  Res Q", ""]
    assert command(f"check {file} --exercise {exercise}").exit_code == 0


def test_an_exercise_in_dpll_cdbl_is_solved_by_clicks_with_a_cut_by_hand(page, learning, tmp_path):
    click(page, "button:has-text('Learning')")
    move(page, "DECIDE", "1")
    move(page, "DECIDE", "4")
    expect(page.locator("#notice")).to_contain_text("the unit [2] is pending")
    move(page, "UNIT", "2", ".clause.unit")
    move(page, "UNIT", "3", ".clause.unit")
    move(page, "DECIDE", "-4")
    click(page, "#undo")
    move(page, "DECIDE", "4")
    move(page, "UNIT", "5", ".clause.unit")
    move(page, "UNIT", "6", ".clause.unit")
    click(page, "#node-6", "#node-5", "#learn-1")
    expect(page.locator("#notice")).to_contain_text("belongs to the last UIP")
    click(page, "#node-5", "#node-3", "#uips")
    expect(page.locator("#cut-facts")).to_contain_text(re.compile(r"1UIP clause\s+\[¬2,\s¬5\]"))
    assert download(page, tmp_path, "pdf").read_bytes().startswith(b"%PDF")
    click(page, "#learn-1")
    move(page, "UNIT", "-4", ".clause.unit")
    click(page, "#rule-SAT")
    expect(page.locator("#notice")).to_contain_text("Correct: 10 of 10 points.")
    for format in "deriv", "json":
        assert command(f"check {download(page, tmp_path, format)} --exercise {learning}").exit_code == 0
    assert "CDBL [-2,-5] to 1\n" in (tmp_path / "learning.deriv").read_text()
    click(page, "#new")
    assert "the answer is" not in page.input_value("#source")


def test_a_reload_loses_nothing_and_a_link_restores_the_work(page, browser):
    page.fill("#source", FORMULA)
    page.reload()
    expect(page.locator("#reading")).to_contain_text("6 clauses")
    click(page, "#begin")
    enter(page, *TO_CONFLICT, "CDBL [-3,-5]")
    click(page, "#undo", "#node-6", "label:has(#rule-PURE)")
    page.fill("#step", "CDBL [-3,")
    before = page.inner_text("main")
    page.reload()
    expect(page.locator("#step")).to_have_value("CDBL [-3,")
    expect(page.locator("#rule-PURE")).to_be_checked()
    assert page.inner_text("main") == before
    with browser.new_context() as elsewhere:
        other = elsewhere.new_page()
        other.goto(page.url)
        expect(other.locator("#node-6")).to_have_attribute("aria-pressed", "true")
        expect(other.locator("#redo")).to_be_enabled()


def test_the_browsers_back_button_returns_to_moves_that_were_replaced(page):
    begin(page, FORMULA)
    enter(page, *TO_CONFLICT[:3])
    click(page, "#go-0")
    enter(page, "DECIDE 5")
    expect(page.locator("#steps li")).to_have_count(2)
    page.go_back()
    expect(page.locator("#steps li")).to_have_count(4)


def test_quick_clicks_all_count(page):
    begin(page, FORMULA)
    page.evaluate("for (const id of ['auto', 'auto', 'auto']) document.getElementById(id).click()")
    settle(page)
    page.evaluate("for (const id of ['undo', 'undo']) document.getElementById(id).click()")
    expect(page.locator("#steps .ahead")).to_have_count(2)


def test_the_keyboard_alone_will_do(page):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
            settle(page)

    def tab_to(selector):
        for _ in range(40):
            if page.locator(f"{selector}:focus").count():
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    page.fill("#source", "<[-1,2], [-1,-2], [1,3], [1,-3,2]>")
    press("Control+Enter")
    expect(page.locator("#rule-CDBL")).to_be_focused()
    press("ArrowLeft")
    tab_to("#literal-1")
    press("ArrowRight", "Enter", "u", "ArrowLeft", "Enter", "s")
    tab_to("#node-2")
    press("Enter")
    tab_to("#learn-1")
    press("Enter", "/")
    page.keyboard.type("unit 3\n")
    expect(page.locator("#steps")).to_have_text(
        re.compile(r"DECIDE 1.*UNIT 2.*CDBL \[¬1\].*UNIT 3", re.DOTALL)
    )


def test_markup_in_input_stays_text(page):
    page.fill("#source", MARKUP)
    expect(page.locator("#reading")).to_contain_text("Not readable")
    begin(page, f"title = '{MARKUP}'\ntext = '{MARKUP}'\nvariant = '{MARKUP}'\nformula = 'p | q'")
    enter(page, f'UNIT "{MARKUP}')
    expect(page.locator("#step")).to_have_value(f'UNIT "{MARKUP}')
    for place in "h1", ".prose":
        expect(page.locator(place)).to_contain_text(MARKUP)
    click(page, "#new")
    assert MARKUP in page.input_value("#source")
    assert page.locator("#screen script, #screen img[src=x]").count() == 0


def test_no_screen_is_wider_than_a_phone(page, tmp_path):
    def fits():
        return page.evaluate("document.documentElement.scrollWidth") <= 360

    page.set_viewport_size({"width": 360, "height": 700})
    assert fits()
    click(page, "[data-value=cdbl-far-jump]", "#go-9")
    assert fits()
    command(f"trace example:cdbl-far-jump -o {tmp_path / 'run.html'}")
    page.goto((tmp_path / "run.html").as_uri())
    assert fits()


def test_the_replay_page_steps_from_disk(page, tmp_path):
    path = tmp_path / "run.html"
    assert command(f"trace example:nb-unsat -o {path}").exit_code == 0
    page.goto(path.as_uri())
    current, shapes = page.locator("[aria-current] th"), page.locator("figure svg > use")
    expect(current).to_have_text("Start")
    at_start = shapes.count()
    for key in "ArrowRight", "ArrowRight", "ArrowLeft":
        page.keyboard.press(key)
    expect(page.locator("[aria-current] .number")).to_have_text("1")
    expect(page.locator("figcaption")).to_have_text("After step 1")
    after_one = shapes.count()
    page.keyboard.press("End")
    expect(current).to_have_text("UNSAT")
    assert at_start < after_one < shapes.count()
    assert page.locator("figure svg").evaluate("svg => svg.lastElementChild.getBBox().width") > 0
