"""The data of a TOML file as JSON can hold it: dates are ISO text."""

import re
from datetime import date, datetime, time
from typing import Any

_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")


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
