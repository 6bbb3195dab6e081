"""The filters and functions of templates, in one language. Each distinct value is formatted once."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

from babel.core import get_global
from babel.dates import format_skeleton
from markupsafe import Markup, escape

from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.site import Site
from site_builder.rules.wording.awards import nobody_ranked, places_text
from site_builder.rules.wording.closing import closed_text, deadline_text, provisional_text
from site_builder.rules.wording.endorsements import endorsed_for, endorsement_text
from site_builder.rules.wording.names import points_text, region_name, status_reason
from site_builder.rules.wording.needs import lines_of
from site_builder.rules.wording.patterns import patterns_text
from site_builder.rules.wording.period import period_text, public_text
from site_builder.rules.wording.places import country_name
from site_builder.rules.wording.rules import award_conditions, own_clauses_title, rule_sections
from site_builder.rules.wording.stations import station_chips
from site_builder.standings.public.censor import Translated
from site_builder.support.contrast import contrast_ratio
from site_builder.website.pages.addresses import (
    absent_pages,
    award_ranking_path,
    callsign_path,
    contact_link,
    event_path,
    ranking_path,
)

# Enough for the slightly dimmed white of secondary text too.
CONTRAST = 7
Functions = dict[str, Callable[..., Any]]


def deepened(colour: str) -> str:
    channels = [byte / 255 for byte in bytes.fromhex(colour[1:])]
    while contrast_ratio(channels, (1, 1, 1)) < CONTRAST:
        channels = [channel * 0.97 for channel in channels]
    return "#" + bytes(round(channel * 255) for channel in channels).hex()


def utc_time_text(moment: date | datetime, event: Event | None, language: Language) -> str:
    """A date, or a date and time in UTC. With an event, the moment is one from its file."""
    if not isinstance(moment, datetime):
        return language.date(moment)
    utc = event.begins(moment) if event else moment
    return f"{language.date(utc.date(), 'long' if event else 'medium')}, {utc:%H:%M} UTC"


def day_of(event: Event, moment: date | datetime) -> date:
    return event.day_of(event.begins(moment))


def is_whole_utc_days(event: Event) -> bool:
    return all(edge.time() == time() for edge in event.period)


def utc_span_text(event: Event, language: Language) -> str:
    """The event's first and last minute in UTC; empty where its dates say all."""
    if event.is_permanent or is_whole_utc_days(event):
        return ""
    first, last = event.period[0], event.period[1] - timedelta(minutes=1)
    return " – ".join(utc_time_text(minute, None, language) for minute in (first, last))


def language_name(language: Language) -> str:
    """A language's name in itself; its code if Babel does not know it."""
    if language.locale.language != language.code.split("-")[0]:
        return language.code
    name = (language.locale.display_name if "-" in language.code else language.locale.language_name) or language.code
    return name[0].upper() + name[1:]


def preview_locale(language: Language) -> str:
    """Gives a locale like pl_PL, since social networks want a country with the language."""
    likely = get_global("likely_subtags").get(language.locale.language, "").rpartition("_")[2]
    return "_".join(filter(None, (language.locale.language, language.locale.territory or likely)))


def filters(site: Site, language: Language) -> Functions:
    period = cache(lambda event_id: period_text(site.event(event_id), language))
    moment = cache(lambda moment, event_id: utc_time_text(moment, event_id and site.event(event_id), language))
    region = cache(lambda key, event_id: region_name(site, key, language, event_id and site.event(event_id)))
    return {
        "text": language.text,
        "number": cache(lambda number: "–" if number is None else language.number(number)),
        "date": cache(language.date),
        "day_and_month": lambda day: format_skeleton("Md", day, locale=language.locale),
        "moment": lambda value, event=None: moment(value, event and event.id),
        "period": lambda event: period(event.id),
        "utc_span": lambda event: utc_span_text(event, language),
        "points": cache(lambda points: points_text(Decimal(points), language)),
        "region": lambda key, event=None: region(key, event and event.id) if key else "",
        "endorsement": lambda values: endorsement_text(values, language),
        "pattern": lambda entry, event: patterns_text([entry], language, hidden=event.unnamed),
        "in_lines": lambda text: Markup(" <br>").join(lines_of(text)),
        "places": lambda award: places_text(award, language),
        "country": cache(lambda name: escape(country_name(name, language))),
        "reason": cache(lambda status, keep="first": status_reason(status, language, keep)),
        "problem": lambda text: text.translations.get(language.code) if isinstance(text, Translated) else None,
        "language_name": language_name,
        "preview_locale": preview_locale,
        "deepened": deepened,
        "contact_link": contact_link,
    }


def functions(site: Site, language: Language) -> Functions:
    number = cache(language.number)

    @cache
    def phrase(message: str) -> Markup:
        return escape(language.gettext(message))

    plain = cache(lambda message: phrase(message) % {})

    def gettext(message: str, **values: Any) -> Markup:
        text = phrase(message) % values if values else plain(message)
        # A Ukrainian date ends in an abbreviation, whose stop also ends the sentence.
        return text[:-1] if text.endswith("..") and not text.endswith("...") else text

    def pgettext(context: str, message: str, **values: Any) -> Markup:
        return escape(language.pgettext(context, message)) % values

    def counted(singular: str, plural: str, count: int, **values: Any) -> Markup:
        return escape(language.ngettext(singular, plural, count)) % {"count": number(count), **values}

    only_counted = cache(counted)

    def ngettext(singular: str, plural: str, count: int, **values: Any) -> Markup:
        return counted(singular, plural, count, **values) if values else only_counted(singular, plural, count)

    return {
        "_": gettext,
        "pgettext": pgettext,
        "ngettext": ngettext,
        "event_path": event_path,
        "absent_pages": absent_pages,
        "award_ranking_path": award_ranking_path,
        "ranking_path": ranking_path,
        "callsign_path": callsign_path,
        "rule_sections": lambda event: rule_sections(site, event, language),
        "provisional_text": lambda event: provisional_text(event, language),
        "public_text": lambda event: public_text(event, language),
        "deadline_text": lambda event: deadline_text(event, language),
        "closed_text": lambda event: closed_text(event, language),
        "nobody_ranked": lambda: nobody_ranked(language),
        "endorsed_for": lambda event, award, held: endorsed_for(event, award, held.endorsed, language),
        "own_clauses_title": lambda: own_clauses_title(language),
        "station_chips": lambda event: station_chips(event, language),
        "award_conditions": lambda event, award: award_conditions(site, event, award, language),
    }
