"""Turns one line of LaTeX or Markdown into the text that the typeset page would show."""

import re

from calculi.logic.reading.source import INVISIBLE, fold
from calculi.logic.reading.spelling import BARS, greek
from calculi.logic.reading.symbols import SPELLINGS

CELL = "\x1f"
"""Parts the cells of a table's row."""
ROW = "\x1e"
"""Parts rows that LaTeX writes on one line."""
NODE = "\x1d"
"""A node of a forest begins with one for each node that it lies in, itself included."""
LATEX_COMMENT = re.compile(r"(?<![\\\d])%.*")

_SIGNS = {"-": "¬", "&": "∧", "|": "∨", "->": "→", "<-": "←", "<->": "↔", "true": "⊤", "false": "⊥"}
_SIGNS |= {"xor": "⊕", "nand": "↑", "nor": "↓", "xnor": "⊙"}
_SHOWN = {
    command: sign
    for sign, commands in {
        "≡": "equiv approx cong",
        "⇔": "Leftrightarrow Longleftrightarrow iff",
        "⇒": "Rightarrow Longrightarrow implies therefore",
        "⇝": "leadsto rightsquigarrow rightarrowtail hookrightarrow twoheadrightarrow",
        "⊢": "vdash UnaryInfC BinaryInfC",
        "~": "sim",
        "□": "Box square",
        "∅": "emptyset varnothing",
        "⟨": "langle",
        "⟩": "rangle",
        "⦃": "lbrace",
        "⦄": "rbrace",
        "[": "lbrack",
        "]": "rbrack",
        "*": "ast star",
        "•": "bullet",
        "‖": "parallel Vert",
        "|": "mid vert",
        "⊨": "models vDash",
        ":=": "coloneqq mapsto gets triangleq",
        "∪": "cup",
        "∖": "setminus",
        "✗": "times lightning xmark",
        "✓": "checkmark",
        "○": "circ bigcirc",
        "⊗": "otimes",
        "≠": "neq ne",
        " in ": "in",
        " ∉ ": "notin",
        " not ": "not nvDash",
        "…": "dots ldots cdots",
        "'": "prime",
        ":": "colon",
        ROW: "item newline par",
    }.items()
    for command in commands.split()
}
_HIDDEN = dict.fromkeys(
    (
        *("label", "ref", "hspace", "vspace", "color", "textcolor", "cellcolor", "rowcolor", "cline", "end"),
        *("usepackage", "documentclass", "cmidrule", "phantom", "sout", "cancel", "author", "date", "title"),
        *("RightLabel", "LeftLabel", "begin", "pagestyle"),
    ),
    1,
) | {"multicolumn": 2, "multirow": 2, "newcommand": 2, "renewcommand": 2, "setlength": 2}
"""How many of a command's arguments are not shown."""
_ARRANGED = (
    *("dot", "xrightarrow", "xRightarrow", "overset", "stackrel", "underset", "frac", "dfrac", "inferrule"),
    *("underbrace", "overbrace", "tag"),
)
"""Each has a branch of its own in `_typeset`."""
_COMMAND = re.compile(r"(?<!/)\\(?:([A-Za-z]+)\*?|(.))|[_^](?=[{\\])")
_ENVIRONMENT = re.compile(r"\\(begin|end)\{(\w+)\*?\}")
_OPTIONS = re.compile(r"(\\begin\{(?:tabular|array|longtable)\*?\})\{(?:[^{}]|\{[^{}]*\})*\}")
_PLACEMENT = re.compile(r"(\\begin\{(?!forest)\w+\*?\}|\\\\|\\documentclass|\\usepackage)\[[\w=.,!*()\\ ]*\]")
_IS_LATEX = re.compile(r"(?<!/)\\(?:[A-Za-z]{2}|[{\\(\[]|\s*$)|\$.*\$|^\s*\$\$|_\{")
_SIMPLE = re.compile(r"\s*[˙¬]*[\w']+\*?\s*")
_EMPHASIS = re.compile(r"(?<![\w*)\]^])\*(?=[^\W\d_])([^*\n]*[^\W\d_]{2}[^*\n]*[^\s*])\*(?!\w)")
_BOLD = re.compile(r"\*\*(?=\S)(.+?)\*\*(?!\*)|(?<!\w)__(.+?)__(?!\w)")
_DEEPEST = 30


