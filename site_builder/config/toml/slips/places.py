"""Keys in the wrong place: below the wrong heading, in the wrong file, or below a heading that is commented out."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin

from site_builder.config.base import Model
from site_builder.config.corrections import Corrections
from site_builder.config.event import EventFile
from site_builder.config.site import SiteFile
from site_builder.config.toml_lines import KeyLines, KeyPath

_FILES: dict[type[Model], str] = {SiteFile: "site.toml", EventFile: "event.toml", Corrections: "corrections.toml"}
_HEADING = re.compile(r"\s*(#[#\s]*)?(\[\[?\s*([\w.-]+)\s*\]\]?)\s*(?:#.*)?")
_KEY = re.compile(r"\s*(#[#\s]*)?([\w-]+)\s*=")


class Fault(NamedTuple):
    line: int
    cause: str
    fix: str
    key: str
    """The key or table that is missing from its right place because of this."""


def _types_in(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _types_in(argument)


def _model_in(annotation: Any) -> type[Model] | None:
    return next((each for each in _types_in(annotation) if isinstance(each, type) and issubclass(each, Model)), None)


def keys_of(model: type[Model]) -> dict[str, Any]:
    return {info.alias or name: info.annotation for name, info in model.model_fields.items()}


def model_at(model: type[Model], path: KeyPath) -> type[Model]:
    for key in path:
        model = _model_in(keys_of(model).get(str(key))) or model
    return model


@cache
def _tables(root: type[Model]) -> dict[str, dict[str, Any] | None]:
    """Each heading as it is written, with its keys; None where people choose the names. The top of the file is ""."""
    tables: dict[str, dict[str, Any] | None] = {"": keys_of(root)}

    def add(model: type[Model], above: str) -> None:
        for key, annotation in keys_of(model).items():
            kind = next((each for each in _types_in(annotation) if each in (str, list, dict)), None)
            if kind is dict:
                tables[f"[{above}{key}]"] = None
            elif inner := _model_in(annotation):
                tables[f"[[{above}{key}]]" if kind is list else f"[{above}{key}]"] = keys_of(inner)
                if not above:
                    add(inner, f"{key}.")

    add(root, "")
    return tables


def _heading_above(lines: list[str], line: int) -> str:
    headings = (_HEADING.fullmatch(text) for text in reversed(lines[:line]))
    return next((match[2].replace(" ", "") for match in headings if match and not match[1]), "")


def commented_heading(root: type[Model] | None, lines: list[str], line: int, certain: bool = True) -> Fault | None:
    """The heading that a line's key was meant to be under, if that still has its #.

    Unless it is `certain` that something is wrong, only a key directly below the heading's own block counts.
    """
    key = _KEY.match(lines[line - 1])
    if not key:
        return None
    for number in range(line - 1, 0, -1):
        heading = _HEADING.fullmatch(lines[number - 1])
        if (heading and not heading[1]) or not (certain or lines[number - 1].strip()):
            return None
        if not heading:
            continue
        if root:
            tables = _tables(root)
            keys = tables.get(heading[2], {})
            is_free_name = keys is None and key[2] not in (tables.get(_heading_above(lines, line)) or {})
            if key[2] not in (keys or {}) and not (certain and is_free_name):
                return None
        cause = f"the heading {heading[2]} is commented out, but keys below it are not"
        return Fault(number, cause, "remove the # before the heading, or put a # before its keys too", heading[3])
    return None


def misplaced(root: type[Model], lines: KeyLines, path: KeyPath, value: Any) -> Fault | None:
    """Where a key belongs that is unknown, or one of the names that people choose, under its own heading."""
    key, line, tables = str(path[-1]), lines[path], _tables(root)
    typed = _KEY.match(lines.text[line - 1])
    heading = _heading_above(lines.text, line)
    starts_line = bool(typed and typed[2] == key)
    if starts_line and key not in (tables.get(heading) or {}):
        is_table = isinstance(value, dict) or (isinstance(value, list) and any(isinstance(row, dict) for row in value))
        homes = [
            name for name, keys in tables.items() if keys and key in keys and (is_table or _is_plain(root, name, key))
        ]
        if homes:
            where = f"below {heading}, so it is read as a part of that" if heading else "above every heading"
            fix = "to the top of the file, above the first [heading]" if "" in homes else f"under {' or '.join(homes)}"
            return Fault(line, f"'{key}' stands {where}", f"move it {fix}", key)
    if root in _FILES and (len(path) == 1 or starts_line) and key not in keys_of(model_at(root, path[:-1])):
        for other, name in _FILES.items():
            if other is not root and key in keys_of(other) and (not starts_line or _is_plain(other, "", key)):
                fix = f"move it to the top of {name}" if starts_line else f"move it to {name}"
                return Fault(line, f"'{key}' does not belong in {_FILES[root]}", fix, key)
    return None


def _is_plain(root: type[Model], heading: str, key: str) -> bool:
    name = f"{heading.strip('[]')}.{key}".lstrip(".")
    return _tables(root).keys().isdisjoint((f"[{name}]", f"[[{name}]]"))


def is_chosen_name(root: type[Model], path: KeyPath) -> bool:
    """Whether a key stands in a table whose names people choose, like [stations] or [title]."""
    parent = keys_of(model_at(root, path[:-2])).get(str(path[-2])) if len(path) > 1 else None
    return dict in _types_in(parent)


def missing_key(lines: KeyLines, path: KeyPath) -> Fault | None:
    """Where a required key was typed after all: behind a #, or below a heading although it belongs at the top."""
    key, first = str(path[-1]), lines[path[:-1]] if len(path) > 1 else 0
    below = ""
    for number, text in enumerate(lines.text[first:], first + 1):
        heading, typed = _HEADING.fullmatch(text), _KEY.match(text)
        if heading and first:
            break
        if (heading and heading[1] and heading[3] == key) or (typed and typed[1] and typed[2] == key and not below):
            return Fault(number, f"'{key}' is needed, but it is commented out", "remove the # before it", key)
        below = heading[2] if heading else below
        if typed and not typed[1] and typed[2] == key and key in ("start", "end") and below != "[[breaks]]":
            cause = f"'{key}' is missing at the top of the file; this one is read as a part of {below}"
            return Fault(number, cause, "move it above the first [heading], or add another there", key)
    return None
