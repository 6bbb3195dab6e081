from contextlib import suppress
from datetime import datetime
from pathlib import Path

import click
from click.core import ParameterSource

from site_builder.commands._shared import now_option, reporting, root_option


@click.command("serve")
@root_option
@click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="Default: 8000, or a free port if that is in use."
)
@now_option
@click.option("--open", "open_browser", is_flag=True, help="Open the site in a web browser.")
@click.pass_context
def command(ctx: click.Context, root: Path, port: int | None, now: datetime, open_browser: bool) -> None:
    """Preview the site on this computer, and reload it when a file changes.

    It records no diploma numbers and does not change output/. Stop it with Ctrl+C.

    \b
    Example:
      awardsite serve --open --now 2025-04-20
    """
    from site_builder.commands.preview.session import serve

    fixed = None if ctx.get_parameter_source("now") is ParameterSource.DEFAULT else now
    with reporting(), suppress(KeyboardInterrupt):
        serve(root, port, fixed, open_browser)
