"""Decks: what they tell, that nothing moves, and that no text is small."""

import math
import re
from itertools import combinations, pairwise
from pathlib import Path

import pypdf
import pytest

import calculi
import lecture_examples
import render
from explorer.running import Job
from explorer.sources import open_source
from render.picture.geometry import Box
from render.picture.theme import STYLES
from tests.render.pictures import overlap, random_run, said
from tests.support.command import command


def example(name):
    return Job(open_source(f"example:{name}"), None, {}).derivation()


def pages(deck):
    return [deck.frame(number) for number in range(1, deck.frame_count + 1)]


def require_fit(deck):
    assert deck.frame_count == len(deck.told)
    assert deck.scale * STYLES["formula"].size >= 9
    for page in pages(deck):
        boxes = [(said(each.text), each.box) for each in page.lettered() if each.text]
        assert [text for text, box in boxes if not Box(0, 0, *deck.page).holds(box)] == []
        assert [
            (a, b)
            for (a, one), (b, other) in combinations(boxes, 2)
            if overlap(one.grown(-1), other.grown(-1))
        ] == []


@pytest.mark.parametrize("name", [each.name for each in lecture_examples.all_examples()])
def test_every_example_has_a_deck_that_fits(name):
    run = example(name)
    deck = render.draw(run, "slides", aspect=("16:9", "4:3")[len(name) % 2]).picture
    assert deck.frame_count > len(run)
    require_fit(deck)


@pytest.mark.parametrize("calculus", ["dpll-cdbl", "cdcl", "dpll-nb", "dpll"])
def test_a_long_run_scrolls(calculus):
    require_fit(render.draw(random_run(3, calculus, 14, 58), "slides", notation="handbook", limit=40).picture)


def test_the_cut_moves_back_then_the_clause_is_learned_and_the_jump_shown():
    deck = render.draw(example("cdbl-far-jump"), "slides").picture
    first = next(n for n, each in enumerate(deck.told) if each.startswith("Conflict"))
    told, shown = deck.told[first : first + 5], pages(deck)[first : first + 5]
    assert [each.split()[0] for each in told] == ["Conflict:", "Resolve", "Learn", "Jump", "CDBL"]
    assert "[¬3, ¬8]" in told[1]
    assert [sum(x.style == "shifted" for x in page.nodes) for page in shown] == [0, 1, 1, 0, 0]
    assert [sum(x.style == "cut" for x in page.lines) for page in shown] == [1, 1, 1, 0, 0]
    styles = [{x.name: x.style for x in page.nodes}.get("clause-8") for page in shown]
    assert styles == [None, None, "falseclause", "unitclause", "trueclause"]


@pytest.mark.parametrize(
    "name", ["cdbl-far-jump", "cdcl-explain", "st-unsat", "obdd-good-order", "tableau-open"]
)
def test_nothing_moves(name):
    places = [
        {x.name: x.box[:2] for x in page.nodes if "trail" not in x.name}
        for page in pages(render.draw(example(name), "slides").picture)
    ]
    for before, after in pairwise(places):
        assert {x: before[x] for x in before if x in after} == {x: after[x] for x in before if x in after}
    assert places[-1].keys() & places[-2].keys()


@pytest.mark.parametrize("name", ["obdd-bad-order", "fraig"])
def test_the_nodes_of_a_diagram_keep_their_places(name):
    nodes = render.draw(example(name), stepwise=True).picture.nodes
    assert len({(x.name, x.box) for x in nodes}) == len({x.name for x in nodes}) < len(nodes)


def test_a_blank_slide_shows_nothing_that_its_step_adds():
    run = example("cdbl-far-jump")
    full, blank = (pages(render.draw(run, "slides", blank=each).picture) for each in (False, True))
    for before, page in zip(full, blank[1:], strict=False):
        assert {x.text for x in page.nodes if x.text} <= {x.text for x in before.nodes}
        assert any(said(x.text).endswith("?") for x in page.labels)
    assert sum(x.style == "open" for x in blank[1].nodes) == 2


