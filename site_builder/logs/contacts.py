"""From raw records to contacts: one meaning for each value, whatever the format."""

import re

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
from site_builder.logs.calls import MAY_NAME_TALKGROUP, bare_call, possible_calls, talkgroup_in, talkgroup_number
from site_builder.logs.date_slips import warn_of_date_slips
from site_builder.logs.dates import Period
from site_builder.logs.faults import Faults, Flaws
from site_builder.logs.raw_records import TEXT_COLUMNS
from site_builder.logs.readers.sources import digest
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.logs.times import EPOCH, MINUTES_A_DAY, Moments
from site_builder.radio.bands import band_at, band_logged, band_named
from site_builder.radio.callsigns import LISTENERS_NUMBER, is_callsign
from site_builder.radio.modes import is_digital_voice, is_known_mode, mode_named, mode_path, submode_named

# ADIF's QSO_COMPLETE may also be "?", which says nothing.
_ANSWERS = dict.fromkeys(("Y", "YES", "1", "TRUE"), True) | dict.fromkeys(("N", "NO", "NIL", "0", "FALSE"), False)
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
        ("swl", pa.bool_()),  # marked as a listener's report, or with a listener's number as its call
        ("ends", pa.timestamp("s")),  # null unless it is a later minute
        ("mode_path", pa.string()),  # see `radio.modes.mode_path`
        ("other_band", pa.string()),  # that of the frequency, if it is not `band`
        ("band_rx", pa.string()),  # where the station listened, if that is not `band`
        ("satellite_named", pa.bool_()),
        ("complete", pa.bool_()),  # this and the next are null where the logger does not say
        ("claimed", pa.bool_()),
        ("guesses", pa.string()),  # in a listener's log, the words that may be the other call, or may be private
        ("upload", pa.string()),  # in a stored log, the id of the upload that the record came in
        ("operator_name", pa.string()),  # a digest of an OPERATOR that is no callsign, such as a first name
        ("submode", pa.string()),  # this and the next only go into the hunter's ADIF download
        ("sat_name", pa.string()),
        ("reference", pa.string()),
        ("more_references", pa.bool_()),  # its field named others after it
    ]
)


_MANY = 50_000  # for fewer rows, threads cost more than they save
_INTERNET = ["ECH", "IRL", "INTERNET"]
_PROP_MODE_NAMES = {"ECHOLINK": "ECH", "IRLP": "IRL", "REPEATER": "RPT", "PRZEMIENNIK": "RPT", "RELAIS": "RPT"}
_PROP_MODE_NAMES |= {"HOTSPOT": "INTERNET"} | {name: name for name in ("RPT", *_INTERNET)}
# People write the satellite in place of the mode or the band, or beside it: "SAT", "FM sat", "SSB (QO-100)".
_SATELLITE = re.compile(r"(?i)[\s/(,-]*\b(?:SAT(?:ELL?IT[EA]?)?|[A-Z]O-[0-9]{1,3}|QO ?100|RS-?44)\b[\s/),-]*")
_SATELLITE_NAME = re.compile(r"[A-Z]{2,8}-?[0-9]{1,4}[A-Z]?(?:-[0-9])?|(?:AR)?ISS|SONATE|[A-Z]{2,8}SAT")
_NO_VALUE = {"N/A", "NA", "N", "NO", "NIE", "NEIN", "NIL", "NONE", "NULL", "NAN", "FALSE"}
_NO_DECIBELS = re.compile(r"R?[+-] ?0*(?:[6-9][0-9]|[1-9][0-9]{2,})(?:\.0+)?(?: ?DB)?")


def marks(distinct: dict[str, pa.Array]) -> dict[str, pa.Array]:
    """`complete` and `claimed`, each null where the record does not say."""
    complete, claimed, unclaimed = (
        map_distinct(distinct[name], lambda text: _ANSWERS.get(text.upper()), pa.bool_())
        for name in ("complete", "claimed", "unclaimed")
    )
    return {"complete": complete, "claimed": coalesce(claimed, pc.invert(unclaimed))}


def warn_of_marks(columns: dict[str, pa.Array], relevant: pa.Array, flaws: Flaws) -> None:
    for name, fault in (("complete", "contact_not_completed"), ("claimed", "contact_not_claimed")):
        flaws.add(fault, "mark", pc.and_not(relevant, columns[name]))


