"""The organiser's own clauses, titles and notes on pages, and events without listeners or points."""

import re

import pytest

from tests.sites import SiteFolder, qso

EVENT = """\
title = "Peaks"
start = 2025-04-12
end = 2025-04-26
stations = { club = ["SP2ZZC"], members = ["SQ8ZZA", "SQ8ZZB"] }
groups = { members = { en = "Club members", pl = "Członkowie klubu" } }
station_notes = { SQ8ZZA = "op. <Anna>" }
swl = { accepted = false }
points = [{ value = 0 }]
diplomas = { note = "For {name}" }
awards = [{ id = "a", title = "A" }, { id = "w", title = "Winner", top = 1 }]
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("sheet"))
    site.event(EVENT)
    site.write("events/voyage/rules.en.md", "\ufeff# Fees\r\n\r\nA paper diploma costs a *stamped* envelope.\r\n")
    site.write("events/voyage/Rules.PL.md.txt", "Dyplom papierowy kosztuje znaczek.")
    site.write("events/voyage/about.en.md", "See [the rules](rules.en.md).")
    site.write("events/voyage/regulamin.pl.md", "Lost")
    site.log(qso("DL1ZZA", station="SQ8ZZA"), *(qso("SP5ZZA", band=band, station="SQ8ZZA") for band in ("40m", "20m")))
    return site, site.build(now="2025-04-20").stderr


def page(built, name, language="en"):
    return (built[0].output / language / name).read_text("utf-8")


def test_the_organisers_clauses_end_the_rules(built):
    assert re.search(r"Fees</h3>.*<em>stamped</em>", page(built, "events/voyage/rules.html"), re.S)
    assert re.search("Informacje dodatkowe.*kosztuje znaczek", page(built, "events/voyage/rules.html", "pl"), re.S)
    assert re.search(r'rules.html">the rules</a>', page(built, "events/voyage/index.html"))


def test_a_text_that_no_page_shows_and_a_name_in_a_note_are_reported(built):
    assert "regulamin.pl.md:1: warning: no page shows a text of this name" in built[1]
    assert "event.toml:9: warning: nothing is filled in for {name}" in built[1]


def test_titles_and_notes_stand_where_the_stations_are_listed(built):
    for name in ("index", "rules", "activators", "logs", "missing"):
        assert "op. &lt;Anna&gt;" in page(built, f"events/voyage/{name}.html")
    assert (
        "op. &lt;Anna&gt;" in re.search('class="on-air".*?</section>', page(built, "events/voyage/index.html"), re.S)[0]
    )
    assert "Członkowie klubu" in page(built, "events/voyage/index.html", "pl")


def test_no_page_speaks_of_listeners(built):
    output = built[0].output
    assert list(output.rglob("*listener*")) == []
    texts = {path: path.read_text("utf-8") for path in [*output.rglob("*.html"), output / "sitemap.xml"]}
    assert [path for path, text in texts.items() if re.search("(?i)listener|nasłuch|SWL", text)] == []


def test_an_event_without_points_shows_contacts_and_no_places(built):
    table = re.search("<table.*</table>", page(built, "events/voyage/ranking.html"), re.S)[0]
    assert " ".join(re.sub("<.*?>", " ", table).split()) == "Callsign Country QSO SP5ZZA Poland 2 DL1ZZA Germany 1"
