"""The plain scorer's records, and what corrections.toml does to them. Of two that fit, the first one applies."""

from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import cache


@dataclass(frozen=True)
class Record:
    """A line of an activator's log. In a listener's log, `call` is the station that the activator was working."""

    station: str
    call: str
    time: datetime
    band: str | None
    mode: str | None
    sent: bool = True
    received: bool = True
    talkgroup: int | None = None
    via_repeater: bool = False
    folder: str = "home"
    """Where its log lies."""
    ends: datetime | None = None
    networked: bool = False
    logged_mode: str | None = None
    satellite: bool = False
    operator: str | None = None
    band_rx: str | None = None
    claimed: bool = False
    reference: str | None = None
    portable: bool = False
    """Whether the station signed /P."""
    copies: tuple = ()
    """Of a merged contact: the records that it was made of."""

    @property
    def over_a_network(self):
        return self.networked or self.mode in ("DMR", "DIGITALVOICE") or bool(self.talkgroup)

    @property
    def ways(self):
        ways = {"repeater": self.via_repeater or self.talkgroup, "satellite": self.satellite}
        return {name for name, holds in ways.items() if holds} or {"direct"}

    @property
    def order(self):
        return self.time, self.station, self.band is None, self.band or "", self.mode is None, self.mode or ""


@cache
def home(signed):
    return max(signed.split("/"), key=len)


def picks(row, record):
    """A `time` is a minute or a day, in UTC. A contact is also picked by what any of its copies says."""
    copies = [record, *record.copies]
    known = {
        "station": [record.station],
        "time": [record.time.date(), *(copy.time for copy in copies)],
        "band": [copy.band for copy in copies],
        "mode": [copy.mode for copy in copies],
    }
    return all(row[key] in values for key, values in known.items() if key in row)


def in_hours(row, record):
    """`start` and `end` are days or minutes in UTC, and both are included."""
    first, last = (
        moment if isinstance(moment, datetime) else datetime.combine(moment, clock)
        for moment, clock in ((row.get("start", datetime.min), time(0)), (row.get("end", datetime.max), time(23, 59)))
    )
    return first <= record.time <= last


class Corrections:
    def __init__(self, tables):
        self.tables = tables

    def rows(self, kind, **wanted):
        """Those that say the same as `wanted`, or nothing, under each of its keys."""
        rows = self.tables.get(kind, [])
        return [row for row in rows if all(row.get(key, value) == value for key, value in wanted.items())]

    def credited(self, record):
        rows = self.rows("credit", logged=record.station, log=record.folder)
        station = rows[0]["station"] if rows else record.station
        return replace(record, station=station, portable=record.portable and station == record.station)

    def named_shift(self, record):
        """The shift of its log, if that one names the log."""
        return [row for row in self.rows("shift", station=record.station, log=record.folder)[:1] if "log" in row]

    def shifted(self, owner, record, originals=()):
        """`originals` are the records of which it is a copy. It follows one whose log a shift names."""
        followed = [row for each in originals for row in self.named_shift(each)]
        rows = [row for row in self.rows("shift") if row in followed and not self.named_shift(record)]
        rows = rows or self.rows("shift", station=owner, log=record.folder)
        by = timedelta(hours=rows[0]["hours"] if rows else 0)
        return replace(record, time=record.time + by, ends=record.ends and record.ends + by)

    def recopied(self, contact):
        """Its copies, under the right callsign."""
        rows = [row for row in self.rows("callsign", logged=home(contact.call)) if picks(row, contact)]
        return [replace(copy, call=rows[0]["correct"]) if rows else copy for copy in contact.copies]

    def added(self):
        rows = [(r["station"], r["callsign"], r["time"], r.get("band"), r["mode"]) for r in self.rows("add")]
        return [Record(*row, folder="", networked=row[3] is None) for row in rows]

    def strikes(self, call, record):
        rows = self.rows("strike", callsign=call)
        return any(picks(row, record) and in_hours(row, record) for row in rows)

    def granted(self, award):
        return sorted({row["callsign"] for row in self.rows("grant", award=award)})

    def region(self, call):
        return next((row["region"] for row in self.rows("region", callsign=call)), None)

    def disqualifies(self, call):
        return bool(self.rows("disqualify", callsign=call))

    def accepts_late(self, listener):
        return any("time" not in row for row in self.rows("accept", listener=listener))

    def accepts_line(self, listener, line):
        return any("time" in row and picks(row, line) for row in self.rows("accept", listener=listener))
