"""One mistake gives one warning, and its advice ends it."""

import pytest

from tests.sites import EVENT, qso
from tests.standings.numbering.repository import check


@pytest.mark.parametrize(("time", "said"), [("14:00", "local time"), ("18:00", "dated in the future")])
def test_a_contact_ahead_of_the_clock_gives_one_warning(site, time, said):
    site.log(qso("DL1ZZA", f"2025-04-13 {time}"))
    [warning] = check(site, "2025-04-13T12:00").stderr.splitlines()
    assert said in warning


@pytest.mark.usefixtures("whole_build")
def test_two_stations_may_share_a_microphone(site):
    for station in ("SQ8ZZA", "SQ8ZZB"):
        site.log(*(qso(f"DL{n}ZZA", f"2025-04-13 10:0{n}", station=station) for n in range(3)), name=f"{station}.adi")
    assert 'add "SQ8ZZA+SQ8ZZB" to the list on_purpose' in site.build().stderr
    assert "napisz organizatorowi, która stacja przeprowadziła te łączności" in (
        site.output / "pl/events/voyage/logs.html"
    ).read_text("utf-8")
    site.event(EVENT + '[numbers]\non_purpose = ["SQ8ZZA+SQ8ZZB"]\n')
    assert check(site).stderr == ""
