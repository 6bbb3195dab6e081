"""Reading the site's own text files as editors save them, and replacing a file in one step."""

import codecs
import os
import unicodedata
from pathlib import Path

from site_builder.problems import stop

# UTF-32's little-endian mark begins like UTF-16's, so it comes first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding_of(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if data[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if data[0:4:2] == b"\0\0" else "utf-8"


def read_text(path: Path, display_path: str, errors: str = "strict") -> str:
    return decode_text(path.read_bytes(), display_path, errors)


def decode_text(data: bytes, display_path: str, errors: str = "strict") -> str:
    """The text with plain line ends. A legacy code page cannot be told from another, so it is refused."""
    try:
        text = data.decode(_encoding_of(data), errors)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        fix = "save the file again with the encoding UTF-8 (in Notepad: Save as, Encoding)"
        raise stop(display_path, line, "a letter here is not in UTF-8", fix) from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def replace_file(path: Path, data: bytes) -> None:
    """After a crash the file holds its old bytes or its new ones, never a part."""
    unfinished = path.with_name(f".{path.name}.new")
    try:
        with unfinished.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
