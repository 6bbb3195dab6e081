from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import now_option, reporting, root_option

if TYPE_CHECKING:
    from site_builder.github.report import Run

_NOT_BUILT = "Nothing was published; the site is as it was."


@click.group("github")
def command() -> None:
    """The steps that the site's GitHub workflows run.

    They take their settings from GitHub's runner, and do not work on your own computer.

    \b
    Example:
      awardsite github publish
    """


def _reported(step: "Callable[[Path, datetime, Run], None]", root: Path, now: datetime, failure: str) -> None:
    from site_builder.github.report import reported
    from site_builder.github.runner import setting

    with reporting() as problems:
        setting("GITHUB_REF_NAME")
        with reported(problems, failure) as run:
            step(root, now, run)


@command.command("build")
@root_option
@now_option
def build(root: Path, now: datetime) -> None:
    """Build the branch's newest commit and push new diploma numbers.

    If the push is rejected, it starts again from the newer commit.

    \b
    Example:
      awardsite github build
    """
    from site_builder.github.publish_workflow import build_newest

    _reported(build_newest, root, now, _NOT_BUILT)


@command.command("deploy")
@root_option
@now_option
def deploy(root: Path, now: datetime) -> None:
    """Put the built site online, check that it is there, and tell those who sent logs.

    \b
    Example:
      awardsite github deploy
    """
    from site_builder.github.deploying import deploy

    _reported(lambda root, now, _: deploy(root, now), root, now, "The site was built, but it is not seen online.")


@command.command("publish")
@root_option
@now_option
def publish(root: Path, now: datetime) -> None:
    """Like build, for a workflow that deploys the site by itself.

    \b
    Example:
      awardsite github publish
    """
    from site_builder.github.publish_workflow import publish

    _reported(publish, root, now, _NOT_BUILT)


@command.command("check")
@root_option
@now_option
def check(root: Path, now: datetime) -> None:
    """Check the site, and report as annotations and a summary.

    \b
    Example:
      awardsite github check
    """
    from site_builder.build import Options, check
    from site_builder.github.report import reported

    with reporting() as problems, reported(problems, "With this change the site could not be built.") as run:
        run.built = check(Options(root, now, preview=True), run.problems)


@command.command("upload")
@root_option
@now_option
@click.option("--same-run", is_flag=True, help="Do not start Publish, because the next job publishes.")
def upload(root: Path, now: datetime, same_run: bool) -> None:
    """Store the log that is attached to an issue, and reply.

    \b
    Example:
      awardsite github upload
    """
    from site_builder.github.upload_workflow import handle_issue

    with reporting():
        outcome = handle_issue(root, now, same_run)
    # The runner obeys commands in a step's output, so nothing from the issue is printed.
    click.echo(f"Upload: {outcome}; see the reply in the issue." if outcome else "Nothing was asked for.")
    if outcome == "failed":
        raise click.exceptions.Exit(1)


@command.command("collect")
@root_option
@now_option
@click.option("--only-mail", is_flag=True, help="Leave the online logbooks alone, as after publishing.")
def collect(root: Path, now: datetime, only_mail: bool) -> None:
    """File the logs from the mailbox and the online logbooks, and push them.

    \b
    Example:
      awardsite github collect
    """
    from site_builder.github.collect_workflow import collect

    _reported(lambda root, now, run: collect(root, now, run, only_mail), root, now, "Collecting met a problem.")


@command.command("collect-test")
@root_option
@now_option
def collect_test(root: Path, now: datetime) -> None:
    """Try the mailbox and each online logbook, and report as a summary.

    \b
    Example:
      awardsite github collect-test
    """
    from site_builder.github.collect_workflow import try_setup

    _reported(try_setup, root, now, "The test met a problem.")


@command.command("change")
@root_option
@now_option
def change(root: Path, now: datetime) -> None:
    """Save the organiser's change that an issue holds, and reply.

    \b
    Example:
      awardsite github change
    """
    from site_builder.github.change_workflow import handle_change

    with reporting():
        outcome = handle_change(root, now)
    click.echo(f"Change: {outcome}; see the reply in the issue." if outcome else "Nothing was asked for.")


@command.command("start")
@root_option
@now_option
def start(root: Path, now: datetime) -> None:
    """Make a copy of the template a club's own site, and say what is still to be switched on.

    \b
    Example:
      awardsite github start
    """
    from site_builder.commands.scaffold.start_workflow import start

    _reported(lambda root, now, _: start(root, now), root, now, "Start did not finish.")


@command.command("calendar")
@root_option
@now_option
def calendar(root: Path, now: datetime) -> None:
    """Publish again if an event or its diplomas have opened or closed.

    \b
    Example:
      awardsite github calendar
    """
    from site_builder.github.calendar_workflow import follow_calendar

    with reporting():
        click.echo(follow_calendar(root, now))
