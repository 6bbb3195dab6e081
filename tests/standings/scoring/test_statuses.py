from tests.sites import EVENT, SITE, qso


def test_the_first_status_that_applies_is_given(site):
    rules = '[contacts]\nbands = ["HF", "UHF"]\nmodes = ["PHONE", "CW"]\ntalkgroups = [260]\nreports = true\n'
    site.event(EVENT.replace("value = 5", 'stations = ["members"]\nvalue = 5') + rules)
    site.log(
        qso("SQ8ZZA/P", "2025-04-11 10:00"),
        qso("SP5ZZA", "2025-04-11 23:59", "2m"),
        qso("SP5ZZA", "2025-04-12 10:00", "2m", "FT8"),
        qso("SP5ZZA", "2025-04-12 10:01", None, "FM"),
        qso("SP5ZZA", "2025-04-12 10:02", mode="FT8", rst_sent=None),
        qso("SP5ZZA", "2025-04-12 10:03", None, "DMR", comment="TG 91", rst_sent=None),
        qso("SP5ZZA", "2025-04-12 10:04", None, "DMR", comment="TG260"),
        qso("SP5ZZA", "2025-04-12 10:05", rst_rcvd=None),
        qso("SP5ZZA", "2025-04-12 10:06", station="SP2ZZC"),
        qso("SP5ZZA", "2025-04-12 10:07"),
        qso("SP5ZZA/M", "2025-04-12 10:08", mode="LSB"),
        qso("SP5ZZA", "2025-04-20 23:59:59"),
        qso("SP5ZZA", "2025-04-21 00:00"),
    )
    site.build()
    assert site.cells("contacts", "status points") == [
        *("outside_period 0", "band 0", "band 0", "mode 0", "talkgroup 0", "counted 5", "no_reports 0", "no_rule 0"),
        *("counted 5", "repeat 0", "counted 5", "outside_period 0", "own_call 0"),
    ]
    assert site.cells("results", "callsign rank points contacts") == ["SP5ZZA 1 15 3", "SQ8ZZA 2 0 0"]


def test_nothing_relayed_counts_without_repeaters(site):
    site.event(EVENT + "[contacts]\nrepeaters = false\n")
    site.log(qso("SP5ZZA", prop_mode="ECH"), qso("SP5ZZB", notes="tg 260"), qso("SP5ZZC", prop_mode="SAT"))
    site.build()
    assert site.cells("contacts", "status") == ["repeater", "repeater", "counted"]


def test_copies_of_a_contact_complete_each_other(site):
    site.event(EVENT + "[contacts]\nreports = true\n")
    site.log(qso("SP5ZZA", "2025-04-12 10:00:10", rst_sent=None), name="a.adi")
    site.log(qso("SP5ZZA/P", "2025-04-12 10:00:50", rst_rcvd=None), name="b.adi")
    site.build()
    assert site.cells("contacts", "signed time status") == ["SP5ZZA/P 2025-04-12T10:00Z counted"]


def test_only_listed_stations_contacts_near_the_period_are_published(site):
    site.log(
        qso("SP1ZZA", "2025-04-10 23:59"),
        qso("SP5ZZB", "2025-04-11 00:00"),
        qso("SP5ZZC", "2025-04-21 23:59"),
        qso("SP1ZZD", "2025-04-22 00:00"),
        qso("SP1ZZE", station="SQ8ZZX"),
        qso("SP5ZZF"),
    )
    assert "log.adi:6: warning: SQ8ZZX is not a station of this event" in site.build().stderr
    assert site.cells("contacts", "callsign") == ["SP5ZZB", "SP5ZZC", "SP5ZZF"]
    assert [path for path in site.output.rglob("*.*") if b"SP1ZZ" in path.read_bytes()] == []


def test_a_region_moves_only_when_every_contact_came_from_one_other(site):
    later = "2025-04-13 10:00"
    site.log(
        *(qso("DL/SP5ZZA"), qso("F/SP5ZZA", later), qso("SP5ZZA", "2025-04-21 10:00")),
        *(qso("DL/SP5ZZB"), qso("SP5ZZB", later)),
        *(qso("DL/SP5ZZC"), qso("W1/SP5ZZC", later)),
        *(qso("SP5ZZD/MM"), qso("QQ1ZZE")),
    )
    assert "log.adi:10: warning: QQ1ZZE belongs to no known country" in site.build().stderr
    regions = sorted(site.cells("results", "callsign region"))
    assert regions == ["QQ1ZZE ", "SP5ZZA EU", "SP5ZZB PL", "SP5ZZC PL", "SP5ZZD PL"]


def test_equal_points_share_a_rank(site):
    twice = [qso(call, band=band) for call in ("SP5ZZB", "SP5ZZC") for band in ("40m", "20m")]
    site.log(qso("SP5ZZA"), *twice)
    site.build()
    assert site.cells("results", "rank callsign") == ["1 SP5ZZB", "1 SP5ZZC", "3 SP5ZZA"]


def test_a_hidden_hunter_is_nowhere_and_keeps_the_number(site):
    site.log(*(qso(call, band=band) for call in ("SP5ZZA", "SP5ZZB") for band in ("40m", "20m")))
    site.build()
    site.write("site.toml", SITE + 'hidden = ["sp5zza"]\n')
    assert site.build().stderr == ""
    assert site.cells("diplomas", "number callsign") == ["2 SP5ZZB"]
    files = [path for path in site.output.rglob("*") if path.is_file()]
    assert [path for path in files if "SP5ZZA" in path.name or b"SP5ZZA" in path.read_bytes()] == []
    assert "main,1,SP5ZZA" in (site.root / "events/voyage/issued.csv").read_text()


def test_hidden_times_leave_only_the_day(site):
    site.event("hide_times = true\n" + EVENT)
    site.log(qso("SP5ZZA", "2025-04-12 13:47"))
    site.build()
    assert site.cells("contacts", "time") == ["2025-04-12"]
    assert [path for path in site.output.rglob("*.*") if b"13:47" in path.read_bytes()] == []
