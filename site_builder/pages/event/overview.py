"""Each event's totals and activators, which several pages show."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from site_builder.config.event import Event
from site_builder.pages.filters import shown_time
from site_builder.radio.bands import BANDS
from site_builder.results import Results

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
    db, hidden = results.db, set(results.site.settings.hidden)
    found = {event.id: Overview(event) for event in results.site.events}
    for event, *counts in db.rows("""
        select event, count(*) filter (kind = 'hunter'), count(*) filter (kind = 'swl'), count(distinct dxcc)
        from results group by event
    """):
        found[event].hunters, found[event].listeners, found[event].countries = counts
    for event, award, count in db.rows(
        "select event, award, count(*) from diplomas where status = 'issued' group by all"
    ):
        found[event].diplomas[award] = count
    for event, station, listed_as, rank, contacts, hunters, bands, modes, last in db.rows("""
        select event, station, listed_as, rank, contacts, hunters, bands, modes, last_time
        from activators order by event, rank, station
    """):
        bands, last = sorted(bands, key=BANDS.index), shown_time(found[event].event, last)
        activator = Activator(station, listed_as, rank, contacts, hunters, bands, modes, last, station not in hidden)
        found[event].activators.append(activator)
    for event, *values in db.rows(f"""
        select event, rank, callsign, country, number_text(points), contacts
        from results
        where ranking = 'hunters' and rank <= {LEADERS} and contacts > 0
        qualify row_number() over (partition by event order by rank, callsign) <= {LEADERS}
        order by event, rank, callsign
    """):
        found[event].leaders.append(Placing(*values))
    return list(found.values())
