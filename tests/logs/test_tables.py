import io
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from tests.logs.samples import MAY, A, B, Read, cleanly, zipped

HEADINGS = "Date,Time,Call,Band,Mode,Comment\n"


def column(name, *values, **options):
    cells = {"Date": "2025-05-10", "Time": "12:00", "Call": "SP5ZZA", "Band": "40m", "Mode": "SSB"}
    return Read(
        "\n".join("\t".join(row) for row in [cells, *((cells | {name: v}).values() for v in values)]), **options
    )


def days(read):
    return [f"{moment:%Y-%m-%d}" for moment in read["time"]]


@pytest.mark.parametrize(
    "text",
    [
        "DATE, TIME (UTC), CALLSIGN, BAND, MODE\n2025-05-10, 1200, sp5zza, 40 M, usb",
        "sep=;\nLp.;Data QSO;Godz. UTC;Znak wywoławczy;Częstotliwość [MHz];Rodzaj emisji\n"
        "1;10.05.2025;12.00;SP5ZZA;7,141;LSB",
        "Datum\tOrtszeit\tUTC\tRufzeichen\tQRG\tBetriebsart\n10.5.25\t14:00\t12:00\tSP5ZZA\t7141\tSSB",
        "Data / Date;Czas / Time;Znak / Call;Pasmo / Band;Emisja / Mode\n10.05.2025;12:00;SP5ZZA;7 MHz;SSB",
        "QSO_DATE,TIME_ON,CALL,FREQ,MODE,SUBMODE\n20250510,120059,SP5ZZA,7.1,SSB,LSB",
        "Callsign of station,Date of QSO,Time in UTC,QRG,Mode used\nSP5ZZA,2025-05-10,1200,40,SSB",
        "Date sent,Call area,Date (mm/dd/yyyy),Time,Call,Band,Mode\n2026-01-01,5,05/10/2025,1200,SP5ZZA,40m,SSB",
        "Data [DD-MM-RR],Czas,Znak,Pasmo,Emisja\n10-05-25,1200,SP5ZZA,40m,SSB",
        "Station,Date/Time,Band,Mode\nSP5ZZA,2025-05-10T14:00:00+02:00,40,SSB",
        "Call,UTC,Band,Mode\nSP5ZZA,10 May 2025 12:00 PM,40m,SSB",
        "Call,Date,Band,Mode\nSP5ZZA,45787.5,40m,SSB",
        "Call,Date,Time,Band,Mode\nSP5ZZA,2025-05-10 00:00:00,1899-12-30 12:00:00,40m,SSB",
        "Date,Time,Freq,Mode,Call\n2025-05-10,12:00,7,141,SSB,SP5ZZA",
        "| Date | Time | Call | Band | Mode |\n|---|---|---|---|---|\n| 2025-05-10 | 12:00 | SP5ZZA | 40m | SSB |",
        "Date         Time UTC  Call     Band  Mode\n10 May 2025  12:00     SP5ZZA   40 m  SSB",
        "Date Time Call Band Mode\n2025-05-10 12:00 SP5ZZA 40m SSB",
        '"Date,Time,Call,Band,Mode"\n"2025-05-10,12:00,SP5ZZA,40m,SSB"',
        "Date;Time;Call;Band;Mode\n2025-05-10,12:00,SP5ZZA,40m,SSB",
        'Date,"Time\n(UTC)",Call,Band,Mode\n2025-05-10,="1200",SP5ZZA,40m,SSB',
        "My log, by date, time and call\n,,\n"
        + HEADINGS
        + "\n2025-05-10,12:00,SP5ZZA,40m,SSB\n,,,,\nTotal,1\n73 de SN0ZZZ",
        "No,Date,Time,Call,Band,Mode\n1,2025-05-10,12:00,SP5ZZA,40m,SSB\n2,,,,,\n3,,,,,",
        HEADINGS + "2025-05-10,12:00,SP5ZZA,40m,SSB,ends with <EOR>",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "cp1250", "iso-8859-2"])
def test_tables_as_people_type_them(text, encoding):
    assert cleanly(text.encode(encoding)) == [A]


def test_a_title_names_the_station_and_headings_may_take_two_rows():
    read = Read(
        "Log stacji SN0ZZZ, JO90AA\nData;Czas;Znak;Pasmo;Emisja;RST;;Uwagi\n;UTC;;;;odebrany;nadany;\n"
        "10.05.2025;12:00;SP5ZZA;70cm;DMR;55;-;TG 260\n"
    )
    assert [
        [row[key] for key in ("header", "report_received", "report_sent", "talkgroup", "line")] for row in read.rows
    ] == [["SN0ZZZ", "55", None, 260, 4]]


def test_a_last_comment_keeps_its_unquoted_commas():
    read = Read(HEADINGS + "2025-05-10,12:00,SP5ZZA,,DMR,thanks, TG260")
    assert (read["talkgroup"], read.said) == ([260], "")


