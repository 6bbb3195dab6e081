"""A base is a whole PDF with an empty stream in it; a stamp is the incremental update that fills that stream."""

import hashlib
import zlib
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from site_builder.diplomas.drawing.canvas import WHITE, Box, Canvas, Colour
from site_builder.diplomas.drawing.pdf_objects import (
    HEADER,
    ending,
    literal,
    numbers,
    raw_stream,
    stream,
    text_string,
    write_objects,
)
from site_builder.diplomas.drawing.qr_codes import ROW_REPEATS, pixels_of

# The standard's quiet zone is four modules, of a code that is about 37 wide.
QR_MARGIN = 4 / 45
_QR_IMAGE = "/Subtype/Image/ImageMask true/Width %d/Height %d/Filter/FlateDecode"
# In a stamp, time counts for more than the few bytes that a shorter stream would save.
_WORTH_DEFLATING = 600


class StampContent(NamedTuple):
    """All that one copy adds to its base."""

    title: str
    url: str
    pages: list[str]


class QrCode(NamedTuple):
    box: Box
    """With the margin."""
    colour: Colour
    on_white: bool = True

    @property
    def code_box(self) -> Box:
        return self.box.inset(self.box.width * QR_MARGIN)


class ObjectNumbers(NamedTuple):
    """The numbers of the objects that a stamp must know."""

    page_tree: int
    page: int
    drawing: int
    info: int
    link: int
    qr: int


@dataclass(frozen=True)
class Base:
    prefix: bytes
    """The first bytes, which hold the artwork."""
    rest: bytes
    ids: ObjectNumbers
    next_id: int
    trailer: str
    page: str
    """A page's entries, with a gap for the number of the drawing that a stamp adds."""
    link: bytes
    """The link, up to its address."""
    has_qr: bool
    jpeg: tuple[int, int] | None
    """As in PdfPrefix."""

    @property
    def size(self) -> int:
        return len(self.prefix) + len(self.rest)

    @property
    def has_artwork(self) -> bool:
        return self.prefix != HEADER

    @cached_property
    def artwork_hash(self) -> str:
        return fingerprint(self.prefix)

    @cached_property
    def base_hash(self) -> str:
        return fingerprint(b"%d%s" % (len(self.prefix), self.rest))

    def stamp(self, content: StampContent) -> bytes:
        ids, free = self.ids, self.next_id
        objects = {
            ids.drawing: stream(content.pages[0], worth_deflating=_WORTH_DEFLATING),
            ids.info: b"<</Title%s>>" % text_string(content.title),
            ids.link: self.link + literal(content.url.encode()) + b">>>>",
        }
        if self.has_qr:
            objects[ids.qr] = _qr_image(content.url)
        pages = [ids.page]
        for drawing in content.pages[1:]:
            objects |= {free: stream(drawing), free + 1: f"<<{self.page % free}>>".encode()}
            pages.append(free + 1)
            free += 2
        if len(pages) > 1:
            objects[ids.page_tree] = _page_tree(pages)
        data, offsets = write_objects(objects.items(), self.size)
        return data + ending(offsets, f"/Size {free}{self.trailer}", self.size + len(data))

    def pdf(self, stamp: bytes) -> bytes:
        return b"".join((self.prefix, self.rest, stamp))


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:10]


def _page_tree(pages: list[int]) -> bytes:
    return f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(f'{page} 0 R' for page in pages)}]>>".encode()


@lru_cache(maxsize=4096)  # a holder's diplomas and cards of one event have the same code
def _qr_image(url: str) -> bytes:
    side, rows = pixels_of(url)
    packer = zlib.compressobj(4, wbits=10, memLevel=3)  # the default tables take longer to clear than to use
    return raw_stream(packer.compress(rows) + packer.flush(), _QR_IMAGE % (side * 8, side * ROW_REPEATS))


def make_base(canvas: Canvas, fixed: str, qr: QrCode | None, link: Box, language: str) -> Base:
    """Makes the PDF that copies share. Every copy's text must be set first, so that the fonts hold its glyphs."""
    objects, prefix = canvas.objects, canvas.prefix
    ids = ObjectNumbers(*(objects.add() for _ in ObjectNumbers._fields))
    if qr:
        if qr.on_white:
            fixed += f"{WHITE} rg {qr.box.path} f\n"
        fixed += f"{qr.colour} rg {qr.code_box.holding(canvas.xobject(ids.qr))}"
    canvas.finish()
    shared = objects.add(stream(f"q {fixed} Q\n"))
    page = (
        f"/Type/Page/Parent {ids.page_tree} 0 R/MediaBox[{numbers(*canvas.page)}]/Resources {canvas.resources} 0 R"
        f"/Contents[{shared} 0 R %d 0 R]"
    )
    objects.put(ids.page, f"<<{page % ids.drawing}/Annots[{ids.link} 0 R]>>")
    objects.put(ids.page_tree, _page_tree([ids.page]))
    objects.put(ids.drawing, stream(""))
    objects.put(ids.info, "<<>>")
    objects.put(ids.qr, raw_stream(zlib.compress(b"\xff"), _QR_IMAGE % (8, 1)))
    preferences = "/ViewerPreferences<</DisplayDocTitle true>>"
    layers = f"/OCProperties {prefix.layers} 0 R" if prefix.layers else ""
    catalogue = objects.add(f"<</Type/Catalog/Pages {ids.page_tree} 0 R/Lang({language}){preferences}{layers}>>")

    data, offsets = write_objects(objects.bodies.items(), len(prefix.data))
    table_at = len(prefix.data) + len(data)
    trailer = f"/Root {catalogue} 0 R/Info {ids.info} 0 R"
    data += ending(dict(enumerate(prefix.offsets, 1)) | offsets, f"/Size {objects.next}{trailer}", table_at)
    area = numbers(link.x, link.y, link.right, link.top, places=1)
    link_start = f"<</Subtype/Link/Rect[{area}]/Border[0 0 0]/A<</S/URI/URI".encode()
    return Base(
        prefix.data, data, ids, objects.next, f"{trailer}/Prev {table_at}", page, link_start, bool(qr), prefix.jpeg
    )
