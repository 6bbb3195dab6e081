"""Regions that nobody can be in."""

from site_builder.config.eligibility import countries_of
from site_builder.config.site import Site
from site_builder.problems import Problems


def check_regions(site: Site, problems: Problems) -> None:
    if "regions" not in site.settings.model_fields_set:
        return
    every = left = countries_of(site).every()
    for name, region in site.settings.regions.items():
        named = {one for one in every if one.dxcc in region.dxcc or one.continent in region.continents}
        # A region that names nothing may be there only for [[region]] corrections to fill.
        if named and not named & left:
            cause = f"nobody can be in the region '{name}': the regions above it take all its countries"
            problems.warn(*site.source.at("regions", name), cause, "move it up, because the first that fits wins")
        left = left - named if region.dxcc or region.continents else set()
