"""Normal forms by rewriting: one law, at one place, a step. A step gives the formula that results."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from calculi.kernel.calculus import Calculus, Effect, Rule, State, Written, rule
from calculi.kernel.kinds import Kind, json_text
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import Role
from calculi.kernel.step import UNNAMED, Claim, Line, Step
from calculi.logic import laws
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.formula import Binary, Connective, Formula, Not, Path
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, Piece, Trail
from calculi.logic.reading import read_formula, read_literal
from calculi.logic.reading.canonical import RESERVED
from calculi.logic.reading.decoding import check_chain
from calculi.logic.sentence import phrase, tree_of
from calculi.logic.terms import Place, Terms, path_of, places, replaced
from calculi.solver.formulas import satisfying

WORK_LIMIT = 1_000_000
"""Symbols in all the instances of a law that are tried for one step."""

FORMULA = Kind(
    "formula",
    "-p | q",
    lambda text, _: read_formula(text),
    show=phrase,
    to_json=lambda formula, _: str(formula),
    from_json=lambda value, _: read_formula(json_text(value, "a formula")),
    is_state=True,
)

_GOALS = "NNF", "CNF", "DNF"

LAWS = {
    "Constant": laws.CONSTANT,
    "Equivalence": laws.EQUIVALENCE,
    "Implication": laws.IMPLICATION,
    "DoubleNegation": laws.DOUBLE_NEGATION,
    "DeMorgan": laws.DE_MORGAN,
}


class Rewriting(State):
    """It ends when no law applies any more."""

    columns: tuple[str, ...] = ("Formula",)

    def __init__(self, formula: Cnf, goal: str = "NNF", outside: Connective | None = None) -> None:
        self.goal, self.outside = goal, outside
        self.laws = LAWS | ({"Distribution": laws.distribution(outside)} if outside else {})
        self.names, self.atoms = formula.names.copy(), formula.atoms
        self.become(tree_of(formula))

    def become(self, formula: Formula, changed: Path | None = None) -> None:
        self.formula, self.changed = formula, changed
        self.is_normal = not any(next(self.instances(law.usual), None) for law in self.laws.values())

    def require_rewriting(self) -> None:
        """A calculus that goes on to other rules may refuse to come back."""

    def instances(self, law: Callable[[Formula], Iterator[Formula]]) -> Iterator[tuple[Place, Formula]]:
        return ((place, new) for place in places(self.formula) for new in law(place[0]))

    def find(
        self, law: Callable[[Formula], Iterator[Formula]], result: Formula
    ) -> tuple[Place, Formula] | None:
        """An instance that gives the result, up to order and grouping."""
        terms, size = Terms(), sum(1 for _ in self.formula.subformulas())
        wanted = terms.number(result)
        for tried, (place, new) in enumerate(self.instances(law)):
            if terms.number(replaced(place, new)) == wanted:
                return place, new
            check_time()
            if tried * size > WORK_LIMIT:
                raise WorkLimitError("there are too many ways to apply the law to try them all")
        return None

    @property
    def outcome(self) -> str | None:
        return self.goal if self.is_normal else None

    def assignment(self) -> Iterable[Literal]:
        return ()

    def cells(self, most: int | None = None) -> tuple[Piece | Phrase, ...]:
        return (phrase(self.formula, self.changed, most, flat=True),)

    def key(self) -> Hashable:
        return self.formula

    def verify(self, claim: Claim) -> None:
        super().verify(replace(claim, own=None))
        terms = Terms()
        if claim.own is not None and terms.number(claim.own) != terms.number(self.formula):
            raise Refusal("wrong-formula", "the formula after it is {}.", phrase(self.formula, most=10))


def _rewrite(name: str, state: Rewriting, result: Formula) -> Effect:
    state.require_rewriting()
    law = state.laws[name]
    found = state.find(law.usual, result)
    if found is None:
        _require_equivalence(state, result)
        found = state.find(law.regrouped, result)
    if found is None:
        raise _no_instance(state, name, result)
    place, new = found
    why = Phrase("{} becomes {}.", phrase(place[0], most=5), phrase(new, most=5))
    return Effect(why, lambda: state.become(result, _path_to(result, new, path_of(place))))


def _path_to(result: Formula, new: Formula, usual: Path) -> Path | None:
    """Where the new part stands. The author may have moved it, or merged it into a chain."""
    terms = Terms()
    wanted, size = terms.number(new), sum(1 for _ in new.subformulas())
    part = result
    with suppress(IndexError):
        for index in usual:
            part = part.operands[index]
        if terms.number(part) == wanted:
            return usual
    small = size * sum(1 for _ in result.subformulas()) < WORK_LIMIT // 100
    return next(
        (path_of(place) for place in places(result) if small and terms.number(place[0]) == wanted), None
    )


def _require_equivalence(state: Rewriting, result: Formula) -> None:
    model = satisfying(Not(Binary(Connective.IFF, state.formula, result)), state.names)
    if model is not None:
        # The result may have atoms that the derivation has no numbers for.
        named = state.names.all_signed(model)
        old, new = ("true", "false") if state.formula.holds(named) else ("false", "true")
        known = all(abs(literal) in state.atoms for literal in model)
        raise Refusal(
            "not-equivalent",
            "under {} the formula before is {} and this one is {}.",
            Trail(model) if known else f"({', '.join(named)})",
            old,
            new,
            model=model if known else None,
        )


def _no_instance(state: Rewriting, name: str, result: Formula) -> Refusal:
    for other, law in state.laws.items():
        with suppress(WorkLimitError):
            if other != name and any(state.find(instances, result) for instances in law):
                return Refusal("wrong-rule", "this rewrite is {}.", other)
    return Refusal(
        "not-one-rewrite", "the formula is equivalent, but no single rewrite at one place gives it."
    )


def _written_result(state: Rewriting, step: Step, claim: Claim) -> Step:
    return step._replace(argument=claim.own) if step.argument is None else step


def _law(name: str, inference: str) -> Rule:
    def results(state: Rewriting) -> Iterator[Formula]:
        return (replaced(place, new) for place, new in state.instances(state.laws[name].usual))

    condition = partial(_rewrite, name)
    condition.__doc__ = inference
    return rule(
        name, FORMULA, role=Role.REWRITES, candidates=results, infer=_written_result, lists_all=False
    )(condition)


TO_NNF = (
    _law("Constant", "X ∧ ⊤  ⇝  X,    X ∧ ⊥  ⇝  ⊥,    ¬⊤  ⇝  ⊥,    and likewise for the other connectives"),
    _law("Equivalence", "X ↔ Y  ⇝  (X → Y) ∧ (Y → X),    or (¬X ∨ Y) ∧ (X ∨ ¬Y),    or (X ∧ Y) ∨ (¬X ∧ ¬Y)"),
    _law("Implication", "X → Y  ⇝  ¬X ∨ Y,    X ← Y  ⇝  X ∨ ¬Y"),
    _law("DoubleNegation", "¬¬X  ⇝  X"),
    _law("DeMorgan", "¬(X ∧ Y)  ⇝  ¬X ∨ ¬Y,    ¬(X ∨ Y)  ⇝  ¬X ∧ ¬Y"),
)

_EQUALS = r"(?<![<=:!|])==?(?![=>])"
_SAME = r"[≡⟺⇔]|<==?>|\\(?:equiv|iff|Leftrightarrow|Longleftrightarrow)\b"
_LEAD = re.compile(rf"\s*(?:(?:&\s*)?(?:{_SAME}|<->|[-=]>|[↔⇒→⟹]|{_EQUALS})(?:\s*&)?)?")
_LINK = re.compile(rf"[(\[{{]|[)\]}}]|(?P<sign>&?(?:(?P<same>{_SAME})|{_EQUALS}))")
_LABEL = re.compile(r"\s*[^\W\d][\w'{}\\]*\s*")


def links(text: str, formula: Cnf) -> list[str]:
    """The formulas of `A ≡ B = C`. A sign that may be the input's equivalence is left as a connective."""
    signs, depth = [], 0
    for found in _LINK.finditer(text, len(_lead(text))):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        signs += [found] * bool(found["sign"] and not depth)
    if any(sign["same"] for sign in signs) and not re.search(r"<->|↔|\\leftrightarrow", text):
        parts = tree_of(formula).subformulas()
        if any(isinstance(part, Binary) and part.connective is Connective.IFF for part in parts):
            signs = [sign for sign in signs if not sign["same"]]
    # A new atom in front is a label or is being defined.
    if signs and _LABEL.fullmatch(head := text[: signs[0].start()]) and head.strip() not in formula.names:
        del signs[0]
    check_chain(text, len(signs) + 1)
    edges = [0, *(sign.start() for sign in signs), len(text)]
    return [" " * start + text[start:end] for start, end in pairwise(edges)]


