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
from site_builder.logs.senders import SenderRole
from site_builder.radio.callsigns import clean, home_call

LARGEST_MB = 20
_TOO_OLD_TO_ANSWER = timedelta(days=30)


def answer_to_request(context: PassContext, mail: Mail, ticket: Ticket) -> Decision:
    """Takes the answer to a request. It counts only with both the request's code and the organiser's address."""
    message, state = mail.message, context.state
    writer, order = context.writers.organiser(message.message_id), order_in(message.own_text)
    if not state.is_organiser(message.sender):
        letter = to_organiser.not_understood(writer, ticket, message.sender)
        return context.answer(Decision(NoteContents(stays=True)), mail, letter, "stranger")
    approved = state.closed.get(ticket.code)
    if order == "ok":
        return Decision() if approved else _approve(context, mail, ticket)
    if order not in ("no", "revoke"):
        letter = (
            to_organiser.manual(writer, state.organiser_code)
            if approved
            else to_organiser.not_understood(writer, ticket)
        )
        return context.answer(Decision(NoteContents(stays=True)), mail, letter, "approved")
    if approved:
        return _revoke(context, mail, [grant for grant in state.valid_grants() if grant.code == approved])
    decision = Decision(NoteContents(closed={ticket.code: ""}))
    if ticket.code not in state.closed and ticket.address != TO_ORGANISER:
        writer = context.writers.writer_to(ticket.address, ticket.language, ticket.message_id)
        context.answer(decision, mail, to_senders.refused(writer), "stranger")
    return decision


def _approve(context: PassContext, mail: Mail, ticket: Ticket) -> Decision:
    assert ticket.claim
    decision, code, writer = (
        Decision(),
        context.state.organiser_code,
        context.writers.organiser(mail.message.message_id),
    )
    if ticket.address == TO_ORGANISER:
        stored = context.file_forwarded(decision, mail, ticket.claim, context.logs_of(ticket))
        decision.contents.closed[ticket.code] = code
        return decision.send(to_organiser.stored(writer, code, stored, ticket.unread))
    grant = context.grant_for(ticket.claim, ticket.address, ticket.language, seed=ticket.code)
    decision.contents.grants.append(grant)
    decision.contents.closed[ticket.code] = grant.code
    if ticket.source:
        decision.send(
            context.take_source(decision, grant, read_sources(ticket.source, trusted=False)[0], ticket.message_id)
        )
    else:
        stored = context.file(decision, mail, ticket.claim, context.logs_of(ticket), grant)
        decision.contents.approved[grant.code] = stored.events
        decision.send(to_senders.receipt(context.writer_for(grant, ticket.message_id), grant, stored, ticket.unread))
    return decision.send(to_organiser.approved(writer, code, grant))


def revocation(context: PassContext, mail: Mail) -> Decision:
    """Revokes the codes of the callsigns or addresses after the word, or else of the callsign in the subject."""

    def named_in(text: str) -> list[Grant]:
        words = [word.strip(".,;:!?<>\"'") for word in text.split()]
        names = {*map(str.lower, words), *(home_call(clean(word)) for word in words if word)}
        return [grant for grant in context.state.valid_grants() if names & {grant.call, grant.address.lower() or None}]

    line = first_line(mail.message.own_text)
    names_someone = any(char.isdigit() or char == "@" for char in line)
    return _revoke(context, mail, named_in(line if names_someone else without_codes(mail.message.subject)))


def _revoke(context: PassContext, mail: Mail, grants: list[Grant]) -> Decision:
    senders = [f"{grant.call} {grant.address}".strip() for grant in grants]
    letter = to_organiser.revoked(
        context.writers.organiser(mail.message.message_id), context.state.organiser_code, senders
    )
    return Decision(NoteContents(revoked=[grant.code for grant in grants])).send(letter)


class NotToday(Exception):
    """The organiser has been asked enough for one day."""


