"""Records as short texts, so that whole logs are compared as sets and Python looks only at what differs."""

import zlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import as_lines, unchunked
from site_builder.logs.readers.sources import UploadSource
from site_builder.logs.store.changes import Record
from site_builder.logs.store.details import MORE
from site_builder.logs.times import EPOCH, minutes_since_epoch

_SEPARATOR = "\t"


class Key(NamedTuple):
    """The values by which two records are the same one."""

    minute: int
    """Since 1970."""
    call: str
    other: str
    band: str
    mode_path: str

    @staticmethod
    def parse(text: str) -> "Key":
        minute, *rest = text.split(_SEPARATOR)
        return Key(int(minute), *rest)

    def text(self) -> str:
        return _SEPARATOR.join(map(str, self))

    def record(self, void: bool = False) -> Record:
        mode = self.mode_path.rstrip("/").rpartition("/")[2]
        return Record(time_at(self.minute), self.call, self.band, mode, self.other, void)


def time_at(minute: int) -> datetime:
    return EPOCH + timedelta(minutes=minute)


def fingerprint(text: str) -> int:
    return zlib.crc32(text.encode())


class Records:
    """A table of `contacts.LOG`. Each list has an entry for each row, and is made only when it is needed."""

    def __init__(self, table: pa.Table) -> None:
        self.table = table

    def _texts(self, *columns: Any) -> list[str]:
        if not len(self.table):
            return []
        texts = (column.cast(pa.string()) for column in columns)
        joined = pc.binary_join_element_wise(*texts, _SEPARATOR, null_handling="replace")
        return as_lines(unchunked(joined)).decode().split("\n")[:-1]

    @cached_property
    def _stem_columns(self) -> list[Any]:
        # Only a call that is no callsign can hold a separator.
        call = pc.replace_substring(pc.replace_substring(self.table["signed"], _SEPARATOR, " "), "\n", " ")
        return [call, self.table["other"], self.table["band"], self.table["mode_path"]]

    @cached_property
    def minutes(self) -> pa.Array:
        return minutes_since_epoch(self.table["time"])

    @cached_property
    def keys(self) -> list[str]:
        """As `Key.text` gives them."""
        return self._texts(self.minutes, *self._stem_columns)

    @cached_property
    def stems(self) -> list[str]:
        """The keys without their times."""
        return self._texts(*self._stem_columns)

    @cached_property
    def calls(self) -> list[str]:
        return self._texts(self._stem_columns[0])

    @cached_property
    def details(self) -> list[str]:
        """As `Details.parse` reads them."""
        reference = self.table["reference"]
        marked = pc.binary_join_element_wise(reference, MORE, "")
        reference = pc.if_else(self.table["more_references"], marked, reference)
        return self._texts(reference, self.table["operator"], self.table["station"])

    @cached_property
    def has_twins(self) -> bool:
        """Whether two rows have one key."""
        return len(set(self.keys)) < len(self.table)

    @cached_property
    def prints(self) -> list[int]:
        """What a removal knows a record by. It leaves out the values that a later release may read differently."""
        return list(map(fingerprint, self._texts(self.minutes, self._stem_columns[0], self.table["operator"])))

    @cached_property
    def void(self) -> set[int]:
        """The rows that are marked as unclaimed or not completed."""
        valid = pc.and_kleene(self.table["complete"], self.table["claimed"]).fill_null(True)
        return set(pc.indices_nonzero(pc.invert(valid)).to_pylist()) if len(self.table) else set()

    def end_of(self, row: int) -> int | None:
        end = self.table["ends"][row]
        return end.value // 60 if end.is_valid else None


@dataclass(frozen=True, eq=False)
class Log:
    """One upload, or one owner's records in a file that someone put into the site."""

    id: str
    file: str
    owner: str | None
    """The station that it names, or the listener or hunter whose own log it is."""
    records: Records = field(repr=False)
    rows: Sequence[int] = field(repr=False)
    source: UploadSource
    by_hand: bool = False
    lacks: str | None = None
    """The id of an upload that holds some of its records, and whose file is gone."""

    def pick(self, values: Sequence[Any], rows: Iterable[int] | None = None) -> list[Any]:
        """Takes this log's entries, or those of some rows, from one of the lists of `records`."""
        return list(map(values.__getitem__, self.rows if rows is None else rows))

    def table(self, rows: Collection[int] | None = None) -> pa.Table:
        chosen, table = self.rows if rows is None else rows, self.records.table
        return table if len(chosen) == len(table) else table.take(pa.array(sorted(chosen), pa.int64()))

    @cached_property
    def span(self) -> tuple[int, int]:
        """Its first and last minute."""
        minutes = self.records.minutes
        if len(self.rows) < len(minutes):
            minutes = minutes.take(pa.array(self.rows, pa.int64()))
        edges = pc.min_max(minutes).as_py()
        return edges["min"] or 0, edges["max"] or 0

    @cached_property
    def row_of(self) -> dict[str, int]:
        """A row of each key."""
        return dict(zip(self.pick(self.records.keys), self.rows, strict=True))

    @cached_property
    def details(self) -> dict[str, str]:
        """By key: a line for the details of each of its rows."""
        pairs = list(zip(self.pick(self.records.keys), self.pick(self.records.details), strict=True))
        if len(pairs) == len(self.row_of):
            return dict(pairs)
        return {key: "\n".join(text for _, text in own) for key, own in groupby(sorted(pairs), itemgetter(0))}

    @cached_property
    def stems(self) -> list[str]:
        """One for each key."""
        return self.pick(self.records.stems, self.row_of.values())

    @cached_property
    def distinct_stems(self) -> set[str]:
        return set(self.stems)

    @cached_property
    def marked(self) -> set[str]:
        """The keys that it has only as unclaimed or not completed."""
        keys, void = self.records.keys, self.records.void
        marked = set(self.pick(keys, void.intersection(self.rows))) if void else set()
        return marked and marked.difference(self.pick(keys, set(self.rows) - void))

    def rows_in(self, prints: Collection[int] | None) -> Sequence[int]:
        """Picks the rows with these fingerprints. None stands for all."""
        return self.rows if prints is None else [row for row in self.rows if self.records.prints[row] in prints]


def as_log(table: pa.Table) -> Log:
    """Makes any table of `contacts.LOG` ready to be compared."""
    return Log("", "", None, Records(table), range(len(table)), UploadSource())
