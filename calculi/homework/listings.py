"""The answers on a conflict that are lists: its resolvents, and the edges of its graph."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import CONFLICT_NODE
from calculi.analysis.learning import Scheme
from calculi.logic.clauses import Clause, Literal, by_atom
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, Piece, Symbol, joined
from calculi.reading.finder import sentences
from calculi.reading.findings import What
from calculi.reading.layout import Passage
from calculi.reading.tokens import END, Kind, Token, Tokenizer
from calculi.reading.vocabulary import Sense
from calculi.search.conventions import twin

RESOLVENTS, EDGES = "resolvents", "edges"
Edge = tuple[Literal, Literal]

_HEADINGS = {RESOLVENTS: r"resolv\w+|resolution", EDGES: r"edges?|arcs|graph"}
_OTHER_HEADING = re.compile(r"(?i)\W*(?:the |we |first |1)*(?:uips?|cut|learn\w+|backjump|backtrack|jump)\b")
_NODE_NAMES = "κ", "K", "k", "kappa", "bot", "bottom", "Λ"


def sections(found: list[Passage], asked: Sequence[str]) -> dict[str, list[Passage]]:
    """The passages under each of these questions' names or letters, and under "" all others.

    A sentence that only speaks of such a list may answer another question too, and stands in both places.
    """
    key, is_lettered = asked[0] if len(asked) == 1 and asked[0] in _HEADINGS else "", False
    parted: dict[str, list[Passage]] = {"": []}
    for passage in found:
        letter = ord(passage.number.lower()) - ord("a") if len(passage.number) == 1 else -1
        named = {
            x: word
            for x in asked
            if x in _HEADINGS and (word := re.search(rf"(?i)\b(?:{_HEADINGS[x]})\b", passage.text))
        }
        if 0 <= letter < len(asked):
            key, is_lettered = asked[letter], True
        elif named and not is_lettered:
            key = min(named, key=lambda each: named[each].start())
        elif len(asked) > 1 and _OTHER_HEADING.match(passage.text):
            key = ""
        if key in _HEADINGS:
            parted.setdefault(key, []).append(passage)
        if key not in _HEADINGS or (not is_lettered and len(re.findall(r"[a-z]{3,}", passage.text)) > 4):
            parted[""].append(passage)
    return parted


def resolvents_in(found: list[Passage], tokenizer: Tokenizer, names: Names) -> tuple[Clause, ...] | None:
    """All its clauses, reasons too. None if it has none and does not say so."""
    findings = [
        each for passage in found for sentence in sentences(passage, tokenizer) for each in sentence.findings
    ]
    clauses: list[Clause] = []
    for before, each in pairwise([findings[0], *findings] if findings else ()):
        if each.what is What.GROUP or each.what is What.SET:
            clauses += map(names.clause, [each.value] if each.what is What.GROUP else each.value)
        elif each.what is What.LITERAL and (before.cue is Sense.GIVES or before.is_sign(",", ":", "=", "→")):
            clauses.append(names.clause([each.value]))
    return tuple(clauses) if clauses or any(each.value == "none" for each in findings) else None


def edges_in(found: list[Passage], tokenizer: Tokenizer, names: Names) -> tuple[Edge, ...] | None:
    edges: list[Edge] = []
    for passage in (each for each in found if not each.is_header):
        tokens = tokenizer.tokens(re.sub(r"@\s*\d+", "", passage.text), passage.line)
        edges += _arrows(tokens, names) if any(map(_arrow, tokens)) else _pairs(tokens, names)
    return tuple(dict.fromkeys(edges)) or None


def _arrow(token: Token) -> int:
    is_arrow = token.kind in (Kind.CONNECTIVE, Kind.ARROW)
    return {"->": 1, "⊢": 1, "⇝": 1, "<-": -1}.get(token.value, 0) if is_arrow else 0


def _node(tokens: list[Token], index: int, names: Names) -> Literal | None:
    token, before = tokens[index], tokens[index - 1] if index else END
    if token.kind in (Kind.ATOM, Kind.NUMBER) and token.value in names and before.kind is not Kind.EQUALS:
        value = (
            tokens[index + 2].text
            if index + 2 < len(tokens) and tokens[index + 1].kind is Kind.EQUALS
            else ""
        )
        is_negative = (before.kind is Kind.NOT) != (value.lower() in ("0", "f", "false"))
        return names.literal("-" * is_negative + token.value)
    is_false = token.kind is Kind.EMPTY_CLAUSE or (
        token.kind is Kind.TRUTH and before.kind is not Kind.EQUALS
    )
    is_named = token.cue is Sense.CONFLICT or token.value == "conflict node" or token.text in _NODE_NAMES
    is_named = is_named or (token.kind is Kind.NAME and token.text.isalpha() and _arrow(before) > 0)
    return CONFLICT_NODE if is_false or is_named else None


def _arrows(tokens: list[Token], names: Names) -> Iterator[Edge]:
    """As in 1 -> 2, 2 -> 3 and in 1, 2 -> 3 -> 4. After a head, brackets and "by" bring its reason."""
    runs: list[list[Literal | None]] = [[]]
    ways, skipped = list[int](), 0
    for index, token in enumerate(tokens):
        is_reason = (
            ways
            and runs[-1]
            and runs[-1][-1] is not None
            and (token.kind is Kind.OPEN or token.cue is Sense.BY)
        )
        if way := _arrow(token):
            runs, ways, skipped = [*runs, []], [*ways, way], 0
        elif is_reason or skipped:
            depth = (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            skipped = max(skipped, 1) + depth
            if skipped == 1 and token.kind in (Kind.COMMA, Kind.STOP, Kind.CLOSE):
                skipped = 0
                runs[-1] += [None] * (token.kind is Kind.STOP)
        elif token.kind is Kind.STOP or (token.kind is Kind.COLON and not ways):
            runs[-1] = [*runs[-1], None] if ways else []
        elif (node := _node(tokens, index, names)) is not None:
            runs[-1].append(node)
    for number, way in enumerate(ways):
        left = _after_last(runs[number]) if number else runs[0]
        right = runs[number + 1]
        right = (
            right[: right.index(None)] if None in right else right if number + 1 == len(ways) else right[:1]
        )
        pairs = product(*(left, right)[::way])
        yield from ((tail, head) for tail, head in pairs if tail is not None and head is not None)


def _after_last(run: list[Literal | None]) -> list[Literal | None]:
    """The tails of the next edge: what follows the head of the last, or that head itself."""
    return run[len(run) - run[::-1].index(None) :] if None in run else run[1:] or run


def _pairs(tokens: list[Token], names: Names) -> Iterator[Edge]:
    """As in (1, 2), and in the rows of a table."""
    nodes: list[Literal] = []
    for index, token in enumerate(tokens):
        if token.text == "(":
            nodes = []
        elif (node := _node(tokens, index, names)) is not None:
            nodes.append(node)
        is_row_end = index == len(tokens) - 1 and any(each.kind is Kind.CELL for each in tokens)
        if (token.text == ")" and len(nodes) == 2) or (is_row_end and nodes[1:]):
            yield nodes[0], nodes[1]


def _shown(edge: Edge) -> Phrase:
    return Phrase("{} {} {}", edge[0], Symbol("→", "->"), edge[1] or "conflict")


def show_listing(key: str, value: Sequence[Clause | Edge]) -> Phrase | Piece:
    return joined(_shown((each[0], each[1])) if key == EDGES else each for each in value) if value else "none"


def usual_resolvents(conflict: Conflict, scheme: Scheme) -> tuple[Clause, ...] | None:
    cut = scheme.cut(conflict)
    return None if cut is None else tuple(conflict.chain(cut).resolvents())[1:]


def resolvents_problem(
    conflict: Conflict, written: Sequence[Clause], scheme: Scheme
) -> tuple[str, Phrase] | None:
    """Each must come from the one before by a reason of this graph. Clauses of F may stand between them."""
    state, clause, seen = conflict.state, conflict.clause, [set(conflict.clause)]
    for each in written:
        reasons = ((-x, conflict.nodes[-x].reason) for x in clause)
        results = [by_atom({*clause, *state.clauses[id]} - {x, -x}) for x, id in reasons if id is not None]
        if set(each) in map(set, results):
            clause, seen = each, [*seen, set(each)]
        elif state.find(each) is None and set(each) not in seen:
            near = min(results, key=lambda result: len(set(result) ^ set(each)), default=None)
            hint = "" if near is None else Phrase(" The nearest that does is {}.", near)
            return "wrong-resolvent", Phrase("{} does not come from {} by one reason.{}", each, clause, hint)
    if scheme.gives(conflict, clause):
        return None
    return "policy-learn", Phrase("they end with {}, which is no {} clause.", clause, scheme.name)


def edges_problem(conflict: Conflict, written: Sequence[Edge]) -> tuple[str, Phrase] | None:
    """Edges that do not lead to the conflict may be there, and the conflict may be drawn as x and ¬x."""
    needed, other = set(conflict.edges), twin(conflict.state, conflict.clause)
    allowed = needed | set(conflict.graph.edges)
    if other and any(other in edge for edge in written):
        into = {(tail, other) for tail, head in needed if head == CONFLICT_NODE and tail != -other}
        needed = {edge for edge in needed if edge[1] != CONFLICT_NODE} | into
        allowed = {*conflict.graph.edges, *into, (other, CONFLICT_NODE), (-other, CONFLICT_NODE)}
    # The order of the units decides which of the other literals are set before the conflict.
    true = {*conflict.state.trail, *(head for _, head in written)}
    for tail, head in (
        each for each in written if each[1] and not {each[1], -each[1]} & conflict.nodes.keys()
    ):
        rests = (set(conflict.state.clauses[id]) - {head} for id in conflict.state.holding(head))
        allowed |= {(tail, head) for rest in rests if -tail in rest and all(-x in true for x in rest)}
    for edge in (each for each in written if each not in allowed):
        why = (
            "it runs the other way"
            if edge[::-1] in allowed
            else "the reason of its head lacks the complement of its tail"
        )
        return "wrong-edge", Phrase("{} is no edge: {}.", _shown(edge), why)
    for edge in (
        each for each in (*conflict.edges, *sorted(needed)) if each in needed and each not in written
    ):
        return "edge-missing", Phrase("the edge {} is missing.", _shown(edge))
    return None