@dataclass
class LogMessage:
    context: PassContext
    mail: Mail
    grant: Grant | None = None
    trusted: bool = False
    """True: it has the organiser's code and address."""
    question: Ticket | None = None
    """The question that the message answers."""
    is_reply: bool = False

    def decide(self) -> Decision | None:
        """Returns the note to write, or None if the message is left for a person."""
        if self.mail.too_large:
            return self._explain(to_senders.too_large(self._writer(), self._code, LARGEST_MB))
        sent = self._arrived_logs()
        if not sent:
            return self._without_log()
        finished = self.context.closed_events(sent.arrived, self.grant)
        attempt = Identification(
            self.context.site,
            sent.uploads,
            self._hints,
            self.context.now,
            replace=sent.replace,
            grant=self.grant,
            from_organiser=self._from_organiser,
            answer=self.mail.message.own_text[:300] if self.question else "",
            finished=finished,
        ).identify()
        if attempt.no_listeners_in:
            return self._tell(to_senders.no_listeners(self._writer(attempt.claim.call), attempt.no_listeners_in))
        if not attempt.receipt.filed:
            return self._ask(sent, attempt)
        may_file = self.trusted or (self.grant and set(finished).isdisjoint(attempt.events))
        decision = self._file(sent, attempt.claim) if may_file else self._request(sent, attempt)
        if self.question:
            decision.contents.closed[self.question.code] = ""
        return decision

    @cached_property
    def _logs(self) -> MailedLogs:
        return logs_in(self.context.site, self.mail.message, self.is_reply)

    @cached_property
    def _from_organiser(self) -> bool:
        return not self.grant and self.context.state.is_organiser(self.mail.message.sender)

    @cached_property
    def _original(self) -> Original:
        """A quoted letter of ours, or of the organiser, is no forwarded application."""
        original, inbox = self.mail.message.original, self.context.site.settings.inbox
        is_ours = inbox and same_person(original.sender) == same_person(inbox.address)
        return Original() if is_ours or self.context.state.is_organiser(original.sender) else original

    @property
    def _code(self) -> str:
        if self.grant:
            return self.grant.code
        return self.context.state.organiser_code if self.trusted else ""

    @property
    def _quota(self) -> Quota:
        return "approved" if self.grant or self.trusted else "stranger"

    @cached_property
    def _hints(self) -> list[str]:
        """Where the sender may have named the station and the event. The subject of a reply is our own."""
        message = self.mail.message
        ours = self.is_reply and message.is_answer
        subjects = ["" if ours else message.subject, self._original.subject]
        if self.question:
            subjects = [message.own_text[:300], *subjects, self.question.subject]
        elif (self.trusted or self.grant) and not self._logs.typed:
            subjects = [first_line(message.own_text), *subjects]
        return [text for each in subjects if (text := without_codes(each))]

    def _named(self) -> list[str]:
        subject, site = without_codes(self.mail.message.subject), self.context.site
        return listeners_in(site, subject) or stations_in(site, subject)

    def _writer(self, call: str | None = None) -> LetterWriter:
        message, writers = self.mail.message, self.context.writers
        if self.grant:
            return self.context.writer_for(self.grant, message.message_id)
        language = writers.language_of(message, call or next(iter(self._named() or calls_in(message.subject)), None))
        return writers.writer_to(TO_ORGANISER if self._from_organiser else message.sender, language, message.message_id)

    def _arrived_logs(self) -> ArrivedLogs | None:
        message, logs = self.mail.message, self._logs
        asked = self.context.logs_of(self.question) if self.question else None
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
        """Whether a reply is in order: a mailbox may hold old mail when it is first used."""
        return self._quota != "stranger" or self.context.now - self.mail.arrived < _TOO_OLD_TO_ANSWER

    def _explain(self, letter: Letter) -> Decision | None:
        """Sends the letter only to those who plainly meant to send a log."""
        return self._tell(letter) if self.is_reply or self._named() else None

    def _tell(self, letter: Letter) -> Decision | None:
        if not self._may_answer():
            return None
        decision = self.context.answer(Decision(NoteContents(stays=True)), self.mail, letter, self._quota)
        return decision if decision.contents.letters else None

    def _without_log(self) -> Decision | None:
        message = self.mail.message
        if message.is_robot:
            return None
        if self.grant and (decision := self._order(self.grant)):
            return decision
        stations = stations_in(self.context.site, message.subject)
        if not self.grant and not self._from_organiser and len(stations) == 1:
            # Only at the very start: further down, a link is part of some other matter.
            start = "\n".join(message.own_text.strip().split("\n")[:3])
            if source := mailed_source(start, stations[0]):
                attempt = FilingAttempt(Claim(call=source.call), Receipt(), [])
                return self._request(ArrivedLogs([], False, self.mail.arrived), attempt, source.line())
        if self._logs.unread:
            return self._explain(to_senders.unreadable(self._writer(), self._code, self._logs.unread))
        return None

    def _order(self, grant: Grant) -> Decision | None:
        context, message, decision = self.context, self.mail.message, Decision()
        order = order_in(message.own_text)
        if order == "english":
            grant = grant.model_copy(update={"language": "en"})
            decision.contents.grants.append(grant)
            letter = to_senders.with_code(context.writer_for(grant, message.message_id), grant, [])
        elif order == "stop" and context.state.sources.get(grant.code):
            decision.contents.sources[grant.code] = ""
            letter = to_senders.logbook_ended(self._writer(), grant)
        elif grant.role is SenderRole.ACTIVATOR and (source := mailed_source(message.own_text, grant.call)):
            letter = context.take_source(decision, grant, source, message.message_id)
            decision.contents.stays = not decision.contents.sources
        elif order == "replace":
            decision.contents.stays = True
            letter = to_senders.unreadable(self._writer(), grant.code, self._logs.unread)
        else:
            return None
        return context.answer(decision, self.mail, letter, "approved")

    def _file(self, sent: ArrivedLogs, claim: Claim) -> Decision:
        context, decision = self.context, Decision()
        if self.grant:
            stored = context.file(decision, self.mail, claim, sent, self.grant)
            letter = to_senders.receipt(self._writer(), self.grant, stored, sent.unread)
        else:
            stored = context.file_forwarded(decision, self.mail, claim, sent)
            letter = to_organiser.stored(self._writer(), self._code, stored, sent.unread)
        # A known contact, typed into a letter, is more likely a remark about it than a log.
        remark = self._logs.typed and not stored.attempt.receipt.changed
        decision.contents.stays = remark or not stored.events
        return context.answer(decision, self.mail, letter, "approved")

    def _ticket(self, sent: ArrivedLogs, writer: LetterWriter, **more: Any) -> tuple[Ticket, Decision]:
        message = self.mail.message
        ticket = Ticket(
            code=new_code(),
            address=writer.to,
            language=writer.language.code,
            message_id=message.message_id,
            subject=self.question.subject if self.question else without_codes(message.subject)[:150],
            arrived=sent.arrived,
            written=sent.written,
            author=sent.author,
            unread=list(sent.unread),
            names=[upload.name for upload in sent.uploads],
            replace=sent.replace,
            **more,
        )
        files = {f"log-{index}": upload.data for index, upload in enumerate(sent.uploads)}
        return ticket, Decision(NoteContents(ticket=ticket), files)

    def _ask(self, sent: ArrivedLogs, attempt: FilingAttempt) -> Decision | None:
        writer = self._writer(attempt.claim.call)
        ticket, decision = self._ticket(sent, writer, awaits="answer", grant=self._code or None)
        letter = to_senders.question(writer, ticket.code, [*attempt.problems, *sent.unread], bool(self.grant))
        decision.contents.stays = True
        if self._may_answer():
            self.context.answer(decision, self.mail, letter, self._quota)
        return decision if decision.contents.letters else None

    def _request(self, sent: ArrivedLogs, attempt: FilingAttempt, source: str = "") -> Decision:
        context, message, call = self.context, self.mail.message, attempt.claim.call
        if not has_room(context.state, "request", message.sender):
            raise NotToday
        writer = self._writer(call)
        ticket, decision = self._ticket(sent, writer, awaits="approval", claim=attempt.claim, source=source)
        history: to_organiser.History = "organiser" if self._from_organiser else "new"
        if self.grant:
            history = "finished"
        elif not self._from_organiser and (earlier := context.state.earlier_grant(message.sender, call)):
            history = "revoked" if earlier.code in context.state.revoked else "has a code"
        request = to_organiser.request(context.writers.organiser(), ticket, message.sender, attempt, history)
        decision.send(request, "request", message.sender)
        # A hunter who types a contact may be asking about it.
        decision.contents.stays = attempt.claim.role is SenderRole.HUNTER and self._logs.typed
        if not self._from_organiser and self._may_answer():
            context.answer(
                decision, self.mail, to_senders.waiting(writer, call or "", history == "has a code"), "stranger"
            )
        return decision


