"""Dates as programs write them and as people type them."""

import re
import unicodedata
from collections.abc import Collection
from datetime import date, datetime, timedelta

Period = tuple[datetime, datetime]
# The dates that one text may mean, by the order of its parts: "dmy", "mdy" or "ymd".
Readings = dict[str, date]

_EXCEL_EPOCH = date(1899, 12, 30)
CERTAIN = "sure"
# How the months begin in English, Polish, German, French, Spanish, Italian and Ukrainian.
_MONTHS = (
    "jan sty ene gen січ",
    "feb lut fev лют",
    "mar mrz maer бер",
    "apr kwi avr abr кві",
    "may maj mai mag тра",
    "jun cze juin giu чер",
    "jul lip juil lug лип",
    "aug sie aou ago сер",
    "sep wrz set вер",
    "oct paz okt ott жов",
    "nov lis лис",
    "dec gru dez dic гру",
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun|pon|wt|sr|czw|pia|pt|sob|nie|nd|die|mit|don|fre|sam|son)|..$")
_NUMERIC = re.compile(r"([0-9]{1,4}) ?([-./\\_ ,]) ?([0-9]{1,2})(?: ?[-./\\_ ,] ?([0-9]{1,4}))?")


def resolve_dates(texts: Collection[str], period: Period | None) -> dict[str, list[date]]:
    """What each of a log's distinct dates means: one date, none if it is unreadable, several if it stays in doubt.

    One log keeps to one order. So 05/10/2025 is resolved by a 25/10/2025 beside it, else by the event's period.
    """
    readings = {text: readings_of(text, period) for text in texts}
    open_to_order = [found for found in readings.values() if found and CERTAIN not in found]
    shown_by_log = _common_orders([set(found) for found in open_to_order])
    shown_by_period = _common_orders([orders for found in open_to_order if (orders := _orders_in(found, period))])
    resolved = {}
    for text, found in readings.items():
        by_custom = {"dmy"} if "." in text else set()  # dots mean day first
        for orders in (shown_by_log, by_custom, _orders_in(found, period), shown_by_period):
            found = {order: day for order, day in found.items() if order in orders} or found
        resolved[text] = sorted(set(found.values()))
    return resolved


def _common_orders(possible: list[set[str]]) -> set[str]:
    return set.intersection(*possible) if possible else set()


def _orders_in(found: Readings, period: Period | None) -> set[str]:
    """The orders that put a date in the period or, failing that, on a day next to it."""
    for margin in (0, 1) if period else ():
        first, last = (moment.toordinal() for moment in period or ())
        if orders := {order for order, day in found.items() if first - margin <= day.toordinal() <= last + margin}:
            return orders
    return set()


def readings_of(text: str, period: Period | None = None) -> Readings:
    if len(text) > 50:
        return {}
    text = unicodedata.normalize("NFKD", text.lower()).replace("–", "-")
    text = "".join(char for char in text if not unicodedata.combining(char))
    text = re.sub(r"(?<=[0-9]) ?(?:r|roku|р|г|utc|z)\.?$", "", text.strip()).strip("'. ")
    if text.isascii() and text.isdigit():
        return _digits_only(text)
    if match := _NUMERIC.fullmatch(text):
        return _numeric(match[1], match[2], match[3], match[4], period)
    return _with_words(text, period)


def _digits_only(text: str) -> Readings:
    if len(text) == 8:
        if text[:2] in ("19", "20") and text[4:6] not in ("19", "20"):
            return _valid(sure=(text[:4], text[4:6], text[6:]))
        return _valid(dmy=(text[4:], text[2:4], text[:2]), mdy=(text[4:], text[:2], text[2:4]))
    if len(text) == 6:
        return _valid(ymd=(text[:2], text[2:4], text[4:]), dmy=(text[4:], text[2:4], text[:2]))
    if len(text) == 5 and 20_000 < int(text) < 70_000:
        return {CERTAIN: _EXCEL_EPOCH + timedelta(int(text))}
    return {}


def _numeric(first: str, mark: str, second: str, third: str | None, period: Period | None) -> Readings:
    if third is None:
        return _without_year(period, dmy=(second, first), **({} if mark == "." else {"mdy": (first, second)}))
    if len(first) == 4:
        return _valid(sure=(first, second, third))
    found = _valid(dmy=(third, second, first), mdy=(third, first, second))
    year_first = _valid(ymd=(first, second, third)) if len(third) == 2 and (mark != "." or not found) else {}
    return found | year_first if mark == "-" or _orders_in(year_first, period) else found


def _with_words(text: str, period: Period | None) -> Readings:
    words = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(?:st|nd|rd|th)\b|\b(?:of|de|den)\b", "", text))
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    names = [word for word in words if word not in numbers]
    if len(names) == 2 or (len(numbers) == 3 and len(names) == 1 and _WEEKDAY.match(names[0])):
        # A weekday before or after the date.
        weekday = names[0] if len(names) == 1 or _month(names[1]) else names[1]
        return readings_of(text.replace(weekday, "", 1).strip(" ,.()"), period)
    if len(names) != 1 or not (month := _month(names[0])):
        return {}
    if len(numbers) == 1:
        return _without_year(period, sure=(month, numbers[0]))
    if len(numbers) != 2:
        return {}
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _valid(sure=(year, month, day))


def _month(word: str) -> str:
    if word in _ROMAN:
        return str(_ROMAN.index(word) + 1)
    return next((str(number) for number, starts in enumerate(_MONTHS, 1) if word.startswith(tuple(starts.split()))), "")


def _without_year(period: Period | None, **months_and_days: tuple[str, str]) -> Readings:
    """The year is the event's, if just one of its years puts the date in the period."""
    years = range(period[0].year, period[1].year + 1) if period else ()
    found: Readings = {}
    for order, (month, day) in months_and_days.items():
        dates = [each for year in years if _orders_in(each := _valid(**{order: (str(year), month, day)}), period)]
        if len(dates) == 1:
            found |= dates[0]
    return found


def _valid(**candidates: tuple[str, str, str]) -> Readings:
    found = {}
    for order, (year, month, day) in candidates.items():
        number = int(year) + (0 if len(year) != 2 else 2000 if int(year) < 70 else 1900)
        if 1900 <= number < 2200 and len(day) <= 2:
            try:
                found[order] = date(number, int(month), int(day))
            except ValueError:
                continue
    return found
