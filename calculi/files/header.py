"""The lines above a derivation's first step."""

import re
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches

from calculi.files.kinds import TITLE
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.kernel.roles import Role
from calculi.kernel.step import CASE
from calculi.logic.cnf import Cnf
from calculi.logic.errors import InputError
from calculi.logic.notations import STYLES
from calculi.logic.phrase import as_text, said
from calculi.logic.reading import read_trail
from calculi.logic.reading.source import INVISIBLE
from calculi.reading.vocabulary import cue_of
from calculi.search.catalog import DEFAULT_CALCULUS, find_calculus

VERSION = 1

_KEYS = ("calculus", "formula", "atoms", "trail", "version")
_KEY = re.compile(rf"[\s*{INVISIBLE}]*({'|'.join(_KEYS)})\s*[:=](?![:>])(?:\*\*)?", re.IGNORECASE)
# A short key such as C5 or x labels a clause or a formula.
_ABOUT = re.compile(r"\s*(?![^\W\d_]_?\d*\s*:)([^\W\d_][\w .-]{1,30}?)\s*:(?![:=])(.*)")
_PERSONAL = re.compile(
    r"(?:\w+ )?(?:name|student|matri\w*|id|group|tutor\w*|date|course|variant|e-?mail|author)\b"
)
_MATHEMATICS = re.compile(r"[\[{<⟨∧∨&|¬→↔⊕≡=*□⊥]|::|->|\\[a-z]|(?<!\w)[-~]\w")
_FORMULA_LINE = re.compile(r"\s*(?:[^\w\s]|p\s+cnf\b|(?:-?\d+\s+)*0\s*$|(?:and|or)\b|\w+\s*[:=]\s*[(\[{])")
_STATE = re.compile(r"::|∷|‖|[⇝↝⟿]|~>|^\s*(?:=>|⇒)\s*[\[{<⟨]|\w[*•]\s*[,)]")
_DIMACS = re.compile(r"\s*(?:c(?:\s|$)|p\s+cnf\b)")
_DIMACS_LINE = re.compile(rf"{_DIMACS.pattern}|\s*(?:(?:-?[1-9]\d*\s+)*0|%)\s*$")
_CLAUSE_OR_FORMULA = re.compile(r"\s*(?:\d+[.)]\s+)?[-¬~!(]*[^\W_]\d*'*\s*(?:[|∨&∧→↔⊕]|<?->|x?or\b|v\b)")


class _Field:
    """A value, padded so that a reader's lines and columns are those of the file."""

    def __init__(self, line: int, column: int, text: str) -> None:
        self.line = line
        self.column = column + len(text) - len(text.lstrip()) + 1
        self.lines = ["\n" * (line - 1) + " " * column + text]
        self.first = self.last = text.strip()
        """Of its lines that are not blank."""
        self.is_students = False
        """It may be a line of the answer that only looks like ours."""

    def add(self, line: str) -> None:
        self.lines.append(line)
        self.first, self.last = self.first or line.strip(), line.strip() or self.last

    @property
    def text(self) -> str:
        return "\n".join(self.lines)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.line, self.column)


