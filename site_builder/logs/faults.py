"""Warnings about one log and its records. They are shown on the public site, so they quote next to nothing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import pyarrow as pa

from site_builder.logs.arrow_helpers import callsign_column, is_true, map_distinct
from site_builder.problems import Problems
from site_builder.problems.messages import Message
from site_builder.radio.callsigns import home_call

# The kinds of problem which say that a part of a file may be missing.
CUT_SHORT_KINDS = (
    *("record_cut_short", "adx_cut_short", "adif_last_record_unended", "cabrillo_unended", "edi_records_missing"),
    *("log_has_zero_bytes", "log_text_damaged", "adi_tag_swallows_contact", "zip_member_damaged"),
)

# A warning about one record, with whatever could be read of that record. `flawed` names the value that is wrong.
FLAWS = pa.schema(
    [
        *((name, pa.string()) for name in ("file", "upload", "kind", "sheet", "example", "flawed")),
        *((name, pa.string()) for name in ("callsign", "band", "mode_path")),
        ("line", pa.int32()),
        ("time", pa.timestamp("s")),
        ("day", pa.int64()),  # since 1970; this and the next are for a record that has no `time`
        ("minute", pa.int64()),
    ]
)
Flawed = Literal["call", "time", "band", "frequency", "mode", "spelling", "mark", "other", "reference"]


class Unreadable(Exception):
    """The whole file is no log."""

    def __init__(self, kind: str, line: int = 1, **values: Any) -> None:
        super().__init__(kind)
        self.message, self.line = Message(kind, **values), line


class Faults:
    """Gathers the lines of each kind of fault, to report each kind once."""

    def __init__(self) -> None:
        self._lines: dict[str, list[int]] = defaultdict(list)
        self._values: dict[str, dict[str, Any]] = {}
        self._flaws: list[tuple[str, pa.Table]] = []

    def add(self, fault: str, line: int, **values: Any) -> None:
        """Notes a kind of problem at a line. The values of its first line are the ones reported."""
        self._lines[fault].append(line)
        self._values.setdefault(fault, values)

    def add_all(self, fault: str, lines: Iterable[int], example: str = "") -> None:
        self._lines[fault].extend(lines)
        self._values.setdefault(fault, {"example": example})

    def add_flaws(self, fault: str, flaws: pa.Table) -> None:
        self._flaws.append((fault, flaws))

    def __bool__(self) -> bool:
        return any(self._lines.values()) or bool(self._flaws)

    def report(self, problems: Problems, shown: str, where: str = "", held: list[pa.Table] | None = None) -> None:
        """Adds one warning of each kind. `where` is the number of the sheet, in a workbook that has several.

        With `held`, the flaws of records go there, for whoever can tell whether a corrected copy has arrived.
        """
        while self._flaws:
            fault, flaws = self._flaws.pop()
            if held is None:
                self.add_all(fault, flaws["line"].to_pylist(), flaws["example"][0].as_py() or "")
                continue
            for name, text in (("file", shown), ("kind", fault), ("sheet", where)):
                flaws = flaws.set_column(FLAWS.get_field_index(name), name, pa.repeat(text, len(flaws)))
            held.append(flaws)
        for fault, lines in self._lines.items():
            problems.add_repeated(shown, lines, fault, sheet=where, **self._values[fault])


def report_flaws(tables: Iterable[pa.Table], problems: Problems) -> None:
    """Warns of flaws that were held, as `Faults.report` would have."""
    found: dict[tuple[str, str, str], list[dict[str, Any]]] = defaultdict(list)
    for table in tables:
        for flaw in table.select(["file", "kind", "sheet", "line", "example"]).to_pylist():
            found[flaw["file"], flaw["kind"], flaw["sheet"]].append(flaw)
    for (file, kind, sheet), flaws in found.items():
        problems.add_repeated(
            file, [flaw["line"] for flaw in flaws], kind, sheet=sheet, example=flaws[0]["example"] or ""
        )


def quotable_number(value: str | None) -> str:
    """A faulty date, time or frequency, unless it might be a name or an address in the wrong column."""
    value = value or ""
    return value if len(value) <= 20 and re.search(r"\d", value) and not re.search(r"[^\W\d]{4}|@", value) else ""


def quotable_call(value: str | None) -> str:
    """A faulty callsign, unless it looks more like a name or an e-mail address."""
    value = value or ""
    like_a_name = "@" in value or re.search(r"[^\W\d]{7}", value) or (" " in value and not re.search(r"\d", value))
    return "" if like_a_name or len(value) > 16 else value


@dataclass(frozen=True)
class Flaws:
    faults: Faults
    known: dict[str, pa.Array]
    """For each record: `line`, `upload`, `signed`, `band`, `mode_path`, and `day` and `minute` or else `time`."""

    def add(
        self,
        fault: str,
        flawed: Flawed,
        mask: pa.Array,
        written: pa.Array | None = None,
        quotable: Callable[[str], str] = quotable_number,
    ) -> None:
        """Warns of the records in `mask`. The message quotes what is `written` in the first, if that is harmless."""
        if not (count := (mask := is_true(mask)).true_count):
            return
        columns = {name: column.filter(mask) for name, column in self.known.items() if name in FLAWS.names}
        columns["callsign"] = callsign_column(self.known["signed"].filter(mask), home_call)
        columns["flawed"] = pa.repeat(flawed, count)
        if written is not None:
            columns["example"] = map_distinct(written.filter(mask), quotable, pa.string())
        filled = [columns.get(field.name, pa.nulls(count, field.type)) for field in FLAWS]
        self.faults.add_flaws(fault, pa.table(filled, schema=FLAWS))


def flaws_in(log: pa.Table, faults: Faults) -> Flaws:
    """Prepares to warn of the records in a table of `contacts.LOG`."""
    return Flaws(faults, {name: log[name] for name in log.column_names})
