"""Contacts that are scored as they stand, but that the build doubts."""

import pytest

from site_builder.standings.scoring.warnings import likely_miscopies
from tests.sites import EVENT, SiteFolder, qso
from tests.standings.scoring.scored import Scored

PREFIXES = ["SV9", "9A", "S51", "DL1/P", "RR73"]
RUN_IN = ["ZP123DL1ZZB", "ZP123G4ZZC", "DL1ZZB599", "599DL1ZZB", "5NNG4ZZC", "K1Z599"]
REAL = ["JY1", "3Z9Z9Z", "E74K13", "S512IAPMC", "3DA0ZZ", "9A201DFG", "BV100", "2E0ZZB", "M1ZZB", "MW1ZZB/P", "GB1ZZB"]
HUNTERS = ["DL1ZZB", "G4ZZC", "F5ZZE"]


def session(hour, minute=0, day=13, **fields):
    return [qso(call, f"2025-04-{day} {hour:02}:{minute + 4 * n:02}", **fields) for n, call in enumerate(HUNTERS)]


def heard(station, day, hour):
    return "".join(f"2025-04-{day},{hour}:{4 * n:02},40m,SSB,{station},{call}\n" for n, call in enumerate(HUNTERS))


@pytest.fixture(scope="module")
def scored(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("site"))
    site.log(*map(qso, PREFIXES + RUN_IN + REAL), name="calls.adi")
    site.log(*(qso("SP5ZZA", band=band, sat_name="RS-12") for band in ("15m", "20m", "160m", "2m")), name="sat.adi")
    for event in ("copies", "late", "local", "future"):
        site.event(EVENT, event)
    site.log(*session(10), name="a.adi", event="copies")
    site.log(*session(15, 31), name="b.adi", event="copies")
    site.log(*session(10, 1, day=14), *session(12, band="20m"), name="c.adi", event="copies")
    for event, second_hour in (("late", 10), ("local", 12)):
        site.log(*session(10), name="a.adi", event=event)
        site.log(*session(10, day=14, station="SQ8ZZB"), name="b.adi", event=event)
        for listener in ("SP9-1234", "SP9-5678"):
            lines = heard("SQ8ZZA", 13, 12) + heard("SQ8ZZB", 14, second_hour)
            site.write(f"logs/{event}/swl/{listener}.csv", "date,time,band,mode,heard,working\n" + lines)
    ahead = {"SP5ZZA": "2025-04-16 14:00", "SP5ZZB": "2025-04-16 14:01"}
    site.log(*map(qso, ahead), *(qso(call, time) for call, time in ahead.items()), event="future")
    return Scored(site.root, "2025-04-16")


def found(scored, *kinds):
    return [problem for problem in scored.problems if problem.kind in kinds]


def test_odd_calls_and_satellites(scored):
    problems = found(scored, "call_is_only_a_prefix", "call_with_exchange", "satellite_on_long_band")
    assert [(each.kind, each.line, each.values["times"]) for each in problems] == [
        ("call_is_only_a_prefix", 2, len(PREFIXES)),
        ("call_with_exchange", 2 + len(PREFIXES), len(RUN_IN)),
        ("satellite_on_long_band", 3, 2),
    ]


def test_british_calls_stay_apart_with_a_hint(scored):
    [hint] = [hint for hint in likely_miscopies(scored.results.db) if "letter of the region" in hint]
    assert "MW1ZZB and M1ZZB" in hint


def test_copies_that_lie_hours_apart(scored):
    [problem] = found(scored, "copies_hours_apart")
    assert (problem.path, problem.values["hours"]) == ("logs/copies/b.adi", "5.5")


def test_listeners_outvote_a_station_unless_they_are_off_against_all(scored):
    assert [(each.path, each.values["hours"]) for each in found(scored, "local_time_by_other_logs")] == [
        ("logs/late/a.adi", "2"),
        ("logs/local/swl/SP9-1234.csv", "-2"),
        ("logs/local/swl/SP9-5678.csv", "-2"),
    ]


def test_a_contact_over_14_hours_ahead_earns_no_number(scored):
    assert scored.diplomas("future") == ["main 1 SP5ZZA"]


def test_a_club_call_with_its_operators_and_a_call_that_is_too_long(site, tmp_path):
    site.event(EVENT.replace("SP2ZZC", "TM5Z") + '[claims]\nstations = ["TM5Z"]\n')
    log = tmp_path / "log.adi"
    log.write_text("".join(qso(call, station="TM5Z/F4ZZB") for call in ("DL1ZZB", "DL1" + "Z" * 30)))
    assert "more than 32 characters" in site.run("add", log, "--station", "TM5Z", "--now", "2025-04-16").stderr
    site.log(qso("TM5Z/F4ZZB", "2025-04-14 10:00", station="G4ZZC"), name="claims/G4ZZC.adi")
    line = "2025-04-12,10:00,40m,SSB,TM5Z/F4ZZB,DL1ZZB"
    site.write("logs/voyage/swl/NL-1234.csv", f"date,time,band,mode,heard,working\n{line}\n")
    assert Scored(site.root, "2025-04-16").points("voyage") == ["DL1ZZB 5", "G4ZZC 5", "NL-1234 5"]


def test_add_knows_a_listeners_table_by_its_name_but_not_a_parks_log(site, tmp_path):
    table, park = tmp_path / "NL-1234.csv", tmp_path / "DL-02335.adi"
    table.write_text("Date (YYYY-MM-DD),Time (UTC),Band,Mode,Heard,Working\n" + heard("SQ8ZZA", 13, 10))
    park.write_text("".join(session(10)))
    assert site.run("add", table, park, "--now", "2025-04-16").exit_code == 0
    assert Scored(site.root, "2025-04-16").contacts("voyage", "NL-1234") == "5 repeat repeat"
