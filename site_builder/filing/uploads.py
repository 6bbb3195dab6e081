"""What an arriving log holds for one event."""

from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.filing.attribution import Attributor, among, distinct, scorable, with_column
from site_builder.filing.stored_logs import StoredLogs
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.contacts import near_period
from site_builder.logs.faults import Faults
from site_builder.logs.reading import Log, LogReader
from site_builder.logs.stations import stations_of
from site_builder.problems import Problems
from site_builder.radio.callsigns import home_call
from site_builder.scoring.rule_tables import PUBLISHED_MARGIN


@dataclass(frozen=True)
class Upload:
    display_path: str
    """Its path in messages."""
    name: str
    """Its name and those of the folders that may say whose it is."""
    data: bytes


@dataclass(frozen=True)
class Sender:
    """Whose contacts to take. With no call, those of every listed station."""

    call: str | None = None
    listener: bool = False


@dataclass(frozen=True)
class StationRows:
    """One station's rows of one file, as `Attributor` returns them, ready to be stored."""

    station: str
    source: str
    """The file, or the archive's member, that they came from."""
    path: str
    rows: pa.Table


@dataclass
class ParsedUpload:
    """One upload, read with one event's dates and stations."""

    upload: Upload
    event: Event
    problems: Problems = field(default_factory=Problems)
    times: list[pa.Array] = field(default_factory=list)
    """Of all its records, as this event's dates resolve them."""
    groups: list[StationRows] = field(default_factory=list)
    near: bool = False
    """Whether any record, of whichever station, is in or next to the period."""

    @property
    def records(self) -> int:
        return sum(map(len, self.times))

    @property
    def in_period(self) -> bool:
        return any(pc.any(group.rows["in_period"]).as_py() for group in self.groups)


@dataclass
class UploadReader:
    """Reads uploads for one event. The event's own logs are read only if an upload comes near its dates."""

    root: Path
    event: Event
    sender: Sender
    attributor: Attributor

    @cached_property
    def stored_logs(self) -> StoredLogs:
        return StoredLogs(self.root, self.event, self.attributor, self.sender.listener)

    def parse(self, upload: Upload) -> ParsedUpload:
        parsed = ParsedUpload(upload, self.event)
        # The reader learns a listener's own call from the path.
        read_as = f"/swl/{self.sender.call}/log" if self.sender.listener else upload.name
        found = Problems()
        for log in LogReader(found, self.event.period, self.sender.listener).read(upload.data, read_as):
            self._take(log, log.file.removeprefix(read_as), parsed)
        parsed.problems.extend(
            replace(each, path=upload.display_path + each.path.removeprefix(read_as)) for each in found
        )
        return parsed

    def _take(self, log: Log, member: str, parsed: ParsedUpload) -> None:
        if not log.contacts:
            return
        event, display_path, faults = self.event, parsed.upload.display_path + member, Faults()
        parsed.times.append(log.contacts["time"])
        rows = scorable(log.contacts, event, self.sender.listener, faults)
        faults.report(parsed.problems, display_path)
        parsed.near |= bool(faults)
        # A [[shift]] can bring a record from a day further out.
        start, end = event.period
        rows = rows.filter(near_period(rows["time"], (start - 2 * PUBLISHED_MARGIN, end + 2 * PUBLISHED_MARGIN)))
        rows = with_column(rows, "owner", self._owners(rows))
        for owner in distinct(rows, "owner"):
            own = rows.filter(among(rows["owner"], [owner]))
            path = self.stored_logs.name_for(own, owner, parsed.upload.name + member)
            attributed = self.attributor.attribute(event, own, pa.repeat(path, len(own)))
            attributed = self._heard(attributed) if self.sender.listener else attributed.filter(attributed["published"])
            if not attributed:
                continue
            parsed.near = True
            station = attributed["counts_for"][0].as_py()
            if refusal := self._refusal(station):
                parsed.problems.warn_lines(display_path, attributed["line"].to_pylist(), *refusal)
            else:
                parsed.groups.append(StationRows(station, display_path, path, attributed))

    def _owners(self, rows: pa.Table) -> pa.Array | str | None:
        if self.sender.listener:
            return self.sender.call
        if self.sender.call:
            return callsign_column(rows["station"], home_call).fill_null(self.sender.call)
        return stations_of(rows, self.event.stations)

    def _heard(self, rows: pa.Table) -> pa.Table:
        """The lines that are published, or that a published contact could confirm."""
        reach = PUBLISHED_MARGIN + timedelta(minutes=self.event.rules.swl.tolerance_minutes)
        spans = [(start - reach, end + reach) for start, end in self.event.spans]
        near = [any(start <= time < end for start, end in spans) for time in rows["at"].to_pylist()]
        rows = rows.filter(pa.array(near, pa.bool_()))
        calls = {home_call(call) for column in ("signed", "other") for call in distinct(rows, column)}
        return rows if calls.intersection(self.event.stations) else rows.slice(0, 0)

    def _refusal(self, station: str | None) -> tuple[str, str] | None:
        if self.sender.listener:
            return None
        if station is None:
            cause = "nothing says which station made this contact, so it was not stored"
            return cause, "name the station with --station CALL, or a listener with --listener ID"
        if station not in self.event.stations:
            cause = f"{station} is not a station of {self.event.id}, so its contacts were not stored"
            return cause, "list it under [stations] or [[credit]] the log in corrections.toml, then add it again"
        if self.sender.call not in (None, station):
            cause = f"this contact is {station}'s and not {self.sender.call}'s, so it was not stored"
            return cause, f"send it as {station}'s log"
        return None
