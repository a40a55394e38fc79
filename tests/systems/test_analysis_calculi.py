"""cdcl, weidenbach-cdcl and abstract-dpll against a naive second reading, and against PySAT."""

# A naive rule that does not apply just ends.
# ruff: noqa: RET503

import random
from itertools import product

import pytest
from pysat.solvers import Minisat22

import calculi
from calculi import Refusal
from calculi.kernel.step import Step
from calculi.logic.cnf import Cnf

ATOMS = 5
LITERALS = [x for atom in range(1, ATOMS + 1) for x in (atom, -atom)]


def random_clauses(rng, atoms=ATOMS, count=None):
    sizes = rng.choices((1, 2, 3), (1, 12, 6), k=count or rng.randint(6, 14))
    return [tuple(x * rng.choice((1, -1)) for x in rng.sample(range(1, atoms + 1), size)) for size in sizes]


def formula_of(clauses, atoms=ATOMS):
    return Cnf.from_names([list(map(str, each)) for each in clauses], map(str, range(1, atoms + 1)))


def is_satisfiable(clauses):
    with Minisat22(bootstrap_with=list(map(list, clauses))) as solver:
        return solver.solve()


class Naive:
    """A trail is a list of (literal, mark). Each rule returns whether it applied."""

    def __init__(self, clauses):
        self.given, self.learned = list(map(frozenset, clauses)), []
        self.trail, self.conflict, self.end = [], None, None

    @property
    def clauses(self):
        return self.given + self.learned

    def true(self, end=None):
        return {literal for literal, _ in self.trail[:end]}

    def is_false(self, clause, end=None):
        return {-x for x in clause} <= self.true(end)

    def is_free(self, literal):
        return not {literal, -literal} & self.true()

    def place(self, literal):
        return [x for x, _ in self.trail].index(literal)

    def level(self, clause=None):
        end = len(self.trail) if clause is None else max((self.place(-x) + 1 for x in clause), default=0)
        return sum(mark == "d" for _, mark in self.trail[:end])

    def cut(self, level):
        while self.level() > level:
            self.trail.pop()

    def push(self, literal, mark):
        self.trail.append((literal, mark))
        return True


class NaiveCdcl(Naive):
    def Decide(self, literal, _):
        return self.conflict is None and self.is_free(literal) and self.push(literal, "d")

    def Propagate(self, literal, by):
        fit = [c for c in self.clauses if literal in c and self.is_false(c - {literal}) and by in (None, c)]
        return self.conflict is None and self.is_free(literal) and fit and self.push(literal, fit[0])

    def Conflict(self, clause, _):
        if self.conflict is None and clause in self.clauses and self.is_false(clause):
            self.conflict = clause
            return True

    def SAT(self, *_):
        if self.conflict is None and all(clause & self.true() for clause in self.clauses):
            self.end = "SAT"
            return True

    def Explain(self, result, by):
        for literal, side in product(self.conflict or (), self.clauses):
            is_reason = -literal in side and self.is_false(side - {-literal}, self.place(-literal))
            if is_reason and by in (None, side) and result == self.conflict - {literal} | side - {-literal}:
                self.conflict = result
                return True

    def Learn(self, *_):
        if self.conflict is not None and self.conflict not in self.clauses:
            self.learned.append(self.conflict)
            return True

    def Backjump(self, _, level):
        for literal in self.conflict or ():
            if self.level(self.conflict - {literal}) <= level < self.level({literal}):
                self.cut(level)
                self.conflict = None
                return self.push(literal, None)

    def Fail(self, *_):
        if self.conflict is not None and not self.level():
            self.end = "UNSAT"
            return True

    def Forget(self, clause, _):
        if self.conflict is None and clause in self.learned:
            self.learned.remove(clause)
            return True

    def Restart(self, *_):
        if self.conflict is None:
            self.cut(0)
            return True


class NaiveWeidenbach(NaiveCdcl):
    def Skip(self, *_):
        if self.conflict and self.trail[-1][1] != "d" and -self.trail[-1][0] not in self.conflict:
            return self.trail.pop()

    def Resolve(self, result, by):
        if self.conflict and self.trail[-1][1] != "d":
            literal, side = self.trail[-1]
            rest = self.conflict - {-literal}
            if (
                rest != self.conflict
                and self.level(rest) == self.level()
                and by in (None, side)
                and result == rest | side - {literal}
            ):
                self.conflict, self.end = result, None if result else "UNSAT"
                return self.trail.pop()

    def Backtrack(self, _, level):
        for literal in (clause := self.conflict) or ():
            rest = self.level(clause - {literal})
            if self.level({literal}) == self.level() > rest and level in (None, rest):
                self.cut(rest)
                self.learned += [clause] * (clause not in self.learned)
                self.conflict = None
                return self.push(literal, clause)

    def Forget(self, clause, _):
        return clause not in [mark for _, mark in self.trail] and super().Forget(clause, None)

    def Restart(self, *_):
        if self.conflict is None and not all(clause & self.true() for clause in self.given):
            self.trail = []
            return True


