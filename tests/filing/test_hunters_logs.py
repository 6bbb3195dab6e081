"""A hunter's own log, from `add` to the site."""

import textwrap

import pytest

from tests.diplomas import pdfs
from tests.filing.test_add import run_add
from tests.sites import EVENT, SiteFolder, qso, snapshot

OPEN = EVENT.replace("[[points]]", 'danish = ["OZ*"]\n\n[[points]]') + '[claims]\nstations = ["danish"]\n'
NOW = "--now", "2025-05-01"


def own(call, time="2025-04-12 10:00", **fields):
    return qso(call, time, **{"station": "DL1ZZB"} | fields)


def add(site, *records, name="sent.adi", options=(), score=False):
    return run_add(site, site.write(name, "<EOH>\n" + "".join(records)), *options, *NOW, score=score)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.event(OPEN + "[diplomas]\ncards = true\n")
    site.log(qso("DL1ZZB"), qso("DL1ZZD", "2025-04-13 10:00"), qso("F5ZZC", "2025-04-14 10:00"))
    log = own("SQ8ZZA"), own("OZ1ZZE", name="Jens"), own("SQ8ZZA", "2025-04-13 10:01"), own("G4ZZX")
    site.added = add(site, *log, score=True)
    site.build()
    return site


def test_add_knows_a_hunters_log_and_stores_only_the_events_stations(built):
    assert "voyage, DL1ZZB (a hunter's own log): 3 contacts, 3 new, 0 problems" in built.added.stdout
    stored = next(built.root.glob("logs/voyage/claims/uploads/DL1ZZB/*.adi")).read_text()
    assert stored.count("<EOR>") == 3 and "G4ZZX" not in stored and "Jens" not in stored


def test_a_claimed_contact_is_marked_wherever_it_shows_and_its_station_is_no_activator(built):
    rows = built.cells("contacts", "callsign station status note")
    assert rows[:3] == ["DL1ZZB OZ1ZZE counted claimed", "DL1ZZB SQ8ZZA counted ", "DL1ZZB SQ8ZZA not_in_log "]
    page = (built.output / "en/call/DL1ZZB.html").read_text("utf-8")
    assert page.count("s own log.") == page.count("data-claimed") == 1
    [cards] = (path for path in built.output.rglob("DL1ZZB.pdf") if "main" not in path.parts)
    assert ["Claimed in the log of" in pdfs.text_of(cards, page) for page in (0, 1)] == [True, False]
    assert "OZ1ZZE" not in (built.output / "en/events/voyage/activators.html").read_text("utf-8")
    assert not (built.output / "en/call/OZ1ZZE.html").exists()


def test_the_organiser_is_shown_the_near_callsign_everywhere(built):
    explained = built.run("explain", "DL1ZZB", *NOW).stdout
    for text in (built.added.stdout, built.run("check", *NOW).stdout, explained):
        assert "SQ8ZZA logged DL1ZZD at 2025-04-13 10:00 (logs/voyage/log.adi:3)" in text
    assert "OZ1ZZE has sent no log" in explained
    data = (built.output / "assets/manage/data.js").read_text("utf-8").replace(" ", "")
    assert '"logged":"DL1ZZD","correct":"DL1ZZB"' in data and "2025-04-13T10:00:00" in data


def test_the_correction_that_is_shown_settles_it_in_an_event_without_claims(site):
    site.log(qso("DL1ZZD"), qso("DL1ZZD", "2025-04-13 10:00"))
    shown = add(site, own("SQ8ZZA"), score=True).stdout
    site.write("events/voyage/corrections.toml", textwrap.dedent(shown.partition("corrections.toml:\n")[2]))
    result = site.build("--strict")
    assert site.cells("contacts", "callsign status") == ["DL1ZZB counted", "DL1ZZD counted"]
    assert "hint" not in result.stdout


def test_a_log_that_may_be_an_unlisted_activators_is_a_hunters_only_if_someone_says_so(site):
    log = own("SQ8ZZA"), own("G4ZZX"), own("G4ZZY"), own("SQ8ZZB", station="DL0ZZK", band="20m")
    refused = add(site, *log[:3])
    assert (refused.exit_code, "add it with --hunter DL1ZZB" in refused.stderr) == (1, True)
    assert "under another callsign" in add(site, *log, options=["--hunter", "DL1ZZB"]).stderr
    stored = snapshot(site.root / "logs")
    assert [name.rpartition("/")[0] for name in stored] == ["voyage/claims/uploads/DL1ZZB"]
    assert "No file changed" in add(site, *log, options=["--hunter", "DL1ZZB"]).stdout
    assert "1 contact removed" in site.run("remove", "--event", "voyage", "--hunter", "DL1ZZB").stdout


def test_a_listeners_log_is_not_taken_for_a_hunters(site):
    assert add(site, own("SQ8ZZA", station="DE1ZZZ", comment="wkd DL1ZZB")).exit_code == 1
    assert not (site.root / "logs/voyage/claims").exists()


def test_a_stored_log_spans_the_days_that_were_cut_from_it(site):
    site.event(OPEN)
    days = "2025-01-01 10:00", "2025-04-15 10:00"
    add(site, *(qso("F5ZZC", day, station=None) for day in days), name="OZ1ZZE.adi")
    add(site, own("OZ1ZZE"), own("OZ1ZZE", "2025-04-16 10:00"))
    assert site.run("sql", "select status from contacts where callsign = 'DL1ZZB' order by id").stdout.split() == [
        *("status", "not_in_log", "counted")
    ]


def test_add_keeps_operators_and_satellites(site):
    site.event(EVENT + '[contacts]\nsatellites = false\n[multiplier]\ndistinct = "operators"\n')
    bands = {"40m": {"operator": "SP1ZZO"}, "20m": {"operator": "SP1ZZP/P"}, "80m": {}, "2m": {"sat_name": "SO-50"}}
    add(site, *(qso("DL1ZZB", band=band, **fields) for band, fields in bands.items()))
    explained = site.run("explain", "DL1ZZB", *NOW).stdout
    assert "The total is 15 points times 3 operators" in explained and "Made through a satellite" in explained


def test_an_event_without_listeners_takes_and_scores_none(site):
    site.event(EVENT + "[swl]\naccepted = false\n")
    heard = "date,time,band,mode,heard,working\n2025-04-12,10:00,40m,SSB,SQ8ZZA,DL1ZZA\n"
    refused = site.run("add", site.write("heard.csv", heard), "--listener", "SP9-1234")
    assert (refused.exit_code, "takes no logs of listeners" in refused.stderr) == (1, True)
    site.log(qso("DL1ZZA"))
    site.write("logs/voyage/swl/SP9-1234.csv", heard)
    assert "swl/SP9-1234.csv:1: warning: this event takes no logs of listeners" in site.build().stderr
    assert site.cells("results", "callsign") == ["DL1ZZA"]
