"""Passes over the stand-ins, and what they leave in the site."""

import io
import json
import zipfile
from datetime import datetime

import pytest

from site_builder.config.languages import load_languages
from site_builder.config.loading import load_site
from site_builder.intake.logbooks import services
from site_builder.intake.logbooks.faults import SourceFault
from site_builder.intake.logbooks.pull import Reach, fetch, probe, pull
from site_builder.intake.logbooks.sources import read_sources
from site_builder.problems import Problems
from tests.filing.stored import stored_calls
from tests.filing.test_references import rules, scored
from tests.intake.logbooks.services import SIGN_IN, Qrz, Wavelog, redirect
from tests.sites import EVENT, PERMANENT, qso, snapshot
from tests.standings.numbering.repository import earns, register

LINK = "https://files.example.org/SECRET.adi"
WAVELOG = "SQ8ZZA wavelog https://log.example.org/radio/index.php/dashboard"
SERVICES = {
    "wavelog-2": (Wavelog, f"{WAVELOG} {Wavelog.TOKEN}"),
    "wavelog-1": (Wavelog, f"{WAVELOG} {Wavelog.KEY}"),
    "qrz": (Qrz, f"SQ8ZZA qrz {Qrz.KEY}"),
}
HUNTERS = [f"DL{number % 10}Z{chr(65 + number // 10)}A" for number in range(40)]


def passed(site, lines=f"SQ8ZZA link {LINK}", now="2025-04-14", trusted=True):
    """Also holds each pass to its promises: it names what it changed, and gives no secret away."""
    loaded, before = load_site(site.root, Problems()), snapshot(site.root)
    outcomes = pull(loaded, read_sources(lines, trusted), datetime.fromisoformat(now))
    after = snapshot(site.root)
    changed = {name for name in before | after if before.get(name) != after.get(name)}
    assert {name for name in changed if not name.startswith(".replaced")} == set().union(*(o.changed for o in outcomes))
    language = load_languages(loaded, Problems())[0]
    said = [f"{each!r} {each.line()} {each.warnings()} {each.message(language)}" for each in outcomes]
    public = " ".join([*said, *after, *(after[name].decode() for name in changed & after.keys())]).lower()
    assert [word for word in ("secret", "example.org", "zofia", "r&r", Qrz.KEY.lower()) if word in public] == []
    return outcomes[0] if len(outcomes) == 1 else outcomes


def stored(site, station="SQ8ZZA", event="voyage"):
    return stored_calls(site.root, event, station)


@pytest.fixture
def share(internet):
    return lambda *records: internet.secure.share("/SECRET.adi", "<EOH>\n" + "".join(records))


@pytest.fixture(params=SERVICES)
def service(request, internet, monkeypatch):
    monkeypatch.setattr(services, "WAVELOG_PAGE", 2)
    monkeypatch.setattr(services, "QRZ_PAGE", 2)
    kind, line = SERVICES[request.param]
    internet.secure.service = book = kind()
    book.line = line
    return book


def test_a_logbook_is_followed(site, service):
    empty = passed(site, service.line)
    assert (empty.fault, empty.contacts, empty.news) == (None, 0, isinstance(service, Qrz))
    assert ("can also delete" in str(empty.warnings())) == isinstance(service, Qrz)
    service.add("DL9OLD", "2024-01-01 10:00")
    service.add("DL9ZZB", station="SQ8ZZB")
    keys = [service.add(call, f"2025-04-12 10:0{9 - n}") for n, call in enumerate(HUNTERS[:4])]
    service.add("DL9ZZP", station="SQ8ZZA/P")
    passed(site, service.line)
    assert (stored(site), stored(site, "SQ8ZZB")) == ([*HUNTERS[:4], "DL9ZZP"], [])
    again = passed(site, service.line, now="2025-04-15")
    assert (again.changed, again.news) == (set(), False)
    service.contacts[keys[0]]["call"] = "DL0FIX"
    del service.contacts[keys[1]]
    passed(site, service.line)
    assert stored(site) == ["DL0FIX", *HUNTERS[2:4], "DL9ZZP"]


