"""Lays out a correction as a row of the table `corrections`."""

from datetime import datetime
from typing import Any

from site_builder.config.base import UTC_ZONE
from site_builder.config.corrections import (
    Acceptance,
    Addition,
    Correction,
    Credit,
    Grant,
    Miscopy,
    Relocation,
    Shift,
    Strike,
)
from site_builder.config.event_state import begins, ends
from site_builder.config.values import Moment
from site_builder.logs.readers.sources import name_digest
from site_builder.radio.callsigns import home_call
from site_builder.radio.modes import mode_group, mode_path


def _utc_span(time: Moment) -> dict[str, datetime]:
    return {"starts": begins(time, UTC_ZONE), "ends": ends(time, UTC_ZONE)}


def correction_row(correction: Correction) -> dict[str, Any]:
    given = dict(correction)
    row = {key: given.get(key) for key in ("callsign", "station", "band", "mode")}
    row |= _utc_span(given["time"]) if given.get("time") else {}
    row["log"] = given["log"].replace("\\", "/").strip("/") if given.get("log") else None
    row["log_digest"] = row["log"] and name_digest(row["log"])
    match correction:
        case Miscopy(logged=logged, correct=signed):
            return row | {"callsign": logged, "new_callsign": home_call(signed), "new_signed": signed}
        case Addition(callsign=signed, mode=mode):
            row |= {"new_mode_group": mode_group(mode), "new_networked": correction.band is None}
            row["new_mode_path"] = mode_path(mode)
            row |= {"new_reference": correction.reference, "new_operator": correction.operator}
            return row | {"callsign": None, "new_callsign": home_call(signed), "new_signed": signed}
        case Strike(start=start, end=end) if start or end:
            return row | {"starts": start and begins(start, UTC_ZONE), "ends": end and ends(end, UTC_ZONE)}
        case Grant(award=award):
            return row | {"award": award}
        case Relocation(region=region):
            return row | {"new_region": region}
        case Shift(hours=hours):
            return row | {"minutes": round(hours * 60)}
        case Credit(logged=logged):
            return row | {"logged": logged}
        case Acceptance(listener=listener):
            return row | {"callsign": listener}
    return row