def test_headings_may_change_further_down():
    assert cleanly(
        f"{HEADINGS}2025-05-10,12:00,SP5ZZA,40m,SSB\nCall,Mode,Band,Date,Time\nSP5ZZB,SSB,40m,2025-05-10,1200"
    ) == [A, B]


def test_a_ditto_mark_repeats_the_cell_above_but_a_blank_does_not():
    read = Read(f"{HEADINGS}2025-05-10,12:00,SP5ZZA,40m,SSB\n-||-,12:00,SP5ZZB,'',jw.\n,12:00,SP5ZZC,40m,SSB")
    assert read.contacts == [A, B]
    assert read.said.startswith("log:4: warning: a record with no date")


@pytest.mark.parametrize(
    "comments", [('"two\nlines"', ""), ('"never closed', ""), ('"5 el', 'dish 30"'), ('a "b" c', "")]
)
def test_quotes_never_take_in_the_next_contact(comments):
    text = "{}2025-05-10,12:00,SP5ZZA,40m,SSB,{}\n2025-05-10,12:00,SP5ZZB,40m,SSB,{}\n".format(HEADINGS, *comments)
    assert cleanly(text) == [A, B]


@pytest.mark.parametrize(
    "text",
    [
        "2025-05-10",
        "2025/5/10",
        "2025.05.10.",
        "20250510",
        "10.05.2025 r.",
        "10. 5. 25",
        "10 May 2025",
        "May 10th, 2025",
        "10-MAY-25",
        "10 maja 2025",
        "10. Mai 2025",
        "10.V.2025",
        "Sat, 10 May 2025",
        "Saturday, May 10, 2025",
        "sobota, 10.05.2025",
        "2025-May-10",
        "45787",
        "10 травня 2025",
    ],
)
def test_date_spellings(text):
    assert days(column("Date", text)) == ["2025-05-10"]


@pytest.mark.parametrize(
    "text", ["05/10/2025", "10/05/2025", "5/10/25", "10-05-25", "25-05-10", "250510", "10.05", "10 May"]
)
def test_the_period_settles_a_date_in_doubt(text):
    assert days(column("Date", text, period=MAY)) == ["2025-05-10"]
    assert days(column("Date", text)) == []


@pytest.mark.parametrize("period", [None, (datetime(2025, 1, 1), datetime(2025, 12, 31)), (datetime(2025, 1, 1),) * 2])
def test_a_date_that_stays_in_doubt_is_reported(period):
    read = column("Date", "05/10/2025", "05/05/2025", period=period)
    assert days(read) == ["2025-05-05"]
    assert "log:2: warning: a record was skipped because of an ambiguous date" in read.said


def test_the_other_dates_of_a_log_show_its_order():
    assert days(column("Date", "05/10/2025", "05/13/2025")) == ["2025-05-10", "2025-05-13"]
    assert days(column("Date", "05/10/2025", "13/10/2025", period=MAY)) == ["2025-10-05", "2025-10-13"]
    assert days(column("Date", "05/10/2025", "01/02/2024", period=MAY)) == ["2025-05-10", "2024-01-02"]
    assert days(column("Date", "05/10/2025", "13/05/2025", "05/14/2025")) == ["2025-05-13", "2025-05-14"]
    assert days(column("Date", "05.10.2025", "05.13.2025")) == ["2025-05-10", "2025-05-13"]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("9:05|0905z|905|9h05|09:05:59 UTC|9:05 a.m.|9.05|09:05-09:10", "09:05 " * 8),
        ("12:05 AM|12:05 PM|24:00", "00:05 12:05 00:00"),
        ("5|1200", "00:05 12:00"),
        ("1500|93000|120000", "00:15 09:30 12:00"),
        ("12.3|0.05|13", "12:30 00:05 13:00"),
        ("0.5|0,378472222", "12:00 09:05"),
        ("12", ""),
        ("25:00|12:60|noon|12:00 CEST", ""),
    ],
)
def test_time_spellings(texts, expected):
    read = column("Time", *texts.split("|"))
    assert [f"{moment:%H:%M}" for moment in read["time"]] == expected.split()
    assert bool(read.problems) == (not expected)


def test_a_bare_number_is_a_band_like_the_others_of_its_column():
    assert column("Band", "10", "20", "70")["band"] == ["10m", "20m", "70cm"]
    assert column("Band", "10", "14", "3,5")["band"] == ["30m", "20m", "80m"]


def test_a_typed_mode_that_is_unknown_is_warned_about():
    read = column("Mode", "ssb", "SBB")
    assert (read["mode"], [problem.line for problem in read.problems]) == (["SSB", "SBB"], [3])


