"""The message above the figure."""

from typing import NamedTuple

from markupsafe import Markup

from calculi import CalculiError
from calculi.kernel.refusal import Refusal, Witness
from calculi.logic.errors import advising
from explorer.web.session import Session
from render.html.notation import Html

WRONG, ADVICE = "wrong", "advice"


class Notice(NamedTuple):
    tone: str
    heading: str
    text: str = ""
    witness: Witness = Witness()
    step: str = ""
    """What stands in the field for typing, to be mended."""
    hint_level: int = 0


def sentence(text: str) -> str:
    """An error's words, which are made to follow "error:", as a sentence."""
    text = advising(text)
    first = text.partition(" ")[0]
    opening = text[:1].upper() + text[1:] if first.isalpha() and len(first) > 1 else text
    return opening if text.endswith((".", "?")) else opening + "."


def of_error(session: Session, error: CalculiError, step: str) -> Notice:
    say = Html(session.derivation.names)
    if not isinstance(error, Refusal):
        return Notice(ADVICE, "", say.sentence(sentence(str(error).removeprefix("line 1, "))), step=step)
    if not session.problem.explains:
        heading = Markup("<code>{}</code> is not accepted.").format(step)
        return Notice(WRONG, heading, "This exercise does not tell why.", step=step)
    opening = error.message.removesuffix(session.derivation.say(error.reason))
    return Notice(WRONG, say.sentence(opening.strip()), say(error.reason), error.witness, step)
