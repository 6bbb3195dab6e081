"""When a site is due to change.

`follow_calendar` is the step of the Calendar workflow that the first release wrote. Today's workflow runs `watch`.
"""

from datetime import datetime, timedelta
from pathlib import Path

from site_builder.config.event import Event
from site_builder.config.event_state import BEFORE_START
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.github.api import CALENDAR, PUBLISH, created_at, latest_runs, start_publishing
from site_builder.github.branch import WorkflowBranch
from site_builder.github.runner import WORKFLOWS, setting
from site_builder.github.status.watch import LONGEST_QUIET, RETRY_AFTER, RETRY_FOR, SCHEDULE_LIFE, lapse_warning
from site_builder.intake.logbooks import memory
from site_builder.problems import Place, Problems, Stop


def page_changes(event: Event) -> list[tuple[datetime, str]]:
    """The moments at which the event's pages change, each with what has happened then."""
    moments = event.state.turning_points()
    moments += [(end, "has a break") for _, end in event.spans[:-1]]
    moments += [(start, "goes on after a break") for start, _ in event.spans[1:]]
    return [(moment, f"{event.id} {what}") for moment, what in moments]


def next_change(site: Site, now: datetime) -> datetime | None:
    return min((moment for event in site.events for moment, _ in page_changes(event) if moment > now), default=None)


def collects_on(site: Site, now: datetime) -> datetime | None:
    """The first day on which Collect has work after its schedule has lapsed, if nothing happens from now on."""
    if not site.settings.inbox and not (site.root / memory.FILE).exists():
        return None
    lapse = now + SCHEDULE_LIFE - timedelta(days=1)
    days = []
    for event in site.events:
        first = max(lapse, datetime.fromordinal(event.state.start.toordinal()) - BEFORE_START)
        if event.state.takes_logs(first):
            days.append(first)
    return min(days, default=None)


def follow_calendar(root: Path, now: datetime) -> str:
    """Publishes again if a date has passed, and returns what it did."""
    branch, by_hand = WorkflowBranch(root), setting("GITHUB_EVENT_NAME") == "workflow_dispatch"
    for _ in branch.attempts():
        try:
            site = load_site(root, Problems(), now=now)
        except Stop:
            # Failing would send an e-mail every hour, and the commit that fixes the file publishes anyway.
            return "The site's files have an error; the newest Publish run names it."
        moments = [point for event in site.events for point in page_changes(event)]
        reason = "asked for by hand" if by_hand else _reason(moments, branch.last_change(), now)
        if not reason:
            _fail_once_before_a_lapse(branch.last_change(), next_change(site, now), now)
            return "No date has passed since the site was published."
        # Pages may keep the old site if it is given the same commit twice.
        if branch.push([], f"Publish again: {reason}", now):
            break
    start_publishing()
    return f"Publishing again: {reason}."


def _reason(moments: list[tuple[datetime, str]], last_change: datetime, now: datetime) -> str | None:
    """Every commit leads to a build, so a date is news if it is later than the newest commit."""
    if passed := [point for point in moments if point[0] <= now]:
        moment, what = max(passed)
        if moment > last_change:
            return what
        if (
            now - moment < RETRY_FOR
            and abs(now - last_change) >= RETRY_AFTER
            and _last_run(PUBLISH, "success") < moment
        ):
            return f"{what}, and publishing has not succeeded since"
    return None


def _fail_once_before_a_lapse(last_change: datetime, coming: datetime | None, now: datetime) -> None:
    """This workflow may not write issues, but GitHub reports a failed scheduled run to whoever added the workflow."""
    warning = lapse_warning(last_change, coming, now)
    if warning and _last_run(CALENDAR, "failure") < last_change + LONGEST_QUIET:
        raise Stop.at(Place(f"{WORKFLOWS}/calendar.yml"), warning)


def _last_run(workflow: str, status: str) -> datetime:
    return next(map(created_at, latest_runs(workflow, 1, status=status)), datetime.min)
