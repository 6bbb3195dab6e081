"""The jobs that write diploma files. They stand apart so that a worker need not import the designing."""

import io
import json
from collections.abc import Mapping
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2
from PIL import Image

from site_builder.diplomas.downloads import SeriesPaths, artwork_part_path, backdrop_path, blank_path
from site_builder.diplomas.drawing.outlines import letters_file
from site_builder.diplomas.drawing.pictures import BLANK_PIXELS, page_picture
from site_builder.diplomas.drawing.stamping import Base, StampContent
from site_builder.output.folder import Folder, pack_of, pack_path, packed


class Layer(NamedTuple):
    """One layer of the picture of a base."""

    path: str
    left: int = 0
    top: int = 0
    span: tuple[int, int] | None = None
    """Where the picture starts and ends, if it is only a part of the file."""


def backdrop_of(event: str, base: Base, from_parts: bool) -> Layer | None:
    """Finds a base's backdrop. `from_parts` takes a JPEG from the published part: a file less, but more to load."""
    if from_parts and base.jpeg:
        return Layer(artwork_part_path(event, base.artwork_hash), span=base.jpeg)
    return Layer(backdrop_path(event, base.artwork_hash)) if base.has_artwork else None


def write_shared(files: dict[str, bytes], folder: Folder) -> None:
    for path, data in files.items():
        folder.write(path, data)


def _layer(base: Base, artwork: bool) -> Image.Image:
    """The artwork alone, or all that is drawn over it."""
    with closing(pypdfium2.PdfDocument(base.pdf(b""))) as document:
        page = document[0]
        first, *others = page.get_objects(max_depth=1)
        for unwanted in others if artwork else [first]:
            page.remove_obj(unwanted)
            unwanted.close()
        scale = (BLANK_PIXELS - 0.01) / max(page.get_size())
        picture: Image.Image = page.render(
            scale=scale, fill_color=(255, 255, 255, 255 * artwork), rev_byteorder=True
        ).to_pil()
        return picture


def write_backdrop(path: str, base: Base, folder: Folder) -> None:
    _layer(base, artwork=True).convert("RGB").save(file := io.BytesIO(), "JPEG", quality=80, optimize=True)
    folder.write(path, file.getvalue())


def write_blank(
    event: str, award: str, base: Base, description: dict[str, Any], backdrop: Layer | None, folder: Folder
) -> None:
    """Awards share the picture of their artwork, so each has only what it draws over that."""
    if backdrop:
        layer, path = _layer(base, artwork=False), blank_path(event, award, "png")
        box = layer.getbbox() or (0, 0, 1, 1)
        layer.crop(box).save(file := io.BytesIO(), "PNG", compress_level=3)
        picture, size, layers = file.getvalue(), layer.size, [backdrop, Layer(path, *box[:2])]
    else:
        path = blank_path(event, award, "jpg")
        picture, width, height = page_picture(base.pdf(b""), BLANK_PIXELS)
        size, layers = (width, height), [Layer(path)]
    folder.write(path, picture)
    text = json.dumps(description | {"pixels": size, "layers": layers}, ensure_ascii=False, separators=(",", ":"))
    folder.write(blank_path(event, award, "json"), text)


def write_letters(path: str, font: bytes, folder: Folder) -> None:
    folder.write(path, letters_file(font))


def write_copies(base: Base, with_base: bool, copies: dict[str, StampContent], folder: Folder) -> None:
    for path, content in copies.items():
        stamp = base.stamp(content)
        folder.write(path, base.pdf(stamp) if with_base else stamp)


def write_packs(event: str, series: Mapping[SeriesPaths, tuple[Base, dict[str, StampContent]]], folder: Folder) -> None:
    packs: dict[int, dict[str, bytes]] = {}
    for paths, (base, copies) in series.items():
        for callsign, content in copies.items():
            packs.setdefault(pack_of(callsign), {})[paths.stamp(callsign)] = base.stamp(content)
    for number, stamps in packs.items():
        folder.write(pack_path(f"diplomas/{event}", number), packed(stamps))