def to_contacts(
    records: pa.Table,
    display_path: str,
    faults: Faults,
    period: Period | None,
    references: ReferenceRule = NO_REFERENCES,
) -> pa.Table:
    """A table of LOG. Each raw record becomes a row or a fault."""
    distinct = _encode(records)
    signed = callsign_column(records["call"], lambda call: bare_call(call) or None)
    moments = Moments(records, period)
    band = map_distinct(distinct["band"], lambda text: band_logged(_SATELLITE.sub("", text[:100])), pa.string())
    by_frequency = _bands_of(records["frequency"], band)
    mode, submode, path, group, digital_voice = _modes(_mode_as_logged(records, distinct), distinct["submode"])
    talkgroup, prop_mode = _talkgroups(distinct), _prop_modes(distinct)
    through_internet = pc.is_in(prop_mode, pa.array(_INTERNET, pa.string()))
    networked = pc.or_(pc.or_(digital_voice, through_internet), talkgroup.is_valid())
    columns = {
        "file": pa.repeat(pa.scalar(display_path, pa.string()), len(records)),
        "line": records["line"],
        "signed": signed,
        "other": _callsigns(distinct["other"]),
        "time": moments.time,
        "band": coalesce(band, by_frequency),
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
        "swl": pc.or_(
            is_true(map_distinct(distinct["swl"], lambda flag: flag[0] in "YyTt1", pa.bool_())),
            _are_listeners_numbers(signed),
        ),
        "ends": moments.ends,
        "mode_path": path,
        # A hotspot's frequency says nothing of the band at the other end.
        "other_band": only_where(pc.and_not(pc.not_equal(band, by_frequency), networked), by_frequency),
        "band_rx": _other_band_listened_on(records, distinct["band_rx"], coalesce(band, by_frequency)),
        "satellite_named": is_true(
            map_distinct(distinct["satellite"], lambda name: _report(name) not in (None, "0"), pa.bool_())
        ),
        "submode": submode,
        "sat_name": map_distinct(distinct["satellite"], _satellite_name, pa.string()),
        **marks(distinct),
        **references.columns(records["places"], distinct["more_references"]),
        "guesses": map_distinct(distinct["guesses"], lambda text: " ".join(possible_calls(text)) or None, pa.string()),
        "operator_name": map_distinct(distinct["operator"], _name_digest, pa.string()),
        "upload": map_distinct(distinct["upload"], lambda text: text if text.isalnum() else None, pa.string()),
    }
    flaws = Flaws(faults, columns | {"day": moments.day, "minute": moments.minute})
    flaws.add("record_without_call", "call", signed.is_null())
    moments.warn(flaws, signed.is_valid())
    usable = pc.and_(signed.is_valid(), moments.time.is_valid())
    relevant = pc.and_(usable, near_period(moments.time, period))
    _warn_of_gaps(records, columns, relevant, flaws)
    warn_of_marks(columns, relevant, flaws)
    table = pa.table(columns, schema=LOG)
    table = table if usable.true_count == len(table) else table.filter(usable)
    warn_of_date_slips(table, near_period(table["time"], period), period, faults)
    return table


def _are_listeners_numbers(signed: pa.Array) -> pa.Array:
    # Nearly every call is only letters and digits and ends in a letter, and is spared the pattern.
    ends_in_letter = pc.ascii_is_alpha(pc.utf8_slice_codeunits(signed, -1))
    unusual = is_true(pc.invert(pc.and_(ends_in_letter, pc.ascii_is_alnum(signed))))
    return pc.replace_with_mask(unusual, unusual, pc.match_substring_regex(signed.filter(unusual), LISTENERS_NUMBER))


def _encode(records: pa.Table) -> dict[str, pa.Array]:
    """The columns that have few distinct values."""
    names = [
        name for name in TEXT_COLUMNS if not name.startswith(("call", "date", "time", "frequency", "message", "places"))
    ]
    apply = in_threads if len(records) > _MANY else map
    return dict(zip(names, apply(encoded, [records[name] for name in names]), strict=True))


def near_period(time: pa.Array | pa.ChunkedArray, period: Period | None) -> pa.Array:
    """Which times are in the period or within a day of it. The rest of a logbook is not worth a warning."""
    if period is None:
        return unchunked(time.is_valid())
    first, last = (int((moment - EPOCH).total_seconds()) for moment in period)
    seconds, day = time.cast(pa.int64()), MINUTES_A_DAY * 60
    return is_true(
        pc.and_(pc.greater_equal(seconds, integer(first - day)), pc.less_equal(seconds, integer(last + day)))
    )


def _warn_of_gaps(records: pa.Table, columns: dict[str, pa.Array], relevant: pa.Array, flaws: Flaws) -> None:
    no_band = pc.and_(relevant, pc.and_not(columns["band"].is_null(), columns["networked"]))
    if no_band.true_count:
        written = pc.coalesce(records["band"], records["frequency"])
        flaws.add("contact_without_band", "band", pc.and_(no_band, written.is_null()))
        flaws.add("contact_band_unknown", "band", pc.and_(no_band, written.is_valid()), written)
    flaws.add(
        "contact_in_two_bands", "frequency", pc.and_(relevant, columns["other_band"].is_valid()), records["frequency"]
    )
    flaws.add("contact_without_mode", "mode", pc.and_(relevant, columns["mode"].is_null()))
    # A new submode of DIGITALVOICE is known to be voice, so nothing about it is guessed.
    if unknown := [name for name in columns["mode"].unique().to_pylist() if name and not is_known_mode(name)]:
        guessed = pc.and_(pc.is_in(columns["mode"], pa.array(unknown)), pc.equal(columns["mode_group"], "DIGI"))
        flaws.add("mode_unknown", "spelling", pc.and_(relevant, guessed))


