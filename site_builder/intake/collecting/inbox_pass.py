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
from site_builder.intake.collecting.context import Mail, PassContext
from site_builder.intake.collecting.handling import LARGEST_MB, NotToday, decide, take_up, waited_enough
from site_builder.intake.collecting.notes import (
    DONE_FOLDER,
    Decision,
    LeftMessage,
    MailboxState,
    News,
    NoteContents,
    without_codes,
)
from site_builder.intake.collecting.outbox import Outbox, takes_activators_place
from site_builder.intake.collecting.secrets import same_person
from site_builder.intake.collecting.storing import DoneByAnother
from site_builder.intake.collecting.words import event_in, home_calls_in, listeners_in
from site_builder.intake.mail.incoming import Incoming, read_message
from site_builder.intake.mail.mailbox import INBOX, Listed, Mailbox, MailError
from site_builder.problems import Place, Problem, Problems, Stop

_LOOKED_BACK = timedelta(days=30)
_SPAM_HEADERS_IN_A_PASS = 200
MESSAGES_IN_A_PASS = 50
_HEADERS_IN_A_PASS = 1000
_PUT_OFF_IN_A_PASS = 500
_A_YEAR = timedelta(days=365)
_BEFORE_FIRST_EVENT = timedelta(days=60)
_PUT_OFF_FOR = timedelta(hours=6)


def recent_spam(mailbox: Mailbox, now: datetime) -> dict[str, list[int]]:
    """Lists the recent messages of each spam folder."""
    since = (now - _LOOKED_BACK).date()
    return {folder: mailbox.uids(folder, since) for folder, is_spam in mailbox.folders().items() if is_spam}


def rescue(mailbox: Mailbox, state: MailboxState, site: Site) -> int:
    """Moves our messages out of the spam folder and counts them. Each is moved once, so a person can overrule it."""
    moved = 0
    for folder, uids in recent_spam(mailbox, state.now).items():
        for listed in mailbox.listed(folder, uids[-_SPAM_HEADERS_IN_A_PASS:]):
            key = _spam_key(listed)
            if key not in state.contents and _is_ours(listed, state, site):
                mailbox.move(listed.uid, INBOX, out_of=folder)
                state.record(key, Decision())
                moved += 1
    return moved


def _spam_key(listed: Listed) -> str:
    return "spam:" + hashlib.sha256(listed.arrived.isoformat().encode() + listed.head).hexdigest()[:32]


def _names_station(subject: str, site: Site) -> bool:
    return any(call in event.stations for call in home_calls_in(subject) for event in site.events)


def _is_ours(listed: Listed, state: MailboxState, site: Site) -> bool:
    message = read_message(listed.head, headers_only=True)
    subject = message.subject
    if message.is_bounce:
        return any(each.sent_id and each.sent_id in message.thread for each in state.contents.values())
    # Alone, an invoice's number would pass for a listener's.
    names_sender = _names_station(subject, site) or (
        event_in(site, subject) and (home_calls_in(subject) or listeners_in(site, subject))
    )
    return bool(state.known_code(message) or (names_sender and not message.is_robot))


def _left(message: Incoming, answered: bool = False, trouble: str = "") -> News:
    problems = [Problem.at(Place(""), "warning", trouble)] if trouble else []
    subject = without_codes(message.subject)[:150]
    return News(kind="left", address=message.sender, subject=subject, answered=answered, stays=True, problems=problems)