def test_a_bare_date_is_not_midnight_but_a_moment_may_be():
    assert "no time" in Read(f"{HEADINGS}2025-05-10 00:00:00,,SP5ZZA,40m,SSB").said
    rows = [[datetime(2025, 5, 10, hour), "SP5ZZA", "40m", "SSB"] for hour in (0, 12)]
    assert cleanly(workbook([["UTC", "Call", "Band", "Mode"], *rows])) == [A.replace("12", "00"), A]


def test_local_time_is_warned_about():
    assert "says local time" in Read("Data;Czas lokalny;Znak;Pasmo;Emisja\n10.05.2025;12:00;SP5ZZA;40m;SSB").said


@pytest.mark.parametrize(
    "row",
    [
        "2025-05-10,14:00,12:00,SP5ZZA,40m,SSB",
        "2025-05-10,12:00,SN0ZZZ,SP5ZZA,40m,SSB",
        "2025-05-10,2025-06-01,12:00,SP5ZZA,40m,SSB",
        "2025-05-10,SP5ZZA,40m,SSB,559,001",
        "2025-05-10,12:00,SP5ZZA,59,SSB",
    ],
)
def test_a_doubtful_table_without_headings_is_told_what_to_add(row):
    read = Read(row)
    assert not read.contacts
    assert "headings such as Date" in read.said


@pytest.mark.parametrize(
    "text",
    [
        "2025-05-10,12:00,SP5ZZA,40m,SSB",
        "1;SP5ZZA;10.05.2025;12.00;7,150;SSB;59;57;Jan;KO02MD",
        "10.05.2025 1200 SP5ZZA 7150 LSB 59 59 tnx for the call",
        "Päivä\tKutsu\tAlue\tTapa\n2025-05-10 12:00\tSP5ZZA\t40\tSSB",
        "Year,Month,Day,Time,Call,Band,Mode\n2025,5,10,12:00,SP5ZZA,40m,SSB",
        "Tag;Monat;Jahr;Stunde;Minute;Rufzeichen;Band;Mode\n10.;Mai;25;12;0;SP5ZZA;40m;SSB",
        "Dzień;Miesiąc;Godz.;Min.;Znak;Pasmo;Emisja\n10;5;12;00;SP5ZZA;40m;SSB",
        "Date,Time,AM/PM,Call,Band,Mode\n2025-05-10,0:00,PM,SP5ZZA,40m,SSB",
        "Date,Time (UTC+2),Time (UTC),Call,Band,Mode\n2025-05-10,14:00,12:00,SP5ZZA,40m,SSB",
        "Date,Time (UTC - 24h),Call,Band,Mode\n2025-05-10,12:00,SP5ZZA,40m,SSB",
        "Date,Year,Month,Time,Minutes,Call,Band,Mode\n2025-05-10,2025,5,12:00,3,SP5ZZA,40m,SSB",
    ],
)
def test_columns_without_headings_or_in_parts(text):
    assert cleanly(text, period=MAY) == [A]


def test_a_table_without_headings_keeps_its_title_reports_talkgroup_and_faults():
    row = "2025-05-10,12:00,SP5ZZA,70cm,DMR,59,57,Jan,TG 260\n"
    read = Read("Log of SN0ZZZ\n" + row * 2 + row.replace("12:00", "noon"))
    found = [(r["header"], r["report_sent"], r["report_received"], r["talkgroup"]) for r in read.rows]
    assert found == [("SN0ZZZ", "59", "57", 260)] * 2
    assert [problem.line for problem in read.problems] == [4]


@pytest.mark.parametrize(
    "text",
    [
        "2025-05-10,1200,SN0ZZZ,SP5ZZA,40m,SSB",
        "Date,Time,Station A,Station B,Band,Mode\n2025-05-10,1200,SN0ZZZ,SP5ZZA,40m,SSB",
        "Date,Time,Call,Talking to,Band,Mode,Grid\n2025-05-10,1200,SN0ZZZ,SP5ZZA,40m,SSB,KO02MD",
        "Date,Time,Call,Band,Mode\n2025-05-10,1200,SN0ZZZ / SP5ZZA,40m,SSB",
    ],
)
def test_a_listeners_second_call_is_found_without_a_known_heading(text):
    read = Read(text, listener=True)
    assert (read["signed"], read["other"], read.said) == (["SN0ZZZ"], ["SP5ZZA"], "")


def test_a_time_slot_may_touch_the_talkgroup():
    rows = "".join(f"2025-05-10,1200,SP5ZZA,70cm,DMR,{note}\n" for note in ("TS2TG91", "TG260TS1", "TG9TS"))
    assert Read(HEADINGS + rows)["talkgroup"] == [91, 260, None]


