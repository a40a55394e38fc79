"""The Tseitin transformation: a fresh atom for each compound subformula, and the root's unit clause."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import count

from calculi.kernel.calculus import Calculus, Effect, Task, Written, rule
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.logic.clauses import Clause, clause_of
from calculi.logic.cnf import Cnf
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    Path,
    from_signed_name,
    members,
)
from calculi.logic.names import Names
from calculi.logic.normal_forms import defining_clauses, definitions, groups_of, literal_of
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.logic.sentence import phrase
from calculi.logic.terms import CHAINS, Terms, places
from calculi.systems import rewriting
from calculi.systems.meanings import Meanings, find_meanings
from calculi.systems.rewriting import FORMULA, Rewriting

_MOST_UNFOLDED = 50


class Naming(Rewriting):
    """A formula, which may be rewritten until its first subformula has a name."""

    columns = ("Formula or definition", "New clauses")

    def __init__(self, formula: Cnf) -> None:
        self.taken = frozenset(formula.names.all_signed(formula.atoms))
        self.definitions: dict[str, Formula] = {}
        self.meanings: dict[str, Formula] = {}
        """The subformula that each new atom stands for."""
        self.looks_ahead = False
        """Some step has used an atom before its definition, so meanings take a search."""
        self.root: Formula | None = None
        self._last: Formula | None = None
        self.clauses: list[list[Clause]] = []
        """Of each definition and of the root, in the order of the steps, in `names`."""
        super().__init__(formula)
        self._size = _connectives(self.formula)

    def become(self, formula: Formula, changed: Path | None = None) -> None:
        super().become(formula, changed)
        self._shapes: dict[Hashable, int] = {}
        self._named: dict[str, int] = {}
        self._whole = self.shape_of(formula)
        self._parts = len(self._shapes)
        self.has_constant = any(isinstance(key, Constant) for key in self._shapes)

    def _shape(self, part: Formula, operands: list[int]) -> int:
        """A number that is equal for equal subformulas, and negative for a negated one."""
        if isinstance(part, Not):
            return -operands[0]
        if isinstance(part, Atom) and part.name in self._named:
            return self._named[part.name]
        key = (part.connective, *operands) if isinstance(part, Binary) else part
        return self._shapes.setdefault(key, len(self._shapes) + 1)

    def shape_of(self, formula: Formula) -> int:
        return formula.fold(self._shape)

    def meaning(self, formula: Formula) -> Formula:
        return formula.substituted(self.meanings)

    def is_whole(self, formula: Formula) -> bool:
        terms = Terms()
        return self.shape_of(formula) == self._whole or terms.number(self.meaning(formula)) == terms.number(
            self.formula
        )

    def is_part(self, body: Binary) -> bool:
        """Whether it stands for a subformula, as the brackets are or under another order and grouping."""
        if abs(self.shape_of(body)) <= self._parts:
            return True
        terms, meaning, connective = Terms(), self.meaning(body), body.connective

        def tally(formula: Formula) -> Counter[int]:
            return Counter(
                map(terms.number, members(formula, connective) if connective in CHAINS else [formula])
            )

        wanted = tally(meaning)
        for part, parent, _ in places(self.formula):
            is_inner = (
                connective in CHAINS and parent and getattr(parent[0], "connective", None) is connective
            )
            if getattr(part, "connective", None) is connective and not is_inner and wanted <= tally(part):
                return True
        return False

    def is_negated(self, body: Formula) -> bool:
        terms = Terms()
        negations = (part for part in self.formula.subformulas() if isinstance(part, Not))
        return terms.number(self.meaning(body)) in map(terms.number, negations)

    def needs_search(self, part: Formula) -> bool:
        return self.looks_ahead or any(
            atom not in self.taken and atom not in self.definitions for atom in part.atoms()
        )

    @property
    def undefined(self) -> list[str]:
        return [name for name in self.meanings if name not in self.definitions] if self.looks_ahead else []

    def define(self, name: str, body: Formula, meanings: Meanings | None) -> None:
        if meanings is None:
            self._named[name], self.meanings[name] = self.shape_of(body), self.meaning(body)
        self.definitions[name] = body
        new, (core, sign) = self.names.literal(name), body.unsigned()
        operands = [literal_of(part, self.names) or 0 for part in _operands(body)]
        clauses: list[Clause]
        if not isinstance(core, Binary):
            clauses = [(-new, operands[0]), (new, -operands[0])]
        elif len(operands) == 2:
            clauses = defining_clauses(sign * new, core.connective, *operands)
        else:
            dual = 1 if core.connective is Connective.AND else -1
            clauses = [(-dual * sign * new, dual * x) for x in operands]
            clauses.append(clause_of([dual * sign * new, *(-dual * x for x in operands)]))
        self._add(Binary(Connective.IFF, Atom(name), body), clauses, meanings)

    def close(self, root: Formula, meanings: Meanings | None) -> None:
        self.root = root
        self._add(root, groups_of(root, Connective.AND, self.names), meanings)

    def _add(self, step: Formula, clauses: list[Clause], meanings: Meanings | None) -> None:
        self._last = step
        self.clauses.append(clauses)
        if meanings is not None:
            self.meanings, self.looks_ahead = meanings, True

    def result(self) -> Cnf:
        """The last step's clauses first, which in a run are the root's."""
        return Cnf.from_names(
            [self.names.all_signed(c) for group in reversed(self.clauses) for c in group], self.taken
        )

    @property
    def is_named(self) -> bool:
        return bool(self.clauses)

    @property
    def outcome(self) -> str | None:
        return None if self.root is None or self.undefined else "CNF"

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        if self._last is None:
            return *super().cells(most), ""
        return phrase(self._last), joined(map(self._written, self.clauses[-1]))

    def work_left(self) -> float | None:
        """The connectives without a name, and the root, which counts only once it has a meaning."""
        if self.outcome:
            return 0
        named = sum(len(_operands(body)) - 1 for body in self.definitions.values())
        unnamed = max(1 - named / max(_connectives(self.formula), 1), 0) * self._size
        has_root = self.root is not None and not set(self.root.atoms()).intersection(self.undefined)
        return max(unnamed + (not has_root), 0.5)

    def key(self) -> Hashable:
        return self.formula, frozenset(self.definitions.items()), self.root

    def _written(self, clause: Clause) -> Phrase:
        """By name, since the derivation has no numbers for the new atoms."""
        literals = (phrase(from_signed_name(name)) for name in self.names.all_signed(clause))
        return Phrase("{}{}{}", Symbol("["), joined(literals, ","), Symbol("]"))


def _connectives(formula: Formula) -> int:
    return sum(isinstance(part, Binary) for part in formula.subformulas())


def _operands(body: Formula) -> list[Formula]:
    """Of the main connective, below any negations. A chain has all its members."""
    core = body.unsigned()[0]
    if not isinstance(core, Binary):
        return [body]
    return list(members(core, core.connective) if core.connective in CHAINS else core.operands)


def _fresh(state: Naming) -> Iterator[Formula]:
    names = (f"P{number}" for number in count(1))
    return (Atom(name) for name in names if name not in state.taken and name not in state.meanings)


def _literal_for(part: Formula, fresh: Iterator[Formula]) -> Formula:
    part, sign = part.unsigned()
    atom = next(fresh) if isinstance(part, Binary) else part
    return atom if sign > 0 else Not(atom)


def _next_definitions(state: Naming) -> Iterator[Formula]:
    if not state.looks_ahead:
        yield from _innermost(state)
    for new in state.undefined:
        part, fresh = state.meanings[new], _fresh(state)
        body = part.with_operands([_literal_for(operand, fresh) for operand in part.operands])
        yield Binary(Connective.IFF, Atom(new), body)


def _innermost(state: Naming) -> Iterator[Formula]:
    """The subformulas whose operands have names, each with the number that it gets from the root."""
    known = {state.shape_of(Atom(name)): name for name in state.definitions}
    renamed: dict[str, str] = {}

    def own(operand: Formula) -> Formula | None:
        name = operand.atoms()[0] if operand.atoms() else None
        found = name if name in state.taken else renamed.get(name or "")
        return None if found is None else Not(Atom(found)) if isinstance(operand, Not) else Atom(found)

    planned = definitions(state.formula, state.taken)[1]
    spare = (name for name, _ in planned if name not in state.definitions)
    for name, body in reversed(planned):
        x, y = map(own, body.operands)
        if x and y:
            body = Binary(body.connective, x, y)
            if found := known.get(state.shape_of(body)):
                renamed[name] = found
            else:
                yield Binary(
                    Connective.IFF, Atom(next(spare, name) if name in state.definitions else name), body
                )


def _require_no_constant(state: Naming) -> None:
    if state.has_constant:
        raise Refusal("constant-left", "the formula still holds a constant; Constant comes first.")


@rule("Name", FORMULA, role=Role.NAMES, candidates=_next_definitions, lists_all=False)
def name(state: Naming, definition: Formula) -> Effect:
    """⇝  the clauses of P ↔ x ∘ y, or of P ↔ ¬x    iff  P is a fresh atom, x and y are literals,
    and the right side stands for a subformula. It may be negated, or a longer chain of ∧ or of ∨.
    Definitions and the root come in any order
    """
    match definition:
        case Binary(Connective.IFF, Atom(new), Binary() | Not(Atom() | Binary()) as body):
            pass
        case _:
            raise Refusal("not-a-definition", "a definition has the form P1 <-> x & y, with any connective.")
    _require_no_constant(state)
    if new in state.taken or new in state.definitions:
        raise Refusal("not-fresh", "the atom {} is in use already.", Symbol(new))
    for operand in _operands(body):
        if literal_of(operand, Names()) is None:
            raise Refusal(
                "not-a-literal",
                "{} is no literal; it needs a name of its own or a rewrite first.",
                phrase(operand, most=5),
            )
    meanings = None
    if state.needs_search(body):
        meanings = find_meanings(state.formula, state.taken, state.definitions | {new: body}, state.root)
        if meanings is None:
            raise Refusal(
                "not-a-subformula", "together with the earlier steps, {} fits no subformula.", phrase(body)
            )
    elif not (state.is_part(body) if isinstance(body, Binary) else state.is_negated(body)):
        raise Refusal("not-a-subformula", "{} is no subformula.", phrase(state.meaning(body), most=5))
    # Writing out a subformula costs its depth, which adds up in a large formula.
    shown = state.meaning(body) if len(state.definitions) < _MOST_UNFOLDED else body
    why = Phrase("{} stands for {}.", Symbol(new), phrase(meanings[new] if meanings else shown, most=2))
    return Effect(why, lambda: state.define(new, body, meanings))


def _roots(state: Naming) -> Iterator[Formula]:
    if isinstance(state.formula, Constant) or literal_of(state.formula, Names()):
        yield state.formula
    for new in reversed(state.definitions):
        yield from (root for root in (Atom(new), Not(Atom(new))) if state.is_whole(root))
    if state.looks_ahead:
        yield _literal_for(state.formula, _fresh(state))


@rule("Root", FORMULA, role=Role.ASSERTS, candidates=_roots, lists_all=False)
def root(state: Naming, literal: Formula) -> Effect:
    """⇝  the unit clause [x]    iff  x stands for the whole formula. Top clauses may stand in place of x"""
    if state.root is not None:
        raise Refusal("root-repeated", "the root is {} already.", phrase(state.root))
    parts = (part for clause in members(literal, Connective.AND) for part in members(clause, Connective.OR))
    if not isinstance(literal, Constant) and any(literal_of(part, Names()) is None for part in parts):
        raise Refusal("not-a-literal", "{} is no literal, and no clause.", phrase(literal, most=5))
    meanings = None
    if state.needs_search(literal):
        _require_no_constant(state)
        meanings = find_meanings(state.formula, state.taken, state.definitions, literal)
    if meanings is None and (state.looks_ahead or not state.is_whole(literal)):
        reason = "it stands for {}, which is not the whole formula."
        raise Refusal("not-the-root", reason, phrase(state.meaning(literal), most=5))
    why = Phrase("It stands for the whole formula, which is to be true.")
    return Effect(why, lambda: state.close(literal, meanings))


def _as_written(state: Naming, written: Written) -> Effect | None:
    """A wrong definition is taken for that of the subformula which it comes closest to."""
    step, roles, _, legal = written
    if roles.isdisjoint((Role.NAMES, Role.ASSERTS)) and not state.clauses:
        return rewriting.as_written(state, written)
    if legal or Role.NAMES not in roles or len(step.argument.operands) < 2:
        return legal
    new, body = step.argument.operands
    rights = (each.operands[1] for each in _next_definitions(state))
    near = [right for right in rights if len(set(right.atoms()) ^ set(body.atoms())) <= 2]
    right = min(near, key=lambda right: len(set(right.atoms()) ^ set(body.atoms())), default=None)
    return name.condition(state, Binary(Connective.IFF, new, right)) if right else None


TSEITIN = Calculus(
    "tseitin",
    "The Tseitin transformation",
    Naming,
    [*rewriting.TO_NNF, root, name, rewriting.rewrite],
    task=Task(
        "Convert F to an equisatisfiable CNF by the Tseitin transformation.",
        (
            "Define a new atom for each binary connective, over literals and atoms that you have defined.",
            "State the root: the literal that stands for all of F.",
            "You need not list the clauses. If you list those of a definition, list them all.",
        ),
        "(a & b) | -c",
        ("Name t1 <-> a & b", "Name t2 <-> t1 | -c"),
    ),
    on_formulas=True,
    as_written=_as_written,
    spellings=rewriting.SPELLINGS | {"Define": "Name"},
    views={"definitions": "definitions"},
)
