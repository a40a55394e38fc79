"""A conflict's analysis as plain text."""

from collections.abc import Iterator
from itertools import islice

from calculi.analysis.summary import Summary
from calculi.logic.clauses import Clause
from calculi.logic.notations import NOTES, current
from calculi.logic.phrase import Phrase, Piece, counted, joined, said
from render.plain import aligned

_MOST_IN_A_LINE = 12


def lines(summary: Summary, number: int, labels: tuple[str, ...] = ()) -> Iterator[str]:
    conflict = summary.conflict
    state, notation = conflict.state, current()
    sink = "conflict" if notation.conflict == NOTES.conflict else notation.conflict

    def text(value: Piece | Phrase) -> str:
        return said(value, conflict.names)

    def named(id: int | None, clause: Clause) -> str:
        """With its label, where the course has its own."""
        is_named = id is not None and (labels or notation.labels != NOTES.labels)
        return f"{notation.label(id or 0, labels, conflict.names)}: " * bool(is_named) + text(clause)

    def section(title: str, table: list[list[str]]) -> Iterator[str]:
        yield from ("", title, *("  " + line for line in aligned(table)))

    false = named(state.find(conflict.clause), conflict.clause)
    others = [clause for clause in conflict.false_clauses if clause is not conflict.clause]
    yield f"Conflict {number}, under the trail {text(state.prefix(most=60))}"
    yield f"Conflict clause: {false}" + f" (also false: {text(joined(others))})" * bool(others)

    table = [["literal", "level", "from", "reason"]]
    for literal, node in conflict.nodes.items():
        reason = (
            "decision"
            if node.is_decision
            else "none"
            if node.reason is None
            else named(node.reason, state.clauses[node.reason])
        )
        unused = [state.clauses[id] for id in state.reasons(literal) if id != node.reason]
        reason += f" (also relevant: {text(joined(unused))})" * bool(unused)
        table.append([text(literal), str(node.level), text(joined(conflict.predecessors[literal])), reason])
    table.append([sink, "", text(joined(conflict.predecessors[0])), false])
    yield from section("Reduced conflict graph", table)
    paths = "Over 10^1000 paths" if summary.path_count is None else counted(summary.path_count, "path")
    yield f"  Sources: {text(joined(conflict.sources)) or 'none'}. {paths}."
    for path in summary.paths or ():
        yield f"    {text(joined([*path, sink], ' -> '))}"

    table = []
    for index, (uip, clauses) in enumerate(zip(conflict.uips, summary.uip_clauses, strict=False), 1):
        more = ", ..." * (len(clauses) > _MOST_IN_A_LINE)
        table.append(
            [
                f"{index}UIP",
                text(uip),
                text(joined(clauses[:_MOST_IN_A_LINE])) + more if clauses else "no cut",
            ]
        )
    yield from section("UIPs and their clauses", table or [["none: no decision leads to this conflict"]])

    table = [["conflict side" if summary.all_cuts else "shift", "clause", ""]]
    for cut in summary.cuts:
        side = cut.conflict_side if summary.all_cuts else cut.conflict_side[-1:]
        kind = f"{cut.uip}UIP clause, backjump level {conflict.backjump_level(cut.clause)}" if cut.uip else ""
        table.append([text(joined(side)) or "(initial cut)", text(cut.clause), kind])
    count = "the first " * ("cuts" in summary.cut_short) + str(len(summary.cuts))
    yield from section(
        f"All cuts ({count})" if summary.all_cuts else "Cuts, shifting the latest literal", table
    )

    if summary.chain and summary.learned is not None:
        table = [[text(summary.chain.start), "conflict clause"]]
        for step, resolvent in zip(
            summary.chain.steps, islice(summary.chain.resolvents(), 1, None), strict=True
        ):
            table.append([text(resolvent), f"resolved on {text(abs(step.pivot))} with {text(step.side)}"])
        yield from section("Linear resolution", table)
        yield ""
        yield f"Learned clause ({summary.scheme.name}): {text(summary.learned)}"
        yield f"Backjump level: {summary.backjump_level}"
    else:
        yield from ("", f"No cut of this conflict gives a {summary.scheme.name} clause.")
    for clause, kind in summary.classified:
        meaning = {
            "cut clause": "is a cut clause",
            "only derivable": "is no cut clause, but linear resolution derives it",
            "neither": "is neither a cut clause nor derivable from this conflict clause",
        }
        yield f"{text(clause)} {meaning[kind]}."
