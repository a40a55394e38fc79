"""What the static site transfers, and how fast it starts and moves, in Chromium on loopback."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import chain
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright
from release import ROOT

# The package `explorer` goes before the script of that name.
sys.path.insert(0, str(ROOT))

from benchmarks.explorer import FORMULA
from explorer.site.runtime import find_runtime
from explorer.web.answers import answer
from explorer.web.request import Request
from tests.web.hosting import hosting

ROUNDS = 7
BARE_PAGE = '<script>new Worker("bare.js", {type: "module"}).onmessage = () => (isReady = 1)</script>'
BARE_WORKER = 'import {loadPyodide} from "./pyodide.mjs"; postMessage((await loadPyodide()).runPython("1"))'
PLAY = """async ([source, calculus]) => {
    const { ask } = await import(new URL("backend.js", document.querySelector("[type=module]").src));
    let screen = await ask({ do: "begin", source, calculus });
    const times = [];
    while (!screen.html.includes("notice done")) {
        const start = performance.now();
        screen = await ask({ do: "step", work: screen.work });
        times.push(performance.now() - start);
    }
    return times;
}"""


def seconds_to(page: Page, address: str, is_site: bool) -> float:
    """Of the site, until Start has given the first figure."""
    page.goto("about:blank")
    start = time.perf_counter()
    page.goto(address)
    if is_site:
        page.evaluate("document.querySelector('#begin').click()")
    page.wait_for_function("() => self.isReady || document.querySelector('#canvas')", timeout=120_000)
    return time.perf_counter() - start


def play(page: Page, formula: str, calculus: str) -> tuple[list[float], list[float]]:
    """The times of the moves in the page, and of the same calls in this process."""
    screen: Any = answer(Request("begin", source=formula, calculus=calculus))
    native = []
    while "notice done" not in screen.html:
        start = time.perf_counter()
        screen = answer(Request("step", work=screen.work))
        native.append(1000 * (time.perf_counter() - start))
    return page.evaluate(PLAY, [formula, calculus]), native


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as driver:
        folder = Path(name)
        build = [sys.executable, "-m", "explorer", "site", "-o", folder / "site", "example:sheet-cdcl"]
        subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
        bare = {**find_runtime(None), "index.html": BARE_PAGE.encode(), "bare.js": BARE_WORKER.encode()}
        for file, content in bare.items():
            (folder / file).write_bytes(content)
            # A browser keeps old files without asking again.
            os.utime(folder / file, (1e9, 1e9))
        browser = driver.chromium.launch_persistent_context(
            folder / "profile", executable_path=shutil.which("chromium"), chromium_sandbox=os.geteuid() != 0
        )
        page = browser.new_page()
        with hosting(folder) as files:
            site = f"{files.address}site/"
            cold = seconds_to(page, site, True)
            # The first visit leaves its byte code.
            page.wait_for_timeout(20_000)
            print(f"First visit: {files.sent / 1e6:.1f} MB, and {cold:.1f} s to the first figure")
            seconds_to(page, files.address, False)
            starts = [
                (seconds_to(page, files.address, False), seconds_to(page, site, True)) for _ in range(ROUNDS)
            ]
            alone, ours = map(statistics.median, zip(*starts, strict=True))
            print(f"Later visits: {ours:.2f} s; bare Pyodide {alone:.2f} s; allowed {1.5 * alone + 1:.2f} s")
            # With atoms of its own, no game finds its figures in a cache.
            formulas = [re.sub(r"\d+", rf"{letter}\g<0>", FORMULA) for letter in "pqrstuv"]
            games = [play(page, each, name) for each in formulas for name in ("dpll-tree", "dpll-cdbl")]
            here, there = (statistics.median(chain(*each)) for each in zip(*games, strict=True))
            print(f"A move: {here:.0f} ms; natively {there:.0f} ms; {here / there:.2f}×")


if __name__ == "__main__":
    main()
