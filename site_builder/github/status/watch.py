"""The steps that run with nothing installed: whose repository this is, whether publishing is due, how a job ended.

So a scheduled run with nothing to do is short, and the organiser also hears when the builder cannot be installed.
This module and all that it imports use only Python's standard library; `workflow_files.watch_archive` packs them.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

from site_builder.github import collect_clock
from site_builder.github.api import api, listed
from site_builder.github.branch import WorkflowBranch
from site_builder.github.runner import (
    WORKFLOWS,
    annotate,
    failure_explanation,
    repository_url,
    set_output,
    setting,
    summarise,
    trigger,
)
from site_builder.github.status.live_site import Stamp, is_same_address, live_stamp, pages_address, site_address
from site_builder.github.status.notices import (
    WAITING,
    Notice,
    Notices,
    close_published,
    set_label,
    tell_of_waiting_logs,
)
from site_builder.github.status.wording import site_settings
from site_builder.problems import Stop
from site_builder.problems.messages import Message
from site_builder.support.moments import utc_now

Kind = Literal["source", "copy", "site"]
"""awardsite's own repository or a fork; a copy of the template that waits for Start; a club's site."""
SCHEDULE_LIFE = timedelta(days=60)
"""GitHub switches a schedule off after so long without activity."""
LONGEST_QUIET = timedelta(days=50)
RETRY_AFTER = timedelta(hours=3)
RETRY_FOR = timedelta(days=3)


def repository_kind(root: Path) -> Kind:
    if not (root / "site_builder/cli.py").is_file():
        return "site"
    if api("GET", "").get("is_template") or not _began_as_a_copy():
        return "source"
    settings = root / "site.toml"
    return "copy" if settings.is_file() and b"\nsample = true" in settings.read_bytes() else "site"


def _began_as_a_copy() -> bool:
    """A copy has all its files from its first commit on. In awardsite's own history, Start came later."""
    commits = list(listed("commits", path=f"{WORKFLOWS}/start.yml"))
    return bool(commits) and not commits[-1]["parents"]


def report_kind(root: Path) -> Kind:
    kind = repository_kind(root)
    set_output("kind", kind)
    if kind == "copy":
        summarise(
            "**This copy of awardsite is ready to become your site.** Nothing is published until then.\n\n"
            f"1. Open [the settings of Pages]({repository_url('settings/pages')}), "
            "and set **Source** to **GitHub Actions**.\n"
            f"2. Open [Start]({repository_url('actions/workflows/start.yml')}), and press **Run workflow**.\n\n"
            "To work on awardsite itself here, tick **Template repository** under Settings instead."
        )
    return kind


def lapse_warning(last_change: datetime, coming: datetime | None, now: datetime) -> Message | None:
    """Warns if the schedule will be off by the coming date. A day is allowed for a late run."""
    lapse = last_change + SCHEDULE_LIFE
    if not coming or coming < max(lapse - timedelta(days=1), now) or now - last_change < LONGEST_QUIET:
        return None
    first_day = max(coming - LONGEST_QUIET, now)
    return Message("schedule_will_lapse", lapse=lapse.date(), coming=coming.date(), first_day=first_day.date())


def _why_publish(
    live: Stamp | None, tree: str, failure: Notice | None, now: datetime, address: str | None
) -> str | None:
    passed = live.next_change if live and live.next_change and live.next_change <= now else None
    if passed and not (failure and failure.updated >= passed):
        return "a date has passed"
    if failure:
        first = max(failure.since, passed or failure.since)
        due = now - failure.updated >= RETRY_AFTER and now - first < RETRY_FOR
        return "the last try failed" if due else None
    if live and live.has_moved_to(address):
        return "the site has a new address"
    return None if live and live.tree == tree else "the live site is not built from the newest files"


def look(root: Path, now: datetime) -> None:
    if report_kind(root) == "copy":
        return
    branch, address = WorkflowBranch(root), site_address()
    live, notices, published_at = live_stamp(address), Notices(root), pages_address()
    by_hand = setting("GITHUB_EVENT_NAME") == "workflow_dispatch"
    failure = notices.get("publish")
    reason = "asked for by hand" if by_hand else _why_publish(live, branch.tree(), failure, now, published_at)
    if live or published_at:
        notices.resolve("pages")
    elif not by_hand:
        reason = None  # the run could only fail
        notices.tell("pages", notices.worded("pages", link=repository_url("settings/pages")), now)
    set_output("due", "true" if reason else "false")
    print(f"Publishing: {reason}." if reason else "There is nothing to publish now.")
    if live:
        close_published(live, address)
    tell_of_waiting_logs(now, notices)
    if warning := lapse_warning(branch.last_change(), live.needs_schedule_on if live else None, now):
        if not notices.get("schedule"):
            notices.tell("schedule", notices.worded("schedule", **warning.values), now)
    elif live:
        notices.resolve("schedule")
    if published_at and _is_base_url(root, published_at):
        notices.resolve("moved")
    if not api("GET", "").get("private"):
        notices.resolve("private")
    elif not notices.get("private"):
        notices.tell("private", notices.worded("private", link=repository_url("settings")), now)


def _is_base_url(root: Path, address: str) -> bool:
    return is_same_address(str(site_settings(root).get("base_url")), address)


def tell_of_move(root: Path, before: Stamp | None, built: Stamp, now: datetime) -> None:
    """Tells the organiser of a new address, unless they have written it into site.toml themselves."""
    if before and built.address and before.has_moved_to(built.address) and not _is_base_url(root, built.address):
        notices, link = Notices(root), repository_url(f"edit/{setting('GITHUB_REF_NAME')}/site.toml")
        text = notices.worded("moved", old=f"<{before.address}>", new=f"<{built.address}>", link=f"[site.toml]({link})")
        notices.tell("moved", text, now, [built.address])


def _reported_job() -> str:
    """The step's own job, or the one that failed before any step and so could not report."""
    return os.environ.get("UNTOLD_JOB") or setting("GITHUB_JOB")


def report(status: str, now: datetime, root: Path = Path()) -> None:
    """Tells the organiser of a failed job. Its name is the topic, so its next success takes the notice away."""
    job, notices = _reported_job(), Notices(root)
    if status == "success":
        notices.resolve(job)
        return
    run = repository_url(f"actions/runs/{setting('GITHUB_RUN_ID')}")
    phrase = "publish_failed" if job == "publish" else "job_failed"
    headline = notices.worded(phrase, job=job, time=f"{now:%Y-%m-%d %H:%M}", link=run)
    update = repository_url("actions/workflows/update.yml")
    details = failure_explanation() or notices.worded("cause_unknown", link=update)
    notices.tell(job, f"{headline}\n\n{details}", now)


def keep_waiting(now: datetime, root: Path = Path()) -> None:
    """Marks an upload whose job failed as waiting, or the next good upload would let it be forgotten."""
    number = trigger()["issue"]["number"]
    set_label(number, WAITING)
    tell_of_waiting_logs(now, Notices(root), {number: True})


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
        elif setting("JOB_STATUS") != "success" and _reported_job() == "upload":
            keep_waiting(now, given.root)
        else:
            report(setting("JOB_STATUS"), now, given.root)
    except Stop as halt:
        annotate(halt.problems)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
