import sys
from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import now_option, reporting, root_option

_FILE = click.Path(dir_okay=False, path_type=Path)


def _can_ask() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


@click.command("change")
@click.argument("file", type=_FILE)
@root_option
@now_option
@click.option(
    "--picture", "pictures", type=_FILE, multiple=True, metavar="FILE", help="A picture or table that it asks for."
)
@click.option("--yes", is_flag=True, help="Do not ask before diplomas are withdrawn or numbers given up.")
@click.option("--dry-run", is_flag=True, help="Say what it would do, and save nothing.")
def command(file: Path, root: Path, now: datetime, pictures: tuple[Path, ...], yes: bool, dry_run: bool) -> None:
    """Apply a change from the organiser's page to the site's files.

    It says what the change does to the results. If the site would be invalid, nothing is saved.
    In a terminal it asks before it withdraws diplomas. A script must give --yes to give up recorded numbers.

    \b
    Example:
      awardsite change change.json --picture artwork.jpg
    """
    from site_builder.changes.applying import ChangeReply, apply_change, plain_reply
    from site_builder.changes.form import AttachedPicture, language_in
    from site_builder.config.limits import CHANGE_BYTES
    from site_builder.problems import Place, Problem, Stop, printable
    from site_builder.problems.messages import Message
    from site_builder.support.files import read_text

    def consent(reply: ChangeReply) -> bool:
        for line in reply.effects:
            click.echo(printable(line))
        if dry_run or yes or not reply.withdrawn:
            return not dry_run
        if not _can_ask():
            return not reply.given_up  # nothing is lost by a withdrawal, since the diploma keeps its number
        return click.confirm(Message("save_anyway").words(reply.language).cause)

    name = file.as_posix()
    with reporting():
        if file.stat().st_size > CHANGE_BYTES:
            raise Stop.at(Place(name), "change_too_large", megabytes=CHANGE_BYTES // 1_000_000)
        attachments = [AttachedPicture(path.name, path.read_bytes()) for path in pictures]
        text = read_text(file, name)
        reply = apply_change(root, text, attachments, now, consent, name)
        if reply.state == "unconfirmed" and not dry_run:
            refusal = Problem.at(Place(name), "error", "change_needs_yes")
            reply = plain_reply("refused", root, language_in(text), [refusal, *reply.problems])
        is_refused = reply.state in ("refused", "stale")
        if not is_refused:
            for line in (reply.headline, *(f"  {path}" for path in reply.paths), *reply.rule_lines()):
                click.echo(printable(line))
        else:
            for line in ([reply.headline] if reply.language else []) + reply.effects:
                click.echo(printable(line), err=True)
        for problem in reply.worded:
            click.echo(problem, err=True)
        if is_refused:
            raise Stop
