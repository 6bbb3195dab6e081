"""`explain` and `sql`."""

import pytest

from tests.sites import EVENT, SITE, qso

RULES = """\
title = "Voyage"
start = 2025-04-12
end = 2025-04-20
stations = { members = ["SQ8ZZA", "SQ8ZZB"], club = ["SP2ZZC"] }
[[points]]
value = 2.5
[[factors]]
regions = ["EU"]
value = 2
[[bonuses]]
value = 1
[[caps]]
points = 8
[[awards]]
id = "bronze"
title = "Bronze"
points = 5
[[awards]]
id = "silver"
title = "Silver"
points = 8
replaces = ["bronze"]
[[awards]]
id = "gold"
title = "Gold"
points = 20
needs = [{ stations = ["club"] }]
[[awards]]
id = "winner"
title = "Winner"
top = 1
[[awards]]
id = "operator"
title = "Operator"
for = "activators"
contacts = 100
"""


def explain(site, call, now="2025-05-01"):
    result = site.run("explain", call, "--now", now)
    assert (result.exit_code, result.stderr) == (0, "")
    return "\n".join(" ".join(line.split()) for line in result.stdout.splitlines())


def test_explain_shows_every_rule(site):
    site.event(RULES)
    site.log(qso("DL1ZZA"), qso("DL1ZZA/P", "2025-04-12 11:00"), qso("DL1ZZA", "2025-04-13 10:00"))
    text = explain(site, "dl1zza/p")
    for expected in (
        "8 points from 2 contacts, rank 1 among hunters",
        "2025-04-12T10:00Z SQ8ZZA 40m SSB 6 counted logs/voyage/log.adi:2\n"
        "2.5 points by event.toml:5, times 2 by event.toml:7, plus a bonus of 1",
        "0 repeat logs/voyage/log.adi:3\nRepeats an earlier contact: the one of 2025-04-12T10:00Z\nSigned as DL1ZZA/P",
        "cut to 2 by the cap of 8 on SQ8ZZA",
        "Award bronze (Bronze): earned at 2025-04-12T10:00Z; replaced by silver\n",
        "Award silver (Silver): earned at 2025-04-13T10:00Z; diploma 1, not recorded yet",
        "Award gold (Gold): still to do: collect 12 more points (has 8 of 20); work SP2ZZC",
        "Award winner (Winner): earned at 2025-04-12T10:00Z, place 1",
    ):
        assert expected in text
    assert "goes to the first 1 once the event has ended" in explain(site, "DL1ZZA", now="2025-04-14")
    assert "make 100 counted contacts (has 3)" in explain(site, "SQ8ZZA")
    assert not site.output.exists()
    assert not (site.root / "events/voyage/issued.csv").exists()


def test_explain_shows_corrections_and_records_that_went_elsewhere(site):
    site.log(qso("DL1ZZB"), qso("DL1ZZA", station="SP0ZZZ"), qso("DL1ZZA", band="20m"))
    site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,7,DL1ZZA,2025-04-22\n")
    site.write(
        "events/voyage/corrections.toml",
        'callsign = [{ logged = "DL1ZZB", correct = "DL1ZZA", reason = { pl = "Błąd", en = "Miscopied" } }]\n'
        'strike = [{ callsign = "DL1ZZA", band = "20m", reason = "Not completed" }]\n'
        'region = [{ callsign = "DL1ZZA", region = "DX", reason = "Has moved" }]\n',
    )
    text = explain(site, "DL1ZZA")
    for expected in (
        "Corrected by [[callsign]] at corrections.toml:1: Miscopied",
        "Struck by the organiser\nCorrected by [[strike]] at corrections.toml:2: Not completed",
        "Corrected by [[region]] at corrections.toml:3: Has moved",
        "diploma 7 is withdrawn",
        "logs/voyage/log.adi:3: SP0ZZZ is not a station of this event",
    ):
        assert expected in text
    assert "logs/voyage/log.adi:2: 2025-04-12T10:00Z went to DL1ZZA" in explain(site, "DL1ZZB")


