"""What an event is at a given moment: listed, running, taking logs, provisional, closed or old.

The Collect workflow runs this module with nothing installed, so it imports only the standard library.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, Literal
from zoneinfo import ZoneInfo

from site_builder.support.moments import naive_utc

Phase = Literal["upcoming", "running", "finished"]
Window = Literal["early", "open", "closed"]
BEFORE_START = timedelta(days=3)
"""Time for activators to set up their sources."""
AFTER_END = timedelta(days=14)
"""Time for late logs."""
AFTER_DATE = timedelta(days=3)
"""Time for collecting the last logs, and for mailing the listeners' diplomas."""
NEVER = datetime(2200, 1, 2)
"""Where the period of a permanent award ends: after any date that a file may name."""
CLOSED_AFTER = OLD_AFTER = timedelta(days=60)


def begins(moment: date | datetime, zone: ZoneInfo) -> datetime:
    """The first minute of a date or date-time, as naive UTC."""
    local = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    aware = local if local.tzinfo else local.replace(tzinfo=zone)
    return naive_utc(aware).replace(second=0)


def ends(moment: date | datetime, zone: ZoneInfo) -> datetime:
    """The first minute after an inclusive end, as naive UTC. Of a clock time that comes twice, the later counts."""
    if not isinstance(moment, datetime):
        return begins(moment + timedelta(days=1), zone)
    return max(begins(moment.replace(fold=fold), zone) for fold in (0, 1)) + timedelta(minutes=1)


@dataclass(frozen=True)
class EventState:
    """The dates of event.toml as they are written, and all that follows from them. `now` is naive UTC."""

    zone: ZoneInfo
    start: date
    end: date | None
    """None: a permanent award."""
    listeners_deadline: date | None
    diplomas_from: date | None
    diplomas_until: date | None
    is_listed: bool = True
    """False for a draft, which has only its own pages and gives no numbers."""
    final: date | None = None
    """The last day of provisional results, and so the last day for activators' and hunters' logs."""
    notice_days: tuple[date, ...] = ()
    is_given: bool = False
    """Whether the results are given in results.csv. Such an event asks nobody for a log, and has no diploma files."""

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "EventState":
        """Reads the data of an event.toml, whether or not it has been checked."""
        swl, diplomas = data.get("swl", {}), data.get("diplomas", {})
        zone = ZoneInfo(data.get("timezone", "UTC"))
        days = data["start"], data.get("end"), swl.get("deadline"), diplomas.get("from"), diplomas.get("until")
        notice_days = tuple(notice["date"] for notice in data.get("notices", ()))
        final = data.get("results", {}).get("final")
        return cls(zone, *days, is_listed=not data.get("draft"), final=final, notice_days=notice_days)

    @property
    def is_permanent(self) -> bool:
        return self.end is None

    def phase(self, now: datetime) -> Phase:
        if now < begins(self.start, self.zone):
            return "upcoming"
        return "finished" if self._has_passed(self.end, now) else "running"

    def window(self, now: datetime) -> Window:
        """Whether diplomas can be downloaded."""
        if self.diplomas_from and now < begins(self.diplomas_from, self.zone):
            return "early"
        return "closed" if self._has_passed(self.diplomas_until, now) else "open"

    def takes_logs(self, now: datetime) -> bool:
        """Whether logs are collected without anyone asking. The margins are whole days, so zones do not matter."""
        if self.is_given:
            return False
        lasts = [self.end + AFTER_END if self.end else NEVER]
        lasts += [day + AFTER_DATE for day in (self.final, self.listeners_deadline, self.diplomas_from) if day]
        return (self.start - BEFORE_START).toordinal() <= now.toordinal() <= max(last.toordinal() for last in lasts)

    def is_late_for_listeners(self, now: datetime) -> bool:
        return self._has_passed(self.listeners_deadline, now)

    def is_provisional(self, now: datetime) -> bool:
        """Whether the event has ended and waits for its last logs."""
        return self.final is not None and self.phase(now) == "finished" and not self.is_final(now)

    def is_final(self, now: datetime) -> bool:
        """Whether `final` has passed. An event without it is never final."""
        return self._has_passed(self.final, now)

    def is_final_for(self, now: datetime, *, listener: bool) -> bool:
        """Whether `final` has passed for a sender. Listeners have until their own deadline, if that is later."""
        in_time = listener and self.listeners_deadline is not None and not self.is_late_for_listeners(now)
        return self.is_final(now) and not in_time

    def has_places(self, now: datetime) -> bool:
        """Whether the awards for top places are given."""
        return self._has_passed(self.final or self.end, now)

    def is_closed(self, now: datetime, reopened: datetime | None = None, *, listener: bool = False) -> bool:
        """Whether a log that comes now needs the organiser's word. `reopened`: when they last let this sender in.

        After `final`, that word covers only what had come by then.
        """
        if self.is_given:
            return reopened is None or now > reopened
        if self.final:
            return self.is_final_for(now, listener=listener) and (reopened is None or now > reopened)
        if not self.end:
            return False
        lasts = [ends(day, self.zone) for day in (self.end, self.listeners_deadline) if day]
        return now - max([*lasts, reopened or datetime.min]) > CLOSED_AFTER

    def is_old(self, now: datetime) -> bool:
        """Whether the event may be archived."""
        return self._has_passed(self.end, now - OLD_AFTER) and self.has_places(now) and self.window(now) != "early"

    def turning_points(self) -> list[tuple[datetime, str]]:
        """The moments at which the event's pages change, each with the words for a commit about it."""
        points = [
            (begins, self.start, "has begun"),
            (ends, self.end, "has ended"),
            (ends, self.final, "has its final results"),
            (begins, self.diplomas_from, "offers its diplomas"),
            (ends, self.diplomas_until, "no longer offers its diplomas"),
            (ends, self.listeners_deadline, "takes no more listeners' logs"),
            *((begins, day, "has a notice") for day in self.notice_days),
        ]
        return [(edge(day, self.zone), what) for edge, day, what in points if day]

    def _has_passed(self, last: date | None, now: datetime) -> bool:
        return last is not None and now >= ends(last, self.zone)
