"""An exercise in words: the task, the policy, and the form of an answer."""

from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

from calculi.homework import formulas
from calculi.homework.answers import LABELS
from calculi.homework.demands import allowed_rules, policy_in_words, scheme_in_words, with_symbols
from calculi.homework.exercise import CONFLICT, DERIVATION, FORMULA, VERDICT, Exercise, in_its_notation
from calculi.homework.sample import other_atoms, sample
from calculi.interpreting.verdicts import true_verdict
from calculi.kernel.calculus import UNSAT, Rule
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, Claim, show_claim
from calculi.logic.cnf import Cnf
from calculi.logic.formula import Formula
from calculi.logic.names import Names
from calculi.logic.notations import current
from calculi.logic.phrase import Phrase, Symbol, joined, listed, said
from calculi.logic.sentence import phrase, tree_of

_FREELY = (
    "Names, headings and remarks are welcome. Whatever you add, such as a reason, a state, a model or a "
    "verdict, is checked too, and a false one counts as a slip."
)
_SIGNS = "- for ¬, & for ∧, | for ∨, -> for → and <-> for ↔, or the signs themselves"
_VERDICTS = {
    "satisfiable": "Is F satisfiable? If so, give a model.",
    "valid": "Is F valid? If not, give a countermodel.",
    "entails": "Does F entail G? If not, give a countermodel.",
    "equivalent": "Are F and G equivalent? If not, give an assignment under which they differ.",
    "models": "List all models of F.",
}
_OWN_ATOMS = (
    " You may add atoms of your own. An assignment then counts as a model if some values of those make "
    "the formula true."
)
_STARS = " The state after a step counts too, and in it * marks a decision."
_LINE = 78


class Line(NamedTuple):
    """A line of the given derivation. A case has no number."""

    number: int | None
    step: Phrase


class Statement(NamedTuple):
    names: Names
    opening: Phrase
    formula: Phrase
    given: list[Line]
    task: Phrase
    demands: list[Phrase]
    """The policy, or the questions."""
    advice: str
    form: list[str]
    """The lines of a sample answer."""
    typed_as: str = ""
    typed: Sequence[str] = ()
    """The formula as plain text that can be copied, with a name for each clause."""
    afterword: str = ""


@in_its_notation
def statement(exercise: Exercise) -> Statement:
    if exercise.kind in (FORMULA, VERDICT):
        return _formula(exercise) if exercise.kind == FORMULA else _verdict(exercise)
    script = exercise.given_steps()
    start, names = script.derivation, script.derivation.names
    formula = Phrase("{} = {}", Symbol("F"), exercise.formula.shown())
    given, number = [], 0
    for _, step, claims, _ in script.steps:
        number += step.rule != CASE
        shown = Phrase("{}{}", start.calculus.show(step), ":" * (step.rule == CASE))
        own = (phrase(claim.own) if isinstance(claim.own, Formula) else claim.own for claim in claims)
        states = (
            _typed_claim(claim, names) if each is None else each
            for claim, each in zip(claims, own, strict=True)
        )
        given.append(
            Line(
                None if step.rule == CASE else number,
                Phrase("{} {}", shown, joined(states, " | ")) if claims else shown,
            )
        )
    opening = Phrase(
        "Consider this formula" + f" and these steps ({start.calculus.title})" * bool(given) + "."
    )
    has_trails = any(claim.trail for entry in script.steps for claim in entry.claims)
    a, b, c = other_atoms(exercise.formula.names, 3)
    afterword = "You may add your working, and explain in your own words."
    if exercise.kind == DERIVATION:
        task, demands = _task(exercise, start), list(policy_in_words(exercise, start))
        advice, form, afterword = _how_to_write(exercise, start)
    elif exercise.kind == CONFLICT:
        task, demands = _conflict(exercise, names), list(_questions(exercise, names))
        values = {
            "uips": f"-{b}, {a}",
            "cut_clause": f"[-{a},-{c}]",
            "learned": f"[{b},-{c}]",
            "backjump_level": "12",
            "resolvents": f"[-{a},{b},-{c}], [{b},-{c}]",
            "edges": f"{a} -> -{b}, -{b} -> conflict, {c} -> conflict",
        }
        advice = "Answer in plain text, with - for negation. For another conflict, an answer might read:"
        form = [f"{LABELS[key]}: {values[key]}" for key in exercise.ask]
    else:
        task, demands = (
            Phrase("Find the first step that breaks the rules, and give its number.{}", _STARS * has_trails),
            [
                with_symbols(x.demands[value])
                for x in start.calculus.settings
                if (value := start.calculus.values.get(x.name, "")) in x.demands
            ],
        )
        advice, form = (
            "Answer in plain text. For a longer derivation, an answer might read:",
            [f"{LABELS['step']}: {number + 5}"],
        )
    typed_as = (
        "In plain text:"
        if start.calculus.on_formulas
        else "In plain text, with names by which you may cite its clauses:"
    )
    return Statement(
        names,
        opening,
        formula,
        given,
        task,
        demands,
        advice,
        form,
        typed_as,
        _typed(exercise, start),
        afterword,
    )


