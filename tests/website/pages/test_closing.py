"""The end of an event on its pages: provisional results, the report, notices, grants and operators."""

import html
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.sites import EVENT, SITE, SiteFolder, qso, require, snapshot

RULES = (
    EVENT
    + """
[[awards]]
id = "cup"
title = "Cup"
top = 1

[[awards]]
id = "crew"
title = "Crew"
for = "operators"
contacts = 2

[results]
final = 2025-05-04

[[notices]]
date = 2025-04-15
text = { pl = "Dołącza latarnia.", en = "The <lighthouse> joins us." }

[[notices]]
date = 2025-05-02
text = "Two days are left."
"""
)
CORRECTIONS = """
[[grant]]
callsign = "SP9ZZS"
award = "main"
reason = "With thanks for the antenna."

[[grant]]
callsign = "SP9ZZH"
award = "main"
reason = "A hidden sponsor."

[[strike]]
station = "SQ8ZZB"
start = 2025-04-14T07:00:00
end = 2025-04-14T11:00:00
reason = "Another club's event."
"""
LOG = [
    *(qso("DL1ZZE", f"2025-04-1{day} 10:00", operator="SP1ZZX") for day in (2, 3)),
    qso("DL1ZZE", "2025-04-15 10:00", station="SP2ZZC", operator="SP1ZZX/P"),
    *(qso("SP5ZZF", f"2025-04-1{day} 11:00", operator="SP1ZZH") for day in (2, 3)),
    *(
        qso("K1ZZG", f"2025-04-14 {clock}", band, station="SQ8ZZB")
        for clock, band in (("11:00", "40m"), ("11:01", "20m"))
    ),
]
ATOM = "{http://www.w3.org/2005/Atom}"


def built(folder, now):
    site = SiteFolder(folder)
    site.write("site.toml", SITE + 'hidden = ["SP9ZZH", "SP1ZZH"]\n')
    site.event(RULES)
    site.write("events/voyage/corrections.toml", CORRECTIONS)
    site.log(*LOG)
    assert site.build(now=now).stderr == ""
    return site


@pytest.fixture(scope="module")
def waiting(tmp_path_factory):
    return built(tmp_path_factory.mktemp("waiting"), "2025-05-01T23:59")


@pytest.fixture(scope="module")
def final(tmp_path_factory):
    return built(tmp_path_factory.mktemp("final"), "2025-05-05")


def page(site, name, folder="events/voyage"):
    return (site.output / "en" / folder / f"{name}.html").read_text("utf-8")


def news(site):
    entries = ElementTree.parse(site.output / "en/feed.xml").iter(f"{ATOM}entry")
    return {entry.findtext(f"{ATOM}id").partition("#")[2]: entry.findtext(f"{ATOM}summary") for entry in entries}


@pytest.mark.parametrize("name", ["index", "ranking", "report", "register", "embed"])
def test_results_are_provisional_through_the_last_day(waiting, final, name):
    assert "The results are provisional: logs are accepted until 4 May 2025 inclusive." in page(waiting, name)
    assert "provisional" not in page(final, name)


def test_activators_and_listeners_are_told_the_deadline(waiting, final):
    for name in ("rules", "activators", "logs"):
        assert "logs must arrive by 4 May 2025 inclusive" in page(waiting, name)
    assert "The last day for logs was 4 May 2025." in page(final, "logs")
    for name, folder in (("logs", "events/voyage"), ("SQ8ZZA", "call")):
        assert ["send your log" in page(site, name, folder).lower() for site in (waiting, final)] == [True, False]
    assert ["Export the event" in page(site, "logs") for site in (waiting, final)] == [True, False]
    assert "Deadline: 4 May 2025" in page(waiting, "listeners")


def test_only_the_cup_waits(waiting, final):
    ordinary = ["main 1 DL1ZZE 15", "main 2 SP5ZZF 10", "main 4 SP9ZZS 0"]
    columns = "award number callsign points"
    assert waiting.cells("diplomas", columns) == [*ordinary, "crew 1 SP1ZZX 0"]
    assert final.cells("diplomas", columns) == [*ordinary, "cup 1 DL1ZZE 15", "crew 1 SP1ZZX 0"]


def test_a_notice_shows_from_its_day_on(waiting, final):
    assert "The &lt;lighthouse&gt; joins us." in page(waiting, "index")
    assert "Two days" not in page(waiting, "index")
    assert page(final, "index").index("Two days") < page(final, "index").index("lighthouse")
    assert news(waiting)["notice-2025-04-15-1"] == "The <lighthouse> joins us."
    assert news(final).keys() - news(waiting).keys() == {"notice-2025-05-02-1", "final"}


def test_the_feed_names_the_winners_once_they_are_final(waiting, final):
    assert "DL1ZZE" not in str(news(waiting))
    assert news(final)["final"] == (
        "Winners – Hunters: DL1ZZE; Poland: SP5ZZF; Rest of Europe: DL1ZZE; Rest of the world: K1ZZG; "
        "Cup: 1. DL1ZZE (15 points)."
    )


