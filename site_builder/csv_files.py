"""The three CSV files of each event."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import as_lines
from site_builder.output.folder import Folder
from site_builder.results import Results

_QUERIES = {
    "results": """
        select callsign, kind, region, rank, number_text(points) as points, contacts, ranking, region_rank, country
        from results
        where event = $event
        order by kind, ranking desc, rank, callsign
    """,
    "contacts": """
        select
            callsign, kind, signed, station,
            case when hide_times then cast(day as text) else strftime(time, '%Y-%m-%dT%H:%MZ') end as time,
            band, mode, number_text(points) as points, status
        from contacts
        join events using (event)
        where event = $event
        order by id
    """,
    "diplomas": """
        select award, number, callsign, number_text(points) as points, status, issued_on,
            case when $preview and not recorded then 'draft' end as note
        from diplomas
        join awards using (event, award)
        where event = $event
        order by position, number
    """,
}


def write_exports(results: Results, folder: Folder) -> None:
    for event in results.site.events:
        for name, query in _QUERIES.items():
            parameters = {"event": event.id} | ({"preview": results.preview} if "$preview" in query else {})
            table = results.db.connection.sql(query, params=parameters).to_arrow_table()
            folder.write(f"data/{event.id}/{name}.csv", b"".join(_lines(table)))


def _lines(table: pa.Table) -> Iterator[bytes]:
    yield ",".join(table.column_names).encode() + b"\n"
    for batch in table.to_batches(100_000):
        yield as_lines(pc.binary_join_element_wise(*map(_cells, batch.columns), ","))


def _cells(column: pa.Array) -> pa.Array:
    """Quoted only where needed, which Arrow's own writer cannot do, and never read as a formula."""
    encoded = column.dictionary_encode(null_encoding="encode")
    cells = pc.replace_substring_regex(encoded.dictionary.cast(pa.string()).fill_null(""), r"^([=+\-@\t\r])", r"'\1")
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(cells, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(cells, '[",;\r\n]'), quoted, cells).take(encoded.indices)
