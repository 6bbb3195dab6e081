"""What `import` and the reply to a change say of an imported table."""

from collections.abc import Iterator

from site_builder.problems.messages import Message, repeats_at
from site_builder.standings.given.layout import Column, Table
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
        sheet = table.sheet.name if given.columns[1:] else ""
        for column, use in column_uses(table, columns):
            yield Message("column_taken_for", column=column.heading or column.index + 1, use=use, sheet=sheet)
    if is_whole:
        holders = {(row.callsign, row.kind) for row in given.rows}
        yield Message("table_holds", callsigns=len(holders), diplomas=sum(bool(row.award) for row in given.rows))
        yield from row_notes(given)


def column_uses(table: Table, columns: list[Column]) -> Iterator[tuple[Column, Message]]:
    """Yields each column that is not blank, with what it was taken for."""
    for column in (column for column in columns if column.heading or any(table.cells(column.index))):
        if column.award:
            yield column, Message("column_is_one_award", award=column.award)
        else:
            yield column, Message(_TAKEN_FOR.get(column.role or "", "column_is_unused"))


def row_notes(given: GivenResults) -> Iterator[Message]:
    """Says what was left out, and how the ranking is made where the table does not settle it."""
    rows = given.rows
    if given.totals:
        yield Message("table_totals_left_out", rows=given.totals)
    # A workbook's cell with a broken formula arrives empty.
    lacking = [row.line for row in rows if row.points is None]
    if 0 < len(lacking) < len(rows):
        yield Message("table_rows_without_points", rows=repeats_at(lacking)["lines"])
    if not any(row.place for row in rows) and any(row.points for row in rows):
        yield Message("table_ranked_by_points")
    scored = {(row.callsign, row.kind, row.points) for row in rows if row.points is not None}
    if len(scored) > len({each[:2] for each in scored}):
        yield Message("table_highest_points_count")
