"""The words that carry weight in an answer, in one table. They suggest; the kernel decides."""

from collections.abc import Collection
from difflib import get_close_matches
from enum import Enum, auto
from functools import lru_cache
from typing import TypeAlias

from calculi.kernel.roles import Role


class Sense(Enum):
    """What a word may suggest beside a role."""

    SET = auto()
    GIVES = auto()
    SO = auto()
    CASE = auto()
    IF = auto()
    BACK = auto()
    EARLIER_DECISION = auto()
    CONFLICT = auto()
    SAT = auto()
    UNSAT = auto()
    VALID = auto()
    FALSIFIABLE = auto()
    CONTINGENT = auto()
    SATISFIED = auto()
    MODEL = auto()
    COUNTERMODEL = auto()
    TRAIL = auto()
    LEFT = auto()
    LEVEL = auto()
    CLAUSE = auto()
    BY = auto()
    ON = auto()
    GIVEN = auto()
    UIP = auto()
    CUT = auto()
    WRONG = auto()
    RIGHT = auto()
    MEANS = auto()
    CHOSEN = auto()
    NO = auto()
    MAYBE = auto()
    AIM = auto()
    CHECK = auto()
    ALL = auto()
    OR = auto()
    AND = auto()
    IS = auto()
    COUNTER = auto()
    FILLER = auto()
    TOPIC = auto()


Cue: TypeAlias = Role | Sense

# A word that ends in + also stands for its forms in -s, -ed and -ing. _ joins the words of a phrase.
_WORDS: dict[Cue, str] = {
    Role.DECIDES: "decide+ decision+ dec guess+ choose chooses choosing chose choice pick+ try tries "
    "trying select+ "
    "entscheide entscheidung",
    Role.SPLITS: "split+ splitting branch_on branching branches_on case_split case_distinction",
    Role.PROPAGATES: "unit+ propagate+ propagation+ prop bcp UP unitprop unitpropagate unitpropagation "
    "force+ "
    "imply implies implied infer+ inferred inferring inf mark+ add+ deduce+ one_literal unit_propagation "
    "unit_clause unit_resolution unit_rule unit_propagate",
    Role.PURE: "pure monotone monotonic mon PL pureliteral pure_literal pure_literal_elimination",
    Role.LEARNS: "learn+ learnt lemma cdbl cdcl asserting_clause uip_clause",
    Role.RESTARTS: "restart+",
    Role.DROPS_TAUTOLOGY: "taut",
    Role.DROPS_SUBSUMED: "subsume+ subsumption subs",
    Role.FORGETS: "forget+ forgetting",
    Role.RESOLVES: "resolve+ resolvent+ resolution res clash+",
    Role.ELIMINATES: "eliminate+ elimination elim bucket get_rid",
    Role.STARTS: "start+ initial initially initialise+ initialize+ begin+ init",
    Role.FLIPS: "flip+ flipped flipping toggle+ invert+ negate+",
    Role.NAMES: "name+ define+ definition+ introduce+ abbreviate+",
    Role.ASSERTS: "root top output whole_formula entire_formula",
    Role.SHARES: "terminal+ leaf sink+",
    Role.SKIPS: "skip+ away skipped skipping redundant bypass+ remove+ delete+ drop+ dropped",
    Role.MERGES: "merge+ join+ unify collapse+ fuse+ identify identified combine+ replace+ hash+",
    Role.FINISHES: "done finished",
    Sense.SET: "set+ setting assign+ take takes taking put+ make makes making let",
    Sense.GIVES: "give gives giving yield+ get gets getting got obtain+ produce+ derive+ assert+ follow+ "
    "conclude+ result+ arrive+ lead+ require+ need+ have turn+ end_up",
    Sense.SO: "so then hence thus therefore now next finally afterwards consequently must",
    Sense.CASE: "case branch assume+ assumption suppose+ subcase fall",
    Sense.IF: "if when for under",
    Sense.BACK: "back backtrack+ backjump+ jump+ nb bj bt undo undone undoing revert+ go_back back_jump "
    "back_track "
    "backtrack_level backjump_level backjumping_level backtracking_level assertion_level asserting_level",
    Sense.EARLIER_DECISION: "the_decision last_decision our_decision the_guess our_guess last_guess "
    "recent_decision "
    "latest_decision that_decision this_decision decision_literal decision_literals decision_variable",
    Sense.CONFLICT: "conflict+ conf contradiction+ contradict+ falsify falsifies falsified violate+ close+ "
    "fail+ "
    "failure unsatisfied broken dead_end empty_clause false_clause false_clauses conflict_clause "
    "conflicting_clause "
    "konflikt widerspruch inconsistent",
    Sense.SAT: "sat satisfiable erfüllbar has_a_model",
    Sense.UNSAT: "unsat unsatisfiable failstate fail_state no_model no_models no_satisfying no_solution "
    "refuted "
    "unerfüllbar insatisfiable un_satisfiable contradictory",
    Sense.VALID: "valid tautology tautological tautologous",
    Sense.FALSIFIABLE: "falsifiable invalid refutable",
    Sense.CONTINGENT: "contingent contingency",
    Sense.SATISFIED: "satisfied satisfies satisfy hold+ fulfilled",
    Sense.MODEL: "model+ satisfying solution_found witness final_assignment modell",
    Sense.COUNTERMODEL: "countermodel+ counterexample+ counter_example counter_model falsifying",
    Sense.TRAIL: "trail stack assignment state interpretation valuation path marked_atoms true_atoms",
    Sense.LEFT: "remain+ leave+ left reduct reduce+ simplify simplifies simplified clause_set formula",
    Sense.LEVEL: "level+ lvl dl decision_level depth",
    Sense.CLAUSE: "clause+ klausel",
    Sense.BY: "by from because since using via due reason+ antecedent+ parent+ justification with of as",
    Sense.ON: "on pivot over upon wrt",
    Sense.GIVEN: "given premise+ input axiom+ hypothesis",
    Sense.UIP: "uip uips dominator+ implication_point implication_points unique_implication_point "
    "unique_implication_points",
    Sense.CUT: "cut cut_clause",
    Sense.WRONG: "wrong mistake incorrect error faulty illegal flawed erroneous culprit breaks_the "
    "violates_the ist_falsch fehler fehlerhaft",
    Sense.RIGHT: "ok okay fine correct legal allowed right yes",
    Sense.MEANS: "stand+ denote+ represent+ mean+",
    Sense.CHOSEN: "chosen best",
    Sense.NO: "no not never nothing cannot cant without neither nor none nowhere isnt doesnt dont arent "
    "wont non nicht",
    Sense.MAYBE: "would could might instead otherwise alternatively whether unless either perhaps maybe",
    Sense.AIM: "goal task aim want+ to_show to_prove to_check decide_whether decide_if to_determine "
    "will_show idea plan "
    "claim",
    Sense.CHECK: "check+ verify verified verification test+ sanity",
    Sense.ALL: "all every each both everything",
    Sense.OR: "or oder",
    Sense.AND: "and und",
    Sense.IS: "is are was were be been become becomes became being namely",
    Sense.COUNTER: "step+ line+ row+ round+ iteration exercise sheet task problem question page group week "
    "part "
    "schritt zeile "
    "homework assignment_no aufgabe tutorial number nr figure section chapter lecture slide ex hw",
    Sense.FILLER: "the an we I it its to at also again first literal+ atom+ variable+ var rule law new "
    "only this that which us our apply applies applying applied value here just immediately answer "
    "solution verdict "
    "fact modus ponens naive chronological chronologically",
    Sense.TOPIC: "conflict_analysis conflict_graph implication_graph conflict_side conflict_node "
    "conflict_driven "
    "clause_learning first_conflict second_conflict empty_clause_set empty_set "
    "truth_table normal_form",
}
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
ORDINALS = {word: number for number, word in enumerate(_ORDINALS.split(), 1)}
LONGEST_PHRASE = 3
_SHORTEST_MISSPELT = 7


