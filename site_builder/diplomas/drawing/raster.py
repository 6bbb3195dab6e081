"""Pictures of diplomas."""

import io
from functools import lru_cache

import pypdfium2
from PIL import Image

PAGE_PIXELS = 960
"""The longer side of a picture on the site."""
BLANK_PIXELS = 1600
"""The longer side of a holder's own picture, at which its QR code still scans."""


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
