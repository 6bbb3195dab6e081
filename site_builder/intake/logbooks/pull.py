"""One pass over the sources: each station's stored contacts follow its source, unless that looks like an accident."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor, among, tuples
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.uploads import Sender, Upload
from site_builder.intake.logbooks import services, sources
from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.intake.logbooks.memory import FILE, Memory, Outcome
from site_builder.intake.logbooks.sources import OnlineLog
from site_builder.intake.logbooks.web import Web
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.contacts import near_period
from site_builder.logs.faults import CUT_SHORT_KINDS
from site_builder.logs.reading import LogReader, concat_logs
from site_builder.logs.senders import SenderRole
from site_builder.logs.stations import Stations
from site_builder.logs.store.layout import is_snapshot
from site_builder.logs.store.records import as_log
from site_builder.logs.store.versions import count_lost, difference, has_lost_its_end, has_shrunk, is_same_log
from site_builder.problems import Problem, Problems, Stop
from site_builder.rules.log_values import reference_rule

_COMPARED = ("signed", "time", "band", "mode", "operator", "reference")
LOG_NAME = "log"
"""A file's own name may hold a person's, and must not decide whose log it is."""
MARGIN = timedelta(days=2)
AT_ONCE = 4
MOST_DELETED = 10
"""If more contacts vanish from a log that is read in pages, they have more likely been passed over."""
LATELY = timedelta(days=60)


class Reach(NamedTuple):
    """The events for which a pass reads the logbooks."""

    dated: bool = True
    permanent: Literal["whole", "if changed"] | None = "whole"
    """A log of thirty years is dear to fetch. "if changed": only if its latest days differ from what is stored."""


ALL = Reach()


def fetch(source: OnlineLog, events: Sequence[Event], since: datetime = datetime.min) -> bytes:
    """Downloads the source's log for these events. Raises SourceError."""
    web = Web(source.url if source.trusted else "")
    if source.kind == "link":
        return sources.fetch(web, source.url)
    first, last = min(event.period[0] for event in events), max(event.period[1] for event in events)
    days = ((max(first, since) - MARGIN).date(), (last + MARGIN).date())
    if source.kind == "qrz":
        return services.fetch_qrz(web, source.key, days)
    calls = {call for event in events for call in _own_calls(source, event)}
    return services.fetch_wavelog(web, source.url, source.key, days, calls)


def _own_calls(source: OnlineLog, event: Event) -> set[str]:
    credits = [credit for credit in event.corrections.credit if credit.station == source.call]
    return {source.call, *(credit.logged for credit in credits if credit.logged)}


@dataclass(frozen=True)
class Contents:
    """What a log holds on one event's days."""

    own: pa.Table
    others: int
    """Contacts that name another station."""
    damaged: bool
    problems: list[Problem]


def contents(data: bytes, source: OnlineLog, event: Event) -> Contents:
    """Reads a log for one event. Raises SourceError if it is no log; one that is still empty is a log."""
    problems = Problems()
    logs = (
        LogReader(problems, event.period, references=reference_rule(event)).read(data, LOG_NAME) if data.strip() else []
    )
    if logs and all(log.contacts is None for log in logs):
        raise SourceError(SourceFault.NOT_A_LOG)
    rows = concat_logs(logs)
    damaged = any(each.kind in CUT_SHORT_KINDS for each in problems)
    damaged |= any(log.contacts is None and sources.is_named_like_log(log.file) for log in logs)
    rows = rows.filter(near_period(rows["time"], event.period))
    calls = Stations(_own_calls(source, event))
    own = rows.filter(among(callsign_column(rows["station"], calls.home_of).fill_null(source.call), calls))
    faults = [problem for problem in problems if problem.kind != "log_without_contacts"]
    return Contents(own, len(rows) - len(own), damaged, faults)


