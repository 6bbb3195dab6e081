from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import HomeCall, event_named, named_sender, now_option, reporting, root_option
from site_builder.support.terminal_text import counted

if TYPE_CHECKING:
    from site_builder.filing.removing import ListedUpload, Removal


@click.command("remove")
@root_option
@click.option("--event", "event_id", metavar="ID", required=True, help="The event.")
@click.option("--station", type=HomeCall(), metavar="CALL", help="The station whose contacts go.")
@click.option("--listener", type=HomeCall(), metavar="ID", help="The listener whose lines go.")
@click.option("--hunter", type=HomeCall(), metavar="CALL", help="The hunter whose own log goes.")
@click.option("--log", metavar="NAME", help="Only the log that was sent under this name, or lies in this file.")
@click.option("--operator", type=HomeCall(), metavar="CALL", help="Only the contacts of this operator.")
@click.option("--upload", "uploads", metavar="ID", multiple=True, help="Only this upload. It may be repeated.")
@click.option("--list", "listing", is_flag=True, help="List the uploads with their ids, and change nothing.")
@click.option("--undo", is_flag=True, help="Restore what the last removal took out, or the log or upload named.")
@now_option
def command(
    root: Path,
    event_id: str,
    station: str | None,
    listener: str | None,
    hunter: str | None,
    log: str | None,
    operator: str | None,
    uploads: tuple[str, ...],
    listing: bool,
    undo: bool,
    now: datetime,
) -> None:
    """Take a station's stored contacts out of an event.

    What is left is what would be there had those logs never come, and --undo restores them exactly. Diploma numbers
    stay in the ledger.

    \b
    Examples:
      awardsite remove --event voyage --station SP5ZZB
      awardsite remove --event voyage --station SP5ZZB --log tuesday.csv
      awardsite remove --event voyage --station SP5ZZB --list
      awardsite remove --event voyage --station SP5ZZB --undo
    """
    from site_builder.config.loading import load_site
    from site_builder.filing.removing import Choice, list_uploads, remove_logs, undo_removal
    from site_builder.problems import printable

    if sum(map(bool, (station, listener, hunter))) != 1:
        raise click.UsageError("say whose contacts to remove, with one of --station, --listener and --hunter")
    choice = Choice(log, operator, tuple(upload.lower() for upload in uploads))
    if listing and (undo or choice != Choice()):
        raise click.UsageError("--list shows all uploads, so leave out --undo, --upload, --log and --operator")
    with reporting() as problems:
        site = load_site(root, problems, now=now)
        event, whose = event_named(site, event_id, "--event"), named_sender(station, listener, hunter)
        title = f"{event.id}, {whose.call}"
        if listing:
            lines = _upload_lines(title, list_uploads(site, event, whose, now))
        else:
            removal = (undo_removal if undo else remove_logs)(site, event, whose, now, choice)
            lines = _removal_lines(title, whose.call, removal, undo)
        for line in lines:
            click.echo(printable(line))


def _upload_lines(title: str, uploads: "list[ListedUpload]") -> Iterator[str]:
    yield f"{title}: {counted(len(uploads), 'upload')}"
    for each in uploads:
        span = f"{each.first:%Y-%m-%d %H:%M} to {each.last:%Y-%m-%d %H:%M}"
        state = "removed" if each.removed else f"{each.counting} in use"
        yield f"  {each.id}  turn {each.turn}  {span}  {counted(each.records, 'record')}, {state}"


def _removal_lines(title: str, call: str | None, removal: "Removal", undone: bool) -> Iterator[str]:
    from site_builder.filing.receipts import changed_line
    from site_builder.problems.messages import Message

    if undone:
        counts = [f"{counted(removal.gained, 'contact')} restored"]
        counts += [f"{removal.lost} corrected or replaced again"] if removal.lost else []
        yield f"{title}: {', '.join(counts)}, {removal.left} in all"
    else:
        counts = [f"{counted(removal.lost, 'contact')} removed"]
        counts += [f"{removal.gained} of earlier logs back"] if removal.gained else []
        yield f"{title}: {', '.join(counts)}, {removal.left} left"
    yield changed_line(removal.changed)
    if removal.comes_back:
        yield Message("online_log_comes_back", call=call).words(None, "terminal").cause
    if not undone:
        yield "To undo this, run the same command with --undo."
