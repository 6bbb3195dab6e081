"""The dates of a ledger that a spreadsheet has saved in its own spelling."""

import re
from datetime import date

from site_builder.logs.dates import CERTAIN, readings_of

_CLOCK = re.compile(r"[T ]+\d\d?:\d\d.*")


def _read(written: str, order: str) -> date | None:
    text = " ".join(_CLOCK.sub("", written).split())
    found = readings_of(text)
    # No spreadsheet writes 250422, and its year could be first or last.
    return found.get(CERTAIN) or (None if text.isdigit() else found.get(order))


def possible_dates(column: list[str], first_day: date, today: date) -> list[list[date]]:
    """What each cell can mean, earliest first: nothing, one date, or two where day and month stay in doubt."""
    readings = [{text: _read(text, order) for text in set(column)} for order in ("dmy", "mdy")]

    def misfits(reading: dict[str, date | None]) -> tuple[int, int]:
        days = [day for day in reading.values() if day]
        return len(reading) - len(days), sum(not first_day <= day <= today for day in days)

    # One program wrote the whole column, and a diploma is issued between its event's start and today.
    fewest = min(map(misfits, readings))
    best = [reading for reading in readings if misfits(reading) == fewest]
    # Those who write dots put the day first.
    return [sorted({day for reading in best[: 1 if "." in text else 2] if (day := reading[text])}) for text in column]
