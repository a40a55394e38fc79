"""HornSAT, which builds the least model, and SplitHornSAT, which splits until the clauses are Horn."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from calculi.kernel.calculus import CONFLICT, SAT, Calculus, Effect, State, Task, Written, rule
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.phrase import Clauses, Phrase, Piece, Symbol, Trail, joined, listed, said
from calculi.search.strategy import SlowStrategy
from calculi.states import claims

Mark = tuple[tuple[Clause, ...], tuple[Literal, ...]]


def heads(clause: Clause) -> list[Literal]:
    return [literal for literal in clause if literal > 0]


class HornState(State):
    """Clauses N, and the set M of the atoms found true so far. A clause's body is its negated atoms."""

    columns = ("True atoms", "Clauses")

    def __init__(self, formula: Cnf) -> None:
        self._input = formula.clauses
        self.restart(formula.clauses)

    def mark(self) -> Mark:
        return self.clauses, tuple(self.true)

    def rewind(self, mark: Mark) -> None:
        self.restart(mark[0])
        for atom in mark[1]:
            self.add(atom)

    def restart(self, clauses: tuple[Clause, ...]) -> None:
        self.clauses = clauses
        self.ended: str | None = None
        self.true: dict[Literal, None] = {}
        self.not_horn = [clause for clause in clauses if len(heads(clause)) > 1]
        self.known = set(map(frozenset, clauses))
        self._missing = [len(clause) - len(heads(clause)) for clause in clauses]
        self._ready = {id for id, count in enumerate(self._missing) if not count}
        self.holding: dict[Literal, list[int]] = {}
        for id, clause in enumerate(clauses):
            for literal in clause:
                self.holding.setdefault(literal, []).append(id)

    def add(self, atom: Literal) -> None:
        self.true[atom] = None
        self._ready.difference_update(self.holding.get(atom, ()))
        for id in self.holding.get(-atom, ()):
            self._missing[id] -= 1
            if not self._missing[id] and not any(head in self.true for head in self.clauses[id]):
                self._ready.add(id)

    @property
    def is_split(self) -> bool:
        return self.clauses is not self._input

    def unsupported(self) -> list[Clause]:
        """The clauses whose body holds and none of whose heads does, from left to right."""
        return [self.clauses[id] for id in sorted(self._ready)]

    def as_written(self, written: Written) -> Effect | None:
        step, roles, _, legal = written
        if legal is None and Role.CLOSES in roles and self.is_split:
            return Effect(Phrase(""), lambda: self.end(CONFLICT))
        if legal is None and Role.PROPAGATES in roles and (step.argument or 0) > 0:
            return None if step.argument in self.true else Effect(Phrase(""), lambda: self.add(step.argument))
        return legal

    def end(self, outcome: str) -> None:
        self.ended = outcome

    @property
    def outcome(self) -> str | None:
        return self.ended

    def assignment(self) -> Iterable[Literal]:
        return self.true

    def true_literals(self) -> Collection[Literal]:
        return self.true

    def clause_list(self) -> Sequence[Clause]:
        return (*self._input, *claims.surplus(self.clauses, self._input)) if self.is_split else self._input

    def clauses_left(self) -> Sequence[Clause]:
        return self.clauses

    def false_clause(self) -> Clause | None:
        return next((clause for clause in self.unsupported() if not heads(clause)), None)

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        atoms: list[Piece] = [*islice(self.true, most)]
        atoms += [Symbol("…", "...")] * (len(atoms) < len(self.true))
        true = Phrase("{}{}{}", Symbol("{"), joined(atoms), Symbol("}")) if atoms else Symbol("∅", "{}")
        return true, Clauses.of({frozenset(c): c for c in self.clauses}.values(), most, is_set=True)

    def key(self) -> Hashable:
        return self.clauses, frozenset(self.true), self.ended

    def claim(self) -> Claim:
        return Claim(Trail(tuple(self.true)))

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, trail=None, reduct=None))
        for atom in sorted(self.true.keys() ^ set(claim.trail.literals)) if claim.trail else ():
            problem = "the line lacks {}" if atom in self.true else "{} is not among them"
            raise Refusal(
                "wrong-atoms",
                f"the true atoms after it are {{}}: {problem}.",
                self.cells(20)[0],
                atom,
                literal=atom,
            )
        if claim.reduct is not None:
            claims.verify_clauses(claim.reduct, Clauses(self.clauses, True), "clause set")


def _require_horn(state: HornState) -> None:
    for clause in state.not_horn:
        raise Refusal("not-horn", "{} has several heads and must be split first.", clause, clause=clause)


def _require_member(state: HornState, clause: Clause) -> None:
    if frozenset(clause) not in state.known:
        raise Refusal("no-such-clause", "{} is not among the clauses.", clause, clause=clause)


def _require_body(state: HornState, clause: Clause) -> None:
    if missing := [-literal for literal in clause if literal < 0 and -literal not in state.true]:
        raise Refusal(
            "body-not-true", "the body of {} still lacks {}.", clause, listed(missing), clause=clause
        )


def _ready_heads(state: HornState) -> Iterable[Literal]:
    return dict.fromkeys(head for clause in state.unsupported() for head in heads(clause))


def _new_atom(state: HornState, step: Step, claim: Claim) -> Step:
    new = [atom for atom in claim.trail.literals if atom not in state.true] if claim.trail else []
    return step._replace(argument=new[0]) if step.argument is None and new else step


