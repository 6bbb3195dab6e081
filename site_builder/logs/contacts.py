"""From raw records to contacts: one meaning for each value, whatever the format."""

from datetime import date, datetime

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import (
    callsign_column,
    coalesce,
    encoded,
    expand_to_rows,
    in_threads,
    integer,
    is_true,
    map_distinct,
    only_where,
    unchunked,
)
from site_builder.logs.dates import Period, resolve_dates
from site_builder.logs.faults import Faults, LogWarning, quotable_number
from site_builder.logs.free_text import MAY_NAME_TALKGROUP, talkgroup_in, talkgroup_number
from site_builder.logs.raw_records import TEXT_COLUMNS
from site_builder.logs.times import MINUTES_A_DAY, minute_of
from site_builder.radio.bands import band_at, band_logged, band_named
from site_builder.radio.callsigns import clean, is_callsign
from site_builder.radio.modes import is_digital_voice, mode_group, mode_named

LOG = pa.schema(
    [
        ("file", pa.string()),
        ("line", pa.int32()),
        ("signed", pa.string()),  # cleaned, but not yet checked to be a callsign
        ("other", pa.string()),  # in a listener's log, the call that `signed` was working
        ("time", pa.timestamp("s")),
        ("band", pa.string()),
        ("mode", pa.string()),
        ("mode_group", pa.string()),
        ("station", pa.string()),  # this and the next two are callsigns as signed, or null
        ("operator", pa.string()),
        ("header", pa.string()),
        ("report_sent", pa.string()),
        ("report_received", pa.string()),
        ("talkgroup", pa.int64()),
        ("prop_mode", pa.string()),
        ("relayed", pa.bool_()),
        ("networked", pa.bool_()),
        ("swl", pa.bool_()),  # marked as a listener's report
    ]
)

_NO_CALL = LogWarning("a record with no callsign was skipped", "add the callsign, or delete the record")
_NO_DATE = LogWarning("a record with no date was skipped", "add the date, like 2025-05-10 (in ADIF, QSO_DATE 20250510)")
_BAD_DATE = LogWarning(
    "a record was skipped because of an unreadable date", "write it like 2025-05-10 (in ADIF, 20250510)"
)
_DOUBTFUL_DATE = LogWarning(
    "a record was skipped because of an ambiguous date: it is not clear which number is the month",
    "write the year first, like 2025-05-10",
)
_NO_TIME = LogWarning("a record with no time was skipped", "add the time in UTC, like 14:05 (in ADIF, TIME_ON 1405)")
_BAD_TIME = LogWarning(
    "a record was skipped because of an unreadable time", "write it in UTC, like 14:05 (in ADIF, 1405)"
)
_NO_BAND = LogWarning("a contact has no band or frequency, and may not count", "add the band, like 40m")
_BAD_BAND = LogWarning(
    "a contact may not count because its band or frequency is not an amateur band", "write the band, like 40m"
)
_NO_MODE = LogWarning("a contact has no mode, and may not count", "add the mode, like SSB")

_EPOCH = date(1970, 1, 1).toordinal()
_MANY = 50_000  # for fewer rows, threads cost more than they save
_INTERNET = ["ECH", "IRL", "INTERNET"]
_PROP_MODE_NAMES = {"ECHOLINK": "ECH", "IRLP": "IRL", "REPEATER": "RPT", "PRZEMIENNIK": "RPT", "RELAIS": "RPT"}
_PROP_MODE_NAMES |= {"HOTSPOT": "INTERNET"} | {name: name for name in ("RPT", *_INTERNET)}


