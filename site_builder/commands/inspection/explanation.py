"""Why a callsign has its points and awards. Every figure is read from the scored tables."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from difflib import get_close_matches
from typing import Any

from site_builder.commands.inspection.award_lines import award_lines, grant_lines
from site_builder.commands.inspection.contact_lines import HEADINGS, cells_of, contact_lines, thing_named
from site_builder.commands.inspection.subject import MINE, ExplainedCallsign
from site_builder.config.event import Event
from site_builder.config.languages import load_language
from site_builder.problems import Problems, printable
from site_builder.radio.callsigns import home_call
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside
from site_builder.support.terminal_text import aligned, counted, format_value

sql = sql_beside(__file__)
_GIVEN = ("award", "number", "points", "place", "issued_on")
_KINDS = {"hunter": "hunter", "swl": "listener"}


def explain(results: Results, events: Sequence[Event], signed: str) -> Iterator[str]:
    call, site = home_call(signed), results.site
    if call in site.settings.hidden:
        yield f"{call} is left out of the site: see `hidden` at {site.source.place('hidden')}."
    english = load_language("en", site, Problems())
    sections = [
        (event, lines)
        for event in events
        if (lines := list(_in_event(ExplainedCallsign(results, event, call, english))))
    ]
    for number, (event, lines) in enumerate(sections):
        if number:
            yield ""
        yield from map(printable, [*lines, *_closing_lines(event, results.now)])
    if not sections:
        known = results.db.column("select distinct callsign from results order by callsign")
        close = [other for other in get_close_matches(call, known, n=5, cutoff=0.8) if other != call]
        where = events[0].id if len(events) == 1 else "any event"
        yield f"{call} is in no log of {where}." + (f" Similar: {', '.join(close)}." if close else "")


def _as_given(explained: ExplainedCallsign) -> Iterator[str]:
    """Nothing is worked out for such an event, so this only says where each figure stands."""
    call, event = explained.call, explained.event.id
    for row in explained.rows(f"select * from results {MINE} order by kind"):
        lines = explained.rows(f"select * from given_rows {MINE} and kind = $kind order by line", kind=row.kind)
        figures = [_KINDS[row.kind], "as given by the organiser" if lines else "not in results.csv"]
        figures += [counted(row.points, "point")] if row.points is not None else []
        figures += [f"rank {row.rank} among {row.ranking}"] if row.rank else []
        yield f"{call} in {event}: {', '.join(figures)}"
        for line in lines:
            cells = {name: format_value(getattr(line, name)) for name in _GIVEN}
            said = ", ".join(f"{name} {cell}" for name, cell in cells.items() if cell)
            yield f"  events/{event}/results.csv:{line.line}: {said or 'only the callsign'}"
        if contacts := explained.rows(f"select * from contacts {MINE} and kind = $kind order by id", kind=row.kind):
            yield "  These contacts are only shown, and change nothing:"
            table = [[*cells[:4], cells[-1]] for cells in (HEADINGS, *map(cells_of, contacts))]
            yield from (f"  {line}" for line in aligned(table))
    for row in explained.rows("select * from activators where event = $event and station = $call"):
        yield f"{call} in {event}: activator, {counted(row.contacts, 'contact')} in the logs"


def _in_event(explained: ExplainedCallsign) -> Iterator[str]:
    if explained.event.is_given:
        yield from _as_given(explained)
        return
    for row in explained.rows("select * from results where event = $event and callsign = $call order by kind"):
        yield f"{explained.call} in {explained.event.id}: {_standing(row)}"
        if row.multiplier is not None and (multiplier := explained.event.rules.multiplier):
            things = thing_named(multiplier.distinct) if row.multiplier == 1 else multiplier.distinct.replace("_", " ")
            product = f"{counted(row.contact_points, 'point')} times {format_value(row.multiplier)} {things}"
            yield f"  The total is {product}, by {explained.rule('multiplier')}"
        yield from (f"  {explained.correction(number)}" for number in row.corrections or ())
        yield from _region_lines(explained, row)
        yield from (f"  In the class {name}, by {explained.rule('classes', name)}" for name in row.classes or ())
        yield from (f"  {line}" for line in [*contact_lines(explained, row.kind), *award_lines(explained, row.kind)])
    for row in explained.rows("select * from activators where event = $event and station = $call"):
        made = f"{counted(row.contacts, 'contact')} with {counted(row.hunters, 'hunter')}"
        yield f"{explained.call} in {explained.event.id}: activator, {made}, rank {row.rank}"
        for log in explained.rows("select * from logs where event = $event and station = $call order by file"):
            if log.kind == "activator":
                yield f"  {log.file}: {counted(log.records, 'record')}, {log.in_period} in the period"
        yield from (f"  {line}" for line in award_lines(explained, "activator"))
    for row in explained.rows("select * from operators where event = $event and operator = $call"):
        made = f"{counted(row.contacts, 'contact')} with {counted(row.hunters, 'hunter')}"
        role = f"operator of {', '.join(row.stations)}"
        yield f"{explained.call} in {explained.event.id}: {role}, {made}, rank {row.rank}"
        yield from (f"  {line}" for line in award_lines(explained, "operator"))
    yield from grant_lines(explained)
    for row in explained.rows(sql("own_log_totals")):
        held = f"{counted(row.lines, 'contact')} with the event's stations, {row.held} of them in those stations' logs"
        yield f"{explained.call} in {explained.event.id}: their own log has {held}"
    for row in explained.rows(sql("known_by_claims")):
        claimed = f"claimed in {counted(row.contacts, 'contact')} of {counted(row.hunters, 'hunter')}"
        yield f"{explained.call} in {explained.event.id}: a station that has sent no log, {claimed}"
    if elsewhere := [
        f"  {row.file}:{row.line}: {_why_elsewhere(explained, row)}" for row in explained.rows(sql("records_elsewhere"))
    ]:
        yield f"{explained.call} in {explained.event.id}: records that are not on their page"
        yield from elsewhere


def _closing_lines(event: Event, now: datetime) -> Iterator[str]:
    if event.state.is_provisional(now):
        yield f"  The results are provisional through {event.state.final}"
    elif event.state.is_final(now):
        kept = f"; regions and countries are those kept in events/{event.id}/" if event.frozen_countries else ""
        yield f"  The results are final since {event.state.final} has passed{kept}"


def _region_lines(explained: ExplainedCallsign, row: Any) -> Iterator[str]:
    """A region that does not follow from the country may surprise."""
    event, region = explained.event, explained.event.regions.get(row.region)
    if region and (region.prefixes or region.callsigns):
        source = event.source if event.rules.regions else event.frozen_regions or explained.results.site.source
        lists = " or ".join(key for key in ("dxcc", "continents", "prefixes", "callsigns") if getattr(region, key))
        yield f"  The region {row.region} goes by {lists}: {source.place('regions', row.region)}"


def _standing(row: Any) -> str:
    place = f"region {row.region or 'unknown'} ({row.country or 'no known country'})"
    rank = "disqualified" if row.disqualified else f"rank {row.rank} among {row.ranking}"
    score = f"{counted(row.points, 'point')} from {counted(row.contacts, 'contact')}"
    return f"{_KINDS[row.kind]}, {place}, {score}, {rank}"


def _why_elsewhere(explained: ExplainedCallsign, row: Any) -> str:
    if row.new_signed:
        return f"{format_value(row.time)} went to {row.new_signed}. {explained.correction(row.correction)}"
    if not row.published:
        return "more than a day outside the period"
    return f"{row.station} is not a station of this event" if row.station else "no station is named"
