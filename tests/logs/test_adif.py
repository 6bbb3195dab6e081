import pytest

from tests.logs.samples import REST, A, B, C, Read, cleanly, record

CALL = "<CALL:6>SP5ZZA"


@pytest.mark.parametrize(
    "text",
    [
        f"{CALL}{REST}<EOR>",
        f"Mail <me@example.org>, fields end in <EOR>\n<PROGRAMID>Logger\n<eoh>{CALL}{REST}<eor>\n<APP_LoTW_EOF>\n",
        f"Export<eh>{CALL}{REST}<EOR>",
        f"<ADIF_VER:5>3.1.7<EOR>{CALL}{REST}<EOR><EOR>\x1a",
        f"< call : 6 : S >SP5ZZA{REST}< EOR >",
        f"<CALL>SP5ZZA\n{REST}<EOR>",
        f"<CALL:>SP5ZZA</CALL>{REST}<EOR>",
        f"<CALL:60>SP5ZZA {REST}<EOR>",
        f"<CALL:26>SP5ZZA{REST}<EOR>",
        f"<CALL:6>SP5ZZA // worked on the dipole\n{REST} fine <b>signal</b> <EOR>",
        f"<CALL:6>SP5ZZA, {REST}<EOR>",
        f"<CALL:6>SP5ZZAthe call{REST}remark.<EOR>",
        f"<CALL:6>SP5ZZA{CALL}{REST}<EOR>",
        f"<NAME:99999999999999999999>Jan{CALL}{REST}<EOR>",
        f"<NAME:8>Jan{CALL}{REST}<EOR>",
        f"<NAME:1>Jan{CALL}{REST}<EOR>",
        f"<QTH:4>Łódź<NAME:7>Łukasz{CALL}{REST}<EOR>",
        f"<NOTES:10>Żółć <EOR>{CALL}{REST}<EOR>",
        f"<NOTES:14>Żółć <EOR>{CALL}{REST}<EOR>",
        f"<NOTES:18>a\nb <CALL:4>K1ZZ\n {CALL}{REST}<EOR>",
        f"<NOTES:17>a\r\nb\r\nc<CALL:2>K1{CALL}{REST}<EOR>",
        f"<NOTES:15>a\r\nb\r\nc<CALL:2>K1{CALL}{REST}<EOR>",
        f"<NOTES:19>a\nb\nc\nd\n<EOR>ab{CALL}{REST}<EOR>",
        f"<ADDRESS:12>a\nb\nc\nd\n{CALL}{REST}<EOR>",
        f"{CALL}<QSO_DATE:10>2025-05-10<TIME_ON:3>12:00<BAND:2>40m<MODE:3>usb<EOR>",
        f"{CALL}<QSO_DATE:8>20250509<QSO_DATE_OFF:8>20250510<TIME_OFF:6>120059<FREQ:7>7141000<MODE:3>SSB<EOR>",
        f"{CALL}<QSO_DATE:8>20250510<TIME_ON:0><TIME_OFF:4>1200<BAND:1>?<FREQ:5>7,141<SUBMODE:3>LSB<EOR>",
        f"{CALL}{REST}<FREQ:5>7.200<EOR>",
        "RESULT=OK&ADIF=" + f"{CALL}{REST}<EOR>".replace("<", "&lt;").replace(">", "&gt;"),
    ],
)
def test_faults_that_leave_no_doubt_are_fixed_silently(text):
    assert cleanly(text) == [A]
    assert cleanly(f"<EOH>{record('SP5ZZB')}{text}" if "&lt;" not in text else text)[-1] == A


@pytest.mark.parametrize(
    ("call", "encoding", "signed"),
    [
        ("SNØZZA", "utf-8", "SN0ZZA"),
        ("snøzza", "cp1252", "SN0ZZA"),
        ("UА3ZZС", "utf-8", "UA3ZZC"),
        ("UА3ZZС", "cp1251", "UA3ZZC"),
        ("UА3ZZС", "utf-16-le", "UA3ZZC"),
        ("SP5ZZĘ", "cp1250", "SP5ZZĘ"),
        ("3z9z9z / p", "ascii", "3Z9Z9Z/P"),
    ],
)
def test_callsigns_in_any_encoding(call, encoding, signed):
    assert Read(record(call).encode(encoding))["signed"] == [signed]


