"""What contacts give, in sentences: points, factors, bonuses, caps and the multiplier."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from site_builder.config.event import Event
from site_builder.config.languages import Language, say
from site_builder.config.rules import Bonus, Cap, Multiplier, Points
from site_builder.config.site import Site
from site_builder.radio.patterns import is_pattern
from site_builder.rules.checks.possible import Possible
from site_builder.rules.eligibility import in_region
from site_builder.rules.wording.awards import sentences_by_region
from site_builder.rules.wording.conditions import each_occasion, own_repeat_rule, which_contacts, which_hunters
from site_builder.rules.wording.names import points_text
from site_builder.rules.wording.stations import (
    calls_text,
    entries_in,
    groups_text,
    is_everyone,
    is_named_by_group,
    with_stations,
)
from site_builder.rules.wording.values import multiplier_text


def points_rules(site: Site, event: Event, possible: Possible, language: Language) -> Iterator[str]:
    rules = event.rules
    if not event.has_points:
        return
    yield from _rows(site, event, possible, language)
    yield from _factors(site, event, possible, language)
    for bonus in rules.bonuses:
        yield _bonus(site, event, bonus, language)
    if rules.bonuses and rules.factors:
        yield say(language, "The factors above do not apply to bonuses.")
    yield from _caps(site, event, language)
    if rules.multiplier:
        yield from _multiplier(event, rules.multiplier, language)


def _rows(site: Site, event: Event, possible: Possible, language: Language) -> Iterator[str]:
    narrow_rows: list[Points] = []
    for row in event.rules.points:
        points, which = points_text(row.value, language), which_contacts(site, event, row, language)
        if which:
            sentence = say(language, "A contact %(which)s gives %(points)s.", which=which, points=points)
        elif narrow_rows:
            sentence = say(language, "Any other contact gives %(points)s.", points=points)
        elif row.value:
            sentence = say(language, "Each contact gives %(points)s.", points=points)
        else:
            sentence = say(language, "Only bonuses give points.")
        yield f"{sentence} {own_repeat_rule(event, row, language)}".rstrip()
        if not which:
            break
        narrow_rows.append(row)
    if possible.leaves_some_out:
        yield say(language, "Other contacts do not count.")
    if any(possible.overlap(*pair) for pair in combinations(narrow_rows, 2)):
        yield say(language, "If several of these fit a contact, the first one applies.")


def _factors(site: Site, event: Event, possible: Possible, language: Language) -> Iterator[str]:
    for row in event.rules.factors:
        factor = language.number(row.value)
        where = which_hunters(site, event, row.regions, row.classes, language)
        if where and row.model_fields_set <= {"regions", "classes", "value"}:
            yield say(
                language, "The points of hunters %(origin)s are multiplied by %(factor)s.", origin=where, factor=factor
            )
        elif which := which_contacts(site, event, row, language):
            yield say(
                language, "The points for a contact %(which)s are multiplied by %(factor)s.", which=which, factor=factor
            )
        else:
            yield say(language, "The points for every contact are multiplied by %(factor)s.", factor=factor)
    if any(possible.overlap(*pair) for pair in combinations(event.rules.factors, 2)):
        yield say(language, "If several factors fit a contact, all of them apply.")


def _bonus(site: Site, event: Event, bonus: Bonus, language: Language) -> str:
    points, which = points_text(bonus.value, language), which_contacts(site, event, bonus, language)
    each = each_occasion(bonus.per, language)
    first = each or which or say(language, "in the event")
    sentence = say(language, "The first contact %(each)s gives a bonus of %(points)s.", each=first, points=points)
    if each and which:
        sentence += " " + say(language, "Only contacts %(which)s count toward this bonus.", which=which)
    return sentence


def _caps(site: Site, event: Event, language: Language) -> Iterator[str]:
    taken: list[str] = []
    for cap in event.rules.caps:
        entries = [entry for entry in entries_in(event, cap.stations) if not event.is_station(entry, taken)]
        if entries:
            is_rest = any(event.is_station(entry, cap.stations or entries) for entry in taken)
            limit = partial(_cap, event, cap, entries, is_rest, language)
            yield from sentences_by_region(site, event, list(event.regions), limit, language)
        taken += entries


def _cap(event: Event, cap: Cap, entries: list[str], is_rest: bool, language: Language, region: str) -> str:
    """`is_rest`: a row above has taken some of this row's stations."""
    most = in_region(cap.points, region)
    if most is None:
        return ""
    points = points_text(most, language)
    if is_everyone(event, entries):
        if is_rest:
            return say(language, "any other station can give you at most %(points)s", points=points)
        return say(language, "one station can give you at most %(points)s", points=points)
    if cap.stations and is_named_by_group(event, cap.stations) and not is_rest:
        groups = groups_text(event, cap.stations, language)
        return say(
            language, "one station in group %(groups)s can give you at most %(points)s", groups=groups, points=points
        )
    calls = calls_text(event, entries, language)
    if any(map(is_pattern, entries)):
        if is_rest:
            return say(
                language,
                "any other station out of %(calls)s can give you at most %(points)s",
                calls=calls,
                points=points,
            )
    elif len(entries) == 1:
        return say(language, "%(call)s can give you at most %(points)s", call=calls, points=points)
    return say(language, "%(calls)s can each give you at most %(points)s", calls=calls, points=points)


def _multiplier(event: Event, multiplier: Multiplier, language: Language) -> Iterator[str]:
    things = multiplier_text(event, multiplier.distinct, language)
    yield say(language, "Your score is the sum of your points, multiplied by the number of %(things)s.", things=things)
    if which := with_stations(event, multiplier.stations, language):
        yield say(language, "Only contacts %(which)s add to this number. Without one, your score is 0.", which=which)
