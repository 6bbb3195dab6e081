"""Fills the tables of sql/inputs.sql for the running events, and runs the steps."""

from collections.abc import Iterator
from datetime import datetime

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.bands import BANDS
from site_builder.radio.modes import MODES, VAGUE_MODES, mode_group
from site_builder.standings.public.views import RUNNING_VIEWS, publish
from site_builder.standings.scoring.rule_tables import Row
from site_builder.standings.worth_calling.plan import Plan, periods, plans
from site_builder.support.database import Database, Reader, sql_beside

sql = sql_beside(__file__)

# Each makes the table of its name, and uses only those before it.
STEPS = ("calling_rules", "calling_channels", "calling_prices", "calling_used", "calling_states", "calling_offers")


def work_out_what_is_worth_calling(db: Database, public: Reader, site: Site, now: datetime) -> dict[str, Plan]:
    """After the other public views. Returns each running event's plan; where none runs, it does nothing."""
    running = [event for event in site.events if event.phase(now) == "running"]
    if not running:
        return {}
    db.run(sql("inputs"))
    rows = [(table, {"event": event.id, **row}) for event in running for table, row in _inputs(db, event, now)]
    for name in dict.fromkeys(table for table, _ in rows):
        db.insert(name, (row for table, row in rows if table == name))
    for step in STEPS:
        db.make(sql(step))
    publish(db, RUNNING_VIEWS)
    return plans(public)


def _inputs(db: Database, event: Event, now: datetime) -> Iterator[Row]:
    rules = event.rules
    [met] = db.rows(sql("met"), event=event.id)
    yield "calling_events", {"has_points": event.has_points}
    for number, (starts, ends) in enumerate(periods(event, now, met.days)):
        yield "calling_periods", {"period": number, "starts": starts, "ends": ends, "day": event.day_of(starts)}
    for region in (*event.regions, None):
        yield "calling_regions", {"region": region}
    for band in BANDS:
        yield "calling_bands", {"band": band}
    for mode in sorted({*MODES, *rules.contacts.new_modes, *met.modes} - {*VAGUE_MODES.values(), "DATA"}):
        yield "calling_modes", {"mode": mode, "mode_group": mode_group(mode)}
