"""Values as the cells of a CSV file, and contacts as the CSV that `awardsite read` prints."""

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import as_lines, callsign_column, in_threads, unchunked
from site_builder.logs.stations import stations_of
from site_builder.problems import printable
from site_builder.radio.callsigns import home_call, is_callsign

_LIKE_A_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NEEDS_QUOTES = '[",;\r\n]'
_HEADINGS = b"station,callsign,signed,time,band,mode\n"
_ROWS_AT_ONCE = 50_000


def csv_cells(column: pa.Array) -> pa.Array:
    """Quoted only where needed, which Arrow's own writer cannot do, and never read as a formula. Null is empty."""
    encoded = column.dictionary_encode(null_encoding="encode")
    cells = encoded.dictionary.cast(pa.string()).fill_null("")
    if not pc.match_substring_regex(cells, f"{_LIKE_A_FORMULA}|{_NEEDS_QUOTES}").true_count:
        return cells.take(encoded.indices)
    cells = pc.replace_substring_regex(cells, _LIKE_A_FORMULA, r"'\1")
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(cells, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(cells, _NEEDS_QUOTES), quoted, cells).take(encoded.indices)


def csv_chunks(log: pa.Table) -> list[bytes]:
    # Calls are judged for the whole log at once, so that each distinct one is judged once.
    homes = callsign_column(log["signed"], lambda call: home_call(call) if is_callsign(call) else None)
    shown = log["signed"]
    if homes.null_count:
        # Whatever was logged as a call stays text, in a terminal and in a spreadsheet.
        shown = csv_cells(callsign_column(shown, printable))
        homes = pc.coalesce(homes, shown)
    log = log.append_column("home", homes).append_column("shown", shown)
    parts = [log.slice(start, _ROWS_AT_ONCE) for start in range(0, len(log), _ROWS_AT_ONCE)]
    return [_HEADINGS, *in_threads(_lines, parts)]


def _lines(log: pa.Table) -> bytes:
    cells = stations_of(log, listed=()), log["home"], log["shown"], _times(log["time"]), log["band"], log["mode"]
    return as_lines(unchunked(pc.binary_join_element_wise(*cells, ",", null_handling="replace")))


def _times(times: pa.ChunkedArray) -> pa.Array:
    # A cast writes 2025-05-10 12:00:00. It is many times as quick as strftime, and needs no time zone database.
    encoded = unchunked(times).dictionary_encode()
    text = pc.binary_replace_slice(encoded.dictionary.cast(pa.string()), 10, 11, "T")
    return pc.binary_replace_slice(text, 16, 19, "Z").take(encoded.indices)
