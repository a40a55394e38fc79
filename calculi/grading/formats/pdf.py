"""The text of a PDF, and what else its pages show."""

import io
import logging
import re
from collections.abc import Iterator

import pypdf
from pypdf.errors import DependencyError, FileNotDecryptedError
from pypdf.generic import ContentStream, NameObject

from calculi.grading.formats.content import Content
from calculi.grading.formats.pdf_fonts import Fonts, entry
from calculi.grading.formats.pdf_ink import Ink, ink_of
from calculi.grading.formats.pdf_marks import unread_marks
from calculi.logic.errors import InputError

_ANNOTATIONS = {
    "/StrikeOut": "a strike that was added",
    "/Ink": "handwriting",
    "/FreeText": "text that was added",
    "/Text": "a note",
    "/Widget": "a form field",
}


def read_pdf(data: bytes, most_pages: int) -> Content:
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        # It tries the empty password, which opens a file that is locked only against editing.
        pages = pypdf.PdfReader(io.BytesIO(data)).pages
        if len(pages) > most_pages:
            raise InputError(f"a PDF file may have at most {most_pages} pages")
        fonts = Fonts()
        read = [_page(page, number, fonts) for number, page in enumerate(pages, 1)]
    except FileNotDecryptedError:
        raise InputError("this is a PDF file that needs a password") from None
    except DependencyError:
        raise InputError("this is a PDF file that is encrypted; to open it, install pypdf[crypto]") from None
    text = "\n".join(page.text for page in read)
    has_pictures = any(page.has_pictures for page in read) or not text.strip()
    return Content(text, has_pictures=has_pictures, unread=tuple(x for page in read for x in page.unread))


def _page(page: pypdf.PageObject, number: int, fonts: Fonts) -> Content:
    if entry(page, "/Contents") is None:
        ink, text = Ink(), ""
    else:
        # Parsing takes most of the time, so the text comes from the same parse.
        # Without a visitor, pypdf would first write that out again.
        stream = page[NameObject("/Contents")] = ContentStream(page["/Contents"], page.pdf, "bytes")
        text = page.extract_text(visitor_text=lambda *_: None).rstrip()
        ink = ink_of(stream, entry(page, "/Resources", {}), fonts)
    text = re.sub(rf"(?:^|\n)(?:Page )?{number}(?: (?:of|/) \d+)?$", "", text)
    added = list(_annotations(page))
    unread = tuple(f"{what} on page {number}" for what in (*unread_marks(ink), *ink.unread, *added))
    return Content(text, has_pictures=ink.has_pictures or "handwriting" in added, unread=unread)


def _annotations(page: pypdf.PageObject) -> Iterator[str]:
    for each in entry(page, "/Annots", ()):
        kind = entry(each.get_object(), "/Subtype")
        if kind not in ("/Link", "/Popup", None):
            yield _ANNOTATIONS.get(kind, f"an annotation ({kind[1:20]})")
