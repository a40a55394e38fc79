import re
import shutil
import struct
import subprocess
import sys
import zlib
from itertools import pairwise
from xml.etree import ElementTree

import pytest
import typst

import calculi
from render import FORMATS, Figure, draw
from render.layout import wasm
from render.layout.captions import captioned
from render.layout.ruler import Ruler
from render.options import Options
from render.picture.drawing import Drawing, Edge, Line, Node, Region, side_by_side
from render.picture.frames import Frames
from render.picture.geometry import Box, Point, polyline
from render.picture.notation import Setter
from render.picture.text import words
from tests.render.pictures import AWKWARD_TITLE, awkward_names, backjump, collisions, random_run

SVG = "{http://www.w3.org/2000/svg}"
needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def inked_rows(source):
    """Whether each pixel of the rendering differs from white, judged by its blue."""
    png = typst.compile(source, format="png", ppi=48, ignore_system_fonts=True)
    width, height = struct.unpack(">II", png[16:24])
    data, at = b"", 8
    while at < len(png):
        (length,) = struct.unpack(">I", png[at : at + 4])
        data += png[at + 8 : at + 8 + length] * (png[at + 4 : at + 8] == b"IDAT")
        at += length + 12
    raw, stride = zlib.decompress(data), 4 * width + 1
    rows, above = [], [0] * width
    for y in range(height):
        kind, row = raw[y * stride], []
        for x, value in enumerate(raw[y * stride + 3 : (y + 1) * stride : 4]):
            a, b, c = row[-1] if x else 0, above[x], above[x - 1] if x else 0
            paeth = min((a, b, c), key=lambda each: abs(a + b - c - each)) if kind == 4 else 0
            row.append((value + (0, a, b, (a + b) // 2, paeth)[kind]) % 256)
        rows.append([value < 250 for value in row])
        above = row
    return rows


def sampler():
    """Every kind of item, as the graph views use them."""
    text = Setter(calculi.parse("<[1,x2]>").names)
    nodes = [
        Node("a", text.literal(-1, decision=True, level=3), Box(0, 0, 30, 30), "decision", "ellipse"),
        Node("b", text.literal(2, level=3), Box(80, 0, 40, 30), "conflict", "ellipse", Frames(2)),
    ]
    edge = Edge("a", "b", polyline(Point(30, 15), Point(80, 15)), arrow=True, frames=Frames(2))
    tint = Region(polyline(Point(55, -9), Point(130, -9), Point(130, 40), Point(55, 40)), "conflictcell")
    cut = Line(polyline(Point(55, -9), Point(55, 40)), "jump", Frames(1, 1))
    return captioned(Drawing(nodes, [edge], [cut], [tint], alt="Two nodes."), Ruler(), words("a cut"))


@pytest.mark.parametrize("view", ["tree", "table"])
@pytest.mark.parametrize("calculus", ["dpll", "dpll-cdbl"])
def test_no_ink_reaches_the_edge_of_the_page(view, calculus):
    rows = inked_rows(draw(random_run(4, calculus, 4, 9), view, title="Wide " * 12).to("typ"))
    assert any(map(any, rows))
    assert not any(rows[1] + rows[-2] + [row[1] or row[-2] for row in rows])


def test_the_ruler_agrees_with_typst():
    figure = draw(awkward_names())
    source = figure.to("typ").decode()
    texts = re.findall(r'node\("(\w+)", \([^)]*\), (.*)\) //', source)
    sizes = ", ".join(f'measure(styled("{style}", say({text})))' for style, text in texts)
    probe = f"{source}\n#context [#metadata(({sizes}).map(it => (it.width.pt(), it.height.pt()))) <m>]"
    answer = typst.query(probe.encode(), "<m>", field="value", one=True, ignore_system_fonts=True)
    expected = [
        length for node in figure.picture.nodes for length in (node.box.width - 12, node.box.height - 5)
    ]
    assert [float(each) for each in re.findall(r"[\d.]+", answer)] == pytest.approx(expected, abs=1)


def test_another_process_writes_the_same_bytes(tmp_path, monkeypatch):
    program = (
        "import sys, calculi, render\n"
        "for view in render.views_of(calculi.load(sys.argv[1])):\n"
        "    figure = render.draw(calculi.load(sys.argv[1]), view)\n"
        "    for format in render.FORMATS: figure.save(f'{view}.{format}')"
    )
    monkeypatch.setenv("PYTHONHASHSEED", "7")
    subprocess.run([sys.executable, "-c", program, calculi.to_deriv(backjump())], cwd=tmp_path, check=True)
    for view in "tree", "table":
        figure = draw(backjump(), view)
        for format in FORMATS:
            assert figure.to(format) == (tmp_path / f"{view}.{format}").read_bytes(), (view, format)
        assert b"CreationDate" not in figure.to("pdf")


def test_svg_has_a_text_alternative():
    root = ElementTree.fromstring(draw(backjump(), title=AWKWARD_TITLE).to("svg"))
    alt = root.find(f"{SVG}title").text
    assert root.get("role") == "img"
    assert alt.startswith(AWKWARD_TITLE.replace("\x07", "<U+0007>"))
    assert "8 steps, SAT" in alt and "by CDBL [¬2, ¬4] back to (1*, 2)" in alt


@pytest.mark.parametrize("view", ["tree", "table"])
def test_users_text_stays_text_in_dot(view):
    source = draw(awkward_names(), view, title=AWKWARD_TITLE).to("dot").decode()
    assert "漢" in source and "x_a" in source
    if view == "table":
        if not shutil.which("dot"):
            pytest.skip("only a system dot reads HTML-like labels")
        svg = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True).stdout
    else:
        svg = wasm.run(source, "svg")
    texts = " ".join(text.text or "" for text in ElementTree.fromstring(svg).iter(f"{SVG}text"))
    assert AWKWARD_TITLE.replace("\x07", "<U+0007>") in " ".join(texts.split())
    assert "größe" in texts


def test_typst_gets_strings_and_code_points_for_what_its_fonts_lack():
    figure = draw(awkward_names(), title='#panic() "\\')
    source = figure.to("typ").decode()
    for code in (
        'strong("#panic()")',
        r'strong("\"\\")',
        'atom("x_a")',
        'neg("x", sub: "12")',
        'atom("<U+6F22>")',
    ):
        assert code in source
    assert 'atom("жук")' in source and 'atom("g", primes: 1)' in source
    assert figure.warnings == [".typ has no glyph for U+6F22; the figure shows the code point instead"]


def test_latex_is_ascii_and_makes_room_for_its_code_points():
    figure = draw(awkward_names(), title="5% & #1")
    source = figure.to("tex").decode("ascii")
    for code in (
        r"\textbf{5\%}",
        r"\textit{gr\"{o}\ss{}e}",
        r"\overline{\alpha }",
        r"x\_a",
        r"\overline{x}_{12}",
        "U+0561",
    ):
        assert code in source
    assert "U+0561, U+6F22" in figure.warnings[0]
    widest = max(map(float, re.findall(r"sat box=\{([\d.]+)\}", source)))
    assert widest != round(max(node.box.width for node in figure.picture.nodes), 2)


def test_the_negation_sign_replaces_the_overline_and_black_and_white_has_only_greys():
    source = draw(backjump(), negation="neg", theme="bw").to("typ").decode()
    assert "neg(" not in source and '¬", atom("4")' in source
    assert {len({rgb[:2], rgb[2:4], rgb[4:]}) for rgb in re.findall(r'rgb\("#(\w+)"', source)} == {1}


def test_frames_only_add_to_the_picture():
    images = [ElementTree.fromstring(svg) for svg in draw(backjump(), stepwise=True).files("svg")]
    shapes = [
        {(path.get("d"), path.get("transform")) for path in image.iter(f"{SVG}path")} for image in images
    ]
    assert len(images) == 9 and len({image.get("viewBox") for image in images}) == 1
    assert all(earlier < later for earlier, later in pairwise(shapes))


def test_drawings_compose_side_by_side():
    tree = draw(backjump()).picture
    three = side_by_side([tree] * 3, columns=2, gap=10)
    assert three.bounds[2:] == pytest.approx([2 * tree.bounds.width + 10, 2 * tree.bounds.height + 10])
    assert len({node.name for node in three.nodes}) == 3 * len(tree.nodes)
    assert three.edges[-1].head == "d3-n8"
    assert collisions(three) == []


def test_a_still_figure_is_the_last_frame():
    still = Figure(side_by_side([sampler()] * 2), Options())
    assert not still.picture.lines and len(still.picture.edges) == 2
    assert 'atom("x", sub: "2@3")' in still.to("typ").decode()
    assert len(Figure(sampler(), Options(stepwise=True)).files("png")) == 2


def pdflatex(folder, source):
    (folder / "main.tex").write_bytes(source)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    status = subprocess.run(command, cwd=folder, capture_output=True, check=False).returncode
    log = (folder / "main.log").read_text("latin-1")
    assert status == 0, log[-1500:]
    assert not re.findall("Overfull.*|Missing character.*", log)
    return int(re.search(r"\((\d+) pages?", log)[1])


@needs_pdflatex
@pytest.mark.parametrize("view", ["tree", "table"])
@pytest.mark.parametrize("stepwise", [False, True])
def test_pdflatex_compiles_a_document(tmp_path, view, stepwise):
    figure = draw(awkward_names(), view, title=AWKWARD_TITLE, stepwise=stepwise, steps=(1, 3))
    assert pdflatex(tmp_path, figure.to("tex")) == figure.picture.frame_count


@needs_pdflatex
def test_pdflatex_compiles_fragments_with_the_preamble_that_they_name(tmp_path):
    every_character = "".join(map(chr, [*range(33, 0x180), *range(0x391, 0x3CA), *range(0x400, 0x460)]))
    title = " ".join(re.findall("...", every_character, re.DOTALL))
    fragments = [
        draw(backjump(), fragment=True).to("tex"),
        draw(backjump(), "table", why=True, fragment=True).to("tex"),
        draw(random_run(1, "dpll-nb", 12, 60), "table", limit=30, title=title, fragment=True).to("tex"),
        Figure(sampler(), Options(fragment=True)).to("tex"),
    ]
    preamble = b"".join(re.search(rb"%   (.*\n)", fragment)[1] for fragment in fragments)
    body = b"\\clearpage\n".join(fragments)
    page = rb"\documentclass{article}\usepackage[margin=1cm]{geometry}"
    assert pdflatex(tmp_path, page + preamble + rb"\begin{document}" + body + rb"\end{document}") > 2


@needs_pdflatex
def test_pdflatex_compiles_fragments_in_and_between_beamer_frames(tmp_path):
    overlays = Figure(sampler(), Options(fragment=True, stepwise=True)).to("tex")
    (tmp_path / "tree.tex").write_bytes(draw(backjump(), fragment=True, steps=(1, 1)).to("tex"))
    preamble = rb"\documentclass{beamer}" + re.search(rb"%   (.*\n)", overlays)[1]
    body = overlays + rb"\begin{frame}\input{tree}\end{frame}"
    assert pdflatex(tmp_path, preamble + rb"\begin{document}" + body + rb"\end{document}") == 3
