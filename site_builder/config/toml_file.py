"""From a TOML file to a model or to plain data, with every fault turned into a located message."""

import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from site_builder.config import limits
from site_builder.config.base import InvalidSetting, KeyLines, KeyPath, Model, Source, ValidationContext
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
from site_builder.problems import Place, Problems, Stop
from site_builder.problems.messages import Message, closest, suggestion
from site_builder.radio.callsigns import clean, is_full_call
from site_builder.radio.patterns import is_pattern
from site_builder.support.files import read_text

_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
M = TypeVar("M", bound=Model)

_MAYBE_THOUSANDS = re.compile(r"""["']?([1-9][0-9]{0,2})\.([0-9]{3})["']?""")
_AMOUNTS = {"points", "value", "at_least", "size_budget_mb"}
# By the start of pydantic's name for the error.
_EXPECTED = {
    "string_type": "must_be_text",
    "bool": "must_be_true_or_false",
    "int": "must_be_whole_number",
    "float": "must_be_number",
    "list_type": "must_be_list",
    "dict_type": "must_be_table",
    "model_type": "must_be_table",
    "too_short": "setting_empty",
}
_BOUNDS = {"ge": "must_be_at_least", "gt": "must_be_more_than", "le": "must_be_at_most"}
# The parser's time grows with the square of a dotted key's length, so a huge one is refused before it.
_DEEP_KEY = re.compile(r"""(?m)(?:^|[{,])[ \t\[]*+(?:[\w"'-]++[ \t]*+\.[ \t]*+){1000}""")


def values_in(data: Any) -> Iterator[tuple[KeyPath, Any]]:
    """Yields every value with its path, outer ones first."""
    waiting: list[tuple[KeyPath, Any]] = [((), data)]
    while waiting:
        path, value = waiting.pop()
        yield path, value
        if isinstance(value, dict | list):
            inner = value.items() if isinstance(value, dict) else enumerate(value)
            waiting += [((*path, key), each) for key, each in inner]


