from tests.sites import EVENT, qso


def listen(site, *lines, listener="SP9-1234-KA"):
    site.write(f"logs/voyage/swl/{listener}.csv", "date,time,band,mode,heard,working\n" + "\n".join(lines))


def heard(site, columns):
    return [row.removeprefix("swl ") for row in site.cells("contacts", f"kind {columns}") if row.startswith("swl")]


def test_a_line_takes_the_nearest_contact_within_the_tolerance(site):
    site.log(qso("SP5ZZA", "2025-04-12 10:00"), qso("SP5ZZA", "2025-04-12 10:10"), qso("SP5ZZB", "2025-04-13 10:00"))
    listen(
        site,
        "2025-04-12,10:07,40m,SSB,SQ8ZZA,SP5ZZA",
        "2025-04-12,10:07,40m,SSB,SQ8ZZA,SP5ZZA",
        "2025-04-12,10:25,40m,SSB,SP5ZZA/P,SQ8ZZA",
        "2025-04-12,10:26,40m,SSB,SQ8ZZA,SP5ZZA",
        "2025-04-13,09:45,40m,SSB,SQ8ZZA,SP5ZZB",
        "2025-04-13,10:01,20m,SSB,SQ8ZZA,SP5ZZB",
    )
    site.build()
    assert heard(site, "time status") == [
        "2025-04-12T10:10Z counted",
        "2025-04-12T10:10Z repeat",
        "2025-04-12T10:26Z not_in_log",
        "2025-04-13T10:00Z counted",
        "2025-04-13T10:01Z not_in_log",
    ]
    assert "SP9-1234-KA swl PL 1 10" in site.cells("results", "callsign kind region rank points")
    assert (site.output / "diplomas/voyage/main/SP9-1234-KA.pdf").is_file()


def test_a_line_is_scored_on_the_activators_details(site):
    site.event(EVENT + "[contacts]\nreports = true\n")
    site.log(qso("SP5ZZA", rst_sent=None), qso("SQ8ZZA", band="20m", station="SP2ZZC"))
    listen(site, "2025-04-12,10:00,40m,SSB,SQ8ZZA,SP5ZZA", "2025-04-12,10:01,20m,SSB,SQ8ZZA,SP2ZZC")
    site.build()
    assert heard(site, "station status") == ["SP2ZZC counted", "SQ8ZZA no_reports"]


def test_the_organiser_can_accept_lateness_and_a_line(site):
    site.event(
        EVENT + '[swl]\ndeadline = 2025-04-25\nreceived = { "SP9-1234-KA" = 2025-04-26, "NL-1234" = 2025-04-25 }'
    )
    site.log(qso("SP5ZZA"))
    listen(site, "2025-04-12,10:00,40m,SSB,SQ8ZZA,SP5ZZA", "2025-04-13,10:00,40m,SSB,SQ8ZZB,SP5ZZA")
    listen(site, "2025-04-12,10:00,40m,SSB,SQ8ZZA,SP5ZZA", listener="NL-1234")
    accept = '[[accept]]\nlistener = "SP9-1234-KA"\nreason = "Agreed"\n'
    for corrections, statuses in (
        ("", ["counted", "late", "late"]),
        (accept, ["counted", "counted", "not_in_log"]),
        (accept + accept + "time = 2025-04-13T10:00:00\n", ["counted", "counted", "counted"]),
    ):
        site.write("events/voyage/corrections.toml", corrections)
        site.build()
        assert heard(site, "status") == statuses
