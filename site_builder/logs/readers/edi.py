"""REG1TEST, the EDI format of VHF contests in IARU Region 1."""

import re

import pyarrow as pa

from site_builder.logs.decoding import numbered_lines
from site_builder.logs.faults import Faults
from site_builder.logs.raw_records import RawRecords
from site_builder.logs.references import NO_REFERENCES, ReferenceRule

# 3 and 4 are mixed contacts, which count in the mode that the log's owner sent.
_MODES = {"1": "SSB", "2": "CW", "3": "SSB", "4": "CW", "5": "AM", "6": "FM", "7": "RTTY", "8": "SSTV", "9": "ATV"}
_SECTION = re.compile(r"\[\s*([A-Z0-9]+)\s*(?:;\s*([0-9]{1,9}))?")
_KEY = re.compile(r"[A-Z0-9]{4,5} ?=")
_RECORD = re.compile(r"(?<![0-9])(?=[0-9]{6}(?:[0-9]{2})?\s?;\s?[0-9]{3,4}\s?;)")


def read(data: bytes, faults: Faults, references: ReferenceRule = NO_REFERENCES) -> pa.Table:
    raw_records = RawRecords()
    header: dict[str, str] = {}
    section = ""
    missing: dict[int, int] = {}  # by the line that promised them
    promised_at = 0
    for number, line in numbered_lines(data, faults):
        line = line.strip().upper()
        before, *records = _RECORD.split(line)
        if (
            before.count(";") > 7 and not _KEY.match(before) and before.strip("; ")
        ):  # a record, whatever damage has made of its start
            records.insert(0, before)
        elif start := _SECTION.match(before):
            section = start[1]
            if section == "REG1TEST":
                header = {}
            elif section == "QSORECORDS":
                promised_at = number
                missing[number] = int(start[2] or 0)
        elif "=" in before and ";" not in before.partition("=")[0] and section != "REMARKS":
            key, _, value = before.partition("=")
            header[key.strip()] = value.strip()
        elif before.strip("; ") and section == "QSORECORDS":
            records.insert(0, before)
        for record in records:
            missing[promised_at] = missing.get(promised_at, 0) - 1
            _add(raw_records, faults, number, [field.strip() for field in record.split(";")], header, references)
    faults.add_all("edi_records_missing", [number for number, count in missing.items() if count > 0])
    return raw_records.take()


def _add(
    raw_records: RawRecords,
    faults: Faults,
    line: int,
    fields: list[str],
    header: dict[str, str],
    references: ReferenceRule,
) -> None:
    if not 4 <= len(fields) <= 20:
        faults.add("edi_record_unreadable", line)
        return
    date, time, call, mode, sent, _, received, *_ = [*fields, "", "", ""]
    if call == "ERROR":
        faults.add("edi_record_marked_error", line)
        return
    if len(date) == 6:
        date = ("19" if header.get("TDATE", "").startswith("19") else "20") + date
    values = {"date": date, "time": time, "call": call, "mode": _MODES.get(mode, "" if mode.isdigit() else mode)}
    values |= {"report_sent": sent, "report_received": received, "frequency": header.get("PBAND", "")}
    values["places"] = references.text_of(
        [("MY_GRIDSQUARE", header.get("PWWLO", "")), ("GRIDSQUARE", "".join(fields[9:10]))]
    )
    # The received exchange is where a listener can name the second station.
    raw_records.add(line, values | {"header": header.get("PCALL", ""), "message": " ".join(fields[8:9])})
