"""Contacts on their way into the site: tables of `logs.contacts.LOG` with more columns.

`owner` is the station that the log names, or the listener or hunter whose own log it is. `Attributor` adds
`counts_for`, the owner after any [[credit]]; `at`, the time after any [[shift]]; and `published` and `in_period`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.calls import has_o_for_zero
from site_builder.logs.contacts import LOG, near_period
from site_builder.logs.faults import Faults, flaws_in, quotable_call
from site_builder.logs.readers.sources import UploadSource
from site_builder.logs.senders import SenderRole
from site_builder.radio.callsigns import MAX_LENGTH, home_call, is_callsign
from site_builder.standings.scoring.attribution import RecordAttribution
from site_builder.standings.scoring.rule_tables import mistyped_calls

OWNED = LOG.append(pa.field("owner", pa.string()))
_NEVER_STORED = ("file", "line", "header")


def with_column(rows: pa.Table, name: str, values: Any) -> pa.Table:
    """Adds or replaces a column. `values` is a column, or one text or None for every row."""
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
    """Drops the records that a build would skip. A call with O for 0 stays, since [[callsign]] can mend it."""
    corrected = mistyped_calls(event)

    def kept(signed: str) -> str | None:
        mendable = not listener and (has_o_for_zero(signed) or home_call(signed) in corrected)
        return signed if is_callsign(signed) or mendable else None

    no_call = callsign_column(log["signed"], kept).is_null()
    one_call = pc.and_(log["other"].is_null(), log["guesses"].is_null())
    unfit = ("unstored_line_with_one_call", one_call) if listener else ("unstored_listeners_report", log["swl"])
    too_long = pc.greater(pc.utf8_length(log["signed"]), MAX_LENGTH)
    invalid = ("unstored_invalid_call", pc.and_not(no_call, too_long))
    for fault, mask in (unfit, invalid, ("record_call_too_long", too_long)):
        written = log["signed"] if fault == "unstored_invalid_call" else None
        skipped = pc.and_(mask, near_period(log["time"], event.period))
        flaws_in(log, faults).add(fault, "call", skipped, written, quotable_call)
    return log.filter(pc.invert(pc.or_(unfit[1], no_call)))


def as_stored(rows: pa.Table, listener: bool) -> pa.Table:
    """A table of LOG with only what is stored, sorted, and each record of an upload once."""
    unused = (
        ("station", "operator", "operator_name", "report_sent", "report_received") if listener else ("other", "guesses")
    )
    rows = with_column(rows, "station", pc.coalesce(rows["station"], rows["owner"]))
    for name in (*_NEVER_STORED, *unused):
        rows = with_column(rows, name, pa.nulls(len(rows), LOG.field(name).type))
    order = ["time", *(name for name in LOG.names if name != "time")]
    return rows.group_by(order).aggregate([]).sort_by([(name, "ascending") for name in order])


class Attributor:
    """Adds to each record whose it is and whether it is published."""

    def __init__(self, site: Site, now: datetime, role: SenderRole) -> None:
        self._attribution = RecordAttribution(site, now, credits=role is SenderRole.ACTIVATOR)

    def attribute(self, event: Event, rows: pa.Table, sources: Mapping[tuple[str, str], UploadSource]) -> pa.Table:
        """Adds those columns. The column `file` says where in the site each row lies, or would lie."""
        records = {name: rows[name] for name in ("file", "upload", "time", "ends", "band", "mode_path")}
        records |= {"station": rows["owner"], "callsign": callsign_column(rows["signed"], home_call)}
        records["line"] = pa.array(range(len(rows)), pa.int32())
        found = self._attribution.of(event.id, pa.table(records), sources)
        for name in found.column_names:
            rows = with_column(rows, name, found[name].cast(pa.timestamp("s")) if name == "at" else found[name])
        return rows


def tuples(rows: pa.Table, *columns: str) -> Iterator[tuple[Any, ...]]:
    """Yields each row's values in these columns, with calls as home calls."""
    values = (callsign_column(rows[name], home_call) if name in ("signed", "other") else rows[name] for name in columns)
    return zip(*(column.to_pylist() for column in values), strict=True)


class ContactIndex:
    """The different contacts among some records of one station or listener."""

    def __init__(self, rows: pa.Table) -> None:
        self._contacts: list[tuple[str, list[Any], str | None, str]] = []
        self._by_minute: dict[tuple[str, Any], list[tuple[str | None, str]]] = defaultdict(list)
        for call, other, at, time, ends, band, path in tuples(rows, *_CONTACT):
            calls, path = " ".join(sorted([call, other or ""])), path or ""
            minutes = [at, ends + (at - time)] if ends else [at]
            if not self._has(calls, [at], band, path):
                self._contacts.append((calls, minutes, band, path))
            for minute in minutes:
                self._by_minute[calls, minute].append((band, path))

    def __len__(self) -> int:
        return len(self._contacts)

    def missing_from(self, others: "ContactIndex") -> int:
        return sum(not others._has(*contact) for contact in self._contacts)

    def _has(self, calls: str, minutes: list[Any], band: str | None, path: str) -> bool:
        return any(
            (not band or own_band in (None, band)) and (path.startswith(own_path) or own_path.startswith(path))
            for minute in minutes
            for own_band, own_path in self._by_minute.get((calls, minute), ())
        )


_CONTACT = ("signed", "other", "at", "time", "ends", "band", "mode_path")
