"""The plain scorer's way to find the copies of one contact."""

from collections import defaultdict
from dataclasses import replace

from tests.scoring.plain_corrections import home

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


def exactness(record):
    return record.band is not None, record.mode is not None, -len(STANDS_FOR.get(record.mode, ()))


def as_one(copies):
    """Holds whatever any copy holds."""
    details = {key: any(getattr(copy, key) for copy in copies) for key in ("sent", "received", "via_repeater")}
    return replace(
        copies[0],
        time=min(copy.time for copy in copies),
        call=max((copy.call for copy in copies), key=lambda signed: ("/" in signed, signed)),
        band=max(copies, key=exactness).band,
        mode=max(copies, key=lambda copy: exactness(copy)[1:]).mode,
        talkgroup=min((copy.talkgroup for copy in copies if copy.talkgroup), default=None),
        networked=any(copy.over_a_network for copy in copies),
        copies=tuple(copies),
        **details,
    )


def merged(records):
    """One record for each contact, with its `copies`."""
    by_pair = defaultdict(list)
    for record in sorted(records, key=exactness, reverse=True):
        by_pair[record.station, home(record.call)].append(record)
    return [as_one(copies) for own in by_pair.values() for copies in across_minutes(in_one_minute(own))]


def in_one_minute(records):
    groups = []
    for record in records:
        fitting = [copies for copies in groups if copies[0].time == record.time and agree(as_one(copies), record)]
        if not fitting:
            groups.append([record])
        elif len(fitting) == 1:  # otherwise nobody can tell which contact it is a copy of
            fitting[0].append(record)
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
