"""What a hunter does, in Chromium, with the site under a sub-path."""

import csv
import io
import json
import re

import pypdfium2
import pytest
from playwright.sync_api import expect

from site_builder.website.pages import search_index
from tests.sites import awardsite
from tests.website.accessibility import violations

expect.set_options(timeout=20_000)
EVENT_PAGES = ("index", "rules", "ranking", "activators", "register", "statistics", "listeners", "logs", "embed")
KINDS_OF_PAGE = [
    *(f"events/voyage/{name}.html" for name in EVENT_PAGES),
    *("index.html", "club.html", "search.html?call=SP5ZZB", "callsigns/1.html", "events/old/ranking/hunters/2.html"),
    *("call/SP5ZZA.html", "call/SQ8ZZB.html", "call/SP9-1234.html", "events/next/index.html", "nowhere"),
    *("hall-of-fame.html", "events/running/index.html", "events/voyage/missing.html", "events/calendar.html"),
]


def search(tab, typed):
    tab.get_by_role("combobox").first.fill(typed)
    tab.keyboard.press("Enter")


def saved(tab, label):
    with tab.expect_download() as download:
        tab.locator("#voyage").get_by_text(label).click()
    return download.value.suggested_filename, download.value.path().read_bytes()


@pytest.mark.parametrize("width", [320, 1280])
def test_from_the_search_to_a_saved_diploma(visitor, address, showcase, width):
    tab = visitor(width, locale="en-US")
    tab.goto(address)
    tab.wait_for_url("**/en/index.html")
    search(tab, " dl/sp5zza/p ")
    tab.wait_for_url("**/awards/en/call/SP5ZZA.html")
    whole = (showcase.output / "diplomas/voyage/main/SP5ZZA.pdf").read_bytes()
    assert saved(tab, "Download the diploma") == ("SP5ZZA-voyage-main.pdf", whole)


def test_an_old_link_leads_to_a_button_that_saves_the_same_bytes(visitor, compact_address, compact_showcase, showcase):
    assert not list(compact_showcase.output.rglob("*.pdf"))
    tab = visitor(locale="en-GB")
    tab.goto(compact_address + "diplomas/voyage/main/SP5ZZA.pdf")
    tab.wait_for_url("**/en/call/SP5ZZA.html#voyage")
    whole = (showcase.output / "diplomas/voyage/main/SP5ZZA.pdf").read_bytes()
    assert saved(tab, "Download the diploma") == ("SP5ZZA-voyage-main.pdf", whole)
    assert saved(tab, "Download QSL cards")[1] == (showcase.output / "cards/voyage/SP5ZZA.pdf").read_bytes()

    tab.route("**/SP5ZZA.part", lambda route: route.fulfill(status=404))
    tab.get_by_text("Download the diploma").click()
    expect(tab.get_by_role("alert")).to_contain_text("The download failed")


def test_without_scripts_results_are_reached_and_the_button_says_what_it_needs(visitor, compact_address):
    tab = visitor(java_script_enabled=False)
    tab.goto(compact_address)
    tab.get_by_role("link", name="English").click()
    tab.get_by_role("button", name="Search").click()
    tab.get_by_role("link", name=re.compile("^DL1ZZA – ")).click()
    tab.get_by_role("link", name="SP5ZZA").click()
    expect(tab.locator("#voyage noscript p").first).to_be_visible()
    assert "turn on JavaScript" in tab.locator("#voyage .diploma").inner_text()


def test_the_search_forgives_how_a_callsign_is_typed(visitor, address):
    tab = visitor()
    tab.goto(address + "en/index.html")
    meant = {
        "spøzzf": "SP0ZZF",
        "SP 5 ZZA": "SP5ZZA",
        "sp5zza p": "SP5ZZA",
        "SP5ZZA/QRP": "SP5ZZA",
        "VP2E / K1ZZA": "K1ZZA",
        "SP5ZZA-7": "SP5ZZA",
        "SР5ZZА": "SP5ZZA",  # with Cyrillic letters
        "sp9 1234": "SP9-1234",
        "sm/sq8zzb": "SQ8ZZB",
        "SP9ZZH": None,
        "../": None,
    }
    assert {typed: tab.evaluate("typed => awardsite.callsigns.find(typed)", typed) for typed in meant} == meant


