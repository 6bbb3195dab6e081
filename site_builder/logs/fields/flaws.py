"""Warnings about one record. Each remembers the rest of its record, so that a corrected copy can end it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import pyarrow as pa

from site_builder.logs.arrow_helpers import callsign_column, is_true, map_distinct
from site_builder.logs.faults import FLAWS, Faults, LogWarning, quotable_number
from site_builder.radio.callsigns import home_call

Flawed = Literal["call", "time", "band", "frequency", "mode", "mark", "other"]


@dataclass(frozen=True)
class Flaws:
    faults: Faults
    known: dict[str, pa.Array]
    """For each record: `line`, `upload`, `signed`, `band`, `mode_path`, and `day` and `minute` or else `time`."""

    def add(
        self,
        fault: LogWarning,
        flawed: Flawed,
        mask: pa.Array,
        written: pa.Array | None = None,
        quotable: Callable[[str], str] = quotable_number,
    ) -> None:
        """Warns of the records in `mask`. The message quotes what is `written` in the first, if that is harmless."""
        if not (count := (mask := is_true(mask)).true_count):
            return
        columns = {name: column.filter(mask) for name, column in self.known.items() if name in FLAWS.names}
        columns["callsign"] = callsign_column(self.known["signed"].filter(mask), home_call)
        columns["flawed"] = pa.repeat(flawed, count)
        if written is not None:
            columns["example"] = map_distinct(written.filter(mask), quotable, pa.string())
        filled = [columns.get(field.name, pa.nulls(count, field.type)) for field in FLAWS]
        self.faults.add_flaws(fault, pa.table(filled, schema=FLAWS))


def flaws_in(log: pa.Table, faults: Faults) -> Flaws:
    """Of a table of `contacts.LOG`."""
    return Flaws(faults, {name: log[name] for name in log.column_names})