def is_too_deep(data: Any, above: int = 0) -> bool:
    return any(above + len(path) > limits.NESTING for path, _ in values_in(data))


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
        if path.stat().st_size > limits.TOML_BYTES:
            raise Stop.at(Place(display_path), "settings_too_large", megabytes=limits.TOML_BYTES // 1_000_000)
        text = read_text(path, display_path)
        return _parse(text, display_path), Source(display_path, KeyLines(text))
    except Stop as halt:
        problems.extend(halt.problems)
        return None


def _parse(text: str, display_path: str) -> dict[str, Any]:
    try:
        with suppress(RecursionError):
            if not _DEEP_KEY.search(text) and not is_too_deep(data := tomllib.loads(text)):
                return data
    except ValueError as error:
        line, message = _syntax_error(text, str(error))
        raise Stop.at(Place(display_path, line), message) from None
    raise Stop.at(Place(display_path), "nested_too_deeply", most=limits.NESTING)


def _syntax_error(text: str, message: str) -> tuple[int, Message]:
    lines = text.rstrip("\n").split("\n")
    at_line = re.search(r"at line (\d+)", message)
    line = min(int(at_line[1]), len(lines)) if at_line else len(lines)
    if not re.search("overwrite|twice|Duplicate", message):
        return syntax_fault(lines, line, message)
    if fault := commented_heading(None, lines, line):
        return fault.line, fault.message
    return line, Message("toml_heading_twice" if lines[line - 1].lstrip().startswith("[") else "toml_key_twice")


def validate(model: type[M], source: Source, context: ValidationContext, problems: Problems) -> M | None:
    if too_long := list(_long_texts(context.raw)):
        for path, most in too_long:
            problems.add_error(source.place(*path), "setting_too_long", most=most)
        return None
    try:
        valid = model.model_validate(context.raw, context=context)
    except ValidationError as invalid:
        _report(model, source, context.raw, invalid.errors(), problems)
        return None
    for path, slip in _doubts(model, source.lines, context.raw):
        problems.add_warning(source.place(*path)._replace(line=slip.line), slip.message)
    return valid


def _long_texts(raw: Any) -> Iterator[tuple[KeyPath, int]]:
    for path, value in values_in(raw):
        most = limits.TITLE_CHARACTERS if "title" in path[-2:] else limits.TEXT_CHARACTERS
        if isinstance(value, str) and len(value) > most:
            yield path, most


def _path_of(error: ErrorDetails, raw: Any) -> KeyPath:
    """Finds the faulty setting. pydantic's own path also has marks for a table's key and for a union's members."""
    path: KeyPath = ()
    for part in error["loc"]:
        if "[" not in str(part) or _value_at(raw, (*path, part)) is not None:
            path += (part,)
    refusal = error.get("ctx", {}).get("error")
    return path + refusal.below if isinstance(refusal, InvalidSetting) else path


def _report(root: type[Model], source: Source, raw: Any, errors: list[ErrorDetails], problems: Problems) -> None:
    paths = [_path_of(error, raw) for error in errors]
    faults = [_wrong_place(root, source.lines, raw, path, e["type"]) for path, e in zip(paths, errors, strict=True)]
    # A misspelt or misplaced key is one fault, not an unknown key and a missing one.
    unknown = [error["loc"] for error in errors if error["type"] == "extra_forbidden"]
    misspelt = {(*path[:-1], closest(str(path[-1]), keys_of(model_at(root, path[:-1])))) for path in unknown}
    moved = {fault.key for fault in faults if fault}
    # Where one value or a list may stand, a wrong value is not also of the wrong type.
    refused = {
        at for path, e in zip(paths, errors, strict=True) if e["type"] == "value_error" for at in (path, path[:-1])
    }
    for error, path, fault in zip(errors, paths, faults, strict=True):
        if error["type"] in ("list_type", "string_type") and path in refused and "[" in str(error["loc"][-1]):
            continue
        if error["type"] == "missing":
            if path[-1] in moved or path in misspelt:
                continue
            fault = missing_key(source.lines, path)
        if fault:
            problems.add_error(source.place(*path)._replace(line=fault.line), fault.message)
        else:
            problems.add_error(source.place(*path), _explain(root, error, path))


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
            return Slip(fault.line, Message("misplaced_or_misspelt", slip=fault.message, meant=meant), meant)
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


def _doubts(root: type[Model], lines: KeyLines, raw: Any) -> Iterator[tuple[KeyPath, Slip]]:
    """Finds what is valid, and yet unlikely to be meant."""
    for path, written in lines.written.items():
        key = str(path[-1])
        number = _MAYBE_THOUSANDS.fullmatch(written)
        # A factor of 1.125 is likely enough.
        if number and not _AMOUNTS.isdisjoint(path) and (number[2].endswith("0") or key != "value"):
            typed = f"{number[1]}.{number[2]}"
            plain = f"{float(typed):g}" if typed.endswith("0") else f"{typed}0"
            values = {"typed": typed, "read": f"{float(typed):g}", "whole": number[1] + number[2], "plain": plain}
            yield path, Slip(lines[path], Message("point_for_thousands", **values), key)
        if fault := commented_heading(root, lines.text, lines[path], certain=False):
            yield path, fault
        elif written == "[" and is_chosen_name(root, path):
            value = _value_at(raw, path)
            if not _is_group(key, value) and (fault := misplaced(root, lines, path, value)):
                yield path, fault._replace(message=Message("misplaced_or_chosen_name", slip=fault.message))


def _explain(root: type[Model], error: ErrorDetails, path: KeyPath) -> Message:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    key = next((part for part in reversed(path) if isinstance(part, str)), "this")
    if isinstance(refusal := context.get("error"), InvalidSetting):
        return refusal.message
    if kind == "extra_forbidden":
        return Message("unknown_key", key=key, advice=suggestion(key, keys_of(model_at(root, path[:-1]))))
    if kind == "missing":
        field = model_at(root, path[:-1]).model_fields.get(key)
        return Message("setting_missing", key=key, about=((field and field.description) or "").rstrip(". "))
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", context["expected"])
        return Message("not_a_choice", key=key, given=str(given), advice=suggestion(str(given), choices))
    if kind == "list_type" and isinstance(given, dict):
        return Message("must_be_rows", key=key)
    for bound, name in _BOUNDS.items():
        if bound in context:
            return Message(name, key=key, given=given, bound=f"{context[bound]:.15g}")
    expected = next((name for start, name in _EXPECTED.items() if kind.startswith(start)), None)
    return Message(expected, key=key) if expected else Message("setting_invalid", key=key, detail=error["msg"])
