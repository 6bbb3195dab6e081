"""The slips that people make in typed TOML: keys in the wrong place, and lines that are not valid."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin

from site_builder.config.base import KeyLines, KeyPath, Model
from site_builder.config.corrections import Corrections
from site_builder.config.event import EventFile
from site_builder.config.site import SiteFile

_FILES: dict[type[Model], str] = {SiteFile: "site.toml", EventFile: "event.toml", Corrections: "corrections.toml"}
_HEADING = re.compile(r"\s*(#[#\s]*)?(\[\[?\s*([\w.-]+)\s*\]\]?)\s*(?:#.*)?")
_KEY = re.compile(r"\s*(#[#\s]*)?([\w-]+)\s*=")
_TEXT = re.compile(r""""(?:\\.|[^"\\])*"|'[^']*'|(#.*)""")
_DASHES = "‐‑‒–—―−"
_VALUE = r"(?:=|[\[,])\s*"
_AS_DATE = "write a date that exists, year first, like 2025-04-12"

# Tried in order: a pattern, the cause, in which {0} is the pattern's first group, and the fix.
_IN_THE_LINE = (
    (r"^(<{7}|={7}|>{7})", "these are marks of a merge conflict", "keep one version and delete the marks"),
    (r"^\s*(```|~~~)", "{0} was copied from around an example", "delete this line, and the same marks at the end"),
    (
        r"""^[^"'#]*(?:"[^"]*"[^"'#]*)*?[=\[,]\s*(?:[“”„‘’«»]|"[^"]*[“”][^"]*$)""",
        "a text has a word processor's curly quotes around it",
        'use straight quotes like "this"',
    ),
    (r"^[^\"'#]*[\xa0\u200b\u202f\ufeff]", "there is an invisible character here", "type the line again"),
    (r"""=\s*"[^"]*\\[^"\\]""", "a \\ in quotes has a special meaning", "write / in place of \\"),
    (r"=\s*(#[0-9A-Fa-f]{3,6})\b", "{0} has no quotes, so its # starts a comment", 'write it like "#1d4e89"'),
)
# These see the line without its comment, and with every text as "".
_OUTSIDE_TEXTS = (
    (r"^\s*(//|;|/\*|--)", "a comment cannot start with {0}", "start it with #"),
    (
        r"^\s*(?:\[\[[^\]]*\]?|\[[^\[\]]*(?:\]\])?)\s*$",
        "the brackets of this heading do not match",
        "write it like [contacts] or [[points]]",
    ),
    (r"^\s*\[+[^\]=,\"]+\]+\s*\w", "a heading must stand alone on its line", "start a new line after it"),
    (r"^\s*([\w-]+)\s*:", "'{0}' has a colon after it", "write = between a key and its value"),
    (
        r"^\s*\[*\s*([\w.-]*(?:[^\x00-\x7f]|/| +[\w])[\w ./-]*?)\s*(?:=|\]+\s*$)",
        "the name '{0}' has a space or a special character",
        "use only a to z, digits and _, or put the name in quotes",
    ),
    (r"=\s*$", "there is no value after =", "write the value on the same line, or delete the line"),
    (r'""\s*""', "a comma is missing between two texts", 'write a list like ["a", "b"]'),
    (r'^[^\[{]*=\s*""\s*,\s*""', "several values need square brackets", 'write a list like ["a", "b"]'),
    (r'""\s*;', "a semicolon cannot separate or end values", 'use commas in a list, like ["a", "b"]'),
    (
        r'""\s*[\w-]+\s*=',
        "a second key follows the text",
        "put each key on its own line, or a comma between them inside { }",
    ),
    (
        r"""^[^"']*(?:""[\s,\]}]+[^"']*)*?""(?:\s*[^\s,\]}=].*["']|["'])""",
        "a quote inside the text ends it too early",
        'write each inner quote as \\", like "The \\"Big\\" award", or use curly ones inside: “Big”',
    ),
    (r"""^(?:[^"']|"")*["'](?!")""", "a text lacks one of its quotes", 'put one at each end, like "this"'),
    (
        _VALUE + r"\d{4}-\d\d-\d\d\s*(?:[-–—]|\.\.|to)\s*\d",
        "this is a range of dates, but the key takes one date",
        "write start and end on lines of their own, like start = 2025-04-12",
    ),
    (
        rf"\d\s*([{_DASHES}])\s*\d",
        "the date or number has a long dash ({0}) in place of a hyphen",
        "type it again with -, like 2025-04-12",
    ),
    (rf"([{_DASHES}])\s*\d", "the number has a long dash ({0}) in place of a minus", "type it again with -, like -2"),
    (
        r"\d:\d\d(?::\d\d)?\s*([A-Y]{2,4}|[ap]m)\b",
        "a time cannot have '{0}' after it",
        "write it like 2025-04-12T18:00:00",
    ),
    (
        r"\d{4}-\d\d-\d\d[T ]+(?:\d:|\d\d[:.]?\d\d(?![:\d]))",
        "the time is not complete",
        "write a time with its seconds, like 2025-04-12T18:00:00",
    ),
    (r"\d{4}-\d\d-\d\d[T ]24:", "there is no hour 24", "write the date alone, which includes its whole day"),
    (r"=\s*(\d{4}-(?:\d-\d\d?|\d\d-\d))\b", "the month and the day of {0} need two digits each", _AS_DATE),
    (r"=\s*(\d+ ?[./-] ?\d+ ?[./-] ?\d+|\d\d? [^\W\d]+ \d{4})", "{0} cannot be read as a date", _AS_DATE),
    (
        r"=\s*(\d{1,3},\d{3})\b",
        "the number {0} has a comma",
        "write a thousand as 1000, and a decimal number with a point, like 0.5",
    ),
    (
        r"=\s*(\d+,\d+)",
        "the number {0} has a comma",
        "write a decimal number with a point, like 0.5, or a list like [1, 2]",
    ),
    (
        _VALUE + r"(\d{1,3}[ ,']0\d\d|\d{1,3}(?: \d{3})+)\b",
        "the digits of {0} are set apart",
        "write them together, like 1000",
    ),
    (_VALUE + r"(\d+ ?c?m|\d[A-Z]{1,2}\d\w+)\s*(?:[,\]]|$)", "{0} has no quotes", 'put text in quotes, like "40m"'),
    (
        r"=\s*[\w.-]+\s+[\w-]+\s*=",
        "there are two keys in a row",
        "put each key on its own line, or a comma between them inside { }",
    ),
    (
        r"=\s*[-+]?\d[\d.]*\s*([^\W\d_][\w.]*|%)",
        "the number has '{0}' after it",
        "write the number alone, with no unit, like 30",
    ),
    (r"=\s*([x×]\s*\d+)\s*$", "{0} is not a number", "write the number alone, like 2"),
    (_VALUE + r"(0\d+|\.\d+|\d+\.)\s*(?:[,\]}]|$)", "a number cannot be written as {0}", "write it like 5 or 0.5"),
    (r"(?i)=\s*(true|false|yes|no)\s*$", "'{0}' is not understood", "write true or false, in small letters"),
    (r"=\s*[^\W\d]|=\s*\[(?:.*,)?\s*[^\W\d][^=]*$", "a text has no quotes", 'put text in quotes, like "this"'),
    (r"^[^\[{]*=[^\[{]*([,;])\s*$", "the line ends with '{0}'", "delete it"),
    (r",\s*\}", "there is a comma before }}", "delete it"),
    (r"\{[^}]*$", "a {{ is not closed on its line", "write all of { ... } on one line"),
    (
        r"^\s*[^\W\d][^=\"\[\]]*$",
        "this line is neither a key with a value nor a heading",
        "write it like name = value, or start it with # if it is a note",
    ),
)


