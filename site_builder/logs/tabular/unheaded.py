"""The columns of a table with no headings, where what they hold leaves no doubt."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from site_builder.logs.dates import readings_of
from site_builder.logs.free_text import is_lone_call
from site_builder.logs.tabular.program_layouts import Layout
from site_builder.logs.times import minute_of
from site_builder.radio.bands import band_at, band_named
from site_builder.radio.modes import MODES, mode_named

_MOST_COLUMNS = 40
_DATE_AND_TIME = re.compile(r"(.{8,}?)(?:,? +|T)[0-9]{1,2}:[0-9]{2}.*")
# Shorter figures are as often reports or serial numbers.
_SHORT_NUMBER = re.compile(r"[0-9]{1,3}")
_METRES = {"160", "80", "40", "30", "20", "17", "15", "12", "10"}
_VAGUE_MODES = {"DIGI", "DIGITAL", "DATA", "DG", "PHONE", "PH"}
_REPORT = re.compile(r"[1-5][1-9N][1-9N]?|[+-][0-9]{1,2}")


def plain_columns(contacts: Sequence[list[str]], listener: bool) -> Layout | None:
    """None unless just one column each holds the call, date, time, mode, and band or frequency of most rows.

    A listener's table has a second call.
    """
    counts = Counter(
        (index, kind)
        for cells in contacts
        for index, cell in enumerate(cells[:_MOST_COLUMNS])
        for kind in kinds_of(cell)
    )
    kinds: dict[int, set[str]] = {}
    for (index, kind), count in sorted(counts.items()):
        if 2 * count > len(contacts):
            kinds.setdefault(index, set()).add(kind)
    columns: Layout = {}
    for name in ("call", "date", "time", "mode", "band", "frequency"):
        indexes = [index for index in kinds if name in kinds[index] and index not in columns.values()]
        # 14.20 is a frequency if another column can only be the time.
        indexes = [index for index in indexes if kinds[index] == {name}] or indexes
        if listener and name == "call" and len(indexes) == 2:
            columns["other"] = indexes.pop()
        if len(indexes) > 1:
            return None
        if indexes:
            columns[name] = indexes[0]
    if not {"call", "date", "mode"} <= columns.keys() or columns.keys().isdisjoint(("band", "frequency")):
        return None
    if "time" not in columns and "date_and_time" not in kinds[columns["date"]]:
        return None
    reports = [index for index in kinds if kinds[index] == {"report"} and index > columns["call"]]
    return columns | dict(zip(("report_sent", "report_received"), reports, strict=False))


@lru_cache(maxsize=4096)
def kinds_of(cell: str) -> list[str]:
    """What a cell may hold: the names of columns, "report" and "date_and_time"."""
    if not 0 < len(cell) <= 32:
        return []
    if _SHORT_NUMBER.fullmatch(cell) or _REPORT.fullmatch(cell):
        return ["band"] if cell in _METRES else ["report"] if _REPORT.fullmatch(cell) else []
    if (both := _DATE_AND_TIME.fullmatch(cell)) and readings_of(both[1]):
        return ["date", "date_and_time"]
    if band_named(cell):
        return ["band"]
    if mode_named(cell) in MODES or cell.upper() in _VAGUE_MODES:
        return ["mode"]
    if not (cell.isdigit() and len(cell) < 8) and readings_of(cell):
        return ["date"]
    tests = {"call": is_lone_call(cell), "time": minute_of(cell) is not None, "frequency": band_at(cell)}
    return [kind for kind, holds in tests.items() if holds]
