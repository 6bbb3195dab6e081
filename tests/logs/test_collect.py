import os
import stat
import zipfile

import pytest

from site_builder.logs import limits
from site_builder.logs.collect import HEARD, RECORDS, collect_logs
from site_builder.logs.files import Allowance
from site_builder.logs.senders import blank_listener_log, listener_named
from site_builder.problems import Problems
from tests.logs.samples import MAY, A, B, Read, record, zipped


class Collected:
    def __init__(self, root, files, event="e"):
        for name, content in files.items():
            path = root / "logs" / event / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        problems = Problems()
        logs = collect_logs(root, event, {"SN0ZZZ", "SQ8ZZA"}, MAY, problems)
        assert (logs.records.schema, logs.heard.schema) == (RECORDS, HEARD)
        self.records, self.heard, self.files = logs.records.to_pydict(), logs.heard.to_pydict(), logs.files
        self.said = "\n".join(map(str, problems))


OPERATOR = "<OPERATOR:8>SQ8ZZA/P"


@pytest.mark.parametrize(
    ("name", "text", "station"),
    [
        ("SN0ZZZ.adi", record(more="<STATION_CALLSIGN:9>SM/SP1ZZX"), "SP1ZZX"),
        ("SQ8ZZA/log_sn0zzz-p.adi", record(more=OPERATOR), "SN0ZZZ"),
        ("SQ8ZZA/snøzzz/may/log.adi", record(more=OPERATOR), "SN0ZZZ"),
        ("SN0ZZZ/SQ8ZZA at SN0ZZZ.adi", record(), "SN0ZZZ"),
        ("SN0ZZZX.adi", "for SN0ZZZ<EOH>" + record(more=OPERATOR), "SQ8ZZA"),
        ("SP1ZZX.adi", "for SN0ZZZ<EOH>" + record(more="<OPERATOR:3>Jan"), "SN0ZZZ"),
        ("log.adi", record(), None),
        ("SN0ZZZ.zip", zipped({"a/log.adi": record(more=OPERATOR)}), "SN0ZZZ"),
    ],
    ids=range(8),
)
def test_whose_log(tmp_path, name, text, station):
    logs = Collected(tmp_path, {name: text})
    assert (logs.records["station"], logs.said) == ([station], "")


def test_an_event_named_after_a_station_does_not_take_another_activators_log(tmp_path):
    files = {"a.adi": record(more=OPERATOR), "b.adi": record(more="<OPERATOR:6>SP1ZZX")}
    assert Collected(tmp_path, files, event="sn0zzz").records["station"] == ["SQ8ZZA", "SN0ZZZ"]


def test_two_stations_in_a_name_are_warned_about(tmp_path):
    assert "read as SN0ZZZ's" in Collected(tmp_path, {"SN0ZZZ op SQ8ZZA.adi": record()}).said


def test_faulty_calls_and_listeners_reports_are_left_out(tmp_path):
    long_ago = record("NOCALL").replace("2025", "2019")
    faulty = record("SP5ZZ?") + record("=1+1") + record("COM1") + long_ago
    reports = record("SP9-1234", "<SWL:1>Y") + record("DE1ZZZ", "<SWL:1>N<APP_EQSL_SWL:1>Y")
    logs = Collected(tmp_path, {"log.adi": faulty + reports + record("dl/sp5zza/p", "<RST_SENT:2>59<SWL:1>N")})
    assert (logs.records["callsign"], logs.records["signed"]) == (["SP5ZZA"], ["DL/SP5ZZA/P"])
    assert (logs.records["has_report_sent"], logs.records["has_report_received"]) == ([True], [False])
    assert "the first being 'SP5ZZ?' (3 times, at lines 1, 2, 3)" in logs.said
    assert (
        "log.adi:5: warning: a listener's report (SWL) was left out because it is not a contact (2 times" in logs.said
    )


def test_litter_is_passed_over(tmp_path):
    names = ["README.md", "readme", ".gitkeep", ".DS_Store", "Thumbs.db", "desktop.ini", "~$log.xlsx", "._log.adi"]
    litter = dict.fromkeys([*names, "__MACOSX/log.adi", "swl/README.txt", "log.adi~"], "not a log")
    logs = Collected(tmp_path, litter | {"a.zip": zipped(litter | {"x/readme.adi": record()})})
    assert (logs.files, logs.said) == (["logs/e/a.zip/x/readme.adi"], "")


