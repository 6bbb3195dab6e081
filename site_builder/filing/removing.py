"""Takes stored contacts out of an event on purpose."""

from datetime import datetime

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor, distinct
from site_builder.filing.comparing import Contacts, tuples
from site_builder.filing.replacing import operators_of
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.uploads import Sender
from site_builder.logs.readers.sources import name_digest
from site_builder.output.staging import exclusive
from site_builder.problems import stop, suggest
from site_builder.terminal_text import counted


def remove_logs(
    site: Site, event: Event, whose: Sender, now: datetime, log: str | None = None, operator: str | None = None
) -> list[str]:
    """Returns what to tell the organiser. Raises Stop if there is nothing to remove."""
    call, folder = whose.call or "", f"logs/{event.id}"
    with exclusive(site.root, site.root / "logs", lambda: None):
        stored = StoredLogs(site.root, event, Attributor(site, now, whose.kind), whose.kind)
        rows = theirs = stored.of_station(call)
        if not theirs:
            known = [station for station in distinct(stored.existing, "counts_for") if station]
            fix = suggest(call, known) if known else "check the event's id"
            raise stop(folder, 1, f"no contact of {call} is stored here, so nothing was removed", fix)
        if log:
            rows = _in_log(rows, log, stored)
        if operator:
            rows = rows.filter(pa.array([(each or call) == operator for each in operators_of(rows)], pa.bool_()))
        if not rows:
            cause = f"no contact of {call} fits --log and --operator, so nothing was removed"
            raise stop(folder, 1, cause, "give the name that the log was sent under, and the OPERATOR that it names")
        stored.remove(rows)
        left = Contacts(stored.of_station(call))
        changed, copies = stored.save(now)
    return [
        f"{event.id}, {call}: {counted(Contacts(theirs).missing_from(left), 'contact')} removed, {len(left)} left",
        f"Changed {', '.join(sorted(changed))}.",
        *(f"The file as it was is kept as {copy}." for copy in copies),
    ]


def _in_log(rows: pa.Table, name: str, stored: StoredLogs) -> pa.Table:
    """By the name that it was sent under or, if none fits, by the file that holds it."""
    wanted, logs = f"/{name_digest(name)}/", list(tuples(rows, "file", "upload"))
    named = {key for key, source in stored.sources.items() if any(wanted in f"/{each}/" for each in source.names)}
    named = named.intersection(logs) or {key for key in set(logs) if wanted in f"/{name_digest(key[0])}/"}
    return rows.filter(pa.array([key in named for key in logs], pa.bool_()))
