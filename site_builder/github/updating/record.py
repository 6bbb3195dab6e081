"""What a site remembers of its builder: the version, where it came from, and the version before."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from site_builder.github.updating.installing import BUILDER, PINS
from site_builder.problems import Place, Stop

RECORD = f"{BUILDER}/release.json"
_STORED = ("site.toml", ".sources.json", "events", "logs")


@dataclass(frozen=True)
class Record:
    """The defaults are those of the first two releases, which wrote no such file."""

    version: str = "0.1.0"
    stored_format: int = 2
    source: str = ""
    """The git repository whose releases the site takes."""
    previous: "Record | None" = None
    stored: str = ""
    """In `previous`: a checksum of what was stored when the site left that version."""

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), indent=2).encode() + b"\n"


def _from_data(data: dict[str, Any]) -> Record:
    known = {field.name: data[field.name] for field in fields(Record) if field.name in data}
    previous = known.pop("previous", None)
    if any(type(value) is not type(getattr(Record, name)) for name, value in known.items()):
        raise ValueError
    return Record(**known, previous=_from_data(previous) if previous else None)


def pinned(root: Path) -> str:
    return (root / PINS).read_text("utf-8-sig", "replace") if (root / PINS).is_file() else ""


def read_record(root: Path) -> Record:
    """The pin is what the workflows install, so a wheel's name wins over the file's version."""
    try:
        record = _from_data(json.loads((root / RECORD).read_bytes())) if (root / RECORD).exists() else Record()
    except (ValueError, TypeError):
        raise Stop.at(Place(RECORD), "release_record_damaged") from None
    pins = pinned(root)
    if wheel := re.search(r"awardsite-(\d[\w.]*)-py3-none-any\.whl", pins):
        record = replace(record, version=wheel[1])
    if not record.source and (address := re.search(r"^awardsite @ git\+(https://\S+)@", pins, re.MULTILINE)):
        record = replace(record, source=address[1])
    return record


def stored_checksum(root: Path) -> str:
    """Changes with any file that a version may have written in its own format."""
    digest = hashlib.sha256()
    paths = (path for name in _STORED for path in (root / name, *(root / name).rglob("*")) if path.is_file())
    for name in sorted(path.relative_to(root).as_posix() for path in paths):
        content = (root / name).read_bytes().replace(b"\r", b"")  # git may change line ends on Windows
        digest.update(name.encode(errors="replace") + hashlib.sha256(content).digest())
    return digest.hexdigest()[:16]


def can_be_read_by(stored_format: int, record: Record, root: Path) -> bool:
    """Whether a version of that format can read the site. If older, only while the newer has stored nothing."""
    if stored_format >= record.stored_format:
        return True
    before = record.previous
    # The notes in a mailbox cannot be seen from here.
    has_mailbox = re.search(rb"(?m)^\s*\[?\s*inbox\b", (root / "site.toml").read_bytes())
    return bool(
        before and stored_format >= before.stored_format and not has_mailbox and before.stored == stored_checksum(root)
    )
