"""What radios, programs and tired typists put into a log, and what is made of it."""

import io
import zipfile
from datetime import datetime

import pytest

from site_builder.logs.calls import fault_of_call
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.logs.reading import read_bytes
from site_builder.logs.stations import Stations
from site_builder.problems import Problems
from site_builder.radio.callsigns import is_listeners_number
from site_builder.radio.modes import mode_path
from tests.sites import qso

PERIOD = (datetime(2025, 4, 12), datetime(2025, 4, 21))


def read(content):
    data = content.encode() if isinstance(content, str) else content
    log = read_bytes(data, "log", problems := Problems(), period=PERIOD)
    return log, [f"{problem.line} {problem.kind}" for problem in problems]


def test_a_radios_data_mode_is_vague():
    names = [
        "PKTUSB",
        "PKTLSB",
        "PKTFM",
        "PKT-U",
        "DIGU",
        "DIGL",
        "DATA-U",
        "DATA-USB",
        "USB-D",
        "USB-D2",
        "LSB-DATA",
        "FM-D",
        "D-USB",
        "USER-U",
        "AFSK",
    ]
    assert {mode_path(name) for name in (*names, "USB DATA")} | {mode_path("DATA", "USB")} == {"DIGI/"}
    assert [mode_path(*each) for each in (["PKT"], ["PKTUSB", "FT8"], ["RTTY-L"], ["CW-N"])] == [
        *("DIGI/PKT/", "DIGI/MFSK/FT8/", "DIGI/RTTY/", "CW/")
    ]


@pytest.mark.parametrize(
    ("fields", "values", "warnings"),
    [
        ({"mode": "RPRT"}, {"mode": "RPRT", "mode_group": "DIGI"}, ["mode_unknown"]),
        ({"mode": "DIGITALVOICE", "submode": "NEW"}, {"mode_group": "PHONE"}, []),
        ({"mode": "SAT"}, {"mode": None, "prop_mode": "SAT"}, ["contact_without_mode"]),
        ({"mode": "FM sat"}, {"mode": "FM", "prop_mode": "SAT"}, []),
        ({"mode": "SSB (QO-100)"}, {"mode": "SSB", "prop_mode": "SAT"}, []),
        ({"band": "SAT", "freq": "145.9"}, {"band": "2m", "prop_mode": "SAT"}, []),
        ({"band": "70cm/SAT"}, {"band": "70cm", "prop_mode": "SAT"}, []),
        ({"sat_name": "none"}, {"satellite_named": False}, []),
        ({"band": "13cm", "band_rx": "3CM"}, {"band_rx": "3cm"}, []),
        ({"band": None, "freq": "145.9", "freq_rx": "435.8"}, {"band": "2m", "band_rx": "70cm"}, []),
        ({"freq": "7.1", "freq_rx": "7.2", "band_rx": "40m"}, {"band_rx": None}, []),
        ({"rst_sent": "-100", "rst_rcvd": "-99"}, {"report_sent": None, "report_received": None}, []),
        ({"rst_sent": "-30", "rst_rcvd": "+00"}, {"report_sent": "-30", "report_received": "+00"}, []),
    ],
)
def test_a_record_is_read_the_same_before_and_after_it_is_stored(fields, values, warnings):
    log, problems = read(qso("SP5ZZA", **fields))
    assert problems == [f"1 {kind}" for kind in warnings]
    assert log.select(list(values)).to_pylist() == read(write_adi(log))[0].select(list(values)).to_pylist() == [values]


def test_a_listeners_number_is_no_contact():
    numbers = [
        "SP9-1234",
        "SP9-1234-KA",
        "SP-0123-KA",
        "NL-1234",
        "NL1234",
        "ONL1234",
        "F-12345",
        "RS12345",
        "R3A-847",
        "US-E-12",
        "I-1234/RM",
    ]
    calls = [
        "SP5ZZA",
        "SP5ZZA-15",
        "K1Z-12",
        "SP5ZZA-7",
        "BV100",
        "E74K13",
        "SN2025ZZ",
        "NL7ZZ",
        "RS0ISS",
        "DL/SP5ZZA/P",
    ]
    log, _ = read("".join(map(qso, numbers + calls)))
    expected = [True] * len(numbers) + [False] * len(calls)
    assert log["swl"].to_pylist() == list(map(is_listeners_number, numbers + calls)) == expected


