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
        raise Stop.at(Place(display_path, line), "text_file_not_utf8") from None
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
