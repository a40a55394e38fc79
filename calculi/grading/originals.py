"""What of a student's file a person has to open: photographs, documents, and pictures in typed text."""

import base64
import hashlib
import re
from collections.abc import Iterator
from contextlib import suppress

from calculi.files.output import file_stem
from calculi.grading.documents import extension_of, is_picture
from calculi.grading.submissions import Submission
from calculi.logic.errors import InputError

_OTHERS = re.compile(r"(?i)\.(?:docx?|odt|ods|odp|rtf|pages|xlsx|pptx|zip|7z|rar|xopp|goodnotes)$")
"""We cannot read them. No web page is among them, since its scripts would run beside the grades."""
_PASTED = re.compile(rb"data:image/[\w+]+;base64,([A-Za-z0-9+/]+)")


def originals_in(file: Submission) -> Iterator[tuple[str, bytes]]:
    """Each whole, with a safe name that changes with its content."""
    with suppress(InputError):
        for extension, data in _parts(file.file, file.read_whole()):
            stem = file_stem(file.file.removesuffix(extension), set())
            yield f"{stem}-{hashlib.sha256(data).hexdigest()[:8]}{extension}", data


def _parts(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    other = _OTHERS.search(name)
    if extension := extension_of(data) or (other[0].lower() if other else ""):
        yield extension, data
        return
    for found in _PASTED.finditer(data):
        with suppress(ValueError):
            if is_picture(picture := base64.b64decode(found[1] + b"==")):
                yield extension_of(picture), picture
