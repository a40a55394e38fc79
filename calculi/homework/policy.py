"""A course's policy as a referee: it objects to legal steps that the exercise does not want."""

from collections.abc import Iterator, Sequence

from calculi.analysis.conflict import Conflict
from calculi.analysis.graph import ImplicationGraph
from calculi.analysis.learning import Scheme
from calculi.analysis.readings import readings
from calculi.files.check import Referee
from calculi.files.recovery import AS_WRITTEN
from calculi.homework.exercise import Policy
from calculi.kernel.calculus import Effect
from calculi.kernel.derivation import Derivation
from calculi.kernel.refusal import Refusal
from calculi.kernel.roles import ANALYSING, GOING_BACK, Role
from calculi.kernel.step import Claim, Step
from calculi.logic.clauses import Clause, Literal
from calculi.logic.phrase import Phrase, counted, listed
from calculi.search.conventions import due_restart, due_units
from calculi.search.heuristics import heuristic_named
from calculi.states.linear_resolution import Search, asserting_levels
from calculi.states.trail import TrailState

_ASSIGNING = frozenset((Role.DECIDES, Role.PROPAGATES))


class PolicyReferee(Referee):
    """It reads all that it needs from the derivation, so it can start at any point of one."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy

    def objection(
        self, derivation: Derivation, step: Step, effect: Effect, claims: Sequence[Claim]
    ) -> Refusal | None:
        found = self.objection_to_step(derivation, step, effect)
        if found or not self.policy.states:
            return found
        plays = derivation.calculus.plays
        is_last = step.argument is None and not plays(step.rule, *GOING_BACK)
        written = plays(step.rule, Role.CUTS, Role.STARTS) and step.argument is not None
        written = written or any(claim != Claim(outcome=claim.outcome) for claim in claims)
        is_missing = not (written or is_last or effect.branches)
        # Not every calculus has a way to write its states.
        if is_missing and derivation.state.claim() != Claim():
            return Refusal("policy-state-missing", "the state after each step must be written out.")
        return None

    def objection_to_step(self, derivation: Derivation, step: Step, effect: Effect) -> Refusal | None:
        """Leaves aside how the step is written."""
        return next(self._objections(derivation, step, effect), None)

    def wants(self, derivation: Derivation, step: Step) -> bool:
        """Whether the step is a legal one of the calculus itself, and meets no objection."""
        try:
            return step.rule != AS_WRITTEN and not self.objection_to_step(derivation, *derivation.judge(step))
        except Refusal:
            return False

    def excuses(self, derivation: Derivation, step: Step) -> bool:
        state = derivation.state
        if not (self.policy.conflict_pair and isinstance(state, TrailState) and not state.outcome):
            return False
        false = [
            each for each in state.false_clauses() if step.detail is None or set(step.detail) == set(each)
        ]
        return derivation.calculus.plays(step.rule, Role.PROPAGATES) and any(
            step.argument in c for c in false
        )

    def due_units(self, derivation: Derivation, state: TrailState) -> list[Literal]:
        order = self.policy.units or "leftmost"
        return due_units(
            state, order if isinstance(order, str) else [abs(derivation.names.literal(x)) for x in order]
        )

    def _to_unit(self, derivation: Derivation, state: TrailState, literal: Literal) -> Iterator[Refusal]:
        due = self.due_units(derivation, state)
        # After a jump of its own, the learned clause's literal may come first.
        is_asserted = derivation.branch.steps[-1:] and derivation.calculus.plays(
            derivation.branch.steps[-1].rule, Role.CUTS
        )
        if literal not in due and not (is_asserted and not self.policy.restart):
            yield Refusal("policy-units", "by its order the unit {} comes next.", (due[0],), literal=due[0])

    def _objections(self, derivation: Derivation, step: Step, effect: Effect) -> Iterator[Refusal]:
        policy, state, calculus = self.policy, derivation.state, derivation.calculus
        roles = calculus.rules[step.rule].roles
        if Role.CONDENSES in roles:
            if policy.one_rewrite:
                yield Refusal("policy-one-rewrite", "it takes one law at one place a line.")
        elif policy.rules is not None and step.rule not in policy.rules:
            yield Refusal("policy-rule", "it allows only {}.", listed(policy.rules, most=20))
        if len(derivation) == policy.max_steps:
            yield Refusal("policy-step-limit", "it allows at most {}.", counted(len(derivation), "step"))
        if not isinstance(state, TrailState):
            if step.rule == calculus.decision:
                yield from self._to_atom(derivation, step)
            return
        if policy.learn and roles & _ASSIGNING and _left_without_learning(derivation):
            reason = "it learns a clause at each conflict, and the last {} came without one."
            yield Refusal("policy-learn", reason, calculus.rule_for(Role.CUTS))
        is_plain_return = Role.BACKTRACKS in roles or Role.RESTARTS in roles
        if policy.restart and (due := due_restart(derivation)):
            if roles & _ASSIGNING:
                yield Refusal(
                    "policy-restart", "it empties the trail after learning, by {}.", calculus.show(due)
                )
            if roles & {Role.CUTS, Role.RESTARTS}:
                return
        if is_plain_return and (policy.learn or policy.farthest_jump) and calculus.rule_for(Role.JUMPS):
            yield Refusal("policy-jump", "it answers each conflict with {}.", calculus.rule_for(Role.JUMPS))
        if policy.total and Role.SATISFIES in roles and (atom := next(state.open_atoms(policy.scope), None)):
            yield Refusal(
                "policy-total", "every atom is to get a value, and {} has none.", atom, literal=atom
            )
        if policy.units and Role.PROPAGATES in roles and state.unit_clause(step.argument) is not None:
            yield from self._to_unit(derivation, state, step.argument)
        if Role.DECIDES in roles:
            yield from self._to_decision(derivation, state, step)
        elif Role.PURE in roles and not _serves_as_unit(state, roles, step.argument):
            yield from self._to_pure(derivation, state, step)
        elif not roles.isdisjoint(ANALYSING):
            yield from self._to_learning(derivation, state, step)
        elif Role.CUTS in roles and policy.farthest_jump:
            yield from _to_back(derivation, state, step)
        elif Role.REPLACES in roles and not policy.oracle:
            yield Refusal("policy-oracle", "{} would replace the problem, not solve it.", step.rule)

    def prescribed(self, derivation: Derivation) -> Literal | None:
        """The decision that must come next, if the list is not used up."""
        listed = list(map(derivation.names.literal, self.policy.decisions))
        if not listed:
            return None
        if derivation.calculus.branching:
            # Branches come in any order, so the list follows one path and not the order of writing.
            made = derivation.branch.cases()
            left = listed[len(made) :] if made == listed[: len(made)] else []
        else:
            left = listed
            for step in map(_meant, derivation.branch.steps):
                if derivation.calculus.plays(step.rule, Role.DECIDES) and left:
                    left = left[left.index(step.argument) + 1 :] if step.argument in left else left[1:]
        return next((literal for literal in left if _is_open(derivation, literal)), None)

    def wanted(self, derivation: Derivation, state: TrailState) -> list[Literal] | None:
        """The decisions that the policy's order allows here, or None if it has no order."""
        order, reduct = self.policy.order, state.reduct
        atoms = state.open_atoms(self.policy.scope) if state.shows_trail else reduct.mixed()
        if order is None or not (candidates := list(atoms)):
            return None
        if isinstance(order, str):
            return heuristic_named(order, self.policy.halve_every)(state, iter(candidates), 1)[0]
        first = next(
            (atom for atom in map(abs, map(derivation.names.literal, order)) if atom in candidates), None
        )
        return None if first is None else [first, -first]

    def signed(self, derivation: Derivation, atom: Literal) -> Literal | None:
        """The literal of an atom that the policy decides, if it says."""
        sign = self.policy.sign
        if isinstance(sign, tuple):
            return next((x for x in map(derivation.names.literal, sign) if abs(x) == atom), None)
        return (sign and (atom if sign == "positive" else -atom)) or None

    def _to_decision(self, derivation: Derivation, state: TrailState, step: Step) -> Iterator[Refusal]:
        literal, splits = step.argument, derivation.calculus.branching
        if self.policy.unit_first:
            if (false := state.false_clause()) is not None:
                yield Refusal(
                    "policy-unit-first", "{} is false, and a conflict goes first.", false, clause=false
                )
            units = list(state.reduct.units())
            # A semantic tree has no unit rule: there a unit is taken by splitting on it.
            has_rule = not splits or derivation.calculus.rule_for(Role.PROPAGATES)
            if units and (has_rule or abs(literal) not in map(abs, units)):
                reason = "the unit {} is pending, and units go before decisions."
                yield Refusal("policy-unit-first", reason, (units[0],), literal=units[0])
            if units:
                return
        if prescribed := self.prescribed(derivation):
            if literal != prescribed and not (splits and literal == -prescribed):
                yield Refusal(
                    "policy-decision", "the next decision is to be {}.", prescribed, literal=prescribed
                )
            return
        wanted = self.wanted(derivation, state)
        if wanted and literal not in wanted and not (splits and -literal in wanted):
            first = self.signed(derivation, abs(wanted[0])) if -wanted[0] in wanted else None
            yield Refusal(
                "policy-order", "by its order {} comes next.", first or wanted[0], literal=first or wanted[0]
            )
        sign_is_free = not wanted or -literal in wanted
        if not splits and sign_is_free and self.signed(derivation, abs(literal)) == -literal:
            yield Refusal("policy-sign", "it tries {} first.", -literal, literal=-literal)

    def _to_atom(self, derivation: Derivation, step: Step) -> Iterator[Refusal]:
        """Without a trail there are no signs or heuristics: only the order of the atoms binds."""
        order = self.policy.order
        left = [other.argument for other in derivation.calculus.rules[step.rule].tries(derivation.state)]
        named = [*self.policy.decisions, *(order if isinstance(order, tuple) else ())]
        atoms = [abs(derivation.names.literal(name)) for name in named] + left * (order == "smallest")
        first = next((atom for atom in atoms if atom in left), None)
        if first and first != abs(step.argument) and abs(step.argument) in left:
            yield Refusal("policy-order", "by its order {} comes next.", first, literal=first)

    def _to_pure(self, derivation: Derivation, state: TrailState, step: Step) -> Iterator[Refusal]:
        policy = self.policy
        if state.reduct.occurs(-step.argument):
            if not policy.oracle:
                reason = "{} is neither a unit nor pure, and only a solver could tell that it is safe."
                yield Refusal("policy-oracle", reason, step.argument, literal=step.argument)
            return
        # On clause sets there may be nothing else to do.
        if not state.shows_trail and not any(state.reduct.mixed()):
            return
        if not policy.pure:
            yield Refusal("policy-pure", "pure literals may not be used.", literal=step.argument)
        elif prescribed := self.prescribed(derivation):
            reason = "pure literals wait until the prescribed decisions are made, and {} is still to come."
            yield Refusal("policy-pure", reason, prescribed, literal=prescribed)

    def _to_learning(self, derivation: Derivation, state: TrailState, step: Step) -> Iterator[Refusal]:
        policy, plays = self.policy, derivation.calculus.plays
        clause = step.argument if state.analysed is None else state.analysed
        learns, jumps = plays(step.rule, Role.LEARNS), plays(step.rule, Role.JUMPS)
        last = [_meant(each) for each in derivation.branch.steps[-1:]]
        if (
            not jumps
            and last
            and plays(last[0].rule, Role.JUMPS)
            and set(last[0].argument or ()) == set(clause)
        ):
            return
        now, is_learned = (
            state,
            bool(last) and state.analysed is not None and plays(last[0].rule, Role.LEARNS),
        )
        if policy.learn and not learns and state.analysed is not None and state.find(clause) is None:
            reason = "it learns a clause at each conflict, so {} comes first."
            yield Refusal("policy-learn", reason, derivation.calculus.rule_for(Role.LEARNS))
        # A rule that does both has resolution as its own condition.
        if not (learns and jumps) and state.analysed is None:
            state = _at_conflict(derivation, state)
            search = Search(state, set(), spare=(-literal for literal in clause))
            if not any(all(search.is_fine(-x) for x in false) for false in state.false_clauses()):
                if not policy.oracle:
                    reason = "a learned clause must come by resolution from a conflict, and {} does not."
                    yield Refusal("policy-oracle", reason, clause, clause=clause)
                return
        if policy.learn and state.level and not is_learned:
            yield from _to_scheme(policy.scheme, derivation, state, clause)
        if policy.farthest_jump and all(-literal in state.position for literal in clause):
            if jumps:
                yield from _to_level(asserting_levels(state, clause), step.detail)
            elif now is not state:
                yield from _to_length(state, clause, len(now.trail))


