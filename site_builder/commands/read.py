"""`awardsite read`"""

import gc
from dataclasses import replace
from pathlib import Path

import click

from site_builder.commands._shared import reporting
from site_builder.problems import Problems, Stop


@click.command("read")
@click.argument("log", type=click.Path(path_type=Path, readable=False))
def command(log: Path) -> None:
    """Print each contact in one log as CSV. Needs no site.

    LOG may be ADIF, Cabrillo, EDI, a table or a ZIP of these. Records that cannot be read are reported with their
    lines.

    \b
    Example:
      awardsite read SP5ZZA.adi
    """
    # Importing Arrow makes many objects and no garbage. Searching them, now and at exit, is a tenth of a run.
    gc.disable()
    try:
        _print_contacts(log)
    finally:
        gc.freeze()
        gc.enable()


def _print_contacts(log: Path) -> None:
    from site_builder.logs.csv_text import csv_chunks
    from site_builder.logs.reading import LogReader, concat_logs

    with reporting() as problems:
        found = Problems()
        logs = LogReader(found).read_path(log, str(log))
        if all(each.contacts is None for each in logs):
            raise Stop(*(replace(problem, severity="error") for problem in found))
        problems.extend(found)
        for chunk in csv_chunks(concat_logs(logs)):
            click.echo(chunk, nl=False)
