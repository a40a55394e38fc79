"""Answers to questions by clicking. A click edits a line of the answer's text, which alone counts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from calculi import InputError
from calculi.homework import Exercise
from calculi.homework.answers import LABELS
from calculi.homework.exercise import CONFLICT, FORMULA, MISTAKE, VERDICT
from calculi.homework.formulas import assignments, show_values
from calculi.homework.listings import EDGES, RESOLVENTS
from calculi.homework.verdicts import MODELS, questions
from explorer.web.work import Work
from render.html.figures import Svg
from render.html.own_edges import own_edges

_Item = TypeVar("_Item")
SINK = "conflict"
KEYS = {"¬": "-", "∧": " & ", "∨": " | ", "→": " -> ", "↔": " <-> ", "⊕": " xor ", "(": "(", ")": ")"}
_CLAUSES = ("learned", "cut_clause", RESOLVENTS)


class Claim(NamedTuple):
    """What the answer says to one question of a verdict."""

    key: str
    holds: str
    values: dict[str, str]
    atoms: list[str]


class Form:
    def __init__(self, exercise: Exercise, work: Work) -> None:
        self._exercise, self._work = exercise, work
        names = exercise.names
        self.atoms = names.all_signed(range(1, len(names) + 1))
        self.labels = (
            {key: key for key in exercise.ask} if exercise.kind == VERDICT else {FORMULA: FORMULA, **LABELS}
        )
        self.tabs = list(dict.fromkeys([EDGES, *exercise.ask]))
        """Of a conflict. The graph may be drawn even if it is not asked for."""
        self.tab = work.tab if work.tab in self.tabs else self.tabs[0]
        self.tail, self.keys = work.parent, KEYS

    def _start(self, key: str) -> str:
        is_scratch = key == EDGES and EDGES not in self._exercise.ask
        return "# " * is_scratch + f"{self.labels[key]}:"

    def line(self, key: str) -> str:
        start = self._start(key).lower()
        return next(
            (x[len(start) :].strip() for x in self._work.answer.split("\n") if x.lower().startswith(start)),
            "",
        )

    def _with(self, key: str, value: str) -> Work:
        start, lines = (
            self._start(key),
            self._work.answer.rstrip().split("\n") * bool(self._work.answer.strip()),
        )
        place = next((n for n, x in enumerate(lines) if x.lower().startswith(start.lower())), len(lines))
        lines[place : place + 1] = [f"{start} {value}"] * bool(value)
        return replace(self._work, answer="".join(line + "\n" for line in lines), parent="")

    def clicked(self, value: str) -> Work:
        """`value` is a key and what was clicked under it."""
        key, _, item = value[:300].partition(" ")
        kind = self._exercise.kind
        if key == "tab" and kind == CONFLICT:
            return replace(self._work, tab=item, parent="")
        if key not in {CONFLICT: self.tabs, MISTAKE: ["step"], FORMULA: [FORMULA], VERDICT: self.labels}.get(
            kind, ()
        ):
            raise InputError("there is no such question")
        if kind == VERDICT:
            return self._with(key, self._models(item) if key == MODELS else self._claim(key, item))
        if kind == FORMULA:
            tokens = re.findall(r"<->|->|[\w']+|\S", self.line(key))
            tokens = tokens[:-1] if item == "<" else [*tokens, KEYS.get(item, item).strip()]
            return self._with(key, "".join(f" {x} " if f" {x} " in KEYS.values() else x for x in tokens))
        if key == EDGES and self.tail in ("", item):
            return replace(self._work, parent="" if self.tail else item)
        if key == EDGES:
            return self._with(key, ", ".join(map(" -> ".join, _toggled(self.edges(), (self.tail, item)))))
        if key in _CLAUSES:
            return self._with(key, self._clauses(key, item))
        return self._with(key, ", ".join(_toggled(self.chosen(key), item)) if key == "uips" else item)

    def chosen(self, key: str) -> list[str]:
        """The literals of its line; of several clauses, those of the last."""
        return re.findall(r"-?[\w']+", self.line(key).rpartition("[")[2].replace("¬", "-"))

    def _clauses(self, key: str, item: str) -> str:
        earlier, own = self.line(key).rpartition("[")[0], self.chosen(key)
        clause = f"[{','.join(own if item == '+' else _toggled(own, item))}]"
        if item == "+":
            return f"{earlier}{clause}, {clause}"
        return earlier.rstrip(", ") if clause == "[]" else earlier + clause

    def edges(self) -> list[tuple[str, str]]:
        return re.findall(r"(-?[\w']+) *-> *(-?[\w']+)", self.line(EDGES))

    def graph(self) -> Svg | None:
        """Of the student's own edges."""
        names = self._exercise.names
        known = {SINK: 0} | {
            sign + atom: names.literal(sign + atom) for atom in self.atoms for sign in ("", "-")
        }
        edges = [(known[tail], known[head]) for tail, head in self.edges() if tail in known and head in known]
        return Svg.of(own_edges(edges, names).to("svg")) if edges else None

    def claims(self) -> list[Claim]:
        return [
            Claim(
                each.key,
                self.line(each.key).partition(",")[0],
                dict(re.findall(r"([\w']+)=([01])", self.line(each.key))),
                list(each.atoms),
            )
            for each in questions(self._exercise)
        ]

    def _claim(self, key: str, item: str) -> str:
        _, holds, values, atoms = next(each for each in self.claims() if each.key == key)
        atom, is_value, value = item.partition("=")
        if is_value:
            values[atom] = "" if values.get(atom) == value else value
        else:
            holds, values = item, {}
        witness = ", ".join(f"{atom}={values[atom]}" for atom in atoms if values.get(atom))
        word = next(each for each in questions(self._exercise) if each.key == key).witness_word
        return holds + f", {word} {witness}" * bool(witness)

    def rows(self, atoms: list[str]) -> list[str]:
        return list(map(show_values, assignments(atoms)))

    def models(self) -> list[str]:
        return [each.strip() for each in self.line(MODELS).split(";") if "=" in each]

    def _models(self, item: str) -> str:
        return item if item == "none" else "; ".join(_toggled(self.models(), item))


def _toggled(items: Sequence[_Item], item: _Item) -> list[_Item]:
    return [each for each in items if each != item] if item in items else [*items, item]
