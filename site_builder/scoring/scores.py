"""From a site's rules, logs and ledgers to the scored tables."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import duckdb
import pyarrow as pa

from site_builder.config.eligibility import countries_of
from site_builder.config.site import Site
from site_builder.database import Database
from site_builder.logs.collect import HEARD, RECORDS, collect_logs
from site_builder.numbering.ledger import Ledger, LedgerRow, read_ledger
from site_builder.numbering.renames import follow_renames
from site_builder.problems import Problems, stop
from site_builder.radio.countries import Countries
from site_builder.scoring import warnings
from site_builder.scoring.rule_tables import rule_rows

# Each is the name of a file in sql/, and uses only those before it.
GATHERING = (
    "log_parts",
    "filed_records",
    "miscopies",
    "logged_contacts",
    "heard_lines",
    "heard_candidates",
    "heard_contacts",
    "entries",
    "logs",
)
SCORING = (
    "places",
    "participants",
    "tariff",
    "checked_contacts",
    "repeats",
    "judged_contacts",
    "bonuses",
    "capped_contacts",
    "contacts",
    "results",
    "activator_contacts",
    "activators",
    "candidates",
    "award_contacts",
    "need_steps",
    "need_progress",
    "progress",
    "earned",
)
# Cheaper to work out again than to keep.
VIEWS = {
    "filed_records",
    "entries",
    "activator_contacts",
    "award_contacts",
    "need_steps",
    "judged_contacts",
    "contacts",
}


@dataclass(frozen=True)
class Scores:
    db: Database
    ledgers: list[Ledger]
    """With this run's new numbers added, but not yet saved."""
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""


def score(site: Site, now: datetime, problems: Problems) -> Scores:
    """Writes nothing. Raises Stop if a ledger or the country file is wrong."""
    ledgers = [read_ledger(event, now, problems) for event in site.events]
    countries = countries_of(site)
    db = Database()
    _load_rules(db, site, now)
    log_files = _load_logs(db, site, problems)
    problems.stop_on_errors()
    for name in GATHERING:
        db.make(name, name in VIEWS)
    _load_countries(db, countries)
    try:
        for name in SCORING:
            db.make(name, name in VIEWS)
    except (duckdb.ConversionException, duckdb.OutOfRangeException):
        cause = "points and factors multiply to a thousand million or more for one contact"
        raise stop("events", 1, cause, "use smaller values") from None
    _number_diplomas(db, ledgers, problems)
    warnings.warn(db, site, countries, problems)
    return Scores(db, ledgers, log_files)


def _load_rules(db: Database, site: Site, now: datetime) -> None:
    tables: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for table, row in rule_rows(site, now):
        tables[table].append(row)
    for table, rows in tables.items():
        db.insert(table, rows)


def _load_logs(db: Database, site: Site, problems: Problems) -> dict[str, list[str]]:
    db.make_log_table("records", RECORDS)
    db.make_log_table("heard", HEARD)
    files = {}
    for event in site.events:
        logs = collect_logs(site.root, event.id, event.stations, event.period, problems)
        for table, rows in (("records", logs.records), ("heard", logs.heard)):
            if len(rows):
                db.insert_arrow(table, rows.append_column("event", pa.repeat(event.id, len(rows))))
        files[event.id] = logs.files
    return files


def _load_countries(db: Database, countries: Countries) -> None:
    calls = db.rows("""
        select callsign, kind from entries
        union select signed, kind from entries
        union select listed_as, 'hunter' from stations
    """)
    found = (
        (call, kind, (countries.locate_listener if kind == "swl" else countries.locate)(call)) for call, kind in calls
    )
    db.insert(
        "countries",
        (
            {"call": call, "kind": kind, "country": place.name, "dxcc": place.dxcc, "continent": place.continent}
            for call, kind, place in found
            if place
        ),
    )


def _number_diplomas(db: Database, ledgers: list[Ledger], problems: Problems) -> None:
    for ledger in ledgers:
        follow_renames(ledger, db, problems)
    problems.stop_on_errors()
    db.insert(
        "ledger",
        (
            {
                "event": ledger.event.id,
                "award": e.award,
                "number": e.number,
                "callsign": e.callsign,
                "issued_on": e.issued_on,
            }
            for ledger in ledgers
            for e in ledger.current()
        ),
    )
    db.make("diplomas")
    by_event = {ledger.event.id: ledger for ledger in ledgers}
    new = """
        select event, award, number, callsign, issued_on
        from diplomas join awards using (event, award)
        where not recorded
        order by event, position, number
    """
    for event, *values in db.rows(new):
        by_event[event].added.append(LedgerRow(*values))
    for event, award, number, callsign in db.rows(
        "select event, award, number, callsign from diplomas where status = 'withdrawn'"
    ):
        ledger = by_event[event]
        cause = f"diploma {number} of '{award}' is withdrawn, since {callsign} no longer qualifies"
        mend = "if that is not meant, restore the log or the rule; the number stays theirs"
        problems.warn(ledger.shown, ledger.line_of(award, number), cause, mend)
