"""Each station's uploads, for the screen that removes one and puts it back."""

from collections import defaultdict
from typing import Any

import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.filing.attribution import Attributor
from site_builder.filing.stored_logs import StoredLogs
from site_builder.logs.senders import SenderRole
from site_builder.standings.results import Results

MOST_BYTES = 10_000_000
"""Of an event's logs. Listing uploads needs them all in memory, so a larger event has only whole logs."""
_KEYS = {"activator": "station", "swl": "listener", "hunter": "hunter"}


def uploads_of(results: Results, event: Event) -> dict[str, Any]:
    """Lists whose logs the site shows, and whether any came from an activator's own hand."""
    query = (
        "select kind, station, sum(in_period) as contacts from public_logs where event = ? group by all order by all"
    )
    owners = {
        (_KEYS[row.kind], row.station): {"contacts": int(row.contacts)}
        for row in results.public.rows(query, event.id)
        if row.station
    }
    by_station: dict[str, list[dict[str, Any]]] = defaultdict(list)
    if stored := _stored(results, event):
        for log in sorted(stored.logs, key=lambda log: (log.source.turn, log.file, log.id)):
            station = stored.stations[log.id] or ""
            if log.rows and (station in event.stations or ("station", station) in owners):
                by_station[station].append({"id": log.id} | _shown_of(stored, log.id))
                owners.setdefault(("station", station), {"contacts": 0})
    logs = [
        {"whose": key, "call": call, **counts, "uploads": by_station[call] if key == "station" else []}
        for (key, call), counts in owners.items()
    ]
    return {"logs": logs, "isSentTo": not stored or any(log.source.sender for log in stored.logs)}


def _stored(results: Results, event: Event) -> StoredLogs | None:
    site, role = results.site, SenderRole.ACTIVATOR
    if event.is_given or event.state.is_old(results.now):
        return None
    if sum(path.stat().st_size for path in (site.root / "logs" / event.id).rglob("*") if path.is_file()) > MOST_BYTES:
        return None
    return StoredLogs(
        site.root, event, Attributor(site, results.now, role), role, arrived=results.arrived.get(event.id)
    )


def _shown_of(stored: StoredLogs, upload: str) -> dict[str, Any]:
    """Tells only of records that are published: none of a removed upload, and none outside the event."""
    if not (standing := stored.standings.get(upload)):
        return {"removed": True}
    times, (start, end) = standing.log.table(standing.rows())["time"], stored.event.period
    inside = times.filter(pc.and_(pc.greater_equal(times, start), pc.less(times, end)))
    span = pc.min_max(inside).as_py().values()
    return {"contacts": len(inside), "days": [stored.event.day_of(time).isoformat() for time in span if time]}
