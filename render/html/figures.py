"""Figures as parts of a page."""

import re
from html import unescape
from typing import NamedTuple
from xml.etree import ElementTree

from markupsafe import Markup

from calculi.kernel.derivation import Derivation
from calculi.states.trail import TrailState

_FILE = re.compile(r'<svg viewBox="0 0 (\S+) (\S+)"[^>]*><title>([^<]*)</title>(.*)</svg>\s*', re.DOTALL)


class Svg(NamedTuple):
    """What a page needs to put a figure into an `svg` element of its own."""

    width: float
    height: float
    alt: str
    content: Markup

    @classmethod
    def of(cls, file: bytes) -> "Svg":
        """For a file that `Figure` wrote. Parsing all of it would take a sixth of a move's time."""
        found = _FILE.fullmatch(file.decode())
        if not found:
            raise ValueError("this SVG does not begin with its size and its title")
        return cls(float(found[1]), float(found[2]), unescape(found[3]), Markup(found[4]))

    def parts(self) -> tuple[list[Markup], list[Markup]]:
        """Its shapes from back to front, and the glyphs that they refer to. Equal glyphs have equal ids."""
        root = ElementTree.fromstring(f"<svg>{self.content}</svg>".replace(" xlink:href=", " href="))
        shapes = (child for child in root if child.tag != "defs")
        return list(map(_markup, shapes)), list(map(_markup, root.findall("defs/*")))


def _markup(element: ElementTree.Element) -> Markup:
    return Markup(ElementTree.tostring(element, "unicode"))


def own_views(derivation: Derivation) -> list[str]:
    """The views that show a derivation of this calculus best. There may be none."""
    calculus = derivation.calculus
    has_tree = calculus.branching or isinstance(derivation.state, TrailState)
    # A view may have several names.
    first_names = {view: name for name, view in reversed(calculus.views.items())}
    return [name for name in calculus.views if name in first_names.values()] or ["tree"] * has_tree
