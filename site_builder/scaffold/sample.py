"""Knows the sample site by checksums, so that `start` never takes a club's own work for it."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from site_builder.file_names import is_desktop_file

LISTING = Path(__file__).with_name("sample.txt")
SAMPLE = ("site.toml", "content", "events", "logs")


def listing_of(root: Path) -> Iterator[str]:
    """A line for each file. Ledgers are left out, since every build may add to them."""
    paths = (path for name in SAMPLE for path in (root / name, *(root / name).rglob("*")) if path.is_file())
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        if not name.endswith("/issued.csv") and not any(map(is_desktop_file, name.split("/"))):
            # git may change line ends on Windows.
            data = (root / name).read_bytes().replace(b"\r", b"")
            yield f"{hashlib.sha256(data).hexdigest()[:12]} {name}"


def own_files(root: Path) -> list[str]:
    """Those that were added to the sample or changed."""
    known = set(LISTING.read_text("utf-8").splitlines())
    return [line.partition(" ")[2] for line in listing_of(root) if line not in known]
