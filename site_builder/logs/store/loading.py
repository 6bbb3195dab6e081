"""Reads the files below logs/<event>/ into logs: the uploads, the files of earlier formats and those put there."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import in_threads, integer, unchunked
from site_builder.logs.contacts import LOG
from site_builder.logs.dates import Period
from site_builder.logs.faults import Unreadable
from site_builder.logs.files import file_bytes, is_upload, log_at
from site_builder.logs.readers.sources import Parts, UploadSource, digest, header_in, parts_in
from site_builder.logs.reading import LogContents, LogReader
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.senders import SenderRole, hunter_named, hunters_of, listener_named, role_of
from site_builder.logs.stations import Stations, stations_of
from site_builder.logs.store.layout import NO_OWNER, event_files, is_removal
from site_builder.logs.store.records import Log, Records
from site_builder.problems import Place, Problems

_END_OF_HEADER = re.compile(rb"<EOH>[^\n]*\n?", re.IGNORECASE)


@dataclass
class Shelf:
    """Logs that are read as one table: a file, a member of an archive, or all the uploads in one owner's folder.

    The uploads are joined before they are read, since each reading has a cost of its own.
    """

    path: str
    role: SenderRole
    records: Records | None = None
    """None: it is no log."""
    logs: list[Log] = field(default_factory=list)
    flaws: list[pa.Table] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)
    lines: list[bytes] = field(default_factory=list)
    """The joined uploads' lines, without their headers."""
    files: list[tuple[str, int, int]] = field(default_factory=list)
    """Each joined file, with the number of its lines in the header and after it."""

    def in_own_files(self, table: pa.Table) -> pa.Table:
        """Turns the columns `file` and `line` from places in the joined uploads into places in their files."""
        if not self.files or not len(table):
            return table
        runs = [pa.repeat(integer(index), lines) for index, (*_, lines) in enumerate(self.files)]
        index = pa.concat_arrays(runs).take(pc.subtract(table["line"], integer(1)))
        offsets, passed = [], 0
        for _, header, lines in self.files:
            offsets.append(header - passed)
            passed += lines
        line = pc.add(table["line"], pa.array(offsets, pa.int32()).take(index))
        table = table.set_column(table.column_names.index("line"), "line", line)
        names = pa.array([file for file, *_ in self.files], pa.string())
        return table.set_column(table.column_names.index("file"), "file", names.take(index))

    def lines_of(self, log: Log) -> list[bytes]:
        """Gives an upload's records as they are stored."""
        return log.pick(self.lines, pc.subtract(log.table()["line"], integer(1)).to_pylist())


@dataclass
class Arrived:
    """All that an event's folder holds."""

    shelves: list[Shelf]
    removals: dict[str, Parts]
    """By the path of the marker. A damaged one names nothing."""

    def logs(self, role: SenderRole) -> list[Log]:
        return [log for shelf in self.shelves if shelf.role is role for log in shelf.logs]


