"""Keeps a log under a ticket, asks about it, and ends its wait."""

from collections.abc import Sequence

from site_builder.intake.collecting import deciding, to_organiser, to_senders
from site_builder.intake.collecting.acting_on_logs import file, grant_for
from site_builder.intake.collecting.draft import Draft, because
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import ArrivedLogs, waiting_logs
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Awaited,
    Claim,
    Ticket,
    new_code,
)
from site_builder.intake.collecting.outbox import has_room
from site_builder.intake.collecting.storing import applied_at, is_late
from site_builder.intake.collecting.trying import Trial
from site_builder.intake.collecting.understanding import Parcel
from site_builder.logs.senders import SenderRole

_DROPPED = {"withdrawn": "mailed_log_withdrawn", "expired": "mailed_log_never_listed"}


class NotToday(Exception):
    """The organiser has been asked enough for one day."""


def _ticket(draft: Draft, parcel: Parcel, awaits: Awaited, claims: Sequence[Claim], writer: LetterWriter) -> Ticket:
    sent, old, standing, files = parcel.sent, parcel.ticket, draft.standing, draft.decision.files
    if old and old.awaits == awaits and [(c.call, c.role) for c in old.claims] == [(c.call, c.role) for c in claims]:
        draft.kept.add(old.code)
        return old
    first_file = sum(name.startswith("log-") for name in files)
    files |= {f"log-{index}": upload.data for index, upload in enumerate(sent.uploads, first_file)}
    ticket = Ticket(
        code=new_code(),
        awaits=awaits,
        address=standing.address,
        language=writer.language.code,
        message_id=draft.mail.message.message_id,
        names=[upload.name for upload in sent.uploads],
        claim=next(iter(claims), None),
        more_claims=list(claims[1:]),
        grant=(draft.code or None) if standing.is_proven else None,
        is_proven=standing.is_proven,
        events=list(parcel.finding.events),
        first_file=first_file,
        **sent.kept(),
    )
    if draft.note.ticket:
        draft.note.more_tickets.append(ticket)
    else:
        draft.note.ticket = ticket
    return ticket


def request_approval(draft: Draft, request: deciding.Request) -> None:
    parcel, sender = request.parcel, draft.mail.message.sender
    if not has_room(draft.state, "request", sender):
        raise NotToday
    claims = [
        # The request names a finished event, so to approve it is to name that event.
        fit.claim.model_copy(update={"event": fit.events[0]})
        if len(fit.events) == 1 and fit.events[0] in parcel.finished[fit.claim.role]
        else fit.claim
        for fit in request.fits
    ]
    writer = draft.writer(claims[0].call)
    ticket = _ticket(draft, parcel, "approval", claims, writer)
    sender_id = grant_for(draft, claims[0], ticket.address, "", ticket.code).sender_id
    links = draft.yes_and_no(TO_ORGANISER, ticket)
    organiser, late = draft.context.writers.organiser(), _is_late_application(draft, ticket, request)
    letter = to_organiser.request(organiser, ticket, sender, request, sender_id, late, *links)
    draft.decision.send(letter, "request", sender)
    was_told = parcel.ticket is not None and parcel.ticket.awaits == "turn"
    is_answered = draft.standing.is_organiser or was_told or draft.send(to_senders.waiting(writer, claims))
    draft.tell("waiting", claims[0], ticket=ticket.code, answered=is_answered)


def _is_late_application(draft: Draft, ticket: Ticket, request: deciding.Request) -> bool:
    fit = request.fits[0]
    if fit.claim.role is not SenderRole.LISTENER or ticket.address == TO_ORGANISER:
        return False
    tried, events = (
        draft.state.unreadable_from(ticket.address, fit.claim.call),
        map(draft.context.site.event, fit.events),
    )
    return any(is_late(event, applied_at(event, ticket.arrived, tried)) for event in events)


def keep(draft: Draft, parcel: Parcel, awaits: Awaited, claims: Sequence[Claim]) -> None:
    finding, address = parcel.finding, draft.standing.address
    writer = draft.writer(claims[0].call if claims else None)
    ticket = _ticket(draft, parcel, awaits, claims, writer)
    if awaits == "turn":
        letter = to_senders.waiting(writer, claims)
    elif awaits == "confirmation":
        letter = to_senders.confirmation(writer, ticket, parcel, *draft.yes_and_no(address, ticket))
    else:
        choices = {
            draft.link(action="choose", address=address, ticket=ticket.code, claim=claim): claim
            for claim in finding.candidates
        }
        ask = to_senders.unlisted if awaits == "station" else to_senders.question
        letter = ask(writer, ticket, parcel, choices)
    is_answered = draft.send(letter, to_robot=awaits == "confirmation")
    stays = awaits == "answer" or parcel.sent.setting != "alone" or (awaits == "confirmation" and not is_answered)
    if ticket.code in draft.kept:
        draft.tell("unclear", ticket.claim, answered=is_answered, stays=stays)
    else:
        problems = list(finding.problems[:3]) if awaits == "answer" else []
        draft.tell("waiting", ticket.claim, ticket=ticket.code, answered=is_answered, stays=stays, problems=problems)


def _naming_closed_event(draft: Draft, sent: ArrivedLogs, claim: Claim) -> Claim:
    """An event may have been closed while the request, which named it, waited."""
    site, now = draft.context.site, draft.context.now
    if claim.event or not sent.uploads or not any(event.state.is_final(now) for event in site.events):
        return claim
    return Trial(site, sent.uploads, now, sent.replace, None, dict.fromkeys(SenderRole, claim.spared)).best(claim).claim


def approve(draft: Draft, ticket: Ticket) -> None:
    sent = waiting_logs(draft.state, ticket)
    for claim in (_naming_closed_event(draft, sent, each) for each in ticket.claims):
        if ticket.address == TO_ORGANISER:
            file(draft, sent, claim, None, draft.mail.message.message_id)
            draft.note.closed[ticket.code] = draft.state.organiser_code
            continue
        grant = grant_for(draft, claim, ticket.address, ticket.language, seed=ticket.code)
        draft.note.grants.append(grant)
        draft.note.closed[ticket.code] = grant.code
        draft.note.approved[grant.code] = file(draft, sent, claim, grant, ticket.message_id)


def drop(draft: Draft, ticket: Ticket, why: str) -> None:
    draft.note.closed[ticket.code] = ""
    writer = draft.context.writers.writer_to(ticket.address, ticket.language, ticket.message_id)
    cause = ticket.address or draft.mail.message.sender
    letter = to_senders.dropped(writer, ticket, why if ticket.address or why == "expired" else "withdrawn")
    if is_answered := has_room(draft.state, "stranger", cause):
        draft.decision.send(letter, "stranger", cause)
    about = {"address": cause, "subject": ticket.subject, "answered": is_answered}
    draft.tell("refused", ticket.claim, problems=because(_DROPPED[why]) if why in _DROPPED else [], **about)
