import random
import re
from dataclasses import replace
from itertools import islice
from xml.etree import ElementTree

import pytest

import calculi
from calculi import InputError
from render import draw
from render.layout import wasm
from render.picture.geometry import samples
from tests.render.graphs import clashes, crossed, edges_across, example, random_conflict
from tests.render.pictures import derived, said
from tests.support.formulas import text, three_sat

TWO_CLAUSES, TWO_FIRST = "graph-two-conflict-clauses", "graph-two-first-uip-clauses"


def edges(figure):
    literals = {node.name: node.literal for node in figure.picture.nodes}
    return {(literals[edge.tail], literals[edge.head]) for edge in figure.picture.edges}


def labels(figure, style):
    return [said(label.text) for label in figure.picture.labels if label.style == style]


def styles(figure):
    return {node.literal: node.style for node in figure.picture.nodes}


def in_frame(picture, frame):
    kinds = "nodes", "edges", "lines", "regions", "labels"
    shown = {kind: [item for item in getattr(picture, kind) if item.frames.shows(frame)] for kind in kinds}
    return replace(picture, **shown)


def fan(width):
    """One decision forces `width` literals, which make one clause false."""
    atoms = range(2, width + 2)
    clauses = [[-1, atom] for atom in atoms] + [[-atom for atom in atoms]]
    return derived("dpll-cdbl", text(clauses), "DECIDE 1", *(f"UNIT {atom}" for atom in atoms))


def assert_sound(picture, conflict, cuts):
    assert clashes(picture) == []
    assert [crossed(picture, line) for line in picture.lines] == [edges_across(conflict, cut) for cut in cuts]
    assert {edge.head for edge in picture.edges if edge.label} == {edge.head for edge in picture.edges}


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.usefixtures("any_notation")
def test_no_texts_overlap_and_each_line_crosses_exactly_the_edges_of_its_cut(seed):
    derivation = random_conflict(seed, least=7)
    conflict = calculi.analyze(derivation)
    cuts = list(islice(conflict.cuts(), 200))
    for cut in random.Random(seed).sample(cuts, min(3, len(cuts))):
        figure = draw(derivation, "cuts", cut=conflict.names.all_signed(cut.conflict_side))
        assert_sound(figure.picture, conflict, [cut])
    nested = [cut for number in range(len(conflict.uips)) if (cut := conflict.uip_cut(number + 1))]
    assert_sound(draw(derivation, "cuts", cuts="uips").picture, conflict, nested or [conflict.last_cut()])
    assert clashes(draw(derivation, "conflict", full=True).picture) == []


def test_a_dense_graph_keeps_its_curves_on_their_side_of_the_line():
    derivation = calculi.run(text(three_sat(random.Random(1), 200)), solver=True, max_steps=3000)
    conflict, picture = calculi.analyze(derivation, 20), draw(derivation, "cuts", conflict=20).picture
    assert crossed(picture, picture.lines[0]) == edges_across(conflict, conflict.uip_cut(1))


@pytest.mark.parametrize("seed", range(4))
def test_everything_lies_within_the_image(seed):
    figure = draw(random_conflict(seed), "cuts", cuts=("learned", "uips", "shifts", "all")[seed], limit=20)
    root = ElementTree.fromstring(figure.to("svg"))
    width, height = map(float, root.get("viewBox").split()[2:])
    picture = figure.picture.moved_to(6, 6)
    points = [corner for item in picture.lettered() for corner in item.box.corners]
    points += [point for item in (*picture.edges, *picture.lines) for point in samples(item.path, 40)]
    assert all(3 < x < width - 3 and 3 < y < height - 3 for x, y in points)
    assert clashes(picture) == []


def test_the_default_cut_is_that_of_the_first_uip():
    figure = draw(example(TWO_FIRST), "cuts")
    assert labels(figure, "cutlabel") == ["1UIP clause [2, 7]"]
    assert labels(figure, "tag") == ["1UIP", "2UIP", "3UIP"]
    assert [region.style for region in figure.picture.regions] == ["reasonside", "conflictside"]
    assert "C5 = [2, 4, 7]" in labels(figure, "legend")[0]
    assert "4 at level 3 follows from ¬2, ¬7 by [2, 4, 7]." in figure.alt and figure.warnings == []


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"learn": "decision"}, ["3UIP clause [¬1, ¬8, 10]"]),
        ({"learn": "2uip", "minimize": True}, ["2UIP clause [3, ¬5, 7, ¬9]\nshortened to [3, ¬5, ¬9]"]),
        ({"cut": []}, ["[¬4, ¬6]"]),
        ({"cut": [4, 6, "-7"], "uips": False}, ["[2, ¬5]"]),
    ],
)
def test_the_options_pick_the_cut(options, expected):
    assert labels(draw(example(TWO_FIRST), "cuts", **options), "cutlabel") == expected


