"""The frame, background, seal, dividers and woven lines of the built-in design. Each level adds to the one below."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from math import cos, degrees, radians, sin, tau
from typing import NamedTuple

from site_builder.config.diplomas import Level
from site_builder.diplomas.designs.look import Palette
from site_builder.diplomas.drawing.canvas import BLACK, Box, Canvas, Colour
from site_builder.diplomas.drawing.pdf_objects import numbers

Point = tuple[float, float]
_CURVES_IN_A_WAVE = 5
_STEP = 1e-4
SEAL_RADIUS = 47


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


class LevelStyle(NamedTuple):
    band: float
    """The width of the frame's woven band."""
    metal: bool = False
    ribbons: bool = False
    solid: bool = False
    """The band is metal on the event's colour, with lace inside it."""
    laurel: bool = False
    stars: int = 0
    rings: int = 3
    """Of the rosette behind the text."""


LEVEL_STYLES: dict[Level, LevelStyle] = {
    "standard": LevelStyle(22),
    "bronze": LevelStyle(24, metal=True, ribbons=True, stars=1),
    "silver": LevelStyle(24, metal=True, ribbons=True, solid=True, stars=2, rings=4),
    "gold": LevelStyle(28, metal=True, ribbons=True, solid=True, laurel=True, stars=3, rings=6),
}
_CHAIN = Weave((0.22, -0.17), (0.78, 0.17), strands=8)
_COUNTER_CHAIN = Weave((0.27, 0.21), (0.73, -0.21), strands=4, waves=2)
_LACE = Weave((0, 0), (0.62, -0.38), strands=5)
_PETALS = Weave((0.34, 0.08), (0.86, 0.1), strands=5)
# Weave, radius and lobes, from the middle outward.
GROUND = [
    (Weave((0.3, 0.05), (0.9, 0.1), 7), 76, 12),
    (Weave((0.61, 0.062), (0.93, 0.07), 8), 122, 12),
    (Weave((0.7, 0.05), (0.955, -0.045), 7), 170, 24),
    (Weave((0.79, -0.03), (0.97, 0.03), 7), 236, 24),
    (Weave((0.82, 0.022), (0.975, -0.025), 7), 316, 24),
    (Weave((0.84, -0.018), (0.98, 0.02), 7), 410, 24),
]
_LEAF = "0 0 m 3 3.6 9 3.9 15 0 c 9 -3.1 3 -3 0 0 c f"


def stroke(path: str, colour: Colour, width: float) -> str:
    return f"q {colour} RG {numbers(width)} w {path} S Q\n"


def fill(path: str, colour: Colour) -> str:
    return f"q {colour} rg {path} f Q\n"


def pen(drawing: str, colour: Colour, width: float) -> str:
    return f"q {colour} RG {numbers(width)} w {drawing} Q\n"


def rule(x: float, y: float, to_x: float, to_y: float) -> str:
    return f"{numbers(x, y)} m {numbers(to_x, to_y)} l"


def star(points: int, outer: float, inner: float) -> str:
    corners = [((outer, inner)[step % 2], tau * step / (2 * points)) for step in range(2 * points)]
    first, *rest = (numbers(radius * sin(angle), radius * cos(angle)) for radius, angle in corners)
    return f"{first} m {' l '.join(rest)} l h "


