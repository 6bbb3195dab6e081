"""The stretches of time that were cut from a log, because they are not near the event."""

from collections.abc import Iterator
from datetime import datetime

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.logs.dates import Period
from site_builder.scoring.rule_tables import PUBLISHED_MARGIN


def gaps(event: Event) -> Iterator[Period]:
    """Before the event, deep in its breaks, and after it."""
    since = datetime.min
    for start, end in event.spans:
        if since < start - PUBLISHED_MARGIN:
            yield since, start - PUBLISHED_MARGIN
        since = end + PUBLISHED_MARGIN
    yield since, datetime.max


def any_in(times: pa.ChunkedArray, gap: Period) -> bool:
    start, end = (pa.scalar(edge, times.type) for edge in gap)
    return bool(pc.any(pc.and_(pc.greater_equal(times, start), pc.less(times, end))).as_py())


def still_cut(gap: Period, event: Event) -> set[Period]:
    """What is left of an earlier gap once the log has come again, under today's dates."""
    overlaps = ((max(gap[0], start), min(gap[1], end)) for start, end in gaps(event))
    return {(start, end) for start, end in overlaps if start < end}
