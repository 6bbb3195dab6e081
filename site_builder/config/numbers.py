"""The [numbers] of event.toml: the organiser's answers to warnings about diploma numbers and lost lines."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Annotated

from pydantic import (
    BeforeValidator,
)

from site_builder.config.base import Model, invalid

_RANGE = re.compile(r"([0-9]{1,9})(?:\s*[-\u2010-\u2015]\s*([0-9]{1,9}))?")
_LIST = re.compile(rf"[\s,;]*(?:{_RANGE.pattern}(?:[\s,;]+|$))*")


def as_ranges(numbers: Iterable[int]) -> str:
    """Writes numbers as ranges, like 1-5, 8."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in run] for _, run in runs]
    return ", ".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def _ranges(value: object) -> str:
    text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
    if not _LIST.fullmatch(text):
        raise invalid("not_diploma_numbers", text=text)
    return text


def _codes(value: object) -> list[str]:
    return [str(code).strip().lower() for code in (value if isinstance(value, list) else [value])]


class Numbers(Model):
    withdrawn: dict[str, Annotated[str, BeforeValidator(_ranges)]] = {}
    """By award: the numbers that you know are not in use any more, like "1-5, 8". They stay reserved."""
    on_purpose: Annotated[list[str], BeforeValidator(_codes)] = []
    """The versions, as messages name them, of a log or the ledger from which lines were taken out on purpose.
    Also two stations that really made the same contacts, like "SP5ZZA+SP5ZZB", and a station that really made them
    at the same minutes on different days, like "SP5ZZA+daily"."""

    def knows_withdrawn(self, award: str, number: int) -> bool:
        listed = " ".join(text for name, text in self.withdrawn.items() if name.lower() == award.lower())
        return any(int(first) <= number <= int(last or first) for first, last in _RANGE.findall(listed))
