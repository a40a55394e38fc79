"""How commands write files: what a person wrote is first copied to NAME.kept-1.EXT beside it.

For each file that a command wrote, the user's cache holds an empty file, named by a digest of the path and
the content. A file without one counts as a person's.
"""

import filecmp
import hashlib
import itertools
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

import click

from calculi.files.output import replacing
from render.caching import cache_folder

_INPUTS = "inputs"
_COPY = re.compile(r"\.kept-[0-9]+(?:\.[^.]*)?$")
_NO_CACHE = OSError, RuntimeError
"""The second is for a user without a home."""
_LONGEST_STEM = 200
"""Bytes. It leaves room for the number in a name of 255."""


def save(path: str | os.PathLike[str], data: bytes) -> None:
    """Writes the file whole or not at all, and warns of a copy. Raises InputError."""
    new, old = hashlib.sha256(data).digest(), None
    with replacing(path, data) as target:
        if target is None:
            return
        _remember(target, new)
        old = _protect(target, new)
    if old and old != new:
        with suppress(*_NO_CACHE):
            _record(target, old).unlink()


def note_input(path: str) -> None:
    """The running command has read this file, so it is kept even if an earlier command wrote it."""
    _inputs().add(os.path.realpath(path))


def is_copy(path: str | os.PathLike[str]) -> bool:
    """Whether it is named like the copies that `save` keeps."""
    return _COPY.search(os.fspath(path)) is not None


def _inputs() -> set[str]:
    context = click.get_current_context(silent=True)
    inputs: set[str] = context.meta.setdefault(_INPUTS, set()) if context else set()
    return inputs


def _record(target: Path, digest: bytes) -> Path:
    return cache_folder().joinpath("written", hashlib.sha256(digest + bytes(target)).hexdigest()[:32])


def _remember(target: Path, digest: bytes) -> None:
    """A cache that cannot be written costs a needless copy, and nothing else."""
    with suppress(*_NO_CACHE):
        record = _record(target, digest)
        try:
            record.write_bytes(b"")
        except FileNotFoundError:
            cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            record.parent.mkdir(exist_ok=True)
            record.write_bytes(b"")


def _is_ours(target: Path, digest: bytes) -> bool:
    with suppress(*_NO_CACHE):
        return _record(target, digest).exists()
    return False


def _protect(target: Path, new: bytes) -> bytes | None:
    """Copies the file unless nothing is lost with it. Returns its digest, or None if there is nothing."""
    while version := _version(target):
        with target.open("rb") as file:
            old = hashlib.file_digest(file, "sha256").digest()
        if old != new and (str(target) in _inputs() or not _is_ours(target, old)):
            click.echo(f"warning: the old {_shown(target)} is kept as {_shown(_copy(target))}", err=True)
        # Its writer may have saved it again meanwhile.
        if _version(target) == version:
            return old
    return None


def _version(target: Path) -> tuple[int, int, int] | None:
    """None for a file that is missing or empty."""
    try:
        status = target.stat()
    except FileNotFoundError:
        return None
    return (status.st_ino, status.st_size, status.st_mtime_ns) if status.st_size else None


def _copy(target: Path) -> Path:
    """Under the first free number, unless an earlier copy has the same content."""
    stem = target.stem
    while len(os.fsencode(stem)) > _LONGEST_STEM:
        stem = stem[:-1]
    for number in itertools.count(1):
        copy = target.with_name(f"{stem}.kept-{number}{target.suffix}")
        try:
            copy.touch(mode=0o600, exist_ok=False)
        except FileExistsError:
            filecmp.clear_cache()
            if copy.is_file() and not copy.is_symlink() and filecmp.cmp(target, copy, shallow=False):
                break
        else:
            _fill(copy, target)
            break
    return copy


def _fill(copy: Path, target: Path) -> None:
    try:
        shutil.copyfile(target, copy)
    except BaseException:
        copy.unlink()
        raise
    # Some file systems have no modes.
    with suppress(OSError):
        shutil.copystat(target, copy)


def _shown(path: Path) -> Path:
    with suppress(OSError, ValueError):
        return path.relative_to(Path.cwd())
    return path
