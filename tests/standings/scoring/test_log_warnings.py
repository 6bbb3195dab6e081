import pytest

from tests.output.shortcuts import only_tables, without_diplomas, without_pages  # noqa: F401
from tests.sites import EVENT, qso

pytestmark = pytest.mark.usefixtures("only_tables")

CALLS = [f"SP5ZZ{letter}" for letter in "ABCDEFGH"]


def test_a_clean_site_passes_strict_and_a_warning_fails_it(site):
    site.log(qso("SP5ZZA"), qso("SP5ZZA", band="20m"))
    assert site.run("check", "--strict").exit_code == 0
    site.log(qso("SP5ZZA", "2024-04-12 10:00"), name="old.adi")
    result = site.run("build", "--strict")
    assert result.exit_code == 1
    assert result.stderr.startswith("logs/voyage/old.adi:1: warning: no contact in this log is in the period")
    assert not site.output.exists()
    assert not (site.root / "events/voyage/issued.csv").exists()


def test_repeats_of_a_warning_are_folded(site):
    site.log(*(qso(call, station=None) for call in CALLS))
    [warning] = site.build().stderr.splitlines()
    assert "nothing says which station" in warning
    assert "(8 times, at lines 2, 3, 4, 5, 6, ...)" in warning


def test_a_log_that_loses_most_contacts_to_one_rule(site):
    site.event(EVENT + "[contacts]\nreports = true\n")
    site.log(qso("SP5ZZA"), qso("SP5ZZB", rst_sent=None), name="half.adi")
    site.log(qso("SP5ZZC"), qso("SP5ZZD", rst_sent=None), qso("SP5ZZE", rst_sent=None), name="most.adi")
    [warning] = site.build().stderr.splitlines()
    assert warning.startswith("logs/voyage/most.adi:3: warning: 2 of this log's 3 contacts give no points: they lack")


def test_local_time_shows_against_other_activators(site):
    site.log(qso("SQ8ZZB", "2025-04-13 12:01"), qso("SP2ZZC", "2025-04-14 17:00"), name="a.adi")
    site.log(qso("SQ8ZZA", "2025-04-13 10:00", station="SQ8ZZB"), name="b.adi")
    site.log(qso("SQ8ZZA", "2025-04-14 15:02", station="SP2ZZC"), name="c.adi")
    [warning] = site.build().stderr.splitlines()
    assert warning.startswith("logs/voyage/a.adi:2: warning: this log may be in local time")
    assert "hours = -2" in warning


def test_local_time_shows_at_the_end_of_the_period(site):
    site.log(*(qso(call, "2025-04-20 20:00") for call in CALLS), *(qso(call, "2025-04-21 01:30") for call in CALLS[:3]))
    assert "may be in local time: it runs just over one end of the period" in site.build().stderr


def test_local_time_shows_in_contacts_still_to_come(site):
    site.log(qso("SP5ZZA", "2025-04-13 13:50"))
    assert "contacts dated in the future" in site.build(now="2025-04-13T12:00").stderr
    assert site.build(now="2025-04-13T13:45").stderr == ""


def test_check_suggests_miscopies_without_failing(site):
    frequent = [qso("SP5ZZE", band=band) for band in ("80m", "40m", "20m")]
    site.log(*frequent, qso("SP5ZZF"), qso("SP5ZE"), qso("SP6ZZG"))
    result = site.run("check", "--strict")
    assert result.exit_code == 0
    assert [line.split(";")[0] for line in result.stdout.splitlines() if "hint" in line] == [
        "logs/voyage/log.adi:5: hint: SP5ZZF is logged once and SP5ZZE 3 times",
        "logs/voyage/log.adi:6: hint: SP5ZE is logged once and SP5ZZE 3 times",
    ]
