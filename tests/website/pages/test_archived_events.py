"""Old events past the size budget: what their pages say, and what a hunter does with them in Chromium."""

import gzip
import json
import re
import shutil

import pytest
from PIL import Image
from playwright.sync_api import expect

from site_builder import build
from site_builder.website.archive import scores
from tests.diplomas import pdfs
from tests.sites import SiteFolder
from tests.website.accessibility import violations
from tests.website.pages.conftest import _hosted
from tests.website.pages.showcase import EVENTS, SITE, broken_links, files, read, words, write_showcase
from tests.website.pages.test_own_diploma import named, save
from tests.website.pages.test_running_event import ask

NOW = "2026-06-01T12:00"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    site = write_showcase(tmp_path_factory.mktemp("whole"))
    site.event(EVENTS["voyage"].replace("cards = true", 'cards = true, artwork = "art.jpg"'))
    halves = Image.new("RGB", (1900, 1340), "wheat")
    halves.paste("lightblue", (0, 0, 950, 670))
    pdfs.put_picture(site, "art.jpg", halves)
    site.write("events/running/issued.csv", "award,number,callsign,issued_on\npodium,7,SP5ZZA,2025-05-11\n")
    site.build(now=NOW)
    return site


@pytest.fixture(scope="module")
def archived(whole, tmp_path_factory):
    site = SiteFolder(shutil.copytree(whole.root, tmp_path_factory.mktemp("archived") / "site"))
    site.write("site.toml", f"size_budget_mb = 0.1\n{SITE}")
    site.build(now=NOW)
    return site


@pytest.fixture(scope="module")
def addresses(whole, archived):
    with _hosted(whole) as of_whole, _hosted(archived) as of_archived:
        yield {"whole": of_whole, "archived": of_archived}


def line(site, callsign, event, language="en"):
    return words(re.search(f'<p id="{event}">.*?</p>', read(site, f"{language}/call/{callsign}.html"))[0])


def test_pages_and_csv_files_keep_their_addresses(whole, archived):
    before, after = (
        {n: data for n, data in files(s).items() if n.endswith((".html", ".csv"))} for s in (whole, archived)
    )
    assert before.keys() == after.keys()
    assert all(after[name] == data for name, data in before.items() if name.endswith(".csv"))
    assert broken_links(archived) == []
    for name in ("ranking", "register"):
        tables = [re.findall("<table.*</table>", read(s, f"en/events/old/{name}.html")) for s in (whole, archived)]
        assert words(tables[0][0]) == words(tables[1][0])


def test_results_can_be_read_without_scripts(archived):
    assert line(archived, "SP5ZZA", "voyage") == "The voyage 2025 15 points · Place 1 Award, no. 2 Contacts (CSV)"
    assert "As a listener: 5 points · Place 1" in line(archived, "SP9-1234", "voyage")
    assert re.search(r"As an activator: \d+ QSO", line(archived, "SQ8ZZA", "voyage"))
    assert "Place" not in line(archived, "SP3ZZD", "voyage")
    assert "Rejs 2025 15 punktów" in line(archived, "SP5ZZA", "voyage", "pl")
    assert 'href="../../data/voyage/contacts.csv"' in read(archived, "en/call/SP5ZZA.html")
    assert "turn on JavaScript" in read(archived, "en/call/SP5ZZA.html")


def test_no_pack_holds_a_hidden_callsign_or_a_closed_diploma(archived):
    packs = {name: gzip.decompress(data) for name, data in files(archived).items() if name.endswith(".pack")}
    assert any(b"SP5ZZA" in data for data in packs.values())
    assert not [name for name, data in packs.items() if re.search(b"SP9ZZH|QQ9ZZH|SP9-7777|Kowalski", data)]
    assert not list(archived.output.glob("diplomas/old/*"))


def test_the_oldest_events_are_archived_first_and_never_the_last(whole, tmp_path, monkeypatch):
    site = SiteFolder(shutil.copytree(whole.root, tmp_path / "site"))

    def archived_events(now):
        result = site.build("--preview", now=now)
        return re.findall(r"(\w+): .*archived to fit", result.stdout), "over its budget" in result.stderr

    # Without a budget in site.toml, the usual one decides, and passing it is no fault.
    for module in (build, scores):
        monkeypatch.setattr(module, "MEGABYTE", 10_000)
    assert archived_events("2026-05-01") == (["voyage", "old"], False)
    assert archived_events("2025-06-15") == (["old"], False)
    site.write("site.toml", f"size_budget_mb = 5000\n{SITE}")
    assert archived_events(NOW) == ([], False)


@pytest.mark.parametrize(
    ("language", "call"), [("en", "SP5ZZA"), ("pl", "SP5ZZA"), ("en", "SP9-1234"), ("pl", "DL1ZZA")]
)
def test_an_opened_entry_has_the_same_figures_and_contacts(visitor, addresses, language, call):
    tab, shown = visitor(), []
    for address in addresses.values():
        tab.goto(f"{address}{language}/call/{call}.html#voyage")
        expect(tab.locator("#voyage .log")).to_be_visible()
        shown.append(
            tab.locator("#voyage > :is(h2, dl, .log, .notice)").evaluate_all("all => all.map(e => e.outerHTML)")
        )
    assert shown[0] == shown[1]


@pytest.mark.parametrize(("call", "numbers"), [("SP5ZZA", ["7", "1"]), ("SQ8ZZB", ["8", "1"])])
def test_each_diploma_of_an_opened_entry_has_its_own_number(visitor, addresses, call, numbers):
    tab = visitor()
    tab.goto(f"{addresses['archived']}en/call/{call}.html#running")
    expect(tab.locator("#running .diploma > h3 > small")).to_have_text([f"Diploma no. {each}" for each in numbers])


