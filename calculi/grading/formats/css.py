"""What the styles of a web page do to its text."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from calculi.grading.formats.colours import hides_as_ground, hides_as_ink
from calculi.grading.formats.content import quoted
from calculi.grading.formats.decorations import BAR, LOWERED, RAISED

UNSEEN = "unseen"
INLINE, BLOCK, GRID = "inline", "block", "grid"
"""How an element is laid out. The last is a table or its rows, whose lines are no bars."""

_HARMLESS = re.compile(
    r"--.*|mso-(?!hide|text-raise).*|(?:-\w+-)?(?:font(?:-(?!variant-position).*)?|(?:min-|max-)?(?:width|height)"
    r"|text-(?:align.*|indent|transform|wrap.*|rendering|size-adjust|justify|autospace|stroke-width|underline.*)"
    r"|text-decoration-(?:color|style|thickness|skip.*)|border-(?:.*radius|collapse|spacing|image.*|color)"
    r"|(?:margin|padding|list-style|white-space|word|overflow|page|break|column|scroll|tab|flex|grid|align"
    r"|justify|outline|transition|line|caret|tap)(?:-.*)?|background-(?!color|image).*|letter-spacing|orphans"
    r"|widows|hyphens|box-sizing|cursor|quotes|gap|clear|float|user-select|table-layout|caption-side|size"
    r"|color-scheme|unicode-bidi|direction|z-index)"
)
_MAY_OVERLAP = ("margin", "letter-spacing", "word-spacing")
_NEUTRAL = re.compile(r"none|normal|initial|inherit|unset|auto|static|visible|baseline|0(?:px|pt)?")
_NO_LINE = re.compile(
    r"\b(?:none|hidden|initial|transparent)\b|(?<![\w.#(,])(?<!, )0(?:px|pt|in|cm)?(?![\w.,])"
)
_SIDES = ("top", "right", "bottom", "left")
_TELLING_CLASS = re.compile(
    r"(?i)over-?(?:line|bar)|strike|through|cancel|border-?t|math-?(?:jax|quill)|^(?:mjx|katex|d-none)"
    r"|(?:^|[-_])(?:bar|ol|neg|not|negat\w+|su[bp]|su\w+script|del|deleted|hidden|invisible)$"
)


@lru_cache(maxsize=256)
def effects_of(style: str, layout: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The decorations or `UNSEEN` that the declarations give, and what else they may do to the text."""
    pairs = (each.partition(":") for each in _without_comments(style).lower().split(";"))
    given = {name.strip(): value.replace("!important", "").strip() for name, colon, value in pairs if colon}
    if given.get("display", "").startswith("inline"):
        layout = INLINE
    effects, unread = list[str](), list[str]()
    for name, value in given.items():
        if own := _effect(name, value):
            effects.append(own)
        elif not _is_harmless(name, value, layout):
            unread.append(f"the style {quoted(f'{name}: {value}')}")
    sides = _borders(given)
    if sides == {"top"} and layout == INLINE:
        effects.append(BAR)
    elif "top" in sides and layout != GRID and (layout == INLINE or "bottom" not in sides):
        unread.append("a border above text")
    return tuple(effects), tuple(unread)


def _without_comments(text: str) -> str:
    return re.sub(r"(?s)/\*.*?(?:\*/|$)", "", text)


def _effect(name: str, value: str) -> str:
    if name in ("text-decoration", "text-decoration-line"):
        return UNSEEN if "line-through" in value else BAR if "overline" in value else ""
    if name in ("vertical-align", "font-variant-position"):
        return {"sub": LOWERED, "super": RAISED}.get(value, "")
    return UNSEEN if (name, value) == ("display", "none") else ""


def _is_harmless(name: str, value: str, layout: str) -> bool:
    if name.startswith(_MAY_OVERLAP) and layout == INLINE:
        return not re.search(r"-(?!0?\.0\d*em|0?\.\d+p[tx])[\d.]", value)
    if name in ("font-size", "font-family"):
        return not re.match(r"0[a-z%]*$|[0-3](?:\.\d+)?p[xt]|['\"]?(?:symbol|wingdings)", value)
    if name == "color":
        return not hides_as_ink(value)
    if name in ("background", "background-color"):
        return not (re.search(r"url|gradient", value) or hides_as_ground(value))
    if name == "vertical-align" and layout != INLINE:
        return True
    if name == "opacity":
        return value == "1"
    is_judged = name.startswith(("border", "text-decoration", "display"))
    return is_judged or bool(_HARMLESS.fullmatch(name) or _NEUTRAL.fullmatch(value))


def _borders(given: Mapping[str, str]) -> set[str]:
    """The sides that have a line."""
    styled, thin = set[str](), set[str]()
    for name, value in given.items():
        if found := re.fullmatch(
            r"border(?:-(top|right|bottom|left|block(?:-start)?))?(-style|-width)?", name
        ):
            sides = [found[1] if found[1] in _SIDES else "top"] if found[1] else _SIDES
            # One to four values go round the sides.
            words = (value.split() if found[2] else [value]) or ["none"]
            words = words + words[1:2] if len(words) == 3 else words * 4
            for side, word in zip(sides, words, strict=False):
                has_line = not _NO_LINE.search(word)
                if found[2] != "-width":
                    styled = styled | {side} if has_line else styled - {side}
                if found[2] != "-style":
                    thin = thin - {side} if has_line else thin | {side}
    return styled - thin


def unread_in_sheet(sheet: str, layouts: Mapping[str, set[str]]) -> Iterator[str]:
    """What the rules may do to the page. `layouts` has those of each tag, .class and #id that it uses.

    A rule is taken to apply if the page uses all its names.
    """
    for rule in _without_comments(sheet).split("}"):
        head, _, style = rule.rpartition("{")
        selectors = re.split("[{;]", head)[-1].strip().lower()
        if selectors.startswith("@"):
            continue
        for selector in re.sub(r"\([^()]*\)|\[[^][]*\]", "", selectors).split(","):
            if re.search(r":(?:hover|focus|active|selection)", selector):
                continue
            names = re.findall(r"(?:^|(?<=[\s>+~]))[\w-]+|[.#][\w-]+", selector.strip())
            if all(name in layouts for name in names):
                own = layouts[names[-1]] if names else {INLINE}
                if any(any(effects_of(style, layout)) for layout in own):
                    yield f"the style sheet's rule for {quoted(selector)}"


def unread_classes(names: Mapping[str, object], sheet: str, has_link: bool) -> Iterator[str]:
    """A platform's style sheet does not come with the page, so a class is judged by its name."""
    for name in names:
        if name.startswith(".") and (has_link or "@import" in sheet or _TELLING_CLASS.search(name[1:])):
            yield f"the class {quoted(name[1:])}"
