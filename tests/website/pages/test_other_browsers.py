"""A hunter's main steps in Firefox and WebKit. Set SCREENSHOTS to a folder to keep pictures of the pages."""

import base64
import io
import os
from pathlib import Path

import pytest
from PIL import Image

from tests.diplomas import pdfs
from tests.website.pages.other_browsers import firefox, until, webkit

NAME = "Żaneta Łoś Ґалина Ζωή"
# Neither driver hands over a download, so the file is taken from the link that would save it.
KEEP_DOWNLOADS = """void (
    URL.createObjectURL = (blob) => {
        const reader = Object.assign(new FileReader(), { onload: () => (window.saved = reader.result) });
        reader.readAsDataURL(blob);
        return "#";
    },
    HTMLAnchorElement.prototype.click = () => {}
)"""


@pytest.fixture(scope="module", params=[firefox, webkit])
def other_browser(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("home")) as opened:
        yield opened


def look_at(tab, name):
    until(lambda: tab.value("document.readyState == 'complete' && document.fonts.status == 'loaded'"))
    picture = tab.screenshot()
    if folder := os.environ.get("SCREENSHOTS"):
        Path(folder, f"{type(tab).__name__}-{name}.png").write_bytes(picture)
    return Image.open(io.BytesIO(picture)).convert("RGB")


def saved(tab, selector):
    tab.value("void (window.saved = null)")
    tab.value(KEEP_DOWNLOADS)
    tab.click(selector)
    return base64.b64decode(until(lambda: tab.value("window.saved")).partition(",")[2])


@pytest.mark.parametrize("storage", ["address", "compact_address"])
def test_from_the_search_to_a_named_diploma_and_its_picture(other_browser, storage, request, showcase, tmp_path):
    tab, address = other_browser, request.getfixturevalue(storage)
    published = (showcase.output / "diplomas/voyage/main/SP5ZZA.pdf").read_bytes()
    tab.goto(address + "pl/events/voyage/index.html")
    look_at(tab, "event")
    tab.type("[role=search] input", "dl/sp5zza/p")
    tab.click("[role=search] button")
    until(lambda: tab.value("!!document.querySelector('#voyage canvas')"))
    if storage == "compact_address":
        assert saved(tab, "#voyage [data-blank]") == published
    tab.type("#voyage .diploma input", NAME)
    (pdf := tmp_path / "named.pdf").write_bytes(saved(tab, "#voyage [data-blank]"))
    assert pdf.read_bytes().startswith(published)
    assert all(NAME in text for text in pdfs.texts_of(pdf))
    assert pdfs.differing_spots(Image.open(io.BytesIO(saved(tab, "#voyage .diploma .quiet"))), pdf) == 0
    look_at(tab, "diploma")
    assert b"<CALL:9>SM/SQ8ZZB <QSO_DATE:8>20250414" in saved(tab, "#voyage .log + button")
    asked = tab.value("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert asked and all(url.startswith(address) for url in asked)


def test_the_rosette_and_polish_letters_are_drawn(other_browser, address):
    tab = other_browser
    tab.goto(address + "pl/call/SP5ZZA.html#old")
    rosette_gold = (0xFF, 0xD3, 0x6B)
    until(lambda: rosette_gold in {colour for _, colour in look_at(tab, "rosette").getcolors(1 << 24)})
    loaded = tab.value("[...document.fonts].filter((font) => font.status == 'loaded').map((font) => font.unicodeRange)")
    assert len(loaded) == 2
    # A letter that came from another font would make the two widths differ.
    widths = tab.value("""["serif", "monospace"].map((other) => {
        const pen = document.createElement("canvas").getContext("2d");
        pen.font = `40px "Atkinson Hyperlegible Next", ${other}`;
        return pen.measureText("ąćęłńóśźż ĄĆĘŁŃÓŚŹŻ").width;
    })""")
    assert widths[0] == widths[1]
