"""A log that arrives, and what it holds for one event."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.filing.attribution import Attributor, among, concat_owned, distinct, scorable, with_column
from site_builder.filing.stored_logs import StoredLogs, any_in, gaps
from site_builder.logs.arrow_helpers import callsign_column, map_distinct
from site_builder.logs.calls import calls_in
from site_builder.logs.contacts import near_period
from site_builder.logs.dates import Period
from site_builder.logs.faults import FLAWS, Faults, Unreadable, report_flaws
from site_builder.logs.files import file_bytes, files_below, without_surrogates
from site_builder.logs.readers.sources import UploadSource, digest, name_digest
from site_builder.logs.reading import LogContents, LogReader
from site_builder.logs.references import ReferenceRule, warn_of_several
from site_builder.logs.senders import SenderRole, with_stations_only
from site_builder.logs.stations import stations_of
from site_builder.logs.store.remarks import remarks_of
from site_builder.problems import Place, Problems
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import home_call
from site_builder.rules.log_values import reference_rule
from site_builder.standings.scoring.roster import stations_of_event
from site_builder.standings.scoring.time_slices import PUBLISHED_MARGIN


@dataclass(frozen=True)
class Upload:
    display_path: str
    """Its path in messages."""
    name: str
    """Its name and those of the folders that may say whose it is."""
    data: bytes
    stored_as: str | None = None
    """The name by which corrections will know it. Default: `name`. Only its digest is stored."""


@dataclass(frozen=True)
class Sender:
    """Whose contacts to take. With no call, those of every listed station."""

    call: str | None = None
    role: SenderRole = SenderRole.ACTIVATOR
    id: str | None = field(default=None, repr=False)
    """Tells apart those who send logs, such as accounts or online logbooks. None is the organiser."""

    @property
    def listener(self) -> bool:
        return self.role is SenderRole.LISTENER

    @property
    def hunter(self) -> bool:
        return self.role is SenderRole.HUNTER

    @property
    def digest(self) -> str | None:
        """All that is stored of the id."""
        return digest(self.id) if self.id else None


@dataclass(frozen=True)
class StationRows:
    """One station's rows of one file, as `Attributor` returns them, ready to be stored."""

    station: str
    source: str
    """The file, or the archive's member, that they came from."""
    rows: pa.Table
    stored_source: UploadSource
    unstored: pa.Table
    """Its owner's records of other days."""
    copy_of: str | None = None
    """The id of the stored log of which it is a copy from .replaced."""

    @property
    def owner(self) -> str | None:
        owner: str | None = self.rows["owner"][0].as_py()
        return owner


