"""event.toml, and an event as the build sees it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import PydanticKnownError

from site_builder.config.awards import Award, entries_named, needed_by, replaced_by
from site_builder.config.base import Model, Source, context_of, invalid
from site_builder.config.closing import FinalResults, Notice, final_not_before_end
from site_builder.config.contact_values import BY_PLURAL
from site_builder.config.corrections import Corrections
from site_builder.config.diplomas import Diplomas
from site_builder.config.event_state import NEVER, EventState, Phase, Window, begins, ends
from site_builder.config.references import HunterClass, References
from site_builder.config.rules import Bonus, Break, Cap, Claims, Conditions, Contacts, Factor, Limit, Multiplier, Points
from site_builder.config.shared_keys import EventPresentation, Region, Regions, default_regions
from site_builder.config.values import (
    CallOrPattern,
    GroupName,
    HomeCall,
    Identifier,
    Moment,
    NotEmpty,
    Station,
    TakesSomeIn,
    Text,
    as_entry,
    not_before,
)
from site_builder.problems.messages import Message, suggestion
from site_builder.radio.callsigns import home_call
from site_builder.radio.patterns import apart, chooses, covers, is_pattern, overlap, resolved

GIVEN_RESULTS = "results.csv"
_RANGE = re.compile(r"([0-9]{1,9})(?:\s*[-\u2010-\u2015]\s*([0-9]{1,9}))?")
_LIST = re.compile(rf"[\s,;]*(?:{_RANGE.pattern}(?:[\s,;]+|$))*")


def as_ranges(numbers: Iterable[int]) -> str:
    """Writes numbers as ranges, like 1-5, 8."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in run] for _, run in runs]
    return ", ".join(f"{span[0]}-{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def _ranges(value: object) -> str:
    text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
    if not _LIST.fullmatch(text):
        raise invalid("not_diploma_numbers", text=text)
    return text


def _codes(value: object) -> list[str]:
    return [str(code).strip().lower() for code in (value if isinstance(value, list) else [value])]


class Numbers(Model):
    withdrawn: dict[str, Annotated[str, BeforeValidator(_ranges)]] = {}
    """By award: the numbers that you know are not in use any more, like "1-5, 8". They stay reserved."""
    on_purpose: Annotated[list[str], BeforeValidator(_codes)] = []
    """The versions, as messages name them, of a log or the ledger from which lines were taken out on purpose.
    Also two stations that really made the same contacts, like "SP5ZZA+SP5ZZB"."""

    def knows_withdrawn(self, award: str, number: int) -> bool:
        listed = " ".join(text for name, text in self.withdrawn.items() if name.lower() == award.lower())
        return any(int(first) <= number <= int(last or first) for first, last in _RANGE.findall(listed))


def zone_named(name: object) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if isinstance(name, str) else None
    except (KeyError, ValueError, OSError):
        return None


def _timezone(name: str) -> str:
    if not zone_named(name):
        known = sorted(available_timezones())
        cities = [zone for zone in known if f"/{zone.lower()}".endswith(f"/{name.lower()}")]
        advice = Message("name_a_city")
        # The name closest to "UTC+2" or "CEST" is that of another hour.
        if cities or "/" in name:
            advice = suggestion(cities[0] if cities else name, known, advice)
        raise invalid("unknown_time_zone", name=name, advice=advice)
    return name


def _no_circle(awards: list[Award]) -> list[Award]:
    below, needed = replaced_by(awards), needed_by(awards)
    for index, award in enumerate(awards):
        if award.id in below[award.id]:
            raise invalid("awards_replace_each_other", index, "replaces", award=award.id)
        if award.id in needed[award.id]:
            raise invalid("awards_need_each_other", index, "needs", award=award.id)
    return awards


def _required_unless_given(value: Any, check: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    if info.field_name in context_of(info).raw:
        return check(value)
    if not context_of(info).is_given:
        raise PydanticKnownError("missing")
    return value


_ForScoring = WrapValidator(_required_unless_given)


class Listeners(Model):
    accepted: bool = True
    """False: listeners cannot take part, and the site says nothing of them."""
    deadline: Moment | None = None
    """The last day for listeners to apply. Left out: none."""
    received: dict[HomeCall, Moment] = {}
    """When each application came. A listener who is not named here counts as on time."""
    tolerance_minutes: Annotated[int, Field(ge=0, le=1440)] = 15
    """How far a listener's time may be from the activator's."""


class Ranking(Model):
    activators_apart: bool = False
    """True: activators who also hunt have a ranking of their own."""


class EventFile(EventPresentation):
    """An event's rules."""

    title: Text
    """The event's name: one text, or a table by language."""
    start: Moment
    """The first day or minute."""
    end: Annotated[Moment, not_before("start")] | None = None
    """The last day or minute. Left out: a permanent award."""
    draft: bool = False
    """True: only the event's own pages exist, unlisted and marked, and it gives no numbers."""
    timezone: Annotated[str, AfterValidator(_timezone)] = "UTC"
    """The time zone of the dates and days in this file. Logs are always in UTC."""
    breaks: list[Break] = []
    """Times between start and end in which nothing counts."""
    stations: Annotated[dict[str, Annotated[list[CallOrPattern], TakesSomeIn]], NotEmpty, _ForScoring] = Field(
        default_factory=dict, validate_default=True
    )
    """The activators, in groups that you name. In a pattern like "OZ*" or "U?#L*", ? is a letter, # a digit and * any
    text. An entry that begins with ! leaves out. Only an event with results.csv may leave this out."""
    groups: dict[GroupName, Text] = {}
    """The titles that pages give the groups of [stations]."""
    station_notes: dict[Station, Text] = {}
    """A few words that are shown beside a station's callsign, like its operator's name."""
    regions: Regions | None = None
    """Where hunters are from; the first that fits wins. Left out: the regions of site.toml."""
    classes: dict[Identifier, HunterClass] = {}
    """Kinds of hunters, beside their regions. A hunter can be in several."""
    references: References | None = None
    """Where the stations were: castles, parks, counties or locators."""
    contacts: Contacts = Field(default_factory=Contacts)
    """Which contacts count. Left out: any."""
    points: Annotated[list[Points], NotEmpty, _ForScoring] = Field(default_factory=list, validate_default=True)
    """What a contact gives. Only an event with results.csv may leave this out."""
    factors: list[Factor] = []
    """What multiplies a contact's points."""
    bonuses: list[Bonus] = []
    """Extra points for each new station, band, reference or other value."""
    caps: list[Cap] = []
    """The most that one station can give."""
    limits: list[Limit] = []
    """How many contacts of one kind count."""
    multiplier: Multiplier | None = None
    """What multiplies a hunter's sum of points."""
    claims: Claims | None = None
    """The stations for which a hunter's own log is enough."""
    awards: Annotated[list[Award], NotEmpty, AfterValidator(_no_circle)]
    """What can be earned."""
    ranking: Ranking = Field(default_factory=Ranking)
    """Who is ranked with whom."""
    results: Annotated[FinalResults, AfterValidator(final_not_before_end)] = Field(default_factory=FinalResults)
    """When the results become final."""
    notices: list[Notice] = []
    """Dated news, for the event's page and the feed."""
    diplomas: Diplomas = Field(default_factory=Diplomas)
    """When diplomas can be downloaded, and how they look."""
    numbers: Numbers = Field(default_factory=Numbers)
    """Your answers to warnings about withdrawn diplomas and lost lines."""
    swl: Listeners = Field(default_factory=Listeners)
    """How listeners apply."""
    hide_times: bool = False
    """True: the site shows the day of each contact but not its time, so that listeners cannot copy it."""

    @model_validator(mode="after")
    def _fits_together(self, info: ValidationInfo) -> Self:
        if self.end is None:
            if context_of(info).is_given:
                raise invalid("given_results_need_end", "end")
            if self.results.final:
                raise invalid("permanent_award_cannot", "results", "final")
            for index in (index for index, award in enumerate(self.awards) if award.top):
                raise invalid("permanent_award_cannot", "awards", index, "top")
        return self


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
