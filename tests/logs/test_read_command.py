import pytest

from tests.logs.samples import record
from tests.sites import awardsite


def test_read_prints_each_call_as_it_stands(tmp_path):
    log = tmp_path / "log.txt"
    calls = record("dl/sp5zza/p", "<OPERATOR:8>SN0ZZZ/P") + record('a,"b"') + record("=1+1") + record("NOCALL")
    log.write_text(calls + record().replace("0510", "1340"))
    result = awardsite("read", log)
    assert result.exit_code == 0
    assert result.stdout.splitlines() == [
        "station,callsign,signed,time,band,mode",
        "SN0ZZZ,SP5ZZA,DL/SP5ZZA/P,2025-05-10T12:00Z,40m,SSB",
        ',"A,""B""","A,""B""",2025-05-10T12:00Z,40m,SSB',
        ",'=1+1,'=1+1,2025-05-10T12:00Z,40m,SSB",
        ",NOCALL,NOCALL,2025-05-10T12:00Z,40m,SSB",
    ]
    assert result.stderr.startswith(f"{log}:5: warning: a record was skipped because of an unreadable date")


def test_read_keeps_the_order_of_a_large_log(tmp_path):
    calls = [f"SP{number}ZZA" for number in range(60_000)]
    (tmp_path / "log.adi").write_text("".join(map(record, calls)))
    lines = awardsite("read", tmp_path / "log.adi").stdout.splitlines()
    assert [line.split(",")[2] for line in lines[1:]] == calls


@pytest.mark.parametrize("name", ["scan.pdf", "missing.adi", "."])
def test_read_fails_without_a_log(tmp_path, name):
    (tmp_path / "scan.pdf").write_bytes(b"%PDF-1.4")
    result = awardsite("read", tmp_path / name)
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith(f"{tmp_path / name}:1: error: ")
