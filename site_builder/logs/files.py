"""Finding and opening logs in folders. No link is followed outside the site."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from site_builder.file_names import is_desktop_file
from site_builder.logs import limits
from site_builder.logs.faults import Unreadable

_README = re.compile(
    r"(?:read_?me|czytaj|liesmich|licen[cs]e)(?:[-_.][a-z]{2})?(?:\.(?:md|markdown|txt|rst|html?))?", re.IGNORECASE
)
_LOG_ENDINGS = (".adi", ".adif", ".adx", ".cbr", ".edi", ".csv", ".xls", ".xlsx", ".ods", ".zip")


def is_ignored_file(name: str) -> bool:
    """A README, a desktop's own file, or a hidden file that is not named like a log."""
    hidden = name.startswith(".") and not name[1:].lower().endswith(_LOG_ENDINGS)
    return hidden or is_desktop_file(name) or bool(_README.fullmatch(name))


def without_surrogates(name: str) -> str:
    """A file's name may hold bytes that are not text."""
    return name.encode(errors="replace").decode()


def files_below(folder: Path, boundary: Path, depth: int = 0) -> Iterator[tuple[Path, Unreadable | None]]:
    """Each file that may be a log, in a fixed order, with the reason if it must not be opened."""
    if not os.path.lexists(folder):
        return
    try:
        if not folder.resolve().is_relative_to(boundary) or (depth and folder.is_symlink() and folder.is_dir()):
            cause = "this is a link to a folder or to something outside the site, and was not followed"
            yield folder, Unreadable(cause, "put a copy of the log in its place")
        elif not folder.is_dir():
            yield folder, None
        elif depth > limits.FOLDER_DEPTH:
            yield (
                folder,
                Unreadable(
                    f"the number of folders inside each other is over the limit of {limits.FOLDER_DEPTH}",
                    "move the logs up",
                ),
            )
        else:
            for name in sorted(os.listdir(folder)):
                if not is_ignored_file(name):
                    yield from files_below(folder / name, boundary, depth + 1)
    except (OSError, RuntimeError):  # before Python 3.13, a loop of links is a RuntimeError
        yield folder, Unreadable("this cannot be opened", "check that you may read it and that it is not a broken link")


def file_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise Unreadable("this is a folder", "name a log file in it")
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        cause = f"the file cannot be opened ({error.strerror})"
        raise Unreadable(cause, "check that it exists and that you may read it") from None
    return data


def check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        cause = f"the file is larger than the limit of {limits.FILE_BYTES // limits.MB} MB"
        raise Unreadable(cause, "export only the days of the event, or split the log")


@dataclass
class Allowance:
    """What one archive, with all those inside it, may still unpack."""

    size: int = limits.UNPACKED_BYTES
    members: int = limits.ARCHIVE_MEMBERS
