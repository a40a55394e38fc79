"""How long a move with its redrawn figure takes in the explorer, and how it bears a class. Loopback only."""

import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from release import ROOT, release

USERS = 30
FORMULA = (
    "<[-1,2], [-2,3], [-4,5], [-5,6], [-7,8], [-8,9], [-3,-8,-9], [1,4,7], [7,-6,10], [7,-10,-2], "
    "[4,8,-3], [1,-9,5]>"
)
"""12 clauses over 10 atoms, which is larger than most formulas of the lectures."""


@contextmanager
def server(folder: Path) -> Iterator[int]:
    command = [sys.executable, "-m", "explorer", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield int(re.findall(r":(\d+)/", process.stdout.readline() if process.stdout else "")[0])
        finally:
            process.terminate()


class User:
    """Each has atoms of their own, so that no figure comes from a cache."""

    def __init__(self, port: int, letters: str, calculus: str) -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=60)
        self._formula = re.sub(r"\d+", rf"{letters}\g<0>", FORMULA)
        self._calculus = calculus
        self._screen = {"work": "", "html": ""}
        self.times: dict[str, list[float]] = {"step": [], "shift": []}
        self.failures = 0

    def play(self) -> "User":
        """To the end, one step at a time, with a shift of the cut at each conflict."""
        self._send("begin", source=self._formula, calculus=self._calculus)
        while not self.failures and "notice done" not in self._screen["html"]:
            if node := re.search(r'class="node shiftable".*?data-value="(.*?)"', self._screen["html"]):
                self._send("shift", value=node[1])
            self._send("step")
        self._connection.close()
        return self

    def _send(self, do: str, **fields: str) -> None:
        body, start = json.dumps({"do": do, "work": self._screen["work"], **fields}), time.perf_counter()
        try:
            self._connection.request("POST", "/act", body, {"Content-Type": "application/json"})
            screen = json.load(self._connection.getresponse())
        except (OSError, HTTPException, ValueError):
            screen = {}
        self.times.get(do, []).append(1000 * (time.perf_counter() - start))
        if "<svg" in screen.get("html", ""):
            self._screen = screen
        else:
            self.failures += 1


def report(name: str, *groups: Sequence[User]) -> None:
    now, then = (
        statistics.median(x for user in group for own in user.times.values() for x in own) for group in groups
    )
    failed = sum(user.failures for user in groups[0])
    print(
        f"| {name}{f', {failed} failed' * bool(failed)} | {now:.0f} ms | {then:.0f} ms | {then / now:.1f}× |"
    )


def main() -> None:
    print("| A move with its figure, median | Now | First release | Speed-up |")
    print("| --- | ---: | ---: | ---: |")
    with release() as old, server(ROOT) as port, server(old) as old_port:
        for calculus in "dpll", "dpll-tree", "dpll-cdbl":
            users = [[User(each, letter, calculus).play() for each in (port, old_port)] for letter in "pqr"]
            report(calculus, *zip(*users, strict=True))
        names = [f"{'abcdef'[number % 6]}{'uvwxy'[number // 6]}" for number in range(USERS)]
        with ThreadPoolExecutor(USERS) as threads:
            classes = [
                list(threads.map(User.play, [User(each, name, "dpll-cdbl") for name in names]))
                for each in (port, old_port)
            ]
        report(f"{USERS} users at once who never pause", *classes)


if __name__ == "__main__":
    main()
