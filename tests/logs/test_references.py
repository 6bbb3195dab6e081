"""References among the words of a log, in every format."""

import pytest

from site_builder.logs.faults import Faults
from site_builder.logs.readers import adi
from site_builder.logs.readers.adi_parser import read_plainly
from site_builder.logs.readers.adi_writer import write_adi
from site_builder.logs.reading import LogReader, concat_logs
from site_builder.logs.references import NO_REFERENCES, ReferenceRule
from site_builder.problems import Problems
from tests.logs.test_tables import workbook
from tests.sites import qso

CASTLES = ReferenceRule(("MY_SIG_INFO", "COMMENT", "APP_X_MY_CASTLE", "ZAMEK WŁASNY"), ("ZS-###",))
SQUARES = ReferenceRule(("MY_GRIDSQUARE",), ("??##",))
ADX = "<ADX><RECORDS><RECORD><CALL>DL1ZZA</CALL>"
ADX += "<QSO_DATE>20250412</QSO_DATE><TIME_ON>1000</TIME_ON>{}</RECORD></RECORDS></ADX>"
CABRILLO = """START-OF-LOG: 3.0
GRID-LOCATOR: jo91rs
QSO: 144 PH 2025-04-12 1000 SQ8ZZA 59 DL1ZZA 59
QSO: 144 PH 2025-04-12 1100 SQ8ZZA KO02 DL1ZZB JO62
END-OF-LOG:
"""
EDI = "[REG1TEST;1]\nPCall=SQ8ZZA\nPWWLo=JO91RS\n[QSORecords;1]\n250412;1000;DL1ZZA;1;59;001;59;002;;JO62AB;1;;;;\n"
ROW = "2025-04-12,10:00,DL1ZZA,40m,SSB"


def read(text, rule):
    return concat_logs(LogReader(Problems(), references=rule).read(text.encode(), "log"))


@pytest.mark.parametrize(
    ("shapes", "text", "found"),
    [
        ("ZS-###", "Zofia, from zs-002, (ZS-003). 'ZS-002'", "ZS-002 ZS-003"),
        ("ZS-###", "ZS-0021 XZS-002 ZS-002A ZS-002-1 ŻZS-002 ZS-02", ""),
        ("ZS-###", "ZS–002;SP5ZZA/ZS-003/P ref:ZS-004.Thanks _ZS-005_", "ZS-002 ZS-003 ZS-004 ZS-005"),
        ("KA-###", "ка-001", "KA-001"),
        ("ZS-### !ZS-9*", "ZS-901 ZS-001", "ZS-001"),
        ("*", "K-0001@US-CA,K-0002@US-NV", "K-0001 K-0002"),
        ("*", "SP/BZ-001 / żółw", "SP/BZ-001"),
        ("ZS-*", "ZS-" + "1" * 40, ""),
        ("??-###", "SP/BZ-001 EU-132", "EU-132"),
        ("??##", "jo91rs KO02AB12 JO91", "JO91 KO02"),
        ("??##", "SP25ZZ JO91RSX JO912", ""),
        ("??## ??##??", "JO91RS12 KO02", "JO91RS KO02"),
        ("??## !JO91", "JO91RS", ""),
        ("??##??", "JO91", ""),
    ],
)
def test_only_whole_words_of_a_shape_are_references(shapes, text, found):
    assert ReferenceRule(("COMMENT",), tuple(shapes.split())).found_in(text) == found.split()


