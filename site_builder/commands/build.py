from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import check_address, now_option, progress, reporting, root_option, strict_option


@click.command("build")
@root_option
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DIR", help="Build here, not in output/.")
@click.option("--base-url", callback=check_address, metavar="URL", help="Use this address, not the one in site.toml.")
@now_option
@strict_option
@click.option("--preview", is_flag=True, help="Record no numbers, and mark diplomas that have none yet as drafts.")
@click.option(
    "--jobs", type=click.IntRange(1, 60), metavar="N", help="How many processes to use. Default: chosen for you."
)
def command(
    root: Path, output: Path | None, base_url: str | None, now: datetime, strict: bool, preview: bool, jobs: int | None
) -> None:
    """Score the logs, record new diploma numbers and write the site.

    \b
    Example:
      awardsite build --preview --now 2025-04-20
    """
    from site_builder.build import Options, build
    from site_builder.summary import describe

    with reporting() as problems, progress() as (on_step, on_files):
        built = build(Options(root, now, output, base_url, strict, preview, jobs, on_step, on_files), problems)
    click.echo(describe(built, problems))
    click.echo(f"Open {(output or root / 'output') / 'index.html'} to see it.")
