"""The plain form of a line, as the program writes it: `RULE argument by clause :: trail => reduct`."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from calculi.interpreting.printed import as_plain
from calculi.kernel.calculus import SAT, UNSAT, Calculus
from calculi.kernel.kinds import CLAUSE, CLAUSES, LEVEL, LITERAL, TRAIL, Kind
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE, UNNAMED, Claim, Line, Step
from calculi.logic.errors import InputError
from calculi.logic.formula import Formula
from calculi.logic.names import Names
from calculi.logic.notations import current
from calculi.logic.phrase import Trail
from calculi.logic.reading import canonical
from calculi.reading.vocabulary import suggestion

_HEAD = re.compile(r"\s*([^\W\d_]+)(?:\s+|$)")
_DETAIL = re.compile(r"(?:^|\s)(by|to)\s+(?=\S)")
_CANONICAL: dict[Kind, Callable[[str], object]] = {
    LITERAL: lambda text: canonical.is_literal(text) or None,
    CLAUSE: canonical.clause,
    CLAUSES: lambda text: [] if text in ("<>", "{}") else canonical.clauses(text),
    TRAIL: canonical.trail,
    LEVEL: lambda text: text.isdecimal() or None,
}
_PRINTED = LITERAL, CLAUSE, CLAUSES, TRAIL
_IS_PLAIN = re.compile(r"[-\d\s,*\[\]<>]*").fullmatch
_NEVER_BARE = Role.CUTS, Role.EXPLAINS
"""Their argument may be missing only where a level or a reason stands for it."""


class _NotPlain(Exception):
    pass


def plain_line(text: str, calculus: Calculus, names: Names, newest_first: bool = False) -> Line | None:
    """None unless the line has exactly this form. Its names must be those of the formula, or plainly new."""
    try:
        return _read(text.rstrip(), calculus, names, newest_first, is_exact=True)
    except (_NotPlain, InputError):
        return None


def complaint(text: str, calculus: Calculus, names: Names) -> InputError | None:
    """What keeps a line that begins with a rule's name from having the plain form."""
    try:
        _read(text.rstrip(), calculus, names.copy(), False, is_exact=False)
    except InputError as error:
        return error
    except _NotPlain:
        pass
    return None


def no_rule(text: str, calculus: Calculus) -> InputError:
    """For a line that should show a step, and shows none."""
    word = re.match(r"\s*([^\W\d_]+)", text)
    if not word or calculus.rule_called(word[1]):
        return InputError("a step starts with the name of a rule and its argument, as in UNIT 2", 1, 1)
    hint = f"{suggestion(word[1], [*calculus.rules, CASE])}{calculus.name} has {', '.join(calculus.rules)}"
    return InputError(f"'{word[1]:.40}' is not a rule; {hint}", 1, word.start(1) + 1)


