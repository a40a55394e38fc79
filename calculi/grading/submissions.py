"""The files of a folder or a zip. Nothing is unpacked to disk, and each file is read only up to the limit."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import IO, NamedTuple

from calculi.grading import lms
from calculi.grading.documents import MOST_DOCUMENT_BYTES, extension_of
from calculi.homework.marking import MOST_BYTES
from calculi.logic.errors import InputError
from calculi.logic.names import natural_key

MOST_INNER_FILES = 60
MOST_WHOLE_BYTES = 500_000_000
"""Of a student's zip, and of a scan that is copied for the review."""
_ANSWER = re.compile(r"(?i)\.(?![_~#]).*\.(?:txt|deriv|md|tex|pdf|docx?|odt|html?|zip|png|jpe?g|heic)")
_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
_ENCRYPTED, _UTF8 = 0x1, 0x800


class Submission(NamedTuple):
    file: str
    """Its path inside the folder or zip, with / between the parts. Only ever a label."""
    load: Callable[[], bytes]
    load_whole: Callable[[], bytes] | None = None
    """Where `load` stops at a limit."""
    is_hidden: bool = False
    """A hidden file or an empty folder. It is never read, but shows that somebody has handed in."""

    def read(self) -> bytes:
        """Of a file that is too large, no more than shows that. Raises InputError."""
        return _loaded(self.load)

    def read_whole(self) -> bytes:
        """Raises InputError."""
        return _loaded(self.load_whole or self.load)

    @property
    def may_be_answer(self) -> bool:
        """Of a hidden file: by its name it is no tool's."""
        *folders, name = self.file.split("/")
        return _ANSWER.fullmatch(name) is not None and not any(map(_is_clutter, folders))


def _loaded(load: Callable[[], bytes]) -> bytes:
    try:
        return load()
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"the file cannot be read: {getattr(error, 'strerror', None) or error}") from None


@contextmanager
def open_submissions(
    source: str | Path, leave_out: Collection[Path] = (), with_hidden: bool = False
) -> Iterator[list[Submission]]:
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
        stack.callback(_archive.cache_clear)
        every = [x for each in found for x in _unwrapped(each) if with_hidden or not x.is_hidden]
        yield sorted(every, key=lambda submission: natural_key(submission.file))


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith((".", "~$")) and name not in (".", "..")
    return is_hidden or name.casefold() in _CLUTTER or lms.is_paperwork(name)


def _hidden(path: str, is_folder: bool = False) -> Submission:
    def refuse() -> bytes:
        raise InputError("its folder is empty" if is_folder else "it is a hidden file, which is not read")

    return Submission(f"{path}/" if is_folder else path, refuse, is_hidden=True)


def _opened(path: str, open_file: Callable[[], IO[bytes]]) -> Submission:
    def load(read: Callable[[IO[bytes]], bytes]) -> bytes:
        with open_file() as file:
            return read(file)

    return Submission(path, partial(load, _bounded), partial(load, _whole))


def _bounded(file: IO[bytes]) -> bytes:
    """Pictures, documents, web pages and archives may be larger than plain text."""
    data = file.read(MOST_BYTES + 1)
    is_larger = data.lstrip().startswith((b"PK", b"%PDF", b"<")) or extension_of(data)
    return data + file.read(MOST_DOCUMENT_BYTES) if is_larger and len(data) > MOST_BYTES else data


def _whole(file: IO[bytes]) -> bytes:
    # One read would set aside memory for the largest size.
    data = io.BytesIO()
    while piece := file.read(MOST_BYTES):
        data.write(piece)
        if data.tell() > MOST_WHOLE_BYTES:
            raise InputError(f"the file has more than {MOST_WHOLE_BYTES:,} bytes")
    return data.getvalue()


def _label(path: Path, root: Path) -> str:
    """Under an ASCII locale, Python leaves the bytes of other letters undecoded."""
    name = path.relative_to(root).as_posix()
    data = name.encode("utf-8", "surrogateescape")
    try:
        return data.decode()
    except UnicodeError:
        return data.decode("cp1252", "replace")


def _in_folder(root: Path, leave_out: set[Path]) -> Iterator[Submission]:
    root = root.resolve()
    folders = [root]
    while folders:
        folder = folders.pop()
        try:
            paths = [path for path in folder.iterdir() if path not in leave_out]
        except OSError:
            yield Submission(_label(folder, root), folder.read_bytes)
            continue
        if not paths and folder != root:
            yield _hidden(_label(folder, root), is_folder=True)
        for path in paths:
            if _is_clutter(path.name):
                yield _hidden(_label(path, root))
            elif os.path.isdir(path) and not path.is_symlink():
                folders.append(path)
            else:
                yield _opened(_label(path, root), partial(_from_disk, path, root))


def _from_disk(path: Path, root: Path) -> IO[bytes]:
    # The feedback page shows the file, so a link must not bring in one of the instructor's.
    if path.is_symlink() and not Path(os.path.realpath(path)).is_relative_to(root):
        raise InputError("this is a link to a place outside the folder")
    if not path.is_file():
        raise InputError("this is no ordinary file")
    return path.open("rb")


def _members(archive: zipfile.ZipFile) -> Iterator[tuple[str, zipfile.ZipInfo]]:
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & _UTF8:
            # macOS writes UTF-8 without saying so.
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        yield name.replace("\\", "/"), member


def _in_zip(archive: zipfile.ZipFile) -> Iterator[Submission]:
    members = [(name, member) for name, member in _members(archive) if "__MACOSX" not in name.split("/")]
    filled = {name.rstrip("/").rpartition("/")[0] for name, _ in members}
    for name, member in members:
        if name.endswith("/"):
            if name[:-1] not in filled:
                yield _hidden(name[:-1], is_folder=True)
        elif any(map(_is_clutter, name.split("/"))):
            yield _hidden(name)
        elif name:
            yield _opened(name, partial(_from_zip, archive, member))


def _from_zip(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & _ENCRYPTED:
        raise InputError("the file is locked with a password")
    # For the other methods zipfile sets no bound on what one read unpacks.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the file is packed by an unusual method; use an ordinary zip")
    return archive.open(member)


@lru_cache(maxsize=1)
def _archive(submission: Submission) -> list[Submission]:
    """Only one student's zip is in memory at a time."""
    return list(_in_zip(zipfile.ZipFile(io.BytesIO(submission.read_whole()))))


def _unwrapped(submission: Submission) -> list[Submission]:
    """A student's own zip is opened, one level deep. If that fails it stands for itself."""
    members: list[Submission] = []
    if submission.file.lower().endswith(".zip"):
        with suppress(*_DAMAGE):
            members = _archive(submission)
    if not 0 < sum(not each.is_hidden for each in members) <= MOST_INNER_FILES:
        return [submission]

    def load(index: int, read: Callable[[Submission], bytes]) -> bytes:
        return read(_archive(submission)[index])

    return [
        Submission(
            f"{submission.file}/{each.file}",
            partial(load, index, Submission.read),
            partial(load, index, Submission.read_whole),
            each.is_hidden,
        )
        for index, each in enumerate(members)
    ]
