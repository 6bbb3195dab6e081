"""Pages say what is so about logs, numbers, dates and places. One site holds all the cases."""

import re
from xml.etree import ElementTree

import icalendar
import pytest
from playwright.sync_api import expect

from site_builder.config.languages import load_language
from site_builder.problems import Problems
from site_builder.standings.public.views import PAGE_SIZE
from tests.sites import EVENT, SITE, SiteFolder, qso
from tests.website.pages.conftest import _hosted
from tests.website.pages.showcase import CROWD, broken_links, read, text
from tests.website.pages.test_running_event import ask

NOW = "2025-04-25"
UNCOUNTED = "A log has come, but nothing in it counted"
ATOM = "{http://www.w3.org/2005/Atom}"


@pytest.fixture(scope="module")
def club(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("club"))
    site.write(
        "site.toml",
        SITE.replace('"pl", "en"', '"pl", "de", "en"') + 'contact = "club@example.org"\nhidden = ["SP9ZZH"]\n',
    )
    stations = '["SP2ZZC", "SP2ZZD", "SP2ZZE", "OZ*"]'
    site.event(EVENT.replace('["SP2ZZC"]', stations) + "[swl]\ndeadline = 2025-04-22\n")
    site.write("events/voyage/about.pl.md", "Po polsku.\n")
    site.write("events/voyage/about.en.md", "In English.\n")
    added = 'callsign = "DL1ZZA", station = "SP2ZZC", time = 2025-04-19T10:00:00, band = "40m", mode = "SSB"'
    site.write("events/voyage/corrections.toml", f'add = [{{ {added}, reason = "Paper log" }}]\n')
    sent = site.log(
        qso("DL1ZZA", "2025-04-12 10:00", "20m", "PSK", submode="PSK63"),
        qso("DL1ZZA", "2025-04-12 11:00", "2m", "FM", prop_mode="RPT"),
        qso("DL1ZZA", "2025-04-14 10:00", "13cm", "SSB", sat_name="qo-100"),
        qso("DL1ZZA", "2025-04-14 11:00", "70cm", "FM", sat_name="ask Anna"),
        qso("SP9ZZH", "2025-04-12 08:00"),
        qso("SP9ZZH", "2025-04-12 08:10", "20m"),
        qso("K1ZZA", "2025-04-23 10:00"),
    )
    sent = sent.rename(site.root / "sent.adi")
    assert site.run("add", sent, "--event", "voyage", "--now", NOW).exit_code == 0
    site.log(qso("DL1ZZA", "2024-04-12 10:00", station="SP2ZZD"), name="SP2ZZD.adi")
    site.write("logs/voyage/SP2ZZE.pdf", b"%PDF-1.4\n")
    site.write("logs/voyage/swl/F-12345.txt", "2025-04-12 10:00 20m PSK SQ8ZZA DL1ZZA\n")
    site.event(
        EVENT.replace("04-20", "04-30").replace("The voyage", "Spring") + "[diplomas]\nfrom = 2025-04-13\n", "spring"
    )
    site.log(qso("DL1ZZA", "2024-04-12 10:00"), event="spring")
    site.event(EVENT.replace("2025-", "2023-") + "[swl]\n", "past")
    site.log(qso("DL1ZZB", "2022-04-12 10:00"), event="past")
    site.event('timezone = "Pacific/Auckland"\n' + re.sub("2025-04-..", "2025-06-01", EVENT), "auckland")
    site.build(now=NOW)
    return site


def test_a_log_in_which_nothing_counted_is_not_called_missing(club):
    for page, logs in (
        ("events/voyage/activators", 2),
        ("events/voyage/missing", 3),
        ("search", 4),
        ("call/SP2ZZD", 1),
    ):
        assert len(re.findall(f'logs.html">{UNCOUNTED}', read(club, f"en/{page}.html"))) == logs, page
    for page in ("index", "ranking", "statistics", "embed"):
        assert UNCOUNTED in (said := text(club, f"en/events/spring/{page}.html")) and "No logs have" not in said
    assert UNCOUNTED in text(club, "en/events/past/report.html")
    assert "SP2ZZC No log yet" in text(club, "en/events/voyage/missing.html")
    for page in ("activators", "logs", "missing"):
        assert re.search("SP2ZZC No log(?! yet)", text(club, f"en/events/past/{page}.html")), page
    assert broken_links(club) == []


def test_a_hidden_holders_number_is_issued_and_no_more(club):
    assert "1 Issued; the holder is not shown 2 DL1ZZA" in text(club, "en/events/voyage/register.html")
    assert not [path for path in club.output.rglob("*.*") if path.is_file() and b"SP9ZZH" in path.read_bytes()]


def test_a_whole_day_far_away_is_given_in_utc(club):
    [event] = icalendar.Calendar.from_ical(read(club, "en/events/auckland/event.ics")).events
    assert [str(event[edge].dt) for edge in ("dtstart", "dtend")] == [
        "2025-05-31 12:00:00+00:00",
        "2025-06-01 12:00:00+00:00",
    ]
    for path in ("en/feed.xml", "en/events/auckland/index.html"):
        assert "31 May 2025, 12:00 UTC – 1 Jun 2025, 11:59 UTC" in read(club, path)
    assert "DTSTART;VALUE=DATE:20250412" in read(club, "en/events/voyage/event.ics")


