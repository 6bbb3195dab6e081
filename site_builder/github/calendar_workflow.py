"""When the site should change although no file has.

`follow_calendar` is the step of the Calendar workflow that version 0.1.0 wrote. Today's workflow runs `watch`.
"""

from datetime import datetime
from pathlib import Path
from urllib.parse import urlencode

from site_builder.config.event import Event
from site_builder.config.loading import load_site
from site_builder.config.site import Site
from site_builder.github.api import CALENDAR, PUBLISH, api, start_publishing
from site_builder.github.branch import Branch
from site_builder.github.runner import WORKFLOWS, setting
from site_builder.github.status.watch import LONGEST_QUIET, RETRY_AFTER, RETRY_FOR, lapse_warning
from site_builder.moments import naive_utc
from site_builder.problems import Problems, Stop, stop


def page_changes(event: Event) -> list[tuple[datetime, str]]:
    """The moments at which the event's pages change, each with what has happened then."""
    diplomas, deadline = event.rules.diplomas, event.rules.swl.deadline
    moments = [(event.period[0], "has begun"), (event.period[1], "has ended")]
    moments += [(end, "has a break") for _, end in event.spans[:-1]]
    moments += [(start, "goes on after a break") for start, _ in event.spans[1:]]
    moments += [(event.begins(diplomas.opens), "offers its diplomas")] if diplomas.opens else []
    moments += [(event.ends(diplomas.until), "no longer offers its diplomas")] if diplomas.until else []
    moments += [(event.ends(deadline), "takes no more listeners' logs")] if deadline else []
    return [(moment, f"{event.id} {what}") for moment, what in moments]


def next_change(site: Site, now: datetime) -> datetime | None:
    return min((moment for event in site.events for moment, _ in page_changes(event) if moment > now), default=None)


def follow_calendar(root: Path, now: datetime) -> str:
    """Returns what it did."""
    branch, by_hand = Branch(root), setting("GITHUB_EVENT_NAME") == "workflow_dispatch"
    for _ in branch.attempts():
        try:
            site = load_site(root, Problems())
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
        raise stop(f"{WORKFLOWS}/calendar.yml", 1, *warning)


def _last_run(workflow: str, status: str) -> datetime:
    query = urlencode({"status": status, "branch": setting("GITHUB_REF_NAME"), "per_page": 1})
    for run in api("GET", f"{workflow}/runs?{query}").get("workflow_runs", []):
        return naive_utc(datetime.fromisoformat(run["created_at"]))
    return datetime.min
