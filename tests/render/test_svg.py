"""The SVG back end draws what Typst draws."""

import io

import pytest
import typst
from PIL import Image, ImageChops, ImageFilter

import render
from tests.render.pictures import awkward_names
from tests.render.test_slides import example


def grey(png):
    return Image.open(io.BytesIO(png)).convert("L")


def difference(svg, png):
    """The most that any spot of about two points differs, from 0 to 255."""
    page = f"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes({tuple(svg)}))"
    ours, theirs = grey(typst.compile(page.encode(), format="png", ppi=288)), grey(png)
    assert ours.size == pytest.approx(theirs.size, abs=2)
    blurred = (each.crop((0, 0, *theirs.size)).filter(ImageFilter.GaussianBlur(5)) for each in (ours, theirs))
    return ImageChops.difference(*blurred).getextrema()[1]


@pytest.mark.parametrize(
    ("name", "view", "options"),
    [
        ("cdcl-explain", "cuts", {"notation": "handbook", "title": "Größe, Δένδρο, дерево: first office"}),
        ("cdbl-far-jump", "tree", {}),
        ("skip-and-resolve", "table", {"why": True, "notation": "sets", "title": "A table"}),
        ("negation-to-cnf", "rewrites", {}),
        ("fraig", "circuit", {"step": 0}),
        ("sets-split", "tree", {"theme": "bw"}),
    ],
)
def test_both_back_ends_give_the_same_picture(name, view, options):
    figure = render.draw(example(name), view, **options)
    assert difference(figure.to("svg"), figure.to("png")) < 45


def test_the_comparison_sees_a_missing_bar():
    figure = render.draw(example("nb-unsat"), "tree")
    svg = figure.to("svg").replace(b'height="45"', b'height="0"')
    assert difference(svg, figure.to("png")) > difference(figure.to("svg"), figure.to("png")) + 10


def test_a_rare_letter_is_text_and_a_lacking_one_is_spelt_out():
    figure = render.draw(awkward_names(), "table", title="שלום")
    assert ">ש</text>" in figure.to("svg").decode()
    assert "U+6F22" in figure.warnings[0]
