"""What ADI and ADX share: the meaning of field names, and the way from fields to records."""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from site_builder.logs import limits
from site_builder.logs.calls import station_in_header
from site_builder.logs.decoding import LineCounter
from site_builder.logs.faults import Faults
from site_builder.logs.raw_records import RawRecords
from site_builder.logs.references import NO_REFERENCES, ReferenceRule

_COLUMNS = {
    "CALL": "call",
    "QSO_DATE": "date",
    "QSO_DATE_OFF": "date_off",
    "TIME_ON": "time",
    "TIME_OFF": "time_off",
    "BAND": "band",
    "FREQ": "frequency",
    "BAND_RX": "band_rx",
    "FREQ_RX": "frequency_rx",
    "MODE": "mode",
    "SUBMODE": "submode",
    "STATION_CALLSIGN": "station",
    "OPERATOR": "operator",
    "RST_SENT": "report_sent",
    "RST_RCVD": "report_received",
    "COMMENT": "comment",
    "COMMENT_INTL": "comment",
    "COMMENTS": "comment",
    "NOTES": "notes",
    "NOTES_INTL": "notes",
    "QSLMSG": "message",
    "PROP_MODE": "prop_mode",
    "SWL": "swl",
    "APP_EQSL_SWL": "swl",
    "SAT_NAME": "satellite",
    "QSO_COMPLETE": "complete",
    "APP_AWARDSITE_FREQ_BAND": "frequency",
    "APP_AWARDSITE_SATELLITE": "satellite",
    "APP_AWARDSITE_LOGGED_AS": "mode",
    "APP_AWARDSITE_OPERATOR": "operator",
    "APP_AWARDSITE_GUESSES": "guesses",
    "APP_AWARDSITE_UPLOAD": "upload",
    "APP_AWARDSITE_MORE_REFERENCES": "more_references",
}
# ADIF has no field for these, so programs and people make up their own.
_OWN_FIELDS = {
    "talkgroup": re.compile(r"(?:.*_)?(?:DMR)?(?:TALK_?GROUP|TG)(?:_?(?:ID|NR|NO|NUMBER))?"),
    "other": re.compile(r"(?:.*_)?(?:WORKING|WORKED|WKD|WKG|QSO_?WITH)(?:_?(?:CALL|STATION))?|CALL_?2"),
    "notes": re.compile(r"APP_.*(?:COMMENTS?|NOTES?|REMARKS?)"),
    "own_mode": re.compile(r"APP_[^_]+_(?:SUB)?MODE"),
    "own_mode_group": re.compile(r"APP_[^_]+_MODE_?GROUP"),
    "claimed": re.compile(r"(?:APP_.*_)?(?:IS)?CLAIMEDQSO"),  # N1MM Logger+ and TR4W
    "unclaimed": re.compile(r"APP_.*_X_?QSO"),  # DXLog.net
}
_ONLY_A_TALKGROUP = re.compile(r"TG(?:[ :#=-]+[0-9]+|[0-9]{2,})(?![0-9A-Z])", re.IGNORECASE)  # TG9 is a prefix
FREE_TEXT = {"comment", "notes", "message"}
_KEYS = ("call", "date", "time")


class Field(NamedTuple):
    name: str
    value: str
    position: int


@lru_cache(maxsize=4096)
def column_of(name: str) -> str | None:
    """The column of RAW_RECORDS that a field fills, if any."""
    if name in _COLUMNS:
        return _COLUMNS[name]
    return next((column for column, pattern in _OWN_FIELDS.items() if pattern.fullmatch(name)), None)


def _values_of(fields: list[Field]) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, value, _ in fields:
        if not value:
            continue
        column = column_of(name)
        if column is None:
            if name.startswith("APP_") and _ONLY_A_TALKGROUP.match(value):
                values.setdefault("talkgroup", value)
        elif column not in values or (column == "swl" and value[0] in "Yy"):
            values[column] = value
        elif column in FREE_TEXT and len(values[column]) < limits.FIELD_BYTES:
            values[column] += "\n" + value
    return values


def _is_contact(values: dict[str, str]) -> bool:
    return any(key in values for key in _KEYS)


