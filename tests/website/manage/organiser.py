"""What an organiser does on the page. The steps are the same whichever way the change is handed over."""

import io
import json
from pathlib import Path
from urllib.parse import parse_qs, urlsplit
from urllib.request import url2pathname

import pypdfium2
from PIL import Image
from playwright.sync_api import expect

from tests.sites import qso

NEW_EVENT = "lighthouse-days-2025"
NOW = "2025-05-01"
HANDING_OVER = {
    "en": ("Check and save", "Open the form on GitHub", "The change"),
    "pl": ("Sprawdź i zapisz", "Otwórz formularz na GitHubie", "Zmiana"),
}


def artwork(size=(2339, 1654), colour="#e8dcc0"):
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, "JPEG")
    return {"name": "Our artwork.jpg", "mimeType": "image/jpeg", "buffer": file.getvalue()}


class Organiser:
    def __init__(self, tab, address, language="en"):
        self.tab, self._address, self._language = tab, address, language

    def open(self, place=""):
        """Loads the page anew, as it was last built."""
        self.tab.goto("about:blank")
        self.tab.goto(f"{self._address}{self._language}/manage.html#/{place}")

    def reload(self, since=""):
        """`since` is a script that makes `site`, the page's data, what a later build would have written."""
        script = f"{self._address}assets/manage/data.js"
        text = Path(url2pathname(urlsplit(script).path)).read_text("utf-8")
        later = f"{text}(site => {{ {since} }})(organiserData)"
        self.tab.route(
            f"{script}*", lambda route: route.fulfill(body=later, content_type="text/javascript; charset=utf-8")
        )
        self.tab.reload()
        self.tab.wait_for_function("!document.getElementById('manage').inert")

    def field(self, label):
        return self.tab.get_by_label(label, exact=True).and_(self.tab.locator("input, textarea")).first

    def follow(self, name):
        """Waits for the next screen, which the page draws a moment after the click."""
        link = self.tab.locator("#manage").get_by_role("link", name=name).first
        link.evaluate("""link => {
            window.arrived = link.href === location.href || link.pathname !== location.pathname;
            addEventListener("hashchange", () => (window.arrived = true), { once: true });
        }""")
        link.click()
        self.tab.wait_for_function("window.arrived !== false")

    def press(self, name):
        self.tab.get_by_role("button", name=name, exact=True).first.click()

    def fill(self, label, text):
        self.field(label).fill(text)

    def unfold(self):
        self.tab.evaluate("document.querySelectorAll('main details').forEach(details => details.open = true)")

    def spot(self, name):
        return self.tab.locator(".stage").get_by_role("button", name=name, exact=True)

    def drag(self, name, across, down):
        self.spot(name).scroll_into_view_if_needed()
        box = self.spot(name).bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.tab.mouse.move(x, y)
        self.tab.mouse.down()
        self.tab.mouse.move(x + across, y + down, steps=3)
        self.tab.mouse.up()

    def choose_artwork(self, file):
        self.tab.locator("[type=file]").set_input_files(file)
        expect(self.spot("Callsign")).to_be_visible()

    def start_event(self, kind, title="Lighthouse days"):
        self.follow("New event")
        self.unfold()
        self.follow(kind)
        self.fill("Title (English)", title)
        self.fill("First day", "2025-04-12")
        if kind != "A permanent award":
            self.fill("Last day", "2025-04-20")
        for number, box in enumerate(self.tab.locator("textarea").all(), 1):
            box.fill(f"1. sn{number}zza - Anna\n2. SN{number}ZZB, Jan")
        if kind == "Spell a word":
            self.fill("Word to spell", "ok")
        if kind == "Castles or parks":
            self.fill("What a reference looks like", "ZS-###")
        self.press("Continue")
        expect(self.tab.get_by_role("heading", level=1)).to_have_text(title)

    def save_to_disk(self):
        """Under `awardsite serve`."""
        self.follow("Check and save")
        self.tab.get_by_role("button", name="Save", exact=True).click(timeout=120_000)
        expect(self.tab.get_by_role("link", name="See it on the site")).to_be_visible(timeout=120_000)

    def github_form(self):
        """The fields with which GitHub's form is sent, a change that had to be pasted too."""
        check, open_form, change = HANDING_OVER[self._language]
        self.follow(check)
        link = self.tab.get_by_role("link", name=open_form).get_attribute("href")
        fields = {name: value for name, [value] in parse_qs(urlsplit(link).query).items()}
        if "change" not in fields:
            fields["change"] = self.tab.get_by_label(change, exact=True).input_value()
        return fields

    def change(self):
        return json.loads(self.tab.evaluate("drafts.text(embedded)"))


def run_an_event(organiser, site, hand_over, publish):
    """`hand_over(pictures)` saves the page's change. `publish()` builds `site`, and the page, with its logs."""
    picture = artwork()
    organiser.open()
    organiser.start_event("Collect points")
    organiser.follow("Diploma")
    organiser.choose_artwork(picture)
    organiser.drag("Callsign", 0, -30)
    hand_over([picture])

    contacts = [("DL1ZZA", "80m"), ("DL1ZZA", "40m"), ("DL1ZZA", "20m"), ("DL1ZZB", "15m"), ("G4ZZA", "40m")]
    site.log(*(qso(call, band=band, station="SN1ZZA") for call, band in contacts), event=NEW_EVENT)
    publish()
    diploma = pypdfium2.PdfDocument((site.output / f"diplomas/{NEW_EVENT}/main/DL1ZZA.pdf").read_bytes())[0]
    assert "DL1ZZA" in diploma.get_textpage().get_text_range()
    corner = diploma.render(scale=0.2).to_pil().getpixel((3, 3))
    assert all(abs(seen - painted) < 4 for seen, painted in zip(corner, (0xE8, 0xDC, 0xC0), strict=False))

    organiser.open()
    organiser.follow("Lighthouse days")
    organiser.follow("Awards")
    organiser.fill("Points needed", "10")
    organiser.follow("Corrections")
    organiser.press("Correct to DL1ZZA")
    hand_over([])
    publish()
    assert site.cells("diplomas", "number callsign points", NEW_EVENT) == ["1 DL1ZZA 40", "2 G4ZZA 10"]
    assert "logged as DL1ZZB by mistake" in (site.output / "en/call/DL1ZZA.html").read_text("utf-8")
