"""The guard in Publish, whose checkout starts with one commit."""

import pytest

from tests.github.stand_in import git
from tests.sites import REPOSITORY
from tests.standings.numbering.repository import LEDGER, earns

PUBLISH = ".github/workflows/publish.yml"


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.usefixtures("whole_build")
def test_publish_restores_a_ledger_that_was_deleted_some_commits_ago(site, github, released):
    if released:
        site.write(PUBLISH, (REPOSITORY / "tests/formats/version-1/site" / PUBLISH).read_bytes())
    site.log(earns("SP5ZZB", 14))
    github.commit()
    github.publish("2025-04-21")
    git(site.root, "pull", "origin", "main")
    (site.root / LEDGER).unlink()
    github.commit()
    site.log(earns("SP5ZZA", 13), name="late.adi")
    github.commit()
    assert github.publish("2025-04-22").result.exit_code == 0
    assert github.file(LEDGER).splitlines()[1:] == ["main,1,SP5ZZB,2025-04-21", "main,2,SP5ZZA,2025-04-22"]

    git(site.root, "pull", "origin", "main")
    site.write(LEDGER, github.file(LEDGER).replace("1,SP5ZZB", "3,SP5ZZB"))
    github.commit()
    assert github.publish("2025-04-23").result.exit_code == 1