def test_the_report_as_plain_text(final):
    text = html.unescape(re.search(r"(?s)<textarea[^>]*>(.*?)</textarea>", page(final, "report"))[1])
    blocks = text.split("\n\n")
    assert blocks[1:3] == [
        "Contacts: 6\nHunters: 3\nCountries: 3\nDiplomas: 5",
        "Hunters\n1. DL1ZZE (15 points)\n2. SP5ZZF (10 points)\n3. K1ZZG (5 points)",
    ]
    assert "Award\n3 diplomas issued\nDL1ZZE (15 points)\nSP5ZZF (10 points)\nSP9ZZS" in blocks
    assert blocks[-3:] == [
        "Thank you to the activators\nSQ8ZZA (4 QSO), SP2ZZC (1 QSO), SQ8ZZB (1 QSO)",
        "Thank you to the operators\nSP1ZZX (3 QSO)",
        "The whole ranking: https://example.org/awards/en/events/voyage/ranking.html",
    ]


def test_a_sponsor_and_an_operator_have_pages_but_no_place(final):
    assert "With thanks for the antenna." in page(final, "SP9ZZS", "call")
    assert "As an operator" in page(final, "SP1ZZX", "call")
    assert "SP1ZZX" in page(final, "activators")
    assert final.cells("results", "callsign") == ["DL1ZZE", "SP5ZZF", "K1ZZG"]


def test_a_granted_diploma_claims_no_contacts(final):
    def text(award, call):
        path = final.output / f"diplomas/voyage/{award}/{call}.pdf"
        return subprocess.run([require("pdftotext"), path, "-"], capture_output=True, text=True, check=True).stdout

    assert "on the occasion of the event" in text("main", "SP9ZZS")
    assert "points" not in text("main", "SP9ZZS").lower()
    assert "points" in text("main", "DL1ZZE").lower()
    assert "is awarded to the operator" in text("crew", "SP1ZZX")


def test_struck_hours_end_with_their_last_minute(final):
    assert [row["status"] for row in final.rows("contacts") if row["callsign"] == "K1ZZG"] == ["struck", "counted"]
    assert "Another club" in page(final, "K1ZZG", "call")


def test_a_hidden_sponsor_or_operator_is_nowhere(final):
    files = snapshot(final.output)
    assert [name for name, data in files.items() if re.search(rb"SP[19]ZZH", name.encode() + data)] == []


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (
            "SP9ZZS",
            "granted the award main by [[grant]] at corrections.toml:2\n  With thanks for the antenna.\n  Diploma 4",
        ),
        ("SP1ZZX", "operator of SP2ZZC, SQ8ZZA, 3 contacts with 1 hunter, rank 1\n  Award crew (Crew): earned"),
        ("DL1ZZE", "goes to the first 1 once the results are final"),
    ],
)
def test_explain(waiting, call, said):
    output = waiting.run("explain", call, "--now", "2025-05-01").stdout
    assert said in output
    assert output.endswith("The results are provisional through 2025-05-04\n")


def test_without_such_an_award_no_operator_is_published_and_a_cup_warns_of_missing_logs(tmp_path):
    site = SiteFolder(tmp_path)
    site.event(EVENT + '[[awards]]\nid = "cup"\ntitle = "Cup"\ntop = 1\n[multiplier]\ndistinct = "operators"\n')
    site.log(*LOG[:2])
    assert site.run("check", "--now", "2025-04-20").stderr == ""
    assert "top places, but no log has come from SP2ZZC, SQ8ZZB" in site.build().stderr.replace(" and ", ", ")
    assert not any(b"SP1ZZX" in data for data in snapshot(site.output).values())
    assert news(site)["ended"].startswith("Winners – Hunters: DL1ZZE; Cup: 1. DL1ZZE")


def test_an_award_for_operators_warns_if_no_log_names_one(site):
    site.event(RULES)
    site.log(qso("DL1ZZE"))
    assert "the award 'crew' is for operators, but no log names one" in site.run("check", "--now", "2025-04-13").stderr


def test_a_copy_moves_the_last_day_and_leaves_notices_and_records_behind(final, tmp_path):
    site = SiteFolder(shutil.copytree(final.root, tmp_path / "site", ignore=shutil.ignore_patterns("output")))
    assert site.run("new-event", "again", "--from", "voyage", "--start", "2026-04-11").exit_code == 0
    files = snapshot(site.root / "events/again")
    assert sorted(files) == ["corrections.toml", "event.toml"]
    assert b"final = 2026-05-03" in files["event.toml"] and b"notices" not in files["event.toml"]
    said = site.run("new-event", "fresh", "--start", "2024-06-01", "--end", "2024-06-07").stdout
    assert "has passed, so add its logs with --event fresh" in said
    assert "\nfinal = 2024-06-21 " in (site.root / "events/fresh/event.toml").read_text("utf-8")
