from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import reporting, root_option
from site_builder.commands._values import builder_option

if TYPE_CHECKING:
    from site_builder.github.builder_pin import Builder


@click.command("workflows")
@root_option
@builder_option
def command(root: Path, builder: "Builder") -> None:
    """Write the site's GitHub workflows again, so that they use this version of awardsite.

    Run it after installing a newer version. It also updates the schemas for editors.

    \b
    Example:
      awardsite workflows -C awards
    """
    from site_builder.config.loading import load_site
    from site_builder.github.workflow_files import write_workflows
    from site_builder.scaffold.new_site import write_git_settings
    from site_builder.scaffold.starter_files import write_schemas

    with reporting() as problems:
        site = load_site(root, problems)
        changed = write_workflows(site.root, site.settings.languages, builder)
        write_git_settings(site.root)
        write_schemas(site.root)
    for name in changed:
        click.echo(f"Changed {name}")
    click.echo(f"The workflows install awardsite from {builder.description}.")
