"""Makes the files of one station's arriving logs, each with only what differs from an earlier one."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import pyarrow as pa

from site_builder.filing.attribution import as_stored, concat_owned, with_column
from site_builder.filing.stored_logs import StoredLogs, operators_of
from site_builder.filing.uploads import StationRows
from site_builder.logs.readers.adi_writer import ADIF_HEADER, record_lines
from site_builder.logs.readers.sources import Parts, UploadSource, digest, header_text
from site_builder.logs.senders import SenderRole
from site_builder.logs.store.layout import SNAPSHOT, is_snapshot
from site_builder.logs.store.records import Log, as_log
from site_builder.logs.store.settling import Standing
from site_builder.logs.store.versions import is_same_log, keys_left

_DROPS_PER_LINE = 8
"""So many checksums take the room of one record."""


@dataclass
class NewUpload:
    """An upload that is about to be stored."""

    owner: str | None
    table: pa.Table
    lines: list[bytes]
    source: UploadSource
    path: str = ""
    id: str = ""
    data: bytes = b""
    twin: Log | None = None
    """A stored upload that it merely repeats."""


@dataclass
class StationUploads:
    """Prepares what arrives together for one station. Nothing is written."""

    stored: StoredLogs
    station: str
    sender: str | None
    _lines: dict[str, set[bytes]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._logs = self.stored.logs_of(self.station)

    def uploads(self, groups: Sequence[StationRows], replacing: bool) -> list[NewUpload]:
        """Makes a file for each log."""
        uploads = [self._new(group.owner, [group.rows], self._with_left(group)) for group in groups]
        takes = self._of_the_same_operators(uploads) if replacing else {}
        for upload in uploads:
            earlier = [log for log in self._earlier(upload.owner, upload.source.sender) if self._may_be_base(log)]
            upload.twin = next((log for log in reversed(earlier) if self._repeats(upload, log)), None)
            self.finish(upload, replace(upload.source, takes=takes), self._base(upload, earlier))
        return list({upload.id: upload for upload in uploads}.values())

    def snapshots(self, groups: Sequence[StationRows], mirror: bool) -> list[NewUpload]:
        """Makes the one file of an online logbook. Unless it is a `mirror`, it keeps the records that it had."""
        uploads = []
        sent = self.stored.sent_by(self.sender, self.station)
        for owner in dict.fromkeys(group.owner for group in groups):
            own = [group for group in groups if group.owner == owner]
            path = f"{self.stored.folder_of(owner)}/{SNAPSHOT}{digest(str(self.sender))}.adi"
            old = next((log for log in self.stored.logs if log.file == path), None)
            kept = [] if mirror or not old else [_without_known(self.stored.counting_rows([old]), own)]
            source = UploadSource(
                self.sender,
                frozenset(name for group in own for name in group.stored_source.names),
                frozenset(gap for group in own for gap in group.stored_source.cut),
                remarks=tuple(remark for group in own for remark in group.stored_source.remarks),
                miscopies=old.source.miscopies if old else frozenset(),
                references=own[0].stored_source.references,
            )
            if old and not mirror:  # a poll that went wrong says nothing lasting about the logbook
                source = replace(
                    source, cut=old.source.cut, remarks=old.source.remarks, references=old.source.references
                )
            upload = self._new(owner, [*kept, *(group.rows for group in own)], source)
            upload.path, upload.twin = path, old if old and self._repeats(upload, old) else None
            takes = {log.id: whole(log) for log in (sent if mirror else [old] if old else [])}
            inherited = (
                {log: part for log, part in old.source.takes.items() if log in self.stored.stations} if old else {}
            )
            self.finish(upload, replace(source, takes=inherited | takes))
            uploads.append(upload)
        return uploads

    def finish(self, upload: NewUpload, source: UploadSource, base: Log | None = None) -> None:
        """Gives an upload its turn, its id and its bytes."""
        turns = (log.source.turn for log in self.stored.logs if log.owner == upload.owner or log in self._logs)
        source, lines = replace(source, turn=max(turns, default=0) + 1), upload.lines
        if base:
            known = self._lines_of(base)
            source = replace(source, base=base.id, drops=frozenset(map(zlib.crc32, known.difference(lines))))
            lines = [line for line in lines if line not in known]
        body = ADIF_HEADER + b"".join(line + b"\n" for line in lines).decode()
        upload.id = digest(f"{self.stored.role} {upload.owner} {header_text('', source)}{body}")
        upload.source, upload.data = source, (header_text(upload.id, source) + body).encode()
        upload.path = upload.path or f"{self.stored.folder_of(upload.owner)}/{source.turn:04}-{upload.id}.adi"

    def _new(self, owner: str | None, tables: Sequence[pa.Table], source: UploadSource) -> NewUpload:
        rows = with_column(concat_owned(tables), "upload", None)
        table = as_stored(rows, self.stored.role is SenderRole.LISTENER)
        return NewUpload(owner, table, list(dict.fromkeys(line.encode() for line in record_lines(table))), source)

    def _earlier(self, owner: str | None, sender: str | None) -> list[Log]:
        return [
            log for log in self.stored.logs if (log.owner, log.source.sender, log.by_hand) == (owner, sender, False)
        ]

    def _with_left(self, group: StationRows) -> UploadSource:
        """Marks the earlier records that are now on a day that is not stored, or their old forms would stay."""
        source = group.stored_source
        if not len(group.unstored):
            return source
        keys = {key for log in self._earlier(group.owner, source.sender) for key in log.row_of}
        return replace(source, left=keys_left(keys - as_log(group.rows).row_of.keys(), as_log(group.unstored)))

    def _may_be_base(self, log: Log) -> bool:
        """A snapshot changes, and someone may delete the file of an upload that was removed."""
        return bool(log.source.turn) and not is_snapshot(log.file) and not log.lacks and log.id in self.stored.standings

    def _lines_of(self, log: Log) -> set[bytes]:
        if log.id not in self._lines:
            shelf = next(shelf for shelf in self.stored.shelves if shelf.records is log.records)
            self._lines[log.id] = set(shelf.lines_of(log))
        return self._lines[log.id]

    def _base(self, upload: NewUpload, earlier: Sequence[Log]) -> Log | None:
        """Picks the upload that saves the most room, if any saves some."""
        lines, best, most = set(upload.lines), None, 0
        for log in earlier:
            known = self._lines_of(log)
            shared = lines & known
            saved = len(shared) * _DROPS_PER_LINE - (len(known) - len(shared))
            # A checksum must not also fit a line that stays.
            if saved > most and set(map(zlib.crc32, known - shared)).isdisjoint(map(zlib.crc32, shared)):
                best, most = log, saved
        return best

    def _repeats(self, upload: NewUpload, log: Log) -> bool:
        """Whether the same log is there under the same name, with nothing of it gone and no later one removed."""
        standing, old, new = self.stored.standings.get(log.id), log.source, upload.source
        if not standing or _about(old) != _about(new):
            return False
        later = (each for each in self._earlier(log.owner, old.sender) if each.source.turn > old.turn)
        if any(each.id not in self.stored.standings for each in later):
            return False
        return self._lines_of(log) == set(upload.lines) and len(standing.rows()) == len(log.rows)

    def _of_the_same_operators(self, uploads: Sequence[NewUpload]) -> Parts:
        """Picks what the uploads replace. Removed logs are among it, since they may be restored.

        Where only one side names its operator, a log goes if the arriving one is plainly a new copy of it.
        """
        arriving = as_log(pa.concat_tables([upload.table for upload in uploads]))
        operators, takes = set(operators_of(arriving, self.station)), {}
        for log in self.stored.sent_by(self.sender, self.station):
            parts: dict[str | None, list[int]] = defaultdict(list)
            for row, operator in zip(log.rows, operators_of(log, self.station), strict=True):
                parts[operator].append(row)
            taken: list[int] = []
            for operator, rows in parts.items():
                if operator in operators:
                    taken += rows
                elif (operator is None or None in operators) and is_same_log(replace(log, rows=rows), arriving):
                    # A file from before operators were stored may hold several people's logs.
                    taken += rows if log.source.names or operator else _during(log, rows, arriving)
            if taken:
                takes[log.id] = part_of(log, taken)
        return takes


def _without_known(kept: pa.Table, groups: Sequence[StationRows]) -> pa.Table:
    """Drops the records that arrive with a reference, or one that was corrected would stay beside the right one."""
    arriving = concat_owned(group.rows.filter(group.rows["reference"].is_valid()) for group in groups)
    if not arriving:
        return kept
    known = as_log(arriving).row_of
    return kept.filter(pa.array([key not in known for key in as_log(kept).records.keys], pa.bool_()))


def _about(source: UploadSource) -> tuple[object, ...]:
    return source.names, source.cut, source.remarks, source.references


def _during(log: Log, rows: list[int], arriving: Log) -> list[int]:
    minutes = log.pick(log.records.minutes.to_pylist(), rows)
    return [row for row, minute in zip(rows, minutes, strict=True) if arriving.span[0] <= minute <= arriving.span[1]]


def part_of(log: Log, rows: Sequence[int]) -> frozenset[int] | None:
    """Names some rows for `Parts`. A file that may be edited is never named whole, so what is added to it counts."""
    return None if log.source.turn and len(rows) == len(log.rows) else frozenset(log.pick(log.records.prints, rows))


def whole(log: Log) -> frozenset[int] | None:
    return part_of(log, log.rows)


def without_repeats(uploads: list[NewUpload], before: StoredLogs, arrived: Sequence[Standing]) -> list[NewUpload]:
    """Drops the uploads that are there already, unless their coming again corrects or replaces something."""
    if any(each.changes.corrected or each.changes.moved for each in arrived):
        return uploads
    if not any(upload.source.takes for upload in uploads):
        return [upload for upload in uploads if not upload.twin]
    twins = {upload.twin.id for upload in uploads if upload.twin}
    for log, part in (item for upload in uploads for item in upload.source.takes.items() if item[0] not in twins):
        if (old := before.standings.get(log)) and not set(old.rows()).isdisjoint(old.log.rows_in(part)):
            return uploads
    return [] if len(twins) == len(uploads) else uploads
