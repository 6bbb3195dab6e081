"""The sample site at the top of the repository."""

import csv
import shutil
from datetime import date, timedelta

import pytest

from tests.sites import REPOSITORY, SiteFolder, qso
from tests.standings.scoring.scored import Scored
from tools.sample_logs.files import sample_logs

NOW = "2026-06-01"
# From the organisers' sheets: the first day, an ordinary station and its points, and each award's threshold.
EVENTS = {
    "iskra-2025": (date(2025, 4, 12), "SP5AA", 2, {"pl": 30, "eu": 6, "dx": 2}),
    "uboot-2025": (date(2025, 8, 9), "SP8SAN", 5, {"pl": 120, "eu": 60, "dx": 5}),
    "niepodleglosc-2025": (date(2025, 11, 9), "SQ9ITA", 10, {"pl": 120, "premium": 360, "eu": 60, "dx": 10}),
    "warszawa-m20-2026": (date(2026, 1, 23), "SP8RPA", 5, {"pl": 30, "eu": 10, "dx": 5}),
    "syrena-2026": (date(2026, 3, 20), "DK5YL", 10, {"pl": 70, "specjalista": 140, "premium": 210, "eu": 40, "dx": 10}),
}
SPECIAL = {"iskra-2025": (["SP2PMW", "SP2MWZ"], "4"), "uboot-2025": (["HF30PMW", "SQ5MKM"], "10")}
PREFIXES = {"pl": "SP1", "specjalista": "SP2", "premium": "SP3", "eu": "DL1", "dx": "JA1"}
SLOTS = [
    (day, band, mode) for day in (0, 1, 2) for band in ("80m", "40m", "20m", "15m") for mode in ("SSB", "CW", "FT8")
]


@pytest.fixture(scope="module")
def sample():
    return Scored(REPOSITORY, NOW)


@pytest.fixture(scope="module")
def at_thresholds(tmp_path_factory):
    """The sample's rules with other logs: ZZA is at each threshold, and ZZB's last contact is a minute too early."""
    site = SiteFolder(tmp_path_factory.mktemp("thresholds"))
    shutil.copy(REPOSITORY / "site.toml", site.root)
    shutil.rmtree(site.root / "events")
    left_out = shutil.ignore_patterns("issued.csv", "corrections.toml")
    shutil.copytree(REPOSITORY / "events", site.root / "events", ignore=left_out)
    for event, (start, station, value, thresholds) in EVENTS.items():
        records = [qso("SP9ZZC", f"{start} 10:00", station=special) for special in SPECIAL.get(event, [[]])[0]]
        for award, points in thresholds.items():
            for number, (day, band, mode) in enumerate(SLOTS[: points // value], 1):
                time = f"{start + timedelta(day)} 10:{number:02}"
                records.append(qso(f"{PREFIXES[award]}ZZA", time, band, mode, station))
                if number == points // value:
                    time = f"{start - timedelta(1)} 23:59"
                records.append(qso(f"{PREFIXES[award]}ZZB", time, band, mode, station))
        site.log(*records, event=event)
    site.build(now=NOW)
    return site


@pytest.mark.parametrize(("event", "award"), [(event, award) for event, facts in EVENTS.items() for award in facts[3]])
def test_an_award_is_earned_at_its_threshold_and_not_just_below(at_thresholds, event, award):
    _, _, value, thresholds = EVENTS[event]
    at, below = (f"{PREFIXES[award]}ZZ{letter}" for letter in "AB")
    results = at_thresholds.cells("results", "callsign points", event)
    assert {f"{at} {thresholds[award]}", f"{below} {thresholds[award] - value}"} <= set(results)
    holders = [row["callsign"] for row in at_thresholds.rows("diplomas", event) if row["award"] == award]
    assert at in holders
    assert below not in holders
    assert {call[:2] for call in holders} == {at[:2]}


@pytest.mark.parametrize("event", SPECIAL)
def test_special_stations_give_more(at_thresholds, event):
    rows = [row for row in at_thresholds.rows("contacts", event) if row["callsign"] == "SP9ZZC"]
    assert [row["points"] for row in rows] == [SPECIAL[event][1]] * 2


def test_the_logs_are_what_the_generator_gives():
    folder = REPOSITORY / "logs"
    files = {path.relative_to(folder).as_posix(): path for path in folder.glob("*/**/*") if path.is_file()}
    generated = sample_logs(REPOSITORY)
    assert sorted(name for name, path in files.items() if not path.name.startswith(".")) == sorted(generated)
    assert [name for name, content in generated.items() if files[name].read_bytes() != content] == []
    assert sum(map(len, generated.values())) < 2_000_000


def test_it_is_marked_as_a_sample_and_gives_no_warning(sample):
    assert sample.results.site.settings.sample
    assert list(map(str, sample.problems)) == []


def test_every_award_is_earned_and_in_each_event_by_a_listener_too(sample):
    issued = "from diplomas where status = 'issued'"
    assert set(sample.lines(f"select event, award {issued}")) == {f"{e} {a}" for e, f in EVENTS.items() for a in f[3]}
    assert set(sample.lines(f"select event {issued} and kind = 'swl'")) == set(EVENTS)


def test_the_logs_hold_the_usual_mistakes(sample):
    statuses = "counted own_call outside_period band mode talkgroup no_reports repeat late not_in_log"
    assert set(sample.lines("select status from contacts")) == set(statuses.split())
    assert set(sample.lines("select region from results where callsign = 'SN3ZZD'")) == {"EU"}


def test_the_ledgers_are_complete_so_that_a_build_changes_no_file(sample):
    for event in EVENTS:
        with (REPOSITORY / f"events/{event}/issued.csv").open(encoding="utf-8-sig", newline="") as file:
            recorded = [f"{row['award']} {row['number']} {row['callsign']}" for row in csv.DictReader(file)]
        assert sorted(recorded) == sorted(sample.diplomas(event))
    assert sample.lines("select distinct status, recorded from diplomas") == ["issued True"]
