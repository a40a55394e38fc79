"""How long a figure of a cut takes as a whole process, beside the first release."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from release import ROOT, release

RUNS = 11
LITERALS = 14
"""With the conflict node, 15 nodes."""


def formula() -> str:
    """After the decisions 1 and 2, each literal follows from the two before it."""
    clauses = [f"[-{atom - 2},-{atom - 1},{atom}]" for atom in range(3, LITERALS + 1)]
    return f"<{', '.join(clauses)}, [-{LITERALS - 1},-{LITERALS}]>"


def seconds(folder: Path, *arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "explorer", *arguments], cwd=folder, check=True)
    return time.perf_counter() - start


def main() -> None:
    sources = {"A lecture example": ["example:cdbl-far-jump"], "15 nodes": ["-e", formula(), "--decide=1,2"]}
    print(f"| `calculi draw --view cuts -o x.svg`, median of {RUNS} | Now | First release | Speed-up |")
    print("| --- | ---: | ---: | ---: |")
    with release() as old:
        for name, source in sources.items():
            line = "draw", *source, "--view", "cuts", "-o", str(old / "x.svg")
            # The first run fills the caches and does not count.
            pairs = [(seconds(ROOT, *line), seconds(old, *line)) for _ in range(RUNS + 1)][1:]
            now, then = map(statistics.median, zip(*pairs, strict=True))
            print(f"| {name} | {now:.3f} s | {then:.3f} s | {then / now:.2f}× |")


if __name__ == "__main__":
    main()
