"""ZIP archives, read in memory. Nothing is unpacked to disk."""

import copy
import io
import re
import stat
import zipfile
import zlib

from site_builder.logs import limits
from site_builder.logs.faults import Unreadable
from site_builder.logs.files import Allowance, check_size, is_ignored_file, without_surrogates

_UNPACK = "unpack it and send the logs themselves"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
# With these methods zipfile sets no bound on what one read may unpack.
_UNBOUNDED = (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)


class Archive:
    """A ZIP file, which may also be a workbook or another document."""

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise Unreadable("this ZIP archive or workbook is damaged or incomplete", "send it again") from None
        members = self._zip.infolist()
        size = sum(member.file_size for member in members)
        if size > allowance.size:
            cause = f"the archive unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MB} MB"
            raise Unreadable(cause, _UNPACK)
        if len(members) > allowance.members:
            raise Unreadable(f"the archive contains more than the limit of {limits.ARCHIVE_MEMBERS:,} files", _UNPACK)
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
            raise Unreadable("this is a link, and was not followed", "put the log itself into the archive")
        if member.flag_bits & 1:
            raise Unreadable("this file is locked with a password", _UNPACK)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, *_UNBOUNDED):
            raise Unreadable("this file is packed in an unusual way", _UNPACK)
        try:
            if member.compress_type in _UNBOUNDED:
                return _unpacked(self._packed(member), member)
            with self._zip.open(member) as file:
                return file.read(member.file_size + 1)
        except _ZIP_ERRORS:
            raise Unreadable("this file is damaged inside its archive", "send it again") from None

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
