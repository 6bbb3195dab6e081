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
from site_builder.config.event_state import OLD_AFTER
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor
from site_builder.filing.event_filing import EventFiling
from site_builder.filing.receipts import Filed as Filed
from site_builder.filing.receipts import Receipt as Receipt
from site_builder.filing.uploads import ParsedUpload, Sender, StationRows, Upload, UploadReader
from site_builder.logs.store import layout
from site_builder.output.staging import exclusive
from site_builder.problems import Place, Problem, Problems, Stop
from site_builder.problems.messages import Message
from site_builder.standings.given.tables import for_scoring
from site_builder.standings.numbering.ledger import read_ledger
from site_builder.standings.scoring.scores import score
from site_builder.standings.scoring.warnings import hint_about, near_calls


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
    online: bool = False
    """The uploads are one poll of an online logbook, which has one file that each poll overwrites."""
    by_organiser: bool = False
    """The organiser has named `event` for another sender's log, so it is taken even if the event is closed."""
    dry_run: bool = False
    """Count, but write and score nothing."""
    score: bool = True
    """Score the events afterwards, for the problems that only scoring shows."""

    @property
    def replacing(self) -> bool:
        return self.replace or self.mirror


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
        files: dict[str, bytes | None] = {}
        for reader in (reader for reader in readers if reader.event.id in groups):
            filing = EventFiling(
                reader.stored_logs, request.sender, request.replacing, request.online or request.mirror
            )
            receipt.filed += filing.file(groups[reader.event.id], problems)
            _warn_of_late_listener(reader, request, problems)
            if reader.event.is_given:
                problems.add_warning(Place(request.uploads[0].display_path), "upload_only_shown", event=reader.event.id)
            files |= filing.files
            if not request.dry_run:
                receipt.copies += reader.stored_logs.set_aside(filing.losing)
        if not request.dry_run:
            layout.save(site.root, {path: data for path, data in files.items() if data is not None})
            layout.save(site.root, {path: None for path, data in files.items() if data is None})
            receipt.changed = set(files)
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
        chosen = _fitting(readers, parsed_uploads)
        if chosen and not (chosen := _without_closed_events(chosen, request, problems)):
            continue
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
        receipt.left_out += max(chosen[0].records - max(_kept(chosen, False), _kept(chosen, True)), 0)
    problems.extend(replace(miss, severity="warning") if groups and not request.replacing else miss for miss in misses)
    return groups


def _fitting(readers: list[UploadReader], parsed_uploads: list[ParsedUpload]) -> list[ParsedUpload]:
    """The dated events that an upload fits, and beside them the permanent awards."""
    dated = [each for each in parsed_uploads if not each.event.is_permanent]
    # The day next to an event counts only if no dated event has the log's days as its own.
    dated = [each for each in dated if each.in_period] or [each for each in dated if each.groups]
    permanent = [
        # Thirty years cannot settle a date like 04/05, but a week can.
        reader.parse(each.upload, dated[0].event.period) if dated and each.times != dated[0].times else each
        for reader, each in zip(readers, parsed_uploads, strict=True)
        if each.event.is_permanent
    ]
    return dated + [each for each in permanent if each.in_period or (each.groups and not dated)]


def _kept(chosen: list[ParsedUpload], permanent: bool) -> int:
    """Counts the records that go to the permanent awards, or to the dated events."""
    counts = [sum(len(group.rows) for group in each.groups) for each in chosen if each.event.is_permanent == permanent]
    return max(counts, default=0) if permanent else sum(counts)


def _without_closed_events(chosen: list[ParsedUpload], request: Request, problems: Problems) -> list[ParsedUpload]:
    """Drops the events that no longer take this upload, and says so."""
    has_recent = any(not each.event.is_permanent and not _ended_long_ago(each.event, request.now) for each in chosen)
    # A permanent award is always running, but a log that holds only a past event's days is meant for that event.
    has_recent |= _kept(chosen, True) > _kept(chosen, False)
    refusals = [_refusal(each.event, request, has_recent) for each in chosen]
    taking = [each for each, refusal in zip(chosen, refusals, strict=True) if not refusal]
    place = Place(chosen[0].upload.display_path)
    problems.extend(Problem.at(place, "warning" if taking else "error", each) for each in refusals if each)
    return taking


def _refusal(event: Event, request: Request, has_recent: bool) -> Message | None:
    """Says why an event does not take an upload. `has_recent`: it also has contacts in a running or recent event."""
    if request.event and (request.by_organiser or not request.sender.id):
        return None
    if event.is_given:
        return Message("upload_for_given_event", event=event.id)
    # The mailbox judges a listener's application by the day on which it came.
    is_listener = request.sender.listener
    if event.state.is_final_for(request.now, listener=is_listener) and not (is_listener and request.by_organiser):
        return Message("upload_for_closed_event", event=event.id)
    if not request.event and has_recent and _ended_long_ago(event, request.now) and _has_numbers(event, request.now):
        return Message("upload_skips_old_event", event=event.id)
    return None


def _ended_long_ago(event: Event, now: datetime) -> bool:
    return event.state.phase(now - OLD_AFTER) == "finished"


def _has_numbers(event: Event, now: datetime) -> bool:
    try:
        return bool(read_ledger(event, now, Problems()).entries)
    except Stop:  # it cannot be read, so something is in it
        return True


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
    if is_only_event and closest.event.rules.end:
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


def _warn_of_late_listener(reader: UploadReader, request: Request, problems: Problems) -> None:
    event, call = reader.event, request.sender.call or ""
    if request.sender.listener and may_be_late(event, call, request.now) and not reader.stored_logs.of_station(call):
        place = event.source.place("swl", "deadline")
        problems.add_warning(place, "late_listener_counts_as_on_time", call=call, day=request.now.date())


def may_be_late(event: Event, listener: str, now: datetime) -> bool:
    return event.state.is_late_for_listeners(now) and listener not in event.rules.swl.received


def _add_problems_of_scoring(site: Site, now: datetime, receipt: Receipt, problems: Problems) -> None:
    """Adds what only scoring shows, such as a log in local time, so that its sender hears of it at once."""
    all_filed = receipt.filed
    events = [event for event in site.events if any(filed.event == event.id for filed in all_filed)]
    scoring = Problems()
    with suppress(Stop):  # a broken ledger is for the build to report; the log is safely stored
        db = score(for_scoring(replace(site, events=events)), now, scoring).db
        hunters = {filed.station for filed in all_filed if filed.is_own_log}
        receipt.hints = [hint_about(row) for row in near_calls(db) if row.callsign in hunters]
    # The stored file repeats what reading the upload has already shown.
    uploaded = {path for filed in all_filed for path in filed.sources}
    known = {problem.kind for problem in problems if problem.path in uploaded}
    stored = {path for filed in all_filed for path in filed.paths}
    problems.extend(problem for problem in scoring if problem.path in stored and problem.kind not in known)
