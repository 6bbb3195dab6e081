"""The site as a whole: its pages, links, feeds and what it must keep to itself."""

import json
import re
from xml.etree import ElementTree

import pytest

from tests.sites import EVENT, SITE, qso
from tests.website.pages.showcase import BASE_URL, MARKUP, broken_links, files, read, text


def test_no_link_is_broken(showcase, compact_showcase):
    assert broken_links(showcase) == []
    assert broken_links(compact_showcase) == []


def test_a_site_without_events_builds(site):
    site.event(EVENT).unlink()
    (site.root / "events/voyage").rmdir()
    site.build("--strict")
    assert "No event has been announced yet." in text(site, "en/index.html")
    assert broken_links(site) == []


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("index.html", "On the air now 28 April – 10 May 2025 Running"),
        ("index.html", "Upcoming events 1–2 June 2026 Next year Finished events 12–20 April 2025 The voyage"),
        ("index.html", "Results last updated: 1 May 2025, 12:00 UTC"),
        ("events/voyage/index.html", "Award Collect at least 10 points. 1 diploma issued"),
        ("events/voyage/ranking.html", "1 SP5ZZA Poland 15 3 2 DL1ZZA Germany 5 1"),
        ("events/voyage/ranking/hunters/EU/1.html", "QSO 1 DL1ZZA Germany 5 1 1 G4ZZA England 5 1 All events"),
        ("events/voyage/ranking/listeners/1.html", "1 SP9-1234 Poland 5 1"),
        ("events/running/ranking/activators/1.html", "1 SQ8ZZB Poland 2 1"),
        (
            "events/voyage/activators.html",
            "SM/SQ8ZZB Contacts 1 Hunters 1 Bands 80m Modes CW Log until 14 Apr 2025, 12:00",
        ),
        ("events/voyage/activators.html", "SP2ZZC A log has come, but nothing in it counted"),
        ("events/voyage/register.html", "1 SP7ZZW 21 Apr 2025 Withdrawn 2 SP5ZZA 1 May 2025"),
        ("events/voyage/statistics.html", "Contacts by band 80m 1 40m 10 20m 1"),
        ("events/voyage/statistics.html", "13 April 2025: 7"),
        ("events/old/statistics.html", "Contacts over time"),
        ("events/voyage/listeners.html", "has passed (30 April 2025)"),
        (
            "events/voyage/logs.html",
            "SP2ZZC Nothing counted SP2ZZC and ….pdf 0 records in the event's time Line 1: this is a PDF",
        ),
        ("events/voyage/logs.html", "SP9-1234 Read 2 records"),
        ("events/voyage/logs.html", "Line 16: … is not a station of this event"),
        ("events/voyage/embed.html", "1 SP5ZZA Poland 15 3"),
        ("events/next/ranking.html", "No logs have come in yet."),
    ],
)
def test_what_pages_say(showcase, path, expected):
    assert expected in text(showcase, f"en/{path}")


def test_paged_lists_hold_everyone_once(showcase):
    def linked(*paths):
        pages = "".join(read(showcase, f"en/events/old/{path}.html") for path in paths)
        return re.findall(r"call/(\w+)\.html", pages)

    assert linked("ranking", "ranking/hunters/2") == showcase.cells("results", "callsign", "old")
    assert linked("register", "register/main/2", "register/main/3") == showcase.cells("diplomas", "callsign", "old")


def test_every_page_is_marked_as_a_sample(showcase):
    pages = {name: data.decode() for name, data in files(showcase).items() if name.endswith(".html")}
    assert [name for name, page in pages.items() if 'class="sample"' not in page] == []


def test_hidden_hunters_private_contacts_and_names_are_nowhere(showcase):
    private = re.compile(rb"SP9ZZH|QQ9ZZH|SP9-7777|SP1ZZ[XYV]|SP6ZZU|Kowalski", re.IGNORECASE)
    assert [name for name, data in files(showcase).items() if private.search(name.encode() + data)] == []


