"""The in-memory DuckDB database of one run, and the .sql files that are run on it."""

import tempfile
import uuid
from collections import namedtuple
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import duckdb
import pyarrow as pa

Query = str | Path
"""A line or two of SQL, or a .sql file. Its parameters are given in order for ?, or by name for $name."""
Fields = TypeVar("Fields", bound=NamedTuple)
# On few rows, these of DuckDB's optimisers take longer than they save.
_ONLY_FOR_MANY_ROWS = ("statistics_propagation", "common_subplan", "join_filter_pushdown", "projection_pullup")
_WORTH_COMPRESSING = 250_000_000  # bytes
_parsed: dict[str, list[duckdb.Statement]] = {}
"""By their text. A process that builds again, as a preview does, need not parse them again."""


def sql_beside(module_file: str) -> Callable[[str], Path]:
    """Finds a file by its name in the folder sql/ beside a module: `sql = sql_beside(__file__)`, `sql("totals")`."""
    return lambda name: Path(module_file).parent / "sql" / f"{name}.sql"


@cache
def _getter(names: tuple[str, ...]) -> Callable[[Any], tuple[Any, ...]]:
    return attrgetter(*names)


def fields_of(kind: type[Fields], row: Any) -> Fields:
    """A named tuple from the row's columns of the same names. The row may have more."""
    return kind._make(_getter(kind._fields)(row))


def _text(query: Query) -> str:
    return query.read_text("utf-8") if isinstance(query, Path) else query


@cache
def _row_type(columns: tuple[str, ...]) -> Any:
    return namedtuple("Row", columns, rename=True)


def named_rows(columns: Iterable[str], rows: Iterable[tuple[Any, ...]]) -> list[Any]:
    return list(map(partial(tuple.__new__, _row_type(tuple(columns))), rows))


class Reader:
    """Runs queries on the tables and views of one catalogue."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, catalogue: str) -> None:
        self.connection = connection
        self._use = f"use {catalogue}"
        connection.execute(self._use)

    def _execute(self, query: Query, parameters: object = None) -> duckdb.DuckDBPyConnection:
        if (text := _text(query)) not in _parsed:
            _parsed[text] = self.connection.extract_statements(text)
        for statement in _parsed[text]:
            self.connection.execute(statement, parameters)
        return self.connection

    def rows(self, query: Query, /, *values: Any, **named: Any) -> list[Any]:
        """Named tuples, with a field for each column."""
        found = self._execute(query, named or values)
        return named_rows([column[0] for column in found.description], found.fetchall())

    def rows_as(self, kind: type[Fields], query: Query, /, *values: Any, **named: Any) -> list[Fields]:
        """Gives the rows as a class whose fields are some of the columns, so that their use is type-checked."""
        return [fields_of(kind, row) for row in self.rows(query, *values, **named)]

    def column(self, query: Query, /, *values: Any, **named: Any) -> list[Any]:
        """Of a query that has one."""
        return [value for (value,) in self._execute(query, named or values).fetchall()]

    def has_rows(self, query: str) -> bool:
        return bool(self.column(f"select 1 from ({query}) limit 1"))

    def table(self, query: Query, /, **named: Any) -> pa.Table:
        return self.connection.sql(_text(query), params=named).to_arrow_table()

    def batches(self, query: Query, size: int = 2048) -> Iterator[pa.RecordBatch]:
        """Streams a result. Other queries may run meanwhile."""
        with self.connection.cursor() as cursor:
            reader: Any = cursor.execute(self._use).sql(_text(query)).to_arrow_reader(size)
            yield from reader


class Database(Reader):
    """All tables, with much in them that must not be published."""

    def __init__(self) -> None:
        # No extension is fetched, and what does not fit in memory is kept out of the site's folder.
        settings: dict[str, Any] = {
            "autoinstall_known_extensions": False,
            "temp_directory": str(Path(tempfile.gettempdir(), f"awardsite-{uuid.uuid4().hex}")),
        }
        if pa.cpu_count() == 1:  # in a worker
            settings["threads"] = 1
        super().__init__(duckdb.connect(config=settings), "memory")
        self.run("set enable_progress_bar = false")
        self.descriptions: dict[str, str] = {}
        """By table: the comment at the head of its file."""
        self.is_small = False

    def plan_for(self, is_small: bool) -> None:
        """Says whether there are so few contacts that planning a query takes longer than running it."""
        self.is_small = is_small
        self._optimise_without()

    def _optimise_without(self, *optimisers: str) -> None:
        self.run(f"set disabled_optimizers = '{','.join(optimisers + _ONLY_FOR_MANY_ROWS * self.is_small)}'")

    def run(self, statements: Query) -> None:
        self._execute(statements)

    def insert(self, table: str, rows: Iterable[dict[str, Any]]) -> None:
        listed = list(rows)
        columns = dict.fromkeys(column for row in listed for column in row)
        if listed:
            self.insert_arrow(table, pa.table({column: [row.get(column) for row in listed] for column in columns}))

    def insert_arrow(self, table: str, rows: pa.Table) -> None:
        self.connection.register("arriving", rows)
        self.run(f"insert into {table} by name from arriving")
        self.connection.unregister("arriving")

    def make_log_table(self, name: str, schema: pa.Schema) -> None:
        """An empty table for what the log readers give, with its event."""
        self.connection.from_arrow(schema.append(pa.field("event", pa.string())).empty_table()).create(name)

    def rename(self, name: str, new_name: str) -> None:
        """Of a table or a view."""
        is_view = self.column("select 1 from duckdb_views() where schema_name = 'main' and view_name = ?", name)
        self.run(f"alter {'view' if is_view else 'table'} {name} rename to {new_name}")

    def describe(self, file: Path) -> None:
        lines = _text(file).splitlines()
        self.descriptions[file.stem] = " ".join(line[3:] for line in lines if line.startswith("-- "))

    def make(self, file: Path, as_view: bool = False) -> None:
        """Create or replace a table that is named after the file, from its one query."""
        self.describe(file)
        # The files put the larger side of each join first; DuckDB's guesses of their sizes are far off.
        self._optimise_without("join_order", "build_side_probe_side")
        self.run(f"create or replace {'view' if as_view else 'table'} {file.stem} as\n{_text(file)}")
        self._optimise_without()
        if not self.is_small and not as_view:
            self._compress()

    def _compress(self) -> None:
        """Compresses the tables in memory, once they are so large that this is worth its time."""
        if self.column("select sum(memory_usage_bytes) from duckdb_memory()")[0] > _WORTH_COMPRESSING:
            self.run("checkpoint")
