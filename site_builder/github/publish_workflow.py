"""The build of the Publish workflow. It ends well only once the branch holds every number that it has given."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

from site_builder.build import Options, build
from site_builder.config.loading import load_site
from site_builder.config.repository import repository_of
from site_builder.config.site import web_address
from site_builder.github.api import CALENDAR, api, start_publishing
from site_builder.github.branch import Branch
from site_builder.github.calendar_workflow import next_change
from site_builder.github.collect_clock import COLLECT
from site_builder.github.report import Run
from site_builder.github.runner import WORKFLOWS, repository_url, setting
from site_builder.github.status.live_site import STAMP, Stamp, pages_address
from site_builder.github.workflow_files import FORM_PATH
from site_builder.numbering.history import RECORDING, deepen
from site_builder.output.ownership import MANIFEST
from site_builder.problems import Problems, Stop, stop


def publish(root: Path, now: datetime, run: Run) -> None:
    """For the workflow that version 0.1.0 wrote, which deploys under the name of the commit that its run began on.

    A run that is started just after a push often begins on the commit before it. Pages may ignore that deployment, so
    another run is asked for.
    """
    if setting("GITHUB_EVENT_NAME") == "workflow_dispatch":
        branch = Branch(root)
        next(branch.attempts())
        if branch.commit() != setting("GITHUB_SHA"):
            start_publishing()
    build_newest(root, now, run)


def build_newest(root: Path, now: datetime, run: Run) -> None:
    branch, address = Branch(root), _required_address()
    for attempt, _ in enumerate(branch.attempts()):
        deepen(root)
        run.problems = Problems()
        options = Options(root, now, base_url=_base_url(root, address, run.problems), retry=attempt > 0)
        run.built = build(options, run.problems)
        ledgers = [ledger.display_path for ledger in run.built.results.ledgers if ledger.added]
        if not ledgers or branch.push(ledgers, RECORDING, now):
            break
    assert run.built
    site = run.built.results.site
    _stamp(root / "output", Stamp(branch.commit(), branch.tree(), now, next_change(site, now)))
    if site.settings.uploads.form and (root / FORM_PATH).exists() and not repository_of(site):
        fix = f'write repository = "{setting("GITHUB_REPOSITORY")}" under [uploads]'
        run.problems.warn(*site.source.at("uploads"), "the site cannot link to its upload form", fix)
    _enable_schedules()


def _stamp(output: Path, stamp: Stamp) -> None:
    (output / STAMP).write_bytes(stamp.to_bytes())
    with (output / MANIFEST).open("ab") as own_files:
        own_files.write(f"{STAMP}\n".encode())


def _required_address() -> str:
    """Asked before the build, so that no number is recorded for a site that cannot go online."""
    if not (address := web_address(pages_address() or "")):
        fix = f"open {repository_url('settings/pages')}, choose GitHub Actions as the source, and run Publish again"
        raise stop(f"{WORKFLOWS}/publish.yml", 1, "GitHub Pages is not set to publish from a workflow", fix)
    return address


def _base_url(root: Path, address: str, problems: Problems) -> str | None:
    """GitHub's address wins, since links on diplomas must work. It says http until HTTPS is enforced."""
    site = load_site(root, problems)
    if site.settings.base_url.partition("://")[2] == address.partition("://")[2]:
        return None
    cause = f"the site is published at {address}, so that was used instead of base_url"
    problems.warn(*site.source.at("base_url"), cause, "write it here too, for diplomas that you export yourself")
    return address


def _enable_schedules() -> None:
    """GitHub switches a schedule off after 60 quiet days, and next year's event needs it again."""
    with suppress(Stop):  # the site must go online even so, and the next run tries again
        for workflow in (CALENDAR, COLLECT):
            if api("GET", workflow).get("state") == "disabled_inactivity":
                api("PUT", f"{workflow}/enable")
