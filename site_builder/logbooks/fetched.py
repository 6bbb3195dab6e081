"""Gets a source's log, and finds the station's contacts in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.config.event import Event
from site_builder.logbooks import links, qrz, wavelog
from site_builder.logbooks.faults import Fault, SourceError
from site_builder.logbooks.sources import Source
from site_builder.logbooks.web import Web
from site_builder.logs.arrow_helpers import callsign_column
from site_builder.logs.contacts import near_period
from site_builder.logs.faults import CUT_SHORT
from site_builder.logs.reading import LogReader, concat_logs
from site_builder.problems import Problem, Problems
from site_builder.radio.callsigns import home_call

LOG_NAME = "log"
"""A file's own name may hold a person's, and must not decide whose log it is."""
MARGIN = timedelta(days=2)
_NOTHING_YET = "the log has no contacts"


def fetch(source: Source, events: Sequence[Event]) -> bytes:
    """Raises SourceError."""
    web = Web(source.url if source.trusted else "")
    if source.kind == "link":
        return links.fetch(web, source.url)
    first, last = min(event.period[0] for event in events), max(event.period[1] for event in events)
    days = ((first - MARGIN).date(), (last + MARGIN).date())
    if source.kind == "qrz":
        return qrz.fetch(web, source.key, days)
    calls = {call for event in events for call in _own_calls(source, event)}
    return wavelog.fetch(web, source.url, source.key, days, calls)


def _own_calls(source: Source, event: Event) -> set[str]:
    credits = [credit for credit in event.corrections.credit if credit.station == source.call]
    return {source.call, *(credit.logged for credit in credits if credit.logged)}


@dataclass(frozen=True)
class Contents:
    """What a log holds on one event's days."""

    own: pa.Table
    others: int
    """Contacts that name another station."""
    damaged: bool
    problems: list[Problem]


def contents(data: bytes, source: Source, event: Event) -> Contents:
    """Raises SourceError if it is no log. A log with nothing in it yet is one."""
    problems = Problems()
    logs = LogReader(problems, event.period).read(data, LOG_NAME) if data.strip() else []
    if logs and all(log.contacts is None for log in logs):
        raise SourceError(Fault.NOT_A_LOG)
    rows = concat_logs(logs)
    damaged = any(each.mend == CUT_SHORT.fix for each in problems)
    damaged |= any(log.contacts is None and links.is_named_like_log(log.file) for log in logs)
    rows = rows.filter(near_period(rows["time"], event.period))
    stations = callsign_column(rows["station"], home_call).fill_null(source.call)
    own = rows.filter(pc.is_in(stations, pa.array(sorted(_own_calls(source, event)))))
    faults = [problem for problem in problems if problem.cause != _NOTHING_YET]
    return Contents(own, len(rows) - len(own), damaged, faults)
