"""Reads diplomas back with programs that had no part in making them."""

import io
import json
import subprocess

import pypdfium2
import zxingcpp
from PIL import Image, ImageChops, ImageFilter

from tests.sites import EVENT, qso, require

MM = 72 / 25.4


def run(program, *arguments):
    done = subprocess.run([require(program), *map(str, arguments)], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


def one_line(text):
    return " ".join(text.split())


def text_of(path, page=0):
    """As PDFium reads it."""
    with pypdfium2.PdfDocument(path.read_bytes()) as document:
        return one_line(document[page].get_textpage().get_text_bounded())


def texts_of(path):
    """The first page as each reader sees it, once qpdf has found the file sound."""
    run("qpdf", "--check", path)
    return [text_of(path), one_line(run("pdftotext", "-enc", "UTF-8", "-l", "1", path, "-").decode())]


def picture_of(path, dpi=72):
    with pypdfium2.PdfDocument(path.read_bytes()) as document:
        return document[0].render(scale=dpi / 72).to_pil().convert("RGB")


def poppler_picture_of(path, dpi):
    return Image.open(io.BytesIO(run("pdftoppm", "-r", dpi, "-l", "1", path)))


def differing_spots(picture, path):
    """How many spots of half a millimetre clearly differ from PDFium's page. Renderers never agree on edges."""
    size = [side * 2 for side in size_of(path)]
    # At a screen's resolution PDFium thickens hairlines and moves the QR code by a pixel, so either may match.
    pages = (picture, picture_of(path, 137), picture_of(path, 300))
    seen, *wanted = (page.resize(size, Image.Resampling.BOX).filter(ImageFilter.GaussianBlur(1)) for page in pages)
    least = ImageChops.darker(*(ImageChops.difference(seen, page).convert("L") for page in wanted))
    return sum(least.histogram()[36:])


def new_ink(path, before):
    """Like box_of, for all that differs between two files."""
    return [side / 5 for side in ImageChops.difference(picture_of(path, 127), picture_of(before, 127)).getbbox()]


def qr_codes_in(picture):
    return [code.text for code in zxingcpp.read_barcodes(picture, formats=zxingcpp.BarcodeFormat.QRCode)]


def size_of(path):
    """In whole millimetres."""
    with pypdfium2.PdfDocument(path.read_bytes()) as document:
        return tuple(round(side / MM) for side in document[0].get_size())


def box_of(path, text):
    """The left, top, right and bottom of some text's ink, in millimetres from the top left corner."""
    with pypdfium2.PdfDocument(path.read_bytes()) as document:
        page, height = document[0].get_textpage(), document[0].get_height()
        start, count = page.search(text, match_case=True).get_next()
        left, bottom, right, top = zip(*(page.get_charbox(index) for index in range(start, start + count)), strict=True)
    return min(left) / MM, (height - max(top)) / MM, max(right) / MM, (height - min(bottom)) / MM


def objects_of(path):
    """The dictionary of each object and stream, as qpdf reads it."""
    objects = json.loads(run("qpdf", "--json=2", "--json-key=qpdf", path))["qpdf"][1].values()
    values = (found["stream"]["dict"] if "stream" in found else found["value"] for found in objects)
    return [value for value in values if isinstance(value, dict)]


def page_count(path):
    return int(run("qpdf", "--show-npages", path))


def earning(*calls):
    """Records that earn each of these calls the award of tests.sites.EVENT."""
    return [qso(call, band=band) for call in calls for band in ("40m", "20m")]


def put_picture(site, name, image=None, **options):
    path = site.root / "events/voyage" / name
    (image or Image.new("RGB", (297, 210), "wheat")).save(path, **options)
    return path


def with_artwork(site, keys="", image=None, name="art.png", **options):
    put_picture(site, name, image, **options)
    site.event(f'{EVENT}[diplomas]\nartwork = "{name}"\n{keys}\n')


def specimen(site, *arguments):
    result = site.run("specimen", *arguments)
    assert result.exit_code == 0, result.stderr
    return site.root / "specimen.pdf"


def line_of(site, text, name="events/voyage/event.toml"):
    """How a problem with the line that holds some text begins."""
    lines = (site.root / name).read_text("utf-8").splitlines()
    return f"{name}:{next(number for number, line in enumerate(lines, 1) if text in line)}:"
