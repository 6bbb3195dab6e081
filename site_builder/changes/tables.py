"""What a reply says of an imported table."""

from collections.abc import Iterator

from site_builder.problems.messages import Message, repeats_at
from site_builder.standings.given.layout import Column
from site_builder.standings.given.reader import GivenResults

_TAKEN_FOR = {
    "callsign": "column_is_callsign",
    "points": "column_is_points",
    "place": "column_is_place",
    "award": "column_is_award",
    "number": "column_is_number",
    "holds": "column_is_diploma",
    "issued_on": "column_is_date",
    "group": "column_is_group",
    "listener": "column_is_listener",
}


def table_notes(given: GivenResults, is_whole: bool) -> Iterator[Message]:
    """Says which column was taken for what and, if all rows could be read, what they hold."""
    for table, columns in given.columns:
        for column in (column for column in columns if column.heading or any(table.cells(column.index))):
            sheet = table.sheet.name if given.columns[1:] else ""
            yield Message("column_taken_for", column=column.heading or column.index + 1, use=_use(column), sheet=sheet)
    if not is_whole:
        return
    holders = {(row.callsign, row.kind) for row in given.rows}
    yield Message("table_holds", callsigns=len(holders), diplomas=sum(bool(row.award) for row in given.rows))
    if given.totals:
        yield Message("table_totals_left_out", rows=given.totals)
    # A workbook's cell with a broken formula arrives empty.
    lacking = [row.line for row in given.rows if row.points is None]
    if 0 < len(lacking) < len(given.rows):
        yield Message("table_rows_without_points", rows=repeats_at(lacking)["lines"])


def _use(column: Column) -> Message:
    if column.award:
        return Message("column_is_one_award", award=column.award)
    return Message(_TAKEN_FOR.get(column.role or "", "column_is_unused"))