@pytest.mark.parametrize(
    ("call", "name", "encoding", "signed"),
    [
        ("UR5ZZА", "Іван", "cp1251", "UR5ZZA"),
        ("UR5ZZА", "Київ", "cp1251", "UR5ZZA"),
        ("SMØZZA", "Niccolò", "cp1252", "SM0ZZA"),
        ("SPŘZZA", "Żółć", "cp1250", "SP0ZZA"),  # what Central European Windows shows for Ø
        ("SP5ZZA", "Anna\0\0\0\0\0 Żak", "cp1250", "SP5ZZA"),
    ],
)
def test_a_name_beside_a_callsign_does_not_spoil_it(call, name, encoding, signed):
    assert Read(f"<NAME:{len(name)}>{name} {record(call)}".encode(encoding))["signed"] == [signed]


def test_a_file_may_mix_encodings():
    data = record("SNØZZA").encode() + record("SNØZZB", "<NAME:6>Łukasz").encode().replace(b"\xc5\x81", b"\xa3")
    assert Read(data)["signed"] == ["SN0ZZA", "SN0ZZB"]


def test_a_length_too_small_for_a_callsign_is_fixed_and_reported():
    read = Read(f"<CALL:5>SP5ZZA{REST}<EOR>")
    assert read.contacts == [A]
    assert "longer than its tag says" in read.said


@pytest.mark.parametrize("second", [record("SP5ZZB"), f"{REST}<CALL:6>SP5ZZB<EOR>"])
def test_records_with_no_end_mark_between_them_are_parted(second):
    read = Read(record().replace("<EOR>", "") + second + record("SP5ZZC"))
    assert read.contacts == [A, B, C]
    assert read.said.startswith("log:1: warning: records have no end mark")


def test_joined_files_keep_their_own_headers():
    first = "Log export of SN0ZZY\n<EOH>\n" + record().replace("<EOR>", "")
    second = "\ufeffLogger by K1ZZ <STATION_CALLSIGN:6>SN0ZZZ<EOH>\n" + record("SP5ZZB")
    third = "Logger by K1ZZ<EOH>\n" + record("SP5ZZC")
    read = Read(record("SP5ZZD") + first + "<EOR>" + second + third)
    assert read["header"] == [None, "SN0ZZY", "SN0ZZZ", None]
    assert Read(first + second).contacts == [A, B]


@pytest.mark.parametrize(
    "ending", [f"{REST}<CALL:6>SP5Z", "<CALL:6>SP5ZZB<QSO_DATE:8>20250510<TIME_ON:4>1200<BA", "<C"]
)
def test_a_record_that_is_cut_short_is_reported(ending):
    read = Read(record() + ending)
    assert read.contacts == [A]
    assert read.said.startswith("log:2: warning: the file ends in the middle of a record")


def test_a_record_cut_in_its_comment_is_kept():
    read = Read(f"{CALL}{REST}<COMMENT:20>nice")
    assert read.contacts == [A]
    assert "may be incomplete" in read.said


def test_a_length_that_takes_in_a_whole_contact_is_reported():
    hidden = "<EOR>" + record("SP5ZZB").removesuffix("<EOR>\n")
    assert "another contact" in Read(record(more=f"<NOTES:{len(hidden)}>{hidden}")).said


@pytest.mark.parametrize("name", ["NAME", "COMMENT"])
def test_no_wrong_length_of_a_remark_loses_a_contact(name):
    for length in range(75):
        assert Read(f"<{name}:{length}>Jan" + record() + record("SP5ZZB")).contacts == [A, B]


def test_each_kind_of_fault_is_reported_once_with_its_lines():
    bad_date = record().replace("20250510", "20251340")
    others = record().replace("1200", "2561") + REST + "<EOR>\n" + record().replace("<TIME_ON:4>1200", "")
    read = Read("<EOH>\n" + bad_date * 7 + others + record("SP5ZZB"))
    assert read.contacts == [B]
    assert [(problem.line, problem.cause) for problem in read.problems] == [
        (
            2,
            "a record was skipped because of an unreadable date, the first being '20251340' "
            "(7 times, at lines 2, 3, 4, 5, 6, ...)",
        ),
        (9, "a record was skipped because of an unreadable time: '2561'"),
        (10, "a record with no callsign was skipped"),
        (11, "a record with no time was skipped"),
    ]