def test_the_reason_why_a_word_is_no_callsign():
    assert set(map(fault_of_call, ["SPOZZA", "DLOTA", "KOZZ", "GOZZA/P"])) == {"record_call_with_o_for_zero"}
    assert set(map(fault_of_call, ["POTA", "WOTA", "JOHN", "CONTEST", "NOCALL", "DX"])) == {"record_call_invalid"}
    assert fault_of_call("SP5" + "Z" * 30) == "record_call_too_long"


def test_of_two_whole_calls_the_station_is_the_listed_one():
    stations = Stations(["TM5Z", "SP5ZZA", "SP2ZZC", "VP*"])
    signed = ["TM5Z/F4ZZB", "F4ZZB/TM5Z/P", "SP9ZZX/SP5ZZA", "VP2E/K1ZZ", "DL/SP2ZZC"]
    assert list(map(stations.home_of, signed)) == ["TM5Z", "TM5Z", "SP5ZZA", "K1ZZ", "SP2ZZC"]


@pytest.mark.parametrize(
    ("rows", "warnings"),
    [
        ("13 23:48, 13 23:58, 13 00:02, 13 00:06", ["4 date_not_moved_at_midnight"]),
        ("13 00:06, 13 00:02, 13 23:58, 13 23:48", ["3 date_not_moved_at_midnight"]),
        ("13 23:48, 14 23:58, 14 00:02, 14 00:06", ["4 date_not_moved_at_midnight"]),
        ("13 23:48, 13 23:58, 14 00:02, 14 00:06", []),
        ("13 23:58, 13 23:48, 13 00:06, 13 00:02, 12 22:00", []),
        ("13 00:10, 13 12:00, 13 23:50, 13 00:05 20m, 13 09:00 20m", []),
        ("13 10:00, 13 23:50, 13 00:05, 13 14:00, 13 09:00, 13 16:00, 13 08:00", []),
        ("13 12:00, 03 12:05, 13 12:08", ["3 record_date_stray"]),
        ("13 12:00, 30 12:01, 30 12:02, 30 12:03, 30 12:04, 13 12:08", ["3 record_date_stray"]),
        ("03 12:05, 13 12:00, 13 12:08, 30 12:10", []),
        ("13 12:00, 03 09:00, 13 12:08, 13 11:00, 13 14:00, 13 10:00", []),
    ],
)
def test_wrong_dates_that_the_order_of_a_log_shows(rows, warnings):
    cells = [(*row.split(), "40m") for row in rows.split(", ")]
    table = "".join(f"2025-04-{day},{time},SP5ZZA,{band},SSB\n" for day, time, band, *_ in cells)
    assert read("date,time,call,band,mode\n" + table)[1] == warnings


def test_a_hidden_sheet_is_announced():
    rows = ["date time call band mode", "2025-04-13 12:00 SP5ZZA 40m SSB"]
    cell = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    sheet = "".join(f"<row>{''.join(map(cell, row.split()))}</row>" for row in rows)
    sheets = '<sheet name="A" r:id="1"/><sheet name="B" state="hidden" r:id="2"/>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = "".join(f'<Relationship Id="{n}" Type="{kind}/worksheet" Target="worksheets/{n}.xml"/>' for n in "12")
    with zipfile.ZipFile(data := io.BytesIO(), "w") as book:
        main = f'<Relationship Id="0" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>'
        book.writestr("_rels/.rels", f"<Relationships>{main}</Relationships>")
        book.writestr("xl/workbook.xml", f'<workbook xmlns:r="{kind}"><sheets>{sheets}</sheets></workbook>')
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for number in "12":
            book.writestr(f"xl/worksheets/{number}.xml", f"<worksheet><sheetData>{sheet}</sheetData></worksheet>")
    log, problems = read(data.getvalue())
    assert (len(log), problems) == (2, ["2 sheet_hidden"])
