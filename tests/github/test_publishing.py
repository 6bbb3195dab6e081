"""The Publish and Check workflows, run against the stand-in."""

import shlex

import pytest

from site_builder.website.archive import scores
from tests.github.fixtures import SITE
from tests.github.runner import Run
from tests.github.stand_in import git
from tests.sites import EVENT, awardsite, qso

LEDGER = "events/voyage/issued.csv"
DATED = EVENT + "[diplomas]\nfrom = 2025-04-22\nuntil = 2025-05-11\n"


def earning(call, hour):
    return qso(call, f"2025-04-12 {hour}:00"), qso(call, f"2025-04-12 {hour}:30", band="20m")


def numbers(text):
    return [" ".join(line.split(",")[1:3]) for line in text.splitlines()[1:]]


def test_a_push_records_numbers_once_and_summarises_each_log(site, github):
    site.log(*earning("DL1ZZA", 10), qso("DL1ZZB", "2025-13-45 10:00"), name="a, b%.adi")
    site.write("logs/voyage/@photo[.pdf", "%PDF-1.4")
    github.commit()
    job = github.publish()
    assert job.result.exit_code == 0
    assert numbers(github.file(LEDGER)) == ["1 DL1ZZA"]
    assert (github.live / "diplomas/voyage/main/DL1ZZA.pdf").is_file()
    assert "::warning file=logs/voyage/a%2C b%25.adi,line=4::a record was skipped" in job.result.stdout
    assert "| logs/voyage/a, b%.adi | SQ8ZZA | 2 | 2 | 1 |" in job.summary
    assert "| logs/voyage/@\u200bphoto\\[.pdf |  | 0 | 0 | 1 |" in job.summary
    github.publish()
    assert github.subjects().count("Record new diploma numbers") == 1
    assert github.files("output") == []


def test_a_rejected_push_starts_again_and_deploys_nothing_from_the_old_commit(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    site.log(*earning("DL1ZZB", "08"), name="earlier.adi")
    git(site.root, "add", "--all")
    git(site.root, "commit", "-m", "Another log")
    job = github.job("publish").before_push(f"git -C {shlex.quote(site.root.as_posix())} push origin main").run()
    assert job.result.exit_code == 0
    assert numbers(github.file(LEDGER)) == ["1 DL1ZZB", "2 DL1ZZA"]
    assert numbers((github.live / "data/voyage/diplomas.csv").read_text("utf-8")) == ["1 DL1ZZB", "2 DL1ZZA"]


def test_two_builds_at_once_give_no_number_twice(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    rival = github.job("publish", now="2025-04-15")
    job = github.job("publish").before_push(rival.script()).run()
    assert job.result.exit_code == 0
    assert github.file(LEDGER).splitlines()[1:] == ["main,1,DL1ZZA,2025-04-15"]
    assert github.subjects().count("Record new diploma numbers") == 1


def test_a_protected_branch_deploys_nothing(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    (github.bare / "hooks/pre-receive").write_bytes(b"#!/bin/sh\nexit 1\n")
    (github.bare / "hooks/pre-receive").chmod(0o755)
    job = github.publish()
    assert (job.result.exit_code, github.live) == (1, None)
    assert "Nothing was published" in job.summary
    assert "protects the branch" in job.summary


def test_faulty_rules_are_annotated_and_not_deployed(site, github):
    site.event(EVENT.replace("value", "valeu"))
    github.commit()
    job = github.publish()
    assert (job.result.exit_code, github.live) == (1, None)
    assert "::error file=events/voyage/event.toml,line=10::unknown key 'valeu'" in job.result.stdout


def test_no_number_is_given_before_pages_is_switched_on(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.server.answer("pages", {}, status=404)
    assert "choose GitHub Actions as the source" in github.publish().summary
    assert github.files(LEDGER) == []


def test_the_address_at_github_wins_over_base_url(site, github):
    site.write("site.toml", SITE.replace("club.github", "example.github"))
    github.commit()
    assert "used instead of base" in github.publish().summary
    assert "https://club.github.io/awards/en/" in (github.live / "sitemap.xml").read_text("utf-8")


@pytest.mark.parametrize(("state", "wakes"), [("disabled_inactivity", 1), ("disabled_manually", 0)])
def test_publishing_wakes_a_calendar_that_github_has_put_to_sleep(github, state, wakes):
    github.server.answer("actions/workflows/calendar.yml", {"state": state})
    github.publish()
    assert len(github.server.sent("calendar.yml/enable")) == wakes


def test_the_runs_own_commit_is_given_if_pages_takes_no_other(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    github.server.takes_only = [own := github.tip()]
    assert github.run("publish").green
    refused, taken = github.server.sent("pages/deployments")
    assert refused["pages_build_version"] == github.tip() != own
    assert taken == {"artifact_id": max(github.server.artifacts), "pages_build_version": own, "oidc_token": "identity"}
    assert (github.live / "diplomas/voyage/main/DL1ZZA.pdf").is_file()

    # That commit is used up now, so only a run that begins on a newer one can change the site.
    run = Run(github, "publish", "workflow_dispatch", {}, "2025-04-15", own)
    job = run.first_job()
    job.environment["GITHUB_ACTOR"] = "organiser"
    assert (job.run().ok, len(github.dispatches())) == (False, 1)
    assert (run.first_job().run().ok, len(github.dispatches())) == (False, 1)


def test_a_pull_request_is_checked_and_changes_nothing(site, github):
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    job = github.job("check", "pull_request").run()
    assert job.result.exit_code == 0
    assert "voyage: 2 contacts, 1 hunter" in job.summary
    assert git(job.folder, "status", "--porcelain", "--ignored") == ""
    assert github.server.requests == []


@pytest.mark.parametrize("step", ["build", "deploy", "publish", "upload", "calendar", "change", "start"])
def test_outside_a_workflow_the_steps_refuse(site, step, monkeypatch):
    monkeypatch.delenv("GITHUB_ACTIONS", raising=False)
    result = awardsite("github", step, "-C", site.root)
    assert result.exit_code == 1
    assert "on your own computer use" in result.stderr


def test_old_events_are_kept_from_run_to_run_and_saved_only_when_they_change(site, github, monkeypatch):
    monkeypatch.setattr(scores, "WORTH_KEEPING", 1)
    site.event(EVENT.replace("2025", "2024"), "earlier")
    site.log(qso("DL1ZZA", "2024-04-12 10:00"), event="earlier")
    github.commit()
    github.publish()
    assert len(github.caches) == 1
    monkeypatch.setattr(scores, "_keep", None)
    site.log(*earning("DL1ZZA", 10))
    github.commit()
    assert github.publish().result.exit_code == 0
    assert len(github.caches) == 1
    assert "DL1ZZA" in (github.live / "data/earlier/results.csv").read_text("utf-8")
    assert github.files(".awardsite-cache") == []
