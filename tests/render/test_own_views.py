"""The views that belong to one kind of calculus, by value."""

from dataclasses import replace
from itertools import product

import pytest

import calculi
from calculi import InputError
from render import draw
from render.picture.text import lines, runs
from tests.render.pictures import collisions, derived, said

GSAT = "<[P,Q,R], [-P,R,-T], [Q,-R,S], [-R,S,-T], [P,R,T]>"
REFUTABLE = "<[p,q,r], [-p,q], [p,-q], [-p,-q,r], [-r,q], [-r,-q]>"


def cells(figure):
    return [[said(cell.text).strip() for cell in row.cells] for row in figure.picture.rows]


def highlighted(text):
    return " ".join(said(run) for is_marked, run in runs(text) if is_marked)


def test_a_truth_table_has_the_rows_written_so_far():
    figure = draw(derived("truth-table", "-p | q", "Row F T T T", "Row T F F F"))
    assert [said(column.heading) for column in figure.picture.columns] == ["p", "q", "¬p", "¬p ∨ q"]
    assert cells(figure) == [list("FTTT"), list("TFFF")]
    assert said(figure.picture.caption) == "Written so far: 2 of 4 rows."


def test_a_truth_table_follows_the_chosen_columns():
    figure = draw(derived("truth-table", "p & q", "Columns q & p, q, p", "Row T T T", "Row F F T"))
    assert cells(figure) == [list("TTT"), list("FFT")]
    assert [cell.style for cell in figure.picture.rows[0].cells] == ["modelcell", "cell", "cell"]


def test_each_rewrite_has_its_rule_and_its_new_part_highlighted():
    figure = draw(calculi.run("s & -(p -> q)", "nnf"))
    assert cells(figure) == [
        ["", "s ∧ ¬(p → q)", ""],
        ["≡", "s ∧ ¬(¬p ∨ q)", "Implication"],
        ["≡", "s ∧ ¬¬p ∧ ¬q", "DeMorgan"],
        ["≡", "s ∧ p ∧ ¬q", "DoubleNegation"],
        ["The formula is in NNF."],
    ]
    assert [highlighted(row.cells[1].text) for row in figure.picture.rows[:4]] == [
        "",
        "¬p ∨ q",
        "¬¬p ∧ ¬q",
        "p",
    ]


@pytest.mark.parametrize("view", ["rewrites", "tree"])
@pytest.mark.parametrize(
    ("format", "code"), [("typ", b" marked("), ("tex", b"\\satmark{"), ("dot", b"<B><U>")]
)
def test_every_back_end_highlights(view, format, code):
    assert code in draw(calculi.run("s & (p -> q)", "nnf"), view, theme="bw").to(format)


def test_a_formula_breaks_between_its_outermost_parts():
    formula = " & ".join(f"(a{n} | -b{n} | c{n})" for n in range(9))
    for width in range(240, 340, 25):
        text = draw(calculi.start(formula, "cnf"), width=width).picture.rows[0].cells[1].text
        rows = [said(line) for line in lines(text)]
        assert len(rows) > 1 and all(row.endswith(") ∧") for row in rows[:-1])


def test_tseitin_has_each_definition_with_its_clauses():
    assert cells(draw(calculi.run("(P & -Q) | R", "tseitin")))[1:] == [
        ["", "P2 ↔ (P ∧ ¬Q)", "Name", "[¬P2, P], [¬P2, ¬Q], [P2, ¬P, Q]"],
        ["", "P1 ↔ (P2 ∨ R)", "Name", "[P1, ¬P2], [P1, ¬R], [¬P1, P2, R]"],
        ["", "P1", "Root", "[P1]"],
        ["The CNF has 7 clauses over 5 atoms, 2 of them new."],
    ]


