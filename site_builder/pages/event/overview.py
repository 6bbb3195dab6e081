"""Each event's totals and activators, which several pages show."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.database import fields_of, sql_beside
from site_builder.radio.bands import BANDS
from site_builder.results import Results

sql = sql_beside(__file__)

LEADERS = 10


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


class Placing(NamedTuple):
    rank: int
    callsign: str
    country: str | None
    points: str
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

    @property
    def contacts(self) -> int:
        return sum(activator.contacts for activator in self.activators)


def overviews(results: Results) -> list[Overview]:
    """Newest event first."""
    public, found = results.public, {event.id: Overview(event) for event in results.site.events}
    for row in public.rows(sql("totals")):
        overview = found[row.event]
        overview.hunters, overview.listeners, overview.countries = row.hunters, row.listeners, row.countries
    for row in public.rows(sql("issued")):
        found[row.event].diplomas[row.award] = row.diplomas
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
        )
        found[row.event].activators.append(activator)
    for row in public.rows(sql("leaders"), most=LEADERS):
        found[row.event].leaders.append(fields_of(Placing, row))
    return list(found.values())
