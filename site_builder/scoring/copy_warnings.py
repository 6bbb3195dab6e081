"""Warnings about records and their copies, which a corrected copy can end."""

from collections import defaultdict
from typing import Any

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.database import Database
from site_builder.logs.faults import Faults, LogWarning
from site_builder.logs.readers.sources import Source
from site_builder.problems import Problems
from site_builder.scoring.stages import sql


def warn_of_flaws(db: Database, problems: Problems) -> None:
    for row in db.rows(sql("checks/open_flaws")):
        faults = Faults()
        faults.add_all(LogWarning(row.cause, row.fix), row.lines, row.example or "")
        faults.report(problems, row.file)


def warn_of_copies(db: Database, site: Site, problems: Problems) -> None:
    if not db.column("select 1 from copies limit 1"):
        return
    by_file: dict[str, list[Any]] = defaultdict(list)
    for row in db.rows(sql("checks/contradictions")):
        by_file[row.file].append(row)
    for file, rows in by_file.items():
        first = rows[0]
        # The other file's name may hold a person's, and this text is shown on the site.
        where = f"line {first.other_line}" if first.other_file == file else "another log of the station"
        cause = f"a contact is {first.here} here but {first.there} in {where}, so it counts as two"
        fix = f"send the right log to replace the wrong one, or [[strike]] one in events/{first.event}/corrections.toml"
        problems.warn_lines(file, sorted({row.line for row in rows}), cause, fix)
    for row in db.rows(sql("checks/logs_under_two_stations")):
        pair = f"{row.station}+{row.other_station}"
        if pair.lower() in site.event(row.event).rules.numbers.on_purpose:
            continue  # they passed one microphone between them
        cause = f"one log seems to be filed under both {row.station} and {row.other_station}"
        cause += f": {row.shared} contacts are the same, and count twice"
        fix = f"if one station is wrong, take it out with `awardsite remove --event {row.event} --station CALL`"
        fix += ", adding --log NAME if it has other logs"
        fix += f'; if both made these contacts, add "{pair}" to the list on_purpose under [numbers] in event.toml'
        problems.warn(row.file, row.line, cause, fix)


def warn_of_cut_logs(event: Event, sources: dict[tuple[str, str], Source], problems: Problems) -> None:
    """`add` stores only the days of the event, so a longer event may lack contacts that were sent."""
    for (file, _), source in sources.items():
        if any(start < last and first < end for start, end in source.cut for first, last in event.spans):
            cause = "the event's dates have changed since this log was added, and its other days were not stored"
            problems.warn(file, 1, cause, "add the log again, or ask for it to be sent again")
