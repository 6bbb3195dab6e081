"""What the commands share: options, checks on typed values, progress and the reporting of errors."""

import errno
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from site_builder.problems import Place, Problems, Stop
from site_builder.problems.messages import Message, suggestion
from site_builder.support.moments import naive_utc, utc_now

if TYPE_CHECKING:
    from site_builder.config.awards import Award
    from site_builder.config.event import Event
    from site_builder.config.site import Site
    from site_builder.filing.uploads import Sender
    from site_builder.github.workflow_files import Builder


@contextmanager
def progress() -> Iterator[tuple[Callable[[str], None], Callable[[int], None]]]:
    """Yields two callbacks: one for the step's name, and one for the number of files written."""
    if not sys.stderr.isatty() or os.environ.get("CI"):
        yield lambda step: None, lambda files: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}{task.fields[files]}"), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as display:
        task = display.add_task("Starting", files="")
        yield (
            lambda step: display.update(task, description=step),
            lambda files: display.update(task, files=f" ({files:,} files)"),
        )


class Callsign(click.ParamType):  # type: ignore[type-arg]
    """Gives the callsign as it is signed, like SP5ZZA/P."""

    name = "callsign"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from site_builder.radio.callsigns import clean, is_callsign

        if not is_callsign(clean(value)):
            self.fail(f"'{value}' is not a callsign; write it like SP5ZZA", param, ctx)
        return clean(value)


class HomeCall(Callsign):
    """Gives SP5ZZA for SP5ZZA/P."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        from site_builder.radio.callsigns import home_call

        return home_call(super().convert(value, param, ctx))


def check_address(ctx: click.Context, param: click.Parameter, text: str | None) -> str | None:
    from site_builder.config.site import web_address

    if text and not web_address(text):
        raise click.BadParameter(f"'{text}' is not a web address; write it like https://example.github.io/awards/")
    return text


def named_sender(station: str | None, listener: str | None, hunter: str | None) -> "Sender":
    """The sender whom one of --station, --listener and --hunter names."""
    from site_builder.filing.uploads import Sender
    from site_builder.logs.senders import SenderRole

    if listener:
        return Sender(listener, SenderRole.LISTENER)
    return Sender(hunter, SenderRole.HUNTER) if hunter else Sender(station)


def _builder(ctx: click.Context, param: click.Parameter, source: str | None) -> "Builder":
    from site_builder.github.workflow_files import named_builder, running_builder

    try:
        return named_builder(source) if source else running_builder()
    except (ValueError, OSError) as error:
        raise click.BadParameter(str(error)) from None


builder_option = click.option(
    "--builder",
    callback=_builder,
    metavar="SOURCE",
    help="Where the workflows get awardsite: git+https://...@COMMIT, a wheel's https address, or a wheel file. "
    "Default: the awardsite that is running.",
)


def _bad_option(option: str, message: Message) -> click.BadParameter:
    return click.BadParameter("; ".join(message.words()), param_hint=option)


def event_named(site: "Site", event_id: str, option: str) -> "Event":
    known = [event.id for event in site.events]
    if event_id not in known:
        advice = suggestion(event_id, known) if known else Message("start_an_event")
        raise _bad_option(option, Message("option_names_no_event", event=event_id, advice=advice))
    return site.event(event_id)


def awards_named(site: "Site", event_id: str | None, award_id: str | None) -> list[tuple["Event", "Award"]]:
    """Finds the awards that fit --event and --award, newest event first; at least one."""
    if not site.events:
        raise Stop.at(Place("events"), "site_has_no_event")
    events = [event_named(site, event_id, "--event")] if event_id else site.events
    awards = [(event, award) for event in events for award in event.rules.awards]
    if chosen := [(event, award) for event, award in awards if not award_id or award.id.lower() == award_id.lower()]:
        return chosen
    advice = suggestion(award_id or "", (award.id for _, award in awards))
    raise _bad_option("--award", Message("option_names_no_award", award=award_id, advice=advice))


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
        kind = "command_disk_full" if error.errno in (errno.ENOSPC, errno.EDQUOT) else "command_file_unusable"
        problems.add_error(Place(str(error.filename or ".")), kind, reason=error.strerror or str(error))
    finally:
        for problem in problems:
            click.echo(problem, err=True)
    if stopped or problems.count("error"):
        raise click.exceptions.Exit(1)
