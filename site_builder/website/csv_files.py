"""The three CSV files of each event, and the list from which an organiser posts paper diplomas."""

import csv
import io
from collections.abc import Collection, Iterator, Sequence
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.awards import Award
from site_builder.config.event import Event
from site_builder.logs.arrow_helpers import as_lines
from site_builder.logs.csv_text import csv_cells
from site_builder.output.folder import Folder
from site_builder.rules.wording.places import country_name
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside

sql = sql_beside(__file__)
COLUMNS = ("event", "callsign", "country", "award", "title", "number", "issued_on", "look_up")
TO_FILL_IN = ("name", "address", "posted_on")


def csv_tables(results: Results, event: Event) -> dict[str, pa.Table]:
    """An event's published tables, by path."""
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


def postal_rows(
    results: Results, event: Event, awards: Sequence[Award], callsigns: Collection[str] = ()
) -> list[list[str]]:
    """Lists the rows of these callsigns, or without any, of everyone."""
    language = results.languages[0]
    titles = {award.id: language.text(award.title) for award in awards}
    country = cache(lambda name: country_name(name, language))
    return [
        [
            *(event.id, row.callsign, country(row.country), row.award, titles[row.award]),
            *(row.number, str(row.issued_on or ""), f"https://www.qrz.com/db/{row.callsign}"),
        ]
        for row in results.public.event_rows(sql("postal_list"), event.id)
        if row.award in titles and (not callsigns or row.callsign in callsigns)
    ]


def as_csv(rows: list[list[str]]) -> bytes:
    """Writes CSV with the mark by which a spreadsheet knows UTF-8, and no cell that it would take for a formula."""
    text = io.StringIO()
    safe = ([f"'{cell}" if cell.startswith(tuple("=+-@")) else cell for cell in row] for row in rows)
    csv.writer(text).writerows([(*COLUMNS, *TO_FILL_IN), *(row + [""] * len(TO_FILL_IN) for row in safe)])
    return text.getvalue().encode("utf-8-sig")
