"""Letters as SVG paths, from which a browser draws a diploma's picture and sets a name into its PDF."""

import json
import unicodedata
from functools import lru_cache
from itertools import product
from string import ascii_letters

from site_builder.diplomas.drawing.fonts import Glyph, Typeface

_BLOCKS = (
    (0x20, 0x52F),  # Latin, accents, Greek and Cyrillic
    (0x1E00, 0x1FFF),  # more Latin, and Greek with breathings
    (0x2010, 0x201E),  # dashes and quotation marks
)
_KERNED = (
    ascii_letters + " .,-'’Łł",
    "".join(map(chr, range(0x410, 0x450))) + "ЄІєі .",
    "".join(map(chr, (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA)))) + " .",
)
_ONE_BY_ONE = ("-liga", "-clig", "-calt")
Point = tuple[float, float]


class _Pen:
    """Draws glyphs one after another into a path. Lengths are in thousandths of the letters' size, and y goes up."""

    def __init__(self) -> None:
        self.path = ""
        self.x = self.y = 0

    def _at(self, point: Point) -> str:
        return f"{int(point[0]) + self.x} {int(point[1]) + self.y}"

    def moveTo(self, end: Point) -> None:
        self.path += f"M{self._at(end)}"

    def lineTo(self, end: Point) -> None:
        self.path += f"L{self._at(end)}"

    def qCurveTo(self, control: Point, end: Point) -> None:
        self.path += f"Q{self._at(control)} {self._at(end)}"

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        self.path += f"C{self._at(first)} {self._at(second)} {self._at(end)}"

    def closePath(self) -> None:
        self.path += "Z"


def outline(face: Typeface, glyphs: list[Glyph]) -> tuple[int, str]:
    """The width and the path."""
    pen, width = _Pen(), 0
    for glyph in glyphs:
        pen.x, pen.y = width + glyph.shift, glyph.rise
        face.draw(glyph.id, pen)
        width += glyph.advance
    return width, pen.path


@lru_cache(maxsize=8)
def letters_file(font: bytes) -> str:
    """JSON: every European letter that the font has or can put together from its accents, and its kerning."""
    face, letters = Typeface("", font), {}
    for letter in (chr(code) for first, last in _BLOCKS for code in range(first, last + 1)):
        is_usable = letter.isprintable() and unicodedata.is_normalized("NFC", letter)
        if is_usable and (glyphs := face.shape(letter)) and all(glyph.id for glyph in glyphs):
            letters[letter] = outline(face, glyphs)
    return json.dumps({"letters": letters, "kerning": _kerning(face)}, ensure_ascii=False, separators=(",", ":"))


def _kerning(face: Typeface) -> dict[str, int]:
    kerning: dict[str, int] = {}
    for alphabet in _KERNED:
        for first in alphabet:
            # One line holds this letter before each of the others.
            pairs = ["".join(pair) for pair in product(first, alphabet)]
            glyphs = face.shape("".join(pairs), _ONE_BY_ONE)
            if len(glyphs) == 2 * len(pairs):
                gaps = (glyph.advance - glyph.width for glyph in glyphs[::2])
                kerning |= {pair: gap for pair, gap in zip(pairs, gaps, strict=True) if gap}
    return kerning
