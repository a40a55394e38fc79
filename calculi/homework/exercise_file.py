"""Reads and writes exercises as TOML."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import fields, replace
from typing import Any, cast

from calculi.analysis.learning import Scheme
from calculi.homework.exercise import (
    CONFLICT,
    DERIVATION,
    FEEDBACK,
    FORMULA,
    KINDS,
    MISTAKE,
    QUESTIONS,
    SHAPES,
    VERDICT,
    VERDICTS,
    WITH_STEPS,
    Exercise,
    Policy,
)
from calculi.kernel.roles import Role
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.notations import Notation
from calculi.logic.reading import decode, read_argument, read_clause, read_literal, read_sentence, read_trail
from calculi.logic.sentence import Argument, Sentence
from calculi.reading.vocabulary import suggestion
from calculi.search.catalog import find_calculus
from calculi.search.conventions import UNIT_ORDERS, emptying
from calculi.search.heuristics import HEURISTICS
from calculi.search.notation import Choices, read_notation

VERSION = 1
MOST_TABLED = 6
"""Atoms of a table on a sheet, or of a formula whose models are to be listed."""

_REFUTING = (
    "F joins the premises of an argument with its negated conclusion. "
    "The premises entail the conclusion if and only if F is unsatisfiable."
)

_Reader = Callable[[object], object]


def _typed(kind: type | tuple[type, ...], what: str) -> Callable[[object], Any]:
    def read(value: object) -> object:
        if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            raise InputError(f"it must be {what}, not {json.dumps(value, default=str):.40}")
        return value

    return read


_text = _typed(str, "text in quotes")
_flag = _typed(bool, "true or false")
_list = _typed(list, "a list in square brackets")


def _number(low: float, high: float, kind: type | tuple[type, ...] = int) -> _Reader:
    what = f"a {'whole ' * (kind is int)}number from {low:,} to {high:,}"

    def read(value: object) -> object:
        if not low <= _typed(kind, what)(value) <= high:
            raise InputError(f"it must be {what}, not {value}")
        return value

    return read


def _one_of(choices: Collection[str]) -> Callable[[object], str]:
    def read(value: object) -> str:
        if _text(value) not in choices:
            hint = suggestion(str(value), choices)
            raise InputError(f"'{value!s:.40}' is unknown; {hint}it takes {', '.join(choices)}")
        return str(value)

    return read


def _literals(value: object) -> tuple[str, ...]:
    """A list such as [1, "-p"], or the same in one string."""
    if isinstance(value, str):
        return tuple(name for name, _ in read_trail(value))
    return tuple(read_literal(str(_typed((str, int), "a list of literals")(item))) for item in _list(value))


def _word_or_literals(words: Collection[str]) -> _Reader:
    return lambda value: (
        _one_of(words)(value) if isinstance(value, str) and "," not in value else _literals(value)
    )


def _id(value: object) -> str:
    id = str(_typed((str, int), "a name in quotes")(value)).strip()
    if not (0 < len(id) <= 100 and id.isprintable()):
        raise InputError('it must be a short name on one line, such as "first-uip"')
    return id


EXERCISE_KEYS: dict[str, _Reader] = {
    "id": _id,
    "title": _text,
    "text": _text,
    "kind": _one_of(KINDS),
    "calculus": lambda value: str(find_calculus(_text(value))),
    "formula": _text,
    "points": _number(0, 1_000_000, (int, float)),
    "slip_cost": _number(0, 1_000_000, (int, float)),
    "feedback": _one_of(FEEDBACK),
    "hints": _number(0, 3),
    "steps": _text,
    "ask": lambda value: tuple(dict.fromkeys(map(_one_of((*QUESTIONS, *VERDICTS)), _list(value)))),
    "cut": _literals,
    "conflict_clause": lambda value: read_clause(value) if isinstance(value, str) else _literals(value),
    "shape": lambda value: _one_of(SHAPES)(_text(value).lower()),
    "atoms": lambda value: tuple(name.removeprefix("-") for name in _literals(value)),
    "own_atoms": _flag,
    "table": _flag,
    "other": lambda value: read_sentence(_text(value)),
    "variants": lambda value: str(_typed((str, int), "a seed, as text or a number")(value)),
    "variant": _text,
    "notation": lambda value: read_notation(cast(Choices, value)),
}
_POLICY: dict[str, _Reader] = {
    "rules": lambda value: tuple(map(_text, _list(value))),
    "unit_first": _flag,
    "pure": _flag,
    "order": _word_or_literals(HEURISTICS),
    "sign": _word_or_literals(("positive", "negative")),
    "halve_every": _number(1, 1_000_000),
    "units": _word_or_literals(UNIT_ORDERS),
    "total": _flag,
    "unused_atoms": _flag,
    "conflict_pair": _flag,
    "restart": _flag,
    "decisions": _literals,
    "learn": lambda value: Scheme(_text(value)).name,
    "drop_level_zero": _flag,
    "farthest_jump": _flag,
    "max_steps": _number(1, 1_000_000),
    "states": _flag,
    "one_rewrite": _flag,
    "oracle": _flag,
}
_ONLY_FOR = {
    "steps": (CONFLICT, MISTAKE),
    "ask": (CONFLICT, VERDICT),
    "other": (VERDICT,),
    "atoms": (*WITH_STEPS, FORMULA),
    **dict.fromkeys(("shape", "own_atoms", "table"), (FORMULA,)),
    **dict.fromkeys(("calculus", *_POLICY), WITH_STEPS),
    "cut": (CONFLICT,),
    "conflict_clause": (CONFLICT,),
}


def read_exercise(source: str | bytes) -> Exercise:
    """Raises InputError with the line of the key at fault."""
    text = text_of(source)
    return exercise_of(parse_toml(text), text)


def text_of(source: str | bytes) -> str:
    return decode(source if isinstance(source, bytes) else source.encode("utf-8", "replace"))


def line_of(key: str, text: str) -> int | None:
    match = re.search(rf"""(?:^|[{{,.])[ \t]*\[*["']?{re.escape(key)}["']?[ \t]*[=\]]""", text, re.MULTILINE)
    return text.count("\n", 0, match.end()) + 1 if match else None


def require_version(table: dict[str, Any]) -> None:
    if table.pop("version", VERSION) != VERSION:
        raise InputError(
            f"this release reads format version {VERSION}; a newer sat-calculi may read the file"
        )


def exercise_of(table: dict[str, Any], text: str = "") -> Exercise:
    """From the file's keys, which it uses up. `text` gives errors their lines."""

    key = "version"
    try:
        require_version(table)
        key = "exercise"
        if key in table:
            raise InputError("this is a sheet, and here a single exercise is needed")
        key = "policy"
        policy = _typed(dict, "a table, written [policy]")(table.pop(key, {}))
        for values, own, other in ((table, EXERCISE_KEYS, _POLICY), (policy, _POLICY, EXERCISE_KEYS)):
            for key in values:
                if key not in own:
                    where = "under" if own is EXERCISE_KEYS else "above"
                    hint = (
                        f"it belongs {where} [policy]; "
                        if key in other
                        else suggestion(key, [*own, "policy"])
                    )
                    raise InputError(f"there is no such key; {hint}the keys here are {', '.join(own)}")
                values[key] = own[key](values[key])
        key = "formula"
        if key not in table:
            raise InputError('it is missing; write for example formula = "<[1,2], [-1]>"')
        argument = read_argument(table[key])
        if argument:
            table |= _posed(argument, table, bool(policy))
        has_steps = table.get("kind", DERIVATION) in WITH_STEPS
        read = find_calculus(table.get("calculus", Exercise.calculus)).read if has_steps else read_sentence
        table[key] = read(table[key])
        if has_steps and "atoms" in table:
            key = "atoms"
            table["formula"] = _with_atoms(table["formula"], table.pop(key))
        exercise = Exercise(**table, policy=Policy(**policy))
        exercise.start()
        for key, value in (*table.items(), *policy.items()):
            _require_fit(exercise, key, value)
        key = "kind"
        _require_whole(exercise)
    except InputError as error:
        is_inside = key == "steps" and error.line
        place = f" in its line {error.line}," if is_inside else ""
        raise InputError(f"{key:.40}:{place} {error.cause}", line_of(key, text)) from None
    if exercise.policy.rules is None:
        return exercise
    calculus = find_calculus(exercise.calculus)
    rules = tuple(calculus.rule(name).name for name in exercise.policy.rules)
    return replace(exercise, policy=replace(exercise.policy, rules=rules))


def _posed(argument: Argument, table: dict[str, Any], has_policy: bool) -> dict[str, Any]:
    """The keys that ask whether an argument is valid: as a verdict, or in a calculus by refutation."""
    kind = table.get("kind", DERIVATION if "calculus" in table or has_policy else VERDICT)
    if kind == FORMULA or "other" in table:
        raise InputError("this is an argument, which has its conclusion and is no solution to be found")
    if kind in WITH_STEPS:
        text = f"{table.get('text', '')} {_REFUTING}".strip()
        return {"formula": str(argument.refutation_problem()), "text": text}
    asked = ("entails" if each == "valid" else each for each in table.get("ask", ["entails"]))
    other = Sentence(argument.conclusion, argument.warnings)
    return {
        "kind": kind,
        "formula": str(argument.premises),
        "other": other,
        "ask": tuple(dict.fromkeys(asked)),
    }


def _with_atoms(formula: Cnf, atoms: tuple[str, ...]) -> Cnf:
    if type(formula) is not Cnf:
        raise InputError("only a clause list can have atoms that do not occur in it")
    signed = formula.names.all_signed
    return replace(
        Cnf.from_names(list(map(signed, formula.clauses)), [*signed(formula.atoms), *atoms]),
        labels=formula.labels,
    )


def parse_toml(text: str) -> dict[str, Any]:
    # Exported graders run on Python 3.10, which lacks it, and carry their exercise as JSON.
    import tomllib

    try:
        return tomllib.loads(text)
    except (RecursionError, ValueError) as error:
        cause, _, place = str(error).partition(" (at ")
        line, column = [*map(int, re.findall(r"\d+", place)), None, None][:2]
        shown = text.split("\n")[line - 1] if line else ""
        hint = "; with a backslash in it, put the text in 'single quotes'" * ("\\" in shown)
        hint += '; TOML needs straight "quotes" and plain spaces' * bool(re.search("[“”„‘’\xa0]", shown))
        raise InputError(f"this is not valid TOML: {cause:.100}{hint}", line, column) from None


def _require_fit(exercise: Exercise, key: str, value: object) -> None:
    """That a value makes sense beside the other keys."""
    if exercise.kind not in _ONLY_FOR.get(key, KINDS):
        raise InputError(f"it is only for kind = {' or '.join(map(json.dumps, _ONLY_FOR[key]))}")
    calculus = find_calculus(exercise.calculus)
    if key == "steps":
        exercise.given_steps()
    if key == "restart" and value and not (emptying(calculus) and calculus.rule_for(Role.LEARNS)):
        raise InputError(f"{calculus.name} cannot empty its trail after learning; generic-cdcl and cdcl can")
    if (
        key in ("total", "unused_atoms")
        and value
        and (calculus.branching or not calculus.rule_for(Role.DECIDES))
    ):
        raise InputError(f"{calculus.name} cannot decide such atoms; dpll-nb, dpll-cdbl and cdcl can")
    for question in exercise.ask if key == "ask" else ():
        _one_of(VERDICTS if exercise.kind == VERDICT else QUESTIONS)(question)
    if key == "variants" and exercise.kind == FORMULA and not exercise.table:
        raise InputError("a text cannot be renamed, so only a formula with table = true has variants")
    is_tabled = (key == "table" and value) or (key == "ask" and "models" in exercise.ask)
    if is_tabled and len(exercise.names) > MOST_TABLED:
        raise InputError(f"this takes at most {MOST_TABLED} atoms, and there are {len(exercise.names)}")
    for item in value if isinstance(value, tuple) and key not in ("ask", "atoms") else ():
        if key == "rules" and not calculus.rule_called(item):
            hint = suggestion(item, calculus.rules)
            raise InputError(
                f"'{item:.40}' is no rule of {calculus.name}; {hint}it has {', '.join(calculus.rules)}"
            )
        if key != "rules" and item.removeprefix("-") not in exercise.formula.names:
            raise InputError(f"{item:.40} is no literal of the formula")


def _require_whole(exercise: Exercise) -> None:
    if exercise.kind == FORMULA and not (exercise.text.strip() or exercise.table):
        raise InputError("a formula exercise needs the key text, which asks for the formula, or table = true")
    if exercise.kind == VERDICT and (exercise.other is None) == bool(
        {"entails", "equivalent"} & {*exercise.ask}
    ):
        raise InputError(
            'the questions "entails" and "equivalent" and the key other, with a second formula, go together'
        )
    if exercise.kind in (CONFLICT, MISTAKE) and not (
        exercise.steps or (exercise.kind == CONFLICT and exercise.policy.decisions)
    ):
        other = ", or decisions under [policy]" * (exercise.kind == CONFLICT)
        raise InputError(f"a {exercise.kind} exercise needs the key steps{other}")
    if not exercise.ask:
        raise InputError(f"a {exercise.kind} exercise needs a question under ask")
    if ("cut_clause" in exercise.ask) != bool(exercise.cut):
        raise InputError('the question "cut_clause" and the key cut, with the conflict side, go together')


def write_exercise(exercise: Exercise) -> str:
    """Keys that have their default value are left out."""
    return "\n".join([f"version = {VERSION}", *exercise_lines(exercise, "[policy]")]) + "\n"


def exercise_lines(exercise: Exercise, policy_heading: str) -> list[str]:
    lines = list(_lines(exercise, Exercise(formula=exercise.formula)))
    if unused := exercise.formula.unused_atoms():
        lines.append(f"atoms = {toml(exercise.formula.names.all_signed(unused))}")
    policy = list(_lines(exercise.policy, Policy()))
    return lines + ["", policy_heading] * bool(policy) + policy


def _lines(record: Exercise | Policy, default: Exercise | Policy) -> Iterator[str]:
    for key in (field.name for field in fields(record) if field.name != "policy"):
        value = getattr(record, key)
        if key == "calculus" and getattr(record, "kind", None) not in WITH_STEPS:
            continue
        if key in ("calculus", "formula") or value != getattr(default, key):
            yield f"{key} = {toml(value.with_labels() if isinstance(value, Cnf) else value)}"


def toml(value: object) -> str:
    def plain(item: object) -> str:
        return json.dumps(item, ensure_ascii=False).replace("\x7f", "\\u007f")

    if isinstance(value, Notation):
        choices = value.choices()
        return toml(choices if len(choices) > 1 else choices["style"])
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(
                f"{key if key.isalpha() and key.isascii() else plain(key)} = {toml(each)}"
                for key, each in value.items()
            )
            + " }"
        )
    if isinstance(value, str) and "\n" in value:
        return '"""\n' + "\n".join(plain(line)[1:-1] for line in value.split("\n")) + '"""'
    return plain(value)