def _formula(exercise: Exercise) -> Statement:
    """It must not give the solution away."""
    names, shape = exercise.names, formulas.SHAPE_NAMES.get(exercise.shape)
    atoms = names.all_signed(range(1, len(names) + 1))
    a, b, c = other_atoms(names, 3)
    table = [" ".join([*atoms, "| value"])] * exercise.table
    for row in formulas.assignments(atoms) if exercise.table else ():
        value = tree_of(exercise.formula).holds({atom for atom in atoms if row[atom]})
        table.append(" ".join([*(str(int(row[atom])).ljust(len(atom)) for atom in atoms), f"| {int(value)}"]))
    over = Phrase(" over the {} {}", "atoms" if atoms[1:] else "atom", listed(range(1, len(names) + 1), 200))
    task = Phrase(
        "Give a formula{}{}{}.",
        f" in {shape}" * bool(shape),
        over if atoms else "",
        " with this truth table" * exercise.table,
    )
    own = _OWN_ATOMS * (exercise.own_atoms and not exercise.table)
    sample = {"cnf": f"({a} | -{b}) & {c}", "dnf": f"({a} & -{b}) | {c}", "nnf": f"{a} & (-{b} | {c})"}
    return Statement(
        names,
        Phrase(""),
        Phrase(""),
        [],
        task,
        [],
        f"Answer in plain text. Write {_SIGNS}. For another task, an answer might read:",
        [f"formula: {sample.get(exercise.shape, f'({a} & -{b}) -> {c}')}"],
        "The truth table:",
        table,
        f"Any equivalent formula{' of that form' * bool(shape)} is right.{own} If you add your "
        f"working, mark the result with 'formula:'.",
    )


def _verdict(exercise: Exercise) -> Statement:
    given = {name: each for name, each in (("F", exercise.formula), ("G", exercise.other)) if each}
    a, b, _ = other_atoms(exercise.names, 3)
    samples = {"satisfiable": f"yes, model {a}=1, {b}=0", "models": f"{a}=0, {b}=1; {a}=1, {b}=1"}
    return Statement(
        exercise.names,
        Phrase("Consider {}.", "these formulas" if exercise.other else "this formula"),
        joined((Phrase("{} = {}", Symbol(name), each.shown()) for name, each in given.items()), "  and  "),
        [],
        Phrase("Answer {}.", "these questions" if exercise.ask[1:] else "this question"),
        [with_symbols(_VERDICTS[key]) for key in exercise.ask],
        "Answer in plain text. For other formulas, an answer might read:",
        [f"{key}: {samples.get(key, f'no, countermodel {a}=0, {b}=0')}" for key in exercise.ask],
        "In plain text:",
        [
            line
            for name, each in given.items()
            for line in wrap(f"{name} = {each}", _LINE, break_on_hyphens=False)
        ],
        "Where there is no assignment to give, yes or no is enough. " * (exercise.ask != ("models",))
        + "You may add your working.",
    )


def _typed_claim(claim: Claim, names: Names) -> str:
    """A star survives copying, and a dot above a literal is easy to miss."""
    return said(show_claim(claim), names).replace("-", "¬")


def _labels(formula: Cnf) -> Sequence[str]:
    letter = next(
        (
            x
            for x in (current().labels, *"CKD")
            if not any(f"{x}{n + 1}" in formula.names for n in range(formula.size))
        ),
        "N",
    )
    return formula.labels or [f"{letter}{n + 1}" for n in range(formula.size)]


def _typed(exercise: Exercise, start: Derivation) -> list[str]:
    formula = exercise.formula
    if start.calculus.on_formulas:
        return wrap(start.say(formula.shown()), _LINE, break_on_hyphens=False, break_long_words=False)
    pairs = zip(_labels(formula), formula.clauses, strict=True)
    entries = "; ".join(f"{label}: {start.say(clause)}".replace(" ", "\0") for label, clause in pairs)
    return [
        line.replace("\0", " ")
        for line in wrap(entries, _LINE, break_on_hyphens=False, break_long_words=False)
    ]


def _task(exercise: Exercise, start: Derivation) -> Phrase:
    task = start.calculus.task
    is_refuted = task.if_unsatisfiable and true_verdict(exercise.formula) == UNSAT
    words = (
        task.if_unsatisfiable
        if is_refuted
        else task.words or f"Work through F by the rules of {start.calculus.title}."
    )
    return with_symbols(words)


