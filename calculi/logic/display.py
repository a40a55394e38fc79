"""How Jupyter gets a table or a figure of our objects."""

from pkgutil import resolve_name


def displayed(value: object) -> str:
    """Found by name, since `calculi` must load without `render`."""
    return str(resolve_name("render.html.notebook:html")(value))
