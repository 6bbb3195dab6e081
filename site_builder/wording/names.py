"""What things are called: regions, statuses, points and moments."""

from datetime import date, datetime
from decimal import Decimal

from site_builder.config.event import Event
from site_builder.config.regions import POLAND
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.wording.phrases import say, say_count


def points_text(points: int | Decimal, language: Language) -> str:
    return say_count(language, "%(count)s point", "%(count)s points", points)


def local_time_text(event: Event, moment: date | datetime, language: Language) -> str:
    """A day or a minute on the event's own clock."""
    if not isinstance(moment, datetime):
        return language.date(moment)
    return minute_text(moment.astimezone(event.zone) if moment.tzinfo else moment, language)


def minute_text(minute: datetime, language: Language) -> str:
    return say(language, "%(day)s at %(clock)s", day=language.date(minute.date()), clock=minute.strftime("%H:%M"))


def continent_name(code: str, language: Language) -> str:
    return {
        "AF": say(language, "Africa"),
        "AN": say(language, "Antarctica"),
        "AS": say(language, "Asia"),
        "EU": say(language, "Europe"),
        "NA": say(language, "North America"),
        "OC": say(language, "Oceania"),
        "SA": say(language, "South America"),
    }[code]


def region_name(site: Site, region: str | None, language: Language) -> str:
    """The organiser's title, else a name that follows from what the region holds, else its key."""
    regions = site.settings.regions
    if region is None or region not in regions:
        return region or say(language, "Unknown region")
    own = regions[region]
    earlier = list(regions.values())[: list(regions).index(region)]
    if own.title:
        return language.text(own.title)
    if any(not other.dxcc and not other.continents for other in earlier):
        return region
    if not own.dxcc and not own.continents:
        return say(language, "Rest of the world") if earlier else say(language, "World")
    if own.dxcc == [POLAND] and not own.continents:
        return say(language, "Poland")
    if own.continents == ["EU"] and not own.dxcc and any(POLAND in other.dxcc for other in earlier):
        return say(language, "Rest of Europe")
    if len(own.continents) == 1 and not own.dxcc:
        return continent_name(own.continents[0], language)
    return region


def status_reason(status: str, language: Language) -> str:
    """Why a contact counts or does not, without a full stop."""
    return {
        "counted": say(language, "Counted"),
        "own_call": say(language, "The station logged its own callsign"),
        "outside_period": say(language, "Outside the time of the event"),
        "band": say(language, "This band does not count"),
        "mode": say(language, "This mode does not count"),
        "repeater": say(language, "Relayed contacts do not count"),
        "talkgroup": say(language, "This talkgroup does not count"),
        "no_reports": say(language, "A signal report is missing from the log"),
        "no_rule": say(language, "The rules give no points for such a contact"),
        "repeat": say(language, "Repeats an earlier contact"),
        "struck": say(language, "Struck by the organiser"),
        "disqualified": say(language, "Disqualified by the organiser"),
        "late": say(language, "The application came after the deadline"),
        "not_in_log": say(language, "Not found in the activator's log"),
    }[status]
