from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

import lecture_examples
import render
from calculi import Derivation, InputError
from calculi.logic.phrase import counted
from explorer import console
from explorer.running import Job
from explorer.saving import save
from explorer.sources import EXAMPLE, open_source
from render.options import CHOICES, Keywords
from render.picture.drawing import Drawing
from render.views import SLIDES


class _Entry(NamedTuple):
    suffix: str
    flags: str
    figure: render.Figure


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("-o", "--output", metavar="FOLDER", required=True, help="Where the figures and index.md go.")
@click.option("-f", "--format", type=click.Choice(list(render.FORMATS)), default="svg", show_default=True)
@click.option("--negation", type=click.Choice(CHOICES["negation"]), help="An overline, or the negation sign.")
@click.option("--theme", type=click.Choice(CHOICES["theme"]), help="Colours, or black and white.")
def gallery(names: tuple[str, ...], output: str, format: str, **look: Any) -> None:
    """Draw the lecture examples in every view that fits, but for the slides.

    Without a NAME it draws them all. The index has the command beside each figure.

    \b
    Example:
      calculi gallery cdbl-far-jump st-unsat -o figures
    """
    examples = [lecture_examples.find(name.removeprefix(EXAMPLE)) for name in dict.fromkeys(names)]
    folder, count = Path(output), 0
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", file=output) from None
    index = ["# Figures of the lecture examples"]
    is_image = render.FORMATS[format].media_type.startswith("image/")
    for example in examples or lecture_examples.all_examples():
        source = EXAMPLE + example.name
        derivation = Job(open_source(source), None, {}).derivation()
        index += ["", f"## {example.title}", "", f"{example.teaches} {example.credit}."]
        for suffix, flags, figure in _entries(
            derivation, {name: value for name, value in look.items() if value}
        ):
            file = f"{example.name}-{suffix}.{format}"
            figure.save(folder / file, write=save)
            console.warn(f"{file}: {warning}" for warning in figure.warnings)
            index += [
                "",
                f"`calculi draw {source} {flags} -o {file}`",
                "",
                f"{'!' * is_image}[{suffix}]({file})",
            ]
            count += 1
    console.emit(index, str(folder / "index.md"))
    console.emit([f"{counted(count, 'figure')} and index.md written to {output}."])


def _entries(derivation: Derivation, look: dict[str, Any]) -> Iterator[_Entry]:
    for name, view in render.views_of(derivation).items():
        if name == SLIDES:
            continue
        shown: list[object] = []
        for variant, options in {"": Keywords(), **view.variants}.items():
            keywords: dict[str, Any] = {**options, **look}
            try:
                figure = render.draw(derivation, name, **keywords)
            except InputError:
                # The view refuses a derivation that lacks what it shows, such as a conflict.
                continue
            picture = figure.picture
            content = picture.texts()
            if content not in shown and not (isinstance(picture, Drawing) and not picture.edges):
                shown.append(content)
                flags = (
                    f"--{key}" if value is True else f"--{key} {value}" for key, value in keywords.items()
                )
                yield _Entry(f"{name}-{variant}".rstrip("-"), " ".join([f"--view {name}", *flags]), figure)
