"""A laid-out diploma, from which the base and every holder's drawing are made."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from site_builder.config.diplomas import PLACEHOLDER
from site_builder.diplomas.drawing.canvas import CENTRE, Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.stamping import QrCode

CALLSIGN_FEATURES = ("zero", "lnum", "pnum")
"""A slashed zero, and figures that suit capitals."""


class Slot(NamedTuple):
    """A line that differs between copies. Its text holds placeholders like {number}."""

    words: LocatedText
    style: Style
    x: float
    y: float
    width: float
    align: float = CENTRE


def fill_in(template: str, values: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda match: values.get(match[1].lower(), match[0]), template)


@dataclass
class Design:
    canvas: Canvas
    fixed: str = ""
    """What every copy shows."""
    layers: dict[str, str] = field(default_factory=dict)
    """What a copy shows for its holder's kind or mark."""
    qr: QrCode | None = None
    link: Box = field(default_factory=lambda: Box(0, 0, 0, 0))
    """The area that leads to the holder's entry on the site."""
    _slots: list[tuple[Slot, dict[str, str]]] = field(default_factory=list)

    def add_layer(self, name: str, drawing: str) -> None:
        self.layers[name] = self.layers.get(name, "") + self.canvas.form(drawing)

    def add_slot(self, slot: Slot) -> None:
        # Without ligatures, an alphabet's glyphs are all that the slot can need.
        plain = replace(slot.style, features=(*slot.style.features, "-liga", "-clig", "-calt"))
        self._slots.append((slot._replace(style=plain), {}))

    def reserve(self, alphabets: Mapping[str, str]) -> None:
        """Take in every glyph that any holder may need, so that a new holder does not change the base."""
        self.draw(alphabets)

    def draw(self, values: Mapping[str, str], *layers: str | None) -> str:
        drawing = ""
        for slot, drawn in self._slots:
            text = fill_in(slot.words.text, values)
            if text not in drawn:
                drawn[text] = self.canvas.text(LocatedText(text, slot.words.source), *slot[1:])
            drawing += drawn[text]
        return drawing + "".join(self.layers.get(layer or "", "") for layer in layers)
