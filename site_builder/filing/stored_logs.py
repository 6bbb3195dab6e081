"""An event's logs as filing sees them: what counts, for which station, and what a change would make of it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.filing.attribution import Attributor, among, as_stored, concat_owned, scorable, with_column
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.dates import Period
from site_builder.logs.faults import Faults
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.logs.readers.sources import UploadSource
from site_builder.logs.senders import SenderRole
from site_builder.logs.stations import Stations
from site_builder.logs.store import layout
from site_builder.logs.store.counting import Counting, counting, names_of
from site_builder.logs.store.loading import Arrived, Loader
from site_builder.logs.store.records import Log
from site_builder.logs.store.settling import Standing, settle
from site_builder.radio.callsigns import home_call
from site_builder.rules.log_values import reference_rule
from site_builder.standings.scoring.attribution import named_logs
from site_builder.standings.scoring.roster import stations_of_event
from site_builder.standings.scoring.time_slices import PUBLISHED_MARGIN

SET_ASIDE = ".replaced"
_ARRIVING = "arriving"


def gaps(event: Event) -> Iterator[Period]:
    """Yields the times that are not stored: before the event, deep in its breaks, and after it."""
    since = datetime.min
    for start, end in event.spans:
        if since < start - PUBLISHED_MARGIN:
            yield since, start - PUBLISHED_MARGIN
        since = end + PUBLISHED_MARGIN
    yield since, datetime.max


def any_in(times: pa.ChunkedArray, gap: Period) -> bool:
    start, end = (pa.scalar(edge, times.type) for edge in gap)
    return bool(pc.any(pc.and_(pc.greater_equal(times, start), pc.less(times, end))).as_py())


class StoredLogs:
    """An event's logs of one role, as they are on the disk or as they would be with some `unsaved` files."""

    def __init__(
        self,
        root: Path,
        event: Event,
        attributor: Attributor,
        role: SenderRole,
        unsaved: Mapping[str, bytes | None] | None = None,
        loader: Loader | None = None,
        arrived: Arrived | None = None,
    ) -> None:
        self.root, self.event, self.role, self._attributor = root, event, role, attributor
        self.unsaved = dict(unsaved or {})
        self._loader = loader or Loader(
            root, event.id, Stations.of(stations_of_event(event)), event.period, [role], reference_rule(event)
        )
        arrived = arrived or self._loader.load(unsaved)
        self.shelves = [shelf for shelf in arrived.shelves if shelf.role is role]
        self.logs, self.removals = arrived.logs(role), arrived.removals
        """All that has arrived, removed or not, and the markers of removals."""
        self.standings = {each.log.id: each for each in settle(self.logs, self.removals.values())}

    def with_files(self, files: Mapping[str, bytes | None]) -> "StoredLogs":
        """Gives the logs as they would be once these files are written, or deleted where None."""
        if not files:
            return self
        return StoredLogs(self.root, self.event, self._attributor, self.role, {**self.unsaved, **files}, self._loader)

    def folder_of(self, owner: str | None) -> str:
        return layout.folder_for(self.root, self.event.id, self.role.folder, owner)

    @cached_property
    def _counting(self) -> list[Counting]:
        return list(counting(self.shelves, list(self.standings.values()), named_logs(self.event)))

    @cached_property
    def _owned(self) -> tuple[pa.Table, dict[tuple[str, str], UploadSource]]:
        tables: list[pa.Table] = []
        sources: dict[tuple[str, str], UploadSource] = {}
        for found in self._counting:
            sources |= found.sources_by_file()
            if found.shelf.files:
                tables.append(with_column(found.shelf.in_own_files(found.table), "owner", found.shelf.logs[0].owner))
            else:
                tables += [
                    with_column(each.log.table(each.rows()), "owner", each.log.owner) for each in found.standings
                ]
        return scorable(concat_owned(tables), self.event, self.role is SenderRole.LISTENER, Faults()), sources

    @cached_property
    def existing(self) -> pa.Table:
        """The rows that count, as `Attributor` returns them."""
        return self._attributor.attribute(self.event, *self._owned)

    def of_station(self, station: str) -> pa.Table:
        return self.existing.filter(among(self.existing["counts_for"], [station]))

    def attribute(self, rows: pa.Table, names: frozenset[str]) -> pa.Table:
        """Attributes one owner's arriving rows as they would be once stored under these names."""
        path = f"logs/{self.event.id}/{self.role.folder}{rows['owner'][0].as_py() or layout.NO_OWNER}.adi"
        rows = with_column(with_column(rows, "file", path), "upload", _ARRIVING)
        # A correction that names a log also applies to its copies.
        beside, sources = self._owned if named_logs(self.event) else (concat_owned([]), {})
        sources = sources | {(path, _ARRIVING): UploadSource(names=names)}
        return self._attributor.attribute(self.event, concat_owned([rows, beside]), sources).slice(0, len(rows))

    @cached_property
    def stations(self) -> dict[str, str | None]:
        """By the id of each log, removed or not: the station that it counts for."""
        stations = {log.id: log.owner for log in self.logs}
        if self.role is not SenderRole.ACTIVATOR or not self.event.corrections.credit or not self.logs:
            return stations
        tables = [with_column(with_column(log.table(), "owner", log.owner), "upload", log.id) for log in self.logs]
        tables = [with_column(table, "file", log.file) for table, log in zip(tables, self.logs, strict=True)]
        counted = {upload: source for found in self._counting for upload, source in found.sources.items()}
        sources = {(log.file, log.id): counted.get(log.id, log.source) for log in self.logs}
        rows = self._attributor.attribute(self.event, concat_owned(tables), sources)
        found = rows.group_by(["upload", "counts_for"]).aggregate([]).to_pylist()
        return stations | {row["upload"]: row["counts_for"] for row in found}

    def logs_of(self, station: str) -> list[Log]:
        """Lists a station's logs, removed or not, oldest first."""
        own = (log for log in self.logs if log.rows and self.stations[log.id] == station)
        return sorted(own, key=lambda log: (log.source.turn, log.file, log.id))

    def sent_by(self, sender: str | None, station: str) -> list[Log]:
        """Picks the logs of the sender with this digest. Without one it is the organiser, who may replace anyone's."""
        return [log for log in self.logs_of(station) if sender in (None, log.source.sender)]

    def counting_rows(self, logs: Collection[Log]) -> pa.Table:
        """Gives what still counts of some logs, at the times that they logged."""
        standings = (self.standings[log.id] for log in logs if log.id in self.standings)
        rows = concat_owned(with_column(each.log.table(each.rows()), "owner", each.log.owner) for each in standings)
        return rows.append_column("at", rows["time"])

    def set_aside(self, standings: Sequence[Standing]) -> list[str]:
        """Keeps a copy of each log outside git, which `add` takes back with its names. Returns their paths."""
        paths = []
        for log in (standing.log for standing in standings):
            rows = with_column(with_column(log.table(), "owner", log.owner), "upload", log.id)
            source = replace(log.source, names=names_of(log))
            data = write_adi(as_stored(rows, self.role is SenderRole.LISTENER), sources={log.id: source})
            paths.append(f"{SET_ASIDE}/{self.event.id}/{self.role.folder}{log.id}-{log.owner or layout.NO_OWNER}.adi")
            if not (self.root / SET_ASIDE / ".gitignore").exists():
                layout.write(self.root, f"{SET_ASIDE}/.gitignore", b"*\n")
            layout.write(self.root, paths[-1], data)
        return paths


def operators_of(log: Log, station: str) -> list[str | None]:
    """Gives each row's operator: None also where a program has filled in the station's own call."""
    table = log.table()
    calls = pc.coalesce(callsign_column(table["operator"], home_call), table["operator_name"]).to_pylist()
    return [None if call == station else call for call in calls]
