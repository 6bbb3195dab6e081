"""Finds the tables in a file, and what each of their columns holds."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from site_builder.logs.decoding import to_utf8
from site_builder.logs.detect import is_workbook, refuse_other_files
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.files import Allowance, ZipArchive
from site_builder.logs.tabular.delimited import rows_of
from site_builder.logs.tabular.workbooks import sheets_of
from site_builder.standings.given.values import holder_in, place_in
from site_builder.standings.given.words import AwardNames, heading_meaning, is_nothing, is_yes

Row = tuple[int, list[str]]
"""A line's number and its cells."""
_ROWS_SEARCHED = 50
_ONE_OF_EACH = ("callsign", "points", "place", "issued_on", "number", "award", "group", "listener")


class Sheet(NamedTuple):
    name: str
    """Empty for a text file."""
    rows: list[Row]
    decimal_mark: str | None = None


def sheets_in(data: bytes, faults: Faults) -> list[Sheet]:
    """Reads the cells of a workbook or a text file. Raises Unreadable for any other file."""
    refuse_other_files(data)
    if data.startswith(b"PK\x03\x04") and not is_workbook(ZipArchive(data, Allowance()).names):
        raise Unreadable("results_not_a_table")
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [Sheet("", _text_rows(to_utf8(data, faults), faults))]
    return [_sheet(name, rows, faults) for name, _, rows in sheets_of(data)]


def _sheet(name: str, rows: list[Row], faults: Faults) -> Sheet:
    if any(any(cells[1:]) for _, cells in rows):
        return Sheet(name, rows, ".")
    # A spreadsheet that expected another delimiter has put each whole row into its first cell.
    text = "\n".join(" ".join(cells[0].splitlines()) for _, cells in rows).encode()
    return Sheet(name, [(rows[line - 1][0], cells) for line, cells in _text_rows(text, faults)])


def _text_rows(text: bytes, faults: Faults) -> list[Row]:
    def headings_shown(delimiter: str) -> int:
        rows = islice(rows_of(text, delimiter, Faults(), strictly=True), _ROWS_SEARCHED)
        return max((sum(map(bool, cells)) for _, cells in rows if _is_heading_row(cells)), default=0)

    return [row for row in rows_of(text, max(",;\t|", key=headings_shown), faults) if any(row[1])]


def _meanings(cells: list[str]) -> list[str]:
    return [meaning[0] for cell in cells if (meaning := heading_meaning(cell))]


def _is_heading_row(cells: list[str]) -> bool:
    if any(map(holder_in, cells)) and len(_meanings(cells)) < 2:
        return False
    if len(lone_text(cells).split()) > 2:  # a title, like "Call of the sea"
        return False
    meanings = _meanings(cells)
    return "callsign" in meanings or ("listener" in meanings and len(meanings) > 1)


@dataclass
class Column:
    heading: str
    index: int
    role: str | None = None
    """A column of results.csv, `holds` for the holders of `award`, `group`, `listener` or `running`. None: not used."""
    award: str | None = None
    sureness: int = 0


@dataclass
class Table:
    sheet: Sheet
    title: str
    """The line above the headings, which may name an award or listeners."""
    line: int
    headings: list[str]
    rows: list[Row] = field(default_factory=list)

    def cells(self, index: int) -> list[str]:
        return [cells[index] if index < len(cells) else "" for _, cells in self.rows]


def tables_in(sheet: Sheet, awards: AwardNames) -> Iterator[Table]:
    """Yields a table for each row of headings. What stands above the first is a title."""
    table, calls_at, title = None, 0, ""
    for line, cells in sheet.rows:
        call = cells[calls_at] if calls_at < len(cells) else ""
        if table and holder_in(call):
            table.rows.append((line, cells))
        elif table and not table.rows and _continues_headings(table.headings, cells, calls_at, awards):
            table.headings = [lower or upper for upper, lower in zip_longest(table.headings, cells, fillvalue="")]
        elif _is_heading_row(cells):
            if table:
                title = lone_text(table.rows[-1][1]) if table.rows else ""
                if title and not holder_in(title):
                    table.rows.pop()
                yield table
            table = Table(sheet, title, line, cells)
            meanings = [heading_meaning(cell) or ("", 0) for cell in cells]
            calls_at = max(range(len(cells)), key=lambda at: _fits_callsigns(*meanings[at]))
        elif table:
            table.rows.append((line, cells))
        else:
            title = lone_text(cells)
    if table:
        yield table


