from pathlib import Path

import click

from site_builder.commands._shared import reporting, root_option
from site_builder.commands.init import new_site_options


@click.command("start")
@root_option
@new_site_options
def command(root: Path, title: str | None, languages: list[str], repository: str | None, base_url: str | None) -> None:
    """Turn a copy of awardsite's repository into your own empty site.

    It removes the sample and the program's sources, and keeps the guides. It refuses if the site has files of your own.

    \b
    Example:
      awardsite start --title "Club awards" --languages en,pl
    """
    from site_builder.commands.scaffold.new_site import NewSite
    from site_builder.commands.scaffold.starting import cloned_source, start_site
    from site_builder.github.workflow_files import carried_builder

    with reporting():
        builder = carried_builder(cloned_source(root))
        runs_from_here = Path(__file__).resolve().is_relative_to(root.resolve() / "site_builder")
        address, copy = start_site(NewSite(root, languages, builder, (title or "").strip(), repository, base_url))
    click.echo(f"Started a site in {root}, to be published at {address} (base_url in site.toml).")
    click.echo(f"Its workflows install awardsite from {builder.description}.")
    if copy:
        click.echo(f"If you had files of your own in docs/, tests/ or another removed folder, they are in {copy}.")
    if runs_from_here:
        click.echo(f"The sources are gone, so install awardsite again: `uv tool install {builder.requirement}`.")
    click.echo("Next, in that folder: `awardsite serve --open`, and follow 'For the organiser'.")
