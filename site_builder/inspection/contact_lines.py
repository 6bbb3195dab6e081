"""A hunter's or a listener's contacts, each with how its points came about."""

from collections.abc import Iterator
from typing import Any

from site_builder.inspection.explained_callsign import ExplainedCallsign, sql
from site_builder.radio.modes import VAGUE_MODES
from site_builder.scoring.near_calls import advice_for, near_calls
from site_builder.terminal_text import aligned, counted, format_value
from site_builder.wording.names import status_reason

_HEADINGS = ["time", "station", "band", "mode", "points", "status", "log"]
_WAYS = {1: "a repeater", 2: "a satellite", 3: "a repeater and a satellite"}


def contact_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    contacts = explained.rows(sql("contacts"), kind=kind)
    heading, *lines = aligned([_HEADINGS, *map(_cells, contacts)])
    yield heading
    near = {(row.file, row.line, row.station, row.own_time): row for row in near_calls(explained.results.db)}
    for line, contact in zip(lines, contacts, strict=True):
        yield line
        yield from (f"    {note}" for note in _notes(explained, contact))
        if row := near.get((contact.file, contact.line, contact.station, contact.time)):
            yield from (f"    {advice}" for advice in advice_for(row))


def _cells(contact: Any) -> list[str]:
    place = f"{contact.file}:{contact.line}" if contact.file else "corrections.toml"
    return [*(format_value(getattr(contact, name)) or "-" for name in _HEADINGS[:-1]), place]


def _notes(explained: ExplainedCallsign, contact: Any) -> Iterator[str]:
    status = contact.status
    if status == "counted":
        # The table has said all about a plain contact of an event with one points row.
        if len(explained.event.rules.points) > 1 or contact.factors or contact.bonus or contact.capped:
            yield _sum(explained, contact)
    else:
        yield status_reason(status, explained.language) + _particulars(explained, contact)
    if contact.way:
        yield f"Made through {_WAYS[contact.way]}"
    if contact.claimed:
        yield f"Claimed by the hunter's own log, which {explained.rule('claims')} allows: {_reach(contact)}"
    if contact.multiplies and (multiplier := explained.event.rules.multiplier):
        what = multiplier.distinct.removesuffix("s")
        yield f"Adds 1 to the multiplier: the {what} {format_value(getattr(contact, what))} is new"
    if contact.signed != contact.callsign:
        yield f"Signed as {contact.signed}"
    if contact.other:
        yield f"Heard working {contact.other}"
    yield from map(explained.correction, contact.corrections or ())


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
        return f": the one of {format_value(contact.earlier_time)}" + modes * bool(vague and by_mode)
    if contact.status == "too_soon":
        minutes = counted(int((contact.time - contact.earlier_time).total_seconds()) // 60, "minute")
        gap = f"{explained.rule('contacts', 'gap_minutes')} asks for {explained.event.rules.contacts.gap_minutes}"
        return f": {minutes} after the one of {format_value(contact.earlier_time)}, and {gap}"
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
    for row in explained.rows(sql("nearest_logged"), station=contact.station, time=contact.time):
        parts.append(f"their nearest contact is {' '.join(filter(None, map(format_value, row)))}")
    return "; ".join(parts)
