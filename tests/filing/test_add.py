import io
import zipfile
from functools import partial
from pathlib import Path
from unittest.mock import patch

import pytest

from site_builder.filing.file_logs import Request
from tests.sites import EVENT, SiteFolder, qso

CONTACTS = "select callsign, kind, signed, station, time, band, mode, mode_group, points, status, corrections"
CONTACTS += " from contacts order by all"
HEARD = "date,time,band,mode,heard,working,remarks\n2025-04-12,10:05,40m,SSB,SQ8ZZA,DL1ZZA,Erika\n"


@pytest.fixture(autouse=True)
def mailbox(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def mail(name, *records):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(b"".join(part if isinstance(part, bytes) else part.encode() for part in records))
    return name


def run_add(site, *arguments, score=False):
    """The scoring after an add is most of its time, so only tests of what it says ask for it."""
    with patch("site_builder.filing.file_logs.Request", partial(Request, score=score)):
        return site.run("add", *arguments)


def add(site, *arguments, exit_code=0, score=False):
    result = run_add(site, "--now", "2025-05-01", *arguments, score=score)
    assert result.exit_code == exit_code, result.stderr
    return result


def stored(site):
    files = (path for path in (site.root / "logs").rglob("*") if path.is_file())
    return {path.relative_to(site.root / "logs").as_posix(): path.read_bytes() for path in files}


def owners(site):
    """Lists the folders of uploads, like voyage/SQ8ZZA."""
    return sorted({name.rpartition("/")[0].replace("uploads/", "") for name in stored(site) if "uploads/" in name})


def all_stored(site):
    return b"".join(stored(site).values())


def scored(site, query="select station, callsign, time from contacts order by all"):
    return site.run("sql", query).stdout.splitlines()[1:]


def corrections(site, kind, keys):
    site.write("events/voyage/corrections.toml", f'[[{kind}]]\nreason = "Why"\n{keys}\n')


def archive(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as file:
        for name, content in members.items():
            file.writestr(f"{name}.adi", content)
    return packed.getvalue()


def test_a_logbook_scores_as_the_original_and_keeps_nothing_private(site, tmp_path):
    rules = EVENT + '[contacts]\nreports = true\ntalkgroups = [260]\nbands = ["HF"]\nmodes = ["PHONE", "FT4"]\n'
    logbook = [
        qso("DL/SP5ZZA/P", name="Erika", qth="Private Street", operator="SP2ZZO", gridsquare="KO02"),
        qso("DL1ZZA", rst_rcvd=None),
        qso("DL1ZZA", rst_sent=None),
        qso("DL1ZZB", rst_sent=None),
        qso("DL1ZZC", band=None, mode="DIGITALVOICE", submode="DMR", comment="Erika on TG 91"),
        qso("DL1ZZD", band=None, mode="FM", prop_mode="ECH"),
        qso("DL1ZZE", band=None, freq="14.080", mode="MFSK", submode="FT4", station=None, operator="SQ8ZZB"),
        qso("DL1ZZF", mode="DIGITALVOICE", submode="NEWVOICE", station="SM/SQ8ZZB"),
        qso("DL1ZZG", "2025-04-11 00:00"),
        qso("SP1ZZX", "2025-04-10 23:59"),
        qso("SP1ZZY", station="SP0ZZZ"),
        qso("SP1ZZW", swl="Y"),
        qso("Erika"),
    ]
    original = SiteFolder(tmp_path / "original")
    original.event(rules)
    original.log(*logbook)
    site.event(rules)
    result = add(site, mail("export.adi", *logbook), score=True)
    assert "voyage, SQ8ZZA: 6 contacts, 6 new, 3 problems" in result.stdout
    assert scored(site, CONTACTS) == scored(original, CONTACTS)
    assert owners(site) == ["voyage/SQ8ZZA", "voyage/SQ8ZZB"]
    everything = b"".join(stored(site).values()).upper()
    assert [word for word in (b"ERIKA", b"STREET", b"KO02", b"SP1ZZ") if word in everything] == []


def test_adding_twice_changes_nothing_and_a_part_wipes_nothing(site):
    add(site, mail("a.adi", qso("DL1ZZA"), qso("DL1ZZB")))
    before = stored(site)
    again = add(site, "a.adi", score=True)
    assert "2 contacts, 0 new, 0 problems\nNo file changed." in again.stdout
    assert stored(site) == before
    assert "still counted: 2025-04-12 10:00 DL1ZZA" in add(site, mail("a.adi", qso("DL1ZZB"))).stdout
    assert "2 contacts, 1 new" in add(site, mail("c.adi", qso("DL1ZZB"), qso("DL1ZZC"))).stdout
    assert scored(site, "select callsign from contacts order by all") == ["DL1ZZA", "DL1ZZB", "DL1ZZC"]


def test_a_log_goes_to_each_of_its_events(site):
    site.event(EVENT.replace("04-12", "04-21").replace("04-20", "04-25"), "next")
    add(site, mail("a.adi", qso("DL1ZZA", "2025-04-20 10:00")))
    assert owners(site) == ["voyage/SQ8ZZA"]
    log = mail("b.adi", qso("DL1ZZB"), qso("DL1ZZC", "2025-04-23 10:00"))
    assert "--event ID" in add(site, log, "--replace", exit_code=1).stderr
    add(site, log)
    assert owners(site) == ["next/SQ8ZZA", "voyage/SQ8ZZA"]


def test_dates_that_fit_two_events_are_not_guessed(site):
    site.event(EVENT.replace("2025", "2026"), "next")
    log = mail("SQ8ZZA.csv", "date,time,call,band,mode\n13.04,10:00,DL1ZZA,40m,SSB\n")
    assert "--event ID" in add(site, log, exit_code=1).stderr
    add(site, log, "--event", "voyage")
    assert scored(site) == ["SQ8ZZA,DL1ZZA,2025-04-13T10:00Z"]


def test_the_station_comes_from_the_path_or_the_flag(site):
    record = qso("DL1ZZA", station=None)
    assert "--station CALL" in add(site, mail("log.adi", record), exit_code=1).stderr
    add(site, "log.adi", "--station", "sq8zzb/p")
    mail("inbox/SP2ZZC/log.adi", record)
    mail("inbox/all.zip", archive(SQ8ZZA=record))
    add(site, "inbox")
    assert owners(site) == ["voyage/SP2ZZC", "voyage/SQ8ZZA", "voyage/SQ8ZZB"]


def test_the_organisers_home_folder_names_no_station(site, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path / "sp2zzc")
    add(site, mail(tmp_path / "sp2zzc/log.adi", qso("DL1ZZA", station=None, operator="SQ8ZZA")))
    assert owners(site) == ["voyage/SQ8ZZA"]


def test_a_file_put_there_by_hand_is_left_alone(site):
    by_hand = site.log(qso("DL1ZZA", name="Erika"), name="SQ8ZZA.adi").read_bytes()
    assert "2 contacts, 1 new" in add(site, mail("a.adi", qso("DL1ZZA"), qso("DL1ZZB"))).stdout
    add(site, mail("a.adi", qso("DL1ZZC")))
    assert stored(site)["voyage/SQ8ZZA.adi"] == by_hand


def test_a_file_named_like_the_stores_folder_is_left_alone_too(site):
    site.log(qso("DL1ZZA"), name="SQ8ZZA.adi")
    site.log(qso("DL1ZZB"), name="uploads")
    assert "Changed logs/voyage/uploads-2/SQ8ZZA/0001-" in add(site, mail("a.adi", qso("DL1ZZC"))).stdout


def test_replace_takes_out_one_stations_contacts_wherever_they_lie(site):
    mixed = site.log(qso("DL1ZZX"), qso("DL1ZZB", station="SQ8ZZB"), name="mixed.adi").read_bytes()
    site.write("logs/voyage/all.zip", archive(SQ8ZZA=qso("DL1ZZY", station=None), SP2ZZC=qso("DL1ZZC", station=None)))
    add(site, mail("old.adi", qso("DL1ZZZ")))
    log = mail("new.adi", qso("DL1ZZA"), qso("DL1ZZS", station="SQ8ZZB"))
    before = stored(site)
    assert "--station CALL" in add(site, log, "--replace", exit_code=1).stderr
    assert stored(site) == before
    assert "1 contact, 1 new, 3 removed" in add(site, log, "--replace", "--station", "SQ8ZZA").stdout
    assert [row[:13] for row in scored(site)] == ["SP2ZZC,DL1ZZC", "SQ8ZZA,DL1ZZA", "SQ8ZZB,DL1ZZB"]
    assert stored(site)["voyage/mixed.adi"] == mixed
    assert len(list(site.root.glob(".replaced/voyage/*"))) == 3
    assert "No file changed" in add(site, log, "--replace", "--station", "SQ8ZZA").stdout


@pytest.mark.parametrize("content", ["%PDF-1.4", "", qso("DL1ZZB", "2024-04-12 10:00")])
def test_a_useless_file_replaces_nothing(site, content):
    add(site, mail("a.adi", qso("DL1ZZA")))
    before = stored(site)
    result = add(site, mail("b.adi", qso("DL1ZZC")), mail("bad.adi", content), "--replace", exit_code=1)
    assert "bad.adi:1: error: " in result.stderr
    assert stored(site) == before


def test_a_missing_file_does_not_hold_up_the_others(site):
    assert "gone.adi:1: error" in add(site, "gone.adi", mail("a.adi", qso("DL1ZZA")), exit_code=1).stderr
    assert owners(site) == ["voyage/SQ8ZZA"]


def test_a_shift_decides_what_is_stored_and_is_applied_once(site):
    corrections(site, "shift", 'station = "SQ8ZZA"\nhours = -2')
    result = add(site, mail("a.adi", qso("DL1ZZA", "2025-04-22 01:00"), qso("SP1ZZX", "2025-04-11 01:00")))
    assert "[[shift]]" in result.stdout
    assert scored(site) == ["SQ8ZZA,DL1ZZA,2025-04-21T23:00Z"]
    assert b"SP1ZZX" not in all_stored(site)


@pytest.mark.parametrize(
    ("named", "by_hand"), [("field.adi", True), ("trip", False), ("logs/voyage/trip/field.adi", True)]
)
def test_a_shift_of_one_file_moves_its_copies_in_other_logs_and_nothing_else(site, named, by_hand):
    corrections(site, "shift", f'station = "SQ8ZZA"\nhours = -2\nlog = "{named}"')
    if by_hand:
        site.log(qso("DL1ZZA"), name="trip/field.adi")
    else:
        add(site, mail("trip/field.adi", qso("DL1ZZA")))
    add(site, mail("again.adi", qso("DL1ZZA"), qso("DL1ZZB")), mail("home.adi", qso("DL1ZZC")))
    assert [row[7:] for row in scored(site)] == [
        "DL1ZZA,2025-04-12T08:00Z",
        "DL1ZZB,2025-04-12T10:00Z",
        "DL1ZZC,2025-04-12T10:00Z",
    ]


@pytest.mark.parametrize(
    ("keys", "logged"), [('logged = "SP0ZZZ"', "SP0ZZZ"), ('log = "club.adi"', None), ('logged = "SQ8ZZA"', "SQ8ZZA")]
)
def test_a_credit_keeps_matching(site, keys, logged):
    corrections(site, "credit", f'station = "SP2ZZC"\n{keys}')
    assert "voyage, SP2ZZC: 1 contact" in add(site, mail("club.adi", qso("DL1ZZX", station=logged))).stdout
    add(site, mail("club.adi", qso("DL1ZZA", station=logged)), "--replace")
    assert scored(site, "select station, callsign, corrections from contacts") == ["SP2ZZC,DL1ZZA,[0]"]


def test_a_listeners_log(site):
    site.event(EVENT + "[swl]\ndeadline = 2025-04-25\n")
    site.log(qso("DL1ZZA"))
    log = mail("my log.csv", HEARD, "2024-01-01,10:00,40m,SSB,SP1ZZX,SP1ZZY,\n")
    assert "--listener ID" in add(site, log, exit_code=1).stderr
    assert '"SP9-1234-KA" = 2025-05-01' in add(site, log, "--listener", "sp9-1234-ka").stderr
    assert scored(site, "select callsign, other, points from contacts where kind = 'swl'") == ["SP9-1234-KA,DL1ZZA,5"]
    assert b"Erika" not in (kept := all_stored(site))
    assert b"SP1ZZ" not in kept
    assert "No file changed" in add(site, log, "--listener", "SP9-1234-KA").stdout


def test_a_log_of_skipped_records_is_not_blamed_on_its_dates(site):
    said = add(site, mail("heard.adi", qso("DL1ZZA", swl="Y")), exit_code=1).stderr
    assert "--listener" in said
    assert "check the dates" not in said


def test_what_only_scoring_shows_is_reported_at_once(site):
    site.event(EVENT + "[contacts]\nreports = true\n")
    result = add(site, mail("a.adi", qso("DL1ZZA", rst_sent=None)), score=True)
    assert "1 problem" in result.stdout
    assert "lack a signal report" in result.stderr


def test_an_unknown_event_is_wrong_usage(site):
    assert "did you mean 'voyage'" in add(site, "a.adi", "--event", "voyag", exit_code=2).stderr
