"""What every format's reader yields: records as they were written, before any value is interpreted."""

import pyarrow as pa

TEXT_COLUMNS = (
    "call",
    "other",  # in a listener's log, the call that `call` was working
    "date",
    "date_off",
    "time",
    "time_off",
    "band",
    "frequency",
    "band_rx",  # this and the next are where the station listened
    "frequency_rx",
    "mode",
    "submode",
    "station",
    "operator",
    "header",  # the station that the file's header names
    "report_sent",
    "report_received",
    "comment",
    "notes",
    "message",
    "talkgroup",
    "prop_mode",
    "swl",
    "own_mode",  # this and the next are from a program's own fields
    "own_mode_group",
    "satellite",
    "complete",
    "claimed",
    "unclaimed",
    "guesses",
    "upload",
    "places",  # the fields that may hold a reference; see `ReferenceRule.text_of`
    "more_references",
)
# `position` orders the records where several share a line. Text is trimmed, and null if empty.
RAW_RECORDS = pa.schema(
    [("position", pa.int64()), ("line", pa.int32()), *((name, pa.string()) for name in TEXT_COLUMNS)]
)

_NONE = RAW_RECORDS.empty_table()
_BATCH = 20_000


class RawRecords:
    """Builds a table of RAW_RECORDS from one record at a time."""

    def __init__(self) -> None:
        self._tables: list[pa.Table] = []
        self._rows: list[dict[str, object]] = []

    def add(self, line: int, values: dict[str, str], position: int = 0) -> None:
        row: dict[str, object] = {name: value for name, value in values.items() if value}
        row["line"], row["position"] = line, position
        self._rows.append(row)
        if len(self._rows) == _BATCH:
            self._pack()

    def take(self) -> pa.Table:
        """All that was added since the last call."""
        if self._rows:
            self._pack()
        tables, self._tables = self._tables, []
        return pa.concat_tables(tables) if tables else _NONE

    def _pack(self) -> None:
        self._tables.append(pa.Table.from_struct_array(pa.array(self._rows, pa.struct(RAW_RECORDS))))
        self._rows = []
