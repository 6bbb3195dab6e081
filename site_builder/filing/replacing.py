"""Which of a station's stored records a replacement takes out. Several people may log under one callsign."""

from collections import defaultdict
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.filing.comparing import is_same_log, tuples
from site_builder.logs.readers.sources import Source
from site_builder.radio.callsigns import home_call


def operators_of(rows: pa.Table) -> list[str | None]:
    """None also where a program has filled in the station's own call."""
    pairs = tuples(rows, "operator", "counts_for")
    return [None if not call or home_call(call) == station else home_call(call) for call, station in pairs]


def sent_by(sender: str | None, rows: pa.Table, sources: Mapping[tuple[str, str], Source]) -> pa.Table:
    """`sender` is a digest. Without one it is the organiser, who may replace anyone's records."""
    if sender is None:
        return rows
    own = {key for key, source in sources.items() if source.sender == sender}
    return rows.filter(pa.array([key in own for key in tuples(rows, "file", "upload")], pa.bool_()))


def of_the_same_operators(stored: pa.Table, arriving: pa.Table) -> pa.Table:
    """Where only one side names its operator, the records go if the arriving log is plainly a new copy of theirs."""
    operators = set(operators_of(arriving))
    parts: dict[tuple[str, str | None, str | None], list[int]] = defaultdict(list)
    for index, (log, operator) in enumerate(zip(tuples(stored, "file", "upload"), operators_of(stored), strict=True)):
        parts[log[0], log[1], operator].append(index)
    taken = [stored.slice(0, 0)]
    for (_, upload, operator), indices in parts.items():
        part = stored.take(indices)
        if operator in operators:
            taken.append(part)
        elif (operator is None or None in operators) and is_same_log(part, arriving):
            # A file from before operators were stored may hold several people's logs.
            taken.append(part if upload or operator else _during(part, arriving))
    return pa.concat_tables(taken)


def _during(rows: pa.Table, log: pa.Table) -> pa.Table:
    span = pc.min_max(log["time"])
    return rows.filter(pc.and_(pc.greater_equal(rows["time"], span["min"]), pc.less_equal(rows["time"], span["max"])))
