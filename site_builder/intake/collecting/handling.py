"""Takes a message, or a log whose wait is over, through the three steps: understand, decide, act."""

from collections.abc import Iterator
from contextlib import suppress

from site_builder.intake.collecting import deciding
from site_builder.intake.collecting.acting import LARGEST_MB, act
from site_builder.intake.collecting.acting_on_tickets import NotToday
from site_builder.intake.collecting.context import Mail, PassContext
from site_builder.intake.collecting.draft import Draft
from site_builder.intake.collecting.mailed_logs import waiting_logs
from site_builder.intake.collecting.notes import TO_ORGANISER, Decision, Ticket
from site_builder.intake.collecting.storing import DoneByAnother
from site_builder.intake.collecting.understanding import Facts, Standing, claims_of, parcel_of, understand
from site_builder.intake.mail.incoming import Incoming

__all__ = ["LARGEST_MB", "NotToday", "decide", "take_up", "waited_enough"]


def decide(context: PassContext, mail: Mail) -> Decision | None:
    """Files what is to be filed, and returns the note to write. None: the message is left for a person."""
    facts = understand(context, mail)
    actions = deciding.decide(facts, context.state)
    return None if actions == [deciding.Leave()] else act(Draft(context, mail, facts), actions)


def waited_enough(context: PassContext) -> Iterator[Ticket]:
    """Yields the logs whose station has been listed or never will be, or whose sender has been decided about."""
    return (each for each in context.state.open_tickets() if _is_due(context, each) or _has_expired(context, each))


def take_up(context: PassContext, ticket: Ticket) -> None:
    """Goes on with such a log as if it had just come."""
    state, is_due = context.state, _is_due(context, ticket)
    sender = ticket.address or next(iter(state.organisers), TO_ORGANISER)
    message = Incoming(sender, ticket.subject, ticket.message_id, "", ticket.language, False, False)
    mail = Mail(f"taken-up:{ticket.code}", ticket.arrived, message, too_large=False)
    grants, coded = state.grants_of(ticket.address), state.valid_grant(ticket.grant)
    standing = Standing(ticket.address, ticket.is_proven, grants, coded)
    with suppress(DoneByAnother, NotToday):
        parcels = [parcel_of(context, standing, waiting_logs(state, ticket), ticket)] if is_due else []
        facts = Facts(standing, parcels=parcels, concerns_us=True)
        actions = deciding.decide(facts, state) if is_due else [deciding.Drop(ticket, "expired")]
        state.record(mail.key, act(Draft(context, mail, facts), actions))


def _is_due(context: PassContext, ticket: Ticket) -> bool:
    calls = [claim.call or "" for claim in claims_of(context.site, ticket)]
    if ticket.awaits == "turn":
        return not any(context.state.is_requested(ticket.address, call) for call in calls)
    events = [event for event in context.site.events if event.id in ticket.events]
    return ticket.awaits == "station" and any(event.is_station(call) for event in events for call in calls)


def _has_expired(context: PassContext, ticket: Ticket) -> bool:
    events = [event for event in context.site.events if event.id in ticket.events]
    return ticket.awaits == "station" and not any(event.state.takes_logs(context.now) for event in events)
