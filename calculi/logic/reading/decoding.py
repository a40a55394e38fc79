"""From the bytes of a file to text."""

import codecs
import io
import re
from importlib import import_module

from calculi.logic.errors import InputError
from calculi.logic.limits import MAX_FILE_SIZE, MAX_INPUT_SIZE, MAX_LINES

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_SAVE = "save its content as plain text"
_UNPACK = "unpack it first"
_FORMATS = (
    (rb"%PDF-", "a PDF file", _SAVE),
    (rb"(?s)PK\x03\x04.*word/document", "a Word file (docx)", _SAVE),
    (rb"(?s)PK\x03\x04.*(?:xl/workbook|ppt/slides|opendocument)", "an office document", _SAVE),
    (rb"PK(?:\x03\x04|\x05\x06)", "a zip archive", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an office document", _SAVE),
    (rb"\{\\rtf", "an RTF file", _SAVE),
    (rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ", "a file that is compressed twice", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a zstd file", _UNPACK),
    (rb"(?s).{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"aig(?: \d+){5}", "AIGER", "convert it to DIMACS"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", "type its content as plain text"),
)
_COMPRESSED = (
    (rb"\x1f\x8b", "a gzip file", "gzip"),
    (rb"BZh[1-9](?:1AY|\x17rE)", "a bzip2 file", "bz2"),
    (rb"\xfd7zXZ", "an xz file", "lzma"),
)
_CONTROL = [*map(chr, range(9)), *map(chr, range(14, 32))]


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, maybe compressed, with "\\n" for each line end."""
    data = unpacked(data)
    for signature, name, advice in _FORMATS:
        if re.match(signature, data):
            raise InputError(f"this is {name}, not text; {advice}")
    # DOS editors end a file with Ctrl-Z.
    text = _unify_line_ends(_characters(data)).lstrip("\ufeff").rstrip("\x1a")
    # On a large file, a search for each character is much faster than one pattern.
    if found := [place for place in map(text.find, _CONTROL) if place >= 0]:
        code = ord(text[min(found)])
        what = f"the control character U+{code:04X}" if code else "a NUL byte"
        raise _error_after(text[: min(found)], f"this is binary data, not text: it holds {what}")
    return _without_fence(text)


def unpacked(data: bytes) -> bytes:
    check_size(len(data), "bytes", MAX_FILE_SIZE)
    for signature, name, module in _COMPRESSED:
        if re.match(signature, data):
            try:
                with import_module(module).open(io.BytesIO(data)) as file:
                    data = file.read(MAX_FILE_SIZE + 1)
            # Each library has errors of its own, and a Python may lack one.
            except Exception:
                raise InputError(f"this is {name} that is damaged or cut short; {_UNPACK}") from None
            check_size(len(data), "bytes once unpacked", MAX_FILE_SIZE)
            break
    return data


def _without_fence(text: str) -> str:
    """Text that is copied from Markdown may still have its fence. The lines keep their numbers."""
    opening = re.match(r"\s{0,100}```[\w-]*[ \t]*(?=\n)", text)
    if opening and (rest := text.rstrip()).endswith("\n```"):
        return "\n" * opening[0].count("\n") + rest[opening.end() : -len("```")]
    return text


def check_size(size: int, unit: str, limit: int = MAX_INPUT_SIZE) -> None:
    if size > limit:
        raise InputError(
            f"the input is longer than the limit of {limit:,} {unit}; "
            "use a smaller instance, or a production SAT solver for this one"
        )


def lines_of(text: str) -> list[str]:
    check_size(text.count("\n"), "lines", MAX_LINES)
    return text.split("\n")


def _characters(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _strictly(data.removeprefix(mark), encoding)
    if (text := _unmarked_utf16(data)) is not None:
        return text
    try:
        return data.decode()
    except UnicodeDecodeError:
        # Windows-1252 would turn the ∨ and ¬ of a damaged UTF-8 file into letters of names.
        damaged = re.search(rb"\xe2[\x80-\x9f][\x80-\xbf]|\xc2\xac", data)
        return _strictly(data, "UTF-8" if damaged else "Windows-1252")


def _unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 shows in the zero high bytes of its ASCII characters, which all lie on one side."""
    if 0 not in data:
        return None
    even, odd = data[::2].count(0), data[1::2].count(0)
    if even == odd:
        return None
    try:
        text = data.decode("UTF-16-BE" if even > odd else "UTF-16-LE")
    except UnicodeDecodeError:
        return None
    # Other text with a stray NUL decodes too, but not to European letters and mathematical signs.
    unlikely = re.sub("[\0-\u04ff←-⋿⟨⟩𝐀-𝟿]+", "", text)
    return text if len(unlikely) * 2 < len(text) else None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = _unify_line_ends(data[: error.start].decode(encoding))
        cause = f"this is binary data or damaged text: byte 0x{data[error.start]:02X} is not {encoding}"
        raise _error_after(before, f"{cause}; save the file as UTF-8") from None


def _unify_line_ends(text: str) -> str:
    for end in "\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029":
        text = text.replace(end, "\n") if end[0] in text else text
    return text


def _error_after(before: str, cause: str) -> InputError:
    return InputError(cause, before.count("\n") + 1, len(before) - before.rfind("\n"))
