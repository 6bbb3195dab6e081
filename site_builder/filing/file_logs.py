"""Files logs under the events and stations that they belong to."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from difflib import get_close_matches

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor, ContactIndex, distinct
from site_builder.filing.removing import of_the_same_operators, sent_by
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.uploads import ParsedUpload, Sender, StationRows, Upload, UploadReader
from site_builder.logs.store.changes import Changes
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Problem, Problems, Stop
from site_builder.problems.messages import Message
from site_builder.standings.scoring.scores import score
from site_builder.standings.scoring.warnings import hint_about, near_calls
from site_builder.support.terminal_text import counted


@dataclass(frozen=True)
class Request:
    uploads: Sequence[Upload]
    now: datetime
    event: Event | None = None
    sender: Sender = field(default_factory=Sender)
    replace: bool = False
    """First take out what the same sender sent of the same operators."""
    mirror: bool = False
    """Replace all that the sender has sent for the station, whoever the operator: the uploads are a whole logbook."""
    dry_run: bool = False
    """Count, but write and score nothing."""
    score: bool = True
    """Score the events afterwards, for the problems that only scoring shows."""

    @property
    def replacing(self) -> bool:
        return self.replace or self.mirror


@dataclass
class Filed:
    """What became of one station's contacts in one event."""

    event: str
    station: str
    contacts: int
    new: int
    removed: int
    shifted: bool
    sources: set[str]
    paths: set[str]
    problems: int = 0
    before: int = 0
    """The contacts that the sender had stored for the station."""
    of_others: int = 0
    """The contacts of other operators or senders, which a replacement left alone."""
    is_own_log: bool = False
    """True: `station` is a hunter."""
    uploads: list[str] = field(default_factory=list)
    """The ids of the uploads that were stored, for `removing.take_back`. A log that is there already has none."""
    changes: Changes = field(default_factory=Changes)

    def __str__(self) -> str:
        counts = [counted(self.contacts, "contact"), f"{self.new} new"]
        counts += [f"{self.removed} removed"] if self.removed else []
        whose = f"{self.station} (a hunter's own log)" if self.is_own_log else self.station
        text = f"{self.event}, {whose}: {', '.join(counts)}, {counted(self.problems, 'problem')}"
        if self.of_others:
            text += f"; {counted(self.of_others, 'contact')} of other operators or senders kept"
        if self.shifted:
            text += "; a [[shift]] in corrections.toml moves their times"
        return text


@dataclass
class Receipt:
    filed: list[Filed] = field(default_factory=list)
    changed: set[str] = field(default_factory=set)
    hints: list[str] = field(default_factory=list)
    """For the organiser: the callsigns that activators may have logged in place of the hunter's."""
    copies: list[str] = field(default_factory=list)
    """Where copies were kept of the files that a replacement took something from."""
    left_out: int = 0

    def lines(self) -> list[str]:
        lines = [str(filed) for filed in self.filed]
        if self.left_out:
            lines.append(f"Left out: {counted(self.left_out, 'record')} of other days or stations, or with a problem.")
        if self.filed:
            lines.append(f"Changed {', '.join(sorted(self.changed))}." if self.changed else "No file changed.")
        return lines


def file_logs(site: Site, request: Request, problems: Problems) -> Receipt:
    """Stores the uploads. One that is no log is an error; the others are still filed, unless they are to replace."""
    receipt = Receipt()
    with exclusive(site.root, site.root / "logs", lambda: None):
        attributor = Attributor(site, request.now, request.sender.role)
        events = events_for(site, request.event, request.sender)
        readers = [UploadReader(site.root, event, request.sender, attributor) for event in events]
        groups = _group_by_event_and_station(readers, request, receipt, problems)
        if request.replacing:
            _allow_one_replacement(groups, request, problems)
        for reader in (reader for reader in readers if reader.event.id in groups):
            event, stored_logs = reader.event, reader.stored_logs
            for station, own in sorted(groups[event.id].items()):
                receipt.filed.append(_store(stored_logs, event, station, own, request, problems))
            changed, copies = (set(), []) if request.dry_run else stored_logs.save(request.now)
            receipt.changed |= changed
            receipt.copies += copies
    # Whoever sends a log again by hand should hear of its problems again; a mirror asks all day long.
    if receipt.filed and request.score and not request.dry_run and (receipt.changed or not request.mirror):
        _add_problems_of_scoring(site, request.now, receipt, problems)
    for filed in receipt.filed:
        filed.problems = sum(problem.path in filed.sources | filed.paths for problem in problems)
    return receipt


