from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import (
    HomeCall,
    event_named,
    named_sender,
    now_option,
    progress,
    reporting,
    root_option,
)


@click.command("add")
@click.argument("logs", metavar="LOG...", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@root_option
@click.option("--event", "event_id", metavar="ID", help="Only for this event. Default: the log's dates decide.")
@click.option(
    "--station", type=HomeCall(), metavar="CALL", help="Take only contacts of this station or of no named station."
)
@click.option("--listener", type=HomeCall(), metavar="ID", help="Store it as the log of this listener.")
@click.option("--hunter", type=HomeCall(), metavar="CALL", help="Store it as this hunter's own log.")
@click.option("--replace", is_flag=True, help="First remove the earlier contacts of this station and operator.")
@now_option
def command(
    logs: tuple[Path, ...],
    root: Path,
    event_id: str | None,
    station: str | None,
    listener: str | None,
    hunter: str | None,
    replace: bool,
    now: datetime,
) -> None:
    """Store logs under the events and the stations that they belong to.

    Only the contacts and fields that scoring needs are stored: no names, addresses or comments. A later version of
    a log corrects the earlier one, other contacts stay, and adding a log twice changes nothing. LOG is a file or a
    folder. Of a hunter's own log, only the contacts with the event's stations are stored.

    \b
    Examples:
      awardsite add SP5ZZA.adi
      awardsite add corrected.adi --station SP5ZZA --replace
      awardsite add logbook.adi --hunter DL1ZZB
    """
    from site_builder.config.loading import load_site
    from site_builder.filing.file_logs import Receipt, Request, file_logs
    from site_builder.filing.hunters_logs import by_sender
    from site_builder.filing.uploads import uploads_from
    from site_builder.problems import printable

    if sum(map(bool, (station, listener, hunter))) > 1:
        raise click.UsageError("use only one of --station, --listener and --hunter")
    named = named_sender(station, listener, hunter)
    receipts: list[Receipt] = []
    with reporting() as problems:
        try:
            with progress() as (on_step, _):
                on_step("Storing logs")
                site = load_site(root, problems, now=now)
                event = event_named(site, event_id, "--event") if event_id else None
                uploads = list(uploads_from(logs, site.root, problems))
                senders = (
                    {named: uploads} if named.call else by_sender(uploads, [event] if event else site.events, problems)
                )
                if replace and len(senders) > 1:
                    raise click.UsageError("with --replace, add each hunter's own log separately")
                for sender, own in senders.items():
                    receipts.append(file_logs(site, Request(own, now, event, sender, replace), problems))
        finally:  # what was stored before an error is told too
            for receipt in receipts:
                copies = (f"The replaced log is kept as {copy}." for copy in receipt.copies)
                for line in [
                    *receipt.lines(),
                    *copies,
                    *(line for hint in receipt.hints for line in hint.splitlines()),
                ]:
                    click.echo(printable(line))
