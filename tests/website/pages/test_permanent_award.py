"""A site with an award that has run for thirty years, beside a dated event that is running and two old ones."""

import json
import re
import subprocess
from datetime import datetime

import pytest

from site_builder.config.languages import load_language
from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.rules.wording.endorsements import endorsed_for
from site_builder.website.archive.scores import old_events
from tests.sites import EVENT, SiteFolder, qso, require

CLUB = """
title = "Club award"
start = 1996-05-10
timezone = "Europe/Warsaw"
stations = { members = ["SQ8ZZA", "SQ8ZZB"] }
groups = { members = { pl = "Członkowie", en = "Members" } }
points = [{ value = 10 }]
[[awards]]
id = "main"
title = "Main"
points = 10
first_number = 412
step = 100
endorsements = ["year", "group", "band"]
"""
NOW = "2026-04-14"
LINE = "Endorsement: 210 points, 40m, Members, 1997–2009, 2011–2025"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("permanent"))
    for year in (2024, 2026):
        site.event(EVENT.replace("2025", str(year)), f"voyage-{year}")
    site.event(CLUB, "club")
    years = [qso("DL1ZZA", f"{year}-06-01 10:00") for year in range(1997, 2026) if year != 2010]
    site.log(*years, qso("G4ZZC", "2062-06-01 10:00"), event="club")
    site.log(qso("DL1ZZA", "2026-04-12 10:00"), qso("OK1ZZD", "2026-04-12 10:05"), event="voyage-2026")
    site.warnings = site.build(now=NOW).stderr
    return site


def page(site, path):
    return (site.output / path).read_text("utf-8")


def test_nothing_speaks_of_an_end(built):
    for path in built.output.rglob("*"):
        if path.suffix in (".html", ".xml", ".ics", ".json", ".csv") or path.name == "data.js":
            assert not re.search(r"\b(2199|2200)(\b|01)", path.read_text("utf-8")), path
    assert not (built.output / "en/events/club/report.html").exists()
    assert "since 10 May 1996" in page(built, "en/events/club/index.html")
    assert "DTEND;VALUE=DATE:19960511" in page(built, "en/events/club/event.ics")
    assert json.loads(page(built, "events.json"))["events"][-1]["end"] is None
    assert "<title>1997: 1</title>" in page(built, "en/events/club/statistics.html")
    assert all("become public" in page(built, f"en/events/club/{name}.html") for name in ("logs", "activators"))


def test_the_dated_event_comes_first(built):
    headings = re.findall("<h2>(.*?)</h2>", page(built, "en/index.html"))
    assert headings == ["On the air now", "Permanent awards", "Finished events"]
    assert re.findall(r'<section id="([^"]+)', page(built, "en/call/DL1ZZA.html")) == ["voyage-2026", "club"]
    assert "events/club/" not in page(built, "en/call/OK1ZZD.html")
    old = old_events(load_site(built.root, Problems()), datetime(2030, 1, 1))
    assert [event.id for event in old] == ["voyage", "voyage-2024"]


def test_a_contact_far_ahead_is_shown_and_warned_about_but_gets_no_number(built):
    assert "2062-06-01" in built.warnings and "2062-06-01" in page(built, "en/call/G4ZZC.html")
    assert built.cells("diplomas", "number callsign", "club") == ["412 DL1ZZA"]


def test_the_table_lists_every_endorsement_and_the_diploma_sums_them_up(built):
    [listed] = built.cells("diplomas", "endorsements", "club")
    assert listed.startswith("40m, 110, 210, 1997, 1998, 1999") and listed.endswith("2025, members")
    assert LINE in page(built, "en/call/DL1ZZA.html")
    command = [require("pdftotext"), built.output / "diplomas/club/main/DL1ZZA.pdf", "-"]
    text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert "210 punktów, 40m, Członkowie, 1997–2009, 2011–2025" in text


def test_a_long_list_is_cut_and_its_rest_is_counted(built):
    event = load_site(built.root, Problems()).event("club")
    lines = "\n".join(["band 40m", *(f"reference ZS-{number:03}" for number in range(1, 51))])
    words = endorsed_for(event, event.rules.awards[0], lines, load_language("en", None, Problems()), 36)
    assert words == "Endorsement: 40m, ZS-001, ZS-002, ZS-003 (+47)"


def test_the_register_knows_the_earlier_numbers(built, chromium):
    tab = chromium.new_page()
    tab.goto((built.output / "en/events/club/register.html").as_uri())
    for number, answer in (("17", "from the club's earlier"), ("411", "from the club's earlier"), ("999", "holds no")):
        tab.fill(".checker input", number)
        tab.click(".checker button")
        tab.locator(".checker .notice:visible", has_text=answer).wait_for(timeout=5000)
        assert tab.locator(".checker .notice:visible").count() == 1
    tab.close()


def test_a_changed_first_number_moves_no_recorded_one(site):
    records = []
    for first, call in ((412, "DL1ZZA"), (500, "DL1ZZB"), (1, "DL1ZZC")):
        site.event(CLUB.replace("412", str(first)))
        site.log(*(records := [*records, qso(call)]))
        site.build()
    assert site.cells("diplomas", "number callsign") == ["412 DL1ZZA", "500 DL1ZZB", "501 DL1ZZC"]


def test_new_permanent_awards(site):
    site.event(CLUB, "club")
    assert site.run("new-event", "copy", "--from", "club").exit_code == 0
    assert site.run("new-event", "fresh", "--permanent", "--start", "2001-01-01").exit_code == 0
    loaded = load_site(site.root, Problems())
    made = [loaded.event(name).rules for name in ("copy", "fresh")]
    assert [(str(each.start), each.end, each.awards[0].first_number) for each in made] == [
        ("1996-05-10", None, 1),
        ("2001-01-01", None, 1),
    ]
