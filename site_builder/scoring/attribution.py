"""The first steps of scoring on their own, for logs that are not stored yet."""

from datetime import datetime

import pyarrow as pa

from site_builder.config.site import Site
from site_builder.logs.collect import RECORDS
from site_builder.scoring.rule_tables import rule_rows
from site_builder.scoring.stages import new_database, sql


class RecordAttribution:
    """Asks the scoring SQL itself whose each record is and whether it is published."""

    def __init__(self, site: Site, now: datetime, listeners: bool) -> None:
        self._db = new_database()
        rules = list(rule_rows(site, now))
        for name in ("time_slices", "stations", "corrections"):
            # No listener's log is ever credited to another.
            wanted = (row for table, row in rules if table == name and not (listeners and row.get("kind") == "credit"))
            self._db.insert(name, wanted)
        self._db.make_log_table("records", RECORDS)
        self._db.make(sql("1_logs/log_stations"), as_view=True)
        self._db.make(sql("1_logs/attributed_records"), as_view=True)

    def of(self, records: pa.Table) -> pa.Table:
        """From event, file, line, station and time to `counts_for`, `at`, `published` and `in_period`, by line."""
        self._db.run("delete from records")
        self._db.insert_arrow("records", records)
        query = 'select station as counts_for, time as "at", published, in_period from attributed_records order by line'
        return self._db.table(query)
