"""DOT, which Graphviz places anew. Its labels are plain text: not every renderer can draw an overline."""

import html

from render.backends import Output
from render.backends.templating import fill, look
from render.layout.graph import RANKDIR
from render.options import Options
from render.picture.drawing import Drawing
from render.picture.table import Table
from render.picture.text import (
    NEWLINE,
    Text,
    characters,
    is_invisible,
    join,
    mark_styles,
    plain,
    runs,
    visible,
)


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    picture = picture.still()
    helpers = _quoted, _marked_up
    values: dict[str, object] = {**look(picture, options.colours)}
    if isinstance(picture, Drawing):
        caption = join((label.text for label in picture.labels if not (label.of or label.is_local)), NEWLINE)
        values |= {"tags": {label.of: label.text for label in picture.labels if label.of}}
        rankdir = RANKDIR[picture.direction]
        source = fill("drawing.dot.j2", *helpers, drawing=picture, caption=caption, rankdir=rankdir, **values)
    else:
        caption = join((picture.title, picture.caption), NEWLINE)
        source = fill("table.dot.j2", *helpers, table=picture, caption=caption, **values)
    return Output([source.encode()], frozenset(filter(is_invisible, characters(picture.texts()))))


def _quoted(text: Text, indent: str = "") -> str:
    if mark_styles([text]):
        return f"<{_marked_up(text)}>"
    # Graphviz reads entities even in a quoted string.
    string = visible(plain(text)).replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "\\n".join(indent + line for line in string.split("\n")) + '"'


def _marked_up(text: Text) -> str:
    """For an HTML-like label, in which Graphviz still expands \\N, and takes no empty text."""
    parts = []
    for is_marked, run in runs(text):
        string = html.escape(visible(plain(run)), quote=False).replace("\\", "\\\\").replace("]", "&#93;")
        parts.append(f"<B><U>{string}</U></B>" if is_marked and string else string.replace("\n", "<BR/>"))
    return "".join(parts) or " "
