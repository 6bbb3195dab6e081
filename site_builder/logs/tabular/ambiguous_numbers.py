"""Numbers in a typed table whose meaning only the rest of their column or row shows."""

import re
from collections.abc import Callable

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import map_distinct
from site_builder.logs.times import clock_of

_DECIMAL = re.compile(r"([0-9]{1,2})[.,]([0-9]{1,20})")
_PART = re.compile(r"([0-9]{1,2})\.?")
_IN_MEGAHERTZ = {"1.8", "3.5", "3.6", "3.7", "7", "14", "18", "21", "24", "28", "50", "144", "145", "430", "432"}
_IN_METRES = {"160", "80", "60", "40", "30", "20", "17", "15", "12", "6", "2"}


def resolve_numbers(records: pa.Table) -> pa.Table:
    for name, resolve in (("time", _times), ("time_off", _times), ("band", _bands), ("frequency", _frequencies)):
        if replacements := resolve(set(pc.unique(records[name]).drop_null().to_pylist())):
            column = map_distinct(records[name], _replacing(replacements), pa.string())
            records = records.set_column(records.schema.get_field_index(name), name, column)
    return records


def join_parts(values: dict[str, str]) -> None:
    """Put together a row's date and time where year, month, minute or AM and PM have columns of their own."""
    year, month, minute = (values.pop(name, "").rstrip(".") for name in ("year", "month", "minute"))
    if month and (day := _PART.fullmatch(values.get("date", ""))):
        values["date"] = f"{day[1]}.{month}.{year}".rstrip(".")
    if _PART.fullmatch(minute) and (hour := _PART.fullmatch(values.get("time", ""))):
        values["time"] = f"{hour[1]}:{minute:0>2}"
    if (half := values.pop("half_of_day", "")) and values.get("time"):
        values["time"] += f" {half}"


def _replacing(replacements: dict[str, str]) -> Callable[[str], str]:
    return lambda text: replacements.get(text, text)


def _times(texts: set[str]) -> dict[str, str]:
    """A spreadsheet makes 5 of 0005 and 12.3 of 12.30, and shows 12:00 as 0.5 once the cell loses its format."""
    decimals = {text: match for text in texts if (match := _DECIMAL.fullmatch(text))}
    hours_and_minutes = any(int(match[1]) for match in decimals.values())
    fractions = not hours_and_minutes and any(len(match[2]) != 2 or match[2] > "59" for match in decimals.values())
    replacements = {}
    for text, match in decimals.items():
        if not int(match[1]) and (fractions or len(match[2]) > 2):
            replacements[text] = clock_of(float(f"0.{match[2]}"))
        elif len(match[2]) == 1:
            replacements[text] = f"{match[1]}:{match[2]}0"
    digits = {text for text in texts if text.isascii() and text.isdigit()}
    longest = max(map(len, digits), default=0)
    # Beside 120000 and 93000, 1500 is 00:15:00.
    with_seconds = 2 * sum(len(text) > 4 for text in digits) > len(digits)
    with_seconds &= not any(text.startswith("0") and len(text) > 1 for text in digits)
    for text in digits:
        if with_seconds:
            replacements[text] = text.zfill(6)
        elif len(text) < 3 and hours_and_minutes and longest < 3:
            replacements[text] = f"{text}:00"
        elif len(text) < 3 and (not int(text) or int(text) > 24 or (longest > 2 and not hours_and_minutes)):
            replacements[text] = text.zfill(4)
    return replacements


def _bands(texts: set[str]) -> dict[str, str]:
    """A bare 10 is 10m beside 20 and 40, but 30m beside 7 and 14."""
    numbers = {text.replace(",", ".") for text in texts}
    return {"10": "30m", "70": "4m"} if numbers & _IN_MEGAHERTZ and not numbers & _IN_METRES else {}


def _frequencies(texts: set[str]) -> dict[str, str]:
    """People write 40 under "QRG" for 40m, not for 40 MHz."""
    metres = texts & _IN_METRES
    return {text: f"{text}m" for text in metres | (texts & {"10"})} if metres else {}
