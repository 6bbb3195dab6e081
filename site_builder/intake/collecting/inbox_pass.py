"""Goes through the inbox once, after fetching back from the spam folder the messages that are plainly ours.

For each message the order is: push its contacts, write its note, move it, send its letters. Each step can be done
again without harm, so a pass may be killed anywhere.
"""

import hashlib
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from site_builder.config.site import Site
from site_builder.intake.collecting import to_organiser
from site_builder.intake.collecting.context import Mail, PassContext
from site_builder.intake.collecting.handling import LARGEST_MB, NotToday, decide
from site_builder.intake.collecting.notes import DONE_FOLDER, Decision, LeftMessage, MailboxState, NoteContents
from site_builder.intake.collecting.outbox import Outbox, has_room
from site_builder.intake.collecting.storing import DoneByAnother
from site_builder.intake.collecting.words import event_in, home_calls_in, listeners_in
from site_builder.intake.mail.incoming import read_message
from site_builder.intake.mail.mailbox import INBOX, Listed, Mailbox, MailError
from site_builder.problems import Place, Problems, Stop

_LOOKED_BACK = timedelta(days=30)
_SPAM_HEADERS_IN_A_PASS = 200
MESSAGES_IN_A_PASS = 50
_HEADERS_IN_A_PASS = 1000
_BEFORE_FIRST_EVENT = timedelta(days=60)
_PUT_OFF_FOR = timedelta(hours=6)


def recent_spam(mailbox: Mailbox, now: datetime) -> tuple[str, list[int]]:
    folder = mailbox.spam_folder()
    return (folder, mailbox.uids(folder, since=(now - _LOOKED_BACK).date())) if folder else ("", [])


def rescue(mailbox: Mailbox, state: MailboxState, site: Site) -> int:
    """Moves our messages out of the spam folder and counts them. Each is moved once, so a person can overrule it."""
    folder, uids = recent_spam(mailbox, state.now)
    moved = 0
    for listed in mailbox.listed(folder, uids[-_SPAM_HEADERS_IN_A_PASS:]):
        key = _spam_key(listed)
        if key not in state.contents and _is_ours(listed, state, site):
            mailbox.move(listed.uid, INBOX, out_of=folder)
            state.record(key, Decision())
            moved += 1
    return moved


def _spam_key(listed: Listed) -> str:
    return "spam:" + hashlib.sha256(listed.arrived.isoformat().encode() + listed.head).hexdigest()[:32]


def _is_ours(listed: Listed, state: MailboxState, site: Site) -> bool:
    message = read_message(listed.head, headers_only=True)
    subject, calls = message.subject, home_calls_in(message.subject)
    # Alone, an invoice's number would pass for a listener's.
    names_sender = any(call in event.stations for call in calls for event in site.events) or (
        event_in(site, subject) and (calls or listeners_in(site, subject))
    )
    return not message.is_bounce and bool(state.known_code(message) or (names_sender and not message.is_robot))


@dataclass
class InboxPass:
    mailbox: Mailbox
    context: PassContext
    outbox: Outbox
    problems: Problems
    rescued: int = 0
    read: int = 0
    unread: int = 0
    """New messages that are over the limit for one pass."""
    left: list[int] = field(default_factory=list)
    put_off: list[int] = field(default_factory=list)

    def run(self) -> None:
        state, now = self.context.state, self.context.now
        done = self.mailbox.folder(DONE_FOLDER)
        with suppress(MailError):  # the inbox matters more, and --test names the fault
            self.rescued = rescue(self.mailbox, state, self.context.site)
        for listed in self._batch():
            if mail := self._fetch(listed):
                self.read += 1
                self._handle(mail, listed.uid, done)
                self.outbox.flush()
        if self.put_off:
            state.record(f"flood:{now:%Y-%m-%d}", Decision().send(to_organiser.flood(self.context.writers.organiser())))
        for uids, until in ((self.left, None), (self.put_off, now + _PUT_OFF_FOR)):
            if uids:
                left = LeftMessage(validity=self.mailbox.validity[INBOX], uids=uids, until=until)
                state.record(f"left:{secrets.token_hex(8)}", Decision(NoteContents(left=left)))

    def _batch(self) -> list[Listed]:
        """Lists the new messages, oldest first. Of too many, those with a code get a place before any spam."""
        now = self.context.now
        earliest = min([now, *(event.period[0] for event in self.context.site.events)])
        uids = self.mailbox.uids(INBOX, since=(earliest - _BEFORE_FIRST_EVENT).date())
        validity = self.mailbox.validity[INBOX]
        notes = [
            each for each in self.context.state.left if each.validity == validity and now < (each.until or datetime.max)
        ]
        new = sorted(set(uids).difference(*(each.uids for each in notes)))
        listed = self.mailbox.listed(INBOX, new[:_HEADERS_IN_A_PASS])
        if len(listed) > MESSAGES_IN_A_PASS:
            listed.sort(key=lambda each: not self.context.state.known_code(read_message(each.head, headers_only=True)))
        self.unread = max(len(new) - MESSAGES_IN_A_PASS, 0)
        return sorted(listed[:MESSAGES_IN_A_PASS])

    def _fetch(self, listed: Listed) -> Mail | None:
        too_large = listed.size > LARGEST_MB * 1_000_000
        raw = listed.head if too_large else self.mailbox.whole(INBOX, listed.uid)
        if not raw:
            return None
        key = "message:" + hashlib.sha256(listed.arrived.isoformat().encode() + raw).hexdigest()[:32]
        message = read_message(raw, too_large, self.mailbox.inbox.checker)
        message.from_spam = _spam_key(listed) in self.context.state.contents
        return Mail(key, min(listed.arrived, self.context.now), message, too_large)

    def _handle(self, mail: Mail, uid: int, done: str) -> None:
        state = self.context.state
        try:
            if not state.has(mail.key) and (decision := self._decide(mail)):
                state.record(mail.key, decision)
        except DoneByAnother:
            pass
        except NotToday:
            self.put_off.append(uid)
            return
        if mail.key in state.contents and not state.contents[mail.key].stays:
            self.mailbox.move(uid, done)
        else:
            self.left.append(uid)

    def _decide(self, mail: Mail) -> Decision | None:
        try:
            return decide(self.context, mail)
        except (DoneByAnother, NotToday, MailError, Stop, OSError):
            raise
        except Exception as error:
            # One strange message must not hold up all after it. The error's text could quote the message.
            self.problems.add_warning(Place("site.toml"), "message_not_handled", error=type(error).__name__)
            state, sender = self.context.state, mail.message.sender
            if has_room(state, "request", sender):
                # Under a key of its own, so that the message can be tried again by moving it away and back.
                letter = to_organiser.failure(self.context.writers.organiser(), sender)
                state.record(f"failure:{mail.key}", Decision().send(letter, "request", sender))
            return None
