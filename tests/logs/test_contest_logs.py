import pytest

from tests.logs.samples import DIALECTS, FIVE, A, B, Read, cleanly, record


def cabrillo(*lines):
    return "START-OF-LOG: 3.0\nCALLSIGN: SN0ZZZ\n" + "".join(f"{line}\n" for line in lines) + "END-OF-LOG:\n"


def qso(exchange, start="7141 PH"):
    return f"QSO: {start} 2025-05-10 1200 {exchange}"


@pytest.mark.parametrize(
    ("exchange", "call"),
    [
        ("SN0ZZZ SP5ZZA", "SP5ZZA"),
        ("SN0ZZZ 59 SP5ZZA 59 001 KR", "SP5ZZA"),
        ("SN0ZZZ 59 001 JO90AA SP5ZZA 59", "SP5ZZA"),
        ("SN0ZZZ 5NN B36 dl/sp5zza/p 5NN NTC85 1", "DL/SP5ZZA/P"),
        ("SN0ZZZ 1 U 20 ENY K1Z 4 U 61 NE", "K1Z"),
        ("SN0ZZZ 2A ENY 3Z9Z9Z 1H NV", "3Z9Z9Z"),
        ("SN0ZZZ 59 15 BV400 59 24", "BV400"),
        ("SN0ZZZ 59 JO90AA HA70KA 59", "HA70KA"),
        ("SN0ZZZ JO90AA HA70KA JN97AA", "HA70KA"),
        ("SN0ZZZ 59 B36 SPZZA 59 B01", "SPZZA"),
        ("SN0ZZZ 59 SP5ZZB SP5ZZA 59 SP5ZZC", "SP5ZZA"),
        ("SN0ZZZ 59 001 SN0ZZZ 59 002", "SN0ZZZ"),
    ],
)
def test_cabrillo_finds_the_call_in_any_exchange(exchange, call):
    read = Read(cabrillo(qso(exchange)))
    assert (read["signed"], read["station"], read.said) == ([call], ["SN0ZZZ"], "")


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ("3500 CW", "80m CW"),
        ("70 FM", "4m FM"),
        ("432 DG", "70cm DIGI"),
        ("1.2G RY", "23cm RTTY"),
        ("10G FT8", "3cm FT8"),
    ],
)
def test_cabrillo_bands_and_modes(start, expected):
    assert cleanly(cabrillo(qso("SN0ZZZ SP5ZZA", start))) == [f"SP5ZZA 2025-05-10 12:00 {expected}"]


def test_cabrillo_reports_are_kept_only_where_the_exchange_has_them():
    read = Read(cabrillo(qso("SN0ZZZ 57 001 SP5ZZA 59 002"), qso("SN0ZZZ JO90 SP5ZZB KO02")))
    assert (read["report_sent"], read["report_received"]) == (["57", None], ["59", None])


def test_cabrillo_lines_that_are_not_read_are_reported():
    read = Read(
        cabrillo("X-" + qso("SN0ZZZ 59 SP5ZZC 59"), "QSO: 7141 PH", qso("SN0ZZZ 59 SP5ZZA 59"), "SOAPBOX: 1st QSO: fun")
    )
    assert read.contacts == [A]
    assert [problem.line for problem in read.problems] == [3, 4]


def test_cabrillo_line_without_the_worked_call_gives_no_hunter():
    read = Read(cabrillo(qso("SN0ZZZ 59 JO90AA SP5ZZA 59 KO02AA"), qso("SN0ZZZ 59 JO90AA 59 001")))
    assert (read.contacts, [problem.line for problem in read.problems]) == ([A], [4])


def test_cabrillo_with_no_header_joined_lines_and_a_spoilt_tag():
    lines = qso("SN0ZZZ 59 SP5ZZA 59") + qso("SN0ZZZ 59 SP5ZZB 59") + "\nQS0" + qso("SN0ZZZ 59 SP5ZZA 59")[3:]
    assert cleanly(lines) == [A, B, A]


def test_a_log_of_another_format_in_the_same_file_is_reported():
    assert "log:2: warning: a log in another format" in Read(record() + cabrillo(qso("SN0ZZZ SP5ZZB"))).said


def test_edi():
    read = Read(
        "[REG1TEST;1]\nTDate=19990510;19990511\nPCall=sn0zzz/p\nPBand=1,3 GHz\n[Remarks]\nPCall=K1ZZ; a remark\n"
        "[QSORecords;4]\n990510;1200;SP5ZZA;3;59;001;599;004;;JO90AA;73;;;;D\n990510;1201;ERROR;;;002;;;;;0;;;;\n"
        "990510;1202;SP5ZZB;2;599;003;;;;;0;;;;\n[END; a program]\n"
    )
    assert read.contacts == ["SP5ZZA 1999-05-10 12:00 23cm SSB", "SP5ZZB 1999-05-10 12:02 23cm CW"]
    assert (read["header"], read["report_received"]) == (["SN0ZZZ/P"] * 2, ["599", None])
    assert [(problem.line, problem.cause[:19]) for problem in read.problems] == [
        (7, "the log has fewer r"),
        (9, "a record marked ERR"),
    ]


def test_wsjtx_log_of_old_and_new_versions():
    read = Read(
        "2015-May-23,02:47,SP5ZZA,KO02,14.076781,JT65,-01,-05,10,,\n"
        "2025-05-10,23:59:45,2025-05-11,00:01:00,SP5ZZB,,7.075500,FT4,+03,-16,,SP5ZZC,Jan,SAT,QO-100,SX,10489.540\n"
        "2025-05-11,00:0\n"
    )
    assert read.contacts == ["SP5ZZA 2015-05-23 02:47 20m JT65", "SP5ZZB 2025-05-10 23:59 40m FT4"]
    assert [problem.line for problem in read.problems] == [3]


def test_sota_dates_are_day_first():
    read = Read(
        "V2,SN0ZZZ/P,SP/BZ-001,03/06/25,1404,10MHz,CW,SP5ZZA\nSN0ZZZ,03/06/2025,14:05,SP/BZ-001,433MHz,FM,SP5ZZB,"
    )
    assert read.contacts == ["SP5ZZA 2025-06-03 14:04 30m CW", "SP5ZZB 2025-06-03 14:05 70cm FM"]
    assert read["station"] == ["SN0ZZZ/P", "SN0ZZZ"]


@pytest.mark.parametrize(
    ("dialect", "whole", "damaged"),
    [
        ("cabrillo", "QSO: 7141 PH 2025-05-11", "QSO;5-05-11"),
        ("cabrillo", "001\nQSO: 7141 PH 2025-05-12", "0-12"),
        ("edi", "ords;1]\n2", "["),
        ("wsjtx", "00,SP1ZZA,,", "00[,"),
        ("wsjtx", "SSB,-1,-2,5,\n2025-05-12", "2025-05-12"),
        ("sota", "05/25,1201,7", "["),
        ("german", "\n12.05.25\t12", " "),
        ("csv", "Żółć\n2025-05-12", "12"),
    ],
)
def test_a_contact_that_damage_hides_is_reported(dialect, whole, damaged):
    text = DIALECTS[dialect](FIVE)
    assert whole in text
    assert Read(text.replace(whole, damaged, 1)).problems
