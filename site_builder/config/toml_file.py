"""From a TOML file to a model or to plain data, with every fault turned into a located message."""

import re
import tomllib
from collections.abc import Collection, Iterator
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from site_builder.config.base import KeyLines, KeyPath, Model, Source, ValidationContext
from site_builder.config.toml_slips import (
    Slip,
    commented_heading,
    is_chosen_name,
    keys_of,
    misplaced,
    missing_key,
    model_at,
    syntax_fault,
)
from site_builder.problems import Problems, Stop, stop, suggest
from site_builder.radio.callsigns import clean, is_full_call, is_pattern
from site_builder.support.files import read_text

_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
M = TypeVar("M", bound=Model)

_MAYBE_THOUSANDS = re.compile(r"""["']?([1-9][0-9]{0,2})\.([0-9]{3})["']?""")
_AMOUNTS = {"points", "value", "at_least", "size_budget_mb"}
_EXPECTED = {
    "string_type": ("text", 'put it in quotes, like "this"'),
    "bool": ("true or false", "write one of them, without quotes"),
    "int": ("a whole number", "write it like 5"),
    "float": ("a number", "write it like 5 or 0.5"),
    "list_type": ("a list", 'put square brackets around it, like ["a"] or ["a", "b"]'),
    "dict_type": ("a table", "write it like { name = value }, or under a [heading]"),
    "model_type": ("a table", "write it like { name = value }, or under a [heading]"),
}
_LIMITS = {"ge": "at least", "gt": "more than", "le": "at most", "lt": "less than"}


def plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: plain(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(plain, value))
    return value.isoformat() if isinstance(value, date | time) else value


def moment_in(value: Any) -> date | None:
    """The date or date-time that a text stands for."""
    if not isinstance(value, str) or not (found := _MOMENT.fullmatch(value)):
        return None
    try:
        return (datetime if found[1] else date).fromisoformat(value)
    except ValueError:
        return None


