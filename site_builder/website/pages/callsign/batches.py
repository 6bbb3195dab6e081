"""Streams all that callsign pages show out of the database, a batch of callsigns at a time."""

from bisect import bisect_right
from collections.abc import Iterator

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.standings.public.views import of_events
from site_builder.standings.results import Results
from site_builder.support.database import Query, sql_beside

sql = sql_beside(__file__)

BATCH = 400
_OF_EVERY_EVENT = ("standings", "activators", "operators", "diplomas")
_DETAILS = ("contacts", "goals", "needs")
"""Pages lack these for an archived event."""


def callsigns_with_pages(results: Results) -> list[str]:
    return results.public.column("select callsign from public_callsigns order by callsign")


class _Stream:
    """A query's rows, sorted by callsign."""

    def __init__(self, batches: Iterator[pa.RecordBatch]) -> None:
        self._batches = batches
        self._held = next(batches, None)

    def up_to(self, last: str) -> list[pa.RecordBatch]:
        taken = []
        while self._held is not None:
            end = bisect_right(self._held.column("callsign"), last, key=lambda cell: cell.as_py())
            # A copy, since a pickled slice would carry its whole batch.
            taken.append(pa.concat_batches([self._held.slice(0, end)]))
            if end < len(self._held):
                self._held = self._held.slice(end)
                break
            self._held = next(self._batches, None)
        return taken


def event_batch(results: Results, event: Event) -> dict[str, list[pa.RecordBatch]]:
    """Reads the rows of all callsigns of an archived event."""
    names = (*_OF_EVERY_EVENT, "contacts")
    batch = {name: results.public.event_table(sql(name), event.id).to_batches() for name in names}
    return batch | {"goals": [], "needs": []}


def callsign_batches(
    results: Results, archived: frozenset[str] = frozenset()
) -> Iterator[dict[str, list[pa.RecordBatch]]]:
    names = (*_OF_EVERY_EVENT, *_DETAILS, "totals", *(["calling"] if results.plans else []))
    queries: dict[str, Query] = {name: sql(name) for name in names}
    listed = [event.id for event in results.site.listed_events]
    if len(listed) < len(results.site.events):
        queries |= {name: of_events(sql(name), listed) for name in names if name != "totals"}
    if archived:
        in_full = [event for event in listed if event not in archived]
        queries |= {name: of_events(sql(name), in_full) for name in _DETAILS}
    streams = {name: _Stream(results.public.batches(query)) for name, query in queries.items()}
    callsigns = callsigns_with_pages(results)
    for start in range(0, len(callsigns), BATCH):
        last = callsigns[start : start + BATCH][-1]
        yield {name: stream.up_to(last) for name, stream in streams.items()}