def events_for(site: Site, only: Event | None, sender: Sender) -> list[Event]:
    """Finds the events that the sender's logs could belong to. Raises Stop if there is none."""
    events = [only] if only else site.events
    if not events:
        raise Stop.at(Place("events"), "filing_without_event")
    if sender.listener:
        if taking := [event for event in events if event.rules.swl.accepted]:
            return taking
        raise Stop.at(events[0].source.place("swl", "accepted"), "filing_takes_no_listeners")
    if not sender.call or sender.hunter:
        return events
    if listing := [event for event in events if event.is_station(sender.call)]:
        return listing
    place, advice = events[0].source.place("stations"), Message("list_station_or_name_role")
    if close := get_close_matches(sender.call, sorted({call for event in events for call in event.stations}), 1, 0.8):
        advice = Message("did_you_mean_or", meant=close[0], otherwise=advice)
    if only:
        raise Stop.at(place, "sender_not_station_of_event", call=sender.call, event=only.id, advice=advice)
    raise Stop.at(place, "sender_not_station", call=sender.call, advice=advice)


def _group_by_event_and_station(
    readers: list[UploadReader], request: Request, receipt: Receipt, problems: Problems
) -> dict[str, dict[str, list[StationRows]]]:
    """The rows to store, by event and station."""
    groups: dict[str, dict[str, list[StationRows]]] = defaultdict(lambda: defaultdict(list))
    misses = []
    for upload in request.uploads:
        parsed_uploads = [reader.parse(upload) for reader in readers]
        # The day next to an event counts only if no event has the log's days as its own.
        chosen = [each for each in parsed_uploads if each.in_period] or [each for each in parsed_uploads if each.groups]
        if any(each.times != chosen[0].times for each in chosen):
            events = _either([each.event.id for each in chosen])
            problems.add_error(Place(upload.display_path), "upload_fits_several_events", events=events)
            continue
        if not chosen:
            misses += _why_not(parsed_uploads, request, problems)
            continue
        for parsed in chosen:
            problems.extend(parsed.problems)
            for group in parsed.groups:
                groups[parsed.event.id][group.station].append(group)
        receipt.left_out += max(chosen[0].records - sum(len(group.rows) for each in chosen for group in each.groups), 0)
    problems.extend(replace(miss, severity="warning") if groups and not request.replacing else miss for miss in misses)
    return groups


def _either(ids: list[str]) -> str | Message:
    return Message("one_event_or_another", one=ids[0], other=_either(ids[1:])) if ids[1:] else ids[0]


def _why_not(parsed_uploads: list[ParsedUpload], request: Request, problems: Problems) -> list[Problem]:
    """Reports an upload that is no log. Of one that merely fits no event, it returns the reason."""
    closest = max(parsed_uploads, key=lambda parsed: (parsed.near, parsed.records))
    if not closest.records:
        problems.extend(replace(problem, severity="error") for problem in closest.problems)
        return []
    problems.extend(closest.problems)
    message = _reason(closest, request.sender, is_only_event=len(parsed_uploads) == 1)
    return [Problem.at(Place(closest.upload.display_path), "error", message)]


def _reason(closest: ParsedUpload, sender: Sender, is_only_event: bool) -> Message:
    if closest.near:
        return Message("upload_not_stored")
    if sender.hunter:
        return Message("hunters_upload_without_stations")
    span = pc.min_max(pa.chunked_array([chunk for times in closest.times for chunk in times.chunks])).as_py()
    advice = Message("check_upload_dates_and_heard" if sender.listener else "check_upload_dates")
    values = {"first": span["min"].date(), "last": span["max"].date(), "advice": advice}
    if is_only_event:
        event = closest.event
        return Message("upload_outside_event", event=event.id, start=event.rules.start, end=event.rules.end, **values)
    if sender.call:
        return Message("upload_outside_events_of_sender", call=sender.call, **values)
    return Message("upload_outside_events", **values)


