"""The files of a folder or a zip. Nothing is unpacked to disk, and each file is read only up to the limit."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from calculi.grading import lms
from calculi.grading.documents import MOST_DOCUMENT_BYTES, extension_of
from calculi.homework.marking import MOST_BYTES
from calculi.logic.errors import InputError
from calculi.logic.names import natural_key

MOST_INNER_FILES = 60
_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
_ENCRYPTED, _UTF8 = 0x1, 0x800


class Submission(NamedTuple):
    file: str
    """Its path inside the folder or zip, with / between the parts. Only ever a label."""
    load: Callable[[], bytes]

    def read(self) -> bytes:
        """Of a file that is too large, no more than shows that. Raises InputError."""
        try:
            return self.load()
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"the file cannot be read: {getattr(error, 'strerror', None) or error}"
            ) from None


@contextmanager
def open_submissions(source: str | Path, leave_out: Collection[Path] = ()) -> Iterator[list[Submission]]:
    """In the order of their names. `leave_out` are files and folders that lie among them and are none."""
    with ExitStack() as stack:
        if os.path.isdir(source):
            found = list(_in_folder(Path(source), {path.resolve() for path in leave_out}))
        else:
            try:
                found = list(_in_zip(stack.enter_context(zipfile.ZipFile(source))))
            except _DAMAGE as error:
                cause = getattr(error, "strerror", None) or "it is neither a folder nor a whole zip"
                raise InputError(f"cannot be read: {cause}", file=str(source)) from None
        every = [inner for submission in found for inner in _unwrapped(submission)]
        yield sorted(every, key=lambda submission: natural_key(submission.file))


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith((".", "~$")) and name not in (".", "..")
    return is_hidden or name.casefold() in _CLUTTER or lms.is_paperwork(name)


def _bounded(file: IO[bytes]) -> bytes:
    """Pictures, documents, web pages and archives may be larger than plain text."""
    data = file.read(MOST_BYTES + 1)
    is_larger = data.lstrip().startswith((b"PK", b"%PDF", b"<")) or extension_of(data)
    return data + file.read(MOST_DOCUMENT_BYTES) if is_larger and len(data) > MOST_BYTES else data


def _in_folder(root: Path, leave_out: set[Path]) -> Iterator[Submission]:
    root = root.resolve()
    folders = [root]
    while folders:
        folder = folders.pop()
        try:
            paths = [
                path for path in folder.iterdir() if not _is_clutter(path.name) and path not in leave_out
            ]
        except OSError:
            paths = []
            yield Submission(folder.relative_to(root).as_posix(), folder.read_bytes)
        for path in paths:
            if os.path.isdir(path) and not path.is_symlink():
                folders.append(path)
            else:
                yield Submission(path.relative_to(root).as_posix(), partial(_from_disk, path, root))


def _from_disk(path: Path, root: Path) -> bytes:
    # The feedback page shows the file, so a link must not bring in one of the instructor's.
    if path.is_symlink() and not Path(os.path.realpath(path)).is_relative_to(root):
        raise InputError("this is a link to a place outside the folder")
    if not path.is_file():
        raise InputError("this is no ordinary file")
    with path.open("rb") as file:
        return _bounded(file)


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Submission]:
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & _UTF8:
            # macOS writes UTF-8 without saying so.
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        parts = name.replace("\\", "/").split("/")
        if parts[-1] and not any(map(_is_clutter, parts)):
            yield Submission("/".join(parts), partial(_from_zip, archive, member))


def _from_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise InputError("the file is locked with a password")
    # For the other methods zipfile sets no bound on what one read unpacks.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the file is packed by an unusual method; use an ordinary zip")
    with archive.open(member) as file:
        return _bounded(file)


def _unwrapped(submission: Submission) -> list[Submission]:
    """A student's own zip is opened, one level deep. If that fails it stands for itself."""

    def members() -> list[Submission]:
        return list(_in_zip(zipfile.ZipFile(io.BytesIO(submission.read()))))

    def load(index: int) -> bytes:
        # Opening it anew keeps only one student's zip in memory.
        return members()[index].load()

    files: list[str] = []
    if submission.file.lower().endswith(".zip"):
        with suppress(*_DAMAGE):
            files = [member.file for member in members()]
    if not 0 < len(files) <= MOST_INNER_FILES:
        return [submission]
    return [Submission(f"{submission.file}/{file}", partial(load, index)) for index, file in enumerate(files)]