def test_an_elimination_shows_every_pair_and_the_set_after():
    assert cells(draw(derived("davis-putnam", "<[p,q], [-p,-q], [-p,r]>", "Eliminate p", "Eliminate q"))) == [
        ["{[p, q], [¬p, ¬q], [¬p, r]}"],
        ["p", "[p, q]", "[¬p, ¬q]", "[q, ¬q]", "tautology, dropped"],
        ["", "[p, q]", "[¬p, r]", "[q, r]", ""],
        ["{[q, r]}"],
        ["q", "[q, r]", "none", "none", ""],
        ["∅: SAT"],
    ]


@pytest.mark.parametrize("calculus", ["resolution", "davis-putnam"])
def test_each_node_of_a_resolution_graph_is_the_resolvent_of_its_parents(calculus):
    drawing = draw(calculi.run(REFUTABLE, calculus), "resolution").picture
    clauses = {node.name: set(said(node.text).strip("[ ]").split(", ")) - {""} for node in drawing.nodes}
    pivots = {label.of: said(label.text).removeprefix("on ") for label in drawing.labels if label.of}
    assert len(pivots) == len(clauses) - 6 and set() in clauses.values()
    for name, pivot in pivots.items():
        first, second = (clauses[edge.tail] for edge in drawing.edges if edge.head == name)
        assert (first | second) - {pivot, f"¬{pivot}"} == clauses[name]
    assert collisions(drawing, planar=False) == []


def test_a_large_resolution_graph_keeps_what_is_nearest_to_the_empty_clause():
    figure = draw(calculi.run(REFUTABLE, "resolution"), limit=3)
    styles = [node.style for node in figure.picture.nodes]
    assert (styles.count("state"), styles.count("conflict")) == (2, 1) and "open" in styles
    assert "leaves out 4 resolvents" in figure.warnings[0]


def test_horn_ends_with_the_least_model():
    assert cells(draw(calculi.run("<[p], [-p,q], [-r,-q]>", "horn")))[1:] == [
        ["1", "⇝ Add p", "[p]", "⊤ → p", "{p}"],
        ["2", "⇝ Add q", "[¬p, q]", "p → q", "{p, q}"],
        ["3", "⇝ SAT", "", "", "{p, q}"],
        ["The least model is {p, q}. All other atoms are false."],
    ]


def test_split_horn_is_a_tree_of_clause_sets():
    drawing = draw(calculi.run("<[p,q], [-p]>", "split-horn")).picture
    assert [said(node.text) for node in drawing.nodes] == [
        "{[p, q], [¬p]}",
        "{[p], [¬p]}",
        "CONFLICT\n[¬p] is false",
        "{[q], [¬p]}",
        "SAT\n{¬p, q}",
    ]
    assert highlighted(drawing.nodes[0].text) == "[p, q]" and collisions(drawing) == []


def test_the_neighbours_are_those_of_the_notes():
    assert ["".join(row) for row in cells(draw(calculi.run(GSAT, "gsat(start=10101)")))[3:8]] == [
        "P00101TTFFT2",
        "Q11101TTTFT1",
        "R10001TFTTT1",
        "S10111TTTTT0←",
        "T10100TTFTT1",
    ]


@pytest.mark.parametrize("flip", ["Flip S by [Q,-R,S]", "Flip S"])
def test_break_values_are_those_before_the_flip(flip):
    row = cells(draw(derived("walksat", GSAT, "Start 10101", flip)))[1]
    assert row[3].startswith("Q: 0, R: 1, S: 0") and row[4:] == ["10111", "0"]


def test_a_plot_has_a_point_for_each_step_and_a_line_for_each_restart():
    run = calculi.run(REFUTABLE, "walksat(N=3, M=4)")
    drawing = draw(run, "plot").picture
    counts = [len(visit.state.false) for visit in run.walk() if visit.step]
    assert [int(said(node.text)) for node in drawing.nodes] == counts
    assert sum(line.style == "skip" for line in drawing.lines) == 2


