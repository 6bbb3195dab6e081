"""A club with only a browser takes a release, and hears of a job that could not even begin."""

import io
import json
import re
import shutil
import subprocess
import zipfile

import pytest

from site_builder.github.updating.record import RECORD
from site_builder.github.updating.steps import NEW_WORKFLOWS
from tests.github.fixtures import SITE
from tests.github.releases import Upstream
from tests.github.stand_in import GitHub, git
from tests.github.template import NOT_RUN, copy_of_the_repository
from tests.github.test_publishing import LEDGER, earning, numbers
from tests.github.test_upload_form import form
from tests.sites import EVENT, REPOSITORY, SiteFolder, qso

PUBLISHING = ".github/actions/publish/action.yml"
CHECKOUT = "actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1"


@pytest.fixture
def upstream(tmp_path):
    return Upstream(tmp_path / "makers/awardsite")


def press_update(github, **inputs):
    return github.run("update", "workflow_dispatch", {"inputs": inputs})


def version(github):
    return json.loads(github.file(RECORD))["version"]


def test_a_club_gets_past_a_retired_action_and_refuses_a_release_that_moves_a_number(tmp_path, server, upstream):
    github = GitHub(tmp_path, server, copy_of_the_repository(tmp_path / "copy", NOT_RUN))
    server.repository["template_repository"] = {"html_url": f"{server.url}/makers/awardsite"}
    assert github.job("start", "workflow_dispatch").run().ok
    del server.repository["template_repository"]  # the site remembers it
    git(github.site, "pull", "origin", "main")
    site = SiteFolder(github.site)
    site.event(EVENT)
    site.log(*earning("DL1ZZA", 10), qso("DL1ZZB"))
    github.commit()
    assert github.run("publish").green
    workflows = git(github.bare, "rev-parse", "main:.github/workflows")

    github.retired = upstream.replace_the_cache_action()
    assert not github.run("publish").green
    assert "[Update](" in github.notices()
    upstream.publishes_instead(b"DL1ZZB,hunter,", b"DL1ZZC,hunter,")
    upstream.release("10.0.0", "Ask @somebody about the new cache.")
    git(upstream.folder, "tag", "v11.0.0-beta")
    told, tip = server.notified.count("organiser"), github.tip()
    for now in ("2025-04-14T01:07", "2025-04-14T02:07", "2025-04-20T01:07"):
        assert github.job("calendar", "schedule", now=now).run().ok
    assert "awardsite 10.0.0 is available" in github.notices() and "about the new cache" in github.notices()
    assert (server.notified.count("organiser"), "somebody" in server.notified, github.tip()) == (told + 1, False, tip)

    [job] = press_update(github).jobs
    assert job.ok, job.summary
    assert "voyage: DL1ZZB leaves the results" in job.summary and "left for you" not in job.summary
    assert git(github.bare, "rev-parse", "main:.github/workflows") == workflows
    assert git(job.folder, "status", "--porcelain") == "", "the runner reads the job's own actions again"
    assert [name for name in github.files(".github/builder") if name.endswith(".whl")] == [
        ".github/builder/awardsite-10.0.0-py3-none-any.whl"
    ]
    assert json.loads((github.live / "build.json").read_text("utf-8"))["commit"] == github.tip()
    assert (github.notices(), server.forbidden, numbers(github.file(LEDGER))) == ("", [], ["1 DL1ZZA"])
    assert "Nothing was changed" in press_update(github).jobs[0].summary

    upstream.publishes_instead(b"main,1,", b"main,2,")
    upstream.release("10.1.0")
    tip = github.tip()
    [job] = press_update(github).jobs
    assert (job.ok, github.tip()) == (False, tip)
    assert "number 1 of the award 'main' (DL1ZZA)" in job.summary


@pytest.mark.usefixtures("unbuilt_trials")
@pytest.mark.parametrize("release", [1, 2])
def test_a_site_of_an_earlier_release_gets_the_new_workflows_with_a_browser(site, server, tmp_path, upstream, release):
    """Its builder no longer installs, and it has no updater."""
    site.write("site.toml", SITE)
    site.log(*earning("DL1ZZA", 10))
    site.write(LEDGER, "award,number,callsign,issued_on\nmain,7,DL1ZZA,2025-04-13\n")
    site.write(".github/builder/requirements.txt", "./.github/builder/awardsite-0.1.0-py3-none-any.whl\n")
    shutil.copytree(
        REPOSITORY / f"tests/formats/version-{release}/site/.github", site.root / ".github", dirs_exist_ok=True
    )
    shutil.copy(REPOSITORY / ".github/workflows/update.yml", site.root / ".github/workflows")
    github = GitHub(tmp_path, server, site.root)
    upstream.release("10.0.0")
    tip = github.tip()
    assert (press_update(github).green, github.tip()) == (False, tip), "it does not know where it came from"

    [job] = press_update(github, **{"from": " makers/awardsite "}).jobs
    assert job.ok, job.summary
    assert "no longer works" in job.summary and "/club/awards/upload/main/.github/workflows" in job.summary
    assert numbers((github.live / "data/voyage/diplomas.csv").read_text("utf-8")) == ["7 DL1ZZA"], "the old workflows"
    assert git(github.bare, "diff", "--name-only", tip, "main", "--", ".github/workflows") == ""

    packed = subprocess.run(["git", "show", f"main:{NEW_WORKFLOWS}"], cwd=github.bare, capture_output=True).stdout
    zipfile.ZipFile(io.BytesIO(packed)).extractall(site.root / ".github/workflows")
    github.commit()
    assert github.run("publish").green and "actions/publish" in github.file(".github/workflows/publish.yml")
    [job] = press_update(github, version="previous").jobs
    assert (job.ok, version(github)) == (False, "10.0.0")


def test_a_job_that_fails_before_any_step_is_told_and_not_repeated_every_hour(github):
    github.run("publish")
    github.commit()
    github.retired = {CHECKOUT}
    assert not github.run("publish").green
    assert "The site is not up to date" in github.notices() and github.server.notified.count("organiser") == 1
    assert not github.run("upload", "issues", payload := form(github, qso("DL1ZZA"))).green
    assert f"waiting for you:** #{payload['issue']['number']}" in github.notices()
    for now in ("2025-04-14T01:07", "2025-04-14T02:07"):
        run = github.run("calendar", "schedule", now=now)
        assert [job.environment["GITHUB_JOB"] for job in run.jobs] == ["calendar", "report"]
    assert github.notices().count("`calendar` did not finish") == 1
    github.retired = set()
    assert github.run("publish").green and github.run("calendar", "schedule").green
    assert "did not finish" not in github.notices() and github.server.forbidden == []


def test_calendar_does_not_start_publish_every_hour_for_a_retired_action(github):
    github.retired = set(re.findall(r"actions/upload-pages-artifact@\w+", github.file(PUBLISHING)))
    runs = [github.run("calendar", "schedule", now=f"2025-04-14T0{hour}:07") for hour in range(3)]
    assert ([len(run.jobs) for run in runs], github.server.notified.count("organiser")) == ([2, 1, 1], 1)
