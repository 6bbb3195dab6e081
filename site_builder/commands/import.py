from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import event_named, now_option, reporting, root_option
from site_builder.problems import errors_only, printable

if TYPE_CHECKING:
    from site_builder.standings.given.reader import GivenResults


@click.command("import")
@click.argument("table", type=click.Path(path_type=Path, readable=False))
@root_option
@click.option("--event", "event_id", required=True, metavar="ID", help="The event whose results these are.")
@now_option
def command(table: Path, root: Path, event_id: str, now: datetime) -> None:
    """Take the results of an event from before the site from a table.

    TABLE is a CSV file or a workbook with a column of callsigns, and any of points, place, award, diploma number and
    date of issue. The event's results.csv is written anew, or not at all if a row cannot be read.

    \b
    Example:
      awardsite import results-2019.xlsx --event voyage-2019
    """
    from site_builder.changes.tables import row_notes
    from site_builder.config.event import GIVEN_RESULTS
    from site_builder.config.loading import load_site
    from site_builder.standings.given.importing import results_file
    from site_builder.standings.given.reader import LARGEST_TABLE, read_results
    from site_builder.support.files import replace_file

    with reporting() as problems:
        with errors_only() as loading:
            event = event_named(load_site(root, loading, now=now, importing=event_id), event_id, "--event")
        with table.open("rb") as file:
            given = read_results(file.read(LARGEST_TABLE + 1), table.as_posix(), event, problems)
        # Also before an error, since a column that was mistaken may be its cause.
        for line in _columns(given):
            click.echo(printable(line))
        path = event.folder / GIVEN_RESULTS
        verb = "Replaced" if path.exists() else "Wrote"
        replace_file(path, results_file(given, table.as_posix(), event, now, problems))
        click.echo(f"{verb} events/{event.id}/{GIVEN_RESULTS}: {_counts(given)}.")
        for note in row_notes(given):
            click.echo(note.words().cause)


def _columns(given: "GivenResults") -> Iterator[str]:
    from site_builder.changes.tables import column_uses
    from site_builder.support.terminal_text import aligned

    for table, columns in given.columns:
        sheet = f" of the sheet '{table.sheet.name}'" if table.sheet.name else ""
        yield f"The headings are on line {table.line}{sheet}:"
        uses = column_uses(table, columns)
        yield from aligned([["", each.heading or f"(column {each.index + 1})", use.text()] for each, use in uses])


def _counts(given: "GivenResults") -> str:
    from site_builder.support.terminal_text import counted

    kinds = [kind for _, kind in {(row.callsign, row.kind) for row in given.rows}]
    listeners = [counted(kinds.count("swl"), "listener")] if "swl" in kinds else []
    diplomas = counted(sum(bool(row.award) for row in given.rows), "diploma")
    return ", ".join([counted(kinds.count("hunter"), "hunter"), *listeners, diplomas])
