"""References in the store: what is kept, logs that come again, and logs that lack what the rules now need."""

import shutil
from datetime import datetime

import pytest

from site_builder.config.loading import load_site
from site_builder.github.upload_workflow import _in_public
from site_builder.logs.store.changes import Record
from site_builder.problems import Problems
from site_builder.standings.scoring.scores import score
from tests.filing.test_add import mail, mailbox, run_add  # noqa: F401
from tests.sites import EVENT, REPOSITORY, SiteFolder, qso, snapshot


def rules(fields='"MY_SIG_INFO", "COMMENT"', like="ZS-###", more=""):
    return f'{EVENT}[contacts]\nrepeat = ["reference"]\n[references]\nfrom = [{fields}]\nlike = ["{like}"]\n{more}'


def scored(site, column="reference", event="voyage"):
    """Gives a value of each contact, and the kinds of the warnings about logs."""
    now, problems = datetime(2025, 5, 1), Problems()
    db = score(load_site(site.root, Problems(), now=now), now, problems).db
    values = db.column(f"select {column} from all_contacts where event = '{event}' order by time, callsign")
    return values, sorted(each.kind for each in problems if each.path.startswith("logs/"))


def log(*values, field="my_sig_info", name="log.adi"):
    return mail(name, *(qso("DL1ZZA", f"2025-04-12 1{n}:00", **{field: each}) for n, each in enumerate(values)))


def test_one_upload_serves_three_events_and_only_the_reference_is_kept(site):
    site.event(rules(more='stations.SQ8ZZB = "ZS-007"'))
    site.event(rules('"MY_GRIDSQUARE"', "??##"), "squares")
    site.event(EVENT, "plain")
    private = {"my_gridsquare": "JO91RS", "my_sig_info": "Zofia"}
    mail(
        "log.adi",
        qso("DL1ZZA", comment="Zofia at ZS-001, not ZS-009", **private),
        qso("DL1ZZA", "2025-04-12 11:00", **private),
        qso("DL1ZZA", "2025-04-12 12:00", station="SQ8ZZB", **private),
    )
    result = run_add(site, "log.adi", score=True)
    assert "log.adi:1: warning: a contact names several references" in result.stderr
    assert "log.adi:2: warning: a contact names no reference of the form ZS-###" in result.stderr
    assert "MY_SIG_INFO, COMMENT" in result.stderr and result.stderr.count("warning") == 2
    stored = b"".join(snapshot(site.root / "logs").values()).decode() + result.stdout + result.stderr
    assert [word for word in ("ZOFIA", "ZS-009", "JO91RS") if word in stored.upper()] == []
    assert b"reference" not in b"".join(snapshot(site.root / "logs/plain").values()).lower()
    assert scored(site) == (["ZS-001", None, "ZS-007"], ["contact_without_reference", "record_has_several_references"])
    assert scored(site, event="squares")[0] == ["JO91"] * 3


def test_a_station_that_has_no_reference_on_purpose_is_not_warned_about(site):
    site.event(rules(more='stations.SQ8ZZA = "NONE"'))
    assert "warning" not in run_add(site, log(None, "ZS-001")).stderr
    assert scored(site) == ([None, "ZS-001"], [])


def test_a_log_that_comes_again_adds_and_corrects_references(site):
    site.event(rules())
    run_add(site, log("ZS-001", None, "ZS-003 ZS-004", "ZS-005"))
    first = set(snapshot(site.root / "logs"))
    said = run_add(site, log("ZS-002", "ZS-002", "ZS-003", None)).stdout
    assert "4 contacts, 0 new, 3 corrected" in said
    assert "10:00 DL1ZZA 40m SSB (ZS-001) is now 2025-04-12 10:00 DL1ZZA 40m SSB (ZS-002)" in said
    assert scored(site) == (["ZS-002", "ZS-002", "ZS-003", "ZS-005"], [])
    assert "No file changed" in run_add(site, "log.adi").stdout
    [second] = set(snapshot(site.root / "logs")) - first
    assert site.run("remove", "--event", "voyage", "--station", "SQ8ZZA", "--upload", second[-16:-4]).exit_code == 0
    assert scored(site)[0] == ["ZS-001", None, "ZS-003", "ZS-005"]


@pytest.mark.parametrize(
    ("field", "column", "values"),
    [
        ("my_sig_info", "reference", ("ZS-001", "ZS-002")),
        ("operator", "operator", ("SP1ZZX", "SP2ZZY")),
        ("station", "station_signed", ("SQ8ZZA/P", "SQ8ZZA/M")),
    ],
)
def test_the_last_word_counts_even_if_it_was_also_the_first(site, field, column, values):
    site.event(rules().replace('["reference"]', '["operator"]'))
    run_add(site, log(None, field=field), "--station", "SQ8ZZA")
    for value in (*values, values[0]):
        assert "1 corrected" in run_add(site, log(value, field=field)).stdout
        assert scored(site, column) == ([value], [])


