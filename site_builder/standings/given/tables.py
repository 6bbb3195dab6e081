"""Puts given results into the tables that scoring fills for the other events."""

from dataclasses import replace

import pyarrow as pa

from site_builder.config.event import GIVEN_RESULTS, Event
from site_builder.config.event_file import EventFile
from site_builder.config.rules import Points
from site_builder.config.site import Site
from site_builder.problems import Place, Problems
from site_builder.standings.given.importing import warn_of_unused_ledger
from site_builder.standings.given.reader import GivenRow, read_results
from site_builder.standings.given.values import number_order
from site_builder.standings.given.words import names_diploma
from site_builder.standings.scoring.places import load_countries
from site_builder.standings.scoring.stages import make_table
from site_builder.support.database import Database, sql_beside

sql = sql_beside(__file__)
_SCORING_KEYS = ("contacts", "factors", "bonuses", "caps", "limits", "multiplier")


def read_given(event: Event, problems: Problems) -> list[GivenRow]:
    """Reads an event's results.csv."""
    shown = f"events/{event.id}/{GIVEN_RESULTS}"
    given = read_results((event.folder / GIVEN_RESULTS).read_bytes(), shown, event, problems)
    for table, columns in given.columns:
        # The reader has warned of those that speak of diplomas.
        unused = (column for column in columns if not column.role and not names_diploma(column.heading))
        for column in (column for column in unused if any(table.cells(column.index))):
            problems.add_warning(Place(shown, table.line), "results_column_unknown", heading=column.heading[:40])
    for kind, index, _ in event.corrections.rows():
        if kind in ("grant", "disqualify", "region"):
            problems.add_warning(event.corrections_source.place(kind, index), "correction_beside_results")
    warn_of_unused_ledger(event, problems)
    return given.rows


def for_scoring(site: Site) -> Site:
    """Takes the rules and the awards from given events, so that scoring only puts their logs in order."""
    return replace(site, events=[_without_rules(event) if event.is_given else event for event in site.events])


def _without_rules(event: Event) -> Event:
    defaults = {key: EventFile.model_fields[key].get_default(call_default_factory=True) for key in _SCORING_KEYS}
    rules = event.rules.model_copy(update=defaults | {"points": [Points.model_construct(value=0)], "awards": []})
    return replace(event, rules=rules)


def add_given_results(db: Database, site: Site, given: dict[str, list[GivenRow]]) -> None:
    """Adds the rows, by event, to `results` and `diplomas`. Numbering must be done, since it knows nothing of them."""
    db.run(sql("inputs"))
    db.descriptions["diplomas"] += " In an event with results.csv, `given_number` is the number as it was written."
    if not given:
        return
    db.insert("given_events", ({"event": event} for event in given))
    awards = [(event, at, award) for event in given for at, award in enumerate(site.event(event).rules.awards)]
    db.insert(
        "awards",
        (
            {"event": e, "award": one.id, "position": at, "holders": one.holders, "top": one.top}
            for e, at, one in awards
        ),
    )
    for event, rows in given.items():
        if rows:
            db.insert_arrow("given_rows", _as_table(event, rows))
    load_countries(db, site, sql("calls_to_locate"))
    make_table(db, "2_points", "call_regions")
    db.run(sql("adding"))


def _as_table(event: str, rows: list[GivenRow]) -> pa.Table:
    diplomas = sorted(
        (row for row in rows if row.award), key=lambda row: (number_order(row.number or ""), row.callsign)
    )
    ordered = diplomas + [row for row in rows if not row.award]
    columns = dict(zip(GivenRow._fields, zip(*ordered, strict=True), strict=True))
    del columns["sheet"]
    return pa.table({**columns, "event": [event] * len(rows), "position": range(len(rows))})
