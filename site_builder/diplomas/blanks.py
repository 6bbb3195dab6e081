"""An award's blank: the picture of its base, and what a browser needs to draw a stamp on it and to add a name."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.design import Design
from site_builder.diplomas.designs.names import NameSpot
from site_builder.diplomas.downloads import letters_path
from site_builder.diplomas.drawing.canvas import Canvas
from site_builder.diplomas.drawing.fonts import Typeface, built_in
from site_builder.diplomas.drawing.outlines import outline
from site_builder.diplomas.drawing.stamping import Base, fingerprint
from site_builder.languages import Language

_FONT_AND_TEXT = re.compile(r"BT/(\w+) [^\[]*(.*)")
_GLYPHS = re.compile(r"<([0-9a-f]+)>")


class Blank(NamedTuple):
    description: dict[str, Any]
    fonts: dict[str, bytes]
    """Those for names, by the path of their letters."""


def blank_of(design: Design, base: Base, languages: list[Language]) -> Blank:
    """Call this once the base is made."""
    canvas, name = design.canvas, design.name
    # Of the built-in fonts, this one has the most letters.
    faces = (*name.style.faces, built_in("sans-semibold")) if name else ()
    fonts = {letters_path(fingerprint(face.data)): face.data for face in faces}
    forms = canvas.forms_in("".join(design.layers.values()))
    description = {
        "hash": base.base_hash,
        "page": canvas.page[2:],
        "baseSize": base.size,
        "trailer": base.trailer,
        "objects": {
            "drawing": base.ids.drawing,
            "qr": base.ids.qr,
            "resources": canvas.resources,
            "next": base.next_id,
        },
        "resources": canvas.objects.bodies[canvas.resources].decode(),
        "qr": design.qr and {"box": design.qr.code_box, "colour": design.qr.colour},
        "forms": forms,
        "glyphs": _glyphs(canvas, "".join([*design.slot_drawings(), *forms.values()])),
        "name": name and _name(name, list(fonts)),
        "words": {one.code: {key: phrase(one) for key, phrase in phrases.ON_PAGES.items()} for one in languages},
    }
    return Blank(description, fonts)


def _name(spot: NameSpot, letters: list[str]) -> dict[str, Any]:
    place = {"x": spot.x, "y": spot.y, "width": spot.width, "align": spot.align, "callsign": spot.callsign_matrix}
    return place | {"size": spot.style.size, "colour": str(spot.style.colour), "letters": letters}


def _glyphs(canvas: Canvas, drawing: str) -> dict[str, dict[str, tuple[int, str]]]:
    """Those that the drawing uses, by font and code."""
    texts = defaultdict(list)
    for font, text in _FONT_AND_TEXT.findall(drawing):
        texts[font].append(text)
    return {font: _outlines(face, "".join(texts[font])) for font, face in canvas.faces().items() if font in texts}


def _outlines(face: Typeface, text: str) -> dict[str, tuple[int, str]]:
    codes = set(re.findall("....", "".join(set(_GLYPHS.findall(text)))))
    return {code: _outline(face, int(code, 16)) for code in sorted(codes)}


@lru_cache(maxsize=4096)
def _outline(face: Typeface, glyph: int) -> tuple[int, str]:
    return outline(face, [face.glyph(glyph)])
