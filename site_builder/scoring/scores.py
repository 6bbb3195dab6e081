"""From a site's rules and logs to the scored tables."""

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
from site_builder.logs.faults import FLAWS
from site_builder.problems import Problems, stop
from site_builder.radio.countries import Countries
from site_builder.scoring import copy_warnings, warnings
from site_builder.scoring.attribution import upload_names
from site_builder.scoring.rule_tables import mistyped_calls, rule_rows
from site_builder.scoring.stages import new_database, run_stage, sql


@dataclass(frozen=True)
class Scores:
    db: Database
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""


def score(site: Site, now: datetime, problems: Problems) -> Scores:
    """Writes nothing. Raises Stop if there is an error among the problems, or the country file is wrong."""
    countries = countries_of(site)
    db = new_database()
    _load_rules(db, site, now)
    log_files = _load_logs(db, site, problems)
    run_stage(db, "1_logs")
    if db.column("select 1 from flaws limit 1"):
        copy_warnings.warn_of_flaws(db, problems)
    problems.stop_on_errors()
    copy_warnings.warn_of_copies(db, problems)
    _load_countries(db, countries)
    try:
        run_stage(db, "2_points")
        run_stage(db, "3_awards")
    except (duckdb.ConversionException, duckdb.OutOfRangeException):
        cause = "points and factors multiply to a thousand million or more for one contact"
        raise stop("events", 1, cause, "use smaller values") from None
    warnings.warn(db, site, countries, problems)
    return Scores(db, log_files)


def _load_rules(db: Database, site: Site, now: datetime) -> None:
    tables: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for table, row in rule_rows(site, now):
        tables[table].append(row)
    for table, rows in tables.items():
        db.insert(table, rows)


def _load_logs(db: Database, site: Site, problems: Problems) -> dict[str, list[str]]:
    db.make_log_table("records", RECORDS)
    db.make_log_table("heard", HEARD)
    db.make_log_table("flaws", FLAWS)
    files = {}
    for event in site.events:
        held = [FLAWS.empty_table()]
        logs = collect_logs(site.root, event.id, event.stations, event.period, problems, mistyped_calls(event), held)
        for table, rows in (("records", logs.records), ("heard", logs.heard), ("flaws", pa.concat_tables(held))):
            if len(rows):
                db.insert_arrow(table, rows.append_column("event", pa.repeat(event.id, len(rows))))
        db.insert("upload_names", upload_names(event.id, logs.sources))
        copy_warnings.warn_of_cut_logs(event, logs.sources, problems)
        files[event.id] = logs.files
    return files


def _load_countries(db: Database, countries: Countries) -> None:
    rows = [
        {"call": row.call, "kind": row.kind, "country": found.name, "dxcc": found.dxcc, "continent": found.continent}
        for row in db.rows(sql("calls_to_locate"))
        if (found := (countries.locate_listener if row.kind == "swl" else countries.locate)(row.call))
    ]
    db.insert("countries", rows)
