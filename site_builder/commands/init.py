from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import builder_option, check_address, reporting
from site_builder.commands.scaffold import DEFAULT_LANGUAGES

if TYPE_CHECKING:
    from site_builder.github.workflow_files import Builder


def _languages(ctx: click.Context, param: click.Parameter, text: str) -> list[str]:
    from site_builder.commands.scaffold.new_site import language_codes

    try:
        return language_codes(text)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def _repository(ctx: click.Context, param: click.Parameter, text: str | None) -> str | None:
    from site_builder.config.site import repository_named

    if text and not repository_named(text):
        raise click.BadParameter(f"'{text}' is not a repository on GitHub; write it like club/awards")
    return text and repository_named(text)


_OPTIONS = (
    click.option("--title", metavar="TEXT", help="The site's name."),
    click.option(
        "--languages",
        default=DEFAULT_LANGUAGES,
        show_default=True,
        callback=_languages,
        metavar="CODES",
        help="The site's languages.",
    ),
    click.option("--repository", callback=_repository, metavar="OWNER/NAME", help="The site's repository on GitHub."),
    click.option(
        "--base-url",
        callback=check_address,
        metavar="URL",
        help="The site's address. Default: its GitHub Pages address.",
    ),
)


def new_site_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        function = option(function)
    return function


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@new_site_options
@builder_option
def command(
    folder: Path,
    title: str | None,
    languages: list[str],
    repository: str | None,
    base_url: str | None,
    builder: "Builder",
) -> None:
    """Start a site in DIR, with the workflows that publish it on GitHub Pages.

    \b
    Example:
      awardsite init awards --title "Club awards" --repository club/awards
    """
    from site_builder.commands.scaffold.new_site import NewSite, create_site

    with reporting():
        address = create_site(NewSite(folder, languages, builder, (title or "").strip(), repository, base_url))
    click.echo(f"Started a site in {folder}, to be published at {address} (base_url in site.toml).")
    click.echo(f"Its workflows install awardsite from {builder.description}.")
    click.echo("Next, in that folder: `awardsite new-event my-event`, then `awardsite serve`.")
