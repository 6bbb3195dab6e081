"""The problems of reading an upload, kept in its file so that they are still shown at the sender's own lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any

import pyarrow as pa

from site_builder.logs.dates import Period
from site_builder.logs.readers.sources import digest
from site_builder.logs.store.records import Key
from site_builder.logs.store.settling import Standing
from site_builder.logs.times import EPOCH, MINUTES_A_DAY
from site_builder.problems import Place, Problem, Problems
from site_builder.problems.messages import GAP, kinds
from site_builder.radio.callsigns import home_call

Remark = dict[str, Any]


def remarks_of(problems: Iterable[Problem], flaws: pa.Table, period: Period) -> tuple[Remark, ...]:
    """Makes remarks, with nothing private, of the problems of a whole file and of the records that are not stored.

    `flaws` is a table of `faults.FLAWS`. Those of stored records are left out, since each build finds them anew.
    """
    remarks: list[Remark] = []
    for problem in problems:
        private = dict.fromkeys(kinds().get(problem.kind, {}).get("private", ()), GAP)
        values = {name: private.get(name, value) for name, value in problem.values.items() if name != "example"}
        remarks.append({"kind": problem.kind, "line": problem.line, "values": values})
    first, last = ((edge - EPOCH).days for edge in period)
    for flaw in flaws.to_pylist():
        day, minute = flaw["day"], flaw["minute"]
        if flaw["time"]:
            day, minute = divmod((flaw["time"] - EPOCH) // timedelta(minutes=1), MINUTES_A_DAY)
        is_skipped = flaw["flawed"] in ("call", "time") or flaw["kind"].startswith("unstored_")
        if is_skipped and (day is None or first - 1 <= day <= last + 1):
            call = digest(flaw["callsign"]) if flaw["flawed"] == "time" and flaw["callsign"] else None
            known = {"day": day, "minute": minute, "call": call, "band": flaw["band"]}
            record = {name: value for name, value in known.items() if value is not None}
            remarks.append({"kind": flaw["kind"], "line": flaw["line"], "sheet": flaw["sheet"], "record": record})
    return tuple(remarks)


def report_remarks(standings: Sequence[Standing], problems: Problems) -> None:
    """Warns of each remark until a later version of its log, or a corrected copy of its record, has come."""
    for standing in (each for each in standings if each.log.source.remarks and not each.is_outdated):
        log = standing.log
        lines: dict[tuple[str, str], list[int]] = defaultdict(list)
        copies: dict[tuple[str, Any], list[Key]] = defaultdict(list)
        for key in _keys_beside(standing, standings):
            copies["minute", key.minute].append(key)
            copies["call", digest(home_call(key.call))].append(key)
        for remark in (each for each in log.source.remarks if each.get("kind") in kinds()):
            if "record" not in remark:
                problems.add_warning(Place(log.file, remark["line"]), remark["kind"], **remark["values"])
            elif not _take_copy(remark["record"], copies):
                lines[remark["kind"], remark["sheet"]].append(remark["line"])
        for (kind, sheet), own in lines.items():
            problems.add_repeated(log.file, own, kind, sheet=sheet)


def _keys_beside(standing: Standing, standings: Sequence[Standing]) -> Iterator[Key]:
    """Yields the records that other logs of the same owner have, and this one lacks."""
    keys: set[str] = set()
    if any("record" in remark for remark in standing.log.source.remarks):
        for other in (each for each in standings if each.log.owner == standing.log.owner):
            keys.update(other.log.pick(other.log.records.keys, other.rows()))
    return map(Key.parse, sorted(keys - standing.log.row_of.keys()))


def _take_copy(record: dict[str, Any], copies: dict[tuple[str, Any], list[Key]]) -> bool:
    """Uses up a record that agrees with all that could be read of a skipped one, if there is any."""
    if "call" in record:
        candidates = copies["call", record["call"]]
    elif "day" in record and "minute" in record:
        candidates = copies["minute", record["day"] * MINUTES_A_DAY + record["minute"]]
    else:
        return False
    for key in candidates:
        values = {
            "day": key.minute // MINUTES_A_DAY,
            "minute": key.minute % MINUTES_A_DAY,
            "band": key.band or record.get("band"),
        }
        if all(record.get(name, value) == value for name, value in values.items()):
            candidates.remove(key)
            return True
    return False
