"""ADI, the text form of ADIF, read in bulk with Arrow.

The file is split at each `<`, and each distinct piece is classified once. A record whose pieces are all regular is put
together by array operations. Any other goes to `AdiParser`, which alone decides what damage means.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs import limits
from site_builder.logs.arrow_helpers import in_threads, integer
from site_builder.logs.decoding import as_arrow_text
from site_builder.logs.faults import Faults
from site_builder.logs.raw_records import RAW_RECORDS, TEXT_COLUMNS
from site_builder.logs.readers.adi_parser import AdiParser, parse_tag
from site_builder.logs.readers.adif import column_of
from site_builder.logs.references import BETWEEN_FIELDS, NO_REFERENCES, ReferenceRule

BLOCK_BYTES = 2 << 20  # small enough for the processor's cache

_END_MARK = re.compile(rb"<EOR>", re.IGNORECASE)
# What a piece is: one of these, or the index of the column that it fills.
_UNUSED, _UNUSED_APP, _END, _IRREGULAR = -1, -2, -3, -4


@dataclass(frozen=True)
class _Block:
    """The records of a stretch of the file, as they are if nothing in it is irregular."""

    start: int
    columns: dict[str, pa.Array]  # `line` counts from the line of `start`
    ends: pa.Array  # the position after each record
    irregular: list[int]


def read(
    data: bytes, faults: Faults, block_bytes: int = BLOCK_BYTES, references: ReferenceRule = NO_REFERENCES
) -> pa.Table:
    parser = AdiParser(data, faults, references)
    position = parser.read_record(0)  # with the header
    tables = []
    for block in in_threads(lambda span: _split(data, *span, references), _spans(data, position, block_bytes)):
        while position < len(data) and data.find(b"<", position, block.start) >= 0:
            position = parser.read_record(position)
        tables.append(parser.records.raw.take())
        table, position = _corrected(block, parser, position)
        tables.append(table)
    while position < len(data):
        position = parser.read_record(position)
    return pa.concat_tables([*tables, parser.records.raw.take()])


def _spans(data: bytes, position: int, size: int) -> list[tuple[int, int]]:
    """Stretches from a `<` to an end mark. One that is far too long is damaged, and left to the plain parser."""
    spans = []
    while (start := data.find(b"<", position)) >= 0:
        mark = _END_MARK.search(data, start + size)
        position = mark.end() if mark else len(data)
        if position - start < size + BLOCK_BYTES:
            spans.append((start, position))
    return spans


def _corrected(block: _Block, parser: AdiParser, position: int) -> tuple[pa.Table, int]:
    """The block's raw records from `position` on, with the irregular ones read again, and the position after them."""
    records, count = parser.records, len(block.ends)
    columns = dict(block.columns)
    columns["line"] = pc.add(columns["line"], pa.scalar(records.lines.at(block.start), pa.int32()))
    columns["header"] = pa.repeat(pa.scalar(records.header or None, pa.string()), count)
    if count:
        records.lines.skip_to(columns["position"][-1].as_py(), columns["line"][-1].as_py())
    if not block.irregular and position <= block.start:
        return _table(columns), block.ends[-1].as_py() if count else position

    ends: list[int] = block.ends.to_pylist()
    passed = bisect_right(ends, position)  # these lay inside a value of an earlier record
    regular = [False] * passed + [True] * (count - passed)
    header_from, headers = [0], [records.header]
    for index in block.irregular:
        if regular[index]:
            position = parser.read_record(ends[index - 1] if index else position)
            passed = bisect_right(ends, position)
            regular[index:passed] = [False] * (passed - index)
            if records.header != headers[-1]:
                header_from.append(position + 1)
                headers.append(records.header)
    if len(headers) > 1:
        columns["header"] = pa.array([headers[bisect_right(header_from, end) - 1] or None for end in ends], pa.string())
    table = pa.concat_tables([_table(columns).filter(pa.array(regular, pa.bool_())), records.raw.take()])
    return table.sort_by("position"), max([position, *ends[-1:]])


def _table(columns: dict[str, pa.Array]) -> pa.Table:
    nothing = pa.nulls(len(columns["line"]), pa.string())
    return pa.table([columns.get(name, nothing) for name in RAW_RECORDS.names], schema=RAW_RECORDS)


def _split(data: bytes, start: int, end: int, references: ReferenceRule) -> _Block:
    """Cut a stretch into pieces such as `CALL:6>SP5ZZA `, and those into records."""
    split = pc.split_pattern(as_arrow_text(memoryview(data)[start:end]), "<").values
    encoded = split.slice(1).dictionary_encode()
    pieces = encoded.indices
    kind_of, value_of, tag_length_of, rank_of = _classify(encoded.dictionary, references)
    kinds = kind_of.take(pieces)
    marks = pc.indices_nonzero(pc.equal(kinds, _kind(_END))).cast(pa.int64())
    count = len(marks)
    used = marks[-1].as_py() + 1 if count else 0
    record_of = pc.cumulative_sum(pc.equal(kinds[:used], _kind(_END)).cast(pa.int32()))
    by_kind, irregular = _columns(kinds[:used], pieces[:used], record_of, value_of, count)
    columns = {"call": pa.nulls(count, pa.string())} | {TEXT_COLUMNS[kind]: each for kind, each in by_kind.items()}
    if columns["call"].null_count:
        irregular.update(pc.indices_nonzero(columns["call"].is_null()).to_pylist())
    if rank_of.null_count < len(rank_of):
        ranks = rank_of.take(pieces[:used])
        ranks, wanted, owners = (each.filter(ranks.is_valid()) for each in (ranks, pieces[:used], record_of))
        by_rank, repeated = _columns(ranks, wanted, owners, value_of, count)
        irregular |= repeated
        if by_rank:
            columns["places"] = pc.binary_join_element_wise(*by_rank.values(), BETWEEN_FIELDS, null_handling="replace")

    # Splitting dropped one `<` before each piece, so a piece's place in the stretch is its offset plus its index.
    offsets = pa.Array.from_buffers(pa.int32(), len(split) + 1, [None, split.buffers()[1]]).slice(1)
    firsts = pa.concat_arrays([pa.array([0], pa.int64()), pc.add(marks, integer(1))])[:count]
    columns["position"] = pc.add(pc.add(offsets.take(firsts), firsts), integer(start))
    ends = pc.add(
        pc.add(offsets.take(marks), marks), pc.add(tag_length_of.take(pieces.take(marks)), integer(start + len("<>")))
    )
    lines = pc.cumulative_sum(pc.count_substring(encoded.dictionary, "\n").take(pieces))
    columns["line"] = pa.concat_arrays([pa.array([0], pa.int32()), lines.take(marks)])[:count]
    return _Block(start, columns, ends, sorted(irregular))


