"""The slips that people make in typed TOML: keys in the wrong place, and lines that are not valid."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin

from site_builder.config.base import KeyLines, KeyPath, Model
from site_builder.config.corrections import Corrections
from site_builder.config.event_file import EventFile
from site_builder.config.site import SiteFile
from site_builder.problems.messages import Message

_FILES: dict[type[Model], str] = {SiteFile: "site.toml", EventFile: "event.toml", Corrections: "corrections.toml"}
_HEADING = re.compile(r"\s*(#[#\s]*)?(\[\[?\s*([\w.-]+)\s*\]\]?)\s*(?:#.*)?")
_KEY = re.compile(r"\s*(#[#\s]*)?([\w-]+)\s*=")
_TEXT = re.compile(r""""(?:\\.|[^"\\])*"|'[^']*'|(#.*)""")
_DASHES = "‐‑‒–—―−"
_VALUE = r"(?:=|[\[,])\s*"

# By kind of problem, and tried in order. A pattern's first group is the value `found`.
_IN_THE_LINE = {
    "toml_merge_marks": r"^(<{7}|={7}|>{7})",
    "toml_fence_copied": r"^\s*(```|~~~)",
    "toml_curly_quotes": r"""^[^"'#]*(?:"[^"]*"[^"'#]*)*?[=\[,]\s*(?:[“”„‘’«»]|"[^"]*[“”][^"]*$)""",
    "toml_invisible_character": r"^[^\"'#]*[\xa0\u200b\u202f\ufeff]",
    "toml_backslash": r"""=\s*"[^"]*\\[^"\\]""",
    "toml_colour_unquoted": r"=\s*(#[0-9A-Fa-f]{3,6})\b",
}
# These see the line without its comment, and with every text as "".
_OUTSIDE_TEXTS = {
    "toml_wrong_comment": r"^\s*(//|;|/\*|--)",
    "toml_heading_brackets": r"^\s*(?:\[\[[^\]]*\]?|\[[^\[\]]*(?:\]\])?)\s*$",
    "toml_heading_not_alone": r"^\s*\[+[^\]=,\"]+\]+\s*\w",
    "toml_colon": r"^\s*([\w-]+)\s*:",
    "toml_special_name": r"^\s*\[*\s*([\w.-]*(?:[^\x00-\x7f]|/| +[\w])[\w ./-]*?)\s*(?:=|\]+\s*$)",
    "toml_no_value": r"=\s*$",
    "toml_comma_between_texts": r'""\s*""',
    "toml_list_without_brackets": r'^[^\[{]*=\s*""\s*,\s*""',
    "toml_semicolon": r'""\s*;',
    "toml_key_after_text": r'""\s*[\w-]+\s*=',
    "toml_inner_quote": r"""^[^"']*(?:""[\s,\]}]+[^"']*)*?""(?:\s*[^\s,\]}=].*["']|["'])""",
    "toml_lone_quote": r"""^(?:[^"']|"")*["'](?!")""",
    "toml_date_range": _VALUE + r"\d{4}-\d\d-\d\d\s*(?:[-–—]|\.\.|to)\s*\d",
    "toml_long_dash": rf"\d\s*([{_DASHES}])\s*\d",
    "toml_long_minus": rf"([{_DASHES}])\s*\d",
    "toml_zone_after_time": r"\d:\d\d(?::\d\d)?\s*([A-Y]{2,4}|[ap]m)\b",
    "toml_time_incomplete": r"\d{4}-\d\d-\d\d[T ]+(?:\d:|\d\d[:.]?\d\d(?![:\d]))",
    "toml_hour_24": r"\d{4}-\d\d-\d\d[T ]24:",
    "toml_short_date": r"=\s*(\d{4}-(?:\d-\d\d?|\d\d-\d))\b",
    "toml_unreadable_date": r"=\s*(\d+ ?[./-] ?\d+ ?[./-] ?\d+|\d\d? [^\W\d]+ \d{4})",
    "toml_thousands_comma": r"=\s*(\d{1,3},\d{3})\b",
    "toml_decimal_comma": r"=\s*(\d+,\d+)",
    "toml_digits_apart": _VALUE + r"(\d{1,3}[ ,']0\d\d|\d{1,3}(?: \d{3})+)\b",
    "toml_band_unquoted": _VALUE + r"(\d+ ?c?m|\d[A-Z]{1,2}\d\w+)\s*(?:[,\]]|$)",
    "toml_two_keys": r"=\s*[\w.-]+\s+[\w-]+\s*=",
    "toml_unit": r"=\s*[-+]?\d[\d.]*\s*([^\W\d_][\w.]*|%)",
    "toml_times_sign": r"=\s*([x×]\s*\d+)\s*$",
    "toml_number_form": _VALUE + r"(0\d+|\.\d+|\d+\.)\s*(?:[,\]}]|$)",
    "toml_truth_value": r"(?i)=\s*(true|false|yes|no)\s*$",
    "toml_text_unquoted": r"=\s*[^\W\d]|=\s*\[(?:.*,)?\s*[^\W\d][^=]*$",
    "toml_line_end": r"^[^\[{]*=[^\[{]*([,;])\s*$",
    "toml_comma_before_brace": r",\s*\}",
    "toml_open_brace": r"\{[^}]*$",
    "toml_bare_line": r"^\s*[^\W\d][^=\"\[\]]*$",
}


