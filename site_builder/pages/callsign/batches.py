"""Streams all that callsign pages show out of the database, a batch of callsigns at a time."""

from bisect import bisect_right
from collections.abc import Iterator

import pyarrow as pa

from site_builder.results import Results

BATCH = 400

# The columns of each query are the fields of a class in callsign_entries.py, after callsign and event.
_QUERIES = {
    "standings": """
        select
            callsign, event, kind, ranking, region, country, rank, region_rank, number_text(points), contacts,
            disqualified, array_to_string(corrections, ' ')
        from results
        order by callsign, event, kind
    """,
    "operations": """
        select station, event, rank, contacts, hunters, last_time
        from activators
        where station not in (select callsign from hidden)
        order by station, event
    """,
    "contacts": """
        select
            callsign, event, kind, id, repeat_of,
            case when hide_times then cast(day as text) else strftime(time, '%Y-%m-%d %H:%M') end,
            station, band, mode, number_text(points), status, nullif(signed, callsign), other,
            number_text(nullif(bonus, 0)), capped, array_to_string(corrections, ' ')
        from contacts
        join events using (event)
        order by callsign, id
    """,
    "diplomas": """
        select callsign, event, award, number, status = 'withdrawn', place, ? and not recorded
        from diplomas
        join awards using (event, award)
        order by callsign, event, status, position desc
    """,
    "goals": """
        select
            callsign, event, p.kind, award,
            case
                when p.completed_at is null then 'open'
                when e.replaced then 'replaced'
                when e.award is not null then 'earned'
                else 'placed'
            end,
            number_text(p.points), number_text(points_wanted), number_text(points_missing),
            p.contacts, contacts_wanted, fewest_contacts, most_contacts
        from progress as p
        join awards using (event, award)
        left join earned as e using (event, award, callsign)
        anti join (from diplomas where status = 'issued') using (event, award, callsign)
        order by callsign, event, position
    """,
    "needs": """
        select callsign, event, kind, award, need, option, have, wanted, met, found, letters
        from need_progress
        semi join (from progress where completed_at is null) using (event, award, callsign, kind)
        order by callsign, event, award, need, option
    """,
}


def callsigns_with_pages(results: Results) -> list[str]:
    """Every hunter, listener and activator who is not hidden, in order."""
    query = "select callsign from results union select station from stations except from hidden order by 1"
    return [callsign for (callsign,) in results.db.rows(query)]


class _Stream:
    """A query's rows, sorted by the callsign in their first column."""

    def __init__(self, batches: Iterator[pa.RecordBatch]) -> None:
        self._batches = batches
        self._held = next(batches, None)

    def up_to(self, last: str) -> list[pa.RecordBatch]:
        taken = []
        while self._held is not None:
            end = bisect_right(self._held.column(0), last, key=lambda cell: cell.as_py())
            # A copy, since a pickled slice would carry its whole batch.
            taken.append(pa.concat_batches([self._held.slice(0, end)]))
            if end < len(self._held):
                self._held = self._held.slice(end)
                break
            self._held = next(self._batches, None)
        return taken


def callsign_batches(results: Results) -> Iterator[dict[str, list[pa.RecordBatch]]]:
    streams = {
        name: _Stream(results.db.batches(query, *[results.preview] * query.count("?")))
        for name, query in _QUERIES.items()
    }
    callsigns = callsigns_with_pages(results)
    for start in range(0, len(callsigns), BATCH):
        last = callsigns[start : start + BATCH][-1]
        yield {name: stream.up_to(last) for name, stream in streams.items()}
