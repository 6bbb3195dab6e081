"""A change, carried out on a copy of the site with JSON Patch (RFC 6902), and then saved all at once."""

import codecs
import copy
import os
import shutil
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import jsonpatch
from jsonpointer import EndOfList, JsonPointer, JsonPointerException

from site_builder.changes.copies import rules_from
from site_builder.changes.form import AttachedPicture, Change, FileChange, Stale, picture_bytes, stale
from site_builder.changes.toml_edits import rewritten
from site_builder.config.loading import load_site
from site_builder.config.toml_file import moment_in, plain, read_toml, same
from site_builder.problems import Problem, Problems, Stop, errors_only, stop, suggest
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.support.files import BYTE_ORDER_MARKS, SOURCE_FOLDERS, is_desktop_file, read_text, replace_file
from site_builder.website.manage.settings import story_fingerprint

_MEMBERS = {"add": "value", "remove": "path", "replace": "value", "move": "from", "copy": "from", "test": "value"}
_MARKS = (codecs.BOM_UTF8, *(mark for mark, _ in BYTE_ORDER_MARKS))
_COPIED = (".md", ".md.txt", ".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif", ".svg", ".pdf", ".ttf", ".otf")


def _at(data: Any, parts: list[str]) -> Any:
    """None where there is nothing, which no TOML value can be mistaken for."""
    for part in parts:
        if not isinstance(data, dict | list):
            return None
        try:
            data = JsonPointer("").walk(data, part)
        except JsonPointerException:
            return None
    return None if isinstance(data, EndOfList) else data


def _holds_null(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_holds_null, value.values() if isinstance(value, dict) else value))
    return value is None


def _alike(one: Any, other: Any) -> bool:
    """Also two ways to write one callsign."""
    if isinstance(one, str) and isinstance(other, str) and not moment_in(one):
        calls = clean(one), clean(other)
        if all(map(is_callsign, calls)):
            return home_call(calls[0]) == home_call(calls[1])
    return same(one, other)


def _apply(data: Any, step: dict[str, Any], path: str) -> Any:
    op, parts = step["op"], JsonPointer(step["path"]).parts
    if op == "test":
        if not same(_at(data, parts), step["value"]):
            raise stale(path, f"'{step['path'] or path}' is not what this change expects it to be")
        return data
    if _holds_null(step.get("value", "")):
        raise ValueError("a setting cannot be null; use remove")
    if op == "add" and not parts:
        return copy.deepcopy(step["value"])
    if parts[-1:] == ["-"] and len(parts) > 1 and "value" in step:
        parent, rows = _at(data, parts[:-2]), _at(data, parts[:-1])
        if op == "add" and rows is None and isinstance(parent, dict):
            rows = parent[parts[-2]] = []
        if isinstance(rows, list):
            others = [row for row in rows if not _alike(row, step["value"])]
            if op == "remove":
                rows[:] = others
                return data
            # Sent twice, a correction is still made once.
            is_a_set = len(parts) == 2 and (path.endswith("/corrections.toml") or parts[0] == "hidden")
            if op == "add" and is_a_set and len(others) < len(rows):
                return data
    if (
        op != "add"
        and _at(data, JsonPointer(step.get("from", "") if op in ("move", "copy") else step["path"]).parts) is None
    ):
        raise ValueError("there is no such key or row")
    return jsonpatch.apply_patch(data, [copy.deepcopy(step)], in_place=True)


def patched(data: dict[str, Any], patch: Any, path: str) -> dict[str, Any]:
    """A new copy of the data of the file at `path`."""
    if not isinstance(patch, list):
        raise stop(path, 1, "the change for this file must be a list", 'write it like [{"op": "replace", ...}]')
    result: Any = copy.deepcopy(data)
    for number, step in enumerate(patch, 1):
        member = _MEMBERS.get(str(step.get("op"))) if isinstance(step, dict) else None
        if not member or member not in step or not isinstance(step.get("path"), str):
            fix = f"give it an op ({', '.join(_MEMBERS)}), a path and, where the op needs one, a value or from"
            raise stop(path, 1, f"step {number} of the change is incomplete", fix)
        try:
            result = _apply(result, step, path)
        except (jsonpatch.JsonPatchException, JsonPointerException, ValueError, TypeError, LookupError) as error:
            # The library's own words quote the whole file, hidden callsigns too.
            why = f": {error}" if type(error) is ValueError else ""
            cause = f"step {number} of the change cannot {step['op']} '{step['path']}'{why}"
            raise stop(path, 1, cause, "write a path like /awards/0/points; rows are counted from 0") from None
    if not isinstance(result, dict):
        raise stop(path, 1, "the change would leave no keys in this file", "make its whole value a JSON object")
    return result


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        shutil.copyfile(source, target)


def _bytes_of(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _put(path: Path, data: bytes | None) -> None:
    """A new file takes the place of the old, so nothing is written through a hard link."""
    if data is None:
        path.unlink(missing_ok=True)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, data)


