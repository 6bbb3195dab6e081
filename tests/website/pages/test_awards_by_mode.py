"""An award for one mode has its own ranking and score, a diploma shows its endorsements, and holders can be listed."""

import csv
import re

import pypdfium2
import pytest
from PIL import Image

from tests.sites import SiteFolder, qso

EVENT = """\
title = "Modes"
start = 2025-04-12
end = 2025-04-26
stations = { club = ["SQ8ZZA"] }
points = [{ value = 7 }]
awards = [
  { id = "cw", title = "=CW winner", modes = ["CW"], top = 1 },
  { id = "main", title = "Main", points = 14, endorsements = ["band", "mode"] },
  { id = "art", title = "On art", points = 14, endorsements = ["band"], artwork = "art.png" },
  { id = "six", title = "Six", bands = ["6m"] },
  { id = "keyers", title = "Keyers", for = "activators", modes = ["CW"] },
]
"""
NOW = "2025-05-01"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("modes"))
    site.event(EVENT)
    site.write("site.toml", 'hidden = ["SP5ZZH"]\n' + (site.root / "site.toml").read_text("utf-8"))
    Image.new("RGB", (1754, 1240), "#e8dcc0").save(site.root / "events/voyage/art.png")
    contacts = {
        "SP5ZZA": ["40m CW", "40m SSB", "2m CW", "2m SSB", "70cm CW"],
        "DL1ZZA": ["20m CW"],
        "SP5ZZH": ["20m CW"],
    }
    site.log(
        *(
            qso(call, f"2025-04-12 10:0{minute}", *how.split())
            for call, made in contacts.items()
            for minute, how in enumerate(made)
        )
    )
    site.build(now=NOW)
    return site


def words(site, path, part="<table.*</table>"):
    found = re.search(part, (site.output / path).read_text("utf-8"), re.S)[0]
    return " ".join(re.sub("<.*?>", " ", found).split())


def diploma(site, award):
    return pypdfium2.PdfDocument(site.output / f"diplomas/voyage/{award}/SP5ZZA.pdf")[0].get_textpage().get_text_range()


def test_an_award_for_one_mode_is_ranked_and_printed_by_that_mode(built):
    folder = "en/events/voyage/ranking/award"
    assert words(built, f"{folder}/cw/1.html").endswith("QSO 1 SP5ZZA Poland 21 3 2 DL1ZZA Germany 7 1")
    assert words(built, f"{folder}/keyers/1.html") == "Place Callsign Country QSO 1 SQ8ZZA 5"
    assert "Nobody has a contact" in words(built, f"{folder}/six/1.html", "<main.*</main>")
    for page in ("index", "ranking"):
        assert "ranking/award/cw/1.html" in (built.output / f"en/events/voyage/{page}.html").read_text("utf-8")
    assert "21" in diploma(built, "cw").split() and "35" not in diploma(built, "cw").split()


def test_endorsements_are_on_the_diploma_and_the_page(built):
    assert "Endorsement: 40m, 2m, CW, SSB" in diploma(built, "main")
    assert "Endorsement: 40m, 2m" in diploma(built, "art")
    assert "Wyróżnienie: 40m, 2m, CW, SSB" in words(built, "pl/call/SP5ZZA.html", "<main.*</main>")


def test_the_postal_list_has_each_shown_holder_and_never_replaces_another(built):
    for _ in range(2):
        assert built.run("export", "--list", "--now", NOW).exit_code == 0
    lists = [built.root / "exported/holders.csv", built.root / "exported/holders-2.csv"]
    assert {path.read_bytes() for path in lists} == {(built.output / "assets/manage/voyage-holders.csv").read_bytes()}
    rows = list(csv.DictReader(lists[0].read_text("utf-8-sig").splitlines()))
    assert [(row["callsign"], row["title"], row["number"], row["address"]) for row in rows] == [
        ("SP5ZZA", "'=CW winner", "1", ""),
        ("SP5ZZA", "Main", "1", ""),
        ("SP5ZZA", "On art", "1", ""),
        ("SQ8ZZA", "Keyers", "1", ""),
    ]


@pytest.mark.parametrize("texts", ["", 'texts = [{ text = "{endorsements}", x = 100, y = 150 }]\n'])
def test_check_warns_if_the_artwork_has_no_place_for_endorsements(site, texts):
    site.event(EVENT + "[diplomas]\nfields.callsign = { x = 100, y = 100 }\n" + texts)
    Image.new("RGB", (1754, 1240), "#e8dcc0").save(site.root / "events/voyage/art.png")
    warned = re.findall(r"event.toml:(\d+): warning: no text on the artwork shows the end", site.run("check").stderr)
    assert warned == ([] if texts else ["9"])
