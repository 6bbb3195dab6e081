from datetime import datetime
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.commands._shared import HomeCall, awards_named, now_option, reporting, root_option
from site_builder.problems import Place, Stop
from site_builder.problems.messages import Message

if TYPE_CHECKING:
    from site_builder.diplomas.export import Export


@click.command("export")
@click.argument("calls", nargs=-1, type=HomeCall(), metavar="[CALL]...")
@root_option
@click.option("--event", "event_id", metavar="ID", help="Only this event.")
@click.option("--award", "award_id", metavar="ID", help="Only this award.")
@click.option("--drafts", is_flag=True, help="Also diplomas whose numbers are not recorded yet, marked as drafts.")
@click.option("--cards", is_flag=True, help="QSL cards instead of diplomas.")
@click.option("--list", "as_list", is_flag=True, help="A table of the holders instead, to post paper diplomas from.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="The folder to write to. Default: exported/ in the site's folder.",
)
@now_option
def command(
    calls: tuple[str, ...],
    root: Path,
    event_id: str | None,
    award_id: str | None,
    drafts: bool,
    cards: bool,
    as_list: bool,
    output: Path | None,
    now: datetime,
) -> None:
    """Write complete PDF files to send or print, for the given callsigns or for everyone.

    \b
    Example:
      awardsite export SP5ZZA --event voyage
    """
    from site_builder.config.loading import load_site
    from site_builder.diplomas.export import Export, refuse_site_folders
    from site_builder.standings.public.censor import revealing
    from site_builder.standings.results import load_results
    from site_builder.support.terminal_text import counted

    if as_list and (cards or drafts):
        raise click.UsageError("--list names the holders of recorded diplomas; leave out --cards and --drafts")
    folder, what = output or root / "exported", Message("a_qsl_card" if cards else "a_diploma_file")
    with reporting() as problems:
        site = load_site(root, problems, now=now)
        refuse_site_folders(site, folder)
        awards = awards_named(site, event_id, award_id)
        given = [event.id for event, _ in awards if event.is_given and not as_list]
        awards = [(event, award) for event, award in awards if event.id not in given]
        if not awards:
            raise Stop.at(Place(f"events/{given[0]}/results.csv"), "given_event_has_no_files", event=given[0])
        export = Export(load_results(revealing(site, calls), now, problems), awards, calls, problems)
        if as_list:
            problems.stop_on_errors()
            _write_list(export, folder)
            return
        batches = list(export.cards() if cards else export.diplomas(drafts))
        found = {callsign for batch in batches for callsign in batch.names}
        report = problems.add_warning if found else problems.add_error
        held = "select distinct event from given_rows where award is not null and list_contains(?, callsign)"
        for event in set(given).intersection(export.results.db.column(held, list(calls)) if calls else given):
            problems.add_warning(Place(f"events/{event}/results.csv"), "given_event_has_no_files", event=event)
        for callsign in set(calls) - found:
            report(Place("events"), "callsign_has_nothing_to_export", call=callsign, what=what)
        if not found and not calls:
            if early := next((event for event, _ in awards if event.window(now) == "early"), None):
                report(Place("events"), "export_too_early", what=what, event=early.id, day=early.rules.diplomas.opens)
            else:
                report(Place("events"), "nothing_to_export", what=what)
        problems.stop_on_errors()
        folder.mkdir(parents=True, exist_ok=True)
        for series, names in batches:
            for callsign, name in names.items():
                (folder / name).write_bytes(series.pdf(callsign))
    written = sum(len(batch.names) for batch in batches)
    click.echo(f"Wrote {counted(written, 'PDF file')} to {folder.resolve() if folder == Path() else folder}.")


def _write_list(export: "Export", folder: Path) -> None:
    from site_builder.support.terminal_text import counted
    from site_builder.website.csv_files import as_csv, postal_rows

    rows = []
    for event in export.results.site.events:
        if awards := [award for own, award in export.awards if own.id == event.id]:
            rows += postal_rows(export.results, event, awards, export.callsigns)
    if not rows:
        raise Stop.at(Place("events"), "no_holders_to_list")
    # The organiser types addresses into the list, so an earlier one is never replaced.
    names = (f"holders-{number}.csv" if number > 1 else "holders.csv" for number in count(1))
    path = next(folder / name for name in names if not (folder / name).exists())
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_csv(rows))
    click.echo(f"Wrote a list of {counted(len(rows), 'diploma')} to {path}.")