def test_a_suggestion_is_chosen_by_keyboard_and_remembered(visitor, address):
    tab = visitor()
    tab.goto(address + "en/events/voyage/rules.html")
    tab.get_by_role("combobox").press_sequentially("sq8")
    expect(tab.get_by_role("option")).to_have_text(["SQ8ZZA", "SQ8ZZB"])
    assert violations(tab, "header") == []
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        tab.keyboard.press(key)
    tab.wait_for_url("**/en/call/SQ8ZZB.html#voyage")
    tab.get_by_role("link", name="Polski").click()
    tab.wait_for_url("**/pl/call/SQ8ZZB.html#voyage")
    expect(tab.get_by_role("combobox")).to_have_value("SQ8ZZB")


@pytest.mark.parametrize("start", ["en/index.html", "en/call/SP5ZZB.html"])
def test_a_callsign_that_is_not_found_gets_near_misses_and_help(visitor, address, start):
    tab = visitor()
    tab.goto(address + start)
    if "index" in start:
        search(tab, "sp5zzb")
    expect(tab.get_by_role("status")).to_contain_text("SP5ZZB is not in the logs")
    expect(tab.get_by_role("status").get_by_role("listitem")).to_contain_text(["SP5ZZA was logged: could that be you?"])
    expect(tab.get_by_text("write to awards@example.org")).to_be_visible()
    expect(tab.get_by_role("row", name="SP2ZZC 30 April 2025")).to_be_visible()


def test_mistyped_addresses(visitor, address):
    tab = visitor(locale="pl")
    for typed, page in {"en/call/sp5zza": "en/call/SP5ZZA", "dl1zza": "pl/call/DL1ZZA"}.items():
        tab.goto(address + typed)
        tab.wait_for_url(f"{address}{page}.html")
    tab.goto(address + "en/a/b/%E0.html")
    expect(tab.get_by_role("heading", level=2).first).to_have_text("Nie ma takiej strony")


def test_the_search_on_the_404_page_answers_in_the_visitors_language(visitor, address):
    tab = visitor(locale="en-GB")
    tab.goto(address + "nowhere")
    search(tab, "k1zza")
    expect(tab).to_have_url(address + "en/call/K1ZZA.html")


def test_the_rules_print_from_the_first_sheet_without_menus(visitor, address):
    tab = visitor(1280)
    tab.goto(address + "en/events/voyage/rules.html")
    first_sheet = pypdfium2.PdfDocument(tab.pdf())[0].get_textpage().get_text_bounded()
    assert "The event runs from" in first_sheet and "Statistics" not in first_sheet


def test_a_page_that_the_index_names_but_the_host_lacks_starts_no_loop(visitor, address, showcase):
    tab = visitor()
    tab.route("**/en/call/K1ZZA.html", lambda route: route.fulfill(status=404, path=showcase.output / "404.html"))
    tab.goto(address + "en/call/K1ZZA.html")
    expect(tab.get_by_role("status")).to_contain_text("K1ZZA is not in the logs")


def test_an_index_of_100_000_callsigns_is_searched_from_a_few_small_files(visitor, address):
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXY"
    starts = [f"{a}{b}{digit}Z{c}" for a in letters[:16] for b in letters for digit in range(10) for c in letters]
    calls = [start + letters[number % 23] for number, start in enumerate(starts)]
    index, asked = dict(search_index.index_files(calls)), []

    def serve(route):
        asked.append(index[re.search(r"search/\w+\.js", route.request.url)[0]])
        route.fulfill(body=asked[-1], content_type="text/javascript")

    tab = visitor()
    tab.route("**/search/*.js*", serve)
    tab.goto(address + "en/index.html")
    wanted = calls[54_321]
    assert tab.evaluate("call => awardsite.callsigns.find(call)", wanted) == wanted
    assert wanted in tab.evaluate("call => awardsite.callsigns.near(call, 99)", "Z" + wanted[1:])
    assert len(calls) == 100_000 and len(json.dumps(asked)) < 120_000


