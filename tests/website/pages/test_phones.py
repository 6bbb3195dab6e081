"""Large text, other languages, apps' own browsers and old phones."""

from playwright.sync_api import expect

from tests.website.pages.test_browser import KINDS_OF_PAGE, saved
from tests.website.pages.test_running_event import ask

expect.set_options(timeout=20_000)


def test_double_text_size_fits_a_narrow_phone(visitor, address):
    tab, too_wide = visitor(360), []
    for path in (*KINDS_OF_PAGE, "events/voyage/report.html", "events/old/register.html"):
        tab.goto(f"{address}pl/{path}")
        tab.add_style_tag(content="html { font-size: 225% }")
        # An event on a callsign's page would scroll by itself.
        widths = "[...document.querySelectorAll('html, .callsign ~ section')].map((each) => each.scrollWidth)"
        if max(tab.evaluate(f"document.fonts.ready.then(() => {widths})")) > 360:
            too_wide.append(path)
    assert too_wide == []
    assert tab.get_by_role("combobox").first.bounding_box()["width"] > 300


def test_a_qr_code_and_a_missing_address_follow_the_reader(visitor, address):
    tab = visitor(locale="de")
    for scanned, page in {
        "pl/call/K1ZZA.html?qr#voyage": "en/call/K1ZZA.html#voyage",
        "pl/call/K1ZZA.html#voyage": "pl/call/K1ZZA.html#voyage",
        "de/call/SP5ZZA.html).": "en/call/SP5ZZA.html",
        "en/events/voyage/k1zza.html": "en/call/K1ZZA.html",
    }.items():
        tab.goto(address + scanned)
        tab.wait_for_url(address + page)
    assert "globe.svg" in tab.locator(".languages").evaluate("menu => getComputedStyle(menu).backgroundImage")
    tab.goto(address + "nowhere")
    expect(tab).to_have_title("There is no such page · Club awards")
    assert tab.locator("header").inner_text().split("\n")[-2:] == ["Club awards", "Search"]


def test_another_language_and_back_keep_what_was_typed_and_opened(visitor, address):
    tab = visitor()
    tab.goto(address + "en/events/old/missing.html")
    assert "This event is closed" in ask(tab, "SP2ZZC", "2024-06-01", "12:00")
    tab.get_by_role("link", name="Polski").click()
    expect(tab.get_by_role("status")).to_contain_text("Ta akcja jest zamknięta")
    tab.goto(address + "en/events/voyage/index.html")
    tab.get_by_text("Data and a leaderboard").click()
    tab.get_by_role("link", name="Polski").click()
    expect(tab.locator("#_embed")).to_be_visible()
    tab.goto(address + "en/call/SP5ZZA.html#voyage")
    tab.locator("#voyage input").fill("Anna")
    tab.locator("#voyage dd a").first.click()
    expect(tab.locator("tr.asked")).to_contain_text("SP5ZZA")
    tab.go_back()
    expect(tab.locator("#voyage input")).to_have_value("Anna")


def test_a_link_to_a_number_finds_its_page(visitor, address):
    tab = visitor()
    tab.goto(address + "en/events/old/register.html#main:205")
    expect(tab.locator("tr:target td").first).to_have_text("205")
    tab.goto(address + "en/events/old/register.html#main:250")
    expect(tab.get_by_text("no diploma with this number")).to_be_visible()


def test_a_page_from_the_browsers_cache_offers_the_newer_results_at_once(visitor, address):
    tab = visitor()
    tab.route("**/events.json", lambda route: route.fulfill(json={"built": "2025-05-01T12:01:00Z"}))
    tab.goto(address + "en/call/SP5ZZA.html#voyage")
    expect(tab.get_by_role("button", name="Show the newer results")).to_be_visible()
    expect(tab.get_by_role("img", name="Your diploma")).to_be_attached()
    with tab.expect_download(), tab.expect_request("**/main/SP5ZZA.pdf"):
        tab.get_by_text("Download as a picture").click()


def test_facebooks_browser_is_told_how_to_save(visitor, address):
    tab = visitor(user_agent="Mozilla/5.0 (iPhone) [FBAN/FBIOS;FBAV/440.0]")
    tab.goto(address + "en/call/SP5ZZA.html")
    expect(tab.locator(".diploma + .in-app")).to_contain_text("Open the page in your usual browser")
    tab.locator("#old").get_by_text("Download as ADIF").click()
    expect(tab.locator("#old .in-app textarea")).to_have_value(tab.url)


def test_a_browser_that_cannot_unpack_still_saves_the_diploma(visitor, compact_address, showcase):
    tab = visitor()
    tab.add_init_script("delete window.DecompressionStream")
    tab.goto(compact_address + "en/call/SP5ZZA.html#voyage")
    whole = (showcase.output / "diplomas/voyage/main/SP5ZZA.pdf").read_bytes()
    assert saved(tab, "Download the diploma")[1] == whole