def test_a_number_follows_a_callsign_that_is_corrected_in_a_logbook_however_late_the_build(site, share):
    others = [qso(call) for call in HUNTERS[:4]]
    share(earns("DL1ZYB", 13), *others)
    passed(site)
    site.build()
    for more in ("", qso("OK1ZZC")):
        share(earns("DL1ZZB", 13), *others, more)
        passed(site)
    assert passed(site).changed == set()
    site.build("--strict")
    assert register(site) == ["1 DL1ZZB issued"]


def test_a_logbooks_faults_remove_nothing(site, service, internet):
    for call in HUNTERS[:3]:
        service.add(call)
    passed(site, service.line)
    del service.contacts[101]
    service.add("DL9NEW")
    is_qrz = isinstance(service, Qrz)
    limited = (429, {}, b'{"error":{"code":"rate_limited","details":{"retry_after":30}}}')
    for mishaps, fault in [
        ([None, (500, {}, b""), (500, {}, b"")], SourceFault.UNREACHABLE),
        ([None, limited], SourceFault.BUSY),
        ([SIGN_IN], SourceFault.UNREACHABLE if is_qrz else SourceFault.NOT_WAVELOG),
        ([None, (200, {}, b"{}")], SourceFault.UNREACHABLE if is_qrz else SourceFault.NOT_WAVELOG),
        ([(200, {}, b"RESULT=FAIL&COUNT=0&REASON=no")], SourceFault.QRZ_KEY if is_qrz else SourceFault.NOT_WAVELOG),
    ]:
        internet.secure.mishaps = mishaps
        assert passed(site, service.line).fault is fault
    assert passed(site, service.line + "0").fault is (SourceFault.QRZ_KEY if is_qrz else SourceFault.KEY)
    service.contacts.clear()
    assert passed(site, service.line).fault is SourceFault.EMPTY
    assert stored(site) == HUNTERS[:3]


def test_contacts_that_an_import_hides_from_wavelogs_pages_are_kept_and_told(site, internet, monkeypatch):
    monkeypatch.setattr(services, "V1_PAGES", (40, 20))
    internet.secure.service = book = Wavelog()
    line = f"{WAVELOG} {Wavelog.KEY}"
    for call in HUNTERS[:12]:
        book.add(call)
    passed(site, line)
    for minute in range(60):
        book.add("DL9OLD", f"2020-01-01 10:{minute:02}")
    for call in HUNTERS[12:]:
        book.add(call, "2025-04-13 10:00")
    assert (passed(site, line).fault, stored(site)) == (SourceFault.SHRUNK, sorted(HUNTERS))


def test_wavelog_is_found_from_one_of_its_pages_and_a_deletion_between_pages_loses_nothing(site, internet, monkeypatch):
    monkeypatch.setattr(services, "WAVELOG_PAGE", 2)
    internet.secure.service = book = Wavelog()
    first, *_ = map(book.add, HUNTERS[:3])
    line = f"SQ8ZZA wavelog https://log.example.org/radio/dashboard {Wavelog.TOKEN}"
    assert passed(site, line).contacts == 3
    internet.secure.mishaps = [None, None, None, lambda request: book.contacts.pop(first) and book(request)]
    assert (passed(site, line).fault, stored(site)) == (SourceFault.UNREACHABLE, HUNTERS[:3])
    assert passed(site, line.replace("radio", "other")).fault is SourceFault.NOT_WAVELOG


@pytest.mark.parametrize(
    ("reply", "fault"),
    [
        (SIGN_IN, SourceFault.SIGN_IN),
        ((200, {}, b"<html><pre>" + qso("DL0ZAA").encode()), SourceFault.SIGN_IN),
        ((403, {}, b""), SourceFault.SIGN_IN),
        ((404, {}, b""), SourceFault.NOT_FOUND),
        ((200, {}, b""), SourceFault.EMPTY),
        ((200, {}, b"<EOH>\n"), SourceFault.EMPTY),
        ((200, {}, qso("?").encode()), SourceFault.EMPTY),
        ((200, {}, b"%PDF-1.7"), SourceFault.NOT_A_LOG),
        ((200, {}, (qso("DL0ZAA") + qso("DL1ZAA")[:30]).encode()), SourceFault.CUT_SHORT),
        ((200, {}, qso("DL0ZAA").removesuffix("<EOR>\n").encode()), SourceFault.CUT_SHORT),
        ((200, {}, qso("DL0ZAA").encode() + bytes(200)), SourceFault.CUT_SHORT),
        ((200, {"Content-Length": 9999}, qso("DL0ZAA").encode()), SourceFault.UNREACHABLE),
    ],
)
def test_a_links_fault_removes_nothing_and_is_reported_once(site, share, internet, reply, fault):
    share(*map(qso, HUNTERS[:2]))
    passed(site)
    logs = snapshot(site.root / "logs")
    internet.secure.service, internet.secure.pages = reply, {}
    first, second = passed(site), passed(site, now="2025-04-20")
    assert (first.fault, first.news, second.fault, second.news, second.changed) == (fault, True, fault, False, set())
    assert str(first.warnings()[0]).startswith("AWARDSITE_SOURCES:1: warning: ") and not second.warnings()
    assert snapshot(site.root / "logs") == logs


