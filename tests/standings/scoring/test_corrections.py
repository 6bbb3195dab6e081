from tests.sites import EVENT, qso
from tests.standings.scoring.scored import Scored

REASON = "Checked against the paper log"


def correct(site, *rows):
    text = "".join(f'[[{kind}]]\n{keys}\nreason = "{REASON}"\n' for kind, keys in rows)
    site.write("events/voyage/corrections.toml", text)


def build_and_find_reason(site, callsign):
    assert site.build().stderr == ""
    assert REASON in (site.output / f"en/call/{callsign}.html").read_text("utf-8")


def test_a_mended_callsign_merges_with_a_later_corrected_upload(site):
    site.log(qso("SP5ZZF"), qso("SP5ZZF", station="SP2ZZC"))
    site.log(qso("SP5ZZE"), name="again.adi")
    correct(site, ("callsign", 'logged = "SP5ZZF"\ncorrect = "SP5ZZE"\nstation = "SQ8ZZA"'))
    build_and_find_reason(site, "SP5ZZE")
    assert site.cells("contacts", "callsign station status") == ["SP5ZZE SQ8ZZA counted", "SP5ZZF SP2ZZC counted"]


def test_a_struck_contact_frees_its_slot(site):
    site.log(qso("SP5ZZA"), qso("SP5ZZA", "2025-04-12 11:00"))
    correct(site, ("strike", 'callsign = "SP5ZZA"\ntime = 2025-04-12T10:00:00'))
    build_and_find_reason(site, "SP5ZZA")
    assert site.cells("contacts", "status points") == ["struck 0", "counted 5"]


def test_an_added_contact_is_scored_like_any_other(site):
    correct(
        site,
        ("add", 'callsign = "dl/sp5zza"\nstation = "SP2ZZC"\ntime = 2025-04-13T08:00:00\nband = "20M"\nmode = "usb"'),
    )
    build_and_find_reason(site, "SP5ZZA")
    assert site.cells("contacts", "signed time band mode points") == ["DL/SP5ZZA 2025-04-13T08:00Z 20m SSB 5"]


def test_a_region_can_be_given(site):
    site.log(qso("QQ1ZZA"))
    correct(site, ("region", 'callsign = "QQ1ZZA"\nregion = "EU"'))
    build_and_find_reason(site, "QQ1ZZA")
    assert site.cells("results", "region") == ["EU"]


def test_a_log_is_credited_and_then_shifted(site):
    site.log(qso("SP5ZZA", "2025-04-21 01:00", station="SP0ZZZ"), name="local.adi")
    site.log(qso("SP5ZZB", "2025-04-20 01:00", station="SP2ZZC"), name="utc.adi")
    correct(
        site,
        ("credit", 'logged = "SP0ZZZ"\nstation = "SP2ZZC"'),
        ("shift", 'station = "SP2ZZC"\nlog = "local.adi"\nhours = -2'),
    )
    build_and_find_reason(site, "SP5ZZA")
    assert site.cells("contacts", "station time") == ["SP2ZZC 2025-04-20T23:00Z", "SP2ZZC 2025-04-20T01:00Z"]


def test_the_disqualified_lose_rank_and_awards(site):
    site.log(qso("SP5ZZA"), qso("SP5ZZA", band="20m"), qso("SP5ZZB"))
    correct(site, ("disqualify", 'callsign = "SP5ZZA"'))
    build_and_find_reason(site, "SP5ZZA")
    assert site.cells("results", "callsign rank points") == ["SP5ZZB 1 5", "SP5ZZA  0"]
    assert site.rows("diplomas") == []


def test_a_correction_that_matches_nothing_is_warned_about(site):
    site.log(qso("SP5ZZA"))
    correct(site, ("strike", 'callsign = "SP5ZZA"\nband = "20m"'), ("disqualify", 'callsign = "SP5ZZB"'))
    assert [line.split(" in the period")[0] for line in site.build().stderr.splitlines()] == [
        "events/voyage/corrections.toml:1: warning: this [[strike]] matches nothing",
        "events/voyage/corrections.toml:5: warning: this [[disqualify]] matches nothing",
    ]


def test_a_correction_that_would_score_wrongly_or_never_apply_is_refused(site):
    site.event(EVENT + '[contacts]\nnew_modes = ["ZZ9"]\n')
    contact = 'callsign = "SP5ZZA"\nstation = "SP2ZZC"\ntime = 2025-04-13T08:00:00\n'
    endings = ['mode = "SBB"\nband = "40m"', 'mode = "SSB"', 'mode = "DMR"', 'mode = "ZZ9"\nband = "40m"']
    correct(site, *(("add", contact + end) for end in endings), ("callsign", 'logged = "SP 0ZZA"\ncorrect = "SP0ZZA"'))
    assert [line.split(": ")[2].split(";")[0] for line in site.run("check").stderr.splitlines()] == [
        "'SBB' is not a known mode",
        "a contact in SSB needs its band",
        "'SP 0ZZA' is not a callsign, so a record of it is skipped before it can be fixed",
    ]


def test_a_disqualified_activator_earns_no_award(site):
    site.event(EVENT + '[[awards]]\nid = "operator"\ntitle = "Operator"\nfor = "activators"\n')
    site.log(qso("SP5ZZA"), qso("DL1ZZA", "2025-04-12 11:00", station="SQ8ZZB"))
    site.write("events/voyage/corrections.toml", '[[disqualify]]\ncallsign = "SQ8ZZA"\nreason = "Broke the rules"\n')
    site.build()
    assert site.cells("diplomas", "award number callsign") == ["operator 1 SQ8ZZB"]


def test_a_struck_contact_confirms_no_listener(site):
    site.log(qso("SP5ZZA"), qso("DL1ZZA", "2025-04-12 11:00"))
    lines = "2025-04-12,10:00,40m,SSB,SQ8ZZA,SP5ZZA\n2025-04-12,11:00,40m,SSB,SQ8ZZA,DL1ZZA\n"
    site.write("logs/voyage/swl/SP9-1234.csv", "date,time,band,mode,heard,working\n" + lines)
    site.write("events/voyage/corrections.toml", '[[strike]]\ncallsign = "SP5ZZA"\nreason = "Never made"\n')
    assert Scored(site.root, "2025-05-01").contacts("voyage", "SP9-1234") == "not_in_log 5"