class NaiveAbstract(Naive):
    def occurs(self, literal):
        return any(literal in clause for clause in self.clauses)

    def has_conflict(self):
        return any(map(self.is_false, self.clauses))

    def entails(self, clause):
        return not is_satisfiable([*self.clauses, *([-x] for x in clause)])

    def Decide(self, literal, _):
        return (
            self.is_free(literal)
            and (self.occurs(literal) or self.occurs(-literal))
            and self.push(literal, "d")
        )

    def UnitPropagate(self, literal, _):
        is_unit = any(literal in c and self.is_false(c - {literal}) for c in self.clauses)
        return self.is_free(literal) and is_unit and self.push(literal, None)

    def PureLiteral(self, literal, _):
        return (
            self.is_free(literal)
            and self.occurs(literal)
            and not self.occurs(-literal)
            and self.push(literal, None)
        )

    def Backjump(self, clause, level):
        if self.has_conflict() and level < self.level() and self.entails(clause):
            before = self.trail.copy()
            self.cut(level)
            for x in clause:
                if self.is_false(clause - {x}) and self.is_free(x) and (self.occurs(x) or self.occurs(-x)):
                    return self.push(x, None)
            self.trail = before

    def Fail(self, *_):
        if self.has_conflict() and not self.level():
            self.end = "UNSAT"
            return True


def near(rng, naive):
    """A clause that is often the right one, and often just misses."""
    clause = rng.choice(naive.clauses)
    if naive.conflict and rng.random() < 0.8:
        pivot = rng.choice(sorted(naive.conflict))
        clause = rng.choice([c for c in naive.clauses if -pivot in c] or [clause])
        clause = (naive.conflict | clause) - {pivot, -pivot}
    elif isinstance(naive, NaiveAbstract):
        clause = frozenset(-x for x, mark in naive.trail if mark == "d" or rng.random() < 0.2)
    return clause ^ {rng.choice(LITERALS)} if rng.random() < 0.15 else clause


def random_step(rng, naive, name):
    clause, maybe_by = near(rng, naive), rng.choice([None, None, rng.choice(naive.clauses)])
    if name in ("Decide", "Propagate", "UnitPropagate", "PureLiteral"):
        return name, rng.choice(LITERALS), maybe_by if name == "Propagate" else None
    if name in ("Conflict", "Forget"):
        return name, rng.choice([rng.choice(naive.clauses), naive.clauses[-1], clause]), None
    if name in ("Explain", "Resolve"):
        return name, clause, maybe_by
    if name in ("Backjump", "Backtrack"):
        return name, clause if isinstance(naive, NaiveAbstract) else None, rng.randint(0, naive.level())
    return name, None, None


@pytest.mark.parametrize(
    ("calculus", "reading"),
    [("cdcl", NaiveCdcl), ("weidenbach-cdcl", NaiveWeidenbach), ("abstract-dpll", NaiveAbstract)],
)
def test_a_second_reading_agrees_on_every_step(calculus, reading):
    rng, seen = random.Random(calculus), set()
    names = [name for name in calculi.start("<[1]>", calculus).calculus.rules if hasattr(reading, name)]
    weights = [
        {"Decide": 1, "Restart": 0.1, "Propagate": 15, "UnitPropagate": 15}.get(name, 4) for name in names
    ]
    for _ in range(80):
        clauses = random_clauses(rng)
        run, naive = calculi.start(formula_of(clauses), calculus), reading(clauses)
        for _ in range(400):
            if run.complete:
                assert run.verdict == ("SAT" if is_satisfiable(clauses) else "UNSAT") == (naive.end or "SAT")
                break
            name, *parts = random_step(rng, naive, rng.choices(names, weights)[0])
            step = Step(name, *(tuple(sorted(x)) if isinstance(x, frozenset) else x for x in parts))
            try:
                is_legal = bool(run.apply(step))
            except Refusal:
                is_legal = False
            assert is_legal == bool(getattr(naive, name)(*parts)), (calculi.to_deriv(run), step)
            assert run.complete or run.state.claim().trail.literals == tuple(x for x, _ in naive.trail)
            seen.add((name, is_legal))
        for claims in False, True:
            read = calculi.load(calculi.to_deriv(run, claims))
            assert (len(read), read.state.key()) == (len(run), run.state.key())
    assert seen == set(product(names, (True, False)))


@pytest.mark.parametrize("calculus", ["cdcl", "weidenbach-cdcl", "abstract-dpll"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"learn": "last-uip"},
        {"learn": "decision", "minimize": True},
        {"heuristic": "vsids", "restart": True},
        {"total": True, "units": "oldest"},
    ],
    ids=str,
)
def test_runs_match_pysat(calculus, options):
    rng = random.Random(calculus)
    for _ in range(25):
        clauses = random_clauses(rng, 9, rng.randint(12, 24))
        run = calculi.run(formula_of(clauses, 9), calculus, **options)
        assert run.verdict == ("SAT" if is_satisfiable(clauses) else "UNSAT")
        assert calculi.load(calculi.to_json(run)) == run