def test_a_server_that_comes_and_goes_is_reported_once_a_day(site, share, internet):
    share()
    news = []
    for now, is_down in [("14T10", 1), ("14T11", 0), ("14T12", 1), ("15T13", 0), ("15T14", 1)]:
        internet.secure.mishaps = [(503, {}, b"")] * is_down
        news.append(passed(site, now=f"2025-04-{now}").news)
    assert news == [True, False, False, False, True]


@pytest.mark.parametrize(
    "reply",
    [
        (429, {"Retry-After": "7200"}, b""),
        (503, {"Retry-After": "7200"}, b""),
        (429, {}, b'{"error":{"code":"rate_limited","details":{"retry_after":7200}}}'),
    ],
)
def test_a_service_is_left_alone_for_as_long_as_it_asks(site, share, internet, reply):
    share()
    internet.secure.mishaps = [reply]
    first, resting = passed(site, now="2025-04-14T10"), passed(site, now="2025-04-14T11:59")
    assert (first.fault, resting.fault, resting.news, resting.changed) == (
        SourceFault.BUSY,
        SourceFault.BUSY,
        False,
        set(),
    )
    assert len(internet.secure.requests) == 1
    assert passed(site, now="2025-04-14T12").fault is None


def test_a_short_pause_is_waited_out_and_a_long_one_lasts_a_day_at_most(site, share, internet, monkeypatch):
    share()
    monkeypatch.setattr("site_builder.intake.logbooks.web.time.sleep", (pauses := []).append)
    internet.secure.mishaps = [(429, {"Retry-After": "4"}, b"")] * 5
    assert (passed(site).fault, passed(site).fault, pauses) == (SourceFault.BUSY, None, [4] * 4)
    internet.secure.mishaps = [(429, {"Retry-After": "Fri, 31 Dec 9999 23:59:59 GMT"}, b"")]
    faults = [passed(site, now=f"2025-04-{now}").fault for now in ("14T10", "15T09", "15T10")]
    assert faults == [SourceFault.BUSY, SourceFault.BUSY, None]


def test_a_station_that_only_fits_a_pattern_can_have_a_source(site, share):
    site.event(EVENT.replace("[stations]", '[stations]\ndanish = ["OZ*"]'))
    share(qso("DL0ZAA", station="OZ1ZZD"), qso("DL1ZAA", station="OZ2ZZE"))
    assert passed(site, f"OZ1ZZD link {LINK}").fault is None
    assert (stored(site, "OZ1ZZD"), stored(site, "OZ2ZZE")) == (["DL0ZAA"], [])


def test_a_file_that_is_started_afresh_only_adds_until_the_organiser_removes_the_log(site, share):
    share(*map(qso, HUNTERS[:12]))
    passed(site)
    for last in (14, 40):
        share(*map(qso, HUNTERS[12:last]))
        assert passed(site).fault is SourceFault.SHRUNK
        assert stored(site) == sorted(HUNTERS[:last])
    assert "comes back when it is next read" in site.run("remove", "--event", "voyage", "--station", "SQ8ZZA").stdout
    assert passed(site).fault is None
    assert stored(site) == sorted(HUNTERS[12:])


@pytest.mark.parametrize("count", [3, 10])
def test_a_small_log_whose_contacts_all_give_way_to_others_loses_none(site, share, count):
    share(*map(qso, HUNTERS[:count]))
    passed(site)
    share(*map(qso, HUNTERS[count : 2 * count]))
    assert (passed(site).fault, stored(site)) == (SourceFault.SHRUNK, sorted(HUNTERS[: 2 * count]))


