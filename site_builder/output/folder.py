"""The folder that a build writes into, its packs of small pieces, and its size budget."""

import json
import os
import zlib
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from pathlib import Path

MEGABYTE = 1_000_000
USUAL_LIMIT_MB = 900
"""Where site.toml gives no budget, a warning comes only this near the 1,000 MB that GitHub Pages allows."""
# Exclusive, so that a link into the published site is never written through.
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
PACKS = 8
"""Of each kind, for one event."""
_GZIP = 31
_LEVEL = 2  # level 4 takes half as long again, and saves a twentieth


def compact_events(savings: Mapping[str, int], compact_size: int, budget_mb: float) -> frozenset[str]:
    """`compact_size` is the size with every event compact. `savings` is what each event saves, newest first."""
    room = budget_mb * MEGABYTE - compact_size
    compact = set()
    for event, saving in savings.items():
        if saving > max(room, 0):
            compact.add(event)
        else:
            room -= saving
    return frozenset(compact)


@dataclass
class Folder:
    """Writes files under `path` and notes their sizes."""

    path: Path | None
    """None: nothing is written, and only the sizes are noted."""
    previous: Path | None = None
    """The published site. A file that has not changed is linked from there, and so keeps its time."""
    sizes: dict[str, int] = field(default_factory=dict)
    _made: set[str] = field(default_factory=set)

    def for_worker(self) -> "Folder":
        return Folder(self.path, self.previous)

    def write(self, name: str, content: bytes | str) -> None:
        """`name` is relative, with forward slashes. Each name is written once."""
        data = content.encode() if isinstance(content, str) else content
        self.sizes[name] = len(data)
        if self.path is None:
            return
        # Plain strings, since pathlib would cost more than the writing.
        parent = name.rpartition("/")[0]
        if parent not in self._made:
            os.makedirs(f"{self.path}/{parent}", exist_ok=True)
            self._made.add(parent)
        target = f"{self.path}/{name}"
        if not (self.previous and _link_if_same(f"{self.previous}/{name}", target, data)):
            _create(target, data)

    def clear(self, but: Container[str] = ()) -> None:
        """Take back what was written."""
        for name in [name for name in self.sizes if name not in but]:
            del self.sizes[name]
            if self.path:
                os.unlink(f"{self.path}/{name}")


def _create(target: str, data: bytes) -> None:
    """Writes a file without Python's file objects, which add a third to the time of a small file."""
    descriptor = os.open(target, _NEW_FILE, 0o666)
    try:
        while data:
            data = data[os.write(descriptor, data) :]
    finally:
        os.close(descriptor)


def _link_if_same(old: str, target: str, data: bytes) -> bool:
    try:
        status = os.stat(old)
        if status.st_size != len(data):
            return False
        with open(old, "rb", buffering=0) as file:
            if file.read(len(data)) != data:
                return False
    except OSError:
        return False
    try:
        os.link(old, target)
    except OSError:  # a file system without hard links
        _create(target, data)
        os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))
    return True


def pack_path(folder: str, number: int) -> str:
    # Not .gz, which some hosts would unpack on the way.
    return f"{folder}/{number}.pack"


def pack_of(callsign: str) -> int:
    """The theme's script does the same sum."""
    return sum(callsign.encode()) % PACKS


def packed(pieces: Mapping[str, bytes]) -> bytes:
    """Packs with gzip a line of JSON that lists each piece's name and length, and then the pieces."""
    index = json.dumps([(name, len(piece)) for name, piece in pieces.items()], separators=(",", ":"))
    return zlib.compress(b"".join([index.encode(), b"\n", *pieces.values()]), _LEVEL, _GZIP)
