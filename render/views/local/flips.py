"""What the tables of local search share."""

from calculi.kernel.roles import Role
from calculi.kernel.tree import Visit
from calculi.logic.clauses import Literal
from calculi.systems.local.assignment import Search
from render.picture.text import Name, Sign, Text, join, marked
from render.views.context import Context

_MOST_BITS, _MOST_NAMES = 24, 10


def flipped(context: Context, visit: Visit) -> Literal | None:
    """The atom, if the step is a flip."""
    return abs(visit.step.argument) if visit.step and context.plays(visit, Role.FLIPS) else None


def before(context: Context, state: Search, atom: Literal) -> Search:
    """A state of its own, as it was before the atom was flipped."""
    search = Search(context.derivation.formula)
    search.begin(state.assignment())
    search.flip(atom)
    return search


def bits(state: Search, changed: Literal | None = None) -> Text:
    """The assignment, with the bit of one atom highlighted."""
    digits = "".join("01"[literal > 0] for literal in state.assignment()[:_MOST_BITS])
    at = (changed or len(digits) + 1) - 1
    left, bit, right = (
        (Name(part),) * bool(part) for part in (digits[:at], digits[at : at + 1], digits[at + 1 :])
    )
    return join((left, bit and marked(bit), right, (Sign("…"),) * (len(state.atoms) > _MOST_BITS)))


def key(context: Context) -> str:
    formula = context.derivation.formula
    names = formula.names.all_signed(formula.atoms[:_MOST_NAMES])
    names += ["…"] * (len(formula.atoms) > _MOST_NAMES)
    return f"The bits are the values of {', '.join(names)}{'.' * (names[-1] != '…')}" if names else ""