def test_a_long_plot_is_thinned_and_keeps_its_extremes():
    run = calculi.run(REFUTABLE, "random-walk(M=3000)")
    points = [point for line in draw(run).picture.lines if line.style == "curve" for point in line.path[::3]]
    assert len(points) < 700
    assert len({point.y for point in points}) == len(
        {len(each.state.false) for each in run.walk() if each.step}
    )
    assert draw(run, stepwise=True).picture.frame_count == 24


def ends(drawing):
    """Each node's text, and its edges from the top down."""
    below = {node.name: [] for node in drawing.nodes}
    for edge in drawing.edges:
        upper, lower = (edge.head, edge.tail) if edge.backward else (edge.tail, edge.head)
        below[upper].append((lower, edge))
    return {node.name: said(node.text) for node in drawing.nodes}, below


def assignments():
    return (dict(zip("abc", values, strict=True)) for values in product((False, True), repeat=3))


def test_every_step_of_an_obdd_is_a_picture_of_the_function_in_levels():
    run = calculi.run("(a & b) | -c", "obdd(order=c,a)")
    for step in range(len(run) + 1):
        drawing = draw(run, step=step).picture
        texts, below = ends(drawing)
        for value in assignments():
            at = "n1"
            while below[at]:
                (at,) = (to for to, edge in below[at] if (edge.style == "edge") == value[texts[at]])
            assert texts[at] == "01"[(value["a"] and value["b"]) or not value["c"]]
        heights = sorted({(round(node.box.centre.y), said(node.text)) for node in drawing.nodes})
        assert "".join(text for _, text in heights) == "cab01"
        # An edge may cut the corner of a circle's box.
        inner = [replace(node, box=node.box.grown(-4)) for node in drawing.nodes]
        assert collisions(replace(drawing, nodes=inner), planar=False) == []


def test_every_step_of_a_fraig_is_a_picture_of_the_function():
    run = calculi.run("(a <-> b) | (a & b & -c) | (b & a)", "fraig")
    for step in range(len(run) + 1):
        texts, below = ends(draw(run, step=step).picture)

        def holds(name, value, texts=texts, below=below):
            inputs = [holds(to, value) != edge.bubble for to, edge in below[name]]
            return all(inputs) if inputs else value[texts[name]]

        assert all(holds("output", value) == (value["a"] == value["b"]) for value in assignments())


def test_in_dot_a_bubble_is_at_the_gate():
    (line,) = (
        line for line in draw(calculi.run("a & -b", "fraig")).to("dot").splitlines() if b"odot" in line
    )
    assert b'"n3" -> "n2" [dir=back' in line and b"arrowtail=odot" in line


def test_a_frame_of_a_diagram_highlights_the_nodes_of_the_next_step():
    run = derived("obdd", "(a & b) | c", "Leaves", "Merge n4, n6")
    drawing = draw(run, stepwise=True).picture
    assert drawing.frame_count == 3
    assert [node.name for node in drawing.nodes if node.style == "chosen"] == ["n4", "n6"]
    assert len({round(node.box.bottom) for node in drawing.nodes if node.name.startswith("leaf")}) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"step": 0}, "127 nodes, and the limit is 70; choose a later step"),
        ({"step": 999}, "there is no step 999"),
        ({"stepwise": True, "limit": 9}, "the limit is 9"),
    ],
)
def test_a_large_diagram_is_refused_with_the_way_round(options, message):
    with pytest.raises(InputError, match=message):
        draw(calculi.run("a & b & c & d & e & f", "obdd"), **options)


def test_orchards_table_has_the_formula_and_the_assignments():
    run = calculi.run("<[x,-x], [x,y], [-y], [z,-x]>", preset="orchard")
    assert cells(draw(run, layout="orchard"))[1:4] == [
        ["1", "Tautology elimination", "(x ∨ y) ∧ ¬y ∧ (z ∨ ¬x)", ""],
        ["2", "Unit propagation ¬y", "x ∧ (z ∨ ¬x)", "{y = ⊥}"],
        ["3", "Unit propagation x", "z", "{y = ⊥, x = ⊤}"],
    ]
