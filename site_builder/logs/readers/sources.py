"""What a stored file says of the upload that its records came in. Names of files and senders are only digests."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from site_builder.logs.dates import Period

FIELD = "APP_AWARDSITE_SOURCE"
_SOURCE = re.compile(rf"<{FIELD}:[0-9]+>(\w+)([^<]*)".encode(), re.IGNORECASE)
WRITTEN_BY_US = "Written by awardsite"
_TITLE = f"{WRITTEN_BY_US}, format 3. Do not edit or delete it: later uploads may hold only what differs from it."

Parts = Mapping[str, frozenset[int] | None]
"""Some logs by id, each whole (None) or as the fingerprints of some of its records."""


@dataclass(frozen=True)
class UploadSource:
    sender: str | None = None
    """The `digest` of the sender's id."""
    names: frozenset[str] = frozenset()
    """Each name that it was sent under, as `name_digest` gives it."""
    cut: frozenset[Period] = frozenset()
    """The stretches of time outside the event in which the upload had records, which were not stored."""
    turn: int = 0
    """Its place in the order of its station's uploads. Equal turns arrived together; 0 is before format 3."""
    base: str | None = None
    """The earlier upload whose records it has too, but for `drops`."""
    drops: frozenset[int] = frozenset()
    """The checksums of the base's lines that it lacks."""
    takes: Parts = field(default_factory=dict)
    """What it replaces."""
    left: frozenset[int] = frozenset()
    """The fingerprints of the keys of earlier records that it has on a day that is not stored."""
    remarks: tuple[dict[str, Any], ...] = ()
    """The problems of reading it, at the sender's lines."""
    moved: int = 0
    """The minutes by which its times differ from its first version's. Only a snapshot stores it."""
    miscopies: frozenset[tuple[str, str]] = frozenset()
    """The wrong home calls of its earlier versions, each with the right one. Only a snapshot stores them."""
    references: str | None = None
    """The digest of the `ReferenceRule` that it was read by."""

    def text(self, upload: str) -> str:
        words = [f"from={self.sender}"] if self.sender else []
        words += [f"name={name}" for name in sorted(self.names)]
        words += [f"cut={_edge(start)}/{_edge(end)}" for start, end in sorted(self.cut)]
        words += [f"references={self.references}"] if self.references else []
        return " ".join([upload, *words])


def _hex(numbers: Iterable[int]) -> list[str]:
    return [f"{number:08x}" for number in sorted(numbers)]


def _numbers(words: Iterable[str]) -> frozenset[int]:
    return frozenset(int(word, 16) for word in words)


def parts_text(parts: Parts) -> str:
    """Writes a line for each log."""
    return "".join(" ".join(["takes", log, *_hex(parts[log] or ())]) + "\n" for log in sorted(parts))


def parts_in(text: str) -> Parts:
    """Reads what `parts_text` wrote. Raises ValueError if it is damaged."""
    lines = (line.split() for line in text.splitlines() if line.startswith("takes "))
    return {log: _numbers(prints) or None for _, log, *prints in lines}


def header_text(upload: str, source: UploadSource) -> str:
    """Writes the text that opens the file of one upload. ADIF allows any there, if it has no `<`."""
    lines = [_TITLE, f"upload {source.text(upload)}", f"turn {source.turn}"]
    lines += [" ".join(["base", source.base, *_hex(source.drops)])] if source.base else []
    lines += [f"moved {source.moved}"] if source.moved else []
    lines += [" ".join(["miscopies", *map("=".join, sorted(source.miscopies))])] if source.miscopies else []
    lines += [" ".join(["left", *_hex(source.left)])] if source.left else []
    lines += ["remark " + json.dumps(each, sort_keys=True).replace("<", "\\u003c") for each in source.remarks]
    return "".join(f"{line}\n" for line in lines) + parts_text(source.takes)


def header_in(text: str) -> tuple[str, UploadSource]:
    """Reads what `header_text` wrote, as the upload's id and the rest. Raises ValueError if it is damaged."""
    lines = [line.partition(" ") for line in text.splitlines()]
    words = {name: rest.split() for name, _, rest in lines}
    upload, *about = words.get("upload", [])
    [turn] = words.get("turn", [])
    base, *drops = words.get("base", [""])
    return upload, replace(
        _source(about),
        turn=int(turn),
        moved=int("".join(words.get("moved", "0"))),
        miscopies=frozenset(word.partition("=")[::2] for word in words.get("miscopies", ())),
        base=base or None,
        drops=_numbers(drops),
        takes=parts_in(text),
        left=_numbers(words.get("left", ())),
        remarks=tuple(json.loads(rest) for name, _, rest in lines if name == "remark"),
    )


def digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def name_digest(path: str) -> str:
    """Digests each folder and the file apart, so that a correction can name any of them."""
    parts = unicodedata.normalize("NFC", path).casefold().replace("\\", "/").split("/")
    # The upload form makes people add .txt to a name.
    return "/".join(digest(re.sub(r"(\.\w+)\.txt$", r"\1", part)) for part in parts if part not in ("", "."))


def sources_in(data: bytes) -> dict[str, UploadSource]:
    """Reads what a log of format 2, or a copy in .replaced, says of its uploads, by their ids."""
    found = _SOURCE.findall(data)
    return {upload.decode(): _source(rest.decode(errors="replace").split()) for upload, rest in found}


def _source(words: list[str]) -> UploadSource:
    def values(key: str) -> list[str]:
        return [word.removeprefix(key) for word in words if word.startswith(key)]

    cut = set()
    for start, _, end in (value.partition("/") for value in values("cut=")):
        with suppress(ValueError):  # someone has typed into it
            cut.add((_moment(start, datetime.min), _moment(end, datetime.max)))
    sender, references = (next(iter(values(key)), None) for key in ("from=", "references="))
    return UploadSource(sender, frozenset(values("name=")), frozenset(cut), references=references)


def _edge(moment: datetime) -> str:
    return ".." if moment in (datetime.min, datetime.max) else f"{moment:%Y%m%dT%H%M}"


def _moment(text: str, open_end: datetime) -> datetime:
    return open_end if text == ".." else datetime.strptime(text, "%Y%m%dT%H%M")
