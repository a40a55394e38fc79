import os
import random
import re
import signal
import sys
import time
from itertools import combinations, product

import pytest
from dratify import check_proof, parse_dimacs
from pysat.solvers import Cadical153

import calculi
import render
from calculi.analysis.watching import FALSE, MOVED, UNIT, watching
from calculi.solver import cdcl
from calculi.solver.cdcl import TECHNIQUES, luby
from calculi.solver.solving import Solving
from explorer.cli import cli
from tests.support.command import command, process
from tests.support.formulas import oracle, random_formula, satisfies, text, three_sat

PREPROCESSING = [(), ("subsume",), ("eliminate",), ("subsume", "eliminate")]
SWITCHES = [
    [name for name, off in zip(TECHNIQUES, flags, strict=True) if off]
    for flags in product((False, True), repeat=len(TECHNIQUES))
]


def dimacs(clauses):
    atoms = max(abs(literal) for clause in clauses for literal in clause)
    return f"p cnf {atoms} {len(clauses)}\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses)


def pigeons(holes):
    def sits(pigeon, hole):
        return pigeon * holes + hole + 1

    birds = range(holes + 1)
    return [[sits(p, h) for h in range(holes)] for p in birds] + [
        [-sits(p, h), -sits(q, h)] for h in range(holes) for p, q in combinations(birds, 2)
    ]


@pytest.fixture
def hasty(monkeypatch):
    """Restarts and forgets even on small formulas."""
    for name, value in {"RESTART_UNIT": 2, "FIRST_FORGETTING": 3, "FORGETTING_GROWTH": 1, "GLUE": 0}.items():
        monkeypatch.setattr(cdcl, name, value)


def test_luby():
    assert [luby(index) for index in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


@pytest.mark.parametrize("preprocess", PREPROCESSING, ids="+".join)
def test_verdicts_models_proofs_and_logs_under_all_switches(preprocess, hasty):
    rng, rules = random.Random(len(preprocess)), set()
    for without in SWITCHES:
        for clauses in random_formula(rng), three_sat(rng, 20):
            expected = oracle(clauses)
            solving = Solving(calculi.parse(text(clauses)), without, preprocess, proof=True)
            list(solving.work())
            run = calculi.run(text(clauses), solver=True, without=without, preprocess=preprocess)
            report = calculi.check(calculi.to_deriv(run))
            assert solving.verdict == run.verdict == report.verdict == expected
            if expected == "SAT":
                assert all(satisfies(each.model, clauses) for each in (solving, run, report.derivation))
            else:
                assert check_proof(parse_dimacs(dimacs(clauses)), "\n".join(solving.proof()) + "\n").ok
            rules |= {step.rule for step in run.steps}
    assert rules == {"SAT", "UNSAT", "DEC", "INF", "LEARN", "BACK", "REMOVE", *["INP"] * bool(preprocess)}


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_each_switch_changes_the_run(technique, hasty):
    formula = text(three_sat(random.Random(1), 70))
    assert calculi.run(formula, without=[technique]).steps != calculi.run(formula, solver=True).steps


def test_every_conflict_of_a_run_can_be_analysed():
    run = calculi.run(text(pigeons(3)), solver=True)
    learned = [step for step in run.steps if step.rule == "LEARN"]
    assert len(learned) > 3
    for number, step in enumerate(learned, 1):
        first_uip = calculi.analyze(run, number, run.text(step.detail)).uips[0]
        assert -first_uip in step.argument


def test_a_corrupted_log_is_refused_where_it_is_corrupted():
    lines = calculi.to_deriv(calculi.run(text(pigeons(4)), solver=True)).splitlines()
    # The last copy of a line, so that the checker has seen it succeed before.
    index = max(i for i, line in enumerate(lines) if line.startswith("INF") and line in lines[:i])
    lines.insert(index, lines[index])
    fault = calculi.check("\n".join(lines)).errors[0]
    assert (fault.line, fault.code) == (index + 2, "already-assigned")


def test_a_removed_clause_no_longer_propagates():
    derivation = calculi.start("<[-1,2], [-1,3], [-3,2]>", "generic-cdcl")
    for line in "DEC 1", "INF 2 by [-1,2]", "BACK to 0", "REMOVE [-1,2]", "DEC 1":
        derivation.apply(line)
    with pytest.raises(calculi.Refusal, match="not a clause of the formula"):
        derivation.apply("INF 2 by [-1,2]")


def test_listed_decisions_come_first():
    run = calculi.run("<[1,2,3], [-2,3], [-3,-1,4]>", solver=True, decide="-4, 2")
    assert [run.text(step) for step in run.steps if step.rule == "DEC"][:2] == ["DEC -4", "DEC 2"]


def test_proofs_of_cadical_load():
    rng = random.Random(5)
    formulas = [pigeons(4), *(three_sat(rng, 30, 6) for _ in range(8))]
    for clauses in formulas:
        with Cadical153(bootstrap_with=clauses, with_proof=True) as solver:
            assert not solver.solve()
            proof = "\n".join(solver.get_proof())
        derivation = calculi.load_drat(dimacs(clauses), proof)
        assert calculi.check(calculi.to_deriv(derivation)).verdict == "UNSAT"


def test_rat_lemmas_and_bad_proofs():
    # The formula and the proof of the DRAT-trim paper (Wetzler, Heule and Hunt, 2014).
    formula = "<[1,2,-3], [-1,-2,3], [2,3,-4], [-2,-3,4], [-1,-3,-4], [1,3,4], [-1,2,4], [1,-2,-4]>"
    derivation = calculi.load_drat(formula, "-1 0\nd -1 -2 3 0\nd -1 -3 -4 0\nd -1 2 4 0\n2 0\n0\n")
    assert derivation.verdict == "UNSAT"
    assert "1 RAT lemma" in derivation.warnings[0]
    for proof, cause in {"0": "neither RUP nor RAT", "1 x 0": "no literal", "1 2": "closing 0"}.items():
        with pytest.raises(calculi.InputError, match=cause):
            calculi.load_drat(formula, proof)
    with pytest.raises(calculi.InputError, match="loads only if the formula entails it"):
        calculi.load_drat("<[1,2]>", "1 0")


def test_the_competition_format(tmp_path):
    result = command('solve -e "<[1,2], [-1]>"')
    assert result.exit_code == 10
    assert [line for line in result.stdout.splitlines() if line[0] != "c"] == ["s SATISFIABLE", "v -1 2 0"]
    proof = tmp_path / "proof.drat"
    result = command(f"solve - --proof {proof}", dimacs(pigeons(4)))
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (20, "s UNSATISFIABLE")
    assert check_proof(parse_dimacs(dimacs(pigeons(4))), proof.read_text()).ok
    assert (
        "UNSAT after" in command(f"trace - --drat {proof} -o {tmp_path}/a.deriv", dimacs(pigeons(4))).stdout
    )
    result = command("solve - --time-limit 0", dimacs(pigeons(9)))
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "s UNKNOWN")


