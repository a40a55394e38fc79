"""Reads the lines of a DRAT proof, text or binary, as solvers write them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from calculi.kernel.derivation import Derivation
from calculi.logic.clauses import Clause, clause_of
from calculi.logic.errors import InputError
from calculi.logic.reading.decoding import decode, lines_of, unpacked
from calculi.solver.solving import dimacs_numbers

_NUMBER = re.compile(r"-?[0-9]{1,30}")
_FRAMING = re.compile(r"\s*(?:c|o proof\b|%RUP|(?:s +)?UNSAT(?:ISFIABLE)?\s*$)")
_OTHERS = {
    "an LRAT proof, which is not read; have the solver write DRAT": r"\d+ d(?: \d+)* 0",
    "a FRAT proof, which is not read; have the solver write DRAT": r"[oaf] +\d+(?: +-?\d+)+ *(?:l .*)?",
    "a VeriPB proof, which is not read; have the solver write DRAT": r"pseudo-Boolean proof.*",
    "a solver's answer that the formula is satisfiable, and no proof": r"(?:s +)?SAT(?:ISFIABLE)?|v -?\d.*",
}
_WITH_HINTS = re.compile(r"(\d{1,18})(?: -?[1-9]\d*)* 0(?: -?[1-9]\d*)+ 0")
_BINARY_LINE = re.compile(rb"([ad])((?:[\x80-\xff]{0,8}[\x01-\x7f])*)\0")
_BINARY_NUMBER = re.compile(rb"[\x80-\xff]*[\x01-\x7f]")


class Line(NamedTuple):
    number: int
    deletes: bool
    clause: Clause


def proof_text(data: bytes) -> str:
    """A binary proof gets a line for each lemma and deletion."""
    data = unpacked(data)
    if data[:1] not in (b"a", b"d") or 0 not in data or data[1:4] == b"\0 \0":
        return decode(data)
    lines, place = list[str](), 0
    while place < len(data):
        line = _BINARY_LINE.match(data, place)
        if line is None:
            raise InputError(
                f"this binary DRAT proof is damaged or cut short after byte {place:,}", len(lines) + 1
            )
        codes = (
            sum((byte & 0x7F) << 7 * n for n, byte in enumerate(each))
            for each in _BINARY_NUMBER.findall(line[2])
        )
        lines.append("d " * (line[1] == b"d") + "".join(f"{'-' * (x & 1)}{x >> 1} " for x in codes) + "0")
        place = line.end()
    return "\n".join(lines)


def read_lines(text: str, derivation: Derivation) -> Iterator[Line]:
    atoms = {number: atom for atom, number in dimacs_numbers(derivation.formula).items()}
    literals: list[int] = []
    deletes, start = False, 0
    for number, line in enumerate(lines_of(text), 1):
        words = [] if _FRAMING.match(line) else line.split()
        hinted = not start and _WITH_HINTS.fullmatch(" ".join(words))
        if hinted and int(hinted[1]) > len(derivation.formula.clauses):
            raise InputError(f"this is {next(iter(_OTHERS))}", number)
        for word in words:
            if word == "d" and not (literals or deletes):
                deletes = True
            elif not _NUMBER.fullmatch(word):
                others = (
                    f"this is {name}" for name, x in _OTHERS.items() if re.fullmatch(x, " ".join(words))
                )
                raise InputError(
                    next(others, f"'{word:.40}' is no literal of a DRAT proof"), number, line.index(word) + 1
                )
            elif name := word.lstrip("-0"):
                atom = atoms.get(name) or derivation.names.literal(name)
                literals.append(-atom if word[0] == "-" else atom)
                start = number
            else:
                yield Line(number, deletes, clause_of(literals))
                literals, deletes = [], False
    if literals:
        raise InputError("the last lemma lacks its closing 0; the proof may be cut short", start)
