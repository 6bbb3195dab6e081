"""What the diploma designer draws with: a small picture of each artwork, and the fonts of the PDF."""

import io
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from string import printable
from typing import Any

import uharfbuzz as hb
from PIL import ExifTags, Image

from site_builder.config.diplomas import FONTS, TextSpot
from site_builder.config.event import Event
from site_builder.config.site import Site
from site_builder.diplomas.designs.design import CALLSIGN_FEATURES
from site_builder.diplomas.designs.look import load_look
from site_builder.diplomas.drawing.artwork import read_artwork
from site_builder.diplomas.drawing.fonts import built_in_file
from site_builder.diplomas.drawing.pdf_objects import A4, MM
from site_builder.diplomas.drawing.pictures import read_small
from site_builder.problems import Problems

PIXELS = 720
"""Smaller than a specimen, and far too coarse to print a diploma from."""
_TURNED = (5, 6, 7, 8)


def artworks_of(event: Event) -> list[str]:
    looks = (event.rules.diplomas, *event.rules.awards)
    return list(dict.fromkeys(look.artwork for look in looks if look.artwork))


def backdrop(path: Path) -> tuple[bytes, dict[str, Any]]:
    """A JPEG, and the size of the original: `pixels` of a picture, or `millimetres` of a PDF."""
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(1024)
    if is_pdf:
        artwork = read_artwork(path, A4)
        small, size = artwork.small, {"millimetres": [artwork.prefix.width / MM, artwork.prefix.height / MM]}
        small.thumbnail((PIXELS, PIXELS))
    else:
        with Image.open(path) as image:
            is_turned = image.getexif().get(ExifTags.Base.Orientation) in _TURNED
            size = {"pixels": list(image.size[:: -1 if is_turned else 1])}
        small = read_small(path, PIXELS)
    # A new picture, so that none of the original's notes come along.
    paper, jpeg = Image.new("RGB", small.size, "white"), io.BytesIO()
    paper.paste(small, mask=small if small.mode == "RGBA" else None)
    paper.save(jpeg, "JPEG", quality=72)
    return jpeg.getvalue(), size


def usual_fonts(site: Site) -> dict[str, str]:
    """By use. A club's own font may not be passed on, so a built-in one stands in for it."""
    fonts = load_look(site, Problems()).fonts
    stand_ins = {"callsign": "serif-bold", "heading": "serif-semibold"}
    return {use: fonts[use][0].name if fonts[use][0].name in FONTS else name for use, name in stand_ins.items()}


def named_fonts(events: Iterable[Event]) -> Iterator[str]:
    for look in (look for event in events for look in (event.rules.diplomas, *event.rules.awards)):
        for spot in (*dict(look.fields).values(), *(look.texts or ())):
            if isinstance(spot, TextSpot) and spot.font in FONTS:
                yield str(spot.font)


@lru_cache(maxsize=32)
def web_font(name: str, letters: frozenset[str]) -> bytes:
    wanted: Any = hb.SubsetInput()
    wanted.unicode_set.update(hb.Set(map(ord, {*printable, *letters})))
    wanted.layout_feature_tag_set.update(hb.Set(int.from_bytes(tag.encode()) for tag in CALLSIGN_FEATURES))
    wanted.flags = hb.SubsetFlags.NO_HINTING
    return bytes(hb.subset(hb.Face(built_in_file(name).read_bytes()), wanted).blob.data)