def _columns(
    kinds: pa.Array, pieces: pa.Array, record_of: pa.Array, value_of: pa.Array, count: int
) -> tuple[dict[int, pa.Array], set[int]]:
    """The value of each kind of piece in each record, and the records for which that cannot be trusted."""
    by_kind = pc.array_sort_indices(kinds)  # stable, so each kind stays in the file's order
    runs = pc.run_end_encode(kinds.take(by_kind))
    columns = {}
    irregular: set[int] = set()
    for kind, (start, end) in zip(runs.values.to_pylist(), pairwise([0, *runs.run_ends.to_pylist()]), strict=True):
        if kind == _IRREGULAR:
            irregular.update(pc.unique(record_of.take(by_kind[start:end])).to_pylist())
        elif kind >= 0:
            owners, chosen = record_of.take(by_kind[start:end]), pieces.take(by_kind[start:end])
            twice = pc.equal(owners[1:], owners[:-1])
            if twice.true_count or len(owners) < count:
                irregular.update(owners[1:].filter(twice).to_pylist())
                chosen = chosen.take(pc.inverse_permutation(owners, max_index=count - 1))
            columns[kind] = value_of.take(chosen)
    return columns, irregular


def _classify(pieces: pa.Array, references: ReferenceRule) -> tuple[pa.Array, pa.Array, pa.Array, pa.Array]:
    """The kind, the value, the length of the tag and the `ReferenceRule.rank` of each distinct piece."""
    halves = pc.split_pattern(pieces, ">", max_splits=1)
    tags = halves.values.take(halves.offsets[:-1])
    text = halves.values.take(pc.subtract(halves.offsets[1:], integer(1)))
    encoded = tags.cast(pa.binary()).dictionary_encode()
    classified = [_classify_tag(tag) for tag in encoded.dictionary.to_pylist()]
    kinds = pa.array([kind for kind, _ in classified], pa.int8()).take(encoded.indices)
    stated = pa.array([length for _, length in classified], pa.int32()).take(encoded.indices)

    trimmed = pc.ascii_rtrim_whitespace(text)
    values = pc.ascii_ltrim_whitespace(trimmed)
    size, characters = pc.binary_length(text), pc.utf8_length(text)
    fits_bytes = pc.and_(pc.less_equal(pc.binary_length(trimmed), stated), pc.less_equal(stated, size))
    within = pc.less_equal(stated, characters)
    # A remark may follow a field that we do not use.
    unused, ranks = pc.less(kinds, _kind(0)), pa.nulls(len(pieces), pa.int32())
    if references:
        names = (parse_tag(tag[:150])[0] for tag in encoded.dictionary.to_pylist())
        ranks = pa.array(map(references.rank, names), pa.int32()).take(encoded.indices)
        unused = pc.and_(unused, ranks.is_null())
    fits = pc.or_(fits_bytes, pc.and_(within, pc.or_(unused, pc.less_equal(pc.utf8_length(trimmed), stated))))
    regular = pc.and_(pc.equal(pc.list_value_length(halves), integer(2)), pc.or_(fits, pc.equal(kinds, _kind(_END))))
    regular = pc.and_(regular, pc.or_(pc.less_equal(size, integer(limits.FIELD_BYTES)), pc.equal(kinds, _kind(_END))))
    of_app = pc.equal(kinds, _kind(_UNUSED_APP))
    if of_app.true_count:
        regular = pc.and_not(regular, pc.and_(of_app, pc.starts_with(pc.ascii_upper(values), "TG")))
        kinds = pc.if_else(of_app, _kind(_UNUSED), kinds)
    values = pc.if_else(pc.equal(pc.binary_length(values), integer(0)), pa.scalar(None, pa.string()), values)
    return pc.if_else(regular, kinds, _kind(_IRREGULAR)), values, pc.binary_length(tags), ranks


def _classify_tag(tag: bytes) -> tuple[int, int]:
    """The kind of piece that a tag begins, and its stated length."""
    if not 1 <= len(tag) <= 150:
        return _IRREGULAR, 0
    name, length = parse_tag(tag)
    if name == "EOR":
        return _END, 0
    if length is None or length > limits.FIELD_BYTES or name in ("EOH", "EH"):
        return _IRREGULAR, 0
    if column := column_of(name):
        return TEXT_COLUMNS.index(column), length
    return _UNUSED_APP if name.startswith("APP_") else _UNUSED, length


def _kind(number: int) -> pa.Scalar:
    return pa.scalar(number, pa.int8())
