"""The state of the Tseitin transformation: the definitions so far, and those that could come next."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import count

from calculi.kernel.calculus import Effect, Written
from calculi.kernel.roles import Role
from calculi.logic.clauses import Clause, clause_of
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    Path,
    conjunction,
    disjunction,
    from_signed_name,
    members,
)
from calculi.logic.names import Names
from calculi.logic.normal_forms import (
    BOTH_WAYS,
    defining_clauses,
    definitions,
    directed,
    groups_of,
    literal_of,
    needed_directions,
    polarities,
)
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.logic.sentence import phrase
from calculi.logic.terms import CHAINS, Terms, places
from calculi.systems.formulas.matching import Meanings, find_meanings
from calculi.systems.formulas.rewriting import Rewriting

WAYS = ANY, ONE_WAY, TWO_WAY = "any", "one-way", "two-way"
TOPS = "any", "unnamed"
_DIRECTIONS: dict[object, frozenset[int]] = {
    Connective.IFF: BOTH_WAYS,
    Connective.IMPLIES: frozenset((1,)),
    Connective.IMPLIED_BY: frozenset((-1,)),
}


class Naming(Rewriting):
    """A formula, which may be rewritten until its first subformula has a name."""

    columns = ("Formula or definition", "New clauses")

    def __init__(self, formula: Cnf, definitions: str = "any", top: str = "any") -> None:
        for key, value, known in ("definitions", definitions, WAYS), ("top", top, TOPS):
            if value not in known:
                raise InputError(f"{key} is one of {', '.join(known)}, not '{value:.40}'")
        self.ways, self.is_top_unnamed = definitions, top == TOPS[1]
        self.directions: dict[str, frozenset[int]] = {}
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
        def plain(part: Formula, operands: list[Formula]) -> Formula:
            is_double = isinstance(part, Not) and isinstance(operands[0], Not)
            return operands[0].operands[0] if is_double else part.with_operands(operands)

        if self.shape_of(formula) == self._whole:
            return True
        terms = Terms()
        return terms.number(self.meaning(formula).fold(plain)) == terms.number(self.formula.fold(plain))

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

    def is_fresh(self, name: str) -> bool:
        return name not in self.taken and name not in self.definitions

    def meanings_with(self, name: str, body: Formula) -> Meanings | None:
        return find_meanings(self.formula, self.taken, self.definitions | {name: body}, self.root)

    @property
    def undefined(self) -> list[str]:
        return [name for name in self.meanings if name not in self.definitions] if self.looks_ahead else []

    def polarity(self, meaning: Formula) -> frozenset[int]:
        """The signs with which a subformula occurs, or a part of a chain."""
        terms, (core, sign) = Terms(), meaning.unsigned()
        connective = getattr(core, "connective", None)

        def tally(formula: Formula) -> Counter[int]:
            return Counter(
                map(terms.number, members(formula, connective) if connective in CHAINS else [formula])
            )

        wanted = tally(core)
        like = (
            each for each in polarities(self.formula) if getattr(each[0], "connective", None) is connective
        )
        return (
            frozenset(sign * x for part, signs in like if wanted <= tally(part) for x in signs) or BOTH_WAYS
        )

    def definition(self, name: str) -> Formula:
        return directed(name, self.definitions[name], self.directions[name])

    @property
    def lacking(self) -> list[Formula]:
        """The halves of definitions that the root needs, and that no step has given."""
        if self.root is None or all(each == BOTH_WAYS for each in self.directions.values()):
            return []
        needed = needed_directions(self.root, self.definitions).items()
        return [
            directed(x, self.definitions[x], ways)
            for x, all_ways in needed
            if (ways := all_ways - self.directions[x])
        ]

    def define(
        self, name: str, body: Formula, meanings: Meanings | None, directions: frozenset[int] = BOTH_WAYS
    ) -> None:
        self.directions[name] = self.directions.get(name, frozenset()) | directions
        if meanings is None and name not in self.definitions:
            self._named[name], self.meanings[name] = self.shape_of(body), self.meaning(body)
        self.definitions[name] = body
        new, (core, sign) = self.names.literal(name), body.unsigned()
        operands = [literal_of(part, self.names) or 0 for part in operands_of(body)]
        clauses: list[Clause]
        if not isinstance(core, Binary):
            clauses = [(-new, operands[0]), (new, -operands[0])]
        elif len(operands) == 2:
            clauses = defining_clauses(sign * new, core.connective, *operands)
        else:
            dual = 1 if core.connective is Connective.AND else -1
            clauses = [(-dual * sign * new, dual * x) for x in operands]
            clauses.append(clause_of([dual * sign * new, *(-dual * x for x in operands)]))
        kept = [clause for clause in clauses if any(-way * new in clause for way in directions)]
        self._add(directed(name, body, directions), kept, meanings)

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
        return None if self.root is None or self.undefined or self.lacking else "CNF"

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        if self._last is None:
            return *super().cells(most), ""
        return phrase(self._last), joined(map(self._written, self.clauses[-1]))

    def work_left(self) -> float | None:
        """The connectives without a name, and the root, which counts only once it has a meaning."""
        if self.outcome:
            return 0
        named = sum(len(operands_of(body)) - 1 for body in self.definitions.values())
        unnamed = max(1 - named / max(_connectives(self.formula), 1), 0) * self._size
        has_root = self.root is not None and not set(self.root.atoms()).intersection(self.undefined)
        return max(unnamed + (not has_root), 0.5)

    def parts_of(self, definition: Formula) -> tuple[str, Formula, frozenset[int]] | None:
        """The name, the body and the directions, if it has the form of a definition."""
        way = _DIRECTIONS.get(getattr(definition, "connective", None), frozenset())
        match definition.operands:
            case Atom(name), body if way and body.operands:
                return name, body, way
            case body, Atom(name) if len(way) == 1 and body.operands:
                return name, body, frozenset(-sign for sign in way)
        return None

    def as_written(self, written: Written) -> Effect | None:
        """A wrong definition is taken for that of the subformula which it comes closest to."""
        step, roles, _, legal = written
        if roles.isdisjoint((Role.NAMES, Role.ASSERTS)) and not self.clauses:
            return super().as_written(written)
        parts = None if legal or Role.NAMES not in roles else self.parts_of(step.argument)
        if parts is None:
            return legal
        new, body = Atom(parts[0]), parts[1]
        rights = (each.operands[1] for each in _two_way_definitions(self))
        near = [right for right in rights if len(set(right.atoms()) ^ set(body.atoms())) <= 2]
        right = min(near, key=lambda right: len(set(right.atoms()) ^ set(body.atoms())), default=None)
        if right is None or not self.is_fresh(new.name) or self.has_constant:
            return None
        meanings = self.meanings_with(new.name, right) if self.needs_search(right) else None
        if meanings is None and self.needs_search(right):
            return None
        return Effect(Phrase(""), lambda: self.define(new.name, right, meanings))

    def key(self) -> Hashable:
        return self.formula, frozenset(map(self.definition, self.definitions)), self.root

    def _written(self, clause: Clause) -> Phrase:
        """By name, since the derivation has no numbers for the new atoms."""
        literals = (phrase(from_signed_name(name)) for name in self.names.all_signed(clause))
        return Phrase("{}{}{}", Symbol("["), joined(literals, ","), Symbol("]"))


def _connectives(formula: Formula) -> int:
    return sum(isinstance(part, Binary) for part in formula.subformulas())


def operands_of(body: Formula) -> list[Formula]:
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


def next_definitions(state: Naming) -> Iterator[Formula]:
    yield from state.lacking
    for each in _two_way_definitions(state):
        new, body = each.atoms()[0], each.operands[1]
        meaning = state.meanings.get(new) or state.meaning(body)
        yield directed(new, body, state.polarity(meaning)) if state.ways == ONE_WAY else each


def _two_way_definitions(state: Naming) -> Iterator[Formula]:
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


def next_roots(state: Naming) -> Iterator[Formula]:
    if isinstance(state.formula, Constant) or literal_of(state.formula, Names()):
        yield state.formula
    for new in reversed(state.definitions):
        yield from (root for root in (Atom(new), Not(Atom(new))) if state.is_whole(root))
    if state.is_top_unnamed and not state.looks_ahead:
        named = {state.shape_of(Atom(name)): Atom(name) for name in state.definitions}

        def literal(part: Formula) -> Formula:
            shape = state.shape_of(part)
            return named.get(shape) or (Not(named[-shape]) if -shape in named else part)

        clauses = (members(part, Connective.OR) for part in members(state.formula, Connective.AND))
        yield conjunction(disjunction(map(literal, clause)) for clause in clauses)
    if state.looks_ahead:
        yield _literal_for(state.formula, _fresh(state))
