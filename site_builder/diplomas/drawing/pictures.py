"""The organiser's JPEG and PNG files made ready for print, and pictures of diplomas."""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import pypdfium2
from PIL import Image, ImageCms, ImageOps
from PIL.PngImagePlugin import PngImageFile

from site_builder.config.limits import PICTURE_PIXELS
from site_builder.diplomas.drawing.canvas import Box, Canvas
from site_builder.diplomas.drawing.pdf_objects import Objects, raw_stream
from site_builder.problems.messages import Message
from site_builder.support.camera_data import without_camera_data

PRINT_DPI = 300
# A JPEG up to this far above print resolution, and this heavy, keeps its pixels exactly.
_SLACK = 1.1
_MOST_BYTES = 2_500_000
# A picture that packs this well without loss is a drawing, whose edges JPEG would spoil.
_LOSSLESS_BYTES_PER_PIXEL = 0.25
_QUALITIES = (82, 68, 50)
_SMALL_ANYWAY = 60_000
# A picture with more pixels than A4 has at 600 dpi is reduced a strip at a time, and never copied whole.
_HUGE_PIXELS = 40_000_000
_STRIP_ROWS = 32
_ORIENTATION = 0x0112
_ON_ITS_SIDE = (5, 6, 7, 8)
_SPACES = {"L": "DeviceGray", "RGB": "DeviceRGB"}
PAGE_PIXELS = 960
"""The longer side of a picture on the site."""
BLANK_PIXELS = 1600
"""The longer side of a holder's own picture, at which its QR code still scans."""


class Unusable(Exception):
    """Says why a file cannot be used. The message still lacks the file's `name`."""

    def __init__(self, kind: str, **values: object) -> None:
        super().__init__(kind)
        self.message = Message(kind, **values)


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    entries: str
    data: bytes
    mask: bytes | None
    """The object that holds its transparency."""

    @property
    def is_plain_jpeg(self) -> bool:
        return self.entries.endswith("DCTDecode") and not self.mask

    def fitted(self, box: Box) -> Box:
        """The largest box of the picture's shape in the middle of another."""
        scale = min(box.width / self.width, box.height / self.height)
        (x, y), width, height = box.middle, self.width * scale, self.height * scale
        return Box(x - width / 2, y - height / 2, width, height)

    def add_to(self, objects: Objects) -> int:
        mask = f"/SMask {objects.add(self.mask)} 0 R" if self.mask else ""
        return objects.add(raw_stream(self.data, self.entries + mask))

    def draw(self, canvas: Canvas, box: Box) -> str:
        return box.holding(canvas.xobject(self.add_to(canvas.objects)))


def read_picture(path: Path, points: float, known_whole: bool = False) -> Picture:
    """Reads a picture for printing with a longer side of this many points."""
    pixels = round(points / 72 * PRINT_DPI)
    source = path.read_bytes()
    image, untouched = _decode(source, pixels)
    if untouched:
        if not known_whole:
            _decode(source, 64, keep=False)  # finds a file that was cut short
        return Picture(image.width, image.height, _entries(image, "DCTDecode"), without_camera_data(source), None)
    return encode(image, photo=source.startswith(b"\xff\xd8"))


def read_small(path: Path, pixels: int) -> Image.Image:
    """Reads a picture upright, in RGB or grey, and no longer than this. It raises what read_picture would."""
    return _decode(path.read_bytes(), pixels, keep=False)[0]


def upright_size(path: Path) -> tuple[int, int]:
    """A picture's width and height in pixels, as it is seen. Raises Unusable."""
    source = path.read_bytes()
    with _opened(source) as image:
        # Pillow gives a TIFF's size already turned.
        is_turned = image.format != "TIFF" and _orientation(image, source) in _ON_ITS_SIDE
        return image.size[::-1] if is_turned else image.size


