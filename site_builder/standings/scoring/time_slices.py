"""The rows of the table time_slices, by which SQL knows the event's day of a moment without knowing time zones."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from site_builder.config.event import Event
from site_builder.support.database import Database, sql_beside

sql = sql_beside(__file__)

PUBLISHED_MARGIN = timedelta(hours=24)
_DAY = timedelta(days=1)


def slices_of_period(event: Event) -> Iterator[dict[str, Any]]:
    """Those of all of a dated event's days. A permanent award gets its own from `slice_logged_days`.

    These follow from the rules alone, so an old event has them without its logs being read.
    """
    first, last = (edge.date() for edge in event.period)
    count = 0 if event.is_permanent else (last - first).days + 3
    return _slices(event, (first + timedelta(offset - 1) for offset in range(count)))


def slice_logged_days(db: Database, event: Event) -> None:
    """Adds a permanent award's slices, for the days of the records in the database, however far ahead they lie."""
    if not event.is_permanent:
        return
    start, end = (edge.date() for edge in event.period)
    logged = db.column(sql("logged_days"), event=event.id, first=start - 2 * _DAY, last=end)
    # A [[shift]] moves a record by a day at most.
    offsets = (-_DAY, timedelta(), _DAY) if event.corrections.shift else (timedelta(),)
    days = sorted({day + offset for day in logged for offset in offsets})
    db.insert("time_slices", ({"event": event.id, **row} for row in _slices(event, days)))


def _slices(event: Event, utc_days: Iterable[date]) -> Iterator[dict[str, Any]]:
    published = [(start - PUBLISHED_MARGIN, end + PUBLISHED_MARGIN) for start, end in event.spans]
    changes = event.edges_of([*event.rules.points, *event.rules.factors])
    rule_changes = sorted({datetime.min, *changes})
    edges = sorted({*changes, *(edge for span in event.spans + published for edge in span)})
    for utc_day in utc_days:
        first = datetime.combine(utc_day, time())
        last = first + _DAY
        inner = edges[bisect_right(edges, first) : bisect_right(edges, last)]
        midnight = min(event.begins(event.day_of(first) + _DAY), last)
        for starts, ends in pairwise(sorted({first, *inner, midnight, last})):
            if any(start <= starts < end for start, end in published):
                yield {
                    "utc_day": utc_day,
                    "starts": starts,
                    "ends": ends,
                    "day": event.day_of(starts),
                    "rules_since": rule_changes[bisect_right(rule_changes, starts) - 1],
                    "in_period": any(start <= starts < end for start, end in event.spans),
                }
