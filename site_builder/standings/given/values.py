"""The cells of a table of results as values. Where one cell leaves doubt, the rest of its column may settle it."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import lru_cache

from site_builder.logs.dates import readings_of
from site_builder.radio.callsigns import clean, home_call, is_callsign, is_listeners_number

LONGEST_NUMBER = 40
_SWL = re.compile(r"^\(?SWL\)?[ :/-]+|[ /-]*\(?\bSWL\)?$")
_SPACED_NUMBER = re.compile(r"[A-Z]{1,4}[0-9]?[ -]+[0-9]{2,}(?:[ -]+[A-Z0-9]+)?")
_UNIT = re.compile(r"\s*(?:p|pts?|pkt|points?|punk\w+|punt\w+|бал\w*|оч\w*)\.?$", re.IGNORECASE)
_WITH_DECIMALS = {
    ".": re.compile(r"(?:[0-9]{1,9}|[1-9][0-9]{0,2}(?:[, '’][0-9]{3}){1,2})(?:\.[0-9]*)?|\.[0-9]+"),
    ",": re.compile(r"(?:[0-9]{1,9}|[1-9][0-9]{0,2}(?:[. '’][0-9]{3}){1,2})(?:,[0-9]*)?|,[0-9]+"),
}
_PLACE = re.compile(r"[=#T]? ?([0-9]{1,7})(?:[.,]0+|\.? ?[-–] ?[0-9]+\.?|[^0-9]{0,12})")
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_NUMBER_AND_YEAR = re.compile(r"([0-9]{1,5})([/.-])((?:19|20)?[0-9]{2})")
_MONTH_AND_YEAR = re.compile(r"([^\W\d_]{3,10})\.?[-./ ]((?:19|20)?[0-9]{2})")
_DAY_AND_MONTH = re.compile(r"[0-9]{1,2}[-. ]+([^\W\d_]{3,4})\.?")
_ISO_DATE = re.compile(r"(?:19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]")
_WHOLE_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}|[34][0-9]{4}")
_CLOCK = re.compile(r"[ T]+[0-9]{1,2}:[0-9]{2}.*")


@lru_cache(100_000)  # the same hunters come in event after event
def holder_in(cell: str) -> tuple[str, bool] | None:
    """Reads a home call or a listener's number, and whether it is a listener's."""
    written = clean(cell)
    call = _SWL.sub("", written)
    if _SPACED_NUMBER.fullmatch(call):
        call = re.sub("[ -]+", "-", call)
    if not is_callsign(call):
        return None
    home = home_call(call)
    has_number = is_listeners_number(home)
    return home, has_number or bool(_SWL.search(written))


def points_in(cells: Collection[str], decimal_mark: str | None = None) -> dict[str, list[Decimal]]:
    """Reads a column's distinct cells. Each has one value, none, or two if it stays in doubt, as 1,250 may."""
    readings = {cell: _amounts(cell) for cell in cells}
    shown = {mark for found in readings.values() if len(found) == 1 for mark in found}
    marks = {decimal_mark} if decimal_mark else shown
    return {
        cell: sorted({amount for mark, amount in found.items() if mark in marks} or set(found.values()))
        for cell, found in readings.items()
    }


def _amounts(cell: str) -> dict[str, Decimal]:
    """By the mark that is taken for the decimal one."""
    text = " ".join(_UNIT.sub("", unicodedata.normalize("NFKC", cell[:50])).split())
    return {
        mark: round(Decimal(re.sub(f"[^0-9{mark}]", "", text).replace(",", ".")), 6)
        for mark, pattern in _WITH_DECIMALS.items()
        if pattern.fullmatch(text)
    }


def place_in(cell: str) -> int | None:
    """Reads 3, 3., 3rd, =3, 3-4 and III."""
    if (roman := cell.upper().rstrip(".")) in _ROMAN:
        return _ROMAN.index(roman) + 1
    match = _PLACE.fullmatch(cell)
    return (int(match[1]) or None) if match else None


def number_in(cell: str) -> str:
    """Takes from a diploma's number what a spreadsheet adds: an apostrophe before it, or decimals as in 12.0."""
    return re.sub(r"^([0-9]+)[.,]00?$", r"\1", " ".join(cell.removeprefix("'").split()))


def without_clock(cell: str) -> str:
    return _CLOCK.sub("", cell)


def numbers_from_dates(cells: Collection[str], years: range) -> dict[str, str | None]:
    """Finds the numbers that a spreadsheet turned into dates, as it turns 3/2024 into Mar-24 or 2024-03-01.

    Gives what each was, in the form of the column's other numbers, or None if that cannot be told.
    """
    models = [match for cell in sorted(cells) if (match := _NUMBER_AND_YEAR.fullmatch(cell))]
    dates = {cell: found for cell in cells if (found := _as_dates(without_clock(cell), years)) is not None}
    firsts = {cell: [day for day in found if day.day == 1 and day.year in years] for cell, found in dates.items()}
    # MAR-24 beside MAR-25, or 1/05/2024 beside 2/05/2024, is just how that club wrote its numbers.
    is_damaged = bool(models) or (len(dates) == len(cells) and all(firsts.values()))
    width = min((len(model[1]) for model in models if model[1].startswith("0")), default=1)
    mark, digits = (models[0][2], len(models[0][3])) if models else ("/", 4)
    return {
        cell: f"{days[0].month:0{width}}{mark}{str(days[0].year)[-digits:]}" if len(set(days)) == 1 else None
        for cell, days in firsts.items()
        if is_damaged or _ISO_DATE.match(cell)
    }


def _as_dates(text: str, years: range) -> list[date] | None:
    """The dates that a number looks like. The list is empty for one without a year."""
    if match := _MONTH_AND_YEAR.fullmatch(text):
        return [day for day in readings_of(f"1 {match[1]} {match[2]}").values() if day.year in years] or None
    if match := _DAY_AND_MONTH.fullmatch(text):
        return [] if readings_of(f"1 {match[1]} 2000") else None
    return (list(readings_of(text).values()) or None) if _WHOLE_DATE.fullmatch(text) else None


def number_order(number: str) -> tuple[object, ...]:
    """Sorts 9 before 10, and 10/2024 before 1/2025. A diploma without a number comes last."""
    year = re.search(r"[/.-]((?:19|20)[0-9]{2})$", number)
    parts = re.split("([0-9]+)", number.casefold())
    return not number, year[1] if year else "", [int(part) if at % 2 else part for at, part in enumerate(parts)]
