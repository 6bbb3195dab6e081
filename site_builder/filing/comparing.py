"""Rough comparisons of attributed records, for counts and for telling logs apart. Scoring merges copies on its own."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from site_builder.logs.arrow_helpers import callsign_column
from site_builder.radio.callsigns import home_call


def tuples(rows: pa.Table, *columns: str) -> Iterator[tuple[Any, ...]]:
    """Calls become home calls."""
    values = (callsign_column(rows[name], home_call) if name in ("signed", "other") else rows[name] for name in columns)
    return zip(*(column.to_pylist() for column in values), strict=True)


class Contacts:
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

    def missing_from(self, others: "Contacts") -> int:
        return sum(not others._has(*contact) for contact in self._contacts)

    def _has(self, calls: str, minutes: list[Any], band: str | None, path: str) -> bool:
        return any(
            (not band or own_band in (None, band)) and (path.startswith(own_path) or own_path.startswith(path))
            for minute in minutes
            for own_band, own_path in self._by_minute.get((calls, minute), ())
        )


_CONTACT = ("signed", "other", "at", "time", "ends", "band", "mode_path")


def is_same_log(earlier: pa.Table, later: pa.Table) -> bool:
    """Whether most records of the shorter are in the other, perhaps with the call, or band and mode, corrected."""
    short, long = sorted((earlier, later), key=len)
    keys = ("time", "signed"), ("time", "band", "mode")
    known = [set(tuples(long, *key)) for key in keys]
    records = zip(*(tuples(short, *key) for key in keys), strict=True)
    return 2 * sum(by_call in known[0] or by_band in known[1] for by_call, by_band in records) > len(short)