class Slip(NamedTuple):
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
        cause = f"the heading {heading[2]} is commented out, but keys below it are not"
        return Slip(number, cause, "remove the # before the heading, or put a # before its keys too", heading[3])
    return None


def misplaced(root: type[Model], lines: KeyLines, path: KeyPath, value: Any) -> Slip | None:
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
            return Slip(line, f"'{key}' stands {where}", f"move it {fix}", key)
    if root in _FILES and (len(path) == 1 or starts_line) and key not in keys_of(model_at(root, path[:-1])):
        for other, name in _FILES.items():
            if other is not root and key in keys_of(other) and (not starts_line or _is_plain(other, "", key)):
                fix = f"move it to the top of {name}" if starts_line else f"move it to {name}"
                return Slip(line, f"'{key}' does not belong in {_FILES[root]}", fix, key)
    return None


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
            return Slip(number, f"'{key}' is needed, but it is commented out", "remove the # before it", key)
        below = heading[2] if heading else below
        if typed and not typed[1] and typed[2] == key and key in ("start", "end") and below != "[[breaks]]":
            cause = f"'{key}' is missing at the top of the file; this one is read as a part of {below}"
            return Slip(number, cause, "move it above the first [heading], or add another there", key)
    return None


def syntax_fault(lines: list[str], line: int, message: str) -> tuple[int, str, str]:
    """The line, cause and fix for the parser's message about a line."""
    typed = lines[line - 1][:1000]
    for text, faults in ((typed, _IN_THE_LINE), (_without_texts(typed), _OUTSIDE_TEXTS)):
        for pattern, cause, fix in faults:
            if match := re.search(pattern, text):
                return line, cause.format(*match.groups()), fix
    if re.match("Unclosed array|Invalid value", message) and (opened := _open_list_above(lines, line)):
        if typed.lstrip().startswith(('"', "{")):
            return line, "a comma is missing before this line", "end each line of a list with a comma"
        return opened, "the list that starts here is not closed", "add ] after its last value"
    cause = f"this is not valid TOML ({message.split(' (at ')[0].lower()})"
    return line, cause, "check the quotes, commas and brackets here and on the line before"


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
