"""A change, carried out on a copy of the site with JSON Patch (RFC 6902), and then saved all at once."""

import codecs
import copy
import json
import os
import shutil
import unicodedata
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

import jsonpatch
from jsonpointer import EndOfList, JsonPointer, JsonPointerException

from site_builder.changes.copies import copied_files
from site_builder.changes.form import AttachedPicture, Change, FileChange, Stale, picture_bytes
from site_builder.changes.toml_edits import rewritten
from site_builder.config import limits
from site_builder.config.loading import load_site
from site_builder.config.saving import bytes_of, put, save_together
from site_builder.config.toml_file import is_too_deep, moment_in, plain, read_toml, same, values_in
from site_builder.problems import Place, Problem, Problems, Stop, errors_only
from site_builder.problems.messages import suggestion
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.support.files import BYTE_ORDER_MARKS, SOURCE_FOLDERS, read_text
from site_builder.website.manage.settings import story_fingerprint

_MEMBERS = {"add": "value", "remove": "path", "replace": "value", "move": "from", "copy": "from", "test": "value"}
_MARKS = (codecs.BOM_UTF8, *(mark for mark, _ in BYTE_ORDER_MARKS))


def _at(data: Any, parts: list[str]) -> Any:
    """Finds the value at a path, or else None, which no TOML value can be mistaken for."""
    for part in parts:
        if not isinstance(data, dict | list):
            return None
        try:
            data = JsonPointer("").walk(data, part)
        except JsonPointerException:
            return None
    return None if isinstance(data, EndOfList) else data


def _alike(one: Any, other: Any) -> bool:
    """Says whether two values are the same, or are two ways to write one callsign."""
    if isinstance(one, str) and isinstance(other, str) and not moment_in(one):
        calls = clean(one), clean(other)
        if all(map(is_callsign, calls)):
            return home_call(calls[0]) == home_call(calls[1])
    return same(one, other)


def _same_account(one: Any, other: Any) -> bool:
    return len({str(name).strip().removeprefix("@").lower() for name in (one, other)}) == 1


def _make_list(data: Any, parts: list[str]) -> None:
    """Makes the list at a path, and the tables on the way to it, where they are missing."""
    for depth, part in enumerate(parts):
        if isinstance(table := _at(data, parts[:depth]), dict):
            table.setdefault(part, [] if depth == len(parts) - 1 else {})


def _value_of(data: Any, step: dict[str, Any]) -> Any:
    """Finds the value that a step moves, copies, replaces or removes."""
    return _at(data, JsonPointer(step["from" if step["op"] in ("move", "copy") else "path"]).parts)


def _apply(data: Any, step: dict[str, Any], number: int, place: Place) -> Any:
    op, parts, path = step["op"], JsonPointer(step["path"]).parts, place.path
    if op == "test":
        if not same(_at(data, parts), step["value"]):
            raise Stale.at(place, "setting_changed_meanwhile", setting=step["path"] or path)
        return data
    if any(value is None for _, value in values_in(step.get("value", ""))):
        raise Stop.at(place, "change_step_gives_null", number=number, op=op, setting=step["path"])
    if op == "add" and not parts:
        return copy.deepcopy(step["value"])
    if parts[-1:] == ["-"] and len(parts) > 1 and "value" in step:
        if op == "add":
            _make_list(data, parts[:-1])
        if isinstance(rows := _at(data, parts[:-1]), list):
            are_accounts = parts[:2] == ["uploads", "accounts"]
            others = [row for row in rows if not (_same_account if are_accounts else _alike)(row, step["value"])]
            if op == "remove":
                rows[:] = others
                return data
            # Sent twice, a correction is still made once.
            is_a_set = len(parts) == 2 and (path.endswith("/corrections.toml") or parts[0] == "hidden")
            if op == "add" and (is_a_set or are_accounts) and len(others) < len(rows):
                return data
    if op != "add" and _value_of(data, step) is None:
        raise Stop.at(place, "change_step_finds_nothing", number=number, op=op, setting=step["path"])
    return jsonpatch.apply_patch(data, [copy.deepcopy(step)], in_place=True)


