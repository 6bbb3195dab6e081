"""The ADIF file that a hunter saves holds what a logging program needs for a confirmation."""

import re

from tests.sites import qso
from tests.website.pages.conftest import _hosted


def test_it_has_only_adif_modes_and_the_calls_as_signed_even_after_add(site, visitor, tmp_path):
    sent = tmp_path / "sent.adi"
    records = (
        qso("SP5ZZA", "2025-04-12 10:00", mode="DIGI", station="SQ8ZZA/P"),
        qso("SP5ZZA", "2025-04-13 10:00", mode="DMR", station="dl/sq8zza"),
        qso("SP5ZZA", "2025-04-14 10:00", mode="SMOKE"),
        qso("SP5ZZA", "2025-04-15 10:00", mode="USB"),
    )
    sent.write_bytes((stored := site.log(*records)).read_bytes())
    stored.unlink()
    assert site.run("add", sent, "--now", "2025-05-01").exit_code == 0
    site.build()
    tab = visitor()
    with _hosted(site) as address, tab.expect_download() as download:
        tab.goto(address + "en/call/SP5ZZA.html")
        tab.get_by_text("Download as ADIF").click()
    lines = download.value.path().read_text("utf-8").splitlines()[2:]
    assert [dict(re.findall(r"<(CALL|MODE|SUBMODE|COMMENT):\d+>(\S+)", line)) for line in lines] == [
        {"CALL": "SQ8ZZA/P", "COMMENT": "DIGI"},
        {"CALL": "DL/SQ8ZZA", "MODE": "DIGITALVOICE", "SUBMODE": "DMR"},
        {"CALL": "SQ8ZZA", "COMMENT": "SMOKE"},
        {"CALL": "SQ8ZZA", "MODE": "SSB"},
    ]