@pytest.mark.parametrize("name", [TWO_FIRST, TWO_CLAUSES, "cdbl-far-jump"])
def test_nodes_stay_put_as_the_cut_moves_and_the_marks_go_off(name):
    derivation = example(name)
    conflict = calculi.analyze(derivation)
    first = draw(derivation, "cuts", cut=[], uips=False)
    assert "UIP" not in first.alt and "uip" not in first.to("typ").decode().lower()
    for cut in conflict.cuts():
        boxes = draw(derivation, "cuts", cut=conflict.names.all_signed(cut.conflict_side)).boxes
        assert boxes == {literal: pytest.approx(box) for literal, box in first.boxes.items()}


def test_boxes_are_where_the_svg_has_the_nodes():
    figure = draw(example(TWO_FIRST), "cuts", title="A title")
    moves = re.findall(r'<ellipse cx="([\d.]+)" cy="([\d.]+)"', figure.to("svg").decode())
    assert len(figure.boxes) == 10
    for box in figure.boxes.values():
        assert any((float(x), float(y)) == pytest.approx(box.centre, abs=0.02) for x, y in moves)


def test_all_cuts_are_small_multiples_and_a_short_list_says_so():
    whole, short = (draw(example(TWO_FIRST), "cuts", cuts="all", limit=limit) for limit in (None, 3))
    assert len(set(labels(whole, "cutlabel"))) == 16 and whole.warnings == []
    assert len(short.picture.lines) == 3 and short.warnings == ["the list of cuts is cut short after 3"]
    assert labels(short, "caption") == ["The list of cuts is cut short after 3: there are more."]


def test_step_by_step_the_cut_is_shifted_and_no_node_moves():
    derivation = example(TWO_CLAUSES)
    picture = draw(derivation, "cuts", clause="[5,6,9]", learn="2uip", stepwise=True).picture
    conflict = calculi.analyze(derivation, clause="[5,6,9]")
    assert picture.frame_count == 6 and len({(node.name, node.box) for node in picture.nodes}) == 8
    for frame, cut in enumerate(conflict.shifts(), 1):
        assert_sound(in_frame(picture, frame), conflict, [cut])


def test_step_by_step_a_graph_grows_along_the_trail():
    picture = draw(example("graph-level-zero"), "conflict", stepwise=True, why=True).picture
    frames = [in_frame(picture, frame) for frame in range(1, picture.frame_count + 1)]
    assert [len(each.nodes) for each in frames] == [1, 2, 3, 4, 5, 5]
    told = [said(label.text) for each in frames for label in each.labels if label.style == "formula"]
    assert "C5 = [¬4]" in said(picture.labels[-1].text)
    assert told == ["C5 forces ¬4.", "1 is decided.", "C4 forces 3.", "C2 forces 2.", "C3 is false."]


def test_the_graph_at_a_step_and_with_another_reason():
    derivation = example("graph-two-reasons")
    assert list(draw(derivation, "graph", step=2).boxes) == ["1", "2"]
    assert edges(draw(derivation, "graph")) == {("2", "4"), ("3", "4")}
    assert edges(draw(derivation, "graph", reasons={"4": "[-1,-3,4]"})) == {("1", "4"), ("3", "4")}
    empty = draw(derivation, "graph", step=0)
    assert labels(empty, "caption") == ["The trail is empty after step 0."] and empty.to("svg")


def test_the_full_graph_has_the_rest_of_the_trail_in_grey():
    reduced, full = (draw(example(TWO_CLAUSES), "conflict", full=full) for full in (False, True))
    assert edges(full) - edges(reduced) == {("1", "8")}
    assert [literal for literal, style in styles(full).items() if style == "faint"] == ["1", "8"]
    assert edges(draw(example(TWO_CLAUSES), "conflict", step=9)) == edges(reduced)


