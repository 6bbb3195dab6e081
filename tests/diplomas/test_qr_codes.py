"""A QR code that is summed from others is read as its address, and has no module for the reader to correct."""

import random
from string import ascii_uppercase, digits

import pytest
import zxingcpp
from PIL import Image, ImageOps

from site_builder.diplomas.drawing.qr_codes import ROW_REPEATS, pixels_of

SITES = ["http://a.pl/", "https://example.org/call/", "HTTPS://SP2ZZC.EXAMPLE.ORG/2025123456789/%C5%81/"]
SITES += [f"https://example.org/{'long/' * count}" for count in (35, 190)]


def scanned(url):
    side, rows = pixels_of(url)
    picture = Image.frombytes("L", (side, side * ROW_REPEATS), rows).resize((side * 2,) * 2, Image.Resampling.NEAREST)
    code = zxingcpp.read_barcode(ImageOps.expand(picture, 8, 255), zxingcpp.BarcodeFormat.QRCode, is_pure=True)
    return code.text, code.extra["UEC"]


@pytest.mark.parametrize("site", SITES, ids=len)
@pytest.mark.parametrize("event", ["a", "voyage-2025", "2025041220250420"])
def test_every_callsign_gets_a_faultless_code(site, event):
    chance = random.Random(73)
    calls = ["SP9-1234", "SN2025ABCD", "12345678901234", "K1A", "999ZZZZ"]
    calls += ["".join(chance.choices(ascii_uppercase + digits + "-", k=chance.randint(5, 6))) for _ in range(20)]
    urls = [f"{site}pt-BR/call/{call}.html?qr#{event}" for call in calls]
    assert [scanned(url) for url in urls] == [(url, 1) for url in urls]  # all of the error correction is unused
