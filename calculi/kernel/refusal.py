"""Why a step is not allowed."""

from dataclasses import dataclass

from calculi.logic.clauses import Clause, Literal
from calculi.logic.errors import CalculiError
from calculi.logic.names import Names
from calculi.logic.phrase import Phrase, Piece, said


@dataclass(frozen=True, slots=True)
class Witness:
    """What shows that a side condition fails."""

    clause: Clause | None = None
    literal: Literal | None = None
    model: tuple[Literal, ...] | None = None

    def named(self, names: Names) -> dict[str, str | list[str]]:
        found: dict[str, str | list[str]] = {}
        if self.clause is not None:
            found["clause"] = names.all_signed(self.clause)
        if self.literal is not None:
            found["literal"] = names.signed(self.literal)
        if self.model is not None:
            found["model"] = names.all_signed(self.model)
        return found


class Refusal(CalculiError):
    """A failed side condition. A rule raises it with a stable code, a reason and a witness.

    The derivation then adds the rule's name and `message`, the whole sentence in the user's names.
    """

    def __init__(
        self,
        code: str,
        reason: str,
        *values: Piece | Phrase,
        clause: Clause | None = None,
        literal: Literal | None = None,
        model: tuple[Literal, ...] | None = None,
    ) -> None:
        super().__init__(code)
        self.code = code
        self.reason = Phrase(reason, *values)
        self.witness = Witness(clause, literal, model)
        self.rule: str | None = None
        self.message = code

    def about(self, rule: str, opening: Phrase, names: Names) -> "Refusal":
        self.rule = rule
        self.message = said(Phrase("{} {}", opening, self.reason), names)
        return self

    def __str__(self) -> str:
        return self.message
