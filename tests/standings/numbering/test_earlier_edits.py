"""The first release published whatever the ledger said. What it has published stands, and the site still builds."""

import pytest

from site_builder.github.workflow_files import Builder
from tests.github.stand_in import git
from tests.standings.numbering.repository import HEADER, LEDGER, check, commit, earns, follow_advice, register

FIRST = HEADER + "main,1,SP5ZZA,2025-04-20\nmain,2,SP5ZZB,2025-04-20\n"
SWAPPED = HEADER + "main,1,SP5ZZB,2025-04-20\nmain,2,SP5ZZA,2025-04-20\n"
PIN = ".github/builder/requirements.txt"
RELEASED_PIN = "# The builder and its libraries, pinned. `awardsite workflows` writes this file again.\n"


def versions(site, *ledgers):
    site.log(earns("SP5ZZA", 13), earns("SP5ZZB", 14))
    for text in ledgers:
        site.write(LEDGER, text)
        commit(site)


def upgrade(site, requirement="awardsite @ https://example.org/awardsite.zip"):
    site.write(PIN, Builder(requirement, "").files()[PIN])


@pytest.mark.parametrize("evidence", ["later numbers", "last build", "upgrade"])
def test_an_edit_that_was_published_stands(site, evidence):
    site.write(PIN, RELEASED_PIN)
    versions(site, FIRST, SWAPPED)
    if evidence == "later numbers":
        site.log(earns("SP5ZZC", 15), name="late.adi")
        versions(site, SWAPPED + "main,3,SP5ZZC,2025-04-21\n")
    elif evidence == "last build":
        rows = "main,1,SP5ZZB,10,issued,2025-04-20,\nmain,2,SP5ZZA,10,issued,2025-04-20,\n"
        site.write("output/data/voyage/diplomas.csv", "award,number,callsign,points,status,issued_on,note\n" + rows)
        site.write("output/.awardsite-files", "data/voyage/diplomas.csv\n")
    else:
        upgrade(site)
    said = site.build().stderr
    assert register(site)[:2] == ["1 SP5ZZB issued", "2 SP5ZZA issued"]
    follow_advice(site, said)
    assert check(site).stderr == ""


def test_a_later_upgrade_excuses_no_edit_but_the_organiser_can(site):
    upgrade(site)
    versions(site, FIRST, SWAPPED)
    upgrade(site, "awardsite @ https://example.org/newer.zip")
    stopped = check(site)
    assert stopped.exit_code == 1
    follow_advice(site, stopped.stderr)
    assert check(site).stderr == ""


def test_later_numbers_do_not_overrule_what_publish_recorded(site):
    versions(site, FIRST)
    author = "--author=github-actions[bot] <a@example.org>"
    git(site.root, "commit", "--amend", "-m", "Record new diploma numbers", author)
    versions(site, SWAPPED, SWAPPED + "main,3,SP5ZZC,2025-04-21\n")
    assert "a recorded number has changed" in check(site).stderr


def test_a_miscopy_that_was_corrected_in_log_and_ledger_keeps_its_number(site):
    versions(site, FIRST.replace("SP5ZZA", "SP5ZZN"), FIRST)
    site.build("--strict")
    assert register(site) == ["1 SP5ZZA issued", "2 SP5ZZB issued"]


def test_the_second_holder_of_a_number_gets_a_new_one_for_good(site):
    versions(site, FIRST.replace("2,SP5ZZB", "1,SP5ZZB"), HEADER + "main,1,SP5ZZA,2025-04-20\n")
    site.build("--strict")
    assert check(site).stderr == ""


def test_a_holders_deleted_lower_number_does_not_come_back_over_the_published_one(site):
    later = HEADER + "main,2,SP5ZZB,2025-04-20\nmain,3,SP5ZZA,2025-04-21\n"
    versions(site, FIRST + "main,3,SP5ZZA,2025-04-21\n", later, later + "main,4,SP5ZZC,2025-04-22\n")
    site.build()
    assert "3 SP5ZZA issued" in register(site)


@pytest.mark.usefixtures("whole_build")
def test_the_build_that_restores_a_ledger_gives_the_same_bytes_as_the_next(site):
    versions(site, FIRST + "main,3,SP5ZZC,2025-04-21\n", HEADER)
    site.build()
    first = (site.output / "assets/manage/data.js").read_bytes()
    site.build()
    assert (site.output / "assets/manage/data.js").read_bytes() == first
