"""The steps that run with nothing installed: whether publishing is due, and how a job ended.

So a scheduled run with nothing to do is short, and the organiser also hears when the builder cannot be installed.
This module and all that it imports use only Python's standard library; `own_wheel.watch_archive` packs them.
"""

import argparse
import sys
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

from site_builder.github import collect_clock
from site_builder.github.branch import Branch
from site_builder.github.runner import annotate, failure_explanation, repository_url, set_output, setting, trigger
from site_builder.github.status import open_issues
from site_builder.github.status.live_site import Stamp, live_stamp, pages_address, site_address
from site_builder.github.status.notices import Notice, Notices
from site_builder.github.status.repository_kind import report_kind
from site_builder.moments import utc_now
from site_builder.problems import Stop

SCHEDULE_LIFE = timedelta(days=60)
"""GitHub switches a schedule off after so long without activity."""
LONGEST_QUIET = timedelta(days=50)
RETRY_AFTER = timedelta(hours=3)
RETRY_FOR = timedelta(days=3)


def lapse_warning(last_change: datetime, coming: datetime | None, now: datetime) -> tuple[str, str] | None:
    """Cause and fix, if the schedule will be off by the coming date. A day is allowed for a late run."""
    lapse = last_change + SCHEDULE_LIFE
    if not coming or coming < max(lapse - timedelta(days=1), now) or now - last_change < LONGEST_QUIET:
        return None
    cause = f"GitHub will switch Calendar off around {lapse:%Y-%m-%d}, but the site must change on {coming:%Y-%m-%d}"
    first_day = max(coming - LONGEST_QUIET, now)
    return cause, f"between {first_day:%Y-%m-%d} and that day, open Actions, choose Publish and press Run workflow"


def _why_publish(live: Stamp | None, tree: str, failure: Notice | None, now: datetime) -> str | None:
    passed = live.next_change if live and live.next_change and live.next_change <= now else None
    if passed and not (failure and failure.updated >= passed):
        return "a date has passed"
    if failure:
        first = max(failure.since, passed or failure.since)
        due = now - failure.updated >= RETRY_AFTER and now - first < RETRY_FOR
        return "the last try failed" if due else None
    return None if live and live.tree == tree else "the live site is not built from the newest files"


def look(root: Path, now: datetime) -> None:
    if report_kind(root) == "copy":
        return
    branch, address = Branch(root), site_address()
    live, notices = live_stamp(address), Notices()
    by_hand = setting("GITHUB_EVENT_NAME") == "workflow_dispatch"
    reason = "asked for by hand" if by_hand else _why_publish(live, branch.tree(), notices.get("publish"), now)
    if live or pages_address():
        notices.resolve("pages")
    elif not by_hand:
        reason = None  # the run could only fail
        advice = f"Open {repository_url('settings/pages')} and set **Source** to **GitHub Actions**."
        notices.tell("pages", f"**The site is not online, because Pages is switched off.** {advice}", now)
    set_output("due", "true" if reason else "false")
    print(f"Publishing: {reason}." if reason else "There is nothing to publish now.")
    if live:
        open_issues.close_published(live, address)
    open_issues.tell_of_waiting_logs(now, notices)
    if warning := lapse_warning(branch.last_change(), live.next_change if live else None, now):
        if not notices.get("schedule"):
            notices.tell("schedule", "**{}.** To prevent a late change: {}.".format(*warning), now)
    elif live:
        notices.resolve("schedule")


def report(status: str, now: datetime) -> None:
    """The job's name is the topic, so its next success takes the notice away."""
    job, notices = setting("GITHUB_JOB"), Notices()
    if status == "success":
        notices.resolve(job)
        return
    run = repository_url(f"actions/runs/{setting('GITHUB_RUN_ID')}")
    headline = "The site is not up to date." if job == "publish" else f"The job `{job}` did not finish."
    details = failure_explanation() or "The run's page shows which step failed or was stopped."
    notices.tell(job, f"**{headline}** See [the run of {now:%Y-%m-%d %H:%M} UTC]({run}).\n\n{details}", now)


def keep_waiting(now: datetime) -> None:
    """For an upload whose job failed. Otherwise the next good upload would let it be forgotten."""
    open_issues.set_label(trigger()["issue"]["number"], open_issues.WAITING)
    open_issues.tell_of_waiting_logs(now)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["kind", "look", "look-for-logs", "collect-again", "report"])
    parser.add_argument("-C", "--root", type=Path, default=Path())
    parser.add_argument("--now", type=datetime.fromisoformat)
    given = parser.parse_args(arguments)
    now = given.now or utc_now()
    try:
        if given.step == "kind":
            report_kind(given.root)
        elif given.step == "look":
            look(given.root, now)
        elif given.step == "look-for-logs":
            collect_clock.look(given.root, now)
        elif given.step == "collect-again":
            collect_clock.start_next(now)
        elif setting("JOB_STATUS") != "success" and setting("GITHUB_JOB") == "upload":
            keep_waiting(now)
        else:
            report(setting("JOB_STATUS"), now)
    except Stop as halt:
        annotate(halt.problems)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
