"""Warnings about rules that are well formed but cannot do what was meant.

Each one is a proof: where the rules leave any doubt, nothing is said.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from site_builder.config.awards import Award, Need, replaced_by
from site_builder.config.base import Source
from site_builder.config.event import Event
from site_builder.config.rules import Conditions
from site_builder.config.shared_keys import Region
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.radio.countries import Countries
from site_builder.rules.checks.ceilings import Ceilings
from site_builder.rules.checks.possible import ContactSet, Possible
from site_builder.rules.eligibility import countries_of, is_open, named_regions, points_needed, wanted

# By the field of a ContactSet that is empty: the key to point at, the cause and the fix.
_OUTSIDE = {
    "stations": ("stations", "its group has no stations", "list them under [stations]"),
    "modes": ("modes", "[contacts] allows none of its modes", "allow them there"),
    "bands": ("bands", "[contacts] allows none of its bands", "allow them there"),
    "times": ("start", "its dates are outside the event or within a break", "correct them"),
    "ways": ("via", "[contacts] refuses such contacts", "allow them there"),
}


def check_dates(event: Event, problems: Problems) -> None:
    rules, (start, end) = event.rules, event.period
    for index, gap in enumerate(rules.breaks):
        if event.ends(gap.end) <= start or event.begins(gap.start) >= end:
            cause = f"this break is outside the event, {rules.start} to {rules.end}"
            problems.warn(*event.source.at("breaks", index), cause, "correct its dates, or remove it")
    if rules.swl.deadline and event.ends(rules.swl.deadline) <= start:
        cause = f"the listeners' deadline is before the event starts, on {rules.start}"
        problems.warn(*event.source.at("swl", "deadline"), cause, "correct its date")
    if not rules.diplomas.until:
        return
    closes, where = event.ends(rules.diplomas.until), event.source.at("diplomas", "until")
    if closes <= start:
        cause = f"no diploma can ever be downloaded: 'until' is before the event starts, on {rules.start}"
        problems.warn(*where, cause, "correct its date")
    elif closes <= end:
        for award in (award for award in rules.awards if award.top):
            cause = f"the award '{award.id}' can never be downloaded: places are known only after the event's end"
            problems.warn(*where, cause, f"make 'until' later than {rules.end}")


def check_regions(site: Site, problems: Problems) -> None:
    if "regions" in site.settings.model_fields_set:
        _check(site.settings.regions, site.source, countries_of(site), problems)
    for event in site.events:
        if event.rules.regions:
            _check(event.rules.regions, event.source, countries_of(site), problems)


def _check(regions: Mapping[str, Region], source: Source, countries: Countries, problems: Problems) -> None:
    every = left = countries.every()
    prefixes: tuple[str, ...] = ()

    def is_taken(start: str) -> bool:
        # A prefix with no digit may span countries, as K does.
        country = countries.locate(start) if any(map(str.isdigit, start[1:])) else None
        return start.startswith(prefixes) or (country is not None and country not in left)

    for name, region in regions.items():
        named = {one for one in every if one.dxcc in region.dxcc or one.continent in region.continents}
        starts = [*region.prefixes, *region.callsigns]
        # A region that names nothing may be there only for [[region]] corrections to fill.
        if (named or starts) and not named & left and all(map(is_taken, starts)):
            cause = f"the regions above it take all its {'callsigns' if starts else 'countries'}"
            fix = "move it up, because the first that fits wins"
            problems.warn(*source.at("regions", name), f"nobody can be in the region '{name}': {cause}", fix)
        left = set() if region.takes_the_rest else left - named
        prefixes += tuple(region.prefixes)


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
                key, cause, fix = next(_OUTSIDE[side] for side in _OUTSIDE if not getattr(subset, side))
                key = "end" if key == "start" and not row.start else key
            elif table == "points" and not possible.by_row[index]:
                cause, fix = (
                    _shadowed_by(event, possible, subset),
                    "move it up, because the first row that fits gives the points",
                )
            elif table != "points" and all(subset.cut(other).is_empty for other in scoring):
                cause, fix = "no [[points]] row fits its contacts, so none of them counts", "add such a row"
            else:
                continue
            where = event.source.at(table, index, key)
            problems.warn(*where, f"this [[{table}]] row can never apply: {cause}", f"{fix}, or remove it")
    _check_caps(event, possible, problems)
    workable = {station for subset in scoring for station in subset.stations}
    for name, own, effect in (
        ("multiplier", rules.multiplier, "every score is 0"),
        ("claims", rules.claims, "no claim counts"),
    ):
        if own and own.stations and workable.isdisjoint(possible.stations(own.stations)):
            cause = f"no contact with these stations can count, so {effect}"
            problems.warn(
                *event.source.at(name, "stations"), cause, "list them under [stations], and give them a [[points]] row"
            )


def _shadowed_by(event: Event, possible: Possible, subset: ContactSet) -> str:
    lines = [
        event.source.at("points", index)[1]
        for index, subsets in enumerate(possible.by_row)
        if any(not subset.cut(other).is_empty for other in subsets)
    ]
    if len(lines) == 1:
        return f"the row at line {lines[0]} takes all its contacts"
    return f"the rows from line {lines[0]} on take all its contacts"


def _check_caps(event: Event, possible: Possible, problems: Problems) -> None:
    taken: set[str] = set()
    for index, cap in enumerate(event.rules.caps):
        stations = possible.stations(cap.stations)
        if stations and taken.issuperset(stations):
            cause = "this [[caps]] row can never apply: earlier rows name all its stations"
            problems.warn(*event.source.at("caps", index), cause, "move it up, or remove it")
        taken.update(stations)


class Obstacle(NamedTuple):
    keys: tuple[str | int, ...]
    """The key to point at, within the award."""
    cause: str
    fix: str


def check_awards(event: Event, possible: Possible, problems: Problems) -> None:
    ceilings = cache(partial(Ceilings, possible))
    for index, award in enumerate(event.rules.awards):
        regions = [region for region in (*event.regions, None) if is_open(event, award, region)]
        useful = possible.counting_toward(award)
        obstacles = {region: _obstacle(event, award, region, ceilings(useful, region)) for region in regions}
        found: list[tuple[str, Obstacle | None]]
        if not regions:
            fix = "name the same regions in `regions`, `points` and `at_least`"
            found = [("nobody", Obstacle(("regions",), "no region is open to all its conditions", fix))]
        elif all(obstacles.values()):
            found = [("nobody", obstacles[regions[0]])]
        else:
            # An award that is open to all may well be out of one region's reach on purpose.
            named = named_regions(award)
            found = [(f"nobody from {region}", obstacles[region]) for region in regions if region in named]
            found.append(("nobody", _always_replaced(event, award, regions)))
        for who, obstacle in found:
            if obstacle:
                where = event.source.at("awards", index, *obstacle.keys)
                problems.warn(*where, f"{who} can earn the award '{award.id}': {obstacle.cause}", obstacle.fix)


def _obstacle(event: Event, award: Award, region: str | None, most: Ceilings) -> Obstacle | None:
    if award.holders == "activators":
        if most.possible.stations(award.stations):
            return None
        return Obstacle(("stations",), "its group has no stations", "list them under [stations]")
    if award.holders == "listeners" and not event.rules.swl.accepted:
        return Obstacle(("for",), "it is for listeners, and [swl] has accepted = false", "remove one of them")
    if not most.scoring:
        key = "modes" if award.modes else "bands" if award.bands else "regions"
        return Obstacle((key,), "no contact can count toward it", "compare it with [contacts] and the [[points]] rows")
    points = points_needed(award, region) or 0
    if points > most.points:
        cause = f"it needs {_plain(points)} points, but all possible contacts give at most {_plain(most.points)}"
        return Obstacle(
            ("points",), cause, f"lower it, or check {_what_limits(event, 'the points', '`repeat`', 'the caps')}"
        )
    if award.contacts > (contacts := most.contacts(most.scoring)):
        cause = f"it needs {award.contacts} contacts, but at most {contacts} can count"
        return Obstacle(("contacts",), cause, f"lower it, or check {_what_limits(event, '`repeat`')}")
    for index, need in enumerate(award.needs):
        asked = [(option, count) for option in need.options if (count := wanted(event, option, region)) is not None]
        if all(count > most.toward(option) for option, count in asked):
            cause = " or ".join(_shortfall(option, count, most) for option, count in asked)
            return Obstacle(("needs", index), f"it needs {cause}", "ask for less, or let more contacts count")
    return None


def _what_limits(event: Event, *always: str) -> str:
    rules = event.rules
    multiplier = rules.multiplier and "the points" in always
    used = {"`gap_minutes`": rules.contacts.gap_minutes, "the limits": rules.limits, "the multiplier": multiplier}
    *first, last = [*always, *(name for name, value in used.items() if value)]
    return f"{', '.join(first)} and {last}" if first else last


def _shortfall(need: Need, count: int, most: Ceilings) -> str:
    things = "letters" if need.spell else (need.distinct or "stations").replace("_", " ")
    each = f" with {need.stations_each} stations each" if need.stations_each > 1 else ""
    return f"{count} {things if count > 1 else things[:-1]}{each}, of which at most {most.toward(need)} can count"


def _always_replaced(event: Event, award: Award, regions: list[str | None]) -> Obstacle | None:
    below = replaced_by(event.rules.awards)
    for higher in event.rules.awards:
        if award.id in below[higher.id] and all(_comes_with(event, higher, award, region) for region in regions):
            cause = f"'{higher.id}' replaces it and asks for no more"
            return Obstacle(("id",), cause, "put `replaces` in the harder award, naming the easier one")
    return None


def _comes_with(event: Event, higher: Award, lower: Award, region: str | None) -> bool:
    """Whether everyone from the region who earns the lower award has the higher one by then."""
    return (
        is_open(event, higher, region)
        and (higher.holders, higher.modes, higher.bands, higher.top) == (lower.holders, lower.modes, lower.bands, None)
        and (points_needed(higher, region) or 0) <= (points_needed(lower, region) or 0)
        and higher.stations in (None, lower.stations)
        and higher.contacts <= lower.contacts
        and all(need in lower.needs for need in higher.needs)
    )


def _plain(number: Decimal | int) -> str:
    return f"{Decimal(number).normalize():f}"


def check_rules(site: Site, problems: Problems) -> None:
    check_regions(site, problems)
    for event in site.events:
        check_dates(event, problems)
        if not event.spans:
            problems.warn(*event.source.at("breaks"), "the breaks cover the whole period", "correct their dates")
            continue
        possible = Possible(site, event)
        check_rows(event, possible, problems)
        check_awards(event, possible, problems)
