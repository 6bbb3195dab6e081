"""Reads site.toml and every event's files, and reports all their faults together, misplaced files too."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from site_builder.config.base import UTC_ZONE, InvalidSetting, Source, ValidationContext
from site_builder.config.corrections import Corrections
from site_builder.config.event import GIVEN_RESULTS, Event
from site_builder.config.event_file import EventFile, zone_named
from site_builder.config.event_state import ends
from site_builder.config.frozen import FROZEN_COUNTRIES, FROZEN_REGIONS, FrozenRegions
from site_builder.config.saving import finish_saving
from site_builder.config.site import DEFAULT_REGIONS, Site, SiteFile
from site_builder.config.toml_file import read_toml, validate
from site_builder.config.values import as_entry, is_identifier, read_moment
from site_builder.problems import Place, Problems, Stop
from site_builder.problems.messages import Message, suggestion
from site_builder.radio.callsigns import clean
from site_builder.radio.modes import mode_named
from site_builder.radio.patterns import resolved
from site_builder.support.files import SOURCE_FOLDERS, is_folder_settings
from site_builder.support.moments import naive_utc

_EVENT_FILES = ("event.toml", "corrections.toml", "issued.csv")
LOG_SUFFIXES = (".adi", ".adif", ".adx", ".cbr", ".edi")


def folders_in(parent: Path) -> list[Path]:
    return sorted(path for path in parent.glob("*") if path.is_dir() and not path.name.startswith((".", "__")))


def check_layout(root: Path, problems: Problems) -> None:
    events = folders_in(root / "events")
    _check_ids([folder.name for folder in events], problems)
    for folder in events:
        _check_event_folder(folder, problems)
    _check_logs(root, [folder.name for folder in events], problems)
    for path in (*root.glob("events/*.toml"), root / "events/issued.csv", *(root / name for name in _EVENT_FILES)):
        if path.is_file() and not path.name.startswith("."):
            name = path.name if path.name in _EVENT_FILES else "event.toml"
            problems.add_warning(Place(path.relative_to(root).as_posix()), "stray_event_file", name=name)
    for name in SOURCE_FOLDERS:
        if (root / name).is_file():
            problems.add_warning(Place(name), "file_for_folder")


def _check_ids(ids: list[str], problems: Problems) -> None:
    first: dict[str, str] = {}
    for name in ids:
        if not is_identifier(name):
            problems.add_error(Place(f"events/{name}"), "event_folder_misnamed")
        if (other := first.setdefault(name.lower(), name)) != name:
            problems.add_error(Place(f"events/{name}"), "event_folders_alike", other=other)


def _check_event_folder(folder: Path, problems: Problems) -> None:
    for path in folder.iterdir():
        name, place = path.name.lower(), Place(f"events/{folder.name}/{path.name}")
        if path.name in (*_EVENT_FILES, FROZEN_REGIONS, FROZEN_COUNTRIES):
            if path.is_dir():
                problems.add_error(place, "folder_for_file")
        elif name.startswith("."):
            continue
        elif name.endswith(".toml") or name.removesuffix(".txt") in _EVENT_FILES:
            advice = suggestion(path.name, _EVENT_FILES, Message("rename_event_file"))
            problems.add_warning(place, "event_file_misnamed", advice=advice)
        elif name.endswith(LOG_SUFFIXES) or (name in ("logs", "swl") and path.is_dir()):
            problems.add_warning(place, "logs_beside_rules", event=folder.name)


def _check_logs(root: Path, event_ids: list[str], problems: Problems) -> None:
    for folder in folders_in(root / "logs"):
        if folder.name not in event_ids:
            advice = suggestion(folder.name, event_ids, Message("name_folder_like_event"))
            problems.add_warning(Place(f"logs/{folder.name}"), "logs_of_no_event", advice=advice)
    for path in (root / "logs").glob("*"):
        if path.is_file() and not path.name.lower().startswith((".", "readme")) and not is_folder_settings(path.name):
            problems.add_warning(Place(f"logs/{path.name}"), "stray_log_file")


def load_site(
    root: Path,
    problems: Problems,
    base_url: str | None = None,
    *,
    now: datetime | None = None,
    importing: str | None = None,
) -> Site:
    """Reads the site's settings. Raises Stop, after reading everything, if any file is wrong.

    `now` says which events are final; left out, the clock does. `importing` is the id of an event
    that is about to get its results.csv.
    """
    root = root.resolve()
    finish_saving(root, problems)
    if not (root / "site.toml").is_file():
        raise Stop.at(Place("site.toml"), "no_site_file", folder=root)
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
    now = now or naive_utc(datetime.now(UTC))
    events = [event for folder in folders if (event := _load_event(folder, regions, problems, now, importing))]
    problems.stop_on_errors()
    assert settings
    events = [replace(event, site_hidden=tuple(settings.hidden)) for event in events]
    events = [event if event.frozen_regions else replace(event, site_regions=settings.regions) for event in events]
    events.sort(key=lambda event: (not event.is_permanent, event.period), reverse=True)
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
    return {name: resolved(filter(None, map(as_entry, calls))) for name, calls in signed.items()}


def _is_final(results: Any, zone: ZoneInfo, now: datetime) -> bool:
    """Asked before the rules are checked, since it decides which regions they may name."""
    try:
        return isinstance(results, dict) and now >= ends(read_moment(results.get("final")), zone)
    except InvalidSetting:
        return False


def _frozen(folder: Path, problems: Problems) -> dict[str, Any]:
    """Reads what a final event has kept, as fields of an Event."""
    kept: dict[str, Any] = {}
    if (folder / FROZEN_COUNTRIES).is_file():
        kept["frozen_countries"] = folder / FROZEN_COUNTRIES
    path = folder / FROZEN_REGIONS
    if path.is_file() and (parsed := read_toml(path, f"events/{folder.name}/{path.name}", problems)):
        raw, source = parsed
        if frozen := validate(FrozenRegions, source, ValidationContext(folder, raw), problems):
            kept |= {"site_regions": frozen.regions, "frozen_regions": source}
    return kept


def _load_event(
    folder: Path, regions: tuple[str, ...], problems: Problems, now: datetime, importing: str | None
) -> Event | None:
    display_path = f"events/{folder.name}"
    if not (folder / "event.toml").exists():
        kind = "event_file_missing_beside_ledger" if (folder / "issued.csv").exists() else "event_file_missing"
        problems.add_error(Place(f"{display_path}/event.toml"), kind)
    if not (folder / "event.toml").is_file():
        return None
    parsed = read_toml(folder / "event.toml", f"{display_path}/event.toml", problems)
    raw, source = parsed or ({}, Source(display_path))
    zone = zone_named(raw.get("timezone")) or UTC_ZONE
    is_given = folder.name == importing or (folder / GIVEN_RESULTS).is_file()
    groups, new_modes = _groups(raw.get("stations")), _new_modes(raw.get("contacts"))
    context = ValidationContext(folder, raw, regions, zone, groups, new_modes, event=raw, is_given=is_given)
    frozen = _frozen(folder, problems) if _is_final(raw.get("results"), zone, now) else {}
    if "site_regions" in frozen:
        context = replace(context, regions=tuple(frozen["site_regions"]), has_frozen_regions=True)
    if isinstance(raw.get("regions"), dict) and raw["regions"]:
        context = replace(context, regions=tuple(raw["regions"]), has_own_regions=True)
    rules = validate(EventFile, source, context, problems) if parsed else None

    raw_changes: dict[str, Any] = {}
    changes_source = Source(f"{display_path}/corrections.toml")
    if (folder / "corrections.toml").is_file():
        parsed = read_toml(folder / "corrections.toml", changes_source.path, problems)
        raw_changes, changes_source = parsed or (raw_changes, changes_source)
    awards = {name: award.id for award in rules.awards for name in (award.id, *award.formerly)} if rules else None
    corrections = validate(Corrections, changes_source, replace(context, raw=raw_changes, awards=awards), problems)
    if not rules or not corrections:
        return None
    return Event(folder.name, folder, rules, source, corrections, changes_source, is_given=is_given, **frozen)