def _allow_one_replacement(
    groups: dict[str, dict[str, list[StationRows]]], request: Request, problems: Problems
) -> None:
    """Refuses to replace several logs, since a stray contact of another station or event must not wipe its log."""
    stations = sorted({station for by_station in groups.values() for station in by_station})
    for found, kind in ((stations, "replaces_several_stations"), (sorted(groups), "replaces_several_events")):
        if len(found) > 1:
            problems.add_error(Place(request.uploads[0].display_path), kind, names=found)
    problems.stop_on_errors()


def _store(
    stored_logs: StoredLogs, event: Event, station: str, groups: list[StationRows], request: Request, problems: Problems
) -> Filed:
    stored = stored_logs.of_station(station)
    rows = pa.concat_tables([group.rows for group in groups])
    own = sent_by(request.sender.digest, stored, stored_logs.sources)
    taken = own if request.mirror else of_the_same_operators(own, rows) if request.replace else own.slice(0, 0)
    stored_logs.remove(taken)
    paths = set()
    for group in groups:
        names = group.stored_source.names | stored_logs.names_of_copies(taken, group.rows)
        paths.add(stored_logs.put(group.rows, replace(group.stored_source, names=names)))
    before, arriving, replaced = _published(stored), ContactIndex(rows), _published(taken)
    after = _published(stored_logs.of_station(station)) if request.replacing else arriving
    removed = replaced.missing_from(after)
    if removed > 1 and 2 * removed > len(replaced):
        place = Place(groups[0].source)
        problems.add_warning(place, "replacement_lacks_contacts", call=station, count=removed, all=len(replaced))
    if request.sender.listener and not before and may_be_late(event, station, request.now):
        place = event.source.place("swl", "deadline")
        problems.add_warning(place, "late_listener_counts_as_on_time", call=station, day=request.now.date())
    return Filed(
        event.id,
        station,
        is_own_log=request.sender.hunter,
        contacts=len(arriving),
        new=arriving.missing_from(before),
        removed=removed,
        shifted=any(group.rows["at"] != group.rows["time"] for group in groups),
        sources={group.source for group in groups},
        paths=paths,
        uploads=sorted(set(distinct(stored_logs.of_station(station), "upload")) - set(distinct(stored, "upload"))),
        before=len(before if own is stored else _published(own)),
        of_others=after.missing_from(arriving) if request.replacing else 0,
    )


def _published(rows: pa.Table) -> ContactIndex:
    return ContactIndex(rows.filter(rows["published"]))


def may_be_late(event: Event, listener: str, now: datetime) -> bool:
    return event.state.is_late_for_listeners(now) and listener not in event.rules.swl.received


def _add_problems_of_scoring(site: Site, now: datetime, receipt: Receipt, problems: Problems) -> None:
    """Adds what only scoring shows, such as a log in local time, so that its sender hears of it at once."""
    all_filed = receipt.filed
    events = [event for event in site.events if any(filed.event == event.id for filed in all_filed)]
    scoring = Problems()
    with suppress(Stop):  # a broken ledger is for the build to report; the log is safely stored
        db = score(replace(site, events=events), now, scoring).db
        hunters = {filed.station for filed in all_filed if filed.is_own_log}
        receipt.hints = [hint_about(row) for row in near_calls(db) if row.callsign in hunters]
    # The stored file repeats what reading the upload has already shown.
    uploaded = {path for filed in all_filed for path in filed.sources}
    known = {problem.kind for problem in problems if problem.path in uploaded}
    stored = {path for filed in all_filed for path in filed.paths}
    problems.extend(problem for problem in scoring if problem.path in stored and problem.kind not in known)
