"""An event's stations and other lists with their patterns spelled out, so that the SQL compares only whole values."""

from collections.abc import Iterable

from site_builder.config.event import Event
from site_builder.logs.stations import Stations
from site_builder.radio.callsigns import is_callsign
from site_builder.radio.patterns import chooses


def stations_of_event(event: Event) -> Stations:
    """As the readers of logs take them."""
    return Stations([*event.stations, *event.patterns])


class Roster:
    def __init__(self, event: Event, met: Iterable[str | None] = (), values: Iterable[str | None] = ()) -> None:
        """`met` are the home calls that logs give as stations. They are not read if the event has no pattern.

        `values` are the references, operators and signed calls in the logs.
        """
        self._event = event
        named = (dict(correction).get("station") for _, _, correction in event.corrections.rows())
        calls = {*met, *named} - set(event.stations) if event.patterns else set()
        self.by_pattern = sorted(call for call in calls if call and is_callsign(call) and event.is_station(call))
        own = [*event.stations, *event.stations.values(), *self.by_pattern]
        own += event.rules.references.usual.values() if event.rules.references else ()
        added = (value for row in event.corrections.add for value in (row.reference, row.operator))
        self._values = sorted({value or "" for value in (None, *values, *own, *added)})

    def named(self, names: list[str] | None) -> list[str]:
        """The stations that some groups, callsigns and patterns stand for; None stands for all."""
        fitting = (call for call in self.by_pattern if self._event.is_station(call, names))
        return list(dict.fromkeys([*self._event.stations_in(names), *fitting]))

    def condition(self, names: list[str] | None) -> list[str] | None:
        return None if names is None else self.named(names)

    def chosen(self, entries: list[str] | None) -> list[str] | None:
        """The references, operators or signed calls that a condition takes in."""
        return None if entries is None else [value for value in self._values if chooses(entries, value)]

    def rows(self) -> list[dict[str, object]]:
        """Of the table known_stations."""
        event, listed = self._event, self._event.stations
        table = event.rules.references
        usual, named = (table.usual, table.stations) if table else ({}, {})
        return [
            {
                "event": self._event.id,
                "station": call,
                "listed_as": listed.get(call, call),
                "by_pattern": call not in listed,
                "station_group": event.groups_of(call)[0] if "group" in event.values else None,
                "needs_reference": call not in named,
                "reference": usual.get(call),
                "signs_as": listed[call] if any(row.signed for row in event.rows) else None,
            }
            for call in (*listed, *self.by_pattern)
        ]
