"""Tables as people type them, from a text file or a sheet of a workbook."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import lru_cache
from itertools import chain, islice, zip_longest

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.calls import calls_in, is_lone_call, only_call_in
from site_builder.logs.dates import readings_of
from site_builder.logs.faults import Faults
from site_builder.logs.raw_records import RawRecords
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.tabular.ambiguous_numbers import join_parts, resolve_numbers
from site_builder.logs.tabular.headings import (
    FORM_STAMP,
    columns_of,
    is_heading_row,
    meaning_of,
    next_table_at,
    stated_order,
)
from site_builder.logs.tabular.unheaded import (
    OLD_SOTA,
    PLACES,
    SOTA,
    Layout,
    kinds_of,
    layout_of,
    plain_columns,
    resembles_contact,
    values_in,
)
from site_builder.logs.times import clock_of, minute_of
from site_builder.radio.callsigns import clean, home_call

Row = tuple[int, list[str]]
ROWS_SEARCHED = 200


_readings = lru_cache(maxsize=1024)(readings_of)

_MOST_HEADINGS = 500
_DITTO = re.compile(r"""-* ?(?:["„”“〃]|''|,,|\|\||//|ii|ditto|dito|jw\.?|j\.w\.) ?-*""", re.IGNORECASE)
_DATE_WITH_TIME = re.compile(
    r"(.{5,40}?)(?:,? +|T|, ?| - )([0-9]{1,2}:[0-9]{2}.{0,20}|[0-9]{4}(?:[0-9]{2})? ?(?:Z|UTC)?|[0-9]{1,2}\.[0-9]{2})",
    re.IGNORECASE,
)
_SERIAL_WITH_TIME = re.compile(r"([0-9]{5})[.,]([0-9]{1,20})")
_UNIX_TIME = re.compile(r"(1[0-9]{9})(?:\.[0-9]+)?")
_WITHOUT_ZONE = re.compile(r"[0-9./-]{8,10} [0-9:]{7,8}(?: [AP]M)?")
_DIGIT = re.compile(r"[0-9]")
_CLOCK = re.compile(r"[0-9]:[0-9]{2}")
_MOMENT = re.compile(r"[0-9][-./:][0-9]{2}|^[0-9]{4,8}$")
_FULL_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}")


def looks_like_contact(cells: list[str]) -> bool:
    """Whether a row has both a callsign and a date or time, each in a cell of its own."""
    short = [cell.strip(' "') for cell in cells[:100] if 0 < len(cell) <= 32]
    return len(short) >= 3 and any(_MOMENT.search(cell) for cell in short) and any(map(is_lone_call, short))


def headings_in(cells: list[str]) -> dict[str, int]:
    """The columns that a row of headings names. "Heard" and "UTC" among a contact's values are no headings."""
    columns = columns_of(cells[:_MOST_HEADINGS])
    if not is_heading_row(columns):
        return {}
    is_whole = "date" in columns and not columns.keys().isdisjoint(("mode", "band", "frequency"))
    return columns if is_whole or not resembles_contact(cells) else {}


def columns_without_headings(rows: Iterable[Row], listener: bool) -> Layout | None:
    """The columns that a table's first rows show, if they have neither headings nor a known layout.

    Empty if the values stand in no columns, yet most lines can be read on their own.
    """
    first = [cells for _, cells in islice(rows, ROWS_SEARCHED)]
    if any(layout_of(cells) or headings_in(cells) for cells in first):
        return None
    if columns := plain_columns([cells for cells in first if looks_like_contact(cells)], listener):
        return columns
    jotted = [values_in(cells, listener) for cells in first if resembles_contact(cells)]
    return {} if any(jotted) and (listener or 2 * jotted.count(None) <= len(jotted)) else None


def read_table(
    rows: Iterable[Row],
    faults: Faults,
    name: str = "",
    listener: bool = False,
    references: ReferenceRule = NO_REFERENCES,
) -> pa.Table:
    """Reads a table's raw records. `name` is that of the sheet, which like a title may name the station."""
    filled = (row for row in rows if any(row[1]))
    first = list(islice(filled, ROWS_SEARCHED))
    records = RawRecords()
    table = _Table(records, faults, only_call_in(name), listener, columns_without_headings(first, listener), references)
    for line, cells in chain(first, filled):
        table.add(line, cells)
    found = resolve_numbers(records.take())
    return _with_worked_call(found, faults) if not listener and table.may_begin_with_own_call() else found


def _with_worked_call(records: pa.Table, faults: Faults) -> pa.Table:
    """Under "Callsign" and "Worked", an activator writes their own call and then the hunter's."""
    first, second = (pc.unique(records[name]).drop_null().to_pylist() for name in ("call", "other"))
    if len({home_call(clean(call)) for call in first}) != 1 or 2 * sum(map(is_lone_call, second)) <= len(second):
        return records
    faults.add("table_own_call_first", records["line"][0].as_py())
    # It does not name the station, or a listener's log in the wrong folder would be read as an activator's.
    moved = {"call": records["other"], "other": records["call"]}
    return pa.table([moved.get(name, records[name]) for name in records.column_names], schema=records.schema)


