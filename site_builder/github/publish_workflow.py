"""The Publish workflow's build of the newest commit."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

from site_builder.build import Options, build
from site_builder.config.loading import load_site
from site_builder.config.site import repository_of, web_address
from site_builder.github.api import CALENDAR, COLLECT, api, start_publishing
from site_builder.github.branch import WorkflowBranch
from site_builder.github.calendar_workflow import collects_on, next_change
from site_builder.github.deploying import PUBLISH_FILE
from site_builder.github.report import Run
from site_builder.github.runner import repository_url, setting
from site_builder.github.status.live_site import STAMP, Stamp, is_same_address, pages_address
from site_builder.github.workflow_files import FORM_PATH
from site_builder.output.staging import MANIFEST
from site_builder.problems import Problems, Stop
from site_builder.standings.numbering.history import RECORDING, deepen

_FREEZING = "Record the regions and countries for final results"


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
        raise Stop.at(PUBLISH_FILE, "pages_not_from_workflow", settings=repository_url("settings/pages"))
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
