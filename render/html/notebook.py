"""A derivation, a conflict or a report as Jupyter shows it."""

from base64 import b64encode
from contextlib import suppress
from html import escape
from itertools import islice

from calculi import CalculiError, Conflict, Derivation, Report
from calculi.analysis.learning import Scheme
from calculi.analysis.locate import AtState
from calculi.kernel.table import MOST_ITEMS, rows
from calculi.logic.phrase import Phrase, as_text, joined, said
from calculi.search.catalog import DEFAULT_CALCULUS, find_calculus
from render import plain
from render.figure import draw
from render.html.figures import own_views

_MOST_ROWS = 200
_STYLE = ' style="text-align: left"'


def html(value: Derivation | Conflict | Report) -> str:
    if isinstance(value, Derivation):
        return _derivation(value)
    return _conflict(value) if isinstance(value, Conflict) else _report(value)


def _table(headings: list[str], cells: list[list[str]]) -> str:
    def row(tag: str, texts: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}{_STYLE}>{escape(text)}</{tag}>" for text in texts) + "</tr>"

    # The classes keep MathJax from the users' text.
    head, body = row("th", headings), "".join(row("td", each) for each in cells)
    return f'<table class="tex2jax_ignore mathjax_ignore"><thead>{head}</thead><tbody>{body}</tbody></table>'


def _image(svg: bytes, alt: str) -> str:
    """A notebook that is not trusted loses inline SVG, and keeps an image."""
    return f'<img alt="{escape(alt)}" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'


def _derivation(derivation: Derivation) -> str:
    cells = [
        [str(row.number or ""), *map(derivation.say, (row.label, *row.cells, row.why))]
        for row in islice(rows(derivation, MOST_ITEMS), _MOST_ROWS + 1)
    ]
    note = f" The table shows the first {_MOST_ROWS} rows." * (len(cells) > _MOST_ROWS)
    parts = [
        f"<p><b>{escape(str(derivation.calculus))}</b>: {escape(plain.summary(derivation))}{note}</p>",
        _table(["", "Rule", *derivation.state.columns, "Why"], cells[:_MOST_ROWS]),
    ]
    for view in own_views(derivation)[: not note]:
        # A figure that is too large is no reason to show nothing.
        with suppress(CalculiError):
            figure = draw(derivation, view)
            parts.append(_image(figure.to("svg"), figure.alt))
    return "".join(parts)


def _conflict(conflict: Conflict) -> str:
    learned = Scheme().clause(conflict)
    facts = {"Conflict clause": Phrase("{}", conflict.clause), "UIPs": joined(conflict.uips or ["none"])}
    if learned is not None:
        facts |= {
            "Learned clause": Phrase("{}", learned),
            "Backjump level": Phrase(str(conflict.backjump_level(learned))),
        }
    names, state = conflict.names, conflict.state
    reasons = {
        names.signed(x): as_text(state.clauses[node.reason], names)
        for x, node in conflict.nodes.items()
        if node.reason is not None
    }
    run = AtState(Derivation(find_calculus(DEFAULT_CALCULUS), state.input), state)
    run.names = names
    figure = draw(run, "cuts", step=0, clause=as_text(conflict.clause, names), reasons=reasons)
    return _table(list(facts), [[said(each, conflict.names) for each in facts.values()]]) + _image(
        figure.to("svg"), figure.alt.partition(". ")[2]
    )


def _report(report: Report) -> str:
    parts = [f"<p><b>{report.status.capitalize()}.</b></p>"]
    if report.errors:
        parts.append(
            _table(["Line", "Fault"], [[str(each.line or ""), each.message] for each in report.errors])
        )
    return "".join(parts) + (_derivation(report.derivation) if report.derivation else "")