def _meant(step: Step) -> Step:
    return Step(*step.argument[0]) if step.rule == AS_WRITTEN else step


def _is_open(derivation: Derivation, literal: Literal) -> bool:
    """Whether the calculus would allow this decision, conflicts aside."""
    state = derivation.state
    if not isinstance(state, TrailState) or state.is_assigned(literal):
        return False
    rule = derivation.calculus.rules.get(derivation.calculus.rule_for(Role.DECIDES))
    return rule is not None and any(abs(step.argument) == abs(literal) for step in rule.tries(state))


def _serves_as_unit(state: TrailState, roles: frozenset[Role], literal: Literal) -> bool:
    """On clause sets the rule for pure literals also takes a unit whose complement is gone."""
    return (Role.PROPAGATES in roles or not state.shows_trail) and state.unit_clause(literal) is not None


def _at_conflict(derivation: Derivation, state: TrailState) -> TrailState:
    """BACK may come before LEARN. The conflict is then the one that was just left."""
    steps = derivation.branch.steps
    count = len(steps)
    while (
        count and derivation.calculus.plays(steps[count - 1].rule, Role.CUTS) and state.false_clause() is None
    ):
        count -= 1
    earlier = state if count == len(steps) else derivation.state_after(count)
    return earlier if isinstance(earlier, TrailState) else state


