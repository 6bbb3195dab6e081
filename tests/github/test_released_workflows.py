"""The workflows that the first release wrote, with their own permissions, and today's builder."""

import shutil

import pytest

from tests.github.fixtures import SITE
from tests.github.stand_in import GitHub
from tests.github.test_publishing import DATED, earning
from tests.github.test_upload_form import form
from tests.sites import EVENT, REPOSITORY, awardsite

RELEASED = REPOSITORY / "tests/formats/version-1/site"


@pytest.fixture
def github(site, server, tmp_path):
    site.write("site.toml", SITE)
    shutil.copytree(RELEASED / ".github", site.root / ".github")
    yield GitHub(tmp_path, server, site.root)
    assert server.forbidden == []


def test_an_upload_reaches_the_site_although_the_dispatch_is_pinned_to_the_old_commit(github):
    assert github.run("publish").green
    assert github.run("upload", "issues", payload := form(github, *earning("DL1ZZA", 10))).green
    assert (github.live / "diplomas/voyage/main/DL1ZZA.pdf").is_file()
    assert payload["issue"]["state"] == "closed"
    assert "not on the site yet" in github.replies()[0]


def test_a_date_reaches_the_site_although_the_dispatch_is_pinned_to_the_old_commit(github):
    github.run("publish", now="2025-04-02")
    github.run("calendar", "schedule", now="2025-04-12T00:07")
    assert '"running"' in (github.live / "events.json").read_text("utf-8")


def test_the_organiser_hears_of_a_waiting_log(github):
    assert github.run("upload", "issues", form(github, *earning("DL1ZZA", 10), author="stranger")).green
    assert "organiser" in github.server.notified


def test_a_pull_request_is_checked(github):
    assert github.run("check", "pull_request").green


def test_the_workflows_command_brings_them_up_to_date(site, github):
    assert awardsite("workflows", "-C", site.root).exit_code == 0
    assert ".xlsx" not in (site.root / ".github/ISSUE_TEMPLATE/upload-log.yml").read_text("utf-8")
    github.commit()
    assert github.run("upload", "issues", form(github, *earning("DL1ZZA", 10))).green
    assert "on the site now" in github.replies()[-1]


def calendar(github, now, event_name="schedule"):
    """Whether it had the site published."""
    before = len(github.dispatches()), len(github.subjects())
    assert github.job("calendar", event_name, now=now).run().result.exit_code == 0
    started = len(github.dispatches()) - before[0]
    assert len(github.subjects()) - before[1] == started, "each deployment needs a commit of its own"
    return bool(started)


def succeeded(github, when):
    github.server.answer("actions/workflows/publish.yml/runs", {"workflow_runs": [{"created_at": when}]})


def test_dates_pass_with_nobody_pushing(site, github):
    site.event(DATED)
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    diploma = "diplomas/voyage/main/DL1ZZA.pdf"
    assert not calendar(github, "2025-04-11T23:07")
    assert calendar(github, "2025-04-12T00:07")
    succeeded(github, "2025-04-12T00:08:00Z")
    assert not calendar(github, "2025-04-12T09:07")
    assert calendar(github, "2025-04-21T00:07")
    assert calendar(github, "2025-04-22T00:07")
    github.run("publish", now="2025-04-22T00:08")
    assert (github.live / diploma).is_file()
    assert calendar(github, "2025-05-12T00:07")
    github.run("publish", now="2025-05-12T00:08")
    assert not (github.live / diploma).exists()
    assert not calendar(github, "2025-09-01")


def test_a_date_that_passes_during_a_build_is_not_hidden_by_the_ledgers_commit(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.publish("2025-04-20T23:59")
    assert calendar(github, "2025-04-21T00:07")


def test_a_notice_and_the_last_day_for_logs_are_published_and_what_is_in_force_is_committed(site, github):
    site.event(EVENT + '[results]\nfinal = 2025-05-04\n[[notices]]\ndate = 2025-04-15\ntext = "News"\n')
    github.commit()
    assert github.run("publish", now="2025-04-13").green
    assert {"events/voyage/frozen-cty.csv", "events/voyage/frozen-regions.toml"} <= set(github.files("events"))
    assert calendar(github, "2025-04-15T00:07")
    assert calendar(github, "2025-05-04T23:07")  # for the end
    assert calendar(github, "2025-05-05T00:07")
    assert github.subjects().count("Publish again: voyage has its final results") == 1
    assert github.run("publish", now="2025-05-05T00:08").green
    assert github.subjects().count("Record the regions and countries for final results") == 1


def test_a_failed_publication_is_tried_again_for_a_while(github):
    assert calendar(github, "2025-04-12T00:07")
    assert not calendar(github, "2025-04-12T01:07")
    assert calendar(github, "2025-04-12T04:07")
    assert not calendar(github, "2025-04-16T04:07")


def test_a_schedule_that_will_lapse_fails_once_and_is_not_kept_alive(site, github):
    site.event(EVENT.replace("2025", "2026"))
    github.commit()
    assert not calendar(github, "2025-05-10")
    tip, job = github.tip(), github.job("calendar", "schedule", now="2025-05-25").run()
    assert (job.ok, github.tip()) == (False, tip)
    assert "switch Calendar off around 2025-05-31" in job.result.stderr
    github.server.answer("actions/workflows/calendar.yml/runs", {"workflow_runs": [{"created_at": "2025-05-25T00Z"}]})
    assert not calendar(github, "2025-05-26")


def test_by_hand_the_calendar_always_publishes(github):
    assert calendar(github, "2025-04-02", "workflow_dispatch")
