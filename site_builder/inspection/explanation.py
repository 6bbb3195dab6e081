"""Why a callsign has its points and awards. Every figure is read from the scored tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from site_builder.config.event import Event
from site_builder.inspection.award_lines import award_lines
from site_builder.inspection.contact_lines import contact_lines
from site_builder.inspection.explained_callsign import ExplainedCallsign, sql
from site_builder.languages import load_languages
from site_builder.problems import Problems, printable
from site_builder.radio.callsigns import home_call
from site_builder.results import Results
from site_builder.terminal_text import counted, format_value

_KINDS = {"hunter": "hunter", "swl": "listener"}


def explain(results: Results, events: Sequence[Event], signed: str) -> Iterator[str]:
    call, site = home_call(signed), results.site
    if call in site.settings.hidden:
        yield f"{call} is left out of the site: see `hidden` at {':'.join(map(str, site.source.at('hidden')))}."
    in_english = replace(
        site, settings=site.settings.model_copy(update={"languages": [*site.settings.languages, "en"]})
    )
    english = load_languages(in_english, Problems())[-1]
    sections = [
        lines for event in events if (lines := list(_in_event(ExplainedCallsign(results, event, call, english))))
    ]
    for number, lines in enumerate(sections):
        yield from [""] * bool(number) + [printable(line) for line in lines]
    if not sections:
        known = results.db.column("select distinct callsign from results order by callsign")
        close = [other for other in get_close_matches(call, known, n=5, cutoff=0.8) if other != call]
        where = events[0].id if len(events) == 1 else "any event"
        yield f"{call} is in no log of {where}." + (f" Similar: {', '.join(close)}." if close else "")


def _in_event(explained: ExplainedCallsign) -> Iterator[str]:
    for row in explained.rows("select * from results where event = $event and callsign = $call order by kind"):
        yield f"{explained.call} in {explained.event.id}: {_standing(row)}"
        if row.multiplier is not None and (multiplier := explained.event.rules.multiplier):
            product = (
                f"{counted(row.contact_points, 'point')} times {counted(row.multiplier, multiplier.distinct[:-1])}"
            )
            yield f"  The total is {product}, by {explained.rule('multiplier')}"
        yield from (f"  {explained.correction(number)}" for number in row.corrections or ())
        yield from _region_lines(explained, row)
        yield from (f"  {line}" for line in [*contact_lines(explained, row.kind), *award_lines(explained, row.kind)])
    for row in explained.rows("select * from activators where event = $event and station = $call"):
        made = f"{counted(row.contacts, 'contact')} with {counted(row.hunters, 'hunter')}"
        yield f"{explained.call} in {explained.event.id}: activator, {made}, rank {row.rank}"
        for log in explained.rows("select * from logs where event = $event and station = $call order by file"):
            if log.kind == "activator":
                yield f"  {log.file}: {counted(log.records, 'record')}, {log.in_period} in the period"
        yield from (f"  {line}" for line in award_lines(explained, "activator"))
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


def _region_lines(explained: ExplainedCallsign, row: Any) -> Iterator[str]:
    """A region that does not follow from the country may surprise."""
    event, region = explained.event, explained.event.regions.get(row.region)
    if region and (region.prefixes or region.callsigns):
        source = event.source if event.rules.regions else explained.results.site.source
        lists = " or ".join(key for key in ("dxcc", "continents", "prefixes", "callsigns") if getattr(region, key))
        yield f"  The region {row.region} goes by {lists}: {':'.join(map(str, source.at('regions', row.region)))}"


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