def _to_scheme(
    scheme: Scheme, derivation: Derivation, state: TrailState, clause: Clause
) -> Iterator[Refusal]:
    # Most answers rest on the usual graph, which is found without listing the reasons.
    if state.false_clause() is not None and scheme.gives(
        Conflict(ImplicationGraph(state, derivation.names)), clause
    ):
        return
    usual, is_last = None, False
    for conflict in readings(state, derivation.names):
        if scheme.gives(conflict, clause):
            return
        own = scheme.clause(conflict)
        usual = usual or (own if own and asserting_levels(state, own) else None)
        is_last = is_last or (len(conflict.uips) > 1 and Scheme("last-uip").gives(conflict, clause))
    # Where no clause of the scheme could be learned, any other will do.
    if usual is None:
        return
    example = Phrase("It asks for a {} clause, such as {}.", scheme.name, usual)
    if is_last and scheme.name in ("1uip", "shortest"):
        reason = (
            "{} belongs to the last UIP, the decision. The first UIP is the one nearest to the conflict. {}"
        )
        yield Refusal("last-uip-for-first", reason, clause, example, clause=usual)
    yield Refusal("policy-learn", "{} is not of its learning scheme. {}", clause, example, clause=usual)


def _to_level(levels: range, level: int | None) -> Iterator[Refusal]:
    if levels and level not in (None, levels[0]):
        yield Refusal(
            "policy-jump", "it jumps back as far as possible, which is to level {}.", str(levels[0])
        )


def _to_back(derivation: Derivation, state: TrailState, step: Step) -> Iterator[Refusal]:
    last = derivation.branch.steps[-1:]
    if (
        last
        and derivation.calculus.plays(last[0].rule, Role.LEARNS)
        and last[0].argument is not None
        and all(-literal in state.position for literal in last[0].argument)
    ):
        kept = state.length_at(step.detail) if step.argument is None else len(step.argument.literals)
        yield from _to_length(state, last[0].argument, kept)


def _to_length(state: TrailState, clause: Clause, kept: int) -> Iterator[Refusal]:
    levels = asserting_levels(state, clause)
    return _to_level(levels, None if levels and kept == state.length_at(levels[0]) else -1)


def _left_without_learning(derivation: Derivation) -> bool:
    plays, has_cut = derivation.calculus.plays, False
    for step in map(_meant, reversed(derivation.branch.steps)):
        if plays(step.rule, Role.LEARNS):
            return False
        if not plays(step.rule, Role.CUTS, Role.FORGETS):
            break
        has_cut = has_cut or plays(step.rule, Role.CUTS)
    return has_cut
