"""Normal forms, truth tables and explorations as plain text."""

from collections.abc import Iterator, Mapping

from calculi.analysis.similarity import Similarity
from calculi.logic.errors import InputError
from calculi.logic.names import Names
from calculi.logic.normal_forms import Size
from calculi.logic.notations import current
from calculi.logic.phrase import counted, said
from calculi.logic.sentence import Sentence, phrase
from calculi.search.exploration import Exploration
from calculi.systems.formulas.conversion import Conversion
from calculi.systems.formulas.semantics import Answer
from calculi.systems.formulas.truth_table import TruthTable


def conversion(formula: Sentence, form: str, result: Conversion) -> Iterator[str]:
    if result.clauses is None:
        yield f"{form.upper()}: {said(phrase(result.formula), Names())}"
        return
    yield f"Clauses: {said(result.clauses.shown(), result.clauses.names)}"
    size = f"Size (clauses x atoms x longest clause): {Size.of(result.clauses.clauses)}"
    if form == "tseitin":
        try:
            size += f"; by distribution {Size.of(formula.clauses)}"
        except InputError:
            size += "; by distribution it would pass the limit"
    yield size


def cells(table: TruthTable) -> list[list[str]]:
    rows = (list(map(current().value, table.row(number))) for number in table.order())
    return [[said(phrase(each), Names()) for each in table.headings], *rows]


def truth_table(table: TruthTable) -> Iterator[str]:
    """Commas part the headings, since a bar is a connective. `check` reads this form."""
    headings, *rows = cells(table)
    yield ",  ".join(headings)
    for row in rows:
        yield "   ".join(
            value.center(len(heading)) for value, heading in zip(row, headings, strict=True)
        ).rstrip()


def markdown_table(table: TruthTable) -> Iterator[str]:
    headings, *rows = cells(table)
    for row in [f"`{heading}`".replace("|", "\\|") for heading in headings], [":-:"] * len(headings), *rows:
        yield f"| {' | '.join(row)} |"


def answers(found: Mapping[str, Answer]) -> Iterator[str]:
    for question, (holds, witness) in found.items():
        line = f"{question.capitalize()}: {'yes' if holds else 'no'}."
        if witness is not None:
            kind = "Model" if question == "satisfiable" else "Countermodel"
            line += f" {kind}: {' '.join(witness).replace('-', current().sign) or 'the empty assignment'}"
        yield line


def exploration(found: Exploration) -> Iterator[str]:
    states = counted(found.states, "state")
    yield (
        f"Searched all {states}."
        if found.is_whole
        else f"Stopped at the limit of {states}; raise it with --limit."
    )
    if found.narrowed:
        yield f"Of {', '.join(found.narrowed)} only the usual instances were tried."
    scope = "derivation" if found.is_whole and not found.narrowed else "derivation found"
    if not found.endings:
        yield "No complete derivation was found."
    else:
        yield f"Every complete {scope} ends in {' or '.join(found.endings)}."
    for name, derivation in ("Shortest", found.shortest), ("Longest", found.longest):
        if derivation:
            steps = "; ".join(derivation.say(step) for _, step, _ in derivation.lines())
            yield f"{name} {scope}, {counted(len(derivation), 'step')}: {steps}".removesuffix(": ")
    if found.can_cycle:
        yield "There is no longest: a derivation can come back to a state."


def similarity(found: Similarity, first: str, second: str) -> Iterator[str]:
    yield "The trees are similar." if found else "The trees are not similar."
    if not found.same_root:
        yield "Their roots differ."
    for title, leaves in (
        ("of both", found.shared),
        (f"of {first} only", found.only_first),
        (f"of {second} only", found.only_second),
    ):
        if leaves:
            yield f"Leaves {title}:"
            yield from (f"  {leaf}" for leaf in leaves)
