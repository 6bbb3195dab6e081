"""Warnings about rules that are well formed but cannot do what was meant.

Each one is a proof: where the rules leave any doubt, nothing is said.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from site_builder.config.awards import Award, Need, replaced_by
from site_builder.config.base import Source
from site_builder.config.contact_values import BY_PLURAL
from site_builder.config.event import Event
from site_builder.config.rules import Conditions
from site_builder.config.shared_keys import Region
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.problems.messages import Message
from site_builder.radio.countries import Countries
from site_builder.radio.patterns import apart, covers, is_pattern, resolved
from site_builder.rules.checks.ceilings import Ceilings
from site_builder.rules.checks.lists import check_lists
from site_builder.rules.checks.possible import ContactSet, Possible
from site_builder.rules.eligibility import countries_of, is_open, named_regions, points_needed, wanted

# By the field of a ContactSet that is empty: the key to point at, and the reason.
_OUTSIDE = {
    "stations": ("stations", "group_without_stations"),
    "modes": ("modes", "modes_not_allowed"),
    "bands": ("bands", "bands_not_allowed"),
    "times": ("start", "row_outside_event"),
    "ways": ("via", "ways_not_allowed"),
}


def check_rules(site: Site, problems: Problems) -> None:
    check_regions(site, problems)
    for event in site.events:
        check_dates(event, problems)
        check_lists(event, problems)
        if not event.spans:
            problems.add_warning(event.source.place("breaks"), "breaks_cover_event")
            continue
        possible = Possible(site, event)
        check_rows(event, possible, problems)
        check_awards(event, possible, problems)


def check_dates(event: Event, problems: Problems) -> None:
    rules, (start, end), place = event.rules, event.period, event.source.place
    for index, gap in enumerate(rules.breaks):
        if event.is_permanent and event.ends(gap.end) <= start:
            problems.add_warning(place("breaks", index), "break_before_permanent_award", start=rules.start)
        elif event.ends(gap.end) <= start or event.begins(gap.start) >= end:
            problems.add_warning(place("breaks", index), "break_outside_event", start=rules.start, end=rules.end)
    if event.is_permanent and all(row.end for row in rules.points):
        _, index = max((event.ends(row.end), index) for index, row in enumerate(rules.points) if row.end)
        problems.add_warning(place("points", index, "end"), "end_only_in_rows", end=rules.points[index].end)
    if rules.swl.deadline and event.ends(rules.swl.deadline) <= start:
        problems.add_warning(place("swl", "deadline"), "deadline_before_start", start=rules.start)
    if not rules.diplomas.until:
        return
    closes, where = event.ends(rules.diplomas.until), place("diplomas", "until")
    if closes <= start:
        problems.add_warning(where, "downloads_end_before_start", start=rules.start)
    elif (last := rules.results.final or rules.end) and closes <= event.ends(last):
        for award in (award for award in rules.awards if award.top):
            problems.add_warning(where, "downloads_end_before_places", award=award.id, end=last)


def check_regions(site: Site, problems: Problems) -> None:
    if "regions" in site.settings.model_fields_set:
        _check(site.settings.regions, site.source, countries_of(site), problems)
    for event in site.events:
        if event.rules.regions:
            _check(event.rules.regions, event.source, countries_of(site, event), problems)


def _check(regions: Mapping[str, Region], source: Source, countries: Countries, problems: Problems) -> None:
    every = left = countries.every()
    patterns: list[str] = []

    def is_taken(start: str) -> bool:
        # A prefix with no digit may span countries, as K does.
        country = countries.locate(start) if any(map(str.isdigit, start[1:])) and not is_pattern(start) else None
        return any(covers(pattern, f"{start}*") for pattern in patterns) or (
            country is not None and country not in left
        )

    for name, region in regions.items():
        named = {one for one in every if one.dxcc in region.dxcc or one.continent in region.continents}
        prefixes, left_out = apart(region.prefixes)
        starts = [*prefixes, *region.callsigns]
        # A region that names nothing may be there only for [[region]] corrections to fill.
        if (named or starts) and not named & left and all(map(is_taken, starts)):
            kind = "region_without_callsigns" if starts else "region_without_countries"
            problems.add_warning(source.place("regions", name), kind, region=name)
        # What a region leaves out may be a part of any of its countries.
        if not left_out:
            left = set() if region.takes_the_rest else left - named
        patterns += resolved((f"{prefix}*" for prefix in region.prefixes), everything=())


def check_rows(event: Event, possible: Possible, problems: Problems) -> None:
    rules = event.rules
    scoring = [subset for subsets in possible.by_row for subset in subsets]
    tables: dict[str, Sequence[Conditions]] = {
        "points": rules.points,
        "factors": rules.factors,
        "bonuses": rules.bonuses,
        "limits": rules.limits,
    }
    for table, rows in tables.items():
        for index, row in enumerate(rows):
            subset, key = possible.fitting(row), ""
            if subset.is_empty:
                key, reason = next(_OUTSIDE[side] for side in _OUTSIDE if not getattr(subset, side))
                key, why = "end" if key == "start" and not row.start else key, Message(reason)
            elif table == "points" and not possible.by_row[index]:
                why = _shadowed_by(event, possible, subset)
            elif table != "points" and all(subset.cut(other).is_empty for other in scoring):
                why = Message("row_without_points")
            else:
                continue
            where = event.source.place(table, index, *filter(None, [key]))
            problems.add_warning(where, "row_never_applies", table=table, why=why)
    _check_caps(event, possible, problems)
    workable = {station for subset in scoring for station in subset.stations}
    for name, own, kind in (
        ("multiplier", rules.multiplier, "multiplier_always_zero"),
        ("claims", rules.claims, "claims_never_count"),
    ):
        if own and own.stations and workable.isdisjoint(possible.stations(own.stations)):
            problems.add_warning(event.source.place(name, "stations"), kind)


def _shadowed_by(event: Event, possible: Possible, subset: ContactSet) -> Message:
    lines = [
        event.source.place("points", index).line
        for index, subsets in enumerate(possible.by_row)
        if any(not subset.cut(other).is_empty for other in subsets)
        and not possible.surely_fitting(event.rules.points[index]).is_empty
    ]
    return Message("row_shadowed", line=lines[0], count=len(lines))


def _check_caps(event: Event, possible: Possible, problems: Problems) -> None:
    taken: set[str] = set()
    for index, cap in enumerate(event.rules.caps):
        stations = possible.stations(cap.stations)
        if stations and taken.issuperset(stations):
            problems.add_warning(event.source.place("caps", index), "cap_shadowed")
        taken.update(possible.sure_stations(cap.stations))


class Obstacle(NamedTuple):
    keys: tuple[str | int, ...]
    """The key to point at, within the award."""
    why: Message


def check_awards(event: Event, possible: Possible, problems: Problems) -> None:
    ceilings = cache(partial(Ceilings, possible))
    for index, award in enumerate(event.rules.awards):
        regions = [region for region in (*event.regions, None) if is_open(event, award, region)]
        useful = possible.counting_toward(award)
        obstacles = {region: _obstacle(event, award, region, ceilings(useful, region)) for region in regions}
        found: list[tuple[str | None, Obstacle | None]]
        if not regions:
            found = [(None, Obstacle(("regions",), Message("no_open_region")))]
        elif all(obstacles.values()):
            found = [(None, obstacles[regions[0]])]
        else:
            # An award that is open to all may well be out of one region's reach on purpose.
            found = [(region, obstacles[region]) for region in regions if region in named_regions(award)]
            found.append((None, _always_replaced(event, award, regions)))
        for region, obstacle in found:
            if obstacle:
                where = event.source.place("awards", index, *obstacle.keys)
                kind = "award_out_of_regions_reach" if region else "award_out_of_reach"
                problems.add_warning(where, kind, award=award.id, region=region, why=obstacle.why)


def _obstacle(event: Event, award: Award, region: str | None, most: Ceilings) -> Obstacle | None:
    if award.is_for_operating:
        if most.possible.stations(award.stations):
            return None
        return Obstacle(("stations",), Message("group_without_stations"))
    if award.holders == "listeners" and not event.rules.swl.accepted:
        return Obstacle(("for",), Message("listeners_not_accepted"))
    if not most.scoring:
        key = "modes" if award.modes else "bands" if award.bands else "regions"
        return Obstacle((key,), Message("no_contact_counts"))
    points = points_needed(award, region) or 0
    if points > most.points:
        settings = _what_limits(event, "the points", "`repeat`", "the caps")
        why = Message("too_many_points", points=_plain(points), most=_plain(most.points), settings=settings)
        return Obstacle(("points",), why)
    if award.contacts > (contacts := most.contacts(most.scoring)):
        settings = _what_limits(event, "`repeat`")
        why = Message("too_many_contacts", contacts=award.contacts, most=contacts, settings=settings)
        return Obstacle(("contacts",), why)
    for index, need in enumerate(award.needs):
        if not _can_be_met(need, most):
            return Obstacle(("needs", index), _why_not(need, most))
    return None


def _reach(need: Need, most: Ceilings) -> int:
    return sum(_can_be_met(part, most) for part in need.any) if need.any else most.toward(need)


def _can_be_met(need: Need, most: Ceilings) -> bool:
    count = wanted(most.event, need, most.region)
    return count is not None and count <= _reach(need, most)


def _why_not(need: Need, most: Ceilings) -> Message:
    if isinstance(need.letters, str) and (lacking := most.lacking_letters(need)):
        return Message("letters_out_of_reach", word=need.spell, letters=list(dict.fromkeys(lacking)))
    first, count = (asked := _choices(need, most))[0]
    shortfall = " or ".join(_shortfall(*choice, most) for choice in asked)
    return Message("need_out_of_reach", shortfall=shortfall, wanted=count, most=_reach(first, most))


def _choices(need: Need, most: Ceilings) -> list[tuple[Need, int]]:
    """Lists the needs of which one would be enough, each with how much it asks for."""
    count = wanted(most.event, need, most.region)
    if need.any and count == 1:
        return [choice for part in need.any for choice in _choices(part, most)]
    return [] if count is None else [(need, count)]


def _what_limits(event: Event, *always: str) -> str:
    rules = event.rules
    multiplier = rules.multiplier and "the points" in always
    used = {"`gap_minutes`": rules.contacts.gap_minutes, "the limits": rules.limits, "the multiplier": multiplier}
    *first, last = [*always, *(name for name, value in used.items() if value)]
    return f"{', '.join(first)} and {last}" if first else last


def _shortfall(need: Need, count: int, most: Ceilings) -> str:
    if need.any:
        return f"{count} of several needs, of which at most {_reach(need, most)} can be met"
    value = BY_PLURAL[need.distinct or "stations"]
    one, several = ("letter", "letters") if need.spell else (value.name, value.plural)
    things = (several if count > 1 else one).replace("_", " ")
    each = f" with {need.stations_each} stations each" if need.stations_each > 1 else ""
    return f"{count} {things}{each}, of which at most {most.toward(need)} can count"


def _always_replaced(event: Event, award: Award, regions: list[str | None]) -> Obstacle | None:
    below = replaced_by(event.rules.awards)
    for higher in event.rules.awards:
        if award.id in below[higher.id] and all(_comes_with(event, higher, award, region) for region in regions):
            return Obstacle(("id",), Message("always_replaced", higher=higher.id))
    return None


def _comes_with(event: Event, higher: Award, lower: Award, region: str | None) -> bool:
    """Whether everyone from the region who earns the lower award has the higher one by then."""
    return (
        is_open(event, higher, region)
        and (higher.holders, higher.modes, higher.bands, higher.top) == (lower.holders, lower.modes, lower.bands, None)
        and (points_needed(higher, region) or 0) <= (points_needed(lower, region) or 0)
        and higher.stations in (None, lower.stations)
        and higher.classes in (None, lower.classes)
        and higher.contacts <= lower.contacts
        and all(need in lower.needs for need in higher.needs)
    )


def _plain(number: Decimal | int) -> str:
    return f"{Decimal(number).normalize():f}"
