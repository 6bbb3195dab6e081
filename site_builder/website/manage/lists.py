"""The regions and notices that the forms edit, without what the site does not show."""

from datetime import datetime
from typing import Any

from site_builder.config.event import Event
from site_builder.config.languages import Language
from site_builder.config.shared_keys import default_regions
from site_builder.config.site import Site
from site_builder.radio.countries import CONTINENTS
from site_builder.rules.eligibility import countries_of
from site_builder.rules.wording.places import continent_name, country_name
from site_builder.standings.public.censor import hidden_pattern
from site_builder.website.manage.settings import written


def written_regions(site: Site, event: Event | None = None) -> dict[str, Any]:
    """Gives a file's key `regions`, if it has one. Regions that name a hidden callsign are only `true`."""
    data = written(site, event.source if event else site.source)
    if "regions" not in data:
        return {}
    return {"regions": bool(hidden_pattern(site, None).search(str(data["regions"]))) or data["regions"]}


def usual_regions() -> dict[str, Any]:
    return {key: region.model_dump(exclude_defaults=True) for key, region in default_regions().items()}


def place_names(site: Site, language: Language) -> dict[str, Any]:
    """Names what a region can be made of, in pairs of a value and its name."""
    return {
        "continents": [(code, continent_name(code, language)) for code in CONTINENTS],
        "countries": [(dxcc, country_name(name, language)) for dxcc, name in sorted(countries_of(site).names.items())],
    }


def notices(site: Site, event: Event, now: datetime) -> list[dict[str, Any]]:
    """Lists the notices as they are written. One whose day has not come has only its date."""
    due = event.notices(now)
    as_written = written(site, event.source)["notices"] if event.rules.notices else []
    return [
        row if notice in due else {"date": row["date"]}
        for notice, row in zip(event.rules.notices, as_written, strict=True)
    ]