def _lead(text: str) -> str:
    lead = _LEAD.match(text)
    return lead[0] if lead else ""


def formula_line(named: Rule | None, text: str, names: Names) -> Line | None:
    """The rest of the line is a formula, with = or ≡ before it or not. The rule's name may be left out."""
    start, word = len(_lead(text)), text.strip()
    if re.match(r"-\s", word):
        cause = "this dash may be a bullet or a negation; leave bullets out, and write -p without a space"
        raise InputError(cause, 1, text.index("-") + 1)
    if not text[start:].strip():
        return None
    if not named and word.isalpha() and len(word) > 2 and word not in names and word.lower() not in RESERVED:
        return Line(Step(UNNAMED), (Claim(outcome=word.upper()),)) if word.upper() in _GOALS else None
    if (label := re.match(r"\s*([^\W\d]\w*)\s*≡", text)) and read_literal(label[1]) not in names:
        start = label.end()
    formula = read_formula(" " * start + text[start:])
    return Line(Step(named.name, formula)) if named else Line(Step(UNNAMED), (Claim(own=formula),))


def as_written(state: Rewriting, written: Written) -> Effect | None:
    step, _, claim, legal = written
    result = claim.own if step.argument is None else step.argument
    return legal or (None if result is None else Effect(Phrase(""), lambda: state.become(result)))


SPELLINGS = {"De": "DeMorgan", "Double": "DoubleNegation", "Constants": "Constant"}
_DISTRIBUTION = dict.fromkeys(("Distribute", "Distributive", "Distributivity"), "Distribution")


def _calculus(
    goal: str, title: str, outside: Connective | None = None, more: Sequence[Rule] = ()
) -> Calculus:
    start = partial(Rewriting, goal=goal, outside=outside)
    return Calculus(
        goal.lower(),
        title,
        start,
        [*TO_NNF, *more],
        on_formulas=True,
        notation=formula_line,
        chain=links,
        as_written=as_written,
        spellings=SPELLINGS | _DISTRIBUTION,
        views={"rewrites": "rewrites"},
    )


NNF = _calculus("NNF", "Negation normal form")
CNF = _calculus(
    "CNF",
    "Conjunctive normal form",
    Connective.AND,
    [_law("Distribution", "(X ∧ Y) ∨ Z  ⇝  (X ∨ Z) ∧ (Y ∨ Z)")],
)
DNF = _calculus(
    "DNF",
    "Disjunctive normal form",
    Connective.OR,
    [_law("Distribution", "(X ∨ Y) ∧ Z  ⇝  (X ∧ Z) ∨ (Y ∧ Z)")],
)