def test_a_warning_that_the_last_release_told_is_no_news_but_a_later_one_is(site, share):
    share(qso("DL0ZAA"), qso("?"))
    assert passed(site).news
    notes = json.loads((site.root / ".sources.json").read_text("utf-8"))
    site.write(".sources.json", json.dumps({key: note | {"told": ["3fa9c1"]} for key, note in notes.items()}))
    assert not passed(site).news
    share(qso("DL0ZAA"), qso("?"), "<CALL:6>SP5ZZC<EOR>")
    assert [passed(site).news, passed(site).news] == [True, False]


def test_correcting_every_time_is_followed(site, share):
    for time in ("2025-04-12 12:00", "2025-04-12 10:00"):
        share(*(qso(call, time) for call in HUNTERS))
        assert passed(site).fault is None
    assert stored(site) == sorted(HUNTERS)


def test_a_source_touches_only_its_own_contacts(site, share, internet, tmp_path):
    (tmp_path / "sent.adi").write_text(qso("DL9ADD") + qso("DL0ZAA") + qso("DL9ZZB", station="SQ8ZZB"))
    assert site.run("add", tmp_path / "sent.adi").exit_code == 0
    internet.secure.share("/second.csv", "Date,Time,Call,Band,Mode\n2025-04-12,11:00,DL9TWO,40m,SSB\n")
    lines = f"SQ8ZZA link {LINK}\nSQ8ZZA link https://files.example.org/second.csv"
    share(qso("DL0ZAA"), qso("DL1ZAA"), qso("DL2ZAA"), qso("DL6BAD", station="SQ8ZZB"))
    passed(site, lines)
    assert [each.changed for each in passed(site, lines)] == [set(), set()]
    share(qso("DL2ZAA"))
    passed(site)
    assert (stored(site), stored(site, "SQ8ZZB")) == (["DL0ZAA", "DL2ZAA", "DL9ADD", "DL9TWO"], ["DL9ZZB"])


def test_a_new_link_to_the_same_log_takes_its_contacts_over(site, share, internet):
    share(*map(qso, HUNTERS[:4]))
    passed(site)
    internet.secure.share("/new.adi", "".join(map(qso, HUNTERS[1:5])))
    new = "SQ8ZZA link https://files.example.org/new.adi"
    passed(site, new)
    assert stored(site) == HUNTERS[1:5]
    passed(site, f"{new}\nSQ8ZZA link {LINK}")
    assert [each.changed for each in passed(site, f"{new}\nSQ8ZZA link {LINK}")] == [set(), set()]


def test_a_wrong_line_holds_up_no_other(site, share):
    share(qso("DL0ZAA"))
    lines = f"{Qrz.KEY} SQ8ZZA\n\nSECRET1 link {LINK}\nSQ8ZZB link {LINK}\nSQ8ZZA link {LINK}"
    loaded = load_site(site.root, Problems())
    outcomes = pull(loaded, read_sources(lines), datetime(2025, 4, 14))
    assert [each.fault for each in outcomes] == [
        SourceFault.BAD_LINE,
        SourceFault.NOT_LISTED,
        SourceFault.OTHER_STATION,
        None,
    ]
    assert [each.line().partition(" ")[0] for each in outcomes[:2]] == ["AWARDSITE_SOURCES:1:", "AWARDSITE_SOURCES:3:"]
    assert (stored(site), stored(site, "SQ8ZZB")) == (["DL0ZAA"], [])


def test_a_log_that_cannot_be_stored_says_why(site, share, tmp_path):
    (site.root / "logs").mkdir()
    (site.root / "logs/voyage").symlink_to(tmp_path, target_is_directory=True)
    share(qso("DL0ZAA"))
    assert "a place outside the site" in str(passed(site).warnings())


def test_a_mailed_link_is_not_trusted(site, internet):
    line = "SQ8ZZA link " + internet.plain.share("/log.adi", qso("DL0ZAA"))
    assert passed(site, line, trusted=False).fault is SourceFault.NOT_PUBLIC
    assert internet.connected == []
    assert passed(site, line).contacts == 1


