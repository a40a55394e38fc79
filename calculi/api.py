"""The jobs of the command line as functions."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypedDict, Unpack, cast

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.analysis.locate import conflict_of, graph_of
from calculi.files.check import CORRECT, INCOMPLETE, Report, read_script, replay
from calculi.files.deriv import write_deriv
from calculi.files.dimacs import write_dimacs
from calculi.files.log import write_log
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, LITERAL
from calculi.kernel.step import CASE
from calculi.logic.clauses import Clause, Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError, WorkLimitError
from calculi.logic.reading import decode, read_cnf
from calculi.search.catalog import DEFAULT_CALCULUS, default_calculus, find_calculus, strategy_for
from calculi.search.conventions import widened
from calculi.search.options import Options
from calculi.search.strategy import run_to_end

# What few runs need is imported when it is used, so that a command starts fast.
if TYPE_CHECKING:
    from calculi.analysis.similarity import Similarity
    from calculi.logic.sentence import Sentence
    from calculi.search.exploration import Exploration
    from calculi.systems.formulas.conversion import Conversion
    from calculi.systems.formulas.semantics import Answer
    from calculi.systems.trail.models import Models


class RunOptions(TypedDict, total=False):
    """The keywords of `run` and `finish`; `Options` has their meanings and defaults."""

    decide: str | Sequence[str | int]
    heuristic: str
    halve_every: int
    negative_first: bool
    units: str
    total: bool
    unused_atoms: bool
    conflict_pair: bool
    restart: bool
    pure: bool
    with_pure: bool
    simplify: bool
    subsume: bool
    positive_units_first: bool
    learn: str
    minimize: bool
    drop_level_zero: bool
    whole_tree: bool
    solver: bool
    without: Sequence[str]
    preprocess: Sequence[str]
    preset: str | None
    seed: int
    nnf_first: bool
    max_steps: int | None
    time_limit: float | None


def _text(source: str | bytes) -> str:
    return decode(source if isinstance(source, bytes) else source.encode("utf-8", "replace"))


def parse(source: str | bytes | Cnf) -> Cnf:
    """Reads a clause list, a formula or DIMACS. Raises InputError.

    >>> parse("(p -> q) & p")
    Cnf(<[-p,q], [p]>)
    """
    return source if isinstance(source, Cnf) else read_cnf(_text(source))


def start(formula: str | bytes | Cnf, calculus: str | Calculus = DEFAULT_CALCULUS) -> Derivation:
    """A derivation with no steps, to go on with `apply` or `finish`."""
    return Derivation(find_calculus(calculus), formula if isinstance(formula, Cnf) else _text(formula))


def finish(
    derivation: Derivation, *, progress: Callable[[int], None] | None = None, **options: Unpack[RunOptions]
) -> Derivation:
    """Lets the strategy complete the derivation in place. At a limit it leaves a warning.

    `progress` is called with the number of steps so far.
    """
    try:
        run_to_end(strategy_for(derivation, Options(**options)), progress)
    except WorkLimitError as limit:
        derivation.warnings.append(f"the run stopped: {limit}")
    return derivation


def run(
    formula: str | bytes | Cnf, calculus: str | Calculus | None = None, **options: Unpack[RunOptions]
) -> Derivation:
    """Runs a calculus on a formula: by default dpll-cdbl, or the one that the options need.

    >>> run("<[1,2], [-1]>").model
    ['-1', '2']
    """
    chosen = Options(**options)
    return finish(
        start(formula, widened(find_calculus(calculus or default_calculus(chosen)), chosen.scope)), **options
    )


def solve(formula: str | bytes | Cnf) -> list[str] | None:
    """A model from the CDCL solver, or None if there is none. No steps are kept.

    >>> solve("(p | q) & -p")
    ['-p', 'q']
    """
    from calculi.solver.solving import Solving

    solving = Solving(parse(formula))
    deque(solving.work(), maxlen=0)
    return solving.model


def load_drat(formula: str | bytes | Cnf, proof: str | bytes) -> Derivation:
    """A DRAT proof, text or binary, as a derivation in generic-cdcl. Raises InputError."""
    from calculi.files import drat, drat_lines

    return drat.load_drat(
        parse(formula), drat_lines.proof_text(proof) if isinstance(proof, bytes) else _text(proof)
    )


def models(formula: str | bytes | Cnf) -> "Models":
    """All models, to count or to iterate over. Raises WorkLimitError."""
    from calculi.systems.trail.models import Models

    return Models(parse(formula))


def normalize(
    formula: str | bytes | Cnf, to: str = "cnf", nnf_first: bool = True, one_way: bool = False
) -> "Conversion":
    """The way to nnf, cnf, dnf or tseitin, and the result. Raises InputError.

    >>> normalize("-(p -> q)", "nnf").formula
    Formula(p & -q)
    """
    from calculi.systems.formulas.conversion import convert

    return convert(_sentence(formula), to, nnf_first, one_way)


def ask(question: str, formula: str | bytes | Cnf, other: str | bytes | Cnf | None = None) -> "Answer":
    """Whether a formula is satisfiable, valid or falsifiable, or entails or is equivalent to another.

    >>> ask("entails", "p | q", "p")
    Answer(holds=False, witness=['-p', 'q'])
    """
    from calculi.systems.formulas.semantics import answer

    return answer(question, _sentence(formula).tree, None if other is None else _sentence(other).tree)


def _sentence(formula: str | bytes | Cnf) -> "Sentence":
    return cast(
        "Sentence", find_calculus("nnf").read(formula if isinstance(formula, Cnf) else _text(formula))
    )


def explore(formula: str | bytes | Cnf, calculus: str | Calculus, limit: int | None = None) -> "Exploration":
    """Searches all derivations, up to a limit on the number of states."""
    from calculi.search import exploration

    derivation = start(formula, calculus)
    return exploration.explore(derivation.calculus, derivation.formula, limit or exploration.MOST_STATES)


def similar(first: Derivation, second: Derivation) -> "Similarity":
    """True if two trees have the same root and the same set of leaves. It lists the leaves too."""
    from calculi.analysis.similarity import similarity

    return similarity(first, second)


def check(source: str | bytes, calculus: str | Calculus | None = None) -> Report:
    """Judges the text of a derivation file or a JSON log. Bad input gives a report too."""
    try:
        return replay(read_script(_text(source), calculus))
    except InputError as error:
        return Report.unreadable(error)


def load(source: str | bytes, calculus: str | Calculus | None = None) -> Derivation:
    """Replays a derivation file or a JSON log. Raises InputError unless every step is accepted."""
    report = replay(read_script(_text(source), calculus), go_on=False)
    if report.derivation and report.status in (CORRECT, INCOMPLETE):
        return report.derivation
    fault = report.errors[0]
    raise InputError(fault.message, fault.line, fault.column)


def to_deriv(derivation: Derivation, claims: bool = False) -> str:
    """The text of a `.deriv` file; with `claims`, the state stands after each step."""
    return "\n".join(write_deriv(derivation, claims)) + "\n"


def to_json(derivation: Derivation) -> str:
    return "\n".join(write_log(derivation)) + "\n"


def to_dimacs(formula: str | bytes | Cnf) -> str:
    return "\n".join(write_dimacs(parse(formula))) + "\n"


def expand(derivation: Derivation) -> Derivation:
    """The same derivation with each derived rule, such as Prop, replaced by the steps it stands for."""
    expanded = Derivation(derivation.calculus, derivation.formula)
    expanded.names, expanded.warnings = derivation.names.copy(), derivation.warnings.copy()
    for visit in derivation.walk():
        if visit.step and visit.step.rule == CASE:
            expanded.apply(visit.step)
        elif visit.step and visit.effect:
            for step in visit.effect.expansion or [visit.step]:
                expanded.apply(step, note=visit.note)
    return expanded


def refutation(derivation: Derivation) -> Derivation:
    """The `resolution` derivation behind an UNSAT run of a DPLL or CDCL calculus. Raises InputError.

    >>> proof = refutation(run("<[x,y], [x,-y], [-x,y], [-x,-y]>"))
    >>> [proof.text(step.argument) for step in proof.steps]
    ['[-x]', '[x]', '[]']
    """
    from calculi.systems.clauses import refutation

    return refutation.refutation(derivation)


def _reasons(derivation: Derivation, reasons: Mapping[str, str] | None) -> dict[Literal, Clause]:
    names = derivation.names
    return {LITERAL.read(name, names): CLAUSE.read(clause, names) for name, clause in (reasons or {}).items()}


def implication_graph(
    derivation: Derivation, step: int | None = None, reasons: Mapping[str, str] | None = None
) -> ImplicationGraph:
    """The graph after a step, by default the last. `reasons` picks reasons, as in {"4": "[-2,4]"}."""
    state = derivation.state_after(len(derivation) if step is None else step)
    return graph_of(derivation, state, _reasons(derivation, reasons))


def analyze(
    derivation: Derivation,
    conflict: int = 1,
    clause: str | None = None,
    reasons: Mapping[str, str] | None = None,
) -> Conflict:
    """The Nth conflict, for the given conflict clause or else the leftmost. Raises InputError."""
    false = None if clause is None else CLAUSE.read(clause, derivation.names)
    return conflict_of(derivation, conflict, false, _reasons(derivation, reasons))
