"""Reads and writes JSON logs. `log.schema.json` beside this file describes them."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from calculi.files.header import require_same_calculus, require_same_formula
from calculi.files.script import Ending, Script
from calculi.interpreting.work import Entry
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.kinds import CLAUSES, LITERAL, json_list, json_names, json_text
from calculi.kernel.step import CASE, Step
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.limits import MAX_JSON_ITEMS
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase
from calculi.logic.reading.decoding import lines_of
from calculi.search.catalog import find_calculus

FORMAT = "sat-calculi-derivation"
VERSION = 1


def write_log(derivation: Derivation, more: Mapping[str, object] | None = None) -> Iterator[str]:
    """The lines of the log, with one step a line. `more` adds members to the top object."""
    names, formula, calculus = derivation.names, derivation.formula, derivation.calculus
    head = {
        "format": FORMAT,
        "version": VERSION,
        "calculus": derivation.calculus.name,
        **({"settings": calculus.values} if calculus.values else {}),
        "formula": str(formula) if calculus.on_formulas else CLAUSES.to_json(formula.clauses, names),
        "atoms": names.all_signed(formula.atoms),
    }
    tail = {"verdict": derivation.verdict, "model": derivation.model, **(more or {})}
    steps = _records(derivation)
    yield "{"
    yield from (f"  {_dump(key)}: {_dump(value)}," for key, value in head.items())
    yield '  "steps": ['
    yield from (f"    {_dump(step)}{',' * (step is not steps[-1])}" for step in steps)
    yield "  ],"
    yield ",\n".join(f"  {_dump(key)}: {_dump(value)}" for key, value in tail.items())
    yield "}"


_dump = json.JSONEncoder(ensure_ascii=False).encode


def _records(derivation: Derivation) -> list[dict[str, Any]]:
    names = derivation.names
    records: list[dict[str, Any]] = []
    splits: dict[int | None, dict[str, Any]] = {}
    place: dict[str, Any] = {"parent": None}
    for visit in derivation.walk():
        step, effect = visit.step, visit.effect
        if step and step.rule == CASE:
            split = splits[visit.parent]
            place = {"parent": split["id"], "case": names.signed(step.argument)}
            split["cases"].append(place["case"])
        elif step and effect:
            rule = derivation.calculus.rules[step.rule]
            record = {"id": visit.number, **place, "rule": step.rule}
            if rule.takes and step.argument is not None:
                record[rule.takes.name] = rule.takes.to_json(step.argument, names)
            if rule.keyword and rule.detail and step.detail is not None:
                record[rule.keyword] = rule.detail.to_json(step.detail, names)
            if effect.branches:
                record["cases"], splits[visit.node] = [], record
            record["why"] = derivation.text(effect.why)
            if visit.note:
                record["note"] = derivation.text(visit.note)
            records.append(record)
            place = {"parent": visit.number}
    return records


def read_log(text: str, calculus: str | Calculus | None = None, formula: Cnf | None = None) -> Script:
    log = _parse(text)
    places = _Places(text)
    key = "format"
    try:
        if log.get("format") != FORMAT:
            raise InputError(f'this JSON is no derivation log: its "format" should be "{FORMAT}"')
        key = "version"
        if type(log.get(key)) is not int or log[key] != VERSION:
            raise InputError(
                f"this log has format version {log.get(key)!r:.20}, and this release reads "
                f"version {VERSION}; a newer sat-calculi may read it"
            )
        key = "calculus"
        named = find_calculus(json_text(log.get(key), '"calculus"'))
        settings = log.get("settings", {})
        if not isinstance(settings, dict):
            raise InputError('"settings" must be an object')
        named = require_same_calculus(named.given(settings), calculus, formula is not None)
        key = "atoms"
        atoms = [name.removeprefix("-") for name in json_names(log.get(key, []), '"atoms"')]
        key = "formula"
        if named.on_formulas:
            written = named.read(json_text(log.get(key), '"formula"'))
        else:
            written = Cnf.from_names([*map(json_names, json_list(log.get(key), '"formula"'))], atoms)
        if formula is not None:
            require_same_formula(written, named.read(formula), places.line(key))
        script = Script(Derivation(named, formula or written), is_strict=True)
        key = "verdict"
        if log.get(key) not in ("SAT", "UNSAT", None):
            raise InputError('"verdict" must be "SAT", "UNSAT" or null')
        key = "model"
        model = None if log.get(key) is None else json_names(log[key], '"model"')
        script.ending = Ending(places.line("verdict"), log.get("verdict"), model)
        key = "steps"
        records = json_list(log.get(key), '"steps"')
    except InputError as error:
        raise type(error)(error.cause, places.line(key)) from None
    script.entries = list(_entries(records, script.derivation, places))
    return script


def _parse(text: str) -> dict[str, Any]:
    if sum(map(text.count, ",[{")) > MAX_JSON_ITEMS:
        raise InputError(
            f"this JSON has more than the limit of {MAX_JSON_ITEMS:,} items; use a .deriv file", 1
        )
    try:
        log: dict[str, Any] = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not valid JSON: {error.msg}", error.lineno, error.colno) from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is nested too deeply, or has a number too long, to be a log", 1) from None
    return log


class _Places:
    """The lines of members and steps, which the JSON parser does not keep."""

    def __init__(self, text: str) -> None:
        self._lines: dict[str, int] = {}
        for number, line in enumerate(lines_of(text), 1):
            for match in re.finditer(r'"(\w+)"\s*:\s*(\d+)?', line):
                self._lines.setdefault(f"id {match[2]}" if match[1] == "id" else match[1], number)

    def line(self, key: str) -> int:
        return self._lines.get(key) or self._lines.get("steps", 1)


def _entries(records: list[object], derivation: Derivation, places: _Places) -> Iterator[Entry]:
    """The steps depth first, with a `case` before each branch."""
    entries: dict[int, Entry] = {}
    following: dict[int | None, dict[int, int | None]] = {None: {}}
    for index, record in enumerate(records, 1):
        id = record.get("id") if isinstance(record, dict) else None
        line = places.line(f"id {id}")
        try:
            if not isinstance(record, dict) or type(id) is not int or id in entries:
                raise InputError('it needs an "id", a whole number of its own')
            parent = record.get("parent")
            if (parent is not None and type(parent) is not int) or parent not in following:
                raise InputError('its "parent" must be null or the id of an earlier step')
            case = (
                LITERAL.from_json(record["case"], derivation.names) if record.get("case") is not None else 0
            )
            if following[parent].get(case) is not None:
                raise InputError("another step already follows its parent on this branch")
            note = Phrase("{}", json_text(record["note"], '"note"')) if "note" in record else None
            entries[id] = Entry(line, _step(record, derivation.calculus, derivation.names), (), note)
            following[parent][case] = id
            cases = json_names(record.get("cases", []), '"cases"')
            following[id] = dict.fromkeys(map(derivation.names.literal, cases))
        except InputError as error:
            raise InputError(f"step {index}: {error.cause}", line) from None
    stack = [(1, case, id) for case, id in reversed(following[None].items())]
    while stack:
        line, case, id = stack.pop()
        if case:
            yield Entry(line if id is None else entries[id].line, Step(CASE, case))
        if id is not None:
            yield entries[id]
            stack += [(entries[id].line, case, child) for case, child in reversed(following[id].items())]


def _step(record: dict[str, Any], calculus: Calculus, names: Names) -> Step:
    name = json_text(record.get("rule"), '"rule"')
    if name == CASE or not name[:1].isalpha():
        raise InputError(f"'{name:.40}' is not a rule")
    rule = calculus.rule_called(name)
    if rule is None:
        return Step(name[:40])
    argument = detail = None
    if rule.takes and (rule.takes.name in record or not rule.optional):
        argument = rule.takes.from_json(record.get(rule.takes.name), names)
    if rule.detail and record.get(rule.keyword or "") is not None:
        detail = rule.detail.from_json(record[rule.keyword or ""], names)
    return Step(rule.name, argument, detail)
