"""The organiser's answers to requests, and their orders."""

from site_builder.collecting.desk import Desk, Mail
from site_builder.collecting.letters import to_organiser, to_senders
from site_builder.collecting.reading.codes import without_codes
from site_builder.collecting.reading.keywords import first_line, order_in
from site_builder.collecting.records import TO_ORGANISER, Facts, Grant, Ticket
from site_builder.collecting.state import Decision
from site_builder.logbooks.sources import read_sources
from site_builder.radio.callsigns import clean, home_call


def answer_to_request(desk: Desk, mail: Mail, ticket: Ticket) -> Decision:
    """It counts only with both the request's code and the organiser's address."""
    message, state = mail.message, desk.state
    pen, order = desk.pens.organiser(message.message_id), order_in(message.own_text)
    if not state.is_organiser(message.sender):
        letter = to_organiser.not_understood(pen, ticket, message.sender)
        return desk.answer(Decision(Facts(stays=True)), mail, letter, "stranger")
    approved = state.closed.get(ticket.code)
    if order == "ok":
        return Decision() if approved else _approve(desk, mail, ticket)
    if order not in ("no", "revoke"):
        letter = (
            to_organiser.manual(pen, state.organiser_code) if approved else to_organiser.not_understood(pen, ticket)
        )
        return desk.answer(Decision(Facts(stays=True)), mail, letter, "approved")
    if approved:
        return _revoke(desk, mail, [grant for grant in state.valid_grants() if grant.code == approved])
    decision = Decision(Facts(closed={ticket.code: ""}))
    if ticket.code not in state.closed and ticket.address != TO_ORGANISER:
        pen = desk.pens.pen(ticket.address, ticket.language, ticket.message_id)
        desk.answer(decision, mail, to_senders.refused(pen), "stranger")
    return decision


def _approve(desk: Desk, mail: Mail, ticket: Ticket) -> Decision:
    assert ticket.claim
    decision, code, pen = Decision(), desk.state.organiser_code, desk.pens.organiser(mail.message.message_id)
    if ticket.address == TO_ORGANISER:
        stored = desk.file_forwarded(decision, mail, ticket.claim, desk.parcel_of(ticket))
        decision.facts.closed[ticket.code] = code
        return decision.send(to_organiser.stored(pen, code, stored, ticket.unread))
    grant = desk.grant_for(ticket.claim, ticket.address, ticket.language, seed=ticket.code)
    decision.facts.grants.append(grant)
    decision.facts.closed[ticket.code] = grant.code
    if ticket.source:
        decision.send(
            desk.take_source(decision, grant, read_sources(ticket.source, trusted=False)[0], ticket.message_id)
        )
    else:
        stored = desk.file(decision, mail, ticket.claim, desk.parcel_of(ticket), grant)
        decision.facts.approved[grant.code] = stored.events
        decision.send(to_senders.receipt(desk.pen_for(grant, ticket.message_id), grant, stored, ticket.unread))
    return decision.send(to_organiser.approved(pen, code, grant))


def revocation(desk: Desk, mail: Mail) -> Decision:
    """The callsigns or addresses after the word, or else the callsign in the subject."""

    def named_in(text: str) -> list[Grant]:
        words = [word.strip(".,;:!?<>\"'") for word in text.split()]
        names = {*map(str.lower, words), *(home_call(clean(word)) for word in words if word)}
        return [grant for grant in desk.state.valid_grants() if names & {grant.call, grant.address.lower() or None}]

    line = first_line(mail.message.own_text)
    names_someone = any(char.isdigit() or char == "@" for char in line)
    return _revoke(desk, mail, named_in(line if names_someone else without_codes(mail.message.subject)))


def _revoke(desk: Desk, mail: Mail, grants: list[Grant]) -> Decision:
    senders = [f"{grant.call} {grant.address}".strip() for grant in grants]
    letter = to_organiser.revoked(desk.pens.organiser(mail.message.message_id), desk.state.organiser_code, senders)
    return Decision(Facts(revoked=[grant.code for grant in grants])).send(letter)
