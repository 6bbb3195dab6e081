"""A full page of the organiser's artwork, as the first bytes of a PDF."""

from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image, ImageStat

from site_builder.diplomas.drawing.canvas import Box
from site_builder.diplomas.drawing.colours import Colour
from site_builder.diplomas.drawing.pdf_objects import HEADER, Objects, PdfPrefix, write_objects
from site_builder.diplomas.drawing.pdf_page import read_pdf_page
from site_builder.diplomas.drawing.pictures import Picture, encode, read_picture, read_small
from site_builder.diplomas.drawing.raster import PAGE_PIXELS

# A picture this close to the paper's shape is stretched to fill it.
_NEARLY = 0.015


@dataclass(frozen=True)
class Artwork:
    prefix: PdfPrefix
    small: Image.Image
    pixels: int | None
    """The width of a picture; a PDF has none."""
    _for_screens: dict[int, PdfPrefix] = field(default_factory=dict)

    def for_screen(self, pixels: int) -> PdfPrefix:
        """Only good enough for a picture of this size, and so quicker to render."""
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
