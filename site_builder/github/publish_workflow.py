"""The Publish workflow: when the site is due to change, its build, and putting it on GitHub Pages.

`follow_calendar` is the step of the Calendar workflow that the first release wrote. Today's workflow runs `watch`.

Pages names a deployment by a commit, and may ignore a second one of the same name while it reports success.
actions/deploy-pages always gives the commit that the run began on, which for an upload or a date is online already.
So its requests are made here, with a commit that has not been deployed. If Pages does not take that commit, the
run's own is given, exactly as the action would.
"""

import time
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from site_builder.build import Options, build
from site_builder.config.event import Event
from site_builder.config.event_state import BEFORE_START
from site_builder.config.loading import load_site
from site_builder.config.site import Site, repository_of, web_address
from site_builder.github.api import (
    BOT,
    CALENDAR,
    COLLECT,
    PUBLISH,
    api,
    created_at,
    latest_runs,
    request_json,
    start_publishing,
)
from site_builder.github.branch import WorkflowBranch
from site_builder.github.report import Run
from site_builder.github.runner import WORKFLOWS, repository_url, set_output, setting, summarise
from site_builder.github.status.live_site import STAMP, Stamp, is_same_address, live_stamp, pages_address, site_address
from site_builder.github.status.notices import close_published
from site_builder.github.status.watch import (
    LONGEST_QUIET,
    RETRY_AFTER,
    RETRY_FOR,
    SCHEDULE_LIFE,
    lapse_warning,
    tell_of_move,
)
from site_builder.github.workflow_files import FORM_PATH
from site_builder.intake.logbooks import memory
from site_builder.output.staging import MANIFEST
from site_builder.problems import Place, Problems, Stop
from site_builder.standings.numbering.history import RECORDING, deepen

# For each try, the seconds to wait for the live site. The last outlasts the ten minutes that Pages lets caches keep it.
WAITS = (90, 90, 630)
_LONGEST_DEPLOYMENT = 600
_BUSY_PAUSES = (0, 15, 30, 60, 120, 180, 240)  # together, longer than a deployment may take
_POLL = 3
_FREEZING = "Record the regions and countries for final results"
_FAILED = ("deployment_failed", "deployment_content_failed", "deployment_cancelled", "deployment_lost")
_WORKFLOW = Place(f"{WORKFLOWS}/publish.yml")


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


def publish(root: Path, now: datetime, run: Run) -> None:
    """For the workflow that the first release wrote, which deploys under the name of the commit that its run began on.

    A run that is started just after a push often begins on the commit before it. Pages may ignore that deployment, so
    another run is asked for.
    """
    if setting("GITHUB_EVENT_NAME") == "workflow_dispatch":
        branch = WorkflowBranch(root)
        next(branch.attempts())
        if branch.commit() != setting("GITHUB_SHA"):
            start_publishing()
    build_newest(root, now, run)


def build_newest(root: Path, now: datetime, run: Run) -> None:
    branch, address = WorkflowBranch(root), _required_address()
    for attempt, _ in enumerate(branch.attempts()):
        deepen(root)
        run.problems = Problems()
        options = Options(root, now, base_url=_base_url(root, address, now, run.problems), retry=attempt > 0)
        run.built = build(options, run.problems)
        has_numbers = any(ledger.added for ledger in run.built.results.ledgers)
        if not run.built.recorded or branch.push(run.built.recorded, RECORDING if has_numbers else _FREEZING, now):
            break
    assert run.built
    site = run.built.results.site
    stamp = Stamp(branch.commit(), branch.tree(), now, next_change(site, now), pages_address(), collects_on(site, now))
    _stamp(root / "output", stamp)
    if site.settings.uploads.form and (root / FORM_PATH).exists() and not repository_of(site):
        repository = setting("GITHUB_REPOSITORY")
        run.problems.add_warning(site.source.place("uploads"), "no_link_to_upload_form", repository=repository)
    _enable_schedules()


def _stamp(output: Path, stamp: Stamp) -> None:
    (output / STAMP).write_bytes(stamp.to_bytes())
    with (output / MANIFEST).open("ab") as own_files:
        own_files.write(f"{STAMP}\n".encode())


def _required_address() -> str:
    """Asked before the build, so that no number is recorded for a site that cannot go online."""
    if not (address := web_address(pages_address() or "")):
        raise Stop.at(_WORKFLOW, "pages_not_from_workflow", settings=repository_url("settings/pages"))
    return address


