"""Reads a change and its pictures, and decides which files it may reach."""

import base64
import io
import json
import re
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

from site_builder.config import limits
from site_builder.config.toml_file import is_too_deep
from site_builder.config.values import is_identifier
from site_builder.problems import Place, Problem, Stop
from site_builder.problems.messages import Message
from site_builder.support.camera_data import without_camera_data

Kind = Literal["settings", "story", "picture", "event", "deletion", "ledger", "logs", "table"]
_ORDER = {"deletion": 0, "event": 1, "ledger": 3, "table": 4, "logs": 5}
"""Any other kind has the place 2."""
_KINDS: dict[str, Kind] = {
    "event.toml": "settings",
    "corrections.toml": "settings",
    "issued.csv": "ledger",
    "results.csv": "table",
}
STORY = re.compile(r"(about|rules)(\.[a-z]{2,3}([-_][a-z0-9]{2,8})*)?\.md(\.txt)?", re.IGNORECASE)
# No SVG, which can hold a script.
PICTURE = re.compile(r'(?![. ])[^\\/:*?"<>|\x00-\x1f]{1,100}\.(jpe?g|png|webp|gif|pdf)', re.IGNORECASE)
_FENCE = re.compile(r"\A\s*`{3,}\w*\n(.*)\n\s*`{3,}\s*\Z", re.DOTALL)
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *\.", re.IGNORECASE)
_LANGUAGE = re.compile(r'"language"\s*:\s*"([\w-]{2,20})"')
_ENDING = re.compile(r"\.(jpe?g|png|webp|gif|pdf)$")


class Stale(Stop):
    """The site's files are no longer those for which the change was made."""


@dataclass(frozen=True)
class FileChange:
    path: str
    kind: Kind
    value: Any

    @property
    def event(self) -> str | None:
        return None if self.path == "site.toml" else self.path.split("/")[1]


@dataclass(frozen=True)
class Change:
    entries: list[FileChange]
    """Each comes after those that it builds on."""
    language: str | None
    """The language of the reply."""


def _kind_of(path: str, value: Any) -> Kind | None:
    match path.split("/"):
        case ["site.toml"]:
            return "settings"
        case ["events", event] if is_identifier(event):
            return "deletion" if value is None else "event"
        case ["logs", event] if is_identifier(event):
            return "logs"
        case ["events", event, name] if is_identifier(event) and not _WINDOWS_DEVICE.match(name):
            if name in _KINDS:
                return _KINDS[name]
            return "story" if STORY.fullmatch(name) else "picture" if PICTURE.fullmatch(name) else None
    return None


def language_in(text: str) -> str | None:
    """Finds the language that a change asks for, even in one that was cut short."""
    found = _LANGUAGE.search(text)
    return found[1] if found else None