def test_a_contact_with_no_band_or_mode_is_kept_and_reported():
    read = Read(f"{CALL}<QSO_DATE:8>20250510<TIME_ON:4>1200<FREQ:6>27.555<EOR>")
    assert read.contacts == ["SP5ZZA 2025-05-10 12:00 None None"]
    assert "not an amateur band: '27.555'" in read.said
    assert "no mode" in read.said


def test_an_end_date_alone_is_taken_back_over_midnight():
    text = f"{CALL}<QSO_DATE_OFF:8>20250511<TIME_ON:4>2358<TIME_OFF:4>0003<BAND:3>40m<MODE:2>CW<EOR>"
    assert cleanly(text) == ["SP5ZZA 2025-05-10 23:58 40m CW"]


@pytest.mark.parametrize(
    ("name", "value", "talkgroup"),
    [
        ("COMMENT", "via TG26077, thanks", 26077),
        ("NOTES", "tg 260/ts2", 260),
        ("COMMENT", "BM_TG:91", 91),
        ("COMMENT", "Talkgroup #9", 9),
        ("APP_LOGGER_TALKGROUP", "26077", 26077),
        ("APP_LOGGER_TG", "0", None),
        ("APP_LOGGER_EXCHANGE1", "TG 26077", 26077),
        ("APP_LOGGER_PFX", "TG9", None),
        ("COMMENT", "also heard TG9ZZA and TG9/SP5ZZB", None),
        ("COMMENT", "MTG 2025", None),
        ("NAME", "TG260", None),
    ],
)
def test_talkgroups(name, value, talkgroup):
    read = Read(record(more=f"<{name}:{len(value)}>{value}") * 2)
    assert read["talkgroup"] == [talkgroup] * 2
    assert read["relayed"] == [talkgroup is not None] * 2


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("<MODE:12>DIGITALVOICE<SUBMODE:4>NOVA", ("NOVA", "PHONE", False, True)),
        ("<MODE:6>D-STAR<PROP_MODE:3>rpt", ("DSTAR", "PHONE", True, True)),
        ("<MODE:2>FM<PROP_MODE:3>ECH", ("FM", "PHONE", True, True)),
        ("<MODE:8>EchoLink", ("FM", "PHONE", True, True)),
        ("<MODE:2>FM<PROP_MODE:3>RPT<BAND:2>2m", ("FM", "PHONE", True, False)),
        ("<MODE:4>MFSK<SUBMODE:3>FT4<PROP_MODE:3>SAT<BAND:2>2m", ("FT4", "DIGI", False, False)),
    ],
)
def test_relayed_and_networked_contacts(fields, expected):
    read = Read(f"{CALL}<QSO_DATE:8>20250510<TIME_ON:4>1200{fields}<EOR>")
    assert [tuple(row[key] for key in ("mode", "mode_group", "relayed", "networked")) for row in read.rows] == [
        expected
    ]
    assert read.said == ""


def adx(call, more=""):
    fields = "<QSO_DATE>20250510</QSO_DATE><TIME_ON>1200</TIME_ON><BAND>40m</BAND><MODE>SSB</MODE>"
    return f"<RECORD>\n<CALL>{call}</CALL>{fields}{more}</RECORD>\n"


def test_adx_with_stray_characters_loses_nothing():
    first = adx("SP5ZZ&#65;", "<NAME>Tom & Jerry <3</NAME><NOTES/><!-- fine -->")
    second = adx("<![CDATA[SP5ZZB]]>", '<APP PROGRAMID="X" FIELDNAME="TalkGroup">260</APP>')
    read = Read(f"<ADX><HEADER><OPERATOR>SN0ZZZ</OPERATOR></HEADER><RECORDS>\n{first}{second}</RECORDS></ADX>")
    assert (read.contacts, read["line"], read["talkgroup"], read.said) == ([A, B], [2, 4], [None, 260], "")
    assert read["header"] == ["SN0ZZZ"] * 2


def test_adx_entities_are_refused():
    read = Read(f'<!DOCTYPE ADX [<!ENTITY a "SP5ZZA">]>\n<ADX><RECORDS>{adx("&a;")}</RECORDS></ADX>')
    assert (read.contacts, "defines entities" in read.said) == ([], True)


def test_adx_records_in_an_unclosed_comment_are_reported():
    read = Read(f"<ADX><RECORDS>{adx('SP5ZZA')}<!-- {adx('SP5ZZB')}</RECORDS></ADX>")
    assert (read.contacts, "XML comment" in read.said) == ([A], True)
