"""What brackets and commas mean. The same pair can group a formula, hold a clause or hold a list."""

from dataclasses import dataclass
from itertools import pairwise

from calculi.logic.formula import Atom, Binary, Connective, Constant, Formula, Not, disjunction
from calculi.logic.reading.source import Source
from calculi.logic.reading.symbols import Token

SPACE = " "


@dataclass(slots=True, eq=False, repr=False)
class Item:
    """A member of a group. `after` is what parts it from the one before: , or ; or a line end or SPACE."""

    value: "Formula | Group"
    start: int
    end: int
    after: str = ""
    sign: Token | None = None
    """Its main connective, if no bracket stands around it."""


@dataclass(slots=True, eq=False, repr=False)
class Group:
    """What stands in a pair of brackets. The whole text is a group with no bracket."""

    bracket: str
    items: list[Item]


def as_operand(source: Source, item: Item, of_conjunction: bool) -> Formula:
    """The item as the operand of a connective."""
    value = item.value
    while isinstance(value, Group) and len(value.items) == 1:
        value = value.items[0].value
    if isinstance(value, Formula):
        return value
    if (value.bracket == "[" and not value.items) or (of_conjunction and value.items):
        return as_clause(source, item)
    for before, each in pairwise(value.items):
        if each.after == SPACE and value.bracket == "(":
            raise _missing(source, before, each, "a connective is missing")
    raise source.error(
        item.start,
        f"{source.quote(item.start, item.end)} cannot be the operand of this connective; "
        "write it with | or &, or as ⊥ or ⊤",
    )


def as_clause(source: Source, item: Item) -> Formula:
    """The item as a member of a list: literals in brackets, or any formula."""
    group = item.value
    if isinstance(group, Formula):
        return group
    if group.bracket == "<":
        raise source.error(item.start, "angle brackets hold a list of clauses; write a clause as [p, q]")
    if len(group.items) == 1 and _literal(group.items[0]) is None:
        inner = group.items[0].value
        if isinstance(inner, Group) and inner.bracket == "(" and len(inner.items) == 1:
            inner = inner.items[0].value
        if isinstance(inner, Formula):
            return inner
    return disjunction(literals(source, group))


def literals(source: Source, group: Group) -> list[Formula]:
    """The members of a group that must be a clause."""
    found = []
    for item in group.items:
        if (literal := _literal(item)) is None:
            raise source.error(
                item.start,
                f"a clause holds only literals, and {source.quote(item.start, item.end)} is none",
            )
        found.append(literal)
    separators = {item.after for item in group.items[1:]}
    for before, item in pairwise(group.items):
        if item.after == ";" and len(separators - {"\n"}) > 1:
            raise source.error(item.start, "the semicolon may end a clause; put each clause in brackets")
        if item.after != SPACE:
            continue
        numbers = _is_number(before), _is_number(item)
        if isinstance(before.value, Group) and isinstance(item.value, Group):
            raise _missing(source, before, item, "a connective is missing")
        # In round brackets a word between two literals is more likely a connective that we do not know.
        if "," in separators or numbers == (False, True) or (group.bracket == "(" and not all(numbers)):
            raise _missing(source, before, item, "a comma or a connective is missing")
    return found


def as_list(source: Source, whole: Group, are_premises: bool = False) -> list[tuple[Formula, int]]:
    """The conjuncts of the whole text, each with its offset. Among premises, a comma is never "or"."""
    group = whole
    if len(whole.items) == 1 and isinstance(whole.items[0].value, Group):
        group = whole.items[0].value
        if not (are_premises and group.bracket == "{") and _is_one_clause(source, group, whole.items[0]):
            return [(as_clause(source, whole.items[0]), whole.items[0].start)]
    _check_separators(source, group)
    if group is whole and not are_premises:
        _check_lines(source, whole)
    return [(as_clause(source, item), item.start) for item in group.items]


