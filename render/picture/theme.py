"""The named styles, and the themes that give their colours a value."""

from collections.abc import Mapping
from typing import NamedTuple


class Style(NamedTuple):
    """Colours are names in a theme. No two meanings differ by colour alone."""

    stroke: str | None = None
    fill: str | None = None
    text: str = "ink"
    thickness: float = 0.6
    dashed: bool = False
    size: float = 11


STYLES = {
    "state": Style("muted", "paper"),
    "decision": Style("blue", "lightblue"),
    "conflict": Style("red", "lightred", thickness=1.1),
    "model": Style("green", "lightgreen", thickness=1.6),
    "open": Style("muted", "paper", dashed=True),
    "folded": Style(None, "shade", "muted", size=9),
    "formula": Style(),
    "closed": Style(text="red"),
    "satisfied": Style(text="green"),
    "edge": Style("ink"),
    "skip": Style("muted", dashed=True),
    "jump": Style("red", thickness=0.9, dashed=True),
    "bar": Style("ink"),
    "toprule": Style("ink", thickness=0.9),
    "midrule": Style("ink", thickness=0.5),
    "trueclause": Style(None, "lightgreen"),
    "unitclause": Style("amber", "lightamber", thickness=1, dashed=True),
    "falseclause": Style("red", "lightred", thickness=1.6),
    "openclause": Style("grey", "paper", thickness=0.4),
    "label": Style(size=9),
    "jumplabel": Style(text="red", size=9),
    "title": Style(size=13),
    "caption": Style(text="muted", size=9),
    "cell": Style(),
    "aside": Style(text="muted"),
    "conflictcell": Style(fill="lightred"),
    "movedcell": Style(fill="lightblue"),
    "modelcell": Style(fill="lightgreen"),
    "unitcell": Style(fill="lightblue"),
    "learnedcell": Style(fill="lightgreen"),
    "learned": Style("green", "lightgreen", thickness=1.6),
    "implied": Style("ink", "paper"),
    "implieduip": Style("ink", "paper", thickness=1.8),
    "decided": Style("blue", "lightblue", thickness=0.8),
    "decideduip": Style("blue", "lightblue", thickness=1.8),
    "shifted": Style("ink", "lightred"),
    "shifteduip": Style("ink", "lightred", thickness=1.8),
    "unexplained": Style("ink", "shade"),
    "faint": Style("grey", "paper", "muted"),
    "faintedge": Style("grey"),
    "cutedge": Style("red", thickness=0.9),
    "cut": Style("red", thickness=1.3, dashed=True),
    "cutlabel": Style(text="red"),
    "reasonside": Style(fill="paleblue"),
    "between": Style(fill="pale"),
    "conflictside": Style(fill="palered"),
    "tag": Style(size=8),
    "legend": Style(size=9),
    "marked": Style("amber", "lightamber", thickness=0.8),
    "ended": Style("ink", "shade", thickness=1.1),
    "endedcell": Style(fill="shade"),
    "band": Style(fill="shade"),
    "given": Style("blue", "lightblue"),
    "chosen": Style("amber", "lightamber", thickness=1.8),
    "dashededge": Style("ink", dashed=True),
    "curve": Style("blue", thickness=1),
    "grid": Style("grey", thickness=0.25),
    "point": Style("blue", "paper", size=8),
    "modelpoint": Style("green", "lightgreen", thickness=1.6, size=8),
}

THEMES = {
    # Okabe and Ito's blue, vermilion, orange and bluish green, all but the first darkened to be legible.
    "colour": {
        "ink": "111111",
        "muted": "5F6368",
        "paper": "FFFFFF",
        "shade": "F0F1F2",
        "blue": "0072B2",
        "lightblue": "DFEEF8",
        "red": "BF4F00",
        "lightred": "FCE6D9",
        "green": "007D5B",
        "lightgreen": "DBF2EA",
        "amber": "B87A00",
        "lightamber": "FFF0BF",
        "grey": "A4A9AE",
        "pale": "FAF8F6",
        "paleblue": "F1F7FC",
        "palered": "FEF3EC",
    },
    "bw": {
        "ink": "000000",
        "muted": "000000",
        "paper": "FFFFFF",
        "shade": "F0F0F0",
        "blue": "000000",
        "lightblue": "FFFFFF",
        "red": "000000",
        "lightred": "E0E0E0",
        "green": "000000",
        "lightgreen": "FFFFFF",
        "amber": "000000",
        "lightamber": "E4E4E4",
        "grey": "A0A0A0",
        "pale": "F8F8F8",
        "paleblue": "FFFFFF",
        "palered": "EFEFEF",
    },
}


_MEANINGS = {"decision": "blue", "conflict": "red", "model": "green", "highlight": "amber", "text": "ink"}
_TINTS = {"": 1, "light": 0.15, "pale": 0.06}


def palette(theme: str, own: Mapping[str, str]) -> dict[str, str]:
    """The theme, with a course's own colours and their tints. Black and white stays so."""
    colours = dict(THEMES[theme])
    for meaning, rgb in own.items() if theme == "colour" else ():
        for prefix, share in _TINTS.items():
            if (name := prefix + _MEANINGS[meaning]) in colours:
                colours[name] = (
                    bytes(round(255 - share * (255 - x)) for x in bytes.fromhex(rgb)).hex().upper()
                )
    return colours
