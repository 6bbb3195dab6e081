"""Values and columns for a terminal."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from site_builder.problems import printable


def format_value(value: object) -> str:
    """As the published CSV files spell it."""
    if isinstance(value, Decimal):
        return f"{value:f}".rstrip("0").rstrip(".") if "." in f"{value:f}" else f"{value:f}"
    if isinstance(value, datetime):
        return value.isoformat(timespec="auto" if value.second or value.microsecond else "minutes") + "Z"
    return "" if value is None else str(value)


def counted(number: int | Decimal, thing: str) -> str:
    return f"{format_value(number)} {thing}{'' if number == 1 else 's'}"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Nothing is cut or wrapped, so that a file and line can be copied whole."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [printable("  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]
