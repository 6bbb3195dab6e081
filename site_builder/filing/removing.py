"""Takes stored contacts out of an event on purpose, for good or to replace them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor, ContactIndex, among, distinct, is_same_log, tuples
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.uploads import Sender
from site_builder.logs.readers.sources import UploadSource, name_digest
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message, suggestion
from site_builder.radio.callsigns import home_call
from site_builder.support.terminal_text import counted


def operators_of(rows: pa.Table) -> list[str | None]:
    """Gives each row's operator: None also where a program has filled in the station's own call."""
    pairs = tuples(rows, "operator", "counts_for")
    return [None if not call or home_call(call) == station else home_call(call) for call, station in pairs]


def sent_by(sender: str | None, rows: pa.Table, sources: Mapping[tuple[str, str], UploadSource]) -> pa.Table:
    """Picks the rows of the sender with this digest. Without one it is the organiser, who may replace anyone's."""
    if sender is None:
        return rows
    own = {key for key, source in sources.items() if source.sender == sender}
    return rows.filter(pa.array([key in own for key in tuples(rows, "file", "upload")], pa.bool_()))


def of_the_same_operators(stored: pa.Table, arriving: pa.Table) -> pa.Table:
    """Picks the stored records that an arriving log replaces.

    Where only one side names its operator, they go if the arriving log is plainly a new copy of theirs.
    """
    operators = set(operators_of(arriving))
    parts: dict[tuple[str, str | None, str | None], list[int]] = defaultdict(list)
    for index, (log, operator) in enumerate(zip(tuples(stored, "file", "upload"), operators_of(stored), strict=True)):
        parts[log[0], log[1], operator].append(index)
    taken = [stored.slice(0, 0)]
    for (_, upload, operator), indices in parts.items():
        part = stored.take(indices)
        if operator in operators:
            taken.append(part)
        elif (operator is None or None in operators) and is_same_log(part, arriving):
            # A file from before operators were stored may hold several people's logs.
            taken.append(part if upload or operator else _during(part, arriving))
    return pa.concat_tables(taken)


def _during(rows: pa.Table, log: pa.Table) -> pa.Table:
    span = pc.min_max(log["time"])
    return rows.filter(pc.and_(pc.greater_equal(rows["time"], span["min"]), pc.less_equal(rows["time"], span["max"])))


def remove_logs(
    site: Site, event: Event, whose: Sender, now: datetime, log: str | None = None, operator: str | None = None
) -> list[str]:
    """Removes contacts, and returns what to tell the organiser. Raises Stop if there is nothing to remove."""
    call, folder = whose.call or "", f"logs/{event.id}"
    with exclusive(site.root, site.root / "logs", lambda: None):
        stored = StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role)
        rows = theirs = stored.of_station(call)
        if not theirs:
            known = [station for station in distinct(stored.existing, "counts_for") if station]
            advice = suggestion(call, known) if known else Message("check_event_to_remove_from")
            raise Stop.at(Place(folder), "nothing_stored_to_remove", call=call, advice=advice)
        if log:
            rows = _in_log(rows, log, stored)
        if operator:
            rows = rows.filter(pa.array([(each or call) == operator for each in operators_of(rows)], pa.bool_()))
        if not rows:
            raise Stop.at(Place(folder), "nothing_fits_removal", call=call)
        stored.remove(rows)
        left = ContactIndex(stored.of_station(call))
        changed, copies = stored.save(now)
    return [
        f"{event.id}, {call}: {counted(ContactIndex(theirs).missing_from(left), 'contact')} removed, {len(left)} left",
        f"Changed {', '.join(sorted(changed))}.",
        *(f"The file as it was is kept as {copy}." for copy in copies),
    ]


def _in_log(rows: pa.Table, name: str, stored: StoredLogs) -> pa.Table:
    """Picks a log's rows by the name that it was sent under or, if none fits, by the file that holds it."""
    wanted, logs = f"/{name_digest(name)}/", list(tuples(rows, "file", "upload"))
    named = {key for key, source in stored.sources.items() if any(wanted in f"/{each}/" for each in source.names)}
    named = named.intersection(logs) or {key for key in set(logs) if wanted in f"/{name_digest(key[0])}/"}
    return rows.filter(pa.array([key in named for key in logs], pa.bool_()))


@dataclass(frozen=True)
class ListedUpload:
    """One upload of a station, with nothing private."""

    id: str
    turn: int
    """Its place in the order of arrival. 0: an earlier release stored it, or someone put it there by hand."""
    records: int
    first: datetime
    last: datetime
    removed: bool


@dataclass(frozen=True)
class Removal:
    """What taking uploads back, or restoring them, did to one station's contacts."""

    uploads: list[str]
    """The ids that it changed. An unknown one, or one that was in that state already, is not among them."""
    lost: int
    gained: int
    left: int
    changed: set[str]
    """The paths to commit."""


def list_uploads(site: Site, event: Event, whose: Sender, now: datetime) -> list[ListedUpload]:
    """Lists the uploads of `whose.call` in `whose.role`, oldest first."""
    rows = StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role).of_station(whose.call or "")
    times = {each: rows.filter(among(rows["upload"], [each]))["time"].to_pylist() for each in distinct(rows, "upload")}
    return [ListedUpload(each, 0, len(own), min(own), max(own), False) for each, own in times.items() if each]


def take_back(site: Site, event: Event, whose: Sender, uploads: Collection[str], now: datetime) -> Removal:
    """Leaves what would be there had these uploads never come. Doing so again changes nothing."""
    with exclusive(site.root, site.root / "logs", lambda: None):
        stored = StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role)
        before = stored.of_station(whose.call or "")
        stored.remove(rows := before.filter(among(before["upload"], uploads)))
        left = ContactIndex(stored.of_station(whose.call or ""))
        changed, _ = stored.save(now)
    return Removal(distinct(rows, "upload"), ContactIndex(before).missing_from(left), 0, len(left), changed)


def restore(site: Site, event: Event, whose: Sender, uploads: Collection[str], now: datetime) -> Removal:
    """Undoes `take_back`. Format version 2 keeps no removed upload, so it finds none."""
    stored = StoredLogs(site.root, event, Attributor(site, now, whose.role), whose.role)
    return Removal([], 0, 0, len(ContactIndex(stored.of_station(whose.call or ""))), set())
