"""Contacts on their way into the site: tables of `logs.contacts.LOG` with more columns.

`owner` is the station that the log names, or the listener. `Attributor` adds `counts_for`, the owner after any
[[credit]]; `at`, the time after any [[shift]]; and `published` and `in_period`.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.contacts import LOG, near_period
from site_builder.logs.faults import Faults, LogWarning, quotable_call
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.radio.callsigns import home_call, is_callsign
from site_builder.scoring.attribution import RecordAttribution

OWNED = LOG.append(pa.field("owner", pa.string()))
_NEVER_STORED = ("file", "line", "operator", "header")
_NOT_A_CALL = LogWarning(
    "a record was not stored, because its callsign is not valid", "correct it and add the log again"
)
_REPORT = LogWarning(
    "a listener's report (SWL) was not stored, because it is not a contact",
    "for a listener's own log, use --listener ID",
)
_HALF_A_LINE = LogWarning("a line with only one callsign was not stored", "add the other station and add the log again")


def with_column(rows: pa.Table, name: str, values: Any) -> pa.Table:
    """`values` is a column, or one text or None for every row."""
    if values is None or isinstance(values, str):
        values = pa.repeat(pa.scalar(values, pa.string()), len(rows))
    if name not in rows.column_names:
        return rows.append_column(name, values)
    return rows.set_column(rows.column_names.index(name), name, values)


def among(column: Any, values: Iterable[str | None]) -> Any:
    return pc.is_in(column, pa.array(list(values), pa.string()))


def distinct(rows: pa.Table, column: str) -> list[Any]:
    return sorted(pc.unique(rows[column]).to_pylist(), key=str)


def concat_owned(tables: Iterable[pa.Table]) -> pa.Table:
    return pa.concat_tables([table.select(OWNED.names) for table in tables] or [OWNED.empty_table()])


def scorable(log: pa.Table, event: Event, listener: bool, faults: Faults) -> pa.Table:
    """Without the records that a build would skip."""
    no_call = callsign_column(log["signed"], lambda signed: signed if is_callsign(signed) else None).is_null()
    unfit = (_HALF_A_LINE, log["other"].is_null()) if listener else (_REPORT, log["swl"])
    for fault, mask in (unfit, (_NOT_A_CALL, no_call)):
        if skipped := log.filter(pc.and_(mask, near_period(log["time"], event.period))):
            example = quotable_call(skipped["signed"][0].as_py()) if fault is _NOT_A_CALL else ""
            faults.add_all(fault, skipped["line"].to_pylist(), example)
    return log.filter(pc.invert(pc.or_(unfit[1], no_call)))


def identities(rows: pa.Table, station: str = "counts_for", time: str = "at") -> set[tuple[Any, ...]]:
    """What makes records one contact."""
    calls = [callsign_column(rows[name], home_call) for name in ("signed", "other")]
    columns = [rows[station], rows[time], rows["band"], rows["mode"], *calls]
    return set(zip(*(column.to_pylist() for column in columns), strict=True))


def stored_bytes(rows: pa.Table, listener: bool) -> bytes:
    """The same contacts give the same file, in whatever order and however often they came."""
    unused = ("station", "report_sent", "report_received") if listener else ("other",)
    rows = with_column(rows, "station", rows["owner"])
    for name in (*_NEVER_STORED, *unused):
        rows = with_column(rows, name, pa.nulls(len(rows), LOG.field(name).type))
    order = ["time", *(name for name in LOG.names if name != "time")]
    unique = rows.group_by(order).aggregate([])
    return write_adi(unique.sort_by([(name, "ascending") for name in order]))


class Attributor:
    """Adds to each record whose it is and whether it is published."""

    def __init__(self, site: Site, now: datetime, listeners: bool) -> None:
        self._attribution = RecordAttribution(site, now, listeners)

    def attribute(self, event: Event, rows: pa.Table, paths: Any) -> pa.Table:
        """`paths` says for each row where in the site it lies, or would lie."""
        records = {"file": paths, "line": pa.array(range(len(rows))), "station": rows["owner"], "time": rows["time"]}
        found = self._attribution.of(with_column(pa.table(records), "event", event.id))
        for name in found.column_names:
            rows = with_column(rows, name, found[name].cast(pa.timestamp("s")) if name == "at" else found[name])
        return rows
