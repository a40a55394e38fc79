"""What a sentence holds: literals, clauses, sets, trails, formulas, references, and words that suggest."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from calculi.reading.vocabulary import Cue, Sense


class What(Enum):
    WORD = auto()
    LITERAL = auto()
    """A signed name."""
    GROUP = auto()
    """Signed names in brackets or in a disjunction: a clause, or else a trail or a model."""
    SET = auto()
    """Clauses, each a tuple of signed names."""
    TUPLE = auto()
    """A state with a conflict clause, as `reading.tuples` finds it."""
    FORMULA = auto()
    BITS = auto()
    TRUTH = auto()
    NUMBER = auto()
    LEVEL = auto()
    REFERENCE = auto()
    """The number or label of a clause."""
    NAME = auto()
    SIGN = auto()
    STRAY = auto()
    """Mathematics that cannot be read, with the cause."""


@dataclass(slots=True)
class Finding:
    what: What
    line: int = 0
    text: str = ""
    value: Any = None
    cue: Cue | None = None
    rule: str = ""
    bracket: str = ""
    marked: frozenset[str] = frozenset()
    """The literals that have a decision's mark."""
    level: int | None = None
    is_valued: bool = False
    """A literal that is written with its value, as in `p = false`."""
    is_disjunction: bool = False
    label: str = ""
    """What the text calls this clause from here on."""
    aside: int = 0
    """How many brackets around remarks it stands in."""

    def is_sign(self, *signs: str) -> bool:
        return self.what is What.SIGN and self.value in signs

    @property
    def is_prose(self) -> bool:
        """A word that suggests nothing."""
        return self.what is What.WORD and self.cue is None and not self.rule

    @property
    def is_filler(self) -> bool:
        return self.cue in (Sense.FILLER, Sense.IS, Sense.CLAUSE) and not self.rule

    @property
    def is_mathematics(self) -> bool:
        return self.what in _MATHEMATICS


_MATHEMATICS = What.LITERAL, What.GROUP, What.SET, What.FORMULA, What.BITS, What.STRAY
NOTHING = Finding(What.SIGN, value="")
CELL, COMMA, COLON, EQUALS, ARROW, SAME, STATE, BAR = "cell", ",", ":", "=", "→", "≡", "::", "|"
"""The values of signs, beside the brackets."""


class Sentence(NamedTuple):
    line: int
    findings: list[Finding]
    number: str = ""
    """What numbers its line, if it is the first there."""
    is_item: bool = False
    """It stands in a list or a drawn tree, without a number."""

    def at(self, index: int) -> Finding:
        return self.findings[index] if 0 <= index < len(self.findings) else NOTHING

    def has(self, *cues: Cue) -> bool:
        return any(finding.cue in cues for finding in self.findings)

    @property
    def is_title(self) -> bool:
        """It has words that suggest no step, and no more mathematics than a letter or a number."""
        is_slight = all(
            each.what is What.LITERAL and each.text.isalnum() for each in self.findings if each.is_mathematics
        )
        return (
            is_slight
            and not self.is_terse
            and not any(
                each.rule or each.cue not in (None, Sense.COUNTER, Sense.FILLER) for each in self.findings
            )
        )

    @property
    def is_terse(self) -> bool:
        """It is mathematics with a few key words, and no prose. Asides are left aside."""
        return not any(finding.is_prose and not finding.aside for finding in self.findings)
