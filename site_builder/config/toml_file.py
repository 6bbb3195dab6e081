"""From a TOML file to a model, with every fault turned into a located message."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from site_builder.config.base import Model, Source, ValidationContext
from site_builder.config.toml_lines import KeyLines, KeyPath
from site_builder.problems import Problems, Stop, stop, suggest
from site_builder.textfiles import read_text

M = TypeVar("M", bound=Model)

# Tried in order on a line that does not parse.
_SYNTAX_FIXES = (
    (r"^(<{7}|={7}|>{7})", "these are marks of a merge conflict: keep one version and delete the marks"),
    (r"=\s*\[?\s*[“”„‘’«»]", 'use straight quotes like "this", not a word processor\'s curly ones'),
    (r"^[^\"'#]*[\xa0\u200b\u202f\ufeff]", "there is an invisible character here: type the line again"),
    (r"=\s*\d{4}-\d\d-\d\d[T ]\d\d?:\d\d\b(?!:)", "write a time with its seconds, like 2025-04-12T18:00:00"),
    (r"=\s*\d+[./-]\d+[./-]\d+", "write a date that exists, year first, like 2025-04-12"),
    (r"=\s*\d+,\d", "write a decimal number with a point, like 0.5"),
    (r"(?i)=\s*(true|false|yes|no)\s*(#|$)", "write true or false, in small letters"),
    (r"=\s*\"[^\"]*\\", "write / in place of \\"),
    (r"=\s*\[?\s*[^\W\d]", 'put text in quotes, like "this"'),
)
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
    fix = "check the quotes, commas and brackets here and on the line before"
    if re.search("overwrite|twice|Duplicate", message):
        fix = "this name is given twice: keep one, or use double brackets for a row, like [[points]]"
    else:
        fix = next((advice for pattern, advice in _SYNTAX_FIXES if re.search(pattern, lines[line - 1])), fix)
    return stop(display_path, line, f"this is not valid TOML ({message.split(' (at ')[0].lower()})", fix)


def validate(model: type[M], source: Source, context: ValidationContext, problems: Problems) -> M | None:
    try:
        return model.model_validate(context.raw, context=context)
    except ValidationError as invalid:
        errors = invalid.errors()
    # A misspelt key is one fault, not an unknown key and a missing one.
    misspelt = {(e["loc"][:-1], _unknown_key(model, e["loc"])) for e in errors if e["type"] == "extra_forbidden"}
    for error in errors:
        path = error["loc"]
        if error["type"] == "missing" and (path[:-1], suggest(str(path[-1]), [str(path[-1])])) in misspelt:
            continue
        below = error.get("ctx", {}).get("below", ())
        problems.error(*source.at(*path, *below), *_explain(model, error))
    return None


def _models_in(annotation: Any) -> Iterator[type[Model]]:
    if isinstance(annotation, type) and issubclass(annotation, Model):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _keys(model: type[Model]) -> dict[str, Any]:
    return {info.alias or name: info.annotation for name, info in model.model_fields.items()}


def _model_at(model: type[Model], path: KeyPath) -> type[Model]:
    for key in path:
        model = next(_models_in(_keys(model).get(str(key))), model)
    return model


def _unknown_key(root: type[Model], path: KeyPath) -> str:
    key, known = str(path[-1]), _keys(_model_at(root, path[:-1]))
    tables = [name for name in _keys(root) if key in _keys(_model_at(root, (name,))) and key not in _keys(root)]
    if len(path) > 1 and key in _keys(root) and key not in ("points", "stations"):
        return suggest(key, known, "move it to the top of the file, above the first [heading]")
    return suggest(key, known, f"move it under [{tables[0]}]" if len(tables) == 1 else "")


def _explain(root: type[Model], error: ErrorDetails) -> tuple[str, str]:
    kind, path, context = error["type"], error["loc"], error.get("ctx", {})
    key = next((part for part in reversed(path) if isinstance(part, str) and "[" not in part), "this")
    if kind == "fault":
        return context["cause"], context["fix"]
    if kind == "extra_forbidden":
        return f"unknown key '{key}'", _unknown_key(root, path)
    if kind == "missing":
        about = _model_at(root, path[:-1]).model_fields.get(key)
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
