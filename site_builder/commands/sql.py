import sys
from datetime import datetime
from pathlib import Path

import click

from site_builder.commands._shared import now_option, progress, reporting, root_option


@click.command("sql")
@click.argument("query", required=False)
@root_option
@now_option
@click.option(
    "--format", "style", type=click.Choice(["table", "csv"]), help="Default: a table on a terminal, otherwise CSV."
)
def command(query: str | None, root: Path, now: datetime, style: str | None) -> None:
    """Query the scored tables in DuckDB's SQL. Without a query, list them.

    A query cannot read or write files, or reach the network.

    \b
    Example:
      awardsite sql "select band, count(*) from contacts group by band"
    """
    from site_builder.commands.inspection.queries import (
        BadQuery,
        describe_tables,
        run_query,
        scored_site,
        write_csv,
        write_table,
    )

    with reporting():
        with progress() as (on_step, _):
            on_step("Reading and scoring logs")
            results = scored_site(root, now)
        if not query:
            click.echo(describe_tables(results.db))
            return
        write = write_table if style == "table" or (not style and sys.stdout.isatty()) else write_csv
        try:
            write(run_query(results.db, query), sys.stdout)
        except BadQuery as error:
            raise click.BadParameter(str(error), param_hint="QUERY") from None
