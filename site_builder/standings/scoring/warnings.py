"""Warnings that only the scored tables can show. The queries are in sql/checks/."""

from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.faults import Faults, LogWarning
from site_builder.logs.readers.sources import UploadSource
from site_builder.problems import Problems
from site_builder.radio.countries import Countries
from site_builder.standings.scoring.stages import sql
from site_builder.support.database import Database

_LOSSES = {
    "own_call": ("are with the station's own call", "check that the hunter's and the station's calls are not swapped"),
    "band": ("are on a band that does not count, or on none", "export the log with bands, or widen `bands`"),
    "mode": ("are in a mode that does not count, or in none", "export the log with modes, or widen `modes`"),
    "repeater": ("went through a repeater or the internet", "check the log, or set repeaters = true"),
    "satellite": ("went through a satellite", "check the log, or set satellites = true"),
    "talkgroup": ("name a talkgroup that does not count", "check the log, or widen `talkgroups`"),
    "no_reports": ("lack a signal report", "export the log with RST_SENT and RST_RCVD, or set reports = false"),
    "no_rule": ("fit no [[points]] row", "add a row for them, or a last row with only a value"),
    "not_in_log": ("are in no activator's log", "wait for the missing logs, or [[accept]] them in corrections.toml"),
}
_UNUSED = {
    "callsign": "check `logged` and any time, in UTC, against `awardsite explain`",
    "strike": "check the callsign and any time, in UTC, as they stand after the other corrections",
    "add": "check its date",
    "region": "check the callsign, as it stands after any [[callsign]]",
    "shift": "check its station, as it stands after any [[credit]], and the log's name; `add` the log again under it",
    "credit": "check the log's name and the station that it names",
    "disqualify": "check the callsign, as it stands after any [[callsign]]",
    "accept": "check that the listener was late or, with `time`, has a line then that no log confirms",
}
_LOCAL_TIME = {
    "others": "other logs give the same contacts at another hour",
    "past_period": "it runs just over one end of the period",
    "future": "it has contacts dated in the future",
}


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


def warn_of_cut_logs(event: Event, sources: dict[tuple[str, str], UploadSource], problems: Problems) -> None:
    """`add` stores only the days of the event, so a longer event may lack contacts that were sent."""
    for (file, _), source in sources.items():
        if any(start < last and first < end for start, end in source.cut for first, last in event.spans):
            cause = "the event's dates have changed since this log was added, and its other days were not stored"
            problems.warn(file, 1, cause, "add the log again, or ask for it to be sent again")


def near_calls(db: Database) -> list[Any]:
    """The rows of sql/checks/near_calls.sql."""
    return db.rows(sql("checks/near_calls")) if db.column("select 1 from claimed_contacts limit 1") else []


def advice_for(row: Any) -> list[str]:
    """What was logged, and then the lines of the correction, ready to be copied."""
    where = f"{row.time:%Y-%m-%d %H:%M} ({row.station_file}:{row.station_line})"
    return [
        f"{row.station} logged {row.logged} at {where}; if that was {row.callsign}, "
        f"add this to events/{row.event}/corrections.toml:",
        "  [[callsign]]",
        f'  logged = "{row.logged}"',
        f'  correct = "{row.signed}"',
        f'  station = "{row.station}"',
        f"  time = {row.time:%Y-%m-%dT%H:%M:%S}",
        f'  reason = "The callsign was logged as {row.logged} by mistake."',
    ]


def hint_about(row: Any) -> str:
    return f"{row.file}:{row.line}: hint: " + "\n".join(advice_for(row))


def warn(db: Database, site: Site, countries: Countries, problems: Problems) -> None:
    _about_stations(db, site, problems)
    _about_logs(db, site, problems)
    for row in db.rows(sql("checks/unknown_countries")):
        fix = f"fix it with [[callsign]] or give it a [[region]] in events/{row.event}/corrections.toml"
        problems.warn(row.file, row.line, f"{row.callsign} belongs to no known country, so it has no region", fix)
    for row in db.rows(sql("checks/unused_corrections")):
        event = site.event(row.event)
        kind, index, _ = list(event.corrections.rows())[row.correction]
        cause = f"this [[{kind}]] matches nothing in the period"
        fix = _UNUSED[kind] + (f", and that no [[{kind}]] above it does the same" if index else "") + "; or remove it"
        problems.warn(*event.corrections_source.at(kind, index), cause, fix)
    _about_regions(site, countries, problems)


def _about_regions(site: Site, countries: Countries, problems: Problems) -> None:
    own_regions = [(event.source, event.rules.regions) for event in site.events if event.rules.regions]
    for source, regions in [(site.source, site.settings.regions), *own_regions]:
        for name, region in regions.items():
            for number in set(region.dxcc) - countries.dxcc_numbers:
                fix = "look it up in the DXCC list: Poland is 269"
                problems.warn(*source.at("regions", name, "dxcc"), f"no country has the number {number}", fix)


def likely_miscopies(db: Database) -> Iterator[str]:
    """Hints, not warnings: similar callsigns are often both real."""
    near = near_calls(db)
    yield from map(hint_about, near)
    settled = {(row.event, row.logged) for row in near}
    for row in db.rows(sql("checks/likely_miscopies")):
        if (row.event, row.callsign) in settled:
            continue
        yield (
            f"{row.file}:{row.line}: hint: {row.callsign} is logged once and {row.likely} {row.times} times; "
            f"if it is a miscopy, fix it with [[callsign]] in events/{row.event}/corrections.toml"
        )


def _about_stations(db: Database, site: Site, problems: Problems) -> None:
    for row in db.rows(sql("checks/unlisted_stations")):
        credit = f"[[credit]] the log in events/{row.event}/corrections.toml"
        if row.station:
            close = get_close_matches(row.station, site.event(row.event).stations, n=1, cutoff=0.8)
            cause = f"{row.station} is not a station of this event, so its contacts are left out"
            fix = f"list it under [stations], or {credit}" + (f" if it is {close[0]}'s" if close else "")
        else:
            cause = "nothing says which station made this contact, so it is left out"
            fix = f"put the station's callsign in the file's name, or {credit}"
        problems.warn_lines(row.file, row.lines, cause, fix)


def _about_logs(db: Database, site: Site, problems: Problems) -> None:
    for row in db.rows(sql("checks/logs_outside_period")):
        rules = site.event(row.event).rules
        cause = f"no contact in this log is in the period, {rules.start} to {rules.end}"
        problems.warn(row.file, 1, cause, "check its dates, and that it is in the right event's folder")
    for row in db.rows(sql("checks/lost_to_one_rule")):
        why, fix = _LOSSES[row.status]
        cause = f"{row.lost} of this log's {row.total} contacts give no points: they {why}"
        problems.warn(row.file, row.line, cause, fix)
    for row in db.rows(sql("checks/local_time")):
        shift = f"add a [[shift]] with hours = {row.hours} to events/{row.event}/corrections.toml"
        cause = f"this log may be in local time: {_LOCAL_TIME[row.evidence]}"
        problems.warn(row.file, row.line, cause, f"if so, replace it with an export in UTC, or {shift}")
