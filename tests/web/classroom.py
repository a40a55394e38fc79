"""A course on loopback whose sheets can be edited, and students' tabs on it."""

import re
import threading
from contextlib import contextmanager
from pathlib import Path

from werkzeug.serving import WSGIRequestHandler, make_server

from calculi.grading.handin import Handin, mark_handin
from calculi.homework import read_sheet
from explorer.web.answers import answer
from explorer.web.app import create_app
from explorer.web.course import offered
from tests.web.clicks import click, settle

UNITS = '[[exercise]]\ntitle = "Units"\ncalculus = "dpll-nb"\nformula = "<[1], [-1,2]>"\npoints = 4\n'
TYPED = '[[exercise]]\ntitle = "Typed"\nformula = "<[p], [-p,q]>"\nfeedback = "score"\npoints = 6\n'
NEW = '[[exercise]]\ntitle = "New"\nkind = "verdict"\nformula = "a | b"\n'
SOLVED, ANSWER = ("UNIT 1", "UNIT 2", "SAT"), "UNIT p\nUNIT q\nSAT"


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Classroom:
    def __init__(self, browser):
        self._browser, self._devices, self._turn = browser, [], threading.Lock()
        self.problems = []
        self.is_free = threading.Event()
        """While it is cleared, Python is busy."""
        self.is_free.set()

    def publish(self, text, name="week"):
        self.sheet = read_sheet(text)
        self.course = offered([(name, self.sheet)])

    def answer(self, request):
        self.is_free.wait(30)
        with self._turn:
            return answer(request, self.course)

    def device(self, script=""):
        device = self._browser.new_context(viewport={"width": 1280, "height": 800})
        device.set_default_timeout(20_000)
        device.on("weberror", lambda error: self.problems.append(error.error))
        device.on("response", lambda each: each.status < 500 or self.problems.append(each.status))
        if script:
            device.add_init_script(script)
        self._devices.append(device)
        return device

    def tab(self, device=None, name="", address=""):
        """At the sheet, or at the address."""
        page = (device or self.device()).new_page()
        page.goto(address or self.address)
        settle(page)
        if not address:
            click(page, "#course-1")
        if name:
            enter(page, name)
        return page

    def grades(self, text):
        return mark_handin(self.sheet, Handin([("week.txt", "week.txt", text.encode())])).grades

    def close(self):
        self.is_free.set()
        for device in self._devices:
            device.close()


@contextmanager
def classroom(browser):
    room = Classroom(browser)
    server = make_server("127.0.0.1", 0, create_app(room.answer), threaded=True, request_handler=_Quiet)
    room.address = f"http://127.0.0.1:{server.server_port}/"
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    try:
        yield room
    finally:
        room.close()
        server.shutdown()
        server.server_close()
    assert room.problems == []


def enter(page, name):
    page.fill("#student", name)
    click(page, "#name")


def steps(page, *lines):
    for line in lines:
        page.fill("#step", line)
        click(page, "#apply")


def write(page, number, text):
    """From the sheet, and back to it."""
    click(page, f"#open-{number}")
    page.fill("#answer", text)
    click(page, "#desk")


def reload(page):
    page.reload()
    settle(page)


def travel(page, by):
    """Back or Forward, within the page."""
    page.evaluate(
        "by => new Promise((done) => { addEventListener('popstate', done, { once: true }); history.go(by) })",
        by,
    )
    settle(page)


def download(page, button="#hand-in"):
    with page.expect_download() as coming:
        page.click(button)
    settle(page)
    return Path(coming.value.path()).read_text("utf-8")


def load(page, text, field="#load"):
    page.evaluate("document.querySelector('main').id = 'before'")
    page.set_input_files(field, {"name": "week.txt", "mimeType": "text/plain", "buffer": text.encode()})
    page.wait_for_selector("main:not(#before), #toast:not(:empty)")
    settle(page)


def results(page):
    """The first word of each exercise's result."""
    texts = page.locator("[id^=open-] span").all_inner_texts()
    return [re.search(r"Not begun|\w+", each)[0] for each in texts]


def stored(page):
    return page.evaluate("({ ...localStorage, ...sessionStorage })")