@dataclass
class Follower:
    site: Site
    now: datetime
    memory: Memory
    sources: Sequence[OnlineLog]
    dry_run: bool = False
    _stored_logs: dict[str, StoredLogs] = field(default_factory=dict)
    """By event, as they were before the pass: a source changes only its own contacts."""

    def follow(self, source: OnlineLog, data: bytes, events: Sequence[Event]) -> Outcome:
        try:
            found = [(event, contents(data, source, event)) for event in events]
        except SourceError as error:
            return Outcome(source, error.fault)
        outcome, problems = Outcome(source, contacts=sum(len(each.own) for _, each in found)), Problems()
        if outcome.contacts and not self.memory.of(source).sender:
            self.memory.start_filing(source, self._predecessor(source, found))
        faults = [self._file(data, event, each, outcome, problems) for event, each in found]
        faults += [SourceFault.OTHER_STATION] if not outcome.contacts and any(each.others for _, each in found) else []
        outcome.fault = next(filter(None, faults), None)
        # The path of an archive's member may hold a name. What scoring finds is shown on the event's page.
        own = (problem for problem in problems if problem.path.partition("/")[0] == LOG_NAME)
        outcome.problems += [replace(problem, path=outcome.name, severity="warning") for problem in own]
        return outcome

    def look_at_latest(
        self, source: OnlineLog, data: bytes, events: Sequence[Event]
    ) -> Literal["same", "changed", "whole"]:
        """Holds a log's latest days against the store. Some services know no days, and have given the whole log."""
        since, changed = self.now - LATELY, False
        sender = Sender(source.call, id=self.memory.of(source).sender or source.id)
        for event in events:
            try:
                fetched, stored = contents(data, source, event).own, self._stored(event, sender)
            except SourceError:
                return "changed"
            if fetched.filter(pc.field("time") < since - 2 * MARGIN):
                return "whole"
            new, old = (set(tuples(rows.filter(pc.field("time") >= since), *_COMPARED)) for rows in (fetched, stored))
            logs = self._stored_logs[event.id].sent_by(sender.digest, source.call)
            rule = reference_rule(event).digest
            is_stale = any(is_snapshot(log.file) and log.source.references != rule for log in logs)
            changed |= new != old or not stored or is_stale
        return "changed" if changed else "same"

    def _file(
        self, data: bytes, event: Event, found: Contents, outcome: Outcome, problems: Problems
    ) -> SourceFault | None:
        note = self.memory.of(outcome.source)
        sender = Sender(outcome.source.call, id=note.sender or outcome.source.id)
        stored = self._stored(event, sender)
        if not found.own:
            problems.extend(found.problems)
            return SourceFault.EMPTY if stored else None
        old, new = as_log(stored), as_log(found.own)
        shrunk = has_shrunk(old, new, event.id in note.held)
        if data.startswith(services.PIECED.encode()):
            shrunk |= count_lost(old, new) > MOST_DELETED
        # Some programs never write an end mark, so a file that lacks nothing is followed, with its corrections.
        is_cut = found.damaged and bool(difference(old, new).missing)
        # A file that is cut between two records shows no damage.
        is_cut |= outcome.source.kind == "link" and not shrunk and has_lost_its_end(old, new)
        if not is_cut:
            note.held = sorted({*note.held, event.id} if shrunk else {*note.held} - {event.id})
        fault = SourceFault.CUT_SHORT if is_cut else SourceFault.SHRUNK if shrunk else None
        upload = Upload(LOG_NAME, LOG_NAME, data, stored_as=outcome.source.kind)
        request = Request([upload], self.now, event, sender, mirror=not fault, online=True, dry_run=self.dry_run)
        filed = []
        try:
            receipt = file_logs(self.site, request, problems)
            filed = receipt.filed
            outcome.changed |= receipt.changed
        except Stop as halt:  # nothing was stored, and the other sources go on
            outcome.problems += [replace(problem, severity="warning") for problem in halt.problems]
        outcome.filed += filed
        return SourceFault.EMPTY if stored and not filed else fault

    def _stored(self, event: Event, sender: Sender) -> pa.Table:
        if event.id not in self._stored_logs:
            attributor = Attributor(self.site, self.now, SenderRole.ACTIVATOR)
            self._stored_logs[event.id] = StoredLogs(self.site.root, event, attributor, SenderRole.ACTIVATOR)
        logs = self._stored_logs[event.id]
        return logs.counting_rows(logs.sent_by(sender.digest, sender.call or ""))

    def _predecessor(self, source: OnlineLog, found: Sequence[tuple[Event, Contents]]) -> str | None:
        """The id of a source that is gone and held the same log: this one is its new key or its new link."""
        listed = {each.id for each in self.sources}
        for key, note in self.memory.notes.items():
            if key not in listed and note.call == source.call:
                sender = Sender(note.call, id=note.sender)
                pairs = [(as_log(self._stored(event, sender)), as_log(each.own)) for event, each in found]
                if any(is_same_log(old, new) and not has_shrunk(old, new) for old, new in pairs):
                    return key
        return None


