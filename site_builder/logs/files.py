"""Finds and opens logs in folders and ZIP archives. It follows no link out of the site, and unpacks in memory."""

import copy
import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from site_builder.logs import limits
from site_builder.logs.faults import Unreadable
from site_builder.support.files import is_desktop_file

_README = re.compile(
    r"(?:read_?me|czytaj|liesmich|licen[cs]e)(?:[-_.][a-z]{2})?(?:\.(?:md|markdown|txt|rst|html?))?", re.IGNORECASE
)
UPLOADS = "uploads"
OWNERS_FOLDER = rf"(?:^|/){UPLOADS}(?:-[0-9]+)?/[^/]+/"
_UPLOAD = re.compile(OWNERS_FOLDER + r"(?:[0-9]{4,}|online)-[0-9a-f]{12}\.adi$", re.IGNORECASE)
_LOG_ENDINGS = (".adi", ".adif", ".adx", ".cbr", ".edi", ".csv", ".xls", ".xlsx", ".ods", ".zip")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
# With these methods zipfile sets no bound on what one read may unpack.
_UNBOUNDED = (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)


def is_ignored_file(name: str) -> bool:
    """A README, a desktop's own file, or a hidden file that is not named like a log."""
    hidden = name.startswith(".") and not name[1:].lower().endswith(_LOG_ENDINGS)
    return hidden or is_desktop_file(name) or bool(_README.fullmatch(name))


def is_upload(path: str) -> bool:
    """Whether it is the path of a stored upload."""
    return bool(_UPLOAD.search(path))


def log_at(path: str) -> str:
    """Gives the log that a file is shown as: for an upload, the folder of all its owner's uploads."""
    return path.rpartition("/")[0] if is_upload(path) else path


def without_surrogates(name: str) -> str:
    """A file's name may hold bytes that are not text."""
    return name.encode(errors="replace").decode()


def files_below(folder: Path, boundary: Path, depth: int = 0) -> Iterator[tuple[Path, Unreadable | None]]:
    """Each file that may be a log, in a fixed order, with the reason if it must not be opened."""
    if not os.path.lexists(folder):
        return
    try:
        if not folder.resolve().is_relative_to(boundary) or (depth and folder.is_symlink() and folder.is_dir()):
            yield folder, Unreadable("log_behind_link")
        elif not folder.is_dir():
            yield folder, None
        elif depth > limits.FOLDER_DEPTH:
            yield (
                folder,
                Unreadable("log_folders_too_deep", limit=limits.FOLDER_DEPTH),
            )
        else:
            for name in sorted(os.listdir(folder)):
                if not is_ignored_file(name):
                    yield from files_below(folder / name, boundary, depth + 1)
    except (OSError, RuntimeError):  # before Python 3.13, a loop of links is a RuntimeError
        yield folder, Unreadable("log_path_unreadable")


def file_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise Unreadable("log_is_folder")
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read() if path.is_file() else file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise Unreadable("log_file_unreadable", reason=error.strerror) from None
    return data


def check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise Unreadable("log_too_large", limit=limits.FILE_BYTES // limits.MB)


@dataclass
class Allowance:
    """What one archive, with all those inside it, may still unpack."""

    size: int = limits.UNPACKED_BYTES
    members: int = limits.ARCHIVE_MEMBERS


class ZipArchive:
    """A ZIP file, which may also be a workbook or another document."""

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise Unreadable("zip_damaged") from None
        members = self._zip.infolist()
        size = sum(member.file_size for member in members)
        if size > allowance.size:
            raise Unreadable("zip_too_large", limit=limits.UNPACKED_BYTES // limits.MB)
        if len(members) > allowance.members:
            raise Unreadable("zip_too_many_files", limit=f"{limits.ARCHIVE_MEMBERS:,}")
        allowance.size -= size
        allowance.members -= len(members)
        self.names = set(self._zip.namelist())

    def members(self) -> list[tuple[str, zipfile.ZipInfo]]:
        """The files that may be logs, each with a name that stays below the archive's."""
        found = []
        for member in self._zip.infolist():
            parts = [part for part in re.split(r"[/\\]", member.filename) if part not in ("", ".", "..")]
            if parts and not member.filename.endswith(("/", "\\")) and not any(map(is_ignored_file, parts)):
                found.append((without_surrogates("/".join(parts)), member))
        return sorted(found, key=lambda each: each[0])

    def read(self, member: zipfile.ZipInfo) -> bytes:
        check_size(member.file_size)
        if stat.S_ISLNK(member.external_attr >> 16):
            raise Unreadable("zip_member_is_link")
        if member.flag_bits & 1:
            raise Unreadable("zip_member_locked")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, *_UNBOUNDED):
            raise Unreadable("zip_member_packed_oddly")
        try:
            if member.compress_type in _UNBOUNDED:
                return _unpacked(self._packed(member), member)
            with self._zip.open(member) as file:
                return file.read(member.file_size + 1)
        except _ZIP_ERRORS:
            raise Unreadable("zip_member_damaged") from None

    def _packed(self, member: zipfile.ZipInfo) -> bytes:
        as_stored = copy.copy(member)
        as_stored.compress_type, as_stored.file_size = zipfile.ZIP_STORED, member.compress_size
        del as_stored.CRC  # it is that of the unpacked bytes
        return self._zip.read(as_stored)


def _unpacked(packed: bytes, member: zipfile.ZipInfo) -> bytes:
    """No more than the stated size of a bzip2 or LZMA member."""
    import bz2
    import lzma

    if member.compress_type == zipfile.ZIP_BZIP2:
        data = bz2.BZ2Decompressor().decompress(packed, member.file_size)
    else:
        # ZIP has four bytes of its own before the five of the settings, and leaves out the size after them.
        stream = packed[4:9] + b"\xff" * 8 + packed[9:]
        try:
            data = lzma.LZMADecompressor(lzma.FORMAT_ALONE, limits.UNPACKED_BYTES).decompress(stream, member.file_size)
        except lzma.LZMAError as error:
            raise zipfile.BadZipFile from error
    if zlib.crc32(data) != member.CRC:
        raise zipfile.BadZipFile
    return data
