"""Steps as a file proposes them, before any rule has seen them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from calculi.interpreting.work import Entry, Mention
from calculi.kernel.calculus import Calculus
from calculi.kernel.derivation import Derivation
from calculi.logic.errors import InputError


class Ending(NamedTuple):
    """The verdict and the model that a log reports. They count only if the replay agrees."""

    line: int
    verdict: str | None
    model: list[str] | None


@dataclass
class Script:
    derivation: Derivation
    """Without steps as yet; the entries use its names."""
    entries: list[Entry | Mention] = field(default_factory=list)
    ending: Ending | None = None
    about: dict[str, str] = field(default_factory=dict)
    """What stands above the steps besides the header, such as `name`."""
    free: frozenset[int] = frozenset()
    """The lines with mathematics that is not in the plain form."""
    if_stepless: InputError | None = None
    """What to say if its text turns out to hold no step."""
    is_strict: bool = False
    """Each entry is one step, and none is a restatement."""

    @property
    def steps(self) -> list[Entry]:
        """The entries of a strict script."""
        return [entry for entry in self.entries if isinstance(entry, Entry)]

    @property
    def calculus(self) -> Calculus:
        return self.derivation.calculus
