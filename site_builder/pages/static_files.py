"""Files that reach the site as they are."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

from site_builder.file_names import is_desktop_file
from site_builder.output.folder import Folder


def _is_left_out(name: str) -> bool:
    hidden = name.startswith(".") and name != ".well-known"
    return hidden or is_desktop_file(name) or not name.isprintable()


def files_under(folder: Path) -> dict[str, Path]:
    """By relative name, in order; without a desktop's own files, hidden files and links that lead out of the folder."""
    found = {}
    for path in folder.rglob("*"):
        relative = path.relative_to(folder)
        inside = not path.is_symlink() or path.resolve().is_relative_to(folder.resolve())
        if inside and path.is_file() and not any(map(_is_left_out, relative.parts)):
            found[unicodedata.normalize("NFC", relative.as_posix())] = path
    return dict(sorted(found.items()))


def write_files(files: Iterable[tuple[str, str | bytes | Path]], folder: Folder) -> None:
    for name, content in files:
        folder.write(name, content.read_bytes() if isinstance(content, Path) else content)
