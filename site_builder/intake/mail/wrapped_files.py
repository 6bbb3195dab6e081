"""Files that come wrapped in something else than a part of the message: Outlook's winmail.dat, and uuencode."""

import binascii
import re
import struct
from collections.abc import Iterator

WINMAIL = b"\x78\x9f\x3e\x22"
_ATTRIBUTE = struct.Struct("<BII")  # level, id, length
_TITLE, _DATA = 0x00018010, 0x0006800F
_UUENCODED = re.compile(r"^begin [0-7]{3,4} (.{1,200})\n((?:[ -`]{0,90}\n)+?)end *$", re.MULTILINE)


def files_in_winmail(data: bytes) -> Iterator[tuple[str, bytes]]:
    at, name = len(WINMAIL) + 2, ""
    while at + _ATTRIBUTE.size <= len(data):
        _, attribute, length = _ATTRIBUTE.unpack_from(data, at)
        at += _ATTRIBUTE.size
        if attribute == _TITLE:
            name = data[at : at + length].rstrip(b"\0").decode("cp1252", "replace")
        elif attribute == _DATA:
            yield name, data[at : at + length]
            name = ""
        at += length + 2  # a checksum follows


def split_uuencoded(text: str) -> tuple[str, list[tuple[str, bytes]]]:
    """Returns the text without its uuencoded files, and those files. A damaged one stays in the text."""
    files = []

    def take(block: re.Match[str]) -> str:
        # A line's first letter gives its bytes. Some programs add a checksum after them.
        lines = [line[: 1 + (((ord(line[0]) - 32) & 63) * 4 + 2) // 3] for line in block[2].split("\n") if line]
        try:
            files.append((block[1].strip(), b"".join(map(binascii.a2b_uu, lines))))
        except binascii.Error:
            return block[0]
        return ""

    return _UUENCODED.sub(take, text), files
