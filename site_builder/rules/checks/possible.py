"""Every contact that an event's rules can tell apart, as sets that can be cut and compared."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from site_builder.config.awards import Award
from site_builder.config.contact_values import VALUES, WAYS
from site_builder.config.event import Event
from site_builder.config.event_state import NEVER
from site_builder.config.rules import Conditions
from site_builder.config.site import Site
from site_builder.radio.bands import BANDS, bands_in
from site_builder.radio.callsigns import suffix_of
from site_builder.radio.modes import MODES, is_digital_voice, mode_group, modes_in
from site_builder.radio.patterns import apart, covers, is_pattern, overlap, resolved

# The conditions that are no side of a ContactSet. Any contact may meet them, and none is sure to.
_UNTOLD = ("classes", "references", "operators", "signed")
_DAYS = {"day": "%Y-%m-%d", "month": "%Y-%m", "year": "%Y"}


class ContactSet(NamedTuple):
    """All the contacts that take one value from each set. None is a band, mode or region that is not known."""

    stations: frozenset[str]
    """Home calls, and patterns. A pattern stands for the calls that fit it and nothing more exact in the rules."""
    modes: frozenset[str | None]
    bands: frozenset[str | None]
    regions: frozenset[str | None]
    times: frozenset[tuple[datetime, datetime]]
    ways: frozenset[int]

    def cut(self, other: "ContactSet") -> "ContactSet":
        return ContactSet._make(mine & theirs for mine, theirs in zip(self.sides, other.sides, strict=True))

    def without(self, other: "ContactSet") -> Iterator["ContactSet"]:
        """What is left, as sets that do not overlap."""
        if self.cut(other).is_empty:
            yield self
            return
        rest = self.sides
        for side, taken in enumerate(other.sides):
            if outside := rest[side] - taken:
                yield ContactSet._make([*rest[:side], outside, *rest[side + 1 :]])
            rest[side] &= taken

    @property
    def sides(self) -> list[frozenset[Any]]:
        return list(self)

    @property
    def is_empty(self) -> bool:
        return not all(self)


def _ways(names: Iterable[str]) -> frozenset[int]:
    return frozenset(way for name in names for way in WAYS[name])


def _exclude_each_other(condition: str, one: list[str] | None, other: list[str] | None) -> bool:
    if not one or not other:
        return False
    if condition != "classes":
        return not any(overlap(first, second) for first in resolved(one) for second in resolved(other))
    # A hunter can be in several classes.
    pairs = ((apart(one)[0], apart(other)[1]), (apart(other)[0], apart(one)[1]))
    return any(taken and set(taken) <= set(left_out) for taken, left_out in pairs)


def is_countless(boxes: Iterable[ContactSet], kind: str) -> bool:
    """Whether these contacts can have any number of values of one kind."""
    side = VALUES[kind].follows_from
    return not side or (side == "times" and any(end == NEVER for box in boxes for _, end in box.times))


class Possible:
    def __init__(self, site: Site, event: Event) -> None:
        self.event = event
        # Hundreds of stations mostly share the same days, bands and modes.
        self._values_in = cache(self._values)
        contacts = event.rules.contacts
        self._all_modes = frozenset([*MODES, *contacts.new_modes, "DIGI"])
        modes = self._modes(contacts.modes) - self._modes(contacts.except_modes)
        # Digital voice and the internet need no band.
        bandless = contacts.repeaters or any(mode is None or is_digital_voice(mode) for mode in modes)
        bands = self._bands(contacts.bands) | ({None} if bandless else set())
        regions = frozenset([*event.regions, None])
        refused = [
            way for way, counts in (("repeater", contacts.repeaters), ("satellite", contacts.satellites)) if not counts
        ]
        lists = [None, *event.station_lists()]
        stations = frozenset(
            entry for names in lists for entry in (*event.stations_in(names), *event.patterns_in(names))
        )
        self._unlisted = stations - event.stations.keys()
        times, ways = frozenset(self._time_slices()), _ways(WAYS) - _ways(refused)
        self.allowed = ContactSet(stations, modes, bands, regions, times, ways)
        self.by_row: list[list[ContactSet]] = []
        """For each points row, the contacts that it may be the first to fit."""
        left = [self.allowed]
        for row in event.rules.points:
            subset = self.fitting(row)
            self.by_row.append([part for part in (subset.cut(free) for free in left) if not part.is_empty])
            taken = self.surely_fitting(row)
            left = [part for free in left for part in free.without(taken)]
        self.leaves_some_out = any(all(side - {None} for side in part.sides) for part in left)
        """Whether some allowed contact with a known band, mode and region may fit no points row."""

    def stations(self, names: list[str] | None) -> frozenset[str]:
        """Finds the stations that a list may take in. Two patterns can share only some of their calls."""
        patterns = self.event.patterns_in(names)
        partly = (
            entry
            for entry in filter(is_pattern, self._unlisted)
            if any(overlap(entry, pattern) and not covers(entry, pattern) for pattern in patterns)
        )
        return self.sure_stations(names).union(partly)

    def sure_stations(self, names: list[str] | None) -> frozenset[str]:
        unlisted = (
            entry
            for entry in self._unlisted
            if (not names and is_pattern(entry)) or self.event.is_station(entry, names)
        )
        return frozenset([*self.event.stations_in(names), *unlisted])

    def overlap(self, one: Conditions, other: Conditions) -> bool:
        """Whether an ordinary contact may fit both rows."""
        if any(_exclude_each_other(name, getattr(one, name), getattr(other, name)) for name in _UNTOLD):
            return False
        shared = self.fitting(one).cut(self.fitting(other))
        return not shared._replace(ways=shared.ways - set(WAYS["repeater"]).intersection(WAYS["satellite"])).is_empty

    def surely_fitting(self, row: Conditions) -> ContactSet:
        is_told = not any(getattr(row, name) for name in _UNTOLD)
        return self.fitting(row)._replace(stations=self.sure_stations(row.stations) if is_told else frozenset())

    def fitting(self, row: Conditions) -> ContactSet:
        """The allowed contacts that may meet a row's conditions."""
        start = self.event.begins(row.start) if row.start else datetime.min
        end = self.event.ends(row.end) if row.end else datetime.max
        named = ContactSet(
            self.stations(row.stations),
            self._modes(row.modes),
            self._bands(row.bands),
            frozenset(row.regions or self.allowed.regions),
            frozenset(time for time in self.allowed.times if start <= time[0] and time[1] <= end),
            _ways(row.via or WAYS),
        )
        return named.cut(self.allowed)

    def counting_toward(self, award: Award) -> ContactSet:
        return self.allowed.cut(self.allowed._replace(modes=self._modes(award.modes), bands=self._bands(award.bands)))

    def variety(self, boxes: Iterable[ContactSet], kind: str) -> frozenset[Any]:
        """Finds the different values of one kind among these contacts. They must not be countless."""
        side = VALUES[kind].follows_from or ""
        return self._values_in(frozenset(getattr(box, side) for box in boxes), kind)

    def _values(self, sides: frozenset[frozenset[Any]], kind: str) -> frozenset[Any]:
        values: frozenset[Any] = frozenset().union(*sides)
        if kind in _DAYS:
            return frozenset(day.strftime(_DAYS[kind]) for time in values for day in self._days(*time))
        if kind in ("prefix", "group"):
            return frozenset(station if is_pattern(station) else self._of_call(station, kind) for station in values)
        return frozenset(mode and mode_group(mode) for mode in values) if kind == "mode_group" else values

    def _of_call(self, call: str, kind: str) -> str:
        return call.removesuffix(suffix_of(call)) if kind == "prefix" else "".join(self.event.groups_of(call)[:1])

    def _days(self, start: datetime, end: datetime) -> list[date]:
        first, last = self.event.day_of(start), self.event.day_of(end - timedelta(minutes=1))
        return [first + timedelta(days) for days in range((last - first).days + 1)]

    def _time_slices(self) -> Iterator[tuple[datetime, datetime]]:
        """The period, cut wherever a row begins or ends."""
        edges = self.event.edges_of(self.event.rows)
        for start, end in self.event.spans:
            yield from pairwise(sorted({start, end, *(edge for edge in edges if start < edge < end)}))

    def _modes(self, names: list[str] | None) -> frozenset[str | None]:
        if names is None:
            return frozenset([*self._all_modes, None])
        return frozenset(modes_in(names, self._all_modes))

    @staticmethod
    def _bands(names: list[str] | None) -> frozenset[str | None]:
        if names is None:
            return frozenset([*BANDS, None])
        return frozenset(bands_in(names))
