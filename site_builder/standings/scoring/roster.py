"""An event's stations with its patterns spelled out, so that the SQL only ever compares whole callsigns."""

from collections.abc import Iterable

from site_builder.config.event import Event
from site_builder.logs.stations import Stations
from site_builder.radio.callsigns import is_callsign


def stations_of_event(event: Event) -> Stations:
    """As the readers of logs take them."""
    return Stations([*event.stations, *event.patterns])


class Roster:
    def __init__(self, event: Event, met: Iterable[str | None] = ()) -> None:
        """`met` are the home calls that logs give as stations. They are not read if the event has no pattern."""
        self._event = event
        named = (dict(correction).get("station") for _, _, correction in event.corrections.rows())
        calls = {*met, *named} - set(event.stations) if event.patterns else set()
        self.by_pattern = sorted(call for call in calls if call and is_callsign(call) and event.is_station(call))

    def named(self, names: list[str] | None) -> list[str]:
        """The stations that some groups, callsigns and patterns stand for; None stands for all."""
        prefixes = tuple(pattern[:-1] for pattern in self._event.patterns_in(names))
        fitting = (call for call in self.by_pattern if call.startswith(prefixes))
        return list(dict.fromkeys([*self._event.stations_in(names), *fitting]))

    def condition(self, names: list[str] | None) -> list[str] | None:
        return None if names is None else self.named(names)

    def rows(self) -> list[dict[str, object]]:
        """Of the table known_stations."""
        listed = self._event.stations
        return [
            {
                "event": self._event.id,
                "station": call,
                "listed_as": listed.get(call, call),
                "by_pattern": call not in listed,
            }
            for call in (*listed, *self.by_pattern)
        ]
