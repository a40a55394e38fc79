"""Commands of LaTeX that the reader of answers would pass over, although they may be a bar or a strike."""

import re
from collections.abc import Iterator

from calculi.logic.reading.spelling import FONTS
from calculi.reading.markup import LATEX_COMMENT, is_read

_LAYOUT = {
    *FONTS,
    *("left", "right", "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl"),
    *("biggr", "quad", "qquad", "enspace", "thinspace", "hfill", "hphantom", "vphantom", "kern", "mkern"),
    *("displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "nonumber", "notag", "intertext"),
    *("hline", "toprule", "midrule", "bottomrule", "noindent", "allowbreak", "smallskip", "medskip"),
    *("tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large", "centering"),
    *("textsc", "textnormal", "textup", "emph", "mathbb", "mathscr", "mathfrak", "bm", "bf", "it", "rm"),
    *("boxed", "fbox", "underline", "mathbin", "mathrel", "mathop", "mathord", "substack", "eqref"),
    *("cdot", "vdots", "dotsc", "dotsb", "qed", "blacksquare", "hat", "subset", "subseteq", "le", "leq"),
    *("ge", "geq", "max", "min", "forall", "exists", "ell", "AxiomC", "DisplayProof", "Tree"),
}
"""They change how a line looks, or are signs that stand in remarks."""
_COMMAND = re.compile(r"\\(?:([A-Za-z]+)|.)")
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command|(?:New|Declare)\w*(?:Command|Operator)|[egx]?def|let)\*?\s*\{?\\([A-Za-z]+)(.*)"
)
_MATHEMATICS = re.compile(
    r"(?<!\\)\$[^$]{1,2000}\$|(?<!\\)\\[\[(](?:(?!\\[\[(]).){1,2000}?\\[\])]"
    r"|\\begin\{((?:align|equation|gather|multline|eqnarray|flalign|displaymath|math)\*?)\}"
    r"(?:(?!\\begin\{\1\}).){1,5000}?\\end\{\1\}"
    r"|\\[A-Za-z]+\{[^{}\n]{1,20}\}\)? *\\(?:l?and|l?or|vee|wedge)\b",
    re.DOTALL,
)


def unread_commands(text: str) -> Iterator[str]:
    """Those that the writer has defined with other commands, and unknown ones in mathematics."""
    if "\\" not in text:
        return
    text = LATEX_COMMENT.sub("", text)
    own = {name for name, body in _DEFINITION.findall(text) if set(_commands(body)) - _LAYOUT}
    body = _DEFINITION.sub("", text.rpartition("\\begin{document}")[2])
    in_mathematics = {name for each in _MATHEMATICS.finditer(body) for name in _commands(each[0])} - _LAYOUT
    for name in dict.fromkeys(_commands(body)):
        if (name in own or name in in_mathematics) and not is_read(name):
            yield f"\\{name}"


def _commands(text: str) -> Iterator[str]:
    return filter(None, _COMMAND.findall(text))