def same(one: Any, other: Any) -> bool:
    """Equal as JSON values, where true is not 1, and as moments, where the seconds may be left out."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if one == other:
        return isinstance(one, bool) == isinstance(other, bool)
    return moment_in(one) is not None and moment_in(one) == moment_in(other)


def read_toml(path: Path, display_path: str, problems: Problems) -> tuple[dict[str, Any], Source] | None:
    try:
        text = read_text(path, display_path)
        try:
            return tomllib.loads(text), Source(display_path, KeyLines(text))
        except (ValueError, RecursionError) as error:
            raise _syntax_error(display_path, text, str(error)) from None
    except Stop as halt:
        problems.extend(halt.problems)
        return None


def _syntax_error(display_path: str, text: str, message: str) -> Stop:
    lines = text.rstrip("\n").split("\n")
    at_line = re.search(r"at line (\d+)", message)
    line = min(int(at_line[1]), len(lines)) if at_line else len(lines)
    if not re.search("overwrite|twice|Duplicate", message):
        return stop(display_path, *syntax_fault(lines, line, message))
    if fault := commented_heading(None, lines, line):
        return stop(display_path, *fault[:3])
    if lines[line - 1].lstrip().startswith("["):
        fix = "put its keys under the first one, or use double brackets for every row, like [[points]]"
        return stop(display_path, line, "this heading is given twice", fix)
    fix = "keep one, or start a new row with its own heading above it, like [[points]]"
    return stop(display_path, line, "this key is given twice under one heading", fix)


def validate(model: type[M], source: Source, context: ValidationContext, problems: Problems) -> M | None:
    try:
        valid = model.model_validate(context.raw, context=context)
    except ValidationError as invalid:
        _report(model, source, context.raw, invalid.errors(), problems)
        return None
    for line, cause, fix, _ in _doubts(model, source.lines, context.raw):
        problems.warn(source.path, line, cause, fix)
    return valid


def _report(root: type[Model], source: Source, raw: Any, errors: list[ErrorDetails], problems: Problems) -> None:
    paths = [(*error["loc"], *error.get("ctx", {}).get("below", ())) for error in errors]
    faults = [_wrong_place(root, source.lines, raw, path, e["type"]) for path, e in zip(paths, errors, strict=True)]
    # A misspelt or misplaced key is one fault, not an unknown key and a missing one.
    misspelt = {(e["loc"][:-1], _unknown_key(root, e["loc"])) for e in errors if e["type"] == "extra_forbidden"}
    moved = {fault.key for fault in faults if fault}
    for error, path, fault in zip(errors, paths, faults, strict=True):
        if error["type"] == "missing":
            if path[-1] in moved or (path[:-1], suggest(str(path[-1]), [str(path[-1])])) in misspelt:
                continue
            fault = missing_key(source.lines, path)
        if fault:
            problems.error(source.path, *fault[:3])
        else:
            problems.error(*source.at(*path), *_explain(root, error))


def _wrong_place(root: type[Model], lines: KeyLines, raw: Any, path: KeyPath, kind: str) -> Slip | None:
    if kind == "missing":
        return None
    is_unknown = kind == "extra_forbidden"
    # A row's `callsign = ...` above every heading is taken for the list of [[callsign]] rows.
    if is_unknown or (len(path) == 1 and kind == "list_type"):
        keys = [path]
    else:
        keys = [path[:length] for length in range(2, len(path) + 1) if is_chosen_name(root, path[:length])]
    for key in keys:
        if fault := commented_heading(root, lines.text, lines[key]):
            return fault
        fault, known = misplaced(root, lines, key, _value_at(raw, key)), keys_of(model_at(root, key[:-1]))
        if fault and is_unknown and (meant := _meant_here(str(key[-1]), known)):
            return fault._replace(fix=f"did you mean '{meant}'? If not, {fault.fix}", key=meant)
        if fault and (is_unknown or not _is_group(str(key[-1]), _value_at(raw, key))):
            return fault
    return None


def _meant_here(key: str, known: Collection[str]) -> str | None:
    if key == "points" and "value" in known:
        return "value"
    return next((name for name in (f"{key}s", key.removesuffix("s")) if name in known), None)


def _is_group(name: str, value: Any) -> bool:
    """A group of stations may have the name of a key. Bands and modes such as 40m and FT8 only pass for callsigns."""
    entries = [clean(str(each)) for each in value] if isinstance(value, list) else []
    return name != "hidden" and any(is_full_call(entry) or is_pattern(entry) for entry in entries)


def _value_at(raw: Any, path: KeyPath) -> Any:
    for key in path:
        try:
            raw = raw[key]
        except (LookupError, TypeError):
            return None
    return raw


def _doubts(root: type[Model], lines: KeyLines, raw: Any) -> Iterator[Slip]:
    """What is valid, and yet unlikely to be meant."""
    for path, written in lines.written.items():
        key = str(path[-1])
        number = _MAYBE_THOUSANDS.fullmatch(written)
        # A factor of 1.125 is likely enough.
        if number and not _AMOUNTS.isdisjoint(path) and (number[2].endswith("0") or key != "value"):
            typed = f"{number[1]}.{number[2]}"
            plain = f"{float(typed):g}" if typed.endswith("0") else f"{typed}0"
            cause = f"{typed} is read as {float(typed):g}, because the point starts the decimal places"
            yield Slip(lines[path], cause, f"write {number[1]}{number[2]} if you meant that, or else {plain}", key)
        if fault := commented_heading(root, lines.text, lines[path], certain=False):
            yield fault
        elif written == "[" and is_chosen_name(root, path):
            value = _value_at(raw, path)
            if not _is_group(key, value) and (fault := misplaced(root, lines, path, value)):
                yield fault._replace(fix=f"{fault.fix}, or choose another name")


def _unknown_key(root: type[Model], path: KeyPath) -> str:
    return suggest(str(path[-1]), keys_of(model_at(root, path[:-1])))


def _explain(root: type[Model], error: ErrorDetails) -> tuple[str, str]:
    kind, path, context = error["type"], error["loc"], error.get("ctx", {})
    key = next((part for part in reversed(path) if isinstance(part, str) and "[" not in part), "this")
    if kind == "fault":
        return context["cause"], context["fix"]
    if kind == "extra_forbidden":
        return f"unknown key '{key}'", _unknown_key(root, path)
    if kind == "missing":
        about = model_at(root, path[:-1]).model_fields.get(key)
        return f"'{key}' is missing", f"add it. {about.description if about else ''}".rstrip(". ")
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        return f"'{key}' cannot be '{error['input']}'", suggest(str(error["input"]), choices)
    if kind == "list_type" and isinstance(error["input"], dict):
        return f"'{key}' must be a list of rows", f"write [[{key}]] with double brackets, or put [ ] around the row"
    if kind == "too_short":
        return f"'{key}' is empty", "fill it in, or remove it if it is optional"
    for limit, words in _LIMITS.items():
        if limit in context:
            return f"'{key}' cannot be {error['input']}", f"make it {words} {context[limit]:.15g}"
    for prefix, (what, fix) in _EXPECTED.items():
        if kind.startswith(prefix):
            return f"'{key}' must be {what}", fix
    return f"'{key}' is not valid", error["msg"]
