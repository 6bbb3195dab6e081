"""Messages that may hold a log: from an approved sender, from a stranger, or passed on by the organiser."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import Any

from site_builder.collecting.desk import Desk, Mail, Parcel
from site_builder.collecting.letters import to_organiser, to_senders
from site_builder.collecting.letters.pen import Pen
from site_builder.collecting.outbox import has_room
from site_builder.collecting.reading.codes import new_code, without_codes
from site_builder.collecting.reading.identifying import Enquiry, Trial
from site_builder.collecting.reading.keywords import first_line, order_in
from site_builder.collecting.reading.mailed_logs import MailedLogs, logs_in
from site_builder.collecting.reading.subjects import listeners_in, stations_in
from site_builder.collecting.records import TO_ORGANISER, Claim, Facts, Grant, Quota, Ticket
from site_builder.collecting.settings import same_person
from site_builder.collecting.state import Decision
from site_builder.filing.file_logs import Receipt
from site_builder.logbooks.sources import mailed_source
from site_builder.logs.free_text import calls_in
from site_builder.mail.forwarded import Original
from site_builder.mail.sending import Letter

LARGEST_MB = 20
_TOO_OLD_TO_ANSWER = timedelta(days=30)


class NotToday(Exception):
    """The organiser has been asked enough for one day."""


@dataclass
class LogMessage:
    desk: Desk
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
        finished = self.desk.finished_events(parcel.arrived, self.grant)
        trial = Enquiry(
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

    def _pen(self, call: str | None = None) -> Pen:
        message, pens = self.mail.message, self.desk.pens
        if self.grant:
            return self.desk.pen_for(self.grant, message.message_id)
        language = pens.language_of(message, call or next(iter(self._named() or calls_in(message.subject)), None))
        return pens.pen(TO_ORGANISER if self._from_organiser else message.sender, language, message.message_id)

    def _parcel(self) -> Parcel | None:
        message, logs = self.mail.message, self._logs
        asked = self.desk.parcel_of(self.question) if self.question else None
        if not logs.uploads:
            return None if logs.unread or message.is_robot else asked
        replace, original = order_in(message.own_text) == "replace", self._original
        # A listener who attaches the same log to the answer has not applied any later.
        if asked and [each.data for each in asked.uploads] == [each.data for each in logs.uploads]:
            return Parcel(
                logs.uploads, replace or asked.replace, asked.arrived, asked.written, logs.unread, asked.author
            )
        written = original.date and min(original.date, self.mail.arrived)
        return Parcel(logs.uploads, replace, self.mail.arrived, written, logs.unread, original.sender)

    def _may_answer(self) -> bool:
        """A mailbox may hold old mail when it is first used."""
        return self._quota != "stranger" or self.desk.now - self.mail.arrived < _TOO_OLD_TO_ANSWER

    def _explain(self, letter: Letter) -> Decision | None:
        """Only to those who plainly meant to send a log."""
        return self._tell(letter) if self.is_reply or self._named() else None

    def _tell(self, letter: Letter) -> Decision | None:
        if not self._may_answer():
            return None
        decision = self.desk.answer(Decision(Facts(stays=True)), self.mail, letter, self._quota)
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
                trial = Trial(Claim(call=source.call), Receipt(), [])
                return self._request(Parcel([], False, self.mail.arrived), trial, source.line())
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

    def _file(self, parcel: Parcel, claim: Claim) -> Decision:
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

    def _ticket(self, parcel: Parcel, pen: Pen, **more: Any) -> tuple[Ticket, Decision]:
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
        return ticket, Decision(Facts(ticket=ticket), files)

    def _ask(self, parcel: Parcel, trial: Trial) -> Decision | None:
        pen = self._pen(trial.claim.call)
        ticket, decision = self._ticket(parcel, pen, awaits="answer", grant=self._code or None)
        letter = to_senders.question(pen, ticket.code, [*trial.problems, *parcel.unread], bool(self.grant))
        decision.facts.stays = True
        if self._may_answer():
            self.desk.answer(decision, self.mail, letter, self._quota)
        return decision if decision.facts.letters else None

    def _request(self, parcel: Parcel, trial: Trial, source: str = "") -> Decision:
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
