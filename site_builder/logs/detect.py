"""Telling formats apart by content, never by name."""

import re
from collections.abc import Collection
from importlib import import_module

import pyarrow as pa

from site_builder.logs.decoding import to_utf8
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.references import NO_REFERENCES, ReferenceRule

_NO_LOGS = {
    "log_is_pdf": rb"\s*%PDF-",
    "log_is_picture": rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|.{4}ftyp",
    "log_is_other_archive": rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|.{257}ustar",
    "log_is_database": rb"SQLite format 3|.{4}Standard (?:Jet|ACE) DB",
    "log_is_lfs_pointer": rb"version https://git-lfs",
}
# Each name is that of a module with a function `read`, which is imported only when it is needed.
# The most usual comes first, which spares searching far for the others.
_SIGNATURES: dict[str, re.Pattern[bytes]] = {
    "adi": re.compile(rb"<\s?(?:(?:CALL|QSO_DATE|TIME_ON|ADIF_VER|BAND|MODE)\s?:\s?[0-9]|EO[HR]\s?>)", re.IGNORECASE),
    "adx": re.compile(rb"<(?:\w{1,50}:)?(?:ADX|RECORDS?)[\s>]", re.IGNORECASE),
    "cabrillo": re.compile(rb"^[ \t]{0,9}(?:START-OF-LOG|QSO ?:[ \t]*[0-9L]\S*\s+\S+\s+[0-9])", re.I | re.MULTILINE),
    "edi": re.compile(rb"\[(?:REG1TEST|QSORecords) ?;", re.IGNORECASE),
}
# What a log of each format leaves in a file that it was joined to.
_TRACES: dict[str, tuple[bytes, ...]] = {
    "adx": (b"<RECORDS>",),
    "adi": (b"<QSO_DATE:8", b"<qso_date:8"),
    "cabrillo": (b"START-OF-LOG:",),
    "edi": (b"[QSORecords;",),
}
_ROW = re.compile(rb"^(?:[^,;\t\n]*[,;\t]){2}", re.MULTILINE)
_LAST_ROW = re.compile(rb"\n(?![A-Za-z-]+:)([^<,;\n]*[,;][^<\n]*+)\s*\Z")
_SAMPLE, _WIDE_SAMPLE, _LONGEST_LINE = 1 << 16, 4 << 20, 2000


def refuse_other_files(data: bytes) -> None:
    for kind, pattern in _NO_LOGS.items():
        if re.match(pattern, data[:1024], re.DOTALL):
            raise Unreadable(kind)


def is_workbook(names: Collection[str]) -> bool:
    """Whether the members of a ZIP file make a workbook. Other office documents are refused."""
    if "word/document.xml" in names or "ppt/presentation.xml" in names:
        raise Unreadable("log_is_document")
    if "Index/Document.iwa" in names:
        raise Unreadable("log_is_apple_document")
    return "xl/workbook.xml" in names or "xl/workbook.bin" in names or ("content.xml" in names and "mimetype" in names)


def read_text_log(
    data: bytes, faults: Faults, listener: bool = False, references: ReferenceRule = NO_REFERENCES
) -> pa.Table:
    """The raw records of a log in any text format."""
    data = to_utf8(data, faults)
    if not data or data.isspace():
        raise Unreadable("log_file_empty")
    if re.search(rb"&lt;call:[0-9]", data[:_SAMPLE], re.IGNORECASE) and b"<" not in data[:_SAMPLE]:
        data = data.replace(b"&lt;", b"<").replace(b"&gt;", b">").replace(b"&amp;", b"&")  # as QRZ's API sends it
    name, start = _first_signature(data[:_SAMPLE])
    before = data[:start] if name else data[:_SAMPLE]
    if name is None or len(_ROW.findall(before)) > 1:
        from site_builder.logs.tabular.delimited import delimiter_of, rows_of
        from site_builder.logs.tabular.reader import looks_like_contact, read_table

        # A signature below a table's first contact is just someone's comment.
        delimiter = delimiter_of(before, listener)
        rows = rows_of(before, delimiter, Faults()) if delimiter else ()
        if delimiter and (name is None or any(looks_like_contact(cells) for _, cells in rows)):
            _warn_of_other_formats(data, "table", faults)
            return read_table(rows_of(data, delimiter, faults), faults, listener=listener, references=references)
    name = name or _first_signature(data[:_WIDE_SAMPLE])[0]
    if name is None:
        raise _not_a_log(data[:_SAMPLE])
    _warn_of_other_formats(data, name, faults)
    records: pa.Table = import_module(f"site_builder.logs.readers.{name}").read(data, faults, references=references)
    return records


def _first_signature(text: bytes) -> tuple[str | None, int]:
    found: list[tuple[str, int]] = []
    for name, pattern in _SIGNATURES.items():
        # Once one is found, only an earlier one matters. No signature is longer than a line.
        end = found[-1][1] + _LONGEST_LINE if found else len(text)
        if match := pattern.search(text, 0, end):
            found.append((name, match.start()))
    return min(found, key=lambda each: each[1]) if found else (None, 0)


def _warn_of_other_formats(data: bytes, name: str, faults: Faults) -> None:
    """A log that was appended to another lies at the file's end."""
    start = max(0, len(data) - _WIDE_SAMPLE)
    for other, traces in _TRACES.items():
        if other != name and (found := [at for trace in traces if (at := data.find(trace, start)) >= 0]):
            faults.add("log_in_two_formats", data.count(b"\n", 0, min(found)) + 1)
    if name not in ("table", "edi") and (row := _LAST_ROW.search(data[-1000:])):
        from site_builder.logs.tabular.reader import looks_like_contact

        if looks_like_contact(re.split(r"[,;]", row[1].decode(errors="replace"))):
            faults.add("log_ends_with_table", data.count(b"\n", 0, data.rfind(row[1])) + 1)


def _not_a_log(start: bytes) -> Unreadable:
    if re.search(rb"<(?:!doctype html|html|table|Workbook)\b", start, re.IGNORECASE):
        return Unreadable("log_is_web_page")
    if start.startswith(b"{\\rtf"):
        return Unreadable("log_is_document")
    if re.match(rb"[0-9]{6}_[0-9]{6} +[0-9.]+ [RT]x ", start):
        return Unreadable("log_is_wsjtx_decodes", name="wsjtx_log.adi")
    return Unreadable("log_format_unknown")
