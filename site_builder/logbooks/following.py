"""Makes the contacts that a source has stored equal to those that it holds, unless that looks like an accident."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.filing.attribution import Attributor
from site_builder.filing.comparing import is_same_log, tuples
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.replacing import sent_by
from site_builder.filing.stored_logs import StoredLogs
from site_builder.filing.uploads import Sender, Upload
from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.fetched import LOG_NAME, Contents, contents
from site_builder.logbooks.memory import Memory
from site_builder.logbooks.outcome import Outcome
from site_builder.logbooks.sources import Source
from site_builder.problems import Problems, Stop

FEW, MANY = 2, 10


def has_shrunk(stored: pa.Table, arriving: pa.Table, held: bool) -> bool:
    """Contacts are compared by callsign alone, so that correcting the times of a whole log loses none."""
    lost = (Counter(tuples(stored, "signed")) - Counter(tuples(arriving, "signed"))).total()
    return lost > FEW and (held or lost == len(stored) or lost > max(MANY, len(stored) / 2))


@dataclass
class Follower:
    site: Site
    now: datetime
    memory: Memory
    sources: Sequence[Source]
    dry_run: bool = False
    _stored_logs: dict[str, StoredLogs] = field(default_factory=dict)
    """By event, as they were before the pass: a source changes only its own contacts."""

    def follow(self, source: Source, data: bytes, events: Sequence[Event]) -> Outcome:
        try:
            found = [(event, contents(data, source, event)) for event in events]
        except SourceError as error:
            return Outcome(source, error.fault)
        outcome, problems = Outcome(source, contacts=sum(len(each.own) for _, each in found)), Problems()
        if outcome.contacts and not self.memory.of(source).sender:
            self.memory.start_filing(source, self._predecessor(source, found))
        faults = [self._file(data, event, each, outcome, problems) for event, each in found]
        faults += [Fault.OTHER_STATION] if not outcome.contacts and any(each.others for _, each in found) else []
        outcome.fault = next(filter(None, faults), None)
        # The path of an archive's member may hold a name. What scoring finds is shown on the event's page.
        own = (problem for problem in problems if problem.path.partition("/")[0] == LOG_NAME)
        outcome.problems += [replace(problem, path=outcome.name, severity="warning") for problem in own]
        return outcome

    def _file(self, data: bytes, event: Event, found: Contents, outcome: Outcome, problems: Problems) -> Fault | None:
        note = self.memory.of(outcome.source)
        sender = Sender(outcome.source.call, id=note.sender or outcome.source.id)
        stored = self._stored(event, sender)
        if not found.own:
            problems.extend(found.problems)
            return Fault.EMPTY if stored else None
        shrunk = has_shrunk(stored, found.own, event.id in note.held)
        if not found.damaged:
            note.held = sorted({*note.held, event.id} if shrunk else {*note.held} - {event.id})
        fault = Fault.CUT_SHORT if found.damaged else Fault.SHRUNK if shrunk else None
        upload = Upload(LOG_NAME, LOG_NAME, data, stored_as=outcome.source.kind)
        request = Request([upload], self.now, event, sender, mirror=not fault, dry_run=self.dry_run)
        filed = []
        try:
            receipt = file_logs(self.site, request, problems)
            filed = receipt.filed
            outcome.changed |= receipt.changed
        except Stop as halt:  # nothing was stored, and the other sources go on
            outcome.problems += [replace(problem, severity="warning") for problem in halt.problems]
        outcome.filed += filed
        return Fault.EMPTY if stored and not filed else fault

    def _stored(self, event: Event, sender: Sender) -> pa.Table:
        if event.id not in self._stored_logs:
            attributor = Attributor(self.site, self.now, "activator")
            self._stored_logs[event.id] = StoredLogs(self.site.root, event, attributor, "activator")
        logs = self._stored_logs[event.id]
        return sent_by(sender.digest, logs.of_station(sender.call or ""), logs.sources)

    def _predecessor(self, source: Source, found: Sequence[tuple[Event, Contents]]) -> str | None:
        """The id of a source that is gone and held the same log: this one is its new key or its new link."""
        listed = {each.id for each in self.sources}
        for key, note in self.memory.notes.items():
            if key not in listed and note.call == source.call:
                pairs = [(self._stored(event, Sender(note.call, id=note.sender)), each.own) for event, each in found]
                if any(is_same_log(old, new) and not has_shrunk(old, new, held=False) for old, new in pairs):
                    return key
        return None
