"""Reads an event's results from a table as people keep it. results.csv itself is read in the same way."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from site_builder.config.event import Event
from site_builder.logs.dates import resolve_dates
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.limits import MB
from site_builder.problems import Place, Problem, Problems, Severity
from site_builder.problems.messages import repeats_at
from site_builder.standings.given import values
from site_builder.standings.given.layout import Column, Layout, Table, lone_text, sheets_in, tables_in
from site_builder.standings.given.words import (
    AwardNames,
    heading_meaning,
    is_nothing,
    is_yes,
    names_diploma,
    names_listeners,
    names_total,
)

T = TypeVar("T")
LARGEST_TABLE = 20 * MB
_LATEST_ISSUE = timedelta(days=730)
"""How long after its event a diploma is likely to have been issued."""


class GivenRow(NamedTuple):
    """A diploma, or a hunter or a listener with none."""

    callsign: str
    award: str | None
    number: str | None
    points: Decimal | None
    place: int | None
    issued_on: date | None
    kind: str
    line: int
    sheet: str


@dataclass
class GivenResults:
    rows: list[GivenRow] = field(default_factory=list)
    columns: list[tuple[Table, list[Column]]] = field(default_factory=list)
    """What each table's columns were taken for."""
    totals: list[int] = field(default_factory=list)
    """The lines that were left out as sums."""


class _Findings:
    """Gathers the lines of each kind of problem, to report each kind once for each sheet."""

    def __init__(self) -> None:
        self._found: dict[tuple[Severity, str, str], list[tuple[int, dict[str, Any]]]] = defaultdict(list)

    def add(self, severity: Severity, kind: str, sheet: str, line: int, **named: Any) -> None:
        self._found[severity, kind, sheet].append((line, named))

    def report(self, shown: str, problems: Problems) -> None:
        for (severity, kind, sheet), found in self._found.items():
            line, named = min(found, key=lambda each: each[0])
            repeats = repeats_at(line for line, _ in found)
            problems.extend([Problem.at(Place(shown, line), severity, kind, sheet=sheet, **named, **repeats)])


