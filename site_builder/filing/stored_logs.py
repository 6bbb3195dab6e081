"""The logs that an event already has, and the changes that filing makes to them."""

import hashlib
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.filing.attribution import (
    Attributor,
    among,
    as_stored,
    concat_owned,
    distinct,
    is_same_log,
    scorable,
    with_column,
)
from site_builder.logs.dates import Period
from site_builder.logs.faults import Faults
from site_builder.logs.files import files_below
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.logs.readers.sources import UploadSource, digest, name_digest
from site_builder.logs.reading import LogReader
from site_builder.logs.senders import SenderRole, hunter_named, hunters_of, listener_named, role_of
from site_builder.logs.stations import stations_of
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.numbering.shrunk_logs import note_removal
from site_builder.standings.scoring.roster import stations_of_event
from site_builder.standings.scoring.rule_tables import PUBLISHED_MARGIN
from site_builder.support.files import replace_file

SET_ASIDE = ".replaced"
_ARRIVING = "arriving"
_ABOUT_UPLOADS = re.compile(rb"<APP_AWARDSITE_SOURCE:.*\n|<APP_AWARDSITE_UPLOAD:[0-9]+>\w+ ")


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


def still_cut(gap: Period, event: Event) -> set[Period]:
    """What is left of an earlier gap once the log has come again, under today's dates."""
    overlaps = ((max(gap[0], start), min(gap[1], end)) for start, end in gaps(event))
    return {(start, end) for start, end in overlaps if start < end}


def _lines(data: bytes) -> set[bytes]:
    return set(_ABOUT_UPLOADS.sub(b"", data).splitlines())


def _in_log(rows: pa.Table, file: str, upload: str | None) -> pa.Array:
    return pc.and_(among(rows["file"], [file]), among(rows["upload"], [upload]))


def _by_log(rows: pa.Table) -> dict[tuple[str, Any], pa.Table]:
    """Groups rows by file and upload, which is None in a file that names no uploads."""
    keys = sorted(rows.group_by(["file", "upload"]).aggregate([]).to_pylist(), key=str)
    return {(key["file"], key["upload"]): rows.filter(_in_log(rows, **key)) for key in keys}


def _attribution(rows: pa.Table) -> tuple[str | None, float]:
    """The station that one owner's records of one log count for, and the seconds by which they are shifted."""
    return rows["counts_for"][0].as_py(), (rows["at"][0].as_py() - rows["time"][0].as_py()).total_seconds()


