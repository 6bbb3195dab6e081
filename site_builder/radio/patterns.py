"""Patterns like OZ*, which stand for every home call that starts so."""

import re

_PATTERN = re.compile(r"[A-Z0-9]{0,12}\*")


def is_pattern(text: str) -> bool:
    return bool(_PATTERN.fullmatch(text))


def covers(entry: str, other: str) -> bool:
    """Whether a home call or a pattern stands for all that another stands for."""
    return other.startswith(entry[:-1]) if entry.endswith("*") else entry == other


def overlap(one: str, other: str) -> bool:
    return covers(one, other) or covers(other, one)
