"""What can be read, but may mean something else. Where no reading is the usual one, it is refused."""

import re
from collections.abc import Iterator, Sequence

from calculi.logic.reading.source import Source, shown
from calculi.logic.reading.symbols import Kind, Token

_ARROWS = ("->", "<-", "<->")
_DOUBLE = re.compile(r"[⇒⟹⇐⟸⇔⟺≡]|[<=]?=|\\(?:[LR]|equiv|iff|impl)")
_SHORT_NAME = r"(?:[A-Za-z][0-9]*|[0-9]+)"
_JOINED = re.compile(rf"{_SHORT_NAME}(?:([vVΛ]){_SHORT_NAME})+")
_IN_WORDS = re.compile(r"(?i)_?(?:implies|n?and|[xn]?or|iff|not|neg)_?")
_PRODUCT = re.compile(r"[·⋅]|\\cdot")


def check_grouping(source: Source, outer: Token, inner: Token, of_atoms: bool) -> None:
    """For a connective whose operand has another one at its top, and no brackets."""
    first, second = (
        source.quote(each.start, each.end) for each in sorted((outer, inner), key=lambda x: x.start)
    )
    own, other = source.quote(outer.start, outer.end), source.quote(inner.start, inner.end)
    both, parity = {outer.text, inner.text}, {"xor", "xnor"}
    brackets = f"write (p {first} q) {second} r or p {first} (q {second} r)"
    if (
        (both & {"nand", "nor"} and both.isdisjoint(_ARROWS))
        or (both & parity and "|" in both)
        or (">>" in (own, other) and outer.text != "<->")
    ):
        raise source.error(outer.start, f"courses differ on how {first} and {second} group; {brackets}")
    if inner.text in parity and outer.text in ("->", "<-"):
        source.warnings.append(f"{other} is read as binding more tightly than {own}; {brackets}")
    elif both == {"<->"} and _DOUBLE.match(own) and _DOUBLE.match(other) and (not of_atoms or own == "≡"):
        source.warnings.append(
            f"{own} is read as a connective, so this is one formula and no chain of equivalent formulas; "
            "give one of them, or put brackets"
        )
    elif both <= {*_ARROWS} and both != {"<->"} and _DOUBLE.match(other) and not _DOUBLE.match(own):
        source.warnings.append(
            f"there are two kinds of arrow, and {other} is read as a connective inside an operand of {own}; "
            "put brackets, or write ⊨ for entailment"
        )


def check_carets(source: Source, tokens: Sequence[Token], is_program: bool) -> None:
    signs = {
        (each.text, source.text[each.start : each.end]) for each in tokens if each.kind is Kind.CONNECTIVE
    }
    if ("&", "^") in signs and (
        is_program or any(x == ">>" or (own == "&" and x != "^") for own, x in signs)
    ):
        source.warnings.append("^ is read as 'and', although programs write it for xor; write & or xor")


def check_dashes(source: Source, tokens: Sequence[Token]) -> None:
    for token, following in zip(tokens, tokens[2:], strict=False):
        is_word = following.kind is Kind.NAME and len(following.text) > 2
        if token.kind is Kind.NOT and is_word and source.text.startswith("-- ", token.start):
            source.warnings.append("-- is read as two negations; a comment begins with #")
            return


def check_commas(source: Source, tokens: Sequence[Token]) -> None:
    """In a list it may well part two literals."""
    is_list = any(each.kind is Kind.OPEN and each.text != "(" for each in tokens)
    for name, comma, index in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_glued = comma.text == "," and (name.end, comma.end) == (comma.start, index.start)
        if is_glued and index.text.isdigit() and re.fullmatch(r"[^\W\d]+[0-9]+", name.text):
            cause = (
                f"{source.quote(name.start, index.end)} is two atoms, since names have no comma; "
                f"write {shown(name.text)}_{shown(index.text)} for one, or a space after the comma for two"
            )
            if not is_list:
                raise source.error(comma.start, cause)
            source.warnings.append(cause)
            return


def doubtful_names(source: Source, atoms: Sequence[str], has_negation: bool) -> Iterator[str]:
    known = set(atoms)
    longer = [name for name in atoms if not re.fullmatch(rf"{_SHORT_NAME}'*", name)]
    for name in longer:
        if advice := _as_formula(name, known, len(longer) == 1):
            yield f"{shown(name)} is read as one atom; {advice}"
    is_algebra = bool(_PRODUCT.search(source.text))
    primed = (x for x in atoms if x.endswith("'") and (is_algebra or (x[:-1] in known and not has_negation)))
    if name := next(primed, ""):
        yield f"{shown(name)} is read as an atom of its own; a prime is no negation here, but - is"
    numbers = [name for name in atoms if name.isdigit()]
    if 0 < len(numbers) < len(atoms):
        yield f"{shown(numbers[0])} is read as an atom, not as a truth value or a line number"
    capitals = {name for name in atoms if name[0].isupper()}
    if capitals <= {"T", "F"}:
        yield from (
            f"{name} is read as an atom; the constants are true and false" for name in sorted(capitals)
        )


def _as_formula(name: str, atoms: set[str], is_alone: bool) -> str:
    """Advice, if it looks like a formula over the other atoms. `is_alone`: all those have short names."""
    factors = re.findall(r"[^\W\d_][0-9]*", name)
    if (joined := _JOINED.fullmatch(name)) and (joined[1] != "V" or is_alone or atoms.intersection(factors)):
        return f"put spaces around a {joined[1]} that means '{'and' if joined[1] == 'Λ' else 'or'}'"
    operands = _IN_WORDS.split(name)
    if operands[1:] and operands[-1] and atoms.issuperset(filter(None, operands)):
        return "put spaces around a connective"
    among = atoms.intersection(factors)
    is_product = len(among) == len(set(factors)) or (
        among and is_alone and (len(factors) == 2 or name.isupper())
    )
    return "write & between the factors of a product" if is_product and "".join(factors) == name else ""