def _split_records(fields: list[Field]) -> list[list[Field]]:
    """The records among fields that no end mark divides; nearly always just one."""
    keys = [field for field in fields if field.name in ("CALL", "QSO_DATE", "TIME_ON", "TIME_OFF")]
    counts = Counter(field.name for field in keys)
    if len(counts) == len(keys):
        return [fields]
    filled = {(field.name, field.value.upper()) for field in keys if field.value}
    # Some programs write a field twice, with one value.
    if len(filled) == len({name for name, _ in filled}) and sum(count > 1 for count in counts.values()) < 3:
        return [fields]
    records: list[list[Field]] = [[]]
    seen: set[str] = set()
    for field in fields:
        if field.name in seen:
            records.append([])
            seen.clear()
        seen.add(field.name)
        records[-1].append(field)
    return records


class Records:
    """Takes the fields that a parser meets, and makes raw records of them at each end mark."""

    def __init__(self, data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> None:
        self.raw = RawRecords()
        self.references = references
        self.lines = LineCounter(data)
        self.header = ""
        self._faults = faults
        self._fields: list[Field] = []
        self._nested_fields: dict[str, Field] = {}

    def warn(self, fault: str, position: int) -> None:
        self._faults.add(fault, self.lines.at(position))

    def warn_of_long_field(self, position: int) -> None:
        self._faults.add("adif_field_too_long", self.lines.at(position), limit=f"{limits.FIELD_BYTES:,}")

    def add_field(self, name: str, value: str, position: int) -> None:
        self._fields.append(Field(name, value, position))
        if len(self._fields) >= limits.RECORD_FIELDS:
            # With no end marks at all, the fields must not pile up.
            *earlier, last = _split_records(self._fields)
            self._fields = last if earlier and len(last) < limits.RECORD_FIELDS // 2 else []
            for fields in earlier if self._fields else [*earlier, last]:
                self.warn("adif_records_run_together", fields[0].position)
                self._add(fields)

    def add_nested_field(self, name: str, value: str, position: int) -> None:
        """A field from inside another's value, to be used only if the record cannot do without it."""
        if (column := column_of(name)) in (*_KEYS, "band", "frequency", "mode"):
            self._nested_fields.setdefault(column, Field(name, value, position))

    def _use_nested_fields(self) -> None:
        values = _values_of(self._fields)
        if "band" in values or "frequency" in values:
            values |= {"band": "", "frequency": ""}
        for column, field in self._nested_fields.items():
            if column not in values:
                self.warn("adi_tag_swallows_field", field.position)
                self._fields.append(field)
        self._nested_fields = {}

    def end_record(self) -> None:
        for fields in self._take():
            if _is_contact(_values_of(fields)) or not any(field.name in ("ADIF_VER", "PROGRAMID") for field in fields):
                self._add(fields)

    def end_header(self, remarks: str = "") -> None:
        """Takes the header's station, and in joined files the record before it, which may lack its end mark."""
        named: dict[str, str] = {}
        for fields in self._take():
            values = _values_of(fields)
            if _is_contact(values) and len(values.keys() & {*_KEYS, "band", "frequency", "mode"}) > 1:
                self._add(fields)
            else:
                named = values
        self.header = named.get("station") or named.get("call") or named.get("operator") or station_in_header(remarks)

    def end_file(self, cut_at: int | None = None) -> None:
        """Takes the last record, if it is whole enough. `cut_at` is where an unfinished field or tag begins."""
        *earlier, last = self._take() or [[]]
        for fields in earlier:
            self._add(fields)
        values = _values_of(last)
        complete = {*_KEYS, "mode"} <= values.keys() and ("band" in values or "frequency" in values)
        if complete or (cut_at is None and _is_contact(values)):
            self.warn("adif_last_record_unended", last[0].position)
            self._add(last)
        elif cut_at is not None or values or any(not field.name.startswith("APP_") for field in last):
            self.warn("record_cut_short", last[0].position if last else cut_at or 0)

    def _take(self) -> list[list[Field]]:
        if self._nested_fields:
            self._use_nested_fields()
        records = _split_records(self._fields) if self._fields else []
        self._fields = []
        for fields in records[:-1]:
            self.warn("adif_records_run_together", fields[0].position)
        return records

    def _add(self, fields: list[Field]) -> None:
        position = fields[0].position
        places = self.references.text_of(field[:2] for field in fields)
        self.raw.add(self.lines.at(position), _values_of(fields) | {"header": self.header, "places": places}, position)
