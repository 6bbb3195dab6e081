"""Contacts back to ADI, with only the fields that scoring uses: no names, addresses or comments."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from site_builder.logs.readers.sources import FIELD, WRITTEN_BY_US, UploadSource
from site_builder.logs.references import STORED_FIELD
from site_builder.radio.modes import SUBMODES

_YES_OR_NO = {True: "Y", False: "N", None: None}
ADIF_HEADER = "<ADIF_VER:5>3.1.7 <PROGRAMID:9>awardsite <EOH>\n"


def write_adi(log: pa.Table, station: str | None = None, sources: Mapping[str, UploadSource] | None = None) -> bytes:
    """A table of `contacts.LOG` as a file that reads back to the same contacts.

    `station` becomes the STATION_CALLSIGN of the records that have none. `sources` describes the uploads, by id.
    """
    lines: list[str] = []
    header: str | None = None
    for row in log.to_pylist():
        if not lines or row["header"] != header:
            header = row["header"]
            lines.append(_header(header, {} if lines else sources or {}))
        lines.append(_fields(_record(row, station)) + "<EOR>\n")
    return "".join(lines or [_header(None, {})]).encode()


def record_lines(log: pa.Table) -> list[str]:
    """Writes each record as one line, with no line end."""
    return [_fields(_record(row, None)) + "<EOR>" for row in log.to_pylist()]


def _header(station: str | None, sources: Mapping[str, UploadSource]) -> str:
    fields = _fields({"ADIF_VER": "3.1.7", "PROGRAMID": "awardsite", "STATION_CALLSIGN": station})
    uploads = "".join(_fields({FIELD: sources[upload].text(upload)}) + "\n" for upload in sorted(sources))
    return f"{WRITTEN_BY_US}\n{uploads}{fields}<EOH>\n"


def _mode_fields(mode: str | None, path: str | None) -> dict[str, str | None]:
    """Writes a mode as ADIF has it. One that ADIF lacks, such as DIGI, goes into a field of our own."""
    if path == "PHONE/":
        return {"APP_AWARDSITE_LOGGED_AS": "PHONE"}
    if mode in SUBMODES["MFSK"]:
        return {"MODE": "MFSK", "SUBMODE": mode}
    if mode != "DIGITALVOICE" and (path or "").startswith("PHONE/DIGITALVOICE/"):
        return {"MODE": "DIGITALVOICE", "SUBMODE": mode}
    return {"MODE" if mode in SUBMODES else "APP_AWARDSITE_LOGGED_AS": mode}


def _record(row: dict[str, Any], station: str | None) -> dict[str, str | None]:
    ends = row["ends"]
    return {
        "CALL": row["signed"],
        "QSO_DATE": f"{row['time']:%Y%m%d}",
        "TIME_ON": f"{row['time']:%H%M}",
        "QSO_DATE_OFF": f"{ends:%Y%m%d}" if ends and ends.date() != row["time"].date() else None,
        "TIME_OFF": f"{ends:%H%M}" if ends else None,
        "BAND": row["band"],
        "BAND_RX": row["band_rx"],
        **_mode_fields(row["mode"], row["mode_path"]),
        **({"SUBMODE": row["submode"]} if row["submode"] else {}),
        "RST_SENT": row["report_sent"],
        "RST_RCVD": row["report_received"],
        "STATION_CALLSIGN": row["station"] or station,
        "OPERATOR": row["operator"],
        "APP_AWARDSITE_OPERATOR": row["operator_name"],
        "PROP_MODE": row["prop_mode"],
        "COMMENT": None if row["talkgroup"] is None else f"TG{row['talkgroup']}",
        "SWL": "Y" if row["swl"] else None,
        "APP_AWARDSITE_WORKING": row["other"],
        "QSO_COMPLETE": _YES_OR_NO[row["complete"]],
        "APP_AWARDSITE_CLAIMEDQSO": _YES_OR_NO[row["claimed"]],
        "APP_AWARDSITE_FREQ_BAND": row["other_band"],
        "SAT_NAME": row["sat_name"],
        "APP_AWARDSITE_SATELLITE": "Y" if row["satellite_named"] and not row["sat_name"] else None,
        "APP_AWARDSITE_GUESSES": row["guesses"],
        STORED_FIELD: row["reference"],
        "APP_AWARDSITE_MORE_REFERENCES": "Y" if row["more_references"] else None,
        "APP_AWARDSITE_UPLOAD": row["upload"],
    }


def _fields(fields: dict[str, str | None]) -> str:
    # These fields should never contain a `<`, and a reader would take it for the next tag.
    values = {name: " ".join(value.replace("<", "?").split()) for name, value in fields.items() if value}
    return "".join(f"<{name}:{len(value.encode())}>{value} " for name, value in values.items())
