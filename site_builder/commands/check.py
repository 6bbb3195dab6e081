from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import now_option, progress, reporting, root_option, strict_option


@click.command("check")
@root_option
@now_option
@strict_option
def command(root: Path, now: datetime, strict: bool) -> None:
    """Report every problem that a build would find, and write nothing.

    It also lists callsigns that may have been logged wrongly.

    \b
    Example:
      awardsite check --strict
    """
    from site_builder.build import Options, check
    from site_builder.summary import describe, likely_miscopies

    with reporting() as problems, progress() as (on_step, on_files):
        built = check(Options(root, now, strict=strict, preview=True, on_step=on_step, on_files=on_files), problems)
    for line in likely_miscopies(built.results):
        click.echo(line)
    click.echo(describe(built, problems))