def test_a_contact_logged_from_two_references_is_mended_by_sending_one(site):
    site.event(rules())
    run_add(site, mail("log.adi", qso("DL1ZZA", comment="ZS-001"), qso("DL1ZZA", comment="ZS-002")))
    assert scored(site) == (["ZS-001"], ["contact_has_two_references"])
    run_add(site, log("ZS-002"))
    assert scored(site) == (["ZS-002"], [])


def test_the_same_file_is_asked_for_again_whenever_the_rule_changes(site):
    mail("log.adi", qso("DL1ZZA", my_sig_info="ZS-001"), qso("DL1ZZA", "2025-04-12 11:00", notes="ZS-002"))
    run_add(site, "log.adi", mail("more.adi", qso("G4ZZC", "2025-04-13 10:00", my_sig_info="ZS-003", notes="ZS-003")))
    site.log(qso("F5ZZC", "2025-04-14 10:00", station="SQ8ZZB", my_sig_info="ZS-004", notes="ZS-005"))
    site.event(rules())
    assert scored(site) == ([None, None, None, "ZS-004"], ["stored_without_references"])
    run_add(site, "log.adi")
    assert scored(site) == (["ZS-001", None, None, "ZS-004"], ["stored_without_references"])
    run_add(site, "more.adi")
    assert scored(site) == (["ZS-001", None, "ZS-003", "ZS-004"], ["contact_without_reference"])
    site.event(rules('"NOTES"'))
    assert scored(site) == (["ZS-001", None, "ZS-003", "ZS-005"], ["stored_without_references"])
    run_add(site, "log.adi", "more.adi")
    assert scored(site) == ([None, "ZS-002", "ZS-003", "ZS-005"], ["contact_without_reference"])


def test_a_hunters_log_gives_the_other_sides_reference(site):
    site.event(rules(more='[claims]\nstations = ["members"]'))
    own = {"station": "DL1ZZA", "my_sig_info": "ZS-009"}
    mail("log.adi", qso("SQ8ZZA", sig_info="ZS-001", **own), qso("SQ8ZZB", "2025-04-12 11:00", **own))
    said = run_add(site, "log.adi", "--hunter", "DL1ZZA", score=True).stderr
    assert "again: SIG_INFO, COMMENT" in said
    assert scored(site) == (["ZS-001", None], ["contact_without_reference"])


@pytest.mark.parametrize(
    ("version", "kinds"),
    [(1, ["operators", "references", "signed_call"]), (2, ["references"]), (3, ["references"])],
)
def test_logs_of_earlier_formats_are_asked_for_until_they_have_come(tmp_path, version, kinds):
    site = SiteFolder(tmp_path / "site")
    site.event(rules(more='[[points]]\nsigned = ["*/P"]\noperators = ["SP1ZZX"]\nvalue = 1'))
    old = site.write("logs/voyage/SQ8ZZA.adi", "")
    shutil.copy(REPOSITORY / f"tests/formats/version-{version}/site/logs/voyage/SQ8ZZA.adi", old)
    assert [kind for kind in scored(site)[1] if kind.startswith("stored")] == [f"stored_without_{k}" for k in kinds]
    records = old.read_text().partition("<EOH>")[2].replace("<EOR>", "<COMMENT:6>ZS-001 <OPERATOR:6>SP1ZZX <EOR>")
    run_add(site, mail("log.adi", records.replace("APP_AWARDSITE_UPLOAD", "NAME")))
    values, warnings = scored(site, "reference || operator")
    assert set(values) == {"ZS-001SP1ZZX"} and not any(kind.startswith("stored") for kind in warnings)


def test_the_pages_say_where_to_write_it_and_which_log_to_send_again(site):
    run_add(site, log("ZS-001"))
    site.event(rules())
    site.build()
    page = (site.output / "en/events/voyage/logs.html").read_text("utf-8")
    assert "in the field or column MY_SIG_INFO or COMMENT" in page and "send the same log again" in page
    assert "MY_SIG_INFO lub COMMENT" in (site.output / "pl/events/voyage/logs.html").read_text("utf-8")
    published = snapshot(site.output).items()
    assert any("manage" in name and b"ask for it to be sent again" in data for name, data in published)


def test_a_public_reply_names_no_operator(site):
    record = Record(datetime(2025, 4, 12, 10), "DL1ZZA", "40m", "SSB", details="ZS-001, OPERATOR SP1ZZX SP2ZZY")
    assert _in_public(load_site(site.root, Problems()), record).endswith("SSB (ZS-001, OPERATOR …)")
