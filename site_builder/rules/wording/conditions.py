"""Phrases that narrow down a contact: with whom, how, when and by whom. Each may follow the word "contact"."""

from collections.abc import Sequence

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.config.rules import Conditions, Points
from site_builder.config.site import Site
from site_builder.radio.patterns import apart, resolved
from site_builder.rules.wording.names import local_time_text
from site_builder.rules.wording.patterns import patterns_text
from site_builder.rules.wording.places import origin
from site_builder.rules.wording.references import in_classes, references_text
from site_builder.rules.wording.stations import with_stations
from site_builder.rules.wording.values import phrases_for


def on_air(modes: Sequence[str] | None, bands: Sequence[str] | None, language: Language) -> list[str]:
    phrases = []
    if modes:
        phrases.append(say(language, "in %(modes)s", modes=language.join(modes, "or")))
    if bands:
        phrases.append(say(language, "on %(bands)s", bands=language.join(bands, "or")))
    return phrases


def which_contacts(site: Site, event: Event, row: Conditions, language: Language) -> str:
    """Empty for a row that fits every contact."""
    phrases = [*_with_whom(event, row, language), *on_air(row.modes, row.bands, language)]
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
    if who := which_hunters(site, event, row.regions, row.classes, language):
        phrases.append(say(language, "by a hunter %(origin)s", origin=who))
    return " ".join(filter(None, phrases))


def which_hunters(
    site: Site, event: Event, regions: Sequence[str] | None, classes: Sequence[str] | None, language: Language
) -> str:
    """Follows the word "hunters", like "in the class YL from Poland". Empty for everyone."""
    phrases = [in_classes(event, classes, language), origin(site, event, regions, language) if regions else ""]
    return " ".join(filter(None, phrases))


def _with_whom(event: Event, row: Conditions, language: Language) -> list[str]:
    """The station, and then how it signed, where it was and who operated it."""
    phrases = []
    if row.signed:
        is_wanted, entries = _wanted_or_not(row.signed)
        calls = patterns_text(entries, language, hidden=event.unnamed)
        phrases.append(
            say(language, "signing as %(calls)s", calls=calls)
            if is_wanted
            else say(language, "not signing as %(calls)s", calls=calls)
        )
    if row.references:
        is_wanted, entries = _wanted_or_not(row.references)
        places = references_text(event, entries, language)
        if entries == ["*"]:
            phrases.append(say(language, "at any reference") if is_wanted else say(language, "without a reference"))
        elif is_wanted:
            phrases.append(say(language, "at the reference %(references)s", references=places))
        else:
            phrases.append(say(language, "not at the reference %(references)s", references=places))
    if row.operators:
        is_wanted, entries = _wanted_or_not(row.operators)
        calls = patterns_text(entries, language, hidden=event.unnamed)
        phrases.append(
            say(language, "operated by %(calls)s", calls=calls)
            if is_wanted
            else say(language, "not operated by %(calls)s", calls=calls)
        )
    station = with_stations(event, row.stations, language)
    return [station or say(language, "with a station"), *phrases] if phrases else [station]


def _wanted_or_not(entries: Sequence[str]) -> tuple[bool, list[str]]:
    """A list that only leaves out is worded with "not"."""
    taken, left_out = apart(entries)
    return (True, resolved(entries)) if taken else (False, left_out)


def repeat_rule(keys: Sequence[str], language: Language) -> str:
    """When a station counts again, as a clause."""
    named = phrases_for("repeat", keys, language)
    if not named:
        return say(language, "each station counts only once")
    return say(language, "a station counts again %(occasions)s", occasions=language.join(named, "or"))


def own_repeat_rule(event: Event, row: Points, language: Language) -> str:
    """A sentence to follow that of the row. Empty where the event's rule holds."""
    if row.repeat is None or set(row.repeat) == set(event.rules.contacts.repeat):
        return ""
    return say(language, "For these contacts, %(rule)s.", rule=repeat_rule(row.repeat, language))


def each_occasion(keys: Sequence[str], language: Language) -> str:
    return " ".join(phrases_for("per", keys, language))
