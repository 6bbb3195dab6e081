"""Each event's totals and activators: who has been on the air, what each gives, and how far each log reaches."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import Any, NamedTuple

from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.radio.bands import BANDS
from site_builder.standings.results import Results
from site_builder.support.database import fields_of, sql_beside
from site_builder.website.pages.addresses import contact_link
from site_builder.website.pages.event.log_states import stations_with_logs

sql = sql_beside(__file__)

LEADERS = 10


class Coverage(NamedTuple):
    """What a station's own logs hold, without the contacts that the organiser added."""

    days: tuple[date, ...] = ()
    """In UTC."""
    last: date | datetime | None = None
    runs_past: bool = False
    """Whether a log goes on after the event's end."""


class Activator(NamedTuple):
    station: str
    listed_as: str
    rank: int
    contacts: int
    hunters: int
    bands: list[str]
    modes: list[str]
    last_logged: date | datetime | None
    """Only the day where the event hides times."""
    has_page: bool
    has_log: bool = False
    """Whether a log has come, even if nothing in it counted."""
    coverage: Coverage = Coverage()


class Operator(NamedTuple):
    operator: str
    rank: int
    contacts: int
    hunters: int
    stations: list[str]


class Placing(NamedTuple):
    rank: int
    callsign: str
    country: str | None
    points: str | None
    contacts: int


@dataclass
class Overview:
    event: Event
    hunters: int = 0
    listeners: int = 0
    countries: int = 0
    diplomas: dict[str, int] = field(default_factory=dict)
    """By award: how many are issued."""
    activators: list[Activator] = field(default_factory=list)
    leaders: list[Placing] = field(default_factory=list)
    operators: list[Operator] = field(default_factory=list)
    """Empty unless an award is for them."""

    @property
    def contacts(self) -> int:
        return sum(activator.contacts for activator in self.activators)

    @property
    def has_results(self) -> bool:
        return bool(self.hunters or self.listeners) if self.event.is_given else bool(self.contacts)


def overviews(results: Results) -> list[Overview]:
    """The overview of each event, newest first."""
    public, found = results.public, {event.id: Overview(event) for event in results.site.events}
    for row in public.rows(sql("totals")):
        overview = found[row.event]
        overview.hunters, overview.listeners, overview.countries = row.hunters, row.listeners, row.countries
    for row in public.rows(sql("issued")):
        found[row.event].diplomas[row.award] = row.diplomas
    with_logs = stations_with_logs(results)
    for row in public.rows("select * from public_activators order by event, rank, station"):
        activator = Activator(
            station=row.station,
            listed_as=row.listed_as,
            rank=row.rank,
            contacts=row.contacts,
            hunters=row.hunters,
            bands=sorted(row.bands, key=BANDS.index),
            modes=row.modes,
            last_logged=row.last_time or row.last_day,
            has_page=row.has_page,
            has_log=row.station in with_logs[row.event],
            coverage=Coverage(tuple(row.log_days), row.log_until or row.log_last_day, row.log_runs_past),
        )
        found[row.event].activators.append(activator)
    for row in public.rows("select * from public_operators order by event, rank, operator"):
        found[row.event].operators.append(fields_of(Operator, row))
    for row in public.rows(sql("leaders"), most=LEADERS):
        found[row.event].leaders.append(fields_of(Placing, row))
    return list(found.values())


class Worth(NamedTuple):
    starts: datetime
    ends: datetime
    least: str | None
    most: str | None


class OnAir(NamedTuple):
    activator: Activator
    band: str | None
    mode: str | None
    points: list[Worth]


def on_air(results: Results, overview: Overview) -> list[OnAir]:
    """The latest first. Where times are hidden, so is the order within a day. Empty unless the event runs."""
    event, public = overview.event, results.public
    if event.id not in results.plans:
        return []
    periods = results.plans[event.id].periods
    rows = {row.station: row for row in public.rows("from public_on_air where event = ?", event.id)}
    stations = []
    for activator in sorted(overview.activators, key=lambda activator: activator.station):
        row, points = rows[activator.station], []
        for (least, most), run in groupby(zip(row.points, periods, strict=True), key=lambda pair: pair[0]):
            spans = [span for _, span in run]
            points.append(Worth(spans[0][0], spans[-1][1], least, most))
        stations.append(OnAir(activator, row.band, row.mode, points))
    return sorted(stations, key=lambda station: str(station.activator.last_logged or date.min), reverse=True)


def _reach(event: Event, activator: Activator) -> tuple[datetime, datetime] | None:
    """The log surely covers all before the first time, and nothing from the second on."""
    last = activator.coverage.last
    if last and activator.coverage.runs_past:
        return event.period[1], event.period[1]
    if isinstance(last, datetime):
        return last + timedelta(minutes=1), last + timedelta(minutes=1)
    return (event.begins(last), event.ends(last)) if last else None


def missing_contact(site: Site, overview: Overview) -> dict[str, Any]:
    """`organiser` is the first e-mail address that the site gives, else any other way to reach them, else None."""
    event, inbox = overview.event, site.settings.inbox
    ways = [way for way in (event.rules.contact, site.settings.contact, inbox and inbox.address) if way]
    mail = [way for way in ways if (contact_link(way) or "").startswith("mailto:")]
    activators = sorted(overview.activators, key=lambda activator: activator.station)
    return {
        "organiser": next(iter(mail or ways), None),
        "by_mail": bool(mail),
        "reaches": [(activator, _reach(event, activator)) for activator in activators],
    }
