"""What a picture holds but its author does not see: a camera's notes, and hidden layers."""

import base64
import io

import pypdfium2
import pytest
from PIL import Image, ImageOps

from site_builder.diplomas.drawing.pdf_objects import HEADER, ending, raw_stream, write_objects
from site_builder.support.camera_data import without_camera_data
from tests.changes.test_change_command import change
from tests.sites import EVENT, qso

SECRET = b"SecretPhone"


def photo(kind="JPEG", turn=6, **options):
    notes, file = Image.Exif(), io.BytesIO()
    notes.update({0x010F: SECRET.decode(), 0x0112: turn})
    notes.get_ifd(0x8825)[2] = (52.0, 13.0, 1.0)
    image = Image.linear_gradient("L").resize((60, 40)).convert("RGB")
    image.save(file, kind, exif=notes.tobytes(), xmp=b"<x:xmpmeta>%s</x:xmpmeta>" % SECRET, **options)
    return file.getvalue()


def seen(data):
    image = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    return image.size, image.tobytes()


@pytest.mark.parametrize(
    "data",
    [photo(), photo(progressive=True) + photo(), photo(turn=1), photo("PNG"), photo("WEBP"), photo("TIFF", 1)],
    ids=["jpeg", "with a second picture", "upright", "png", "webp", "tiff"],
)
def test_a_photo_loses_its_notes_and_looks_the_same(data):
    clean = without_camera_data(data)
    assert SECRET in data and SECRET not in clean
    assert not Image.open(io.BytesIO(clean)).getexif().get_ifd(0x8825)
    assert (seen(clean), without_camera_data(clean)) == (seen(data), clean)


def layered_pdf(settings="<</OCGs[5 0 R 6 0 R]/D<</Name(a>>b)/OFF[6 0 R]>>>>"):
    """A blue page with a photo in its corner, under a red layer that is hidden."""
    drawing = b"/OC/On BDC 0 0 1 rg 0 0 842 595 re f EMC /OC/Off BDC 1 0 0 rg 0 0 842 595 re f EMC /Photo Do"
    resources = b"/Resources<</Properties<</On 5 0 R/Off 6 0 R>>/XObject<</Photo 7 0 R>>>>"
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties %s>>" % settings.encode(),
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 842 595]/Contents 4 0 R%s>>" % resources,
        raw_stream(drawing),
        b"<</Type/OCG/Name(Art)>>",
        b"<</Type/OCG/Name(Guides)>>",
        raw_stream(
            photo(), "/Subtype/Image/Width 60/Height 40/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode"
        ),
        b"<</OCGs[5 0 R 6 0 R]/D<</BaseState/OFF/ON[5 0 R]>>>>",
    ]
    written, offsets = write_objects(enumerate(bodies, 1), len(HEADER))
    return HEADER + written + ending(offsets, "/Size 9/Root 1 0 R", len(HEADER + written))


def test_no_way_in_stores_or_publishes_camera_data_or_shows_a_hidden_layer(site):
    more = "".join(
        f'[[awards]]\nid = "{name}"\ntitle = "T"\nartwork = "{name}.{ending}"\n'
        for name, ending in (("listed", "pdf"), ("photo", "jpg"))
    )
    site.event(f'{EVENT}{more}[diplomas]\nartwork = "art.pdf"\n')
    site.write("events/voyage/art.pdf", layered_pdf())
    site.write("events/voyage/listed.pdf", layered_pdf("8 0 R"))
    site.write("events/voyage/photo.jpg", photo(turn=1) + photo())
    site.write("events/voyage/by-hand.jpg", photo())
    site.write("content/club.png", photo("PNG"))
    site.log(qso("DL1ZZA"), qso("DL1ZZA", band="20m"))
    assert change(site, {"events/voyage/sent.jpg": {"base64": base64.b64encode(photo()).decode()}}).exit_code == 0
    site.build()
    files = [site.root / "events/voyage/sent.jpg", *(path for path in site.output.rglob("*") if path.is_file())]
    assert {"sent.jpg", "by-hand.jpg", "club.png"} <= {path.name for path in files[1:]}
    assert [path for path in files if SECRET in path.read_bytes()] == []
    for award in ("main", "listed"):
        page = pypdfium2.PdfDocument((site.output / f"diplomas/voyage/{award}/DL1ZZA.pdf").read_bytes())[0]
        assert page.render(scale=0.2).to_pil().convert("RGB").getpixel((3, 3)) == (0, 0, 255)
    red, _, blue = Image.open(site.output / "assets/manage/artwork-1.jpg").getpixel((3, 3))
    assert red < 20 and blue > 235