@dataclass
class InboxPass:
    mailbox: Mailbox
    context: PassContext
    outbox: Outbox
    problems: Problems
    rescued: int = 0
    read: int = 0
    waiting: int = 0
    """The messages that are over a limit, and wait for a later pass."""
    left: list[int] = field(default_factory=list)
    put_off: list[int] = field(default_factory=list)
    news: list[News] = field(default_factory=list)
    """Of the messages that are left and have no note of their own."""

    def run(self) -> None:
        state, now = self.context.state, self.context.now
        done = self.mailbox.folder(DONE_FOLDER)
        with suppress(MailError):  # the inbox matters more, and --test names the fault
            self.rescued = rescue(self.mailbox, state, self.context.site)
        queue, room = self._queue(), MESSAGES_IN_A_PASS
        while queue and room and len(self.put_off) < _PUT_OFF_IN_A_PASS:
            batch, queue, before = sorted(queue[:room]), queue[room:], len(self.put_off)
            for listed in batch:
                if mail := self._fetch(listed):
                    self.read += 1
                    self._handle(mail, listed.uid, done)
                    self.outbox.flush()
            room = len(self.put_off) - before  # a message that is put off gives its place to another
        self._take_up()
        self.waiting += len(queue) + len(self.put_off)
        for uids, until, news in ((self.left, None, self.news), (self.put_off, now + _PUT_OFF_FOR, [])):
            if uids:
                left = LeftMessage(validity=self.mailbox.validity[INBOX], uids=uids, until=until)
                state.record(f"left:{secrets.token_hex(8)}", Decision(NoteContents(left=left, news=news)))

    def _take_up(self) -> None:
        for ticket in waited_enough(self.context):
            try:
                take_up(self.context, ticket)
            except (MailError, Stop, OSError):
                raise
            except Exception as error:  # as for a message; the daily letter names what waits
                self.problems.add_warning(Place("site.toml"), "message_not_handled", error=type(error).__name__)
        self.outbox.flush()

    def _queue(self) -> list[Listed]:
        """Lists the messages to read. Of too many, first come those with a code, then activators', then new ones."""
        state, site, now = self.context.state, self.context.site, self.context.now
        # A permanent award may have begun decades ago, and the mailbox's whole past is not meant for it.
        starts = (max(each.period[0], now - _A_YEAR) if each.is_permanent else each.period[0] for each in site.events)
        earliest = min([now, *starts])
        uids = set(self.mailbox.uids(INBOX, since=(earliest - _BEFORE_FIRST_EVENT).date()))
        notes = [each for each in state.left if each.validity == self.mailbox.validity[INBOX]]
        uids = uids.difference(*(each.uids for each in notes if not each.until))
        due = uids.difference(*(each.uids for each in notes if each.until and now < each.until))
        seen = {uid for each in notes for uid in each.uids}
        wanted = sorted(due, key=lambda uid: (uid in seen, uid))[:_HEADERS_IN_A_PASS]
        self.waiting = len(uids) - len(wanted)
        listed = self.mailbox.listed(INBOX, wanted)
        for uid in sorted(set(wanted).difference(each.uid for each in listed)):
            self._withheld(uid, b"")

        def urgency(each: Listed) -> tuple[bool, ...]:
            message = read_message(each.head, headers_only=True)
            return not state.known_code(message), not _names_station(message.subject, site), each.uid in seen

        return sorted(listed, key=urgency) if len(listed) > MESSAGES_IN_A_PASS else listed

    def _withheld(self, uid: int, head: bytes) -> None:
        """Tells of a message that the server will not hand out. The next pass tries it again, and later ones seldom."""
        state, key = self.context.state, f"withheld:{self.mailbox.validity[INBOX]}:{uid}"
        if state.has(key):
            self.put_off.append(uid)
            self.waiting -= 1
        elif self.mailbox.has(INBOX, uid):
            self.problems.add_warning(Place("site.toml"), "message_not_fetched")
            news = _left(read_message(head, headers_only=True), trouble="message_not_fetched")
            state.record(key, Decision().tell(news))

    def _fetch(self, listed: Listed) -> Mail | None:
        too_large = listed.size > LARGEST_MB * 1_000_000
        raw = listed.head if too_large else self.mailbox.whole(INBOX, listed.uid)
        if not raw:
            self._withheld(listed.uid, listed.head)
            return None
        key = "message:" + hashlib.sha256(listed.arrived.isoformat().encode() + raw).hexdigest()[:32]
        message = read_message(raw, too_large, self.mailbox.inbox.checker)
        return Mail(key, min(listed.arrived, self.context.now), message, too_large)

    def _handle(self, mail: Mail, uid: int, done: str) -> None:
        state, trouble = self.context.state, ""
        try:
            if not state.has(mail.key) and (decision := self._decide(mail)):
                state.record(mail.key, decision)
        except DoneByAnother:
            pass
        except NotToday:
            self.put_off.append(uid)
            return
        except (MailError, Stop, OSError):
            raise
        except Exception as error:
            # One strange message must not hold up all after it. The error's text could quote the message.
            # It gets no note, so that a person can have it tried again by moving it away and back.
            self.problems.add_warning(Place("site.toml"), "message_not_handled", error=type(error).__name__)
            trouble = "message_not_understood"
        if mail.key not in state.contents:
            self.news.append(_left(mail.message, trouble=trouble))
        if mail.key in state.contents and not state.contents[mail.key].stays:
            self.mailbox.move(uid, done)
        else:
            self.left.append(uid)

    def _decide(self, mail: Mail) -> Decision | None:
        message = mail.message
        if message.failure and (decision := self.outbox.bounced(message.failure)):
            return decision
        if not (decision := decide(self.context, mail)):
            return None
        contents = decision.contents
        if takes_activators_place(self.context.state, contents):
            raise NotToday
        if contents.stays and not any(each.stays or each.kind == "left" for each in contents.news):
            answered = any(same_person(each.to) == same_person(message.sender) for each in contents.letters)
            decision.tell(_left(message, answered))
        return decision
