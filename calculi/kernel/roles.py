"""What a rule is for. Policies, strategies, sheets and the reader ask for a role, never for a name."""

from enum import Enum


class Role(str, Enum):  # noqa: UP042 (exported graders run on Python 3.10)
    DECIDES = "decides"
    SPLITS = "splits"
    PROPAGATES = "propagates"
    PURE = "takes a pure literal"
    SUBSUMES = "removes the clauses that a unit subsumes"
    STRIKES = "strikes out the complement of a unit"
    CONFLICTS = "takes a false clause as the conflict"
    EXPLAINS = "resolves the conflict with a reason"
    POPS = "pops a literal that the conflict does not need"
    LEARNS = "learns"
    JUMPS = "goes back by a clause, and asserts its literal"
    BACKTRACKS = "flips the last decision"
    CUTS = "cuts the trail"
    RESTARTS = "restarts"
    CLOSES = "closes a branch"
    REFUTES = "ends with UNSAT"
    SATISFIES = "ends with SAT"
    DROPS_TAUTOLOGY = "removes a tautology"
    DROPS_SUBSUMED = "removes a subsumed clause"
    FORGETS = "removes an entailed clause"
    REPLACES = "replaces the formula"
    RESOLVES = "resolves"
    ELIMINATES = "eliminates an atom"
    STARTS = "starts from an assignment"
    FLIPS = "flips an atom"
    REWRITES = "applies one law"
    CONDENSES = "applies several laws at once"
    NAMES = "names a subformula"
    ASSERTS = "asserts the root"
    HEADS = "chooses the columns"
    FILLS = "adds a row"
    EXTENDS = "extends a branch by the parts of a formula"
    FORKS = "forks a branch on the parts of a formula"
    SHARES = "shares the leaves"
    SKIPS = "skips a node"
    MERGES = "merges two nodes"
    FINISHES = "ends with the verdict that the state shows"


GOING_BACK = Role.JUMPS, Role.BACKTRACKS, Role.CUTS, Role.RESTARTS
ANALYSING = Role.LEARNS, Role.JUMPS
"""The rules whose clause answers a conflict."""
ENDING = Role.CLOSES, Role.REFUTES, Role.SATISFIES, Role.FINISHES

CUSTOMARY = {
    **dict.fromkeys(("DECIDE", "DEC", "Decide", "SPLIT", "Split"), (Role.DECIDES,)),
    **dict.fromkeys(("UNIT", "Prop"), (Role.PROPAGATES,)),
    **dict.fromkeys(("PURE", "Mon"), (Role.PURE,)),
    **dict.fromkeys(("LEARN", "Learn"), (Role.LEARNS,)),
    **dict.fromkeys(("NB", "Backtrack"), (Role.BACKTRACKS,)),
    "INF": (Role.PROPAGATES, Role.PURE),
    "CDBL": (Role.LEARNS, Role.JUMPS),
    "Backjump": (Role.JUMPS,),
    "BACK": (Role.CUTS,),
    "Restart": (Role.RESTARTS,),
    "INP": (Role.REPLACES,),
}
"""For a rule of another package that declares none: under these names it has always met the policies."""
