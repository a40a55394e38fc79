"""The worked examples and exercises of the lecture notes.

Each is a file in the folder of the notes it comes from, and starts with the comments `title` and `teaches`.
"""

import re
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from calculi.logic.errors import InputError

_CREDITS = {
    "hoelldobler": 'From Steffen Hölldobler, "SAT Solving: Systematic Search", TU Dresden',
    "lian": 'From Espen H. Lian, "SAT and DPLL", University of Oslo, 2008',
    "orchard": 'From Dominic Orchard, "Satisfiability for propositional logic", University of Kent, 2017',
    "davis_putnam": "From lecture notes on Davis-Putnam and local search, whose copy names no author",
    "weidenbach": 'After Christoph Weidenbach, "Introduction to SAT", 2007; the formulas are our own',
    "nieuwenhuis": "After the abstract DPLL of Nieuwenhuis, Oliveras and Tinelli, 2006",
    "tinelli": "After the CDCL of Tinelli and Barrett, as Bar-Ilan University teaches it",
    "fleury": "After Weidenbach's CDCL, as Mathias Fleury's thesis states it; the formulas are our own",
    "smullyan": 'After the tableaux of Raymond Smullyan, "First-Order Logic", 1968; the formulas are our own',
    "plaisted": "After the one-way definitions of Plaisted and Greenbaum, 1986",
    "graz": "After the worked example of TU Graz's course on logic",
}


class Example(NamedTuple):
    name: str
    title: str
    teaches: str
    credit: str
    calculus: str
    text: str
    """The file, which any command takes as its source."""


def _files() -> dict[str, Path]:
    here = Path(__file__).parent
    return {path.stem: path for folder in _CREDITS for path in sorted(here.glob(f"{folder}/*.deriv"))}


def _load(path: Path) -> Example:
    text, credit = path.read_text(encoding="utf-8"), _CREDITS[path.parent.name]
    fields = dict(re.findall(r"^(?:# )?(title|teaches|calculus): (.*)$", text, re.MULTILINE))
    return Example(
        path.stem,
        fields["title"],
        fields["teaches"],
        credit,
        fields["calculus"].partition("(")[0],
        f"{text}# {credit}\n",
    )


def all_examples() -> list[Example]:
    return [_load(path) for path in _files().values()]


def find(name: str) -> Example:
    files = _files()
    if name not in files:
        close = get_close_matches(name, [*files, *sheets()], 1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(f"there is no such example; {hint}'calculi examples' lists them")
    return _load(files[name])


def sheets() -> dict[str, str]:
    """The text of each homework sheet, by its name."""
    paths = sorted(Path(__file__).parent.glob("sheets/*.toml"))
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}
