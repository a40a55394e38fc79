"""The Tseitin transformation: a fresh atom for each compound subformula, and the root's unit clause."""

from collections.abc import Iterator
from typing import cast

from calculi.kernel.calculus import Calculus, Effect, Setting, Task, rule
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.logic.formula import (
    Atom,
    Binary,
    Connective,
    Constant,
    Formula,
    Not,
    members,
)
from calculi.logic.names import Names
from calculi.logic.normal_forms import (
    BOTH_WAYS,
    definitions,
    directed,
    literal_of,
    needed_directions,
    with_top_clauses,
)
from calculi.logic.phrase import Phrase, Symbol
from calculi.logic.sentence import phrase
from calculi.logic.terms import CHAINS
from calculi.search.strategy import Choice, Strategy
from calculi.systems.formulas import rewriting
from calculi.systems.formulas.matching import find_meanings
from calculi.systems.formulas.naming import (
    ONE_WAY,
    TWO_WAY,
    Naming,
    next_definitions,
    next_roots,
    operands_of,
)
from calculi.systems.formulas.normal_forms import RewritingStrategy
from calculi.systems.formulas.rewriting import FORMULA

_MOST_UNFOLDED = 50


def _require_no_constant(state: Naming) -> None:
    if state.has_constant:
        raise Refusal("constant-left", "the formula still holds a constant; Constant comes first.")


def _require_direction(
    state: Naming, new: str, body: Formula, meaning: Formula, directions: frozenset[int]
) -> None:
    if state.ways == TWO_WAY:
        raise Refusal("one-way", "definitions go both ways here: {}.", phrase(directed(new, body, BOTH_WAYS)))
    if not directions <= (signs := state.polarity(meaning)):
        reason = "{} occurs only {}, so its definition is {}."
        how = "positively" if 1 in signs else "negatively"
        raise Refusal(
            "wrong-direction", reason, phrase(meaning, most=5), how, phrase(directed(new, body, signs))
        )


@rule("Name", FORMULA, role=Role.NAMES, candidates=next_definitions, lists_all=False)
def name(state: Naming, definition: Formula) -> Effect:
    """⇝  the clauses of P ↔ x ∘ y, or of P ↔ ¬x    iff  P is a fresh atom, x and y are literals,
    and the right side stands for a subformula. It may be negated, or a longer chain of ∧ or of ∨.
    P → x ∘ y will do where the subformula occurs positively, and x ∘ y → P where negatively.
    Definitions and the root come in any order
    """
    parts = state.parts_of(definition)
    if parts is None or (isinstance(parts[1], Not) and not isinstance(parts[1].operand, Atom | Binary)):
        raise Refusal("not-a-definition", "a definition has the form P1 <-> x & y, with any connective.")
    new, body, directions = parts
    _require_no_constant(state)
    if state.definitions.get(new) == body and directions.isdisjoint(state.directions[new]):
        return Effect(Phrase("It is the other half."), lambda: state.define(new, body, None, directions))
    if not state.is_fresh(new):
        raise Refusal("not-fresh", "the atom {} is in use already.", Symbol(new))
    for operand in operands_of(body):
        if literal_of(operand, Names()) is None:
            raise Refusal(
                "not-a-literal",
                "{} is no literal; it needs a name of its own or a rewrite first.",
                phrase(operand, most=5),
            )
    meanings = None
    if state.needs_search(body):
        meanings = state.meanings_with(new, body)
        if meanings is None:
            raise Refusal(
                "not-a-subformula", "together with the earlier steps, {} fits no subformula.", phrase(body)
            )
    elif not (state.is_part(body) if isinstance(body, Binary) else state.is_negated(body)):
        raise Refusal("not-a-subformula", "{} is no subformula.", phrase(state.meaning(body), most=5))
    if directions != BOTH_WAYS or state.ways == ONE_WAY:
        _require_direction(state, new, body, meanings[new] if meanings else state.meaning(body), directions)
    # Writing out a subformula costs its depth, which adds up in a large formula.
    shown = state.meaning(body) if len(state.definitions) < _MOST_UNFOLDED else body
    why = Phrase("{} stands for {}.", Symbol(new), phrase(meanings[new] if meanings else shown, most=2))
    return Effect(why, lambda: state.define(new, body, meanings, directions))


@rule("Root", FORMULA, role=Role.ASSERTS, candidates=next_roots, lists_all=False)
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
    if (
        state.is_top_unnamed
        and isinstance(literal, Atom)
        and literal.name not in state.taken
        and getattr(state.formula, "connective", None) in CHAINS
    ):
        raise Refusal("top-is-named", "the top clauses get no name here; state them as the root.")
    why = Phrase("It stands for the whole formula, which is to be true.")
    return Effect(why, lambda: state.close(literal, meanings))


class TseitinStrategy(RewritingStrategy):
    def choices(self) -> Iterator[Choice]:
        state = cast(Naming, self.derivation.state)
        if state.clauses:
            # Someone else has begun to name subformulas, in an order of their own.
            yield from Strategy.choices(self)
            return
        rules = rewriting.TO_NNF if self.options.nnf_first else rewriting.TO_NNF[:1]
        while step := next((step for rule in rules for step in rule.tries(state)), None):
            self.require_room()
            yield Choice(step)
        is_one_way = state.ways == ONE_WAY
        plan = with_top_clauses if is_one_way or state.is_top_unnamed else definitions
        top, found = plan(state.formula, state.taken)
        needed = needed_directions(top, dict(found)) if is_one_way else {}
        for new, body in reversed(found):
            yield Choice(Step(name.name, directed(new, body, needed.get(new, BOTH_WAYS))))
        yield Choice(Step(root.name, top))


TSEITIN = Calculus(
    "tseitin",
    "The Tseitin transformation",
    Naming,
    [*rewriting.TO_NNF, root, name.also_called("Define"), rewriting.rewrite],
    strategy=TseitinStrategy,
    task=Task(
        "Convert F to an equisatisfiable CNF by the Tseitin transformation.",
        (
            "Define a new atom for each binary connective, over literals and atoms that you have defined. "
            "The top clauses, which are the outermost conjunction and its disjunctions, need none.",
            "State the root: the literal, or the top clauses, that stand for all of F.",
            "You need not list the clauses. If you list those of a definition, list them all.",
        ),
        "(a & b) | -c",
        ("Name t1 <-> a & b", "Name t2 <-> t1 | -c"),
    ),
    views={"definitions": "definitions"},
    settings=[
        Setting(
            "definitions",
            "one-way, after Plaisted and Greenbaum, or two-way; any by default",
            is_convention=True,
            demands={
                ONE_WAY: "Let each definition go one way, after Plaisted and Greenbaum: from the name to a "
                "subformula that occurs positively, and to the name from one that occurs negatively.",
                TWO_WAY: "Let each definition go both ways.",
            },
        ),
        Setting(
            "top",
            "unnamed, if the top clauses are to get no name; any by default",
            is_convention=True,
            demands={"unnamed": "Give the top clauses no name."},
        ),
    ],
)
