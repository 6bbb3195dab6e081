import tempfile
from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import now_option, reporting, root_option
from site_builder.problems import printable


@click.command("update")
@root_option
@click.option("--from", "source", metavar="URL", help="A git repository. Default: the one that the site came from.")
@click.option("--check", is_flag=True, help="Only say whether there is a newer release.")
@click.option("--to", "wanted", default="", metavar="VERSION", help="This version, or 'previous'. Default: the newest.")
@now_option
def command(root: Path, source: str | None, check: bool, wanted: str, now: datetime) -> None:
    """Move the site to the newest release of awardsite.

    It first builds copies of the site with both versions. If the new one fails or would move a diploma number, nothing
    is changed. Other differences in points and diplomas are listed.

    \b
    Example:
      awardsite update --check
    """
    from site_builder.github.updating.moving import choose, try_release, wheel_among, write_files
    from site_builder.github.updating.releases import source_named
    from site_builder.github.updating.trial import read_below

    root = root.resolve()
    with reporting(), tempfile.TemporaryDirectory(prefix="awardsite-update-", ignore_cleanup_errors=True) as scratch:
        choice = choose(root, source_named(source) if source else "", wanted)
        click.echo(choice)
        if check or not choice.is_due:
            return
        move = try_release(root, choice, Path(scratch), now, lambda path: read_below(root / "output", path))
        write_files(root, move.files)
    for line in (*move.notes.splitlines(), "", move.comparison, *move.differences):
        click.echo(printable(line))
    click.echo(f"The site now has awardsite {choice.release.version}. Commit and push it, and it is published.")
    if wheel := wheel_among(move.files):
        click.echo(f"To use that version on this computer too: `uv tool install --force {root / wheel}`.")
    if move.workflows:
        click.echo("That version has other workflow files. Once it is installed, `awardsite workflows` writes them.")
