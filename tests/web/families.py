"""The clicks that solve each exercise of families.toml."""

from pathlib import Path

SHEET = Path(__file__).with_name("families.toml")
POINTS = 13


def fills(key, *items):
    return [f"fill-{key}_{item}" for item in items]


CLICKS = [
    [
        *("cell-0-2-0", "cell-0-3-0", "cell-1-2-0", "cell-1-3-1"),
        *("cell-2-2-1", "cell-2-3-1", "cell-3-2-1", "cell-3-3-1"),
    ],
    ["part-1", "use-Implication", "part-0", "use-DeMorgan", "part-1", "use-DoubleNegation"],
    ["part-1", "use-Name", "part-0", "use-Name", "use-Root"],
    [
        *("node-e1", "use-Alpha", "node-e2", "use-Alpha", "node-e3", "use-Alpha", "node-e5", "use-Alpha"),
        *("node-e4", "use-Beta", "use-Close", "use-Close"),
    ],
    ["rule-Leaves", "node-n3", "use-Skip"],
    ["use-Start", "bit-1"],
    ["cell-1-1-1", "cell-1-2-1", "cell-1-4-1", "cell-1-3-1"],
    ["rule-UNIT", "clause-1-1", "clause-2-2", "rule-SAT"],
    [
        *fills("edges", 1, 2, 2, 3, 2, "conflict", 3, "conflict"),
        *("fill-tab_uips", *fills("uips", 2, 1)),
        *("fill-tab_learned", "fill-learned_-2", "fill-tab_backjump_level", "fill-backjump_level_0"),
    ],
    ["blame-2"],
    fills("formula", "¬", "rain", "∨", "wet"),
    [*fills("satisfiable", "yes", "p=1", "q=0"), *fills("valid", "no", "p=0", "q=0")],
]
