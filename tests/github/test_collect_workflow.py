"""The Collect workflow on the stand-in for GitHub. Its source is a file on the same loopback server."""

import os
import subprocess
import sys
from datetime import datetime

import pytest

from site_builder.github import collect_clock
from site_builder.github.status.live_site import STAMP, Stamp
from site_builder.github.status.watch import LONGEST_QUIET, lapse_warning
from site_builder.github.workflow_files import watch_archive
from tests.github.runner import Run
from tests.github.server import BOT, reply
from tests.sites import EVENT, PERMANENT, qso

NOW = "2025-04-14T12:00"
LOG = "/shared/SECRET.adi"
NEXT = "collect.yml/dispatches"
INBOX = '[inbox]\naddress = "a@example.org"\nimap = "imap://127.0.0.1:{0}"\nsmtp = "smtp://127.0.0.1:{0}"\n'


def collect(github, event_name="schedule", now=NOW, secret=True, waited=15, newer=False):
    """The run's jobs by name. `waited` is how long ago GitHub says that the run began."""
    run = Run(github, "collect", event_name, {}, now)
    run.context["secrets"] = {"AWARDSITE_SOURCES": f"SQ8ZZA link {github.server.url}{LOG}" if secret else ""}
    first = next(github.server.ids)
    for number in range(first, first + 30):  # the stand-in gives each job a run's id of its own
        github.server.answer(f"actions/runs/{number}", {"id": 7, "run_started_at": f"2025-04-14T11:{60 - waited}:00Z"})
    runs = [{"id": number} for number in ([8] * newer + [7, 6])]
    github.server.answer("actions/workflows/collect.yml/runs", {"workflow_runs": runs})
    run.run()
    assert github.server.forbidden == []
    assert not any("SECRET" in job.summary + (job.result.output if job.result else "") for job in run.jobs)
    return {job.environment["GITHUB_JOB"]: job for job in run.jobs}


def share(github, *records):
    github.server.answers[LOG] = (200, {}, "".join(("<EOH>\n", *records)).encode())


def set_timer(github, minutes):
    rules = [{"type": "branch_policy"}] + [{"type": "wait_timer", "wait_timer": minutes}] * bool(minutes)
    github.server.answer("environments/collect-timer", {"name": "collect-timer", "protection_rules": rules})


def test_a_new_contact_is_online_when_the_run_ends(github):
    share(github, qso("SP5ZZA"))
    assert list(collect(github)) == ["look", "collect", "publish"]
    assert "SP5ZZA" in (github.live / "data/voyage/results.csv").read_text("utf-8")
    tip = github.tip()
    assert list(collect(github)) == ["look", "collect"]
    assert (github.tip(), github.server.sent("/dispatches"), github.notices()) == (tip, [], "")


def test_with_nothing_to_do_nothing_is_installed(github):
    set_timer(github, 15)
    for options in ({"secret": False}, {"now": "2025-04-08T23:59"}, {"now": "2025-05-05"}):
        assert list(collect(github, **options)) == ["look"]
    assert list(collect(github, "workflow_dispatch", "2025-05-05")) == ["look"], "the chain's last run"
    assert github.installations == 0


def test_collect_now_works_out_of_season_and_starts_no_chain(github, monkeypatch):
    monkeypatch.setattr("tests.github.runner.BOT", "organiser")
    set_timer(github, 15)
    share(github, qso("SP5ZZA"))
    assert list(collect(github, "workflow_dispatch", "2025-08-01")) == ["look", "collect", "publish"]


def test_the_chain_and_its_guards(github):
    share(github)
    for minutes in (0, 14):
        set_timer(github, minutes)
        assert "again" not in collect(github) and "is under 15 minutes" in github.notices()
    set_timer(github, 15)
    assert "has not waited" in collect(github, waited=14)["again"].result.output
    assert "newer run" in collect(github, newer=True)["again"].result.output
    assert (github.server.sent(NEXT), github.notices()) == ([], "")
    collect(github)
    assert github.server.sent(NEXT) == [{"ref": "main"}]


def test_without_a_mailbox_the_organiser_hears_once_in_an_issue(github):
    github.server.answers[LOG] = reply({}, 404)
    assert "::warning file=AWARDSITE_SOURCES,line=1::" in collect(github)["collect"].result.output
    assert "SQ8ZZA" in github.notices() and "There is no log at this address" in github.notices()
    assert "::warning" not in collect(github, now="2025-04-15")["collect"].result.output
    assert github.server.notified.count("organiser") == 1
    share(github)
    collect(github, now="2025-04-16")
    assert github.notices() == ""


def test_a_mailbox_that_fails_stops_neither_the_sources_nor_the_chain(github, site):
    site.write("site.toml", (site.root / "site.toml").read_text("utf-8") + INBOX.format(github.server.server_port))
    github.commit()
    set_timer(github, 15)
    share(github, qso("SP5ZZA"))
    jobs = collect(github)
    assert {name: job.ok for name, job in jobs.items()} == {"look": 1, "collect": 0, "publish": 1, "again": 1}
    assert "PASSWORD" in github.notices()


def test_a_mornings_pass_out_of_season_leaves_the_sources_alone(github, site):
    site.write("site.toml", (site.root / "site.toml").read_text("utf-8") + INBOX.format(github.server.server_port))
    github.commit()
    share(github, qso("SP5ZZA"))
    tip = github.tip()
    assert (list(collect(github, now="2025-05-20T07:00")), github.tip()) == (["look", "collect"], tip)


