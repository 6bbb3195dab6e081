import zipfile

import pytest

from tests.logs.samples import A, B, C, Read, cleanly, record, zipped

WIDE = ["utf-16", "utf-16-le"]


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_other_packing_methods_are_read_no_further_than_the_stated_size(method):
    data = zipped({"log.adi": record() * 1000}, method)
    assert cleanly(data) == [A] * 1000
    understated = data.replace((len(record()) * 1000).to_bytes(4, "little"), len(record()).to_bytes(4, "little"))
    assert "damaged inside" in Read(understated).said


@pytest.mark.parametrize("wide", WIDE)
@pytest.mark.parametrize("pattern", ["wnn", "nww", "nwn", "wnw"])
@pytest.mark.parametrize("table", [False, True])
def test_joined_files_may_differ_in_width(wide, pattern, table):
    texts = [f"2025-05-10,12:00,SP5ZZ{x},40m,SSB,Żak\r\n" if table else record(f"SP5ZZ{x}") for x in "ABC"]
    data = b"".join(text.encode(wide if kind == "w" else "cp1250") for text, kind in zip(texts, pattern, strict=True))
    assert cleanly(data) == [A, B, C]


@pytest.mark.parametrize("wide", WIDE)
def test_wide_text_that_slips_by_a_byte_is_reported(wide):
    read = Read((record() * 30).encode(wide) + b"\x1a" + record("SP5ZZB").encode(wide))
    assert read.contacts == [A] * 30
    assert ":31: warning: the text is damaged" in read.said


def test_ruled_lines_and_japanese_are_not_garbled():
    assert cleanly(("─" * 40 + "\n" + "\u3000" * 40 + "山田太郎" * 20 + "<EOH>" + record()).encode("utf-16")) == [A]


@pytest.mark.parametrize("log", [record(), "QSO: 7100 PH 2025-05-10 1200 SN0ZZZ 59 SP5ZZA 59\n"])
def test_a_table_joined_to_another_format_is_reported(log):
    read = Read(log + "2025-05-10,12:00,SP5ZZB,40m,SSB\r\n\r\n")
    assert read.contacts == [A]
    assert ":2: warning: the file ends with rows of a table" in read.said
