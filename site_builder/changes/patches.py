"""JSON Patch (RFC 6902) on the data of a TOML file."""

import copy
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import jsonpatch
from jsonpointer import EndOfList, JsonPointer, JsonPointerException

from site_builder.changes.form import Stale
from site_builder.config import limits
from site_builder.config.toml_file import is_too_deep, moment_in, same, values_in
from site_builder.problems import Place, Stop
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.website.manage.settings import row_fingerprint

_MEMBERS = {"add": "value", "remove": "path", "replace": "value", "move": "from", "copy": "from", "test": "value"}
Test = tuple[list[str], Any]
"""A path, and the value that it must have."""


def _at(data: Any, parts: list[str]) -> Any:
    """Finds the value at a path, or else None, which no TOML value can be mistaken for."""
    for part in parts:
        if not isinstance(data, dict | list):
            return None
        if part == "fingerprint" and isinstance(data, dict) and "reason" in data:
            return row_fingerprint(data)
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


def _likeness(parts: list[str]) -> Callable[[Any, Any], bool]:
    return _same_account if parts[:2] == ["uploads", "accounts"] else _alike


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
            others = [row for row in rows if not _likeness(parts)(row, step["value"])]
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


def _is_made(data: Any, step: dict[str, Any], tests: Sequence[Test]) -> bool:
    """Says whether the data shows what a step would leave. A removal must say, with tests, what it removes."""
    op, parts = step["op"], JsonPointer(step["path"]).parts
    rows = _at(data, parts[:-1]) if parts else None
    if op in ("add", "replace"):
        if parts[-1:] == ["-"] and isinstance(rows, list):
            return op == "add" and any(same(row, step["value"]) for row in rows)
        return step["value"] is not None and same(_at(data, parts), step["value"])
    if op == "copy":
        copies = rows if parts[-1:] == ["-"] and isinstance(rows, list) else [_at(data, parts)]
        source = _value_of(data, step)
        return source is not None and any(each is not source and same(each, source) for each in copies[-1:])
    if op == "move":
        return _value_of(data, step) is None and _at(data, parts) is not None
    if parts[-1:] == ["-"] and "value" in step:
        return not any(_likeness(parts)(row, step["value"]) for row in rows or ())
    if not (marks := [(path[len(parts) :], value) for path, value in tests if path[: len(parts)] == parts]):
        return False
    if not isinstance(rows, list):
        return _at(data, parts) is None
    return not any(all(same(_at(row, path), value) for path, value in marks) for row in rows)


def _is_already_there(data: dict[str, Any], patch: list[Any]) -> bool:
    """Says whether every step is made, and the tests of all else still hold, as when a change is sent again."""
    with suppress(JsonPointerException, TypeError, LookupError, AttributeError):  # `patched` says what is wrong
        tests = [(JsonPointer(step["path"]).parts, step["value"]) for step in patch if step["op"] == "test"]
        steps = [step for step in patch if step["op"] != "test"]
        if steps and all(step["op"] in _MEMBERS and _is_made(data, step, tests) for step in steps):
            changed = [JsonPointer(step[key]).parts for step in steps for key in ("path", "from") if key in step]
            return all(
                same(_at(data, path), value)
                or any(path[: len(other)] == other for other in changed)
                or (value is None and [*path[:-1], "-"] in changed)
                or _is_made_of(value, path, steps, _at(data, path))
                for path, value in tests
            )
    return False


def _is_made_of(tested: Any, path: list[str], steps: Sequence[dict[str, Any]], present: Any) -> bool:
    """Says whether a tested row or table becomes the present one by the steps inside it."""
    prefix = JsonPointer.from_parts(path).path
    inner = [
        step | {"path": step["path"].removeprefix(prefix)} for step in steps if step["path"].startswith(f"{prefix}/")
    ]
    if any("from" in step for step in inner):
        return False
    with suppress(jsonpatch.JsonPatchException):
        return same(jsonpatch.apply_patch(tested, inner), present)
    return False


def patched(data: dict[str, Any], patch: Any, path: str) -> dict[str, Any]:
    """Applies a patch to a new copy of the data of the file at `path`."""
    if not isinstance(patch, list):
        raise Stop.at(Place(path), "change_is_no_list")
    if len(patch) > limits.CHANGE_STEPS:
        raise Stop.at(Place(path), "change_has_many_steps", most=limits.CHANGE_STEPS)
    if _is_already_there(data, patch):
        return copy.deepcopy(data)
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
