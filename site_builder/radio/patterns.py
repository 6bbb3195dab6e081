"""Patterns that stand for many callsigns or references: ? is a letter, # a digit and * any text.

In a list, an entry that begins with ! leaves out. `resolved` writes that into each pattern that it touches, as in
U?#L*!UA3LZZ, so that every entry stands alone and lists can be joined.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache

_LONGEST, _MOST_STARS = 32, 3
# A sign also stands for itself, so that one pattern can be tried on another.
_SIGNS = {"?": "[A-Z?]", "#": "[0-9#]", "*": ".*"}


def is_shape(text: str, also: str = "") -> bool:
    """Whether a text has only letters, digits, the three signs and the characters of `also`."""
    return bool(re.fullmatch(f"[A-Z0-9?#*{re.escape(also)}]{{1,{_LONGEST}}}", text)) and text.count("*") <= _MOST_STARS


def is_pattern(text: str) -> bool:
    shape = text.partition("!")[0]
    return any(sign in shape for sign in _SIGNS) and is_shape(shape)


def as_regex(shape: str) -> str:
    return "".join(_SIGNS.get(sign) or re.escape(sign) for sign in shape)


@cache
def _regex(shape: str) -> re.Pattern[str]:
    return re.compile(as_regex(shape))


def covers(entry: str, other: str) -> bool:
    """Whether an entry surely stands for all that another stands for."""
    (shape, *left_out), (its_shape, *its_left_out) = entry.split("!"), other.split("!")
    return bool(_regex(shape).fullmatch(its_shape)) and all(
        not _meet(each, its_shape) or any(covers(its, each) for its in its_left_out) for each in left_out
    )


def overlap(one: str, other: str) -> bool:
    """Whether something may fit both."""
    (first, *first_out), (second, *second_out) = one.split("!"), other.split("!")
    apart = any(covers(each, shape) for each in first_out + second_out for shape in (first, second))
    return not apart and _meet(first, second)


def _meet(one: str, other: str) -> bool:
    if not any(sign in other for sign in _SIGNS):
        return bool(_regex(one).fullmatch(other))
    return _shapes_meet(one, other)


@cache
def _shapes_meet(one: str, other: str) -> bool:
    if not one or not other:
        return not (one + other).strip("*")
    if "*" in (one[0], other[0]):
        return _shapes_meet(one[1:], other) or _shapes_meet(one, other[1:])
    return (covers(one[0], other[0]) or covers(other[0], one[0])) and _shapes_meet(one[1:], other[1:])


def apart(entries: Iterable[str]) -> tuple[list[str], list[str]]:
    """Splits a list into what it takes in and what it leaves out, without the !."""
    entries = list(entries)
    return [each for each in entries if each[:1] != "!"], [each[1:] for each in entries if each[:1] == "!"]


def resolved(entries: Iterable[str], everything: Sequence[str] = ("*",)) -> list[str]:
    """Gives entries that each stand alone. A list that only leaves out starts from `everything`."""
    taken, left_out = apart(entries)
    if not left_out:
        return taken
    kept = (entry for entry in taken or everything if not any(covers(each, entry) for each in left_out))
    return ["!".join([entry, *(each for each in left_out if overlap(entry, each))]) for entry in kept]


def chooses(entries: Iterable[str], text: str) -> bool:
    """Whether a list takes a text in. The empty text, for none, is only in a list that just leaves out."""
    taken, left_out = apart(entries)
    if not text:
        return not taken
    return any(covers(each, text) for each in taken or ["*"]) and not any(covers(each, text) for each in left_out)
