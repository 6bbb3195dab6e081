"""Values as the cells of a CSV file."""

import pyarrow as pa
import pyarrow.compute as pc

_LIKE_A_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NEEDS_QUOTES = '[",;\r\n]'


def csv_cells(column: pa.Array) -> pa.Array:
    """Quoted only where needed, which Arrow's own writer cannot do, and never read as a formula. Null is empty."""
    encoded = column.dictionary_encode(null_encoding="encode")
    cells = encoded.dictionary.cast(pa.string()).fill_null("")
    if not pc.match_substring_regex(cells, f"{_LIKE_A_FORMULA}|{_NEEDS_QUOTES}").true_count:
        return cells.take(encoded.indices)
    cells = pc.replace_substring_regex(cells, _LIKE_A_FORMULA, r"'\1")
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(cells, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(cells, _NEEDS_QUOTES), quoted, cells).take(encoded.indices)
