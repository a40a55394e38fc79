"""A derivation: a tree of accepted steps. It stores steps only; states come from replay."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from calculi.kernel import tree
from calculi.kernel.calculus import CONFLICT, SAT, UNSAT, Calculus, Effect, State
from calculi.kernel.refusal import Refusal
from calculi.kernel.step import CASE, UNNAMED, Claim, Step
from calculi.kernel.tree import Branch, Fork, Visit, enter_branch
from calculi.kernel.written import by_trial, verify, why_no_rule
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.display import displayed
from calculi.logic.effort import check_time
from calculi.logic.errors import InputError
from calculi.logic.phrase import Phrase, Piece, as_text, listed, said


class Derivation:
    """The steps taken so far in one calculus, with a cursor at the end of one branch.

    Every step passes its rule on the way in. A refused step changes nothing, but it does enter
    a branch that the split before it wrote out alone.
    """

    def __init__(self, calculus: Calculus, formula: Cnf | str) -> None:
        self.calculus = calculus
        self.formula = formula = calculus.read(formula)
        self.names = formula.names.copy()
        self.root = self.branch = Branch()
        self.state = calculus.start(formula)
        self.warnings: list[str] = []
        """What a run has to say beside its steps, such as that it met its limit."""
        self._length = 0
        self._forks: list[Fork] = []
        self._written_case: Literal = 0
        """Right after a split that wrote out just one branch: that branch."""
        self._open: dict[Branch, None] = {self.root: None}
        self._sat: tuple[Branch, frozenset[Literal]] | None = None
        self._sat_is_explored = False
        self._settle(self.root)

    def __len__(self) -> int:
        return self._length

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<{self.calculus.name} derivation, {self._length} steps, {self.verdict or 'no verdict'}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Derivation) and self._identity() == other._identity()

    def _identity(self) -> tuple[object, ...]:
        return str(self.calculus), self.formula, [self.text(step) for _, step, _ in self.lines()]

    @property
    def complete(self) -> bool:
        return self._sat is not None or not self._open

    @property
    def verdict(self) -> str | None:
        """SAT with one SAT leaf, UNSAT when all branches are closed, else None."""
        if self._sat:
            return SAT
        return UNSAT if not self._open and self.root.outcome in (None, UNSAT, CONFLICT) else None

    @property
    def ending(self) -> str:
        """The verdict, or what else there is to say of where the derivation stands."""
        return self.verdict or self.root.outcome or "No verdict"

    @property
    def model(self) -> list[str] | None:
        """A value for every atom of the input, from the first SAT leaf. Atoms left open are false."""
        if self._sat is None:
            return None
        return self.names.all_signed(self.formula.completed(self._sat[1]))

    @property
    def open_branches(self) -> list[Branch]:
        return list(self._open)

    @property
    def steps(self) -> list[Step]:
        return [step for _, step, _ in self.lines() if step.rule != CASE]

    def text(self, value: Step | Phrase | Piece) -> str:
        """A step, a phrase, a clause or a literal in the user's names."""
        return as_text(self.calculus.show(value) if isinstance(value, Step) else value, self.names)

    def say(self, value: Step | Phrase | Piece) -> str:
        """As `text`, in the notation that is in force."""
        return said(self.calculus.show(value) if isinstance(value, Step) else value, self.names)

    def _repr_html_(self) -> str:
        return displayed(self)

    def applicable(self) -> Iterator[Step]:
        """The steps that may come next at the cursor, or the open cases if its branch has ended."""
        if self.branch in self._open:
            yield from self.calculus.applicable(self.state)
            return
        for fork in reversed(self._forks):
            for child in fork.branch.children.values():
                if child in self._open:
                    yield Step(CASE, child.case)

    def may_open(self, case: Literal) -> bool:
        """Whether a split on the way here has such a branch that nobody has opened."""
        splits = (fork.branch for fork in self._forks)
        return any(case in split.children and split.children[case] not in split.explored for split in splits)

    def apply(
        self,
        step: Step | str,
        claims: Sequence[Claim] = (),
        note: Phrase | None = None,
        review: Callable[[Step, Effect, Sequence[Claim]], None] | None = None,
        prefer: Callable[[Step], bool] | None = None,
    ) -> Step:
        """Takes a step, given as data or as a line of a derivation file, and returns it in full.

        Raises a Refusal if the step is illegal or a claim is false, an InputError if the line
        cannot be read, and a WorkLimitError if a side condition is too hard to decide.
        `review` sees a legal step before it is taken, and may stop it by raising.
        `prefer` picks among the rules that lead to a state which is given alone.
        """
        check_time()
        if isinstance(step, str):
            from calculi.interpreting.answer import take_line

            return take_line(self, step, note, review, is_strict=True)
        if step.rule == CASE:
            self._open_case(step, claims)
            return step
        if self._written_case:
            self._enter(len(self._forks) - 1, self._written_case)
        if claims and self._stands_at(step, claims):
            return step
        step, effect = (
            self._with_any_rule(claims, prefer) if step.rule == UNNAMED else self.judge(step, claims)
        )
        if review:
            review(step, effect, claims)
        effect.perform()
        cases = []
        if claims:
            try:
                cases = verify(self.state, effect, claims)
            except Refusal as refusal:
                self._replay_to(self.branch)
                opening = Phrase("{} is legal, but", self.calculus.show(step))
                raise refusal.about(step.rule, opening, self.names) from None
        self._record(step, effect, note)
        self._written_case = cases[0] if len(cases) == 1 else 0
        return step

    def _stands_at(self, step: Step, claims: Sequence[Claim]) -> bool:
        """Whether a line gives the state as it is, or that of an open branch, which it then opens."""
        if step.rule == UNNAMED and self._restates(claims):
            return True
        splits = (fork.branch.steps[-1].rule for fork in self._forks)
        if self.branch in self._open or (step.rule != UNNAMED and step.rule not in splits):
            return False
        for case in list(self.applicable()):
            if step.argument not in (None, case.argument, -case.argument):
                continue
            with suppress(Refusal):
                self._open_case(case, claims)
                return True
        return False

    def extend(self, steps: Iterable[Step]) -> None:
        """As `apply` for each step, with less overhead. Those before a refused one stay."""
        # Nearly all steps of a long run are given in full, with a reason or a level, and on one branch.
        quick = {name: rule.condition for name, rule in self.calculus.rules.items() if rule.detail}
        for step in steps:
            condition, branch, state = quick.get(step[0]), self.branch, self.state
            try:
                is_quick = condition and step[1] is not None and branch in self._open
                effect = condition(state, step[1], step[2]) if condition and is_quick else None
            except Refusal:
                effect = None
            if effect is None or effect.branches:
                self.apply(step)
                continue
            effect.perform()
            branch.steps.append(step)
            self._length += 1
            if state.outcome:
                self._settle(branch)

    def judge(self, step: Step, claims: Sequence[Claim] = ()) -> tuple[Step, Effect]:
        """What `apply` would do with a step, short of testing its claims. Nothing changes."""
        if step.rule == UNNAMED:
            return self._with_any_rule(claims)
        try:
            rule = self.calculus.rule(step.rule)
            if self.branch not in self._open:
                raise self._no_next_step()
            if rule.name != step.rule:
                step = step._replace(rule=rule.name)
            if claims and rule.infer:
                step = rule.infer(self.state, step, claims[0])
            if step.argument is None and rule.takes and not rule.optional:
                # A bare verdict is no state: finding a step that reaches it would solve the exercise.
                if not claims or claims[0] == Claim(outcome=claims[0].outcome):
                    raise Refusal("argument-missing", "it needs an argument, or the state after it.")
                step = by_trial(rule, self.state, lambda step: self._leads_to(step, claims))
            return step, rule.effect(self.state, step)
        except Refusal as refusal:
            opening = Phrase("{} does not apply:", self.calculus.show(step))
            raise refusal.about(step.rule, opening, self.names) from None

    def _restates(self, claims: Sequence[Claim]) -> bool:
        """Whether the claims describe the state as it is, or give the verdict of the whole tree."""
        if self.verdict and list(claims) == [Claim(outcome=self.verdict)]:
            return True
        try:
            verify(self.state, Effect(Phrase("")), claims)
        except Refusal:
            return False
        return True

    def copy(self, calculus: Calculus | None = None) -> "Derivation":
        """The same steps with the same cursor, replayed in this calculus or in one that extends it."""
        other = Derivation(calculus or self.calculus, self.formula)
        other.names = self.names
        for _, step, note in self.lines():
            other.apply(step, note=note)
        branch = other.root
        for case in self.branch.cases():
            branch = branch.children[case]
        if branch is not other.branch:
            other._replay_to(branch)
        other._written_case = self._written_case
        return other

    def move_to(self, branch: Branch) -> None:
        """Puts the cursor at the end of a branch, opening the cases on the way."""
        if branch is self.branch:
            return
        # A run goes to a branch of a recent split, and must not pay for the depth of the tree.
        for index in reversed(range(len(self._forks))):
            if self._forks[index].branch is branch.parent:
                self._enter(index, branch.case)
                return
        on_path: dict[Branch | None, int] = {fork.branch: index for index, fork in enumerate(self._forks)}
        way = []
        while branch is not self.branch and branch.parent:
            way.append(branch)
            if branch.parent in on_path:
                break
            branch = branch.parent
        for child in reversed(way):
            self._enter(on_path.get(child.parent, len(self._forks) - 1), child.case)

    def lines(self) -> Iterator[tuple[int, Step, Phrase | None]]:
        """Depth, step and note of each line of the derivation's file, cases included, without a replay."""
        return tree.lines(self.root)

    def walk(self, unexplored: bool = False) -> Iterator[Visit]:
        """Replays from the formula, depth first, in the order of `lines`.

        With `unexplored` it also stops at the branches that nobody opened.
        """
        return tree.walk(self.calculus, self.formula, self.root, unexplored)

    def state_after(self, number: int) -> State:
        """A state of its own, after the step with that number; 0 is the start."""
        for visit in self.walk():
            if visit.number == number or number == visit.node == 0:
                return visit.state
        raise InputError(f"there is no step {number}: the derivation has {self._length}")

    def _no_next_step(self) -> Refusal:
        if self.branch.children:
            cases = listed((Phrase("'case {}:'", case) for case in self.branch.children), word="or")
            return Refusal("case-expected", "after a split, open a branch with {}.", cases)
        where = "this branch" if self.branch.parent else "the derivation"
        return Refusal("already-ended", "{} has already ended in {}.", where, str(self.branch.outcome))

    def _with_any_rule(
        self, claims: Sequence[Claim], prefer: Callable[[Step], bool] | None = None
    ) -> tuple[Step, Effect]:
        """The step of the first rule that leads to the claimed state."""
        if not claims:
            raise Refusal("argument-missing", "it needs a rule, or the state after it.").about(
                UNNAMED, Phrase("The step is wrong:"), self.names
            )
        refusals, splits, unwanted = [], [], []
        for name in self.calculus.rules:
            try:
                step, effect = self.judge(Step(name), claims)
            except Refusal as other:
                refusals.append(other)
                continue
            if self._leads_to(step, claims):
                if effect.branches:
                    splits.append(step)
                elif prefer and not prefer(step):
                    unwanted.append(step)
                else:
                    return self.judge(step)
        # One branch of a split may look like the result of a plain step, which is then what was meant.
        if unwanted or splits:
            return self.judge((unwanted or splits)[0])
        refusal = why_no_rule(self.calculus, self.state, claims[0], refusals)
        if self.branch not in self._open and refusal.code == "no-such-step":
            refusal = self._no_next_step()
        raise refusal.about(UNNAMED, Phrase("The step is wrong:"), self.names)

    def _leads_to(self, step: Step, claims: Sequence[Claim]) -> bool:
        check_time()
        mark, effect = self.state.mark(), self.calculus.rules[step.rule].effect(self.state, step)
        try:
            effect.perform()
            verify(self.state, effect, claims)
        except Refusal:
            return False
        finally:
            if self.calculus.branching:
                self.state.rewind(mark)
            else:
                self._replay_to(self.branch)
        return True

    def _record(self, step: Step, effect: Effect, note: Phrase | None) -> None:
        branch = self.branch
        if note:
            branch.notes[len(branch.steps)] = note
        branch.steps.append(step)
        self._length += 1
        if effect.branches:
            del self._open[branch]
            fork = Fork(branch, self.state.mark(), effect)
            self._forks.append(fork)
            # A branch may be an axiom as it stands, and then nobody has to open it.
            for case, enter in effect.branches.items():
                child = branch.children[case] = Branch(case, branch)
                self._open[child] = None
                enter()
                self._settle(child)
                self.state.rewind(fork.mark)
        elif self.state.outcome:
            self._settle(branch)

    def _settle(self, branch: Branch) -> None:
        """Notes whether the branch, at whose end the state stands, has ended."""
        branch.outcome = self.state.outcome
        if branch.outcome:
            self._open.pop(branch, None)
        if branch.outcome == SAT and not self._sat_is_explored:
            self._sat = branch, frozenset(self.state.assignment())
            self._sat_is_explored = branch is self.branch

    def _open_case(self, step: Step, claims: Sequence[Claim]) -> None:
        before, case = self.branch, step.argument
        try:
            index = self._fork_of(case)
            split = self._forks[index].branch
            child = split.children[case]
            if child in split.explored and child.outcome:
                raise Refusal("already-ended", "that branch has already ended in {}.", child.outcome)
            if claims:
                try:
                    enter_branch(self.state, self._forks[index], case)
                    verify(self.state, Effect(Phrase("")), claims)
                except Refusal:
                    self._replay_to(before)
                    raise
            self._enter(index, case)
        except Refusal as refusal:
            raise refusal.about(CASE, Phrase("case {} is wrong:", case), self.names) from None

    def _fork_of(self, case: Literal) -> int:
        """The latest split that has yet to open this case, or else the latest that has such a case."""
        found = None
        for index in reversed(range(len(self._forks))):
            split = self._forks[index].branch
            if case in split.children:
                if split.children[case] not in split.explored:
                    return index
                found = index if found is None else found
        if found is not None:
            return found
        raise Refusal("no-such-split", "there is no split on {} on the way here.", abs(case), literal=case)

    def _enter(self, index: int, case: Literal) -> None:
        del self._forks[index + 1 :]
        self._written_case = 0
        fork = self._forks[index]
        enter_branch(self.state, fork, case)
        self.branch = fork.branch.children[case]
        if self.branch not in fork.branch.explored:
            fork.branch.explored.append(self.branch)
            self._settle(self.branch)
        self._redo(self.branch)

    def _redo(self, branch: Branch) -> None:
        for step in branch.steps:
            effect = self.calculus.rules[step.rule].effect(self.state, step)
            effect.perform()
            if effect.branches:
                self._forks.append(Fork(branch, self.state.mark(), effect))

    def _replay_to(self, branch: Branch) -> None:
        self.state, self.branch, self._forks = self.calculus.start(self.formula), self.root, []
        self._redo(self.root)
        self.move_to(branch)