def test_a_sheet_is_read_and_a_bad_row_is_told_once(site, internet):
    internet.secure.pages["/spreadsheets/d/SECRET/export?format=csv&gid=0"] = redirect(LINK)
    line = "SQ8ZZA link https://docs.google.com/spreadsheets/d/SECRET/edit#gid=0"
    rows = "Date,Time,Call,Band,Mode,Name\r\n"
    internet.secure.share("/SECRET.adi", rows)
    assert not passed(site, line).news
    rows += "2025-04-12,10:00,DL0ZAA,40m,SSB,Zofia\r\n2025-04-12,99:99,DL1ZAA,40m,SSB,Zofia\r\n"
    internet.secure.share("/SECRET.adi", rows)
    outcome = passed(site, line)
    assert [str(each).partition(": w")[0] for each in outcome.warnings()] == ["SQ8ZZA (link):3"]
    polish = outcome.message(load_languages(load_site(site.root, Problems()), Problems())[0])
    assert "- Wiersz 3: " in polish and outcome.problems[0].cause not in polish
    assert not passed(site, line).news
    assert stored(site) == ["DL0ZAA"]


def test_a_shared_folder_shows_no_file_name(site, internet):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("Zofia SQ8ZZB.adi", qso("DL0ZAA", station=None) + qso("?", station=None))
        archive.writestr("Zofia.jpg", b"\xff\xd8\xff")
    internet.secure.share("/s/SECRET/download", packed.getvalue())
    outcome = passed(site, "SQ8ZZA link https://cloud.example.org/s/SECRET")
    assert (outcome.fault, len(outcome.problems), stored(site)) == (None, 2, ["DL0ZAA"])


def test_only_the_events_that_take_logs_are_followed(site, share):
    site.event(EVENT.replace("2025", "2024"), "old")
    site.event(EVENT.replace("04-12", "04-22").replace("04-20", "04-25"), "next")
    share(qso("DL0OLD", "2024-04-12 10:00"), qso("DL0ZAA"), qso("DL0NXT", "2025-04-24 10:00"))
    assert passed(site, now="2024-01-01").contacts is None
    passed(site, now="2025-04-24")
    assert [stored(site, event=event) for event in ("old", "voyage", "next")] == [[], ["DL0ZAA"], ["DL0NXT"]]
    share(qso("DL0NXT", "2025-04-24 10:00"), qso("DL1NXT", "2025-04-24 10:00"))
    [changed] = passed(site, now="2026-01-01").changed
    assert changed.startswith("logs/next/uploads/SQ8ZZA/online-")


def test_a_source_is_not_read_for_a_final_event(site, share):
    site.event(EVENT + "[results]\nfinal = 2025-04-25\n")
    share(qso("DL0ZAA"))
    passed(site, now="2025-04-25")
    share(qso("DL0ZAB"), qso("DL0ZAC"))
    for now in ("2025-04-26", "2026-01-01"):
        outcome = passed(site, now=now)
        assert (outcome.fault, outcome.contacts, stored(site)) == (None, None, ["DL0ZAA"])


def test_a_probe_works_before_the_event_and_writes_nothing(site, share):
    share(qso("DL0ZAA"))
    loaded, before = load_site(site.root, Problems()), snapshot(site.root)
    [source] = read_sources(f"SQ8ZZA link {LINK}")
    outcome = probe(loaded, source, datetime(2025, 1, 1))
    assert outcome.message(load_languages(loaded, Problems())[0]).endswith("Dotychczasowe łączności w akcji: 1.")
    assert snapshot(site.root) == before


def test_thirty_years_are_fetched_only_if_the_latest_days_have_changed(site, service, monkeypatch):
    site.event(PERMANENT)
    old = service.add("DL9OLD", "1999-01-01 10:00")
    service.add("DL9NEW")
    passed(site, service.line)
    asked = []
    monkeypatch.setattr(
        "site_builder.intake.logbooks.pull.fetch", lambda *given: asked.append(given[2].year) or fetch(*given)
    )

    def years_asked(depth):
        asked.clear()
        pull(load_site(site.root, Problems()), read_sources(service.line), datetime(2025, 4, 15), Reach(False, depth))
        return asked[:]

    assert (years_asked(None), years_asked("if changed")) == ([], [2025])
    service.contacts[old]["call"] = "DL9OLE"
    service.add("DL9ZZZ", "2025-04-14 10:00")
    # The first Wavelog API knows no days, so one answer is enough.
    assert years_asked("if changed") == ([2025] if Wavelog.KEY in service.line.split() else [2025, 1])
    assert stored(site) == ["DL9NEW", "DL9OLE", "DL9ZZZ"]


