"""Turns a table as people keep it into an event's results.csv."""

import csv
import io
from datetime import datetime
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.problems import Place, Problems
from site_builder.standings.given.reader import GivenResults, GivenRow, read_results
from site_builder.support.terminal_text import format_value

COLUMNS = ("callsign", "award", "number", "points", "place", "issued_on")


class Imported(NamedTuple):
    file: bytes
    """The whole of results.csv."""
    given: GivenResults


def import_results(data: bytes, shown: str, event: Event, now: datetime, problems: Problems) -> Imported:
    """Makes results.csv from a table's bytes, and writes nothing. Raises Stop if any row cannot be read."""
    given = read_results(data, shown, event, problems)
    problems.stop_on_errors()
    if not given.rows:
        problems.add_error(Place(shown), "results_without_rows")
        problems.stop_on_errors()
    if event.phase(now) != "finished":
        problems.add_warning(event.source.place("end"), "results_before_end")
    warn_of_unused_ledger(event, problems)
    return Imported(_as_csv(given.rows), given)


def warn_of_unused_ledger(event: Event, problems: Problems) -> None:
    ledger = event.folder / "issued.csv"
    if ledger.is_file() and len(ledger.read_bytes().strip().splitlines()) > 1:
        problems.add_warning(Place(f"events/{event.id}/issued.csv"), "ledger_beside_results")


def _as_csv(rows: list[GivenRow]) -> bytes:
    columns = (*COLUMNS, "kind") if any(row.kind == "swl" for row in rows) else COLUMNS
    has_places = any(row.place for row in rows)
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for row in rows:
        cells = {name: format_value(value) for name, value in row._asdict().items()}
        if cells["number"].startswith(tuple("=+-@'")):
            cells["number"] = "'" + cells["number"]  # or a spreadsheet would take it for a formula
        if len(cells["points"].partition(".")[2]) == 3:
            cells["points"] += "0"  # or 1.125 might be read as thousands
        if has_places and not row.place:
            cells["place"] = "none"  # or it might be read as sharing the place above
        writer.writerow(cells)
    return text.getvalue().encode()
