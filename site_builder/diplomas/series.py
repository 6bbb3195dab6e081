"""All the copies of one award's diploma, and the blank on which a browser draws one."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import quote

from site_builder.config.awards import Award
from site_builder.config.languages import Language
from site_builder.diplomas.designs import phrases
from site_builder.diplomas.designs.classic import Classic
from site_builder.diplomas.designs.design import Design, NameSpot
from site_builder.diplomas.designs.inputs import DesignInputs
from site_builder.diplomas.designs.overlay import Overlay
from site_builder.diplomas.designs.watermarks import add_marks
from site_builder.diplomas.downloads import letters_path
from site_builder.diplomas.drawing.canvas import Canvas
from site_builder.diplomas.drawing.fonts import Typeface, built_in
from site_builder.diplomas.drawing.outlines import outline
from site_builder.diplomas.drawing.pdf_objects import A4
from site_builder.diplomas.drawing.stamping import Base, StampContent, fingerprint, make_base
from site_builder.diplomas.holders import FieldFormatter, Holder
from site_builder.problems import Stop

_FONT_AND_TEXT = re.compile(r"BT/(\w+) [^\[]*(.*)")
_GLYPHS = re.compile(r"<([0-9a-f]+)>")
LONGEST_ADDRESS = 1000


class Blank(NamedTuple):
    description: dict[str, Any]
    fonts: dict[str, bytes]
    """Those for names, by the path of their letters."""


def blank_of(design: Design, base: Base, languages: list[Language]) -> Blank:
    """Describes a diploma for a browser to draw. The base must be made first."""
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
    """The glyphs that the drawing uses, by font and code."""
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


class Series(NamedTuple):
    base: Base
    copies: dict[str, StampContent]
    """By callsign."""

    def pdf(self, callsign: str) -> bytes:
        return self.base.pdf(self.base.stamp(self.copies[callsign]))


def entry_url(inputs: DesignInputs, callsign: str) -> str:
    """Gives the address of a holder's entry. With `?qr`, that page passes the reader on to their own language."""
    settings = inputs.site.settings
    address = f"{settings.base_url}{settings.languages[0]}/call/{callsign}.html?qr#{inputs.event.id}"
    if not address.isascii():
        address = quote(address, safe="%/:?#@[]!$&'()*+,;=")
    if len(address) > LONGEST_ADDRESS:
        raise Stop.at(inputs.site.source.place("base_url"), "address_too_long_for_qr_code")
    return address


def design_of(inputs: DesignInputs, award: Award, pixels: int | None = None) -> Design:
    """Designs an award's diploma. With `pixels`, the artwork is only good enough for a picture of that size."""
    if artwork := inputs.artwork(award, "artwork", A4):
        design = Overlay(inputs, award, artwork, artwork.for_screen(pixels) if pixels else artwork.prefix).design()
    else:
        design = Classic(inputs, award).design()
    if not inputs.event.rules.diplomas.names:
        design.name = None
    add_marks(design, inputs)
    return design


def diploma_series(inputs: DesignInputs, design: Design, award: Award, holders: Sequence[Holder]) -> Series:
    formatter = FieldFormatter(inputs.event, award, inputs.languages)
    design.reserve(formatter.alphabets())
    first = inputs.languages[0]
    title = f"{first.text(award.title)}, {first.text(inputs.event.rules.title)}"
    copies = {
        holder.callsign: StampContent(
            f"{holder.callsign}: {title}",
            entry_url(inputs, holder.callsign),
            [design.draw(formatter.values(holder), holder.kind, holder.mark)],
        )
        for holder in holders
    }
    return series_of(inputs, design, copies)


def series_of(inputs: DesignInputs, design: Design, copies: dict[str, StampContent]) -> Series:
    """Makes the base for these copies, which uses up the design."""
    base = make_base(design.canvas, design.fixed, design.qr, design.link, inputs.languages[0].code)
    return Series(base, copies)