def to_contacts(records: pa.Table, display_path: str, faults: Faults, period: Period | None) -> pa.Table:
    """A table of LOG. Each raw record becomes a row or a fault."""
    distinct = _encode(records)
    signed = callsign_column(records["call"], lambda call: clean(call) or None)
    faults.add_all(_NO_CALL, records["line"].filter(signed.is_null()).to_pylist())
    time = _times(records, signed.is_valid(), faults, period)
    band = _bands(distinct["band"], records["frequency"])
    mode, group, digital_voice = _modes(distinct["mode"], distinct["submode"])
    talkgroup, prop_mode = _talkgroups(distinct), _prop_modes(distinct)
    through_internet = pc.is_in(prop_mode, pa.array(_INTERNET, pa.string()))
    networked = pc.or_(pc.or_(digital_voice, through_internet), talkgroup.is_valid())
    columns = {
        "file": pa.repeat(pa.scalar(display_path, pa.string()), len(records)),
        "line": records["line"],
        "signed": signed,
        "other": _callsigns(distinct["other"]),
        "time": time,
        "band": band,
        "mode": mode,
        "mode_group": group,
        **{name: _callsigns(distinct[name]) for name in ("station", "operator", "header")},
        **{name: map_distinct(distinct[name], _report, pa.string()) for name in ("report_sent", "report_received")},
        "talkgroup": talkgroup,
        "prop_mode": prop_mode,
        "relayed": pc.or_(
            pc.or_(through_internet, talkgroup.is_valid()), is_true(pc.equal(prop_mode, pa.scalar("RPT", pa.string())))
        ),
        "networked": networked,
        "swl": is_true(map_distinct(distinct["swl"], lambda flag: flag[0] in "YyTt1", pa.bool_())),
    }
    usable = pc.and_(signed.is_valid(), time.is_valid())
    _warn_of_gaps(records, columns, pc.and_(usable, near_period(time, period)), faults)
    table = pa.table(columns, schema=LOG)
    return table if usable.true_count == len(table) else table.filter(usable)


def _encode(records: pa.Table) -> dict[str, pa.Array]:
    """The columns that have few distinct values."""
    names = [name for name in TEXT_COLUMNS if not name.startswith(("call", "date", "time", "frequency", "message"))]
    apply = in_threads if len(records) > _MANY else map
    return dict(zip(names, apply(encoded, [records[name] for name in names]), strict=True))


def near_period(time: pa.Array | pa.ChunkedArray, period: Period | None) -> pa.Array:
    """Which times are in the period or within a day of it. The rest of a logbook is not worth a warning."""
    if period is None:
        return unchunked(time.is_valid())
    first, last = (int((moment - datetime(1970, 1, 1)).total_seconds()) for moment in period)
    seconds, day = time.cast(pa.int64()), MINUTES_A_DAY * 60
    return is_true(
        pc.and_(pc.greater_equal(seconds, integer(first - day)), pc.less_equal(seconds, integer(last + day)))
    )


def _warn(faults: Faults, fault: LogWarning, records: pa.Table, mask: pa.Array, values: pa.Array | None = None) -> None:
    if (mask := is_true(mask)).true_count:
        example = "" if values is None else quotable_number(values.filter(mask)[0].as_py())
        faults.add_all(fault, records["line"].filter(mask).to_pylist(), example)


def _warn_of_gaps(records: pa.Table, columns: dict[str, pa.Array], relevant: pa.Array, faults: Faults) -> None:
    no_band = pc.and_(relevant, pc.and_not(columns["band"].is_null(), columns["networked"]))
    if no_band.true_count:
        written = pc.coalesce(records["band"], records["frequency"])
        _warn(faults, _NO_BAND, records, pc.and_(no_band, written.is_null()))
        _warn(faults, _BAD_BAND, records, pc.and_(no_band, written.is_valid()), written)
    _warn(faults, _NO_MODE, records, pc.and_(relevant, columns["mode"].is_null()))


def _times(records: pa.Table, relevant: pa.Array, faults: Faults, period: Period | None) -> pa.Array:
    """TIME_ON, else TIME_OFF, each with its own date if it has one."""
    clock, written = records["time"], records["date"]
    only_end_date = is_true(pc.and_(written.is_null(), records["date_off"].is_valid()))
    if clock.null_count or written.null_count:
        written = pc.coalesce(pc.if_else(clock.is_valid(), written, records["date_off"]), written, records["date_off"])
        clock = pc.coalesce(clock, records["time_off"])

    dates_written = encoded(written)
    meanings = resolve_dates(dates_written.dictionary.to_pylist(), period)
    days = {text: dates[0].toordinal() - _EPOCH for text, dates in meanings.items() if len(dates) == 1}
    day, minute = map_distinct(dates_written, days.get, pa.int64()), _minutes(clock)
    if only_end_date.true_count:
        over_midnight = is_true(pc.and_(only_end_date, pc.greater(minute, _minutes(records["time_off"]))))
        day = pc.subtract(day, over_midnight.cast(pa.int64()))

    if day.null_count or minute.null_count:
        count = map_distinct(written, lambda text: len(meanings[text]), pa.int8())
        _warn(faults, _NO_DATE, records, pc.and_(relevant, written.is_null()))
        _warn(faults, _BAD_DATE, records, pc.and_(relevant, pc.equal(count, 0)), written)
        _warn(faults, _DOUBTFUL_DATE, records, pc.and_(relevant, pc.greater(count, 1)), written)
        dated = pc.and_(relevant, day.is_valid())
        _warn(faults, _NO_TIME, records, pc.and_(dated, clock.is_null()))
        _warn(faults, _BAD_TIME, records, pc.and_(dated, pc.and_(clock.is_valid(), minute.is_null())), clock)
    return pc.multiply(pc.add(pc.multiply(day, integer(MINUTES_A_DAY)), minute), integer(60)).cast(pa.timestamp("s"))


