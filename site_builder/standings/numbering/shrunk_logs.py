"""Warns of a log that was deleted, cut or overwritten, unless the organiser has said that this was meant."""

import csv
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice

from site_builder.config.event import Event
from site_builder.logs.files import is_ignored_file
from site_builder.logs.reading import LogReader, concat_logs
from site_builder.logs.senders import SenderRole, hunter_named, hunters_of, listener_named, role_of, with_stations_only
from site_builder.logs.stations import Stations, stations_of
from site_builder.logs.store.layout import is_removal, is_snapshot
from site_builder.logs.store.versions import FEW, ContactKey, lost_contacts
from site_builder.problems import Place, Problems
from site_builder.radio.callsigns import home_call, is_callsign
from site_builder.standings.numbering.history import GitChange, History, Past, on_purpose_line
from site_builder.support.database import Database, sql_beside

NAME = ".removed"
"""Where format 2, which rewrote its files, noted that a loss was meant."""
sql = sql_beside(__file__)

VERSIONS_READ = 10
"""How many versions of each log are compared, among those that lost lines."""
_WATCHED = timedelta(days=365)
_LINE_END = re.compile(rb"[\r\n]+|<eor>", re.IGNORECASE)


def last_removals(history: History, folder: str) -> dict[str, int]:
    """By log: the age of the newest change that took contacts out of it on purpose."""
    ages: dict[str, int] = {}
    for change in history.changes(folder + NAME):
        for row in set(_rows(history.content(change.new))) - set(_rows(history.content(change.old))):
            ages.setdefault(folder + row[1], change.age)
    return ages


def _rows(data: bytes) -> list[tuple[str, ...]]:
    try:
        rows = list(csv.reader(data.decode("utf-8-sig", "replace").splitlines()))
    except csv.Error:
        return []
    return [tuple(row) for row in rows if len(row) > 1 and row[0].isdigit()]


def warn_of_shrunk_logs(event: Event, db: Database, history: History, now: datetime, problems: Problems) -> None:
    folder = history.path_of(event.folder.parent.parent / "logs" / event.id) + "/"
    removals, answers = last_removals(history, folder), event.rules.numbers
    deleted = Past(event, history, now).deleted()
    for path in history.paths_below(folder):
        name = path.removeprefix(folder)
        if any(map(is_ignored_file, name.split("/"))) or is_removal(name) or is_snapshot(name):
            continue
        # Old events are looked at only for what has just happened to them, or each build would read them all.
        changes = history.changes(path)[: 2 if now > event.period[1] + _WATCHED else None]
        changes = [change for change in changes if deleted is None or change.age < deleted]
        doubtful = _doubtful(history, changes, removals.get(path), answers.on_purpose)
        for version in islice(doubtful, VERSIONS_READ):
            shown = f"logs/{event.id}/{name}"
            then, lost = _compare(event, shown, history.content(version), db, now)
            gone = not (history.top / path).exists()
            if gone and _was_a_test(lost, Past(event, history, now)):
                break
            if len(lost) > FEW or 2 * len(lost) > then:
                kind, step = "log_is_gone" if gone else "log_has_shrunk", on_purpose_line(event, version[:7])
                problems.add_warning(Place(shown), kind, count=then, lost=len(lost), version=version[:7], step=step)
                break


def _doubtful(history: History, changes: list[GitChange], removal: int | None, on_purpose: list[str]) -> Iterator[str]:
    """The versions that may hold lost contacts, newest first, back to the last loss that was meant."""
    present: set[bytes] | None = None
    for change in changes:
        if (removal is not None and change.age >= removal) or (change.old or "")[:7] in on_purpose:
            return
        # A workflow files logs, which loses nothing unless it is asked to.
        if change.old and not change.by_workflow and not history.only_adds(change):
            present = present or set(_LINE_END.split(history.content(changes[0].new)))
            lines = set(_LINE_END.split(history.content(change.old)))
            if len(lines - present) > (FEW if len(lines) > 10 * FEW else 0):
                yield change.old


def _compare(event: Event, file: str, data: bytes, db: Database, now: datetime) -> tuple[int, list[ContactKey]]:
    """How many contacts of the period a version had, and those of them that their station's logs lack now."""
    folder = f"logs/{event.id}/"
    role, known = role_of(file.removeprefix(folder)), Stations([*event.stations, *event.patterns])
    heard, name = role is SenderRole.LISTENER, file[len(folder + role.folder) :]
    log = concat_logs(LogReader(Problems(), event.period, heard).read(data, file))
    if not len(log):
        return 0, []
    if heard:
        stations = {listener_named(name)}
    elif role is SenderRole.HUNTER:
        log = with_stations_only(log, known)
        stations = set(hunters_of(log, hunter_named(name, known, log)).to_pylist())
    else:
        stations = set(stations_of(log, known, below=folder).to_pylist())
    start, end = event.period
    then = {
        ContactKey(home_call(signed), time.replace(second=0))
        for signed, time in zip(log["signed"].to_pylist(), log["time"].to_pylist(), strict=True)
        if signed and is_callsign(signed) and time and start <= time < min(end, now)
    }
    owned = [station for station in stations if station]
    # A log that named no station, or a wrong one, may have come again under any.
    anyone = role is SenderRole.ACTIVATOR and not all(station in known for station in stations)
    rows = db.rows(sql("present_contacts"), event=event.id, file=file, stations=owned, anyone=anyone)
    return len(then), lost_contacts(then, {ContactKey(row.callsign, row.time) for row in rows})


def _was_a_test(lost: list[ContactKey], past: Past) -> bool:
    """Whether the numbers that these contacts earned have been given up."""
    return bool({row.callsign for row in past.read_given_up().entries} & {contact.callsign for contact in lost})
