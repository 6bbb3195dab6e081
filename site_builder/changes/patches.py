"""JSON Patch (RFC 6902) on the data of a TOML file, with three additions for lists and keys that a page cannot see."""

import copy
from typing import Any

import jsonpatch
from jsonpointer import EndOfList, JsonPointer, JsonPointerException

from site_builder.changes.form import stale
from site_builder.config.toml.plain_data import moment_in, same
from site_builder.problems import stop
from site_builder.radio.callsigns import clean, home_call, is_callsign

_MEMBERS = {"add": "value", "remove": "path", "replace": "value", "move": "from", "copy": "from", "test": "value"}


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
