import sys
from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import awards_named, event_named, now_option, reporting, root_option
from site_builder.problems import Place, Stop, errors_only


@click.command("renumber")
@root_option
@click.option("--event", "event_id", required=True, metavar="ID", help="The event.")
@click.option("--award", "award_id", metavar="ID", help="Only this award. Default: all of the event's.")
@click.option("--yes", is_flag=True, help="Do it without asking.")
@now_option
def command(root: Path, event_id: str, award_id: str | None, yes: bool, now: datetime) -> None:
    """Give up recorded diploma numbers, so that the next build numbers afresh.

    This is the way back from a mistyped threshold or a test log. It lists the numbers first.

    \b
    Example:
      awardsite renumber --event voyage --award main
    """
    from site_builder.config.loading import load_site
    from site_builder.output.staging import exclusive
    from site_builder.standings.numbering.renumbering import plan_renumbering, whole_ledger

    with reporting(), errors_only() as problems:
        site = load_site(root, problems, now=now)
        event = event_named(site, event_id, "--event")
        if event.is_given:
            raise Stop.at(Place(f"events/{event.id}/results.csv"), "given_event_has_no_ledger", event=event.id)
        with exclusive(site.root, site.root / "output", lambda: click.echo("Waiting for a build", err=True)):
            plan = plan_renumbering(whole_ledger(site, event, now, problems), award_id, now)
            if not plan.rows:
                awards_named(site, event_id, award_id)
                click.echo("No number is recorded, so there is nothing to give up.")
                return
            for line in plan.describe():
                click.echo(line)
            if not yes and not (sys.stdin.isatty() and click.confirm("Give them up?")):
                click.echo("Nothing was changed. To give them up, run this again with --yes.")
                return
            plan.carry_out()
    click.echo(f"They are given up. Commit issued.csv and renumbered.csv in events/{event.id}/ together.")
    if event.rules.numbers.withdrawn:
        click.echo("Take them out of withdrawn under [numbers] in event.toml too.")
