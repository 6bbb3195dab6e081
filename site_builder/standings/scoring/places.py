"""Which regions and which country file each event goes by, and the countries of the callsigns."""

import hashlib
from pathlib import Path
from typing import Any

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.callsigns import home_call
from site_builder.rules.eligibility import countries_of, country_file_of
from site_builder.standings.scoring.stages import sql
from site_builder.support.database import Database

_IN_LOGS = sql("calls_to_locate")


def country_set(site: Site, event: Event) -> str:
    """Names the event's country file. It is empty for the site's, and for a copy of that."""
    file = country_file_of(site, event)
    return "" if file == country_file_of(site) else file.digest


def region_set(site: Site, event: Event) -> str:
    """Names the event's regions together with its country file. It is empty for those of the site."""
    if event.rules.regions:
        return event.id
    countries, regions = country_set(site, event), list(event.regions.items())
    if not countries and regions == list(site.settings.regions.items()):
        return ""
    return hashlib.sha256(ascii((countries, regions)).encode()).hexdigest()


def load_countries(db: Database, site: Site, wanted: Path = _IN_LOGS) -> None:
    """Adds the countries of the calls that the query `wanted` gives."""
    by_call = any(region.prefixes or region.callsigns for event in site.events for region in event.regions.values())
    for name, event in {country_set(site, event): event for event in site.events}.items():
        countries, calls = countries_of(site, event), db.table(wanted, country_set=name)
        names, kinds = calls["call"].to_pylist(), calls["kind"].to_pylist()
        found = [
            (countries.locate_listener if kind == "swl" else countries.locate)(call)
            for call, kind in zip(names, kinds, strict=True)
        ]
        columns: dict[str, list[Any]] = {
            "country": [each and each.name for each in found],
            "dxcc": [each and each.dxcc for each in found],
            "continent": [each and each.continent for each in found],
        }
        if by_call:
            columns |= {"home": list(map(home_call, names)), "place": list(map(countries.place, names))}
        db.insert_arrow("countries", pa.table({key: calls[key] for key in calls.column_names} | columns))
