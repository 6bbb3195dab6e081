"""The plain scorer's way to find the copies of one contact."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

from tests.standings.scoring.plain_corrections import home

EXACT = {"CW": "CW", "SSB": "PHONE", "FM": "PHONE", "DMR": "PHONE", "FT8": "DIGI", "FT4": "DIGI", "RTTY": "DIGI"}
# AM, C4FM, PSK and JS8 stand in for all the modes that the random rules never name.
STANDS_FOR = {
    "PHONE": {"SSB", "FM", "DMR", "DIGITALVOICE", "AM", "C4FM"},
    "DIGITALVOICE": {"DMR", "C4FM"},
    "DIGI": {"FT8", "FT4", "RTTY", "MFSK", "PSK", "JS8"},
    "MFSK": {"FT8", "FT4", "JS8"},
}
MODE_GROUPS = EXACT | {mode: group for group in ("PHONE", "DIGI") for mode in (group, *STANDS_FOR[group])}


def covers(vague, mode):
    return vague in (None, mode) or mode in STANDS_FOR.get(vague, ())


def agree(one, other):
    same_band = None in (one.band, other.band) or one.band == other.band
    return same_band and (covers(one.mode, other.mode) or covers(other.mode, one.mode))


def apart(one, other):
    """The time between two records, each of which lasts from its start to its end."""
    return max(one.time - (other.ends or other.time), other.time - (one.ends or one.time), timedelta())


def may_be_one_mode(one, other):
    return one == other or (None not in (one, other) and (covers(one, other) or covers(other, one)))


def different(values):
    """How many there must be. A vague mode may be any of the more exact ones beside it."""
    values = set(values) - {None}
    return sum(not values & STANDS_FOR.get(value, set()) for value in values)


def settled(mode, modes):
    """The first more exact one among modes in time order, and so on."""
    narrower = [other for other in modes if other in STANDS_FOR.get(mode, ())]
    return settled(narrower[0], modes) if narrower else mode


def exactness(record):
    return record.band is not None, record.mode is not None, -len(STANDS_FOR.get(record.mode, ()))


def as_one(copies):
    """Holds whatever any copy holds."""
    operators = {copy.operator for copy in copies}
    flags = ("sent", "received", "via_repeater", "satellite", "portable")
    details = {key: any(getattr(copy, key) for copy in copies) for key in flags}
    return replace(
        copies[0],
        time=min(copy.time for copy in copies),
        call=max((copy.call for copy in copies), key=lambda signed: ("/" in signed, signed)),
        band=max(copies, key=exactness).band,
        mode=max(copies, key=lambda copy: exactness(copy)[1:]).mode,
        talkgroup=min((copy.talkgroup for copy in copies if copy.talkgroup), default=None),
        networked=any(copy.over_a_network for copy in copies),
        operator=min(filter(None, operators), key=lambda call: (call == copies[0].station, call), default=None),
        ends=max(copy.ends or copy.time for copy in copies),
        band_rx=max((copy.band_rx for copy in copies if copy.band_rx), default=None),
        reference=min({copy.reference for copy in copies} - {None}, default=None),
        copies=tuple(copies),
        **details,
    )


def merged(records):
    """One record for each contact, with its `copies`."""
    by_pair = defaultdict(list)
    in_order = sorted(records, key=lambda r: (r.band or "", MODE_GROUPS.get(r.mode, ""), r.mode or ""))
    for record in sorted(in_order, key=exactness, reverse=True):
        by_pair[record.station, home(record.call)].append(record)
    return [as_one(copies) for own in by_pair.values() for copies in across_minutes(in_one_minute(own))]


def in_one_minute(records):
    groups = []
    for record in records:
        fitting = [copies for copies in groups if copies[0].time == record.time and agree(as_one(copies), record)]
        # Of a copy that says nothing new about several contacts, nobody can tell whose it is.
        knowing = [copies for copies in fitting if covers(record.mode, as_one(copies).mode)]
        if not fitting:
            groups.append([record])
        elif not knowing or len(knowing) == 1:
            (knowing or fitting)[0].append(record)
    return groups


def across_minutes(groups):
    contacts = []
    for later in sorted(groups, key=lambda copies: copies[0].time):
        for earlier in contacts:
            touches = any(copy.ends == later[0].time for copy in earlier)
            one_log_holds_both = {copy.folder for copy in earlier} & {copy.folder for copy in later}
            if touches and not one_log_holds_both and agree(as_one(earlier), as_one(later)):
                earlier += later
                break
        else:
            contacts.append(later)
    return contacts
