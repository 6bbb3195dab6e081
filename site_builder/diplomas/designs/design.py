"""A laid-out diploma, from which the base and every holder's drawing are made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from site_builder.config.diplomas import PLACEHOLDER
from site_builder.diplomas.designs.names import NameSpot
from site_builder.diplomas.drawing.canvas import CENTRE, Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.fonts import Typeface
from site_builder.diplomas.drawing.stamping import QrCode

CALLSIGN_FEATURES = ("zero", "lnum", "pnum")
"""A slashed zero, and figures that suit capitals."""
_NAME_WIDTH = 110
"""What a name may take under even the smallest callsign."""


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
    name: NameSpot | None = None
    _slots: list[tuple[Slot, tuple[str, ...], dict[tuple[str | None, ...], str]]] = field(default_factory=list)
    """Each with the names of its placeholders, and its drawings by their values."""

    def add_layer(self, name: str, drawing: str) -> None:
        self.layers[name] = self.layers.get(name, "") + self.canvas.form(drawing)

    def add_slot(self, slot: Slot) -> None:
        # Without ligatures, an alphabet's glyphs are all that the slot can need.
        plain = replace(slot.style, features=(*slot.style.features, "-liga", "-clig", "-calt"))
        names = tuple(name.lower() for name in PLACEHOLDER.findall(slot.words.text))
        self._slots.append((slot._replace(style=plain), names, {}))

    def add_name_under_callsign(self, faces: tuple[Typeface, ...], widest: float) -> None:
        """Under the largest callsign. `widest` is the name's greatest width, in sizes of the callsign's letters."""
        calls = [entry for entry in self._slots if "callsign" in entry[1]]
        if not calls:
            return
        largest = max(calls, key=lambda entry: entry[0].style.size)
        self._slots.sort(key=lambda entry: entry is not largest)
        call, size = largest[0], largest[0].style.size
        width = min(call.width, max(widest * size, _NAME_WIDTH))
        spot = NameSpot(Style(faces, size, call.style.colour), call.x, call.y, width, call.align)
        self.name = spot.under_callsign(size)

    def slot_drawings(self) -> Iterator[str]:
        """All that has been drawn in slots so far."""
        return (drawing for _, _, drawn in self._slots for drawing in drawn.values())

    def reserve(self, alphabets: Mapping[str, str]) -> None:
        """Take in every glyph that any holder may need, so that a new holder does not change the base."""
        self.draw(alphabets)

    def draw(self, values: Mapping[str, str], *layers: str | None) -> str:
        drawing = ""
        for slot, names, drawn in self._slots:
            if (shown := tuple(map(values.get, names))) not in drawn:
                text = fill_in(slot.words.text, values)
                drawn[shown] = self.canvas.text(LocatedText(text, slot.words.source), *slot[1:])
            drawing += drawn[shown]
        for layer in layers:
            drawing += self.layers.get(layer or "", "")
        return drawing