def test_explain_shows_a_listener_the_nearest_contact(site):
    site.log(qso("DL1ZZA"))
    site.write(
        "logs/voyage/swl/NL-1234.csv", "date,time,band,mode,heard,working\n2025-04-12,10:40,40m,SSB,SQ8ZZA,DL1ZZA"
    )
    text = explain(site, "NL-1234")
    assert "not_in_log logs/voyage/swl/NL-1234.csv:2" in text
    assert "40 minutes away where 15 are allowed\nHeard working DL1ZZA" in text


def test_explain_an_absent_or_hidden_callsign(site):
    site.write("site.toml", SITE + 'hidden = ["F1ZZH"]\n')
    site.log(qso("DL1ZZA"), qso("F1ZZH"))
    assert explain(site, "DL1ZZB") == "DL1ZZB is in no log of voyage. Similar: DL1ZZA."
    assert "site.toml:4" in explain(site, "F1ZZH")


def test_sql_spells_values_as_the_published_files_do(site):
    site.log(qso("DL1ZZA"))
    query = "select callsign, time, points, points * 20 as points, other, [1] as list from contacts;"
    assert (
        site.run("sql", query).stdout == "callsign,time,points,points,other,list\nDL1ZZA,2025-04-12T10:00Z,5,100,,[1]\n"
    )
    assert site.run("sql", "select 1 as first, 'b' as c", "--format", "table").stdout == "first  c\n1      b\n"
    assert "callsign,VARCHAR" in site.run("sql", "describe results").stdout
    assert "Columns: event, callsign, kind" in site.run("sql").stdout


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("select * from read_text('site.toml')", "cannot use files"),
        ("select * from glob('*')", "cannot use files"),
        ("copy results to 'out.csv'", "only reads"),
        ("select 1; copy results to 'out.csv'", "only reads"),
        ("attach 'out.db'", "only reads"),
        ("set enable_external_access = true", "only reads"),
        ("select pionts from results", "pionts"),
    ],
)
def test_sql_only_reads_the_tables(site, monkeypatch, query, cause):
    monkeypatch.chdir(site.root)
    result = site.run("sql", query)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert list(site.root.glob("out*")) == []


def test_sql_is_shut_off_from_the_network(site):
    query = "select current_setting('enable_external_access'), current_setting('autoload_known_extensions')"
    assert site.run("sql", query).stdout.endswith("false,false\n")


@pytest.mark.parametrize("command", [["sql", "select 1"], ["explain", "DL1ZZA"]])
def test_a_faulty_site_is_reported(site, command):
    site.event(EVENT.replace("value", "valeu"))
    result = site.run(*command)
    assert result.exit_code == 1
    assert result.stderr.startswith("events/voyage/event.toml:10: error")


def test_explain_names_the_gap_the_limit_the_multiplier_and_the_endorsement(site):
    rules = 'bands = ["HF"]\nendorsements = ["band"]\n[contacts]\ngap_minutes = 60\n[multiplier]\ndistinct = "bands"\n'
    rules += '[[limits]]\ncontacts = 2\nper = ["day"]\n[regions]\nNORTH = { prefixes = ["DL1"] }\nALL = {}\n'
    site.event(EVENT + rules)
    modes = {"10:00": "DIGI", "10:20": "CW", "11:00": "FT8", "12:00": "CW", "13:00": "SSB"}
    site.log(*(qso("DL1ZZA", f"2025-04-12 {clock}", mode=mode) for clock, mode in modes.items()))
    text = site.run("explain", "DL1ZZA", "--now", "2025-05-01").stdout
    for line in (
        "The total is 10 points times 1 band, by event.toml:20",
        "The region NORTH goes by prefixes: events/voyage/event.toml:26",
        "Adds 1 to the multiplier: the band 40m is new",
        "20 minutes after the one of 2025-04-12",
        "since DIGI and FT8 may be one mode",
        "event.toml:22 allows 2 contacts for each day",
        "10 points and rank 1 by its own bands and modes; endorsed for 40m",
    ):
        assert line in text
