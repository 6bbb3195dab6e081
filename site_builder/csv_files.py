"""The three CSV files of each event."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.database import sql_beside
from site_builder.logs.arrow_helpers import as_lines
from site_builder.logs.csv_cells import csv_cells
from site_builder.output.folder import Folder
from site_builder.results import Results

sql = sql_beside(__file__)


def csv_tables(results: Results, event: Event) -> dict[str, pa.Table]:
    """By path."""
    return {
        f"data/{event.id}/{name}.csv": results.public.event_table(sql(f"{name}_csv"), event.id).drop_columns("event")
        for name in ("results", "contacts", "diplomas")
    }


def write_csv_files(tables: dict[str, pa.Table], folder: Folder) -> None:
    for path, table in tables.items():
        folder.write(path, b"".join(_lines(table)))


def _lines(table: pa.Table) -> Iterator[bytes]:
    yield ",".join(table.column_names).encode() + b"\n"
    for batch in table.to_batches(100_000):
        yield as_lines(pc.binary_join_element_wise(*map(csv_cells, batch.columns), ","))
