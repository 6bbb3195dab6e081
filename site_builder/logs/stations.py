"""Whose log a record is."""

import re
from collections.abc import Collection, Iterable, Iterator

import pyarrow as pa

from site_builder.logs.arrow_helpers import coalesce, is_true, map_distinct, only_where
from site_builder.radio.callsigns import clean, home_call, is_full_call, whole_calls
from site_builder.radio.patterns import covers, is_pattern


class Stations(Collection[str]):
    """The listed home calls. A call that fits one of the patterns is also `in` it."""

    def __init__(self, entries: Iterable[str]) -> None:
        given = set(entries)
        self.listed = frozenset(entry for entry in given if not is_pattern(entry))
        self._patterns = given - self.listed

    @classmethod
    def of(cls, stations: Collection[str]) -> "Stations":
        return stations if isinstance(stations, Stations) else cls(stations)

    def __contains__(self, call: object) -> bool:
        return call in self.listed or (isinstance(call, str) and any(covers(each, call) for each in self._patterns))

    def home_of(self, signed: str) -> str:
        """The home call of a station. Of two whole calls in one, as in TM5Z/F4ZZB, it is the one that is a station."""
        if "/" not in signed:
            return home_call(signed)
        calls = whole_calls(signed)
        return min(calls, key=lambda call: (call not in self.listed, call not in self))

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self.listed))

    def __len__(self) -> int:
        return len(self.listed)


def words_in(name: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"[^\W_]+", clean(name))))


def listed_in_path(path: str, listed: Collection[str]) -> list[str]:
    """The stations that are whole words of the file's name or, with none there, of the nearest folder's."""
    stations = Stations.of(listed)
    found: list[str] = []
    for name in reversed(path.split("/")):
        words = words_in(name)
        here = [word for word in words if word in stations.listed]
        here = here or [word for word in words if word in stations and is_full_call(word)]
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

    home_of = Stations.of(listed).home_of
    station = map_distinct(log["station"], home_of, pa.string())
    if not station.null_count:
        return station
    inside = coalesce(*(map_distinct(log[name], home_of, pa.string()) for name in ("operator", "header")))
    if shared := listed_in_path(below, set(listed)):
        is_listed = is_true(map_distinct(inside, listed.__contains__, pa.bool_()))
        inside = only_where(is_listed, inside).fill_null(shared[0])
    return coalesce(station, map_distinct(log["file"], from_path, pa.string()), inside)
