"""What a hunter's page, its downloads and `explain` say of references, classes and the best contact."""

import gzip
import re
import shutil

import pytest

from site_builder.website.archive import scores
from tests.sites import EVENT, SITE, SiteFolder, qso
from tests.website.pages.conftest import _hosted
from tests.website.pages.showcase import entry, read

NOW = "2025-05-01"
RULES = """\
title = "Parks"
start = 2025-04-12
end = 2025-04-20
stations = { members = ["SQ8ZZA"], club = ["SP2ZZC"], guests = ["SP3ZZD"] }
groups = { members = "Members" }
classes = { yl = { title = "Ladies", callsigns = ["SP5ZZA"] } }
references = { title = "Park", from = ["MY_POTA_REF"], like = ["PL-####"], names = { PL-0002 = "Oaks & elms" } }
contacts = { repeat = ["reference"], keep = "best" }
points = [{ operators = ["SP1ZZX"], value = 8 }, { value = 5 }]
multiplier = { distinct = "prefixes" }
[[awards]]
id = "others"
title = "Others"
classes = ["!yl"]
points = 100
[[awards]]
id = "more"
title = "More"
points = 36
[[awards]]
id = "roll"
title = "Roll"
needs = [{ awards = ["others", "more"], at_least = 1 }]
[[awards]]
id = "full"
title = "Full roll"
needs = [{ awards = ["others", "more"] }]
[[awards]]
id = "fullest"
title = "Fullest"
needs = [{ awards = ["full"] }]
[[awards]]
id = "steps"
title = "Steps"
classes = ["yl"]
points = 5
step = 5
endorsements = ["reference"]
[[awards]]
id = "main"
title = "Main"
[[awards.needs]]
any = [{ distinct = "references", at_least = 2 }, { distinct = "groups", at_least = 2 }, { awards = ["more"] }]
at_least = 3
"""


@pytest.fixture(scope="module")
def parks(tmp_path_factory):
    site = SiteFolder(tmp_path_factory.mktemp("parks"))
    site.write("site.toml", SITE.replace('"pl", "en"', '"en"'))
    site.event(RULES)
    site.log(
        qso("SP5ZZA", "2025-04-12 10:00", my_pota_ref="PL-0002"),
        qso("SP5ZZA", "2025-04-12 11:00", my_pota_ref="PL-0002", operator="SP1ZZY"),
        qso("SP5ZZA", "2025-04-13 10:00", my_pota_ref="PL-0002", operator="SP1ZZX"),
        qso("SP5ZZA", "2025-04-14 10:00", my_pota_ref="PL-0001"),
        qso("SP5ZZA", "2025-04-15 10:00"),
    )
    site.build(now=NOW)
    return site


def test_the_page_shows_references_the_class_and_the_later_contact_that_counts(parks):
    said, page = entry(parks, "SP5ZZA", "voyage"), read(parks, "en/call/SP5ZZA.html")
    for expected in (
        "Class: Ladies",
        "You already have: Members",
        "Your references (2) PL-0001 · PL-0002 Oaks & elms",
        "A repeat; only the best contact counts: 2025-04-13 10:00",
        "Park: PL-0002 (Oaks & elms).",
        "The log names no reference.",
    ):
        assert expected in said
    [anchor] = set(re.findall(r'counts: <a href="#([^"]+)"', page))
    assert f'id="{anchor}"><td>2025-04-13 10:00' in page
    # Of the last award's three needs one is met, and another by half.
    assert re.findall(r'<progress max="100" value="(\d+)"', page) == ["50", "0", "50"]


def test_no_award_is_advised_that_is_for_another_class_or_needs_one(parks):
    said = entry(parks, "SP5ZZA", "voyage")
    assert "Roll earn the award “More”" in said and "Others" not in said and "Full" not in said


def test_an_archived_event_keeps_references_classes_and_steps(parks, tmp_path, monkeypatch):
    monkeypatch.setattr(scores, "WORTH_KEEPING", 1)
    site = SiteFolder(shutil.copytree(parks.root, tmp_path / "site"))
    site.write("site.toml", "size_budget_mb = 0.1\n" + (site.root / "site.toml").read_text("utf-8"))
    site.event(EVENT.replace("2025", "2026"), "next")
    assert "archived to fit" in site.build(now="2026-05-01").stdout
    assert all(site.rows(table) == parks.rows(table) for table in ("results", "contacts", "diplomas"))
    packs = b"".join(gzip.decompress(path.read_bytes()) for path in site.output.glob("archive/voyage/*.pack")).decode()
    for expected in ("Ladies", "Endorsement: 15 points, PL-0001, PL-0002", "Park: PL-0002 (Oaks &amp; elms)"):
        assert expected in packs
    assert "SP1ZZY" not in packs


def test_what_is_found_so_far_has_no_hidden_callsign_and_names_groups_as_the_rules_do(site):
    site.write("site.toml", 'hidden = ["SP9ZZH"]\n' + SITE.replace('"pl", "en"', '"en"'))
    needs = 'needs = [{ distinct = "references", at_least = 3 }, { distinct = "groups", at_least = 2 }]'
    site.event(f'{EVENT}bands = ["40m"]\n{needs}\n[references]\nlike = ["SP*"]\n')
    site.log(qso("SP5ZZA", my_sig_info="SP9ZZH"), qso("SP5ZZA", "2025-04-13 10:00", my_sig_info="SP-0001"))
    site.build()
    assert "You already have: SP-0001, group A" in entry(site, "SP5ZZA", "voyage")
    assert not [path for path in site.output.rglob("*.*") if b"SP9ZZH" in path.read_bytes()]


def test_the_table_of_contacts_has_references_and_no_file_has_an_operator(parks):
    lines = read(parks, "data/voyage/contacts.csv").splitlines()
    assert [line.rpartition(",")[2] for line in lines] == ["reference", *["PL-0002"] * 3, "PL-0001", ""]
    assert not [path for path in parks.output.rglob("*.*") if b"SP1ZZY" in path.read_bytes()]


def test_the_adif_download_has_the_reference_in_the_hunters_field(parks, visitor):
    tab = visitor()
    with _hosted(parks) as address, tab.expect_download() as download:
        tab.goto(address + "en/call/SP5ZZA.html")
        tab.get_by_text("Download as ADIF").click()
    assert re.findall(r"<POTA_REF:7>(\S+)", download.value.path().read_text("utf-8")) == [*["PL-0002"] * 3, "PL-0001"]


def test_explain_says_what_the_rules_went_by(parks):
    said = parks.run("explain", "SP5ZZA", "--now", NOW).stdout
    for expected in (
        "18 points times 1 prefix,",
        "In the class yl, by event.toml:6",
        "only the best contact counts: the one of 2025-04-13T10:00Z, worth 8 against 5",
        "Reference PL-0002 (Oaks & elms)",
        "Operated by SP1ZZX",
        "Counts for the group members",
        "the prefix SQ8 is new",
        "Award others (Others): not open to them",
        "Award roll (Roll): still to do: earn the award “More”\n",
        "Award fullest (Fullest): it needs awards that are not open to them",
        "Has these references: PL-0001, PL-0002",
    ):
        assert expected in said


def test_a_rule_by_operator_is_warned_about_while_no_log_names_one(parks, site):
    assert "operators" not in parks.run("check", "--now", NOW).stderr
    site.event(RULES)
    site.log(qso("SP5ZZA", my_pota_ref="PL-0002"))
    assert "event.toml:9: warning: this rule goes by operators, but no log" in site.run("check", "--now", NOW).stderr