class Slip(NamedTuple):
    line: int
    message: Message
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


def commented_heading(root: type[Model] | None, lines: list[str], line: int, certain: bool = True) -> Slip | None:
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
        return Slip(number, Message("heading_commented_out", heading=heading[2]), heading[3])
    return None


def misplaced(root: type[Model], lines: KeyLines, path: KeyPath, value: Any) -> Slip | None:
    """Finds the heading or file where a key belongs that is unknown here, or is read as a freely chosen name."""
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
            advice = Message("move_to_top") if "" in homes else Message("move_under", headings=_one_of(homes))
            kind = "key_below_heading" if heading else "key_above_headings"
            return Slip(line, Message(kind, key=key, heading=heading, advice=advice), key)
    if root in _FILES and (len(path) == 1 or starts_line) and key not in keys_of(model_at(root, path[:-1])):
        for other, name in _FILES.items():
            if other is not root and key in keys_of(other) and (not starts_line or _is_plain(other, "", key)):
                advice = Message("move_to_top_of_file" if starts_line else "move_to_file", file=name)
                return Slip(line, Message("key_in_wrong_file", key=key, file=_FILES[root], advice=advice), key)
    return None


def _one_of(headings: list[str]) -> str | Message:
    first, *others = headings
    return Message("either_heading", one=first, other=_one_of(others)) if others else first


def _is_plain(root: type[Model], heading: str, key: str) -> bool:
    name = f"{heading.strip('[]')}.{key}".lstrip(".")
    return _tables(root).keys().isdisjoint((f"[{name}]", f"[[{name}]]"))


def is_chosen_name(root: type[Model], path: KeyPath) -> bool:
    """Whether a key stands in a table whose names people choose, like [stations] or [title]."""
    parent = keys_of(model_at(root, path[:-2])).get(str(path[-2])) if len(path) > 1 else None
    return dict in _types_in(parent)


def missing_key(lines: KeyLines, path: KeyPath) -> Slip | None:
    """Where a required key was typed after all: behind a #, or below a heading although it belongs at the top."""
    key, first = str(path[-1]), lines[path[:-1]] if len(path) > 1 else 0
    below = ""
    for number, text in enumerate(lines.text[first:], first + 1):
        heading, typed = _HEADING.fullmatch(text), _KEY.match(text)
        if heading and first:
            break
        if (heading and heading[1] and heading[3] == key) or (typed and typed[1] and typed[2] == key and not below):
            return Slip(number, Message("key_commented_out", key=key), key)
        below = heading[2] if heading else below
        if typed and not typed[1] and typed[2] == key and key in ("start", "end") and below != "[[breaks]]":
            return Slip(number, Message("date_below_heading", key=key, heading=below), key)
    return None


def syntax_fault(lines: list[str], line: int, message: str) -> tuple[int, Message]:
    """Finds the line and the slip behind the parser's message about a line."""
    typed = lines[line - 1][:1000]
    for text, faults in ((typed, _IN_THE_LINE), (_without_texts(typed), _OUTSIDE_TEXTS)):
        for kind, pattern in faults.items():
            if match := re.search(pattern, text):
                return line, Message(kind, found=match[1] if match.groups() else "")
    if re.match("Unclosed array|Invalid value", message) and (opened := _open_list_above(lines, line)):
        if typed.lstrip().startswith(('"', "{")):
            return line, Message("toml_comma_before_line")
        return opened, Message("toml_open_list")
    return line, Message("toml_invalid", detail=message.split(" (at ")[0].lower())


def _without_texts(line: str) -> str:
    return _TEXT.sub(lambda match: "" if match[1] else '""', line)


def _open_list_above(lines: list[str], line: int) -> int | None:
    opened: list[int] = []
    for number, text in enumerate(lines[:line], 1):
        for bracket in re.findall(r"[\[\]]", _without_texts(text)):
            opened = [*opened, number] if bracket == "[" else opened[:-1]
        if number == line - 1 and opened:
            break
    return opened[-1] if opened else None
