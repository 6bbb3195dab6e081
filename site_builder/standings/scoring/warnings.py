"""Warnings that only the scored tables can show. The queries are in sql/checks/."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from difflib import get_close_matches
from typing import Any

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.files import log_at
from site_builder.logs.readers.sources import UploadSource
from site_builder.logs.store.lacking import WITHOUT_REFERENCES
from site_builder.problems import Place, Problems
from site_builder.problems.messages import Message
from site_builder.radio.countries import Countries
from site_builder.rules.log_values import reference_rule
from site_builder.standings.scoring.award_warnings import warn_of_awards
from site_builder.standings.scoring.stages import sql
from site_builder.support.database import Database

# Kinds of problem, by the status of the lost contacts, by the kind of correction and by the evidence.
_LOSSES = {
    "own_call": "lost_to_own_call",
    "band": "lost_to_band",
    "mode": "lost_to_mode",
    "repeater": "lost_to_repeater",
    "satellite": "lost_to_satellite",
    "talkgroup": "lost_to_talkgroup",
    "no_reports": "lost_to_no_reports",
    "no_rule": "lost_to_no_rule",
    "not_in_log": "lost_to_not_in_log",
}
_UNUSED = {
    "callsign": "check_unused_callsign",
    "strike": "check_unused_strike",
    "add": "check_unused_add",
    "region": "check_unused_region",
    "shift": "check_unused_shift",
    "credit": "check_unused_credit",
    "disqualify": "check_unused_disqualify",
    "accept": "check_unused_accept",
}
_LOCAL_TIME = {
    "others": "local_time_by_other_logs",
    "past_period": "local_time_by_period",
    "future": "local_time_by_future",
}
# These checks take long to plan, and can find nothing unless the query here finds a row.
_ONLY_IF = {
    "shifted_copies": "select 1 from log_stations group by event, station having count(distinct log) > 1",
    "logs_under_two_stations": "select 1 from copies group by callsign, time having min(station) < max(station)",
    "listeners_twice": "from heard",
    "near_calls": "from claimed_contacts",
    "unused_corrections": "from corrections",
    "unlisted_stations": "from log_stations where not listed",
    "local_time": """select 1 from heard union all select 1 from claims
        union all select 1 from logged_contacts where callsign in (select station from stations)
        union all select 1 from attributed_records as r join events as e using (event)
        where r.time < e.starts or r.time >= e.ends or r.time > e.now""",
}


def _found_by(check: str, db: Database) -> list[Any]:
    return db.rows(sql(f"checks/{check}")) if check not in _ONLY_IF or db.has_rows(_ONLY_IF[check]) else []


def warn_of_flaws(db: Database, problems: Problems) -> None:
    for row in _found_by("open_flaws", db):
        problems.add_repeated(row.file, row.lines, row.kind, sheet=row.sheet, example=row.example)


def warn_of_copies(db: Database, site: Site, problems: Problems) -> None:
    for row in _found_by("shifted_copies", db):
        place, values = Place(row.file, row.line), {"count": row.copies, "event": row.event}
        if not row.redated:
            problems.add_warning(place, "copies_hours_apart", hours=f"{row.hours:g}", other=row.other_file, **values)
        elif not _is_meant(answer := f"{row.station}+daily", site.event(row.event)):
            days = {"day": (row.first_time - timedelta(hours=row.hours)).date(), "other": row.first_time.date()}
            problems.add_warning(place, "log_under_two_dates", call=row.station, on_purpose=answer, **days, **values)
    for row in _found_by("listeners_twice", db):
        values = {"call": row.listener, "other": row.other, "event": row.event}
        problems.add_warning(Place(row.file), "listener_under_two_numbers", **values)
    if not db.has_rows("from copies"):
        return
    by_file: dict[str, list[Any]] = defaultdict(list)
    for row in _found_by("contradictions", db):
        by_file[row.file].append(row)
    for file, rows in by_file.items():
        first = rows[0]
        # The other file's name may hold a person's, and this text is shown on the site.
        kind = "contact_differs_in_log" if first.other_file == file else "contact_differs_in_other_log"
        message = Message(kind, here=first.here, there=first.there, line=first.other_line, event=first.event)
        problems.add_repeated(file, sorted({row.line for row in rows}), message)
    for row in _found_by("two_references", db) if any(each.rules.references for each in site.events) else ():
        problems.add_repeated(row.file, row.lines, "contact_has_two_references", named=row.named, taken=row.named[0])
    for row in _found_by("logs_under_two_stations", db):
        if _is_meant(answer := f"{row.station}+{row.other_station}", site.event(row.event)):
            continue  # they passed one microphone between them
        values = {"call": row.station, "other": row.other_station, "count": row.shared, "event": row.event}
        problems.add_warning(Place(row.file, row.line), "log_under_two_stations", on_purpose=answer, **values)


def _is_meant(answer: str, event: Event) -> bool:
    return answer.lower() in event.rules.numbers.on_purpose


def warn_of_missing_references(db: Database, site: Site, problems: Problems) -> None:
    """Leaves out those who are asked for their log again, since it may well have the references."""
    for event in (event for event in site.events if event.goes_by_references):
        rule, folder = reference_rule(event), f"logs/{event.id}/"
        asked = {
            each.values["call"] for each in problems if each.kind == WITHOUT_REFERENCES and each.path.startswith(folder)
        }
        for row in db.rows(sql("checks/no_reference"), event=event.id):
            if row.owner not in asked:
                own = rule.in_hunters_log() if row.is_claim else rule
                problems.add_repeated(
                    row.file, row.lines, "contact_without_reference", shapes=own.forms, fields=list(own.fields)
                )


def warn_of_cut_logs(event: Event, sources: dict[tuple[str, str], UploadSource], problems: Problems) -> None:
    """Warns where an event has grown longer, since `add` stores only the days that it had then."""
    # An upload's records may lie in its earlier versions' files too, and its own comes last.
    files = {(log_at(file), upload): file for file, upload in sorted(sources)}
    for (_, upload), file in files.items():
        if any(start < last and first < end for start, end in sources[file, upload].cut for first, last in event.spans):
            problems.add_warning(Place(file), "log_cut_to_earlier_dates")


def near_calls(db: Database) -> list[Any]:
    """The rows of sql/checks/near_calls.sql."""
    return _found_by("near_calls", db)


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
    for row in _found_by("unknown_countries", db):
        problems.add_warning(Place(row.file, row.line), "call_without_country", call=row.callsign, event=row.event)
    for row in _found_by("unused_corrections", db):
        event = site.event(row.event)
        table, index, _ = list(event.corrections.rows())[row.correction]
        place = event.corrections_source.place(table, index)
        if table == "credit" and site.settings.inbox and event.corrections.credit[index].logged:
            problems.add_warning(place, "credit_may_wait")
        else:
            message = Message("later_correction_unused" if index else "correction_unused", table=table)
            problems.add_warning(place, message, check=Message(_UNUSED[table]))
    _about_regions(site, countries, problems)
    warn_of_awards(db, site, problems)


def _about_regions(site: Site, countries: Countries, problems: Problems) -> None:
    own_regions = [
        (event.source, event.rules.regions)
        for event in site.events
        if event.rules.regions and not event.frozen_countries
    ]
    for source, regions in [(site.source, site.settings.regions), *own_regions]:
        for name, region in regions.items():
            for number in set(region.dxcc) - countries.dxcc_numbers:
                problems.add_warning(source.place("regions", name, "dxcc"), "dxcc_number_unknown", number=number)


def likely_miscopies(db: Database) -> Iterator[str]:
    """Yields hints at miscopied callsigns. They are no warnings, since similar callsigns are often both real."""
    near = near_calls(db)
    yield from map(hint_about, near)
    settled = {(row.event, row.logged) for row in near}
    for row in _found_by("british_twins", db):
        settled |= {(row.event, row.callsign), (row.event, row.other)}
        yield (
            f"{row.file}:{row.line}: hint: {row.callsign} and {row.other} differ only in the letter of the region, "
            f"and are scored apart; if they are one person, join them with [[callsign]] in "
            f"events/{row.event}/corrections.toml"
        )
    for row in _found_by("likely_miscopies", db):
        if (row.event, row.callsign) in settled:
            continue
        yield (
            f"{row.file}:{row.line}: hint: {row.callsign} is logged once and {row.likely} {row.times} times; "
            f"if it is a miscopy, fix it with [[callsign]] in events/{row.event}/corrections.toml"
        )


def _about_stations(db: Database, site: Site, problems: Problems) -> None:
    for row in _found_by("unlisted_stations", db):
        if not row.station:
            message = Message("contact_without_station", event=row.event)
        elif close := get_close_matches(row.station, site.event(row.event).stations, n=1, cutoff=0.8):
            message = Message("log_of_mistyped_station", call=row.station, meant=close[0], event=row.event)
        else:
            message = Message("log_of_unlisted_station", call=row.station, event=row.event)
        problems.add_repeated(row.file, row.lines, message)


def _about_logs(db: Database, site: Site, problems: Problems) -> None:
    for row in _found_by("logs_outside_period", db):
        rules = site.event(row.event).rules
        if rules.end:
            problems.add_warning(Place(row.file), "log_outside_period", start=rules.start, end=rules.end)
        else:
            problems.add_warning(Place(row.file), "log_before_permanent_award", start=rules.start)
    for row in _found_by("lost_to_one_rule", db):
        problems.add_warning(Place(row.file, row.line), _LOSSES[row.status], count=row.lost, all=row.total)
    for row in _found_by("local_time", db):
        hours = f"{row.hours:g}"
        problems.add_warning(Place(row.file, row.line), _LOCAL_TIME[row.evidence], hours=hours, event=row.event)
    for row in _found_by("odd_contacts", db):
        problems.add_repeated(row.file, row.lines, row.kind, call=row.callsign, event=row.event)
