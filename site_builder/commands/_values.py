"""Checks on what is typed after a command, as click callbacks."""

from typing import TYPE_CHECKING

import click

from site_builder.problems import stop, suggest

if TYPE_CHECKING:
    from site_builder.config.awards import Award
    from site_builder.config.event import Event
    from site_builder.config.site import Site
    from site_builder.github.builder_pin import Builder


def callsign(ctx: click.Context, param: click.Parameter, text: str | None) -> str | None:
    from site_builder.radio.callsigns import clean, is_callsign

    if text is not None and not is_callsign(clean(text)):
        raise click.BadParameter(f"'{text}' is not a callsign; write it like SP5ZZA")
    return text and clean(text)


def _builder(ctx: click.Context, param: click.Parameter, source: str | None) -> "Builder":
    from site_builder.github.builder_pin import named_builder, running_builder

    try:
        return named_builder(source) if source else running_builder()
    except (ValueError, OSError) as error:
        raise click.BadParameter(str(error)) from None


builder_option = click.option(
    "--builder",
    callback=_builder,
    metavar="SOURCE",
    help="Where the workflows get awardsite: git+https://...@COMMIT, a wheel's https address, or a wheel file. "
    "By default, the one that is running.",
)


def event_named(site: "Site", event_id: str, option: str) -> "Event":
    known = [event.id for event in site.events]
    if event_id not in known:
        mend = suggest(event_id, known) if known else "start one with `awardsite new-event`"
        raise click.BadParameter(f"there is no event '{event_id}'; {mend}", param_hint=option)
    return site.event(event_id)


def awards_named(site: "Site", event_id: str | None, award_id: str | None) -> list[tuple["Event", "Award"]]:
    """Those that fit --event and --award, newest event first; at least one."""
    if not site.events:
        raise stop("events", 1, "the site has no event yet", "start one with `awardsite new-event`")
    events = [event_named(site, event_id, "--event")] if event_id else site.events
    awards = [(event, award) for event in events for award in event.rules.awards]
    if chosen := [(event, award) for event, award in awards if not award_id or award.id.lower() == award_id.lower()]:
        return chosen
    mend = suggest(award_id or "", (award.id for _, award in awards))
    raise click.BadParameter(f"there is no award '{award_id}'; {mend}", param_hint="--award")
