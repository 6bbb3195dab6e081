"""Awards that nobody can earn."""

from decimal import Decimal
from functools import cache, partial
from typing import NamedTuple

from site_builder.config.awards import Award, Need, replaced_by
from site_builder.config.eligibility import is_open, named_regions, points_needed, wanted
from site_builder.config.event import Event
from site_builder.problems import Problems
from site_builder.rule_checks.ceilings import Ceilings
from site_builder.rule_checks.possible import Possible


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
