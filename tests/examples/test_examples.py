import pytest

import calculi
import lecture_examples
from calculi.logic.normal_forms import Size
from tests.support.formulas import numbers

UNSAT = {
    *("st-unsat", "nb-unsat", "generic-learn-empty", "traffic-light", "units-refute"),
    *("sets-unit-resolution", "sets-resolution-only", "sets-res-from-split"),
    *("elimination-refutes", "resolution-refutes", "horn-fails"),
    *("cdcl-fail", "resolve-to-bottom", "tableau-peirce", "graz-restart"),
}
UNFINISHED = {
    *("st-similar-first", "st-similar-second", "cdbl-learned-not-a-cut", "graph-level-zero"),
    *(
        "graph-two-false-clauses",
        "graph-unit-order-first",
        "graph-unit-order-second",
        "graph-without-conflict",
    ),
    *("graph-two-conflict-clauses", "graph-two-first-uip-clauses"),
}


def example(name):
    return calculi.load(lecture_examples.find(name).text)


@pytest.mark.parametrize("found", lecture_examples.all_examples(), ids=lambda found: found.name)
def test_each_example_checks(found):
    report = calculi.check(found.text)
    if found.name in UNFINISHED:
        assert report.status == "incomplete"
    elif found.calculus in ("nnf", "cnf", "dnf", "tseitin"):
        assert (report.status, report.verdict) == ("correct", None)
    else:
        assert (report.status, report.verdict) == ("correct", "UNSAT" if found.name in UNSAT else "SAT")
    assert found.teaches.endswith(".")
    assert found.credit in found.text


@pytest.mark.parametrize(
    ("name", "true"),
    [
        ("st-sat", "1 -2 3"),
        ("nb-sat", "-1 2 -3 -4"),
        ("nb-redundant-work", "-1 3 4 -5 7"),
        ("cdbl-saves-work", "-1 3 4 6 7"),
        ("jeroslow-wang", "P Q"),
        ("unit-chain", "x -y"),
        ("unit-exercise", "-x -y"),
        ("pure-chain", "x y"),
        ("from-implication", "x"),
        ("two-splits", "x y z"),
        ("gsat-one-flip", "P -Q R S T"),
        ("gsat-exercise", "P -Q -R -S -T"),
        ("assignment-exercise", "x -y"),
        ("conjunction-table", "a b"),
        ("horn-least-model", "P Q R -S -T"),
        ("split-horn", "P -Q R -S T"),
        ("abstract-backjump", "1 2 3 4 -5"),
    ],
)
def test_models_are_those_of_the_notes(name, true):
    assert set(true.split()) <= set(example(name).model)


@pytest.mark.parametrize("name", ["st-similar-first", "st-similar-second"])
def test_similar_trees_have_the_same_leaves(name):
    tree = example(name)
    leaves = set()
    for branch in tree.open_branches:
        tree.move_to(branch)
        leaves.add(tuple(tuple(sorted(numbers(tree, clause))) for clause in tree.state.remaining().clauses))
    assert leaves == {((4, 5),), ((3,), (4, 5)), ((), (3,), (4, 5))}


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(calculi.InputError, match="did you mean nb-sat"):
        lecture_examples.find("nbsat")


@pytest.mark.parametrize(
    ("name", "clauses"),
    [
        ("exactly-one-cnf", "<[P,R], [P,S], [Q,R], [Q,S], [-P,-Q,-R,-S]>"),
        ("negation-to-cnf", "<[-A,-B,C], [-A,B], [A], [-C]>"),
        ("implication-to-cnf", "<[x,y], [x]>"),
        ("tseitin", "<[P1], [P1,-P2], [P1,-R], [-P1,P2,R], [-P2,P], [-P2,-Q], [P2,-P,Q]>"),
    ],
)
def test_clauses_are_those_of_the_notes(name, clauses):
    stored = example(name)
    made = calculi.normalize(stored.formula, stored.calculus.name)
    assert (made.steps, str(made.clauses)) == (stored, clauses)


@pytest.mark.parametrize(("name", "size"), [("size-increase", (8, 6, 3)), ("size-by-tseitin", (16, 11, 3))])
def test_sizes(name, size):
    stored = example(name)
    assert Size.of(calculi.normalize(stored.formula, stored.calculus.name).clauses.clauses) == size


def test_the_negation_normal_form_of_the_notes():
    assert str(example("exactly-one-nnf").state.formula) == "((P & Q) | (R & S)) & (-P | -Q | (-R | -S))"


def test_the_sets_after_each_elimination():
    derivation = example("elimination-refutes")
    sets = [set(map(derivation.text, visit.state.pool)) for visit in derivation.walk()]
    assert sets[1:] == [{"[-B,C]", "[B]", "[-C]"}, {"[C]", "[-C]"}, {"[]"}]


@pytest.mark.parametrize(
    ("name", "after"), [("gsat-one-flip", [2, 1, 1, 0, 1]), ("gsat-exercise", [0, 1, 1, 2, 1])]
)
def test_the_neighbours_of_gsat(name, after):
    state = example(name).state_after(1)
    assert (len(state.false), list(map(state.false_after, state.atoms))) == (2, after)


def test_diagrams():
    assert [len(example(f"obdd-{kind}-order").state.nodes) for kind in ("good", "bad")] == [4, 6]
    assert (example("fraig").state.gates, example("fraig").state.output) == ({}, 1)


@pytest.mark.parametrize(("name", "preset"), [("jeroslow-wang", "lian"), ("negative-first", "weidenbach")])
def test_presets_give_the_runs_of_their_courses(name, preset):
    assert calculi.run(example(name).formula, preset=preset) == example(name)


def test_orchard_removes_tautologies_and_no_subsumed_clause():
    run = calculi.run("(x | y) & x & (z | -z)", preset="orchard")
    assert list(map(run.text, run.steps)) == ["TAUT [z,-z]", "UNIT x", "SAT"]