def test_a_pass_without_the_permanent_award_does_not_make_its_fault_news_again(site, share):
    site.event(PERMANENT)
    share(qso("DL9OLD", station="SQ8ZZB"))
    assert passed(site).news
    sources = read_sources(f"SQ8ZZA link {LINK}")
    pull(load_site(site.root, Problems()), sources, datetime(2025, 4, 15), Reach(permanent=None))
    assert not passed(site, now="2025-04-16").news


def test_a_logbook_fills_in_and_corrects_its_references_by_itself(site, share):
    def poll(castle, count=20):
        share(*(qso(call, comment=f"Zofia {castle}") for call in HUNTERS[:count]))
        return passed(site)

    poll("ZS-001")
    site.event(rules())
    assert scored(site) == ([None] * 20, ["stored_without_references"])
    assert "20 corrected" in str(poll("ZS-001").filed[0])
    assert scored(site) == (["ZS-001"] * 20, [])
    assert not poll("ZS-001").changed - {".sources.json"}
    assert poll("ZS-002", count=2).fault is SourceFault.SHRUNK
    assert sorted(scored(site)[0]) == ["ZS-001"] * 18 + ["ZS-002"] * 2


def test_a_new_rule_for_references_has_thirty_years_fetched_again(site, service):
    site.event(PERMANENT)
    service.add("DL9OLD", "1999-01-01 10:00")
    passed(site, service.line)
    site.event(PERMANENT + '[references]\nlike = ["ZS-###"]')
    assert scored(site)[1] == ["stored_without_references"]
    pull(
        load_site(site.root, Problems()), read_sources(service.line), datetime(2025, 4, 15), Reach(False, "if changed")
    )
    assert scored(site)[1] == []


def test_an_adx_file_that_is_cut_between_two_records_removes_nothing(site, share, internet):
    share(*map(qso, HUNTERS[:2]))
    passed(site)
    fields = {"CALL": HUNTERS[0], "QSO_DATE": "20250412", "TIME_ON": "1000", "BAND": "40m", "MODE": "SSB"}
    record = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    internet.secure.share("/SECRET.adi", f"<ADX><RECORDS><RECORD>{record}</RECORD>")
    assert (passed(site).fault, stored(site)) == (SourceFault.CUT_SHORT, HUNTERS[:2])


def test_a_file_that_is_cut_between_two_records_keeps_its_end_until_a_later_contact_comes(site, share):
    records = [qso(call, f"2025-04-12 10:0{minute}") for minute, call in enumerate(HUNTERS[:7])]
    share(*records[:6])
    passed(site)
    share(*records[:3])
    assert (passed(site).fault, stored(site)) == (SourceFault.CUT_SHORT, HUNTERS[:6])
    share(*records[:3], records[6])
    assert (passed(site).fault, stored(site)) == (None, [*HUNTERS[:3], HUNTERS[6]])


def test_a_file_without_its_end_mark_is_corrected_but_loses_nothing(site, internet):
    def poll(*calls):
        lines = [f"QSO: 7141 PH 2025-04-12 100{n} SQ8ZZA 59 {call} 59\n" for n, call in enumerate(calls)]
        internet.secure.share("/SECRET.adi", "START-OF-LOG: 3.0\n" + "".join(lines))
        return passed(site).fault, stored(site)

    poll("DL0ZAA", "DL1ZAA")
    assert poll("DL0ZAA", "DL1FIX") == (None, ["DL0ZAA", "DL1FIX"])
    assert poll("DL0ZAA") == (SourceFault.CUT_SHORT, ["DL0ZAA", "DL1FIX"])


def test_a_station_that_signs_with_a_second_whole_call_is_followed(site, share):
    share(qso("DL1ZZA", station="SQ8ZZA/SP100ZZB"), qso("DL1ZZB", station="SP100ZZB/SQ8ZZA"))
    outcome = passed(site)
    assert (outcome.fault, outcome.contacts, stored(site)) == (None, 2, ["DL1ZZA", "DL1ZZB"])
