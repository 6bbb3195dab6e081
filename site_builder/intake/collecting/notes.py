"""The notes in the mailbox, and what is known from all of them.

Clubs keep notes for years, so a field may be added but never renamed. Codes are random and lie in the notes, so they
do not depend on the mailbox's password.
"""

import re
import secrets
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import islice
from typing import Literal

from pydantic import BaseModel

from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.mail.incoming import Incoming
from site_builder.intake.mail.journal import Journal, Note
from site_builder.intake.mail.mailbox import Mailbox
from site_builder.intake.mail.sending import Letter
from site_builder.logs.senders import SenderRole
from site_builder.problems import Problem

# With no vowel or digit, a code is never a word or a callsign. Twelve of these make 51 bits.
_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_CODE = re.compile(rf"(?<![A-Z])[{_LETTERS}]{{4}}(?:-[{_LETTERS}]{{4}}){{2}}(?![A-Z])", re.IGNORECASE | re.ASCII)
Quota = Literal["stranger", "request", "approved", "none"]
TO_ORGANISER = ""
"""In place of an address. The organiser's is looked up when the letter goes."""
NOTES_FOLDER, DONE_FOLDER = "Awardsite-notes", "Awardsite-done"


def new_code() -> str:
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))


def codes_in(message: Incoming) -> list[str]:
    """Finds the codes, the subject's first. Ours are in our Message-ID too, so a reply may change the subject."""
    return [
        code.upper() for text in (message.subject, message.own_text, message.thread) for code in _CODE.findall(text)
    ]


def codes_in_subject(message: Incoming) -> list[str]:
    return [code.upper() for code in _CODE.findall(message.subject)]


def without_codes(text: str) -> str:
    return " ".join(_CODE.sub("", text).replace("[]", "").split())


class Claim(BaseModel, frozen=True):
    """Whose log a message holds."""

    call: str | None
    """None: that of every station which it names. Only the organiser may send such a log."""
    role: SenderRole = SenderRole.ACTIVATOR
    event: str | None = None
    """None: the log's dates decide."""
    spared: tuple[str, ...] = ()
    """Finished events, which the log must not change."""
    files: tuple[int, ...] = ()
    """Which of the message's logs it is about. None: all."""
    beside: tuple[str, ...] = ()
    """The other stations of the same message, whose contacts go their own way."""


class Grant(BaseModel, frozen=True):
    """Whoever knows the code may send logs for the call. Letters go to the approved address alone."""

    code: str
    call: str
    role: SenderRole
    address: str
    language: str
    sender_id: str
    """Marks their contacts in the stored log, and tells nothing about them."""
    author: str = ""
    """Of an application that the organiser forwarded: the listener's address. It gets the diploma and nothing else."""


Awaited = Literal["approval", "answer", "confirmation", "station", "turn"]
"""The organiser's approval; the sender's answer to a question, or their word that it is their log; the listing of its
station; or the decision about an earlier log of the same sender."""


class Ticket(BaseModel, frozen=True):
    """A log that waits. The note holds its files."""

    code: str
    awaits: Awaited
    address: str
    language: str
    message_id: str
    subject: str
    arrived: datetime
    names: list[str]
    replace: bool
    written: datetime | None = None
    """The date of the message that it forwards."""
    author: str = ""
    """The sender of that message."""
    unread: list[Problem] = []
    """Why its other attachments are no logs."""
    claim: Claim | None = None
    grant: str | None = None
    """The code that the message had."""
    source: str = ""
    """An online logbook that came in place of a log."""
    is_proven: bool = False
    """Whether its message was shown to come from its address."""
    more_claims: list[Claim] = []
    text: str = ""
    """The start of what the sender wrote."""
    events: list[str] = []
    """Those whose days the log has."""
    first_file: int = 0
    """The place of its first file among the note's, since a note may hold several tickets."""

    @property
    def claims(self) -> list[Claim]:
        return [self.claim, *self.more_claims] if self.claim else []


class Link(BaseModel, frozen=True):
    """What a `mailto:` link does. Its token counts once, only in a subject, and only from the address that got it."""

    action: Literal["ok", "no", "choose", "undo", "restore"]
    address: str
    ticket: str = ""
    claim: Claim | None = None
    """The candidate that it chooses, or whose uploads it takes back or restores."""
    grant: str = ""
    uploads: dict[str, list[str]] = {}
    """By event."""


class Applicant(BaseModel, frozen=True):
    """A listener whose log could not be read. Whoever types it in, the date and the diploma are theirs."""

    call: str
    address: str
    arrived: datetime


class Addressee(BaseModel, frozen=True):
    """The addressee of one letter. The note holds the letter itself as a file."""

    to: str
    quota: Quota = "none"
    caused_by: str = ""


