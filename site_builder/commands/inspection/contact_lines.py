"""What `explain` says of each contact: its points, or why it has none."""

from collections.abc import Iterator
from typing import Any

from site_builder.commands.inspection.subject import ExplainedCallsign
from site_builder.config.contact_values import BY_PLURAL
from site_builder.radio.modes import VAGUE_MODES
from site_builder.rules.wording.names import status_reason
from site_builder.standings.scoring.warnings import advice_for, near_calls
from site_builder.support.database import sql_beside
from site_builder.support.terminal_text import aligned, counted, format_value

sql = sql_beside(__file__)
HEADINGS = ["time", "station", "band", "mode", "points", "status", "log"]
_WAYS = {1: "a repeater", 2: "a satellite", 3: "a repeater and a satellite"}


def contact_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    contacts = explained.rows(sql("contacts"), kind=kind)
    heading, *lines = aligned([HEADINGS, *map(cells_of, contacts)])
    yield heading
    near = {(row.file, row.line, row.station, row.own_time): row for row in near_calls(explained.results.db)}
    for line, contact in zip(lines, contacts, strict=True):
        yield line
        yield from (f"    {note}" for note in _notes(explained, contact))
        if row := near.get((contact.file, contact.line, contact.station, contact.time)):
            yield from (f"    {advice}" for advice in advice_for(row))


def cells_of(contact: Any) -> list[str]:
    place = f"{contact.file}:{contact.line}" if contact.file else "corrections.toml"
    return [*(format_value(getattr(contact, name)) or "-" for name in HEADINGS[:-1]), place]


def _notes(explained: ExplainedCallsign, contact: Any) -> Iterator[str]:
    status = contact.status
    if status == "counted":
        # The table has said all about a plain contact of an event with one points row.
        if len(explained.event.rules.points) > 1 or contact.factors or contact.bonus or contact.capped:
            yield _sum(explained, contact)
    else:
        yield status_reason(status, explained.language, explained.event.rules.contacts.keep) + _particulars(
            explained, contact
        )
    yield from _logged_values(explained, contact)
    if contact.way:
        yield f"Made through {_WAYS[contact.way]}"
    if contact.claimed:
        yield f"Claimed by the hunter's own log, which {explained.rule('claims')} allows: {_reach(contact)}"
    if contact.multiplies and (multiplier := explained.event.rules.multiplier):
        yield f"Adds 1 to the multiplier: the {thing_named(multiplier.distinct)} {contact.multiplied_by} is new"
    if contact.signed != contact.callsign:
        yield f"Signed as {contact.signed}"
    if contact.other:
        yield f"Heard working {contact.other}"
    yield from map(explained.correction, contact.corrections or ())


def thing_named(plural: str) -> str:
    return BY_PLURAL[plural].name.replace("_", " ")


def _logged_values(explained: ExplainedCallsign, contact: Any) -> Iterator[str]:
    """Says what the rules go by and the table does not show."""
    event = explained.event
    if references := event.rules.references:
        name = references.names.get(contact.reference)
        named = f" ({explained.language.text(name)})" if name else ""
        yield f"Reference {contact.reference}{named}" if contact.reference else "The log names no reference"
    if event.needs_operators and contact.operator != contact.station:
        yield f"Operated by {contact.operator}"
    if contact.signs_as not in (None, contact.station):
        yield f"The station signed as {contact.signs_as}"
    if contact.station_group:
        yield f"Counts for the group {contact.station_group}"


def _sum(explained: ExplainedCallsign, contact: Any) -> str:
    rules, row = explained.event.rules, contact.points_row
    steps = [f"{counted(rules.points[row].value, 'point')} by {explained.rule('points', row)}"]
    steps += [
        f"times {format_value(rules.factors[n].value)} by {explained.rule('factors', n)}" for n in contact.factors or ()
    ]
    if contact.bonus:
        steps.append(f"plus a bonus of {format_value(contact.bonus)} as a first of its kind")
    if contact.capped:
        steps.append(
            f"cut to {format_value(contact.points)} by the cap of {format_value(contact.cap)} on {contact.station}"
        )
    return ", ".join(steps)


def _particulars(explained: ExplainedCallsign, contact: Any) -> str:
    if contact.status == "repeat":
        vague = contact.mode != contact.earlier_mode and {contact.mode, contact.earlier_mode} & {*VAGUE_MODES.values()}
        modes = f", since {contact.earlier_mode} and {contact.mode} may be one mode"
        rules = explained.event.rules
        keys = rules.points[contact.points_row].repeat
        by_mode = "mode" in (rules.contacts.repeat if keys is None else keys)
        text = f": the one of {format_value(contact.earlier_time)}" + (modes if vague and by_mode else "")
        if rules.contacts.keep == "best":
            text += f", worth {format_value(contact.earlier_value)} against {format_value(contact.value)}"
        return text
    if contact.status == "too_soon":
        minutes = counted(int(abs(contact.time - contact.earlier_time).total_seconds()) // 60, "minute")
        side = "before" if contact.time < contact.earlier_time else "after"
        gap = f"{explained.rule('contacts', 'gap_minutes')} asks for {explained.event.rules.contacts.gap_minutes}"
        return f": {minutes} {side} the one of {format_value(contact.earlier_time)}, and {gap}"
    if contact.status == "over_limit":
        limit = explained.event.rules.limits[contact.full_limit]
        per = f" for each {' and '.join(limit.per).replace('_', ' ')}" if limit.per else ""
        return f": {explained.rule('limits', contact.full_limit)} allows {counted(limit.contacts, 'contact')}{per}"
    if contact.status == "not_in_log" and contact.kind == "hunter":
        return f": {_why_not_claimed(explained, contact)}"
    if contact.status == "talkgroup":
        return f": {contact.talkgroup}"
    if contact.status == "not_in_log":
        for nearest in explained.rows(sql("nearest_contact"), file=contact.file, line=contact.line):
            allowed = explained.event.rules.swl.tolerance_minutes
            apart = f"{abs(nearest.minutes_apart)} minutes away where {allowed} are allowed"
            return f": the nearest is of {format_value(nearest.time)}, {apart}"
    return ""


def _reach(contact: Any) -> str:
    if not contact.log_starts:
        return f"{contact.station} has sent no log"
    return (
        f"the logs of {contact.station} run from {format_value(contact.log_starts)} to {format_value(contact.log_ends)}"
    )


def _why_not_claimed(explained: ExplainedCallsign, contact: Any) -> str:
    claims, parts = explained.event.rules.claims, [_reach(contact)]
    if not claims or not explained.event.is_station(contact.station, claims.stations):
        parts.append("the hunter's own log is not enough for this station")
    elif contact.log_starts and not contact.log_starts <= contact.time <= contact.log_ends:
        parts.append("they have a contact with this hunter within 14 hours that no line matches, which may be this one")
    for row in explained.rows(sql("nearest_logged"), station=contact.station, time=contact.time):
        parts.append(f"their nearest contact is {' '.join(filter(None, map(format_value, row)))}")
    return "; ".join(parts)
