from datetime import UTC, date, datetime
from pathlib import Path

import click

from site_builder.commands._shared import Callsign, event_named, reporting, root_option


def _event_id(ctx: click.Context, param: click.Parameter, text: str) -> str:
    from pydantic import TypeAdapter, ValidationError

    from site_builder.config.values import Identifier

    try:
        return TypeAdapter(Identifier).validate_python(text)
    except ValidationError as invalid:
        raise click.BadParameter(str(invalid.errors()[0]["ctx"]["error"])) from None


def _day(ctx: click.Context, param: click.Parameter, text: str | None) -> date | None:
    try:
        day = date.fromisoformat(text) if text else None
        if day is None or 1900 < day.year < 2190:
            return day
    except ValueError:
        pass
    raise click.BadParameter(f"'{text}' is not a date; write it like 2025-04-12")


def _stations(ctx: click.Context, param: click.Parameter, text: str | None) -> list[str]:
    return [Callsign().convert(word, param, ctx) for word in (text or "").replace(",", " ").split()]


@click.command("new-event")
@click.argument("event_id", metavar="ID", callback=_event_id)
@root_option
@click.option("--title", metavar="TEXT", help="The event's name.")
@click.option("--start", callback=_day, metavar="DATE", help="The first day. Default: today.")
@click.option("--end", callback=_day, metavar="DATE", help="The last day. Default: a week after the first.")
@click.option("--permanent", is_flag=True, help="An award with no end.")
@click.option("--stations", callback=_stations, metavar="CALLS", help="The activators, with commas between them.")
@click.option("--from", "earlier", metavar="ID", help="Copy this event, with its dates moved by a year or to --start.")
def command(
    event_id: str,
    root: Path,
    title: str | None,
    start: date | None,
    end: date | None,
    permanent: bool,
    stations: list[str],
    earlier: str | None,
) -> None:
    """Start an event in events/ID/, from an example file or from an earlier event.

    \b
    Examples:
      awardsite new-event voyage-2025 --start 2025-04-12 --stations SP5ZZA,SP5ZZB
      awardsite new-event voyage-2026 --from voyage-2025
    """
    from site_builder.commands.scaffold.new_event import USUAL_LENGTH, NewEvent, copy_event, create_event, next_start
    from site_builder.config.event_state import AFTER_END
    from site_builder.config.loading import load_site

    if earlier and (title or end or permanent or stations):
        raise click.UsageError("--from can be used only with --start; make other changes in the new event.toml")
    if permanent and end:
        raise click.UsageError("a permanent award has no last day; leave out --end or --permanent")
    with reporting() as problems:
        site = load_site(root, problems)
        if earlier:
            old = event_named(site, earlier, "--from")
            start = start or next_start(old, event_id)
            copy_event(site, old, event_id, start)
        else:
            start = start or datetime.now(UTC).date()
            if end and end < start:
                raise click.BadParameter(f"{end} is before the first day, {start}", param_hint="--end")
            end = None if permanent else end or start + USUAL_LENGTH
            create_event(site, NewEvent(event_id, start, end, (title or "").strip(), stations))
    click.echo(
        f"Wrote events/{event_id}/event.toml, starting on {start}. Open it and check its title, dates and stations."
    )
    if end and (final := end + AFTER_END) < datetime.now(UTC).date():
        click.echo(f"Its last day for logs, {final}, has passed, so add its logs with --event {event_id}.")
    if earlier:
        click.echo(
            f"The story and pictures of {earlier} were copied too; its numbers, notices and corrections were not."
        )