def events_to_follow(events: Sequence[Event], now: datetime) -> list[Event]:
    """Those that take logs, or else the one that ended last: a logbook must not change the results of years ago.

    An event whose results are final is never among them. A permanent award does not take a dated event's place.
    """
    taking = [event for event in events if event.state.takes_logs(now)]
    if not all(event.is_permanent for event in taking):
        return [event for event in taking if not event.state.is_final(now)]
    past = [event for event in events if event.state.phase(now) == "finished"]
    last = [event for event in past if event.period[1] == max(each.period[1] for each in past)]
    return [event for event in (*last, *taking) if not event.state.is_final(now)]


def pull(site: Site, sources: Sequence[OnlineLog], now: datetime, reach: Reach = ALL) -> list[Outcome]:
    """An outcome for each source. Its `changed` files are to be committed before its news are told."""
    memory, followed = Memory(site.root), events_to_follow(site.events, now)
    follower = Follower(site, now, memory, sources)
    resting = {source for source in sources if memory.is_resting(source, now)}

    permanent = [event for event in followed if event.is_permanent]
    dated = [event for event in followed if reach.dated and not event.is_permanent]
    wanted = {source: _listing(dated + permanent if reach.permanent else dated, source) for source in sources}
    at_hand: dict[OnlineLog, bytes | Outcome] = {source: Outcome(source, SourceFault.BUSY) for source in resting}
    for source in sources if reach.permanent == "if changed" else ():
        own, note = _listing(permanent, source), memory.of(source)
        if not own or source in resting or source.kind == "link" or note.fault or not note.sender:
            continue
        latest = _log_of(site, source, own, now - LATELY)
        seen = follower.look_at_latest(source, latest, own) if isinstance(latest, bytes) else None
        if seen == "same":
            wanted[source] = _listing(dated, source)
        elif not seen or (seen == "whole" and wanted[source] == own):
            at_hand[source] = latest

    def ask(source: OnlineLog) -> bytes | Outcome:
        return at_hand[source] if source in at_hand else _log_of(site, source, wanted[source])

    outcomes = []
    for first in range(0, len(sources), AT_ONCE):
        some = sources[first : first + AT_ONCE]
        with ThreadPoolExecutor(AT_ONCE) as pool:
            logs = list(pool.map(ask, some))
        for source, log in zip(some, logs, strict=True):
            outcome = follower.follow(source, log, wanted[source]) if isinstance(log, bytes) else log
            outcome.is_partial = any(event not in wanted[source] for event in _listing(permanent, source))
            outcome.news = memory.is_news(outcome, now)
            outcomes.append(outcome)
    memory.forget_all_but(sources)
    if outcomes and memory.save():
        outcomes[0].changed.add(FILE)
    return outcomes


def probe(site: Site, source: OnlineLog, now: datetime) -> Outcome:
    """Tries a source, also long before its event, and writes nothing."""
    coming = [event for event in _listing(site.events, source) if event.state.phase(now) == "upcoming"]
    events = _listing(events_to_follow(site.events, now), source) or coming or _listing(site.events, source)[:1]
    log = _log_of(site, source, events)
    if isinstance(log, bytes):
        log = Follower(site, now, Memory(site.root), [source], dry_run=True).follow(source, log, events)
    return replace(log, news=True)


def _listing(events: Sequence[Event], source: OnlineLog) -> list[Event]:
    return [event for event in events if event.is_station(source.call)]


def _log_of(site: Site, source: OnlineLog, events: Sequence[Event], since: datetime = datetime.min) -> bytes | Outcome:
    """Fetches the source's log, or returns the outcome that says why there is none."""
    if source.kind == "broken":
        return Outcome(source, SourceFault.BAD_LINE)
    if not events:
        return Outcome(source, None if _listing(site.events, source) else SourceFault.NOT_LISTED)
    try:
        return fetch(source, events, since)
    except SourceError as error:
        return Outcome(source, error.fault, wait=error.wait)