@pytest.mark.parametrize(("aspect", "ratio"), [("16:9", 16 / 9), ("4:3", 4 / 3)])
def test_the_formats(tmp_path, monkeypatch, aspect, ratio):
    monkeypatch.chdir(tmp_path)
    for format in "pdf", "html", "typ":
        assert (
            command(f"draw example:cdcl-explain --view slides --aspect {aspect} -o d.{format}").exit_code == 0
        )
    found = pypdf.PdfReader("d.pdf").pages
    assert found[0].mediabox.width / found[0].mediabox.height == pytest.approx(ratio, abs=0.01)
    assert len(found) == Path("d.html").read_text(encoding="utf-8").count("<template>") == 19


def test_beamer_keeps_nine_points(pdflatex):
    path = pdflatex(render.draw(example("cdcl-explain"), "slides", notation="handbook").to("tex"))
    assert len(pypdf.PdfReader(path).pages) == 19
    assert "Overfull" not in path.with_suffix(".log").read_text(encoding="latin-1")


def test_a_moved_node_takes_its_edges_and_labels_along(pdflatex):
    source = render.draw(calculi.run("<[-1,2], [-2,3], [-2,-3]>", decide="1"), "conflict").to("tex").decode()
    assert not re.search(r"\$[^$]*\\(?:[,;!]|hspace|penalty|mkern)", source)
    # TikZ reports where each edge ends and where each node is.
    probe = r"""\tikzset{sat arrow/.append style={postaction=decorate, decoration={markings,
      mark=at position 0 with {\pgfgettransformentries\a\b\c\d\x\y\typeout{end \x\space\y}},
      mark=at position 1 with {\pgfgettransformentries\a\b\c\d\x\y\typeout{end \x\space\y}}}}}
    \begin{tikzpicture}"""
    source = source.replace(r"\begin{tikzpicture}", probe).replace(
        "{arrows.meta", "{decorations.markings,arrows.meta"
    )
    place = re.search(r"\(lit-2\) at \(([\d.]+),([\d.]+)\)", source)
    x, y = float(place[1]) + 15, float(place[2]) + 90
    path = pdflatex(source.replace(place[0], f"(lit-2) at ({x},{y})").encode())
    ends = re.findall(r"end (\S+)pt ?(\S+)pt", path.with_suffix(".log").read_text(encoding="latin-1"))
    assert len(ends) == 8
    assert sum(math.dist((float(a), -float(b)), (x, y)) < 17 for a, b in ends) == 3
    assert len(re.findall(r"\\draw.*node\[sat label", source)) == 4


@pytest.mark.parametrize("package", ["forest", "bussproofs"])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("sets-split", {}),
        ("tableau-open", {}),
        ("nb-unsat", {}),
        ("cdbl-far-jump", {"view": "resolution", "layout": "tree"}),
    ],
)
def test_trees_for_other_packages(pdflatex, package, name, options):
    figure = render.draw(example(name), package=package, **options)
    source = figure.to("tex")
    assert source.count(b"name=" if package == "forest" else b"C{") == len(figure.picture.nodes)
    assert len(pypdf.PdfReader(pdflatex(source)).pages) == 1


def test_a_graph_is_no_tree():
    with pytest.raises(calculi.InputError, match="this figure is none"):
        render.draw(example("cdcl-explain"), "conflict", package="forest").to("tex")


@pytest.mark.parametrize(
    ("name", "options"),
    [("cdbl-far-jump", {"layout": "exam"}), ("truth-table", {}), ("cdbl-far-jump", {"why": True})],
)
def test_a_wide_table_fits_the_line(pdflatex, name, options):
    fragment = render.draw(example(name), "table", fragment=True, **options).to("tex").decode()
    preamble = fragment.splitlines()[2].lstrip("% ")
    path = pdflatex(
        f"\\documentclass{{article}}{preamble}\\begin{{document}}\n{fragment}\\end{{document}}".encode()
    )
    excess = re.findall(
        r"Overfull \\hbox \(([\d.]+)pt", path.with_suffix(".log").read_text(encoding="latin-1")
    )
    assert max(map(float, excess), default=0) < 5