def _orientation(image: Image.Image, source: bytes) -> int:
    """How a picture must be turned. Pillow would decode a whole PNG to find a note that follows its pixels."""
    if image.format == "PNG" and (exif := _png_chunks(source, b"eXIf")):
        image.info["exif"] = exif
    return int(Image.Image.getexif(image).get(_ORIENTATION, 1))


def _png_chunks(png: bytes, kind: bytes) -> bytes:
    """Joins the contents of all chunks of one kind."""
    found, at = [], 8
    while at < len(png) and png[at + 4 : at + 8] != b"IEND":
        end = at + 8 + int.from_bytes(png[at : at + 4])
        if png[at + 4 : at + 8] == kind:
            found.append(memoryview(png)[at + 8 : end])
        at = end + 4
    return b"".join(found)


@contextmanager
def _opened(source: bytes) -> Iterator[Image.Image]:
    """Opens a picture without decoding it. Pillow's faults become Unusable, and its warnings are dropped."""
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(source), formats=("JPEG", "PNG", "WEBP", "GIF", "BMP", "TIFF"))
            if image.width * image.height > PICTURE_PIXELS:
                raise Image.DecompressionBombError
            yield image
    except Image.DecompressionBombError:
        raise Unusable("picture_has_too_many_pixels", millions=PICTURE_PIXELS // 10**6) from None
    except (OSError, ValueError, SyntaxError, EOFError, struct.error, zlib.error):
        raise Unusable("picture_unreadable") from None


def _decode(source: bytes, pixels: int, keep: bool = True) -> tuple[Image.Image, bool]:
    """The picture, and whether its file can be used as it is; it is then left unread."""
    with _opened(source) as image:
        if keep and _can_be_used_unchanged(image, pixels) and len(source) <= _MOST_BYTES:
            return image, True
        scale = min(pixels / max(image.size), 1)
        image.draft(None, (max(int(image.width * scale), 1), max(int(image.height * scale), 1)))
        is_huge = image.width * image.height > _HUGE_PIXELS
        plain = _reduced(image, source, max(max(image.size) // pixels, 1)) if is_huge else image
        ImageOps.exif_transpose(plain, in_place=True)
        plain = _in_plain_colours(plain)
        plain.thumbnail((pixels, pixels), Image.Resampling.LANCZOS if keep else Image.Resampling.BILINEAR)
        return plain, False


def _png_strips(image: Image.Image, source: bytes, rows: int) -> Iterator[Image.Image]:
    """Decodes a PNG a strip at a time. A row is coded against the one above, so each strip begins with that."""
    mode, (width, height) = image.mode, image.size
    packed, unpacker = _png_chunks(source, b"IDAT"), zlib.decompressobj()
    above = bytes(1 + width * len(mode))
    for count in (min(rows, height - top) for top in range(0, height, rows)):
        coded = unpacker.decompress(packed, count * len(above))
        if len(coded) < count * len(above):
            raise EOFError
        packed = unpacker.unconsumed_tail
        strip = Image.frombytes(mode, (width, count + 1), zlib.compress(above + coded, 0), "zip", mode)
        strip.info = image.info
        above = b"\0" + strip.crop((0, count, width, count + 1)).tobytes()
        yield strip.crop((0, 1, width, count + 1))


def _reduced(image: Image.Image, source: bytes, factor: int) -> Image.Image:
    """Makes a picture in plain colours that is so many times smaller, and frees the large one."""
    rows = _STRIP_ROWS * factor
    if isinstance(image, PngImageFile) and image.tile[0].args in ("RGB", "RGBA") and "interlace" not in image.info:
        parts = _png_strips(image, source, rows)
    else:
        image.load()  # a TIFF may turn as it loads
        width, height = image.size
        parts = (image.crop((0, top, width, min(top + rows, height))) for top in range(0, height, rows))
    strips = [_in_plain_colours(part).reduce(factor) for part in parts]
    orientation = _orientation(image, source)
    image.close()
    small = Image.new(strips[0].mode, (strips[0].width, sum(strip.height for strip in strips)))
    for index, strip in enumerate(strips):
        small.paste(strip, (0, index * _STRIP_ROWS))
    small.getexif()[_ORIENTATION] = orientation
    return small


def _can_be_used_unchanged(image: Image.Image, pixels: int) -> bool:
    upright = image.format == "JPEG" and image.getexif().get(_ORIENTATION, 1) == 1
    return upright and image.mode in _SPACES and max(image.size) <= pixels * _SLACK and not _foreign_profile(image)


def _foreign_profile(image: Image.Image) -> ImageCms.ImageCmsProfile | None:
    """The picture's colour profile, unless that is the sRGB which viewers assume."""
    try:
        profile = ImageCms.ImageCmsProfile(io.BytesIO(image.info.get("icc_profile") or b""))
    except OSError:
        return None
    space = profile.profile.xcolor_space.strip()
    is_srgb = "srgb" in (profile.profile.profile_description or "").lower()
    return profile if space in ("RGB", "CMYK") and image.mode.startswith(space) and not is_srgb else None


def _in_plain_colours(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which convert() would clip to white
        image = image.point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        image = image.convert("RGBA")
    if profile := _foreign_profile(image):
        mode = "RGBA" if image.mode == "RGBA" else "RGB"
        try:
            image = ImageCms.profileToProfile(image, profile, ImageCms.createProfile("sRGB"), outputMode=mode) or image
        except ImageCms.PyCMSError:
            image = image.convert(mode)
    return image if image.mode in ("L", "RGB", "RGBA") else image.convert("RGB")


def encode(image: Image.Image, photo: bool) -> Picture:
    mask = None
    if image.mode == "RGBA":
        alpha, image = image.getchannel("A"), image.convert("RGB")
        if alpha.getextrema() != (255, 255):
            mask = raw_stream(zlib.compress(alpha.tobytes()), _entries(alpha, "FlateDecode"))
    if not photo and (packed := _lossless(image)):
        return Picture(image.width, image.height, _entries(image, "FlateDecode"), packed, mask)
    for quality in _QUALITIES:
        file = io.BytesIO()
        image.save(file, "JPEG", quality=quality, optimize=True, comment=b"", xmp=b"")
        if file.tell() <= _MOST_BYTES:
            break
    return Picture(image.width, image.height, _entries(image, "DCTDecode"), file.getvalue(), mask)


def _lossless(image: Image.Image) -> bytes | None:
    limit = max(image.width * image.height * _LOSSLESS_BYTES_PER_PIXEL, _SMALL_ANYWAY)
    packer, packed, pixels = zlib.compressobj(), b"", memoryview(image.tobytes())
    for start in range(0, len(pixels), 1 << 20):
        packed += packer.compress(pixels[start : start + (1 << 20)])
        if len(packed) > limit:
            return None
    packed += packer.flush()
    return packed if len(packed) <= limit else None


def _entries(image: Image.Image, packing: str) -> str:
    size = f"/Width {image.width}/Height {image.height}"
    return f"/Subtype/Image{size}/ColorSpace/{_SPACES[image.mode]}/BitsPerComponent 8/Filter/{packing}"


def render(pdf: bytes, pixels: int) -> Image.Image:
    """The first page, with a longer side of this many pixels."""
    document = pypdfium2.PdfDocument(pdf)
    try:
        page = document[0]
        picture: Image.Image = page.render(scale=(pixels - 0.01) / max(page.get_size())).to_pil().convert("RGB")
        return picture
    finally:
        document.close()


@lru_cache(maxsize=32)
def page_picture(pdf: bytes, pixels: int = PAGE_PIXELS) -> tuple[bytes, int, int]:
    """A JPEG with its width and height. It is remembered, since a preview builds again after every change."""
    picture, file = render(pdf, pixels), io.BytesIO()
    picture.save(file, "JPEG", quality=80, optimize=True)
    return file.getvalue(), picture.width, picture.height