class LeftMessage(BaseModel, frozen=True):
    """Messages that stay in the inbox, and need not be read again."""

    validity: int
    uids: list[int]
    until: datetime | None = None


NewsKind = Literal["filed", "removed", "refused", "unclear", "waiting", "left", "logbook"]


class News(BaseModel, frozen=True):
    """One thing for the organiser's daily letter. Every decision records what it did, and the letter words it.

    filed    A log was stored: one item for each station and event. `changed` and `removed` tell a correction and a
             replacement. `removed`: an upload was taken back.
    refused  A log was not stored, and does not wait. `problems` say why, or there are none if the organiser said no.
    unclear  The writer was asked what they meant, and nothing was changed.
    waiting  A log is kept under `ticket`. The letter follows the ticket until a note closes it.
    left     A message stays in the inbox for a person. The pass adds this itself if a message stays and its note has
             no item with `stays`.
    logbook  An online logbook cannot be read, or has warnings; `problems` say which.
    """

    kind: NewsKind
    call: str = ""
    """The station, listener or hunter, if it is known."""
    role: SenderRole = SenderRole.ACTIVATOR
    event: str = ""
    added: int = 0
    changed: int = 0
    """The contacts that gave way to a corrected form."""
    removed: int = 0
    address: str = ""
    """Who wrote. Notes lie in the mailbox, so it reaches nobody but the organiser."""
    subject: str = ""
    """The message's subject, without codes."""
    answered: bool = False
    """Whether the writer got a letter about it."""
    stays: bool = False
    """Whether the message also stays in the inbox, so that the letter need not name it twice. `left` implies it."""
    ticket: str = ""
    problems: list[Problem] = []


class Undelivered(BaseModel, frozen=True):
    """A letter of ours that did not arrive."""

    to: str
    subject: str = ""
    why: Literal["refused", "bounced", "given up"]
    """The address takes no mail; the letter came back and goes again; or it is not tried any more."""
    letter: str = ""
    """The key of the note about that try at sending it."""


class DailyLetter(BaseModel, frozen=True):
    """Marks the note that holds a daily letter. The news in the notes before it have been told."""

    day: date
    told: list[str] = []
    """The standing matters that it named, such as a silent station, so that the next letters do not repeat them."""
    last_note: str = ""
    """The key of the last note whose news it holds."""


class Reminder(BaseModel, frozen=True):
    """A station that was asked for its log."""

    event: str
    call: str
    is_last: bool = False


class NoteContents(BaseModel):
    """All that follows from one message, written in one step."""

    stays: bool = False
    """Whether the message is left in the inbox for a person."""
    letters: list[Addressee] = []
    grants: list[Grant] = []
    revoked: list[str] = []
    ticket: Ticket | None = None
    more_tickets: list[Ticket] = []
    links: dict[str, Link] = {}
    """By token."""
    used: list[str] = []
    """The tokens that have done their work."""
    languages: dict[str, str] = {}
    """By address: the language that its owner asked for."""
    applicants: list[Applicant] = []
    closed: dict[str, str] = {}
    """By ticket: the code that it led to, or nothing if it was refused."""
    sources: dict[str, str] = {}
    """By code: an online logbook, or nothing to end it."""
    applied: dict[str, list[str]] = {}
    """By code: the events whose diplomas go to its address."""
    approved: dict[str, list[str]] = {}
    """By code: the events of the log that the organiser has just approved."""
    filed: dict[str, datetime] = {}
    """By sender's id: when the log that was filed had arrived."""
    left: LeftMessage | None = None
    organiser_code: str = ""
    news: list[News] = []
    sent_id: str = ""
    """Of a note that says that a letter was sent: its Message-ID before the @, by which a bounce names it."""
    undelivered: list[Undelivered] = []
    reminders: list[Reminder] = []
    daily: DailyLetter | None = None


@dataclass
class Decision:
    """A note that is yet to be written."""

    contents: NoteContents = field(default_factory=NoteContents)
    files: dict[str, bytes] = field(default_factory=dict)

    def tell(self, *news: News) -> "Decision":
        """Adds items for the daily letter."""
        self.contents.news += news
        return self

    def send(
        self, letter: Letter, quota: Quota = "none", caused_by: str = "", files: dict[str, bytes] | None = None
    ) -> "Decision":
        prefix = f"letter-{len(self.contents.letters)}"
        self.contents.letters.append(
            Addressee(to=letter.to, quota=quota, caused_by=same_person(caused_by or letter.to))
        )
        self.files[prefix] = letter.to_bytes()
        self.files |= {f"{prefix}+{name}": data for name, data in (files or {}).items()}
        return self