def test_an_event_without_logs(tmp_path):
    logs = Collected(tmp_path, {})
    assert (logs.files, logs.records["file"], logs.said) == ([], [], "")


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"%PDF-1.7 " + record().encode(), "a PDF document"),
        (b"\xff\xd8\xff\xe0", "a picture"),
        (b"Rar!\x1a\x07", "unpack it"),
        (zipped({"word/document.xml": ""}), "an office document"),
        (b"<!DOCTYPE html><p>Log in", "a web page"),
        (b"Dear organiser,", "not a log"),
        (b"", "empty"),
        (bytes(range(256)) * 5000, "not text"),
        (b"Export\n<EOH>\n", "has no contacts"),
        (zipped({"log.adi": record()})[:-30], "damaged"),
        (zipped({"log.adi": record()}, zipfile.ZIP_BZIP2).replace(b"1AY&SY", b"1AY&SX"), "damaged inside"),
    ],
    ids=range(11),
)
def test_what_is_no_log_is_named_and_the_rest_counts(tmp_path, content, what):
    logs = Collected(tmp_path, {"a.adi": content, "b.pdf": record()})
    assert what in logs.said
    assert (len(logs.files), logs.records["file"]) == (2, ["logs/e/b.pdf"])


def test_archive_members_stay_inside_and_fail_one_by_one():
    link = zipfile.ZipInfo("link.adi")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    inner = zipped({"b.adi": record("SP5ZZB")})
    data = zipped(
        {"../../a.adi": record(), "/in.zip": inner, link: "other.adi", "z.adi": record("SP5ZZC")}, zipfile.ZIP_STORED
    )
    read = Read(data.replace(b"SP5ZZC", b"SP5ZZX"), "l.zip")
    assert (read.contacts, read["file"]) == ([A, B], ["l.zip/a.adi", "l.zip/in.zip/b.adi"])
    assert [problem.path for problem in read.problems] == ["l.zip/link.adi", "l.zip/z.adi"]


def test_archives_have_limits(monkeypatch):
    nested = record()
    for _ in range(limits.ARCHIVE_DEPTH):
        nested = zipped({"in": nested})
    assert Read(nested).contacts == [A]
    assert "inside each other is over the limit" in Read(zipped({"in": nested})).said
    monkeypatch.setattr("site_builder.logs.reading.Allowance", lambda: Allowance(size=10_000, members=4))
    assert "contains more than the limit" in Read(zipped(dict.fromkeys("abcde", ""))).said
    half = zipped({"log.adi": record() + " " * 6000})
    read = Read(zipped({"a.zip": half, "b.zip": half}))
    assert (read.contacts, "log/b.zip:1: warning: the archive unpacks to more" in read.said) == ([A], True)


def test_files_and_fields_have_limits(tmp_path, monkeypatch):
    long = "x" * (limits.FIELD_BYTES + 1)
    read = Read(record() + record("SP5ZZB", f"<NOTES:{len(long)}>{long}"))
    assert (read.contacts, "log:2: warning: a field longer than the limit" in read.said) == ([A, B], True)
    assert "log:2: warning: a line longer than the limit" in Read(f"date,time,call\n{long}").said
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "larger than the limit" in Collected(tmp_path, {"log.adi": record()}).said


@pytest.mark.skipif(os.name == "nt", reason="links and pipes need a POSIX system")
def test_links_do_not_lead_outside_the_site(tmp_path):
    folder = tmp_path / "site/logs/e"
    folder.mkdir(parents=True)
    (tmp_path / "outside.adi").write_text(record())
    (tmp_path / "site/inside.adi").write_text(record("SP5ZZB"))
    targets = {"file": tmp_path / "outside.adi", "folder": tmp_path, "loop": folder, "self": "self", "broken": "none"}
    for name, target in (targets | {"inside": "../../inside.adi"}).items():
        (folder / name).symlink_to(target)
    os.mkfifo(folder / "pipe")
    logs = Collected(tmp_path / "site", {})
    assert (logs.records["callsign"], len(logs.said.splitlines())) == (["SP5ZZB"], 6)


