"""Reads the public views, and the rows of one event at a time."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from site_builder.database import Reader, named_rows


def of_events(query: Path, events: Sequence[str]) -> str:
    """The query must have a column `event`. Its rows keep their order."""
    # With parameters it could not be streamed, and no kept file of another event would be passed over.
    listed = ", ".join(str(duckdb.ConstantExpression(event)) for event in events)
    return f"from ({query.read_text('utf-8')}) where event in ({listed})"


class PublicReader(Reader):
    def __init__(self, connection: duckdb.DuckDBPyConnection, catalogue: str) -> None:
        super().__init__(connection, catalogue)
        self._groups: dict[str, Sequence[str]] = {}
        self._ahead: dict[Path, dict[str, pa.Table]] = {}

    def read_together(self, groups: Iterable[Sequence[str]]) -> None:
        """Planning a query takes as long as reading a usual event, so it is then made once for each group of events."""
        self._groups = {event: group for group in groups for event in group}
        self._ahead = {}

    def event_table(self, query: Path, event: str) -> pa.Table:
        if event not in self._ahead.get(query, ()):
            group = self._groups.get(event, [event])
            wanted = group[group.index(event) :]
            rows = self.table(of_events(query, wanted))
            self._ahead[query] = {
                each: rows.filter(pc.equal(rows["event"], pa.scalar(each, pa.string()))) if wanted[1:] else rows
                for each in wanted
            }
        return self._ahead[query].pop(event)

    def event_rows(self, query: Path, event: str) -> list[Any]:
        """Named tuples, as from `rows`."""
        table = self.event_table(query, event)
        return named_rows(table.column_names, zip(*(column.to_pylist() for column in table.columns), strict=True))