def test_publishing_wakes_the_schedule(github):
    github.server.answer("actions/workflows/collect.yml", {"state": "disabled_inactivity"})
    github.publish()
    assert len(github.server.sent("collect.yml/enable")) == 1


@pytest.mark.parametrize(
    ("event", "now", "due"),
    [
        (EVENT, "2025-04-09", True),
        (EVENT, "2025-05-04T23:59", True),
        (EVENT.replace("04-20", "04-20T18:00:00"), "2025-05-05", False),
        (EVENT + "[swl]\ndeadline = 2025-06-01\n", "2025-06-04", True),
        (EVENT + "[diplomas]\nfrom = 2025-07-01\n", "2025-07-04", True),
        (EVENT + "[diplomas]\nfrom = 2025-07-01\n", "2025-07-05", False),
        (EVENT.encode("utf-16"), "2030-01-01", True),
    ],
    ids=["before", "after", "minute", "listeners", "diplomas", "over", "for-the-builder"],
)
def test_the_look_needs_only_python(site, tmp_path, event, now, due):
    site.event(event)
    (tmp_path / "watch.zip").write_bytes(watch_archive())
    given = {"PYTHONPATH": "watch.zip", "GITHUB_ACTIONS": "true", "GITHUB_EVENT_NAME": "schedule", "GITHUB_ACTOR": BOT}
    command = [sys.executable, "-S", "-m", "site_builder.github.status.watch", "look-for-logs", "-C", site.root]
    environment = {**os.environ, **given, "HAS_SOURCES": "true", "GITHUB_OUTPUT": "output"}
    subprocess.run([*command, "--now", now], cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert (tmp_path / "output").read_text("utf-8") == f"due={str(due).lower()}\n"


@pytest.mark.parametrize(
    ("now", "due"),
    [
        ("2025-05-20T23:00", True),  # the last reminder and the daily letter before the results are final
        ("2025-06-10T07:00", True),
        ("2025-06-10T13:00", False),
        ("2025-03-20T07:00", True),
        ("2025-08-01T07:00", False),
    ],
)
def test_a_mailbox_is_read_each_morning_around_the_time_for_logs(site, now, due):
    site.event(EVENT + "[results]\nfinal = 2025-05-20\n")
    site.write("site.toml", (site.root / "site.toml").read_text("utf-8") + INBOX.format(1))
    assert (collect_clock._why_idle(site.root, datetime.fromisoformat(now)) is None) == due


def test_the_archive_alone_can_word_a_problem(tmp_path):
    (tmp_path / "watch.zip").write_bytes(watch_archive())
    command = [sys.executable, "-S", "-m", "site_builder.github.status.watch", "report"]
    environment = {**os.environ, "PYTHONPATH": "watch.zip", "GITHUB_ACTIONS": ""}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    assert "::error file=.github/workflows,line=1::this command is a step of a GitHub workflow" in done.stdout


@pytest.mark.parametrize(
    ("now", "runs", "due"),
    [
        ("2030-01-07T06:37", {"status=success": "2030-01-07T05:37"}, True),
        ("2030-01-07T09:37", {}, True),
        ("2030-01-07T07:37", {"status=success": "2030-01-07T06:37"}, False),
        ("2030-01-07T15:37", {}, False),
        ("2030-01-07T15:37", {"event=workflow_dispatch": "2030-01-06T06:40"}, True),
        ("2030-01-09T15:37", {"event=workflow_dispatch": "2030-01-06T06:40"}, False),
        ("2025-04-14T15:37", {}, True),
    ],
    ids=["morning", "left-out", "done", "afternoon", "after-mail", "quiet-again", "dated-event"],
)
def test_a_permanent_award_is_collected_once_a_day(site, monkeypatch, now, runs, due):
    site.event(PERMANENT, "club")
    site.write("site.toml", (site.root / "site.toml").read_text("utf-8") + INBOX.format(1))

    def api(method, path):
        return {"workflow_runs": [{"created_at": f"{at}Z"} for query, at in runs.items() if query in path]}

    monkeypatch.setattr("site_builder.github.api.api", api)
    monkeypatch.setattr("site_builder.github.api.setting", lambda name: "main")
    assert (collect_clock._why_idle(site.root, datetime.fromisoformat(now)) is None) == due


def test_a_permanent_award_starts_no_timer_and_its_lapse_is_foreseen(site, github):
    site.event(PERMANENT)
    github.commit()
    set_timer(github, 15)
    share(github, qso("SP5ZZA"))
    assert list(collect(github, now="2025-04-14T06:37")) == ["look", "collect", "publish"]
    stamp = Stamp.from_bytes((github.live / STAMP).read_bytes())
    assert lapse_warning(stamp.built, stamp.needs_schedule_on, stamp.built + LONGEST_QUIET)
    assert list(collect(github, now="2025-04-14T12:37")) == ["look"]


@pytest.mark.parametrize(("last", "starts"), [("2030-01-06T06:00Z", 1), ("2030-01-07T06:00Z", 0)])
def test_mail_starts_at_most_one_run_a_day(monkeypatch, last, starts):
    methods = []
    runs = {"workflow_runs": [{"created_at": last}]}
    monkeypatch.setattr("site_builder.github.api.api", lambda method, *_: methods.append(method) or runs)
    monkeypatch.setattr("site_builder.github.api.setting", lambda name: "main")
    collect_clock.stay_awake(datetime(2030, 1, 7, 12))
    assert methods.count("POST") == starts