class Header:
    """`own` has the indices of its lines, and `about` what is not ours, such as a name.

    In an answer to an exercise, a line such as "Formula: see sheet" is the student's own, and no error.
    """

    def __init__(self, lines: list[str], calculus: str | Calculus | None, is_exercise: bool) -> None:
        self.about: dict[str, str] = {}
        self.own: set[int] = set()
        self._fields: dict[str, _Field] = {}
        self._is_exercise = is_exercise
        keyed = [
            (number, match)
            for number, line in enumerate(lines, 1)
            if ":" in line or "=" in line
            if (match := _KEY.match(line)) and self._is_key(match)
        ]
        version = _find(keyed, "version")
        if version and version.text.strip() != str(VERSION):
            raise version.error(
                f"this file has format version {version.text.strip():.20}, and this release reads "
                f"version {VERSION}; a newer sat-calculi may read it"
            )
        named = _find(keyed, "calculus")
        index = next((n for n, line in enumerate(lines) if line.strip()), 0)
        if lines and not keyed and (title := TITLE.match(lines[index])):
            named = _Field(index + 1, title.start(1), title[1])
            line = "formula:".rjust(title.end()) + lines[index][title.end() :]
            lines = [*lines[:index], line, *lines[index + 1 :]]
            keyed = [(index + 1, match) for match in [_KEY.match(line)] if match]
        self.calculus = _calculus(named, calculus, is_exercise)
        self._read(lines, {number - 1: match for number, match in keyed})

    def _is_key(self, match: re.Match[str]) -> bool:
        key, value = match[1].lower(), match.string[match.end() :].strip()
        if key == "trail":
            return "first" in value.lower() or (not self._is_exercise and value.isalpha() and len(value) > 3)
        if key == "calculus" and self._is_exercise and match[1] != key:
            with suppress(InputError):
                return bool(find_calculus(value))
            return False
        return key != "version" or value[:1].isdigit() or not self._is_exercise

    def _read(self, lines: list[str], keys: dict[int, re.Match[str]]) -> None:
        is_firm = (index for index, key in keys.items() if not self._is_exercise or key[1] == "calculus")
        first_key = next(is_firm, -1)
        formula: _Field | None = None
        index = 0
        for index, line in enumerate(lines):
            if match := keys.get(index):
                key = match[1].lower()
                if key in self._fields:
                    raise InputError(
                        f"'{key}:' already stands on line {self._fields[key].line}", index + 1, 1
                    )
                self._fields[key] = _Field(index + 1, match.end(), line[match.end() :])
                self._fields[key].is_students = match[1] != key
                formula = self._fields[key] if key == "formula" else None
            elif formula and (not line.strip() or _continues(formula, line, self.calculus)):
                formula.add(line)
            elif line.strip():
                formula = None
                if not self._takes(line, index, index < first_key):
                    if not (_begins_step(line, self.calculus) or _MATHEMATICS.search(line)):
                        continue
                    break
            self.own.add(index)
        for late in (
            each for each in keys if each > index and keys[each][1].islower() and not self._is_exercise
        ):
            raise InputError(
                f"'{keys[late][1]}:' belongs above the first step", late + 1, keys[late].start(1) + 1
            )

    def _takes(self, line: str, index: int, is_above: bool) -> bool:
        """Notes a name or a title. Tells whether the line is sure to hold nothing else."""
        about, is_step = _ABOUT.match(line.replace("**", "")), _begins_step(line, self.calculus)
        if about:
            key = about[1].lower()
            if (
                not (self._is_exercise or is_step)
                and (close := get_close_matches(key, _KEYS, 1, 0.8))
                and key not in _KEYS
            ):
                raise InputError(
                    f"'{about[1]}:' is no header line; did you mean '{close[0]}:'?", index + 1, 1
                )
            # Tseitin has a rule Name.
            if is_above or (_PERSONAL.match(key) and not (is_step and _MATHEMATICS.search(about[2]))):
                self.about.setdefault(key, about[2].strip())
                return True
            return False
        words = re.findall(r"[^\W\d_]+", line)
        is_name = not (is_step or _MATHEMATICS.search(line)) and 0 < len(words) < 7 and not cue_of(words[0])
        is_above = is_above and not (is_step and words[0].isupper())
        if is_above or (
            is_name
            and not self._fields
            and any((len(word) > 1 and not word.isupper()) or word.islower() for word in words)
        ):
            self.about.setdefault("name", line.strip())
        return is_above

    def is_aside(self, line: str) -> bool:
        """Whether a file that has nothing but such lines is merely not begun."""
        is_words = re.fullmatch(r"\s*(?![A-Z]{2,}\b)\w[^\[\]{}<>:*]*", line) and not self._fields
        return bool(is_words or _ABOUT.match(line) or not any(map(str.isalnum, line)))

    def start(self, given: Cnf | None) -> Derivation:
        formula = self._formula(given)
        try:
            return Derivation(self.calculus, formula)
        except InputError as error:
            field = self._fields.get("calculus")
            raise field.error(error.cause) if field else error from None

    def _formula(self, given: Cnf | None) -> Cnf:
        field = self._fields.get("formula")
        if field is None:
            if given is None:
                raise InputError(
                    "a derivation starts with the lines 'calculus: NAME' and 'formula: CLAUSES'", 1, 1
                )
            return given
        if given is not None and field.is_students:
            with suppress(InputError):
                self.calculus.read(field.text)
                field.is_students = len(field.text.split()) == 1 and field.text.strip().isalpha()
            if field.is_students:
                return given
        if not field.text.strip():
            raise field.error("'formula:' needs a formula after it, such as <[1,2], [-1]>")
        if given is not None and field.text.strip() == str(given):
            return given
        formula = self.calculus.read(field.text)
        if given is not None:
            require_same_formula(formula, self.calculus.read(given), field.line)
            return given
        if "atoms" in self._fields and not self.calculus.on_formulas:
            names = formula.names
            atoms = [name.removeprefix("-") for name, _ in read_trail(self._fields["atoms"].text)]
            clauses = [names.all_signed(clause) for clause in formula.clauses]
            wider = Cnf.from_names(clauses, [*atoms, *names.all_signed(formula.atoms)], formula.warnings)
            return replace(wider, labels=formula.labels)
        return formula

    @property
    def newest_first(self) -> bool:
        field = self._fields.get("trail")
        words = re.findall(r"[a-z]+", field.text.lower()) if field else ["oldest", "first"]
        if field and words not in (["newest", "first"], ["oldest", "first"]):
            raise field.error("'trail:' takes 'oldest first' or 'newest first'")
        return words[0] == "newest"


