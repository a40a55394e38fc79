"""What one request may cost. docs/explorer.md lists these."""

from calculi import Cnf, InputError

REQUEST_BYTES = 1_000_000
FILE_BYTES = 700_000
"""The page sends no more of a file."""
TEXT_LENGTH = 100_000
"""Characters of an input or an answer."""
WORK_LENGTH = 400_000
"""Characters of a formula and its moves together."""
CLAUSES = 300
ATOMS = 100
MOVES = 1000

RUN_STEPS = 300
RUN_SECONDS = 1.0
"""An automatic run stops at the first of these two, and can be continued."""
REQUEST_SECONDS = 5.0
"""Whatever still runs then is ended."""
QUEUE_SECONDS = 30.0

USE_COMMAND_LINE = "the command line takes larger ones"


def require_small(formula: Cnf) -> None:
    if formula.size > CLAUSES or len(formula.atoms) > ATOMS:
        raise InputError(
            f"the explorer takes formulas of up to {CLAUSES} clauses and {ATOMS} atoms; {USE_COMMAND_LINE}"
        )
