"""From a site's rules and logs to the scored tables."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import duckdb
import pyarrow as pa

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.collect import collect_logs
from site_builder.logs.faults import FLAWS
from site_builder.logs.store.loading import Arrived
from site_builder.problems import Place, Problems, Stop
from site_builder.rules.eligibility import countries_of
from site_builder.rules.log_values import needed_of_logs, reference_rule
from site_builder.standings.scoring import warnings
from site_builder.standings.scoring.attribution import cut_times, named_logs, upload_names
from site_builder.standings.scoring.places import load_countries
from site_builder.standings.scoring.roster import Roster, stations_of_event
from site_builder.standings.scoring.rule_tables import mistyped_calls, rule_rows
from site_builder.standings.scoring.stages import MOST_RECORDS_IF_SMALL, new_database, run_stage, sql
from site_builder.standings.scoring.time_slices import slice_logged_days
from site_builder.support.database import Database


@dataclass(frozen=True)
class Scores:
    db: Database
    log_files: dict[str, list[str]]
    """By event: every log that was met, readable or not."""
    arrived: dict[str, Arrived] = field(default_factory=dict)
    """By small event that is not old: its logs as they were read, for the organiser's list of uploads."""


def score(site: Site, now: datetime, problems: Problems) -> Scores:
    """Scores every event, and writes nothing. Raises Stop on an error among the problems or in the country file."""
    countries = countries_of(site)
    db = new_database({name for event in site.events for name in event.values})
    scores = Scores(db, {})
    for event in site.events:
        _load_logs(scores, site, event, now, problems)
    _load_rules(db, site, now)
    run_stage(db, "1_logs")
    if db.has_rows("from flaws"):
        warnings.warn_of_flaws(db, problems)
    problems.stop_on_errors()
    warnings.warn_of_copies(db, site, problems)
    warnings.warn_of_missing_references(db, site, problems)
    load_countries(db, site)
    _load_classes(db, site)
    try:
        run_stage(db, "2_points")
        run_stage(db, "3_awards")
    except (duckdb.ConversionException, duckdb.OutOfRangeException):
        raise Stop.at(Place("events"), "points_overflow") from None
    warnings.warn(db, site, countries, problems)
    return scores


def _roster(db: Database, event: Event) -> Roster:
    has_lists = any(row.references or row.operators or row.signed for row in event.rows)
    stations = db.column(sql("calls_as_stations"), event=event.id) if event.patterns else ()
    return Roster(event, stations, db.column(sql("values_met"), event=event.id) if has_lists else ())


def _load_classes(db: Database, site: Site) -> None:
    for event in (event for event in site.events if event.rules.classes):
        members = ((call, event.classes_of(call)) for call in db.column(sql("calls_to_class"), event=event.id))
        db.insert(
            "class_members", ({"event": event.id, "callsign": call, "classes": own} for call, own in members if own)
        )


def _load_rules(db: Database, site: Site, now: datetime) -> None:
    tables: dict[str, list[dict[str, Any]]] = defaultdict(list)
    rosters = {event.id: _roster(db, event) for event in site.events}
    for table, row in rule_rows(site, now, rosters):
        tables[table].append(row)
    for table, rows in tables.items():
        db.insert(table, rows)
    for event in site.events:
        slice_logged_days(db, event)


def _load_logs(scores: Scores, site: Site, event: Event, now: datetime, problems: Problems) -> None:
    db, held, rules = scores.db, [FLAWS.empty_table()], event.rules
    logs = collect_logs(
        site.root,
        event.id,
        stations_of_event(event),
        event.period,
        problems,
        mistyped_calls(event),
        held,
        listeners=rules.swl.accepted,
        named=named_logs(event),
        references=reference_rule(event),
        needed=needed_of_logs(event),
        claims=bool(rules.claims),
    )
    records = logs.records
    if not event.needs_operators:
        records = records.drop_columns("operator")
    tables = {"records": records, "heard": logs.heard, "claims": logs.claims, "flaws": pa.concat_tables(held)}
    for table, rows in tables.items():
        if len(rows):
            db.insert_arrow(table, rows.append_column("event", pa.repeat(event.id, len(rows))))
    db.insert("upload_names", upload_names(event.id, logs.sources))
    db.insert("cut_times", cut_times(event.id, logs.sources))
    db.insert("resent_calls", ({"event": event.id, "logged": was, "correct": now} for was, now in logs.miscopies))
    warnings.warn_of_cut_logs(event, logs.sources, problems)
    scores.log_files[event.id] = logs.files
    if logs.arrived and len(records) <= MOST_RECORDS_IF_SMALL and not event.state.is_old(now):
        scores.arrived[event.id] = logs.arrived
