"""A hunter's or a listener's contacts, each with how its points came about."""

from collections.abc import Iterator
from typing import Any

from site_builder.inspection.explained_callsign import ExplainedCallsign, sql
from site_builder.terminal_text import aligned, counted, format_value
from site_builder.wording.names import status_reason

_HEADINGS = ["time", "station", "band", "mode", "points", "status", "log"]


def contact_lines(explained: ExplainedCallsign, kind: str) -> Iterator[str]:
    contacts = explained.rows(sql("contacts"), kind=kind)
    heading, *lines = aligned([_HEADINGS, *map(_cells, contacts)])
    yield heading
    for line, contact in zip(lines, contacts, strict=True):
        yield line
        yield from (f"    {note}" for note in _notes(explained, contact))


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
        return f": the one of {format_value(contact.earlier_time)}"
    if contact.status == "talkgroup":
        return f": {contact.talkgroup}"
    if contact.status == "not_in_log":
        for nearest in explained.rows(sql("nearest_contact"), file=contact.file, line=contact.line):
            allowed = explained.event.rules.swl.tolerance_minutes
            apart = f"{abs(nearest.minutes_apart)} minutes away where {allowed} are allowed"
            return f": the nearest is of {format_value(nearest.time)}, {apart}"
    return ""
