"""When an event takes logs. The Collect workflow runs this module with nothing installed."""

from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from site_builder.config.event import Event
    from site_builder.config.site import Site

BEFORE_START = timedelta(days=3)
"""Time for activators to set up their sources."""
AFTER_END = timedelta(days=14)
AFTER_DATE = timedelta(days=3)


def in_season(now: datetime, start: date, end: date, deadline: date | None, opens: date | None) -> bool:
    """Until the late logs and the listeners' applications are in, and their diplomas could be mailed.

    The margins are whole days, so time zones do not matter.
    """
    lasts = [end + AFTER_END, *(moment + AFTER_DATE for moment in (deadline, opens) if moment)]
    return (start - BEFORE_START).toordinal() <= now.toordinal() <= max(last.toordinal() for last in lasts)


def takes_logs(event: "Event", now: datetime) -> bool:
    rules = event.rules
    return in_season(now, rules.start, rules.end, rules.swl.deadline, rules.diplomas.opens)


def events_to_follow(site: "Site", now: datetime) -> "list[Event]":
    """A logbook must not change the results of years ago. Out of season, a pass is for the event that ended last."""
    if running := [event for event in site.events if takes_logs(event, now)]:
        return running
    past = [event for event in site.events if event.period[1] <= now]
    return [event for event in past if event.period[1] == max(each.period[1] for each in past)]