def test_hidden_times_are_nowhere(showcase):
    pages = {name: data for name, data in files(showcase).items() if name.endswith((".html", ".csv", ".json", ".xml"))}
    assert [name for name, data in pages.items() if re.search(rb"07:[45]\d", data)] == []
    assert "by hour" in text(showcase, "en/events/voyage/statistics.html")
    assert "by hour" not in text(showcase, "en/events/running/statistics.html")


def test_an_organisers_text_stays_text(showcase):
    marked_up = {name: data for name, data in files(showcase).items() if name.endswith((".html", ".xml", ".json"))}
    assert [name for name, data in marked_up.items() if b"<script>" in data] == []
    assert f"Running {MARKUP}" in text(showcase, "en/events/running/index.html")
    assert 'og:title" content="Running &lt;script&gt;alert(1)&lt;/script&gt; &amp; &#34;Co' in read(
        showcase, "en/events/running/index.html"
    )


def test_a_logs_text_stays_text(site):
    site.log(qso("SP5ZZA", mode='<img src="x">&'), qso("<b>SP7ZZQ"), name="a&b 'c'.adi")
    site.build()
    assert [name for name, data in files(site).items() if b'<img src="x"' in data.lower() or b"SP7ZZQ" in data] == []
    assert "a&amp;b &#39;c&#39;.adi" in read(site, "en/events/voyage/logs.html")


def test_language_and_preview_tags(showcase):
    page = read(showcase, "pl/events/voyage/rules.html")
    assert re.findall(r'rel="alternate" hreflang="(\w+)" href="([^"]+)"', page) == [
        (code, f"{BASE_URL}{code}/events/voyage/rules.html") for code in ("pl", "en")
    ]
    tags = dict(re.findall(r'property="og:(\w+)" content="([^"]*)"', page))
    assert (tags["title"], tags["locale"]) == ("Regulamin · Rejs", "pl_PL")
    assert tags["url"] == f"{BASE_URL}pl/events/voyage/rules.html"
    assert (showcase.output / tags["image"].removeprefix(BASE_URL)).is_file()


def test_the_sitemap_names_pages_that_exist(showcase):
    urls = [url[0].text for url in ElementTree.fromstring(read(showcase, "sitemap.xml"))]
    assert f"{BASE_URL}en/events/voyage/index.html" in urls
    assert [url for url in urls if not (showcase.output / url.removeprefix(BASE_URL)).is_file()] == []


def test_the_feed_tells_what_has_happened_newest_first(showcase):
    feed = ElementTree.fromstring(read(showcase, "en/feed.xml"))
    assert [entry.findtext("{*}title") for entry in feed.iterfind("{*}entry")][:4] == [
        "Coming soon: Next year",
        f"On the air: Running {MARKUP}",
        "Finished: The voyage",
        "On the air: The voyage",
    ]


def test_the_calendar_follows_its_standard(showcase):
    data = (showcase.output / "pl/calendar.ics").read_bytes()
    assert max(len(line.decode().encode()) for line in data.split(b"\r\n")) <= 75
    lines = data.decode().replace("\r\n ", "").split("\r\n")
    assert {"DTSTART;VALUE=DATE:20250412", "DTEND;VALUE=DATE:20250421"} <= set(lines)
    assert {"DTSTART:20250428T060000Z", "DTEND:20250511T000000Z"} <= set(lines)
    assert any(line.startswith("SUMMARY:Running " + MARKUP.replace(";", "\\;")) for line in lines)


def test_the_list_of_events(showcase):
    events = {event["id"]: event for event in json.loads(read(showcase, "events.json"))["events"]}
    assert [(name, event["phase"]) for name, event in events.items()][:2] == [
        ("next", "upcoming"),
        ("running", "running"),
    ]
    voyage = events["voyage"]
    assert (voyage["title"]["pl"], voyage["end"], voyage["diplomas"]) == ("Rejs", "2025-04-20T23:59:59Z", 1)


def test_the_blank_log_and_the_upload_form_are_offered(site):
    site.write("site.toml", SITE + '[uploads]\nrepository = "club/awards"\n')
    site.build()
    assert "Stacja słyszana" in read(site, "pl/listener-log.csv")
    assert 'href="https://github.com/club/awards/issues/new?' in read(site, "en/events/voyage/logs.html")
