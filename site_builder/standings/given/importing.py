"""Turns a table as people keep it into an event's results.csv."""

import csv
import io
from datetime import datetime

from site_builder.config.event import Event
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.given.reader import GivenResults, GivenRow
from site_builder.support.terminal_text import format_value

COLUMNS = ("callsign", "award", "number", "points", "place", "issued_on")


def results_file(given: GivenResults, shown: str, event: Event, now: datetime, problems: Problems) -> bytes:
    """Makes results.csv from a table that has been read. Raises Stop if there are errors among the problems."""
    problems.stop_on_errors()
    if not given.rows:
        raise Stop.at(Place(shown), "results_without_rows")
    if event.phase(now) != "finished":
        problems.add_warning(event.source.place("end"), "results_before_end")
    warn_of_unused_ledger(event, problems)
    return _as_csv(given.rows)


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
            cells["place"] = "–"  # or it might be read as sharing the place above
        writer.writerow(cells)
    return text.getvalue().encode()
