from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import Callsign, event_named, now_option, progress, reporting, root_option


@click.command("explain")
@click.argument("call", type=Callsign())
@root_option
@click.option("--event", "event_id", metavar="ID", help="Only this event.")
@now_option
def command(call: str, root: Path, event_id: str | None, now: datetime) -> None:
    """Explain the points and awards of a hunter or a listener.

    For each contact it shows the points, or why there are none, and the log file and line.

    \b
    Example:
      awardsite explain DL1ZZA
    """
    from site_builder.commands.inspection.explanation import explain
    from site_builder.commands.inspection.queries import scored_site

    with reporting():
        with progress() as (on_step, _):
            on_step("Reading and scoring logs")
            results = scored_site(root, now)
        events = [event_named(results.site, event_id, "--event")] if event_id else results.site.events
        for line in explain(results, events, call):
            click.echo(line)
