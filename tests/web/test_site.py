"""The static site in browsers, served as plain files from loopback."""

import csv
import shutil
import subprocess
import tarfile
import time
from pathlib import Path
from urllib.parse import unquote

import pytest

from explorer.site import runtime
from tests.support.command import command
from tests.web.classroom import ANSWER, NEW, TYPED, UNITS, results
from tests.web.clicks import click, settle
from tests.web.families import CLICKS, POINTS, SHEET
from tests.web.hosting import hosting

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
pytestmark = pytest.mark.skipif(not shutil.which("npm"), reason="npm is not on the PATH")

BELOW = "course/week 1/"
AXE = "axe-core@4.14.1"
FORMATS = Path(__file__).parents[1] / "formats"


@pytest.fixture(scope="module")
def web_space(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    result = command(f"site -o '{folder / BELOW}' {SHEET} example:sheet-cdcl")
    if "public CDN" in result.stderr:
        pytest.skip("npm could not fetch Pyodide")
    assert (result.exit_code, result.stderr) == (0, "")
    return folder


@pytest.fixture(scope="module")
def server(web_space):
    with hosting(web_space) as server:
        yield server


@pytest.fixture(scope="module")
def context(browser):
    """Shared, so that Python is fetched once."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)
    yield context
    context.close()


@pytest.fixture
def page(context, server):
    page, problems = context.new_page(), []
    for event in "pageerror", "dialog":
        page.on(event, problems.append)
    own = ("http://127.0.0.1:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
    page.goto(server.address + BELOW)
    page.evaluate("localStorage.clear()")
    yield page
    context.set_offline(False)
    page.close()
    assert problems == []


@pytest.fixture(scope="module")
def axe(tmp_path_factory):
    folder = tmp_path_factory.mktemp("axe")
    subprocess.run([shutil.which("npm"), "pack", AXE], cwd=folder, check=True, capture_output=True)
    with tarfile.open(next(folder.iterdir())) as archive:
        return archive.extractfile("package/axe.min.js").read().decode()


def control(id):
    return f'label:has([id="{id}"]), :not(input)[id="{id}"]'


def graded(page, folder):
    with page.expect_download() as coming:
        page.click("#hand-in")
    coming.value.save_as(folder / "in" / coming.value.suggested_filename)
    assert command(f"grade {SHEET} {folder / 'in'} -o {folder / 'marks.csv'}").exit_code == 0
    (row,) = csv.DictReader((folder / "marks.csv").read_text("utf-8-sig").splitlines())
    return float(row["score"]), row["review"]


def test_a_sheet_is_solved_by_clicks_and_handed_in_offline(context, tmp_path, web_space):
    page = context.new_page()
    with hosting(web_space) as server:
        page.goto(server.address + BELOW)
        click(page, "text=One of each")
        page.fill("#student", "Zoë Müller")
        for number, ids in enumerate(CLICKS, 1):
            click(page, f"#open-{number}")
            assert page.locator("#offer-1").count() == 0
            click(page, *map(control, ids), "#desk")
        page.evaluate("navigator.serviceWorker.ready.then(() => true)")
        assert all(unquote(path).startswith(f"/{BELOW}") for path in server.asked)
    context.set_offline(True)
    page.reload()
    expect(page.locator("#progress")).to_have_text("12 of 12 finished")
    expect(page.locator("#student")).to_have_value("Zoë Müller")
    assert graded(page, tmp_path) == (POINTS, "")
    context.set_offline(False)
    page.close()


def reach(page, id):
    """Puts the focus there with Tab and the arrow keys alone."""
    where = """id => {
        const [at, goal] = [document.activeElement, document.getElementById(id)];
        const group = at.closest("[data-arrows], [role=radiogroup]");
        const key = at.compareDocumentPosition(goal) & Node.DOCUMENT_POSITION_FOLLOWING ? 0 : 1;
        const keys = group?.contains(goal) ? ["ArrowRight", "ArrowLeft"] : ["Tab", "Shift+Tab"];
        return at === goal ? "" : keys[key];
    }"""
    for _ in range(80):
        if not (key := page.evaluate(where, id)):
            return
        page.keyboard.press(key)
    pytest.fail(f"the keyboard does not reach {id}")


def faults(page, axe):
    page.evaluate(axe)
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [x for x in found if x["impact"] in ("serious", "critical")]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [(x["id"], x["nodes"][0]["html"]) for x in serious] + ["too wide"] * too_wide


def test_all_of_it_works_by_keyboard_on_a_phone_and_axe_finds_nothing_serious(page, axe, tmp_path):
    def press(*ids):
        for id in ids:
            reach(page, id)
            page.keyboard.press("Space")
            settle(page)

    page.set_viewport_size({"width": 360, "height": 740})
    assert faults(page, axe) == []
    press("course-1")
    reach(page, "student")
    page.keyboard.type("Ada Lovelace")
    for number, (*ids, last) in enumerate(CLICKS, 1):
        press(f"open-{number}", *ids)
        assert faults(page, axe) == [], number
        press(last, "desk")
    assert faults(page, axe) == []
    assert graded(page, tmp_path) == (POINTS, "")
    press("open-8", "switch", "check")
    assert faults(page, axe) == []
    page.set_viewport_size({"width": 1366, "height": 768})
    click(page, ".brand", "#begin", "#to-conflict", "#look summary")
    assert faults(page, axe) == []


def test_typing_shows_our_reading_and_is_kept(page):
    click(page, "text=One of each", "#open-8", "#switch")
    page.fill("#answer", "1 is a unit\nUNIT -2\n")
    expect(page.locator("#lines .step")).to_contain_text("UNIT 1")
    expect(page.locator("#lines .slip")).to_contain_text("does not apply")
    click(page, "#check")
    page.fill("#answer", "1 is a unit\nUNIT 2\nSAT")
    expect(page.locator("#verdict")).to_have_count(0)
    click(page, "#desk")
    expect(page.locator("#open-8")).to_contain_text("Correct: 2 of 2")


def test_the_browser_draws_what_the_command_draws(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    click(page, "#begin", "#to-conflict", "#look summary")
    for name, value in ("notation", "handbook"), ("theme", "bw"), ("cuts", "uips"):
        page.select_option(f"#look-{name}", value)
        settle(page)
    for id in "look-deriv", "look-svg":
        with page.expect_download() as coming:
            page.click(f"#{id}")
        coming.value.save_as(coming.value.suggested_filename)
    assert command(page.inner_text("#command").removeprefix("calculi ")).exit_code == 0
    assert Path("figure.svg").read_text("utf-8") == Path("dpll-cdbl-cuts.svg").read_text("utf-8")


def test_a_link_of_the_release_opens_in_a_frame_of_another_site(page, server, tmp_path):
    token = (FORMATS / "version1" / "link.txt").read_text().strip()
    (tmp_path / "index.html").write_text(
        f'<iframe src="{server.address}{BELOW}#{token}" width=900 height=700>'
    )
    with hosting(tmp_path) as platform:
        page.goto(platform.address)
        expect(page.frame_locator("iframe").locator("#cut-facts")).to_contain_text("Backjump level 1")


def test_the_work_outlives_a_crash_and_a_deadline(page):
    click(page, "#begin", "#auto")
    steps = page.inner_text("#steps")
    for harm, message in (
        ("throw new Error('gone')", "Python has stopped"),
        ("for (;;);", "more than 20 seconds"),
    ):
        page.workers[-1].evaluate(f"void (self.onmessage = () => {{ {harm} }})")
        page.evaluate(
            "void (self.setTimeout = ((old) => (f, t) => old(f, t === 20000 ? 3000 : t))(setTimeout))"
        )
        page.click("#auto")
        expect(page.locator("#toast")).to_contain_text(message)
        expect(page.locator("#loading")).to_be_hidden()
        assert page.inner_text("#steps") == steps
    click(page, "#to-end")
    expect(page.locator("#notice")).to_contain_text("SAT after")


def test_the_shortest_clause_fetches_its_library_when_it_is_needed(page):
    exercise = 'formula = "<[-1,2], [-1,-2]>"\n[policy]\ndecisions = [1]\nlearn = "shortest"'
    page.fill("#source", exercise)
    click(page, "#begin", "#auto", "#auto", "#auto")
    expect(page.locator("#steps")).to_contain_text("CDBL")


def test_a_new_build_replaces_the_cached_one(page, tmp_path):
    def build(title):
        (tmp_path / "one.toml").write_text(f'title = "{title}"\nformula = "<[1]>"')
        assert command(f"site -o {tmp_path / 'out'} {tmp_path / 'one.toml'}").exit_code == 0

    build("Old")
    with hosting(tmp_path / "out") as server:
        page.goto(server.address)
        expect(page.locator("#loading")).to_be_hidden()
        page.evaluate("navigator.serviceWorker.ready.then(() => true)")
        # The file server tells times apart by whole seconds.
        time.sleep(1)
        build("New")
        server.sent = 0
        page.reload()
        click(page, "#course-1")
        assert page.inner_text("h1").startswith("New") and server.sent < 1e6


def test_work_follows_a_rebuild_and_keystrokes_outlive_the_page(page, tmp_path, axe):
    def build(text):
        (tmp_path / "week.toml").write_text(text)
        return command(f"site -o {tmp_path / 'out'} {tmp_path / 'week.toml'}").stdout

    build(UNITS + TYPED)
    with hosting(tmp_path / "out") as server:
        page.goto(server.address)
        click(page, "#course-1")
        page.fill("#student", "Ada")
        click(page, "#open-1", "#auto", "#auto", "#auto")
        solved = page.url
        click(page, "#desk", "#open-2")
        page.workers[-1].evaluate("void (self.onmessage = () => {})")
        page.fill("#answer", ANSWER)
        page.goto("about:blank")
        time.sleep(1)
        assert "is now exercise 2 and has changed" in build(NEW + UNITS.replace("-1,2", "-1,-2") + TYPED)
        page.goto(solved)
        expect(page.locator("#standing")).to_contain_text("judged again")
        assert faults(page, axe) == []
        click(page, "#desk")
        assert results(page) == ["Not begun", "Wrong", "Correct"]
        assert faults(page, axe) == []
        click(page, "#leave")
        assert faults(page, axe) == []


def test_a_failure_to_load_gives_a_message(page, web_space, tmp_path):
    shutil.copytree(web_space / BELOW, tmp_path / "out")
    largest = max((tmp_path / "out" / "static").glob("*.bin"), key=lambda path: path.stat().st_size)
    largest.write_bytes(largest.read_bytes()[:9999])
    with hosting(tmp_path / "out") as server:
        page.goto(server.address)
        expect(page.locator("#loading")).to_contain_text(f"{largest.name} is missing or damaged")
        expect(page.locator("#begin")).to_be_visible()


def test_opened_from_disk_it_says_what_to_do(context, web_space):
    with context.new_page() as page:
        page.goto((web_space / BELOW / "index.html").as_uri())
        expect(page.get_by_text("python -m http.server")).to_be_visible()


def test_without_a_runtime_it_comes_from_the_cdn_and_its_hashes_are_checked(page, tmp_path, monkeypatch):
    for name, content in runtime.find_runtime(None).items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.setenv("CALCULI_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", "")
    with hosting(tmp_path, is_public=True) as cdn, hosting(tmp_path / "out") as server:
        monkeypatch.setattr(runtime, "CDN", cdn.address)
        assert f"public CDN, {cdn.address}" in command(f"site -o {tmp_path / 'out'}").stderr
        loader = (tmp_path / "pyodide.mjs").read_bytes()
        (tmp_path / "pyodide.mjs").write_bytes(loader + b" ")
        page.goto(server.address)
        expect(page.locator("#loading")).to_contain_text("pyodide.mjs is missing or damaged")
        time.sleep(1)
        (tmp_path / "pyodide.mjs").write_bytes(loader)
        click(page, "#begin", "#to-end")
        expect(page.locator("#notice")).to_contain_text("SAT after")


DRIVER = f"""<iframe src="{BELOW}" width=1200 height=700></iframe><script>
const wait = () => new Promise((resolve) => setTimeout(resolve, 100));
const found = (selector) => frames[0].document.querySelector(selector);
onload = async () => {{
  for (const selector of ["#begin", "#to-conflict", "#node-6", "#to-end"]) {{
    while (!found(selector)) await wait();
    found(selector).dispatchEvent(new MouseEvent("click", {{ bubbles: true }}));
  }}
  while (!found(".notice.done")) await wait();
  fetch("result?" + found(".notice.done strong").textContent);
}};
</script>"""


@pytest.mark.skipif(not shutil.which("firefox-esr"), reason="Firefox is not on the PATH")
def test_it_runs_in_firefox(server, web_space, tmp_path):
    (web_space / "driver.html").write_text(DRIVER)
    (tmp_path / "user.js").write_text('user_pref("network.dns.disabled", true);')
    line = ["firefox-esr", "--headless", "--no-remote", "--profile", tmp_path, f"{server.address}driver.html"]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as firefox:
        deadline = time.monotonic() + 150
        while not (results := [x for x in server.asked if "result?" in x]) and time.monotonic() < deadline:
            time.sleep(0.2)
        firefox.terminate()
    assert results and unquote(results[0]).startswith("/result?SAT after")
