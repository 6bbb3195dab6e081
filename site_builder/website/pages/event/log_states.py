"""Each log's state and problems, told without anything that the site does not publish anyway."""

import re
from collections import defaultdict
from datetime import date, datetime
from typing import Any, NamedTuple

from site_builder.config.event import Event
from site_builder.logs.files import log_at
from site_builder.logs.senders import SenderRole, hunter_named, listener_named, role_of
from site_builder.problems import Problems
from site_builder.problems.messages import Reader
from site_builder.standings.public.censor import Censor, Translated
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside

sql = sql_beside(__file__)

_WORD = re.compile(r"[^\W_]+")


class Remark(NamedTuple):
    line: int
    cause: Translated
    mend: Translated
    """How to fix it. Templates know it by this name."""


class LogFile(NamedTuple):
    name: str
    contacts: int
    """Its records in the event's period."""
    last_logged: date | datetime | None
    remarks: list[Remark]


def log_states(results: Results, event: Event, problems: Problems, reader: Reader = "public") -> dict[str, Any]:
    """Lists each LogFile in `by_station`, `by_listener`, `by_hunter` or, if it is nobody's, `strays`."""
    folder, censor = f"logs/{event.id}/", Censor(results.site, event, results.public)
    remarks: dict[str, list[Remark]] = defaultdict(list)
    for problem in problems:
        if problem.path.startswith(folder):
            remarks[log_at(problem.path)].append(
                Remark(problem.line, *censor.words(problem, reader, results.languages))
            )
    parts: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
    for row in results.public.event_rows(sql("logs"), event.id):
        parts[row.file].append((row.station, row.in_period, row.last_time or row.last_day))

    by_station: dict[str | None, list[LogFile]] = defaultdict(list)
    own_logs: dict[SenderRole, dict[str, list[LogFile]]] = defaultdict(dict)
    for path in sorted({*results.log_files[event.id], *remarks, *parts}):
        name = path.removeprefix(folder)
        role = role_of(name)
        for owner, contacts, last in parts[path] or [(_named_in(name, event, role), 0, None)]:
            log = LogFile(censor.text(name), contacts, last, remarks[path])
            if role is SenderRole.ACTIVATOR:
                by_station[owner].append(log)
            elif owner and not censor.hides(owner):
                # Listeners and hunters put their own names into those of their files.
                own_logs[role].setdefault(owner, []).append(log._replace(name=owner))
    by_owner = {"by_listener": own_logs[SenderRole.LISTENER], "by_hunter": own_logs[SenderRole.HUNTER]}
    return {"strays": by_station.pop(None, []), "by_station": dict(by_station), **by_owner}


def stations_with_logs(results: Results) -> dict[str, frozenset[str]]:
    """Finds, by event, the stations from which a log has come, even one that could not be read."""
    rows = results.public.rows("select event, file, station from public_logs where kind = 'activator'")
    found: dict[str, set[str | None]] = {event.id: set() for event in results.site.events}
    for row in rows:
        found[row.event].add(row.station)
    read = {row.file for row in rows}
    for event in results.site.events:
        names = (path.removeprefix(f"logs/{event.id}/") for path in results.log_files[event.id] if path not in read)
        role = SenderRole.ACTIVATOR
        found[event.id].update(_named_in(name, event, role) for name in names if role_of(name) is role)
    return {event: frozenset(filter(None, stations)) for event, stations in found.items()}


def _named_in(name: str, event: Event, role: SenderRole) -> str | None:
    """Whose log an unreadable file is, going by its path."""
    if role is not SenderRole.ACTIVATOR:
        return (listener_named if role is SenderRole.LISTENER else hunter_named)(name.partition("/")[2])
    return next((word for word in reversed(_WORD.findall(name.upper())) if word in event.stations), None)
