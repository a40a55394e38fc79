"""A sentence about a search while it is read: what was found, and which word governs what comes next."""

from collections.abc import Callable
from dataclasses import replace

from calculi.interpreting import states, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.search import conflicts
from calculi.interpreting.search.state_phrases import with_states
from calculi.interpreting.work import Mention, Work
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import Step
from calculi.reading.findings import ARROW, CELL, COLON, EQUALS, NOTHING, STATE, Finding, Sentence, What
from calculi.reading.vocabulary import Sense

ON_LITERALS = frozenset((Role.DECIDES, Role.SPLITS, Role.PROPAGATES, Role.PURE))
CITING = What.GROUP, What.REFERENCE


_Act = Callable[[Work, Mention], None]


def _without_preview(sentence: Sentence) -> tuple[Sentence, Finding]:
    """In `M ‖ F ⟹ (Decide)` the rule belongs to the next line."""
    state = next(
        (n for n, each in enumerate(sentence.findings) if each.bracket == STATE), len(sentence.findings)
    )
    rest = sentence.findings[state + 1 :]
    words = [each for each in rest if each.rule]
    if rest and rest[0].is_sign(ARROW) and not any(each.bracket == STATE for each in rest):
        is_bracketed = sentence.at(state + 2).is_sign("(") and rest[-1].is_sign(")")
        if is_bracketed or (len(words) == 1 and not any(each.is_mathematics for each in rest)):
            return sentence._replace(findings=sentence.findings[: state + 1]), words[0] if len(
                words
            ) == 1 else NOTHING
    return sentence, NOTHING


class Scan:
    """From left to right. A word governs the literals and clauses after it, until another takes over."""

    def __init__(self, sentence: Sentence, derivation: Derivation, newest_first: bool) -> None:
        self.sentence, self.preview = _without_preview(with_states(sentence, derivation, newest_first))
        self.at, self.calculus, self.names = self.sentence.at, derivation.calculus, derivation.names
        self.is_terse, self.inert = self.sentence.is_terse, inert(self.sentence)
        self.atoms = len(derivation.formula.atoms)
        self.found: list[Mention] = []
        self.cue: Finding = NOTHING
        self.cue_at = 0
        self.is_used = False
        """Whether the cue has had its first literal or clause."""
        self.waiting: list[tuple[int, Finding]] = []
        """Clauses that may turn out to be the reason of a later literal, or false."""
        self.rule_alone: Finding = NOTHING

    def add(self, act: _Act, finding: Finding, step: Step | None = None, **fields: object) -> Mention:
        is_terse = self.is_terse and not (finding.aside and self._has_prose_aside())
        self.found.append(replace(Mention(finding.line, act, step, is_terse=is_terse), **fields))  # type: ignore[arg-type]
        return self.found[-1]

    def _has_prose_aside(self) -> bool:
        return any(each.is_prose for each in self.sentence.findings)

    def last(self, *acts: _Act) -> Mention | None:
        return next((mention for mention in reversed(self.found) if mention.act in acts), None)

    def newest(self, act: _Act) -> Mention | None:
        """The very last mention, if it has this act."""
        return next((each for each in self.found[-1:] if each.act is act), None)

    def govern(self, index: int, cue: Finding) -> None:
        names_a_step = self.roles(self.cue) & ON_LITERALS or self.cue.rule
        if names_a_step and not self.is_used and self.rule_alone is NOTHING and not self._is_looking_back():
            self.rule_alone = self.cue
        self.cue, self.cue_at, self.is_used = cue, index, False

    def _is_looking_back(self) -> bool:
        """As in "after the split"."""
        return self.at(self.cue_at - 1).text == "the"

    def roles(self, word: Finding) -> frozenset[Role]:
        if word.rule:
            return self.calculus.rules[word.rule].roles
        return frozenset([word.cue] if isinstance(word.cue, Role) else [])

    def flush(self) -> None:
        for place, clause in self.waiting:
            mention = self.add(states.clause, clause, cited=[clause], value=self.sentence.has(Role.RESOLVES))
            mention.cue = self.at(place - 1)
        self.waiting = []

    def waits(self) -> bool:
        """Whether a word that names a step has yet to get its argument."""
        return not self.is_used and bool(self.roles(self.cue) or self.cue.rule or self.cue.cue is Sense.MODEL)

    def give_role(self, mention: Mention, word: Finding) -> None:
        roles, calculus = self.roles(word), self.calculus
        rule = word.rule or calculus.rule_for(*roles, *[Role.DECIDES] * (Role.SPLITS in roles))
        mention.cue, mention.roles = word, roles
        if rule and calculus.rules[rule].takes is LITERAL:
            mention.step = Step(rule, self.names.literal(mention.value.value))

    def is_direct(self, index: int) -> bool:
        between = self.sentence.findings[self.cue_at + 1 : index]
        return all(
            each.is_filler or each.is_sign(COLON, CELL, EQUALS) or each.what is What.REFERENCE
            for each in between
        )

    def add_model(self, finding: Finding) -> None:
        last = self.found[-1] if self.found else None
        if not (last and last.act is verdicts.model and finding.what is What.LITERAL):
            last = self.add(verdicts.model, finding, value=self.cue.value in ("model", "models"))
            last.cue = self.at(self.cue_at - 1)
        last.cited.append(finding)
        self.is_used = True

    def add_conflict(self, index: int, word: Finding) -> None:
        cited = []
        if self.waiting and word.what is not What.GROUP:
            between = self.sentence.findings[self.waiting[-1][0] + 1 : index]
            if len(between) < 4 and not any(
                each.is_mathematics or each.cue in (Sense.SO, Sense.AND) for each in between
            ):
                cited = [self.waiting.pop()[1]]
        self.flush()
        last = self.found[-1] if self.found else None
        if not (last and last.act is conflicts.conflict and not (cited and last.cited)):
            rule = self.calculus.rule_for(Role.CLOSES)
            is_named = bool(rule and word.rule)
            last = self.add(conflicts.conflict, word, Step(rule) if is_named else None, cue=word)
        last.cited += cited
        if not self.waits() or Role.LEARNS not in self.roles(self.cue):
            self.govern(index, replace(word, cue=Sense.CONFLICT, rule=""))
