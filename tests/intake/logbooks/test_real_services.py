"""Where the real services do not behave as one would expect."""

import re
from datetime import date, datetime, timedelta

import pytest

from site_builder.intake.logbooks import services, sources
from site_builder.intake.logbooks.faults import SourceError, SourceFault
from site_builder.intake.logbooks.web import Web
from site_builder.logs.reading import LogReader, concat_logs
from site_builder.problems import Problems
from tests.intake.logbooks.services import Qrz, Wavelog

DAYS = (date(2025, 4, 10), date(2025, 4, 22))
HOME = "https://log.example.org/radio"
FAILS = (500, {}, b"")


def calls_in(adif):
    return sorted(re.findall(r"(?i)<call:\d+>(\w+)", adif.decode()))


def from_wavelog(url=HOME, key=Wavelog.KEY):
    return calls_in(services.fetch_wavelog(Web(), url, key, DAYS, {"SQ8ZZA"}))


@pytest.fixture
def wavelog(internet):
    internet.secure.service = Wavelog()
    return internet.secure.service


def fill(book, count, ids_apart=1):
    """A contact a minute. Now and then, one from paper is typed in long after it was made."""
    for number in range(count):
        minutes = number // 7 if number % 97 == 96 else number
        time = datetime(2025, 4, 1) + timedelta(minutes=minutes)
        contact = {"call": f"DL{number}ZZ", "time": f"{time:%Y-%m-%d %H:%M}", "station": "SQ8ZZA"}
        book.contacts[1 + number * ids_apart] = contact
    return sorted(contact["call"] for contact in book.contacts.values())


def test_a_log_that_is_too_large_for_one_page_of_wavelog_comes_whole(wavelog):
    calls = fill(wavelog, 10_000)
    assert from_wavelog() == calls


@pytest.mark.parametrize(("by_time", "ids_apart", "memory"), [(True, 1, 100), (True, 900, 99), (False, 7, 100)])
def test_no_contact_falls_between_wavelogs_pages(wavelog, monkeypatch, by_time, ids_apart, memory):
    monkeypatch.setattr(services, "V1_PAGES", (100, 40))
    wavelog.by_time, wavelog.most_in_memory = by_time, memory
    calls = fill(wavelog, 500, ids_apart)
    assert from_wavelog() == calls


@pytest.mark.parametrize("key", [Wavelog.KEY, Wavelog.TOKEN])
def test_any_page_of_wavelog_will_do_as_its_address(wavelog, key):
    wavelog.add("DL1ZZA")
    for page in ("", "/", "/logbookadvanced", "/station", "/station/edit/2", "/api/qso", "/qso?manual=0"):
        assert from_wavelog(HOME + page, key) == ["DL1ZZA"], page


def test_a_token_reaches_wavelog_behind_apache(wavelog):
    wavelog.behind_apache = True
    wavelog.add("DL1ZZA")
    assert from_wavelog(key=Wavelog.TOKEN) == ["DL1ZZA"]


def test_cloudlog_is_not_called_a_wrong_address(wavelog):
    wavelog.is_cloudlog = True
    with pytest.raises(SourceError) as caught:
        from_wavelog()
    assert caught.value.fault is SourceFault.NO_EXPORT


@pytest.mark.parametrize("plus", ["%2B", "+"])
@pytest.mark.parametrize("rest", ["COUNT=0", "REASON=no log entries found", "REASON=No log entries found&COUNT=0"])
def test_qrz_is_read_however_it_takes_a_range_and_says_that_it_is_empty(internet, monkeypatch, plus, rest):
    monkeypatch.setattr(services, "QRZ_PAGE", 1)  # so the page after the last is empty too
    internet.secure.service = book = Qrz()
    book.plus, book.empty = plus, f"RESULT=FAIL&{rest}".encode()
    assert services.fetch_qrz(Web(), Qrz.KEY, DAYS) == b""
    book.add("DL1ZZA")
    assert calls_in(services.fetch_qrz(Web(), Qrz.KEY, DAYS)) == ["DL1ZZA"]


@pytest.mark.parametrize(
    ("link", "failing", "working"),
    [
        ("https://cloud.example.org/s/Ab1", "/s/Ab1/download", "/public.php/dav/files/Ab1"),
        (
            "https://www.example.org/cloud/index.php/s/Ab1/download",
            "/cloud/index.php/s/Ab1/download",
            "/cloud/public.php/dav/files/Ab1/?accept=zip",
        ),
        ("https://drive.google.com/open?id=Ab1", "/uc?export=download&id=Ab1", "/spreadsheets/d/Ab1/export?format=csv"),
        ("https://drive.google.com/open?id=Ab1", "/uc?export=download&id=Ab1", "/document/d/Ab1/export?format=txt"),
    ],
)
def test_a_download_that_fails_on_the_server_is_found_at_its_other_address(internet, link, failing, working):
    internet.secure.pages[failing] = FAILS
    with pytest.raises(SourceError) as caught:
        sources.fetch(Web(), link)
    assert caught.value.fault is SourceFault.UNREACHABLE
    internet.secure.share(working, "the log")
    assert sources.fetch(Web(), link) == b"the log"


@pytest.mark.parametrize(
    ("headings", "cells", "time", "kinds"),
    [
        ("Timestamp", "4/13/2025 12:00:05", "13 12:00", ["table_stamped_by_form"]),
        ("Timestamp UTC", "4/13/2025 12:00:05", "13 12:00", []),
        ("Timestamp", "2025-04-13T12:00:05Z", "13 12:00", []),
        ("Timestamp,Date,Time", "4/14/2025 1:50:05,4/13/2025,23:45", "13 23:45", []),
    ],
)
def test_a_google_forms_stamp_is_not_taken_for_utc_in_silence(headings, cells, time, kinds):
    problems = Problems()
    table = f"{headings},Call,Band,Mode\n{cells},DL1ZZA,40m,SSB\n"
    [found] = concat_logs(LogReader(problems, None).read(table.encode(), "log"))["time"].to_pylist()
    assert (f"{found:%d %H:%M}", [problem.kind for problem in problems]) == (time, kinds)