def test_statistics_and_the_feed_claim_nothing_that_is_not_so(club):
    statistics = text(club, "en/events/voyage/statistics.html")
    assert "Germany" in statistics and "France" not in statistics and "Countries 1" in statistics
    feed = ElementTree.fromstring(read(club, "en/feed.xml"))
    dates = {each.findtext(f"{ATOM}title"): each.findtext(f"{ATOM}updated") for each in feed.iter(f"{ATOM}entry")}
    assert dates["Coming soon: The voyage"] == "2025-05-31T12:00:00Z"
    assert feed.findtext(f"{ATOM}updated") == "2025-04-21T00:00:00Z"
    assert not [title for title in dates if "Diplomas" in title]


def test_listeners_are_invited_only_until_their_deadline(club):
    late, open_ = (text(club, f"en/events/{event}/listeners.html") for event in ("voyage", "spring"))
    assert "has passed (22 April 2025)" in late and "send it" not in late
    assert "has passed" not in open_ and "send it" in open_
    assert "is closed" in (closed := text(club, "en/events/past/listeners.html")) and "send it" not in closed


def test_a_callsigns_page_knows_its_build_while_logs_may_still_come(club, showcase):
    assert re.search(f'<section id="voyage"[^>]* data-built="{NOW}T', read(club, "en/call/DL1ZZA.html"))
    assert "data-built" not in read(showcase, f"en/call/{CROWD[0]}.html")


def test_the_rules_explain_variants_of_modes_and_regions(club):
    rules = text(club, "en/events/voyage/rules.html")
    assert "PSK31 and PSK63 are both PSK" in rules and "follows from how you signed" in rules


def test_a_missing_text_falls_back_to_english_and_then_to_the_first_language(club):
    page = text(club, "de/events/voyage/index.html")
    assert "The voyage" in page and "In English." in page and "Rejs" not in page
    german = load_language("de", None, Problems())
    assert german.text({"fr": "a", "en-US": "b"}) == "b" and german.text({"fr": "a", "it": "b"}) == "a"


def test_a_past_hunter_is_told_of_the_running_event(club, showcase):
    assert 'On the air now: <a href="../events/spring/index.html">Spring' in read(club, "en/call/DL1ZZA.html")
    assert "On the air now" not in read(showcase, "en/call/SP5ZZA.html")


def test_the_calendar_can_be_subscribed_to(club):
    assert 'href="events/calendar.html"' in read(club, "en/index.html")
    assert 'href="webcal://example.org/awards/en/calendar.ics"' in read(club, "en/events/calendar.html")


def test_scripts_and_styles_have_a_version_that_follows_only_the_theme(club, showcase):
    versions = re.findall(r'assets/\S*\.(?:js|css)([^"]*)"', read(club, "en/events/voyage/missing.html"))
    assert len(versions) == 3 and len(set(versions)) == 1 and re.fullmatch(r"\?\w{6}", versions[0])
    pages = ("en/call/SP5ZZA.html", "en/events/old/embed.html", "404.html")
    assert len({re.search(r"site\.css\?(\w+)", read(showcase, page))[1] for page in pages}) == 1


def test_each_place_links_to_the_page_that_has_it(showcase):
    assert len(CROWD) > PAGE_SIZE
    pages = set()
    for call in CROWD[PAGE_SIZE - 12 :]:
        links = re.findall(
            r'href="\.\./([^"]*(?:old/ranking|hall-of-fame)[^"]*)"', read(showcase, f"en/call/{call}.html")
        )
        assert len(links) == 3 and all(f">{call}<" in read(showcase, f"en/{link}") for link in links)
        pages.update(links)
    assert len(pages) == 6
    assert 'href="ranking/hunters/2.html" rel="next"' in read(showcase, "en/events/old/ranking.html")
    assert 'rel="next"' not in read(showcase, "en/events/old/ranking/hunters/2.html")


def test_a_hunter_saves_the_contacts_and_asks_about_missing_ones(club, visitor):
    tab = visitor()
    with _hosted(club) as address:
        tab.goto(address + "en/call/DL1ZZA.html")
        with tab.expect_download() as download:
            tab.get_by_text("Download as ADIF").click()
        lines = download.value.path().read_text("utf-8").splitlines()[2:]
        assert [" ".join(re.findall(r"<(?:\w*MODE|SAT_NAME):\d+>(\S+)", line)) for line in lines] == [
            *("PSK PSK63", "FM RPT", "SSB SAT QO-100", "FM SAT", "SSB")
        ]
        expect(tab.get_by_role("alert")).to_contain_text("A logbook may refuse them")

        tab.get_by_role("link", name="My contact is missing").click()
        for station, day, answer in [
            ("SP2ZZC", "13", "No log has come"),
            ("SP2ZZD", "13", UNCOUNTED),
            ("SQ8ZZA", "13", "covers that day"),
            ("SQ8ZZA", "20", "covers that day"),
            ("SQ8ZZA", "14", "Please write to the organiser"),
        ]:
            assert answer in ask(tab, station, f"2025-04-{day}", "18:00"), (station, day)
        ask(tab, "SQ8ZZA", "2025-04-12", "10:05")
        expect(tab.get_by_role("status").get_by_role("link")).to_have_text("2025-04-12 10:00 · SQ8ZZA · 20m · PSK")
        tab.get_by_label("Band").fill("40m")
        expect(tab.get_by_text("This log reaches that far")).to_be_visible()
        ask(tab, "OZ…", "2025-04-12", "10:05")
        tab.get_by_label("The station's callsign").fill("oz1zzd")
        expect(tab.get_by_text("No log has come from")).to_be_visible()
        assert "Your callsign: DL1ZZA\nActivator: OZ1ZZD\nDate" in tab.locator("#_text").input_value()
