"""Names of atoms. All spellings of one name, such as x_1, x_{1} and x₁, give the same plain form."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from calculi.logic.errors import InputError
from calculi.logic.names import RESERVED
from calculi.logic.reading.source import INVISIBLE, fold, shown

SYMBOL_LETTERS = ("ε", "Ø", "ø")
"""Letters that stand for the empty trail and the empty set, and so are no names."""

_BAR, _DOT = "\u0304", "\u0307"
_MARKS = str.maketrans({"¯": _BAR, "\u0305": _BAR, "˙": _DOT, INVISIBLE: None})
_SUBSCRIPTS = "₀-₉ₐ-ₜᵢ-ᵪⱼ"
_WORD = re.compile(
    rf"[¯˙]*[^\W_ᵈ{_SUBSCRIPTS}]"
    rf"(?:[^\W_ᵈ]|\\?_(?!\{{)|[\u0300-\u036f¯˙{INVISIBLE}]|(?<=[{_SUBSCRIPTS}]),(?=[{_SUBSCRIPTS}]))*"
)
_SUFFIX = re.compile(
    rf"_\{{(?P<braced>[\w, ]+)\}}|(?P<index>_[^\W_]+|[{_SUBSCRIPTS}]+)"
    r"|(?P<primes>['″‴]+|\^?\\prime|\^\{(?:\\prime ?|')+\})|(?P<close> *\})"
)
BARS = ("bar", "overline", "widebar", "overbar")
FONTS = (
    *("text", "textit", "textrm", "texttt", "textsf", "textbf", "mbox", "operatorname", "ensuremath"),
    *("mathit", "mathrm", "mathsf", "mathtt", "mathbf", "mathcal", "boldsymbol"),
)
_WRAPPER = re.compile(rf"\\({'|'.join((*BARS, *FONTS, 'dot'))})(?![A-Za-z]) *(\{{ *)?")
_GREEK = re.compile(r"\\(?:var)?([A-Za-z]+)")
# Enough for a font, a bar and a dot. Without a bound, nested bars would be scanned again and again.
_MOST_WRAPPERS = 6


class Spelled(NamedTuple):
    """A name with what is written above it."""

    name: str
    bars: int
    dotted: bool


def is_name(text: str) -> bool:
    """Whether the text is the plain form of a name."""
    if text.lower() in RESERVED or text in SYMBOL_LETTERS or fold(text) != text:
        return False
    try:
        return scan_name(text, 0) == (Spelled(text, 0, False), len(text))
    except InputError:
        return False


def scan_name(text: str, start: int) -> tuple[Spelled, int] | None:
    """The name that begins here and its end. An InputError from here has no position yet."""
    position, braces = start, 0
    wrappers: list[str] = []
    while len(wrappers) < _MOST_WRAPPERS and (wrapper := _WRAPPER.match(text, position)):
        wrappers.append(wrapper[1])
        braces += bool(wrapper[2])
        position = wrapper.end()
    if word := _WORD.match(text, position):
        pieces = [word[0]]
    elif (word := _GREEK.match(text, position)) and (letter := greek(word[1])):
        pieces = [letter]
    else:
        return None
    if wrappers and not braces and re.match(r"[^\W\d_]{2}|\d\d", pieces[0]):
        raise InputError(
            f"\\{wrappers[-1]} covers only the first character of {shown(pieces[0])}; "
            "put the whole name in braces, or a comma between two literals"
        )
    position, primes = word.end(), 0
    while (suffix := _SUFFIX.match(text, position)) and (braces or not suffix["close"]):
        position = suffix.end()
        if suffix["close"]:
            braces -= 1
        elif marks := suffix["primes"]:
            primes += marks.count("'") + marks.count("prime") + 2 * marks.count("″") + 3 * marks.count("‴")
        else:
            pieces.append(suffix["index"] or "_" + suffix["braced"].replace(" ", ""))
    if braces:
        return None
    name, bars, dotted = _spell("".join(pieces))
    bars += sum(wrapper in BARS for wrapper in wrappers)
    return Spelled(name + "'" * primes, bars, dotted or "dot" in wrappers), position


def greek(command: str) -> str | None:
    case = "CAPITAL" if command[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {command.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return None


@lru_cache(maxsize=4096)
def _spell(word: str) -> Spelled:
    name, bars, dotted = word.replace("\\_", "_"), 0, False
    if not name.isascii():
        name, bars, dotted = _spell_unicode(name)
    name = re.sub(r"(?<=[^\W\d_])_(?=[0-9])", "", name.replace(",", "_"))
    if name.isascii() and name.isdigit():
        name = name.lstrip("0")
        if not name:
            raise InputError("0 is no atom: atoms are numbered from 1, and falsity is written ⊥ or false")
    elif not name[0].isalpha() or name.endswith("_"):
        raise InputError(
            f"{shown(word)} is no name: a name is a number, or begins with a letter and does not end in _"
        )
    return Spelled(name, bars, dotted)


def _spell_unicode(word: str) -> Spelled:
    if any(unicodedata.decomposition(character).startswith("<super>") for character in word):
        raise InputError(f"{shown(word)} has a superscript; write an index as in x1 or x_1")
    # Unicode normalisation takes quadratic time on a pile of accents.
    if re.search(rf"[\u0300-\u036f¯˙{INVISIBLE}]{{9}}", word):
        raise InputError(f"{shown(word)} is no name: it has too many accents")
    indexed = re.sub(rf"(?<![_{_SUBSCRIPTS},])(?=[{_SUBSCRIPTS}])", "_", word.translate(_MARKS))
    # A PDF gives an accent before the letter that it stands on.
    marked = re.sub(rf"^([{_BAR}{_DOT}]+)(.)", r"\2\1", unicodedata.normalize("NFKD", indexed))
    name = unicodedata.normalize("NFC", marked.replace(_BAR, "").replace(_DOT, ""))
    odd = any(unicodedata.category(character) == "No" for character in re.sub("[₀-₉]", "", word))
    if odd or fold(name) != name or not all(c.isalpha() or c in "0123456789_," for c in name):
        raise InputError(f"{shown(word)} is no name: a name holds only letters, digits, _ and primes")
    return Spelled(name, _bars(word, marked), _DOT in marked)


def _bars(word: str, marked: str) -> int:
    """How often the name is overlined. A bar may leave out the index, but no part of a word or number."""
    if _BAR not in marked:
        return 0
    characters: list[str] = re.findall(r"[^\u0300-\u036f][\u0300-\u036f]*", marked.partition("_")[0])
    letters = [character for character in characters if not character[0].isdigit()]
    counts = {character.count(_BAR) for character in letters or characters}
    if len(counts) > 1 or counts == {0}:
        raise InputError(
            f"the bar covers only a part of {shown(word)}; "
            "if literals run together, put commas between them, else write - before the name"
        )
    return counts.pop()
