"""Colours, and the few ways in which one is derived from another."""

from functools import cache
from typing import NamedTuple

from site_builder.diplomas.drawing.pdf_objects import numbers


class Colour(NamedTuple):
    red: float
    green: float
    blue: float

    @classmethod
    def of(cls, text: str) -> "Colour":
        """From the form #1d4e89."""
        return cls(*(byte / 255 for byte in bytes.fromhex(text[1:])))

    def __str__(self) -> str:
        return _operands(self)

    def towards(self, other: "Colour", share: float) -> "Colour":
        return Colour(*(mine + (theirs - mine) * share for mine, theirs in zip(self, other, strict=True)))

    @property
    def luminance(self) -> float:
        """As WCAG 2 defines it."""
        red, green, blue = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in self)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    def contrast(self, other: "Colour") -> float:
        darker, lighter = sorted((self.luminance, other.luminance))
        return (lighter + 0.05) / (darker + 0.05)

    def readable_on(self, ground: "Colour", contrast: float) -> "Colour":
        """Darkened, or on a dark ground lightened, just enough."""
        extreme = max(BLACK, WHITE, key=ground.contrast)
        shades = (self.towards(extreme, step / 25) for step in range(25))
        return next((shade for shade in shades if shade.contrast(ground) >= contrast), extreme)


@cache
def _operands(colour: Colour) -> str:
    return numbers(*colour, places=3)


BLACK = Colour(0, 0, 0)
WHITE = Colour(1, 1, 1)
