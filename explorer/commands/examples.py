import json
import textwrap
import tomllib

import click

import lecture_examples
from explorer import console
from explorer.sources import EXAMPLE


@click.command()
@click.argument("name", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
def examples(name: str | None, as_json: bool) -> None:
    """List the lecture examples, or print the file of one.

    Any command takes example:NAME as its SOURCE.

    \b
    Example:
      calculi examples nb-sat
    """
    sheets = lecture_examples.sheets()
    if name and not as_json and (sheet := sheets.get(name.removeprefix(EXAMPLE))):
        console.emit([sheet.rstrip()], is_data=True)
        return
    found = [lecture_examples.find(name.removeprefix(EXAMPLE))] if name else lecture_examples.all_examples()
    if as_json:
        console.emit([json.dumps([example._asdict() for example in found], indent=2)])
    elif name:
        console.emit([found[0].text.rstrip()], is_data=True)
    else:
        name_width = max(len(example.name) for example in found)
        calculus_width = max(len(example.calculus) for example in found)
        for credit in dict.fromkeys(example.credit for example in found):
            console.emit(textwrap.wrap(credit, console.width() or 200))
            console.emit(
                f"  {example.name:{name_width}}  {example.calculus:{calculus_width}}  {example.title}"
                for example in found
                if example.credit == credit
            )
        console.emit(["Homework sheets, for calculi exercise and calculi grade"])
        console.emit(
            f"  {name:{name_width}}  {tomllib.loads(text)['title']}" for name, text in sheets.items()
        )
