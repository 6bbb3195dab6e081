"""The designer shows what the PDF will hold."""

import io
import json

import pypdfium2
import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect

from site_builder.diplomas.drawing.artwork import read_artwork
from site_builder.diplomas.drawing.pdf_objects import A4, MM
from tests.sites import EVENT, awardsite
from tests.website.manage.organiser import artwork
from tests.website.manage.test_forms import apply, rules_of

INKS = {"Callsign": "#ff0000", "Number": "#00ff00", "Points": "#0000ff", "Event": "#ff00ff", "QR code": "#ffffff"}


def ink_box(image, colour, page_width):
    """In millimetres: left, top, right and bottom of all that has this colour."""
    channels = ImageChops.difference(image.convert("RGB"), Image.new("RGB", image.size, colour)).split()
    distance = ImageChops.lighter(ImageChops.lighter(*channels[:2]), channels[2])
    return [edge * page_width / image.width for edge in distance.point(lambda far: 255 * (far < 70)).getbbox()]


@pytest.mark.parametrize("size", [(2339, 1654), (1500, 2000)])
def test_the_pdf_matches_the_designer_to_a_millimetre(site, on_built_site, size):
    organiser = on_built_site(site, "event/voyage/diploma", device_scale_factor=2)
    tab = organiser.tab
    organiser.choose_artwork(artwork(size, "#606060"))
    tab.get_by_label("Event", exact=True).and_(tab.locator("input")).check()
    for name, ink in INKS.items():
        organiser.spot(name).focus()
        if name != "QR code":
            organiser.fill("Colour", ink)
    organiser.spot("Callsign").focus()
    organiser.fill("Size", "110")
    organiser.drag("Callsign", -130, -70)  # so near the edge that it shrinks
    organiser.spot("Number").focus()
    tab.get_by_label("Alignment").select_option("right")
    organiser.spot("Points").focus()
    tab.get_by_label("Alignment").select_option("left")
    organiser.spot("QR code").focus()
    left = float(tab.get_by_label("From the left").input_value())
    for key in ("Shift+ArrowLeft", "ArrowLeft", "ArrowUp"):
        tab.keyboard.press(key)
    tab.add_style_tag(content=".frame, .save-bar { visibility: hidden }")
    tab.evaluate("document.fonts.ready.then(() => {})")
    shown = Image.open(io.BytesIO(tab.locator(".stage").screenshot()))
    shown = ImageChops.darker(shown.convert("RGB"), frame_of(shown.size))

    apply(organiser, site)
    assert rules_of(site)["diplomas"]["fields"]["qr"]["x"] == left - 11
    assert awardsite("specimen", "-C", site.root).exit_code == 0
    page = pypdfium2.PdfDocument((site.root / "specimen.pdf").read_bytes())[0]
    printed = page.render(scale=2.5).to_pil().convert("RGB")
    printed, width = ImageChops.darker(printed, frame_of(printed.size)), page.get_width() / MM
    for name, ink in INKS.items():
        assert ink_box(shown, ink, width) == pytest.approx(ink_box(printed, ink, width), abs=1), name


def frame_of(size):
    """Black along the edges, which hold the specimen's label and a line of what lies around the page."""
    frame = Image.new("RGB", size)
    frame.paste("white", (4, size[1] // 20, size[0] - 4, size[1] - 4))
    return frame


def test_page_and_builder_agree_on_the_size_of_the_paper(on_shared_site, tmp_path):
    tab = on_shared_site().tab
    for size in [(297, 210), (210, 297), (300, 300), (294, 210), (290, 210), (330, 255), (900, 100)]:
        Image.new("RGB", size).save(tmp_path / "art.png")
        prefix = read_artwork(tmp_path / "art.png", A4).prefix
        expected = pytest.approx([prefix.width / MM, prefix.height / MM], abs=0.05)
        assert tab.evaluate(f"pageOf({{ pixels: {json.dumps(size)} }})") == expected


def test_coarse_and_unreadable_pictures_are_named(on_shared_site):
    organiser = on_shared_site("event/voyage/diploma")
    tab = organiser.tab
    tab.locator("[type=file]").set_input_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": b"none"})
    expect(tab.get_by_role("alert")).to_contain_text("cannot be used")
    organiser.choose_artwork(artwork((1169, 827)))
    expect(tab.get_by_text("blurred in print (100 dots per inch)")).to_be_visible()
    organiser.choose_artwork(artwork())
    expect(tab.get_by_text("blurred")).to_have_count(0)
    assert [path for path in organiser.change() if path.endswith(".jpg")] == ["events/voyage/our-artwork-2.jpg"]


def test_one_award_moves_a_field_on_the_stored_artwork(site, on_built_site):
    look = "[diplomas]\nartwork = 'art.jpg'\n[diplomas.fields]\ncallsign = { x = 100, y = 90, font = 'sans' } # here\n"
    site.event(f"{EVENT}[[awards]]\nid = 'gold'\ntitle = 'Gold'\npoints = 20\n{look}")
    site.write("events/voyage/art.jpg", artwork()["buffer"])
    organiser = on_built_site(site, "event/voyage/diploma")
    organiser.tab.get_by_label("Design for").select_option("gold")
    organiser.spot("Callsign").press("ArrowDown")
    apply(organiser, site)
    assert rules_of(site)["awards"][1]["fields"] == {"callsign": {"x": 100, "y": 91}}
    assert look in (site.root / "events/voyage/event.toml").read_text()


def test_endorsements_get_a_place_on_the_artwork(site, on_built_site):
    site.event(f"{EVENT}[[awards]]\nid = 'one'\ntitle = 'One band'\nendorsements = ['band']\n")
    organiser = on_built_site(site, "event/voyage/diploma")
    organiser.choose_artwork(artwork())
    organiser.press("+ Endorsement")
    expect(organiser.tab.locator(".stage")).to_contain_text("Wyróżnienie: 40m, CW · Endorsement: 40m, CW")
    expect(organiser.tab.get_by_role("button", name="+ Endorsement")).to_have_count(0)
    assert apply(organiser, site).stderr == ""
    assert [spot["text"] for spot in rules_of(site)["diplomas"]["texts"]] == ["{endorsements}"]
