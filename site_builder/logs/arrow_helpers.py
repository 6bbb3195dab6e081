"""Python functions over Arrow columns, called once for each distinct value."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.radio.callsigns import MAX_LENGTH

Item = TypeVar("Item")
Result = TypeVar("Result")

_FALSE = pa.scalar(False, pa.bool_())
_NO_TEXTS = pa.array([], pa.string())
_MOST_THREADS = 4  # each may hold a whole file in memory
_WORKER = "log-reader"


def in_threads(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Arrow lets other threads run while it works. Work that is already in such a thread is not divided again."""
    threads = min(pa.cpu_count(), _MOST_THREADS, len(items))
    if threads < 2 or threading.current_thread().name.startswith(_WORKER):
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads, _WORKER) as pool:
        return list(pool.map(function, items))


@lru_cache(maxsize=256)
def integer(number: int) -> pa.Scalar:
    """Given a bare number, Arrow looks for optional packages each time, which takes longer than most operations."""
    return pa.scalar(number, pa.int64())


def unchunked(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    if not isinstance(column, pa.ChunkedArray):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def encoded(column: pa.Array | pa.ChunkedArray) -> pa.DictionaryArray:
    """The distinct values of a text column, and each row's index among them."""
    if column.null_count == len(column):
        return pa.DictionaryArray.from_arrays(pa.nulls(len(column), pa.int32()), _NO_TEXTS, safe=False)
    return unchunked(column).dictionary_encode()


def map_distinct(column: pa.Array | pa.ChunkedArray, function: Callable[[str], Any], result: pa.DataType) -> pa.Array:
    """The column may be encoded already. Nulls stay null."""
    if column.null_count == len(column):
        return pa.nulls(len(column), result)
    column = encoded(column)
    return expand_to_rows(pa.array([function(value) for value in column.dictionary.to_pylist()], result), column)


def expand_to_rows(results: pa.Array, column: pa.DictionaryArray) -> pa.Array:
    """From one result for each distinct value of a column to one for each row."""
    return pa.nulls(len(column), results.type) if results.null_count == len(results) else results.take(column.indices)


def coalesce(*columns: pa.Array) -> pa.Array:
    """Like SQL's coalesce, without work for the columns that are all null."""
    filled = [column for column in columns if column.null_count < len(column)] or [columns[0]]
    return pc.coalesce(*filled) if len(filled) > 1 else filled[0]


def only_where(mask: pa.Array, column: pa.Array | pa.ChunkedArray) -> pa.Array:
    """The column, null wherever the mask is not true."""
    return unchunked(pc.if_else(mask, column, pa.scalar(None, column.type)))


def as_lines(texts: pa.Array) -> bytes:
    """Each text with a line end after it."""
    joined: bytes = pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), "\n")[0].as_buffer().to_pybytes()
    return joined + b"\n"


def is_true(mask: pa.Array | pa.ChunkedArray) -> pa.Array:
    return unchunked(pc.coalesce(mask, _FALSE) if mask.null_count else mask)


def callsign_column(column: pa.Array | pa.ChunkedArray, function: Callable[[str], str | None]) -> pa.Array:
    """Apply a function that leaves a plain callsign such as SP5ZZA as it is. Most are, and they bypass Python."""
    column = unchunked(column)
    length = pc.binary_length(column)
    plain = pc.and_(pc.ascii_is_alnum(column), pc.and_not(pc.ascii_is_upper(column), pc.ascii_is_alpha(column)))
    plain = pc.and_(
        plain, pc.and_(pc.greater(length, integer(4)), pc.less_equal(length, integer(MAX_LENGTH)))
    )  # COM1 is not plain
    others = is_true(pc.invert(plain))
    if not others.true_count:
        return column
    return pc.replace_with_mask(column, others, map_distinct(column.filter(others), function, pa.string()))
