from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._progress import progress
from site_builder.commands._shared import now_option, reporting, root_option
from site_builder.commands._values import HomeCall, event_named


@click.command("add")
@click.argument("logs", metavar="LOG...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@root_option
@click.option("--event", "event_id", metavar="ID", help="Only for this event. Default: the log's dates decide.")
@click.option(
    "--station", type=HomeCall(), metavar="CALL", help="Take only contacts of this station or of no named station."
)
@click.option("--listener", type=HomeCall(), metavar="ID", help="Store it as the log of this listener.")
@click.option("--replace", is_flag=True, help="First remove the earlier contacts of this station and operator.")
@now_option
def command(
    logs: tuple[Path, ...],
    root: Path,
    event_id: str | None,
    station: str | None,
    listener: str | None,
    replace: bool,
    now: datetime,
) -> None:
    """Store logs under the events and the stations that they belong to.

    Only the contacts and fields that scoring needs are stored: no names, addresses or comments. Earlier contacts
    stay, and adding a log twice changes nothing. LOG is a file or a folder.

    \b
    Examples:
      awardsite add SP5ZZA.adi
      awardsite add corrected.adi --station SP5ZZA --replace
    """
    from site_builder.config.loading import load_site
    from site_builder.filing.file_logs import Request, file_logs
    from site_builder.filing.local_files import uploads_from
    from site_builder.filing.uploads import Sender
    from site_builder.problems import printable

    if station and listener:
        raise click.UsageError("use either --station or --listener, not both")
    sender = Sender(station or listener, listener=bool(listener))
    with reporting() as problems:
        with progress() as (on_step, _):
            on_step("Storing logs")
            site = load_site(root, problems)
            event = event_named(site, event_id, "--event") if event_id else None
            uploads = list(uploads_from(logs, site.root, problems))
            receipt = file_logs(site, Request(uploads, now, event, sender, replace), problems)
        for line in [*receipt.lines(), *(f"The replaced file is kept as {copy}." for copy in receipt.copies)]:
            click.echo(printable(line))