@pytest.mark.parametrize(
    ("rule", "text", "found"),
    [
        (CASTLES, ADX.format("<MY_SIG_INFO_INTL>Łódź ZS-001</MY_SIG_INFO_INTL>"), ["ZS-001"]),
        (CASTLES, ADX.format('<APP PROGRAMID="x" FIELDNAME="my_castle">ZS-001</APP>'), ["ZS-001"]),
        (
            CASTLES,
            f'Data,Czas,Znak,Pasmo,Emisja,zamek wlasny\n{ROW},zs-001\n{ROW},"""" \n{ROW},\n',
            ["ZS-001", "ZS-001", None],
        ),
        (
            CASTLES,
            f"Date,Time,Call,Band,Mode,My sig info,Uwagi\n{ROW},,Jan, ZS-002\n{ROW},ZS-001,ZS-002\n",
            ["ZS-002", "ZS-001"],
        ),
        (CASTLES, f"Date,Time,Call,Band,Mode,Name\n{ROW},ZS-001\n", [None]),
        (
            CASTLES,
            "2025-04-12 10:00 DL1ZZA 40m SSB ZS-001\n2025-04-12 10:05 DL1ZZB 40m SSB from ZS-002\n",
            ["ZS-001", "ZS-002"],
        ),
        (CASTLES.in_hunters_log(), qso("SQ8ZZA", my_sig_info="ZS-001", sig_info="ZS-002"), ["ZS-002"]),
        (CASTLES.in_hunters_log(), qso("SQ8ZZA", app_x_my_castle="ZS-001", app_x_castle="ZS-002"), ["ZS-002"]),
        (SQUARES, CABRILLO, ["JO91", "KO02"]),
        (SQUARES.in_hunters_log(), CABRILLO, [None, "JO62"]),
        (SQUARES, EDI, ["JO91"]),
        (SQUARES.in_hunters_log(), EDI, ["JO62"]),
        (ReferenceRule(("COMMENT",), ("??##",)), EDI, [None]),
        (
            ReferenceRule(("MY_SOTA_REF",), ("SP/??-###",)),
            "V2,SQ8ZZA,SP/BZ-001,12/04/25,1000,7MHz,SSB,DL1ZZA,SP/BZ-002,\n",
            ["SP/BZ-001"],
        ),
        (NO_REFERENCES, qso("DL1ZZA", my_sig_info="ZS-001", app_awardsite_reference="ZS-001"), [None]),
        (CASTLES, qso("DL1ZZA", app_awardsite_reference="Zofia"), [None]),
    ],
)
def test_every_format_gives_its_references(rule, text, found):
    assert read(text, rule)["reference"].to_pylist() == found


def test_the_first_field_that_has_one_gives_it_in_bulk_and_in_a_damaged_record():
    records = [
        ({"comment": "ZS-002", "my_sig_info": "zs-001"}, "ZS-001", False),
        ({"my_sig_info": "Zofia", "comment": "a <b> ZS-002"}, "ZS-002", False),
        ({"my_sig_info": "Zofia", "my_sig_info_intl": "ZS-003", "comment": "ZS-002"}, "ZS-003", False),
        ({"app_x_my_castle": "ZS-005,ZS-004", "notes": "ZS-001"}, "ZS-005", True),
        ({"sig_info": "ZS-001"}, None, None),
        ({"comment_intl": "TG260 ZS-006 ZS-006"}, "ZS-006", False),
    ]
    text = "<EOH>" + "".join(qso("DL1ZZA", **fields) for fields, *_ in records) * 3
    text += qso("DL1ZZA").replace("<EOR>", "<MY_SIG_INFO:5>Zofia // not ZS-001 <APP_X_MY_CASTLE>ZS-007 <EOR>")
    wanted = [each[1:] for each in records] * 3 + [("ZS-007", False)]
    log = read(text, CASTLES)
    assert list(zip(log["reference"].to_pylist(), log["more_references"].to_pylist(), strict=True)) == wanted
    for raw in (adi.read(text.encode(), Faults(), 300, CASTLES), read_plainly(text.encode(), Faults(), CASTLES)):
        assert CASTLES.columns(raw["places"], raw["more_references"])["reference"] == log["reference"].combine_chunks()
    stored, columns = write_adi(log).decode(), ["reference", "more_references", "talkgroup"]
    assert "Zofia" not in stored and "ZS-004" not in stored
    assert read(stored, ReferenceRule(("COMMENT",), ("ZS-###", "TG###"))).select(columns) == log.select(columns)


def test_a_workbook_gives_references_from_its_own_column_a_merged_cell_and_a_comment():
    row = ROW.split(",")
    rows = [["Data", "Czas", "Znak", "Pasmo", "Emisja", "Zamek własny", "Uwagi"], [*row, "zs-001"], row]
    data = workbook([*rows, [*row, None, "Zofia, ZS-002"], [*row, 3]], merge="F2:F3")
    log = concat_logs(LogReader(Problems(), references=CASTLES).read(data, "log"))
    assert log["reference"].to_pylist() == ["ZS-001", "ZS-001", "ZS-002", None]
