"""The text that is being read, with look-alike characters unified and every position kept."""

import re
import unicodedata

from calculi.logic.errors import InputError
from calculi.logic.reading.decoding import check_size

INVISIBLE = "\u200b"
"""Stands for every character of no width."""

LATEX = re.compile(r"(?<!/)\\[A-Za-z{]|\$")
TILDE_IN_LATEX = r"in LaTeX ~ is a space, elsewhere a negation; write \neg, or a plain space"

_LOOK_ALIKES = {
    character: plain
    for plain, characters in {
        "\n": "\r\x85\u2028\u2029",
        "-": "‐‑‒–—―−﹣﹘˗⁃➖\uf02d",
        "'": "′’‘ʹʼ´\u0374\uf0a2",
        '"': "“”„",
        "~": "∼˜⁓",
        "|": "∣│",
        "*": "∗⋆★",
        "•": "∙●◦▪‣\uf0b7",
        "¯": "ˉ‾￣",
        "^": "ˆ",
        ",": "、",
        INVISIBLE: "\ufeff\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\u2061\u2062\u2063\ufe0e\ufe0f",
    }.items()
    for character in characters
}


def fold(text: str) -> str:
    """Replaces odd spaces, dashes, primes and styled letters by plain ones, one character for one."""
    text = text.replace("\r\n", " \n")
    if text.isascii():
        return text.replace("\r", "\n")
    return text.translate({ord(character): _plain(character) for character in set(text)})


def _plain(character: str) -> str:
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) == "Zs":
        return " "
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>", "<small>")):
        plain = unicodedata.normalize("NFKC", character)
        return _LOOK_ALIKES.get(plain, plain) if len(plain) == 1 else character
    return character


def shown(text: str) -> str:
    """A piece of input that is short and safe to print."""
    text = " ".join(text.split())
    short = text if len(text) <= 40 else text[:37] + "..."
    return "".join(c if c.isprintable() else f"U+{ord(c):04X}" for c in short)


class Source:
    def __init__(self, text: str) -> None:
        check_size(len(text), "characters")
        self.text = fold(text)
        self.warnings: list[str] = []

    def position(self, offset: int) -> tuple[int, int]:
        return self.text.count("\n", 0, offset) + 1, offset - self.text.rfind("\n", 0, offset)

    def place(self, offset: int) -> str:
        """For messages. A piece of a line is placed by its column alone."""
        line, column = self.position(offset)
        return f"line {line}, column {column}" if "\n" in self.text.rstrip() else f"column {column}"

    def error(self, offset: int, cause: str) -> InputError:
        return InputError(cause, *self.position(offset))

    def quote(self, start: int, end: int) -> str:
        return shown(self.text[start:end])
