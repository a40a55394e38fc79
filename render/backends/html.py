"""One self-contained page that steps through a figure's frames."""

from render.backends import Output, svg
from render.html.figures import Svg
from render.html.replay import frames_page
from render.options import Options
from render.picture.drawing import Drawing
from render.picture.table import Table


def write(picture: Drawing | Table, format: str, options: Options) -> Output:
    files, lacking, _ = svg.write(picture, "svg", options)
    return Output(
        [frames_page(list(map(Svg.of, files)), options.title or picture.alt.partition(":")[0]).encode()],
        lacking,
    )
