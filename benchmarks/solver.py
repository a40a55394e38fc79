"""The solver beside cdclkit, sympy and Minisat22. `python benchmarks/solver.py [FOLDER of DIMACS files]`"""

import compileall
import gc
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path
from timeit import repeat

import cdclkit
from formulas import three_sat
from pysat.solvers import Minisat22
from release import ROOT
from sympy.assumptions.cnf import EncodedCNF
from sympy.logic.algorithms.dpll2 import dpll_satisfiable

import calculi
from calculi.solver.cdcl import Solver
from calculi.solver.record import Record

FORMULAS = {100: 100, 150: 60}
"""How many, by their number of atoms."""
FOR_SYMPY = 5
"""It takes too long for all of them."""
ROUNDS = 2


def ours(clauses):
    """The verdict and the whole log, as steps of generic-cdcl."""
    record = Record()
    solver = Solver(clauses, record=record)
    for _ in solver.search():
        pass
    return solver.verdict == "SAT", record.steps()


def kit(clauses):
    solver = cdclkit.Solver()
    solver.ensure_vars(max(abs(literal) for clause in clauses for literal in clause) if any(clauses) else 0)
    for clause in clauses:
        solver.add_clause_dimacs(list(clause))
    return solver.solve()


def sympy(clauses):
    atoms = max(abs(literal) for clause in clauses for literal in clause)
    encoding = {f"x{atom}": atom for atom in range(1, atoms + 1)}
    return dpll_satisfiable(EncodedCNF(list(map(set, clauses)), encoding)) is not False


def minisat(clauses):
    with Minisat22(bootstrap_with=clauses) as solver:
        return solver.solve()


def check(formula, steps):
    derivation = calculi.start(formula, "generic-cdcl")
    derivation.extend(steps)
    return {"SAT": True, "UNSAT": False}[derivation.verdict]


def timed(rounds, job, *arguments):
    """The least processor time, and the answer."""
    times = []
    for _ in range(rounds):
        gc.collect()
        start = time.process_time()
        answer = job(*arguments)
        times.append(time.process_time() - start)
    return min(times), answer


def measure(formula, peers, rounds):
    seconds = Counter()
    seconds["ours"], (verdict, steps) = timed(rounds, ours, formula.clauses)
    seconds["check"], checked = timed(rounds, check, formula, steps)
    answers = {verdict, checked}
    for peer in peers:
        seconds[peer.__name__], answer = timed(1 if peer is sympy else rounds, peer, formula.clauses)
        answers.add(bool(answer))
    seconds["ours beside sympy"] = seconds["ours"] * (sympy in peers)
    if len(answers) > 1:
        sys.exit(f"the solvers disagree on {formula}")
    return seconds


def row(name, seconds):
    times = " | ".join(f"{seconds[key]:.3g}" for key in ("ours", "check", "kit", "minisat"))
    own = seconds["ours"]
    by_sympy = f"{seconds['sympy'] / seconds['ours beside sympy']:.0f}×" if seconds["sympy"] else "not run"
    ratios = f"{seconds['kit'] / own:.2f}× | {by_sympy} | {own / seconds['minisat']:.0f}×"
    ratios += f" | {seconds['check'] / own:.2f}×"
    print(f"| {name} | {times} | {ratios} |", flush=True)


def whole_processes():
    """Both have their byte code, as after an installation."""
    compileall.compile_dir(ROOT / "calculi", quiet=1)
    compileall.compile_dir(ROOT / "explorer", quiet=1)
    seconds = Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for seed in range(FORMULAS[150]):
            path.write_text(calculi.to_dimacs(three_sat(150, 1000 + seed)))
            for module in "explorer", "cdclkit":
                command = [sys.executable, "-m", module, "solve", path]
                seconds[module] += min(
                    repeat(partial(subprocess.run, command, capture_output=True), number=1, repeat=ROUNDS)
                )
    ours, theirs = seconds.values()
    print(f"\nAs whole processes at 150 atoms: {ours:.1f} s; cdclkit {theirs:.1f} s; {theirs / ours:.2f}×")


def main():
    # Otherwise every solver's garbage collection would go through sympy's modules.
    gc.freeze()
    print("| Formulas | Solve, s | Check, s | cdclkit, s | Minisat22, s ", end="")
    print("| cdclkit ÷ solve | sympy ÷ solve | Solve ÷ Minisat22 | Check ÷ solve |")
    print("| --- |" + " ---: |" * 8)
    for atoms, count in FORMULAS.items():
        runs = (
            measure(three_sat(atoms, 1000 + seed), (kit, minisat, sympy)[: 2 + (seed < FOR_SYMPY)], ROUNDS)
            for seed in range(count)
        )
        row(f"{count} random, {atoms} atoms", sum(runs, Counter()))
    rest, count = Counter(), 0
    for path in sorted(Path(sys.argv[1]).glob("*.cnf")) if sys.argv[1:] else ():
        seconds = measure(calculi.parse(path.read_bytes()), (kit, minisat), 1)
        if path.stem.startswith(("par16", "hole7")) or max(seconds["ours"], seconds["kit"]) > 1:
            row(path.stem, seconds)
        else:
            rest, count = rest + seconds, count + 1
    if count:
        row(f"The other {count} files", rest)
    whole_processes()


if __name__ == "__main__":
    main()
