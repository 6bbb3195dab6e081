"""The figures behind an event's charts and its map. The map's outlines are the theme's static/world.svg."""

from datetime import date, timedelta
from functools import cache
from math import sqrt
from typing import Any, NamedTuple

from site_builder.config.event import Event
from site_builder.radio.bands import BANDS
from site_builder.radio.countries import country_positions
from site_builder.standings.results import Results
from site_builder.support.database import sql_beside

_NORTH, _SOUTH = 84, -58
_UNITS_A_DEGREE = 10
# Degrees of longitude are drawn narrower, which keeps the shapes of the middle latitudes.
_NARROWING = 0.8
WIDTH = round(360 * _UNITS_A_DEGREE * _NARROWING)
HEIGHT = (_NORTH - _SOUTH) * _UNITS_A_DEGREE
sql = sql_beside(__file__)

MOST_COLUMNS = 62
MOST_LABELS = 6


class Circle(NamedTuple):
    x: int
    y: int
    radius: float
    country: str
    hunters: int


class View(NamedTuple):
    name: str
    box: tuple[int, int, int, int]
    circles: list[Circle]


def project(longitude: float, latitude: float) -> tuple[int, int]:
    return round((longitude + 180) * _UNITS_A_DEGREE * _NARROWING), round((_NORTH - latitude) * _UNITS_A_DEGREE)


@cache
def _positions() -> dict[str, tuple[int, int]]:
    return {country: project(*position) for country, position in country_positions().items()}


def _view(name: str, box: tuple[int, int, int, int], hunters: dict[str, int], largest: float) -> View:
    left, top, width, height = box
    most = max(hunters.values(), default=1)
    circles = []
    for country, count in hunters.items():
        x, y = _positions().get(country, (-1, -1))
        if left <= x <= left + width and top <= y <= top + height:
            circles.append(Circle(x, y, round(largest * (0.2 + 0.8 * sqrt(count / most)), 1), country, count))
    return View(name, box, circles)


def map_views(hunters: dict[str, int]) -> list[View]:
    """The world, and Europe where its circles would crowd. `hunters` has the largest count first."""
    (left, top), (right, bottom) = project(-25, 69), project(45, 34)
    europe = _view("europe", (left, top, right - left, bottom - top), hunters, 27)
    world = _view("world", (0, 0, WIDTH, HEIGHT), hunters, 60)
    return [world, europe] if len(europe.circles) >= 5 else [world]


class Column(NamedTuple):
    """A column of a chart, whose place and size are in per cent of the chart."""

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


def _by_month_or_year(by_day: dict[date, int], today: date) -> tuple[str, dict[date, int]]:
    """For a permanent award: from its first contact to today. A date that lies ahead is a slip, and is left out."""
    days = [day for day in by_day if day <= today + timedelta(days=1)]
    first, last = min([today, *days]), max([today, *days])
    months = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
    by_month = len(months) <= MOST_COLUMNS
    counts = {date(month // 12, month % 12 + 1 if by_month else 1, 1): 0 for month in months}
    for day in days:
        counts[date(day.year, day.month if by_month else 1, 1)] += by_day[day]
    return "month" if by_month else "year", counts


def statistics(results: Results, event: Event) -> dict[str, Any]:
    counts = results.public.event_rows(sql("activity"), event.id)

    def contacts_by(column: str) -> dict[Any, int]:
        return {key: row.contacts for row in counts if (key := getattr(row, column)) is not None}

    countries = [(row.country, row.callsigns) for row in results.public.event_rows(sql("countries"), event.id)]
    if event.is_permanent:
        unit, by_period = _by_month_or_year(contacts_by("day"), event.day_of(results.now))
        days_a_column = 30 if unit == "month" else 365
    else:
        unit, (days_a_column, by_period) = "day", _by_period(event, contacts_by("day"))
    return {
        "days": columns(by_period),
        "days_a_column": days_a_column,
        "unit": unit,
        "hours": [] if event.rules.hide_times else columns(dict.fromkeys(range(24), 0) | contacts_by("hour")),
        "bands": sorted(contacts_by("band").items(), key=lambda row: BANDS.index(row[0])),
        "modes": list(contacts_by("mode").items()),
        "countries": countries,
        "maps": map_views(dict(countries)),
        "map_size": (WIDTH, HEIGHT),
    }