def is_read(command: str) -> bool:
    """Any other command of LaTeX is passed over, and its argument stays."""
    is_known = command in _SHOWN or command in _HIDDEN or command in BARS or command in _ARRANGED
    return is_known or f"\\{command}" in SPELLINGS or greek(command.removeprefix("var")) is not None


def without_comment(line: str) -> str:
    """# starts a comment, but not in a table, in a deeper heading or in "clause #3"."""
    if "#" not in line or re.match(r"\s*(?:\||#{2,}\s|#\s*\|)", line):
        return line
    return re.split(r"(?<!\\)(?<![Cc]lause )#", line, maxsplit=1)[0]


def fold_signs(text: str) -> str:
    """As `fold`, but a bar that draws a table or a tree is no disjunction."""
    return text if text.isascii() else fold(text.replace("│", "┃")).replace(INVISIBLE, "")


class Markup:
    """Goes through a text line by line, since an environment decides what & means."""

    def __init__(self) -> None:
        self._environments: list[str] = []
        self._depth = 0

    def shown(self, line: str) -> str:
        if (
            self._environments
            or self._depth
            or (_IS_LATEX.search(line) and not re.fullmatch(r"[^$]*[/|]\s+\\(?: \S+)?\s*|[\s/\\|_]*", line))
        ):
            line = self._latex(line)
        if "`" in line:
            is_row = line.lstrip().startswith("|")
            line = re.sub(
                "`+([^`]*)`+", lambda code: re.sub(r"\\?\|", "∨", code[1]) if is_row else code[1], line
            )
        if "*" in line or "__" in line:
            line = _EMPHASIS.sub(r"\1", _BOLD.sub(lambda bold: bold[1] or bold[2], line.replace("\\*", "*")))
        return (
            re.sub(r"</?(?:b|i|em|strong|sub|br|p|u) ?/?>", " ", line)
            if "</" in line or "<br" in line
            else line
        )

    def _latex(self, line: str) -> str:
        is_markdown_row = line.lstrip().startswith("|")
        line = LATEX_COMMENT.sub("", _PLACEMENT.sub(r"\1", _OPTIONS.sub(r"\1", line)))
        line = re.sub(r"\\item\s*\[([^][]{1,12})\]", r"\\item \1", line)
        around = self._environments.copy()
        # A qtree has no environment, and ends with its last bracket.
        if "\\Tree" in line or (self._depth and "forest" not in around):
            around, line = [*around, "forest"], line.replace("\\Tree", "").replace("[.", "[")
        for edge, name in _ENVIRONMENT.findall(line):
            around.append(name)
            self._environments = (
                [*self._environments, name][-_DEEPEST:] if edge == "begin" else self._environments[:-1]
            )
        is_table = any(name.startswith(("tabular", "longtable", "array")) for name in around)
        is_aligned = any(
            name.startswith(("align", "eqnarray", "split", "flalign", "cases")) for name in around
        )
        line = re.sub(r"(?<=[\w$}.])~(?=[\w$\\(])", " ", line) if "\\" in line or "$" in line else line
        if is_aligned and not is_table:
            line = re.sub(r"(?<!\\)&", " ", line)
        elif is_table or (
            re.search(r"\\\\\s*(?:\\hline)?\s*$", line) and not re.search(r"&\s*(?:=|\\equiv)", line)
        ):
            line = re.sub(r"(?<!\\)&", CELL, line)
        else:
            line = re.sub(r"&\s*(?==|\\equiv)|(?:(?<==)|(?<=\\equiv))\s*&", " ", line)
        has_sets = "\\{" in line or "forest" in around
        if "forest" in around:
            line = self._nodes(line)
            self._depth *= "\\end{forest}" not in line
        line = _typeset(line.replace("\\|", "∨" if is_markdown_row else "‖").replace("$", ""), 0)
        if has_sets:
            line = re.sub("[{}]", "", line)
        return line.replace("⦃", "{").replace("⦄", "}")

    def _nodes(self, line: str) -> str:
        """In a forest each bracket outside braces opens a node."""
        parts, braces = [], 0
        for sign in re.split(r"(\\.|[][{}])", line):
            braces += (sign == "{") - (sign == "}")
            if braces <= 0 and sign in ("[", "]"):
                self._depth = min(max(self._depth + (1 if sign == "[" else -1), 0), 10 * _DEEPEST)
                sign = ROW + NODE * self._depth if sign == "[" else ""
            parts.append(sign)
        return "".join(parts)


