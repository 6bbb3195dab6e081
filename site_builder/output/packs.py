"""Many small pieces in a few compressed files, from which the theme's script takes the one that it needs."""

import json
import zlib
from collections.abc import Mapping

PACKS = 8
"""Of each kind, for one event."""
_GZIP = 31
_LEVEL = 2  # level 4 takes half as long again, and saves a twentieth


def pack_path(folder: str, number: int) -> str:
    # Not .gz, which some hosts would unpack on the way.
    return f"{folder}/{number}.pack"


def pack_of(callsign: str) -> int:
    """The theme's script does the same sum."""
    return sum(callsign.encode()) % PACKS


def packed(pieces: Mapping[str, bytes]) -> bytes:
    """With gzip: a line of JSON that lists each piece's name and length, and then the pieces."""
    index = json.dumps([(name, len(piece)) for name, piece in pieces.items()], separators=(",", ":"))
    return zlib.compress(b"".join([index.encode(), b"\n", *pieces.values()]), _LEVEL, _GZIP)
