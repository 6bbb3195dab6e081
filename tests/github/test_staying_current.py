"""A green run means that the live site is up to date. Otherwise the organiser hears of it, once."""

import json
import os
import re
import subprocess
import sys

import pytest

from tests.github.server import LIVE
from tests.github.test_publishing import DATED, earning
from tests.github.test_upload_form import comment, form
from tests.sites import EVENT, awardsite, qso

DIPLOMA = "diplomas/voyage/main/DL1ZZA.pdf"


def upload(github, *records, now="2025-04-14", **answers):
    payload = form(github, *(records or [qso("DL1ZZA")]), **answers)
    return github.run("upload", "issues", payload, now), payload


def calendar(github, now):
    """Whether it tried to publish."""
    before = len(github.server.artifacts)
    run = github.run("calendar", "schedule", now=now)
    assert run.jobs[0].ok
    return len(run.jobs) > 1 or len(github.server.artifacts) > before


def live_event(github):
    return json.loads((github.live / "events.json").read_text("utf-8"))["events"][0]


def test_an_upload_reaches_the_site_in_its_own_run_with_no_new_installation(github):
    github.publish()
    run, payload = upload(github)
    assert live_event(github)["contacts"] == 1
    assert (run.green, github.installations, github.dispatches()) == (True, 1, [])
    stored, online = (re.sub("<!--.*", "", reply) for reply in github.replies())
    assert ("not on the site yet" in stored, "on the site now" in online) == (True, True)
    assert (payload["issue"]["state"], payload["issue"]["labels"], github.own_issues()) == ("closed", [], [])
    assert github.subjects() == ["File the log of SQ8ZZA", "Change the site"]


@pytest.mark.parametrize("mishap", ["ignored", "deployment_failed", "deployment_in_progress"])
def test_a_deployment_that_does_not_reach_the_site_is_made_again(github, mishap):
    github.server.mishaps = [mishap]
    assert github.run("publish").green
    assert (live_event(github)["id"], github.server.notified) == ("voyage", [])
    assert len(github.server.sent("/cancel")) == (mishap == "deployment_in_progress")


def test_the_live_site_is_looked_for_at_the_address_that_pages_gives(github):
    github.server.answer("pages", {"build_type": "workflow", "html_url": github.server.url + LIVE})
    job = github.job("publish")
    job.environment["AWARDSITE_LIVE_URL"] = ""
    assert job.run().ok


def test_a_site_that_stays_old_is_red_and_the_sender_hears_only_when_the_log_is_there(github):
    github.publish()
    github.server.mishaps = ["ignored"] * 3
    run, payload = upload(github)
    assert (run.green, payload["issue"]["state"], len(github.replies())) == (False, "open", 1)
    assert github.server.notified == ["organiser", "manager"]
    assert "still shows an older build" in github.notices()
    assert len(github.server.deployments) == 1 + 3
    assert not calendar(github, "2025-04-14T01:07")
    assert calendar(github, "2025-04-14T06:37")
    assert (live_event(github)["contacts"], payload["issue"]["state"]) == (1, "closed")
    assert [issue["state"] for issue in github.own_issues()] == ["closed"]


def test_a_log_stored_after_the_build_is_not_said_to_be_on_the_site(github):
    earlier, later = (form(github, qso(call)) for call in ("DL1ZZA", "DL1ZZB"))
    github.upload(earlier)
    github.commit()
    job = github.job("publish")
    job.before["deploy"] = lambda: github.upload(later)
    assert job.run().ok
    assert (earlier["issue"]["state"], later["issue"]["state"]) == ("closed", "open")
    # Its own job for publishing never ran, so the calendar notices.
    assert calendar(github, "2025-04-14T00:07")
    assert (live_event(github)["contacts"], later["issue"]["state"]) == (2, "closed")


def test_a_failed_build_is_told_once_tried_for_three_days_and_closed_by_the_fix(site, github):
    site.event(EVENT.replace("value", "valeu"))
    github.commit()
    assert not github.run("publish").green
    assert "event.toml:10: error: unknown key 'valeu'" in github.notices()
    times = ["2025-04-14T02:00", "2025-04-14T03:00", "2025-04-14T04:00", "2025-04-16T23:00", "2025-04-17T09:00"]
    assert [calendar(github, now) for now in times] == [False, True, False, True, False]
    assert github.server.notified.count("organiser") == 1
    site.event(EVENT)
    github.commit()
    assert github.run("publish", now="2025-04-18").green
    assert [issue["state"] for issue in github.own_issues()] == ["closed"]
    site.event("title = ")
    github.commit()
    github.publish("2025-04-19")
    assert [issue["state"] for issue in github.own_issues()] == ["open"]
    assert github.server.notified.count("organiser") == 2


