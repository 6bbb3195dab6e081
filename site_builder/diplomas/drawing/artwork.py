"""A full page of the organiser's artwork, as the first bytes of a PDF."""

import io
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageStat

from site_builder.diplomas.drawing.canvas import Box
from site_builder.diplomas.drawing.colours import Colour
from site_builder.diplomas.drawing.pdf_objects import HEADER, Objects, PdfPrefix, numbers, write_objects
from site_builder.diplomas.drawing.pictures import Picture, Unusable, encode, read_picture, read_small
from site_builder.diplomas.drawing.raster import PAGE_PIXELS, render

# A picture this close to the paper's shape is stretched to fill it.
_NEARLY = 0.015


@dataclass(frozen=True)
class Artwork:
    prefix: PdfPrefix
    low_resolution: PdfPrefix
    """The same at the resolution of a screen, which is quicker to render."""
    small: Image.Image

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
        prefix, small = _from_pdf(path)
    else:
        picture = read_picture(path, max(paper))
        prefix, small = _prefix_for(picture, _page_for(picture, paper)), _on_white(read_small(path, PAGE_PIXELS))
    return Artwork(prefix, _prefix_for(encode(small, photo=True), (prefix.width, prefix.height)), small)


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
    return PdfPrefix(*size, HEADER + data, tuple(offsets.values()), number)


def _from_pdf(path: Path) -> tuple[PdfPrefix, Image.Image]:
    import pikepdf
    from pypdfium2 import PdfiumError

    try:
        data, width, height = _page_as_form(path.read_bytes())
        small = render(data, PAGE_PIXELS)
    except pikepdf.PasswordError:
        raise Unusable("is locked with a password", "save it again without one") from None
    except (pikepdf.PdfError, PdfiumError, ValueError, TypeError, ZeroDivisionError):
        raise Unusable("is not a PDF that can be read", "export it again, or use a JPEG or PNG") from None
    with pikepdf.open(io.BytesIO(data)) as saved:
        table = saved.get_xref_table()
        offsets = tuple(table[key].offset or 0 for key in sorted(table))
        number = saved.pages[0].Resources.XObject.Art.objgen[0]
    # The file's own table is dropped: the base's lists these objects too.
    return PdfPrefix(width, height, data[: data.rindex(b"\nxref\n") + 1], offsets, number), small


def _page_as_form(source: bytes) -> tuple[bytes, float, float]:
    """A new PDF with the page, as it is seen, for a form that fills the unit square. Links and scripts stay behind."""
    import pikepdf

    with pikepdf.open(io.BytesIO(source)) as given, pikepdf.new() as new:
        # qpdf salvages what it can of a file that lost its end, which may be a blank page.
        if b"%%EOF" not in source[-1024:] and given.get_warnings():
            raise Unusable("is incomplete", "upload or export it again")
        if len(given.pages) != 1:
            raise Unusable(f"has {len(given.pages)} pages", "export only the page that you want")
        given.flatten_annotations("print")
        # The form would be cut to the trim box, but viewers show the crop box.
        given.pages[0].trimbox = given.pages[0].cropbox
        form = new.copy_foreign(given.pages[0].as_form_xobject(handle_transformations=True))
        matrix = pikepdf.Matrix(form.Matrix) if "/Matrix" in form else pikepdf.Matrix()
        seen = matrix.transform(pikepdf.Rectangle(pikepdf.Array(form.BBox.as_list())))
        width, height = round(seen.width, 2), round(seen.height, 2)
        unit = (
            matrix
            @ pikepdf.Matrix().translated(-seen.llx, -seen.lly)
            @ pikepdf.Matrix(1 / width, 0, 0, 1 / height, 0, 0)
        )
        form.Matrix = pikepdf.Object.parse(f"[{numbers(*unit.shorthand, places=9)}]".encode())
        page = new.add_blank_page(page_size=(width, height))
        page.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Art=form))
        page.Contents = new.make_stream(Box(0, 0, width, height).holding("Art").encode())
        file = io.BytesIO()
        new.save(file, min_version="1.7", deterministic_id=True, object_stream_mode=pikepdf.ObjectStreamMode.disable)
        return file.getvalue(), width, height
