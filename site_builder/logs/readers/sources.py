"""What a stored log says about the uploads that its records came in. Names of files and senders are only digests."""

import hashlib
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from site_builder.logs.dates import Period

FIELD = "APP_AWARDSITE_SOURCE"
_SOURCE = re.compile(rf"<{FIELD}:[0-9]+>(\w+)([^<]*)".encode(), re.IGNORECASE)


@dataclass(frozen=True)
class UploadSource:
    sender: str | None = None
    """The `digest` of the sender's id."""
    names: frozenset[str] = frozenset()
    """Each name that it was sent under, as `name_digest` gives it."""
    cut: frozenset[Period] = frozenset()
    """The stretches of time outside the event in which the upload had records, which were not stored."""

    def text(self, upload: str) -> str:
        words = [f"from={self.sender}"] if self.sender else []
        words += [f"name={name}" for name in sorted(self.names)]
        words += [f"cut={_edge(start)}/{_edge(end)}" for start, end in sorted(self.cut)]
        return " ".join([upload, *words])


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def name_digest(path: str) -> str:
    """Digests each folder and the file apart, so that a correction can name any of them."""
    parts = unicodedata.normalize("NFC", path).casefold().replace("\\", "/").split("/")
    # The upload form makes people add .txt to a name.
    return "/".join(digest(re.sub(r"(\.\w+)\.txt$", r"\1", part)) for part in parts if part not in ("", "."))


def sources_in(data: bytes) -> dict[str, UploadSource]:
    """Reads what a stored log says of its uploads, by their ids."""
    found = _SOURCE.findall(data)
    return {upload.decode(): _source(rest.decode(errors="replace").split()) for upload, rest in found}


def _source(words: list[str]) -> UploadSource:
    def values(key: str) -> list[str]:
        return [word.removeprefix(key) for word in words if word.startswith(key)]

    cut = set()
    for start, _, end in (value.partition("/") for value in values("cut=")):
        with suppress(ValueError):  # someone has typed into it
            cut.add((_moment(start, datetime.min), _moment(end, datetime.max)))
    return UploadSource(next(iter(values("from=")), None), frozenset(values("name=")), frozenset(cut))


def _edge(moment: datetime) -> str:
    return ".." if moment in (datetime.min, datetime.max) else f"{moment:%Y%m%dT%H%M}"


def _moment(text: str, open_end: datetime) -> datetime:
    return open_end if text == ".." else datetime.strptime(text, "%Y%m%dT%H%M")
