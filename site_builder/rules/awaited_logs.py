"""When a station's log is overdue, for the daily letter and the organiser's page alike."""

from datetime import datetime, timedelta

from site_builder.config.event import Event

_SHORTEST_PAUSE, _LONGEST_PAUSE = timedelta(hours=12), timedelta(days=7)


def is_quiet(event: Event, last_contact: datetime | None, last_log: datetime | None, now: datetime) -> bool:
    """Whether a third of the event has passed with no word from a station. Breaks do not count."""
    start, end = event.period

    def time_on_air(since: datetime, until: datetime) -> timedelta:
        return sum((max(min(last, until) - max(first, since), timedelta()) for first, last in event.spans), timedelta())

    pause = min(max(time_on_air(start, end) / 3, _SHORTEST_PAUSE), _LONGEST_PAUSE)
    if not last_contact:
        return now >= end or time_on_air(start, now) >= pause
    # Whoever sends a log at the very end has sent it all, however early their last contact was.
    if last_log and (last_log >= end - pause / 3 if now >= end else now - last_log < pause):
        return False
    return time_on_air(last_contact, now) >= pause


def needs_no_log(event: Event, call: str) -> bool:
    """Nobody waits for a log of a permanent award, whose stations may be silent for years."""
    return event.is_permanent or bool(event.rules.claims and event.is_station(call, event.rules.claims.stations))
