"""The first steps of scoring on their own, for logs that are not stored yet."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from functools import cache, cached_property

import pyarrow as pa

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.logs.readers.sources import UploadSource
from site_builder.standings.scoring.roster import Roster
from site_builder.standings.scoring.rule_tables import Row, rule_rows
from site_builder.standings.scoring.stages import make_table, new_database
from site_builder.standings.scoring.time_slices import slice_logged_days
from site_builder.support.database import Database

_STEPS = ("log_parts", "named_logs", "named_parts", "log_stations", "shifted_copies", "attributed_records")


def named_logs(event: Event) -> list[str]:
    """Lists the `log` keys of an event's credits and shifts."""
    logs = [credit.log for credit in event.corrections.credit] + [shift.log for shift in event.corrections.shift]
    return [log for log in logs if log]


def upload_names(event_id: str, sources: Mapping[tuple[str, str], UploadSource]) -> Iterator[dict[str, object]]:
    """The rows of the table of that name. `sources` is by file and upload."""
    for (file, upload), source in sources.items():
        log = {"event": event_id, "file": file, "upload": upload, "moved": bool(source.moved)}
        yield from (log | {"name": name} for name in source.names)


def cut_times(event_id: str, sources: Mapping[tuple[str, str], UploadSource]) -> Iterator[dict[str, object]]:
    """The rows of the table of that name. With them, a stored log spans the same days as the log that was sent."""
    for (file, upload), source in sources.items():
        for start, end in source.cut:
            time = end - timedelta(minutes=1) if start == datetime.min else start
            yield {"event": event_id, "file": file, "upload": upload, "time": time}


@cache
def _shared_database() -> Database:
    """Making one takes longer than a question, and each question fills it anew."""
    return new_database()


class RecordAttribution:
    """Asks the scoring SQL itself whose each record is and whether it is published."""

    def __init__(self, site: Site, now: datetime, credits: bool) -> None:
        self._site, self._now, self._credits = site, now, credits

    @cached_property
    def _db(self) -> Database:
        return _shared_database()

    @cached_property
    def _rules(self) -> list[Row]:
        # No listener's or hunter's log is ever credited to another.
        rows = rule_rows(self._site, self._now)
        return [(table, row) for table, row in rows if self._credits or row.get("kind") != "credit"]

    def of(self, event_id: str, records: pa.Table, sources: Mapping[tuple[str, str], UploadSource]) -> pa.Table:
        """From some of the columns of RECORDS to `counts_for`, `at`, `published` and `in_period`, by line."""
        self._db.run("delete from records; delete from upload_names; delete from known_stations")
        self._db.run("delete from named_logs; delete from named_parts; delete from shifted_copies")
        for name in ("time_slices", "corrections"):
            self._db.run(f"delete from {name}")
            self._db.insert(name, (row for table, row in self._rules if table == name))
        self._db.insert(
            "known_stations", Roster(self._site.event(event_id), records["station"].unique().to_pylist()).rows()
        )
        self._db.insert_arrow("records", records.append_column("event", pa.repeat(event_id, len(records))))
        self._db.insert("upload_names", upload_names(event_id, sources))
        slice_logged_days(self._db, self._site.event(event_id))
        for step in _STEPS:
            make_table(self._db, "1_logs", step)
        query = 'select station as counts_for, time as "at", published, in_period from attributed_records order by line'
        return self._db.table(query)
