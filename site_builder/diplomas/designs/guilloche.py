"""The woven lines of banknotes and share certificates: waves that run between two envelopes."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from math import cos, radians, sin, tau
from typing import NamedTuple

from site_builder.diplomas.drawing.canvas import Box, Canvas
from site_builder.diplomas.drawing.pdf_objects import numbers

Point = tuple[float, float]
_CURVES_IN_A_WAVE = 5
_STEP = 1e-4


class Weave(NamedTuple):
    """One repeat of a pattern. An envelope is a level and how far it swings, each as a share of the whole."""

    lower: tuple[float, float]
    upper: tuple[float, float]
    strands: int
    waves: int = 1

    def level(self, along: float, strand: int) -> float:
        low, high = (level + swing * cos(tau * along) for level, swing in (self.lower, self.upper))
        return low + (high - low) * (1 + cos(tau * (self.waves * along + strand / self.strands))) / 2


def placed(drawing: str, x: float, y: float, degrees: float = 0, scale: float = 1) -> str:
    across, up = scale * cos(radians(degrees)), scale * sin(radians(degrees))
    return f"q {numbers(across, up, -up, across, places=4)} {numbers(x, y)} cm {drawing} Q\n"


def curve(point: Callable[[float], Point], pieces: int) -> str:
    """A smooth path through point(0) to point(1)."""
    knots = []
    for along in (index / pieces for index in range(pieces + 1)):
        (x, y), (ahead_x, ahead_y) = point(along), point(along + _STEP)
        knots.append((x, y, (ahead_x - x) / (3 * pieces * _STEP), (ahead_y - y) / (3 * pieces * _STEP)))
    path = f"{numbers(*knots[0][:2])} m"
    for (x, y, dx, dy), (to_x, to_y, to_dx, to_dy) in pairwise(knots):
        path += f" {numbers(x + dx, y + dy, to_x - to_dx, to_y - to_dy, to_x, to_y)} c"
    return path + "\n"


@cache
def circle(radius: float) -> str:
    return curve(lambda along: (radius * cos(tau * along), radius * sin(tau * along)), 16) + "h "


def _strands(weave: Weave, project: Callable[[float, float], Point]) -> str:
    def strand(index: int) -> str:
        return curve(lambda along: project(along, weave.level(along, index)), _CURVES_IN_A_WAVE * weave.waves + 1)

    return "".join(strand(index) + "S\n" for index in range(weave.strands))


@cache
def _tile(weave: Weave, length: float, height: float) -> str:
    return _strands(weave, lambda along, level: (along * length, level * height))


@cache
def _sector(weave: Weave, radius: float, lobes: int) -> str:
    def project(along: float, level: float) -> Point:
        return level * radius * cos(tau * along / lobes), level * radius * sin(tau * along / lobes)

    return _strands(weave, project)


def rosette(canvas: Canvas, weave: Weave, radius: float, lobes: int) -> str:
    """About the origin, in the current stroke."""
    bounds = Box(-radius, -radius, 2 * radius, 2 * radius).inset(-2)
    sector = canvas.form(_sector(weave, radius, lobes), bounds)
    return canvas.form("".join(placed(sector, 0, 0, 90 + 360 * lobe / lobes) for lobe in range(lobes)), bounds)


def band(canvas: Canvas, weave: Weave, length: float, height: float, repeat: float) -> str:
    """Along the x axis, in the current stroke, with a whole number of repeats of about the given length."""
    count = max(round(length / repeat), 1)
    tile = canvas.form(_tile(weave, length / count, height), Box(0, 0, length / count, height).inset(-2))
    row = f"{tile}1 0 0 1 {numbers(length / count, places=4)} 0 cm\n" * count
    return canvas.form(row, Box(0, 0, length, height).inset(-2))