class _Table:
    def __init__(
        self,
        records: RawRecords,
        faults: Faults,
        station: str,
        listener: bool,
        unheaded: Layout | None = None,
        references: ReferenceRule = NO_REFERENCES,
    ) -> None:
        self._records = records
        self._faults = faults
        self._station = station
        self._listener = listener
        self._unheaded = unheaded
        self._references = references
        self._cells_above: list[str] = []
        self._beside: tuple[int, int, _Table] | None = None
        self._title: list[str] = []
        self._headings: list[str] = []
        self._columns: dict[str, int] = {}
        self._above: dict[str, str] = {}
        self._date_order: str | None = None
        self._has_layout = False
        self._heading_rows_left = 0

    def may_begin_with_own_call(self) -> bool:
        columns = self._columns
        return (
            "other" in columns and "station" not in columns and meaning_of(self._headings[columns["call"]]) != "heard"
        )

    def add(self, line: int, cells: list[str]) -> None:
        if self._beside and not is_heading_row(columns_of(cells)):
            shared, edge, beside = self._beside
            self._add(line, cells[:edge])
            if any(cells[edge:]):
                beside.add(line, cells[:shared] + cells[edge:])
        else:
            self._add(line, cells)

    def _add(self, line: int, cells: list[str]) -> None:
        if self._add_jotted(line, cells):
            return
        if self._unheaded and not self._columns and looks_like_contact(cells):
            self._headings, self._columns = [""] * len(cells), self._unheaded
            self._end_title()
        if not self._columns and (layout := layout_of(cells)):
            self._has_layout = True
            self._add_contact(line, cells, layout)
        elif self._take_headings(line, cells):
            self._end_title()
            self._split_tables(line)
        elif self._columns and self._is_record(cells):
            self._add_contact(line, self._rejoined(cells), self._columns)
        elif (
            not self._columns and (self._has_layout or looks_like_contact(cells) or _is_damaged_contact(cells))
        ) or resembles_contact(cells):
            self._faults.add("table_row_unreadable", line)
        elif len(self._title) < 100:
            self._title += cells

    def _add_jotted(self, line: int, cells: list[str]) -> bool:
        """With no headings, read a line on its own if its values do not stand where those of the others do."""
        columns = self._unheaded
        if columns is None or (self._columns and self._columns is not columns):
            return False
        picked = [(name, text) for name, text in _picked(cells, columns).items() if not name.startswith("report")]
        if picked and all(("call" if name == "other" else name) in kinds_of(text) for name, text in picked):
            return False
        if not (values := values_in(cells, self._listener)):
            return False
        self._end_title()
        self._above = values
        places = self._references.text_of([("COMMENT", values["comment"])])
        self._records.add(line, values | {"header": self._station, "places": places})
        return True

    def _end_title(self) -> None:
        self._station = only_call_in(" ".join(self._title)) or self._station
        self._title, self._above = [], {}

    def _split_tables(self, line: int) -> None:
        """Leave the headings of a table that stands beside this one to a reader of its own."""
        if indexes := next_table_at(self._headings):
            shared, edge = indexes
            beside = _Table(self._records, self._faults, self._station, self._listener, references=self._references)
            beside.add(line, self._headings[:shared] + self._headings[edge:100])
            self._beside, self._headings = (shared, edge, beside), self._headings[:edge]
            self._columns = columns_of(self._headings)

    def _take_headings(self, line: int, cells: list[str]) -> bool:
        """Headings may come again further down, and may take two rows: "RST" above "sent" and "received"."""
        if (self._columns and sum(cell[:1].isdigit() for cell in cells) > 1) or not any(map(meaning_of, cells)):
            return False
        columns = headings_in(cells)
        if is_second_row := not columns:
            if self._above or not self._heading_rows_left or any(map(_DIGIT.search, cells)):
                return False
            self._heading_rows_left -= 1
            cells = _stacked(self._headings, cells[:_MOST_HEADINGS])
            if not is_heading_row(columns := columns_of(cells)):
                return False
        elif looks_like_contact(cells):
            self._faults.add("table_rows_run_together", line)
        if not is_second_row:
            self._beside, self._heading_rows_left = None, 2
        self._headings, self._columns = cells[:_MOST_HEADINGS], columns
        self._date_order = stated_order(cells[columns["date"]]) if "date" in columns else None
        if "local_time" in columns:
            self._faults.add("table_in_local_time", line)
        return True

    def _is_record(self, cells: list[str]) -> bool:
        """Totals, greetings, titles and rows that are only numbered are no records."""
        filled = [cell for cell in cells if cell]
        if len(filled) <= 2 and not any(map(_DIGIT.search, map(clean, filled))):
            return False
        values = _picked(cells, self._columns)
        if len(filled) == 1 and " " in filled[0]:
            is_in_column = (self._columns["call"] > 0 and values["call"]) or _CLOCK.search(filled[0])
            return bool(is_in_column and calls_in(filled[0])) or looks_like_contact(re.split(r"[\s,;|]+", filled[0]))
        has_time = minute_of(values.get("time", "")) is not None or bool(_readings(values.get("date", "")))
        has_call = re.search(r"[^\W\d]", values["call"]) and (len(filled) > 2 or _DIGIT.search(values["call"]))
        return bool(has_time or has_call or any(calls_in(cell) for cell in filled[:100]))

    def _rejoined(self, cells: list[str]) -> list[str]:
        """An unquoted 3,7 among commas has become two cells."""
        for name in ("frequency", "band"):
            index = self._columns.get(name, len(cells))
            halves = cells[index : index + 2]
            if len(cells) > len(self._headings) and len(halves) == 2 and all(half.isdigit() for half in halves):
                cells = [*cells[:index], ".".join(halves), *cells[index + 2 :]]
        return cells

    def _add_contact(self, line: int, cells: list[str], columns: dict[str, int]) -> None:
        values = _picked(cells, columns)
        values = {name: self._above.get(name, "") if _DITTO.fullmatch(text) else text for name, text in values.items()}
        self._above = dict(values)
        if columns.get("comment") == len(self._headings) - 1:
            values["comment"] = " ".join([values["comment"], *cells[len(self._headings) :]]).strip()  # unquoted commas
        if columns is self._unheaded:
            values["comment"] = _unpicked(cells, columns)
        elif self._listener and columns is self._columns and columns.keys().isdisjoint(("other", "station", "message")):
            values["message"] = _unpicked(cells, columns)  # the second call may be under a heading that is not known
        join_parts(values)
        is_stamped = columns.get("date") == 0 and self._headings[:1] == [FORM_STAMP] and not values.get("time")
        if is_stamped and _WITHOUT_ZONE.fullmatch(values["date"]):
            self._faults.add("table_stamped_by_form", line)
        _split_date_and_time(values, "date", "time")
        _split_date_and_time(values, "date_off", "time_off")
        order = "dmy" if columns in (SOTA, OLD_SOTA) else self._date_order
        if order and (day := _readings(values.get("date", "")).get(order)):
            values["date"] = day.isoformat()
        if self._holds_second_contact(cells, columns):
            self._faults.add("table_rows_run_together", line)
        places = self._places(cells, columns, values) if self._references else ""
        self._records.add(line, values | {"header": self._station, "places": places})

    def _places(self, cells: list[str], columns: dict[str, int], values: dict[str, str]) -> str:
        """Takes the cells that may hold a reference. COMMENT and NOTES are those columns in any language."""
        pairs = zip_longest(cells, self._cells_above[: len(cells)], fillvalue="")
        cells = self._cells_above = [above if _DITTO.fullmatch(cell) else cell for cell, above in pairs]
        named = next((_picked(cells, places) for layout, places in PLACES if layout is columns), {})
        remarks = ((name, values.get(name, "")) for name in ("comment", "notes"))
        return self._references.text_of([*zip(self._headings, cells, strict=False), *named.items(), *remarks])

    def _holds_second_contact(self, cells: list[str], columns: dict[str, int]) -> bool:
        """Whether a row is too wide because a line end was lost."""
        width = len(self._headings) or max(columns.values()) + 1
        if len(cells) <= width + 1:
            return False
        return looks_like_contact(cells[columns["call"] + 1 :]) or any(map(is_lone_call, cells[width : width + 100]))


