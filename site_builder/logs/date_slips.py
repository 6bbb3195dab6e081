"""Wrong dates that only the order of a log's records shows."""

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import integer, is_true, unchunked
from site_builder.logs.dates import Period
from site_builder.logs.faults import Faults, Flaws
from site_builder.logs.times import MINUTES_A_DAY, minutes_since_epoch

_LONGEST_PAUSE = 180  # minutes, in a session that runs over midnight
_LOOKED_BACK = 10_000  # records
_NEIGHBOURS_APART = 60  # minutes
_MOST_STRAYS = 3  # in a row, unless their times of day fit as well


def warn_of_date_slips(log: pa.Table, near: pa.Array, period: Period | None, faults: Faults) -> None:
    """`log` is a table of `contacts.LOG` in the file's order, and `near` marks its records in or near the period."""
    if near.true_count < 2:
        return
    _warn_of_midnights(log.select(["line", "time", "band", "station"]).filter(near), faults)
    if period and near.false_count:
        _warn_of_strays(log, near, period, faults)


def _direction(steps: pa.Array) -> int:
    """1 if a log runs forward in time, -1 if backward, and 0 if it is sorted by something else, such as the call."""
    ordinary = steps.filter(pc.less(pc.abs(steps), integer(MINUTES_A_DAY - _LONGEST_PAUSE)))
    forward, backward = pc.greater(ordinary, integer(0)).true_count, pc.less(ordinary, integer(0)).true_count
    return 1 if 4 * backward <= forward else -1 if 4 * forward <= backward else 0


def _warn_of_midnights(log: pa.Table, faults: Faults) -> None:
    """Finds 00:02 after 23:58 under one date. The warning is at the record after midnight."""
    minutes = minutes_since_epoch(log["time"])
    steps, days = pc.pairwise_diff(minutes), pc.divide(minutes, integer(MINUTES_A_DAY))
    direction = _direction(steps)
    is_back = pc.less_equal(pc.multiply(steps, integer(direction)), integer(_LONGEST_PAUSE - MINUTES_A_DAY))
    jumps = is_true(pc.and_(is_back, pc.equal(pc.pairwise_diff(days), integer(0))))
    for place in pc.indices_nonzero(jumps).to_pylist():
        before, after = (place - 1, place)[::direction]
        if log["station"][before] != log["station"][after]:
            continue
        if log["band"][before] != log["band"][after]:
            # A whole day's log that is sorted by band goes back to the small hours with each band.
            earlier = minutes[:place][-_LOOKED_BACK:] if direction > 0 else minutes[place:][:_LOOKED_BACK]
            if pc.min(pc.abs(pc.subtract(earlier, minutes[after]))).as_py() < _LONGEST_PAUSE:
                continue
        faults.add("date_not_moved_at_midnight", log["line"][after].as_py())


def _warn_of_strays(log: pa.Table, near: pa.Array, period: Period, faults: Faults) -> None:
    """Finds records far outside the period between two that are minutes apart inside it."""
    minutes, places = minutes_since_epoch(log["time"]), pc.indices_nonzero(near).cast(pa.int64())
    steps = pc.pairwise_diff(minutes.take(places))
    broken = pc.and_(
        pc.greater(pc.pairwise_diff(places), integer(1)), pc.less_equal(pc.abs(steps), integer(_NEIGHBOURS_APART))
    )
    gaps = pc.indices_nonzero(is_true(broken)).to_pylist()
    if not gaps:
        return
    is_in_order, times = bool(_direction(steps)), unchunked(log["time"])
    strays: list[int] = []
    for gap in gaps:
        before, after = places[gap - 1].as_py(), places[gap].as_py()
        if not any(period[0] <= times[place].as_py() < period[1] for place in (before, after)):
            continue
        first, last = sorted(minutes[place].as_py() for place in (before, after))
        # In a logbook that is sorted by call, any record may stand between any two.
        is_short = is_in_order and after - before - 1 <= _MOST_STRAYS
        between = minutes[before + 1 : after].to_pylist()
        if is_short or all((minute - first) % MINUTES_A_DAY <= last - first for minute in between):
            strays += range(before + 1, after)
    if strays:
        _report_strays(log.take(strays), faults)


def _report_strays(strays: pa.Table, faults: Faults) -> None:
    # With only the time of day known, a copy under the right date ends the warning.
    known = {name: unchunked(strays[name]) for name in ("line", "upload", "signed", "band", "mode_path")}
    minutes = minutes_since_epoch(strays["time"]).to_pylist()
    known["minute"] = pa.array([minute % MINUTES_A_DAY for minute in minutes], pa.int64())
    Flaws(faults, known).add("record_date_stray", "time", pa.repeat(True, len(strays)))
