"""Names the notations that are not read."""

import re

from calculi.logic.errors import InputError

_NOTATIONS = {
    "SMT-LIB": r"\((?:assert|declare-\w+|define-\w+|set-\w+|check-sat)\b|\((?:and|or|xor|=>) +[\w(]",
    "TPTP": r"(?:cnf|fof|tff|thf)\( *[\w']+ *,|include\('",
    "AIGER": r"a[ai]g(?: \d+){5}",
    "OPB, for pseudo-Boolean constraints": r"\* #variable=|(?:[-+]\d+ ~?x\d+ +)+>?= *-?\d+ *;",
    "the input of Prover9": r"formulas\(\w+\)\.",
    "the input of NuSMV": r"MODULE +main\b",
}


def named(text: str, error: InputError) -> InputError:
    """In place of the error that reading the text has caused."""
    for name, pattern in _NOTATIONS.items():
        if found := re.search(rf"^[ \t]*(?:{pattern})", text[:100_000], re.MULTILINE):
            cause = f"this is {name}, which is not read; give DIMACS, or a formula such as (a | -b) & c"
            return InputError(cause, text.count("\n", 0, found.start()) + 1, 1)
    return error
