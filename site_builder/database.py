"""The in-memory DuckDB database of one run."""

import tempfile
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

SQL = Path(__file__).parent / "scoring/sql"


class Database:
    """Query it with `rows` or `batches`. The head of each file in sql/ describes its table."""

    def __init__(self) -> None:
        # No extension is fetched, and what does not fit in memory is kept out of the site's folder.
        settings: dict[str, Any] = {
            "autoinstall_known_extensions": False,
            "temp_directory": str(Path(tempfile.gettempdir(), f"awardsite-{uuid.uuid4().hex}")),
        }
        self.connection = duckdb.connect(config=settings)
        self.connection.execute("set enable_progress_bar = false")
        self.connection.execute((SQL / "_inputs.sql").read_text("utf-8"))

    def insert(self, table: str, rows: Iterable[dict[str, Any]]) -> None:
        listed = list(rows)
        columns = dict.fromkeys(column for row in listed for column in row)
        if listed:
            self.insert_arrow(table, pa.table({column: [row.get(column) for row in listed] for column in columns}))

    def insert_arrow(self, table: str, rows: pa.Table) -> None:
        self.connection.register("arriving", rows)
        self.connection.execute(f"insert into {table} by name from arriving")
        self.connection.unregister("arriving")

    def make_log_table(self, name: str, schema: pa.Schema) -> None:
        """An empty table for what the log readers give, with its event."""
        self.connection.from_arrow(schema.append(pa.field("event", pa.string())).empty_table()).create(name)

    def make(self, name: str, as_view: bool = False) -> None:
        """Create the table of this name from its file."""
        query = (SQL / f"{name}.sql").read_text("utf-8")
        # The files put the larger side of each join first; DuckDB's guesses of their sizes are far off.
        self.connection.execute("set disabled_optimizers = 'join_order, build_side_probe_side'")
        self.connection.execute(f"create {'view' if as_view else 'table'} {name} as\n{query}")
        self.connection.execute("reset disabled_optimizers")

    def rows(self, query: str, *parameters: Any) -> list[tuple[Any, ...]]:
        return self.connection.execute(query, parameters).fetchall()

    def batches(self, query: str, *parameters: Any, size: int = 2048) -> Iterator[pa.RecordBatch]:
        """Streams a result. Other queries may run meanwhile."""
        with self.connection.cursor() as cursor:
            reader: Any = cursor.sql(query, params=parameters).to_arrow_reader(size)
            yield from reader

    def check(self, name: str) -> list[tuple[Any, ...]]:
        """The rows of one query in sql/checks/."""
        return self.rows((SQL / f"checks/{name}.sql").read_text("utf-8"))