def _is_damaged_contact(cells: list[str]) -> bool:
    """Before the first row of a known layout, whatever is no title."""
    return cells[0] == "V2" or sum(cell[:1].isdigit() for cell in cells) >= 4


def _picked(cells: list[str], columns: dict[str, int]) -> dict[str, str]:
    return {name: cells[index] if index < len(cells) else "" for name, index in columns.items() if name != "local_time"}


def _unpicked(cells: list[str], columns: dict[str, int]) -> str:
    return " ".join(cell for index, cell in enumerate(cells) if index not in columns.values())


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    headings, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or spanning
        both = f"{spanning} {below}"
        known = below and not (meaning_of(both) or "likely").startswith("likely")
        headings.append(both if known else above if meaning_of(above) else below)
    return headings


def _split_date_and_time(values: dict[str, str], date: str, time: str) -> None:
    """Either cell may hold both. A time in a cell of its own is the better one."""
    for source in (time, date):
        text = values.get(source, "")
        if serial := _SERIAL_WITH_TIME.fullmatch(text):
            day, clock = serial[1], clock_of(float(f"0.{serial[2]}"))
        elif seconds := _UNIX_TIME.fullmatch(text):
            day, clock = f"{datetime.fromtimestamp(int(seconds[1]), UTC):%Y-%m-%d %H:%M}".split()
        elif len(text) > 10 and (both := _DATE_WITH_TIME.fullmatch(text)) and _is_date_then_time(both[1], both[2]):
            day, clock = both[1], both[2]
        else:
            continue
        if source == date and time in values and not clock.strip("0:"):
            clock = ""  # a spreadsheet's bare date, which must not stand in for a missing time
        values[source] = clock if source == time else day
        values[date], values[time] = values.get(date) or day, values.get(time) or clock


def _is_date_then_time(first: str, second: str) -> bool:
    """The 2025 of "10 May 2025" is no time."""
    return ":" in second or bool(_FULL_DATE.fullmatch(first) or readings_of(first))
