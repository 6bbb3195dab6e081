"""What an award asks of each region, read from the rules alone. The region None is that of an unknown country."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from site_builder.config.awards import Award, Need
from site_builder.config.event import Event
from site_builder.config.frozen import country_file
from site_builder.config.site import Site
from site_builder.radio.callsigns import suffix_of
from site_builder.radio.countries import Countries, country_text

T = TypeVar("T")
_OF_SUFFIX = {"first": slice(1), "last": slice(-1, None), "suffix": slice(None)}


def in_region(value: T | Mapping[str, T], region: str | None) -> T | None:
    """What a key that may be a table by region says; None where the table leaves the region out."""
    return value.get(region or "") if isinstance(value, Mapping) else value


def wanted(event: Event, need: Need, region: str | None) -> int | None:
    """How many things a need asks for, or how many needs of its `any`; None where it is closed to the region."""
    if need.spell:
        return len(need.word)
    if need.any:
        count = 1 if need.at_least is None else in_region(need.at_least, region)
        open_to_it = sum(wanted(event, part, region) is not None for part in need.any)
        return count if count is not None and count <= open_to_it else None
    if need.at_least is None:
        return len(set(need.awards) if need.awards else event.stations_in(need.stations))
    return in_region(need.at_least, region)


def letters_offered(need: Need, station: str) -> str:
    """The letters of a home call of which a word from callsigns can take one."""
    return suffix_of(station)[_OF_SUFFIX[str(need.letters)]]


def points_needed(award: Award, region: str | None) -> Decimal | None:
    """None where `regions` or a table of `points` leaves the region out."""
    return in_region(award.points, region) if award.regions is None or region in award.regions else None


def named_regions(award: Award) -> set[str]:
    """Those that `regions` or a table of `points` names."""
    return {*(award.regions or ()), *(award.points if isinstance(award.points, dict) else ())}


def is_open(event: Event, award: Award, region: str | None) -> bool:
    """Whether neither `regions` nor a table of `points` or `at_least` leaves the region out."""
    return points_needed(award, region) is not None and all(
        wanted(event, need, region) is not None for need in award.needs
    )


def open_regions(event: Event, award: Award) -> list[str]:
    return [region for region in event.regions if is_open(event, award, region)]


@dataclass(frozen=True)
class CountryFile:
    """Files with the same rows are equal, so the copies that final events keep are read once."""

    digest: str
    path: Path = field(compare=False)
    shown: str = field(compare=False)


def country_file_of(site: Site, event: Event | None = None) -> CountryFile:
    path = country_file(site, event)
    shown = f"events/{event.id}/{path.name}" if event and event.frozen_countries else path.name
    status = path.stat()
    return CountryFile(_digest(path, status.st_mtime_ns, status.st_size), path, shown)


def countries_of(site: Site, event: Event | None = None) -> Countries:
    """The countries that are in force for the site, or for one of its events."""
    return _countries(country_file_of(site, event))


@lru_cache(maxsize=1000)
def _digest(path: Path, _changed_at: int, _size: int) -> str:
    rows = [line for line in country_text(path).splitlines() if not line.startswith("#")]
    return hashlib.sha256("\n".join(rows).encode()).hexdigest()


@lru_cache(maxsize=8)
def _countries(file: CountryFile) -> Countries:
    return Countries.load(file.path, file.shown)