def _base_url(root: Path, address: str, now: datetime, problems: Problems) -> str | None:
    """GitHub's address wins, since links on diplomas must work. It says http until HTTPS is enforced."""
    site = load_site(root, problems, now=now)
    if is_same_address(site.settings.base_url, address):
        return None
    problems.add_warning(site.source.place("base_url"), "published_at_another_address", address=address)
    return address


def _enable_schedules() -> None:
    """GitHub switches a schedule off after 60 quiet days, and next year's event needs it again."""
    with suppress(Stop):  # the site must go online even so, and the next run tries again
        for workflow in (CALENDAR, COLLECT):
            if api("GET", workflow).get("state") == "disabled_inactivity":
                api("PUT", f"{workflow}/enable")


def deploy(root: Path, now: datetime) -> None:
    branch, address = WorkflowBranch(root), site_address()
    built = Stamp.from_bytes((root / "output" / STAMP).read_bytes())
    set_output("url", address)
    before = live_stamp(address)
    used = before is not None and before.tree == built.tree
    own, fell_back = setting("GITHUB_SHA"), False
    for seconds in WAITS:
        commit = branch.push_empty("Publish again", now) if used else built.commit
        used = True
        try:
            try:
                _hand_to_pages(commit)
            except Stop as halt:
                if commit == own or _is_busy(halt):
                    raise
                _hand_to_pages(own)
                fell_back = True
            _wait_for(built, address, seconds)
            break
        except Stop as halt:
            if _is_busy(halt):  # no other commit would help
                raise
            failure = halt
    else:
        if fell_back and (setting("GITHUB_EVENT_NAME"), setting("GITHUB_ACTOR")) != ("workflow_dispatch", BOT):
            with suppress(Stop):
                start_publishing()  # that run begins on a commit that has not been deployed
        raise failure
    summarise(f"The site at <{address}> is up to date.")
    with suppress(Stop):
        tell_of_move(root, before, built, now)
    with suppress(Stop):  # the site is online all the same, and Calendar tells them later
        close_published(built, address)


def _is_busy(halt: Stop) -> bool:
    return any(problem.kind == "another_deployment_in_progress" for problem in halt.problems)


def _create_deployment(commit: str) -> dict[str, Any]:
    """Asks Pages to deploy. It refuses while another deployment is in progress, so that is waited out."""
    address, token = setting("ACTIONS_ID_TOKEN_REQUEST_URL"), setting("ACTIONS_ID_TOKEN_REQUEST_TOKEN")
    for pause in _BUSY_PAUSES:
        time.sleep(pause)
        identity = request_json("GET", address, token, "ACTIONS_ID_TOKEN_REQUEST_URL").get("value")
        wanted = {"artifact_id": int(setting("ARTIFACT_ID")), "pages_build_version": commit, "oidc_token": identity}
        try:
            return dict(api("POST", "pages/deployments", wanted))
        except Stop as halt:
            if not any("in progress" in problem.values.get("answer", "") for problem in halt.problems):
                raise
    raise Stop.at(_WORKFLOW, "another_deployment_in_progress")


def _hand_to_pages(commit: str) -> None:
    created = _create_deployment(commit)
    path = f"pages/deployments/{created.get('id') or (created.get('status_url') or '').rpartition('/')[2] or commit}"
    waited = 0
    while waited < _LONGEST_DEPLOYMENT:
        pause = min(_POLL + waited // 4, 30)
        time.sleep(pause)
        waited += pause
        status = None
        with suppress(Stop):  # the deployment goes on, whether or not GitHub answers
            status = api("GET", path).get("status")
        if status == "succeed":
            return
        if status in _FAILED:
            raise Stop.at(_WORKFLOW, "deployment_ended_badly", status=status)
    with suppress(Stop):  # Pages takes no other deployment while this one lasts
        api("POST", f"{path}/cancel")
    raise Stop.at(_WORKFLOW, "deployment_unfinished")


def _wait_for(built: Stamp, address: str, seconds: int) -> None:
    deadline = time.monotonic() + seconds
    while (live := live_stamp(address)) != built:
        if time.monotonic() >= deadline:
            kind = "live_site_is_older" if live else "live_site_has_no_stamp"
            settings = repository_url("settings/pages")
            raise Stop.at(_WORKFLOW, kind, deployments=len(WAITS), address=address, file=STAMP, settings=settings)
        time.sleep(_POLL)
