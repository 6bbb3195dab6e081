"""The dates of a ledger that a spreadsheet has saved in its own spelling."""

import re
from datetime import date, datetime, timedelta

_EXCEL_DAY_ZERO = date(1899, 12, 30)
_CLOCK = re.compile(r"[T ]+\d\d?:\d\d.*")
_CERTAIN = ("%Y-%m-%d", "%d-%b-%Y", "%d-%b-%y", "%d-%B-%Y", "%b-%d-%Y", "%B-%d-%Y")
_DAY_FIRST = ("%d-%m-%Y", "%d-%m-%y")
_MONTH_FIRST = ("%m-%d-%Y", "%m-%d-%y")


def _read(written: str, formats: tuple[str, ...]) -> date | None:
    text = re.sub(r"[\s,./-]+", "-", _CLOCK.sub("", written)).strip("-")
    if re.fullmatch(r"[0-9]{5}", text):
        return _EXCEL_DAY_ZERO + timedelta(int(text))
    for pattern in ("%Y%m%d",) if re.fullmatch(r"[0-9]{8}", text) else _CERTAIN + formats:
        try:
            return datetime.strptime(text, pattern).date()
        except ValueError:
            continue
    return None


def possible_dates(column: list[str], first_day: date, today: date) -> list[list[date]]:
    """What each cell can mean, earliest first: nothing, one date, or two where day and month stay in doubt."""
    readings = [{text: _read(text, order) for text in set(column)} for order in (_DAY_FIRST, _MONTH_FIRST)]

    def misfits(reading: dict[str, date | None]) -> tuple[int, int]:
        days = [day for day in reading.values() if day]
        return len(reading) - len(days), sum(not first_day <= day <= today for day in days)

    # One program wrote the whole column, and a diploma is issued between its event's start and today.
    fewest = min(map(misfits, readings))
    best = [reading for reading in readings if misfits(reading) == fewest]
    # Those who write dots put the day first.
    return [sorted({day for reading in best[: 1 if "." in text else 2] if (day := reading[text])}) for text in column]