def decide(context: PassContext, mail: Mail) -> Decision | None:
    """Files what is to be filed, and returns the note to write. None: the message is left for a person."""
    message, state = mail.message, context.state
    if message.is_bounce:
        return None
    code = state.known_code(message)
    ticket = state.tickets[code][0] if code in state.tickets else None
    question = ticket if ticket and ticket.awaits == "answer" and ticket.code not in state.closed else None
    if ticket and ticket.awaits == "answer":
        code = ticket.grant
    # An activator's own script may mail the log each night. It is filed, and not answered.
    if (grant := state.valid_grant(code)) and (not message.is_robot or message.attachments):
        return LogMessage(context, mail, grant, question=question, is_reply=True).decide()
    if message.is_robot or not message.sender:
        return None
    if ticket and ticket.awaits == "approval":
        return answer_to_request(context, mail, ticket)
    from_organiser = state.is_organiser(message.sender)
    trusted = from_organiser and code == state.organiser_code
    if from_organiser and order_in(message.own_text) == "revoke":
        if trusted:
            return revocation(context, mail)
        letter = to_organiser.manual(context.writers.organiser(message.message_id), state.organiser_code)
        return context.answer(Decision(), mail, letter, "stranger")
    return LogMessage(context, mail, trusted=trusted, question=question, is_reply=bool(codes_in(message))).decide()
