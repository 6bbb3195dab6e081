"""What `add` keeps about each upload, and what replacing and `remove` take out."""

from datetime import datetime

import pytest

from site_builder.config.loading import load_site
from site_builder.filing.file_logs import Request, file_logs
from site_builder.filing.uploads import Sender, Upload
from site_builder.problems import Problems
from tests.filing.test_add import add, all_stored, corrections, mail, scored, stored
from tests.filing.test_any_order import counted
from tests.sites import EVENT, qso, snapshot


@pytest.fixture(autouse=True)
def mailbox(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def send(site, sender, *records, **options):
    upload = Upload("Erika.adi", "Erika.adi", "".join(records).encode(), stored_as="mail-1.adi")
    request = Request([upload], datetime(2025, 5, 1), sender=Sender("SQ8ZZA", id=sender), score=False, **options)
    return file_logs(load_site(site.root, Problems()), request, Problems())


def calls(site):
    return sorted(each.call for each in counted(site.root, clean=False))


def test_a_sender_replaces_only_their_own_contacts(site):
    send(site, "erika@example.org", qso("DL1ZZA"), qso("DL1ZZB", operator="SP2ZZO"))
    send(site, "logbook", qso("DL1ZZA"), qso("DL1ZZC"))
    before = stored(site)
    [filed] = send(site, "erika@example.org", qso("DL1ZZD"), mirror=True, dry_run=True).filed
    assert (filed.before, filed.new, filed.removed, stored(site)) == (2, 1, 2, before)
    send(site, "erika@example.org", qso("DL1ZZD"), mirror=True)
    assert calls(site) == ["DL1ZZA", "DL1ZZC", "DL1ZZD"]
    assert send(site, "erika@example.org", qso("DL1ZZD"), mirror=True).changed == set()
    assert b"erika" not in b"".join(snapshot(site.root / "logs").values()).lower()


def test_an_operator_replaces_only_their_own_contacts_and_hears_of_a_large_loss(site):
    anna = mail("anna.adi", qso("DL1ZZA", operator="SP2ZZO"))
    bob = [qso(f"DL{n}ZZB", f"2025-04-14 10:0{n}", operator="SP2ZZP") for n in range(3)]
    add(site, anna, mail("bob.adi", *bob), mail("cid.adi", qso("DL1ZZC", "2025-04-15 10:00")))
    result = add(site, mail("bob.adi", bob[0]), "--replace")
    assert "lacks 2 of its 3 contacts" in result.stderr
    assert "2 contacts of other operators or senders kept" in result.stdout
    assert calls(site) == ["DL0ZZB", "DL1ZZA", "DL1ZZC"]


def test_a_log_of_the_first_format_loses_only_the_days_of_the_operator_who_replaces(site):
    anna = [("DL1ZZA", "2025-04-12 10:00"), ("DL1ZZB", "2025-04-12 11:00"), ("DL1ZZC", "2025-04-12 12:00")]
    # That format names neither uploads nor operators.
    site.log(*(qso(*contact) for contact in anna), qso("DL1ZZD", "2025-04-15 10:00"), name="SQ8ZZA.adi")
    anna[1] = ("DL1ZZE", "2025-04-12 11:00")
    add(site, mail("anna.adi", *(qso(*contact, operator="SP2ZZO") for contact in anna)), "--replace")
    assert calls(site) == ["DL1ZZA", "DL1ZZC", "DL1ZZD", "DL1ZZE"]


def test_a_growing_log_is_stored_once_and_known_by_all_its_names(site):
    monday = qso("DL1ZZA", time_off="1002", prop_mode="SAT", sat_name="QO-100")
    add(site, mail("Monday.adi", monday), mail("other.adi", qso("DL1ZZC", "2025-04-15 10:00")))
    add(site, mail("tuesday.adi", monday, qso("DL1ZZB")))
    assert all_stored(site).count(b"<EOR>") == 3
    assert all(field in all_stored(site) for field in (b"TIME_OFF", b">SAT ", b"SAT_NAME:6>QO-100"))
    corrections(site, "shift", 'station = "SQ8ZZA"\nhours = -2\nlog = "monday.adi"')
    assert [row[-6:] for row in scored(site)] == ["08:00Z", "10:00Z", "10:00Z"]


def test_a_longer_event_asks_for_a_cut_log_until_it_has_come_again(site):
    later = qso("DL1ZZB", "2025-04-25 10:00"), qso("DL1ZZC", "2025-06-01 10:00")
    add(site, mail("a.adi", qso("DL1ZZA"), *later))
    log = mail("a.adi", qso("DL1ZZA"), qso("DL1ZZD"), *later)
    add(site, log, mail("b.adi", qso("DL1ZZA", station="SQ8ZZB")))
    site.event(EVENT.replace("04-20", "04-27"))
    [warning] = site.run("check").stderr.splitlines()
    assert warning.startswith("logs/voyage/uploads/SQ8ZZA/0002") and "the event's dates have changed" in warning
    add(site, log)
    assert site.run("check", "--strict").exit_code == 0
    assert "DL1ZZB" in calls(site)


def test_a_corrected_upload_ends_the_warnings_about_the_first(site):
    assert "2 problems" in add(site, mail("a.adi", qso("DLOZZA"), qso("DL1ZZB", band=None)), score=True).stdout
    result = add(site, mail("a.adi", qso("DL0ZZA"), qso("DL1ZZB")), score=True)
    assert ("2 contacts, 1 new, 0 problems" in result.stdout, result.stderr) == (True, "")


def test_remove_keeps_a_copy_and_leaves_the_rest(site):
    mixed = site.log(qso("DL1ZZA", name="Erika"), qso("DL1ZZB", station="SQ8ZZB")).read_bytes()
    add(site, mail("a.adi", qso("DL1ZZC")), mail("b.adi", qso("DL1ZZD")))
    remove = ["remove", "--event", "voyage", "--now", "2025-05-01", "--station"]
    assert "1 contact removed, 2 left" in site.run(*remove, "SQ8ZZA", "--log", "a.adi").stdout
    assert calls(site) == ["DL1ZZA", "DL1ZZB", "DL1ZZD"]
    assert "2 contacts removed, 0 left" in site.run(*remove, "SQ8ZZA").stdout
    assert scored(site, "select callsign from contacts") == ["DL1ZZB"]
    assert stored(site)["voyage/log.adi"] == mixed
    again = site.run(*remove, "SQ8ZZA")
    assert (again.exit_code, "did you mean 'SQ8ZZB'" in again.stderr) == (1, True)


def test_of_a_listeners_comment_only_callsigns_are_stored(site):
    site.log(qso("HF25AB"))
    line = qso("SQ8ZZA", station=None, comment="Erika in JO90AA, FT8CN, wkd HF25AB")
    add(site, mail("heard.adi", line), "--listener", "DE1ZZZ")
    assert scored(site, "select other, points from contacts where kind = 'swl'") == ["HF25AB,5"]
    assert [word for word in (b"ERIKA", b"JO90") if word in all_stored(site).upper()] == []
