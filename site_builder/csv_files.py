"""The three CSV files of each event."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.database import sql_beside
from site_builder.logs.arrow_helpers import as_lines
from site_builder.logs.csv_cells import csv_cells
from site_builder.output.folder import Folder
from site_builder.results import Results

sql = sql_beside(__file__)


def write_csv_files(results: Results, folder: Folder) -> None:
    for event in results.site.events:
        for name in ("results", "contacts", "diplomas"):
            table = results.public.table(sql(f"{name}_csv"), event=event.id)
            folder.write(f"data/{event.id}/{name}.csv", b"".join(_lines(table)))


def _lines(table: pa.Table) -> Iterator[bytes]:
    yield ",".join(table.column_names).encode() + b"\n"
    for batch in table.to_batches(100_000):
        yield as_lines(pc.binary_join_element_wise(*map(csv_cells, batch.columns), ","))
