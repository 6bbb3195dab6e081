"""A full page of the organiser's artwork, from a picture or a PDF, as the first bytes of a diploma."""

import io
import re
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import pypdfium2
from PIL import Image, ImageStat

from site_builder.diplomas.drawing.canvas import Box, Colour
from site_builder.diplomas.drawing.pdf_objects import HEADER, Objects, PdfPrefix, ending, numbers, stream, write_objects
from site_builder.diplomas.drawing.pictures import (
    PAGE_PIXELS,
    Picture,
    Unusable,
    encode,
    read_picture,
    read_small,
    render,
)
from site_builder.support.camera_data import without_camera_data

# A picture this close to the paper's shape is stretched to fill it.
_NEARLY = 0.015
_LAYERS = b"/AwardsiteLayers"
_LAYER = re.compile(rb"/Type\s*/OCG\b")
_BRACKET_OR_STRING = re.compile(rb"<<|>>|<[^<>]*>|\((?:\\.|[^\\)])*\)", re.DOTALL)


def read_pdf_page(source: bytes) -> tuple[PdfPrefix, Image.Image]:
    """Reads a PDF's only page, and makes a small picture of it. Raises Unusable."""
    try:
        data, width, height = _page_as_form(source)
        prefix = _prefix_of(data, width, height)
        return prefix, render(source if prefix.layers else data, PAGE_PIXELS)
    except (pypdfium2.PdfiumError, ValueError, LookupError, ZeroDivisionError) as fault:
        if getattr(fault, "err_code", None) == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise Unusable("artwork_locked") from None
        if b"endobj" in source and _lacks_end(source):
            raise Unusable("artwork_incomplete") from None
        raise Unusable("artwork_unreadable") from None


def _lacks_end(source: bytes) -> bool:
    return b"%%EOF" not in source[-1024:]


def _page_as_form(source: bytes) -> tuple[bytes, float, float]:
    """A new PDF that draws the page, as it is seen, as a form. Links and scripts stay behind."""
    with closing(_opened(source)) as given, closing(pypdfium2.PdfDocument.new()) as new:
        with closing(given[0]) as page:
            width, height = (round(side, 2) for side in page.get_size())
            # Flattening overlooks the boxes that a page inherits.
            seen = page.get_bbox()
            page.set_mediabox(*seen)
            page.set_cropbox(*seen)
            pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_PRINT)
        page = new.new_page(width, height)
        page.insert_obj(given.page_as_xobject(0, new).as_pageobject())
        page.gen_content()
        file = io.BytesIO()
        new.save(file)
        return without_camera_data(file.getvalue()), width, height