class MailboxState:
    def __init__(self, mailbox: Mailbox, address: str, organisers: list[str], now: datetime) -> None:
        self.journal, self.organisers, self.now = Journal(mailbox, NOTES_FOLDER, address), organisers, now
        self.contents: dict[str, NoteContents] = {}
        self.grants: dict[str, Grant] = {}
        self.revoked: set[str] = set()
        self.tickets: dict[str, tuple[Ticket, Note]] = {}
        self.closed: dict[str, str] = {}
        self.sources: dict[str, str] = {}
        self.applied: dict[str, set[str]] = defaultdict(set)
        self.approved_at: dict[tuple[str, str], datetime] = {}
        """By code and event."""
        self.last_filed: dict[str, datetime] = {}
        self.left: list[LeftMessage] = []
        self.links: dict[str, Link] = {}
        self.used: set[str] = set()
        self.languages: dict[str, str] = {}
        self.applicants: list[Applicant] = []
        self._catch_up()
        # A new organiser gets a new code.
        key = f"organiser:{same_person(organisers[0]) if organisers else TO_ORGANISER}"
        self.record(key, Decision(NoteContents(organiser_code=new_code())))
        self.organiser_code = self.contents[key].organiser_code

    def _catch_up(self) -> None:
        for note in list(islice(self.journal.notes.values(), len(self.contents), None)):
            contents = self.contents[note.key] = NoteContents.model_validate(note.contents)
            self.grants |= {grant.code: grant for grant in contents.grants}
            self.revoked.update(contents.revoked)
            self.closed |= contents.closed
            self.sources |= contents.sources
            self.tickets |= {each.code: (each, note) for each in (contents.ticket, *contents.more_tickets) if each}
            self.links |= contents.links
            self.used.update(contents.used)
            self.languages |= contents.languages
            self.applicants += contents.applicants
            if contents.left:
                self.left.append(contents.left)
            for code, events in contents.applied.items():
                self.applied[code].update(events)
            self.approved_at |= {
                (code, event): note.at for code, events in contents.approved.items() for event in events
            }
            for sender_id, arrived in contents.filed.items():
                self.last_filed[sender_id] = max(arrived, self.last_filed.get(sender_id, arrived))

    def has(self, key: str) -> bool:
        """Whether there is such a note. It asks the mailbox, since another collector may just have written it."""
        if key not in self.contents:
            self.journal.refresh()
            self._catch_up()
        return key in self.contents

    def record(self, key: str, decision: Decision) -> None:
        """Writes the note, unless there is one with this key."""
        if not self.has(key):
            self.journal.add(
                key, self.now, decision.contents.model_dump(mode="json", exclude_defaults=True), decision.files
            )
            self._catch_up()

    def known_code(self, message: Incoming) -> str | None:
        """The token in its subject, or else the first of its codes that is in force."""
        if tokens := [code for code in codes_in_subject(message) if code in self.links]:
            return tokens[0]
        codes = codes_in(message)
        return next((c for c in codes if c in self.tickets or self.valid_grant(c) or c == self.organiser_code), None)

    def is_organiser(self, address: str) -> bool:
        return same_person(address) in map(same_person, self.organisers)

    def valid_grants(self) -> Iterator[Grant]:
        return (grant for code, grant in self.grants.items() if code not in self.revoked)

    def valid_grant(self, code: str | None) -> Grant | None:
        return None if code in self.revoked else self.grants.get(code or "")

    def grants_of(self, address: str) -> list[Grant]:
        return [
            each for each in self.valid_grants() if each.address and same_person(each.address) == same_person(address)
        ]

    def unreadable_from(self, address: str, call: str | None) -> list[datetime]:
        """When this listener sent something that could not be read, such as a scan."""
        own = (each for each in self.applicants if same_person(each.address) == same_person(address))
        return [each.arrived for each in own if each.call == call]

    def open_tickets(self) -> list[Ticket]:
        return [ticket for code, (ticket, _) in self.tickets.items() if code not in self.closed]

    def is_requested(self, address: str, call: str | None) -> bool:
        """Whether the organiser has been asked about this address and call, and has not answered."""
        own = [ticket for ticket, _ in self.awaiting_approval() if same_person(ticket.address) == same_person(address)]
        return any(claim.call == call for ticket in own for claim in ticket.claims)

    def earlier_grant(self, address: str, call: str | None) -> Grant | None:
        """Finds the latest grant for this address and call, revoked or not."""
        own = [g for g in self.grants.values() if g.call == call and same_person(g.address) == same_person(address)]
        return own[-1] if own else None

    def awaiting_approval(self) -> list[tuple[Ticket, Note]]:
        return [each for code, each in self.tickets.items() if each[0].awaits == "approval" and code not in self.closed]
