"""The text of whatever a student hands in: plain text, a web page, a Word file or a PDF."""

import re

from calculi.grading import lms
from calculi.grading.formats.content import Content as Content
from calculi.grading.formats.content import odd_markup, odd_signs
from calculi.homework.marking import MOST_BYTES
from calculi.logic.errors import InputError
from calculi.logic.reading import decode

MOST_DOCUMENT_BYTES, MOST_PAGES = 30_000_000, 50
_MOST_UNREAD = 3
_FEWEST_LETTERS = 8
"""On a page with a picture. A scanner may add a page number."""
_PICTURES = {
    ".png": rb"\x89PNG",
    ".jpg": rb"\xff\xd8\xff",
    ".gif": rb"GIF8[79]a",
    ".heic": rb"(?s)....ftyp(?:hei|hev|mif|avi)",
    ".webp": rb"(?s)RIFF....WEBP",
    ".tif": rb"II\*\0|MM\0\*",
    ".bmp": rb"(?s)BM....\0\0\0\0",
}


class Picture(InputError):
    """A photograph or scan: only a person can mark it."""


def extension_of(data: bytes) -> str:
    """Of a picture or a document, by its content. Empty for anything else."""
    if data.startswith(b"PK\x03\x04") and b"word/document" in data:
        return ".docx"
    known = _PICTURES | {".pdf": rb"\s*%PDF-"}
    return next((extension for extension, mark in known.items() if re.match(mark, data)), "")


def is_picture(data: bytes) -> bool:
    return any(re.match(mark, data) for mark in _PICTURES.values())


def content_of(file: str, data: bytes) -> Content:
    """Raises InputError."""
    extension = extension_of(data)
    if is_picture(data):
        raise Picture("this is a photograph or scan, which a person has to mark")
    is_page = file.lower().endswith((".html", ".htm"))
    most = MOST_DOCUMENT_BYTES if extension or is_page else MOST_BYTES
    if len(data) > most:
        raise InputError(f"a submission may have at most {most:,} bytes")
    if extension:
        content = _document(data, "Word file" if extension == ".docx" else "PDF file")
    elif is_page:
        content = _page(file, data)
    else:
        text = decode(data)
        unread = tuple(odd_markup(text))
        return Content(text, "text with markup" if unread else "", unread=unread)
    if len(content.text) > MOST_BYTES:
        raise InputError(f"a submission may have at most {MOST_BYTES:,} bytes of text")
    if content.has_pictures and sum(map(str.isalnum, content.text)) < _FEWEST_LETTERS:
        raise Picture("it holds a photograph or scan, which a person has to mark")
    text = re.sub(r"[\x00-\x08\x0e-\x1f]", " ", content.text)
    unread = tuple(dict.fromkeys([*content.unread, *odd_signs(text), *odd_markup(text)]))[:_MOST_UNREAD]
    lossy = content.lossy or ("web page" if unread else "")
    return Content(decode(text.encode("utf-8", "replace")), lossy, content.has_pictures, unread)


def _page(file: str, data: bytes) -> Content:
    from calculi.grading.formats.typed import read_page

    # A pasted picture lies in the page itself.
    page = re.sub(r"data:image/[\w+]+;base64,[\w+/=]*", "", decode(data))
    if len(page) > 5 * MOST_BYTES:
        raise InputError(f"a web page may have at most {5 * MOST_BYTES:,} characters beside its pictures")
    return read_page(page, lms.has_own_heading(file))


def _document(data: bytes, kind: str) -> Content:
    try:
        if kind == "PDF file":
            from calculi.grading.formats.pdf import read_pdf

            return read_pdf(data, MOST_PAGES)._replace(lossy=kind)
        from calculi.grading.formats.word import read_word

        return read_word(data)._replace(lossy=kind)
    except InputError:
        raise
    except ImportError:
        # An exported grader carries no packages.
        raise InputError(f"this is a {kind}, which cannot be read here; hand in plain text") from None
    except Exception:
        # The libraries raise all kinds of errors on damaged files.
        raise InputError(f"this is a {kind} that cannot be opened: it is damaged or locked") from None
