"""The hunters of all events, and each one's totals."""

import re

from tests.sites import SITE, qso
from tests.website.pages.showcase import CROWD, broken_links, read, text


def test_hunters_are_ranked_by_diplomas_then_events_then_contacts(showcase):
    assert "QSO 1 SP5ZZA Poland 2 3 7 2 SP1ZYA Poland 1 1 1 2 SP1ZYB" in text(showcase, "en/hall-of-fame.html")
    tables = "".join(read(showcase, f"en/hall-of-fame{end}.html").partition("<table")[2] for end in ("", "/2"))
    others = ["SP5ZZA", "DL1ZZA", "G4ZZA", "K1ZZA", "SP0ZZF", "SQ8ZZB"]
    assert sorted(re.findall(r"call/([\w-]+)\.html", tables)) == sorted(CROWD + others)
    assert '<a href="hall-of-fame.html">Hall of fame' in read(showcase, "en/index.html")


def test_a_diploma_whose_window_has_closed_still_counts(showcase):
    page = text(showcase, "en/call/SP5ZZA.html")
    assert "SP5ZZA 2 diplomas 3 events 7 QSO Hall of fame" in page and "Last year 1 diploma" in page


def test_a_hidden_hunter_keeps_the_place_and_a_withdrawn_diploma_does_not_count(site):
    site.write("site.toml", SITE + 'hidden = ["SP9ZZH"]\n')
    site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,1,SP5ZZA,2025-04-21\n")
    site.log(qso("SP9ZZH"), qso("SP9ZZH", band="20m"), qso("SP5ZZA"))
    site.build()
    assert "QSO 2 SP5ZZA Poland 0 1 1 All events" in text(site, "en/hall-of-fame.html")


def test_a_sites_own_page_keeps_its_address(site):
    site.write("content/hall-of-fame.md", "# Our founders\n")
    site.log(qso("SP5ZZA"))
    site.build("--strict")
    assert "SP5ZZA" in text(site, "en/hall-of-fame/1.html") and "SP5ZZA" not in text(site, "en/hall-of-fame.html")
    assert "../hall-of-fame/1.html" in read(site, "en/call/SP5ZZA.html") and broken_links(site) == []


def test_the_podium_never_parts_hunters_who_share_a_place(site):
    for calls, has_podium in ((["SP5ZZA", "DL1ZZA", "G4ZZA"], True), (["SP5ZZA", "DL1ZZA", "G4ZZA", "K1ZZA"], False)):
        site.log(*map(qso, calls))
        site.build()
        assert ('class="podium"' in read(site, "en/hall-of-fame.html")) == has_podium