class OtherProblem(InputError):
    """The file can be read, but is about another calculus or formula than the one that was asked for."""


def require_same_calculus(named: Calculus, given: str | Calculus | None, is_exercise: bool) -> Calculus:
    """The one to go on with. A file need not repeat the settings, and in an exercise may add none."""
    if given is None:
        return named
    wanted = find_calculus(given)
    others = {key for key, value in named.values.items() if wanted.values.get(key) != value}
    if named.name != wanted.name or (others if is_exercise else others & wanted.values.keys()):
        raise OtherProblem(f"this is a derivation in {named}, not in {wanted}")
    return wanted.given(named.values)


def require_same_formula(written: Cnf, given: Cnf, line: int) -> None:
    """The order of the clauses is free."""

    def clauses(formula: Cnf) -> list[list[str]]:
        # Some notations write the atom 4 as x4.
        return sorted(
            sorted(as_text(x, formula.names, STYLES["sets"]) for x in each) for each in formula.clauses
        )

    if clauses(written) != clauses(given) if type(given) is Cnf else written != given:
        raise OtherProblem(
            f"this is not the exercise's formula, which is {said(given.shown(), given.names):.300}", line
        )


def _find(keyed: list[tuple[int, re.Match[str]]], key: str) -> _Field | None:
    """Ahead of the other lines, since how they are read depends on it."""
    found = ((number, match) for number, match in keyed if match[1].lower() == key)
    return next((_Field(number, match.end(), match.string[match.end() :]) for number, match in found), None)


def _calculus(field: _Field | None, given: str | Calculus | None, is_exercise: bool) -> Calculus:
    if field is None:
        return find_calculus(given or DEFAULT_CALCULUS)
    name = field.text.strip()
    if isinstance(given, Calculus) and name == str(given):
        return given
    try:
        return require_same_calculus(find_calculus(name), given, is_exercise)
    except InputError as error:
        raise type(error)(error.cause, field.line, field.column) from None


def _begins_step(line: str, calculus: Calculus) -> bool:
    word = re.match(r"[\W\d_]*([^\W\d_]+)", line)
    return bool(word and (calculus.rule_called(word[1]) or word[1].casefold() == CASE))


def _continues(formula: _Field, line: str, calculus: Calculus) -> bool:
    """Whether a line is more of the formula: it is no step, and it or the line before is plainly a part."""
    if _DIMACS.match(formula.first) and _DIMACS_LINE.match(line):
        return True
    if _STATE.search(line) or _begins_step(line, calculus):
        return False
    before = formula.last
    if not before or not (before[-1].isalnum() or before[-1] in ")]}>⟩'.$") or before.endswith(("->", "=>")):
        return True
    if calculus.on_formulas or calculus.rule_for(Role.RESOLVES):
        # Here a formula or a clause on a line of its own is a step.
        is_lone = re.fullmatch(r"[\[{][^\[\]{}]*[\]}]", formula.first) and before == formula.first
        if is_lone and not calculus.on_formulas and line.lstrip()[0] in "[{":
            raise formula.error(
                "the next line may be more of the formula or a step; put the clauses in one list, in < >"
            )
        is_listed = not (calculus.on_formulas or formula.lines[0].strip()) and formula.first[0].isalnum()
        is_item = is_listed and re.match(r"\s*[^\W\d]\w*\s*[:=]", line)
        return bool(is_item or re.match(r"\s*[&∧∨](?!\s*(?:[=≡]|\\))", line))
    if not calculus.rule_for(Role.DECIDES, Role.ELIMINATES) and re.fullmatch(
        r"\s*(?:\{[\w, ]*\}|∅|\([01, ]+\))\s*", line
    ):
        return False
    is_closed = before[-1] in ">⟩}." and formula.first[0] in "<⟨{" and _is_closed(formula)
    return not is_closed and bool(_FORMULA_LINE.match(line) or _CLAUSE_OR_FORMULA.match(line))


def _is_closed(formula: _Field) -> bool:
    """Whether a list of clauses has had its last bracket."""
    last = formula.last.rstrip(". ")
    if formula.first[0] != "{":
        return last.endswith((">", "⟩"))
    is_list = formula.first == "{" or re.match(r"\{\s*[\[{]", formula.first)
    return bool(is_list and re.search(r"(?:^|[\]}])\s*\}$", last))
