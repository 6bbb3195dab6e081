"""XLSX, XLS and ODS: each sheet is a table."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from site_builder.logs import limits
from site_builder.logs.faults import Faults, Unreadable
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.tabular.delimited import delimiter_of, rows_of
from site_builder.logs.tabular.headings import columns_of, is_heading_row
from site_builder.logs.tabular.reader import Row, read_table

_PROGRAM = Path(__file__).with_name("workbook_process.py")


def read_sheets(
    data: bytes, listener: bool, references: ReferenceRule = NO_REFERENCES
) -> Iterator[tuple[str, pa.Table, Faults]]:
    """Yields for each sheet its number, if there are several, its raw records and its faults. Lines are rows."""
    sheets = sheets_of(data)
    found = False
    for number, (name, hidden, rows) in enumerate(sheets, 1):
        faults = Faults()
        rows = _split_first_column(rows, faults, listener)
        records = read_table(rows, faults, name, listener, references)
        if hidden and len(records):
            faults.add("sheet_hidden", records["line"][0].as_py())
        if len(records) or faults or any(is_heading_row(columns_of(cells)) for _, cells in rows):
            found = True
            yield str(number) if len(sheets) > 1 else "", records, faults
    if not found:
        raise Unreadable("workbook_without_contacts")


def sheets_of(data: bytes) -> list[tuple[str, bool, list[Row]]]:
    """The name of each sheet, whether it is hidden, and its rows."""
    command = [sys.executable, "-P", str(_PROGRAM), str(limits.WORKBOOK_MEMORY)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=True)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise Unreadable("workbook_unreadable") from None
    sheets: list[tuple[str, bool, list[Row]]] = []
    for line in done.stdout.splitlines():
        item = json.loads(line)
        if isinstance(item, dict):
            sheets.append((item["name"], item["hidden"], []))
        else:
            sheets[-1][2].append((item[0], item[1]))
    return sheets


def _split_first_column(rows: list[Row], faults: Faults, listener: bool) -> list[Row]:
    """A CSV file opened in an Excel that expects another delimiter has each whole row in its first cell."""
    if not rows or any(any(cells[1:]) for _, cells in rows):
        return rows
    text = "\n".join(" ".join(cells[0].splitlines()) for _, cells in rows).encode()
    delimiter = delimiter_of(text[: limits.FIELD_BYTES], listener)
    return [(rows[line - 1][0], cells) for line, cells in rows_of(text, delimiter, faults)] if delimiter else rows
