"""All the logs of one event, as the tables that scoring starts from."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import callsign_column, in_threads, is_true, map_distinct
from site_builder.logs.calls import fault_of_call
from site_builder.logs.contacts import near_period
from site_builder.logs.dates import Period
from site_builder.logs.faults import Faults, flaws_in, quotable_call, report_flaws
from site_builder.logs.readers.sources import UploadSource
from site_builder.logs.references import NO_REFERENCES, ReferenceRule, warn_of_several
from site_builder.logs.senders import (
    SenderRole,
    hunter_named,
    hunters_of,
    listener_named,
    with_stations_only,
)
from site_builder.logs.stations import Stations, listed_in_path, stations_of
from site_builder.logs.store.counting import Counting, counting
from site_builder.logs.store.lacking import warn_of_lacking
from site_builder.logs.store.loading import Arrived, Loader
from site_builder.logs.store.records import Log
from site_builder.logs.store.remarks import report_remarks
from site_builder.logs.store.settling import Standing, rivals, settle
from site_builder.problems import Place, Problems
from site_builder.radio.callsigns import home_call, is_callsign

_SOURCE_LINE = [("file", pa.string()), ("line", pa.int32()), ("upload", pa.string())]
_CONTACT = [("time", pa.timestamp("s")), *((name, pa.string()) for name in ("band", "mode", "mode_group", "mode_path"))]
RECORDS = pa.schema(
    [
        *_SOURCE_LINE,
        ("station", pa.string()),
        ("callsign", pa.string()),
        ("signed", pa.string()),
        *_CONTACT,
        ("has_report_sent", pa.bool_()),
        ("has_report_received", pa.bool_()),
        ("talkgroup", pa.int64()),
        ("relayed", pa.bool_()),
        ("networked", pa.bool_()),
        ("ends", pa.timestamp("s")),
        ("other_band", pa.string()),
        ("complete", pa.bool_()),
        ("claimed", pa.bool_()),
        ("station_signed", pa.string()),
        ("satellite", pa.bool_()),
        ("operator", pa.string()),
        ("band_rx", pa.string()),
        ("reference", pa.string()),
        ("submode", pa.string()),
        ("prop_mode", pa.string()),
        ("sat_name", pa.string()),
    ]
)
HEARD = pa.schema(
    [
        *_SOURCE_LINE,
        ("listener", pa.string()),
        *_CONTACT,
        ("first", pa.string()),
        ("second", pa.string()),
        ("guesses", pa.string()),  # home calls, with spaces between them
        ("ends", pa.timestamp("s")),
    ]
)
_NO_RECORDS, _NOTHING_HEARD = RECORDS.empty_table(), HEARD.empty_table()


@dataclass(frozen=True)
class EventLogs:
    records: pa.Table
    heard: pa.Table
    files: list[str]  # every log met, readable or not
    sources: dict[tuple[str, str], UploadSource] = field(default_factory=dict)  # by file and upload
    claims: pa.Table = field(default_factory=RECORDS.empty_table)  # of hunters' own logs; `callsign` is the hunter
    arrived: Arrived | None = None  # what all this was made from
    miscopies: Collection[tuple[str, str]] = ()  # the hunters' calls that activators have put right


def collect_logs(
    root: Path,
    event_id: str,
    stations: Collection[str],
    period: Period,
    problems: Problems,
    corrected: Collection[str] = (),
    held: list[pa.Table] | None = None,
    listeners: bool = True,
    named: Collection[str] = (),
    references: ReferenceRule = NO_REFERENCES,
    needed: Collection[str] = (),
    claims: bool = False,
) -> EventLogs:
    """Read logs/<event>/**. Those below its swl/ are listeners' logs, and those below claims/ are hunters' own.

    A call among `corrected` is kept although it is no callsign. `held` is as for `LogReader`. `named`
    are the logs that corrections name. `needed` is as for `warn_of_lacking`. With `claims`, hunters' logs can score.
    """
    roles = [role for role in SenderRole if listeners or role is not SenderRole.LISTENER]
    loader = Loader(root, event_id, Stations.of(stations), period, roles, references)
    arrived = loader.load()
    for path in (path for path, parts in arrived.removals.items() if not parts):
        problems.add_warning(Place(path), "stored_file_damaged")
    unread = [shelf for shelf in arrived.shelves if shelf.records is None]
    problems.extend(problem for shelf in unread for problem in shelf.problems)
    found: list[Counting] = []
    miscopies: list[tuple[str, str]] = []
    for role in roles:
        standings = settle(logs := arrived.logs(role), arrived.removals.values())
        report_remarks(standings, problems)
        _warn_of_lost_bases(logs, standings, problems)
        if role is SenderRole.ACTIVATOR:
            warn_of_lacking(standings, references, needed, period, problems)
            miscopies = sorted({pair for standing in standings for pair in standing.miscopies()})
        elif claims:
            warn_of_lacking(standings, role.reads(references), (), period, problems)
        found += counting([shelf for shelf in arrived.shelves if shelf.role is role], standings, named)
        _warn_of_rivals(standings, found, problems)
    flaws: list[pa.Table] = [] if held is None else held
    collector = _Collector(loader.folder, loader.stations, period, problems, corrected, flaws)
    collected = _concat(in_threads(collector.collect, sorted(found, key=lambda each: each.shelf.path.split("/"))))
    if held is None:
        report_flaws(flaws, problems)
    files = sorted([*collected.files, *(shelf.path for shelf in unread)], key=lambda path: path.split("/"))
    return replace(collected, files=files, arrived=arrived, miscopies=miscopies)


def _warn_of_lost_bases(logs: list[Log], standings: list[Standing], problems: Problems) -> None:
    """Warns of an upload that holds only its changes to a file that is gone, until its log has come again."""
    current = {each.log.id for each in standings if not each.is_outdated}
    for log in (log for log in logs if log.lacks):
        is_last = all(each.source.turn <= log.source.turn for each in logs if each.owner == log.owner)
        if log.id in current or (is_last and not log.rows):
            problems.add_warning(Place(log.file), "stored_base_missing")


def _warn_of_rivals(standings: list[Standing], found: list[Counting], problems: Problems) -> None:
    for log, rows in rivals(standings):
        shelf = next(each.shelf for each in found if each.shelf.records is log.records)
        places = shelf.in_own_files(log.table(rows).select(["file", "line"])).to_pylist()
        for file in {place["file"] for place in places}:
            problems.add_repeated(file, [each["line"] for each in places if each["file"] == file], "record_has_rival")


def _concat(all_logs: list[EventLogs]) -> EventLogs:
    return EventLogs(
        pa.concat_tables([logs.records for logs in all_logs if len(logs.records)] or [_NO_RECORDS]),
        pa.concat_tables([logs.heard for logs in all_logs if len(logs.heard)] or [_NOTHING_HEARD]),
        [file for logs in all_logs for file in logs.files],
        {key: source for logs in all_logs for key, source in logs.sources.items()},
        pa.concat_tables([logs.claims for logs in all_logs if len(logs.claims)] or [_NO_RECORDS]),
    )


def _home_calls(words: pa.ChunkedArray) -> pa.Array:
    """Takes the home calls of a column of calls with spaces between them."""
    return map_distinct(words, lambda text: " ".join(map(home_call, text.split())), pa.string())


def _as_records(columns: dict[str, Any]) -> pa.Table:
    columns["has_report_sent"] = columns["report_sent"].is_valid()
    columns["has_report_received"] = columns["report_received"].is_valid()
    by_prop_mode = is_true(pc.equal(columns["prop_mode"], pa.scalar("SAT", pa.string())))
    columns["satellite"] = pc.or_(by_prop_mode, columns["satellite_named"])
    return pa.table([columns[name] for name in RECORDS.names], schema=RECORDS)


def _without_lines_gone(flaws: pa.Table, found: Counting) -> pa.Table:
    """Drops the flaws of records that no longer count."""
    assert found.shelf.records
    was_read = pc.is_in(flaws["line"], found.shelf.records.table["line"].combine_chunks())
    return flaws.filter(pc.or_(pc.invert(was_read), pc.is_in(flaws["line"], found.table["line"].combine_chunks())))


@dataclass(frozen=True)
class _Collector:
    folder: str
    stations: Stations
    period: Period
    problems: Problems
    corrected: Collection[str]
    held: list[pa.Table]

    def collect(self, found: Counting) -> EventLogs:
        shelf, table, faults = found.shelf, found.table, Faults()
        records, heard, claims = _NO_RECORDS, _NOTHING_HEARD, _NO_RECORDS
        if table and shelf.role is SenderRole.HUNTER:
            claims = self._claims(shelf.path, table, faults)
        elif table and shelf.role is SenderRole.LISTENER:
            heard = self._heard(shelf.path, table, faults)
        elif table:
            records = self._records(shelf.path, table, faults)
        self.problems.extend(shelf.problems)
        flaws = [_without_lines_gone(each, found) for each in shelf.flaws]
        faults.report(self.problems, shelf.path, held=flaws)
        self.held.extend(map(shelf.in_own_files, flaws))
        records, heard, claims = map(shelf.in_own_files, (records, heard, claims))
        return EventLogs(records, heard, [shelf.path], found.sources_by_file(), claims)

    def _records(self, file: str, log: pa.Table, faults: Faults) -> pa.Table:
        if pc.any(log["swl"]).as_py():
            faults.add_all("record_is_listeners_report", self._relevant(log.filter(log["swl"]))["line"].to_pylist())
            log = log.filter(pc.invert(log["swl"]))
        log = self._with_callsigns(log, faults, self.corrected)
        self._warn_of_several(log, faults)
        named = listed_in_path(file.removeprefix(self.folder), self.stations)
        if len(named) > 1 and log["station"].null_count:
            self.problems.add_warning(Place(file), "log_path_names_stations", call=named[0])
        columns = {name: log[name] for name in log.column_names}
        columns["station_signed"] = log["station"]
        columns["station"] = stations_of(log, self.stations, below=self.folder)
        columns["operator"] = map_distinct(log["operator"], home_call, pa.string())
        return _as_records(columns)

    def _claims(self, file: str, log: pa.Table, faults: Faults) -> pa.Table:
        named = hunter_named(file[len(self.folder + SenderRole.HUNTER.folder) :], self.stations, log)
        log = with_stations_only(log, self.stations)
        log = log.append_column("callsign", hunters_of(log, named))
        if log["callsign"].null_count:
            self.problems.add_warning(Place(file), "hunters_log_without_owner")
            return _NO_RECORDS
        if named:
            own = pc.equal(log["callsign"], pa.scalar(named, pa.string()))
            faults.add_all("contact_of_another_hunter", self._relevant(log.filter(pc.invert(own)))["line"].to_pylist())
            log = log.filter(own)
        if not self._relevant(log):
            self.problems.add_warning(Place(file), "hunters_log_without_stations")
            return _NO_RECORDS
        self._warn_of_several(log, faults)
        columns = {name: log[name] for name in log.column_names}
        columns["station"], columns["station_signed"] = (
            callsign_column(log["signed"], self.stations.home_of),
            log["signed"],
        )
        columns["signed"] = pc.coalesce(log["station"], log["callsign"])
        columns["operator"] = pa.nulls(len(log), pa.string())
        return _as_records(columns)

    def _heard(self, file: str, log: pa.Table, faults: Faults) -> pa.Table:
        listener = listener_named(file[len(self.folder + SenderRole.LISTENER.folder) :])
        if listener is None:
            self.problems.add_warning(Place(file), "listeners_log_without_owner")
            return _NOTHING_HEARD
        log = self._with_callsigns(log, faults)
        one_call = pc.and_(log["other"].is_null(), near_period(log["time"], self.period))
        flaws_in(log, faults).add("heard_line_with_one_call", "other", one_call)
        columns = {name: log[name] for name in log.column_names}
        columns["listener"] = pa.repeat(pa.scalar(listener, pa.string()), len(log))
        for name, signed in (("first", "signed"), ("second", "other")):
            columns[name] = callsign_column(log[signed], self.stations.home_of)
        columns["guesses"] = _home_calls(log["guesses"])
        return pa.table([columns[name] for name in HEARD.names], schema=HEARD)

    def _with_callsigns(self, log: pa.Table, faults: Faults, corrected: Collection[str] = ()) -> pa.Table:
        """Add the home call, and drop the records that have none."""
        homes = callsign_column(log["signed"], lambda signed: home_call(signed) if is_callsign(signed) else None)
        if not homes.null_count:
            return log.append_column("callsign", homes)
        faulty = self._relevant(log.filter(homes.is_null()))
        kinds = map_distinct(faulty["signed"], fault_of_call, pa.string())
        for kind in kinds.unique().to_pylist():
            flaws_in(faulty, faults).add(kind, "call", pc.equal(kinds, kind), faulty["signed"], quotable_call)
        as_written = callsign_column(log["signed"], home_call)
        kept = pc.or_(homes.is_valid(), pc.is_in(as_written, pa.array(list(corrected), pa.string())))
        return log.append_column("callsign", as_written).filter(kept)

    def _warn_of_several(self, log: pa.Table, faults: Faults) -> None:
        if log["more_references"].null_count < len(log):
            warn_of_several(self._relevant(log), faults)

    def _relevant(self, log: pa.Table) -> pa.Table:
        return log.filter(near_period(log["time"], self.period))
