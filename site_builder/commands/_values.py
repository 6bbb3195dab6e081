"""Checks on what is typed after a command."""

from typing import TYPE_CHECKING

import click

from site_builder.problems import stop, suggest

if TYPE_CHECKING:
    from site_builder.config.awards import Award
    from site_builder.config.event import Event
    from site_builder.config.site import Site
    from site_builder.github.builder_pin import Builder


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
    "Default: the awardsite that is running.",
)


def event_named(site: "Site", event_id: str, option: str) -> "Event":
    known = [event.id for event in site.events]
    if event_id not in known:
        fix = suggest(event_id, known) if known else "start one with `awardsite new-event`"
        raise click.BadParameter(f"there is no event '{event_id}'; {fix}", param_hint=option)
    return site.event(event_id)


def awards_named(site: "Site", event_id: str | None, award_id: str | None) -> list[tuple["Event", "Award"]]:
    """Those that fit --event and --award, newest event first; at least one."""
    if not site.events:
        raise stop("events", 1, "the site has no event yet", "start one with `awardsite new-event`")
    events = [event_named(site, event_id, "--event")] if event_id else site.events
    awards = [(event, award) for event in events for award in event.rules.awards]
    if chosen := [(event, award) for event, award in awards if not award_id or award.id.lower() == award_id.lower()]:
        return chosen
    fix = suggest(award_id or "", (award.id for _, award in awards))
    raise click.BadParameter(f"there is no award '{award_id}'; {fix}", param_hint="--award")