def _parse(text: str, name: str) -> Any:
    def each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise Stop.at(Place(name), "change_has_key_twice", key=key)
            found[key] = value
        return found

    def no_constant(word: str) -> NoReturn:
        raise Stop.at(Place(name), "change_has_no_number", word=word.lower())

    if len(text) > limits.CHANGE_BYTES:
        raise Stop.at(Place(name), "change_too_large", megabytes=limits.CHANGE_BYTES // 1_000_000)
    try:
        with suppress(RecursionError):
            data = json.loads(_FENCE.sub(r"\1", text), parse_constant=no_constant, object_pairs_hook=each_key_once)
            if not is_too_deep(data):
                json.dumps(data, ensure_ascii=False, allow_nan=False).encode()  # refuses half a character, and 1e999
                return data
    except ValueError as error:
        place = Place(name, getattr(error, "lineno", 1))
        raise Stop.at(place, "change_is_no_json", detail=str(getattr(error, "msg", error)).lower()) from None
    raise Stop.at(Place(name), "nested_too_deeply", most=limits.NESTING)


def read_change(text: str, name: str, root: Path) -> Change:
    """Reads a change from its text. `name` stands for the change in messages."""
    data = _parse(text.lstrip("\ufeff").replace("\r\n", "\n"), name)
    if not isinstance(data, dict):
        raise Stop.at(Place(name), "change_is_no_object")
    language = data.pop("language", None)
    entries: list[FileChange] = []
    refused: list[Problem] = []
    for path, value in data.items():
        if (kind := _kind_of(path, value)) and not is_behind_link(root, path):
            entries.append(FileChange(path, kind, value))
        else:
            refused.append(Problem.at(Place(name), "error", "change_out_of_reach", file=path))
    if refused:
        raise Stop(*refused)
    deleted = {entry.event for entry in entries if entry.kind == "deletion"}
    entries = [entry for entry in entries if entry.kind == "deletion" or entry.event not in deleted]
    return Change(sorted(entries, key=lambda entry: _ORDER.get(entry.kind, 2)), str(language) if language else None)


def is_behind_link(root: Path, path: str) -> bool:
    """Says whether a link would lead a change to some other file."""
    return any((root / part).is_symlink() for part in [Path(path), *Path(path).parents[:-1]])


def requests_in(entry: FileChange, verb: str, keys: Mapping[str, Any], example: str) -> list[dict[str, Any]]:
    """Reads an entry like {"remove": [{...}]}. `keys` gives the type of each key that a request may have."""

    def is_known(key: str, value: Any) -> bool:
        # An empty value must not widen a request to all logs or all awards.
        return key in keys and isinstance(value, keys[key]) and value != [] and str(value).strip() != ""

    requests = entry.value.get(verb) if isinstance(entry.value, dict) and len(entry.value) == 1 else None
    if not isinstance(requests, list) or not all(
        isinstance(request, dict) and all(starmap(is_known, request.items())) for request in requests
    ):
        raise Stop.at(Place(entry.path), "change_entry_malformed", form=example)
    if len(requests) > limits.CHANGE_REQUESTS:
        raise Stop.at(Place(entry.path), "change_has_many_steps", most=limits.CHANGE_REQUESTS)
    return requests


class AttachedPicture(NamedTuple):
    name: str
    data: bytes


def _stem(name: str) -> str:
    """What is left of a name after an upload has dropped its ending and changed its spaces."""
    return "".join(filter(str.isalnum, _ENDING.sub("", name.lower())))


def with_names(change: Change, attachments: Sequence[AttachedPicture]) -> list[AttachedPicture]:
    """Names the one attachment that is left over after the one file that is missing, since GitHub may drop names."""
    asked = [entry.value for entry in change.entries if isinstance(entry.value, dict) and "attached" in entry.value]
    left, missing = list(attachments), set()
    for value in asked:
        found = [each for each in attachments if len(each.data) == value.get("bytes")]
        found = found or [each for each in attachments if _stem(each.name) == _stem(str(value["attached"]))]
        left = [each for each in left if each not in found]
        if not found:
            missing.add(str(value["attached"]))
    if len(missing) == 1 and len({each.data for each in left}) == 1:
        return [*attachments, AttachedPicture(missing.pop(), left[0].data)]
    if 1 < len(missing) <= len(left):
        raise Stop.at(Place(change.entries[0].path), "change_pictures_unnamed", names=sorted(missing))
    return list(attachments)


def _attached(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> bytes:
    name = str(entry.value["attached"])
    by_size = [each for each in attachments if len(each.data) == entry.value.get("bytes")]
    by_name = [each for each in attachments if _stem(each.name) == _stem(name)]
    for found in (by_size, by_name, attachments if alone else ()):
        if len({each.data for each in found}) == 1:
            return found[0].data
    kind = "change_table_not_attached" if entry.kind == "table" else "change_picture_not_attached"
    raise Stop.at(Place(entry.path), kind, name=name)


def _check_picture(data: bytes, path: str) -> None:
    from PIL import Image

    place, too_many = Place(path), Message("change_picture_has_many_pixels", millions=limits.PICTURE_PIXELS // 10**6)
    if len(data) > limits.PICTURE_BYTES:
        raise Stop.at(place, "change_picture_too_large", megabytes=limits.PICTURE_BYTES // 1_000_000)
    if path.lower().endswith(".pdf"):
        if b"%PDF-" not in data[:1024]:
            raise Stop.at(place, "change_picture_unreadable")
        return
    try:
        with (
            warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning),
            Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP", "GIF")) as image,
        ):
            if image.width * image.height > limits.PICTURE_PIXELS:
                raise Stop.at(place, too_many)
            image.thumbnail((64, 64))  # reads it to its end
    except Image.DecompressionBombError:
        raise Stop.at(place, too_many) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Stop.at(place, "change_picture_unreadable") from None


def picture_bytes(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> bytes:
    """Gives an entry's picture. If it is `alone` in the change, a single attachment is it, whatever its name."""
    if (data := _file_in(entry, attachments, alone)) is None:
        raise Stop.at(Place(entry.path), "change_gives_no_picture")
    _check_picture(data, entry.path)
    return without_camera_data(data)


def table_in(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> tuple[str, bytes]:
    """Gives an entry's table, after its name in messages."""
    given = entry.value if isinstance(entry.value, dict) else {"text": entry.value}
    data = given["text"].encode() if isinstance(given.get("text"), str) else _file_in(entry, attachments, alone)
    if data is None:
        raise Stop.at(Place(entry.path), "change_entry_malformed", form='{"attached": "results.xlsx"}')
    return str(given.get("attached", "table"))[:100], data


def _file_in(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> bytes | None:
    if isinstance(entry.value, dict) and "attached" in entry.value:
        return _attached(entry, attachments, alone)
    try:
        return base64.b64decode(entry.value["base64"])
    except (TypeError, KeyError, ValueError):
        return None
