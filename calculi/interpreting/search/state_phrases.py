"""Finds the states that a sentence writes out, in any course's notation."""

from dataclasses import replace

from calculi.interpreting.work import label_key
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import LITERAL
from calculi.kernel.roles import Role
from calculi.kernel.step import Claim
from calculi.logic.clauses import Clause
from calculi.logic.phrase import Trail
from calculi.reading.findings import ARROW, BAR, CELL, COLON, COMMA, EQUALS, STATE, Finding, Sentence, What
from calculi.reading.tuples import Tuple
from calculi.reading.vocabulary import Sense
from calculi.states.analysing import Analysis


def with_states(sentence: Sentence, derivation: Derivation, newest_first: bool) -> Sentence:
    """Each written state becomes one finding: a SET whose value is its claims.

    `is_valued` says that it has the lecture's notation, in which marks, order and copies count.
    """
    return sentence._replace(findings=_States(sentence, derivation, newest_first).run())


class _States:
    def __init__(self, sentence: Sentence, derivation: Derivation, newest_first: bool) -> None:
        self.sentence, self.at, self.names = sentence, sentence.at, derivation.names
        self.formula, self.calculus, self.newest_first = derivation.formula, derivation.calculus, newest_first
        self.done: list[Finding] = []

    def run(self) -> list[Finding]:
        index = 0
        while index < len(self.sentence.findings):
            end = self._tuple(index) or self._notation(index) or self._trail(index) or self._clauses(index)
            self.done += [] if end else [self.at(index)]
            index = end or index + 1
        return self.done

    def _emit(self, first: Finding, claim: Claim, is_strict: bool, bracket: str) -> None:
        """A trail and a reduct make one state, and a bar parts the states of a split."""
        between = 0
        while (
            len(self.done) > between
            and (each := self.done[-1 - between])
            and (each.is_sign(ARROW, BAR, EQUALS, "(") or each.value == "reduct")
        ):
            between += 1
        last = self.done[-1 - between] if len(self.done) > between else first
        if last is not first and last.what is What.SET and last.is_valued and is_strict:
            if between and self.done[-1].is_sign(BAR):
                self.done[-1 - between :] = [replace(last, value=(*last.value, claim))]
                return
            if claim.trail is None and last.value[-1].reduct is None:
                self.done[-1 - between :] = [
                    replace(last, value=(*last.value[:-1], replace(last.value[-1], reduct=claim.reduct)))
                ]
                return
        self.done.append(
            replace(first, what=What.SET, value=(claim,), is_valued=is_strict, bracket=bracket, cue=None)
        )

    def _literals(self, index: int) -> tuple[Trail | None, int]:
        first = self.at(index)
        found, end = [], index + 1
        if first.what is What.GROUP and not first.is_disjunction:
            found = [(name, name in first.marked) for name in first.value]
        elif first.what is What.REFERENCE and first.value in self.names:
            end = index
            while self.at(end).what is What.REFERENCE and self.at(end).value in self.names:
                found, end = [*found, (self.at(end).value, False)], end + 1
        elif first.what is What.LITERAL:
            end = index
            while (each := self.at(end)).what is What.LITERAL:
                found.append((each.value, bool(each.marked)))
                end += 1 + (self.at(end + 1).is_sign(COMMA) and self.at(end + 2).what is What.LITERAL)
        elif not (first.what is What.SET and not first.value):
            return None, index
        literals = tuple(self.names.literal(name) for name, _ in found)
        marked = frozenset(self.names.literal(name) for name, is_marked in found if is_marked)
        return Trail(literals[::-1] if self.newest_first else literals, marked), end

    def _formula(self, index: int) -> tuple[Claim | None, int]:
        """F, `F, [1]`, `F ∪ {[1]}`, `F \\ {[1]}` or a clause list."""
        first = self.at(index)
        if first.what is What.SET and first.value:
            return Claim(formula=tuple(map(self.names.clause, first.value))), index + 1
        if first.what is not What.NAME and first.text != "F":
            return None, index
        end, clauses = index + 1, list[Clause]()
        removes = self.at(end).is_sign("\\", "∖")
        while self.at(end).is_sign(COMMA, "∪", BAR, "&", "\\", "∖") and self.at(end + 1).what in (
            What.GROUP,
            What.SET,
            What.REFERENCE,
            What.LITERAL,
        ):
            each = self.at(end + 1)
            forms = {What.SET: each.value, What.GROUP: [each.value], What.LITERAL: [(each.value,)]}
            written = forms.get(each.what, [])
            clauses, end = [*clauses, *map(self.names.clause, written)], end + 2
        return Claim(removed=tuple(clauses)) if removes else Claim(added=tuple(clauses)), end

    def _tuple(self, index: int) -> int:
        first, names = self.at(index), self.names
        if first.what is not What.TUPLE:
            return 0
        written: Tuple = first.value
        entries = written.trail[::-1] if self.newest_first else written.trail
        literals = tuple(names.literal(each.literal) for each in entries)
        decisions = frozenset(names.literal(each.literal) for each in entries if each.is_decision)
        marks = (each.mark if isinstance(each.mark, int) else self._clause(each.mark) for each in entries)
        own = Analysis(
            written.in_conflict,
            self._clause(written.conflict),
            written.level,
            None if written.learned is None else tuple(map(names.clause, written.learned)),
            tuple((literal, mark) for literal, mark in zip(literals, marks, strict=True) if mark is not None),
        )
        claim = Claim(Trail(literals, decisions), added=tuple(map(names.clause, written.added)), own=own)
        self.done.append(replace(first, what=What.SET, value=(claim,), is_valued=True, bracket=STATE))
        return index + 1

    def _clause(self, written: tuple[str, ...] | str | None) -> Clause | None:
        """Only the input's clauses have labels that all agree on."""
        if not isinstance(written, str):
            return None if written is None else self.names.clause(written)
        formula, key = self.formula, label_key(written)
        labels = formula.labels or [f"c{number}" for number in range(1, len(formula.clauses) + 1)]
        return next(
            (c for label, c in zip(labels, formula.clauses, strict=False) if label_key(label) == key), None
        )

    def _notation(self, index: int) -> int:
        """F :: J, and M ‖ F."""
        formula, middle = self._formula(index)
        if self.at(middle).is_sign(STATE) and self.at(middle).text != "‖":
            trail, end = self._literals(middle + 1)
            if trail is not None:
                self._emit(self.at(index), replace(formula or Claim(), trail=trail), True, STATE)
            return end if trail is not None else middle + 1
        trail, middle = self._literals(index)
        if trail is not None and self.at(middle).text in ("‖", "∥", "||"):
            formula, end = self._formula(middle + 1)
            if formula is not None:
                self._emit(self.at(index), replace(formula, trail=trail), True, STATE)
                return end
        return 0

    def _trail(self, index: int) -> int:
        first, start = self.at(index), index
        if first.cue is Sense.TRAIL:
            start += 1
            while self.at(start).is_sign(EQUALS, COLON) or (
                self.at(start).what is What.WORD
                and (
                    self.at(start).is_filler or self.at(start).value in ("now", "afterwards", "after", "then")
                )
            ):
                start += 1
        written = self.at(start)
        trail, end = self._literals(start)
        if trail is None or (written.is_valued and (written.what is What.LITERAL and not written.marked)):
            return 0
        if start == index:
            rule = self.calculus.rules.get(self.at(index - 1).rule)
            is_argument = (
                rule
                and rule.takes is LITERAL
                and len(trail.literals) == 1
                and not trail.decisions
                and written.bracket == "("
            )
            is_resolvent = (
                self.at(index - 1).is_sign(EQUALS)
                and self.sentence.has(Role.RESOLVES)
                and not trail.decisions
            )
            if self.at(end).cue is Sense.SATISFIED or is_argument or is_resolvent:
                return 0
            is_clause = set(trail.literals) in map(set, self.formula.clauses) or self._follows(
                Role.LEARNS, Sense.MODEL, Sense.CONFLICT, Role.RESOLVES, Sense.GIVES
            )
            is_alone = self.at(end).what is What.SIGN and (
                not self.done or self.done[-1].is_sign(CELL, ARROW) or self.done[-1].rule
            )
            if written.what is What.LITERAL:
                is_trail = len(trail.literals) > 1 and bool(trail.decisions) and not self._is_argument(trail)
            elif written.what is What.GROUP and written.bracket == "(":
                has_trail = self.calculus.rule_for(Role.DECIDES) and not self.calculus.rule_for(Role.STRIKES)
                is_trail = bool(
                    trail.decisions
                    or (
                        has_trail
                        and self.sentence.is_terse
                        and (not is_clause or (is_alone and not self.done))
                        and not written.label
                    )
                )
            else:
                marks_atoms = (
                    not self.calculus.rule_for(Role.DECIDES)
                    and written.what is not What.REFERENCE
                    and written.bracket == "{"
                )
                is_trail = bool(trail.decisions) or (
                    marks_atoms
                    and min(trail.literals, default=1) > 0
                    and not self._follows(Sense.MODEL)
                    and (is_alone or not is_clause)
                    and not self.at(end).is_sign(COMMA)
                )
            if not is_trail:
                return 0
        is_strict = bool(trail.decisions) or (start == index and written.bracket == "(")
        self._emit(replace(written, aside=first.aside), Claim(trail), is_strict, written.bracket)
        return end

    def _is_argument(self, trail: Trail) -> bool:
        """In `DECIDE 1 1*` the first literal is no part of the trail."""
        return trail.literals.count(trail.literals[0]) > 1

    def _follows(self, *cues: Role | Sense) -> bool:
        words = [each for each in self.done[-4:] if each.what is What.WORD and not each.is_filler]
        return bool(words) and (
            words[-1].cue in cues
            or self.calculus.plays(words[-1].rule, *(cue for cue in cues if isinstance(cue, Role)))
        )

    def _clauses(self, index: int) -> int:
        first, end, bracket = self.at(index), index + 1, self.at(index).bracket
        if first.what is What.SET:
            written = first.value
        elif first.what is What.GROUP and not first.label:
            written, bracket = [first.value], ""
            while (
                (each := self.at(end + self.at(end).is_sign(COMMA))).what is What.GROUP
                and not (each.label or each.marked)
                and (each.line == first.line or not self.at(index - 1).is_sign(EQUALS))
                and (each.bracket == first.bracket or each.is_disjunction or first.is_disjunction)
            ):
                end += 1 + self.at(end).is_sign(COMMA)
                written.append(self.at(end - 1).value)
            if (
                first.bracket == "{"
                and self.at(end).is_sign(COMMA)
                and self.at(end + 1).text in ("{}", "{ }")
            ):
                written, end = [*written, ()], end + 2
            place = end + self.at(end).is_sign(COMMA)
            if (
                len(written) > 1
                and self.at(place).cue is Sense.AND
                and self.at(place + 1).what is What.GROUP
                and self.at(place + 2).what is not What.WORD
            ):
                written, end = [*written, self.at(place + 1).value], place + 2
            is_reduct = (
                self.at(index - 1).text == "=>"
                and self.sentence.is_terse
                and first.bracket == "["
                and first.value
            )
            if is_reduct and not any(
                each.what in (What.GROUP, What.REFERENCE)
                or each.cue in (Role.LEARNS, Sense.CONFLICT, Role.RESOLVES)
                for each in self.done
            ):
                bracket = "["
            elif len(written) < 2 and not (
                self.at(index - 1).value == "left" and self.at(index - 2).is_sign(CELL)
            ):
                return 0
        else:
            return 0
        before = [each for each in self.done[-2:] if not each.is_sign(EQUALS)][-1:]
        is_strict = bool(bracket) and any(
            each.text in ("=>", "⇒", "⟹", "|") or (each.value == "reduct" and "|" in each.text)
            for each in before
        )
        self._emit(first, Claim(reduct=tuple(map(self.names.clause, written))), is_strict, bracket)
        return end
