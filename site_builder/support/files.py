"""The site's own text files as editors save them, replacing a file in one step, and file names with a fixed meaning."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from site_builder.problems import Place, Stop

SOURCE_FOLDERS = ("content", "events", "logs", "themes")
"""The folders that a site is built from."""
CACHE_FOLDER = ".awardsite-cache"

_FOLDER_SETTINGS = (".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini")
_OTHER_DESKTOP_FILES = re.compile(
    r"icon\r|__macosx|\$recycle\.bin|@eadir|~\$.*|.*~|.*\.lnk|.*:zone\.identifier|\.[_~].*", re.IGNORECASE | re.DOTALL
)
_WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
# UTF-32's little-endian mark begins like UTF-16's, so it comes first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def is_folder_settings(name: str) -> bool:
    """A file manager's own notes about a folder. They never hold a user's work."""
    return name.lower() in _FOLDER_SETTINGS


def is_desktop_file(name: str) -> bool:
    """Folder settings, and also backup copies, lock files, shortcuts and deleted files."""
    return is_folder_settings(name) or bool(_OTHER_DESKTOP_FILES.fullmatch(name))


def likely_encoding(sample: bytes, *candidates: str) -> str | None:
    import chardet  # it takes 80 ms, and nearly every file is UTF-8

    return chardet.detect(sample, include_encodings=candidates, compat_names=False, no_match_encoding=None)["encoding"]


def wide_encoding(data: bytes) -> str | None:
    """Names the kind of UTF-16 or UTF-32 that text is in, if any."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" not in data[:4000]:
        return None
    # chardet gives up on text that is very short or damaged, but two plain letters at its start are enough.
    if start := re.match(rb"([^\0]\0){2}|(\0[^\0]){2}", data):
        return "utf-16-le" if start[1] else "utf-16-be"
    # It also takes a few zeros in damaged text of any other kind for UTF-16.
    sample = re.sub(rb"(?:\0{4})+", b"", data[:4000])
    return likely_encoding(sample, *_WIDE) if 5 * sample.count(0) > len(sample) else None


def read_text(path: Path, display_path: str, errors: str = "strict") -> str:
    return decode_text(path.read_bytes(), display_path, errors)


def decode_text(data: bytes, display_path: str, errors: str = "strict") -> str:
    """Decodes text, with plain line ends. A legacy code page cannot be told from another, so it is refused."""
    try:
        text = data.decode(wide_encoding(data) or "utf-8", errors)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Stop.at(Place(display_path, line), "text_file_not_utf8") from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def encoded_like(old: bytes, text: str) -> bytes:
    """Encodes a file's new text in UTF-8, with the line ends and the byte-order mark that it had."""
    text = text.replace("\n", "\r\n") if b"\r\n" in old.replace(b"\0", b"") else text
    marks = (codecs.BOM_UTF8, *(mark for mark, _ in BYTE_ORDER_MARKS))
    return text.encode("utf-8-sig" if old.startswith(marks) else "utf-8")


def replace_file(path: Path, data: bytes) -> None:
    """Writes a file in one step: after a crash the file holds its old bytes or its new ones, never a part."""
    unfinished = path.with_name(f".{path.name}.new")
    try:
        with unfinished.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
