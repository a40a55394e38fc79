"""Fills the templates. They write << value >> and <% statement %>, since braces are taken."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

import jinja2

from render.picture.drawing import Drawing
from render.picture.geometry import number
from render.picture.table import Table
from render.picture.theme import STYLES, Style


@cache
def environment() -> jinja2.Environment:
    return jinja2.Environment(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        finalize=_finalize,
        loader=jinja2.FileSystemLoader(Path(__file__).parent.parent / "templates"),
    )


def _finalize(value: object) -> object:
    if isinstance(value, tuple):
        raise TypeError("rich text must pass through the back end's escaping")
    return number(value) if isinstance(value, float) else value


def fill(template: str, *helpers: Callable[..., object], **values: object) -> str:
    """The template calls each helper by its name, less a leading underscore."""
    named = {helper.__name__.lstrip("_"): helper for helper in helpers}
    return environment().get_template(template).render(named | values)


def look(picture: Drawing | Table, colours: Mapping[str, str]) -> dict[str, Mapping[str, Style | str]]:
    """The `styles` and `colours` that a picture uses, for the top of its file."""
    used = picture.styles()
    styles = {name: style for name, style in STYLES.items() if name in used}
    needed = {colour for style in styles.values() for colour in (style.stroke, style.fill, style.text)}
    return {"styles": styles, "colours": {name: rgb for name, rgb in colours.items() if name in needed}}