def _fits_callsigns(meaning: str, sureness: int) -> tuple[bool, bool, int]:
    return meaning == "callsign", meaning == "listener", sureness


def lone_text(cells: list[str]) -> str:
    """The text of a row that has only one cell filled."""
    filled = [cell for cell in cells if cell]
    return filled[0] if len(filled) == 1 else ""


def _continues_headings(headings: list[str], cells: list[str], calls_at: int, awards: AwardNames) -> bool:
    """Under a heading like "Diplomas" that spans several columns, a second row names each of them."""
    named = [cell for cell in cells if cell and (awards.find(cell) or heading_meaning(cell))]
    return len(named) > 1 and "".join(cells[calls_at : calls_at + 1]) in ("", headings[calls_at])


class Layout:
    """What each column of a table holds, by its heading and, where that leaves doubt, by its cells."""

    def __init__(self, table: Table, awards: AwardNames) -> None:
        self._table, self._awards = table, awards
        self.columns = [self._by_heading(heading, index) for index, heading in enumerate(table.headings)]
        self.rivals: list[tuple[Column, Column]] = []
        """Columns that seem to hold the same thing."""
        self.doubtful: list[Column] = []
        """Those taken for a count of the rows, which might be diplomas' numbers."""
        if not self.all("callsign"):
            self.all("listener")[0].role = "callsign"
        self._keep_surest("callsign")
        self._has_call = [bool(holder_in(cell)) for cell in table.cells(self.all("callsign")[0].index)]
        for column in self.all("diploma"):
            self._settle_diploma(column)
        for column in self.all("some_number"):
            self._settle_number(column)
        for role in _ONE_OF_EACH:
            self._keep_surest(role)

    def all(self, *roles: str | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def _by_heading(self, heading: str, index: int) -> Column:
        role, sureness = heading_meaning(heading) or (None, 0)
        if (role == "listener" or not sureness) and (award := self._awards.of_heading(heading)):
            return Column(heading, index, "holds", award)
        return Column(heading, index, role, sureness=sureness)

    def _values(self, column: Column) -> list[str]:
        """Of the rows that have a callsign."""
        return [
            cell for cell, has_call in zip(self._table.cells(column.index), self._has_call, strict=True) if has_call
        ]

    def _settle_diploma(self, column: Column) -> None:
        """A column headed "Diploma" may name awards, or hold numbers or ticks."""
        cells = {cell for cell in self._values(column) if not is_nothing(cell) and not is_yes(cell)}
        are_numbers = all(any(map(str.isdigit, cell)) and not self._awards.find(cell) for cell in cells)
        if are_numbers and not (cells and self.all("number")):
            column.role, column.award = "holds", self._awards.find(column.heading) if cells else None
        else:
            column.role = "award"

    def _settle_number(self, column: Column) -> None:
        """A column headed "No." may count the rows, or hold the diplomas' numbers."""
        counts = [place_in(cell) if cell.rstrip(".").isdigit() else None for cell in self._values(column)]
        rises = counts[:1] == [1] and all(two == 1 or (two or 0) >= (one or 0) > 0 for one, two in pairwise(counts))
        leads = column.index < self.all("callsign")[0].index
        holds = (cell for other in self.all("holds") for cell in self._values(other))
        if self.all("number") or any(any(map(str.isdigit, cell)) for cell in holds):
            column.role = "running" if rises else None
        elif rises and leads and self.all("some_number")[1:]:
            column.role = "running"
        elif rises and leads and self.all("points", "place", "holds") and not self.all("issued_on"):
            column.role = "running"
            self.doubtful.append(column)
        else:
            column.role = "number"

    def _keep_surest(self, role: str) -> None:
        first, *others = sorted(self.all(role), key=lambda column: -column.sureness) or [Column("", 0)]
        for other in others:
            if other.sureness == first.sureness and role not in ("group", "listener"):
                self.rivals.append((first, other))
            other.role = None