def _how_to_write(exercise: Exercise, start: Derivation) -> tuple[str, list[str], str]:
    calculus, shown = start.calculus, sample(exercise)
    signs = _SIGNS if calculus.on_formulas else "- or ¬ for negation"
    advice = f"Answer in plain text, one step a line if you can. Write {signs}."
    is_drawn = bool(shown and shown.derivation.state.drawn())
    used = {step.rule for step in shown.derivation.steps} if shown and not is_drawn else set()
    a, b, _ = other_atoms(exercise.formula.names, 3)
    own = Names([a, b])
    x, y = own.literal(a), own.literal(b)
    examples = {LITERAL: said(-x, own), CLAUSE: said((x, -y), own)}

    def form(rule: Rule) -> str:
        if (
            shown
            and is_drawn
            and (step := next((x for x in shown.derivation.steps if x.rule == rule.name), None))
        ):
            return shown.derivation.say(step)
        if Role.DROPS_TAUTOLOGY in rule.roles:
            return f"{rule.name} {said((x, -x), own)}"
        if rule.optional and Role.CUTS not in rule.roles and Role.EXPLAINS not in rule.roles:
            return rule.name
        kind = rule.detail if rule.optional else rule.takes
        return (
            " ".join([rule.name, *[str(rule.keyword)] * rule.optional, examples.get(kind, kind.example)])
            if kind
            else rule.name
        )

    others = [
        _renamed(form(rule))
        for rule in allowed_rules(exercise, start)
        if rule.name not in used
        and (rule.takes or not shown)
        and not calculus.plays(rule.name, Role.REWRITES, Role.CONDENSES)
    ]
    if shown is None:
        return f"{advice} Steps look like these:", others, _FREELY
    citing = next(
        (
            step
            for step in shown.derivation.steps
            if calculus.plays(step.rule, Role.PROPAGATES) and calculus.rules[step.rule].detail is CLAUSE
        ),
        None,
    )
    claim = start.state.claim()
    afterword = [
        f"{'As a list, steps' if is_drawn else 'Other steps'} look like {' or '.join(others)}."
        * bool(others),
        f"A step may cite its clause, as in {start.say(citing.rule)} {a} by {_labels(exercise.formula)[0]}."
        if citing and exercise.formula.size
        else "",
        f"In a trail, mark a decision with {'^d' if current().decision == 'd' else '*'}."
        * (claim.trail is not None and claim.notation is None and bool(calculus.rule_for(Role.DECIDES))),
        f"A state looks like {shown.derivation.say(_busy_state(shown.derivation))}."
        if claim.notation
        else "",
        _FREELY,
    ]
    return (
        f"{advice} Here is an answer for another formula:",
        [f"# for {shown.derivation.say(shown.derivation.formula.shown())}", *shown.lines],
        " ".join(filter(None, afterword)),
    )


def _renamed(step: str) -> str:
    rule, space, rest = step.partition(" ")
    return current().reworded(rule) + space + rest


def _busy_state(derivation: Derivation) -> Phrase:
    """One with a decision and a propagation, if there is one."""
    claims = [visit.state.claim() for visit in derivation.walk()]
    return next((c for c in claims if c.trail and c.trail.literals[1:]), claims[0]).notation or Phrase("")


def _conflict(exercise: Exercise, names: Names) -> Phrase:
    way = Phrase("The steps lead to a conflict.")
    if not exercise.steps:
        decisions = joined(map(names.literal, exercise.policy.decisions), ", then ")
        way = Phrase(
            "Decide {}. Propagate all units before each decision, until a conflict arises.", decisions
        )
    if exercise.conflict_clause is None:
        return Phrase("{} If it has several graphs, answer all questions for the same one.", way)
    return Phrase("{} Take {} as the conflict clause.", way, names.clause(exercise.conflict_clause))


def _questions(exercise: Exercise, names: Names) -> Iterator[Phrase]:
    side = listed(["the conflict node", *map(names.literal, exercise.cut)], most=100)
    learned = "your learned clause" if "learned" in exercise.ask else scheme_in_words(exercise)
    asked = {
        "uips": Phrase("List the UIPs, starting with the one nearest to the conflict."),
        "cut_clause": Phrase("Give the clause of the cut whose conflict side holds {}.", side),
        "learned": Phrase("Give {}.", scheme_in_words(exercise)),
        "resolvents": Phrase(
            "Resolve the false clause with one reason at a time, up to {}. List the resolvents.",
            scheme_in_words(exercise).partition(";")[0],
        ),
        "edges": Phrase("List the edges of the conflict graph, with those into the conflict node."),
        "backjump_level": Phrase("Give the backjump level of {}.", learned),
    }
    return (asked[key] for key in exercise.ask)
