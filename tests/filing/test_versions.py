"""A log that is sent again: what gives way, what it costs, and what its sender is told."""

import shutil
from datetime import datetime, timedelta

import pytest

from site_builder.logs.readers.adi_writer import write_adi
from site_builder.logs.reading import read_bytes
from site_builder.problems import Problems
from site_builder.radio.modes import SUBMODES
from tests.filing.test_add import add, archive, corrections, mail, scored, stored
from tests.filing.test_any_order import counted
from tests.filing.test_stored_logs import calls, send
from tests.sites import EVENT, qso, snapshot

OTHERS = [qso("G4ZZC", "2025-04-14 11:00"), qso("F5ZZE", "2025-04-14 11:05")]
FIRST = {"call": "DL1ZZA", "time": "2025-04-14 10:00", "band": "40m", "mode": "FT8", "time_off": "1002"}
REMOVE = ["remove", "--event", "voyage", "--now", "2025-05-01", "--station", "SQ8ZZA"]


@pytest.fixture(autouse=True)
def mailbox(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def first(**changed):
    fields = FIRST | changed
    return qso(fields.pop("call"), fields.pop("time"), **fields)


@pytest.mark.parametrize(
    ("changed", "told", "records"),
    [
        ({"call": "DL1ZZB"}, "is now 2025-04-14 10:00 DL1ZZB 40m FT8", 3),
        ({"time": "2025-04-15 10:00"}, "is now 2025-04-15 10:00 DL1ZZA", 3),
        ({"time": "2025-04-14 09:00"}, "is now 2025-04-14 09:00 DL1ZZA", 3),
        ({"band": "20m"}, "DL1ZZA 20m FT8", 3),
        ({"mode": "CW"}, "DL1ZZA 40m CW", 3),
        ({"qso_complete": "N"}, "is now marked", 3),
        ({"time": "2024-04-14 10:00"}, "is now on a day outside the event", 2),
        ({"call": "DL1ZZB", "band": "20m"}, "still counted: 2025-04-14 10:00 DL1ZZA", 4),
        ({"band": None}, None, 4),
        ({"mode": "DATA"}, None, 3),
        ({"time": "2025-04-14 10:02"}, None, 4),
    ],
)
def test_a_record_gives_way_to_its_changed_form_but_not_to_a_vaguer_copy(site, changed, told, records):
    send(site, "anna", first(), *OTHERS)
    [filed] = send(site, "anna", first(**changed), *OTHERS).filed
    assert [told in line for line in filed.change_lines()] == ([True] if told else [])
    assert len(counted(site.root, clean=False)) == records


def test_nothing_gives_way_between_files_that_arrive_together_and_there_is_a_warning(site):
    result = add(site, mail("a.adi", first(), *OTHERS), mail("b.adi", first(call="DL1ZZB"), *OTHERS), score=True)
    assert "with a different callsign, date or time, and both count" in result.stderr
    assert calls(site) == ["DL1ZZA", "DL1ZZB", "F5ZZE", "G4ZZC"]


def test_a_later_version_corrects_an_upload_of_the_second_format(site):
    rows = read_bytes("".join([first(), *OTHERS]).encode(), "a.adi", Problems())
    old = site.write("logs/voyage/SQ8ZZA.adi", write_adi(rows).decode()).read_bytes()
    add(site, mail("a.adi", first(call="DL1ZZB"), *OTHERS))
    assert (calls(site), stored(site)["voyage/SQ8ZZA.adi"]) == (["DL1ZZB", "F5ZZE", "G4ZZC"], old)


def test_a_log_that_is_sent_daily_costs_its_changes(site):
    log = []
    for day in range(8):
        log += [[f"DL{day}Z{chr(65 + n)}A", datetime(2025, 4, 12 + day) + timedelta(minutes=n)] for n in range(25)]
        log[day][0] += "X"
        last = [qso(call, f"{time:%Y-%m-%d %H:%M}") for call, time in log]
        send(site, "anna", *last)
    assert calls(site) == sorted(call for call, _ in log)
    assert sum(map(len, stored(site).values())) < 1.3 * len("".join(last))


def test_two_branches_that_each_get_a_log_of_one_station_merge(site, tmp_path):
    send(site, "anna", *OTHERS)
    branch = shutil.copytree(site.root / "logs", tmp_path / "branch")
    send(site, "anna", *OTHERS, qso("DL1ZZA"))
    ours = stored(site)
    shutil.rmtree(site.root / "logs")
    branch.rename(site.root / "logs")
    send(site, "anna", *OTHERS, qso("DL1ZZB"))
    assert all(stored(site).get(name, data) == data for name, data in ours.items())
    for name, data in ours.items():
        site.write(f"logs/{name}", data.decode().replace("\n", "\r\n"))
    assert calls(site) == ["DL1ZZA", "DL1ZZB", "F5ZZE", "G4ZZC"]


def test_no_two_paths_differ_only_in_case(site):
    site.log(qso("DL1ZZA"), name="SQ8ZZA.ADI")
    site.log(qso("DL1ZZB"), name="Uploads/sq8zza/old.adi")
    add(site, mail("a.adi", qso("DL1ZZC")))
    paths = [path.as_posix().casefold() for path in (site.root / "logs").rglob("*")]
    assert (len(set(paths)), calls(site)) == (len(paths), ["DL1ZZA", "DL1ZZB", "DL1ZZC"])


def test_only_modes_that_adif_has_are_stored_as_modes():
    modes = ["DIGI", "DATA", "PHONE", "PH", "DV", "DMR", "NXDN", "FT4", "MFSK", "USB", "NEWMODE"]
    log = read_bytes("".join(qso("DL1ZZA", mode=mode) for mode in modes).encode(), "a.adi", Problems())
    written = write_adi(log)
    assert {field.partition(b">")[2].split()[0].decode() for field in written.split(b"<MODE:")[1:]} <= set(SUBMODES)
    columns = ["mode", "mode_path", "networked"]
    assert read_bytes(written, "a.adi", Problems()).select(columns) == log.select(columns)


def test_unreadable_records_are_listed_at_the_senders_lines_until_they_come_corrected(site):
    heard = "date,time,band,mode,heard,working\n2025-04-14,11:00,40m,SSB,SQ8ZZA,G4ZZC\n"
    heard += "2025-04-14,99:99,40m,SSB,SQ8ZZA,F5ZZE\n"
    add(site, mail("heard.csv", heard), "--listener", "SP9-1234")
    broken = [qso("DL1ZZA", time_on="9999"), qso("Erika", "2025-04-14 12:00")]
    for _ in range(2):
        add(site, mail("a.adi", "<EOH>\n\n\n", *OTHERS, *broken))
    site.build()
    page = (site.output / "en/events/voyage/logs.html").read_text("utf-8")
    assert all(text in page for text in ("Line 6:", "Line 7:", "Line 3:", "2 records in"))
    assert page.count("Read, with problems") == 2
    assert b"ERIKA" not in b"".join(stored(site).values()).upper()
    add(site, mail("one.adi", qso("DL1ZZA")))
    add(site, mail("heard.csv", heard.replace("99:99", "11:05")), "--listener", "SP9-1234")
    [warning] = site.run("check").stderr.splitlines()
    assert ".adi:7: warning" in warning


def test_remove_lists_uploads_names_one_and_undoes(site):
    site.write("logs/voyage/all.zip", archive(SQ8ZZA=qso("DL1ZZY"), SQ8ZZB=qso("DL1ZZX", station="SQ8ZZB")))
    add(site, mail("a.adi", first(), *OTHERS))
    add(site, mail("b.adi", first(call="DL1ZZB"), *OTHERS))
    last = site.run(*REMOVE, "--list").stdout.splitlines()[-1]
    assert "turn 2  2025-04-14 10:00 to 2025-04-14 11:05  3 records, 3 in use" in last
    assert "1 contact removed, 1 of earlier logs back, 4 left" in site.run(*REMOVE, "--upload", last.split()[0]).stdout
    files = stored(site)
    site.run(*REMOVE)
    assert calls(site) == ["DL1ZZX"]
    assert "4 contacts restored" in site.run(*REMOVE, "--undo").stdout
    assert stored(site) == files
    add(site, site.root / ".replaced")
    assert calls(site) == ["DL1ZZB", "DL1ZZX", "DL1ZZY", "F5ZZE", "G4ZZC"]
    assert site.run(*REMOVE, "--undo").exit_code == site.run(*REMOVE, "--upload", "nothing").exit_code == 1


def test_a_deleted_earlier_file_is_noticed_until_the_log_has_come_again(site):
    add(site, mail("a.adi", *OTHERS))
    add(site, mail("a.adi", *OTHERS, first()))
    (site.root / "logs" / min(stored(site))).unlink()
    assert "an earlier stored file, which was deleted" in site.run("check").stderr
    add(site, "a.adi")
    assert len(counted(site.root)) == 3


@pytest.mark.parametrize("options", [(), ("--replace",)])
def test_a_shift_follows_a_corrected_record_and_ends_when_the_times_have_moved(site, options):
    corrections(site, "shift", 'station = "SQ8ZZA"\nhours = -2\nlog = "a.adi"')
    hours = "select callsign, hour(time) from contacts order by all"
    add(site, mail("a.adi", first(), *OTHERS))
    add(site, mail("club.adi", first(call="DL1ZZB"), *OTHERS, qso("I2ZZF")), *options)
    assert scored(site, hours) == ["DL1ZZB,8", "F5ZZE,9", "G4ZZC,9", "I2ZZF,10"]
    in_utc = [first(call="DL1ZZB", time="2025-04-14 08:00"), *(each.replace(">11", ">09") for each in OTHERS)]
    assert "Moved by -2:00: 3 records" in add(site, mail("a.adi", *in_utc)).stdout
    assert scored(site, hours) == ["DL1ZZB,8", "F5ZZE,9", "G4ZZC,9", "I2ZZF,10"]


def test_operators_who_are_logged_by_name_replace_only_their_own(site):
    add(site, mail("a.adi", qso("DL1ZZA", operator="Adam")), mail("e.adi", qso("G4ZZC", operator="Ewa")))
    result = add(site, mail("a.adi", qso("F5ZZE", "2025-04-15 10:00", operator="ADAM")), "--replace")
    assert "and has none of its contacts" in result.stderr
    assert calls(site) == ["F5ZZE", "G4ZZC"]
    assert b"ADAM" not in b"".join(stored(site).values()).upper()


def test_an_old_or_a_closed_event_takes_a_log_only_when_it_is_named(site):
    site.event(EVENT.replace("2025", "2024"), "old")
    site.write("events/old/issued.csv", "award,number,callsign,issued_on\nmain,1,G4ZZC,2024-04-20\n")
    site.event(EVENT.replace("2025", "2023") + "[results]\nfinal = 2023-05-01\n", "closed")
    log = mail("a.adi", *(qso("DL1ZZA", f"{year}-04-14 10:00") for year in (2023, 2024, 2025)))
    said = add(site, log).stderr
    assert "of old were not stored, because that event ended over 60 days ago" in said
    assert "of closed were not stored, because the results of that event are final" in said
    assert {name.partition("/")[0] for name in snapshot(site.root / "logs")} == {"voyage"}
    for event in ("old", "closed"):
        assert f"{event}, SQ8ZZA: 1 contact, 1 new" in add(site, log, "--event", event).stdout
