"""Which colours may hide text."""

import re

WHITE, DARK = 0.93, 0.3
"""Lightness, from 0 to 1: text above the first vanishes on paper, and a ground below the second hides it."""


def lightness(red: float, green: float, blue: float) -> float:
    return 0.3 * red + 0.59 * green + 0.11 * blue


def lightness_of(colour: str) -> float | None:
    """Of a colour as CSS or Word writes it. None if it is transparent, and the middle if it is not known."""
    colour = colour.strip().lower()
    colour = {"white": "fff", "black": "000"}.get(colour, colour).removeprefix("#")
    if re.fullmatch("[0-9a-f]{3,4}", colour):
        colour = "".join(2 * digit for digit in colour)
    numbers: list[float] = []
    if re.fullmatch("(?:[0-9a-f]{2}){3,4}", colour):
        numbers = [*bytes.fromhex(colour)]
    elif colour.startswith("rgb"):
        numbers = [float(each) for each in re.findall(r"\d*\.?\d+", colour[:60])]
    if colour == "transparent" or numbers[3:] == [0]:
        return None
    is_faint = len(numbers) > 3 and numbers[3] < 0.5
    return lightness(*numbers[:3]) / 255 if len(numbers) >= 3 and not is_faint else 0.5


def hides_as_ink(colour: str) -> bool:
    light = lightness_of(colour)
    return light is None or light > WHITE


def hides_as_ground(colour: str) -> bool:
    light = lightness_of(colour)
    return light is not None and light < DARK
