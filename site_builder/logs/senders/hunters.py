"""Hunters' own logs: whose one is, and which of its lines concern the event."""

from collections.abc import Collection

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import callsign_column, coalesce, is_true, map_distinct
from site_builder.logs.faults import LogWarning
from site_builder.logs.stations import Stations, words_in
from site_builder.radio.callsigns import home_call, is_callsign, is_full_call

ANOTHERS = LogWarning(
    "a contact was left out because it was made under another callsign than the hunter's",
    "send it as the log of that callsign",
)


def hunter_named(path: str, stations: Collection[str] = (), log: pa.Table | None = None) -> str | None:
    """The callsign in a path below claims/. Of several, the one that the log names, or else one that is no station."""
    listed = Stations.of(stations).listed
    own = {home_call(call) for call in log["station"].unique().to_pylist() if call} if log else set()
    words = [word for name in reversed(path.split("/")) for word in words_in(name)]
    calls = [word for word in words if word in own or is_full_call(word)]
    return min(calls, key=lambda call: (call not in own, call in listed), default=None)


def hunters_of(log: pa.Table, named: str | None) -> pa.Array:
    """The home call under which each contact was made: its STATION_CALLSIGN, else `named`, else as the log says."""
    station, operator, header = (
        map_distinct(log[name], home_call, pa.string()) for name in ("station", "operator", "header")
    )
    return station.fill_null(named) if named else coalesce(station, operator, header)


def with_stations_only(log: pa.Table, stations: Collection[str]) -> pa.Table:
    """The other lines of a hunter's log are nobody's business."""
    homes = callsign_column(log["signed"], lambda call: home_call(call) if is_callsign(call) else None)
    return log.filter(pc.and_not(is_true(map_distinct(homes, stations.__contains__, pa.bool_())), log["swl"]))