def _read(text: str, calculus: Calculus, names: Names, newest_first: bool, is_exact: bool) -> Line:
    for name, own in current().rules:
        text = re.sub(rf"^(\s*){own}(?!\S)", rf"\g<1>{name}", text) if name in calculus.rules else text
    head = _HEAD.match(text)
    if not head:
        raise _NotPlain
    rule = calculus.rule_called(head[1])

    def piece(kind: Kind, start: int, end: int) -> Any:
        written = text[start:end]
        if kind in _PRINTED and not _IS_PLAIN(written) and not calculus.rule_for(Role.FLIPS):
            written = as_plain(kind, written.strip(), names) or written
        if is_exact and kind in _CANONICAL and _CANONICAL[kind](written.strip()) is None:
            raise _NotPlain
        if is_exact and kind is LITERAL and not _is_meant_as_atom(written.strip().removeprefix("-"), names):
            raise _NotPlain
        try:
            value = kind.read(written, names)
        except InputError as error:
            cause = re.sub(r"(?<=column )\d+", lambda column: str(int(column[0]) + start), error.cause)
            raise InputError(cause, 1, start + (error.column or 1)) from None
        if is_exact and isinstance(value, Formula) and not _are_atoms(value.atoms(), names):
            raise _NotPlain
        return Trail(value.literals[::-1], value.decisions) if newest_first and kind is TRAIL else value

    if rule is None and head[1] in (SAT, UNSAT) and head.end() == len(text):
        return Line(Step(UNNAMED), (Claim(outcome=head[1]),))
    if rule is None and head[1].casefold() != CASE:
        raise _NotPlain
    start, end = head.end(), len(text)
    trail = reduct = None
    if not calculus.on_formulas:
        if (arrow := text.find("=> ", start)) >= 0:
            reduct, end = piece(CLAUSES, arrow + 3, end), arrow
        if (colons := text.find(":: ", start, end)) >= 0:
            trail, end = piece(TRAIL, colons + 3, end), colons
    claims = () if trail is None and reduct is None else (Claim(trail, reduct),)
    if rule is None:
        written = text[start:end].rstrip()
        if not written.endswith(":") and written.removeprefix("-") not in names:
            raise _NotPlain
        return Line(Step(CASE, piece(LITERAL, start, start + len(written.removesuffix(":")))), claims)
    argument = detail = None
    found = _DETAIL.search(text[start:end], 1 if rule.takes is LITERAL else 0)
    if found and not calculus.on_formulas:
        if found[1] != rule.keyword or rule.detail is None:
            raise InputError(f"{rule.name} takes no '{found[1]}'", 1, start + found.start(1) + 1)
        detail, end = piece(rule.detail, start + found.end(), end), start + found.start()
    if written := text[start:end].strip():
        if rule.takes is None:
            raise InputError(f"{rule.name} takes no argument, but '{written:.40}' follows it", 1, start + 1)
        if written == "F" and trail is not None and names.all_signed(trail.literals[-1:]) != ["F"]:
            return Line(Step(rule.name, None, detail), claims)
        if is_exact and not _is_argument(written, rule.roles, names):
            raise _NotPlain
        argument = piece(rule.takes, start, end)
    elif (
        rule.takes
        and not claims
        and not (rule.optional and (detail is not None or rule.roles.isdisjoint(_NEVER_BARE)))
    ):
        example = f"{rule.name} {rule.takes.example}"
        cause = f"{rule.name} needs a {rule.takes.name}, as in {example}, or the state after it"
        raise InputError(cause, 1, len(text) + 1)
    if rule.takes is TRAIL and argument is None and detail is None and trail is not None:
        return Line(Step(rule.name, trail), (Claim(reduct=reduct),) * (reduct is not None))
    return Line(Step(rule.name, argument, detail), claims)


def _is_meant_as_atom(name: str, names: Names) -> bool:
    """In "Unit propagation" the second word is none. Neither are bits, nor x2 for the atom 2."""
    return name in names or (len(name) < 3 and name[0] != "x" and name not in ("on", "it", "F"))


def _are_atoms(atoms: Iterable[str], names: Names) -> bool:
    return all(atom in names or len(atom.rstrip("0123456789'_")) in (1, 2) for atom in atoms)


def _is_argument(written: str, roles: frozenset[Role], names: Names) -> bool:
    """A formula's reader takes lists and labels too, and would read more into a line than it says."""
    written = re.sub(r" (?:xn?or|nand|nor) ", " & ", written)
    if Role.STARTS in roles:
        return written.isdecimal() or canonical.trail(written) is not None
    if Role.HEADS in roles:
        return all(word in names for word in re.findall(r"[\w']+", written)) and "," in written
    if roles & {Role.REWRITES, Role.CONDENSES, Role.NAMES, Role.ASSERTS}:
        return not re.search(r"[\[{,:;=≡⇔⟺\\]|\)\s+\(|[\w)]\s+[\w(]", written)
    return not (Role.FLIPS in roles and written.removeprefix("-") not in names)
