"""JSON as one short word, for links, a browser's storage and the end of a download."""

import base64
import json
import zlib
from typing import Any


def pack(text: str) -> str:
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def unpack(word: str, longest: int) -> Any:
    """The value of the JSON text. Raises ValueError if it is damaged or has more than `longest` bytes."""
    unpacker = zlib.decompressobj()
    try:
        value = json.loads(unpacker.decompress(base64.urlsafe_b64decode(word + "=="), longest + 1))
    except (RecursionError, zlib.error) as error:
        raise ValueError(error) from None
    if not unpacker.eof:
        raise ValueError("it is cut short")
    return value