@pytest.mark.parametrize(
    ("path", "listener"),
    [
        ("sp9-1234-ka.csv", "SP9-1234-KA"),
        ("SP9 1234 KA (2).xlsx", "SP9-1234-KA"),
        ("SP9_1234_KA.csv", "SP9-1234-KA"),
        ("NL-1234 - Copy.csv", "NL-1234"),
        ("Log Jan Prywatny F-12345.csv", "F-12345"),
        ("log-SP9-1234 KA.csv", "SP9-1234-KA"),
        ("ONL1234.part2.adi", "ONL1234"),
        ("DE1ZZZ/day1.csv", "DE1ZZZ"),
        ("RS12345.zip/log2025.csv", "RS12345"),
        ("batch1.zip/US-Q-123.csv", "US-Q-123"),
        ("9A-1234.csv", "9A-1234"),
        ("my log.csv", None),
        ("2025.csv", None),
    ],
)
def test_the_listener_is_named_by_the_file(path, listener):
    assert listener_named(path) == listener


@pytest.mark.parametrize(
    "text",
    [
        "date,time,band,mode,heard,working\n2025-05-10,12:00,40m,SSB,SN0ZZZ/P,DL/SP5ZZA",
        "Data;Czas;Pasmo;Emisja;Stacja;Korespondent\n10.05.2025;12:00;40m;SSB;SN0ZZZ;SP5ZZA",
        "date,time,band,mode,call,call\n2025-05-10,12:00,40m,SSB,SN0ZZZ,SP5ZZA",
        "date,time,band,mode,call\n2025-05-10,12:00,40m,SSB,SN0ZZZ - SP5ZZA",
        record("SN0ZZZ", "<SWL:1>Y<STATION_CALLSIGN:6>DE1ZZZ<COMMENT:22>JO90AA wkd SP5ZZA C4FM"),
        record("SN0ZZZ", "<APP_LOGGER_WORKED:6>SP5ZZA"),
        record("SP5ZZA", "<STATION_CALLSIGN:6>SN0ZZZ"),
        "CALLSIGN: DE1ZZZ\nQSO: 7141 PH 2025-05-10 1200 SN0ZZZ 59 001 SP5ZZA 59 002",
        "QSO: 7141 PH 2025-05-10 1200 DE1ZZZ SN0ZZZ 59 001 SP5ZZA 59 002",
        "QSO: 7141 PH 2025-05-10 1200 DE1ZZZ 59 SN0ZZZ 59 SP5ZZA",
        "V2,DE1ZZZ,,10/05/25,1200,7MHz,SSB,SN0ZZZ,,with SP5ZZA",
    ],
)
def test_any_format_carries_a_listeners_two_calls(tmp_path, text):
    logs = Collected(tmp_path, {"SWL/DE1ZZZ.txt": text})
    assert [logs.heard[name] for name in ("listener", "first", "second")] == [["DE1ZZZ"], ["SN0ZZZ"], ["SP5ZZA"]]
    assert (logs.records["file"], logs.said) == ([], "")


def test_a_listeners_faults_are_reported(tmp_path):
    logs = Collected(tmp_path, {"swl/NL-1234.adi": record(), "swl/my log.adi": record()})
    assert logs.heard["second"] == [None]
    assert "names only one station" in logs.said
    assert "name the file after the listener" in logs.said


CODE_PAGES = {"pl": "cp1250", "uk": "cp1251"} | dict.fromkeys(["en", "de", "es", "it", "fr", "pt-BR"], "cp1252")


@pytest.mark.parametrize("saved_by_excel", [False, True])
@pytest.mark.parametrize("language", CODE_PAGES)
def test_the_blank_listeners_log_is_read_once_filled(tmp_path, language, saved_by_excel):
    form = blank_listener_log(language)
    if saved_by_excel:
        form = form.decode("utf-8-sig").encode(CODE_PAGES[language])
    row = (b";" if b";" in form else b",").join(b"2025-05-10 12:00 40m SSB SN0ZZZ SP5ZZA 57".split())
    logs = Collected(tmp_path, {"swl/NL-1234.csv": form + row})
    assert [logs.heard[name] for name in ("first", "second", "band", "mode")] == [
        ["SN0ZZZ"],
        ["SP5ZZA"],
        ["40m"],
        ["SSB"],
    ]
    assert logs.said == ""
