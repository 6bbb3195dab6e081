"""What every handler of a message works with."""

import dataclasses
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from site_builder.config.site import Site
from site_builder.filing.uploads import Upload
from site_builder.intake.collecting import to_senders
from site_builder.intake.collecting.letter_writer import LetterWriter, LetterWriters
from site_builder.intake.collecting.mailed_logs import upload_of
from site_builder.intake.collecting.notes import (
    TO_ORGANISER,
    Claim,
    Decision,
    Grant,
    MailboxState,
    Quota,
    Ticket,
    new_code,
)
from site_builder.intake.collecting.outbox import has_room
from site_builder.intake.collecting.storing import Stored, Submission, store
from site_builder.intake.collecting.workspace import Workspace
from site_builder.intake.logbooks.pull import probe
from site_builder.intake.logbooks.sources import OnlineLog
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem

ORGANISER_ID = "organiser"


@dataclass(frozen=True)
class Mail:
    key: str
    """Its note's key, the same for every collector and after a person has moved the message away and back."""
    arrived: datetime
    message: Incoming
    too_large: bool


@dataclass(frozen=True)
class ArrivedLogs:
    """Logs and what came with them: from the message at hand, or from one that has waited."""

    uploads: Sequence[Upload]
    replace: bool
    arrived: datetime
    written: datetime | None = None
    """The date of the message that it forwards."""
    unread: Sequence[Problem] = ()
    author: str = ""
    """The sender of that message."""


@dataclass
class PassContext:
    workspace: Workspace
    state: MailboxState
    writers: LetterWriters
    now: datetime
    lines: list[str] = field(default_factory=list)
    """The lines of the public output."""

    @property
    def site(self) -> Site:
        return self.workspace.site

    def writer_for(self, grant: Grant, in_reply_to: str = "") -> LetterWriter:
        return self.writers.writer_to(grant.address, grant.language, in_reply_to)

    def answer(self, decision: Decision, mail: Mail, letter: Letter, quota: Quota) -> Decision:
        """Adds the letter to the decision, unless a robot wrote or the sender has had enough letters for today."""
        cause = letter.to or mail.message.sender
        if not mail.message.is_robot and has_room(self.state, quota, cause):
            decision.send(letter, quota, cause)
        return decision

    def closed_events(self, arrived: datetime, grant: Grant | None) -> list[str]:
        """The ids of the events whose results only the organiser may still change."""
        code, approved = grant.code if grant else "", self.state.approved_at
        return [each.id for each in self.site.events if each.state.is_closed(arrived, approved.get((code, each.id)))]

    def logs_of(self, ticket: Ticket) -> ArrivedLogs:
        files = self.state.journal.files(self.state.tickets[ticket.code][1])
        uploads = [upload_of(name, files.get(f"log-{index}", b"")) for index, name in enumerate(ticket.names)]
        return ArrivedLogs(uploads, ticket.replace, ticket.arrived, ticket.written, ticket.unread, ticket.author)

    def grant_for(self, claim: Claim, address: str, language: str, seed: str) -> Grant:
        """A sender who is approved again keeps their id, so that they can still replace what they sent."""
        assert claim.call
        earlier = self.state.earlier_grant(address, claim.call)
        if earlier and earlier.role == claim.role and earlier.code not in self.state.revoked:
            return earlier
        # After a crash, the same id must come out again.
        sender_id = earlier.sender_id if earlier else "mail" + hashlib.sha256(seed.encode()).hexdigest()[:16]
        sender_id = ORGANISER_ID if address == TO_ORGANISER else sender_id
        return Grant(
            code=new_code(), call=claim.call, role=claim.role, address=address, language=language, sender_id=sender_id
        )

    def file(self, decision: Decision, mail: Mail, claim: Claim, sent: ArrivedLogs, grant: Grant | None) -> Stored:
        sender_id = grant.sender_id if grant else ORGANISER_ID
        mark = f"{sender_id} {claim.call}"
        # A log that has waited must not wipe out one that came after it.
        replace = sent.replace and sent.arrived >= self.state.last_filed.get(mark, sent.arrived)
        # Only the organiser's word makes an earlier date count.
        applied = sent.written if sender_id == ORGANISER_ID else sent.arrived
        submission = Submission(claim, sent.uploads, sender_id, replace, applied)
        stored = store(self.workspace, submission, self.now, lambda: self.state.has(mail.key))
        self.lines += map(str, stored.attempt.receipt.filed)
        if stored.events:
            decision.contents.filed[mark] = sent.arrived
            if grant and grant.role is SenderRole.LISTENER:
                decision.contents.applied[grant.code] = stored.events
        return stored

    def file_forwarded(self, decision: Decision, mail: Mail, claim: Claim, sent: ArrivedLogs) -> Stored:
        """A listener's diploma will go to whoever wrote the application, or if that is not known, to the organiser."""
        if claim.role is not SenderRole.LISTENER:
            return self.file(decision, mail, claim, sent, None)
        grant = self.grant_for(claim, TO_ORGANISER, "", "")
        if sent.author:
            language = self.writers.language_for(claim.call, sent.author)
            grant = grant.model_copy(update={"author": sent.author, "language": language})
        decision.contents.grants.append(grant)
        stored = self.file(decision, mail, claim, sent, grant)
        return dataclasses.replace(stored, dated=sent.written, diploma_to=grant.author)

    def take_source(self, decision: Decision, grant: Grant, source: OnlineLog, in_reply_to: str) -> Letter:
        """Keeps a mailed source if it can be read now, and returns the letter that says so."""
        outcome, writer = probe(self.site, source, self.now), self.writer_for(grant, in_reply_to)
        if not outcome.fault:
            decision.contents.sources[grant.code] = source.line()
        return to_senders.logbook(writer, grant, outcome.message(writer.language), kept=not outcome.fault)