def _forms(word: str) -> list[str]:
    stem = word.removesuffix("+")
    root = stem.removesuffix("e")
    return [stem] if stem == word else [stem, stem + "s", root + "es", root + "ed", root + "ing"]


CUES = {
    form.replace("_", " "): cue
    for cue, words in reversed(_WORDS.items())
    for word in words.split()
    for form in _forms(word)
}


def cue_of(word: str) -> Cue | None:
    """Abbreviations that are also common words, such as UP, count only in capitals."""
    return CUES.get(word) or CUES.get(word.lower())


@lru_cache(maxsize=4096)
def corrected(word: str) -> str:
    """The word of the table that a long word is a plain misspelling of, or the word itself."""
    if word in CUES or not _SHORTEST_MISSPELT <= len(word) < 20:
        return word
    slips = 1 + (len(word) > 10)
    near = (known for known in CUES if known[0] == word[0] and " " not in known and len(known) > 5)
    return next((known for known in near if is_near(word, known, slips)), word)


def is_near(first: str, second: str, slips: int = 1) -> bool:
    """Whether so many wrong, missing or swapped letters part them."""
    if abs(len(first) - len(second)) > slips:
        return False
    same = next((i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), None)
    if same is None or not slips:
        return same is None
    first, second = first[same:], second[same:]
    rests = [(first[1:], second[1:]), (first[1:], second), (first, second[1:])]
    rests += [(first[2:], second[2:])] * (first[:2] == second[1::-1])
    return any(is_near(*rest, slips - 1) for rest in rests)


def suggestion(word: str, known: Collection[str]) -> str:
    """The question that goes into a message about a misspelt word."""
    folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), folded, 1)
    return f"did you mean {folded[close[0]]}? " if close else ""
