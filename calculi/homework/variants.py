"""Per-student variants: the same exercise under other names and signs."""

import hashlib
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from calculi.files.check import replay
from calculi.files.deriv import write_deriv
from calculi.files.script import Script
from calculi.homework.exercise import CONFLICT, FORMULA, WITH_STEPS, Exercise, Policy
from calculi.homework.solution import solution
from calculi.kernel.step import CASE, Claim, show_claim
from calculi.logic.clauses import Literal
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.formula import Atom, Formula, Not, from_signed_name
from calculi.logic.names import Names
from calculi.logic.phrase import as_text
from calculi.logic.sentence import Sentence, tree_of
from calculi.search.catalog import find_calculus


class _Renamed(Names):
    """Writes each literal as its image."""

    def __init__(self, old: Names, image: dict[int, Literal]) -> None:
        super().__init__()
        self._old = old
        self._image = image

    def signed(self, literal: Literal) -> str:
        image = self._image.get(abs(literal), abs(literal))
        return self._old.signed(image if literal > 0 else -image)

    def rename(self, signed_names: Iterable[str]) -> tuple[str, ...]:
        return tuple(self.signed(self._old.literal(name)) for name in signed_names)


def student_key(student: str) -> str:
    """Letter case and spacing do not matter, and a # could not stand in a `variant:` line."""
    return " ".join(unicodedata.normalize("NFC", student).replace("#", " ").split()).casefold()


def variant(exercise: Exercise, student: str) -> Exercise:
    """The same student always gets the same variant.

    Clauses keep their places, and the policy's order and signs are renamed with the atoms.
    So each derivation of the exercise is one of the variant, step for step.
    """
    if not student_key(student):
        raise InputError("a variant needs the name of its student")
    seed = f"{exercise.variants or ''}\n{student_key(student)}"
    # A hash draws the image, since `random` may change with Python.
    hashes = {
        atom: hashlib.sha256(f"{seed}\n{atom}".encode(errors="replace")).digest()
        for atom in range(1, len(exercise.names) + 1)
    }
    flips = exercise.kind not in WITH_STEPS or not _signs_matter(exercise)
    image = {
        old: -new if flips and hashes[old][-1] % 2 == 0 else new
        for new, old in enumerate(sorted(hashes, key=hashes.__getitem__), 1)
    }
    return replace(
        (_renamed if exercise.kind in WITH_STEPS else _substituted)(exercise, image),
        variants=None,
        variant=" ".join(student.replace("#", " ").split()),
    )


@lru_cache(maxsize=8)
def _signs_matter(exercise: Exercise) -> bool:
    """Whether the solution fails with every sign flipped, as in a calculus for Horn clauses."""
    if find_calculus(exercise.calculus).on_formulas:
        # There a negation is a part of the formula to work on.
        return True
    solved = replace(exercise, steps="\n".join(write_deriv(solution(exercise))))
    try:
        flipped = _renamed(solved, {atom: -atom for atom in exercise.formula.atoms})
        return bool(replay(flipped.given_steps(), go_on=False).errors)
    except InputError:
        return True


def _substituted(exercise: Exercise, image: dict[int, Literal]) -> Exercise:
    """For the kinds that ask what formulas mean. Where a text names the atoms, they stay."""
    if exercise.kind == FORMULA and not exercise.table:
        return exercise
    names = exercise.names
    literals = {names.atom(old): from_signed_name(names.signed(new)) for old, new in image.items()}

    def turned(part: Formula, operands: list[Formula]) -> Formula:
        if isinstance(part, Not) and isinstance(part.operand, Atom) and isinstance(operands[0], Not):
            return operands[0].operand
        return literals[part.name] if isinstance(part, Atom) else part.with_operands(operands)

    return replace(
        exercise,
        formula=Sentence(tree_of(exercise.formula).fold(turned)),
        other=exercise.other and Sentence(tree_of(exercise.other).fold(turned)),
        atoms=tuple(literals[atom].atoms()[0] for atom in exercise.atoms),
    )


def _renamed(exercise: Exercise, image: dict[int, Literal]) -> Exercise:
    formula = exercise.formula
    script = exercise.given_steps()
    names = _Renamed(script.derivation.names, image)
    atoms = formula.names.all_signed(formula.atoms)
    pinned = exercise.conflict_clause
    calculus = script.calculus
    values = {
        each.name: each.renamed(calculus.values.get(each.name), formula, image) for each in calculus.settings
    }
    if calculus.on_formulas:
        renamed: Cnf = Sentence(
            tree_of(formula).substituted({atom: Atom(names.rename([atom])[0]) for atom in atoms})
        )
    else:
        renamed = Cnf.from_names([names.all_signed(clause) for clause in formula.clauses], atoms)
        renamed = replace(renamed, labels=formula.labels)
    return replace(
        exercise,
        calculus=str(calculus.given({name: value for name, value in values.items() if value is not None})),
        formula=renamed,
        steps=_steps(script, names, exercise.kind),
        cut=names.rename(exercise.cut),
        conflict_clause=None if pinned is None else names.rename(pinned),
        policy=_policy(exercise.policy, names, atoms),
    )


def _policy(policy: Policy, names: _Renamed, atoms: list[str]) -> Policy:
    order = tuple(atoms) if policy.order == "smallest" else policy.order
    signs = {"positive": tuple(atoms), "negative": tuple("-" + atom for atom in atoms)}
    sign = signs[policy.sign] if isinstance(policy.sign, str) else policy.sign
    if isinstance(order, tuple):
        order = tuple(name.removeprefix("-") for name in names.rename(order))
    units = tuple(atoms) if policy.units == "smallest" else policy.units
    if isinstance(units, tuple):
        units = tuple(name.removeprefix("-") for name in names.rename(units))
    return replace(
        policy,
        units=units,
        order=order,
        sign=sign and names.rename(sign),
        decisions=names.rename(policy.decisions),
    )


def _steps(script: Script, names: _Renamed, kind: str) -> str:
    calculus, written = script.calculus, [(entry.step, entry.claims) for entry in script.steps]
    if kind == CONFLICT and (legal := replay(script, go_on=False).derivation):
        written = [(step, ()) for _, step, _ in legal.lines()]
    lines, is_bound = [], not all(each.is_convention for each in calculus.settings)
    for step, claims in written:
        # Rows, bits and node numbers follow the order of the atoms, so no renaming carries them over.
        if calculus.on_formulas or is_bound or any(c != Claim(c.trail, c.reduct) for c in claims):
            raise InputError(
                "these steps cannot be renamed for variants: that takes a calculus on clauses, and "
                "steps with rule names"
            )
        shown = [as_text(show_claim(claim), names) for claim in claims]
        states = " | ".join([*shown[:1], *(each.removeprefix("=> ") for each in shown[1:])])
        lines.append(
            f"{as_text(calculus.show(step), names)}{':' * (step.rule == CASE)} {states}".strip() + "\n"
        )
    return "".join(lines)
