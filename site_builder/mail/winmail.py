"""The files inside winmail.dat, in which Outlook packs all attachments of a "rich text" message (MS-OXTNEF)."""

import struct
from collections.abc import Iterator

SIGNATURE = b"\x78\x9f\x3e\x22"
_ATTRIBUTE = struct.Struct("<BII")  # level, id, length
_TITLE, _DATA = 0x00018010, 0x0006800F


def files_in_winmail(data: bytes) -> Iterator[tuple[str, bytes]]:
    at, name = len(SIGNATURE) + 2, ""
    while at + _ATTRIBUTE.size <= len(data):
        _, attribute, length = _ATTRIBUTE.unpack_from(data, at)
        at += _ATTRIBUTE.size
        if attribute == _TITLE:
            name = data[at : at + length].rstrip(b"\0").decode("cp1252", "replace")
        elif attribute == _DATA:
            yield name, data[at : at + length]
            name = ""
        at += length + 2  # a checksum follows
