"""A scored site for commands that only look into it, and the organiser's own queries on its tables."""

import csv
import textwrap
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import TextIO

import duckdb

from site_builder.config.loading import load_site
from site_builder.problems import errors_only
from site_builder.standings.results import Results, load_results
from site_builder.support.database import Database
from site_builder.support.terminal_text import aligned, format_value

MAIN_TABLES = ("results", "contacts", "diplomas", "progress", "need_progress", "activators", "logs")
_LOCKS = (
    "set temp_directory = ''",
    "set autoload_known_extensions = false",
    "set enable_external_access = false",
    "set disabled_filesystems = 'LocalFileSystem'",
    "set lock_configuration = true",
)


def scored_site(root: Path, now: datetime) -> Results:
    """Raises Stop with the errors. Warnings are left to `check`, since they would bury the answer."""
    with errors_only() as problems:
        return load_results(load_site(root, problems, now=now), now, problems)


class BadQuery(Exception):
    """With a message for the user."""


def run_query(db: Database, query: str) -> Iterator[list[str]]:
    """The header, then the rows. The database is shut off from files and the network for good."""
    for lock in _LOCKS:
        db.run(lock)
    try:
        statements = db.connection.extract_statements(query)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            raise BadQuery("give one query that only reads, like: select * from results")
        found = db.connection.sql(query)
        # DuckDB spells lists, intervals and the like better than Python does.
        columns = [
            f"#{place}" if kind.id in ("decimal", "timestamp") else f"cast(#{place} as text)"
            for place, kind in enumerate(found.types, 1)
        ]
        batches = found.project(", ".join(columns)).to_arrow_reader(2048)
        yield list(found.columns)
        for batch in batches:
            yield from map(list, zip(*(map(format_value, column.to_pylist()) for column in batch.columns), strict=True))
    except duckdb.PermissionException:
        raise BadQuery("a query cannot use files or the network; to keep its result, add > result.csv") from None
    # Arrow passes on a failure among the rows as an OSError.
    except (duckdb.Error, OSError, ValueError, OverflowError) as error:
        raise BadQuery(f"{error}\n`awardsite sql` lists the tables and their columns.") from None


def write_csv(rows: Iterable[list[str]], stream: TextIO) -> None:
    csv.writer(stream, lineterminator="\n").writerows(rows)


def write_table(rows: Iterable[list[str]], stream: TextIO) -> None:
    stream.writelines(f"{line}\n" for line in aligned(list(rows)))


def describe_tables(db: Database) -> str:
    lines = []
    for table in MAIN_TABLES:
        columns = ", ".join(row.column_name for row in db.rows(f"describe {table}"))
        lines += [table, *_indented(db.descriptions[table]), *_indented(f"Columns: {columns}"), ""]
    others = ", ".join(name for name in db.column("show tables") if name not in MAIN_TABLES)
    return "\n".join([*lines, "The steps on the way, which may change between versions", *_indented(others)])


def _indented(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="  ", subsequent_indent="  ")
