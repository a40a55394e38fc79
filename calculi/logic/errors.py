"""The errors that input can cause. Anything else that is raised is a fault of the program."""

import re
from collections.abc import Container


class CalculiError(Exception):
    """The base of every error whose message is meant for the user."""


class InputError(CalculiError, ValueError):
    """Input or options that cannot be used. Lines and columns count from 1."""

    def __init__(
        self, cause: str, line: int | None = None, column: int | None = None, file: str | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.column = column
        self.file = file

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        where = ", ".join(str(part) for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class WorkLimitError(CalculiError):
    """A question was too hard to settle within the work limit. It says nothing about the answer."""


ADVISED = (
    "--decide",
    "--full",
    "--limit",
    "--max-steps",
    "--negate",
    "--solver",
    "--time-limit",
    "--tseitin",
    "--without",
)
"""The options that the library's messages advise, each in brackets or after a semicolon."""
_OPTION = f"({'|'.join(ADVISED)})"
_ADVICE = re.compile(rf" \({_OPTION}\b[^()]*\)|; [^;()]{{0,80}}?{_OPTION}\b[^;.]*")


def advising(message: str, options: Container[str] = ()) -> str:
    """Without the advice that cannot be followed where only these options exist."""
    return _ADVICE.sub(lambda advice: advice[0] * ((advice[1] or advice[2]) in options), message)
