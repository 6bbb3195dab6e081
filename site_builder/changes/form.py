"""Reads a change and its pictures, and decides which files it may reach."""

import base64
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

from site_builder.config.values import is_identifier
from site_builder.problems import Problem, Stop, stop

Kind = Literal["settings", "story", "picture", "event"]
STORY = re.compile(r"(about|rules)(\.[a-z]{2,3}([-_][a-z0-9]{2,8})*)?\.md(\.txt)?", re.IGNORECASE)
# No SVG, which can hold a script.
PICTURE = re.compile(r'(?![. ])[^\\/:*?"<>|\x00-\x1f]{1,100}\.(jpe?g|png|webp|gif|pdf)', re.IGNORECASE)
_FENCE = re.compile(r"\A\s*`{3,}\w*\n(.*)\n\s*`{3,}\s*\Z", re.DOTALL)
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *\.", re.IGNORECASE)
_REACH = "a change reaches only site.toml and, under events/<event>/, event.toml, corrections.toml, stories, pictures"
MOST_BYTES = 25_000_000
_ENDING = re.compile(r"\.(jpe?g|png|webp|gif|pdf)$")


class Stale(Stop):
    """The site's files are no longer those for which the change was made."""


def stale(path: str, cause: str) -> Stale:
    return Stale(*stop(path, 1, cause, "reload the organiser's page, and make the change again").problems)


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
    """Copies of events come first, since the other entries build on them."""
    language: str | None
    """Of the reply."""


def _kind_of(path: str) -> Kind | None:
    match path.split("/"):
        case ["site.toml"]:
            return "settings"
        case ["events", event] if is_identifier(event):
            return "event"
        case ["events", event, name] if is_identifier(event) and not _WINDOWS_DEVICE.match(name):
            if name in ("event.toml", "corrections.toml"):
                return "settings"
            return "story" if STORY.fullmatch(name) else "picture" if PICTURE.fullmatch(name) else None
    return None


def _no_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a number")


def _each_key_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"'{key}' is given twice")
        found[key] = value
    return found


def _parse(text: str, name: str) -> Any:
    try:
        data = json.loads(_FENCE.sub(r"\1", text), parse_constant=_no_constant, object_pairs_hook=_each_key_once)
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()  # refuses half a character, and 1e999
    except (ValueError, RecursionError) as error:
        cause = f"this is not valid JSON ({str(getattr(error, 'msg', error)).lower()})"
        fix = "copy the whole change again from the organiser's page"
        raise stop(name, getattr(error, "lineno", 1), cause, fix) from None
    return data


def read_change(text: str, name: str, root: Path) -> Change:
    """`name` stands for the change in messages."""
    data = _parse(text.lstrip("\ufeff").replace("\r\n", "\n"), name)
    if not isinstance(data, dict):
        raise stop(name, 1, "a change must be a JSON object", 'write it like {"site.toml": [...]}')
    language = data.pop("language", None)
    entries: list[FileChange] = []
    refused: list[Problem] = []
    for path, value in data.items():
        # A link would lead the change to some other file.
        if (kind := _kind_of(path)) and not any(
            (root / part).is_symlink() for part in (path, *Path(path).parents[:-1])
        ):
            entries.append(FileChange(path, kind, value))
        else:
            refused += stop(name, 1, f"'{path}' cannot be changed in this way", _REACH).problems
    if refused:
        raise Stop(*refused)
    return Change(sorted(entries, key=lambda entry: entry.kind != "event"), str(language) if language else None)


class AttachedPicture(NamedTuple):
    name: str
    data: bytes


def _stem(name: str) -> str:
    """What is left of a name after an upload has dropped its ending and changed its spaces."""
    return "".join(filter(str.isalnum, _ENDING.sub("", name.lower())))


def _attached(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> bytes:
    name = str(entry.value["attached"])
    by_size = [each for each in attachments if len(each.data) == entry.value.get("bytes")]
    by_name = [each for each in attachments if _stem(each.name) == _stem(name)]
    for found in (by_size, by_name, attachments if alone else ()):
        if len({each.data for each in found}) == 1:
            return found[0].data
    raise stop(entry.path, 1, f"the picture '{name}' did not come with the change", "attach it, and send it again")


def _is_picture(data: bytes, path: str) -> bool:
    from PIL import Image

    if path.lower().endswith(".pdf"):
        return b"%PDF-" in data[:1024]
    try:
        with Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP", "GIF")) as image:
            image.thumbnail((64, 64))  # reads it to its end
    except (OSError, ValueError, SyntaxError, EOFError, Image.DecompressionBombError):
        return False
    return True


def picture_bytes(entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> bytes:
    """`alone`: the change has no other picture, so a single attachment is this one, whatever its name."""
    if isinstance(entry.value, dict) and "attached" in entry.value:
        data = _attached(entry, attachments, alone)
    else:
        try:
            data = base64.b64decode(entry.value["base64"])
        except (TypeError, KeyError, ValueError):
            fix = 'write it like {"attached": "art.jpg"} or {"base64": "..."}'
            raise stop(entry.path, 1, "the change does not give this picture", fix) from None
    if len(data) > MOST_BYTES:
        cause = f"this picture is larger than {MOST_BYTES // 1_000_000} MB"
        raise stop(entry.path, 1, cause, "save it as a JPEG file, about 3500 pixels wide")
    if not _is_picture(data, entry.path):
        raise stop(entry.path, 1, "this is not a picture that can be read", "save it again as a JPEG or PNG file")
    return data