def _bands_of(frequencies: pa.ChunkedArray, stated: pa.Array) -> pa.Array:
    if frequencies.null_count < len(frequencies) and stated.null_count < len(stated):
        # To check a stated band, the first digits of a frequency in megahertz are enough.
        in_megahertz = pc.match_substring_regex(frequencies, r"^[0-9]{1,4}\.[0-9]+$")
        short = pc.utf8_slice_codeunits(frequencies, 0, 6)
        frequencies = pc.if_else(pc.and_(in_megahertz, stated.is_valid()), short, frequencies)
    # The hertz of 14.074123 MHz make every frequency distinct, and matter only next to a band's upper edge.
    frequency = encoded(frequencies)
    rough = pc.replace_substring_regex(frequency.dictionary, r"^([0-9]+\.[0-9]{4})0*[1-9][0-9]*$", r"\11")
    return expand_to_rows(map_distinct(rough, lambda text: band_at(text) or band_named(text), pa.string()), frequency)


def _other_band_listened_on(records: pa.Table, stated: pa.Array, band: pa.Array) -> pa.Array:
    listened = map_distinct(stated, band_logged, pa.string())
    frequency = records["frequency_rx"]
    if listened.null_count and frequency.null_count < len(frequency):
        # Many programs fill it in for every contact, and only one that begins differently can be in another band.
        sent, heard = (pc.utf8_slice_codeunits(each, 0, 2) for each in (records["frequency"], frequency))
        telling = pc.and_not(listened.is_null(), is_true(pc.equal(sent, heard)))
        listened = coalesce(listened, _bands_of(only_where(telling, frequency), listened))
    return only_where(pc.invert(is_true(pc.equal(listened, band))), listened)


def _mode_as_logged(records: pa.Table, distinct: dict[str, pa.Array]) -> pa.Array:
    """MODE, or what a program's own field says if the record has neither that nor SUBMODE."""
    if not distinct["mode"].null_count:
        return distinct["mode"]

    def known(text: str) -> str | None:
        return text if is_known_mode(mode_named(text)) else None

    own = coalesce(*(map_distinct(distinct[name], known, pa.string()) for name in ("own_mode", "own_mode_group")))
    return encoded(pc.coalesce(records["mode"], only_where(records["submode"].is_null(), own)))


def _without_way(mode: str) -> str:
    """SAT and "repeater" say how a contact was made, and nothing of its mode."""
    return "" if _PROP_MODE_NAMES.get(mode.upper()) == "RPT" else _SATELLITE.sub(" ", mode[:100]).strip()


def _modes(mode: pa.Array, submode: pa.Array) -> tuple[pa.Array, ...]:
    """The mode, its submode, its path, its group, and whether it is digital voice."""
    modes, submodes = ([*map(_without_way, column.dictionary.to_pylist()), ""] for column in (mode, submode))
    first, second = (column.indices.fill_null(len(column.dictionary)).cast(pa.int64()) for column in (mode, submode))
    both = pc.add(pc.multiply(first, integer(len(submodes))), second).dictionary_encode()
    pairs = [(modes[code // len(submodes)], submodes[code % len(submodes)]) for code in both.dictionary.to_pylist()]
    names = [mode_named(*pair) or None for pair in pairs]
    voices = [is_digital_voice(*pair) for pair in pairs]
    paths = [mode_path(*pair) or None for pair in pairs]
    groups = [path and path.partition("/")[0] for path in paths]
    return (
        expand_to_rows(pa.array(names, pa.string()), both),
        expand_to_rows(pa.array([submode_named(*pair) for pair in pairs], pa.string()), both),
        expand_to_rows(pa.array(paths, pa.string()), both),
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
        return "SAT" if _SATELLITE.search(text[:100]) else _PROP_MODE_NAMES.get(text.upper().replace(" ", ""))

    def stated(text: str) -> str | None:
        return named(text) or (text.upper() if text.isalnum() and text.isascii() and len(text) <= 5 else None)

    elsewhere = [map_distinct(distinct[name], named, pa.string()) for name in ("mode", "band")]
    return coalesce(map_distinct(distinct["prop_mode"], stated, pa.string()), *elsewhere)


def _satellite_name(text: str) -> str | None:
    """Keeps only what looks like a satellite's name, since other text may be private."""
    name = text.upper().replace(" ", "-")
    return name if _SATELLITE_NAME.fullmatch(name) else None


def _callsigns(column: pa.Array) -> pa.Array:
    return map_distinct(column, lambda text: call if is_callsign(call := bare_call(text)) else None, pa.string())


def _name_digest(text: str) -> str | None:
    """Tells people apart without keeping their names. It has no digit, so it is never taken for a callsign."""
    if text.startswith("#") and text[1:].isalpha() and len(text) == 13:
        return text
    if is_callsign(bare_call(text)) or not any(map(str.isalpha, text)):
        return None
    return "#" + digest(text.casefold()).translate(str.maketrans("0123456789", "ghijklmnop"))


def _report(text: str) -> str | None:
    """People write a dash or a question mark where there was none, and programs a level such as -100."""
    text = text[:12].strip()
    is_none = text.upper() in _NO_VALUE or _NO_DECIBELS.fullmatch(text.upper())
    return text if any(char.isalnum() for char in text) and not is_none else None
