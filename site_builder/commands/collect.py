import os
import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from time import sleep

import click

from site_builder.commands._shared import now_option, reporting, root_option


def _parse_interval(ctx: click.Context, param: click.Parameter, text: str | None) -> timedelta | None:
    if text is None:
        return None
    found = re.fullmatch(r"([0-9]{1,4}) ?(?:(h)|m|min)?", text.strip().lower())
    if not found or not int(found[1]):
        raise click.BadParameter(f"'{text}' is not a number of minutes; write it like 15, or like 2h for hours")
    return timedelta(minutes=int(found[1]) * (60 if found[2] else 1))


@click.command("collect")
@root_option
@click.option("--every", callback=_parse_interval, metavar="MINUTES", help="Go on, with this pause, until Ctrl+C.")
@click.option("--test", "only_test", is_flag=True, help="Try the set-up and name what is wrong. Files nothing.")
@now_option
def command(root: Path, every: timedelta | None, only_test: bool, now: datetime) -> None:
    """Store the logs that have come by e-mail or lie in online logbooks, and reply.

    The mailbox is named under [inbox] in site.toml. The environment variables AWARDSITE_MAIL_PASSWORD,
    AWARDSITE_ORGANISER and AWARDSITE_SOURCES hold the secrets. If the site has a remote repository, the logs are
    pushed to it.

    \b
    Examples:
      awardsite collect --test
      awardsite collect --every 15
    """
    if only_test and every:
        raise click.UsageError("use either --test or --every, not both")
    if only_test:
        _test(root, now)
    elif every:
        _keep_collecting(root, now, every)
    else:
        _collect(root, now)


def _collect(root: Path, now: datetime) -> None:
    from site_builder.intake.collecting.one_pass import collect_once

    with reporting() as problems:
        for line in collect_once(root, now, os.environ, problems).lines:
            click.echo(line)


def _keep_collecting(root: Path, start: datetime, pause: timedelta) -> None:
    # The wall clock, since the computer may sleep in between.
    began = datetime.now(UTC)
    with suppress(KeyboardInterrupt):
        while True:
            now = (start + (datetime.now(UTC) - began)).replace(microsecond=0)
            click.echo(f"{now:%Y-%m-%d %H:%M} UTC")
            with suppress(click.exceptions.Exit):  # the network may be back next time
                _collect(root, now)
            sleep(pause.total_seconds())


def _test(root: Path, now: datetime) -> None:
    from site_builder.config.loading import load_site
    from site_builder.intake.collecting.mailbox_check import check_setup

    with reporting() as problems:
        for line in check_setup(load_site(root, problems), now, os.environ, problems):
            click.echo(line)
    click.echo("Everything works.")
