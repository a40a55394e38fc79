"""`draw`, and the figure that it returns."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from calculi.files.output import write_whole
from calculi.kernel.derivation import Derivation
from calculi.logic.errors import InputError
from calculi.logic.notations import using
from render.backends import FORMATS, Output
from render.options import Keywords, Options
from render.picture.drawing import MARGIN, Drawing, side_by_side
from render.picture.geometry import Box
from render.picture.table import Table
from render.picture.text import characters, words
from render.views import SLIDES, find_view

if TYPE_CHECKING:
    from render.layout.ruler import Ruler

_MOST_IN_A_ROW = 4


class Figure:
    """A picture that can be written in every format. It does not follow later steps of its derivation."""

    def __init__(
        self, picture: Drawing | Table, options: Options, for_latex: Drawing | Table | None = None
    ) -> None:
        """`for_latex` is the picture with room for the code points of what pdflatex cannot set."""
        self.picture = picture if options.stepwise else picture.still()
        self.options = options
        self.warnings: list[str] = []
        """What was left out or replaced. Writing a format can add to it."""
        self._for_latex = for_latex and (for_latex if options.stepwise else for_latex.still())

    @property
    def alt(self) -> str:
        """The text alternative."""
        return self.picture.alt

    @property
    def boxes(self) -> dict[str, Box]:
        """For each literal of a graph, by signed name, its node's box in the units of the SVG's viewBox.

        Of small multiples, those of the first.
        """
        boxes: dict[str, Box] = {}
        if isinstance(self.picture, Drawing):
            for node in self.picture.moved_to(MARGIN, MARGIN).nodes:
                if node.literal:
                    boxes.setdefault(node.literal, node.box)
        return boxes

    def files(self, format: str) -> list[bytes]:
        """One file's content; in step-by-step mode, an SVG or PNG for each frame."""
        format = format_named(format)
        backend = FORMATS[format].backend
        picture = (backend == "latex" and self._for_latex) or self.picture
        output: Output = import_module(f"render.backends.{backend}").write(picture, format, self.options)
        self.warnings += (each for each in output.warnings if each not in self.warnings)
        if output.lacking:
            points = [f"U+{ord(each):04X}" for each in sorted(output.lacking)]
            listed = ", ".join(points[:8] + ["..."] * (len(points) > 8))
            warning = f".{format} has no glyph for {listed}; the figure shows the code point instead"
            if warning not in self.warnings:
                self.warnings.append(warning)
        return output.files

    def to(self, format: str) -> bytes:
        """The content of the file; of numbered images, the last."""
        return self.files(format)[-1]

    def save(
        self, path: str | os.PathLike[str], *, write: Callable[[Path, bytes], None] = write_whole
    ) -> list[Path]:
        """Writes the format that the extension names. Frames become NAME-01.png, NAME-02.png and so on."""
        path = Path(path)
        format = format_of(path)
        files, paths = self.files(format), [path]
        if self.options.stepwise and FORMATS[format].media_type.startswith("image/"):
            digits = max(2, len(str(len(files))))
            paths = [path.with_stem(f"{path.stem}-{number:0{digits}}") for number in range(1, len(files) + 1)]
        for target, data in zip(paths, files, strict=True):
            write(target, data)
        return paths

    def _repr_svg_(self) -> str:
        return self.to("svg").decode()


def format_named(name: str) -> str:
    format = str(name).lower().removeprefix(".")
    if format not in FORMATS:
        raise InputError(f"there is no figure format {name!r}; the formats are {', '.join(FORMATS)}")
    return format


def format_of(path: Path) -> str:
    if path.suffix.lower().removeprefix(".") not in FORMATS:
        raise InputError(f"a figure's name must end in one of .{', .'.join(FORMATS)}", file=str(path))
    return format_named(path.suffix)


def draw(derivation: Derivation, view: str | None = None, **keywords: Unpack[Keywords]) -> Figure:
    """Draws one of `views_of(derivation)`, by default the first. The keywords are the fields of `Options`.

    Raises an InputError for a view that does not fit, a bad option, or steps that the derivation lacks.
    """
    options = Options.of(keywords)
    if view == SLIDES:
        options = replace(options, stepwise=True)
    return _figure(options, lambda ruler: _pictured(derivation, view, options, ruler))


def draw_together(
    derivations: Mapping[str, Derivation], view: str = "tree", **keywords: Unpack[Keywords]
) -> Figure:
    """The drawings of several derivations side by side, each under its name."""
    from render.layout.captions import headed

    options = Options.of(keywords)

    def make(ruler: "Ruler") -> tuple[Drawing, list[str]]:
        drawings: list[Drawing] = []
        warnings: list[str] = []
        for name, derivation in derivations.items():
            picture, own = _pictured(derivation, view, replace(options, title=name), ruler)
            if not isinstance(picture, Drawing):
                raise InputError("tables cannot stand side by side")
            drawings.append(picture)
            warnings += (f"{name}: {warning}" for warning in own)
        if not drawings:
            raise InputError("there is no derivation to draw")
        columns = math.ceil(len(drawings) / math.ceil(len(drawings) / _MOST_IN_A_ROW))
        return headed(side_by_side(drawings, columns), ruler, words(options.title or "", bold=True)), warnings

    return _figure(options, make)


def _pictured(
    derivation: Derivation, asked: str | None, options: Options, ruler: "Ruler"
) -> tuple[Drawing | Table, list[str]]:
    from render.views.context import Context

    name, view = find_view(derivation, asked, options.layout)
    try:
        module = import_module(view.module)
    except ImportError as error:
        raise InputError(f"the view {name} cannot be loaded: {error}") from error
    context = Context(derivation, options, ruler)
    picture = module.view(context)
    ignored = filter(
        options.is_set, sorted(view.ignores | ({"aspect", "blank"} if name != SLIDES else set()))
    )
    return picture, [
        *(f"the view {name} does not use the option {each}" for each in ignored),
        *context.warnings,
    ]


def _figure(options: Options, make: "Callable[[Ruler], tuple[Drawing | Table, list[str]]]") -> Figure:
    from render.backends.latex_text import lacks
    from render.layout.ruler import Ruler

    with using(options.notation):
        picture, warnings = make(Ruler())
        for_latex = make(Ruler(lacks))[0] if any(map(lacks, characters(picture.texts()))) else None
    figure = Figure(picture, options, for_latex)
    figure.warnings += dict.fromkeys(warnings)
    return figure