def read_results(data: bytes, shown: str, event: Event, problems: Problems) -> GivenResults:
    """Reads a CSV file or a workbook. `shown` is its name in messages. After an error the rows are not whole."""
    given, findings, faults, awards = GivenResults(), _Findings(), Faults(), AwardNames(event.rules.awards)
    if len(data) > LARGEST_TABLE:
        problems.add_error(Place(shown), "results_too_large", limit=LARGEST_TABLE // MB)
        return given
    try:
        sheets = [sheet for sheet in sheets_in(data, faults) if sheet.rows]
    except Unreadable:
        problems.add_error(Place(shown), "results_not_a_table")
        return given
    if faults:
        damage = Problems()
        faults.report(damage, shown)
        problems.add_error(Place(shown, next(iter(damage)).line), "results_not_a_table")
    for sheet in sheets:
        label, tables = sheet.name if sheets[1:] else "", list(tables_in(sheet, awards))
        for table in tables:
            _TableReader(table, label, event, awards, findings).read_into(given)
        if not tables and sheets[1:]:
            findings.add("warning", "results_without_headings", label, sheet.rows[0][0])
    if not given.columns:
        problems.add_error(Place(shown), "results_without_headings")
        return given
    _check_repeats(given.rows, findings)
    findings.report(shown, problems)
    return given


def _check_repeats(rows: list[GivenRow], findings: _Findings) -> None:
    numbers: dict[tuple[str | None, str], GivenRow] = {}
    holders: dict[tuple[str, str, str | None], GivenRow] = {}
    for row in rows:
        # 007 and 7 are one number.
        number = row.number and row.number.casefold().replace(" ", "").lstrip("0")
        if number is not None and (first := numbers.setdefault((row.award, number), row)) is not row:
            named = {"number": row.number, "award": row.award, "other": first.line}
            findings.add("error", "results_number_twice", row.sheet, row.line, **named)
        elif (first := holders.setdefault((row.callsign, row.kind, row.award), row)) is not row:
            findings.add("warning", "results_callsign_twice", row.sheet, row.line, call=row.callsign, other=first.line)


class _TableReader:
    def __init__(self, table: Table, sheet: str, event: Event, awards: AwardNames, findings: _Findings) -> None:
        self._table, self._sheet, self._event, self._awards, self._findings = table, sheet, event, awards, findings
        self._layout = layout = Layout(table, awards)
        self._calls = layout.all("callsign")[0]
        self._used = [column for column in layout.columns if column.role not in (None, "running", "group")]
        self._for_listeners = {award.id for award in event.rules.awards if award.holders == "listeners"}
        self._lines: list[int] = []
        self._cells: list[list[str]] = []
        self._sections: list[str] = []
        """For each row, the last line of text above it, such as "Listeners" or an award's title."""

    def read_into(self, given: GivenResults) -> None:
        table, layout = self._table, self._layout
        given.columns.append((table, layout.columns))
        for one, other in layout.rivals:
            self._error("results_columns_alike", table.line, one=one.heading, other=other.heading)
        for column in layout.doubtful:
            self._warn("results_column_counts_rows", table.line, heading=column.heading)
        self._sort_rows(given.totals)
        for column in (column for column in layout.all(None) if names_diploma(column.heading)):
            self._warn("results_column_unknown", table.line, heading=column.heading[:40])
        points = self._points()
        holds = [(column.award, self._numbers(column)) for column in layout.all("holds")]
        numbers = self._numbers(next(iter(layout.all("number")), None))
        columns = zip(
            self._lines,
            self._column("callsign"),
            self._named_awards(),
            numbers,
            points,
            self._places(points),
            self._dates(),
            self._groups(),
            strict=True,
        )
        for at, (line, cell, named, number, score, place, day, (usual, listens)) in enumerate(columns):
            call, has_listeners_number = values.holder_in(cell) or ("", False)
            held = [(award, None) for award in named] + [
                (award, own[at]) for award, own in holds if own[at] is not None
            ]
            held = self._diplomas(line, held, number, usual)
            is_listener = listens or has_listeners_number or any(award in self._for_listeners for award, _ in held)
            kind = "swl" if is_listener else "hunter"
            given.rows += [
                GivenRow(call, award, own or None, score, place, day if award else None, kind, line, self._sheet)
                for award, own in held or [(None, None)]
            ]

    def _error(self, kind: str, line: int, **named: Any) -> None:
        self._findings.add("error", kind, self._sheet, line, **named)

    def _warn(self, kind: str, line: int, **named: Any) -> None:
        self._findings.add("warning", kind, self._sheet, line, **named)

    def _sort_rows(self, totals: list[int]) -> None:
        """Keeps the rows that have a callsign, and accounts for every other."""
        table, width = self._table, len(self._table.headings)
        section = table.title
        for line, cells in table.rows:
            cells = cells + [""] * (width - len(cells))
            call, text = cells[self._calls.index], lone_text(cells)
            if any(cells[width:]):
                self._error("results_row_too_long", line)
            elif values.holder_in(call):
                self._lines.append(line)
                self._cells.append(cells)
                self._sections.append(section)
            elif any(map(names_total, cells)) and not any(map(values.holder_in, cells)):
                totals.append(line)
            elif text and (self._awards.find(text) or names_listeners(text)):
                section = text
            elif text and self._is_remark(text, call):
                section = text
                self._warn("results_line_left_out", line, example=text[:40])
            elif not is_nothing(call):
                self._error("results_callsign_unreadable", line, example=call[:40])
            elif self._is_sum(cells):
                totals.append(line)
            elif any(not is_nothing(cells[column.index]) for column in self._used):
                self._error("results_callsign_missing", line)

    def _is_remark(self, text: str, call: str) -> bool:
        """A lone word in capitals under the callsigns is more likely one of them, mistyped."""
        if call and (len(self._used) == 1 or text.isupper()) and len(text.split()) < 3:
            return text in self._event.regions
        return any(map(str.isalpha, text))

    def _is_sum(self, cells: list[str]) -> bool:
        """Whether a row without a label has the sum of the points above it."""
        for column in self._layout.all("points"):
            above = self._column("points")
            amounts = values.points_in({*above, cells[column.index]}, self._table.sheet.decimal_mark)
            return sum(amounts[cell][0] for cell in above if amounts[cell]) in amounts[cells[column.index]]
        return False

    def _column(self, role: str) -> list[str]:
        return self._cells_of(next(iter(self._layout.all(role)), None))

    def _cells_of(self, column: Column | None) -> list[str]:
        return [cells[column.index] for cells in self._cells] if column else [""] * len(self._cells)

    def _read(self, role: str, read: Callable[[set[str]], dict[str, list[T]]], *faults: str) -> list[T | None]:
        """Reads each distinct cell once. `faults` are the problems of a cell with no value and of one with several."""
        cells = self._column(role)
        found = read({cell for cell in set(cells) if not is_nothing(cell)})
        for line, cell in zip(self._lines, cells, strict=True):
            if cell in found and len(found[cell]) != 1:
                self._error(faults[-1 if found[cell] else 0], line, example=cell[:40])
        return [found[cell][0] if found.get(cell) else None for cell in cells]

    def _points(self) -> list[Decimal | None]:
        faults = "results_points_unreadable", "results_points_unclear"
        return self._read("points", lambda cells: values.points_in(cells, self._table.sheet.decimal_mark), *faults)

    def _places(self, points: list[Decimal | None]) -> list[int | None]:
        def read(cells: set[str]) -> dict[str, list[int]]:
            return {cell: [place] if (place := values.place_in(cell)) else [] for cell in cells}

        places = self._read("place", read, "results_place_unreadable")
        # A shared place is often written only once.
        for at, cell in enumerate(self._column("place")):
            if at and not cell and points[at] is not None and points[at] == points[at - 1]:
                places[at] = places[at - 1]
        return places

    def _dates(self) -> list[date | None]:
        def read(cells: set[str]) -> dict[str, list[date]]:
            start, end = self._event.period
            days = resolve_dates(set(map(values.without_clock, cells)), (start, end + _LATEST_ISSUE))
            return {cell: days[values.without_clock(cell)] for cell in cells}

        return self._read("issued_on", read, "results_date_unreadable")

    def _named_awards(self) -> list[list[str | None]]:
        """For each row, the awards that its cell names. None stands for a mere tick."""
        named: list[list[str | None]] = []
        for line, cell in zip(self._lines, self._column("award"), strict=True):
            found: list[str | None] = []
            if award := self._awards.find(cell):
                found = [award]
            elif is_yes(cell):
                found = [None]
            elif not is_nothing(cell):
                found = [self._awards.find(part) for part in re.split("[,;+&/\n]", cell)]
                if None in found:
                    self._error("results_award_unknown", line, example=cell[:40], awards=self._awards.ids)
                    found = [self._awards.ids[0]]
            named.append(found)
        return named

    def _numbers(self, column: Column | None) -> list[str | None]:
        """For each row, a number, an empty text for a mere tick, or None."""
        cells = self._cells_of(column)
        counts = Counter(cells)
        is_ticks = (
            column and column.role == "holds" and counts.keys() <= {"1", "0", ""} and counts["1"] + counts["0"] > 1
        )
        marks: dict[str, str | None] = {cell: None for cell in counts if is_nothing(cell)}
        marks |= {cell: "" for cell in counts if is_yes(cell) or (is_ticks and cell == "1")}
        if is_ticks or counts["0"] > 1:
            marks["0"] = None
        start, end = self._event.period
        mended = values.numbers_from_dates(counts.keys() - marks, range(start.year, (end + _LATEST_ISSUE).year + 1))
        numbers = []
        for line, cell in zip(self._lines, cells, strict=True):
            number = marks[cell] if cell in marks else mended.get(cell) or values.number_in(cell)
            if mended.get(cell):
                self._warn("results_number_was_date", line, date=cell, number=number)
            elif cell in mended:
                self._error("results_number_is_date", line, example=cell)
            elif number and (len(number) > values.LONGEST_NUMBER or not number.isprintable() or _is_error(number)):
                self._error("results_number_unreadable", line, example=number[:40], limit=values.LONGEST_NUMBER)
            numbers.append(number)
        return numbers

    def _groups(self) -> list[tuple[str | None, bool]]:
        """For each row, the award that a number alone stands for there, and whether it is a listener's."""
        all_listen = heading_meaning(self._calls.heading) == ("listener", 1) and "/" not in self._calls.heading

        def group(own: str, tick: str, section: str) -> tuple[str | None, bool]:
            names = own, section, self._table.sheet.name
            award = self._awards.only or next(filter(None, map(self._awards.find, names)), None)
            # A longer title, like "Hunters and listeners", may speak of both.
            labels = [name for name in names if len(name.split()) <= 2]
            return award, is_yes(tick) or all_listen or any(map(names_listeners, labels))

        keys = list(zip(self._column("group"), self._column("listener"), self._sections, strict=True))
        groups = {key: group(*key) for key in set(keys)}
        return [groups[key] for key in keys]

    def _diplomas(
        self, line: int, held: list[tuple[str | None, str | None]], number: str | None, usual: str | None
    ) -> list[tuple[str | None, str | None]]:
        """Joins the awards that a row names or ticks with the number in its own column."""
        if len(held) > 1:
            # A tick under "Diploma" only repeats what another column says.
            held = [each for each in held if any(each)] or held[:1]
        if len(held) == 2 and held[0][0] and not held[0][1] and held[1][0] in (None, held[0][0]):
            held = [(held[0][0], held[1][1])]
        if number is not None and len(held) < 2 and not any(own for _, own in held):
            held = [(held[0][0] if held else None, number)]
        elif number:
            self._error("results_award_unclear", line, awards=self._awards.ids)
        if not usual and any(not award for award, _ in held):
            self._error("results_award_unclear", line, awards=self._awards.ids)
            return []
        return [(award or usual, own) for award, own in held]


def _is_error(cell: str) -> bool:
    """Whether a spreadsheet wrote this in place of a value, like #REF! or 1,2E+11."""
    return bool(re.fullmatch(r"#+|#N/[AD]|#[^\s#]+[!?]|[0-9][.,][0-9]+E\+[0-9]+", cell))
