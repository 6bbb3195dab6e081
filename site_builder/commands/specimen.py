from pathlib import Path

import click

from site_builder.commands._shared import HomeCall, awards_named, reporting, root_option


def _check_kind(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".pdf", ".png"):
        raise click.BadParameter(f"'{path}' must end in .pdf or .png")
    return path


@click.command("specimen")
@root_option
@click.option("--event", "event_id", metavar="ID", help="The event. Default: the newest.")
@click.option("--award", "award_id", metavar="ID", help="The award. Default: the event's first.")
@click.option("--call", type=HomeCall(), default="N0CALL", metavar="CALL", help="Show this callsign, not N0CALL.")
@click.option("--grid", is_flag=True, help="Draw a millimetre grid over it, to help you place fields.")
@click.option("--card", is_flag=True, help="Show the event's QSL card instead.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_check_kind,
    metavar="FILE",
    help="A .pdf or .png file. Default: specimen.pdf in the site's folder.",
)
def command(
    root: Path, event_id: str | None, award_id: str | None, call: str, grid: bool, card: bool, output: Path | None
) -> None:
    """Show how a diploma will look. Needs no logs.

    \b
    Example:
      awardsite specimen --event voyage --award gold --grid -o gold.png
    """
    from site_builder.config.languages import load_languages
    from site_builder.config.loading import load_site
    from site_builder.diplomas import export
    from site_builder.diplomas.designs.inputs import design_inputs
    from site_builder.diplomas.designs.look import load_look

    target = output or root / "specimen.pdf"
    with reporting() as problems:
        site = load_site(root, problems)
        export.refuse_site_folders(site, target)
        event, award = awards_named(site, event_id, award_id)[0]
        inputs = design_inputs(site, event, load_look(site, problems), load_languages(site, problems), problems)
        pdf = export.specimen(inputs, None if card else award, call, grid)
        problems.stop_on_errors()
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(export.as_png(pdf) if target.suffix.lower() == ".png" else pdf)
    click.echo(f"Wrote a specimen of {'the QSL card' if card else repr(award.id)} of {event.id} to {target}.")
