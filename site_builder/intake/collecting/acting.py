"""Does what `deciding` has decided, and gathers all that follows from it in one note."""

from collections.abc import Sequence

from site_builder.intake.collecting import deciding, to_organiser, to_senders
from site_builder.intake.collecting.acting_on_logs import file, grant_for, undo_upload
from site_builder.intake.collecting.acting_on_tickets import approve, drop, keep, request_approval
from site_builder.intake.collecting.draft import Draft, because
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Applicant,
    Claim,
    Decision,
)
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.words import listeners_in
from site_builder.intake.logbooks.pull import events_to_follow
from site_builder.logs.senders import SenderRole

LARGEST_MB = 20


def act(draft: Draft, actions: Sequence[deciding.Action]) -> Decision:
    for action in actions:
        _do(draft, action)
    for parcel in (
        each.parcel for each in actions if isinstance(each, deciding.File | deciding.Request | deciding.Keep)
    ):
        if parcel.ticket and parcel.ticket.code not in draft.kept:
            draft.note.closed[parcel.ticket.code] = ""
    if draft.standing.token and not draft.note.stays:
        draft.note.used.append(draft.standing.token)
    return draft.decision


def _do(draft: Draft, action: deciding.Action) -> None:
    match action:
        case deciding.File(parcel, claim, grant):
            file(draft, parcel.sent, claim, grant, draft.mail.message.message_id)
        case deciding.Request():
            request_approval(draft, action)
        case deciding.Keep(parcel, awaits, claims):
            keep(draft, parcel, awaits, claims)
        case deciding.Approve(ticket):
            approve(draft, ticket)
        case deciding.Drop(ticket, why):
            drop(draft, ticket, why)
        case deciding.Close(ticket):
            draft.note.closed[ticket.code] = ""
        case deciding.AskAgain(ticket, why):
            writer, sender = draft.organiser(), draft.mail.message.sender
            letter = to_organiser.asked_again(writer, ticket, why, sender, *draft.yes_and_no(TO_ORGANISER, ticket))
            is_answered = draft.send(letter) and draft.standing.is_organiser
            draft.tell("unclear", ticket.claim, answered=is_answered, stays=not draft.standing.is_proven)
        case deciding.Revoke(grants):
            draft.note.revoked += [grant.code for grant in grants]
            draft.decision.send(to_organiser.revoked(draft.organiser(), draft.state.organiser_code, grants))
        case deciding.Invite():
            _invite(draft, action)
        case deciding.Undo(link, grant):
            undo_upload(draft, link, grant)
        case deciding.Unfollow(grant):
            draft.note.sources[grant.code] = ""
            if not draft.send(to_senders.logbook_ended(draft.writer(), grant)):
                draft.tell("left", stays=True)
        case deciding.Speak(language):
            draft.note.languages[same_person(draft.standing.address)] = language
        case deciding.Reply(why, stays):
            _reply(draft, why, stays)
        case deciding.Leave():
            draft.tell("left", stays=True)


def _invite(draft: Draft, invite: deciding.Invite) -> None:
    context, invited, unknown = draft.context, [], []
    events = [each for each in context.site.events if not each.state.is_closed(context.now)] or context.site.events
    for call, address, chosen in invite.invitations:
        own = [event for event in events if event.is_station(call)]
        role = SenderRole.ACTIVATOR
        if not own and listeners_in(context.site, call):
            own, role = [event for event in events if event.rules.swl.accepted], SenderRole.LISTENER
        if not own:
            unknown.append(f"{call} {address}")
            continue
        language = context.writers.language_for(call, address)
        grant = grant_for(draft, Claim(call=call, role=role), address, language, f"{draft.mail.key} {call} {address}")
        draft.note.grants.append(grant)
        if chosen:
            draft.note.languages[same_person(address)] = chosen
        if role is SenderRole.LISTENER:
            draft.note.applied[grant.code] = [event.id for event in own]
        coming = [event for event in own if event.state.phase(context.now) != "finished"]
        writer = draft.in_chosen_language(context.writer_for(grant))
        draft.decision.send(to_senders.invitation(writer, grant, coming or own[:1]))
        invited.append(grant)
    draft.decision.send(to_organiser.invited(draft.organiser(), draft.code, invited, unknown, invite.faulty))


def _reply(draft: Draft, why: deciding.Why, stays: bool) -> None:
    facts, standing, writer, files = draft.facts, draft.standing, draft.writer(), dict[str, bytes]()
    if why == "manual":
        waiting = {draft.yes_and_no(TO_ORGANISER, each): each for each, _ in draft.state.awaiting_approval()[-20:]}
        letter = to_organiser.manual(writer, draft.code, standing.is_proven, waiting)
    elif why == "unreadable":
        is_activator = not facts.listener and (
            facts.names_station or any(grant.role is SenderRole.ACTIVATOR for grant in standing.grants)
        )
        is_known = bool(standing.grants or facts.listener)
        event = next(iter(events_to_follow(draft.context.site.events, draft.context.now)), None)
        letter, files = to_senders.unreadable(writer, draft.code, facts.unread, is_activator, is_known, event)
        if facts.listener and not standing.is_organiser and not facts.is_forged:
            applicant = Applicant(call=facts.listener, address=standing.address, arrived=draft.mail.arrived)
            draft.note.applicants.append(applicant)
    elif why == "no listeners":
        letter = to_senders.no_listeners(writer, [e for each in facts.parcels for e in each.finding.no_listeners_in])
    else:
        letter = to_senders.explanation(writer, draft.code, why, stays, LARGEST_MB)
    is_answered = draft.send(letter, files)
    if stays or not is_answered:
        draft.tell("left", answered=is_answered, stays=True)
    elif why == "no listeners":
        draft.tell("refused", answered=True, problems=because("mailed_log_of_listener"))