def test_tables_side_by_side_are_all_read():
    half, a, b = "No,Date,Time,Call,Band,Mode", "1,2025-05-10,12:00,SP5ZZA,40m,SSB", "2,2025-05-10,12:00,SP5ZZB,40m,SSB"
    text = f"{half},,{half},{half}\n{a},,{b},{a}\n3,,,,,,,{b}\n{a}\nCall,Mode,Band,Info,X,Y,Z,Q,Date,Time\n"
    assert cleanly(text + "SP5ZZB,SSB,40m,,,,,,2025-05-10,12:00") == [A, B, A, B, A, B]


def test_tables_side_by_side_may_share_the_date():
    rows = "2025-05-10,12:00,SP5ZZA,40m,SSB,12:00,SP5ZZB,40m,SSB\n2025-05-10,12:00,SP5ZZA,40m,SSB,,,,"
    assert cleanly("Date,Time,Call,Band,Mode,Time,Call,Band,Mode\n" + rows) == [A, B, A]


@pytest.mark.parametrize("heading", ["Time (UTC+2)", "GMT-5", "Czas polski"])
def test_a_heading_that_names_another_zone_is_reported(heading):
    read = Read(f"Date,{heading},Call,Band,Mode\n2025-05-10,12:00,SP5ZZA,40m,SSB")
    assert read.contacts == [A]
    assert "local time" in read.said


@pytest.mark.parametrize("row", ["SP5ZZB 12:05", ",,SP5ZZB same time,,"])
def test_a_contact_jotted_into_one_cell_is_reported(row):
    assert [each.line for each in Read(f"{HEADINGS}2025-05-10,12:00,SP5ZZA,40m,SSB\n{row}").problems] == [3]


@pytest.mark.parametrize("second", ["Worked", "Hunter", "Their call", "Call rcvd"])
def test_an_own_call_before_the_worked_one_is_not_the_hunter(second):
    text = f"Date,Time,Callsign,{second},Band,Mode\n2025-05-10,12:00,SN0ZZZ,SP5ZZA,40m,SSB\n"
    read = Read(text)
    assert (read.contacts, read["header"]) == ([A], [None])
    assert "never changes" in read.said
    assert Read(text, listener=True)["signed"] == ["SN0ZZZ"]
    assert cleanly(text.replace("SP5ZZA", "yes").replace("SN0ZZZ", "SP5ZZA")) == [A]


def test_warnings_do_not_quote_names_in_the_wrong_column():
    read = Read(f"{HEADINGS}Jan Prywatny,12:00,SP5ZZA,40m,SSB\n2025-05-10,ul. Prywatna 5,SP5ZZA,40m,SSB")
    assert (len(read.problems), "Prywatn" in read.said) == (2, False)


def workbook(*sheets, merge=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if merge:
        sheet.merge_cells(merge)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_xlsx_with_dates_times_numbers_and_several_sheets():
    headings = ["Date", "Time", "Call", "Band", "Mode"]
    first = [[], headings, [date(2025, 5, 10), time(11, 59, 59, 999_000), "SP5ZZA", 7.1, "SSB"], [45787, "?", "SP5ZZC"]]
    second = [headings, [datetime(2025, 5, 10), 1200, "SP5ZZB", 40, "SSB"], [None, 1200, "SP5ZZA", 40, "SSB"]]
    read = Read(workbook([["Notes"]], first, second, merge="A2:A3"))
    assert (read.contacts, read["line"]) == ([A, B, A], [3, 2, 3])
    assert read.said.startswith("log:4: warning: on sheet 2, a record was skipped because of an unreadable time")


def test_xlsx_with_whole_rows_in_one_cell():
    assert cleanly(workbook([[HEADINGS.strip()], ["2025-05-10,12:00,SP5ZZA,40m,SSB"]])) == [A]


def test_xls():
    assert cleanly(Path(__file__).with_name("typed.xls").read_bytes()) == [A]


def test_ods():
    def row(*texts, before=""):
        cells = "".join(
            f'<table:table-cell office:value-type="string"><text:p>{t}</text:p></table:table-cell>' for t in texts
        )
        return f"<table:table-row>{before}{cells}</table:table-row>"

    moment = '<table:table-cell office:value-type="date" office:date-value="2025-05-10"/>'
    moment += '<table:table-cell office:value-type="time" office:time-value="PT12H00M00S"/>'
    rows = row("Date", "Time", "Call", "Band", "Mode") + row("SP5ZZA", "40m", "SSB", before=moment)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<office:spreadsheet><table:table table:name="Log">{rows}</table:table></office:spreadsheet>',
    }
    assert cleanly(zipped(members)) == [A]


@pytest.mark.parametrize(
    "data", [b"\xd0\xcf\x11\xe0" + bytes(600), zipped({"xl/workbook.xml": "<"}), workbook([["Hello"]])], ids="abc"
)
def test_a_workbook_that_is_no_log_is_reported(data):
    read = Read(data)
    assert (read.rows, "workbook" in read.said) == ([], True)
