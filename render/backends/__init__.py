"""Back ends write a picture in one format. They know nothing of views or calculi."""

from typing import NamedTuple


class Format(NamedTuple):
    backend: str
    """The module here whose `write(picture, format, options)` gives the Output. It is imported when used."""
    media_type: str


class Output(NamedTuple):
    files: list[bytes]
    """One, or an image for each frame."""
    lacking: frozenset[str] = frozenset()
    """The characters that were set as code points."""
    warnings: tuple[str, ...] = ()


FORMATS = {
    "svg": Format("svg", "image/svg+xml"),
    "pdf": Format("typst", "application/pdf"),
    "png": Format("typst", "image/png"),
    "typ": Format("typst", "text/vnd.typst"),
    "tex": Format("latex", "application/x-tex"),
    "dot": Format("dot", "text/vnd.graphviz"),
    "html": Format("html", "text/html"),
}
