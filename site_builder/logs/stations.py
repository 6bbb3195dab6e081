"""Whose log a record is."""

import re
from collections.abc import Collection

import pyarrow as pa
import pyarrow.compute as pc

from site_builder.logs.arrow_helpers import coalesce, map_distinct, only_where
from site_builder.radio.callsigns import clean, home_call


def listed_in_path(path: str, listed: Collection[str]) -> list[str]:
    """The listed stations that are whole words of the file's name or, with none there, of the nearest folder's."""
    found: list[str] = []
    for name in reversed(path.split("/")):
        here = [word for word in dict.fromkeys(re.findall(r"[^\W_]+", clean(name))) if word in listed]
        # A folder can choose between two stations in a file's name.
        found = [word for word in found if word in here] or found or here
        if len(found) == 1:
            break
    return found


def stations_of(log: pa.Table, listed: Collection[str], below: str = "") -> pa.Array:
    """The home call of each record's station, listed or not, or null if nothing names one.

    That is its STATION_CALLSIGN, else a listed station in the name of its file or folders, else its OPERATOR, else
    the header's station. The names in the leading path `below` are shared by all of an event's logs, so a
    listed operator or header comes before them.
    """

    def from_path(path: str) -> str | None:
        return next(iter(listed_in_path(path.removeprefix(below), listed)), None)

    station = map_distinct(log["station"], home_call, pa.string())
    if not station.null_count:
        return station
    inside = coalesce(*(map_distinct(log[name], home_call, pa.string()) for name in ("operator", "header")))
    if shared := listed_in_path(below, listed):
        is_listed = pc.is_in(inside, pa.array(sorted(listed), pa.string()))
        inside = only_where(is_listed, inside).fill_null(shared[0])
    return coalesce(station, map_distinct(log["file"], from_path, pa.string()), inside)
