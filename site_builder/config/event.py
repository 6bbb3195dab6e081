"""An event as the build sees it: its rules, and the times and stations that follow from them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cached_property
from pathlib import Path
from typing import Literal
from zoneinfo import ZoneInfo

from site_builder.config.awards import entries_named
from site_builder.config.base import Source
from site_builder.config.closing import Notice
from site_builder.config.contact_values import BY_PLURAL
from site_builder.config.corrections import Corrections
from site_builder.config.event_file import EventFile, Listeners, Ranking
from site_builder.config.event_state import NEVER, EventState, Phase, Window, begins, ends
from site_builder.config.rules import Conditions
from site_builder.config.shared_keys import Region, default_regions
from site_builder.config.values import as_entry
from site_builder.radio.callsigns import home_call
from site_builder.radio.patterns import apart, chooses, covers, is_pattern, overlap, resolved

# Programs that were written against the releases find the models here.
__all__ = ["GIVEN_RESULTS", "Event", "EventFile", "Listeners", "Ranking"]

GIVEN_RESULTS = "results.csv"


class _AsListed(dict[str, str]):
    """Templates look up any station, and one that only a pattern names is shown by its home call."""

    def __missing__(self, station: str) -> str:
        return station


@dataclass(frozen=True)
class Event:
    """One folder of events/. All times that it returns are naive UTC, and every end is exclusive."""

    id: str
    folder: Path
    rules: EventFile
    source: Source
    corrections: Corrections
    corrections_source: Source
    site_regions: dict[str, Region] = field(default_factory=default_regions)
    is_given: bool = False
    """Whether its results are given in results.csv, so that nothing is scored."""
    frozen_regions: Source | None = None
    """Once the results are final: the file from which `site_regions` come."""
    frozen_countries: Path | None = None
    """Once the results are final: the event's copy of the country file."""
    site_hidden: tuple[str, ...] = ()

    @property
    def regions(self) -> dict[str, Region]:
        """The event's own regions, or else the site's."""
        return self.rules.regions or self.site_regions

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.rules.timezone)

    def begins(self, moment: date | datetime) -> datetime:
        return begins(moment, self.zone)

    def ends(self, moment: date | datetime) -> datetime:
        return ends(moment, self.zone)

    def day_of(self, time: datetime) -> date:
        return time.replace(tzinfo=UTC).astimezone(self.zone).date()

    @cached_property
    def has_points(self) -> bool:
        return any(row.value for row in self.rules.points) or any(row.value for row in self.rules.bonuses)

    @property
    def is_permanent(self) -> bool:
        return self.rules.end is None

    def _counted_values(self) -> Iterator[tuple[str, list[str] | None]]:
        """Gives each value that a rule names, with that rule's stations."""
        rules = self.rules
        yield from ((key, None) for key in rules.contacts.repeat)
        yield from ((key, row.stations) for row in rules.points for key in row.repeat or ())
        yield from ((key, row.stations) for rows in (rules.bonuses, rules.limits) for row in rows for key in row.per)
        yield from ((key, None) for award in rules.awards for key in award.endorsements)
        for counting in (rules.multiplier, *(need for award in rules.awards for need in award.options)):
            if counting and counting.distinct:
                yield BY_PLURAL[counting.distinct].name, counting.stations

    @cached_property
    def values(self) -> frozenset[str]:
        """The names of the values by which its rules tell contacts apart."""
        return frozenset(name for name, _ in self._counted_values())

    @property
    def rows(self) -> list[Conditions]:
        """All rows of the rules that have conditions."""
        return [*self.rules.points, *self.rules.factors, *self.rules.bonuses, *self.rules.limits]

    def edges_of(self, rows: Sequence[Conditions]) -> set[datetime]:
        """The moments at which these rows begin or end."""
        starts = {self.begins(row.start) for row in rows if row.start}
        return starts | {self.ends(row.end) for row in rows if row.end}

    @property
    def goes_by_references(self) -> bool:
        return "reference" in self.values or any(row.references for row in self.rows)

    @property
    def needs_operators(self) -> bool:
        """Whether any rule goes by the operators that the logs name."""
        awarded = any(award.holders == "operators" for award in self.rules.awards)
        return awarded or "operator" in self.values or any(row.operators for row in self.rows)

    def classes_of(self, callsign: str) -> list[str]:
        return [name for name, kind in self.rules.classes.items() if chooses(kind.callsigns, callsign)]

    @cached_property
    def counted_groups(self) -> set[str]:
        """The groups that are named by a rule which counts groups."""
        return {name for key, names in self._counted_values() if key == "group" for name in names or ()}

    def groups_of(self, station: str) -> list[str]:
        """Gives a station's groups. The first is its value `group`: those that a rule counts come before the others."""
        own = [name for name in self.rules.stations if self.is_station(station, [name])]
        return [name for name in own if name in self.counted_groups] or own

    @cached_property
    def period(self) -> tuple[datetime, datetime]:
        """The time from start to end, breaks included. A permanent award ends at NEVER."""
        return self.begins(self.rules.start), self.ends(self.rules.end) if self.rules.end else NEVER

    @cached_property
    def spans(self) -> list[tuple[datetime, datetime]]:
        """The parts of the period in which contacts count."""
        start, end = self.period
        spans = []
        for pause, resume in sorted((self.begins(gap.start), self.ends(gap.end)) for gap in self.rules.breaks):
            spans.append((start, min(pause, end)))
            start = max(start, resume)
        return [(first, last) for first, last in [*spans, (start, end)] if first < last]

    @cached_property
    def stations(self) -> dict[str, str]:
        """Each listed activator's home call, with the call as the event lists it. Patterns are not among them."""
        listed = (
            signed
            for name, calls in self.rules.stations.items()
            for signed in apart(calls)[0]
            if not is_pattern(signed) and home_call(signed) in self.groups[name]
        )
        return _AsListed({home_call(signed): signed for signed in listed})

    @cached_property
    def unnamed(self) -> frozenset[str]:
        """The hidden callsigns that its rules must not name. A hidden activator is still listed."""
        return frozenset(self.site_hidden).difference(self.stations)

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        """By group: its home calls and patterns, resolved."""
        return {name: resolved(filter(None, map(as_entry, calls))) for name, calls in self.rules.stations.items()}

    @cached_property
    def patterns(self) -> list[str]:
        """The patterns under [stations], like OZ*."""
        return list(dict.fromkeys(entry for entries in self.groups.values() for entry in entries if is_pattern(entry)))

    @cached_property
    def _resolved(self) -> dict[tuple[str, ...], tuple[list[str], list[str]]]:
        """Remembers resolved lists of stations, since pages ask for the same few lists once for each hunter."""
        return {}

    def _calls_and_patterns(self, names: Iterable[str]) -> tuple[list[str], list[str]]:
        if (key := tuple(names)) not in self._resolved:
            entries = dict.fromkeys(map(home_call, entries_named(list(key), self.groups)))
            patterns = list(filter(is_pattern, entries))
            fitting = [call for pattern in patterns for call in self.stations if covers(pattern, call)]
            calls = dict.fromkeys([*(entry for entry in entries if not is_pattern(entry)), *fitting])
            # One that only picks among the listed stations leaves the event closed.
            open_ended = [pattern for pattern in patterns if any(overlap(pattern, own) for own in self.patterns)]
            self._resolved[key] = list(calls), open_ended
        return self._resolved[key]

    def patterns_in(self, names: Iterable[str] | None) -> list[str]:
        """The patterns among groups, callsigns and patterns; None stands for all."""
        return list(self.patterns if names is None else self._calls_and_patterns(names)[1])

    def stations_in(self, names: Iterable[str] | None) -> list[str]:
        """The home calls that the names give, and the listed ones that fit their patterns; None stands for all."""
        return list(self.stations if names is None else self._calls_and_patterns(names)[0])

    def is_station(self, call: str, names: Iterable[str] | None = None) -> bool:
        """Whether a home call is a station of the event or, with names, one of those. Patterns count."""
        calls, patterns = (self.stations, self.patterns) if names is None else self._calls_and_patterns(names)
        return call in calls or any(covers(pattern, call) for pattern in patterns)

    def station_lists(self) -> Iterator[list[str]]:
        """Each list of groups, callsigns and patterns that a rule has."""
        rules = self.rules
        needs = [option for award in rules.awards for option in award.options]
        for rows in (rules.points, rules.factors, rules.bonuses, rules.caps, rules.limits, rules.awards, needs):
            yield from (row.stations for row in rows if row.stations)
        yield from (table.stations for table in (rules.multiplier, rules.claims) if table and table.stations)
        for need in needs:
            yield from filter(None, [need.jokers, *map(need.givers, need.named_letters)])

    @cached_property
    def state(self) -> EventState:
        state = EventState.from_data(self.rules.model_dump(by_alias=True, exclude_unset=True, warnings=False))
        return replace(state, is_given=True, final=None, diplomas_from=None) if self.is_given else state

    def notices(self, now: datetime) -> list[Notice]:
        """The notices whose day has come, newest first."""
        due = [notice for notice in self.rules.notices if self.begins(notice.date) <= now]
        return sorted(due, key=lambda notice: self.begins(notice.date))[::-1]

    def phase(self, now: datetime) -> Phase:
        return self.state.phase(now)

    def shelf(self, now: datetime) -> Phase | Literal["permanent"]:
        """Where pages put it. A permanent award is always running, but must not pass for one that is on the air now."""
        return "permanent" if self.is_permanent and self.phase(now) == "running" else self.phase(now)

    def window(self, now: datetime) -> Window:
        return self.state.window(now)

    def offers_diplomas(self, now: datetime) -> bool:
        """Whether the site has the files of its diplomas."""
        return self.state.is_listed and not self.is_given and self.window(now) == "open"