def _opened(source: bytes) -> pypdfium2.PdfDocument:
    """Opens a PDF of one page, so that a copy of the page takes along which of its layers are hidden."""
    with closing(pypdfium2.PdfDocument(source)) as given:
        # PDFium salvages what it can of a file that lost its end, which may be a blank page.
        if _lacks_end(source) and not pypdfium2.raw.FPDF_DocumentHasValidCrossReferenceTable(given):
            raise Unusable("artwork_incomplete")
        if len(given) != 1:
            raise Unusable("artwork_not_one_page", pages=len(given))
        given.save(plain := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    return pypdfium2.PdfDocument(_with_layers_linked(plain.getvalue()) or source)


def _with_layers_linked(data: bytes) -> bytes | None:
    """Makes each layer point at the catalogue's settings of layers, which no copy of a page would reach otherwise."""
    if b"/OCProperties" not in data:
        return None
    bodies = _objects_in(data)
    root = _reference(rb"/Root", data[data.rindex(b"trailer") :])
    settings = bodies[root].partition(b"/OCProperties")[2].lstrip()
    if not settings:
        return None
    if settings.startswith(b"<<"):
        bodies[number := max(bodies) + 1] = _first_dictionary(settings)
    else:
        number = int(settings.split()[0])
    for each, body in bodies.items():
        if not body.endswith(b"endstream"):
            bodies[each] = _LAYER.sub(b"/Type/OCG%s %d 0 R" % (_LAYERS, number), body)
    written, offsets = write_objects(bodies.items(), len(HEADER))
    return HEADER + written + ending(offsets, f"/Size {max(bodies) + 1}/Root {root} 0 R", len(HEADER + written))


def _first_dictionary(text: bytes) -> bytes:
    depth = 0
    for token in _BRACKET_OR_STRING.finditer(text):
        depth += {b"<<": 1, b">>": -1}.get(token[0], 0)
        if not depth:
            return text[: token.end()]
    raise ValueError(text)


def _prefix_of(data: bytes, width: float, height: float) -> PdfPrefix:
    bodies = _objects_in(data)
    trailer = data[data.rindex(b"trailer") :]
    tree = bodies[_reference(rb"/Pages", bodies[_reference(rb"/Root", trailer)])]
    page = bodies[_reference(rb"/Kids\s*\[", tree)]
    resources = page if b"/XObject" in page else bodies[_reference(rb"/Resources", page)]
    form = _reference(rb"/XObject\s*<<\s*/\w+", resources)
    # It holds the time of saving, and every build must give the same bytes.
    bodies.pop(_reference(rb"/Info", trailer), None)
    unit = max(bodies) + 1
    bodies[unit] = stream(
        f"{numbers(1 / width, 0, 0, 1 / height, 0, 0, places=9)} cm/Art Do",
        f"/Subtype/Form/BBox[0 0 1 1]/Resources<</XObject<</Art {form} 0 R>>>>",
    )
    written, offsets = write_objects(((n, bodies.get(n, b"null")) for n in range(1, unit + 1)), len(HEADER))
    layers = _reference(_LAYERS, written) if _LAYERS in written else None
    return PdfPrefix(width, height, HEADER + written, tuple(offsets.values()), unit, layers=layers)


def _objects_in(data: bytes) -> dict[int, bytes]:
    """The objects, by number, of a new file of PDFium's, which has one plain cross-reference table."""
    table_at = int(data[data.rindex(b"startxref") :].split()[1])
    starts = sorted(map(int, re.findall(rb"(\d{10}) \d{5} n", data[table_at:])))
    chunks = (data[start:end].partition(b" 0 obj") for start, end in pairwise([*starts, table_at]))
    return {int(number): body.rpartition(b"endobj")[0].strip() for number, _, body in chunks}


def _reference(key: bytes, body: bytes) -> int:
    if not (found := re.search(key + rb"\s+(\d+) 0 R", body)):
        raise ValueError(key)
    return int(found[1])


@dataclass(frozen=True)
class Artwork:
    prefix: PdfPrefix
    small: Image.Image
    pixels: int | None
    """The width of a picture; a PDF has none."""
    _for_screens: dict[int, PdfPrefix] = field(default_factory=dict)

    def for_screen(self, pixels: int) -> PdfPrefix:
        """The artwork, only good enough for a picture of this size, and so quicker to render."""
        if pixels not in self._for_screens:
            picture = encode(self.small.reduce(max(max(self.small.size) // pixels, 1)), photo=True)
            self._for_screens[pixels] = _prefix_for(picture, (self.prefix.width, self.prefix.height))
        return self._for_screens[pixels]

    def colour_under(self, box: Box) -> Colour:
        """The average colour of a part of the page."""
        scale, (width, height) = self.small.width / self.prefix.width, self.small.size
        left, top = min(max(int(box.x * scale), 0), width - 1), min(max(height - int(box.top * scale), 0), height - 1)
        right, bottom = min(int(box.right * scale), width), min(height - int(box.y * scale), height)
        part = self.small.crop((left, top, max(right, left + 1), max(bottom, top + 1)))
        return Colour(*(mean / 255 for mean in ImageStat.Stat(part).mean))


def read_artwork(path: Path, paper: tuple[float, float]) -> Artwork:
    """A picture is fitted into the paper, turned its way; a PDF keeps its own size. Raises Unusable."""
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(1024)
    if is_pdf:
        (prefix, small), pixels = read_pdf_page(path.read_bytes()), None
    else:
        small = _on_white(read_small(path, PAGE_PIXELS))
        picture = read_picture(path, max(paper), known_whole=True)
        prefix, pixels = _prefix_for(picture, _page_for(picture, paper)), picture.width
    return Artwork(prefix, small, pixels)


def _on_white(image: Image.Image) -> Image.Image:
    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    return image.convert("RGB")


def _page_for(picture: Picture, paper: tuple[float, float]) -> tuple[float, float]:
    width, height = sorted(paper, reverse=picture.width >= picture.height)
    box = picture.fitted(Box(0, 0, width, height))
    fills = box.width * box.height >= width * height * (1 - _NEARLY)
    return (width, height) if fills else (round(box.width, 2), round(box.height, 2))


def _prefix_for(picture: Picture, size: tuple[float, float]) -> PdfPrefix:
    objects = Objects(PdfPrefix(*size))
    number = picture.add_to(objects)
    data, offsets = write_objects(objects.bodies.items(), len(HEADER))
    start = len(HEADER) + data.find(picture.data)
    jpeg = (start, start + len(picture.data)) if picture.is_plain_jpeg else None
    return PdfPrefix(*size, HEADER + data, tuple(offsets.values()), number, jpeg)