@pytest.mark.skipif(os.name == "nt", reason="it sends a POSIX signal")
def test_an_interrupt_gives_unknown(tmp_path):
    # The wrong header draws a warning, which shows that the command has started.
    (tmp_path / "hard.cnf").write_text(dimacs(pigeons(12)) + "1 2 0\n")
    solver = process(
        f"solve {tmp_path}/hard.cnf", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    assert b"warning" in solver.stderr.readline()
    time.sleep(0.2)
    solver.send_signal(signal.SIGINT)
    output, _ = solver.communicate(timeout=60)
    assert (solver.returncode, output.splitlines()[-1]) == (0, b"s UNKNOWN")


@pytest.mark.parametrize("calculus", ["dpll-tree", "dpll-nb", "dpll-cdbl", "generic-cdcl"])
def test_watches_find_every_unit_and_stay_on_backtracking(calculus):
    rng, seen = random.Random(7), set()
    for _ in range(40):
        before = {}
        for visit, clauses, _ in watching(calculi.run(text(three_sat(rng, 6)), calculus)):
            true = visit.state.position
            for id, (clause, watches, event, literal) in clauses.items():
                left = [each for each in clause if -each not in true]
                seen.add(event)
                assert event == MOVED or id not in before or before[id].watches == watches
                assert event != UNIT or left == [literal]
                assert event != FALSE or not left
                assert any(each in true for each in clause) or sum(each in left for each in watches) == min(
                    len(left), 2
                )
            before = clauses
    assert seen >= {MOVED, UNIT, FALSE}


def test_the_table_of_watches():
    run = calculi.run("<[-1,2,3], [-2,3], [-2,-3], [2,-3]>", decide="1")
    alt = render.draw(run, "watches").picture.alt
    assert "now watches 3" in alt
    assert "Backtracking moves no watch" in alt
    with pytest.raises(calculi.InputError, match="room for 24"):
        render.draw(calculi.run(text(pigeons(4))), "watches")


def test_progress_is_wiped_before_the_next_line(monkeypatch, capsys):
    monkeypatch.setattr("explorer.commands.solve._PROGRESS_EVERY", 0)
    monkeypatch.setattr(sys, "stderr", sys.stdout)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(Solving, "seconds", property(lambda solving: solving.statistics["conflicts"]))
    with pytest.raises(SystemExit):
        cli(["solve", "-e", text(pigeons(6)), "--time-limit", "3"])
    assert re.search(r"3 conflicts\r +\rc the time limit", capsys.readouterr().out)