@pytest.mark.parametrize("calculus", ["cdcl", "weidenbach-cdcl", "abstract-dpll"])
def test_the_states_alone_are_a_derivation(calculus):
    rng = random.Random(calculus)
    for _ in range(25):
        run = calculi.run(formula_of(random_clauses(rng)), calculus)
        states = [run.text(visit.state.cells()[0]) for visit in run.walk()]
        report = calculi.check("\n".join([f"calculus: {calculus}", f"formula: {run.formula}", *states]))
        assert (report.status, report.verdict) == ("correct", run.verdict), states


def test_flipping_the_last_decision_is_always_a_backjump():
    rng, flips = random.Random(1), 0
    for _ in range(60):
        run = calculi.start(formula_of(random_clauses(rng, 6, 16), 6), "abstract-dpll")
        lines = []
        while not run.complete:
            steps = [
                step
                for step in run.applicable()
                if step.rule in ("Fail", "Backtrack", "UnitPropagate", "Decide")
            ]
            step = run.apply(steps[0])
            flips += step.rule == "Backtrack"
            lines.append(
                f"{run.text(run.state.notation())} (Backjump)" if step.rule == "Backtrack" else run.text(step)
            )
        read = calculi.load("\n".join(["calculus: abstract-dpll", f"formula: {run.formula}", *lines]))
        assert read.verdict == run.verdict
        assert "Backtrack" not in {step.rule for step in read.steps}
    assert flips > 20


CHAIN = "formula: <[-1,2], [-2,3], [-2,4], [-2,-3]>\nDecide 1\nPropagate 2\nPropagate 3\n"


@pytest.mark.parametrize(
    ("calculus", "steps", "code"),
    [
        ("cdcl", "Explain [-2]", "conflict-not-taken"),
        ("cdcl", "Conflict [-2,4]", "not-false"),
        ("cdcl", "Conflict [-2,-3]; Propagate 4", "in-conflict"),
        ("cdcl", "Conflict [-2,-3]; Explain [-1]", "wrong-resolvent"),
        ("cdcl", "Conflict [-2,-3]; Explain [-2] by [-2,4]", "wrong-reason"),
        ("cdcl", "Conflict [-2,-3]; Learn", "already-known"),
        ("cdcl", "Conflict [-2,-3]; Explain [-2]; Learn [-1]", "wrong-conflict"),
        ("cdcl", "Conflict [-2,-3]; Backjump", "not-asserting"),
        ("cdcl", "Conflict [-2,-3]; Fail", "decision-left"),
        ("cdcl", "Forget [-2,4]", "not-learned"),
        ("cdcl", "Conflict [-2,-3] => (1^d 2 3, F, [-2])", "wrong-conflict"),
        ("weidenbach-cdcl", "Conflict [-2,-3]; Skip", "needed-literal"),
        ("weidenbach-cdcl", "Propagate 4; Conflict [-2,-3]; Resolve [-2]", "not-on-top"),
        ("weidenbach-cdcl", "Conflict [-2,-3]; Resolve [-2]; Resolve [-1]", "past-the-uip"),
        ("weidenbach-cdcl", "Conflict [-2,-3]; Resolve [-2]; Backtrack; Forget [-2]", "is-a-reason"),
    ],
)
def test_refusals(calculus, steps, code):
    text = f"calculus: {calculus}\n{CHAIN}" + steps.replace("; ", "\n")
    fault = calculi.check(text).errors[0]
    assert (fault.code, fault.line) == (code, text.count("\n") + 1)


def test_a_literal_is_pure_in_f_and_not_in_the_reduct():
    run = calculi.start("<[1,2], [-2,3], [2,4]>", "abstract-dpll")
    run.apply("PureLiteral 3")
    with pytest.raises(Refusal, match="counts although it is satisfied"):
        run.apply("PureLiteral 2")


def test_the_rule_after_a_state_binds_the_next_state():
    head = "calculus: abstract-dpll\nformula: <[-1,2], [3,4]>\n∅ ‖ F ⟹ (Decide)\n1^d ‖ F ⟹ ({})\n1^d 2 ‖ F"
    assert calculi.check(head.format("UnitPropagate")).status == "incomplete"
    assert calculi.check(head.format("Decide")).errors[0].code == "wrong-decision-mark"


@pytest.mark.parametrize("calculus", ["cdcl", "weidenbach-cdcl", "abstract-dpll"])
def test_the_graph_is_that_of_the_handbook(calculus):
    run = calculi.run(
        "<[1,31,-2], [1,-3], [2,3,4], [-4,-5], [21,-4,-6], [5,6]>", calculus, decide="-21,-31,-1"
    )
    conflict = calculi.analyze(run)
    assert run.names.all_signed(conflict.uips) == ["4", "-1"]
    assert run.text(conflict.uip_cut(1).clause) == "[-4,21]"
