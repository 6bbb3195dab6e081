"""The folder that a build writes into before it is published."""

import os
from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path

# Exclusive, so that a link into the published site is never written through.
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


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
    """Without Python's file objects, which add a third to the time of a small file."""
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
        with open(old, "rb") as file:
            if file.read() != data:
                return False
    except OSError:
        return False
    try:
        os.link(old, target)
    except OSError:  # a file system without hard links
        _create(target, data)
        os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))
    return True
