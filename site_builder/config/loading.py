"""Reads site.toml and every event's files, and reports all their faults together."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from site_builder.config.base import UTC_ZONE, Source, ValidationContext
from site_builder.config.corrections import Corrections
from site_builder.config.event import Event, EventFile, zone_named
from site_builder.config.layout import check_layout, folders_in
from site_builder.config.site import DEFAULT_REGIONS, Site, SiteFile
from site_builder.config.toml.toml_file import read_toml, validate
from site_builder.problems import Problems, stop
from site_builder.radio.callsigns import clean, home_call, is_callsign
from site_builder.radio.modes import mode_named
from site_builder.radio.patterns import is_pattern


def load_site(root: Path, problems: Problems, base_url: str | None = None) -> Site:
    """Raises Stop, after reading everything, if any file is wrong."""
    root = root.resolve()
    if not (root / "site.toml").is_file():
        fix = "run this in the site's folder or name that with -C; `awardsite init` starts a new site"
        raise stop("site.toml", 1, f"there is no site.toml in {root}", fix)
    parsed = read_toml(root / "site.toml", "site.toml", problems)
    if not parsed:
        # Without the site's regions, only the syntax of the other files can be judged.
        for path in root.glob("events/*/*.toml"):
            read_toml(path, path.relative_to(root).as_posix(), problems)
        problems.stop_on_errors()
    assert parsed
    raw, source = parsed
    regions = tuple(raw["regions"]) if isinstance(raw.get("regions"), dict) else DEFAULT_REGIONS
    context = ValidationContext(root, {**raw, "base_url": base_url} if base_url else raw, regions)
    settings = validate(SiteFile, source, context, problems)
    check_layout(root, problems)
    folders = folders_in(root / "events")
    events = [event for folder in folders if (event := _load_event(folder, regions, problems))]
    problems.stop_on_errors()
    assert settings
    events = [replace(event, site_regions=settings.regions) for event in events]
    events.sort(key=lambda event: event.period, reverse=True)
    return Site(root, settings, source, events)


def _new_modes(contacts: Any) -> frozenset[str]:
    declared = contacts.get("new_modes", []) if isinstance(contacts, dict) else []
    return frozenset(mode_named(str(name)) for name in (declared if isinstance(declared, list) else [declared]))


def _groups(stations: Any) -> dict[str, list[str]] | None:
    if not isinstance(stations, dict):
        return None
    signed = {
        name: [clean(str(call)) for call in (calls if isinstance(calls, list) else [calls])]
        for name, calls in stations.items()
    }
    return {
        name: [home_call(call) for call in calls if is_callsign(call) or is_pattern(call)]
        for name, calls in signed.items()
    }


def _load_event(folder: Path, regions: tuple[str, ...], problems: Problems) -> Event | None:
    display_path = f"events/{folder.name}"
    if not (folder / "event.toml").exists():
        cause, fix = "this file is missing", "add it, or remove the event's folder"
        if (folder / "issued.csv").exists():
            cause += ", but the folder has diploma numbers in issued.csv"
            fix = "put it back; if the event has a new folder, move issued.csv and the other files there too"
        problems.error(f"{display_path}/event.toml", 1, cause, fix)
    if not (folder / "event.toml").is_file():
        return None
    parsed = read_toml(folder / "event.toml", f"{display_path}/event.toml", problems)
    raw, source = parsed or ({}, Source(display_path))
    zone = zone_named(raw.get("timezone")) or UTC_ZONE
    context = ValidationContext(
        folder, raw, regions, zone, _groups(raw.get("stations")), _new_modes(raw.get("contacts"))
    )
    if isinstance(raw.get("regions"), dict) and raw["regions"]:
        context = replace(context, regions=tuple(raw["regions"]), regions_from="this event's [regions]")
    rules = validate(EventFile, source, context, problems) if parsed else None

    raw_changes: dict[str, Any] = {}
    changes_source = Source(f"{display_path}/corrections.toml")
    if (folder / "corrections.toml").is_file():
        parsed = read_toml(folder / "corrections.toml", changes_source.path, problems)
        raw_changes, changes_source = parsed or (raw_changes, changes_source)
    corrections = validate(Corrections, changes_source, replace(context, raw=raw_changes), problems)
    return Event(folder.name, folder, rules, source, corrections, changes_source) if rules and corrections else None
