"""What is known from all the notes so far."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import islice

from site_builder.collecting.reading.codes import codes_in, new_code
from site_builder.collecting.records import TO_ORGANISER, Addressee, Facts, Grant, Left, Quota, Ticket
from site_builder.collecting.settings import same_person
from site_builder.mail.incoming import Incoming
from site_builder.mail.journal import Journal, Note
from site_builder.mail.mailbox import Mailbox
from site_builder.mail.sending import Letter

NOTES_FOLDER, DONE_FOLDER = "Awardsite-notes", "Awardsite-done"


@dataclass
class Decision:
    """A note that is yet to be written."""

    facts: Facts = field(default_factory=Facts)
    files: dict[str, bytes] = field(default_factory=dict)

    def send(
        self, letter: Letter, quota: Quota = "none", caused_by: str = "", files: dict[str, bytes] | None = None
    ) -> "Decision":
        prefix = f"letter-{len(self.facts.letters)}"
        self.facts.letters.append(Addressee(to=letter.to, quota=quota, caused_by=same_person(caused_by or letter.to)))
        self.files[prefix] = letter.to_bytes()
        self.files |= {f"{prefix}+{name}": data for name, data in (files or {}).items()}
        return self


class State:
    def __init__(self, mailbox: Mailbox, address: str, organisers: list[str], now: datetime) -> None:
        self.journal, self.organisers, self.now = Journal(mailbox, NOTES_FOLDER, address), organisers, now
        self.facts: dict[str, Facts] = {}
        self.grants: dict[str, Grant] = {}
        self.revoked: set[str] = set()
        self.tickets: dict[str, tuple[Ticket, Note]] = {}
        self.closed: dict[str, str] = {}
        self.sources: dict[str, str] = {}
        self.applied: dict[str, set[str]] = defaultdict(set)
        self.approved_at: dict[tuple[str, str], datetime] = {}
        """By code and event."""
        self.last_filed: dict[str, datetime] = {}
        self.left: list[Left] = []
        self._catch_up()
        # A new organiser gets a new code.
        key = f"organiser:{same_person(organisers[0]) if organisers else TO_ORGANISER}"
        self.record(key, Decision(Facts(organiser_code=new_code())))
        self.organiser_code = self.facts[key].organiser_code

    def _catch_up(self) -> None:
        for note in list(islice(self.journal.notes.values(), len(self.facts), None)):
            facts = self.facts[note.key] = Facts.model_validate(note.facts)
            self.grants |= {grant.code: grant for grant in facts.grants}
            self.revoked.update(facts.revoked)
            self.closed |= facts.closed
            self.sources |= facts.sources
            if facts.ticket:
                self.tickets[facts.ticket.code] = facts.ticket, note
            if facts.left:
                self.left.append(facts.left)
            for code, events in facts.applied.items():
                self.applied[code].update(events)
            self.approved_at |= {(code, event): note.at for code, events in facts.approved.items() for event in events}
            for sender_id, arrived in facts.filed.items():
                self.last_filed[sender_id] = max(arrived, self.last_filed.get(sender_id, arrived))

    def has(self, key: str) -> bool:
        """Asks the mailbox, since another collector may have written it a moment ago."""
        if key not in self.facts:
            self.journal.refresh()
            self._catch_up()
        return key in self.facts

    def record(self, key: str, decision: Decision) -> None:
        """Unless there is a note with this key."""
        if not self.has(key):
            self.journal.add(
                key, self.now, decision.facts.model_dump(mode="json", exclude_defaults=True), decision.files
            )
            self._catch_up()

    def known_code(self, message: Incoming) -> str | None:
        """The first of its codes that is in force."""
        codes = codes_in(message)
        return next((c for c in codes if c in self.tickets or self.valid_grant(c) or c == self.organiser_code), None)

    def is_organiser(self, address: str) -> bool:
        return same_person(address) in map(same_person, self.organisers)

    def valid_grants(self) -> Iterator[Grant]:
        return (grant for code, grant in self.grants.items() if code not in self.revoked)

    def valid_grant(self, code: str | None) -> Grant | None:
        return None if code in self.revoked else self.grants.get(code or "")

    def earlier_grant(self, address: str, call: str | None) -> Grant | None:
        """The latest for this address and call, revoked or not."""
        own = [g for g in self.grants.values() if g.call == call and same_person(g.address) == same_person(address)]
        return own[-1] if own else None

    def awaiting_approval(self) -> list[tuple[Ticket, Note]]:
        return [each for code, each in self.tickets.items() if each[0].awaits == "approval" and code not in self.closed]