class StoredLogs:
    """An event's logs of one kind. Nothing changes on disk before `save`.

    Each station has one file, in which each record names the upload that it came in.
    """

    def __init__(self, root: Path, event: Event, attributor: Attributor, role: SenderRole) -> None:
        self._root, self._event, self._role, self._attributor = root, event, role, attributor
        self._listeners = role is SenderRole.LISTENER
        self._folder = f"logs/{event.id}/" + role.folder
        self._logs_in: dict[str, list[str]] = {}
        """By file on disk: its own path, or those of an archive's members."""
        self.sources: dict[tuple[str, str], UploadSource] = {}
        """By file and upload."""
        rows = attributor.attribute(event, concat_owned(self._read()), self.sources)
        self.existing = with_column(rows, "number", pa.array(range(len(rows)), pa.int64()))
        self._kept = self.existing
        self._opened: set[str] = set()
        """The files that are to be written."""

    def _read(self) -> list[pa.Table]:
        tables, event = [], self._event
        reader = LogReader(Problems(), event.period, self._listeners)
        for path, refusal in files_below(self._root / "logs" / event.id, self._root):
            name = path.relative_to(self._root).as_posix()
            if refusal or not path.is_file() or role_of(name.removeprefix(f"logs/{event.id}/")) != self._role:
                continue
            logs = reader.read_path(path, name)
            self._logs_in[name] = [log.file for log in logs]
            for log in (log for log in logs if log.contacts):
                self.sources |= {(log.file, upload): source for upload, source in log.sources.items()}
                rows = scorable(log.contacts, event, self._listeners, Faults())
                tables.append(with_column(rows, "owner", self._owners(log.file[len(self._folder) :], rows)))
        return tables

    def _owners(self, name: str, rows: pa.Table) -> pa.Array | str | None:
        stations = stations_of_event(self._event)
        if self._role is SenderRole.HUNTER:
            return hunters_of(rows, hunter_named(name, stations, rows))
        return listener_named(name) if self._listeners else stations_of(rows, stations, below=self._folder)

    def of_station(self, station: str) -> pa.Table:
        """Picks a station's rows, with the changes so far."""
        return self._kept.filter(among(self._kept["counts_for"], [station]))

    def attribute(self, rows: pa.Table, name: str) -> pa.Table:
        """One owner's arriving rows, as they would be attributed once stored. `name` is a `name_digest`."""
        path, corrections = self._usual_path(rows), self._event.corrections
        rows = with_column(with_column(rows, "file", path), "upload", _ARRIVING)
        # A correction that names a log also applies to its copies.
        by_name = any(each.log for each in corrections.credit) or any(each.log for each in corrections.shift)
        beside = [self.existing] if by_name else []
        sources = self.sources | {(path, _ARRIVING): UploadSource(names=frozenset([name]))}
        return self._attributor.attribute(self._event, concat_owned([rows, *beside]), sources).slice(0, len(rows))

    def remove(self, rows: pa.Table) -> None:
        """Takes out rows that were stored before this filing began."""
        files = set(distinct(rows, "file"))
        self._opened.update(name for name, logs in self._logs_in.items() if files.intersection(logs))
        self._kept = self._kept.filter(pc.invert(pc.is_in(self._kept["number"], rows["number"].combine_chunks())))

    def names_of_copies(self, removed: pa.Table, arriving: pa.Table) -> frozenset[str]:
        """A log that replaces an earlier copy of itself keeps the names by which corrections know that one."""
        names: set[str] = set()
        for (file, upload), rows in _by_log(removed).items():
            if is_same_log(rows, arriving):
                names |= self.sources.get((file, upload), UploadSource()).names
                if not upload and _attribution(rows) != (rows["owner"][0].as_py(), 0):
                    names.add(name_digest(file))
        return frozenset(names)

    def put(self, rows: pa.Table, source: UploadSource) -> str:
        """Adds rows and returns their file. Of two uploads of one sender, one that holds all of the other stays."""
        path = self._open(self._usual_path(rows))
        self._mend_cuts(rows, source)
        records = self._records(rows)
        logs = _by_log(self._kept.filter(among(self._kept["file"], [path])))
        # Those that have its name come first, so that sending it again gives the name to no second upload.
        for key in sorted(logs, key=lambda key: not source.names <= self.sources.get(key, UploadSource()).names):
            earlier, known = logs[key], self.sources.get(key, UploadSource())
            if known.sender != source.sender or _attribution(earlier) != _attribution(rows):
                continue
            earlier_records = self._records(earlier)
            if records <= earlier_records and key[1]:
                self.sources[key] = replace(known, names=known.names | source.names, cut=known.cut | source.cut)
                return path
            if earlier_records <= records:
                source = replace(source, names=source.names | known.names, cut=source.cut | known.cut)
                self._kept = self._kept.filter(pc.invert(_in_log(self._kept, *key)))
        content = write_adi(as_stored(with_column(rows, "upload", None), self._listeners)).decode()
        upload = digest(f"{source.sender} {_attribution(rows)[0]} {content}")
        if pc.any(_in_log(self._kept, path, upload)).as_py():
            source = replace(source, names=source.names | self.sources.get((path, upload), source).names)
        self.sources[path, upload] = source
        rows = with_column(with_column(rows, "file", path), "upload", upload)
        rows = with_column(rows, "number", pa.nulls(len(rows), pa.int64()))
        self._kept = pa.concat_tables([self._kept, rows.select(self._kept.column_names)])
        return path

    def _records(self, rows: pa.Table) -> set[tuple[Any, ...]]:
        columns = as_stored(rows, self._listeners).drop_columns("upload").columns
        return set(zip(*(column.to_pylist() for column in columns), strict=True))

    def _mend_cuts(self, arriving: pa.Table, source: UploadSource) -> None:
        """The days that were cut from a log are no longer missing once it has come again, or they have."""
        for key, rows in _by_log(self.of_station(arriving["counts_for"][0].as_py())).items():
            known = self.sources.get(key, UploadSource())
            left = frozenset(part for gap in known.cut for part in still_cut(gap, self._event))
            filled = known.sender == source.sender and any(any_in(arriving["at"], gap) for gap in known.cut)
            if left != known.cut and (filled or is_same_log(rows, arriving)) and self._may_write(key[0]):
                self._opened.add(key[0])
                self.sources[key] = replace(known, cut=left)

    def _usual_path(self, rows: pa.Table) -> str:
        return f"{self._folder}{rows['owner'][0].as_py() or 'log'}.adi"

    def _open(self, path: str) -> str:
        """Picks the file to write: beside one that someone put there by hand, and never that one."""
        name = path.removeprefix(self._folder)
        for number in count():
            in_the_way = any(path.startswith(f"{file}/") for file in self._logs_in)
            if self._may_write(path) or not (in_the_way or os.path.lexists(self._root / path)):
                break
            path = f"{self._folder}added{'-again' * number}/{name}"
        self._opened.add(path)
        self._logs_in.setdefault(path, [path])
        return path

    def _may_write(self, name: str) -> bool:
        """Whether the file is being written anyway, or writing it again would lose nothing."""
        if self._logs_in.get(name) != [name]:
            return False
        return name in self._opened or (self._root / name).read_bytes().replace(b"\r\n", b"\n") == self._bytes(name)

    def _bytes(self, file: str) -> bytes:
        """The same uploads give the same file, however often they came. Empty if it has no record."""
        rows = self._kept.filter(among(self._kept["file"], [file]))
        uploads = distinct(rows, "upload")
        sources = {upload: self.sources[file, upload] for upload in uploads if (file, upload) in self.sources}
        return write_adi(as_stored(rows, self._listeners), sources=sources) if rows else b""

    def save(self, now: datetime) -> tuple[set[str], list[str]]:
        """Returns the paths that changed, and where copies were kept of the files that lost something."""
        wanted = {log: data for name in self._opened for log in self._logs_in[name] if (data := self._bytes(log))}
        for file in wanted:
            if not (self._root / file).resolve().is_relative_to(self._root):
                raise Stop.at(Place(file), "stored_log_behind_link")
        old = {name: (self._root / name).read_bytes() for name in sorted(self._opened) if (self._root / name).exists()}
        losing = [name for name in old if not _lines(old[name]) <= _lines(wanted.get(name, b""))]
        copies = [self._set_aside(name, old[name]) for name in losing]
        gone = old.keys() - wanted.keys()
        for archive in (name for name in gone if any(file.startswith(f"{name}/") for file in wanted)):
            (self._root / archive).unlink()  # a folder of the same name takes its place
        changed = {file for file in wanted if wanted[file] != old.get(file, b"").replace(b"\r\n", b"\n")}
        for file in changed:
            (self._root / file).parent.mkdir(parents=True, exist_ok=True)
            replace_file(self._root / file, wanted[file])
        for name in gone:
            if (self._root / name).is_file():
                (self._root / name).unlink()
        if losing:
            changed.add(note_removal(self._root, self._event.id, losing, now))
        return changed | gone, copies

    def _set_aside(self, name: str, data: bytes) -> str:
        copy = f"{SET_ASIDE}/{self._event.id}/{hashlib.sha256(data).hexdigest()[:8]}-{name.rpartition('/')[2]}"
        (self._root / copy).parent.mkdir(parents=True, exist_ok=True)
        (self._root / SET_ASIDE / ".gitignore").write_bytes(b"*\n")
        replace_file(self._root / copy, data)
        return copy
