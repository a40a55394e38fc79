"""A release beside this checkout, for ratios in one run."""

import compileall
import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

FIRST, SECOND = "66081d8", "7c5b298"
ROOT = Path(__file__).parents[1]


@contextmanager
def release(commit: str = FIRST) -> Iterator[Path]:
    """Its folder. Both have their byte code, as after an installation."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
        for root in Path(folder), ROOT:
            for package in "calculi", "render", "explorer", "lecture_examples":
                compileall.compile_dir(root / package, quiet=1)
        yield Path(folder)