def _minutes(clock: pa.ChunkedArray) -> pa.Array:
    # Without their seconds, 86,400 distinct times are 1,440.
    with_seconds = pc.and_(pc.equal(pc.binary_length(clock), integer(6)), pc.ascii_is_decimal(clock))
    raw = clock.cast(pa.binary())
    return map_distinct(
        pc.if_else(with_seconds, pc.binary_slice(raw, 0, 4), raw).cast(pa.string()), minute_of, pa.int64()
    )


def _bands(written: pa.Array, frequencies: pa.ChunkedArray) -> pa.Array:
    band = map_distinct(written, band_logged, pa.string())
    if not band.null_count:
        return band
    # The hertz of 14.074123 MHz make every frequency distinct, and matter only next to a band's upper edge.
    frequency = encoded(only_where(band.is_null(), frequencies))
    rough = pc.replace_substring_regex(frequency.dictionary, r"^([0-9]+\.[0-9]{4})0*[1-9][0-9]*$", r"\11")
    from_frequency = map_distinct(rough, lambda text: band_at(text) or band_named(text), pa.string())
    return pc.coalesce(band, expand_to_rows(from_frequency, frequency))


def _modes(mode: pa.Array, submode: pa.Array) -> tuple[pa.Array, pa.Array, pa.Array]:
    """The mode, its group, and whether it is digital voice."""
    modes, submodes = ([*column.dictionary.to_pylist(), ""] for column in (mode, submode))
    first, second = (column.indices.fill_null(len(column.dictionary)).cast(pa.int64()) for column in (mode, submode))
    both = pc.add(pc.multiply(first, integer(len(submodes))), second).dictionary_encode()
    pairs = [(modes[code // len(submodes)], submodes[code % len(submodes)]) for code in both.dictionary.to_pylist()]
    names = [mode_named(*pair) or None for pair in pairs]
    voices = [is_digital_voice(*pair) for pair in pairs]
    groups = [name and ("PHONE" if voice else mode_group(name)) for name, voice in zip(names, voices, strict=True)]
    return (
        expand_to_rows(pa.array(names, pa.string()), both),
        expand_to_rows(pa.array(groups, pa.string()), both),
        expand_to_rows(pa.array(voices, pa.bool_()), both),
    )


def _talkgroups(distinct: dict[str, pa.Array]) -> pa.Array:
    found = [map_distinct(distinct["talkgroup"], talkgroup_number, pa.int64())]
    # People who type a table also put it beside the mode, or in place of the band.
    for name in ("comment", "notes", "mode", "band"):
        texts = distinct[name].dictionary
        likely = only_where(pc.match_substring_regex(texts, MAY_NAME_TALKGROUP), texts)
        found.append(expand_to_rows(map_distinct(likely, talkgroup_in, pa.int64()), distinct[name]))
    return coalesce(*found)


def _prop_modes(distinct: dict[str, pa.Array]) -> pa.Array:
    """PROP_MODE, which may also be typed as the mode or the band: "Echolink"."""

    def named(text: str) -> str | None:
        return _PROP_MODE_NAMES.get(text.upper().replace(" ", ""))

    def stated(text: str) -> str | None:
        return named(text) or (text.upper() if text.isalnum() and text.isascii() and len(text) <= 5 else None)

    elsewhere = [map_distinct(distinct[name], named, pa.string()) for name in ("mode", "band")]
    return coalesce(map_distinct(distinct["prop_mode"], stated, pa.string()), *elsewhere)


def _callsigns(column: pa.Array) -> pa.Array:
    return map_distinct(column, lambda text: call if is_callsign(call := clean(text)) else None, pa.string())


def _report(text: str) -> str | None:
    """A dash or a question mark is how people write that there was none."""
    return text[:12].strip() if any(char.isalnum() for char in text[:12]) and text.upper() != "N/A" else None