@pytest.mark.parametrize(("locale", "language"), [("pl-PL", "pl"), ("ja", "en")])
def test_the_root_follows_the_browser_and_works_from_a_local_folder(visitor, showcase, locale, language):
    tab = visitor(locale=locale)
    tab.goto((showcase.output / "index.html").as_uri())
    tab.wait_for_url(f"**/{language}/index.html")
    search(tab, "k1zza")
    expect(tab.get_by_role("heading", level=1)).to_have_text("K1ZZA")


def test_contacts_are_saved_as_adif(visitor, address, tmp_path):
    tab = visitor()
    tab.goto(address + "en/call/SP5ZZA.html")
    name, adif = saved(tab, "Download as ADIF")
    (tmp_path / name).write_bytes(adif)
    rows = csv.DictReader(io.StringIO(awardsite("read", tmp_path / name).stdout))
    assert [" ".join(row[key] for key in ("signed", "time", "band", "mode")) for row in rows] == [
        "SQ8ZZA 2025-04-12T10:00Z 40m SSB",
        "SQ8ZZA 2025-04-12T10:30Z 40m SSB",
        "SQ8ZZA 2025-04-13T11:00Z 20m FT4",
        "SM/SQ8ZZB 2025-04-14T12:00Z 80m CW",
        "SQ8ZZA 2025-04-15T13:00Z 40m RTTY",
    ]
    assert b"<MODE:4>MFSK <SUBMODE:3>FT4 <STATION_CALLSIGN:8>SP5ZZA/P" in adif
    with tab.expect_download() as download:
        tab.locator("#running").get_by_text("Download as ADIF").click()
    without_times = download.value.path().read_text("utf-8")
    assert "<QSO_DATE:8>20250429" in without_times and "TIME_ON" not in without_times


def test_anyone_can_check_a_number(visitor, address, showcase):
    tab = visitor()
    tab.goto(address + "en/events/old/register.html")
    holders = dict(row.split() for row in showcase.cells("diplomas", "number callsign", "old"))
    for number in ("150", "100", "250", "9999"):
        tab.get_by_label("Number").fill(f"no. {number}")
        tab.get_by_role("button", name="Check").click()
        if number in holders:
            expect(tab.locator("tr:target")).to_contain_text(holders[number])
        else:
            expect(tab.get_by_text("no diploma with this number")).to_be_visible()
        tab.wait_for_load_state()


@pytest.mark.parametrize(("language", "width", "scheme"), [("pl", 320, "dark"), ("en", 1280, "light")])
def test_every_kind_of_page_is_accessible_and_fits(visitor, address, language, width, scheme):
    tab, faults = visitor(width, color_scheme=scheme), []
    too_wide = "[...document.querySelectorAll('html, section')].some(e => e.scrollWidth > e.clientWidth)"
    for path in KINDS_OF_PAGE:
        tab.goto(f"{address}{language}/{path}")
        tab.evaluate("document.fonts.ready.then(() => {})")
        # Rows beyond the first few are all alike, and axe is slow on hundreds.
        tab.evaluate("document.querySelectorAll(':is(tr, .directory a):nth-child(n+15)').forEach(e => e.remove())")
        faults += [(path, found) for found in violations(tab)]
        faults += [(path, "too wide")] * tab.evaluate(too_wide)
    assert faults == []


def test_the_root_page_is_accessible(visitor, address):
    tab = visitor()
    tab.route("**/site.js*", lambda route: route.fulfill(body="", content_type="text/javascript"))
    tab.goto(address)
    assert violations(tab) == []