def test_own_templates_get_the_real_callsign_and_number(archived, visitor, tmp_path):
    site = SiteFolder(shutil.copytree(archived.root, tmp_path / "site"))
    site.write(
        "themes/default/templates/callsign/diploma.html",
        "{% macro render(event, award, diploma, download, window, page) %}"
        "<h4>{{ '%03d'|format(diploma.number) }} {{ download.file_name|lower if download }}</h4>{% endmacro %}",
    )
    site.write(
        "themes/default/templates/callsign/archived/diploma.html",
        "{% macro render(event, award, diploma) %} #{{ '%03d'|format(diploma.number) }}{% endmacro %}",
    )
    site.build(now=NOW)
    assert "#002" in line(site, "SP5ZZA", "voyage")
    with _hosted(site) as address:
        tab = visitor()
        tab.goto(f"{address}en/call/SP5ZZA.html#voyage")
        expect(tab.locator("#voyage h4")).to_have_text("002 sp5zza-voyage-main.pdf")


def test_jpeg_artwork_is_stored_once_and_other_artwork_keeps_its_picture(whole, archived, tmp_path):
    assert [len(list(site.output.glob("specimens/voyage/artwork.*"))) for site in (whole, archived)] == [1, 0]
    site = SiteFolder(shutil.copytree(archived.root, tmp_path / "site"))
    site.event(EVENTS["voyage"].replace("cards = true", 'artwork = "art.png"'))
    pdfs.put_picture(site, "art.png")
    site.build(now=NOW)
    [backdrop, *_] = json.loads(read(site, "specimens/voyage/main/blank.json"))["layers"][0]
    assert Image.open(site.output / backdrop).size == (1600, 1132)


def test_reading_events_together_changes_no_file(archived, tmp_path, monkeypatch):
    site = SiteFolder(shutil.copytree(archived.root, tmp_path / "site"))
    shutil.rmtree(site.root / ".awardsite-cache")
    monkeypatch.setattr(build, "_CONTACTS_A_QUERY", 0)
    site.build(now=NOW)
    assert files(site) == files(archived)


def test_a_hunter_opens_an_old_event_and_saves_its_diploma(visitor, addresses, whole, tmp_path):
    tab = visitor(320)
    tab.goto(addresses["archived"] + "en/call/SP5ZZA.html")
    assert violations(tab) == []
    assert tab.evaluate("document.documentElement.scrollWidth") <= 320
    tab.route("**/*.pack", lambda route: route.fulfill(status=404), times=1)
    tab.get_by_role("button", name="Open: The voyage").click()
    expect(tab.get_by_role("alert")).to_contain_text("The download failed")
    tab.get_by_role("button", name="Open: The voyage").click()
    entry = tab.locator("#voyage")
    expect(entry.locator(".log")).to_contain_text("2025-04-14 12:00")
    expect(entry).to_be_focused()

    published = whole.output / "diplomas/voyage/main/SP5ZZA.pdf"
    expect(entry.get_by_role("img", name="Your diploma")).to_be_visible()
    assert save(entry, "Download the diploma", tmp_path).read_bytes() == published.read_bytes()
    cards = save(entry, "Download QSL cards", tmp_path)
    assert cards.read_bytes() == (whole.output / "cards/voyage/SP5ZZA.pdf").read_bytes()
    assert save(entry, "Download as ADIF", tmp_path).read_text().count("<EOR>") == 5
    with_name = named(entry, "Żaneta Łęcka", tmp_path)
    assert with_name.read_bytes().startswith(published.read_bytes())
    assert "Żaneta Łęcka" in pdfs.text_of(with_name)
    assert pdfs.differing_spots(Image.open(save(entry, "Download as a picture", tmp_path)), with_name) == 0


@pytest.mark.parametrize("page", ["ranking", "register"])
def test_old_links_and_tables_lead_to_the_open_entry(visitor, addresses, page):
    tab = visitor(locale="en-GB")
    tab.goto(addresses["archived"] + f"en/events/voyage/{page}.html")
    tab.get_by_role("link", name="SP5ZZA").click()
    expect(tab.locator("#voyage .log")).to_be_visible()
    tab.goto(addresses["archived"] + "diplomas/voyage/main/SP5ZZA.pdf")
    expect(tab.locator("#voyage").get_by_text("Download the diploma")).to_be_visible()


def test_an_old_phone_is_told_why_an_entry_cannot_open(visitor, addresses):
    tab = visitor()
    tab.add_init_script("delete window.DecompressionStream")
    tab.goto(addresses["archived"] + "en/call/SP5ZZA.html#voyage")
    expect(tab.get_by_role("alert")).to_contain_text("This browser is too old")


def test_an_open_entry_stays_open_in_another_language_and_knows_its_callsign(visitor, addresses):
    tab = visitor()
    tab.goto(addresses["archived"] + "pl/call/SP5ZZA.html")
    tab.locator("#voyage button").click()
    expect(tab.locator("#voyage .log")).to_be_visible()
    tab.get_by_role("link", name="English").click()
    tab.locator("#voyage").get_by_role("link", name="My contact is missing").click()
    expect(tab.locator("#_missing [name=call]")).to_have_value("SP5ZZA")
    ask(tab, "SQ8ZZA", "2025-04-13", "11:00")
    expect(tab.get_by_text("already on your page")).to_be_visible()
