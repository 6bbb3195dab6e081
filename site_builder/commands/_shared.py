"""Options and error reporting that the commands share."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import click

from site_builder.moments import naive_utc, utc_now
from site_builder.problems import Problems, Stop


def _parse_now(ctx: click.Context, param: click.Parameter, text: str | None) -> datetime:
    try:
        return naive_utc(datetime.fromisoformat(text)) if text else utc_now()
    except (ValueError, OverflowError):
        raise click.BadParameter(f"'{text}' is not a date; write it like 2025-04-20 or 2025-04-20T18:00") from None


root_option = click.option(
    "-C",
    "--root",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    metavar="DIR",
    help="The site's folder. Default: the current folder.",
)
now_option = click.option(
    "--now", callback=_parse_now, metavar="TIME", help="Use this as the current time, in UTC, like 2025-04-20T18:00."
)
strict_option = click.option("--strict", is_flag=True, help="Treat warnings as errors.")


@contextmanager
def reporting() -> Iterator[Problems]:
    """Collect problems, print them to standard error at the end, and exit 1 if the command could not finish."""
    problems = Problems()
    stopped = False
    try:
        yield problems
    except Stop as halt:
        problems.extend(halt.problems)
        stopped = True
    except RuntimeError as error:
        if str(error) == "Query interrupted":  # DuckDB's form of Ctrl+C
            raise click.Abort from None
        raise
    except BrokenPipeError:
        raise  # click ends quietly when the reader of our output has gone
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        fix = (
            "free some space on the disk"
            if full
            else "check that it exists, that you may use it and that it is not open"
        )
        problems.error(str(error.filename or "."), 1, error.strerror or str(error), f"{fix}, then try again")
    finally:
        for problem in problems:
            click.echo(problem, err=True)
    if stopped or problems.count("error"):
        raise click.exceptions.Exit(1)