class Draft:
    def __init__(self, root: Path, scratch: Path) -> None:
        self._root = root
        self.folder = scratch / "site"
        self._before: dict[str, bytes | None] = {}
        self._after: dict[str, bytes | None] = {}
        self.folder.mkdir()
        for name in ("site.toml", "cty.csv", *SOURCE_FOLDERS):
            if (root / name).is_dir():
                shutil.copytree(
                    root / name, self.folder / name, copy_function=_link_or_copy, ignore_dangling_symlinks=True
                )
            elif (root / name).is_file():
                _link_or_copy(str(root / name), str(self.folder / name))

    @property
    def paths(self) -> list[str]:
        """Of the files that differ from the site's."""
        return sorted(path for path, data in self._after.items() if data != self._before[path])

    def carry_out(self, change: Change, attachments: Sequence[AttachedPicture]) -> None:
        """Raises Stop with the faults of all entries; Stale if one of them came too late."""
        faults: list[Problem] = []
        kind = Stop
        alone = sum(entry.kind == "picture" and entry.value is not None for entry in change.entries) == 1
        for entry in change.entries:
            try:
                match entry.kind:
                    case "event":
                        self._copy_event(entry)
                    case "settings":
                        self._settings(entry)
                    case "story":
                        self._story(entry)
                    case "picture":
                        self._picture(entry, attachments, alone)
            except Stop as halt:
                faults += halt.problems
                kind = Stale if isinstance(halt, Stale) else kind
                if entry.kind == "event":
                    break
        if faults:
            raise kind(*faults)

    def save(self) -> None:
        """Writes every file or none."""
        for path in self.paths:
            if _bytes_of(self._root / path) != self._before[path]:
                raise stale(path, "this file was changed while the change was being checked")
        folders = {self._root / folder for path in self.paths for folder in Path(path).parents}
        new_folders = sorted((folder for folder in folders if not folder.exists()), reverse=True)
        written = []
        try:
            # Files that settings name come before them and go after them, for a build that starts meanwhile.
            for path in sorted(self.paths, key=lambda path: (self._after[path] is None, path.endswith(".toml"))):
                _put(self._root / path, self._after[path])
                written.append(path)
        except BaseException:
            for path in reversed(written):
                _put(self._root / path, self._before[path])
            for folder in new_folders:
                with suppress(OSError):
                    folder.rmdir()
            raise

    def _write(self, path: str, data: bytes | None) -> None:
        self._before.setdefault(path, _bytes_of(self.folder / path))
        self._after[path] = data
        _put(self.folder / path, data)

    def _text(self, path: str) -> str:
        return read_text(self.folder / path, path) if (self.folder / path).exists() else ""

    def _write_text(self, path: str, text: str) -> None:
        """In UTF-8, with the line ends and the byte-order mark that the file had."""
        if text != self._text(path):
            old = _bytes_of(self.folder / path) or b""
            text = text.replace("\n", "\r\n") if b"\r\n" in old.replace(b"\0", b"") else text
            self._write(path, text.encode("utf-8-sig" if old.startswith(_MARKS) else "utf-8"))

    def _settings(self, entry: FileChange) -> None:
        data, problems = {}, Problems()
        if (self.folder / entry.path).exists():
            if not (parsed := read_toml(self.folder / entry.path, entry.path, problems)):
                raise Stop(*problems)
            data = plain(parsed[0])
        new = patched(data, entry.value, entry.path)
        self._write_text(entry.path, rewritten(self._text(entry.path), new, entry.path))

    def _story(self, entry: FileChange) -> None:
        given = entry.value if isinstance(entry.value, dict) else {"text": entry.value or ""}
        if not isinstance(given.get("text"), str):
            raise stop(entry.path, 1, "the change does not give this story", 'write it like {"text": "..."}')
        text = unicodedata.normalize("NFC", given["text"].replace("\r\n", "\n")).rstrip()
        old = self._text(entry.path)
        if text == old.rstrip():
            return
        if "was" in given and given["was"] != story_fingerprint(old):
            raise stale(entry.path, "this story is not the one that the change was made for")
        self._write_text(entry.path, text + "\n") if text else self._write(entry.path, None)

    def _picture(self, entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> None:
        data = None if entry.value is None else picture_bytes(entry, attachments, alone)
        if data and _bytes_of(self.folder / entry.path) not in (None, data) and not entry.value.get("replace"):
            raise stale(entry.path, "there is another picture of this name")
        self._write(entry.path, data)

    def _copy_event(self, entry: FileChange) -> None:
        """Rules, stories and pictures. Numbers and corrections stay with the old event."""
        given = entry.value if isinstance(entry.value, dict) else {}
        if type(start := moment_in(given.get("start"))) is not date:
            fix = 'write it like {"like": "voyage", "start": "2026-04-12"}'
            raise stop(entry.path, 1, "the change does not say which event to copy, and to which day", fix)
        if (self.folder / entry.path).exists():
            raise stale(entry.path, "this event already exists")
        with errors_only() as problems:
            events = {event.id: event for event in load_site(self._root, problems).events}
        if not (old := events.get(like := str(given.get("like")))):
            raise stop(entry.path, 1, f"there is no event '{like}' to copy", suggest(like, events))
        for path in old.folder.rglob("*"):
            is_plain_file = path.is_file() and not path.is_symlink() and not is_desktop_file(path.name)
            if is_plain_file and path.name.lower().endswith(_COPIED):
                self._write(f"{entry.path}/{path.relative_to(old.folder).as_posix()}", path.read_bytes())
        self._write(f"{entry.path}/event.toml", rules_from(old, start).encode())
