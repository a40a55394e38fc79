"""The text of whatever a student hands in: plain text, a web page, a Word file or a PDF."""

import io
import logging
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from calculi.grading import lms
from calculi.grading.typed import TypedText, table_row
from calculi.homework.marking import MOST_BYTES
from calculi.logic.errors import InputError
from calculi.logic.reading import decode

MOST_DOCUMENT_BYTES, MOST_PAGES = 30_000_000, 50
_LARGEST_XML = 10_000_000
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


class Content(NamedTuple):
    text: str
    lossy: str = ""
    """The kind of document, if its text may differ from what the page shows."""
    has_pictures: bool = False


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
        # A pasted picture lies in the page itself.
        page = re.sub(r"data:image/[\w+]+;base64,[\w+/=]*", "", decode(data))
        typed = TypedText(page[: 5 * MOST_BYTES], lms.has_own_heading(file))
        content = Content(typed.text, has_pictures=typed.has_pictures)
    else:
        return Content(decode(data))
    if len(content.text) > MOST_BYTES:
        raise InputError(f"a submission may have at most {MOST_BYTES:,} bytes of text")
    if content.has_pictures and sum(map(str.isalnum, content.text)) < _FEWEST_LETTERS:
        raise Picture("it holds a photograph or scan, which a person has to mark")
    text = re.sub(r"[\x00-\x08\x0e-\x1f]", " ", content.text)
    return content._replace(text=decode(text.encode("utf-8", "replace")))


def _document(data: bytes, kind: str) -> Content:
    try:
        return (_pdf if kind == "PDF file" else _word)(data)._replace(lossy=kind)
    except InputError:
        raise
    except ImportError:
        # An exported grader carries no packages.
        raise InputError(f"this is a {kind}, not text; save its content as plain text") from None
    except Exception:
        # The libraries raise all kinds of errors on damaged files.
        raise InputError(f"this is a {kind} that cannot be opened: it is damaged or locked") from None


def _pdf(data: bytes) -> Content:
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    pages = pypdf.PdfReader(io.BytesIO(data)).pages
    if len(pages) > MOST_PAGES:
        raise InputError(f"a PDF file may have at most {MOST_PAGES} pages")
    texts = [page.extract_text().rstrip() for page in pages]
    texts = [
        re.sub(rf"(?:^|\n)(?:Page )?{n}(?: (?:of|/) \d+)?$", "", text) for n, text in enumerate(texts, 1)
    ]
    # Handwriting from a tablet is drawn, and leaves a page without text.
    return Content("\n".join(texts), has_pictures=not all(texts) or any(len(page.images) for page in pages))


def _word(data: bytes) -> Content:
    import docx

    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    sizes = [each.file_size for each in members if each.filename.endswith((".xml", ".rels"))]
    if sum(sizes) > _LARGEST_XML or sum(each.file_size for each in members) > 2 * MOST_DOCUMENT_BYTES:
        raise InputError("this Word file is too large once it is unpacked")
    body = docx.Document(io.BytesIO(data)).element.body
    has_pictures = any(_tag(each) in ("drawing", "pict", "object") for each in body.iter())
    return Content("\n".join(_lines(body, {})), has_pictures=has_pictures)


def _tag(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def _value(element: Any, path: str) -> str | None:
    """None if there is no such element below it."""
    found = element.find("/".join("{*}" + step for step in path.split("/")))
    return (
        None
        if found is None
        else next((str(v) for k, v in found.items() if k.endswith(("}val", "}char"))), "")
    )


def _lines(parent: Any, counts: dict[tuple[str, str], int]) -> Iterator[str]:
    """`counts` has the items so far of each list, since Word stores no numbers."""
    for element in parent:
        if _tag(element) == "p":
            text = _text(element)
            if (own := _value(element, "pPr/numPr/numId")) and text.strip():
                key = own, _value(element, "pPr/numPr/ilvl") or "0"
                counts[key] = counts.get(key, 0) + 1
                text = f"{counts[key]}. {text}" if key[1] == "0" else f"  • {text}"
            yield text
        elif _tag(element) == "tr":
            yield from table_row(["\n".join(_lines(cell, counts)) for cell in element if _tag(cell) == "tc"])
        else:
            yield from _lines(element, counts)


def _text(element: Any) -> str:
    """The library's own leaves out equations and tracked insertions."""
    tag = _tag(element)
    if tag in ("del", "pPr", "moveFrom") or _value(element, "rPr/strike") in ("", "1", "true"):
        return ""
    if tag in ("t", "tab", "br", "cr", "noBreakHyphen", "sym"):
        return str(
            element.text
            or {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": "\ufffd"}.get(tag, "")
        )
    parts = [_text(child) for child in element]
    if tag == "d":
        opening, closing = (_value(element, f"dPr/{side}Chr") for side in ("beg", "end"))
        inside = ",".join(part for part, child in zip(parts, element, strict=True) if _tag(child) == "e")
        return ("(" if opening is None else opening) + inside + (")" if closing is None else closing)
    is_barred = tag == "bar" or (tag == "acc" and _value(element, "accPr/chr") in ("\u0305", "\u0304"))
    is_raised = tag == "sup" or _value(element, "rPr/vertAlign") == "superscript"
    text = "".join(parts)
    return f"¬({text})" if is_barred and not text.isalnum() else "¬" * is_barred + "^" * is_raised + text
