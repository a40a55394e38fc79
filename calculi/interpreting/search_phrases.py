"""What a sentence says about a search: literals with their roles and reasons, clauses, states and ends."""

from collections.abc import Callable
from dataclasses import replace

from calculi.interpreting import reasons, search, states, verdicts
from calculi.interpreting.scope import inert
from calculi.interpreting.work import Mention, Work, certain, unread
from calculi.kernel.calculus import UNSAT
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSE, CLAUSES, LITERAL
from calculi.kernel.roles import ENDING, GOING_BACK, Role
from calculi.kernel.step import CASE, Step
from calculi.reading.findings import (
    ARROW,
    CELL,
    COLON,
    COMMA,
    EQUALS,
    NOTHING,
    STATE,
    Finding,
    Sentence,
    What,
)
from calculi.reading.vocabulary import Sense
from calculi.search.catalog import built_in

_ON_LITERALS = frozenset((Role.DECIDES, Role.SPLITS, Role.PROPAGATES, Role.PURE))
_REMOVING = Role.DROPS_TAUTOLOGY, Role.DROPS_SUBSUMED, Role.FORGETS
_LEADS = Sense.SET, Sense.GIVES, Sense.SO, Sense.CASE, Sense.IF, Sense.EARLIER_DECISION
_CLAUSES = What.GROUP, What.REFERENCE
_Act = Callable[[Work, Mention], None]


def mentions(sentence: Sentence, derivation: Derivation, newest_first: bool) -> list[Mention]:
    found = _Scan(sentence, derivation, newest_first).run()
    if derivation.calculus.rule_for(Role.LEARNS):
        # Grounds are about the conflict, which a later step of the sentence ends.
        place = next(
            (i for i, each in enumerate(found) if each.act in (search.learn, search.go_back)), len(found)
        )
        found[place:place] = [*reasons.parents_in(sentence, derivation), *reasons.uips_in(sentence)]
    return found


def _without_preview(sentence: Sentence) -> Sentence:
    """In `M ‖ F ⟹ (Decide)` the bracket belongs to the next line."""
    is_preview = (
        sentence.at(0).bracket == STATE and sentence.at(1).is_sign(ARROW) and sentence.at(2).is_sign("(")
    )
    return (
        sentence._replace(findings=sentence.findings[:1])
        if is_preview and sentence.findings[-1].is_sign(")")
        else sentence
    )