@rule("Add", LITERAL, role=Role.PROPAGATES, by=CLAUSE, candidates=_ready_heads, infer=_new_atom)
def add(state: HornState, head: Literal, by: Clause | None) -> Effect:
    """M  ⇝  M ∪ {Q}    iff  N is Horn and holds P1, …, Pn → Q, where all Pi are in M and Q is not"""
    _require_horn(state)
    if head < 0:
        raise Refusal("wrong-sign", "only atoms are added; what is never added is false.", literal=head)
    if head in state.true:
        raise Refusal("already-assigned", "{} is true already.", head, literal=head)
    if by is not None:
        _require_member(state, by)
    clauses = [state.clauses[id] for id in state.holding.get(head, ())] if by is None else [by] * (head in by)
    if not clauses:
        raise Refusal(
            "not-a-head", "{} is not the head of {}.", head, "any clause" if by is None else by, literal=head
        )
    clause = min(clauses, key=lambda clause: sum(x < 0 and -x not in state.true for x in clause))
    _require_body(state, clause)
    why = Phrase("The body of {} holds." if len(clause) > 1 else "{} is a fact.", clause)
    return Effect(why, lambda: state.add(head), clause)


@rule("Fail", role=(Role.CLOSES, Role.REFUTES), by=CLAUSE)
def fail(state: HornState, _: None, by: Clause | None) -> Effect:
    """M  ⇝  no model    iff  N is Horn and holds P1, …, Pn → ⊥, where all Pi are in M"""
    _require_horn(state)
    clause = state.false_clause() if by is None else by
    if clause is None:
        raise Refusal("no-conflict", "there is no negative clause whose body holds.")
    _require_member(state, clause)
    if heads(clause):
        raise Refusal("not-negative", "{} has the head {}.", clause, heads(clause)[0], clause=clause)
    _require_body(state, clause)
    return Effect(
        Phrase("The body of {} holds, and it has no head.", clause), lambda: state.end(CONFLICT), clause
    )


@rule("SAT", role=Role.SATISFIES)
def sat(state: HornState) -> Effect:
    """M  ⇝  SAT    iff  N is Horn, and each clause whose body is in M has its head in M"""
    _require_horn(state)
    for clause in state.unsupported():
        raise Refusal("not-satisfied", "the body of {} holds, and no head does.", clause, clause=clause)
    return Effect(Phrase("Every clause is satisfied, so this is the least model."), lambda: state.end(SAT))


def _splits(state: HornState) -> Iterator[Step]:
    return (Step("Split", clause, head) for clause in dict.fromkeys(state.not_horn) for head in heads(clause))


@rule("Split", CLAUSE, role=Role.SPLITS, by=LITERAL, candidates=_splits)
def split(state: HornState, clause: Clause, by: Literal | None) -> Effect:
    """N, (P1, …, Pn → Q1, …, Qm)  ⇝  N, (P1, …, Pn → Q1)  |  N, [Q2, …, Qm], [P1], …, [Pn], [-Q1]
    iff  m > 1. `by` names Q1; without it, Q1 is the first head as the step writes the clause
    """
    _require_member(state, clause)
    if len(heads(clause)) < 2:
        raise Refusal("already-horn", "{} is a Horn clause: it has at most one head.", clause, clause=clause)
    head = by or heads(clause)[0]
    if head not in heads(clause):
        raise Refusal("not-a-head", "{} is not a head of {}.", head, clause, literal=head)
    before, key = state.clauses, frozenset(clause)
    place = next(index for index, other in enumerate(before) if frozenset(other) == key)
    rest = tuple(other for other in before[place:] if frozenset(other) != key)
    kept = tuple(literal for literal in clause if literal < 0 or literal == head)
    others = tuple(other for other in heads(clause) if other != head)
    units = tuple((-literal,) for literal in kept)
    return Effect(
        Phrase(
            "{} has several heads: either {} serves, or its body holds and {} does not.", clause, head, head
        ),
        clause=clause,
        branches={
            head: lambda: state.restart((*before[:place], kept, *rest)),
            -head: lambda: state.restart((*before[:place], others, *units, *rest)),
        },
    )


def _horn_only(formula: Cnf) -> HornState:
    state = HornState(formula)
    for clause in state.not_horn:
        written = said(clause, formula.names)
        raise InputError(
            f"{written:.200} has several positive literals and is no Horn clause; use split-horn"
        )
    return state


HORN = Calculus(
    "horn",
    "HornSAT",
    _horn_only,
    [sat, fail.also_called("UNSAT"), add],
    task=Task(
        "Decide whether the Horn formula F is satisfiable by marking the atoms that must be true.",
        sample="<[a], [-a,b], [-b,-c]>",
    ),
    views={"least-model": "least-model"},
)
SPLIT_HORN = Calculus(
    "split-horn",
    "SplitHornSAT",
    HornState,
    [sat, fail.also_called("CONF"), add, split],
    strategy=SlowStrategy,
    task=Task(
        "Decide whether F is satisfiable by splitting it into Horn formulas.",
        (
            "Split until no clause has two positive literals, and only then add atoms.",
            "Split a clause by one of its positive literals. The case of that literal keeps it as the only "
            "one.",
        ),
        "<[a,b], [-a]>",
    ),
    views={"tree": "clause-sets"},
)
