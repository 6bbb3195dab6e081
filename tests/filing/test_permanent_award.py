"""Uploads that name no event, on a site with a permanent award beside a dated event."""

import pytest

from tests.filing.stored import stored_calls
from tests.sites import PERMANENT, qso

OLD, DURING, LATER = qso("DL1ZZA", "1999-01-01 10:00"), qso("DL1ZZB"), qso("DL1ZZC", "2025-12-01 10:00")
UPLOADS = {
    "a whole logbook": (OLD + DURING, "2025-04-14", ["DL1ZZB"], ["DL1ZZA", "DL1ZZB"]),
    "the day after": (qso("DL1ZZB", "2025-04-21 00:30"), "2025-04-22", ["DL1ZZB"], ["DL1ZZB"]),
    "a date in doubt": (
        "Date,Time,Call,Band,Mode\n04/12/25,10:00,DL1ZZB,40m,SSB\n",
        "2025-04-14",
        ["DL1ZZB"],
        ["DL1ZZB"],
    ),
    "a logbook, long after": (DURING + LATER, "2026-01-01", [], ["DL1ZZB", "DL1ZZC"]),
    "the old event's log, long after": (DURING, "2026-01-01", ["DL1ZZB"], ["DL1ZZB"]),
    "a year's slip": (qso("DL1ZZB", "2062-01-01 10:00"), "2026-01-01", [], ["DL1ZZB"]),
}


@pytest.mark.parametrize(("text", "now", "dated", "permanent"), UPLOADS.values(), ids=UPLOADS)
def test_an_upload_goes_to_all_that_it_fits(site, text, now, dated, permanent):
    site.event(PERMANENT, "club")
    site.write("events/voyage/issued.csv", "award,number,callsign,issued_on\nmain,1,SP5ZZA,2025-04-13\n")
    result = site.run("add", site.write("SQ8ZZA.txt", text), "--now", now)
    assert result.exit_code == 0, result.stderr
    assert [stored_calls(site.root, event, "SQ8ZZA") for event in ("voyage", "club")] == [dated, permanent]


def test_a_log_from_before_the_start_is_refused_without_a_word_of_an_end(site):
    site.event(PERMANENT)
    result = site.run("add", site.write("a.adi", qso("DL1ZZA", "1990-01-01 10:00")))
    assert result.exit_code == 1 and "from 1990-01-01 to 1990-01-01, do not belong to any event;" in result.stderr
