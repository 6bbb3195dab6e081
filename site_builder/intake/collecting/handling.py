"""What each message leads to. A code gives a right; an address alone gives none."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import Any

from site_builder.filing.file_logs import Receipt
from site_builder.intake.collecting import to_organiser, to_senders
from site_builder.intake.collecting.context import ArrivedLogs, Mail, PassContext
from site_builder.intake.collecting.identifying import FilingAttempt, Identification
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import MailedLogs, logs_in
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Claim,
    Decision,
    Grant,
    NoteContents,
    Quota,
    Ticket,
    codes_in,
    new_code,
    without_codes,
)
from site_builder.intake.collecting.outbox import has_room
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.words import first_line, listeners_in, order_in, stations_in
from site_builder.intake.logbooks.sources import mailed_source, read_sources
from site_builder.intake.mail.message_text import Original
from site_builder.intake.mail.sending import Letter
from site_builder.logs.calls import calls_in
from site_builder.radio.callsigns import clean, home_call

LARGEST_MB = 20
_TOO_OLD_TO_ANSWER = timedelta(days=30)


def answer_to_request(desk: PassContext, mail: Mail, ticket: Ticket) -> Decision:
    """It counts only with both the request's code and the organiser's address."""
    message, state = mail.message, desk.state
    pen, order = desk.pens.organiser(message.message_id), order_in(message.own_text)
    if not state.is_organiser(message.sender):
        letter = to_organiser.not_understood(pen, ticket, message.sender)
        return desk.answer(Decision(NoteContents(stays=True)), mail, letter, "stranger")
    approved = state.closed.get(ticket.code)
    if order == "ok":
        return Decision() if approved else _approve(desk, mail, ticket)
    if order not in ("no", "revoke"):
        letter = (
            to_organiser.manual(pen, state.organiser_code) if approved else to_organiser.not_understood(pen, ticket)
        )
        return desk.answer(Decision(NoteContents(stays=True)), mail, letter, "approved")
    if approved:
        return _revoke(desk, mail, [grant for grant in state.valid_grants() if grant.code == approved])
    decision = Decision(NoteContents(closed={ticket.code: ""}))
    if ticket.code not in state.closed and ticket.address != TO_ORGANISER:
        pen = desk.pens.pen(ticket.address, ticket.language, ticket.message_id)
        desk.answer(decision, mail, to_senders.refused(pen), "stranger")
    return decision


def _approve(desk: PassContext, mail: Mail, ticket: Ticket) -> Decision:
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


def revocation(desk: PassContext, mail: Mail) -> Decision:
    """The callsigns or addresses after the word, or else the callsign in the subject."""

    def named_in(text: str) -> list[Grant]:
        words = [word.strip(".,;:!?<>\"'") for word in text.split()]
        names = {*map(str.lower, words), *(home_call(clean(word)) for word in words if word)}
        return [grant for grant in desk.state.valid_grants() if names & {grant.call, grant.address.lower() or None}]

    line = first_line(mail.message.own_text)
    names_someone = any(char.isdigit() or char == "@" for char in line)
    return _revoke(desk, mail, named_in(line if names_someone else without_codes(mail.message.subject)))


def _revoke(desk: PassContext, mail: Mail, grants: list[Grant]) -> Decision:
    senders = [f"{grant.call} {grant.address}".strip() for grant in grants]
    letter = to_organiser.revoked(desk.pens.organiser(mail.message.message_id), desk.state.organiser_code, senders)
    return Decision(NoteContents(revoked=[grant.code for grant in grants])).send(letter)


class NotToday(Exception):
    """The organiser has been asked enough for one day."""


@dataclass
class LogMessage:
    desk: PassContext
    mail: Mail
    grant: Grant | None = None
    trusted: bool = False
    """True: it has the organiser's code and address."""
    question: Ticket | None = None
    """The one that it answers."""
    is_reply: bool = False

    def decide(self) -> Decision | None:
        """None: it is left for a person."""
        if self.mail.too_large:
            return self._explain(to_senders.too_large(self._pen(), self._code, LARGEST_MB))
        parcel = self._parcel()
        if not parcel:
            return self._without_log()
        finished = self.desk.closed_events(parcel.arrived, self.grant)
        trial = Identification(
            self.desk.site,
            parcel.uploads,
            self._hints,
            self.desk.now,
            replace=parcel.replace,
            grant=self.grant,
            from_organiser=self._from_organiser,
            answer=self.mail.message.own_text[:300] if self.question else "",
            finished=finished,
        ).identify()
        if trial.no_listeners_in:
            return self._tell(to_senders.no_listeners(self._pen(trial.claim.call), trial.no_listeners_in))
        if not trial.receipt.filed:
            return self._ask(parcel, trial)
        may_file = self.trusted or (self.grant and set(finished).isdisjoint(trial.events))
        decision = self._file(parcel, trial.claim) if may_file else self._request(parcel, trial)
        if self.question:
            decision.facts.closed[self.question.code] = ""
        return decision

    @cached_property
    def _logs(self) -> MailedLogs:
        return logs_in(self.desk.site, self.mail.message, self.is_reply)

    @cached_property
    def _from_organiser(self) -> bool:
        return not self.grant and self.desk.state.is_organiser(self.mail.message.sender)

    @cached_property
    def _original(self) -> Original:
        """A quoted letter of ours, or of the organiser, is no forwarded application."""
        original, inbox = self.mail.message.original, self.desk.site.settings.inbox
        is_ours = inbox and same_person(original.sender) == same_person(inbox.address)
        return Original() if is_ours or self.desk.state.is_organiser(original.sender) else original

    @property
    def _code(self) -> str:
        return self.grant.code if self.grant else self.desk.state.organiser_code * self.trusted

    @property
    def _quota(self) -> Quota:
        return "approved" if self.grant or self.trusted else "stranger"

    @cached_property
    def _hints(self) -> list[str]:
        """Where the sender may have named the station and the event. The subject of a reply is our own."""
        message = self.mail.message
        ours = self.is_reply and message.is_answer
        subjects = [message.subject * (not ours), self._original.subject]
        if self.question:
            subjects = [message.own_text[:300], *subjects, self.question.subject]
        elif self.trusted or self.grant:
            subjects = [first_line(message.own_text) * (not self._logs.typed), *subjects]
        return [text for each in subjects if (text := without_codes(each))]

    def _named(self) -> list[str]:
        subject, site = without_codes(self.mail.message.subject), self.desk.site
        return listeners_in(site, subject) or stations_in(site, subject)

    def _pen(self, call: str | None = None) -> LetterWriter:
        message, pens = self.mail.message, self.desk.pens
        if self.grant:
            return self.desk.pen_for(self.grant, message.message_id)
        language = pens.language_of(message, call or next(iter(self._named() or calls_in(message.subject)), None))
        return pens.pen(TO_ORGANISER if self._from_organiser else message.sender, language, message.message_id)

    def _parcel(self) -> ArrivedLogs | None:
        message, logs = self.mail.message, self._logs
        asked = self.desk.parcel_of(self.question) if self.question else None
        if not logs.uploads:
            return None if logs.unread or message.is_robot else asked
        replace, original = order_in(message.own_text) == "replace", self._original
        # A listener who attaches the same log to the answer has not applied any later.
        if asked and [each.data for each in asked.uploads] == [each.data for each in logs.uploads]:
            return ArrivedLogs(
                logs.uploads, replace or asked.replace, asked.arrived, asked.written, logs.unread, asked.author
            )
        written = original.date and min(original.date, self.mail.arrived)
        return ArrivedLogs(logs.uploads, replace, self.mail.arrived, written, logs.unread, original.sender)

    def _may_answer(self) -> bool:
        """A mailbox may hold old mail when it is first used."""
        return self._quota != "stranger" or self.desk.now - self.mail.arrived < _TOO_OLD_TO_ANSWER

    def _explain(self, letter: Letter) -> Decision | None:
        """Only to those who plainly meant to send a log."""
        return self._tell(letter) if self.is_reply or self._named() else None

    def _tell(self, letter: Letter) -> Decision | None:
        if not self._may_answer():
            return None
        decision = self.desk.answer(Decision(NoteContents(stays=True)), self.mail, letter, self._quota)
        return decision if decision.facts.letters else None

    def _without_log(self) -> Decision | None:
        message = self.mail.message
        if message.is_robot:
            return None
        if self.grant and (decision := self._order(self.grant)):
            return decision
        stations = stations_in(self.desk.site, message.subject)
        if not self.grant and not self._from_organiser and len(stations) == 1:
            # Only at the very start: further down, a link is part of some other matter.
            start = "\n".join(message.own_text.strip().split("\n")[:3])
            if source := mailed_source(start, stations[0]):
                trial = FilingAttempt(Claim(call=source.call), Receipt(), [])
                return self._request(ArrivedLogs([], False, self.mail.arrived), trial, source.line())
        if self._logs.unread:
            return self._explain(to_senders.unreadable(self._pen(), self._code, self._logs.unread))
        return None

    def _order(self, grant: Grant) -> Decision | None:
        desk, message, decision = self.desk, self.mail.message, Decision()
        order = order_in(message.own_text)
        if order == "english":
            grant = grant.model_copy(update={"language": "en"})
            decision.facts.grants.append(grant)
            letter = to_senders.with_code(desk.pen_for(grant, message.message_id), grant, [])
        elif order == "stop" and desk.state.sources.get(grant.code):
            decision.facts.sources[grant.code] = ""
            letter = to_senders.logbook_ended(self._pen(), grant)
        elif grant.role == "activator" and (source := mailed_source(message.own_text, grant.call)):
            letter = desk.take_source(decision, grant, source, message.message_id)
            decision.facts.stays = not decision.facts.sources
        elif order == "replace":
            decision.facts.stays = True
            letter = to_senders.unreadable(self._pen(), grant.code, self._logs.unread)
        else:
            return None
        return desk.answer(decision, self.mail, letter, "approved")

    def _file(self, parcel: ArrivedLogs, claim: Claim) -> Decision:
        desk, decision = self.desk, Decision()
        if self.grant:
            stored = desk.file(decision, self.mail, claim, parcel, self.grant)
            letter = to_senders.receipt(self._pen(), self.grant, stored, parcel.unread)
        else:
            stored = desk.file_forwarded(decision, self.mail, claim, parcel)
            letter = to_organiser.stored(self._pen(), self._code, stored, parcel.unread)
        # A known contact, typed into a letter, is more likely a remark about it than a log.
        remark = self._logs.typed and not stored.trial.receipt.changed
        decision.facts.stays = remark or not stored.events
        return desk.answer(decision, self.mail, letter, "approved")

    def _ticket(self, parcel: ArrivedLogs, pen: LetterWriter, **more: Any) -> tuple[Ticket, Decision]:
        message = self.mail.message
        ticket = Ticket(
            code=new_code(),
            address=pen.to,
            language=pen.language.code,
            message_id=message.message_id,
            subject=self.question.subject if self.question else without_codes(message.subject)[:150],
            arrived=parcel.arrived,
            written=parcel.written,
            author=parcel.author,
            unread=list(parcel.unread),
            names=[upload.name for upload in parcel.uploads],
            replace=parcel.replace,
            **more,
        )
        files = {f"log-{index}": upload.data for index, upload in enumerate(parcel.uploads)}
        return ticket, Decision(NoteContents(ticket=ticket), files)

    def _ask(self, parcel: ArrivedLogs, trial: FilingAttempt) -> Decision | None:
        pen = self._pen(trial.claim.call)
        ticket, decision = self._ticket(parcel, pen, awaits="answer", grant=self._code or None)
        letter = to_senders.question(pen, ticket.code, [*trial.problems, *parcel.unread], bool(self.grant))
        decision.facts.stays = True
        if self._may_answer():
            self.desk.answer(decision, self.mail, letter, self._quota)
        return decision if decision.facts.letters else None

    def _request(self, parcel: ArrivedLogs, trial: FilingAttempt, source: str = "") -> Decision:
        desk, message, call = self.desk, self.mail.message, trial.claim.call
        if not has_room(desk.state, "request", message.sender):
            raise NotToday
        pen = self._pen(call)
        ticket, decision = self._ticket(parcel, pen, awaits="approval", claim=trial.claim, source=source)
        history: to_organiser.History = "organiser" if self._from_organiser else "new"
        if self.grant:
            history = "finished"
        elif not self._from_organiser and (earlier := desk.state.earlier_grant(message.sender, call)):
            history = "revoked" if earlier.code in desk.state.revoked else "has a code"
        request = to_organiser.request(desk.pens.organiser(), ticket, message.sender, trial, history)
        decision.send(request, "request", message.sender)
        # A hunter who types a contact may be asking about it.
        decision.facts.stays = trial.claim.role == "hunter" and self._logs.typed
        if not self._from_organiser and self._may_answer():
            desk.answer(decision, self.mail, to_senders.waiting(pen, call or "", history == "has a code"), "stranger")
        return decision


def decide(desk: PassContext, mail: Mail) -> Decision | None:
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
