import random
import shutil
import struct
import zlib
from pathlib import Path

import font_source_serif_pro
import pytest
from PIL import Image, ImageChops, ImageOps, ImageStat
from PIL.PngImagePlugin import PngImageFile

from site_builder.diplomas.drawing import pictures
from site_builder.diplomas.drawing.pdf_objects import HEADER, ending, stream, write_objects
from tests.diplomas import pdfs
from tests.diplomas.pdfs import box_of, line_of, picture_of, size_of, specimen, text_of, texts_of, with_artwork
from tests.sites import EVENT

CALLSIGN = "fields.callsign = { x = 100, y = 100 }"
RED, BLUE = (220, 20, 20), (20, 20, 220)
FONT_FILES = Path(font_source_serif_pro.font_directory)


def marked(size=(297, 210)):
    """Blue, with a red top left corner."""
    image = Image.new("RGB", size, BLUE)
    image.paste(RED, (0, 0, size[0] // 4, size[1] // 4))
    return image


def corners(path):
    picture = picture_of(path, 36)
    return [part for x in (20, picture.width - 20) for part in picture.getpixel((x, 20))]


def near(*colours, by=12):
    return pytest.approx([part for colour in colours for part in colour], abs=by)


@pytest.mark.parametrize(("size", "page"), [((297, 210), (297, 210)), ((210, 297), (210, 297)), ((90, 30), (297, 99))])
def test_without_positions_a_panel_is_legible_on_any_artwork(site, size, page):
    with_artwork(site, image=Image.new("RGB", size, "black"))
    path = specimen(site)
    assert size_of(path) == page
    for text in texts_of(path):
        assert {"N0CALL", "Award", "Rejs", "000", "10", "2025-04-20"} <= set(text.split())
    under = picture_of(path).convert("L").crop([round(side * pdfs.MM) for side in box_of(path, "N0CALL")])
    darkest, lightest = under.getextrema()
    assert lightest - darkest > 150
    assert len(pdfs.qr_codes_in(picture_of(path, 250))) == 1


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_is_turned_as_its_camera_noted(site, orientation):
    exif = Image.Exif()
    exif[0x0112] = {6: 8, 8: 6}.get(orientation, orientation)
    stored = marked()
    stored.info["exif"] = exif.tobytes()
    stored = ImageOps.exif_transpose(stored)
    exif[0x0112] = orientation
    with_artwork(site, CALLSIGN, stored, "art.jpg", exif=exif)
    assert (size_of(specimen(site)), corners(site.root / "specimen.pdf")) == ((297, 210), near(RED, BLUE))


@pytest.mark.parametrize(
    ("name", "image", "seen"),
    [
        ("cmyk.jpg", marked().convert("CMYK"), [RED, BLUE]),
        ("palette.png", marked().quantize(4), [RED, BLUE]),
        ("grey.jpg", Image.new("L", (297, 210), 90), [(90, 90, 90)] * 2),
        ("deep.png", Image.new("I;16", (297, 210), 90 * 257), [(90, 90, 90)] * 2),
        ("clear.png", Image.new("RGBA", (297, 210), (0, 0, 0, 0)), [(255, 255, 255)] * 2),
        ("half.png", Image.new("LA", (297, 210), (0, 128)), [(127, 127, 127)] * 2),
        ("bits.png", Image.new("1", (297, 210), 0), [(0, 0, 0)] * 2),
        ("page.pdf", marked((842, 595)), [RED, BLUE]),
    ],
)
def test_every_kind_of_picture_keeps_its_colours(site, name, image, seen):
    with_artwork(site, CALLSIGN, image, name)
    path = specimen(site)
    assert corners(path) == near(*seen)
    assert all("N0CALL" in text for text in texts_of(path))


def test_a_huge_photo_is_scaled_to_print_resolution(site):
    grain = Image.frombytes("RGB", (600, 400), random.Random(1).randbytes(720_000))
    with_artwork(site, CALLSIGN, grain.resize((4500, 3000), Image.Resampling.NEAREST), "photo.jpg", quality=60)
    assert max(found.get("/Width", 0) for found in pdfs.objects_of(specimen(site))) == 3508


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P", "L", "1"])
@pytest.mark.parametrize("suffix", ["png", "tiff"])
def test_a_picture_that_is_reduced_in_strips_looks_the_same(tmp_path, monkeypatch, mode, suffix):
    exif, path = Image.Exif(), tmp_path / f"art.{suffix}"
    exif[0x0112] = 6
    marked((1200, 900)).convert(mode, dither=Image.Dither.NONE).save(path, exif=exif)
    whole = pictures.read_small(path, 400)
    monkeypatch.setattr(pictures, "_HUGE_PIXELS", 0)
    in_strips = pictures.read_small(path, 400)
    assert (in_strips.size, in_strips.mode) == (whole.size, whole.mode)
    assert (whole.size, pictures.upright_size(path)) == ((300, 400), (900, 1200))
    assert max(ImageStat.Stat(ImageChops.difference(whole, in_strips)).mean) < 1


@pytest.mark.parametrize("mode", ["RGB", "RGBA"])
def test_a_png_that_is_decoded_in_strips_keeps_every_pixel_and_must_be_whole(tmp_path, monkeypatch, mode):
    grain = Image.frombytes(mode, (60, 40), random.Random(1).randbytes(9600)).resize((300, 200))
    path = tmp_path / "art.png"
    grain.save(path)
    monkeypatch.setattr(pictures, "_HUGE_PIXELS", 0)
    monkeypatch.setattr(PngImageFile, "load", None)
    assert pictures.read_small(path, 300).tobytes() == grain.tobytes()
    assert pictures.upright_size(path) == (300, 200)
    path.write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(pictures.Unusable):
        pictures.read_small(path, 300)


@pytest.mark.parametrize("height", [10_020, 100_000])
def test_a_picture_past_the_limit_is_refused_by_its_header(site, height):
    with_artwork(site)
    png = (site.root / "events/voyage/art.png").read_bytes()
    header = b"IHDR" + struct.pack(">II", 17_800, height) + png[24:29]
    site.write("events/voyage/art.png", png[:12] + header + zlib.crc32(header).to_bytes(4) + png[33:])
    assert "error: 'art.png' has too many pixels; save it about 3500" in site.run("specimen").stderr


def test_a_fit_jpeg_is_embedded_as_it_is_but_for_what_the_camera_noted(site):
    exif = Image.Exif()
    exif[0x013B] = "Private Name"
    with_artwork(site, CALLSIGN, marked(), "art.jpg", exif=exif, comment="Private Name")
    source, pdf = (site.root / "events/voyage/art.jpg").read_bytes(), specimen(site).read_bytes()
    assert source[source.index(b"\xff\xdb") :] in pdf
    assert b"Private Name" not in pdf


def drawn_pdf(site, page="", tree="", drawing=".86 .08 .08 rg 50 20 100 100 re f"):
    """Blue, as art.pdf. Object 5 is a red stamp for printing, in the corner of the crop box."""
    note = "/Subtype/Stamp/F 4/Rect[50 20 150 120]/AP<</N 6 0 R>>"
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count 1/Kids[3 0 R]/MediaBox[0 0 700 900]{tree}>>".encode(),
        f"<</Type/Page/Parent 2 0 R/Resources<<>>/Contents 4 0 R{page}>>".encode(),
        stream(f".08 .08 .86 rg 0 0 700 900 re f {drawing}"),
        f"<</Type/Annot{note}>>".encode(),
        stream(".86 .08 .08 rg 0 0 1 1 re f", "/Subtype/Form/BBox[0 0 1 1]"),
    ]
    data, offsets = write_objects(enumerate(bodies, 1), len(HEADER))
    site.event(f'{EVENT}artwork = "art.pdf"\n')
    return site.write(
        "events/voyage/art.pdf", HEADER + data + ending(offsets, "/Size 7/Root 1 0 R", len(HEADER + data))
    )


TURNED = "/CropBox[50 20 645 862]/Rotate 90"


@pytest.mark.parametrize(
    "parts",
    [
        {"page": TURNED + "/TrimBox[200 200 400 400]"},
        {"tree": TURNED},
        {"page": "/Annots[5 0 R]", "tree": TURNED, "drawing": ""},
    ],
)
def test_a_pdf_is_shown_turned_cropped_and_stamped_as_viewers_show_it(site, parts):
    drawn_pdf(site, **parts)
    path = specimen(site)
    assert (size_of(path), corners(path)) == ((297, 210), near(RED, BLUE))
    assert all("N0CALL" in text for text in texts_of(path))
    assert b"CreationDate" not in path.read_bytes()


@pytest.mark.parametrize("saving", ["--object-streams=generate", "--linearize", "--encrypt  owner 256 --", "no table"])
def test_a_pdf_is_read_however_it_was_saved(site, saving):
    path = drawn_pdf(site, TURNED)
    if saving == "no table":
        path.write_bytes(path.read_bytes().replace(b"startxref\n", b"startxref\n1"))
    else:
        pdfs.run("qpdf", path, "--replace-input", *saving.split(" "))
    assert corners(specimen(site)) == near(RED, BLUE)
    assert all(texts_of(site.root / "specimen.pdf"))


def test_fields_stand_where_they_are_placed(site):
    with_artwork(
        site,
        """texts = [{ text = { pl = "Miejsce {rank}", en = "Rank {Rank}" }, x = 50, y = 180, font = "sans" }]
        [diplomas.fields]
        callsign = { x = 150, y = 100, size = 72, colour = "#ff0000" }
        number = { x = 20, y = 30, align = "left", text = "Nr {number}" }
        date = { x = 280, y = 30, align = "right" }
        place = { x = 100, y = 30, text = "Place {place}" }
        qr = { x = 250, y = 160, size = 30, align = "left" }
        """,
    )
    path = specimen(site)
    left, top, right, bottom = box_of(path, "N0CALL")
    assert ((left + right) / 2, bottom, bottom - top) == pytest.approx((150, 100, 17.5), abs=1)
    assert (box_of(path, "Nr 000")[0], box_of(path, "2025-04-20")[2]) == pytest.approx((20, 280), abs=1)
    assert box_of(path, "Miejsce 1")[3] < box_of(path, "Rank 1")[3]
    assert not {"Rejs", "Place"} & set(text_of(path).split())
    picture = picture_of(path, 254)
    assert len(pdfs.qr_codes_in(picture.crop((2500, 1600, 2800, 1900)))) == 1
    assert (255, 0, 0) in {colour for _, colour in picture.crop((1400, 800, 1600, 1000)).getcolors(1 << 20)}


@pytest.mark.parametrize(("keys", "edges"), [(", width = 80", (60, 140)), ("", (6, 194))])
def test_a_long_callsign_shrinks_to_fit(site, keys, edges):
    with_artwork(site, CALLSIGN.replace(" }", keys + " }"))
    call = "SP100WWWWWWWWWWWWWW"
    assert box_of(specimen(site, "--call", call), call)[::2] == pytest.approx(edges, abs=1)


def test_the_specimen_shows_a_placed_name(site):
    with_artwork(site, CALLSIGN + '\nfields.name = { x = 200, y = 150, align = "right" }')
    assert box_of(specimen(site), "Name Surname")[2:] == pytest.approx((200, 150), abs=1)


@pytest.mark.parametrize(("size", "warned"), [((1000, 707), True), ((1754, 1240), False), ((1240, 1754), False)])
def test_artwork_too_coarse_to_print_is_warned_of(site, size, warned):
    with_artwork(site, image=Image.new("RGB", size, "white"))
    cause = "warning: 'art.png' is only 1000 pixels wide (86 dpi), so it will look blurred in print"
    fix = "use a picture that is at least 1754 pixels wide, at best 3508"
    said = [line for line in site.run("specimen").stderr.splitlines() if "warning:" in line]
    assert said == [f"{line_of(site, 'art.png')} {cause}; {fix}"] * warned


def test_text_without_a_colour_is_white_on_dark_artwork(site):
    with_artwork(site, CALLSIGN, Image.new("RGB", (297, 210), "navy"))
    assert picture_of(specimen(site)).convert("L").crop((200, 230, 360, 290)).getextrema()[1] == 255


def test_an_award_changes_the_events_fields_key_by_key(site):
    pdfs.put_picture(site, "tall.png", Image.new("RGB", (210, 297), "white"))
    own = 'artwork = "tall.png"\nfields.callsign.y = 250\nfields.points = false\n'
    pdfs.put_picture(site, "art.png")
    site.event(f'{EVENT}{own}[diplomas]\nartwork = "art.png"\n{CALLSIGN}\nfields.points = {{ x = 50, y = 50 }}')
    path = specimen(site)
    left, _, right, bottom = box_of(path, "N0CALL")
    assert ((left + right) / 2, bottom) == pytest.approx((100, 250), abs=1)
    assert "10" not in text_of(path)


@pytest.mark.parametrize("suffix", ["ttf", "otf"])
def test_the_organisers_own_font_is_used_and_its_gaps_are_named(site, suffix):
    shutil.copy(FONT_FILES / f"SourceSerifPro-BlackIt.{suffix}", site.root / f"events/voyage/own.{suffix}")
    text = f'texts = [{{ text = "Dziękujemy, {{callsign}}", x = 100, y = 100, font = "own.{suffix}" }}]'
    with_artwork(site, text)
    path = specimen(site)
    assert b"SourceSerifPro-BlackIt" in path.read_bytes()
    assert all("Dziękujemy, N0CALL" in seen for seen in texts_of(path))
    with_artwork(site, text.replace("ę", "Ж"))
    cause = f"error: the diploma's font 'own.{suffix}' does not have 'Ж' (U+0416 CYRILLIC CAPITAL LETTER ZHE);"
    assert f"{line_of(site, 'texts')} {cause}" in site.run("specimen").stderr


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("fields.callsign = { x = 1200, y = 800 }", "error: 'callsign' is outside the artwork, which is 297 mm wide"),
        ("fields.name = { size = 30 }", "error: 'name' has no position"),
        ("fields.number = { x = 10 }", "error: 'number' has no position"),
        ("fields.qr = { x = 290, y = 200 }", "error: part of the QR code is outside the page"),
        ("fields.calsign = { x = 1, y = 1 }", "error: unknown key 'calsign'; did you mean 'callsign'?"),
        ('fields.number = { x = 9, y = 9, text = "No." }', "error: the text of 'number' does not show it"),
        ("fields.callsign = { x = 2, y = 50 }", "warning: this text becomes too small to read"),
        ("texts = [{ x = 10, y = 10 }]", "error: this text is empty"),
        ('texts = [{ text = "{numbr}" }]', "error: nothing can be filled in for {numbr}; did you mean 'number'?"),
        ('fields.date.font = "Arial"', "error: there is no built-in font 'Arial'"),
        ('fields.date = { x = 9, y = 9, font = "art.png" }', "error: 'art.png' is not a font that can be read"),
        ('languages = ["de"]', "error: 'de' is not one of the languages in site.toml"),
        ('fields.qr = { x = 50, y = 50, colour = "#ffff00" }', "warning: this QR code is very light and may not scan"),
        ('logo = "art.png"', "warning: 'logo' is not used on artwork"),
        ('card_artwork = "art.png"', "warning: no QSL cards are offered"),
    ],
)
def test_a_faulty_key_is_reported_on_its_line(site, keys, message):
    with_artwork(site, keys)
    result = site.run("specimen")
    assert f"{line_of(site, keys)} {message}" in result.stderr
    assert result.exit_code == message.startswith("error")


