"""The figures behind an event's charts."""

from datetime import date, timedelta
from typing import Any, NamedTuple

from site_builder.config.event import Event
from site_builder.database import sql_beside
from site_builder.pages.event.world_map import HEIGHT, WIDTH, map_views
from site_builder.radio.bands import BANDS
from site_builder.results import Results

sql = sql_beside(__file__)

MOST_COLUMNS = 62
MOST_LABELS = 6


class Column(NamedTuple):
    """Its place and size are in per cent of the chart."""

    key: date | int
    contacts: int
    x: float
    width: float
    height: float
    labelled: bool


def columns(counts: dict[Any, int]) -> list[Column]:
    step, most = 100 / max(len(counts), 1), max([1, *counts.values()])
    every = -(-len(counts) // MOST_LABELS)
    return [
        Column(key, count, round((at + 0.5) * step, 2), round(0.76 * step, 2), 100 * count / most, not at % every)
        for at, (key, count) in enumerate(counts.items())
    ]


def _by_period(event: Event, by_day: dict[date, int]) -> tuple[int, dict[date, int]]:
    """Every day of the event, or every few days of a long one, with the number of days in each."""
    first, last = event.day_of(event.period[0]), event.day_of(event.period[1] - timedelta(minutes=1))
    days = (last - first).days + 1
    length = 1 if days <= MOST_COLUMNS else 7 * -(-days // (7 * MOST_COLUMNS))
    counts = {first + timedelta(start): 0 for start in range(0, days, length)}
    for day, count in by_day.items():
        counts[first + timedelta((day - first).days // length * length)] += count
    return length, counts


def statistics(results: Results, event: Event) -> dict[str, Any]:
    counts = results.public.event_rows(sql("activity"), event.id)

    def contacts_by(column: str) -> dict[Any, int]:
        return {key: row.contacts for row in counts if (key := getattr(row, column)) is not None}

    countries = [(row.country, row.callsigns) for row in results.public.event_rows(sql("countries"), event.id)]
    days_a_column, by_period = _by_period(event, contacts_by("day"))
    return {
        "days": columns(by_period),
        "days_a_column": days_a_column,
        "hours": [] if event.rules.hide_times else columns(dict.fromkeys(range(24), 0) | contacts_by("hour")),
        "bands": sorted(contacts_by("band").items(), key=lambda row: BANDS.index(row[0])),
        "modes": list(contacts_by("mode").items()),
        "countries": countries,
        "maps": map_views(dict(countries)),
        "map_size": (WIDTH, HEIGHT),
    }
