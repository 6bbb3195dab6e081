"""The coming stretches of time in which a next contact gives the same."""

from collections.abc import Iterable
from datetime import date, datetime
from itertools import pairwise

from site_builder.config.event import Event

# Each can add to every hunter's page, so pages look only this far ahead.
MOST_PERIODS = 4
MOST_BREAKS = 2


def coming_breaks(event: Event, now: datetime) -> list[tuple[datetime, datetime]]:
    """Those that have not ended, in order."""
    edges = [event.period[0], *(edge for span in event.spans for edge in span), event.period[1]]
    return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end and now < end]


def periods(event: Event, now: datetime, worked_days: Iterable[date]) -> list[tuple[datetime, datetime]]:
    """From today on. A period ends where a dated row begins or ends, and a day that has contacts stands alone."""
    rules = event.rules
    rows = (*rules.points, *rules.factors, *rules.bonuses, *rules.limits)
    edges = {event.period[0], event.begins(event.day_of(now))}
    edges |= {event.begins(row.start) for row in rows if row.start} | {event.ends(row.end) for row in rows if row.end}
    edges |= {edge for day in worked_days for edge in (event.begins(day), event.ends(day))}
    last = min([event.period[1], *(start for start, _ in coming_breaks(event, now)[MOST_BREAKS:])])
    spans = pairwise([*sorted(edge for edge in edges if edge < last), last])
    return [(start, end) for start, end in spans if now < end][:MOST_PERIODS]
