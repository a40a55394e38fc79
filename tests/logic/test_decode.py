import gzip

import pytest

from calculi.logic.errors import InputError
from calculi.logic.limits import MAX_FILE_SIZE
from calculi.logic.reading import decode


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding: str, line_end: str) -> None:
    text = "¬größe | –g’\nq\n"
    assert decode(text.replace("\n", line_end).encode(encoding)) == text


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["p", "p∨q", "(α∨β)∧γ", "(𝑝∨¬𝑞)∧(𝑞∨𝑟)", "α∨β", "⊥"])
def test_unmarked_utf16_with_little_ascii(text: str, encoding: str) -> None:
    assert decode(f"{text}\n".encode(encoding)) == f"{text}\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"%PDF-1.7\n", "this is a PDF file"),
        (b"PK\x03\x04\0\0word/document.xml", "this is a Word file (docx)"),
        (b"PK\x03\x04\0\0a.cnf", "this is a zip archive"),
        (gzip.compress(b"p", mtime=0)[:-5], "this is a gzip file that is damaged"),
        (b"{\\rtf1 p}", "this is an RTF file"),
        (b"p | q\nr\0", "line 2, column 2: this is binary data, not text: it holds a NUL byte"),
        (b"p\0|q", "line 1, column 2: this is binary data, not text: it holds a NUL byte"),
        (bytes(8), "line 1, column 1: this is binary data, not text: it holds a NUL byte"),
        ("p ∨ ".encode() + b"\xff", "line 1, column 5: this is binary data or damaged text: byte 0xFF"),
    ],
)
def test_refusals(data: bytes, message: str) -> None:
    with pytest.raises(InputError) as refusal:
        decode(data)
    assert str(refusal.value).startswith(message)


def test_size_limit() -> None:
    with pytest.raises(InputError, match="the limit of 200,000,000 bytes"):
        decode(bytes(MAX_FILE_SIZE + 1))
