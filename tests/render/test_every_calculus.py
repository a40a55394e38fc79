"""What holds for all calculi: defaults, refusals, and every format."""

import shutil
import subprocess
import sys
from copy import copy

import pytest

import calculi
from calculi import InputError
from calculi.search.catalog import BUILT_IN, find_calculus
from render import VIEWS, draw, views_of
from render.views import table
from tests.render.pictures import AWKWARD_TITLE, collisions, said

HORN = "<[größe], [-größe,x_a], [-x_a,-g'], [-x12,g']>"
WITH_OWN_VIEWS = [name for name in BUILT_IN if find_calculus(name).views]


def short_run(name):
    calculus = find_calculus(name)
    formula = "-(größe -> x_a) | (x12 & größe)" if calculus.on_formulas else HORN
    return calculi.run(formula, calculus, max_steps=5)


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_default_comes_first_and_tree_and_table_always_fit(name):
    run = short_run(name)
    assert draw(run).picture == draw(run, next(iter(views_of(run)))).picture
    assert collisions(draw(run, "tree").picture) == []
    assert draw(run, "table").picture.rows


def test_every_view_fits_some_calculus():
    fitting = [view for name in BUILT_IN for view in views_of(short_run(name)).values()]
    assert [name for name, view in VIEWS.items() if view not in fitting] == []


@pytest.mark.parametrize(("formula", "name"), [("p -> q", "nnf"), ("<[1], [-1]>", "gsat(N=1, M=1)")])
@pytest.mark.parametrize("view", [None, "tree", "table"])
def test_an_end_with_no_verdict_is_named_and_is_no_conflict(formula, name, view):
    run = calculi.run(formula, name)
    picture = draw(run, view).picture
    assert not picture.styles() & {"conflict", "conflictcell", "model", "modelcell"}
    assert any(run.ending in said(text) for text in picture.texts())


@pytest.mark.parametrize("view", [None, "tree", "table"])
def test_a_formula_is_not_distributed_for_its_picture(view):
    run = calculi.run(" | ".join(f"(a{n} & b{n})" for n in range(30)), "tseitin", max_steps=2)
    draw(run, view)
    assert "clauses" not in vars(run.formula)


@pytest.mark.parametrize(
    ("name", "view", "message"),
    [
        (
            "nnf",
            "cuts",
            "nnf keeps no trail, so the view cuts does not fit; its views are rewrites, tree, table, slides$",
        ),
        ("dpll", "plot", "dpll flips no atoms.*its views are tree, table, slides$"),
        ("tseitin", "rewrites", "its views are definitions, tree, table, slides$"),
        ("resolution", "pie", "no view 'pie'; the views are resolution, tree, table, slides$"),
    ],
)
def test_a_view_that_does_not_fit_names_those_that_do(name, view, message):
    with pytest.raises(InputError, match=message):
        draw(short_run(name), view)


def test_another_package_can_bring_a_view():
    calculus = copy(find_calculus("horn"))
    calculus.views = {"mine": table.__name__, "lost": "no_such_package.view"}
    run = calculi.run(HORN, calculus)
    assert draw(run).picture == draw(run, "table").picture
    with pytest.raises(InputError, match="the view lost cannot be loaded"):
        draw(run, "lost")


@pytest.mark.parametrize("name", WITH_OWN_VIEWS)
@pytest.mark.parametrize("formula", ["<>", "<[]>"])
def test_a_default_view_takes_a_derivation_with_nothing_in_it(name, formula):
    assert draw(calculi.start(formula, name)).to("svg").startswith(b"<svg")


@pytest.mark.parametrize("name", WITH_OWN_VIEWS)
def test_frames_differ_and_graphviz_reads_the_dot(name):
    figure = draw(short_run(name), stepwise=True, title=AWKWARD_TITLE)
    images = figure.files("svg")
    assert len(set(images)) == len(images) == figure.picture.frame_count
    if shutil.which("dot"):
        done = subprocess.run(["dot", "-Tsvg"], input=figure.to("dot"), capture_output=True, check=True)
        assert b"rror" not in done.stderr


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_fragments_compile_as_slides(tmp_path):
    names = "cnf", "gsat", "split-horn", "fraig", "random-walk"
    slides = (draw(short_run(name), stepwise=True, fragment=True, why=True, steps=(1, 1)) for name in names)
    (tmp_path / "all.tex").write_text(
        "\\documentclass{beamer}\\usepackage[T1]{fontenc}"
        "\\usepackage{lmodern,amssymb,array,booktabs,colortbl,tikz,adjustbox}"
        "\\usetikzlibrary{arrows.meta,calc,shapes.geometric}\\begin{document}\n"
        + "".join(figure.to("tex").decode() for figure in slides)
        + "\\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout[-1500:]


def test_plain_text_loads_no_figure_code():
    program = "import sys, explorer.commands.trace; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.split()
    assert b"render.plain" in loaded
    assert not {b"render.figure", b"render.picture", b"render.views", b"render.options"} & set(loaded)
