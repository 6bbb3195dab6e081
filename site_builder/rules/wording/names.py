"""What things are called: regions, statuses, points and moments."""

from datetime import date, datetime
from decimal import Decimal

from site_builder.config.event import Event
from site_builder.config.languages import Language, say, say_count
from site_builder.rules.wording.places import region_name

__all__ = ["local_time_text", "minute_text", "points_text", "region_name", "status_reason"]


def points_text(points: int | Decimal, language: Language) -> str:
    return say_count(language, "%(count)s point", "%(count)s points", points)


def local_time_text(event: Event, moment: date | datetime, language: Language) -> str:
    """A day or a minute on the event's own clock."""
    if not isinstance(moment, datetime):
        return _day_text(moment, language)
    return minute_text(moment.astimezone(event.zone) if moment.tzinfo else moment, language)


def _day_text(day: date, language: Language) -> str:
    text = language.date(day)
    return text.replace("1", "1er", 1) if day.day == 1 and language.locale.language == "fr" else text


def minute_text(minute: datetime, language: Language) -> str:
    return say(language, "%(day)s at %(clock)s", day=_day_text(minute.date(), language), clock=minute.strftime("%H:%M"))


def status_reason(status: str, language: Language, keep: str = "first") -> str:
    """Why a contact counts or does not, without a full stop. Where the best is kept, it may be a later one."""
    if (keep, status) == ("best", "repeat"):
        return say(language, "A repeat; only the best contact counts")
    if (keep, status) == ("best", "too_soon"):
        return say(language, "Too close in time to a counted contact with this station")
    return {
        "counted": say(language, "Counted"),
        "own_call": say(language, "The station logged its own callsign"),
        "outside_period": say(language, "Outside the time of the event"),
        "band": say(language, "This band does not count"),
        "mode": say(language, "This mode does not count"),
        "repeater": say(language, "Relayed contacts do not count"),
        "satellite": say(language, "Satellite contacts do not count"),
        "talkgroup": say(language, "This talkgroup does not count"),
        "no_reports": say(language, "A signal report is missing from the log"),
        "no_rule": say(language, "The rules give no points for such a contact"),
        "repeat": say(language, "Repeats an earlier contact"),
        "too_soon": say(language, "Too soon after the last counted contact with this station"),
        "over_limit": say(language, "Over the limit for such contacts"),
        "struck": say(language, "Struck by the organiser"),
        "disqualified": say(language, "Disqualified by the organiser"),
        "late": say(language, "The application came after the deadline"),
        "not_in_log": say(language, "Not found in the activator's log"),
    }[status]
