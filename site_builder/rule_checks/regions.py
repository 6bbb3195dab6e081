"""Regions that nobody can be in."""

from collections.abc import Mapping

from site_builder.config.base import Source
from site_builder.config.eligibility import countries_of
from site_builder.config.regions import Region
from site_builder.config.site import Site
from site_builder.problems import Problems
from site_builder.radio.countries import Countries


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