def _is_one_clause(source: Source, group: Group, outer: Item) -> bool:
    """Tells whether the outermost brackets are those of a clause or those of a list."""
    items = group.items
    if group.bracket == "<" or (group.bracket == "{" and not items):
        return False
    if group.bracket == "(" and not items:
        raise source.error(outer.start, "() may be the empty clause or no clauses; write <[]> or <>")
    if all(isinstance(item.value, Formula) and _literal(item) is not None for item in items):
        if group.bracket == "{" and len(items) > 1:
            literals(source, group)
            raise _clause_or_units(source, items, outer.start)
        return True
    if group.bracket == "{" or len(items) == 1:
        return False
    # Square brackets are a disjunction in the lecture notes and a list in a program.
    inner = [item.value for item in items if isinstance(item.value, Group)]
    has_clause = any(each.bracket != "(" or len(each.items) != 1 for each in inner)
    if len(inner) == len(items) and (has_clause or group.bracket == "("):
        return False
    raise source.error(
        outer.start,
        "these brackets may hold one clause or a list of clauses; "
        "write p | q | r for a clause, or <[p,q], [r]> for a list",
    )


def _check_separators(source: Source, group: Group) -> None:
    for before, item in pairwise(group.items):
        left, right = before.value, item.value
        if item.after == SPACE:
            if not (isinstance(left, Group) and isinstance(right, Group) and left.bracket == right.bracket):
                raise _missing(source, before, item, "this is not a formula: a connective is missing")
            if (
                right.bracket == "("
                and _is_number(item)
                and not _is_number(left.items[0] if left.items else item)
            ):
                raise source.error(item.start, "this may be an equation number; leave it out, or add a comma")
        is_rule = isinstance(left, Binary) and left.connective is Connective.IMPLIED_BY
        if is_rule and item.after == "," and _literal(item) is not None:
            raise source.error(
                item.start,
                "the comma may continue the rule or begin a new formula; write p <- q & r, or (p <- q), r",
            )


def _check_lines(source: Source, whole: Group) -> None:
    """A line such as "p, q" is as much in doubt as {p, q}."""
    lines: list[list[Item]] = []
    for item in whole.items:
        if item.after == ",":
            lines[-1].append(item)
        else:
            lines.append([item])
    for line in lines:
        if len(line) > 1 and all(isinstance(i.value, Formula) and _literal(i) is not None for i in line):
            raise _clause_or_units(source, line, line[0].start)


def _literal(item: Item) -> Formula | None:
    """The literal or constant, without double negation or round brackets. None if it is neither."""
    value = item.value
    if isinstance(value, Group) and value.bracket == "(" and len(value.items) == 1:
        value = value.items[0].value
    negated = False
    while isinstance(value, Not):
        value, negated = value.operand, not negated
    if not isinstance(value, Atom | Constant):
        return None
    return Not(value) if negated else value


def _is_number(item: Item) -> bool:
    literal = _literal(item)
    atom = literal.operand if isinstance(literal, Not) else literal
    return isinstance(atom, Atom) and atom.name.isdigit()


def _missing(source: Source, before: Item, item: Item, cause: str) -> Exception:
    left, right = source.quote(before.start, before.end), source.quote(item.start, item.end)
    hint = "; put # before a remark or a number" * source.text.startswith("  (", item.start - 2)
    return source.error(item.start, f"{cause} between {left} and {right}{hint}")


def _clause_or_units(source: Source, items: list[Item], start: int) -> Exception:
    texts = [source.quote(item.start, item.end) for item in items[:3]] + ["..."] * (len(items) > 3)
    count = {2: "two", 3: "three"}.get(len(items), f"{len(items):,}")
    units = ", ".join(f"[{text}]" for text in texts)
    return source.error(
        start,
        f"this may be one clause or {count} unit clauses; "
        f"write [{', '.join(texts)}] for the clause, or <{units}> for the units",
    )
