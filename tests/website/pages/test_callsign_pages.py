"""A callsign's page shows the effect of every rule."""

import re

import pytest

from site_builder.website.pages.callsign import batches
from tests.output.shortcuts import shared_scores  # noqa: F401
from tests.sites import EVENT, qso
from tests.website.pages.showcase import CROWD, MARKUP, NOW, entry, files, read, text, write_showcase

pytestmark = pytest.mark.usefixtures("shared_scores")


def test_events_stand_newest_first_with_diplomas_at_the_top(showcase):
    page = read(showcase, "en/call/SP5ZZA.html")
    assert re.findall(r'<section id="(\w+)"', page) == ["running", "voyage", "old"]
    assert entry(showcase, "SP5ZZA", "voyage").startswith("The voyage 12–20 April 2025 Award Diploma no. 2 Download")


@pytest.mark.parametrize(
    ("callsign", "event", "expected"),
    [
        ("SP5ZZA", "voyage", "Points 15 Counted contacts 3 Place 1 Place: Poland 1"),
        ("SP5ZZA", "voyage", "What was missing 20 points to Premium"),
        ("DL1ZZA", "voyage", "5 points to Award 30 points"),
        ("SP5ZZA", "voyage", "Station 80m 40m 20m SQ8ZZA SSB FT4 SM/SQ8ZZB CW Other stations: SP2ZZC"),
        ("SP5ZZA", "voyage", "10:30 SQ8ZZA 40m SSB 0 Repeats an earlier contact: 2025-04-12 10:00."),
        ("SP5ZZA", "voyage", "20m FT4 5 Logged as SP5ZZA/P."),
        ("SP5ZZA", "voyage", "RTTY 0 This mode does not count."),
        ("SP5ZZA", "voyage", f"Struck by the organiser. The organiser's note: {MARKUP}"),
        ("DL1ZZA", "voyage", "The organiser's note: A slip of the pen"),
        ("SP3ZZD", "voyage", "Disqualified by the organiser The organiser's note: Broke the rules"),
        ("SP9-1234", "voyage", "As a listener Points 5"),
        ("SP9-1234", "voyage", "0 Not found in the activator's log. Heard with SP5ZZA."),
        ("SP5ZZA", "running", "Silver Earned Diplomas can be downloaded from 12 May 2025."),
        ("SP5ZZA", "running", "Bronze – earned, and replaced by a higher award."),
        ("SP5ZZA", "running", "Podium – for the first 3 places."),
        ("SP5ZZA", "running", "What you still need Sweep work SM/SQ8ZZB"),
        ("SP5ZZA", "running", "Still to work: SM/SQ8ZZB"),
        ("SP5ZZA", "running", "SP2ZZC 40m SSB 3.5 Bonus: 1.5 points."),
        ("SP5ZZA", "running", "SQ8ZZA 40m SSB 1 The limit of points from this station is reached."),
        ("SQ8ZZB", "running", "Ranked among the activators who hunt Points 2"),
        ("SQ8ZZA", "running", "As an activator Contacts 4 Hunters 2 Place 1"),
        ("SQ8ZZA", "running", "Operator: 1 more contact"),
        ("SP5ZZA", "old", "Diplomas could be downloaded until 31 January 2025."),
    ],
)
def test_what_the_page_says(showcase, callsign, event, expected):
    assert expected in entry(showcase, callsign, event)


def test_the_bar_shows_the_condition_furthest_from_being_met(showcase):
    bars = re.findall(r'<label>([^<]*)<progress max="100" value="(\d+)"', read(showcase, "en/call/SP5ZZA.html"))
    assert bars == [("Sweep", "66"), ("20 points to Premium", "42")]


def test_a_repeat_links_to_the_contact_that_counted(showcase):
    page = read(showcase, "en/call/SP5ZZA.html")
    anchor = re.search(r'href="#([^"]+)">2025-04-12 10:00', page)[1]
    assert f'<tr id="{anchor}"><td>2025-04-12 10:00' in page


def test_nothing_is_offered_while_the_window_is_shut(showcase):
    assert "Download the diploma" not in entry(showcase, "SP5ZZA", "old") + entry(showcase, "SP5ZZA", "running")


def test_pages_and_shared_files_are_small(site):
    days = range(12, 17)
    site.log(*(qso(call, f"2025-04-{day} 10:00", f"{day % 2 * 20 + 20}m") for call in CROWD[:3] for day in days))
    site.build()
    assert len(read(site, f"pl/call/{CROWD[0]}.html").encode()) < 3300
    assert len((read(site, "assets/site.css") + read(site, "assets/site.js")).encode()) < 60_000


def test_a_closed_events_page_changes_only_with_its_own_results_and_drafts_are_marked(site):
    site.event(EVENT + "\n[diplomas]\nfrom = 2025-04-21\n")
    own = [qso("SP5ZZA"), qso("SP5ZZA", "2025-04-12 11:00"), qso("SP5ZZA", band="20m")]
    site.log(*own)
    site.build("--preview")
    assert "Award Draft Diploma no. 1" in entry(site, "SP5ZZA", "voyage")
    assert "Draft" in text(site, "en/events/voyage/register.html")
    site.build(now="2025-07-01")
    before = read(site, "en/call/SP5ZZA.html")
    site.log(qso("DL1ZZA"), *own)
    site.build(now="2025-08-01")
    assert read(site, "en/call/SP5ZZA.html") == before and "Draft" not in before

    site.log(own[0])
    site.build(now="2025-08-01")
    assert "Diploma no. 1 Withdrawn: the logs no longer meet its conditions." in entry(site, "SP5ZZA", "voyage")


def test_pages_with_many_stations_are_the_same_with_a_sites_own_templates(site):
    stations = [f"SQ{number % 10}Z{chr(65 + number // 10)}A" for number in range(62)]
    site.event(
        f'title = "Many"\nstart = 2025-04-12\nend = 2025-04-20\npoints = [{{ value = 1 }}]\n'
        f'awards = [{{ id = "main", title = "Award", points = 500 }}]\n'
        f'station_notes = {{ {stations[0]} = "</table> & {{0}}" }}\n[stations]\nall = {stations}\n'
    )
    for at, station in enumerate(stations):
        hunters = ["SP5ZZA", *["SP5ZZB"] * (at < 2), *["SP5ZZC"] * 2 * (at < 1)]
        contacts = [qso(call, f"2025-04-12 10:0{minute}", station=station) for minute, call in enumerate(hunters)]
        site.log(*contacts, name=f"{station}.adi")
    site.build()
    filled_in = files(site)
    assert b"&lt;/table&gt; &amp; {0}" in filled_in["en/call/SP5ZZC.html"]
    site.write("themes/default/templates/base.html", '{% extends "base.html" %}')
    site.build()
    assert [name for name, data in files(site).items() if "/call/" in name and data != filled_in[name]] == []


def test_the_plain_way_in_small_batches_gives_the_same_bytes(showcase, tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 7)
    plain = write_showcase(tmp_path)
    plain.write("themes/default/templates/base.html", '{% extends "base.html" %}')
    plain.build(now=NOW)
    expected, found = files(showcase), files(plain)
    assert [name for name in expected | found if expected.get(name) != found.get(name)] == []
