"""Reading one file, of any format, into a table of `contacts.LOG`."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs import limits
from site_builder.logs.contacts import LOG, to_contacts
from site_builder.logs.dates import Period
from site_builder.logs.decoding import to_utf8
from site_builder.logs.detect import is_workbook, read_text_log, refuse_other_files
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.files import Allowance, ZipArchive, check_size, file_bytes, without_surrogates
from site_builder.logs.readers.sources import WRITTEN_BY_US, UploadSource, sources_in
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.senders import listener_named, with_both_calls
from site_builder.problems import Place, Problems

# For each sheet or text file: its number if it is one of several sheets, its raw records and its faults.
RawTables = Iterator[tuple[str, pa.Table, Faults]]

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class LogContents:
    """A file, or a member of an archive. `contacts` is None if it is no log; a warning then says why."""

    file: str
    contacts: pa.Table | None
    sources: dict[str, UploadSource] = field(default_factory=dict)
    """The uploads that a stored log came in, by id."""
    is_ours: bool = False
    """An earlier format's `add` wrote it."""


def read_log(
    path: Path, shown: str, problems: Problems, *, period: Period | None = None, listener: bool = False
) -> pa.Table:
    """The contacts in a file, in its order. `shown` is its path for messages; `period` resolves unclear dates."""
    return concat_logs(LogReader(problems, period, listener).read_path(path, shown))


def read_bytes(
    data: bytes, shown: str, problems: Problems, *, period: Period | None = None, listener: bool = False
) -> pa.Table:
    """Reads a file that is already in memory, as `read_log` does."""
    return concat_logs(LogReader(problems, period, listener).read(data, shown))


def concat_logs(logs: list[LogContents]) -> pa.Table:
    """Joins the logs' contacts, without the X-QSO lines, which only scoring needs, to know their copies."""
    table = pa.concat_tables([log.contacts for log in logs if log.contacts is not None] or [LOG.empty_table()])
    return table if pc.all(table["claimed"], min_count=0).as_py() else table.filter(table["claimed"].fill_null(True))


@dataclass(frozen=True)
class LogReader:
    """Reads the `LogContents` of a plain file, or of each member of an archive."""

    problems: Problems
    period: Period | None = None
    listener: bool = False
    held: list[pa.Table] | None = None
    """If given, warnings about single records go here as tables of `faults.FLAWS`, and not among the problems."""
    references: ReferenceRule = NO_REFERENCES

    def read_path(self, path: Path, display_path: str) -> list[LogContents]:
        try:
            return self.read(file_bytes(path), display_path)
        except Unreadable as fault:
            return [self.refuse(display_path, fault)]

    def read(self, data: bytes, display_path: str) -> list[LogContents]:
        return self._read(data, without_surrogates(display_path), Allowance(), depth=0)

    def refuse(self, display_path: str, fault: Unreadable) -> LogContents:
        self.problems.add_warning(Place(without_surrogates(display_path), fault.line), fault.message)
        return LogContents(without_surrogates(display_path), None)

    def _read(self, data: bytes, display_path: str, allowance: Allowance, depth: int) -> list[LogContents]:
        try:
            check_size(len(data))
            refuse_other_files(data)
            archive = ZipArchive(data, allowance) if data.startswith(_ZIP) else None
            if archive and not is_workbook(archive.names):
                return self._read_archive(archive, display_path, allowance, depth + 1)
            read = _read_sheets if archive or data.startswith(_OLD_OFFICE) else _read_text
            is_ours = data.startswith(WRITTEN_BY_US.encode())
            references = self.references.in_stored_log() if is_ours else self.references
            contacts = self._contacts(read(data, self.listener, references), display_path)
            is_stored = contacts["upload"].null_count < len(contacts)
            sources = sources_in(to_utf8(data, Faults())) if is_stored else {}
            return [LogContents(display_path, contacts, sources, bool(sources) or is_ours)]
        except Unreadable as fault:
            return [self.refuse(display_path, fault)]

    def _read_archive(
        self, archive: ZipArchive, display_path: str, allowance: Allowance, depth: int
    ) -> list[LogContents]:
        if depth > limits.ARCHIVE_DEPTH:
            raise Unreadable("zip_too_deep", limit=limits.ARCHIVE_DEPTH)
        logs = []
        for name, member in archive.members():
            try:
                logs += self._read(archive.read(member), f"{display_path}/{name}", allowance, depth)
            except Unreadable as fault:
                logs.append(self.refuse(f"{display_path}/{name}", fault))
        if not logs:
            raise Unreadable("zip_without_log")
        return logs

    def _contacts(self, raw_tables: RawTables, display_path: str) -> pa.Table:
        tables, faulty = [], False
        for sheet, records, faults in raw_tables:
            if self.listener:
                records = with_both_calls(records, listener_named(display_path.lower().rpartition("/swl/")[2]))
            tables.append(to_contacts(records, display_path, faults, self.period, self.references))
            faulty |= bool(faults)
            faults.report(self.problems, display_path, sheet, self.held)
        contacts = pa.concat_tables(tables)
        if not len(contacts) and not faulty:
            self.problems.add_warning(Place(display_path), "log_without_contacts")
        return contacts


def _read_text(data: bytes, listener: bool, references: ReferenceRule) -> RawTables:
    faults = Faults()
    yield "", read_text_log(data, faults, listener, references), faults


def _read_sheets(data: bytes, listener: bool, references: ReferenceRule) -> RawTables:
    from site_builder.logs.tabular.workbooks import read_sheets

    return read_sheets(data, listener, references)
