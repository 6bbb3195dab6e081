"""Fills the tables of sql/inputs.sql for the running events, and runs the steps."""

from collections.abc import Iterator
from datetime import date, datetime

import duckdb

from site_builder.config.contact_values import BY_PLURAL, VALUES
from site_builder.config.event import Event
from site_builder.config.rules import Conditions
from site_builder.config.site import Site
from site_builder.radio.bands import BANDS
from site_builder.radio.modes import MODES, mode_group, mode_path
from site_builder.standings.public.views import RUNNING_VIEWS, publish
from site_builder.standings.scoring.rule_tables import Row, rule_sections
from site_builder.standings.scoring.stages import run_again
from site_builder.standings.worth_calling.plan import MOST_PERIODS, Plan, open_time, periods, plans
from site_builder.support.database import Database, Reader, sql_beside

sql = sql_beside(__file__)

# Each makes the table of its name, and uses only those before it.
_BEFORE_SCORING = ("calling_rules", "calling_channels")
_AFTER_SCORING = (
    *("calling_prices", "calling_used", "calling_states", "calling_open", "calling_offers"),
    *("calling_courses", "calling_supply", "contacts_to_go"),
)
# The conditions that an imagined contact can be tried on. Any other makes its row unforeseen.
_IMAGINED = {"stations", "bands", "modes", "regions", "classes", "via", "start", "end"}


def work_out_what_is_worth_calling(db: Database, public: Reader, site: Site, now: datetime) -> dict[str, Plan]:
    """After the other public views. Returns each running event's plan; where none runs, it does nothing."""
    running = [event for event in site.events if event.phase(now) == "running"]
    if not running:
        return {}
    db.run(sql("inputs"))
    rows = [(table, {"event": event.id, **row}) for event in running for table, row in _inputs(db, event, now)]
    for name in dict.fromkeys(table for table, _ in rows):
        db.insert(name, (row for table, row in rows if table == name))
    for step in _BEFORE_SCORING:
        db.make(sql(step))
    db.run(sql("imagining"))
    try:
        run_again(db, "imagining", "2_points", ("contact_values", "contacts_with_refusals"))
        for step in _AFTER_SCORING:
            db.make(sql(step))
    except (duckdb.ConversionException, duckdb.OutOfRangeException):
        # A value too large to be scored is no reason to stop a build before a contact has it.
        return {}
    db.rename("progress", "scored_progress")
    db.run(sql("estimating"))
    publish(db, RUNNING_VIEWS)
    return plans(public)


def _inputs(db: Database, event: Event, now: datetime) -> Iterator[Row]:
    met = db.rows(sql("met"), event=event.id)
    traits = {"counts_without_points": _counts_without_points(event), "swaps_plainly": _swaps_plainly(event)}
    yield "calling_events", traits
    yield from (("unforeseen_rows", row) for row in _unforeseen(event))
    for number, (starts, ends) in enumerate(periods(event, now, {row.day for row in met}, _fresh_days(db, event, now))):
        period = {"period": number, "starts": starts, "ends": ends, "day": event.day_of(starts)}
        yield "calling_periods", period | open_time(event, max(starts, now), ends)._asdict()
    for region in (*event.regions, None):
        yield "calling_regions", {"region": region}
    met_bands = {row.band for row in met}
    for band in BANDS:
        yield "calling_bands", {"band": band, "met": band in met_bands}
    known = {*MODES, *event.rules.contacts.new_modes}
    modes = {mode: {"mode_group": mode_group(mode), "path": mode_path(mode), "met": False} for mode in known}
    modes |= {row.mode: {"mode_group": row.mode_group, "path": row.path, "met": True} for row in met if row.mode}
    for mode in sorted(modes):
        yield "calling_modes", {"mode": mode, **modes[mode]}


def _counts_without_points(event: Event) -> bool:
    """Whether an award asks for more than points, or has a multiplier of its own."""
    rules = event.rules
    return not event.has_points or any(
        award.needs or award.contacts > 1 or (rules.multiplier and (award.bands or award.modes))
        for award in rules.awards
        if award.holders in ("everyone", "hunters")
    )


def _swaps_plainly(event: Event) -> bool:
    rules = event.rules
    return not (rules.bonuses or rules.caps or rules.limits or rules.multiplier or rules.contacts.gap_minutes)


def _unforeseen(event: Event) -> Iterator[dict[str, object]]:
    """Finds the rows of the rules with a value or a condition that only a contact's log can tell."""
    unknown = Conditions.model_fields.keys() - _IMAGINED
    for section, rows in rule_sections(event).items():
        for position, (row, keys) in enumerate(rows):
            has_known_keys = all(VALUES[key].follows_from for key in keys)
            if not has_known_keys or any(getattr(row, name) for name in unknown):
                names_slots = has_known_keys and section == "points"
                # A contact that turns out not to fit goes on to the later rows.
                closes = names_slots and all(set(later) == set(keys) for _, later in rows[position:])
                yield {"section": section, "position": position, "names_slots": names_slots, "closes": closes}
    if event.rules.multiplier and not BY_PLURAL[event.rules.multiplier.distinct].follows_from:
        yield {"section": "multiplier", "position": 0, "names_slots": False, "closes": False}


def _fresh_days(db: Database, event: Event, now: datetime) -> Iterator[date]:
    """Finds the next days on which each value of the rules that follows from the time changes."""
    used = {key for rows in rule_sections(event).values() for _, keys in rows for key in keys}
    if event.rules.multiplier:
        used.add(BY_PLURAL[event.rules.multiplier.distinct].name)
    # A day that has contacts is a period of its own already.
    for value in (VALUES[key] for key in used - {"day"} if VALUES[key].follows_from == "times"):
        days = f"select cast(? as date) + cast(range as integer) as day from range({367 * MOST_PERIODS})"
        changes = f"select day from ({days}) as c qualify {value.sql} != lag({value.sql}) over (order by day)"
        yield from db.column(f"{changes} order by day limit {MOST_PERIODS}", event.day_of(now))