def _argument(text: str, start: int) -> tuple[str, int]:
    """The group, command or character that stands here, and its end."""
    while text.startswith(" ", start):
        start += 1
    if not text.startswith("{", start):
        single = re.compile(r"\\[A-Za-z]+(?:\{[^{}]*\})?|.?").match(text, start)
        return (single[0], single.end()) if single else ("", start)
    depth = 0
    for brace in re.compile(r"\\.|[{}]").finditer(text, start):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if not depth:
            return text[start + 1 : brace.start()], brace.end()
    return text[start + 1 :], len(text)


def _typeset(text: str, depth: int) -> str:
    parts: list[str] = []
    position = 0

    def argument() -> str:
        nonlocal position
        inner, position = _argument(text, position)
        return _typeset(inner, depth + 1) if depth < _DEEPEST else inner

    while found := _COMMAND.search(text, position):
        parts.append(text[position : found.start()])
        name, position = found[1], found.end()
        if found[0] in "_^":
            parts.append(_script(found[0], argument().strip(), text[found.start() - 1 : found.start()]))
        elif name is None:
            parts.append({"\\": ROW, "{": "⦃", "}": "⦄", "&": "∧", "_": "_", "*": "*"}.get(found[2], " "))
        elif name in _HIDDEN:
            for _ in range(_HIDDEN[name]):
                argument()
        elif name in BARS:
            inner = argument()
            parts.append(f" ¬{inner.strip()}" if _SIMPLE.fullmatch(inner) else f" ¬({inner})")
        elif name == "dot":
            parts.append(f" ˙{argument().strip()}")
        elif name in ("xrightarrow", "xRightarrow"):
            parts.append(f" ⇝ {argument()} ")
        elif name in ("overset", "stackrel", "underset"):
            remark = argument()
            parts.append(f" {argument()} {remark} ")
        elif name in ("frac", "dfrac", "inferrule"):
            parts.append(f" {argument()} ⊢ {argument()} ")
        elif name in ("underbrace", "overbrace"):
            parts.append(argument())
            if text.startswith(("_", "^"), position):
                position += 1
                argument()
        elif name == "tag":
            parts.append(f" ({argument()})")
        elif name in _SHOWN:
            parts.append(_SHOWN[name])
        elif (meaning := SPELLINGS.get("\\" + name)) and meaning[1] in _SIGNS:
            parts.append(_SIGNS[meaning[1]])
        elif letter := greek(name.removeprefix("var")):
            parts.append(letter)
        else:
            parts.append(argument() if text.startswith("{", position) else " ")
        if name in ("UnaryInfC", "BinaryInfC"):
            parts.append(f" {argument()}")
    return "".join([*parts, text[position:]])


def _script(sign: str, text: str, before: str) -> str:
    if sign == "_":
        is_index = (before.isalnum() or before == "}") and re.fullmatch(r"[\w,]{1,5}", text)
        return "_" + text.replace(",", "_") if is_index else f" {text} "
    return "*" if text in ("*", "d", "•", "dec", "D") else "'" if text == "'" else f" ({text}) "