@dataclass
class Loader:
    root: Path
    event_id: str
    stations: Stations
    period: Period
    roles: Sequence[SenderRole] = tuple(SenderRole)
    """A log of another role is refused unread."""
    references: ReferenceRule = NO_REFERENCES
    _known: dict[tuple[str, ...], list[Shelf]] = field(default_factory=dict)

    @property
    def folder(self) -> str:
        return f"logs/{self.event_id}/"

    def load(self, unsaved: Mapping[str, bytes | None] | None = None) -> Arrived:
        """Reads the folder as it would be with the `unsaved` files, of which None are deleted."""
        unsaved = unsaved or {}
        found = {path.relative_to(self.root).as_posix(): why for path, why in event_files(self.root, self.event_id)}
        groups: dict[str, list[str]] = defaultdict(list)
        removals: dict[str, Parts] = {}
        for path in dict.fromkeys([*found, *unsaved]):
            if unsaved.get(path, b"") is None:
                continue
            if is_removal(path) and not found.get(path):
                removals[path] = self._removal(path, unsaved)
            else:
                groups[path if found.get(path) else log_at(path)].append(path)

        def read(paths: list[str]) -> list[Shelf]:
            if any(path in unsaved for path in paths):
                return self._read(paths, None, unsaved)
            if tuple(paths) not in self._known:
                self._known[tuple(paths)] = self._read(paths, found[paths[0]], {})
            return self._known[tuple(paths)]

        return Arrived([shelf for some in in_threads(read, list(groups.values())) for shelf in some], removals)

    def _bytes(self, path: str, unsaved: Mapping[str, bytes | None]) -> bytes:
        if path not in unsaved and (self.root / path).exists() and not (self.root / path).is_file():
            raise Unreadable("log_not_ordinary_file")  # a pipe would never end
        return unsaved.get(path) or file_bytes(self.root / path)

    def _removal(self, path: str, unsaved: Mapping[str, bytes | None]) -> Parts:
        try:
            return parts_in(self._bytes(path, unsaved).decode())
        except (ValueError, Unreadable):
            return {}

    def _read(self, paths: list[str], refusal: Unreadable | None, unsaved: Mapping[str, bytes | None]) -> list[Shelf]:
        role = role_of(paths[0].removeprefix(self.folder))
        if role not in self.roles:
            refusal = Unreadable("listeners_log_not_taken")
        shelves: list[Shelf] = []
        uploads = []
        for path in sorted(paths):
            flaws: list[pa.Table] = []
            reader = LogReader(
                problems := Problems(), self.period, role is SenderRole.LISTENER, flaws, role.reads(self.references)
            )
            try:
                if refusal:
                    raise refusal
                data = self._bytes(path, unsaved)
            except Unreadable as fault:
                shelves.append(Shelf(reader.refuse(path, fault).file, role, problems=problems))
                continue
            if is_upload(path) and (upload := _upload_file(path, data, problems)):
                uploads.append(upload)
                continue
            for contents in reader.read(data, path):
                shelves.append(self._shelf_of_file(contents, role))
                shelves[-1].flaws = [table for table in flaws if table["file"][0].as_py() == contents.file]
                shelves[-1].problems.extend(each for each in problems if each.path == contents.file)
        return [*shelves, self._shelf_of_uploads(uploads, role)] if uploads else shelves

    def _shelf_of_file(self, contents: LogContents, role: SenderRole) -> Shelf:
        table, shelf = contents.contacts, Shelf(contents.file, role)
        if table is None:
            return shelf
        shelf.records = Records(table)
        name = contents.file[len(self.folder + role.folder) :]
        if not len(table):
            return shelf
        if role is SenderRole.HUNTER:
            owners = hunters_of(table, hunter_named(name, self.stations, table))
        elif role is SenderRole.LISTENER:
            owners = pa.repeat(pa.scalar(listener_named(name), pa.string()), len(table))
        else:
            owners = stations_of(table, self.stations, below=self.folder)
        for owner, upload, rows in _parts(owners, unchunked(table["upload"])):
            log_id = digest(f"{role} {name} {upload} {owner}")
            source = contents.sources.get(upload or "", UploadSource())
            shelf.logs.append(Log(log_id, contents.file, owner, shelf.records, rows, source, not contents.is_ours))
        return shelf

    def _shelf_of_uploads(self, files: "list[_UploadFile]", role: SenderRole) -> Shelf:
        files.sort(key=lambda file: (file.source.turn, file.path))
        shelf = Shelf(log_at(files[0].path), role, lines=[line for file in files for line in file.lines])
        shelf.files = [(file.path, file.header_lines, len(file.lines)) for file in files]
        # What reading says of the uploads as a whole was said of the sender's own files, and is among the remarks.
        references = role.reads(self.references).in_stored_log()
        reader = LogReader(Problems(), self.period, role is SenderRole.LISTENER, shelf.flaws, references)
        table = reader.read(b"<EOH>" + b"\n".join(shelf.lines), shelf.path)[0].contacts or LOG.empty_table()
        shelf.records = Records(table)
        is_regular = len(table) == len(shelf.lines)
        line_of: Sequence[int] = range(len(table)) if is_regular else [n - 1 for n in table["line"].to_pylist()]
        sums = list(map(zlib.crc32, map(shelf.lines.__getitem__, line_of)))
        folder = shelf.path.rpartition("/")[2]
        owner = None if folder.casefold() == NO_OWNER else folder.upper()
        logs: dict[str | None, Log] = {}
        first = 0
        for file in files:
            lines = range(first, first := first + len(file.lines))
            own = lines if is_regular else [row for row, line in enumerate(line_of) if line in lines]
            if len(own) < len(file.lines) - file.lines.count(b""):
                shelf.problems.add_warning(Place(file.path), "stored_file_damaged")
            base, drops = logs.get(file.source.base), file.source.drops
            shared = base.rows if base else []
            if drops:
                dropped = compress(shared, map(drops.__contains__, map(sums.__getitem__, shared)))
                shared = sorted(set(shared).difference(dropped))
            lacks = base.lacks if base else file.source.base
            logs[file.id] = Log(file.id, file.path, owner, shelf.records, [*shared, *own], file.source, lacks=lacks)
        shelf.logs = list(logs.values())
        return shelf


@dataclass(frozen=True)
class _UploadFile:
    path: str
    id: str
    source: UploadSource
    header_lines: int
    lines: list[bytes]


def _upload_file(path: str, data: bytes, problems: Problems) -> _UploadFile | None:
    """Splits a stored upload. One with a damaged header is then read like any other file."""
    end = _END_OF_HEADER.search(data)
    body = end.end() if end else 0
    try:
        upload, source = header_in(data[:body].decode("utf-8-sig"))
    except ValueError:
        problems.add_warning(Place(path), "stored_file_damaged")
        return None
    return _UploadFile(path, upload, source, data.count(b"\n", 0, body), data[body:].splitlines())


def _parts(owners: pa.Array, uploads: pa.Array) -> Iterable[tuple[str | None, str | None, Sequence[int]]]:
    """Groups a file's rows by owner and upload. Most files have one of each."""
    if len(owners.unique()) == len(uploads.unique()) == 1:
        return [(owners[0].as_py(), uploads[0].as_py(), range(len(owners)))]
    rows = pa.table({"owner": owners, "upload": uploads, "row": pa.array(range(len(owners)), pa.int64())})
    groups = rows.group_by(["owner", "upload"], use_threads=False).aggregate([("row", "list")])
    return [(each["owner"], each["upload"], each["row_list"]) for each in groups.to_pylist()]
