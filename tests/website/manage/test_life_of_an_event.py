"""An event goes from a draft to final results through the page alone, under `awardsite serve` on a phone."""

import re

from playwright.sync_api import expect

from tests.sites import qso
from tests.website.accessibility import violations
from tests.website.manage.organiser import NEW_EVENT, NOW, Organiser, artwork

SLOWLY = {"timeout": 120_000}


def make_mistakes_and_correct_them(organiser):
    tab = organiser.tab
    for _ in range(2):
        organiser.press("+ Other points for some contacts")
    tab.get_by_label("Points", exact=True).nth(2).fill("")
    organiser.follow("Name and dates")
    organiser.fill("Title (English)", "")
    organiser.fill("Last day", "2025-04-02")
    organiser.follow("Check and save")
    expect(tab.locator(".problems a")).to_have_text(["Title", "Last day", "Points 3"], **SLOWLY)
    assert ("toml" in tab.locator(".verdict").inner_text(), violations(tab)) == (False, [])

    organiser.follow("Last day")
    expect(organiser.field("Last day")).to_be_focused()
    expect(organiser.field("Last day")).to_have_accessible_description(re.compile("is before the start"))
    assert (tab.locator(".marked").count(), violations(tab)) == (2, [])
    organiser.fill("Last day", "2025-04-20")
    organiser.fill("Title (Polski)", "Lighthouse days")
    expect(tab.locator(".marked")).to_have_count(0)
    organiser.follow("Points")
    expect(tab.get_by_label("Points", exact=True).nth(2)).to_have_attribute("aria-invalid", "true")
    tab.get_by_label("Points", exact=True).nth(2).fill("10")
    for _ in range(2):
        organiser.press("Remove")


def test_an_event_goes_from_draft_to_closed(site, serving, visitor):
    address = f"http://127.0.0.1:{serving}/awards/"
    organiser = Organiser(visitor(360), address)
    tab = organiser.tab

    def published(path):
        return tab.request.get(address + path).text()

    def diplomas():
        rows = [line.split(",") for line in published(f"data/{NEW_EVENT}/diplomas.csv").splitlines()[1:]]
        return [f"{row[2]} {row[3]} {row[4]}" for row in rows]

    def save():
        assert violations(tab) == []
        organiser.save_to_disk()

    organiser.open()
    organiser.start_event("Collect points")
    make_mistakes_and_correct_them(organiser)
    organiser.follow("Name and dates")
    tab.get_by_label("Draft:").check()
    organiser.follow("Diploma")
    organiser.choose_artwork(artwork((600, 424)))
    save()
    expect(tab.frame_locator("iframe").get_by_text("Collect at least 30 points")).to_be_visible()
    assert tab.locator("img.specimen").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    assert "Lighthouse days" not in published("en/index.html")

    organiser.open(f"event/{NEW_EVENT}/attention")
    contacts = [("DL1ZZA", "80m"), ("DL1ZZA", "40m"), ("DL1ZZA", "20m"), ("DL1ZZB", "15m"), ("G4ZZA", "40m")]
    site.log(*(qso(call, band=band, station="SN1ZZA") for call, band in contacts), event=NEW_EVENT)
    tab.get_by_role("button", name="Correct to DL1ZZA").click(**SLOWLY)
    assert violations(tab) == []
    organiser.follow("Name and dates")
    tab.get_by_label("Draft:").uncheck()
    organiser.follow("Awards")
    organiser.fill("Points needed", "10")
    organiser.follow("Notices")
    organiser.press("+ Notice")
    organiser.fill("Text (Polski)", "We are on the air")
    organiser.fill("Shown from", "2025-04-12")
    save()
    assert diplomas() == ["DL1ZZA 40 issued", "G4ZZA 10 issued"]
    assert all(text in published(f"en/events/{NEW_EVENT}/index.html") for text in ("We are on the air", "provisional"))

    # A preview records no numbers, so none could be withdrawn before the site is published.
    tab.evaluate("window.isOld = true")
    site.build(now=NOW)
    tab.wait_for_function("!window.isOld", **SLOWLY)

    organiser.open(f"event/{NEW_EVENT}/basics")
    organiser.fill("Last day for logs", "2025-04-30")
    organiser.follow("Awards")
    organiser.fill("Points needed", "20")
    # Someone else is quicker. The rebuild must not take the edits away, and they must not overwrite the file.
    rules = site.root / f"events/{NEW_EVENT}/event.toml"
    tab.evaluate("addEventListener('awardsite:rebuilt', () => (window.rebuilt = true))")
    rules.write_text(rules.read_text("utf-8").replace("points = 10", "points = 5"), "utf-8")
    tab.wait_for_function("window.rebuilt", **SLOWLY)
    organiser.follow("Check and save")
    organiser.press("Reload the page")
    organiser.press("Keep mine")
    expect(tab.get_by_text("1 diploma would be withdrawn (G4ZZA).")).to_be_visible(**SLOWLY)
    expect(tab.get_by_role("button", name="Save", exact=True)).to_be_disabled()
    tab.get_by_label("Yes, withdraw these diplomas").check()
    assert violations(tab) == []
    organiser.press("Save")
    expect(tab.get_by_role("link", name="See it on the site")).to_be_visible(**SLOWLY)
    assert violations(tab) == []
    assert "provisional" not in published(f"en/events/{NEW_EVENT}/index.html")
    assert "DL1ZZA 40 issued" in diplomas()
    assert "G4ZZA 10 issued" not in diplomas()
