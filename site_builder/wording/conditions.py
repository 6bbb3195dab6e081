"""Phrases that narrow down a contact: with whom, how, when and by whom. Each may follow the word "contact"."""

from collections.abc import Iterable, Sequence
from typing import Literal

from site_builder.config.event import Event
from site_builder.config.rules import Conditions
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.wording.names import local_time_text, region_name
from site_builder.wording.phrases import say

# A group's name is a word of one language, so callsigns say more until there are too many to take in.
MOST_CALLS_LISTED = 6


def calls_text(event: Event, stations: Iterable[str], language: Language, word: Literal["and", "or"] = "and") -> str:
    return language.join([event.stations[station] for station in stations], word)


def quoted(names: Iterable[str], language: Language, word: Literal["and", "or"] = "and") -> str:
    return language.join([say(language, "“%(name)s”", name=name) for name in names], word)


def regions_label(site: Site, regions: Iterable[str], language: Language) -> str:
    return ", ".join(region_name(site, region, language) for region in regions)


def in_regions(site: Site, regions: Iterable[str], phrase: str, language: Language) -> str:
    return say(language, "%(regions)s: %(rule)s", regions=regions_label(site, regions, language), rule=phrase)


def is_long_list_of_groups(event: Event, names: Sequence[str]) -> bool:
    return len(event.stations_in(names)) > MOST_CALLS_LISTED and all(name in event.rules.stations for name in names)


def with_stations(event: Event, names: Sequence[str] | None, language: Language) -> str:
    """Empty where the names stand for every station."""
    if not names or len(event.stations_in(names)) == len(event.stations):
        return ""
    if is_long_list_of_groups(event, names):
        return say(language, "with a station of the group %(groups)s", groups=quoted(names, language, "or"))
    return say(language, "with %(calls)s", calls=calls_text(event, event.stations_in(names), language, "or"))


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
        names = quoted([region_name(site, region, language) for region in row.regions], language, "or")
        phrases.append(say(language, "made by a hunter from the region %(regions)s", regions=names))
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
