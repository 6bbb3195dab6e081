"""Decides who may do what. A code gives a right; an address alone gives none."""

from site_builder.collecting.desk import Desk, Mail
from site_builder.collecting.handling.from_organiser import answer_to_request, revocation
from site_builder.collecting.handling.from_senders import LogMessage
from site_builder.collecting.letters import to_organiser
from site_builder.collecting.reading.codes import codes_in
from site_builder.collecting.reading.keywords import order_in
from site_builder.collecting.state import Decision


def decide(desk: Desk, mail: Mail) -> Decision | None:
    """Files what is to be filed, and returns the note to write. None: the message is left for a person."""
    message, state = mail.message, desk.state
    if message.is_bounce:
        return None
    code = state.known_code(message)
    ticket = state.tickets[code][0] if code in state.tickets else None
    question = ticket if ticket and ticket.awaits == "answer" and ticket.code not in state.closed else None
    if ticket and ticket.awaits == "answer":
        code = ticket.grant
    # An activator's own script may mail the log each night. It is filed, and not answered.
    if (grant := state.valid_grant(code)) and (not message.is_robot or message.attachments):
        return LogMessage(desk, mail, grant, question=question, is_reply=True).decide()
    if message.is_robot or not message.sender:
        return None
    if ticket and ticket.awaits == "approval":
        return answer_to_request(desk, mail, ticket)
    from_organiser = state.is_organiser(message.sender)
    trusted = from_organiser and code == state.organiser_code
    if from_organiser and order_in(message.own_text) == "revoke":
        if trusted:
            return revocation(desk, mail)
        letter = to_organiser.manual(desk.pens.organiser(message.message_id), state.organiser_code)
        return desk.answer(Decision(), mail, letter, "stranger")
    return LogMessage(desk, mail, trusted=trusted, question=question, is_reply=bool(codes_in(message))).decide()
