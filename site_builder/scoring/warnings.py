"""Warnings that only the scored tables can show. The queries are in sql/checks/."""

from difflib import get_close_matches

from site_builder.config.site import Site
from site_builder.database import Database
from site_builder.problems import Problems
from site_builder.radio.countries import Countries

_LOSSES = {
    "own_call": ("are with the station's own call", "check that the hunter's and the station's calls are not swapped"),
    "band": ("are on a band that does not count, or on none", "export the log with bands, or widen `bands`"),
    "mode": ("are in a mode that does not count, or in none", "export the log with modes, or widen `modes`"),
    "repeater": ("went through a repeater or the internet", "check the log, or set repeaters = true"),
    "talkgroup": ("name a talkgroup that does not count", "check the log, or widen `talkgroups`"),
    "no_reports": ("lack a signal report", "export the log with RST_SENT and RST_RCVD, or set reports = false"),
    "no_rule": ("fit no [[points]] row", "add a row for them, or a last row with only a value"),
    "not_in_log": ("are in no activator's log", "wait for the missing logs, or [[accept]] them in corrections.toml"),
}
_IDLE = {
    "callsign": "check `logged` and any time, in UTC, against `awardsite explain`",
    "strike": "check the callsign and any time, in UTC, as they stand after the other corrections",
    "add": "check its date",
    "region": "check the callsign, as it stands after any [[callsign]]",
    "shift": "check the log's name and its station, as it stands after any [[credit]]",
    "credit": "check the log's name and the station that it names",
    "disqualify": "check the callsign, as it stands after any [[callsign]]",
    "accept": "check that the listener was late or, with `time`, has a line then that no log confirms",
}
_LOCAL_TIME = {
    "others": "other logs give the same contacts at another hour",
    "overhang": "it runs just over one end of the period",
    "future": "it holds contacts that are still to come",
}


def warn(db: Database, site: Site, countries: Countries, problems: Problems) -> None:
    _about_logs(db, site, problems)
    for callsign, file, line, event in db.check("unknown_countries"):
        mend = f"mend it with [[callsign]] or give it a [[region]] in events/{event}/corrections.toml"
        problems.warn(file, line, f"{callsign} belongs to no known country, so it has no region", mend)
    for event_id, number in db.check("idle_corrections"):
        event = site.event(event_id)
        kind, index, _ = list(event.corrections.rows())[number]
        cause = f"this [[{kind}]] matches nothing in the period"
        mend = _IDLE[kind] + (f", and that no [[{kind}]] above it does the same" if index else "") + "; or remove it"
        problems.warn(*event.corrections_source.at(kind, index), cause, mend)
    for name, region in site.settings.regions.items():
        for number in set(region.dxcc) - countries.dxcc_numbers:
            mend = "look it up in the DXCC list: Poland is 269"
            problems.warn(*site.source.at("regions", name, "dxcc"), f"no country has the number {number}", mend)


def _about_logs(db: Database, site: Site, problems: Problems) -> None:
    for event, file, station, lines in db.check("unlisted_stations"):
        credit = f"[[credit]] the log in events/{event}/corrections.toml"
        if station:
            close = get_close_matches(station, site.event(event).stations, n=1, cutoff=0.8)
            cause = f"{station} is not a station of this event, so its contacts are left out"
            mend = f"list it under [stations], or {credit}" + (f" if it is {close[0]}'s" if close else "")
            problems.warn_lines(file, lines, cause, mend)
        else:
            cause = "nothing says which station made this contact, so it is left out"
            problems.warn_lines(file, lines, cause, f"put the station's callsign in the file's name, or {credit}")
    for event, file in db.check("logs_outside_period"):
        rules = site.event(event).rules
        cause = f"no contact in this log is in the period, {rules.start} to {rules.end}"
        problems.warn(file, 1, cause, "check its dates, and that it is in the right event's folder")
    for file, line, status, lost, total in db.check("lost_to_one_rule"):
        cause, mend = _LOSSES[status]
        problems.warn(file, line, f"{lost} of this log's {total} contacts give no points: they {cause}", mend)
    for event, file, line, hours, evidence in db.check("local_time"):
        mend = f"if so, export it in UTC or add a [[shift]] with hours = {hours} to events/{event}/corrections.toml"
        problems.warn(file, line, f"this log may be in local time: {_LOCAL_TIME[evidence]}", mend)