class Ornaments:
    def __init__(self, canvas: Canvas, palette: Palette, style: LevelStyle) -> None:
        self._canvas, self._palette, self._level_style = canvas, palette, style

    def frame(self, outer: Box) -> str:
        colours, style = self._palette, self._level_style
        edge = outer.inset(3.5)
        inner = edge.inset(style.band)
        drawing = stroke(_sides(outer, style.band / 2), colours.metal if style.solid else colours.ink, 1.6)
        if style.solid:
            drawing += f"{colours.deep} rg {edge.path} {inner.path} f*\n"
            drawing += pen(self._around(inner.inset(2.5), _LACE, 7, 13, 0), colours.metal, 0.25)
            under, over = colours.deep.towards(colours.metal, 0.55), colours.metal.towards(colours.gleam, 0.45)
        else:
            drawing += f"{colours.tint(0.06)} rg {edge.path} {inner.path} f*\n"
            drawing += stroke(f"{edge.path} {inner.path}", colours.ink, 0.5)
            under, over = colours.metal if style.metal else colours.tint(0.5), colours.ink
        repeat = style.band * 1.9
        drawing += pen(self._around(edge, _COUNTER_CHAIN, style.band, repeat, style.band), under, 0.3)
        drawing += pen(self._around(edge, _CHAIN, style.band, repeat, style.band), over, 0.32)
        drawing += stroke(inner.inset(2.5).path, colours.metal, 1.1 if style.metal else 0.3)
        corner, middle = self._corner(), edge.inset(style.band / 2)
        return drawing + "".join(placed(corner, x, y) for x in (middle.x, middle.right) for y in (middle.y, middle.top))

    def _around(self, box: Box, weave: Weave, height: float, repeat: float, gap: float) -> str:
        """A band along each side of the box, on its inside, that stops `gap` short of the corners."""
        across, up = (band(self._canvas, weave, side - 2 * gap, height, repeat) for side in (box.width, box.height))
        return (
            placed(across, box.x + gap, box.y)
            + placed(up, box.right, box.y + gap, 90)
            + placed(across, box.right - gap, box.top, 180)
            + placed(up, box.x, box.top - gap, 270)
        )

    def _corner(self) -> str:
        colours, style = self._palette, self._level_style
        radius = style.band * (0.86 if style.laurel else 0.8)
        if style.solid:
            drawing = self._foil(circle(radius), radius) + fill(circle(radius - 2), colours.deep)
        else:
            drawing = fill(circle(radius), colours.paper) + stroke(circle(radius), colours.ink, 1.2)
            drawing += stroke(circle(radius - 2), colours.metal, 0.35)
        lines = colours.gleam if style.solid else colours.ink
        drawing += pen(rosette(self._canvas, _PETALS, radius - 3, 8), lines, 0.28)
        drawing += fill(star(4, radius * 0.22, radius * 0.08), colours.metal)
        return self._canvas.form(drawing, Box(0, 0, 0, 0).inset(-radius - 2))

    def ground(self, inside: Box, x: float, y: float) -> str:
        """A faint rosette about a point, as on security paper."""
        colours, style = self._palette, self._level_style
        lines = colours.paper.towards(colours.metal, 0.27 if style.metal else 0.13)
        rings = GROUND[: style.rings]
        drawing = "".join(rosette(self._canvas, *ring) for ring in rings)
        return f"q {inside.path} W n {placed(pen(drawing, lines, 0.3), x, y)} Q\n"

    def seal(self) -> str:
        """About the origin, with a plain middle for a number."""
        colours, style, radius = self._palette, self._level_style, SEAL_RADIUS
        if not style.metal:
            drawing = fill(circle(radius - 4), colours.paper)
            drawing += pen(rosette(self._canvas, Weave((0.7, 0), (0.99, 0.05), 6), radius, 18), colours.ink, 0.3)
            return (
                drawing + fill(circle(radius * 0.72), colours.ink) + stroke(circle(radius * 0.67), colours.paper, 0.4)
            )
        drawing = self._ribbons() if style.ribbons else ""
        if style.laurel:
            branch = self._canvas.form(_laurel_branch(radius + 8, colours), Box(0, 0, 0, 0).inset(-2 * radius))
            drawing += f"{branch} q -1 0 0 1 0 0 cm {branch} Q\n"
        teeth = star(44, radius, radius - 3.2)
        drawing += self._foil(teeth, radius) + stroke(teeth, colours.shade, 0.3)
        drawing += pen(rosette(self._canvas, Weave((0.73, 0), (0.88, 0), 4), radius, 20), colours.shade, 0.25)
        drawing += stroke(circle(radius * 0.89), colours.shade, 0.4) + fill(circle(radius * 0.72), colours.deep)
        return drawing + stroke(circle(radius * 0.67), colours.metal, 0.5)

    def _ribbons(self) -> str:
        colours = self._palette
        tail = fill("-11 0 m -11 -66 l 0 -58 l 11 -66 l 11 0 l h", colours.ink)
        tail += stroke("-8 0 m -8 -63.8 l 8 0 m 8 -63.8 l", colours.gleam, 0.9)
        return placed(tail, -3, 2, -21) + placed(tail, 3, 2, 21)

    def _foil(self, path: str, radius: float) -> str:
        """Fills a path about the origin with the sheen of metal."""
        metal, gleam = self._palette.metal, self._palette.gleam
        dark = metal.towards(BLACK, 0.2)
        shades = [metal, gleam, metal, dark, metal.towards(gleam, 0.6), dark]
        steps = "".join(f"<</FunctionType 2/Domain[0 1]/N 1/C0[{start}]/C1[{end}]>>" for start, end in pairwise(shades))
        shading = self._canvas.name(
            "Shading",
            "<</ShadingType 2/ColorSpace/DeviceRGB/Coords[-.7 .7 .7 -.7]/Extend[true true]/Function<</FunctionType 3"
            f"/Domain[0 1]/Bounds[.2 .42 .6 .8]/Encode[{'0 1 ' * 5}]/Functions[{steps}]>>>>",
        )
        # The flat fill gives the smooth edge that a clipping path lacks in some viewers.
        return fill(path, metal) + f"q {path} W n {placed(f'/{shading} sh', 0, 0, scale=radius)} Q\n"

    def divider(self, half: float) -> str:
        """About the origin: two tapering rules, with the level's stars or a lozenge between them."""
        colours, stars = self._palette, self._level_style.stars
        gap = 8 + 6 * max(stars, 1)
        taper = f"{numbers(gap)} 0 m {numbers(gap + 7)} .75 l {numbers(half)} 0 l {numbers(gap + 7)} -.75 l h"
        drawing = fill(taper, colours.metal) + placed(fill(taper, colours.metal), 0, 0, 180)
        if not stars:
            return drawing + fill(star(4, 5.5, 2), colours.metal)
        mark = fill(star(5, 5.4, 2.15), colours.metal.towards(colours.shade, 0.4))
        return drawing + "".join(placed(mark, 13 * (index - (stars - 1) / 2), 0) for index in range(stars))


def _sides(box: Box, gap: float) -> str:
    """Draws the sides of a box without its corners."""
    across = (rule(box.x + gap, y, box.right - gap, y) for y in (box.y, box.top))
    return " ".join([*across, *(rule(x, box.y + gap, x, box.top - gap) for x in (box.x, box.right))])


def _laurel_branch(radius: float, colours: Palette) -> str:
    """The right half of a wreath, growing upward."""
    drawing, pairs = "", 9
    darker = colours.metal.towards(colours.shade, 0.6)
    for pair in range(pairs):
        angle = radians(-46 + 10.5 * pair)
        x, y, along, size = radius * cos(angle), radius * sin(angle), degrees(angle) + 90, 1.05 - 0.035 * pair
        drawing += placed(f"{darker} rg {_LEAF}", x, y, along + 22, size * 0.85)
        drawing += placed(f"{colours.metal} rg {_LEAF}", x, y, along - 32, size)
    return drawing
