from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import HomeCall, event_named, now_option, reporting, root_option
from site_builder.commands.add import named_sender


@click.command("remove")
@root_option
@click.option("--event", "event_id", metavar="ID", required=True, help="The event.")
@click.option("--station", type=HomeCall(), metavar="CALL", help="The station whose contacts go.")
@click.option("--listener", type=HomeCall(), metavar="ID", help="The listener whose lines go.")
@click.option("--hunter", type=HomeCall(), metavar="CALL", help="The hunter whose own log goes.")
@click.option("--log", metavar="NAME", help="Only the log that was sent under this name, or lies in this file.")
@click.option("--operator", type=HomeCall(), metavar="CALL", help="Only the contacts of this operator.")
@now_option
def command(
    root: Path,
    event_id: str,
    station: str | None,
    listener: str | None,
    hunter: str | None,
    log: str | None,
    operator: str | None,
    now: datetime,
) -> None:
    """Take a station's stored contacts out of an event.

    Each file that changes is first copied to the folder .replaced. Diploma numbers stay in the ledger.

    \b
    Examples:
      awardsite remove --event voyage --station SP5ZZB
      awardsite remove --event voyage --station SP5ZZB --log tuesday.csv
    """
    from site_builder.config.loading import load_site
    from site_builder.filing.removing import remove_logs
    from site_builder.problems import printable

    if sum(map(bool, (station, listener, hunter))) != 1:
        raise click.UsageError("say whose contacts to remove, with one of --station, --listener and --hunter")
    with reporting() as problems:
        site = load_site(root, problems)
        whose = named_sender(station, listener, hunter)
        for line in remove_logs(site, event_named(site, event_id, "--event"), whose, now, log, operator):
            click.echo(printable(line))
