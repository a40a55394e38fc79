"""Loads a DRAT proof as a derivation in generic-cdcl.

Each lemma becomes a small search: decide its negation, propagate to a conflict, LEARN it, go BACK.
So the derivation shows why the lemma holds, and its conflict can be analysed like any other.
"""

from collections import Counter

from calculi.files.drat_lines import read_lines
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.logic.clauses import Clause, clashing_atom, clause_of
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.phrase import counted
from calculi.logic.resolution import resolvent
from calculi.solver.record import Record
from calculi.solver.watches import Codes, Propagator, decode, encode
from calculi.systems.trail.generic_cdcl import GENERIC_CDCL


def load_drat(formula: Cnf, text: str) -> Derivation:
    """Raises InputError at a lemma that is neither RUP nor RAT.

    A RAT lemma need not be entailed, and generic-cdcl has no rule for it. It becomes a LEARN that the
    solver must confirm, which it can if the formula is unsatisfiable and within the work limit.
    """
    derivation = Derivation(GENERIC_CDCL, formula)
    lines = list(read_lines(text, derivation))
    proof = _Proof(formula, len(derivation.names))
    rat = late = 0
    # The input comes before the first line, and what it still gives after the last.
    for line, deletes, clause in [(0, False, None), *lines, (lines[-1].number if lines else 0, True, None)]:
        if clause is not None and deletes:
            proof.delete(clause)
        elif clause is not None and not proof.add_by_propagation(clause):
            if proof.is_rat(clause):
                proof.add(clause, None)
                rat += 1
            elif proof.restore() and (proof.has_ended or proof.add_by_propagation(clause)):
                late = late or line
            else:
                cause = "; a lemma that it needs may have been deleted" * proof.has_lost_lemmas
                raise InputError(
                    f"the lemma {derivation.say(clause):.200} is neither RUP nor RAT{cause}", line
                )
        elif clause is None and deletes and proof.restore() and proof.has_ended:
            late = late or line
        try:
            derivation.extend(proof.record.steps())
        except (Refusal, WorkLimitError) as error:
            raise InputError(
                f"this lemma is RAT, and loads only if the formula entails it, but {error}", line
            ) from None
        if derivation.complete:
            break
    if late:
        derivation.warnings.append(
            f"on line {late}, the proof uses a clause of the formula after deleting it; "
            "the derivation is sound, but a DRAT checker would refuse the proof"
        )
    if rat:
        derivation.warnings.append(
            f"{counted(rat, 'RAT lemma')} became LEARN steps that the solver had to confirm"
        )
    if not derivation.complete:
        derivation.warnings.append("the proof ends before it reaches the empty clause")
    return derivation


class _Proof(Propagator):
    """Between lemmas it stands at level 0, fully propagated."""

    def __init__(self, formula: Cnf, atoms: int) -> None:
        super().__init__(atoms)
        self.record = Record()
        self._active = Counter(map(frozenset, formula.clauses))
        """The clauses as the proof sees them. The derivation keeps all of the input's."""
        self._occurrences = Counter(abs(literal) for clause in formula.clauses for literal in clause)
        self._lemmas: dict[frozenset[int], list[Codes]] = {}
        self._inputs: dict[frozenset[int], list[Codes]] = {}
        self._deleted: list[Codes] = []
        self.has_ended = self.has_lost_lemmas = False
        for clause in formula.clauses:
            self._inputs.setdefault(frozenset(clause), []).append(codes := self._codes(clause))
            self._insert(codes)

    def _codes(self, clause: Clause) -> Codes:
        codes = sorted(map(encode, clause), key=self.false.__getitem__)
        self.record.name(codes, clause)
        return codes

    def _insert(self, codes: Codes) -> None:
        """The literals that are not false come first."""
        if self.has_ended or clashing_atom(tuple(map(decode, codes))):
            return
        if len(codes) > 1:
            self.watch(codes)
        is_false = not codes or self.false[codes[0]]
        if not is_false and not self.true[codes[0]] and (len(codes) == 1 or self.false[codes[1]]):
            self.assign(codes[0], codes)
        if is_false or self.propagate() is not None:
            self.record.note(self, "UNSAT")
            self.has_ended = True

    def _conflict_against(self, clause: Clause) -> Codes | None:
        """Decides the clause's negation. An atom that the formula lacks cannot be decided, nor help."""
        for literal in clause:
            if not self.false[encode(literal)] and self._occurrences[abs(literal)]:
                self.decide(encode(-literal))
        return self.propagate()

    def _is_true(self, clause: Clause) -> bool:
        return clashing_atom(clause) is not None or any(self.true[encode(literal)] for literal in clause)

    def add_by_propagation(self, clause: Clause) -> bool:
        """A lemma that is true at level 0 can never propagate, and is left out."""
        if self._is_true(clause):
            self._active[frozenset(clause)] += 1
            return True
        length = len(self.trail)
        conflict = self._conflict_against(clause)
        if conflict is None:
            self.keep(length)
            return False
        self.add(clause, conflict)
        return True

    def add(self, clause: Clause, conflict: Codes | None) -> None:
        codes = self._codes(clause)
        self.record.note(self, "LEARN", codes, conflict)
        if self.starts:
            self.record.note(self, "BACK", None, 0)
            self.keep(self.starts[0])
        codes.sort(key=self.false.__getitem__)
        self._active[frozenset(clause)] += 1
        self._occurrences.update(map(abs, clause))
        self._lemmas.setdefault(frozenset(clause), []).append(codes)
        self._insert(codes)

    def is_rat(self, clause: Clause) -> bool:
        """Whether every resolvent on the first literal follows by unit propagation."""
        length = len(self.trail)
        for other in [other for other in +self._active if clause and -clause[0] in other]:
            both = (clause[0], *resolvent(clause, tuple(other), clause[0]))
            holds = self._is_true(both) or self._conflict_against(clause_of(both)) is not None
            self.keep(length)
            if not holds:
                return False
        return bool(clause)

    def delete(self, clause: Clause) -> None:
        key = frozenset(clause)
        self._active[key] = max(self._active[key] - 1, 0)
        copies = self._lemmas.get(key)
        if copies and len(clause) > 1:
            codes = copies.pop()
            self.unwatch([codes])
            self._occurrences.subtract(map(abs, clause))
            self.record.note(self, "REMOVE", codes)
            self.has_lost_lemmas = True
        elif self._inputs.get(key) and len(clause) > 1 and not clashing_atom(clause):
            self._deleted.append(self._inputs[key].pop())
            self.unwatch(self._deleted[-1:])

    def restore(self) -> bool:
        """Takes back the input's deleted clauses. Tells whether there were any."""
        deleted, self._deleted = self._deleted, []
        for codes in deleted:
            codes.sort(key=self.false.__getitem__)
            self._insert(codes)
        return bool(deleted)