class _Scan:
    """From left to right. A word governs the literals and clauses after it, until another takes over."""

    def __init__(self, sentence: Sentence, derivation: Derivation, newest_first: bool) -> None:
        self.sentence = _without_preview(states.with_states(sentence, derivation, newest_first))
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

    def _is_a_model(self) -> bool:
        """It gives every atom a value, and names no rule and no clause."""
        valued = {
            each.value.removeprefix("-")
            for each in self.sentence.findings
            if each.what is What.LITERAL and each.is_valued
        }
        is_plain = not any(
            self._roles(each) or each.marked or each.level is not None or each.what in (*_CLAUSES, What.SET)
            for each in self.sentence.findings
        )
        return (
            is_plain
            and len(valued) == self.atoms > 2
            and self.sentence.has(Sense.SET)
            and not self.sentence.has(Sense.CONFLICT, Sense.GIVES)
        )

    def run(self) -> list[Mention]:
        if self._is_a_model():
            self.cue = replace(NOTHING, cue=Sense.MODEL)
        for index, finding in enumerate(self.sentence.findings):
            if finding.what is What.STRAY:
                self._add(unread, finding, value=finding.value)
            elif mention := verdicts.verdict_at(self.sentence, index, self.calculus):
                self._flush()
                self.found.append(mention)
                self._govern(
                    index, replace(finding, cue=Sense.MODEL, rule="") if mention.value == "SAT" else NOTHING
                )
            elif index not in self.inert or self._is_about_clauses(index):
                self._meet(index, finding)
        self._govern(0, NOTHING)
        self._flush()
        return self._settled()

    def _is_about_clauses(self, index: int) -> bool:
        return self.at(index).what is What.GROUP and bool(self.at(index).label)

    def _add(self, act: _Act, finding: Finding, step: Step | None = None, **fields: object) -> Mention:
        is_terse = self.is_terse and not (finding.aside and self._has_prose_aside())
        self.found.append(replace(Mention(finding.line, act, step, is_terse=is_terse), **fields))  # type: ignore[arg-type]
        return self.found[-1]

    def _has_prose_aside(self) -> bool:
        return any(each.is_prose for each in self.sentence.findings)

    def _last(self, *acts: _Act) -> Mention | None:
        return next((mention for mention in reversed(self.found) if mention.act in acts), None)

    def _govern(self, index: int, cue: Finding) -> None:
        names_a_step = self._roles(self.cue) & _ON_LITERALS or self.cue.rule
        if names_a_step and not self.is_used and self.rule_alone is NOTHING and not self._is_looking_back():
            self.rule_alone = self.cue
        self.cue, self.cue_at, self.is_used = cue, index, False

    def _is_looking_back(self) -> bool:
        """As in "after the split"."""
        return self.at(self.cue_at - 1).text == "the"

    def _roles(self, word: Finding) -> frozenset[Role]:
        if word.rule:
            return self.calculus.rules[word.rule].roles
        return frozenset([word.cue] if isinstance(word.cue, Role) else [])

    def _flush(self) -> None:
        for place, clause in self.waiting:
            mention = self._add(states.clause, clause, cited=[clause], value=self.sentence.has(Role.RESOLVES))
            mention.cue = self.at(place - 1)
        self.waiting = []

    def _meet(self, index: int, finding: Finding) -> None:
        if finding.what is What.WORD:
            self._word(index, finding)
        elif finding.what is What.LITERAL:
            self._literal(index, finding)
        elif finding.what in _CLAUSES:
            self._clause(index, finding)
        elif finding.what is What.SET:
            self._state(index, finding)
        elif finding.what is What.LEVEL:
            self._level(index, finding)
        elif finding.what is What.TRUTH and not finding.value:
            self._false(index, finding)
        elif finding.what is What.BITS and self.cue.cue is Sense.MODEL:
            self._model(finding)
        elif finding.is_sign(ARROW) and not self._waits():
            self._govern(index, replace(finding, cue=Sense.SO))
        elif finding.is_sign(CELL) and (self.is_used or not self._roles(self.cue)):
            self._govern(index, NOTHING)

    def _waits(self) -> bool:
        """Whether a word that names a step has yet to get its argument."""
        return not self.is_used and bool(
            self._roles(self.cue) or self.cue.rule or self.cue.cue is Sense.MODEL
        )

    def _word(self, index: int, word: Finding) -> None:
        roles, rule = self._roles(word), self.calculus.rules.get(word.rule)
        if self._is_foreign(index, word):
            self._add(certain, word, Step(word.text))
            self.inert.update(range(index, len(self.sentence.findings)))
        elif word.cue is Sense.CONFLICT or Role.CLOSES in roles or (word.value == "empty" and self.waiting):
            self._conflict(index, word)
        elif (
            word.value in ("unit clause", "unit")
            and Role.LEARNS in self._roles(self.cue)
            and not self.is_used
        ):
            self.cue_at = index
        elif word.value == "satisfies" and self.at(index + 1).what in _CLAUSES:
            self._flush()
            self._govern(index, word)
        elif Role.LEARNS in roles:
            self._learn(index, word)
        elif word.cue in (Sense.BACK, Role.FLIPS) or not roles.isdisjoint(GOING_BACK):
            if not self._last(search.go_back):
                rule_name = word.rule or self.calculus.rule_for(
                    *roles.intersection(GOING_BACK), Role.BACKTRACKS, Role.CUTS, Role.JUMPS
                )
                self._flush()
                self._add(search.go_back, word, Step(rule_name) if rule_name else None, cue=word)
            self._govern(index, replace(word, cue=Sense.BACK))
        elif rule and rule.takes is None:
            if self.is_terse or not roles.isdisjoint(ENDING):
                self._add(certain if self.is_terse else verdicts.satisfied, word, Step(rule.name))
        elif roles & _ON_LITERALS or rule:
            self._step_word(index, word)
        elif roles & {*_REMOVING, Role.RESOLVES} or word.cue in (Sense.UIP, Sense.CUT, Sense.CHECK):
            self._govern(index, word)
        elif word.cue is Sense.MODEL or (word.cue is Sense.SATISFIED and self._is_all(index)):
            if word.cue is Sense.SATISFIED:
                self._add(verdicts.satisfied, word)
            self._govern(index, replace(word, cue=Sense.MODEL))
        elif word.cue is Sense.SATISFIED and self.at(index + 1).text == "F":
            for mention in self.found[-1:]:
                if mention.act is states.clause:
                    mention.act = verdicts.model
            self._add(verdicts.satisfied, word)
        elif word.cue in _LEADS and (
            not (self._waits() or self.cue.cue is Sense.MODEL)
            or (word.cue is Sense.CASE and self.cue.cue is Sense.MODEL)
        ):
            if (
                word.cue is not Sense.SO
                or self.cue.cue not in (Sense.GIVES, Role.PROPAGATES)
                or not self.is_used
            ):
                self._govern(index, word)
            if word.cue is Sense.CASE and self.calculus.branching and self.at(index - 1).what is What.WORD:
                self._add(search.next_case, word, value=self.at(index - 1))
        elif (
            word.is_prose
            and not word.aside
            and (self.is_used or self.cue.cue in (Sense.SO, Sense.IF, Sense.CASE))
        ) and self.cue.cue is not Sense.MODEL:
            self._govern(index, NOTHING)

    def _is_foreign(self, index: int, word: Finding) -> bool:
        """A rule of another calculus, for whose role this one has none."""
        if (
            index
            or word.rule
            or not self.is_terse
            or not (word.text.isupper() or word.text.istitle())
            or word.cue in (Sense.CONFLICT, Role.STARTS, Role.NAMES)
        ):
            return False
        if (word.cue is Role.RESOLVES and self.calculus.rule_for(Role.LEARNS)) or (
            word.cue is Role.FLIPS and self.calculus.rule_for(*GOING_BACK)
        ):
            return False
        if len(word.text) > 4 and (
            word.cue in (Sense.BACK, Role.FLIPS, Role.RESOLVES) or not word.text.isupper()
        ):
            return False
        roles = GOING_BACK if word.cue is Sense.BACK else (word.cue,) if isinstance(word.cue, Role) else ()
        if self.calculus.rule_for(*roles) or (
            word.cue is Role.SPLITS and self.calculus.rule_for(Role.DECIDES)
        ):
            return word.text == "NB" and not self.calculus.rule_for(Role.BACKTRACKS)
        return any(word.text in other.rules for other in built_in())

    def _is_all(self, index: int) -> bool:
        """As in "all clauses are satisfied"."""
        before = self.sentence.findings[max(index - 5, 0) : index + 3]
        return any(each.cue is Sense.ALL for each in before) and not any(
            each.is_mathematics for each in before
        )

    def _step_word(self, index: int, word: Finding) -> None:
        """It may also follow its literal: "3 is pure", "a=1 (decision)"."""
        before = index - 1
        while (
            self.at(before).is_filler
            or self.at(before).is_sign("(", CELL, COLON, COMMA, "-")
            or self.at(before).cue is Sense.BY
            or self.at(before).what is What.LEVEL
        ):
            before -= 1
        after = index + 1
        while (
            self.at(after).is_filler
            or self.at(after).is_sign(COLON, CELL)
            or self.at(after).cue in (Sense.ON, Sense.SET)
        ):
            after += 1
        last = self.found[-1] if self.found else None
        is_passive = self.at(index - 1).cue is Sense.IS or self.at(after).what is not What.LITERAL
        if last and last.act is search.assign and last.value is self.at(before) and is_passive:
            is_named = last.cue is not None and last.cue.rule
            if not last.roles or (word.cue in (Role.DECIDES, Role.PURE) and not is_named):
                self._give_role(last, word)
            self._govern(index, word)
            self.is_used = True
        elif not (self._waits() and self.cue.rule and not word.rule and index - self.cue_at < 3):
            self._govern(index, word)

    def _give_role(self, mention: Mention, word: Finding) -> None:
        roles, calculus = self._roles(word), self.calculus
        rule = word.rule or calculus.rule_for(*roles, *[Role.DECIDES] * (Role.SPLITS in roles))
        mention.cue, mention.roles = word, roles
        if rule and calculus.rules[rule].takes is LITERAL:
            mention.step = Step(rule, self.names.literal(mention.value.value))

    def _literal(self, index: int, literal: Finding) -> None:
        cue, before, following = self.cue, self.at(index - 1), self.at(index + 1)
        if cue.cue is Sense.MODEL or (cue.cue is Sense.CHECK and literal.is_valued):
            if literal.is_valued or not (
                (before.cue is Sense.BY and before.value != "with")
                or following.is_prose
                or following.cue is Sense.IS
            ):
                self._model(literal)
            return
        last = self.found[-1] if self.found else None
        if (
            last
            and last.act is search.on_clause
            and last.step
            and last.step.detail is None
            and self.calculus.rules[last.step.rule].detail is LITERAL
            and cue.cue is not Sense.CASE
        ):
            last.step = last.step._replace(detail=self.names.literal(literal.value))
            return
        is_resolvent = (
            before.cue is Sense.GIVES
            and not literal.is_valued
            and self.calculus.rule_for(Role.LEARNS)
            and self._resolves_before(index)
        )
        if is_resolvent:
            self.is_used = True
            self.waiting.append((index, replace(literal, what=What.GROUP, value=(literal.value,))))
            return
        if cue.cue in (Sense.UIP, Sense.CUT, Sense.CHECK) or (before.cue is Sense.ON and not self._waits()):
            return
        if (
            Role.LEARNS in self._roles(cue)
            and not self.is_used
            and not literal.is_valued
            and self._is_direct(index)
        ):
            self._clause(index, replace(literal, what=What.GROUP, value=(literal.value,)))
            return
        if cue.cue is Role.RESOLVES and not cue.rule and self.calculus.rule_for(Role.LEARNS):
            return
        is_number = literal.text.isdigit()
        if before.cue is Sense.BY and before.value in ("by", "from", "reason") and is_number and self.found:
            self._clause(
                index, Finding(What.REFERENCE, literal.line, literal.text, literal.text, bracket="(")
            )
            return
        if (
            cue.cue is Sense.CASE
            and is_number
            and following.is_sign(COLON)
            and self.at(index + 2).what is What.LITERAL
        ):
            return
        if following.cue is Sense.OR and (self._roles(cue) or self.is_terse):
            if self._roles(cue) & _ON_LITERALS and (
                self.is_terse or (self.at(index + 2).what is What.LITERAL and cue.cue is Role.PROPAGATES)
            ):
                self._add(unread, literal, value="it offers several steps, and so gives none")
            self.inert.update(range(index, len(self.sentence.findings)))
            self.is_used = True
            return
        if (
            cue.cue is Sense.BACK
            and not self.is_used
            and self._is_direct(index)
            and (back := self._last(search.go_back))
        ):
            back.value = literal
        if before.cue is Sense.BY and (self.is_used or before.value in ("as", "since", "because")):
            cue = NOTHING
        cited = self._reasons_before(index)
        self._flush()
        mention = self._add(search.assign, literal, value=literal, cue=cue, level=literal.level, cited=cited)
        if mention.level is None and self.at(0).what is What.LEVEL and self.at(1).is_sign(CELL):
            mention.level = self.at(0).value
        roles = self._roles(cue)
        if literal.marked:
            self._give_role(
                mention, cue if Role.DECIDES in roles or cue.rule else replace(cue, cue=Role.DECIDES)
            )
        elif (
            (roles & _ON_LITERALS or cue.rule)
            and cue.cue is not Sense.BACK
            and not (self.is_used and not roles & {Role.PROPAGATES, Role.PURE})
        ):
            self._give_role(mention, cue)
        elif self.is_used and roles:
            mention.cue = replace(cue, cue=Sense.SET, rule="")
        if cue.cue is Sense.CASE and self.calculus.branching:
            mention.step = Step(CASE, self.names.literal(literal.value))
            self.found[:] = [each for each in self.found if each.act is not search.next_case]
        self.is_used = True

    def _resolves_before(self, index: int) -> bool:
        words = (
            each
            for each in reversed(self.sentence.findings[:index])
            if isinstance(each.cue, Role) or each.cue is Sense.BACK
        )
        return next(words, NOTHING).cue is Role.RESOLVES

    def _is_direct(self, index: int) -> bool:
        between = self.sentence.findings[self.cue_at + 1 : index]
        return all(
            each.is_filler or each.is_sign(COLON, CELL, EQUALS) or each.what is What.REFERENCE
            for each in between
        )

    def _reasons_before(self, index: int) -> list[Finding]:
        """ "[-1,2] forces 2", "from c3 we get q"."""
        if len(self.waiting) != 1:
            return []
        place, clause = self.waiting[0]
        between = self.sentence.findings[place + 1 : index]
        gives = any(each.cue in (Role.PROPAGATES, Sense.GIVES) or each.is_sign(ARROW) for each in between)
        is_cause = self.at(place - 1).cue is Sense.BY or (self.is_terse and not self.found)
        if (
            (gives or is_cause)
            and len(between) < 8
            and not any(each.what is What.LITERAL for each in between)
            and not clause.label
        ):
            self.waiting = []
            return [clause]
        return []

    def _model(self, finding: Finding) -> None:
        last = self.found[-1] if self.found else None
        if not (last and last.act is verdicts.model and finding.what is What.LITERAL):
            last = self._add(verdicts.model, finding, value=self.cue.value in ("model", "models"))
        last.cited.append(finding)
        self.is_used = True

    def _clause(self, index: int, clause: Finding) -> None:
        cue, last = self.cue, self.found[-1] if self.found else None
        rule = self.calculus.rules.get(cue.rule or self.calculus.rule_for(*self._roles(cue)))
        if (
            not index
            and self.sentence.number
            and clause.what is What.GROUP
            and not clause.label
            and self.is_terse
        ):
            clause = replace(clause, label=self.sentence.number)
        if cue.value == "satisfies" and (
            self.at(index + 1).what is not What.WORD or self.at(index + 1).cue is Sense.AND
        ):
            self._add(search.satisfies, clause, cited=[clause])
        elif (
            clause.what is What.GROUP
            and not clause.value
            and not (rule and rule.takes is CLAUSE and not self.is_used)
        ):
            self._conflict(index, clause)
        elif (
            cue.cue is Sense.MODEL
            and clause.what is What.GROUP
            and not clause.is_disjunction
            and (not self.is_used and (clause.bracket != "[" or self._is_direct(index)))
            and cue.value != "satisfied"
        ):
            self._model(clause)
        elif (
            Role.LEARNS in self._roles(cue)
            and (learn := self._last(search.learn))
            and not learn.cited
            and not self.is_used
        ):
            if self.at(index - 1).cue is Sense.CONFLICT and last and last.act is search.conflict:
                last.cited.append(clause)
            elif self.at(index + 1).is_sign(EQUALS) or (
                self.at(index - 1).cue is Sense.BY and self.at(index - 1).value != "with"
            ):
                self.waiting.append((index, clause))
            else:
                self._argument(learn, clause)
        elif (
            cue.cue is Sense.BACK
            and (back := self._last(search.go_back))
            and not back.cited
            and not clause.aside
            and self.at(index + 1).cue is not Sense.IS
        ):
            self._argument(back, clause)
        elif (
            cue.cue is Sense.CONFLICT
            and last
            and last.act is search.conflict
            and not last.cited
            and index - self.cue_at < 4
        ):
            last.cited.append(clause)
        elif rule and not self.is_used and rule.takes is CLAUSE and (cue.rule or self._is_direct(index)):
            self._argument(self._add(search.on_clause, clause, Step(rule.name), cue=cue), clause)
        elif (
            rule
            and not self.is_used
            and rule.takes is LITERAL
            and self.is_terse
            and self._is_direct(index)
            and self._is_one_literal(index, clause)
        ):
            self._literal(
                index,
                replace(
                    clause,
                    what=What.LITERAL,
                    value=clause.value if clause.what is What.REFERENCE else clause.value[0],
                ),
            )
        elif last and last.act is search.assign and not last.cited and self._is_reason(index, last):
            last.cited.append(clause)
        else:
            self.waiting.append((index, clause))

    def _is_one_literal(self, index: int, clause: Finding) -> bool:
        is_alone = not any(each.what is What.LITERAL for each in self.sentence.findings[index:])
        return is_alone and (
            len(clause.value) == 1
            if clause.what is What.GROUP
            else clause.bracket == "(" and clause.value in self.names
        )

    def _argument(self, mention: Mention, clause: Finding) -> None:
        mention.cited, self.is_used = [clause], True
        if (
            mention.step
            and clause.what is What.GROUP
            and self.calculus.rules[mention.step.rule].takes is CLAUSE
        ):
            mention.step = mention.step._replace(argument=self.names.clause(clause.value))

    def _is_reason(self, index: int, assigned: Mention) -> bool:
        """Whether only "by", a bracket or the edge of a cell parts the clause from the literal before it."""
        following = self.at(index + 1)
        # "p and q, by C1 and C2" leaves open which is whose.
        if (
            following.cue is Sense.AND
            and self.at(index + 2).what in _CLAUSES
            and self._is_last_of_several(assigned)
        ):
            return False
        if self.at(index - 1).cue is Sense.BY and any(
            each.value in ("unit", "unit clause") for each in self.sentence.findings[index + 1 : index + 5]
        ):
            following = NOTHING
        if (
            (
                following.cue in (Sense.IS, Sense.CONFLICT, Role.PROPAGATES, Sense.GIVES)
                and following.value != "unit"
            )
            or following.what is What.TRUTH
            or following.is_prose
        ):
            return False
        for each in reversed(self.sentence.findings[:index]):
            if each is assigned.value or each.text == assigned.value.text:
                return Role.DECIDES not in assigned.roles and (
                    assigned.cue is None or assigned.cue.cue is not Sense.CASE
                )
            is_link = (
                each.cue in (Sense.BY, Role.PROPAGATES, Sense.GIVEN)
                or each.value == "follows"
                or each.is_sign("(", "[", CELL, COLON, COMMA, "<-", "-")
            )
            if not (is_link or each.is_filler or each.what in (What.LEVEL, What.SET)) or each.value == "with":
                break
        return False

    def _is_last_of_several(self, assigned: Mention) -> bool:
        return any(each.act is search.assign and each.cue is assigned.cue for each in self.found[-2:-1])

    def _conflict(self, index: int, word: Finding) -> None:
        cited = []
        if self.waiting and word.what is not What.GROUP:
            between = self.sentence.findings[self.waiting[-1][0] + 1 : index]
            if len(between) < 4 and not any(
                each.is_mathematics or each.cue in (Sense.SO, Sense.AND) for each in between
            ):
                cited = [self.waiting.pop()[1]]
        self._flush()
        last = self.found[-1] if self.found else None
        if not (last and last.act is search.conflict and not (cited and last.cited)):
            rule = self.calculus.rule_for(Role.CLOSES)
            is_named = bool(rule and word.rule)
            last = self._add(search.conflict, word, Step(rule) if is_named else None, cue=word)
        last.cited += cited
        if not self._waits() or Role.LEARNS not in self._roles(self.cue):
            self._govern(index, replace(word, cue=Sense.CONFLICT, rule=""))

    def _false(self, index: int, word: Finding) -> None:
        """Of a clause it is a conflict. In "decide p and set it to false" it is the value."""
        last = self.found[-1] if self.found else None
        if self.waiting or not word.text.isalpha():
            self._conflict(index, word)
        elif (
            last
            and last.act is search.assign
            and not last.value.is_valued
            and last.value.value[0] != "-"
            and self.at(index - 1).value in ("to", "it", "value")
        ):
            last.value = replace(last.value, value="-" + last.value.value, is_valued=True)
            last.step = last.step and last.step._replace(argument=-last.step.argument)

    def _learn(self, index: int, word: Finding) -> None:
        rule = self.calculus.rule_for(Role.LEARNS)
        if not rule or (
            word.value == "learned"
            and self.at(index - 1).value in ("the", "by", "reason", "from")
            and self.at(index + 2).what not in _CLAUSES
            and self.at(index + 2).cue is not Sense.IS
        ):
            return
        last = self._last(search.learn)
        if not last or (last.cited and self.at(index + 1).what is What.GROUP):
            self._flush()
            self._add(search.learn, word, Step(rule), cue=word)
        self._govern(index, replace(word, rule=rule))

    def _level(self, index: int, level: Finding) -> None:
        last = self._last(search.go_back, search.learn, search.assign)
        is_target = (
            self.at(index - 1).value == "to"
            or self.at(index - 1).cue is Sense.BACK
            or (level.text == self.at(index).text and self.cue.cue is Sense.BACK)
        )
        if (
            last
            and last.act is not search.assign
            and last.level is None
            and (
                is_target or (not level.aside and self.is_terse and self.at(index - 1).what is not What.WORD)
            )
        ):
            last.level = level.value
            rule = self.calculus.rules.get(last.step.rule if last.step else "")
            if last.step and rule and rule.keyword == "to":
                last.step = last.step._replace(detail=level.value)
        elif (
            last
            and last.act is search.assign
            and (self.at(index - 2), self.at(index - 1).value) == (last.value, "at")
        ):
            last.level = level.value
        elif (
            last
            and last.act is search.assign
            and last.cue
            and last.cue.rule
            and self.at(index - 1) is last.value
            and level.bracket == "to"
            and self.is_terse
        ):
            self.found[self.found.index(last)] = Mention(
                level.line, unread, value=f"{last.cue.rule} takes no 'to'"
            )

    def _state(self, index: int, state: Finding) -> None:
        rule = self.calculus.rules.get(self.cue.rule)
        if rule and rule.takes is CLAUSES and not self.is_used and state.value[0].reduct is not None:
            self._add(certain, state, Step(rule.name, state.value[0].reduct))
            self.is_used = True
        elif self.cue.cue is Sense.MODEL and state.value[0].trail is not None and state.bracket != STATE:
            names = tuple(self.names.all_signed(state.value[0].trail.literals))
            self._model(Finding(What.GROUP, state.line, state.text, names))
        else:
            self._flush()
            self._add(states.state, state, claims=state.value, value=state, cue=self.at(index - 1))

    def _blame(self) -> None:
        """Without search, the one clause that is cited for UNSAT is the false one."""
        others = [each for each in self.found if each.act is not verdicts.verdict]
        is_refuted = any(each.value == UNSAT for each in self.found)
        if (
            is_refuted
            and [each.act for each in others] == [states.clause]
            and not self.calculus.rule_for(Role.DECIDES, Role.SPLITS)
        ):
            others[0].act, others[0].is_terse = search.conflict, False
            self.found.sort(key=lambda each: each is not others[0])

    def _settled(self) -> list[Mention]:
        """Puts the states of a sentence to its step, if it has just one."""
        shown = [mention for mention in self.found if mention.act is states.state]
        steps = [
            mention
            for mention in self.found
            if mention.step and mention.act not in (verdicts.verdict, search.conflict, verdicts.satisfied)
        ]
        word = self.rule_alone
        self._blame()
        if not steps and word is not NOTHING and self.is_terse:
            rule = word.rule or self.calculus.rule_for(*self._roles(word))
            if shown and rule:
                steps = [Mention(word.line, search.shown_step, Step(rule), cue=word, is_terse=True)]
                steps[0].cited = [
                    each.cited[0]
                    for each in self.found
                    if each.act is states.clause and each.cue and each.cue.cue is Sense.BY
                ]
                self.found.insert(self.found.index(shown[-1]), steps[0])
            elif word.rule and not self.found and len(self.sentence.findings) < 3 and word.text.isupper():
                self._add(unread, word, value=f"{word.rule} lacks its argument")
        for step in steps:
            later = [each for each in shown if self.found.index(each) > self.found.index(step)]
            step.shows_state = bool(shown)
            if len(steps) > 1 and not (step is steps[-1] and step.act in (search.go_back, search.learn)):
                continue
            for state in shown:
                is_bare = step.step is not None and step.step.argument is None
                if (
                    state in later
                    and not step.claims
                    and (state.value.is_valued or (is_bare and step.act in (certain, search.shown_step)))
                ):
                    step.claims = state.claims
                    self.found.remove(state)
                elif state not in later and state in self.found:
                    state.then = step
        for state in shown:
            state.step = None if steps or not state.is_terse else Step("")
        return self.found
