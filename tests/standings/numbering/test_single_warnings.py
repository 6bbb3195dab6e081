"""One mistake gives one warning, and its advice ends it."""

import pytest

from tests.sites import EVENT, qso, snapshot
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


@pytest.mark.usefixtures("whole_build")
def test_a_mistyped_station_cannot_be_called_intended(site):
    site.log(qso("DL1ZZA", "2025-04-13 10:00", station="SQ8ZZAA"), name="other.adi")
    assert "if it is SQ8ZZA's" in site.build().stderr
    assert b'"on_purpose":["' not in b"".join(snapshot(site.output).values())


def add_heard(site, folder, listener, day):
    (path := folder / "heard.csv").write_text(f"date,time,band,mode,heard,working\n{day},10:00,40m,SSB,SQ8ZZA,DL1ZZA")
    return site.run("add", path, "--listener", listener, "--event", "voyage", "--now", "2025-04-18")


@pytest.mark.parametrize(
    ("first", "second"), [("NL-1234", "NL1234"), ("SP9-1234-KA", "SP9-1234"), ("SP91234", "SP9-1234-KA")]
)
def test_a_listener_who_writes_the_number_in_two_ways_is_warned_of(site, tmp_path, first, second):
    site.log(qso("DL1ZZA", "2025-04-13 10:00"), qso("DL1ZZA", "2025-04-14 10:00"))
    add_heard(site, tmp_path, first, "2025-04-13")
    said = f"{second} and {first} seem to be one listener"
    assert said in add_heard(site, tmp_path, second, "2025-04-14").stderr
    [warning] = check(site).stderr.splitlines()
    assert said in warning
    site.run("remove", "--event", "voyage", "--listener", second)
    add_heard(site, tmp_path, first, "2025-04-14")
    assert site.build().stderr == ""
    assert [row for row in site.cells("results", "kind callsign contacts") if "swl" in row] == [f"swl {first} 2"]


@pytest.mark.usefixtures("whole_build")
def test_the_page_of_logs_names_both_numbers_unless_one_is_hidden(site, tmp_path):
    site.log(qso("DL1ZZA", "2025-04-13 10:00"))
    add_heard(site, tmp_path, "SP9-1234", "2025-04-13")
    add_heard(site, tmp_path, "SP9-1234-KA", "2025-04-13")
    site.build()
    assert "SP9-1234-KA and SP9-1234 seem" in (site.output / "en/events/voyage/logs.html").read_text("utf-8")
    site.write("site.toml", 'hidden = ["SP9-1234-KA"]\n' + (site.root / "site.toml").read_text("utf-8"))
    site.build()
    assert b"1234-KA" not in b"".join(snapshot(site.output).values())


def test_listeners_of_other_districts_or_numbers_are_apart(site, tmp_path):
    site.log(qso("DL1ZZA", "2025-04-13 10:00"))
    for listener in ("SP9-1234-KA", "SP9-1234-KR", "SP9-123", "SP8-1234"):
        add_heard(site, tmp_path, listener, "2025-04-13")
    assert check(site).stderr == ""


def net(day, minutes=(0, 2, 4)):
    return "".join(qso(f"DL{n}ZZA", f"2025-04-{day} 18:0{minute}") for n, minute in enumerate(minutes))


@pytest.mark.usefixtures("whole_build")
def test_a_log_that_comes_again_with_another_date_is_warned_of_once(site, tmp_path):
    for day in (17, 14, 13):
        (tmp_path / "net.adi").write_text(net(day))
        receipt = site.run("add", tmp_path / "net.adi", "--now", "2025-04-18")
    assert "under two dates" in receipt.stderr
    [warning] = site.build().stderr.splitlines()
    assert "2025-04-17 and 2025-04-13" in warning and 'add "SQ8ZZA+daily" to the list on_purpose' in warning
    assert site.cells("results", "contacts") == ["3"] * 3
    assert b'"on_purpose":["SQ8ZZA+daily"]' in b"".join(snapshot(site.output).values())
    site.event(EVENT + '[numbers]\non_purpose = ["SQ8ZZA+daily"]\n')
    assert check(site).stderr == ""


def test_a_net_with_other_minutes_or_one_time_for_all_is_no_slip(site):
    for day, minutes in {13: (0, 2, 4), 14: (0, 3, 4), 15: (7, 7, 7), 16: (7, 7, 7)}.items():
        site.log(net(day, minutes), name=f"{day}.adi")
    assert check(site).stderr == ""
