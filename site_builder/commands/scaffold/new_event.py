"""A new event: from the commented starter, or as a copy of an earlier one."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from site_builder.changes.copies import copied_files, first_day
from site_builder.commands.scaffold.new_site import in_languages, starter, toml_value, write, write_schemas
from site_builder.config.event import Event
from site_builder.config.event_state import AFTER_END
from site_builder.config.saving import save_together
from site_builder.config.site import Site
from site_builder.problems import Place, Stop

EXAMPLE_STATIONS = ["SP5ZZA", "SP5ZZB"]
USUAL_LENGTH = timedelta(days=7)
_FOR_PERMANENT = """\
# first_number = 412    # if the club has given 411 diplomas before
# step = 100    # an endorsement for each further 100 points
"""
_AWARD = {
    "en": "Award",
    "pl": "Dyplom",
    "de": "Diplom",
    "es": "Diploma",
    "fr": "Diplôme",
    "it": "Diploma",
    "uk": "Диплом",
}


@dataclass(frozen=True)
class NewEvent:
    id: str
    start: date
    end: date | None
    """None: a permanent award."""
    title: str | None
    stations: list[str]


def _new_folder(site: Site, event_id: str) -> Path:
    # Some computers do not tell upper from lower case.
    for taken in (site.root / "events").glob("*"):
        if taken.name.lower() == event_id.lower():
            raise Stop.at(Place(f"events/{taken.name}"), "event_id_taken")
    return site.root / "events" / event_id


def _finish(site: Site, folder: Path, start: date, station: str, award: str) -> None:
    region = next(iter(site.settings.regions))
    examples = starter("corrections.toml", start=start, station=station, region=region, award=award)
    write(folder / "corrections.toml", examples)
    # git keeps no empty folder, and a browser can upload only into one that exists.
    write(site.root / "logs" / folder.name / ".gitkeep", "")
    write_schemas(site.root)


def create_event(site: Site, new: NewEvent) -> None:
    folder = _new_folder(site, new.id)
    stations = new.stations or EXAMPLE_STATIONS
    end = new.end or new.start
    rules = starter(
        "event.toml",
        title=toml_value(new.title or new.id.replace("-", " ").replace("_", " ").capitalize()),
        start=new.start,
        end=end,
        after=end + timedelta(days=1),
        final=end + AFTER_END,
        later=end + timedelta(days=30),
        stations=toml_value(stations),
        award=toml_value(in_languages(_AWARD, site.settings.languages)),
    )
    write(folder / "event.toml", rules if new.end else _without_end(rules))
    _finish(site, folder, new.start, stations[0], "main")


def _without_end(rules: str) -> str:
    rules = re.sub(r"(?m)^end = .*", "# There is no `end`, so this is a permanent award.", rules)
    rules = re.sub(r"(?m)^\[results\]\nfinal = .*\n\n|^# (from|until) = .*\n|\n\[swl\]\n# deadline = .*\n", "", rules)
    return re.sub(r"(?m)^points = 30.*\n", lambda line: line[0] + _FOR_PERMANENT, rules)


def next_start(old: Event, event_id: str) -> date:
    """The same day in the year that the new id ends with, or else a year later. A permanent award keeps its own."""
    first = first_day(old)
    named = re.search(r"(?<![0-9])20[0-9]{2}$", event_id)
    if old.is_permanent and not named:
        return first
    year = int(named[0]) if named and int(named[0]) > first.year else first.year + 1
    return date(year, first.month, min(first.day, 28) if first.month == 2 else first.day)


def copy_event(site: Site, old: Event, event_id: str, start: date) -> None:
    folder, files = _new_folder(site, event_id), copied_files(old, start)
    if not files["event.toml"].startswith(b"#:schema"):
        files["event.toml"] = b"#:schema ../../.schemas/event.json\n" + files["event.toml"]
    save_together(site.root, {f"events/{event_id}/{name}": data for name, data in files.items()})
    _finish(site, folder, start, next(iter(old.stations), EXAMPLE_STATIONS[0]), old.rules.awards[0].id)
