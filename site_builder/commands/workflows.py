from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import builder_option, reporting, root_option

if TYPE_CHECKING:
    from site_builder.github.workflow_files import Builder


@click.command("workflows")
@root_option
@builder_option
def command(root: Path, builder: "Builder") -> None:
    """Write the site's GitHub workflows again, so that they use this version of awardsite.

    Unlike `update`, it tries nothing first, and it writes the workflow files too. It also updates the schemas.

    \b
    Example:
      awardsite workflows -C awards
    """
    from site_builder.commands.scaffold.new_site import write_git_settings, write_schemas
    from site_builder.config.loading import load_site
    from site_builder.github.workflow_files import write_workflows

    with reporting() as problems:
        site = load_site(root, problems)
        changed = write_workflows(site.root, site.settings.languages, builder)
        write_git_settings(site.root)
        write_schemas(site.root)
    for name in changed:
        click.echo(f"Changed {name}")
    click.echo(f"The workflows install awardsite from {builder.description}.")
