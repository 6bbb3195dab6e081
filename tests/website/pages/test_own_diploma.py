"""The name on a diploma, and the diploma as a picture, in Chromium."""

import unicodedata

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.diplomas import pdfs
from tests.sites import EVENT, SITE, SiteFolder
from tests.website.accessibility import violations
from tests.website.pages.conftest import _hosted

NAME = "Żaneta Øster-Weiß Ґалина Ζωή"
ARTWORK = 'artwork = "art.jpg"\nfields.callsign = { x = 148, y = 100 }\nfields.number = { x = 30, y = 30 }'
AWARDS = {
    "panel": 'artwork = "art.jpg"',
    "unplaced": ARTWORK,
    "placed": ARTWORK + '\nfields.name = { x = 40, y = 150, align = "left", width = 100, font = "serif-italic" }',
    "nameless": ARTWORK + "\nfields.name = false",
}
ENTRY = "https://example.org/awards/pl/call/SP0ZZA.html?qr#voyage"


def built(root, settings, *arguments):
    site = SiteFolder(root)
    site.write("site.toml", SITE + settings)
    awards = "".join(f'[[awards]]\nid = "{award}"\ntitle = "{award}"\n{keys}\n' for award, keys in AWARDS.items())
    site.event(EVENT + awards)
    pdfs.put_picture(site, "art.jpg")
    site.log(*pdfs.earning("SP0ZZA"))
    heard = "".join(f"2025-04-12,10:00,{band},SSB,SQ8ZZA,SP0ZZA\n" for band in ("40m", "20m"))
    site.write("logs/voyage/swl/SP9-1234.csv", "date,time,band,mode,station,worked\n" + heard)
    site.build(*arguments)
    return site


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    whole = built(tmp_path_factory.mktemp("whole"), "")
    compact = built(tmp_path_factory.mktemp("compact"), "size_budget_mb = 0.01\n")
    with _hosted(whole) as whole_address, _hosted(compact) as compact_address:
        yield {"site": whole, "whole": whole_address, "compact": compact_address}


def published(sites, award="main"):
    return sites["site"].output / f"diplomas/voyage/{award}/SP0ZZA.pdf"


def open_diploma(tab, address, award="main", call="SP0ZZA"):
    tab.goto(f"{address}en/call/{call}.html")
    box = tab.locator(f".diploma:has([data-blank='voyage/{award}'])")
    box.scroll_into_view_if_needed()
    expect(box.get_by_role("img", name="Your diploma")).to_be_visible()
    return box


def save(box, label, folder):
    with box.page.expect_download() as download:
        box.get_by_text(label).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def named(box, name, folder):
    box.get_by_label("Your name").fill(name)
    return save(box, "Download the diploma", folder)


@pytest.mark.parametrize("award", ["main", "panel", "unplaced", "placed"])
def test_a_named_diploma_is_sound_and_its_picture_matches_it(visitor, sites, tmp_path, award):
    tab, files = visitor(), []
    for storage in ("whole", "compact"):
        box = open_diploma(tab, sites[storage], award)
        assert save(box, "Download the diploma", tmp_path).read_bytes() == published(sites, award).read_bytes()
        files.append((pdf := named(box, NAME, tmp_path)).read_bytes())
        picture = save(box, "Download as a picture", tmp_path)
        assert (pdf.name, picture.name) == (f"SP0ZZA-voyage-{award}.pdf", f"SP0ZZA-voyage-{award}.jpg")
        assert pdfs.differing_spots(Image.open(picture), pdf) == 0
    assert files[0] == files[1] and files[0].startswith(published(sites, award).read_bytes())
    assert all(NAME in text and "SP0ZZA" in text for text in pdfs.texts_of(pdf))
    assert pdfs.differing_spots(pdfs.poppler_picture_of(pdf, 300), pdf) == 0
    assert pdfs.differing_spots(Image.open(picture), published(sites, award)) > 20
    assert pdfs.qr_codes_in(Image.open(picture)) == [ENTRY] * (award in ("main", "panel"))


def test_a_listeners_draft_keeps_its_wording_and_mark_in_the_picture(visitor, tmp_path):
    site = built(tmp_path / "site", "", "--preview")
    with _hosted(site) as address:
        picture = save(open_diploma(visitor(), address, call="SP9-1234"), "Download as a picture", tmp_path)
    pdf = site.output / "diplomas/voyage/main/SP9-1234.pdf"
    assert "Draft" in pdfs.text_of(pdf)
    assert pdfs.differing_spots(Image.open(picture), pdf) == 0


