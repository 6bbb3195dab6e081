"""Colours, and the few ways in which one is derived from another."""

from functools import cache
from typing import NamedTuple

from site_builder.contrast import contrast_ratio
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

    def contrast(self, other: "Colour") -> float:
        return contrast_ratio(self, other)

    def readable_on(self, background: "Colour", contrast: float) -> "Colour":
        """Darkened, or on a dark background lightened, just enough."""
        extreme = max(BLACK, WHITE, key=background.contrast)
        shades = (self.towards(extreme, step / 25) for step in range(25))
        return next((shade for shade in shades if shade.contrast(background) >= contrast), extreme)


@cache
def _operands(colour: Colour) -> str:
    return numbers(*colour, places=3)


BLACK = Colour(0, 0, 0)
WHITE = Colour(1, 1, 1)
