"""The note about one message while it is being written: its letters, links and news."""

from dataclasses import replace
from typing import Any

from site_builder.intake.collecting.context import Mail, PassContext
from site_builder.intake.collecting.letter_writer import LetterWriter
from site_builder.intake.collecting.mailed_logs import TYPED
from site_builder.intake.collecting.notes import (
    Claim,
    Decision,
    Link,
    News,
    NewsKind,
    Quota,
    Ticket,
    new_code,
    without_codes,
)
from site_builder.intake.collecting.outbox import has_room
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.understanding import Facts
from site_builder.intake.mail.sending import Letter
from site_builder.problems import Place, Problem


def because(kind: str) -> list[Problem]:
    return [Problem.at(Place(TYPED), "warning", kind)]


class Draft:
    def __init__(self, context: PassContext, mail: Mail, facts: Facts) -> None:
        self.context, self.state, self.mail, self.facts = context, context.state, mail, facts
        self.standing, self.decision = facts.standing, Decision()
        self.note = self.decision.contents
        self.kept: set[str] = set()
        """The tickets that go on waiting."""

    def writer(self, call: str | None = None) -> LetterWriter:
        """Writes to the writer of the message."""
        standing, message, writers = self.standing, self.mail.message, self.context.writers
        ticket = standing.ticket if standing.ticket and standing.ticket.awaits != "approval" else None
        known = [each.language for each in (*standing.grants, ticket) if each]
        call = call or self.facts.listener or next(iter(self.facts.calls), None)
        language = known[0] if known else writers.language_of(message, call)
        writer = writers.writer_to(standing.address, language, message.message_id)
        return self.in_chosen_language(writer)

    def in_chosen_language(self, writer: LetterWriter) -> LetterWriter:
        """A choice counts from the very message that makes it."""
        chosen = self.note.languages.get(same_person(writer.to))
        return replace(writer, language=self.context.writers.language(chosen)) if chosen else writer

    def organiser(self) -> LetterWriter:
        in_reply_to = self.mail.message.message_id if self.standing.is_organiser else ""
        return self.in_chosen_language(self.context.writers.organiser(in_reply_to))

    @property
    def code(self) -> str:
        """The writer's own code. A letter that has it goes only to the address that it belongs to."""
        standing = self.standing
        if standing.is_organiser:
            return self.state.organiser_code
        own = [grant for grant in (standing.coded, *standing.grants) if grant and grant in standing.grants]
        return own[0].code if own and (own[0] == standing.coded or len(standing.grants) == 1) else ""

    def send(self, letter: Letter, files: dict[str, bytes] | None = None, to_robot: bool = False) -> bool:
        """Answers the message, unless a robot wrote it or its writer has had enough letters for today."""
        standing, cause = self.standing, letter.to or self.mail.message.sender
        quota: Quota = "approved" if standing.is_proven and (standing.grants or standing.is_organiser) else "stranger"
        is_unwanted = (self.facts.is_robot and not to_robot) or (self.facts.is_old and quota == "stranger")
        if is_unwanted or not has_room(self.state, quota, cause):
            return False
        self.decision.send(letter, quota, cause, files)
        return True

    def tell(self, kind: NewsKind, claim: Claim | None = None, **more: Any) -> None:
        message = self.mail.message
        whose = {"call": claim.call or "", "role": claim.role} if claim else {}
        item = News.model_validate(
            {"kind": kind} | {"address": message.sender, "subject": without_codes(message.subject)[:150]} | whose | more
        )
        self.note.stays |= item.stays
        self.decision.tell(item)

    def link(self, **fields: Any) -> str:
        self.note.links[token := new_code()] = Link(**fields)
        return token

    def yes_and_no(self, address: str, ticket: Ticket) -> tuple[str, str]:
        yes, no = (self.link(action=action, address=address, ticket=ticket.code) for action in ("ok", "no"))
        return yes, no