def test_a_name_stands_where_it_is_placed_or_in_the_room_of_the_callsign(visitor, sites, tmp_path):
    tab = visitor()
    pdf = named(open_diploma(tab, sites["whole"], "placed"), "H" * 80, tmp_path)
    left, _, right, bottom = pdfs.new_ink(pdf, published(sites, "placed"))
    assert (left, right, bottom) == pytest.approx((40, 140, 150), abs=1)
    pdf = named(open_diploma(tab, sites["whole"], "unplaced"), "H" * 80, tmp_path)
    room = pdfs.box_of(published(sites, "unplaced"), "SP0ZZA")
    assert pdfs.new_ink(pdf, published(sites, "unplaced")) == pytest.approx(room, abs=6)
    assert open_diploma(tab, sites["whole"], "nameless").get_by_role("textbox").count() == 0


def test_any_european_name_is_printed_however_it_is_typed(visitor, sites, tmp_path):
    box = open_diploma(visitor(), sites["whole"])
    for name in ("Ștefan Őrs Ħili Þóra İpek Ŵyn", "Áŋŧe Ǩiđđ Ḃríd", "Ἀθηνᾶ Ђорђе Ўладзь", "Ива́н O’Neil (\\) <b>"):
        pdf = named(box, f" {unicodedata.normalize('NFD', name)}\u200b ".replace(" ", " \u00a0"), tmp_path)
        assert all(name in text for text in pdfs.texts_of(pdf))
    assert named(box, " \u200b", tmp_path).read_bytes() == published(sites).read_bytes()


def test_a_name_goes_nowhere_and_one_that_cannot_be_printed_is_refused(visitor, sites, tmp_path):
    tab, asked = visitor(320, color_scheme="dark"), []
    tab.on("request", lambda request: asked.append(f"{request.url} {request.post_data} {request.headers}"))
    box = open_diploma(tab, sites["compact"])
    box.get_by_label("Your name").fill("Secret 山田")
    box.get_by_text("Download the diploma").click()
    expect(box.get_by_role("alert")).to_have_text("These characters cannot be printed: 山 田")
    expect(box.get_by_label("Your name")).to_be_focused()
    assert violations(tab) == []
    assert tab.evaluate("document.documentElement.scrollWidth") == 320
    named(box, "Secret", tmp_path)
    expect(box.get_by_role("alert")).to_have_count(0)
    assert "Secret" not in f"{asked} {tab.context.storage_state()}"


def test_a_failed_download_is_said_and_can_be_tried_again(visitor, sites, tmp_path):
    tab = visitor()
    box = open_diploma(tab, sites["whole"])
    tab.route("**/letters/*", lambda route: route.fulfill(status=503))
    box.get_by_label("Your name").fill("Anna")
    expect(box.get_by_role("alert")).to_contain_text("could not be made")
    tab.unroute("**/letters/*")
    assert "Anna" in pdfs.text_of(save(box, "Download the diploma", tmp_path))


def test_the_preview_asks_only_for_the_stamp_of_a_whole_file(visitor, sites):
    tab, sent = visitor(), []

    def serve(route):
        start = int(route.request.headers["range"].removeprefix("bytes=").removesuffix("-"))
        sent.append(published(sites).read_bytes()[start:])
        route.fulfill(status=206, body=sent[-1])

    tab.route("**/main/SP0ZZA.pdf", serve)
    open_diploma(tab, sites["whole"])
    assert [len(part) < 2000 for part in sent] == [True]


def test_in_a_local_folder_and_without_scripts_the_plain_link_stays(visitor, sites):
    local = (sites["site"].output / "en/call/SP0ZZA.html").as_uri()
    for tab, page in ((visitor(), local), (visitor(java_script_enabled=False), sites["whole"] + "en/call/SP0ZZA.html")):
        tab.goto(page)
        expect(tab.get_by_role("link", name="Download the diploma")).to_have_count(5)
        expect(tab.locator(".diploma :is(canvas, input, button)")).to_have_count(0)


def test_an_event_can_switch_names_off(visitor, site):
    site.event(EVENT + "[diplomas]\nnames = false\n")
    site.log(*pdfs.earning("SP0ZZA"))
    site.build()
    with _hosted(site) as address:
        assert open_diploma(visitor(), address).get_by_role("textbox").count() == 0
    assert not (site.output / "assets/letters").exists()
