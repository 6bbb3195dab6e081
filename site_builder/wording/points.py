"""What contacts give, in sentences: points, factors, bonuses and caps."""

from collections.abc import Iterator
from functools import partial

from site_builder.config.eligibility import in_region
from site_builder.config.event import Event
from site_builder.config.rules import Bonus, Cap
from site_builder.config.site import Site
from site_builder.languages import Language
from site_builder.wording.awards import sentences_by_region
from site_builder.wording.conditions import calls_text, is_long_list_of_groups, quoted, repeat_rule, which_contacts
from site_builder.wording.names import points_text
from site_builder.wording.phrases import say


def points_rules(site: Site, event: Event, language: Language) -> Iterator[str]:
    yield from _rows(site, event, language)
    yield from _factors(site, event, language)
    for bonus in event.rules.bonuses:
        yield _bonus(site, event, bonus, language)
    if event.rules.bonuses and event.rules.factors:
        yield say(language, "Bonuses are not multiplied.")
    yield from _caps(site, event, language)


def _rows(site: Site, event: Event, language: Language) -> Iterator[str]:
    narrow_rows = 0
    for row in event.rules.points:
        points, which = points_text(row.value, language), which_contacts(site, event, row, language)
        if which:
            sentence = say(language, "A contact %(which)s gives %(points)s.", which=which, points=points)
        elif narrow_rows:
            sentence = say(language, "Any other contact gives %(points)s.", points=points)
        else:
            sentence = say(language, "Each contact gives %(points)s.", points=points)
        if row.repeat is not None and set(row.repeat) != set(event.rules.contacts.repeat):
            sentence += " " + say(language, "For these contacts, %(rule)s.", rule=repeat_rule(row.repeat, language))
        yield sentence
        if not which:
            break
        narrow_rows += 1
    else:
        yield say(language, "Other contacts do not count.")
    if narrow_rows > 1:
        yield say(language, "If several of these fit a contact, the first one applies.")


def _factors(site: Site, event: Event, language: Language) -> Iterator[str]:
    for row in event.rules.factors:
        factor = language.number(row.value)
        if which := which_contacts(site, event, row, language):
            yield say(
                language, "The points for a contact %(which)s are multiplied by %(factor)s.", which=which, factor=factor
            )
        else:
            yield say(language, "The points for every contact are multiplied by %(factor)s.", factor=factor)
    if len(event.rules.factors) > 1:
        yield say(language, "If several multipliers fit a contact, all of them apply.")


def _bonus(site: Site, event: Event, bonus: Bonus, language: Language) -> str:
    occasions = {
        "station": say(language, "with each station"),
        "day": say(language, "on each day"),
        "band": say(language, "on each band"),
        "mode": say(language, "in each mode"),
        "mode_group": say(language, "in each mode group (CW, PHONE, DIGI)"),
    }
    each = " ".join(text for key, text in occasions.items() if key in bonus.per) or say(language, "in the event")
    points = points_text(bonus.value, language)
    sentence = say(language, "The first contact %(each)s gives a bonus: %(points)s.", each=each, points=points)
    if which := which_contacts(site, event, bonus, language):
        sentence += " " + say(language, "Only contacts %(which)s count toward this bonus.", which=which)
    return sentence


def _caps(site: Site, event: Event, language: Language) -> Iterator[str]:
    taken: set[str] = set()
    for cap in event.rules.caps:
        stations = [station for station in event.stations_in(cap.stations) if station not in taken]
        if stations:
            limit = partial(_cap, event, cap, stations, language)
            yield from sentences_by_region(site, list(site.settings.regions), limit, language)
        taken.update(stations)


def _cap(event: Event, cap: Cap, stations: list[str], language: Language, region: str) -> str:
    most = in_region(cap.points, region)
    if most is None:
        return ""
    points = points_text(most, language)
    if len(stations) == len(event.stations):
        return say(language, "one station can give you at most %(points)s", points=points)
    if cap.stations and is_long_list_of_groups(event, cap.stations) and stations == event.stations_in(cap.stations):
        return say(
            language,
            "one station of the group %(groups)s can give you at most %(points)s",
            groups=quoted(cap.stations, language, "or"),
            points=points,
        )
    calls = calls_text(event, stations, language)
    if len(stations) == 1:
        return say(language, "%(call)s can give you at most %(points)s", call=calls, points=points)
    return say(language, "%(calls)s can each give you at most %(points)s", calls=calls, points=points)
