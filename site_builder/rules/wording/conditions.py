"""Phrases that narrow down a contact: with whom, how, when and by whom. Each may follow the word "contact"."""

from collections.abc import Sequence

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.config.rules import Conditions, Points
from site_builder.config.site import Site
from site_builder.rules.wording.names import local_time_text
from site_builder.rules.wording.places import origin
from site_builder.rules.wording.stations import with_stations


def on_air(modes: Sequence[str] | None, bands: Sequence[str] | None, language: Language) -> list[str]:
    phrases = []
    if modes:
        phrases.append(say(language, "in %(modes)s", modes=language.join(modes, "or")))
    if bands:
        phrases.append(say(language, "on %(bands)s", bands=language.join(bands, "or")))
    return phrases


def which_contacts(site: Site, event: Event, row: Conditions, language: Language) -> str:
    """Empty for a row that fits every contact."""
    phrases = [with_stations(event, row.stations, language), *on_air(row.modes, row.bands, language)]
    if row.via:
        ways = {
            "direct": say(language, "without a repeater or a satellite"),
            "repeater": say(language, "through a repeater"),
            "satellite": say(language, "through a satellite"),
        }
        phrases.append(language.join([text for way, text in ways.items() if way in row.via], "or"))
    start, end = (local_time_text(event, moment, language) if moment else "" for moment in (row.start, row.end))
    if start and start == end:
        phrases.append(say(language, "on %(day)s", day=start))
    elif start and end:
        phrases.append(say(language, "from %(start)s to %(end)s", start=start, end=end))
    elif start:
        phrases.append(say(language, "on or after %(start)s", start=start))
    elif end:
        phrases.append(say(language, "on or before %(end)s", end=end))
    if row.regions:
        phrases.append(say(language, "by a hunter %(origin)s", origin=origin(site, event, row.regions, language)))
    return " ".join(filter(None, phrases))


def repeat_rule(keys: Sequence[str], language: Language) -> str:
    """When a station counts again, as a clause."""
    occasions = {
        "day": say(language, "on another day"),
        "band": say(language, "on another band"),
        "mode": say(language, "in another mode"),
        "mode_group": say(language, "in another mode group (CW, PHONE, DIGI)"),
    }
    named = [text for key, text in occasions.items() if key in keys and not (key == "mode_group" and "mode" in keys)]
    if not named:
        return say(language, "each station counts only once")
    return say(language, "a station counts again %(occasions)s", occasions=language.join(named, "or"))


def own_repeat_rule(event: Event, row: Points, language: Language) -> str:
    """A sentence to follow that of the row. Empty where the event's rule holds."""
    if row.repeat is None or set(row.repeat) == set(event.rules.contacts.repeat):
        return ""
    return say(language, "For these contacts, %(rule)s.", rule=repeat_rule(row.repeat, language))


def each_occasion(keys: Sequence[str], language: Language) -> str:
    occasions = {
        "station": say(language, "with each station"),
        "day": say(language, "on each day"),
        "band": say(language, "on each band"),
        "mode": say(language, "in each mode"),
        "mode_group": say(language, "in each mode group (CW, PHONE, DIGI)"),
    }
    return " ".join(text for key, text in occasions.items() if key in keys)
