"""Times of day as programs write them and as people type them, and when a contact began and ended."""

import re
import unicodedata
from datetime import date, datetime
from functools import lru_cache

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import coalesce, encoded, integer, is_true, map_distinct, only_where, unchunked
from site_builder.logs.dates import Period, resolve_dates
from site_builder.logs.faults import Flaws

MINUTES_A_DAY = 24 * 60
EPOCH = datetime(1970, 1, 1)

_ZONE = r"(?: ?(?P<half>[ap])\.? ?m\.?)?(?: ?(?:z|utc|ut|gmt|uhr|h))?(?: ?(?P<offset>[+-][0-9]{1,2}(?::?[0-9]{2})?))?"
_WITH_MARKS = r"(?P<hour>[0-9]{1,2}) ?[:.,;h' -] ?(?P<minute>[0-9]{2})(?:[:.m ][0-9]{2}(?:[.,][0-9]+)?s?)?"
_DIGITS = r"(?P<digits>[0-9]{3,6})"
_TIME = re.compile(f"(?:{_WITH_MARKS}|{_DIGITS}){_ZONE}")
_RANGE = re.compile(r"([0-9]{1,2}[:.][0-9]{2}|[0-9]{4}) ?[-–] ?(?:[0-9]{1,2}[:.][0-9]{2}|[0-9]{4})")

_CLOCKS = pa.array([f"{minute // 60:02}{minute % 60:02}" for minute in range(MINUTES_A_DAY)], pa.string())


@lru_cache(maxsize=2 * MINUTES_A_DAY)  # every log has much the same ones
def minute_of(text: str) -> int | None:
    """Minutes since midnight UTC. 24:00 and a stated offset from UTC can lead outside the day."""
    text = " ".join(unicodedata.normalize("NFKC", text[:50]).lower().split()).lstrip("'")
    if span := _RANGE.fullmatch(text):
        text = span[1]  # a contact's start and end
    if not (match := _TIME.fullmatch(text)):
        return None
    if digits := match["digits"]:
        digits = digits.zfill(4 if len(digits) <= 4 else 6)
        hour, minute = int(digits[:2]), int(digits[2:4])
    else:
        hour, minute = int(match["hour"]), int(match["minute"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if minute > 59 or hour * 60 + minute > MINUTES_A_DAY:
        return None
    offset = _offset(match["offset"] or "+0")
    return hour * 60 + minute - offset if abs(offset) <= 14 * 60 else None


def _offset(text: str) -> int:
    digits = text[1:].replace(":", "")
    minutes = int(digits) * 60 if len(digits) <= 2 else int(digits[:-2]) * 60 + int(digits[-2:])
    return -minutes if text[0] == "-" else minutes


def clock_of(fraction: float) -> str:
    """A spreadsheet's fraction of a day as a time. Its 12:00 may be stored as 11:59:59.9999."""
    minutes = round(fraction * MINUTES_A_DAY * 60) // 60
    return f"{minutes // 60:02}:{minutes % 60:02}"


def minutes_since_epoch(times: pa.Array | pa.ChunkedArray) -> pa.Array:
    return pc.divide(unchunked(times).cast(pa.int64()), integer(60))


class Moments:
    """`time` is TIME_ON, else TIME_OFF, each with its own date if it has one. `ends` is null unless it is later."""

    def __init__(self, records: pa.Table, period: Period | None) -> None:
        clock, written = records["time"], records["date"]
        only_end_date = is_true(pc.and_(written.is_null(), records["date_off"].is_valid()))
        if clock.null_count or written.null_count:
            own_date = pc.if_else(clock.is_valid(), written, records["date_off"])
            written = pc.coalesce(own_date, written, records["date_off"])
            clock = pc.coalesce(clock, records["time_off"])
        self._clock, self._written = clock, written

        dates_written = encoded(written)
        self._meanings = resolve_dates(dates_written.dictionary.to_pylist(), period)
        self.day, self.minute = _days(dates_written, self._meanings), _minutes(clock)
        self.ends = pa.nulls(len(records), pa.timestamp("s"))
        if records["time_off"].null_count < len(records):
            last_minute = _minutes(records["time_off"])
            over_midnight = is_true(pc.and_(only_end_date, pc.greater(self.minute, last_minute)))
            self.day = pc.subtract(self.day, over_midnight.cast(pa.int64()))
            self.ends = self._ends(encoded(records["date_off"]), last_minute, period)
        self.time = _timestamp(self.day, self.minute)

    def _ends(self, written: pa.Array, minute: pa.Array, period: Period | None) -> pa.Array:
        # Many programs give no date for the end. A clock that goes back by a little is a slip, not a new day.
        next_day = pc.greater(pc.subtract(self.minute, minute), integer(MINUTES_A_DAY // 2))
        stated = _days(written, resolve_dates(written.dictionary.to_pylist(), period))
        ends = _timestamp(pc.max_element_wise(stated, pc.add(self.day, next_day.cast(pa.int64()))), minute)
        return only_where(pc.greater(ends, _timestamp(self.day, self.minute)), ends)

    def warn(self, flaws: Flaws, relevant: pa.Array) -> None:
        if not self.time.null_count:
            return
        clock, written = self._clock, self._written
        count = map_distinct(written, lambda text: len(self._meanings[text]), pa.int8())
        flaws.add("record_without_date", "time", pc.and_(relevant, written.is_null()))
        flaws.add("record_date_unreadable", "time", pc.and_(relevant, pc.equal(count, 0)), written)
        flaws.add("record_date_ambiguous", "time", pc.and_(relevant, pc.greater(count, 1)), written)
        dated = pc.and_(relevant, self.day.is_valid())
        flaws.add("record_without_time", "time", pc.and_(dated, clock.is_null()))
        flaws.add(
            "record_time_unreadable", "time", pc.and_(dated, pc.and_(clock.is_valid(), self.minute.is_null())), clock
        )


def _days(written: pa.Array, meanings: dict[str, list[date]]) -> pa.Array:
    days = {text: dates[0].toordinal() - EPOCH.toordinal() for text, dates in meanings.items() if len(dates) == 1}
    return map_distinct(written, days.get, pa.int64())


def _timestamp(day: pa.Array, minute: pa.Array) -> pa.Array:
    return pc.multiply(pc.add(pc.multiply(day, integer(MINUTES_A_DAY)), minute), integer(60)).cast(pa.timestamp("s"))


def _minutes(clock: pa.ChunkedArray) -> pa.Array:
    # Only the times that are not written as ADIF has them go through Python.
    with_seconds = pc.and_(pc.equal(pc.binary_length(clock), integer(6)), pc.ascii_is_decimal(clock))
    raw = clock.cast(pa.binary())
    short = pc.if_else(with_seconds, pc.binary_slice(raw, 0, 4), raw).cast(pa.string())
    plain = unchunked(pc.index_in(short, _CLOCKS)).cast(pa.int64())
    if plain.null_count == clock.null_count:
        return plain
    return coalesce(plain, map_distinct(only_where(plain.is_null(), short), minute_of, pa.int64()))
