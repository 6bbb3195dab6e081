"""What an award asks of each region, read from the rules alone. The region None is that of an unknown country."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from site_builder.config.awards import Award, Need
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.countries import Countries

T = TypeVar("T")


def in_region(value: T | Mapping[str, T], region: str | None) -> T | None:
    """What a key that may be a table by region says; None where the table leaves the region out."""
    return value.get(region or "") if isinstance(value, Mapping) else value


def wanted(event: Event, need: Need, region: str | None) -> int | None:
    """How many things a plain need asks for; None where it is closed to the region."""
    if need.spell:
        return len(need.word)
    return len(event.stations_in(need.stations)) if need.at_least is None else in_region(need.at_least, region)


def points_needed(award: Award, region: str | None) -> Decimal | None:
    """None where `regions` or a table of `points` leaves the region out."""
    return in_region(award.points, region) if award.regions is None or region in award.regions else None


def named_regions(award: Award) -> set[str]:
    """Those that `regions` or a table of `points` names."""
    return {*(award.regions or ()), *(award.points if isinstance(award.points, dict) else ())}


def is_open(event: Event, award: Award, region: str | None) -> bool:
    """Whether neither `regions` nor a table of `points` or `at_least` leaves the region out."""
    return points_needed(award, region) is not None and all(
        any(wanted(event, option, region) is not None for option in need.options) for need in award.needs
    )


def open_regions(event: Event, award: Award) -> list[str]:
    return [region for region in event.regions if is_open(event, award, region)]


def countries_of(site: Site) -> Countries:
    own = site.root / "cty.csv"
    return _countries(own, own.stat().st_mtime_ns) if own.is_file() else _countries(None, 0)


@lru_cache(maxsize=2)
def _countries(path: Path | None, _changed_at: int) -> Countries:
    return Countries.load(path)
