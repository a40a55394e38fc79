import csv
import io
import json
from collections.abc import Iterable

import click

from calculi import InputError, Report
from calculi.files.check import CORRECT, UNREADABLE, read_script, replay
from calculi.logic.sentence import Sentence
from calculi.systems.formulas.semantics import ABOUT_ONE, Answer, answer, subject
from calculi.systems.formulas.truth_table import TRUTH_TABLE, TableTooLarge, TruthTable
from explorer import console
from explorer.options import source_options
from explorer.sources import Source, open_source
from render import plain, plain_semantics

_EXTENSIONS = {".txt": "text", ".md": "md", ".csv": "csv", ".json": "json"}


@click.command("truth-table")
@source_options
@click.option("--entails", metavar="FORMULA", help="Ask whether SOURCE entails this formula.")
@click.option("--equivalent", metavar="FORMULA", help="Ask whether SOURCE is equivalent to this formula.")
@click.option("--check", "filled", metavar="FILE", help="Judge a filled-in table of SOURCE.")
@console.output_options(_EXTENSIONS)
def truth_table(
    source: str | None,
    expression: str | None,
    entails: str | None,
    equivalent: str | None,
    filled: str | None,
    format: str | None,
    output: str | None,
) -> None:
    """Print a truth table, and say whether the formula is satisfiable, valid and falsifiable.

    Of an argument, it says whether the premises entail the conclusion. Where the table would be too large,
    the solver gives the answers. For a figure, use draw -c truth-table.

    \b
    Examples:
      calculi truth-table -e "(p -> q) & p"
      calculi truth-table -e "(p -> q) & p" --entails q
      calculi truth-table -e "p -> q, p |= q"
    """
    format = console.format_for(output, format, _EXTENSIONS)
    if entails is not None and equivalent is not None:
        raise click.UsageError("give --entails or --equivalent, not both")
    opened = open_source(source, expression)
    argument = opened.argument()
    formula = argument.premises if argument else opened.sentence().tree
    asked = {
        name: text for name, text in (("entails", entails), ("equivalent", equivalent)) if text is not None
    }
    other = next((Source(f"--{name}", text).sentence().tree for name, text in asked.items()), None)
    questions = list(asked or ABOUT_ONE)
    if argument and asked:
        raise click.UsageError(f"SOURCE is an argument, and has its conclusion; leave out --{questions[0]}")
    if argument:
        questions, other = ["entails"], argument.conclusion
    whole = Sentence(subject(questions[0], formula, other))
    if filled is not None:
        raise SystemExit(_check(filled, whole))
    try:
        table = TruthTable(whole)
    except TableTooLarge as error:
        if format == "csv":
            raise
        table = None
        console.warn([f"{error.cause}; the answers come from the solver"])
    answers = {question: answer(question, formula, other) for question in questions}
    console.emit(_lines(table, answers, format), output, is_data=format != "text")


def _check(path: str, formula: Sentence) -> int:
    try:
        report = replay(read_script(open_source(path).text, TRUTH_TABLE, formula))
    except InputError as error:
        report = Report.unreadable(error)
    console.emit(plain.report(path, report, offer_steps=False))
    return {CORRECT: 0, UNREADABLE: 2}.get(report.status, 1)


def _lines(table: TruthTable | None, answers: dict[str, Answer], format: str) -> Iterable[str]:
    if format == "json":
        columns = table and list(map(str, table.headings))
        rows = table and list(map(table.row, table.order()))
        found = {question: each._asdict() for question, each in answers.items()}
        return [json.dumps({"columns": columns, "rows": rows, **found}, ensure_ascii=False)]
    if table and format == "csv":
        text = io.StringIO()
        # A spreadsheet would compute a cell that starts with a minus.
        rows_as_text = (
            [cell.replace("-", "¬", cell.startswith("-")) for cell in row]
            for row in plain_semantics.cells(table)
        )
        csv.writer(text).writerows(rows_as_text)
        return text.getvalue().splitlines()
    write = plain_semantics.truth_table if format == "text" else plain_semantics.markdown_table
    bullet = "- " * (format == "md")
    return [
        *([*write(table), ""] if table else []),
        *(bullet + line for line in plain_semantics.answers(answers)),
    ]
