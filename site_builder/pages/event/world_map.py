"""Hunters' countries as circles on a map. The outlines are the theme's static/world.svg."""

from functools import cache
from math import sqrt
from typing import NamedTuple

from site_builder.radio.countries import country_positions

_NORTH, _SOUTH = 84, -58
_UNITS_A_DEGREE = 10
# Degrees of longitude are drawn narrower, which keeps the shapes of the middle latitudes.
_NARROWING = 0.8
WIDTH = round(360 * _UNITS_A_DEGREE * _NARROWING)
HEIGHT = (_NORTH - _SOUTH) * _UNITS_A_DEGREE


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
