"""The `public_*` views, and a connection that sees nothing else."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.site import Site
from site_builder.support.database import Database, Reader, named_rows, sql_beside

sql = sql_beside(__file__)

PAGE_SIZE = 200
"""The rows on one page of a ranking. Queries find a row's page with the macro `page_of`."""
# Each is the name of a file in sql/, and uses only those before it.
VIEWS = (
    "public_results",
    "public_contacts",
    "public_activators",
    "public_operators",
    "public_callsigns",
    "public_diplomas",
    "public_hidden_numbers",
    "public_award_results",
    "public_progress",
    "public_need_progress",
    "public_logs",
    "public_activity",
    "public_hall_of_fame",
)
# Small, and read for each event in turn.
_STORED = {"public_activators", "public_callsigns", "public_diplomas", "public_hidden_numbers", "public_logs"}
_STORED_IF_SMALL = {"public_results", "public_contacts"}
# These exist only while an event runs.
RUNNING_VIEWS = ("public_calling", "public_calling_offers", "public_calling_plans", "public_on_air")


def of_events(query: Path, events: Sequence[str]) -> str:
    """Limits a query with a column `event` to these events. Its rows keep their order."""
    # With parameters it could not be streamed, and no kept file of another event would be passed over.
    listed = ", ".join(str(duckdb.ConstantExpression(event)) for event in events) or "null"
    return f"from ({query.read_text('utf-8')}) where event in ({listed})"


class PublicReader(Reader):
    def __init__(self, connection: duckdb.DuckDBPyConnection, catalogue: str) -> None:
        super().__init__(connection, catalogue)
        self._groups: dict[str, Sequence[str]] = {}
        self._ahead: dict[Path, dict[str, pa.Table]] = {}

    def read_together(self, groups: Iterable[Sequence[str]]) -> None:
        """Makes each query once for a group of events, since planning it takes as long as reading a usual event."""
        self._groups = {event: group for group in groups for event in group}
        self._ahead = {}

    def for_thread(self) -> "PublicReader":
        """Gives a reader that another thread may use beside this one."""
        other = PublicReader(self.connection.cursor(), "published")
        other._groups = self._groups
        return other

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


def public_views(db: Database, site: Site, preview: bool) -> PublicReader:
    """Makes the views from which the whole site is written. A query that names another table fails."""
    db.run(sql("inputs"))
    db.insert("hidden", ({"callsign": callsign} for callsign in site.settings.hidden))
    db.insert("hidden_times", ({"event": event.id} for event in site.events if event.rules.hide_times))
    db.insert("draft_events", ({"event": event.id} for event in site.events if not event.state.is_listed))
    db.insert("this_build", [{"preview": preview}])
    db.run(sql("hiding"))
    db.run("attach ':memory:' as published")
    db.run("create macro published.number_text(number) as memory.number_text(number)")
    db.run(f"create macro published.page_of(row_number) as (row_number - 1) // {PAGE_SIZE} + 1")
    publish(db, VIEWS)
    return PublicReader(db.connection.cursor(), "published")


def publish(db: Database, views: tuple[str, ...]) -> None:
    for view in views:
        db.make(sql(view), as_view=view not in _STORED and not (db.is_small and view in _STORED_IF_SMALL))
        db.run(f"create view published.{view} as from memory.{view}")