def test_a_builder_that_cannot_be_installed_is_told_and_no_log_is_forgotten(github):
    github.can_install = False
    assert not github.run("publish").green
    assert "The site is not up to date" in github.notices()
    _, payload = upload(github)
    github.can_install = True
    upload(github, qso("DL1ZZB"))
    assert "not up to date" not in github.notices()
    assert f"waiting for you:** #{payload['issue']['number']}\n" in github.notices()


def test_waiting_logs_share_one_issue_and_do_not_flood(github):
    github.publish()
    first, second, third = (upload(github, author="stranger")[1] for _ in range(3))
    assert github.server.notified == ["organiser", "manager"]
    assert "#1, #3, #4" in github.notices()
    for now in ("2025-04-14T05:07", "2025-04-14T06:07", "2025-04-15T06:07"):
        calendar(github, now)
    assert github.server.notified.count("organiser") == 2, "once more, for the two that came later"
    [line] = re.findall(r"/approve \w+", github.replies()[0])
    github.run("upload", "issue_comment", comment(first, "organiser", line), "2025-04-15T07:00")
    assert "you:** #3, #4" in github.notices()
    second["issue"]["state"] = third["issue"]["state"] = "closed"
    calendar(github, "2025-04-15T08:07")
    assert [issue["state"] for issue in github.own_issues()] == ["closed"]


def test_a_strangers_copy_of_a_notice_is_not_believed(site, github):
    site.event("title = ")
    github.commit()
    github.publish()
    [issue] = github.own_issues()
    copy = github.notices()
    site.event(EVENT)
    github.commit()
    github.publish()
    for _ in range(101):  # more than one page
        github.server.comment(issue["number"], "stranger", copy)
    assert not calendar(github, "2025-04-14T09:07")
    upload(github, author="stranger")
    upload(github, author="stranger")
    assert github.notices().count("waiting for you") == 1


def test_the_owner_is_mentioned_if_github_does_not_list_the_people(github):
    github.server.answer("collaborators", {"message": "Must have push access"}, 403)
    upload(github, author="stranger")
    assert github.server.notified == ["club"]


def test_a_site_with_issues_switched_off_is_published_and_follows_its_dates(github):
    github.server.answer("issues", {"message": "Issues are disabled for this repo"}, 410)
    assert github.run("publish").green
    assert calendar(github, "2025-04-21T00:07")
    assert live_event(github)["phase"] == "finished"


def test_dates_take_effect_with_the_first_run_after_them_however_late(site, github):
    site.event(DATED)
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.publish("2025-04-20T23:59")
    assert calendar(github, "2025-04-21T06:37")
    assert live_event(github)["phase"] == "finished"
    assert not calendar(github, "2025-04-21T23:59")
    assert calendar(github, "2025-04-22T06:29")
    assert (github.live / DIPLOMA).is_file()
    assert calendar(github, "2025-05-16T00:07")
    assert not (github.live / DIPLOMA).exists()
    assert not calendar(github, "2025-09-01")
    assert github.server.notified == []


def test_by_hand_the_same_files_are_published_again(github):
    github.publish()
    for workflow in ("publish", "calendar"):
        before, slept = github.live, github.server.slept
        assert github.run(workflow, "workflow_dispatch", now=f"2025-04-14T{len(workflow):02}:00").green
        assert github.live != before
        assert github.server.slept - slept < 30, "the first try is the right one"


def test_a_scheduled_run_with_nothing_to_do_installs_nothing(site, github):
    awardsite("workflows", "-C", site.root, "--builder", "https://files.example/awardsite.zip")
    github.commit()
    github.publish()
    github.cached, github.can_install = False, False
    assert not calendar(github, "2025-04-14T09:07")
    job = github.job("calendar", "schedule")
    step = job.step_that_runs("python3")
    given = os.environ | job.environment | step["env"] | {"GITHUB_TOKEN": job.context["github"]["token"]}
    # -S: without any installed package.
    command = [sys.executable, "-S", *step["run"].split()[1:], "--now", "2025-04-14T09:07"]
    done = subprocess.run(command, cwd=job.folder, env=given, capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", "There is nothing to publish now.\n")


@pytest.mark.parametrize(("start", "told"), [("2026-04", True), ("2025-05", False)])
def test_a_schedule_that_will_lapse_before_a_date_is_told_and_not_kept_alive(site, github, start, told):
    site.event(EVENT.replace("2025-04-12", f"{start}-28").replace("2025-04-20", f"{start}-29"))
    github.commit()
    github.publish("2025-04-01")
    tip = github.tip()
    calendar(github, "2025-05-10")
    assert github.server.notified == []
    calendar(github, "2025-05-25")
    calendar(github, "2025-05-26")
    assert (github.tip(), github.server.notified.count("organiser")) == (tip, told)
    assert ("between 2026-03-09 and that day" in github.notices()) == told
    github.run("publish", "workflow_dispatch", now="2026-03-10")
    calendar(github, "2026-03-10T01:07")
    assert github.notices() == ""
