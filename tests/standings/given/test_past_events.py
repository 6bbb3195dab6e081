"""An event from before the site, from `import` to its pages."""

import re
from datetime import datetime
from urllib.parse import urlsplit

import pytest

from site_builder.config.loading import load_site
from site_builder.problems import Problems
from site_builder.website.archive import scores
from tests.sites import EVENT, SITE, SiteFolder, qso, snapshot

OLD = """\
title = "Old days"
start = 2024-05-09
end = 2024-05-17
[regions]
HOME = { dxcc = [269] }
AWAY = {}
[[awards]]
id = "main"
title = "Award"
"""
TABLE = """\
Wyniki akcji

Lp.;Znak;Imię;Punkty;Nr dyplomu
1;sp9zzd;Jan;90,5;10/2024
2;OK1ZZH;Ota;50;2/2024
3;DL1ZZB/P;Uwe;40;9/2024
4;G4ZZC;Ann;10;
5;F5ZZE;Luc;;<b>$&1
6;SP9-1234;Ewa;8;x
;Razem;;198,5;
"""
MANY = "callsign,number\n" + "".join(f"K{n}ZZA,{n}/2022\n" for n in range(1, 131))


def past_site(root):
    site = SiteFolder(root)
    site.write("site.toml", SITE + 'hidden = ["OK1ZZH"]\n')
    site.log(qso("SP9ZZD"), qso("SP9ZZD", band="20m"))
    site.event(OLD, "old")
    site.imported = site.run("import", site.write("table.csv", TABLE), "--event", "old", "--now", "2025-05-01")
    site.event(EVENT.replace("2025", "2023"), "logged")
    site.write("events/logged/results.csv", "callsign,award,number,points,place\nSP9ZZD,main,7,90,4\n")
    times = ("2023-04-12 10:00", "2023-04-13 10:00")
    site.log(qso("SP9ZZD", times[0]), *(qso("EA1ZZL", time) for time in times), event="logged")
    site.event(OLD.replace("2024", "2022"), "many")
    site.write("events/many/results.csv", MANY)
    return site


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = past_site(tmp_path_factory.mktemp("site"))
    site.build("--strict")
    return site


def text_of(site, page):
    return " ".join(re.sub("<[^>]*>", " ", (site.output / "en" / page).read_text("utf-8")).split())


def test_import_says_what_it_took_and_stores_no_name(built):
    said = " ".join(built.imported.stdout.split())
    assert "Lp. not used Znak the callsign Imię not used Punkty the points" in said
    assert "5 hunters, 1 listener, 5 diplomas. Rows that are left out as totals: 10." in said
    written = (built.root / "events/old/results.csv").read_text("utf-8").splitlines()
    assert written[:2] == ["callsign,award,number,points,place,issued_on,kind", "SP9ZZD,main,10/2024,90.5,,,hunter"]


def test_a_faulty_table_leaves_the_file_as_it_was(built):
    before = snapshot(built.root / "events")
    result = built.run("import", built.write("bad.csv", TABLE.replace("9/2024", "2/2024")), "--event", "old")
    assert result.exit_code == 1
    assert "bad.csv:6: error: the number 2/2024 of the award 'main' is on line 5 too" in result.stderr
    assert snapshot(built.root / "events") == before


def test_the_data_files_hold_what_was_given(built):
    assert built.cells("results", "callsign kind region rank points", "old") == [
        *("SP9ZZD hunter HOME 1 90.5", "DL1ZZB hunter AWAY 3 40", "G4ZZC hunter AWAY 4 10", "F5ZZE hunter AWAY  "),
        "SP9-1234 swl HOME 1 8",
    ]
    diplomas = ["<b>$&1 F5ZZE", "9/2024 DL1ZZB", "10/2024 SP9ZZD", " SP9-1234"]
    assert built.cells("diplomas", "number callsign", "old") == diplomas


def test_logs_only_show_their_contacts(built):
    assert built.cells("results", "callsign rank points region_rank", "logged") == ["SP9ZZD 4 90 "]
    assert built.cells("diplomas", "number callsign", "logged") == ["7 SP9ZZD"]
    assert set(built.cells("contacts", "callsign points status", "logged")) == {"EA1ZZL  logged", "SP9ZZD  logged"}
    assert "2023-04-13 10:00 SQ8ZZA 40m SSB" in text_of(built, "call/EA1ZZL.html")
    assert "EA1ZZL" not in text_of(built, "hall-of-fame.html") + text_of(built, "events/logged/ranking.html")