def patched(data: dict[str, Any], patch: Any, path: str) -> dict[str, Any]:
    """Applies a patch to a new copy of the data of the file at `path`."""
    if not isinstance(patch, list):
        raise Stop.at(Place(path), "change_is_no_list")
    if len(patch) > limits.CHANGE_STEPS:
        raise Stop.at(Place(path), "change_has_many_steps", most=limits.CHANGE_STEPS)
    result: Any = copy.deepcopy(data)
    written = 0
    for number, step in enumerate(patch, 1):
        member = _MEMBERS.get(str(step.get("op"))) if isinstance(step, dict) else None
        if not member or member not in step or not isinstance(step.get("path"), str):
            raise Stop.at(Place(path), "change_step_incomplete", number=number, ops=_MEMBERS.keys())
        place = Place(path)
        try:
            place = Place(path, pointer=JsonPointer(step["path"]).path)
            if step["op"] not in ("test", "remove"):
                # Each `copy` may double the data, so it is measured before it is made.
                value = _value_of(result, step) if member == "from" else step["value"]
                written += len(json.dumps(value, ensure_ascii=False))
                if written > limits.TOML_BYTES:
                    raise Stop.at(Place(path), "settings_too_large", megabytes=limits.TOML_BYTES // 1_000_000)
                if is_too_deep(value, above=step["path"].count("/")):
                    raise Stop.at(Place(path), "nested_too_deeply", most=limits.NESTING)
            result = _apply(result, step, number, place)
        except (jsonpatch.JsonPatchException, JsonPointerException, ValueError, TypeError, LookupError):
            # The library's own words quote the whole file, hidden callsigns too.
            raise Stop.at(place, "change_step_fails", number=number, op=step["op"], setting=step["path"]) from None
    if not isinstance(result, dict):
        raise Stop.at(Place(path), "change_leaves_no_keys")
    return result


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        shutil.copyfile(source, target)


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
        """The paths of the files that differ from the site's."""
        return sorted(path for path, data in self._after.items() if data != self._before[path])

    def carry_out(self, change: Change, attachments: Sequence[AttachedPicture]) -> None:
        """Makes the change in the copy. Raises Stop with all entries' faults, or Stale if one came too late."""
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

    def save(self, mark: str | None) -> None:
        """Writes every file or none."""
        for path in self.paths:
            if bytes_of(self._root / path) != self._before[path]:
                raise Stale.at(Place(path), "file_changed_meanwhile")
        save_together(self._root, {path: self._after[path] for path in self.paths}, mark)

    def _write(self, path: str, data: bytes | None) -> None:
        self._before.setdefault(path, bytes_of(self.folder / path))
        self._after[path] = data
        put(self.folder / path, data)

    def _text(self, path: str) -> str:
        return read_text(self.folder / path, path) if (self.folder / path).exists() else ""

    def _write_text(self, path: str, text: str) -> None:
        """Writes it in UTF-8, with the line ends and the byte-order mark that the file had."""
        if text != self._text(path):
            old = bytes_of(self.folder / path) or b""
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
            raise Stop.at(Place(entry.path), "change_gives_no_story")
        text = unicodedata.normalize("NFC", given["text"].replace("\r\n", "\n")).rstrip()
        old = self._text(entry.path)
        if text == old.rstrip():
            return
        if "was" in given and given["was"] != story_fingerprint(old):
            raise Stale.at(Place(entry.path), "story_changed_meanwhile")
        if text:
            self._write_text(entry.path, text + "\n")
        else:
            self._write(entry.path, None)

    def _picture(self, entry: FileChange, attachments: Sequence[AttachedPicture], alone: bool) -> None:
        data = None if entry.value is None else picture_bytes(entry, attachments, alone)
        if data and bytes_of(self.folder / entry.path) not in (None, data) and not entry.value.get("replace"):
            raise Stale.at(Place(entry.path), "picture_name_taken")
        self._write(entry.path, data)

    def _copy_event(self, entry: FileChange) -> None:
        given = entry.value if isinstance(entry.value, dict) else {}
        if type(start := moment_in(given.get("start"))) is not date:
            raise Stop.at(Place(entry.path), "change_gives_no_event")
        if (self.folder / entry.path).exists():
            raise Stale.at(Place(entry.path), "event_made_meanwhile")
        with errors_only() as problems:
            events = {event.id: event for event in load_site(self._root, problems).events}
        if not (old := events.get(like := str(given.get("like")))):
            raise Stop.at(Place(entry.path), "no_event_to_copy", event=like, advice=suggestion(like, events))
        for name, data in copied_files(old, start).items():
            self._write(f"{entry.path}/{name}", data)