def test_unreadable_artwork_is_all_reported_in_one_run_while_the_window_is_closed(site):
    noise = Image.frombytes("RGB", (300, 200), random.Random(1).randbytes(180_000))
    for name in ("cut.jpg", "cut.png"):
        path = pdfs.put_picture(site, name, noise)
        path.write_bytes(path.read_bytes()[:9000])
    pdfs.put_picture(site, "two.pdf", save_all=True, append_images=[noise])
    pdfs.run("qpdf", pdfs.put_picture(site, "locked.pdf"), "--replace-input", "--encrypt", "a", "b", "256", "--")
    site.write("events/voyage/empty.jpg", b"")
    site.write("events/voyage/broken.pdf", b"%PDF-1.4 and no more")
    pdfs.run("qpdf", pdfs.put_picture(site, "noise.pdf", noise), cut := site.root / "events/voyage/cut.pdf")
    cut.write_bytes(cut.read_bytes()[:9000])
    causes = dict.fromkeys(("cut.jpg", "cut.png", "empty.jpg"), "is not a picture that can be read")
    causes |= {"two.pdf": "has 2 pages", "locked.pdf": "is locked", "broken.pdf": "is not a PDF that can be read"}
    causes["cut.pdf"] = "is incomplete"
    awards = "".join(f'[[awards]]\nid = "a{n}"\ntitle = "T"\nartwork = "{name}"\n' for n, name in enumerate(causes))
    site.event(f"{EVENT}{awards}[diplomas]\nuntil = 2025-04-21\n")
    result = site.run("build", "--now", "2025-05-01")
    assert (result.exit_code, (site.output / "index.html").exists()) == (1, False)
    for name, cause in causes.items():
        assert f"{line_of(site, name)} error: '{name}' {cause}" in result.stderr


def test_a_pdf_with_fonts_shadings_and_transparency_looks_the_same_as_artwork(site):
    site.event(EVENT + 'level = "gold"\n')
    given = site.write("events/voyage/art.pdf", specimen(site, "--grid").read_bytes())
    site.event(f'{EVENT}artwork = "art.pdf"\nfields.callsign = {{ x = 148, y = 100, size = 3 }}\n')
    path = specimen(site)
    picture = picture_of(given, 137)
    picture.paste(picture_of(path, 137).crop((0, 0, picture.width, 30)))  # the new mark "Specimen" covers the grid
    assert pdfs.differing_spots(picture, path) == 0
    assert all("Rejs" in text for text in texts_of(path))
