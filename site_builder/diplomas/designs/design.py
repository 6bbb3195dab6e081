"""A laid-out diploma, from which the base and every holder's drawing are made, and its rows of text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from site_builder.config.diplomas import PLACEHOLDER
from site_builder.diplomas.drawing.canvas import CENTRE, Box, Canvas, LocatedText, Style
from site_builder.diplomas.drawing.fonts import Typeface
from site_builder.diplomas.drawing.stamping import QrCode

CAP_HEIGHT = 0.68
LEADING = 1.18
# Text takes another line rather than shrink below this share of its size.
LEAST_SHRINK = 0.72
MOST_STRETCH = 1.7
# All are shares of the callsign's size.
_CALLSIGN_SHRINKS_TO, _NAME_SIZE, _GAP = 0.66, 0.27, 0.13
_SMALLEST_CALLSIGN, _SMALLEST_NAME = 12, 9
CALLSIGN_FEATURES = ("zero", "lnum", "pnum")
"""A slashed zero, and figures that suit capitals."""
_NAME_WIDTH = 110
"""What a name may take under even the smallest callsign."""


class Row(NamedTuple):
    gap: float
    """The room above it, which stretches."""
    height: float
    draw: Callable[[float, float], str]
    """Is given the middle of the row's foot."""


def wrap(text: str, style: Style, width: float, most_lines: int) -> tuple[list[str], Style]:
    """Lines of about equal length, and the size at which they fit."""
    lines = [line.strip() for line in text.splitlines() if line.strip()] or [""]
    if len(lines) == 1:
        for count in range(2, most_lines + 1):
            if max(map(style.width, lines)) * LEAST_SHRINK <= width:
                break
            lines = _split(text.strip(), count)
    return lines, style.sized(style.size * min(1, width / (max(map(style.width, lines)) or 1)))


def _split(text: str, count: int) -> list[str]:
    words = text.split(" ")
    ends = accumulate(len(word) + 1 for word in words[:-1])
    # Polish and Czech typography leaves no one-letter word at the end of a line.
    breaks = [end for end, word in zip(ends, words, strict=False) if len(word) > 1 or not word.isalpha()]
    chosen = {min(breaks, key=lambda at: abs(at - len(text) * part / count), default=0) for part in range(1, count)}
    return [text[start:end].strip() for start, end in pairwise(sorted({0, *chosen, len(text)}))]


def paragraph(canvas: Canvas, words: LocatedText, style: Style, width: float, gap: float, most_lines: int = 2) -> Row:
    lines, style = wrap(words.text, style, width, most_lines)
    step = style.size * LEADING

    def draw(x: float, y: float) -> str:
        return "".join(
            canvas.text(LocatedText(line, words.source), style, x, y + step * (len(lines) - number), width)
            for number, line in enumerate(lines, 1)
        )

    return Row(gap, style.size * CAP_HEIGHT + step * (len(lines) - 1), draw)


def set_column(rows_at: Callable[[float], Sequence[Row]], box: Box) -> str:
    """`rows_at` gives the rows at a scale, and the largest scale that fits is used. Gaps are scaled here."""
    scale = 1.0
    while True:
        rows = rows_at(scale)
        heights, gaps = sum(row.height for row in rows), scale * sum(row.gap for row in rows[1:])
        if heights + gaps <= box.height:
            break
        scale *= 0.96
    stretch = min((box.height - heights) / (gaps or 1), MOST_STRETCH)
    y, drawing = box.top - (box.height - heights - gaps * stretch) / 2, ""
    for index, row in enumerate(rows):
        y -= row.height + (row.gap * scale * stretch if index else 0)
        drawing += row.draw(box.middle[0], y)
    return drawing


class NameSpot(NamedTuple):
    style: Style
    x: float
    y: float
    width: float
    align: float
    callsign_matrix: tuple[float, ...] | None = None
    """Moves the first line of a stamp, which is the callsign, out of the name's way."""

    def under_callsign(self, callsign_size: float) -> "NameSpot":
        """Given the callsign's own spot. Both then share it, so no design needs a gap that is empty without a name."""
        scale = min(max(_CALLSIGN_SHRINKS_TO, _SMALLEST_CALLSIGN / callsign_size), 1)
        size = max(callsign_size * _NAME_SIZE, min(_SMALLEST_NAME, callsign_size))
        rise = size * CAP_HEIGHT + callsign_size * _GAP
        matrix = (scale, 0, 0, scale, self.x * (1 - scale), self.y * (1 - scale) + rise)
        return self._replace(style=replace(self.style, size=size), callsign_matrix=matrix)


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
