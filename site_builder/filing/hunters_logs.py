"""Tells a hunter's or a listener's own log from others, where nothing but the log says what it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.filing.uploads import Sender, Upload
from site_builder.logs.contacts import near_period
from site_builder.logs.reading import read_bytes
from site_builder.logs.senders import SenderRole, hunter_named, listener_named, with_stations_only
from site_builder.logs.stations import listed_in_path, stations_of
from site_builder.problems import Place, Problems
from site_builder.radio.callsigns import is_full_call, is_listeners_number
from site_builder.standings.scoring.roster import stations_of_event


class Suspect(NamedTuple):
    call: str
    is_sure: bool
    """Most of its contacts are with stations. With fewer, it may be of an activator whom nobody has listed yet."""


def hunter_in(upload: Upload, events: Sequence[Event]) -> Suspect | None:
    """Whose log it is, if it has contacts with an event's stations and cannot be an activator's or a listener's."""
    found = []
    for event, log in _logs_near(upload, events):
        stations = stations_of_event(event)
        owners = set(stations_of(log, stations).unique().to_pylist())
        if any(owner in stations or _is_credited(owner, upload, event) for owner in owners):
            return None
        call = owners.pop() or hunter_named(upload.name.rpartition("/")[2])
        worked = with_stations_only(log, stations)
        if call and not owners and worked and is_full_call(call) and not _is_heard(upload, call, event):
            found.append(Suspect(call, 2 * len(worked) > len(log)))
    return max(found, key=lambda suspect: suspect.is_sure, default=None)


def _logs_near(upload: Upload, events: Sequence[Event]) -> Iterator[tuple[Event, pa.Table]]:
    plain = read_bytes(upload.data, upload.name, found := Problems())
    for event in events:
        # Only a date like 04/05 reads differently from event to event, and that gives a warning.
        log = read_bytes(upload.data, upload.name, Problems(), period=event.period) if list(found) else plain
        if near := log.filter(near_period(log["time"], event.period)):
            yield event, near


def _is_credited(owner: str | None, upload: Upload, event: Event) -> bool:
    return any(
        credit.logged in (None, owner) and (credit.log or "") in upload.name for credit in event.corrections.credit
    )


def _is_heard(upload: Upload, call: str, event: Event) -> bool:
    """Tells whether most lines name a second station, as a listener's do."""
    lines = read_bytes(upload.data, f"/swl/{call}/log", Problems(), period=event.period, listener=True)
    return bool(2 * lines["other"].null_count < len(lines))


def listener_in(upload: Upload, events: Sequence[Event]) -> str | None:
    """The listener whom the file is named after, if most of its lines name a station of an event and a second call."""
    listener = listener_named(upload.name.rpartition("/")[2])
    if not listener or not (is_listeners_number(listener) or is_full_call(listener)):
        return None
    if any(listed_in_path(upload.name, stations_of_event(event)) for event in events):
        return None
    for event in events:
        stations = stations_of_event(event)
        lines = read_bytes(upload.data, f"/swl/{listener}/log", Problems(), period=event.period, listener=True)
        lines = lines.filter(near_period(lines["time"], event.period))
        pairs = zip(lines["signed"].to_pylist(), lines["other"].to_pylist(), strict=True)
        heard = sum(any(stations.home_of(call) in stations for call in pair) for pair in pairs if all(pair))
        if 2 * heard <= len(lines):
            continue
        # An activator's log has two calls on each line too, and may be named after a park: DL-02335.adi.
        log = read_bytes(upload.data, upload.name, found := Problems(), period=event.period)
        is_stations = any(owner in stations for owner in stations_of(log, stations).unique().to_pylist())
        if not is_stations and all(problem.kind != "table_own_call_first" for problem in found):
            return listener
    return None


def by_sender(uploads: Sequence[Upload], events: Sequence[Event], problems: Problems) -> dict[Sender, list[Upload]]:
    """Groups the uploads: activators' logs first, and then each hunter's and each listener's."""
    grouped: dict[Sender, list[Upload]] = defaultdict(list, {Sender(): []})
    for upload in uploads:
        if listener := listener_in(upload, events):
            grouped[Sender(listener, SenderRole.LISTENER)].append(upload)
            continue
        suspect = hunter_in(upload, events)
        if suspect and not suspect.is_sure:
            problems.add_warning(Place(upload.display_path), "upload_may_be_a_hunters", call=suspect.call)
        grouped[Sender(suspect.call, SenderRole.HUNTER) if suspect and suspect.is_sure else Sender()].append(upload)
    return {sender: own for sender, own in grouped.items() if own}