def test_the_pages_show_the_results_and_promise_nothing(built):
    assert "1 SP9ZZD Poland 3 3 2" in text_of(built, "hall-of-fame.html")
    assert "4 G4ZZC England 10 – F5ZZE France –" in text_of(built, "events/old/ranking.html")
    assert "Diploma no. &lt;b&gt;$&amp;1" in text_of(built, "call/F5ZZE.html")
    numbers = "&lt;b&gt;$&amp;1 F5ZZE 2/2024 Issued; the holder is not shown 9/2024 DL1ZZB 10/2024 SP9ZZD"
    assert numbers in text_of(built, "events/old/register.html")
    pages = [path.relative_to(built.output / "en") for path in built.output.glob("en/events/[ol]*/*.html")]
    for page in (*(page for page in pages if page.name != "embed.html"), "call/DL1ZZB.html"):
        assert "given by the organiser" in text_of(built, page)
        assert not re.search("download|send your log|no logs? |\\bNone\\b", text_of(built, page), re.IGNORECASE), page


def test_no_link_leads_to_a_page_that_such_an_event_lacks(built):
    for page in built.output.glob("en/**/*.html"):
        for link in re.findall(r'href="([^":#]+)[#"]', page.read_text("utf-8")):
            assert (page.parent / link.partition("?")[0]).exists(), (page, link)


def test_nothing_is_numbered_drawn_or_said_of_the_hidden(built):
    assert [path.parent.name for path in built.root.glob("events/*/issued.csv")] == ["voyage"]
    assert {path.name for path in built.output.glob("diplomas/*")} <= {"voyage", "letters"}
    assert not [path for path, data in snapshot(built.output).items() if b"OK1ZZH" in data or "OK1ZZH" in path]


def test_such_an_event_asks_for_no_logs(built):
    state, now = load_site(built.root, Problems()).event("logged").state, datetime(2023, 4, 15)
    assert not state.takes_logs(now)
    assert state.is_closed(now)


@pytest.mark.parametrize(
    ("command", "code", "said"),
    [
        ("explain SP9ZZD", 0, "events/old/results.csv:2: award main, number 10/2024, points 90.5"),
        ("renumber --event old --yes", 1, "the site gives none of its own"),
        ("export --event old", 1, "makes no diplomas or cards"),
        ("export --event old --list", 0, "a list of 4 diplomas"),
    ],
)
def test_commands_answer_for_it(built, command, code, said):
    result = built.run(*command.split(), "--now", "2025-05-01")
    assert (result.exit_code, said in result.output) == (code, True), result.output


def test_the_register_finds_a_number_on_any_of_its_pages(built, chromium):
    with chromium.new_page() as page:
        for typed, holder in (("120/2022", "K120ZZA"), ("007", "K7ZZA"), ("120/2021", None)):
            page.goto((built.output / "en/events/many/register.html").as_uri())
            page.fill("[name=number]", typed)
            page.press("[name=number]", "Enter")
            page.wait_for_selector(f"tr:target:has-text('{holder}')" if holder else ".checker .notice")


def test_the_archive_keeps_it_and_follows_a_change(tmp_path, built, monkeypatch, chromium):
    monkeypatch.setattr(scores, "WORTH_KEEPING", 0)
    site = past_site(tmp_path)
    site.write("site.toml", SITE + 'hidden = ["OK1ZZH"]\nsize_budget_mb = 0.1\n')
    site.build("--jobs", "1")
    assert snapshot(site.output / "data") == snapshot(built.output / "data")
    site.write("events/logged/results.csv", "callsign,points\nSP9ZZD,91\n")
    site.build("--jobs", "1")
    assert site.cells("results", "callsign points", "logged") == ["SP9ZZD 91"]
    assert "90.5 points · Place 1 Award, no. 10/2024" in text_of(site, "call/SP9ZZD.html")
    with chromium.new_page() as page:
        page.route("**/*", lambda route: route.fulfill(path=site.output / urlsplit(route.request.url).path[1:]))
        for call, event, shown in (("F5ZZE", "old", "Diploma no. <b>$&1"), ("EA1ZZL", "logged", "2023-04-13 10:00")):
            page.goto(f"http://localhost/en/call/{call}.html#{event}")
            assert shown in page.wait_for_selector("[data-archived]").inner_text()
