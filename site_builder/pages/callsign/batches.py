"""Streams all that callsign pages show out of the database, a batch of callsigns at a time."""

from bisect import bisect_right
from collections.abc import Iterator

import pyarrow as pa

from site_builder.database import sql_beside
from site_builder.results import Results

sql = sql_beside(__file__)

BATCH = 400
_QUERIES = ("standings", "activators", "contacts", "diplomas", "goals", "needs", "totals")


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


def callsign_batches(results: Results) -> Iterator[dict[str, list[pa.RecordBatch]]]:
    queries = (*_QUERIES, "calling") if results.plans else _QUERIES
    streams = {name: _Stream(results.public.batches(sql(name))) for name in queries}
    callsigns = callsigns_with_pages(results)
    for start in range(0, len(callsigns), BATCH):
        last = callsigns[start : start + BATCH][-1]
        yield {name: stream.up_to(last) for name, stream in streams.items()}
