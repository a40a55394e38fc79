"""Writing a file whole or not at all."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from calculi.logic.errors import InputError

_LONGEST_NAME = 100


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """A failed write leaves the old file as it was."""
    with replacing(path, data):
        pass


@contextmanager
def replacing(path: str | os.PathLike[str], data: bytes) -> Iterator[Path | None]:
    """The block runs just before the file is replaced. It gets the real path, or None for a device."""
    given = Path(path)
    try:
        if given.exists() and not given.is_file():
            # A device or a pipe cannot be replaced, and a folder gives its own error.
            given.write_bytes(data)
            yield None
            return
        target = given.resolve()
        draft = target.with_name(f".{os.urandom(6).hex()}.part")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            yield target
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror or error}", file=str(given)) from None


def file_stem(label: str, taken: set[str]) -> str:
    """A name that is safe in any folder and differs from those taken, also where letter case is ignored."""
    base = re.sub(r"[^\w@.-]+", "_", "".join(map(_storable, label))).replace("..", "_")
    base = base.encode()[:_LONGEST_NAME].decode(errors="ignore").strip("._-@") or "unnamed"
    # On Windows these name devices, with any extension.
    base = re.sub(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)", r"\1_", base)
    stem, number = base, 1
    while stem.casefold() in taken:
        number += 1
        stem = f"{base}-{number}"
    taken.add(stem.casefold())
    return stem


def _storable(character: str) -> str:
    """Where the locale lacks a letter, it loses its accent, or else stands as its code point."""
    if not character.isalnum() or character.encode(sys.getfilesystemencoding(), "ignore"):
        return character
    plain = unicodedata.normalize("NFKD", character.replace("ß", "ss")).encode("ascii", "ignore").decode()
    return plain or f"u{ord(character):04x}"
