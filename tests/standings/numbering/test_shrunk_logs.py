import pytest

from tests.sites import qso
from tests.standings.numbering.repository import check, commit, earns, follow_advice

LOG = "logs/voyage/log.adi"
WARNING = f"{LOG}:1: warning: this log"


def day(number, hour=10, count=8, prefix="DL", **fields):
    return [qso(f"{prefix}{n}ZZA", f"2025-04-{number} {hour}:0{n}", **fields) for n in range(count)]


@pytest.fixture
def club(site):
    site.log(*day(12))
    commit(site)
    return site


@pytest.mark.parametrize(("records", "lost"), [(day(13), 8), (day(12, count=5), 3), ([], 8), (None, 8)])
def test_a_log_that_lost_contacts_is_warned_of_until_they_are_back(club, records, lost):
    (club.root / LOG).unlink() if records is None else club.log(*records)
    assert WARNING in check(club).stderr
    commit(club)
    commit(club)
    assert f"had 8 contacts, and no log has {lost} of them now" in check(club).stderr
    club.log(*day(12), name="yesterday.adi")
    assert WARNING not in check(club).stderr


def test_it_outlasts_later_uploads_and_can_be_acknowledged(club):
    for records in (day(13), day(13) + day(14)):
        club.log(*records)
        commit(club)
    follow_advice(club, check(club).stderr)
    assert WARNING not in check(club).stderr
    club.log(*day(15))
    assert WARNING in check(club).stderr


@pytest.mark.parametrize(
    "records", [day(12, hour=12), day(12, prefix="DK"), day(12, count=7), day(12, band="20m")[::-1]]
)
def test_a_corrected_log_has_not_shrunk(club, records):
    club.log(*records)
    assert WARNING not in check(club).stderr


def test_another_stations_log_is_no_substitute(club):
    club.log(*day(13))
    club.log(*day(12, station="SQ8ZZB"), name="other.adi")
    assert WARNING in check(club).stderr


def test_a_listeners_log_is_watched_too(site):
    line = "date,time,band,mode,heard,working\n2025-04-{},10:00,40m,SSB,SQ8ZZA,DL1ZZA\n"
    site.write("logs/voyage/swl/NL-555.csv", line.format(12))
    commit(site)
    site.write("logs/voyage/swl/NL-555.csv", line.format(13))
    assert "NL-555.csv:1: warning: this log has shrunk" in check(site).stderr


def test_a_noted_removal_is_silent_and_a_later_accident_is_not(club):
    club.log(*day(13))
    club.write("logs/voyage/.removed", f"removal,log,time\n1,{LOG.rpartition('/')[2]},2025-05-01T00:00Z\n")
    assert WARNING not in check(club).stderr
    commit(club)
    assert WARNING not in check(club).stderr
    club.log(*day(14))
    assert WARNING in check(club).stderr


def test_a_test_log_may_go_with_its_numbers(site):
    site.log(earns("SP5ZZT", 13))
    site.build()
    commit(site)
    (site.root / LOG).unlink()
    site.run("renumber", "--event", "voyage", "--yes")
    assert check(site).stderr == ""


@pytest.mark.parametrize("command", ["remove", "add"])
def test_remove_and_replace_are_meant(club, tmp_path, command):
    sent = tmp_path / "new.adi"
    sent.write_text("".join(day(13)))
    how = ("--event", "voyage", "--station", "SQ8ZZA") if command == "remove" else (sent, "--replace")
    assert club.run(command, *how, "--now", "2025-05-01").exit_code == 0
    commit(club)
    assert check(club).stderr == ""
