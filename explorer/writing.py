"""A derivation in each format of `trace`."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import render
from calculi import Derivation
from calculi.files.deriv import write_deriv
from calculi.files.log import write_log
from calculi.kernel.table import MOST_ITEMS
from explorer import console
from render import plain

EXTENSIONS = {
    ".txt": "text",
    ".deriv": "deriv",
    ".json": "json",
    ".md": "md",
    ".tex": "latex",
    ".html": "html",
}
"""Of a list in a table's cell."""


def derivation_lines(
    derivation: Derivation,
    format: str,
    *,
    most: int | None = MOST_ITEMS,
    width: int | None = None,
    claims: bool = False,
    afterword: Sequence[str] = (),
    members: Mapping[str, object] | None = None,
) -> Iterable[str]:
    """`afterword` follows the steps, and in JSON `members` take its place."""
    if format == "json":
        return write_log(derivation, members)
    if format == "deriv":
        return chain(write_deriv(derivation, claims), (f"# {line}" for line in afterword))
    if format == "md":
        return plain.markdown(derivation, most, afterword)
    if format == "html":
        from render.html.replay import replay_page

        page = replay_page(derivation, most, afterword)
        console.warn(page.warnings)
        return [page.html]
    if format == "latex":
        limit = None if most else max(len(derivation), 3)
        figure = render.draw(derivation, "table", why=True, limit=limit)
        source = figure.to("tex").decode()
        console.warn(figure.warnings)
        return chain(source.splitlines(), (f"% {line}" for line in afterword))
    return chain(plain.text(derivation, most, width), afterword)