@dataclass
class ParsedUpload:
    """One upload, read with one event's dates and stations."""

    upload: Upload
    event: Event
    problems: Problems = field(default_factory=Problems)
    times: list[pa.Array] = field(default_factory=list)
    """The times of all its records, as this event's dates resolve them."""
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
        return StoredLogs(self.root, self.event, self.attributor, self.sender.role)

    @cached_property
    def _references(self) -> ReferenceRule:
        return self.sender.role.reads(reference_rule(self.event))

    def parse(self, upload: Upload, period: Period | None = None) -> ParsedUpload:
        """`period` settles dates like 04/05 in place of the event's own."""
        parsed = ParsedUpload(upload, self.event)
        # The reader learns a listener's own call from the path.
        read_as = f"/swl/{self.sender.call}/log" if self.sender.listener else upload.name
        found, flaws = Problems(), [FLAWS.empty_table()]
        reader = LogReader(found, period or self.event.period, self.sender.listener, flaws, self._references)
        for log in reader.read(upload.data, read_as):
            if log.contacts:
                self._take(log, log.file.removeprefix(read_as), parsed, found, flaws)
        report_flaws(flaws, found)
        parsed.problems.extend(
            replace(each, path=upload.display_path + each.path.removeprefix(read_as)) for each in found
        )
        return parsed

    def _take(
        self, log: LogContents, member: str, parsed: ParsedUpload, found: Problems, flaws: list[pa.Table]
    ) -> None:
        assert log.contacts
        event, rows, faults = self.event, log.contacts, Faults()
        parsed.times.append(rows["time"])
        if self.sender.hunter:
            rows = with_stations_only(rows, stations_of_event(event))
            rows = with_column(with_column(rows, "operator", None), "operator_name", None)
        rows = scorable(rows, event, self.sender.listener, faults)
        parsed.near |= bool(faults)
        faults.report(found, log.file, held=flaws)
        own_flaws = pa.concat_tables(flaws).filter(pc.field("file") == log.file)
        source = UploadSource(
            self.sender.digest,
            frozenset([name_digest((parsed.upload.stored_as or parsed.upload.name) + member)]),
            remarks=remarks_of((each for each in found if each.path == log.file), own_flaws, event.period),
            references=None if log.is_ours else self._references.digest,
        )
        rows = with_column(rows, "owner", self._owners(rows))
        for owner in distinct(rows, "owner"):
            own = rows.filter(among(rows["owner"], [owner]))
            # A copy in .replaced names its uploads. Only the organiser is believed about whose they were.
            for upload in distinct(own, "upload"):
                was = None if self.sender.id else log.sources.get(upload)
                part = own.filter(among(own["upload"], [upload]))
                self._take_part(
                    part, parsed.upload.display_path + member, was or source, upload if was else None, parsed
                )

    def _take_part(
        self, rows: pa.Table, display_path: str, source: UploadSource, copy_of: str | None, parsed: ParsedUpload
    ) -> None:
        # A [[shift]] can bring a record from a day further out.
        start, end = self.event.period
        is_near = near_period(rows["time"], (start - 2 * PUBLISHED_MARGIN, end + 2 * PUBLISHED_MARGIN))
        if not (near := rows.filter(is_near)):
            return
        near = self.stored_logs.attribute(near, source.names)
        kept = self._heard(near) if self.sender.listener else near.filter(near["published"])
        if not kept:
            return
        parsed.near = True
        station = kept["counts_for"][0].as_py()
        if refusal := self._refusal(station):
            parsed.problems.add_repeated(display_path, kept["line"].to_pylist(), refusal)
            return
        if self._references:
            self._warn_of_references(kept.filter(kept["in_period"]), station, display_path, parsed.problems)
        unstored = concat_owned([rows.filter(pc.invert(is_near)), near.filter(pc.invert(near["published"]))])
        times = pc.add(rows["time"], pc.subtract(kept["at"][0], kept["time"][0]))
        cut = source.cut | {gap for gap in gaps(self.event) if any_in(times, gap)}
        parsed.groups.append(StationRows(station, display_path, kept, replace(source, cut=cut), unstored, copy_of))

    def _warn_of_references(self, rows: pa.Table, station: str, path: str, problems: Problems) -> None:
        """Says at the sender's own lines what the build will say of the stored ones."""
        rule, table = self._references, self.event.rules.references
        warn_of_several(rows, faults := Faults())
        faults.report(problems, path)
        if table and self.event.goes_by_references and not self.sender.hunter and station not in table.stations:
            lines = rows["line"].filter(rows["reference"].is_null()).to_pylist()
            problems.add_repeated(path, lines, "contact_without_reference", shapes=rule.forms, fields=list(rule.fields))

    def _owners(self, rows: pa.Table) -> pa.Array | str | None:
        if self.sender.listener:
            return self.sender.call
        if self.sender.call:
            return callsign_column(rows["station"], stations_of_event(self.event).home_of).fill_null(self.sender.call)
        return stations_of(rows, stations_of_event(self.event))

    def _heard(self, rows: pa.Table) -> pa.Table:
        """The lines that are published, or that a published contact could confirm."""
        reach = PUBLISHED_MARGIN + timedelta(minutes=self.event.rules.swl.tolerance_minutes)
        spans = [(start - reach, end + reach) for start, end in self.event.spans]
        near = [any(start <= time < end for start, end in spans) for time in rows["at"].to_pylist()]
        rows = rows.filter(pa.array(near, pa.bool_()))
        rows = with_column(rows, "guesses", map_distinct(rows["guesses"], self._call_like, pa.string()))
        cells = (cell for column in ("signed", "other", "guesses") for cell in distinct(rows, column) if cell)
        home_of = stations_of_event(self.event).home_of
        calls = {home_of(call) for cell in cells for call in cell.split()}
        return rows if any(map(self.event.is_station, calls)) else rows.slice(0, 0)

    def _call_like(self, words: str) -> str | None:
        """A word that may as well be a locator, which is private, stays only if the event knows it as a call."""
        kept = [word for word in words.split() if calls_in(word) or home_call(word) in self._known_calls]
        return " ".join(kept) or None

    @cached_property
    def _known_calls(self) -> set[str]:
        logged = StoredLogs(self.root, self.event, self.attributor, SenderRole.ACTIVATOR).existing
        return {*self.event.stations, *map(home_call, distinct(logged, "signed"))}

    def _refusal(self, station: str | None) -> Message | None:
        if self.sender.listener:
            return None
        if self.sender.hunter:
            return None if station == self.sender.call else Message("contact_of_another_hunter")
        if station is None:
            return Message("unstored_without_station")
        if not self.event.is_station(station):
            return Message("unstored_unlisted_station", call=station, event=self.event.id)
        if self.sender.call not in (None, station):
            return Message("unstored_other_station", call=station, other=self.sender.call)
        return None


def uploads_from(paths: Iterable[Path], root: Path, problems: Problems) -> Iterator[Upload]:
    for named in paths:
        found = list(files_below(named.resolve(), named.resolve())) if named.is_dir() else [(named, None)]
        if not found:
            problems.add_error(Place(named.as_posix()), "folder_without_log")
        for path, refusal in found:
            path = named / path.relative_to(named.resolve()) if named.is_dir() else path
            try:
                if refusal:
                    raise refusal
                yield Upload(
                    without_surrogates(path.as_posix()),
                    without_surrogates(_path_below_home(path, root)),
                    file_bytes(path),
                )
            except Unreadable as fault:
                problems.add_error(Place(without_surrogates(path.as_posix()), fault.line), fault.message)


def _path_below_home(path: Path, root: Path) -> str:
    """The organiser's home folder or site may be named after a station, which does not make every log that one's."""
    for shared in (root, Path.home()):
        if path.is_relative_to(shared):
            path = path.relative_to(shared)
    return "/".join(part for part in path.parts if part not in (path.anchor, ".."))