@pytest.mark.parametrize(
    ("calculus", "steps"),
    [("dpll-cdbl", ["PURE 1"]), ("generic-cdcl", ["INF 1"]), ("dpll-nb", ["DECIDE 2", "UNIT 3", "NB"])],
)
def test_a_literal_without_a_reason_is_a_box(calculus, steps):
    figure = draw(derived(calculus, "<[1,4], [-2,3], [-2,-3], [2,4]>", *steps), "graph")
    assert [(node.style, node.shape) for node in figure.picture.nodes] == [("unexplained", "box")]
    assert "has no reason" in figure.alt and "no reason" in labels(figure, "caption")[0]


@pytest.mark.parametrize("formula", ["<[]>", "<[1], [-1,2], [-2]>"])
@pytest.mark.parametrize("cuts", ["learned", "uips", "all"])
def test_a_conflict_without_a_decision_has_only_the_initial_cut(formula, cuts):
    derivation = calculi.run(formula)
    conflict, figure = calculi.analyze(derivation), draw(derivation, "cuts", cuts=cuts)
    assert_sound(figure.picture, conflict, [conflict.cut()])
    assert cuts == "all" or "so it has no UIP" in figure.alt


def test_a_large_graph_says_what_is_left_out():
    figure = draw(fan(12), "conflict", limit=5)
    assert list(figure.boxes) == ["9", "10", "11", "12", "13"] and set(styles(figure).values()) == {"open"}
    assert "Left out: 8 earlier literals." in labels(figure, "caption")[0] and figure.warnings
    merged = draw(fan(12), "cuts", limit=5)
    assert edges(merged) == {("1", None)} and "with 12 literals, is one node" in merged.alt


def test_dot_keeps_the_marks_and_the_edges_of_the_cut():
    source = draw(example(TWO_FIRST), "cuts").to("dot").decode()
    assert re.search(r'"not-2" \[.*label="¬2@3", xlabel="1UIP"', source) and 'label="¬10*@3"' in source
    assert "reason side" not in source
    assert len(re.findall(r'-> .*color="#BF4F00", penwidth', source)) == 3
    assert "1UIP clause [2,7]" in wasm.run(source, "svg").decode().replace(", ", ",")


@pytest.mark.parametrize(
    ("name", "view", "options", "message"),
    [
        ("sets-split", "graph", {}, "dpll keeps no trail"),
        ("sets-split", "cuts", {}, "dpll keeps no trail"),
        ("graph-without-conflict", "resolution", {}, "meets no conflict"),
        (TWO_FIRST, "conflict", {"conflict": 2}, "no conflict 2"),
        (TWO_FIRST, "conflict", {"step": 2}, "no clause is false"),
        (TWO_FIRST, "graph", {"step": 99}, "no step 99"),
        (TWO_FIRST, "graph", {"clause": "[2,6]"}, "not a conflict clause"),
        (TWO_FIRST, "cuts", {"cut": ["1"]}, "1 is a source"),
        (TWO_FIRST, "cuts", {"cut": ["-7"]}, "leads back"),
        (TWO_FIRST, "cuts", {"cut": "4"}, "cut must be a list of literals"),
        (TWO_FIRST, "cuts", {"cut": [], "cuts": "all"}, "either cut or cuts"),
        (TWO_FIRST, "cuts", {"step": 1, "conflict": 1}, "either step or conflict"),
        (TWO_FIRST, "cuts", {"layout": "tree"}, "no layout 'tree'"),
        (TWO_FIRST, "cuts", {"learn": "best"}, "no learning scheme"),
        (TWO_FIRST, "cuts", {"reasons": {4: (2, 4)}}, "reasons must be"),
        (TWO_FIRST, "resolution", {"derive": "[1]"}, r"does not lead from \[-4,-6\] to \[1\]"),
    ],
)
def test_what_cannot_be_drawn_is_named(name, view, options, message):
    with pytest.raises(InputError, match=message):
        draw(example(name), view, **options)


def test_an_option_that_the_view_does_not_use_earns_a_warning():
    assert draw(example(TWO_FIRST), "tree", conflict=1).warnings == [
        "the view tree does not use the option conflict"
    ]
